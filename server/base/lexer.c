#include "lexer.h"

#include "summa/text.h"

#include <string.h>

bool starts_comment(const char *at) { return at[0] == '/' && (at[1] == '/' || at[1] == '*'); }

const char *token_end(const char *at) {
  if (!*at) return at;
  const char *end = at + 1;
  if (starts_comment(at)) {
    if (at[1] == '/') return at + strcspn(at, "\r\n");
    end = strstr(at + 2, "*/");
    return end ? end + 2 : at + strlen(at);
  }
  if (*at == '"' || *at == '\'') {
    while (*end && *end != *at && *end != '\n') end += *end == '\\' && end[1] ? 2 : 1;
    return *end ? end + 1 : end;
  }
  while (is_name_character(*at) && is_name_character(*end)) end++;
  return end;
}

const char *skip_blanks(const char *at) {
  while (starts_comment(at) || (*at && strchr(" \t\r\n\f\v", *at))) at = token_end(at);
  return at;
}

const char *after_parentheses(const char *at) {
  if (*at != '(') return NULL;
  for (size_t depth = 0; *at; at = token_end(at)) {
    depth += *at == '(';
    if (*at == ')' && --depth == 0) return at + 1;
  }
  return NULL;
}

bool is_word(const char *at, const char *word) {
  return strncmp(at, word, strlen(word)) == 0 && !is_name_character(at[strlen(word)]);
}
