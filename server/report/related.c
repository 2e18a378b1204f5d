// The other places that bear on a verdict.
#include "render.h"

#include <string.h>

Location assertion_place(const AssertionReport *assertion) {
  Location place = assertion->location;
  if (assertion->extent.path == place.path && assertion->extent.end > place.end)
    place.end = assertion->extent.end;
  return place;
}

static bool is_same_place(const Location *left, const Location *right) {
  return left->path == right->path && left->begin == right->begin;
}

static void relate(Arena *arena, Explanations *related, Location location, const char *text) {
  if (location.path) vector_push(arena, related, (Explanation){text, .location = location});
}

Explanations related_places(Arena *arena, const Report *report, const AssertionReport *assertion) {
  Explanations related = {0};
  if (assertion->verdict >= VERDICT_UNKNOWN)
    relate(arena, &related, assertion->precondition, "the precondition");
  if (!is_same_place(&assertion->reason.location, &assertion->location))
    relate(arena, &related, assertion->reason.location, assertion->reason.text);
  if (assertion->start && strcmp(assertion->start, assertion->function) != 0) {
    relate(arena, &related, assertion->start_location, "the failing run starts here");
    relate(arena, &related, assertion->start_call,
           string_format(arena, "`%s` calls `%s` here", assertion->start, assertion->function));
  }
  for (size_t i = 0; assertion->verdict == VERDICT_PRECONDITION && i < report->assertions.count;
       i++) {
    const AssertionReport *call = &report->assertions.items[i];
    if (call->verdict >= VERDICT_UNKNOWN &&
        is_same_place(&call->precondition, &assertion->location))
      relate(arena, &related, assertion_place(call),
             call->verdict == VERDICT_REFUTED ? "this call fails it" : "this call may fail it");
  }
  return related;
}
