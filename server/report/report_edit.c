// Follows the edits to an open file in its report, so that the report can be shown until the next.
#include "report.h"

typedef struct {
  size_t begin, end, length;
} Edit;

static uint32_t moved(Edit edit, uint32_t offset) {
  return (uint32_t)(offset - (edit.end - edit.begin) + edit.length);
}

// A word that the edit cuts into is gone.
static void move_word(Edit edit, Location *word) {
  if (word->end <= edit.begin) return;
  bool is_after = word->begin >= edit.end;
  word->begin = is_after ? moved(edit, word->begin) : (uint32_t)edit.begin;
  word->end = is_after ? moved(edit, word->end) : word->begin;
}

// True if the edit lies in it.
static bool move_extent(Edit edit, Location *extent) {
  if (extent->end <= edit.begin) return false;
  bool is_after = extent->begin >= edit.end;
  if (extent->begin > edit.begin || is_after)
    extent->begin = is_after ? moved(edit, extent->begin) : (uint32_t)edit.begin;
  extent->end = moved(edit, extent->end > edit.end ? extent->end : (uint32_t)edit.end);
  return !is_after;
}

// A statement goes with the word that it starts with.
static void move_statement(Edit edit, Location *word, Location *extent) {
  move_word(edit, word);
  move_extent(edit, extent);
  if (word->begin == word->end) extent->end = extent->begin;
}

void report_follow_edit(Report *report, size_t begin, size_t end, size_t length) {
  Edit edit = {begin, end, length};
  for (size_t i = 0; i < report->functions.count; i++) {
    FunctionReport *function = &report->functions.items[i];
    move_word(edit, &function->location);
    function->is_edited |= move_extent(edit, &function->extent);
    for (size_t k = 0; k < function->loops.count; k++)
      move_statement(edit, &function->loops.items[k].location, &function->loops.items[k].extent);
    for (size_t k = 0; k < function->calls.count; k++)
      move_word(edit, &function->calls.items[k].location);
  }
  for (size_t i = 0; i < report->budgets.count; i++)
    move_word(edit, &report->budgets.items[i].location);
  for (size_t i = 0; i < report->comments.count; i++)
    move_word(edit, &report->comments.items[i].location);
  for (size_t i = 0; i < report->assertions.count; i++)
    move_statement(edit, &report->assertions.items[i].location,
                   &report->assertions.items[i].extent);
}
