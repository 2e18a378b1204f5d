// The rules for floors and remainders of polynomials. Those of linear terms are axioms.
#include "saturation.h"

#include "summa/rewrite.h"

enum { MAX_SMALL_MODULUS = 8, MAX_RESIDUES = 3 };

static bool has_whole_coefficients(Arena *arena, Polynomial polynomial) {
  return rational_is_integer(polynomial_content(arena, polynomial));
}

// A remainder that the equations make a constant, but for multiples of the modulus, is that
// constant. This is how polynomial equations are kept through unsigned wrap-around.
static void drop_multiples(Saturation *saturation, const Symbol *symbol, Rational modulus) {
  Arena *arena = saturation->arena;
  Derived normal = ideal_reduce(&saturation->ideal, symbol->term->polynomial);
  Polynomial scaled = polynomial_scale(arena, polynomial_variable_part(normal.polynomial),
                                       rational_divide(arena, rational(1), modulus));
  if (!has_whole_coefficients(arena, scaled)) return;
  Rational rest = rational_modulo(arena, polynomial_constant_part(normal.polynomial), modulus);
  Polynomial zero = polynomial_add_scaled(arena, symbol->term->polynomial, rational(-1),
                                          polynomial_constant(arena, rest));
  if (is_wanted(saturation, FORMULA_ZERO, zero))
    conclude(saturation, formula_truth(saturation->logic, true), normal.sources, FORMULA_ZERO,
             zero);
}

// The residue of a polynomial with whole coefficients follows from those of its symbols.
static void follow_residues(Saturation *saturation, Term dividend, Rational modulus) {
  Logic *logic = saturation->logic;
  Substitution residues = {.logic = logic};
  Formulas premises = {0};
  for (size_t i = 0; i < dividend->polynomial.count; i++) {
    Monomial monomial = dividend->polynomial.summands[i].monomial;
    for (size_t j = 0; j < monomial.degree; j++) {
      Term symbol = logic->symbols.items[monomial.factors[j]]->term;
      Term residue = term_constant(
          logic, rational_modulo(logic->arena, solver_value(saturation->solver, symbol), modulus));
      substitution_bind(&residues, symbol, residue);
      formulas_include(logic, &premises,
                       formula_equal(logic, term_modulo(logic, symbol, modulus), residue));
    }
  }
  if (premises.count > MAX_RESIDUES) return;
  Term residue = term_modulo(logic, substitute_term(&residues, dividend), modulus);
  Rational now = rational_modulo(logic->arena, solver_value(saturation->solver, dividend), modulus);
  if (residue != term_constant(logic, now))
    conclude(saturation, formula_all(logic, premises), 0, FORMULA_ZERO,
             term_subtract(logic, term_modulo(logic, dividend, modulus), residue)->polynomial);
}

// An odd divisor of 2^j times the dividend divides the dividend.
static void divide_by_coprime(Saturation *saturation, const Symbol *symbol, Polynomial quotient,
                              Formula premises) {
  Logic *logic = saturation->logic;
  Rational scale = rational_denominator(logic->arena, polynomial_content(logic->arena, quotient));
  if (rational_is(scale, 1) || !rational_is_power_of_two(scale)) return;
  Term bottom = symbol->operands[1];
  Formula is_odd = formula_atom(logic, FORMULA_NONZERO, term_modulo(logic, bottom, rational(2)));
  Term zero = term_subtract(logic, symbol->operands[0], term_multiply(logic, bottom, symbol->term));
  if (is_wanted(saturation, FORMULA_ZERO, zero->polynomial))
    conclude(saturation, formula_and(logic, premises, is_odd), 0, FORMULA_ZERO, zero->polynomial);
}

// Long division of the normal forms gives the quotient, if what it leaves is a true remainder.
static void divide_normal_forms(Saturation *saturation, const Symbol *symbol) {
  Logic *logic = saturation->logic;
  Arena *arena = saturation->arena;
  Term top = symbol->operands[0], bottom = symbol->operands[1], zero = term_integer(logic, 0);
  Derived dividend = ideal_reduce(&saturation->ideal, top->polynomial);
  Derived divisor = ideal_reduce(&saturation->ideal, bottom->polynomial);
  if (polynomial_degree(divisor.polynomial) == 0 ||
      !has_whole_coefficients(arena, bottom->polynomial) ||
      !has_whole_coefficients(arena, top->polynomial))
    return;
  Polynomial left,
      quotient = polynomial_divide(arena, dividend.polynomial, divisor.polynomial, &left);
  Formula sources = premises_of(saturation, dividend.sources | divisor.sources);
  if (left.count == 0) divide_by_coprime(saturation, symbol, quotient, sources);
  if (quotient.count == 0 || !has_whole_coefficients(arena, quotient)) return;
  Term rest = kept_term(saturation, left);
  Formula fits[] = {formula_at_most(logic, zero, top), formula_at_most(logic, zero, rest),
                    formula_less(logic, rest, bottom)};
  Formula is_exact = formula_and(logic, formula_atom(logic, FORMULA_ZERO, rest),
                                 formula_atom(logic, FORMULA_NONZERO, bottom));
  Formula premises = formula_or(logic, is_exact, formula_all(logic, (Formulas){fits, 3, 0}));
  infer(saturation, formula_and(logic, premises, sources),
        formula_equal(logic, symbol->term, kept_term(saturation, quotient)));
}

void apply_division_rules(Saturation *saturation) {
  for (size_t i = 0; i < saturation->symbols.count; i++) {
    const Symbol *symbol = saturation->symbols.items[i];
    if (symbol->kind == SYMBOL_QUOTIENT) divide_normal_forms(saturation, symbol);
    if (symbol->kind != SYMBOL_MODULO && symbol->kind != SYMBOL_FLOOR) continue;
    Rational modulus = polynomial_constant_part(symbol->operands[1]->polynomial);
    if (symbol->kind == SYMBOL_MODULO)
      drop_multiples(saturation, symbol, modulus);
    else if (polynomial_degree(symbol->operands[0]->polynomial) > 1 &&
             rational_compare(modulus, rational(MAX_SMALL_MODULUS)) <= 0)
      follow_residues(saturation, symbol->operands[0], modulus);
  }
}
