#include "flags.h"

#include "../base/files.h"
#include "dialect.h"
#include "summa/text.h"

#include <assert.h>
#include <ctype.h>
#include <fnmatch.h>
#include <string.h>

enum { MOST_RESPONSE_FILES = 16, LONGEST_PATTERN = 64 };

// Flags of one word, as patterns.
static const char safe_patterns[] =
    "-std=* --std=* -ansi -trigraphs -pthread -undef -nostdinc -nostdlibinc -nobuiltininc -w "
    "-Wno-* -O -O[0-9gsz] -Ofast -ffreestanding -fhosted -fpack-struct=* -fno-builtin-* "
    "-fgnuc-version=* -fms-compatibility-version=* -fstrict-flex-arrays=* -fbracket-depth=* "
    "-fsigned-bitfields -funsigned-bitfields -frandomize-layout-seed=* -fopenmp-version=* "
    "-fstack-protector-all -fstack-protector-strong "
    "--target=* -m16 -m32 -m64 -mx32 -miamcu -march=* -mcpu=* -mabi=* -mfpu=* -mfloat-abi=* "
    "-mmcu=* -mthumb -marm -mcmse -mips[1-5] -mips32* -mips64* -mbig-endian -mlittle-endian -EB "
    "-EL -msoft-float -mhard-float -mlong-double-* -mdouble=* -malign-double "
    "-municode";

// Each is safe after -f and after -fno-.
static const char safe_features[] =
    "wrapv wrapv-pointer trapv strict-overflow strict-aliasing signed-char unsigned-char "
    "short-enums short-wchar pack-struct builtin common gnu89-inline ms-extensions "
    "ms-compatibility declspec blocks asm gnu-keywords dollars-in-identifiers trigraphs digraphs "
    "delete-null-pointer-checks openmp openmp-simd fast-math finite-math-only math-errno "
    "exceptions stack-protector PIC pic PIE pie";

// Each is safe after -m and after -mno-.
static const char safe_machine_features[] =
    "mmx sse sse[234] sse4.[12] sse4a ssse3 avx avx2 avx512* avxvnni bmi bmi2 aes vaes sha fma "
    "fma4 xop f16c pclmul vpclmulqdq gfni popcnt lzcnt crc32 adx rdrnd rdseed movbe cx16 rtm xsave "
    "altivec vsx simd128 ms-bitfields";

static const char idle_patterns[] = "-O* -g* -W[!alp]* -W[alp][!,]* -c -pipe -pedantic* -l* -L*";

typedef enum { VALUE_WORD, VALUE_DIRECTORY, VALUE_PATH, VALUE_DROPPED } ValueKind;

// Flags with a value, which is the rest of the word or the next word. Longer names come first.
static const struct {
  const char *name;
  ValueKind kind;
  const char *short_name; // under which it is passed on, if it has two
} valued_flags[] = {
    {"-D", VALUE_WORD, NULL},
    {"-U", VALUE_WORD, NULL},
    {"-target", VALUE_WORD, NULL},
    {"-I", VALUE_DIRECTORY, NULL},
    {"-iquote", VALUE_DIRECTORY, NULL},
    {"-isystem", VALUE_DIRECTORY, NULL},
    {"-idirafter", VALUE_DIRECTORY, NULL},
    {"-isysroot", VALUE_PATH, NULL},
    {"--sysroot", VALUE_PATH, NULL},
    {"-include-pch", VALUE_DROPPED, NULL},
    {"-include", VALUE_WORD, NULL},
    {"-imacros", VALUE_WORD, NULL},
    {"--define-macro", VALUE_WORD, "-D"},
    {"--undefine-macro", VALUE_WORD, "-U"},
    {"--include-directory-after", VALUE_DIRECTORY, "-idirafter"},
    {"--include-directory", VALUE_DIRECTORY, "-I"},
    {"--include", VALUE_WORD, "-include"},
    {"--imacros", VALUE_WORD, "-imacros"},
    {"-x", VALUE_DROPPED, NULL}, // everything is read as C
    {"-o", VALUE_DROPPED, NULL},
    {"-MF", VALUE_DROPPED, NULL},
    {"-MT", VALUE_DROPPED, NULL},
    {"-MQ", VALUE_DROPPED, NULL},
    {"-MJ", VALUE_DROPPED, NULL},
    {"-mllvm", VALUE_DROPPED, NULL},
    {"-Xlinker", VALUE_DROPPED, NULL},
    {"-Xassembler", VALUE_DROPPED, NULL},
};

Strings split_command(Arena *arena, const char *command) {
  Strings words = {0};
  for (const char *at = command;;) {
    while (isspace((unsigned char)*at)) at++;
    if (!*at) return words;
    Text word = {.arena = arena};
    for (char quote = 0; *at && (quote || !isspace((unsigned char)*at)); at++) {
      if (*at == quote) {
        quote = 0;
      } else if (!quote && (*at == '"' || *at == '\'')) {
        quote = *at;
      } else {
        if (*at == '\\' && at[1] && (!quote || (quote == '"' && strchr("\"\\$`", at[1])))) at++;
        text_append_bytes(&word, at, 1);
      }
    }
    vector_push(arena, &words, text_string(&word));
  }
}

static bool starts_with(const char *string, const char *prefix) {
  return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool matches_any(const char *patterns, const char *word) {
  char pattern[LONGEST_PATTERN];
  for (size_t length; *patterns; patterns += length + (patterns[length] == ' ')) {
    size_t same = 0;
    while (word[same] && word[same] != ' ' && word[same] == patterns[same]) same++;
    length = (size_t)(strchrnul(patterns + same, ' ') - patterns);
    // A database has millions of flags, and most differ from most patterns before any wildcard.
    if (same < length && patterns[same] != '*' && patterns[same] != '[') continue;
    assert(length < sizeof pattern);
    *(char *)mempcpy(pattern, patterns, length) = 0;
    if (fnmatch(pattern, word, 0) == 0) return true;
  }
  return false;
}

static bool is_safe_word(const char *flag) {
  const char *features = starts_with(flag, "-f")   ? safe_features
                         : starts_with(flag, "-m") ? safe_machine_features
                                                   : NULL;
  return (features && matches_any(features, flag + (starts_with(flag + 2, "no-") ? 5 : 2))) ||
         (flag[0] == '-' && matches_any(safe_patterns, flag));
}

typedef struct {
  Arena *arena;
  const char *directory;
  size_t files_left;
  Expansion expansion;
} Unwrapping;

static Strings read_response_file(Unwrapping *unwrapping, const char *name) {
  Arena *arena = unwrapping->arena;
  const char *path = path_join(arena, unwrapping->directory, name);
  vector_push(arena, &unwrapping->expansion.files, path);
  Bytes text = {0};
  const char *error = unwrapping->files_left
                          ? read_text_file(arena, path, LARGEST_SOURCE, &text)
                          : string_format(arena, "at most %d are read", MOST_RESPONSE_FILES);
  if (error && !unwrapping->expansion.error)
    unwrapping->expansion.error =
        string_format(arena, "cannot read the response file %s: %s", path, error);
  if (error) return (Strings){0};
  unwrapping->files_left--;
  return split_command(arena, (const char *)text.data);
}

static void unwrap(Unwrapping *unwrapping, Strings flags) {
  Arena *arena = unwrapping->arena;
  for (size_t i = 0; i < flags.count; i++) {
    const char *flag = flags.items[i];
    if (flag[0] == '@') {
      unwrap(unwrapping, read_response_file(unwrapping, flag + 1));
    } else if (starts_with(flag, "-Wp,")) {
      char *rest = string_copy(arena, flag + 4);
      while (rest) vector_push(arena, &unwrapping->expansion.words, strsep(&rest, ","));
    } else if (strcmp(flag, "-Xclang") != 0 && strcmp(flag, "-Xpreprocessor") != 0) {
      vector_push(arena, &unwrapping->expansion.words, flag);
    }
  }
}

// Clang reads its configuration files before the other flags. One that is named with no folder lies
// beside the compiler, which is not looked for.
Expansion expand_flags(Arena *arena, Strings flags, const char *directory) {
  Unwrapping unwrapping = {arena, directory, .files_left = MOST_RESPONSE_FILES};
  size_t start = 0;
  while (start < flags.count && !strchr("-@", flags.items[start][0])) start++;
  unwrap(&unwrapping, (Strings){flags.items, start, 0});
  for (size_t i = start; i < flags.count; i++) {
    const char *flag = flags.items[i], *name = "";
    if (starts_with(flag, "--config=")) name = flag + strlen("--config=");
    if (strcmp(flag, "--config") == 0 && i + 1 < flags.count) name = flags.items[i + 1];
    if (strchr(name, '/')) unwrap(&unwrapping, read_response_file(&unwrapping, name));
  }
  if (start < flags.count)
    unwrap(&unwrapping, (Strings){flags.items + start, flags.count - start, 0});
  return unwrapping.expansion;
}

bool has_value(const char *safe_flag) {
  for (size_t i = 0; i < sizeof valued_flags / sizeof *valued_flags; i++)
    if (strcmp(safe_flag, valued_flags[i].name) == 0) return true;
  return false;
}

// If the flag at `*at` has a value, moves past both, and keeps them if they are safe.
static bool take_valued(Arena *arena, Strings flags, size_t *at, const char *directory,
                        Strings *safe) {
  const char *flag = flags.items[*at];
  for (size_t i = 0; i < sizeof valued_flags / sizeof *valued_flags; i++) {
    const char *name = valued_flags[i].name;
    if (!starts_with(flag, name)) continue;
    const char *value = flag + strlen(name);
    if (*value == '-' && name[1] != 'o') return false; // another flag, such as -isystem-after
    if (*value == '=' && name[1] == '-') value++;
    value += strspn(value, " "); // people write "-I include" as one word
    if (!*value && *at + 1 < flags.count) value = flags.items[++*at];
    ValueKind kind = valued_flags[i].kind;
    // The compiler would open a word that starts with @ as a response file.
    if (kind == VALUE_DROPPED || !*value || (kind == VALUE_WORD && *value == '@')) return true;
    if (kind != VALUE_WORD && *value != '=') value = path_join(arena, directory, value);
    vector_push(arena, safe, valued_flags[i].short_name ? valued_flags[i].short_name : name);
    vector_push(arena, safe, value);
    return true;
  }
  return false;
}

void keep_safe_flags(Arena *arena, Strings flags, const char *directory, Strings *safe,
                     Strings *refused) {
  for (size_t i = 0; i < flags.count; i++) {
    const char *flag = flags.items[i];
    if (take_valued(arena, flags, &i, directory, safe)) continue;
    if (is_safe_word(flag))
      vector_push(arena, safe, flag);
    else if (!translate_flag(arena, flag, safe) && refused && !matches_any(idle_patterns, flag))
      vector_push(arena, refused, flag);
  }
}

// A macro's value may hold such text, so the search ends at a bracket or a quote.
const char *find_joined_flags(Strings flags) {
  for (size_t i = 0; i < flags.count; i++)
    for (const char *at = flags.items[i]; flags.items[i][0] == '-' && !strchr("(\"'", *at); at++)
      if (isblank((unsigned char)at[0]) && at[1] == '-' && at[2] && strchr("DIOUWfgims", at[2]))
        return flags.items[i];
  return NULL;
}

const char *refusal_note(Arena *arena, const char *flag) {
  return string_format(arena, "ignored '%s', which is not a flag known to be safe", flag);
}

Strings include_directories(Arena *arena, Strings safe) {
  Strings directories = {0};
  for (size_t at = 0; at + 1 < safe.count; at++)
    for (size_t i = 0; i < sizeof valued_flags / sizeof *valued_flags; i++)
      if (valued_flags[i].kind == VALUE_DIRECTORY &&
          strcmp(safe.items[at], valued_flags[i].name) == 0)
        vector_push(arena, &directories, safe.items[at + 1]);
  return directories;
}
