// What kind of thing each unknown value and each modelled call is, after promotion.
#include "source.h"
#include "summa/memory.h"
#include "unit.h"

static const IrFunction *through_serial_form(Arena *arena, const IrFunction *function) {
  Writer writer = {.arena = arena};
  ir_write_function(&writer, function);
  Reader reader = {.arena = arena, .bytes = writer_bytes(&writer)};
  return ir_read_function(&reader);
}

static const IrFunction *promoted(Arena *arena, const char *source) {
  IrProgram program = source_program(arena, source);
  PromotionRequest request = {0};
  vector_push(arena, &request.members.functions,
              apply_library_models(arena, source_function(&program, "f"), NULL));
  return through_serial_form(arena, promote_memory(arena, &request)->function);
}

// The first such instruction, or null.
static const IrInstruction *find(Arena *arena, const char *source, IrOpcode opcode,
                                 IrOrigin origin) {
  const IrFunction *function = promoted(arena, source);
  for (size_t b = 0; b < function->blocks.count; b++)
    for (size_t i = 0; i < function->blocks.items[b].instructions.count; i++) {
      const IrInstruction *each = &function->blocks.items[b].instructions.items[i];
      if (each->opcode == opcode && each->origin == origin) return each;
    }
  return NULL;
}

static void the_world_decides_some_values(void **state) {
  static const char *const sources[] = {
      "#include <unistd.h>\nint f(int fd) { return close(fd); }",
      "#include <errno.h>\nvoid g(void); int f(void) { g(); return errno; }",
      "int f(volatile int *p) { return *p; }",
      "int f(_Atomic int *p) { return *p; }",
      "int f(int *p) { return __atomic_load_n(p, 0); }",
      "int f(int *p) { return __sync_lock_test_and_set(p, 1); }",
  };
  for (size_t i = 0; i < sizeof sources / sizeof *sources; i++)
    assert_non_null(find(*state, sources[i], IR_LOST, IR_ORIGIN_WORLD));
  const char *local = "#include <string.h>\nint f(char *a, char *b) { return strcmp(a, b); }";
  assert_null(find(*state, local, IR_LOST, IR_ORIGIN_WORLD));
  assert_non_null(find(*state, local, IR_LOST, IR_ORIGIN_MODEL));
}

static void only_some_calls_block(void **state) {
  const char *reads = "#include <unistd.h>\nvoid f(char *p) { read(0, p, 1); }";
  assert_true(find(*state, reads, IR_SPEND, IR_ORIGIN_WORLD)->may_block);
  const char *asks = "#include <unistd.h>\nvoid f(void) { getpid(); }";
  assert_false(find(*state, asks, IR_SPEND, IR_ORIGIN_WORLD)->may_block);
}

static void other_unknowns_have_their_kinds(void **state) {
  assert_non_null(
      find(*state, "int f(void) { int x; return x; }", IR_INPUT, IR_ORIGIN_UNINITIALIZED));
  assert_non_null(
      find(*state, "int f(int *a, int i) { return a[i * i]; }", IR_LOST, IR_ORIGIN_ELEMENT));
  const char *calls = "int n, g(void); int f(void) { int r = g(); return r + n; }";
  assert_non_null(find(*state, calls, IR_CALL, IR_ORIGIN_EXTERNAL));
  assert_false(find(*state, calls, IR_LOST, IR_ORIGIN_EXTERNAL)->tells_cause);
  assert_true(find(*state, calls, IR_LOST, IR_ORIGIN_NONE)->tells_cause);
}

static void values_are_named_as_in_the_source(void **state) {
  const char *element =
      "struct r { int size; }; int f(struct r *a, int j) { return a[j*(j+1)] .size; }";
  assert_string_equal(find(*state, element, IR_LOST, IR_ORIGIN_ELEMENT)->name,
                      "a[j * (j + 1)].size");
  const char *call = "int g(int *, int); int f(int *p) { return g(p,*p); }";
  assert_string_equal(find(*state, call, IR_LOST, IR_ORIGIN_EXTERNAL)->name, "g(p, *p)");
  const char *model = "#include <stdlib.h>\nint f(void) { return rand(); }";
  assert_string_equal(find(*state, model, IR_LOST, IR_ORIGIN_MODEL)->name, "rand()");
  const char *macro = "int g(void);\n#define NEXT g()\nint f(void) { return NEXT + 1; }";
  assert_null(find(*state, macro, IR_LOST, IR_ORIGIN_EXTERNAL)->name);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      arena_test(the_world_decides_some_values),
      arena_test(values_are_named_as_in_the_source),
      arena_test(only_some_calls_block),
      arena_test(other_unknowns_have_their_kinds),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
