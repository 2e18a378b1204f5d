// The inputs of a failing run, as they are shown.
#include "search.h"

#include <stdlib.h>
#include <string.h>

enum { SHORTEST_FOLDED_SERIES = 4 };

bool input_is_negative(const RunInput *input) { return input->type.is_signed && input->value < 0; }

Magnitude input_magnitude(const RunInput *input) {
  return input_is_negative(input) ? -(Magnitude)input->value : (Magnitude)input->value;
}

static const char *in_decimal(Arena *arena, const RunInput *input) {
  Text text = {.arena = arena};
  text_append_decimal(&text, input_is_negative(input), input_magnitude(input));
  return text_string(&text);
}

// Of a name that ends in an index, as "a[2]" does: where the index begins. Otherwise null.
static const char *last_index(const char *name) {
  const char *bracket = strrchr(name, '[');
  return bracket && name[strlen(name) - 1] == ']' ? bracket + 1 : NULL;
}

static bool is_next_element(const char *name, const char *next) {
  const char *index = last_index(name), *next_index = last_index(next);
  return index && next_index && index - name == next_index - next &&
         strncmp(name, next, (size_t)(index - name)) == 0 &&
         strtoll(next_index, NULL, 10) == strtoll(index, NULL, 10) + 1;
}

// How many inputs from `first` on have its value, and either all its name or the following indices.
static size_t series_length(const RunInput *first, size_t count, bool of_elements) {
  size_t length = 1;
  while (length < count && first[length].value == first->value &&
         (of_elements ? is_next_element(first[length - 1].name, first[length].name)
                      : strcmp(first[length].name, first->name) == 0))
    length++;
  return length < SHORTEST_FOLDED_SERIES ? 1 : length;
}

typedef struct {
  size_t total, shown;
} NameUses;

static NameMap count_names(Arena *arena, RunInputs inputs) {
  NameMap uses_by_name = {0};
  for (size_t i = 0; i < inputs.count; i++) {
    NameUses *uses = name_map_get(&uses_by_name, inputs.items[i].name);
    if (!uses) {
      uses = arena_new(arena, NameUses);
      name_map_put(arena, &uses_by_name, inputs.items[i].name, uses);
    }
    uses->total++;
  }
  return uses_by_name;
}

// A name that comes more than once is numbered, as "next#2". A series of one value is folded, as
// "next#3..90" or "a[0..9]". A pointer that is not null is shown as "(p != NULL)", unless its
// contents are shown and so speak for it.
NamedValues name_inputs(Arena *arena, RunInputs inputs) {
  Arena *scratch = arena_create();
  NameMap uses_by_name = count_names(scratch, inputs);
  NamedValues named = {0};
  for (size_t i = 0, length; i < inputs.count; i += length) {
    const RunInput *input = &inputs.items[i];
    NameUses *uses = name_map_get(&uses_by_name, input->name);
    length = series_length(input, inputs.count - i, uses->total == 1);
    Text name = {.arena = arena};
    if (uses->total > 1) {
      text_print(&name, "%s#%zu", input->name, uses->shown + 1);
      uses->shown += length;
      if (length > 1) text_print(&name, "..%zu", uses->shown);
    } else if (length > 1) {
      text_append_bytes(&name, input->name, strlen(input->name) - 1);
      text_print(&name, "..%s", last_index(input[length - 1].name));
    } else {
      text_append(&name, input->name);
    }
    bool is_object = input->type.kind == IR_POINTER && input->value;
    if (is_object && input[length - 1].was_read) continue;
    const char *shown = text_string(&name);
    if (is_object) shown = string_format(arena, "(%s != NULL)", shown);
    vector_push(arena, &named, (NamedValue){shown, .value = in_decimal(arena, input)});
  }
  arena_destroy(scratch);
  return named;
}
