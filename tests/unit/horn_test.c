#include "logic_fixture.h"

#include "summa/horn.h"

static HornAtom atom(Logic *logic, Term first, Term second) {
  HornAtom result = {0};
  vector_push(logic->arena, &result.arguments, first);
  vector_push(logic->arena, &result.arguments, second);
  return result;
}

// p(0, 0), and p(n + 1, r + s + 1) if p(n, r) and p(n, s): so r is 2^n - 1.
static HornClauses doubling(Logic *logic) {
  Term n = term_auxiliary(logic), r = term_auxiliary(logic), s = term_auxiliary(logic);
  Term zero = term_integer(logic, 0);
  HornClause base = {atom(logic, zero, zero), .constraint = formula_truth(logic, true)};
  HornClause step = {
      atom(logic, term_plus(logic, n, 1), term_plus(logic, term_add(logic, r, s), 1)),
      .constraint = base.constraint};
  vector_push(logic->arena, &step.premises, atom(logic, n, r));
  vector_push(logic->arena, &step.premises, atom(logic, n, s));
  HornClauses clauses = {0};
  vector_push(logic->arena, &clauses.arities, 2);
  vector_push(logic->arena, &clauses, base);
  vector_push(logic->arena, &clauses, step);
  return clauses;
}

// Whether r >= least is shown for all n >= 3.
static bool shows_at_least(Logic *logic, HornClauses clauses, int64_t least) {
  Term n = term_auxiliary(logic), r = term_auxiliary(logic);
  HornClause query = {{.predicate = HORN_FALSE},
                      .constraint =
                          formula_and(logic, formula_less(logic, term_integer(logic, 2), n),
                                      formula_less(logic, r, term_integer(logic, least)))};
  vector_push(logic->arena, &query.premises, atom(logic, n, r));
  vector_detach(logic->arena, &clauses);
  vector_push(logic->arena, &clauses, query);
  return horn_is_solvable(logic, &clauses);
}

static void proves_what_holds_and_no_more(void **state) {
  assert_true(shows_at_least(*state, doubling(*state), 7));
  assert_false(shows_at_least(*state, doubling(*state), 8));
}

static void gives_up_when_its_work_runs_out(void **state) {
  Logic *logic = *state;
  HornClauses clauses = doubling(logic);
  logic_enter(logic, logic_share(logic, 200));
  assert_false(shows_at_least(logic, clauses, 7));
  logic_leave(logic);
  assert_true(shows_at_least(logic, clauses, 7));
}

static Bytes written(Logic *logic) {
  HornClauses clauses = doubling(logic);
  Writer writer = {.arena = logic->arena};
  horn_write(&writer, logic, &clauses);
  return writer_bytes(&writer);
}

static void clauses_survive_a_round_trip(void **state) {
  Logic *logic = *state;
  Reader reader = {.arena = logic->arena, .bytes = written(logic)};
  const HornClauses *clauses = horn_read(&reader, logic);
  assert_false(reader.failed);
  assert_true(shows_at_least(logic, *clauses, 7));
  assert_false(shows_at_least(logic, *clauses, 8));
}

static void cut_clauses_are_refused(void **state) {
  Logic *logic = *state;
  for (Bytes bytes = written(logic); bytes.length-- > 0;) {
    Reader reader = {.arena = logic->arena, .bytes = bytes};
    horn_read(&reader, logic);
    assert_true(reader.failed);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      logic_test(proves_what_holds_and_no_more),
      logic_test(gives_up_when_its_work_runs_out),
      logic_test(clauses_survive_a_round_trip),
      logic_test(cut_clauses_are_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
