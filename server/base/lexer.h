// Just enough of C's lexical form to step over comments, literals and brackets in source text. The
// text ends in a terminator, and no step goes past it.
#pragma once

#include <stdbool.h>

bool starts_comment(const char *at);

// The end of the comment, literal, word or single character that starts here.
const char *token_end(const char *at);

const char *skip_blanks(const char *at); // white space and comments

// Just after the parenthesis that closes the one at `at`. Null if none does.
const char *after_parentheses(const char *at);

bool is_word(const char *at, const char *word); // the whole of a word that starts here
