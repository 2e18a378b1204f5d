// Finds the rows for a name, and tells who may use that name for something else.
#include "models.h"

#include <string.h>

// A program with no library has its own copies of these, or links some in.
static const char core_names[] =
    "memcpy memmove memset memcmp memchr memrchr mempcpy bcopy bcmp bzero strlen strnlen strcmp "
    "strncmp strcasecmp strncasecmp strcpy stpcpy strncpy strlcpy strcat strncat strchr strrchr "
    "strchrnul strstr strspn strcspn strpbrk strdup strndup malloc calloc realloc free abort exit "
    "abs labs llabs isdigit isxdigit isupper islower isalpha isalnum isspace isblank iscntrl "
    "isprint isgraph ispunct tolower toupper __memcpy_chk __memmove_chk __memset_chk __strcpy_chk "
    "__strncpy_chk __strcat_chk";

// The others with a model that ISO C has, beside those that start with two underscores.
static const char iso_names[] =
    "strcoll strerror aligned_alloc _Exit quick_exit atexit at_quick_exit imaxabs atoi atol atoll "
    "atof strtol strtoul strtoll strtoull strtoimax strtoumax strtod strtof strtold qsort bsearch "
    "rand srand getenv system localeconv setlocale signal raise time clock difftime timespec_get "
    "localtime gmtime ctime asctime mktime strftime getchar getc fgetc ungetc fgets fread scanf "
    "fscanf sscanf vsscanf putchar putc fputc puts fputs perror fwrite printf fprintf sprintf "
    "snprintf vprintf vfprintf vsprintf vsnprintf setvbuf setbuf fopen freopen tmpfile fclose "
    "fflush feof ferror clearerr fseek ftell fgetpos fsetpos rewind remove rename fabs fabsf fabsl "
    "floor floorf floorl ceil ceilf ceill trunc truncf round roundf rint nearbyint fmin fminf fmax "
    "fmaxf copysign copysignf isnan isinf nan nanf sqrt sqrtf sqrtl cbrt pow powf powl exp expf "
    "exp2 expm1 log logf logl log2 log2f log10 log10f log1p sin sinf cos cosf tan tanf asin asinf "
    "acos acosf atan atanf atan2 atan2f sinh cosh tanh tanhf hypot hypotf fmod fmodf remainder "
    "ldexp ldexpf scalbn lround llround lrint erf erfc tgamma fma frexp frexpf modf modff";

static bool has_word(const char *words, const char *word, size_t length) {
  for (const char *at = words; length && (at = strchr(at, *word)); at++)
    if ((at == words || at[-1] == ' ') && strncmp(at, word, length) == 0 &&
        (!at[length] || at[length] == ' '))
      return true;
  return false;
}

static const char *without_prefixes(const char *name) {
  static const char *const prefixes[] = {"__builtin_", "__isoc99_", "__isoc23_"};
  for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++)
    if (strncmp(name, prefixes[i], strlen(prefixes[i])) == 0) name += strlen(prefixes[i]);
  return name;
}

static const Model *const tables[] = {iso_models, stream_models, file_models, process_models};

const Model *model_at(size_t index) {
  for (size_t i = 0; i < sizeof tables / sizeof *tables; i++)
    for (const Model *row = tables[i]; row->names; row++)
      if (!index--) return row;
  return NULL;
}

const Model *next_model(const char *name, size_t *index) {
  name = without_prefixes(name);
  size_t length = strlen(name), position = 0;
  if (length > 2 && strcmp(name + length - 2, "64") == 0) length -= 2;
  for (size_t i = 0; i < sizeof tables / sizeof *tables; i++)
    for (const Model *row = tables[i]; row->names; row++)
      if (position++ >= *index && has_word(row->names, name, length)) {
        *index = position;
        return row;
      }
  return NULL;
}

const Model *find_model(const char *name) { return next_model(name, &(size_t){0}); }

bool library_has_model(const char *name) { return find_model(name); }

IrLibrary library_needed(const char *name) {
  name = without_prefixes(name);
  if (has_word(core_names, name, strlen(name))) return IR_LIBRARY_CORE;
  bool is_iso = strncmp(name, "__", 2) == 0 || has_word(iso_names, name, strlen(name));
  return is_iso ? IR_LIBRARY_ISO : IR_LIBRARY_SYSTEM;
}
