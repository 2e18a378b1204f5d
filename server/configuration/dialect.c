#include "dialect.h"

#include "../base/files.h"
#include "flags.h"
#include "summa/text.h"

#include <string.h>

// Among flags, it stands for a compiler whose own flags and types are not known.
#define FOREIGN_COMPILER "--compiler="

static const char foreign_compilers[] =
    "cl cl.exe CL.exe clang-cl* icl icl.exe sdcc* iccarm* iccavr* iccriscv* iccrl78* iccrx* "
    "iccstm8* icc430* icc8051* armcc armcc.exe armcl* cl430* cl2000* cl6x* xc8* cc65 cl65 ccrx* "
    "ccrl* wcc wcc386 c51* C51*";

// Other prefixes, as in musl-gcc and afl-gcc, are those of wrappers around the host's compiler.
static const char target_prefixes[] =
    "*-*-* *-elf *-eabi *-wasi *-linux *-rtems* *-mingw32 aarch64* arc arm arm-* armeb* armv* avr "
    "avr32 h8300* i[3-6]86* m68k* mb microblaze* mips* msp430* nios2* or1k* pic3[02] powerpc* ppc* "
    "riscv* rl78* rx sh sh4* sparc* tricore* x86_64* xc16 xc32 xtensa*";

// `undoer` is a later flag that brings the default back.
static const struct {
  const char *flags, *effect, *undoer;
} obstacles[] = {
    {"-mint8 -mint16 -mint32 -mshort", "changes the width of `int`", "-mno-short -mno-int32"},
    {"-mlong32 -mlong64", "changes the width of `long`", ""},
    {"-m31 -mlarge -mptr32 -mptr64", "changes the width of pointers", "-msmall"},
    {"-fshort-double -m32bit-doubles -m64bit-doubles -m96bit-long-double -m128bit-long-double",
     "changes the size of a floating type", ""},
    {"-malign-int -malign-natural -malign-power -malign-300 -mstructure-size-boundary=[36]*",
     "changes the layout of structs", "-mno-align-int -mstructure-size-boundary=8"},
    {"-fsso-struct=*-endian", "changes the byte order in structs", "-fsso-struct=native"},
    {"-fexec-charset=[!uU]* -fexec-charset=[uU][tT][fF]*[!8] -fexec-charset=[uU][cC]*",
     "changes the values of characters", "-fexec-charset=[uU][tT][fF]*8"},
    {"-fwide-exec-charset=*", "changes the values of wide characters", ""},
    {"-fwritable-strings", "lets string literals change", "-fno-writable-strings"},
    {"-fopenacc", "gives `#pragma acc` a meaning", "-fno-openacc"},
    {"-finstrument-functions -finstrument-functions-once -finstrument-functions-after-inlining",
     "adds calls to every function", "-fno-instrument-functions"},
    {"-traditional -traditional-cpp", "changes how macros expand", ""},
    {"-I- -iwithprefix* -iwithsysroot*", "changes where headers are found", ""},
};
enum { OBSTACLE_COUNT = sizeof obstacles / sizeof *obstacles };

static const struct {
  const char *flags, *for_clang;
} synonyms[] = {
    {"-fopenmp=* -qopenmp -fiopenmp", "-fopenmp"},
    {"-fsingle-precision-constant", "-Xclang=-cl-single-precision-constant"},
    {"-fno-signed-bitfields", "-funsigned-bitfields"},
    {"-fno-unsigned-bitfields", "-fsigned-bitfields"},
    {"-mbig -meb", "-mbig-endian"},
    {"-mlittle -mel", "-mlittle-endian"},
    {"--ansi", "-ansi"},
};

// The words before the first flag name the compiler, and launchers such as env and ccache.
static size_t program_count(Strings command) {
  size_t count = 0;
  while (count < command.count && !strchr("-@", command.items[count][0]) &&
         !path_has_suffix(command.items[count], ".c"))
    count++;
  return count;
}

static const char *program_name(const char *word) {
  const char *backslash = strrchr(word, '\\');
  return strchr(word, '=') ? "" : path_name(backslash ? backslash + 1 : word);
}

static const char *last_with_prefix(Strings words, const char *prefix) {
  for (size_t i = words.count; i--;)
    if (strncmp(words.items[i], prefix, strlen(prefix)) == 0) return words.items[i];
  return "";
}

// What stands before "-gcc" and its kin, if that names a target.
static const char *target_in_name(Arena *arena, const char *name) {
  static const char *const drivers[] = {"-gcc", "-clang", "-cc"};
  for (size_t i = 0; i < sizeof drivers / sizeof *drivers; i++) {
    const char *driver = strstr(name, drivers[i]);
    const char *prefix = driver ? string_format(arena, "%.*s", (int)(driver - name), name) : "";
    if (matches_any(target_prefixes, prefix)) return prefix;
  }
  return NULL;
}

static void add_gcc_defaults(Arena *arena, const char *target, const char *abi, Strings *flags) {
  bool is_bare_arm = matches_any("arm*-eabi arm*-eabihf thumb*-eabi thumb*-eabihf", target);
  if (*abi ? matches_any("arm* thumb*", target) && matches_any("-mabi=aapcs -mabi=iwmmxt", abi)
           : is_bare_arm)
    vector_push(arena, flags, "-fshort-enums");
  if (matches_any("msp430* arc arc-* csky* xtensa*", target))
    vector_push(arena, flags, "-funsigned-char");
}

void add_compiler_defaults(Arena *arena, Strings command, Strings *flags) {
  for (size_t i = 0, count = program_count(command); i < count; i++) {
    const char *name = program_name(command.items[i]), *target = target_in_name(arena, name);
    if (matches_any(foreign_compilers, name))
      vector_push(arena, flags, string_format(arena, FOREIGN_COMPILER "%s", name));
    if (matches_any("emcc emcc.py", name)) target = "wasm32-unknown-emscripten";
    if (target) vector_push(arena, flags, string_format(arena, "--target=%s", target));
    if (target && !strstr(name, "clang"))
      add_gcc_defaults(arena, target, last_with_prefix(command, "-mabi="), flags);
    if (matches_any("*gcc-[3-9] *gcc-[3-9].* *gcc[3-9] *clang-[3-9] *clang-[3-9].* *clang-10",
                    name))
      vector_push(arena, flags, "-fcommon");
  }
}

bool compiler_reads_cplusplus(Strings command) {
  for (size_t i = 0, count = program_count(command); i < count; i++)
    if (matches_any("*++ *++-[0-9]* *++.exe", program_name(command.items[i]))) return true;
  return false;
}

static bool bears_on_obstacle(const char *flag) {
  for (size_t i = 0; i < OBSTACLE_COUNT; i++)
    if (matches_any(obstacles[i].flags, flag) || matches_any(obstacles[i].undoer, flag))
      return true;
  return false;
}

bool translate_flag(Arena *arena, const char *flag, Strings *flags) {
  const char *translation = bears_on_obstacle(flag) ? flag : NULL;
  if (strcmp(flag, "--driver-mode=cl") == 0) translation = FOREIGN_COMPILER "clang-cl";
  for (size_t i = 0; i < sizeof synonyms / sizeof *synonyms; i++)
    if (matches_any(synonyms[i].flags, flag)) translation = synonyms[i].for_clang;
  if (translation) vector_push(arena, flags, translation);
  return translation != NULL;
}

const char *find_obstacle(Arena *arena, Strings flags) {
  const char *compiler = last_with_prefix(flags, FOREIGN_COMPILER);
  if (*compiler)
    return string_format(arena,
                         "the file is not analysed: its compiler '%s' has flags and types of its "
                         "own, which are not modelled",
                         compiler + strlen(FOREIGN_COMPILER));
  for (size_t row = 0; row < OBSTACLE_COUNT; row++)
    for (size_t i = flags.count; i--;) {
      if (matches_any(obstacles[row].undoer, flags.items[i])) break;
      if (matches_any(obstacles[row].flags, flags.items[i]))
        return string_format(arena, "the file is not analysed: '%s' %s, which is not modelled",
                             flags.items[i], obstacles[row].effect);
    }
  return NULL;
}

Strings flags_for_clang(Arena *arena, Strings flags, bool with_optimization) {
  Strings kept = {0};
  for (size_t i = 0; i < flags.count; i++) {
    const char *flag = flags.items[i];
    if (has_value(flag) && i + 1 < flags.count) {
      vector_push(arena, &kept, flag);
      vector_push(arena, &kept, flags.items[++i]);
    } else if (!bears_on_obstacle(flag) && (with_optimization || !matches_any("-O*", flag))) {
      vector_push(arena, &kept, flag);
    }
  }
  return kept;
}

bool asks_about_optimization(const char *source) {
  return strstr(source, "__OPTIMIZE") || strstr(source, "__NO_INLINE__") ||
         strstr(source, "__FAST_MATH__");
}
