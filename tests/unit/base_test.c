#include "unit.h"

#include "summa/bitset.h"
#include "summa/budget.h"
#include "summa/bytes.h"
#include "summa/map.h"
#include "summa/text.h"
#include "summa/vector.h"

static void vectors_and_maps_keep_their_items_as_they_grow(void **state) {
  Strings names = {0};
  NameMap by_name = {0};
  Map indices = {0};
  for (size_t i = 0; i < 5000; i++) {
    vector_push(*state, &names, string_format(*state, "name %zu", i));
    name_map_put(*state, &by_name, names.items[i], names.items[i]);
    map_put_index(*state, &indices, 7 * i, i);
  }
  size_t index = 1;
  assert_ptr_equal(name_map_get(&by_name, "name 4321"), names.items[4321]);
  assert_null(name_map_get(&by_name, "name 5000"));
  assert_true(map_get_index(&indices, 0, &index));
  assert_int_equal(index, 0);
  assert_false(map_get_index(&indices, 8, &index));
}

static void bitsets_report_growth(void **state) {
  Bitset set = bitset_create(*state, 130);
  Bitset other = bitset_copy(*state, set);
  bitset_add(other, 129);
  assert_true(bitset_unite(set, other));
  assert_false(bitset_unite(set, other));
  assert_true(bitset_has(set, 129));
  assert_false(bitset_has(set, 130));
}

static void a_reader_gives_back_what_was_written_and_fails_on_less(void **state) {
  Writer writer = {.arena = *state};
  write_signed(&writer, INT64_MIN);
  write_string(&writer, NULL);
  write_double(&writer, 1.618);
  write_string(&writer, "text");
  Reader reader = {.arena = *state, .bytes = writer_bytes(&writer)};
  assert_true(read_signed(&reader) == INT64_MIN);
  assert_null(read_optional_string(&reader));
  assert_true(read_double(&reader) == 1.618);
  Reader cut = reader;
  cut.bytes.length--;
  assert_string_equal(read_string(&reader), "text");
  assert_false(reader.failed);
  assert_string_equal(read_string(&cut), "");
  assert_true(cut.failed);
}

static void a_flag_is_zero_or_one(void **state) {
  Reader reader = {.arena = *state, .bytes = {(const uint8_t[]){0, 1, 2}, 3}};
  assert_false(read_bool(&reader));
  assert_true(read_bool(&reader));
  assert_false(reader.failed);
  assert_false(read_bool(&reader));
  assert_true(reader.failed);
}

static void a_budget_draws_on_its_parent(void **state) {
  Budget *whole = budget_create(*state, 10), *part = budget_within(*state, whole, 6);
  assert_false(budget_spend(part, 7));
  assert_int_equal(budget_spent(whole), 7);
  assert_int_equal(budget_left(budget_within(*state, whole, 6)), 3);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      arena_test(vectors_and_maps_keep_their_items_as_they_grow),
      arena_test(bitsets_report_growth),
      arena_test(a_reader_gives_back_what_was_written_and_fails_on_less),
      arena_test(a_flag_is_zero_or_one),
      arena_test(a_budget_draws_on_its_parent),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
