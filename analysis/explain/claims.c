// Bounds as the user sees them: each unknown has a name, and what they rest on is spelled out.
#include "summa/explain.h"

#include <string.h>

// The quantities of one bound, and a name for each that nothing else in it has.
typedef struct {
  Logic *logic;
  Quantities quantities;
  Strings names;
} Names;

static bool is_taken(const Names *names, const Survey *inputs, const Quantity *quantity,
                     const char *name) {
  for (size_t i = 0; i < names->names.count; i++)
    if (strcmp(names->names.items[i], name) == 0 &&
        quantity_is_cost(names->quantities.items[i]) == quantity_is_cost(quantity))
      return true;
  for (size_t i = 0; quantity->kind == QUANTITY_VALUE && i < inputs->symbols.count; i++) {
    Origin origin = inputs->symbols.items[i]->origin;
    if (origin.text && origin.site == IR_NONE && strcmp(origin.text, name) == 0) return true;
  }
  return false;
}

static const char *plain_name(Arena *arena, const Quantity *quantity, Lines lines) {
  if (quantity->name) return quantity->name;
  return string_format(arena, quantity->kind == QUANTITY_VALUE ? "value(line %u)" : "line %u",
                       lines.line_of(lines.context, quantity->place));
}

static void add_names(Names *names, Bound bound, Lines lines) {
  Arena *arena = names->logic->arena;
  Survey inputs = survey_of_bound(names->logic, bound);
  Quantities quantities = bound_quantities(names->logic, bound);
  for (size_t i = 0; i < quantities.count; i++) {
    bool is_named = false;
    for (size_t j = 0; j < names->quantities.count; j++)
      is_named |= quantity_compare(names->quantities.items[j], quantities.items[i]) == 0;
    if (is_named) continue;
    const char *name = plain_name(arena, quantities.items[i], lines);
    while (is_taken(names, &inputs, quantities.items[i], name))
      name = string_format(
          arena,
          strchr(name, ' ') && name[strlen(name) - 1] != '\'' && quantities.items[i]->name ? "(%s)'"
                                                                                           : "%s'",
          name);
    vector_push(arena, &names->quantities, quantities.items[i]);
    vector_push(arena, &names->names, name);
  }
}

static Quantity named(const Names *names, const Quantity *quantity) {
  size_t at = 0;
  while (quantity_compare(names->quantities.items[at], quantity) != 0) at++;
  Quantity copy = *quantity;
  copy.name = names->names.items[at];
  return copy;
}

static Bound with_name(void *context, const Quantity *quantity) {
  const Names *names = context;
  return bound_quantity(names->logic, named(names, quantity));
}

static void assume(Arena *arena, Assumptions *assumptions, Assumption assumption) {
  if (!has_assumption(*assumptions, assumption.text)) vector_push(arena, assumptions, assumption);
}

static Assumption explain_comment(Arena *arena, Origin origin, Lines lines) {
  const char *text =
      string_format(arena, "the loop on line %u of `%.*s` iterates at most `%s` times",
                    lines.line_of(lines.context, (Place){origin.name, origin.site}),
                    (int)strcspn(origin.name, "@"), origin.name, origin.text);
  return (Assumption){.kind = "stated", .text = text};
}

static Assumption explain_premise(Logic *logic, Formula atom, Lines lines) {
  if (is_stated(logic, atom))
    return explain_comment(logic->arena, term_symbol(logic, atom->term)->origin, lines);
  const char *text = premise_string(logic, atom);
  Survey survey = survey_of_formula(logic, atom);
  for (size_t i = 0; i < survey.symbols.count; i++) {
    Origin origin = survey.symbols.items[i]->origin;
    if (survey.symbols.items[i]->kind != SYMBOL_FREE || origin.site == IR_NONE) continue;
    uint32_t line = lines.line_of(lines.context, (Place){origin.name, origin.site});
    return (Assumption){"value", string_format(logic->arena, "`%s` on line %u", text, line), false,
                        ABOUT_VALUE};
  }
  return (Assumption){"input", text, true, ABOUT_OTHER};
}

static bool counts_input(Logic *logic, Bound bound) {
  struct BoundNode sizes = {bound->count, .products = bound->products};
  Survey survey = survey_of_bound(logic, &sizes);
  for (size_t i = 0; i < survey.symbols.count; i++) {
    const char *name = survey.symbols.items[i]->origin.text;
    if (name && strcmp(name, INPUT_LENGTH_NAME) == 0) return true;
  }
  return false;
}

static Assumptions assumptions_of(const Names *names, Claim claim, Lines lines) {
  Logic *logic = names->logic;
  Arena *arena = logic->arena;
  Assumptions all = {0};
  Formulas premises =
      claim.bound->premise ? formula_conjuncts(logic, claim.bound->premise) : (Formulas){0};
  for (size_t i = 0; i < premises.count; i++)
    assume(arena, &all, explain_premise(logic, premises.items[i], lines));
  for (size_t i = 0; i < claim.memory.count; i++)
    assume(arena, &all, explain_memory_assumption(arena, &claim.memory.items[i]));
  if (counts_input(logic, claim.bound))
    assume(arena, &all,
           (Assumption){"input", "the input that is read has an end", false, ABOUT_OTHER});
  for (size_t i = 0; i < names->quantities.count; i++) {
    const char *name = names->quantities.items[i]->name;
    if (names->quantities.items[i]->kind == QUANTITY_EXTERNAL)
      assume(arena, &all,
             (Assumption){"callee",
                          string_format(arena, "a call of `%s` costs at most cost(%s)", name, name),
                          false, ABOUT_EXTERNAL});
  }
  return all;
}

static bool limits_loop(Logic *logic, const CostResult *result, const Quantity *value) {
  for (size_t i = 0; i < result->loops.count; i++) {
    Quantities limits = bound_quantities(logic, result->loops.items[i].iterations.bound);
    for (size_t j = 0; j < limits.count; j++)
      if (quantity_compare(limits.items[j], value) == 0) return true;
  }
  return false;
}

static Unknown unknown_of(const Names *names, const CostResult *result, const Quantity *quantity) {
  Arena *arena = names->logic->arena;
  Quantity shown = named(names, quantity);
  Reason cause = quantity->reason;
  bool is_callee = quantity->kind == QUANTITY_CALLEE;
  Unknown unknown = {quantity->kind,
                     quantity_string(names->logic, &shown),
                     quantity->name,
                     is_callee && quantity->name ? quantity->place.function : NULL,
                     is_callee && cause.place.function ? cause.place : quantity->place,
                     cause,
                     .reason = cause.kind == REASON_VALUE ? source_text(arena, cause.source)
                                                          : reason_text(arena, cause),
                     remedies_for(cause, limits_loop(names->logic, result, quantity))};
  for (size_t i = 0; i < result->sightings.count; i++) {
    Sighting sighting = result->sightings.items[i];
    bool is_new = quantity_compare(&sighting.value, quantity) == 0;
    for (size_t j = 0; j < unknown.read_at.count; j++)
      is_new &= !same_place(unknown.read_at.items[j].place, sighting.place) ||
                strcmp(unknown.read_at.items[j].expression, sighting.expression) != 0;
    if (is_new) vector_push(arena, &unknown.read_at, sighting);
  }
  return unknown;
}

ShownClaim show_claim(Logic *logic, const CostResult *result, Claim claim, Lines lines) {
  if (!claim.bound) return (ShownClaim){0};
  Names names = {.logic = logic};
  add_names(&names, claim.bound, lines);
  Bound bound = bound_map_quantities(logic, claim.bound, with_name, &names);
  ShownClaim shown = {bound,
                      bound_string(logic, bound),
                      order_string(logic, bound),
                      bound_growth(bound),
                      assumptions_of(&names, claim, lines),
                      .memory = claim.memory};
  for (size_t i = 0; i < names.quantities.count; i++)
    if (names.quantities.items[i]->kind != QUANTITY_EXTERNAL)
      vector_push(logic->arena, &shown.unknowns,
                  unknown_of(&names, result, names.quantities.items[i]));
  return shown;
}

Bound show_part(Logic *logic, const CostResult *result, Bound part, Lines lines) {
  if (bound_is_full(part)) return part;
  Names names = {.logic = logic};
  add_names(&names, result->total.bound, lines);
  add_names(&names, part, lines);
  return bound_map_quantities(logic, part, with_name, &names);
}
