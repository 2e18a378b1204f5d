// Names for what the inputs do not bound.
//
// A term is first bounded over the variables of one moment, as if those were the inputs. Each
// variable that the inputs fix then gives way to them, and what is left is a value.
#include "counting.h"

#include <string.h>

Moment moment_of_loop(Loop *loop, const LoopVisit *visit, bool is_entry) {
  Counting *counting = loop->counting;
  Loop *around = &counting->loops[loop->shape->parent->index];
  const LoopVisit *inside = is_entry ? sole_loop_visit(around->walk, loop->shape) : NULL;
  return (Moment){loop->shape->site, visit->entry,
                  is_entry ? NULL : &counting->loops[loop->shape->index], around,
                  inside ? &inside->entry : NULL};
}

typedef struct {
  Counting *counting;
  Logic *logic;
  const Moment *moment;
} Namer;

static const IrVariable *variable_of(const Namer *namer, const Symbol *symbol, size_t *index) {
  return map_get_index(&namer->counting->variables, symbol->term->id, index)
             ? &namer->counting->model->function->variables.items[*index]
             : NULL;
}

// In the function's walk. Null for a variable that the loop may have changed since.
static Term value_of(const Namer *namer, const Symbol *symbol) {
  size_t index;
  Loop *moving = namer->moment->moving;
  if (!variable_of(namer, symbol, &index)) return symbol->term;
  if (moving && moving->body.values[index] != symbol->term) return NULL;
  return namer->moment->state.values[index];
}

static uint32_t stride_of(const Namer *namer, const Symbol *symbol) {
  size_t index;
  const IrVariable *variable = variable_of(namer, symbol, &index);
  return variable && variable->type.kind == IR_POINTER ? variable->stride : 0;
}

// Pointers stay, since only their differences are sizes.
static Substitution known_values(const Namer *namer, const Survey *survey) {
  Substitution known = {.logic = namer->logic};
  for (size_t i = 0; i < survey->symbols.count; i++) {
    const Symbol *symbol = survey->symbols.items[i];
    Term value = symbol->kind == SYMBOL_FREE ? value_of(namer, symbol) : NULL;
    if (value && !stride_of(namer, symbol) && is_over_inputs(namer->counting, value) &&
        !size_of_inputs(namer->counting, value)->failure)
      substitution_bind(&known, symbol->term, value);
  }
  return known;
}

static Substitution constant_values(const Namer *namer, const Survey *survey) {
  Substitution constants = {.logic = namer->logic};
  for (size_t i = 0; i < survey->symbols.count; i++) {
    Term value = value_of(namer, survey->symbols.items[i]);
    if (value && term_is_constant(value, NULL))
      substitution_bind(&constants, survey->symbols.items[i]->term, value);
  }
  return constants;
}

// The one symbol that a variable's value is, or is converted from, if that arises at a site.
static const Symbol *birth_of(const Namer *namer, const Symbol *symbol) {
  Term value = value_of(namer, symbol);
  if (!value) return NULL;
  const Symbol *sole = term_symbol(namer->logic, unwrapped(namer->logic, value, &(Formulas){0}));
  return sole && sole->kind == SYMBOL_FREE && sole->origin.site != IR_NONE ? sole : NULL;
}

// What gives a temporary its value, if the source has a name for that.
static const IrInstruction *named_writer(const Namer *namer, const Symbol *symbol) {
  size_t index;
  const IrVariable *variable = variable_of(namer, symbol, &index);
  const IrInstruction *writer =
      variable && !variable->name ? ir_sole_writer(namer->counting->model->function, index) : NULL;
  bool is_whole = writer && (!writer->call.results.count || writer->call.results.items[0] == index);
  return is_whole && writer->name && writer->site != IR_NONE ? writer : NULL;
}

// Of a variable, or else of what it holds. Null if neither has one.
static const char *name_of(const Namer *namer, const Symbol *symbol) {
  if (symbol->origin.kind == ORIGIN_VARIABLE && symbol->origin.text) return symbol->origin.text;
  const IrInstruction *writer = named_writer(namer, symbol);
  const Symbol *birth = birth_of(namer, symbol);
  return writer ? writer->name : birth ? birth->origin.name : NULL;
}

// Puts in the place of each variable a symbol with its name, and with the place of the moment, by
// which pointers count elements. False if one has no name of its own, as where it hides another.
static bool bind_names(const Namer *namer, const Survey *survey, Substitution *named) {
  Logic *logic = namer->logic;
  NameMap taken = {0};
  for (size_t i = 0; i < survey->symbols.count; i++) {
    const Symbol *symbol = survey->symbols.items[i];
    uint32_t stride = stride_of(namer, symbol);
    if (symbol->kind != SYMBOL_FREE) continue;
    const char *name = name_of(namer, symbol);
    if (!name || !variable_of(namer, symbol, &(size_t){0}) || name_map_get(&taken, name))
      return false;
    name_map_put(logic->arena, &taken, name, name);
    Origin origin = {ORIGIN_VARIABLE, name, namer->moment->site,
                     .name = namer->counting->model->function->id};
    Term term = term_fresh(logic, origin, stride ? (Range){0} : symbol->range);
    substitution_bind(named, symbol->term, term_scale(logic, term, rational(stride ? stride : 1)));
  }
  return true;
}

static Reason origin_of(const Namer *namer, Term term) {
  Logic *logic = namer->logic;
  const Moment *moment = namer->moment;
  Substitution there =
      substitution_of_values(&namer->counting->model->vocabulary, moment->state.values, false);
  Term value = substitute_term(&there, term);
  const Symbol *source =
      moment->moving ? unknown_source(logic, loop_next(moment->moving, term)) : NULL;
  if (!source) source = unknown_source(logic, value);
  Survey survey = survey_of_term(logic, value);
  if (!source) source = first_of_origin(&survey, ORIGIN_LOOP);
  ValueSource found = {SOURCE_TOO_LARGE, .site = moment->site};
  if (source)
    found = source_of(source);
  else if (moment->moving)
    found.kind = SOURCE_LOOP;
  else if (unwrapped(logic, value, &(Formulas){0}) != value)
    found.kind = SOURCE_WRAPPED;
  if (!source && moment->moving && survey_of_term(logic, term).symbols.count)
    found.text = survey_of_term(logic, term).symbols.items[0]->origin.text;
  return reason_with_source(
      REASON_VALUE, own_place(namer->counting, found.site == IR_NONE ? moment->site : found.site),
      found);
}

static bool is_all_in_source(const Namer *namer, Term term) {
  Survey survey = survey_of_term(namer->logic, term);
  for (size_t i = 0; i < survey.symbols.count; i++)
    if (survey.symbols.items[i]->origin.kind != ORIGIN_VARIABLE ||
        !survey.symbols.items[i]->origin.text)
      return false;
  return true;
}

// A list that is not an input may be a ring, and the input may have no end.
static bool may_be_infinite(const Namer *namer, Term term) {
  Survey survey = survey_of_term(namer->logic, term);
  for (size_t i = 0, index; i < survey.symbols.count; i++) {
    const IrVariable *variable = variable_of(namer, survey.symbols.items[i], &index);
    if (variable && (variable->counts_nodes ||
                     (variable->name && strcmp(variable->name, INPUT_LENGTH_NAME) == 0)))
      return true;
  }
  return false;
}

// `expression` is how the source writes the term at the moment.
static Bound value_bound(const Namer *namer, Term term, const char *name, const char *expression,
                         IrSite site) {
  Counting *counting = namer->counting;
  if (may_be_infinite(namer, term)) return no_bound(counting);
  Quantity value = {QUANTITY_VALUE, name, own_place(counting, site),
                    .reason = origin_of(namer, term)};
  if (expression && is_all_in_source(namer, term))
    vector_push(namer->logic->arena, &counting->sightings,
                (Sighting){value, own_place(counting, namer->moment->site), expression});
  return bound_quantity(namer->logic, value);
}

// The variable that a block first gives a temporary's value, if that has a name.
static const char *holder_after(const IrFunction *function, const IrBlock *block, size_t at) {
  IrVariableId holder = block->instructions.items[at].target;
  while (!function->variables.items[holder].name && ++at < block->instructions.count) {
    const IrInstruction *copy = &block->instructions.items[at];
    const IrExpression *value = copy->opcode == IR_ASSIGN ? copy->operands[0] : NULL;
    if (value && value->op == IR_VARIABLE && value->variable == holder) holder = copy->target;
  }
  return function->variables.items[holder].name;
}

// The first variable with a name that holds a lost value or an input, or null.
static const char *first_holder(const IrFunction *function, Origin origin) {
  for (size_t id = 0; origin.name && id < function->blocks.count; id++) {
    const IrBlock *block = &function->blocks.items[id];
    for (size_t i = 0; i < block->instructions.count; i++) {
      const IrInstruction *giver = &block->instructions.items[i];
      if (giver->site == origin.site && giver->target != IR_NONE && giver->name &&
          strcmp(giver->name, origin.name) == 0)
        return holder_after(function, block, i);
    }
  }
  return NULL;
}

// A copy goes by the name that the value first had, so `for (i = len; i > 0; i--)` goes by `len`.
static Bound name_symbol(const Namer *namer, const Symbol *symbol) {
  const IrInstruction *writer = named_writer(namer, symbol);
  if (writer) return value_bound(namer, symbol->term, writer->name, NULL, writer->site);
  const Symbol *birth = birth_of(namer, symbol);
  const char *name = name_of(namer, symbol), *first = NULL;
  if (birth && value_of(namer, symbol) == birth->term)
    first = first_holder(namer->counting->model->function, birth->origin);
  return value_bound(namer, symbol->term, first ? first : name, name,
                     birth ? birth->origin.site : namer->moment->site);
}

static Bound name_expression(const Namer *namer, Term term) {
  Logic *logic = namer->logic;
  Survey survey = survey_of_term(logic, term);
  Substitution named = {.logic = logic};
  if (!bind_names(namer, &survey, &named))
    return value_bound(namer, term, NULL, NULL, namer->moment->site);
  Term shown = substitute_term(&named, term);
  Rational unit = polynomial_content(logic->arena, shown->polynomial);
  shown = term_scale(logic, shown, rational_divide(logic->arena, rational(1), unit));
  const char *text = term_string(logic, shown);
  return bound_scale(logic, value_bound(namer, term, text, text, namer->moment->site), unit);
}

static bool is_never_negative(const Namer *namer, const Symbol *symbol) {
  if (stride_of(namer, symbol)) return false;
  Term value = value_of(namer, symbol);
  return range_at_least(symbol->range, rational(0)) ||
         (value && guard_shows(namer->counting, namer->moment->state.guard,
                               formula_at_least(namer->logic, value, 0)));
}

// A difference says more than its parts, so it is named whole, with its constants put in.
static Bound name_difference(const Namer *namer, Term size) {
  Logic *logic = namer->logic;
  Survey survey = survey_of_term(logic, size);
  Substitution constants = constant_values(namer, &survey);
  Polynomial polynomial = substitute_term(&constants, size)->polynomial;
  return bound_add(logic,
                   name_expression(namer, term_of(logic, polynomial_variable_part(polynomial))),
                   bound_constant(logic, polynomial_constant_part(polynomial)));
}

// max(0, a + b) <= max(0, a) + max(0, b), and what is taken off may be left on.
static Bound name_size(void *context, Term size) {
  const Namer *namer = context;
  Logic *logic = namer->logic;
  Survey survey = survey_of_term(logic, size);
  Substitution known = known_values(namer, &survey);
  Polynomial polynomial = substitute_term(&known, size)->polynomial;
  Term inputs = term_integer(logic, 0), rest = inputs;
  bool is_sum = true;
  for (size_t i = 0; i < polynomial.count; i++) {
    Summand each = polynomial.summands[i];
    Term part = term_of(logic, (Polynomial){1, &polynomial.summands[i]});
    const Symbol *sole =
        each.monomial.degree == 1 ? logic->symbols.items[each.monomial.factors[0]] : NULL;
    bool adds = rational_sign(each.coefficient) > 0, is_pointer = sole && stride_of(namer, sole);
    if (!is_pointer && is_over_inputs(namer->counting, part)) {
      inputs = term_add(logic, inputs, part);
    } else if (adds || !sole || !is_never_negative(namer, sole)) {
      rest = term_add(logic, rest, part);
      is_sum &= adds && sole && !is_pointer;
    }
  }
  if (!is_sum) return name_difference(namer, size);
  Bound bound = size_of_inputs(namer->counting, inputs);
  for (size_t i = 0; i < rest->polynomial.count; i++) {
    Summand each = rest->polynomial.summands[i];
    Bound value = name_symbol(namer, logic->symbols.items[each.monomial.factors[0]]);
    bound = bound_add(logic, bound, bound_scale(logic, value, each.coefficient));
  }
  return bound;
}

// Takes a variable out of the term by a fact that bounds it through what the loop keeps.
static Term without_variable(Loop *loop, Formulas facts, Term term, Term variable) {
  Logic *logic = loop->logic;
  Rational coefficient = term_coefficient(term, variable);
  for (size_t i = 0; i < facts.count; i++) {
    if (facts.items[i]->kind != FORMULA_NONNEGATIVE) continue;
    Term fact = facts.items[i]->term;
    Rational own = term_coefficient(fact, variable);
    if (rational_sign(own) * rational_sign(coefficient) >= 0 ||
        is_type_range(loop->counting, polynomial_constant_part(fact->polynomial)) ||
        !loop_keeps(loop,
                    term_add_scaled(logic, fact, rational_negate(logic->arena, own), variable)))
      continue;
    return term_add_scaled(
        logic, term, rational_negate(logic->arena, rational_divide(logic->arena, coefficient, own)),
        fact);
  }
  return term;
}

// By the state at the entry of the loop around, so that `j < i` inside `i < n` goes by `n`. Null if
// that state does not bound it.
static Bound from_outside(const Namer *namer, Term term) {
  Logic *logic = namer->logic;
  Loop *around = namer->moment->around;
  const Transition *inside = namer->moment->inside;
  if (!inside || !around->shape->parent || around->shape->has_side_entry ||
      transition_is_none(around->body))
    return NULL;
  Substitution there =
      substitution_of_values(&namer->counting->model->vocabulary, inside->values, false);
  term = substitute_term(&there, term);
  if (!is_over_state(around, term)) return NULL;
  Formulas facts = formula_conjuncts(logic, inside->guard);
  Survey survey = survey_of_term(logic, term);
  Terms variables = survey_variables(&survey, SIZE_MAX);
  for (size_t i = 0; i < variables.count; i++)
    if (!loop_keeps(around, variables.items[i]))
      term = without_variable(around, facts, term, variables.items[i]);
  return loop_keeps(around, term) ? at_entry(around, term) : NULL;
}

static Counting local_counting(const Counting *counting) {
  return (Counting){counting->logic,
                    counting->model,
                    counting->regions,
                    counting->loops,
                    counting->inputs,
                    counting->variables,
                    .field_widths = counting->field_widths,
                    .is_local = true};
}

Bound name_term(Counting *counting, const Moment *moment, Term term) {
  Logic *logic = counting->logic;
  Namer namer = {counting, logic, moment};
  Bound bound = from_outside(&namer, term);
  if (bound && !bound->failure) return bound;
  Counting local = local_counting(counting);
  Bound near = upper_bound(&local, term, formula_truth(logic, true));
  bound = bound_map(logic, near, name_size, &namer);
  if (near->premise) bound = bound_add(logic, bound, name_premise(counting, moment, near->premise));
  return bound->failure ? value_bound(&namer, term, NULL, NULL, moment->site) : bound;
}

// The atom in the names of the moment, or null if a reader could not be asked to grant it.
static Formula named_atom(const Namer *namer, Formula atom) {
  Logic *logic = namer->logic;
  if (is_stated(logic, atom)) return atom;
  Survey survey = survey_of_formula(logic, atom);
  Substitution known = constant_values(namer, &survey), named = {.logic = logic};
  Counting local = local_counting(namer->counting);
  atom = substitute_formula(&known, atom);
  survey = survey_of_formula(logic, atom);
  if (!atom->term || !is_assumable(&local, atom) || namer->moment->site == IR_NONE ||
      !bind_names(namer, &survey, &named))
    return NULL;
  return substitute_formula(&named, atom);
}

// An atom that an unwrapped term would make plain comes with what keeps that from wrapping.
static Formulas plain_atoms(Logic *logic, Formula formula) {
  Formulas parts = formula_conjuncts(logic, formula), atoms = {0};
  for (size_t i = 0; i < parts.count; i++) {
    Formula part = parts.items[i];
    if (part->term) part = formula_atom(logic, part->kind, unwrapped(logic, part->term, &atoms));
    vector_push(logic->arena, &atoms, part);
  }
  return atoms;
}

Bound name_premise(Counting *counting, const Moment *moment, Formula formula) {
  Logic *logic = counting->logic;
  Namer namer = {counting, logic, moment};
  Substitution there =
      substitution_of_values(&counting->model->vocabulary, moment->state.values, false);
  Bound premise = moment->moving
                      ? no_bound(counting)
                      : require(counting, substitute_formula(&there, formula), moment->state.guard);
  if (!premise->failure) return premise;
  premise = bound_integer(logic, 0);
  Formulas atoms = plain_atoms(logic, formula);
  for (size_t i = 0; i < atoms.count; i++) {
    Formula actual = substitute_formula(&there, atoms.items[i]), guard = moment->state.guard;
    if (formula_is_true(atoms.items[i]) ||
        (!moment->moving && guard_shows(counting, guard, actual)))
      continue;
    Formula named = named_atom(&namer, atoms.items[i]);
    if (!named || (!moment->moving && guard_shows(counting, guard, formula_not(logic, actual))))
      return no_bound(counting);
    premise = bound_given(logic, premise, named);
  }
  return premise;
}

Bound without_stray_premise(Counting *counting, Bound bound) {
  return bound_is_full(bound) && rests_on_values(counting, bound) ? no_bound(counting) : bound;
}
