// Terms and formulas over the integers.
//
// A term is a polynomial over symbols. A symbol is free, or it names an operation that is not
// polynomial, so the same symbols serve as coordinates for linear reasoning. Every symbol is an
// integer. Formulas are in negation normal form. All three are hash-consed: equal means the same
// pointer. Free symbols are read existentially, and each is known to lie in its range.
#pragma once

#include "summa/effort.h"
#include "summa/ir.h"
#include "summa/map.h"
#include "summa/polynomial.h"
#include "summa/range.h"
#include "summa/vector.h"

typedef const struct TermNode *Term;
typedef const struct FormulaNode *Formula;
typedef VECTOR(Term) Terms;
typedef VECTOR(Formula) Formulas;

typedef enum {
  SYMBOL_FREE,
  SYMBOL_IF,        // condition ? operands[0] : operands[1]
  SYMBOL_FLOOR,     // floor(operands[0] / operands[1]), for a constant operands[1] > 1
  SYMBOL_MODULO,    // what that floor leaves, from 0 up
  SYMBOL_QUOTIENT,  // C's operands[0] / operands[1]; any value for a zero divisor
  SYMBOL_REMAINDER, // C's operands[0] % operands[1]; the dividend for a zero divisor
  SYMBOL_BIT_AND,
  SYMBOL_POWER,    // operands[0] ^ max(0, operands[1])
  SYMBOL_LOG,      // floor(log(max(1, operands[1]))) to the constant base operands[0] > 1
  SYMBOL_SEQUENCE, // element max(0, operands[1]) of the sequence that operands[0] spells
  SYMBOL_KIND_COUNT,
} SymbolKind;

// What a free symbol stands for.
typedef enum {
  ORIGIN_VARIABLE,  // the value of a variable at a fixed point: the only kind that is never renamed
  ORIGIN_INPUT,     // an IR_INPUT
  ORIGIN_LOST,      // an IR_LOST, or the result of something else that is not modelled
  ORIGIN_LOOP,      // a value after some iterations of a loop, or their number
  ORIGIN_CALL,      // something that a callee's summary leaves open
  ORIGIN_STATED,    // the comment `text` on the loop at `site` of the function `name`
  ORIGIN_AUXILIARY, // anything else
} OriginKind;

typedef struct {
  OriginKind kind;
  const char *text; // a name, or for a lost value what it is; may be null
  uint32_t site;    // in the function at hand, or UINT32_MAX
  // These three are as in the instruction that gave it.
  IrOrigin nature;
  bool tells_cause;
  const char *name;
} Origin;

typedef struct {
  Dimension id;
  SymbolKind kind;
  Term term; // the symbol alone
  Range range;
  Origin origin;     // of a free symbol
  Term operands[2];  // of an operation
  Formula condition; // of SYMBOL_IF
} Symbol;
typedef VECTOR(const Symbol *) Symbols;

struct TermNode {
  Polynomial polynomial;
  uint32_t id; // in order of creation
};

typedef enum {
  FORMULA_NONNEGATIVE, // an atom's coefficients are whole, and have no common factor
  FORMULA_ZERO,
  FORMULA_NONZERO,
  FORMULA_AND, // true has no parts
  FORMULA_OR,  // false has no parts
} FormulaKind;

struct FormulaNode {
  FormulaKind kind;
  uint32_t id; // in order of creation
  Term term;   // of an atom; otherwise null
  size_t count;
  const Formula *parts;
};

// Owns symbols, terms, formulas and solvers. There is one for each job.
typedef struct {
  Arena *arena;
  Symbols symbols; // by id
  struct Tables *tables;
  struct Smt *smt;
} Logic;

Logic *logic_create(Arena *arena);
void logic_destroy(Logic *logic); // frees what is not in the arena

// Every term that is made costs work, so an Effort does not go down as an argument to each. The
// function that is given one, or takes a share, enters it and leaves it again before it returns. In
// between, all that is done with the logic is paid from that effort and uses its methods. Nothing
// that is kept holds an effort: a solver, say, answers under that of whoever asks. Outside of all
// scopes terms can be made, but there is no work for any search, and no method.
void logic_enter(Logic *logic, Effort effort);
void logic_leave(Logic *logic);

// Of the innermost scope.
Effort logic_effort(const Logic *logic);
Effort logic_share(const Logic *logic, int64_t work); // at most so much of it
const WorkLimits *logic_limits(const Logic *logic);
bool logic_uses(const Logic *logic, Method method);
bool logic_spend(Logic *logic, int64_t work); // false once it has run out
bool logic_is_exhausted(const Logic *logic);
int64_t logic_work_left(const Logic *logic);

Term term_fresh(Logic *logic, Origin origin, Range range); // but each comment has only one
Term term_auxiliary(Logic *logic);                         // fresh, and any integer
Term term_fresh_like(Logic *logic, Term symbol);           // with the same origin and range
Term term_of(Logic *logic, Polynomial polynomial);         // whose dimensions are ids of symbols
Term term_of_monomial(Logic *logic, Monomial monomial);
Term term_constant(Logic *logic, Rational value);
Term term_integer(Logic *logic, int64_t value);

Term term_add(Logic *logic, Term left, Term right);
Term term_subtract(Logic *logic, Term left, Term right);
Term term_add_scaled(Logic *logic, Term left, Rational factor, Term right);
Term term_plus(Logic *logic, Term term, int64_t constant);
Term term_scale(Logic *logic, Term term, Rational factor);
Term term_negate(Logic *logic, Term term);
Term term_multiply(Logic *logic, Term left, Term right); // a fresh symbol if it would be huge

// The operations, simplified where their operands' forms and ranges allow. Operands have whole
// values, though their coefficients need not be whole.
Term term_if(Logic *logic, Formula condition, Term then, Term otherwise);
Term term_maximum(Logic *logic, Term left, Term right);
Term term_minimum(Logic *logic, Term left, Term right);
Term term_floor(Logic *logic, Term dividend, Rational divisor);  // divisor > 0; any dividend
Term term_modulo(Logic *logic, Term dividend, Rational divisor); // divisor > 0
Term term_quotient(Logic *logic, Term dividend, Term divisor);
Term term_remainder(Logic *logic, Term dividend, Term divisor);
Term term_bit_and(Logic *logic, Term left, Term right);
Term term_power(Logic *logic, Term base, Term exponent);
Term term_log(Logic *logic, Rational base, Term argument);
Term term_operation(Logic *logic, SymbolKind kind, Formula condition, Term first, Term second);

bool term_is_constant(Term term, Rational *value);   // `value` may be null
const Symbol *term_symbol(Logic *logic, Term term);  // null unless it is one symbol alone
Range term_range(Logic *logic, Term term);           // by the ranges of its symbols
Rational term_coefficient(Term term, Term monomial); // of a symbol, a product of symbols, or 1

// Whether it is an operation that linear arithmetic cannot define: any but a choice, a floor and a
// modulo.
bool symbol_is_nonlinear(const Symbol *symbol);

Formula formula_truth(Logic *logic, bool value);
Formula formula_atom(Logic *logic, FormulaKind kind, Term term);
Formula formula_at_most(Logic *logic, Term left, Term right); // left <= right
Formula formula_at_least(Logic *logic, Term term, int64_t low);
Formula formula_less(Logic *logic, Term left, Term right);
Formula formula_equal(Logic *logic, Term left, Term right);
Formula formula_in_range(Logic *logic, Term term, Range range);
Formula formula_not(Logic *logic, Formula formula);
Formula formula_and(Logic *logic, Formula left, Formula right);
Formula formula_or(Logic *logic, Formula left, Formula right);
Formula formula_implies(Logic *logic, Formula premise, Formula conclusion);
Formula formula_if(Logic *logic, Formula condition, Formula then, Formula otherwise);
Formula formula_all(Logic *logic, Formulas parts);
Formula formula_any(Logic *logic, Formulas parts);

bool atom_holds(FormulaKind kind, int sign); // where its term has this sign
bool formula_is_true(Formula formula);
bool formula_is_false(Formula formula);
Formulas formula_conjuncts(Logic *logic, Formula formula);

// Adds to a vector what it does not hold yet.
void terms_include(Logic *logic, Terms *terms, Term term);
void formulas_include(Logic *logic, Formulas *formulas, Formula formula);
