// What one iteration of a star is taken to do, as a wedge that only grows: polynomial equations and
// linear inequalities between some values before and after it. The wedge is over slots, which are
// symbols of its own, so that it outlives the walk that it came from.
#pragma once

#include "summa/smt.h"

// It starts with no iteration at all.
typedef struct {
  Logic *logic;
  Terms slots;
  Terms coordinates;   // of its hulls, which are linear in the slots
  Terms products;      // more coordinates for equations, where an iteration multiplies
  Formulas candidates; // facts that may hold for good, though the first hulls make them redundant
  Formulas facts;
  size_t growths;
} Abstraction;

Abstraction abstraction_create(Logic *logic, size_t slots);

// Makes candidates of the ways in which two terms over the slots can be ordered.
void abstraction_compare(Abstraction *abstraction, Term left, Term right);

// The wedge, with a value for each slot. It says nothing of one whose value is null.
Formula abstraction_at(const Abstraction *abstraction, const Term *values);

// Widens it to cover `iteration`, in which the slots have these values. False if it already does.
bool abstraction_widen(Abstraction *abstraction, Formula iteration, const Term *values);
