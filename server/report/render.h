// The renderings of a report for the command line, and the words that all renderings share.
#pragma once

#include "report.h"

#include <stdio.h>

// wording.c. Source text stands between backticks.

const char *verdict_name(Verdict verdict);

// The reason, and where it lies as seen from `from`: "the loop may not end (line 12)".
const char *explanation_text(Arena *arena, const Explanation *explanation, const Location *from);

// One line that gives the verdict and why.
const char *verdict_message(Arena *arena, const AssertionReport *assertion);

// "`count`: the result of `receive_count` (line 12)"
const char *unknown_text(Arena *arena, const UnknownReport *unknown, const Location *from);

// "`n >= 0`", or "`list` has no cycle"
const char *assumption_text(Arena *arena, const Assumption *assumption);

// ", assuming `n >= 0` and `list` has no cycle", or nothing for none.
const char *assuming_text(Arena *arena, const Assumption *assumptions, size_t count);

// "at most `n + 1` steps", with `noun` as "step".
const char *bound_text(Arena *arena, const char *bound, const char *noun);

// For text that is mostly expressions, or cannot be marked up, where backticks would be noise.
const char *unquoted(Arena *arena, const char *text);

// related.c

Location assertion_place(const AssertionReport *assertion); // from its name to its end
Explanations related_places(Arena *arena, const Report *report, const AssertionReport *assertion);

// render_sarif.c. Files below `root` are named from there. The caller releases the value.
json_t *render_sarif(const Report *report, const char *root);

// render_json.c. The caller releases the value.
json_t *render_json(const Report *report);

// render_text.c
void render_text(FILE *stream, const Report *report, bool has_colour);
void render_problems(FILE *stream, const Report *report, bool has_colour);
