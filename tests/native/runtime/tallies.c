// Judges claims, and counts how they fare.
#include "runtime.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

SummaTally *summa_open(const char *path, long claims) {
  int before = errno, file = open(path, O_RDWR | O_CLOEXEC);
  void *tallies = file < 0 ? MAP_FAILED
                           : mmap(NULL, (size_t)(claims + 1) * sizeof(SummaTally),
                                  PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  if (tallies == MAP_FAILED) {
    perror(path);
    abort();
  }
  close(file);
  errno = before;
  return tallies;
}

// True the first time.
static bool count(const SummaClaim *claim, SummaOutcome outcome) {
  return !__atomic_fetch_add(&(*claim->tallies)[claim->index].counts[outcome], 1, __ATOMIC_RELAXED);
}

// A failure of a check takes back the success that was counted when it was reached.
void count_outcome(const SummaClaim *claim, SummaOutcome outcome) {
  count(claim, outcome);
  if (outcome == SUMMA_FAILED)
    __atomic_fetch_sub(&(*claim->tallies)[claim->index].counts[SUMMA_HELD], 1, __ATOMIC_RELAXED);
}

static void write_witness(const SummaClaim *claim, const SummaFrame *frame, SummaRoots roots) {
  char *text = (*claim->tallies)[claim->index].witness;
  int before = errno;
  size_t length = 0;
  for (const SummaTerm *const *each = claim->shown; *each && length < SUMMA_WITNESS_SIZE; each++) {
    Number value = evaluate(*each, frame, roots);
    size_t room = SUMMA_WITNESS_SIZE - length;
    length += (size_t)(is_known(value)
                           ? snprintf(text + length, room, "%.20Lg ",
                                      (long double)value.numerator / (long double)value.denominator)
                           : snprintf(text + length, room, "? "));
  }
  errno = before;
}

void judge(const SummaClaim *claim, const SummaFrame *frame, SummaRoots roots) {
  Wide standing = evaluate(claim->standing, frame, roots).numerator;
  Number truth = evaluate(claim->truth, frame, roots);
  SummaOutcome outcome = standing == SUMMA_BROKEN ? SUMMA_EXCUSED
                         : !is_known(truth)       ? SUMMA_UNDECIDED
                         : truth.numerator        ? SUMMA_HELD
                         : standing == SUMMA_KEPT ? SUMMA_FAILED
                                                  : SUMMA_DOUBTED;
  if (!count(claim, outcome)) return;
  bool has_failed = (*claim->tallies)[claim->index].counts[SUMMA_FAILED] != 0;
  if (outcome == (has_failed ? SUMMA_FAILED : SUMMA_DOUBTED)) write_witness(claim, frame, roots);
}
