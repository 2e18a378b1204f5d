// A value for every free symbol, at which terms and formulas are evaluated exactly. Each logic has
// one, which stays where the last model was found.
#pragma once

#include "summa/term.h"

typedef __int128 Wide;

typedef struct {
  Wide value;
  uint32_t version; // of the point when it was computed
} Cached;
typedef VECTOR(Cached) Cache;

typedef struct Point {
  Logic *logic;
  Cache symbols, terms, formulas; // by id; a free symbol's holds for every version but 0
  uint32_t version;
  bool failed;  // a value was too large, or is not known; nothing computed since can be trusted
  int64_t work; // nodes evaluated
  uint64_t seed;
} Point;

Point *point_of(Logic *logic);
// Also forgets what was computed, and that it failed. With a null symbol it does just that.
void point_move(Point *point, const Symbol *symbol, Wide value);

Wide point_symbol(Point *point, const Symbol *symbol);
Wide point_term(Point *point, Term term);
bool point_holds(Point *point, Formula formula);
Wide point_number(Point *point, Rational number);

// Tries a few moves towards a point at which all the formulas hold. Goes back if it finds none.
bool point_search(Point *point, Formulas formulas);
