// Values that many places know by one name are shown as one, which is the greatest of them.
#include "variant.h"

#include <string.h>

enum { MOST_NAMESAKES = 2 }; // that are told apart

typedef struct {
  Logic *logic;
  Quantities quantities; // of the total
  Sightings *sightings;
} Merger;

static bool is_sighted(const Merger *merger, const Quantity *value) {
  for (size_t i = 0; i < merger->sightings->count; i++)
    if (quantity_compare(&merger->sightings->items[i].value, value) == 0) return true;
  return false;
}

static const Quantity *namesake(const Merger *merger, const Quantity *value) {
  const Quantity *first = NULL;
  size_t count = 0;
  if (value->kind != QUANTITY_VALUE || !value->name || !is_sighted(merger, value)) return value;
  for (size_t i = 0; i < merger->quantities.count; i++) {
    const Quantity *other = merger->quantities.items[i];
    if (other->kind == QUANTITY_VALUE && other->name && strcmp(other->name, value->name) == 0 &&
        is_sighted(merger, other) && count++ == 0)
      first = other;
  }
  return count > MOST_NAMESAKES ? first : value;
}

static Bound merged(void *context, const Quantity *quantity) {
  const Merger *merger = context;
  return bound_quantity(merger->logic, *namesake(merger, quantity));
}

void merge_namesakes(Logic *logic, CostResult *result) {
  Merger merger = {logic, bound_quantities(logic, result->total.bound), &result->sightings};
  result->total.bound = bound_map_quantities(logic, result->total.bound, merged, &merger);
  for (size_t i = 0; i < result->parts.count; i++) {
    CostPart *part = &result->parts.items[i];
    part->each = bound_map_quantities(logic, part->each, merged, &merger);
    part->total = bound_map_quantities(logic, part->total, merged, &merger);
  }
  for (size_t i = 0, count = result->sightings.count; i < count; i++) {
    Sighting sighting = result->sightings.items[i];
    const Quantity *first = namesake(&merger, &sighting.value);
    if (quantity_compare(first, &sighting.value) == 0) continue;
    sighting.value = *first;
    vector_push(logic->arena, &result->sightings, sighting);
  }
}
