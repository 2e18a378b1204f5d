// What became of each comment that states a loop's iterations.
#include "render.h"
#include "reporter.h"

static void judge(Reporter *reporter, const Court *court, const Function *function, IrSite loop,
                  CostCheck *check) {
  Arena *arena = reporter->arena;
  const Ruling *run = court_excess(court, function, loop);
  Text message = {.arena = arena};
  check->function = string_copy(arena, function->source->name);
  check->outcome = run ? COMMENT_EXCEEDED : COMMENT_TRUSTED;
  if (run) {
    check->inputs = run->inputs;
    check->start = string_copy(arena, run->start->source->name);
    text_print(&message, "the loop iterates more than the stated `%s` times", check->limit);
    append_run(&message, check->function, check->start, &check->inputs);
  } else {
    text_print(&message, "the loop is trusted to iterate at most `%s` times, for costs alone",
               check->limit);
  }
  check->message = text_string(&message);
}

void add_comments(Reporter *reporter, const Court *court, const SourceUnit *unit,
                  const SourceFile *file) {
  Arena *arena = reporter->arena;
  const Unit *parsed = unit->outline.unit;
  for (size_t i = 0; parsed && i < parsed->comments.count; i++) {
    const UnitComment *comment = &parsed->comments.items[i];
    CostCheck check = {locate_span(reporter, unit, comment->span),
                       .limit = string_copy(arena, comment->text), .outcome = COMMENT_MALFORMED};
    if (!check.location.path || (file && check.location.path != file->path)) continue;
    if (comment->is_prose) check.outcome = COMMENT_IGNORED;
    if (comment->problem)
      check.message = string_format(arena, "%s: %s",
                                    comment->is_prose ? "this comment is taken for prose"
                                                      : "malformed `iterations` comment",
                                    comment->problem);
    else
      judge(reporter, court, unit->functions.items[comment->function], comment->site, &check);
    vector_push(arena, &reporter->report->comments, check);
  }
}
