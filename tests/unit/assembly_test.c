// Which inline assembly has a cost with no bound.
#include "source.h"
#include "unit.h"

#include <string.h>

static void expect(Arena *arena, const char *target, bool is_free, const char *const *templates) {
  for (; *templates; templates++) {
    const char *source =
        string_format(arena, "void f(int x) { __asm__ volatile(\"%s\" : \"+r\"(x)); }", *templates);
    Unit *unit = source_unit(arena, source, string_format(arena, "--target=%s", target));
    assert_int_equal(unit->problems.count, 0);
    const char *code = source_print(arena, unit->functions.items[0].ir);
    if (is_free != !strstr(code, "spend")) fail_msg("%s: %s", target, *templates);
  }
}

static void x86(void **state) {
  expect(*state, "x86_64-linux-gnu", true,
         (const char *[]){"", "rep; nop", "lock; xaddl %0, %0", "bswap %0\\n\\tROLL $3, %0",
                          "1: incl %0 # counts", "add{l} %0, %0", NULL});
  expect(*state, "i686-linux-gnu", false,
         (const char *[]){"1: decl %0; jnz 1b", "rep movsb", "rep; stosb", "lock; jmp .", "loop .",
                          "call g", "int $0x80", "syscall", ".byte 0xeb, 0xfe", "nop\\njmp .",
                          ".rept 9; nop; .endr", "spin %0", "mov_all", "ret", "nop\\rjmp .", NULL});
}

static void arm(void **state) {
  expect(*state, "thumbv7m-none-eabi", true,
         (const char *[]){"cpsid i", "mrs %0, primask", "dmb ish", "bic %0, %0, #1", NULL});
  expect(*state, "armv7-linux-gnueabi", false,
         (const char *[]){"mov pc, %0", "pop {r4,PC}", "ldm sp, {r0-r15}", "subs pc, pc, #8", "b .",
                          "bne .", "bl g", "cbz %0, 1f", "svc 0", ".inst 0xeafffffe", NULL});
}

static void aarch64(void **state) {
  expect(*state, "aarch64-linux-gnu", true,
         (const char *[]){"yield", "mrs %0, cntvct_el0", "ldaxr %w0, [sp]", NULL});
  expect(*state, "arm64-apple-macos", false,
         (const char *[]){"1: stxr %w0, %w0, [sp]; cbnz %w0, 1b", "b.ne .", "br %0", "tbz %0, 1, .",
                          "nop %% b .", "setp [x0]!, x1!, x2", NULL});
}

static void riscv(void **state) {
  expect(*state, "riscv32-none-elf", true,
         (const char *[]){"fence rw, rw", "csrr %0, mcycle", "amoadd.w %0, %0, (sp)", NULL});
  expect(
      *state, "riscv64-linux-gnu", false,
      (const char *[]){"j .", "bnez %0, .", "jalr %0", "tail g", "ecall", ".insn 4, 0x6f", NULL});
}

static void other_targets(void **state) {
  expect(*state, "mips-linux-gnu", true, (const char *[]){"", "nop", NULL});
  expect(*state, "msp430-none-elf", false, (const char *[]){"mov %0, r0", NULL});
}

int main(void) {
  const struct CMUnitTest tests[] = {arena_test(x86), arena_test(arm), arena_test(aarch64),
                                     arena_test(riscv), arena_test(other_targets)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
