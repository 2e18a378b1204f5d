#include "flags.h"

#include "../base/files.h"
#include "summa/text.h"

#include <ctype.h>
#include <fnmatch.h>
#include <string.h>

enum { MOST_RESPONSE_FILES = 16 };

// Flags of one word, as patterns.
static const char *const safe_patterns[] = {
    "-std=*",
    "--std=*",
    "-ansi",
    "-trigraphs",
    "-pthread",
    "-undef",
    "-nostdinc",
    "-nostdlibinc",
    "-nobuiltininc",
    "-w",
    "-Wno-*",
    "--target=*",
    "-m16",
    "-m32",
    "-m64",
    "-mx32",
    "-march=*",
    "-mcpu=*",
    "-mabi=*",
    "-mfpu=*",
    "-mfloat-abi=*",
    "-mmcu=*",
    "-mthumb",
    "-marm",
    "-mbig-endian",
    "-mlittle-endian",
    "-EB",
    "-EL",
    "-msoft-float",
    "-mhard-float",
    "-mmmx",
    "-msse",
    "-msse[234]",
    "-msse4.[12]",
    "-mssse3",
    "-mavx",
    "-mavx2",
    "-mavx512*",
    "-mbmi",
    "-mbmi2",
    "-maes",
    "-msha",
    "-mfma",
    "-mf16c",
    "-mpclmul",
    "-mpopcnt",
    "-mlzcnt",
    "-mcrc32",
    "-mms-bitfields",
    "-mno-ms-bitfields",
    "-malign-double",
    "-mlong-double-*",
    "-fpack-struct=*",
    "-fno-builtin-*",
    "-fgnuc-version=*",
    "-fstrict-flex-arrays=*",
    "-fbracket-depth=*",
};

// Each is safe after -f and after -fno-.
static const char *const safe_features[] = {
    "wrapv",
    "trapv",
    "strict-overflow",
    "strict-aliasing",
    "signed-char",
    "unsigned-char",
    "short-enums",
    "short-wchar",
    "pack-struct",
    "builtin",
    "common",
    "gnu89-inline",
    "ms-extensions",
    "ms-compatibility",
    "declspec",
    "blocks",
    "asm",
    "gnu-keywords",
    "dollars-in-identifiers",
    "delete-null-pointer-checks",
    "PIC",
    "pic",
    "PIE",
    "pie",
};

static const char *const idle_patterns[] = {
    "-O*", "-g*", "-W[!alp]*", "-W[alp][!,]*", "-c", "-pipe", "-pedantic*", "-l*", "-L*",
};

typedef enum { VALUE_WORD, VALUE_DIRECTORY, VALUE_PATH, VALUE_DROPPED } ValueKind;

// Flags with a value, which is the rest of the word or the next word. Longer names come first.
static const struct {
  const char *name;
  ValueKind kind;
} valued_flags[] = {
    {"-D", VALUE_WORD},
    {"-U", VALUE_WORD},
    {"-target", VALUE_WORD},
    {"-I", VALUE_DIRECTORY},
    {"-iquote", VALUE_DIRECTORY},
    {"-isystem", VALUE_DIRECTORY},
    {"-idirafter", VALUE_DIRECTORY},
    {"-isysroot", VALUE_PATH},
    {"--sysroot", VALUE_PATH},
    {"-include-pch", VALUE_DROPPED},
    {"-include", VALUE_WORD},
    {"-imacros", VALUE_WORD},
    {"-x", VALUE_DROPPED}, // everything is read as C
    {"-o", VALUE_DROPPED},
    {"-MF", VALUE_DROPPED},
    {"-MT", VALUE_DROPPED},
    {"-MQ", VALUE_DROPPED},
    {"-MJ", VALUE_DROPPED},
    {"-mllvm", VALUE_DROPPED},
    {"-Xlinker", VALUE_DROPPED},
    {"-Xassembler", VALUE_DROPPED},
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

static bool matches_any(const char *const *patterns, size_t count, const char *word) {
  for (size_t i = 0; i < count; i++)
    if (fnmatch(patterns[i], word, 0) == 0) return true;
  return false;
}

static bool is_safe_word(const char *flag) {
  if (strcmp(flag, "-ffreestanding") == 0 || strcmp(flag, "-fhosted") == 0) return true;
  if (starts_with(flag, "-f") &&
      matches_any(safe_features, sizeof safe_features / sizeof *safe_features,
                  flag + (starts_with(flag, "-fno-") ? 5 : 2)))
    return true;
  return matches_any(safe_patterns, sizeof safe_patterns / sizeof *safe_patterns, flag);
}

typedef struct {
  Arena *arena;
  const char *directory;
  size_t files_left;
  Strings plain;
  const char *error;
} Unwrapping;

static Strings read_response_file(Unwrapping *unwrapping, const char *name) {
  Arena *arena = unwrapping->arena;
  const char *path = path_join(arena, unwrapping->directory, name);
  Bytes text = {0};
  const char *error = unwrapping->files_left
                          ? read_text_file(arena, path, LARGEST_SOURCE, &text)
                          : string_format(arena, "at most %d are read", MOST_RESPONSE_FILES);
  if (error && !unwrapping->error)
    unwrapping->error = string_format(arena, "cannot read the response file %s: %s", path, error);
  if (error) return (Strings){0};
  unwrapping->files_left--;
  return split_command(arena, (const char *)text.data);
}

// Takes flags out of response files, and out of the wrappers that hand them to a compiler's stages,
// so that each is judged for what it is.
static void unwrap(Unwrapping *unwrapping, Strings flags) {
  Arena *arena = unwrapping->arena;
  for (size_t i = 0; i < flags.count; i++) {
    const char *flag = flags.items[i];
    if (flag[0] == '@') {
      unwrap(unwrapping, read_response_file(unwrapping, flag + 1));
    } else if (starts_with(flag, "-Wp,")) {
      char *rest = string_copy(arena, flag + 4);
      while (rest) vector_push(arena, &unwrapping->plain, strsep(&rest, ","));
    } else if (strcmp(flag, "-Xclang") != 0 && strcmp(flag, "-Xpreprocessor") != 0) {
      vector_push(arena, &unwrapping->plain, flag);
    }
  }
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
    vector_push(arena, safe, name);
    vector_push(arena, safe, value);
    return true;
  }
  return false;
}

const char *keep_safe_flags(Arena *arena, Strings flags, const char *directory, Strings *safe,
                            Strings *refused) {
  Unwrapping unwrapping = {arena, directory, .files_left = MOST_RESPONSE_FILES};
  unwrap(&unwrapping, flags);
  Strings plain = unwrapping.plain;
  for (size_t i = 0; i < plain.count; i++) {
    const char *flag = plain.items[i];
    if (take_valued(arena, plain, &i, directory, safe)) continue;
    if (is_safe_word(flag))
      vector_push(arena, safe, flag);
    else if (refused &&
             !matches_any(idle_patterns, sizeof idle_patterns / sizeof *idle_patterns, flag))
      vector_push(arena, refused, flag);
  }
  return unwrapping.error;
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

const char *target_of_compiler(Arena *arena, const char *compiler) {
  static const char *const drivers[] = {"-gcc", "-clang", "-cc"};
  static const char *const prefixes[] = {"*-*-*", "avr", "msp430*", "*-elf", "*-eabi", "*-wasi"};
  const char *name = path_name(compiler);
  for (size_t i = 0; i < sizeof drivers / sizeof *drivers; i++) {
    const char *driver = strstr(name, drivers[i]);
    if (!driver) continue;
    const char *triple = string_format(arena, "%.*s", (int)(driver - name), name);
    if (matches_any(prefixes, sizeof prefixes / sizeof *prefixes, triple))
      return string_format(arena, "--target=%s", triple);
  }
  return NULL;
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
