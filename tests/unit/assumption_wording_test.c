// Assumptions about memory: their serial form, and their English alone and in groups.
#include "summa/explain.h"
#include "unit.h"

#include <string.h>

static Strings words(Arena *arena, const char *text) {
  Strings all = {0};
  for (size_t length = 0; *text; text += length + (text[length] == ' ')) {
    length = strcspn(text, " ");
    vector_push(arena, &all, string_format(arena, "%.*s", (int)length, text));
  }
  return all;
}

static MemoryAssumption kept(Arena *arena, const char *functions, const char *pointers,
                             const char *values) {
  return (MemoryAssumption){
      MEMORY_KEEPS_VALUES,
      .writers = {words(arena, pointers), .functions = words(arena, functions)},
      .objects = words(arena, values)};
}

static MemoryAssumption shape(Arena *arena, MemoryForm form, const char *root, const char *links) {
  return (MemoryAssumption){form, .objects = words(arena, root), .links = words(arena, links)};
}

static const char *grouped(Arena *arena, MemoryAssumption first, MemoryAssumption second) {
  MemoryAssumption both[] = {first, second};
  Strings clauses = summarize_memory_assumptions(arena, (MemoryAssumptions){both, 2, 2});
  Text text = {.arena = arena};
  for (size_t i = 0; i < clauses.count; i++) text_print(&text, i ? "; %s" : "%s", clauses.items[i]);
  return text_string(&text);
}

static void a_report_has_every_name_and_a_reader_a_few(void **state) {
  MemoryAssumption many = kept(*state, "a b c d e", "", "s->len");
  assert_string_equal(explain_memory_assumption(*state, &many).text,
                      "`a`, `b`, `c`, `d` and `e` do not change `s->len`");
  assert_string_equal(grouped(*state, many, many),
                      "`a`, `b`, `c` and 2 more do not change `s->len`");
}

static void writers_of_one_value_are_grouped(void **state) {
  assert_string_equal(
      grouped(*state, kept(*state, "a b", "", "s->len"), kept(*state, "c", "", "s->len")),
      "`a`, `b` and `c` do not change `s->len`");
  assert_string_equal(grouped(*state, kept(*state, "a", "", "n"), kept(*state, "", "out", "n")),
                      "`a` and stores through `out` do not change `n`");
}

static void values_with_one_writer_are_grouped(void **state) {
  assert_string_equal(grouped(*state, kept(*state, "a", "", "s->n"), kept(*state, "a", "", "t->n")),
                      "`a` does not change `s->n` or `t->n`");
}

static void a_group_claims_no_more_than_its_parts(void **state) {
  assert_string_equal(grouped(*state, kept(*state, "a", "", "m"), kept(*state, "b", "", "n")),
                      "`a` does not change `m`; `b` does not change `n`");
  MemoryAssumption inner = kept(*state, "a", "", "n");
  inner.function = "f";
  assert_string_equal(grouped(*state, kept(*state, "a", "", "n"), inner),
                      "`a` does not change `n`; in `f`, `a` does not change `n`");
}

static void shapes_are_grouped_by_their_links(void **state) {
  MemoryAssumption list = shape(*state, MEMORY_IS_ACYCLIC, "a", "next");
  assert_string_equal(grouped(*state, list, shape(*state, MEMORY_IS_ACYCLIC, "b", "next")),
                      "the lists at `a` and `b` have no cycle through `next`");
  assert_string_equal(grouped(*state, list, shape(*state, MEMORY_IS_TREE, "t", "left right")),
                      "the list at `a` has no cycle through `next`; the tree at `t` has no cycle "
                      "and no shared node through `left` and `right`");
}

static void each_form_has_its_kind_and_survives_storage(void **state) {
  const char *kinds[] = {"no-overlap", "no-overlap", "no-overlap", "acyclic",    "acyclic",
                         "acyclic",    "input",      "input",      "no-overlap", "acyclic"};
  for (MemoryForm form = 0; form <= MEMORY_AS_IN_CALLEE_SHAPES; form++) {
    MemoryAssumption each = shape(*state, form, "p", "next");
    each.function = "f";
    each.writers.has_other_pointers = true;
    if (form == MEMORY_LONGEST_ELEMENT || form == MEMORY_LONGEST_MEMBER) each.size = "size";
    assert_string_equal(explain_memory_assumption(*state, &each).kind, kinds[form]);
    Writer writer = {.arena = *state};
    memory_assumption_write(&writer, &each);
    Reader reader = {.arena = *state, .bytes = writer_bytes(&writer)};
    MemoryAssumption copy = memory_assumption_read(&reader);
    assert_false(reader.failed);
    assert_string_equal(memory_assumption_id(*state, &copy), memory_assumption_id(*state, &each));
  }
}

static void a_stored_assumption_that_lacks_its_names_is_malformed(void **state) {
  Writer writer = {.arena = *state};
  memory_assumption_write(&writer, &(MemoryAssumption){.form = MEMORY_LONGEST_MEMBER});
  Reader reader = {.arena = *state, .bytes = writer_bytes(&writer)};
  memory_assumption_read(&reader);
  assert_true(reader.failed);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      arena_test(a_report_has_every_name_and_a_reader_a_few),
      arena_test(writers_of_one_value_are_grouped),
      arena_test(values_with_one_writer_are_grouped),
      arena_test(a_group_claims_no_more_than_its_parts),
      arena_test(shapes_are_grouped_by_their_links),
      arena_test(each_form_has_its_kind_and_survives_storage),
      arena_test(a_stored_assumption_that_lacks_its_names_is_malformed),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
