// Footprints, assumptions and models, as the numerical core sees them.
#include "analysis/frontend/memory/script.h"
#include "source.h"
#include "summa/explain.h"
#include "unit.h"

#include <string.h>

// Promotes each function alone, in the order of the source, and gives the last.
static Promoted promote_last(Arena *arena, const char *source, PromotionRequest request) {
  IrProgram program = source_program(arena, source);
  Promoted last = {0};
  for (size_t i = 0; i < program.functions.count; i++) {
    request.members = (IrProgram){0};
    vector_push(arena, &request.members.functions,
                apply_library_models(arena, program.functions.items[i], NULL));
    PromotionRequest plain = {request.members, .callees = request.callees};
    Footprint footprint = {program.functions.items[i]->id,
                           .bytes = promote_memory(arena, &plain)->footprint};
    last = *promote_memory(arena, &request);
    if (request.is_assuming) footprint.assuming = last.footprint;
    vector_push(arena, &request.callees, footprint);
  }
  return last;
}

static Promoted plain(Arena *arena, const char *source) {
  return promote_last(arena, source, (PromotionRequest){0});
}

static Promoted assuming(Arena *arena, const char *source) {
  return promote_last(arena, source, (PromotionRequest){.is_assuming = true});
}

static const char *names(Arena *arena, const Promoted *promoted, IrVariableIds variables) {
  Text text = {.arena = arena};
  for (size_t i = 0; i < variables.count; i++)
    text_print(&text, i ? " %s" : "%s",
               promoted->function->variables.items[variables.items[i]].name);
  return text_string(&text);
}

static bool same_footprint(Arena *arena, const char *one, const char *other) {
  Bytes left = plain(arena, one).footprint;
  Bytes right = plain(arena, other).footprint;
  return left.length == right.length && memcmp(left.data, right.data, left.length) == 0;
}

static void cells_are_named_by_their_paths(void **state) {
  Promoted promoted = plain(*state, "struct in { int n; }; struct out { int id; struct in in; };"
                                    "static void step(struct in *p, int *by) { p->n += *by; }"
                                    "void f(struct out *o, int **by) { step(&o->in, *by); }");
  assert_non_null(strstr(names(*state, &promoted, promoted.inputs), " o->in.n"));
  assert_non_null(strstr(names(*state, &promoted, promoted.inputs), " **by"));
  assert_string_equal(names(*state, &promoted, promoted.outputs), "o->in.n");
}

static void what_reaches_nothing_is_no_input(void **state) {
  Promoted promoted = plain(
      *state, "struct s { int used, unused; };"
              "int f(struct s *s, short *log, int i) { log[i] = s->unused; return s->used; }");
  assert_string_equal(names(*state, &promoted, promoted.inputs), "s log i s->used");
}

static void a_footprint_ignores_order_and_names(void **state) {
  const char *first = "struct s { int a, b; }; void f(struct s *s) { s->a = 1; s->b = 2; }";
  assert_true(same_footprint(
      *state, first, "struct s { int a, b; }; void f(struct s *t) { t->b = 5; t->a = 6; }"));
  assert_false(
      same_footprint(*state, first, "struct s { int a, b; }; void f(struct s *s) { s->a = 1; }"));
}

static void cells_are_capped(void **state) {
  Text source = {.arena = *state};
  text_append(&source, "int f(int *a, int *n) { int sum = 0;");
  for (int i = 0; i < 2000; i++) text_print(&source, "sum += a[%d];", i);
  text_append(&source, "return sum; }");
  assert_in_range(plain(*state, text_string(&source)).inputs.count, 3, 50);
}

// Each store loses the pointers, and each load then gives a new unknown one.
static void a_state_machine_stays_small(void **state) {
  Text source = {.arena = *state};
  text_append(&source, "struct s { char *out; const char *in; int mode; };"
                       "int f(struct s *s) { for (;;) switch (s->mode) {");
  for (int i = 0; i < 300; i++)
    text_print(&source,
               "case %d: *s->out++ = *s->in++; if (!*s->in) return 1; s->mode = %d; break;", i,
               i + 1);
  text_append(&source, "default: return 0; } }");
  Promoted promoted = plain(*state, text_string(&source));
  assert_in_range(promoted.function->variables.count, 300, 15000);
  assert_in_range(promoted.footprint.length, 1, 2000);
}

static bool loses(const Promoted *promoted, const char *name) {
  for (size_t b = 0; b < promoted->function->blocks.count; b++) {
    const IrBlock *block = &promoted->function->blocks.items[b];
    for (size_t i = 0; i < block->instructions.count; i++) {
      const IrInstruction *each = &block->instructions.items[i];
      if (each->opcode == IR_LOST && each->name && strcmp(each->name, name) == 0) return true;
    }
  }
  return false;
}

static void a_lost_size_is_named_by_its_pointer(void **state) {
  Promoted promoted = plain(*state, "void g(void); void f(char *s) { g(); while (*s) s++; }");
  assert_true(loses(&promoted, "strlen(s)"));
}

#define BLANK                                                                                      \
  "struct text { char *bytes; int len; };"                                                         \
  "static void blank(struct text *t) { for (int i = 0; i < t->len; i++) t->bytes[i] = 32; }"

static void assumptions_pass_to_callers_in_their_terms(void **state) {
  assert_true(plain(*state, BLANK).can_assume);
  Promoted promoted = assuming(*state, BLANK "struct page { int id; struct text title; };"
                                             "void f(struct page *p) { blank(&p->title); }");
  assert_int_equal(promoted.assumptions.count, 1);
  Assumption shown = explain_memory_assumption(*state, &promoted.assumptions.items[0]);
  assert_string_equal(shown.kind, "no-overlap");
  assert_string_equal(shown.text, "stores through `p->title.bytes` do not change "
                                  "`p->title.bytes` or `p->title.len`");
}

static bool calls_assuming(const Promoted *promoted) {
  const IrBlock *entry = &promoted->function->blocks.items[0];
  for (size_t i = 0; i < entry->instructions.count; i++)
    if (entry->instructions.items[i].call.is_assuming) return true;
  return false;
}

static void assumptions_vanish_where_they_are_established(void **state) {
  Promoted promoted = assuming(
      *state, BLANK "void f(void) { char room[9]; struct text t = {room, 9}; blank(&t); }");
  assert_int_equal(promoted.assumptions.count, 0);
  assert_true(calls_assuming(&promoted));
}

static void an_assumption_that_is_plainly_false_is_not_made(void **state) {
  Promoted promoted =
      assuming(*state, BLANK "void f(void) { struct text t = {(char *)&t, 9}; blank(&t); }");
  assert_int_equal(promoted.assumptions.count, 0);
  assert_false(calls_assuming(&promoted));
}

static void nothing_is_assumed_without_a_grant(void **state) {
  Promoted promoted =
      promote_last(*state,
                   "struct n { struct n *next; };"
                   "void f(struct n *p, char *out) { for (; p; p = p->next) *out++ = 1; }",
                   (PromotionRequest){.is_assuming = true, .granted = &(MemoryAssumptions){0}});
  assert_int_equal(promoted.assumptions.count, 0);
  assert_string_equal(names(*state, &promoted, promoted.inputs), "p out");
}

static void every_model_fits_a_call_of_its_own_shape(void **state) {
  Arena *arena = *state;
  for (size_t i = 0; model_at(i); i++) {
    IrFunction function = {.pointer_bits = 64};
    vector_push(arena, &function.symbols, (IrSymbol){IR_GLOBAL, .link = "format", .text = "%%"});
    IrInstruction call = ir_instruction(IR_CALL);
    for (const char *at = model_at(i)->parameters; *at; at += strspn(at, " ")) {
      vector_push(arena, &call.call.arguments,
                  *at == '*' ? ir_address(arena, &function, 0) : number(arena, 1));
      at += strcspn(at, " ");
    }
    IrBlock block = {0};
    Script script = {arena, &function, &block, &call, .name = "f"};
    run_model(&script, model_at(i));
    const char *text = model_at(i)->script;
    bool is_choosy = strstr(text, "constant(") || strstr(text, "is_function(");
    if (script.problem && !is_choosy) fail_msg("%s: %s", model_at(i)->names, script.problem);
  }
}

static void models_are_found_by_every_spelling(void **state) {
  (void)state;
  assert_ptr_equal(find_model("__builtin___memcpy_chk"), find_model("memcpy"));
  assert_ptr_equal(find_model("__isoc99_sscanf"), find_model("sscanf"));
  assert_non_null(find_model("sscanf"));
  assert_null(find_model("memcp"));
  assert_null(find_model("__builtin_"));
}

static ExternalModel send_model(Arena *arena, const char *cost) {
  ExternalModel model = {.name = "send_all", .cost = cost, .ensures = "result <= size"};
  vector_push(arena, &model.parameters, "buffer");
  vector_push(arena, &model.parameters, "size");
  vector_push(arena, &model.writes, "buffer");
  return model;
}

static const char *modelled(Arena *arena, const char *source, ExternalModel model) {
  IrProgram program = source_program(arena, source);
  Writer writer = {.arena = arena};
  external_models_write(&writer, &(ExternalModels){&model, 1, 1});
  Reader reader = {.arena = arena, .bytes = writer_bytes(&writer)};
  ExternalModels models = external_models_read(&reader);
  return source_print(arena, apply_library_models(arena, source_function(&program, "f"), &models));
}

static void an_external_model_replaces_the_call(void **state) {
  const char *source = "int send_all(char *, unsigned); int f(char *p) { return send_all(p, 8); }";
  const char *code = modelled(*state, source, send_model(*state, "2 * size"));
  assert_non_null(strstr(code, "spend 17"));
  assert_non_null(strstr(code, "clobber p"));
  assert_null(strstr(code, "send_all("));
  assert_non_null(strstr(modelled(*state, source, send_model(*state, NULL)), "send_all()"));
}

static void a_model_that_does_not_fit_leaves_the_call(void **state) {
  const char *code =
      modelled(*state, "int send_all(char *); int f(char *p) { return send_all(p); }",
               send_model(*state, "size"));
  assert_non_null(strstr(code, "send_all(p)"));
  assert_null(strstr(code, "spend"));
}

static void a_bad_model_is_explained(void **state) {
  static const char *const cases[][2] = {
      {"length", "`length` is not among its parameters"},
      {"size +", "a value is missing at the end"},
      {"size; stop()", "an operator is missing at `; stop()`"},
      {"stop()", "`stop` is not `strlen`, `min` or `max`"},
      {"min(size)", "`min` has the wrong number of arguments"},
      {"size / 0", "a divisor must be a positive number"},
  };
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    ExternalModel model = send_model(*state, cases[i][0]);
    assert_string_equal(external_model_problem(*state, &model), cases[i][1]);
  }
  ExternalModel model = send_model(*state, "max(strlen(buffer), size / 2)");
  assert_null(external_model_problem(*state, &model));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      arena_test(cells_are_named_by_their_paths),
      arena_test(what_reaches_nothing_is_no_input),
      arena_test(a_footprint_ignores_order_and_names),
      arena_test(cells_are_capped),
      arena_test(a_state_machine_stays_small),
      arena_test(a_lost_size_is_named_by_its_pointer),
      arena_test(assumptions_pass_to_callers_in_their_terms),
      arena_test(assumptions_vanish_where_they_are_established),
      arena_test(an_assumption_that_is_plainly_false_is_not_made),
      arena_test(nothing_is_assumed_without_a_grant),
      arena_test(every_model_fits_a_call_of_its_own_shape),
      arena_test(models_are_found_by_every_spelling),
      arena_test(an_external_model_replaces_the_call),
      arena_test(a_model_that_does_not_fit_leaves_the_call),
      arena_test(a_bad_model_is_explained),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
