#include "effort.h"

enum { SMALL_FUNCTION = 120, LEAST_SHARE = 5, WORK_PER_QUESTION = 6000 };

static int64_t size_of(const IrFunction *function) {
  size_t size = function->blocks.count;
  for (size_t i = 0; i < function->blocks.count; i++)
    size += function->blocks.items[i].instructions.count;
  return (int64_t)size;
}

bool is_small(const IrFunction *function) { return size_of(function) <= SMALL_FUNCTION; }

int64_t share_of_work(const Options *options, const IrFunction *function, int64_t work) {
  int64_t size = size_of(function);
  work = work * options->effort / 100;
  if (size <= SMALL_FUNCTION) return work;
  return size > (int64_t)LEAST_SHARE * SMALL_FUNCTION ? work / LEAST_SHARE
                                                      : work * SMALL_FUNCTION / size;
}

int64_t query_limit_for_bounds(const Options *options, const IrFunction *function) {
  return options->whole_program ? 0 : share_of_work(options, function, WORK_PER_QUESTION);
}
