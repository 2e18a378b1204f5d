#include "summa/walk.h"

const LoopVisit *sole_loop_visit(const Walk *walk, const IrLoop *loop) {
  const LoopVisit *found = NULL;
  for (size_t i = 0; i < walk->loops.count; i++) {
    if (walk->loops.items[i].loop != loop) continue;
    if (found) return NULL;
    found = &walk->loops.items[i];
  }
  return found;
}

const Visit *sole_visit(const Walk *walk, const IrInstruction *instruction) {
  const Visit *found = NULL;
  for (size_t i = 0; i < walk->visits.count; i++) {
    if (walk->visits.items[i].instruction != instruction) continue;
    if (found) return NULL;
    found = &walk->visits.items[i];
  }
  return found;
}
