// The renderings of a report for the command line, and the words that all renderings share.
#pragma once

#include "report.h"

#include <stdio.h>

// wording.c. Source text stands between backticks.

const char *verdict_name(Verdict verdict);

// The reason, and where it lies as seen from `from`: "the loop may not end (line 12)".
const char *explanation_text(Arena *arena, const Explanation *explanation, const Location *from);

// The same, with no line where that is the one of `from`.
const char *placed_text(Arena *arena, const Explanation *reason, const Location *from);

// " in a call of `start` when `n = 3`", for a run that goes wrong in `function`.
void append_run(Text *text, const char *function, const char *start, const NamedValues *inputs);

// One line that gives the verdict and why.
const char *verdict_message(Arena *arena, const AssertionReport *assertion);

// ", assuming `n >= 0` and `list` has no cycle", or nothing for none.
const char *assuming_text(Arena *arena, const Assumption *assumptions, size_t count);

// "at most `n + 1` steps", with `noun` as "step".
const char *bound_text(Arena *arena, const char *bound, const char *noun);

// The same for a loop, or "`O(n)` iterations" if the bound is too long to help.
const char *iterations_text(Arena *arena, const ClaimReport *iterations);

// All that a claim rests on, but for what is in `told`.
Clauses clauses_of(Arena *arena, const ClaimReport *claim, Assumptions told);

// How many of a claim's gaps a reader is shown, and "and 3 more" for the rest, or null.
size_t gaps_shown(Arena *arena, const ClaimReport *claim, const char **rest);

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

// render_brief.c
void render_brief(FILE *stream, const Report *report, bool has_colour);

// render_tree.c. One tree for each function of that name, and the totals.
void render_trees(FILE *stream, const Report *report, const char *name, bool has_colour);
