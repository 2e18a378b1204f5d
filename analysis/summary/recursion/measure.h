// Sizes over the members' inputs that shrink from a call to the calls that it makes.
#pragma once

#include "component.h"

// No step makes the size grow. A strict one is taken only at a size of 1 or more.
typedef struct {
  bool is_strict;
  Rational decrement; // the callee's size is lower by at least this, which is 1 or more if strict
  Rational ratio;     // and is at most this part of the caller's; 1 if it is no fraction
} Shrink;

typedef struct {
  Term *sizes;      // for each member; null where the size is the depth that is left
  Formula *domains; // for each member, what its inputs must meet. Every step keeps them.
  Shrink *shrinks;  // for each step
  size_t chain;     // the most nested calls with no strict step between them
  // Null, or for each step whether it is spread: of the times that one call takes it, any two have
  // callees whose sizes are 1 or more apart.
  bool *is_spread;
} Measure;
typedef VECTOR(Measure) Measures;

// A few, all with equally few assumptions. Each domain holds the member's premise.
Measures find_measures(const Component *component, const Formula *premises);

// The guesses at a member's size, and the measures that some guesses give with no more assumptions.
Terms size_candidates(const Component *component, size_t index);
Measures measures_among(const Component *component, const Formula *premises, Terms *candidates);

// A term or a formula over the callee's inputs, at the step's arguments.
Substitution at_arguments(const Component *component, const Step *step);
bool steps_keep(const Component *component, const Formula *domains);

// From shrinks.c.

// Completes a measure that has sizes, which no step raises, and domains. It moves the sizes by a
// constant. False if steps that are not strict can follow each other for ever.
bool find_shrinks(const Component *component, Measure *measure);

// Makes it count as strict only the steps to a fraction. False if that is no other measure.
bool keep_only_fractions(const Component *component, Measure *measure);

// The most nested steps, if the size is a limit less an index that doubles; or null.
Bound depth_by_doubling(const Component *component, const Measure *measure);

// From fans.c.

// Calls that one run of a member may make together: how many at each step.
typedef struct {
  size_t member;
  Rational *counts;
} Fan;
typedef VECTOR(Fan) Fans;

// Every run makes no more calls than some fan has. `most` bounds the calls at each step.
Fans find_fans(const Component *component, const Rational *most);

// The greatest weighted sum of the calls in a fan.
Rational widest_fan(const Component *component, Fans fans, const Rational *weights);

// A function of the size that is at least as great for a call as for all the calls that it makes
// together: factor * rate^size, or factor * size^rate, with a factor of 1 or more for each member.
typedef struct {
  Rational rate;
  const Rational *factors; // null if there is no such function
} Flow;

// Each finds about the least rate that will do. Only the first allows for spread steps, each of
// which counts once in a fan.
Flow exponential_flow(const Component *component, Fans fans, const Measure *measure);
Flow polynomial_flow(const Component *component, Fans fans, const Measure *measure);

// Safely above base^exponent, for a base from 0 to 1, and exact for a whole exponent.
Rational fraction_power(Arena *arena, Rational base, Rational exponent);

// From shares.c.

// How the sizes of the calls that one run makes add up, each taken as 0 at least.
typedef enum {
  SHARES_UNKNOWN,
  SHARES_WITHIN, // to the caller's size at most
  SHARES_BELOW,  // to less
  SHARES_PAY,    // to the caller's size at most, with the iterations of its loops around calls
} Shares;

Shares find_shares(const Component *component, const Measure *measure);

// Whether SHARES_PAY counts the iterations of this loop.
bool is_paid_loop(const Component *component, size_t member, const IrLoop *loop);
