// The models of <string.h>, <stdlib.h>, <ctype.h> and <math.h>.
#include "models.h"

#define ASCII "c >= -1 && c <= 127"
#define UPPER "(c >= 'A' && c <= 'Z')"
#define LOWER "(c >= 'a' && c <= 'z')"
#define DIGIT "(c >= '0' && c <= '9')"
#define GRAPH "(c > 32 && c < 127)"
// A locale decides on the characters past ASCII. `is_in` is for glibc's tables.
#define FIXED_CLASS(test)                                                                          \
  "is_in = " test "; result = is_in ? lost() : 0; assume(!is_in || result != 0)"
#define CLASS(test) FIXED_CLASS(ASCII " ? " test " : lost(0, 1)")
#define PARSE "k = lost(0, strlen(s)); spend(k); may_fail(); "
#define ELEMENT "base + lost(0, (n - 1) * size)"
#define SORT(call)                                                                                 \
  "repeat(n * n); write(base, n * size); " call "; done(); write(base, n * size); may_fail()"

const Model iso_models[] = {
    // <string.h> and <strings.h>
    {"memcpy __memcpy_chk", "*d *s n", "spend(n); copy(d, s, n); result = d", LOCAL},
    {"memmove __memmove_chk", "*d *s n", "spend(n); move(d, s, n); result = d", LOCAL},
    {"mempcpy __mempcpy_chk", "*d *s n", "spend(n); copy(d, s, n); result = d + n", LOCAL},
    {"bcopy", "*s *d n", "spend(n); move(d, s, n)", LOCAL},
    {"memset __memset_chk", "*d c n", "spend(n); fill(d, c, n); result = d", LOCAL},
    {"bzero explicit_bzero __explicit_bzero_chk", "*d n", "spend(n); fill(d, 0, n)", LOCAL},
    {"memcmp bcmp", "*a *b n", "spend(n)", LOCAL},
    {"memchr", "*s c n", "k = lost(0, n); spend(k); result = k < n ? s + k : 0", LOCAL},
    {"memrchr", "*s c n", "spend(n); k = lost(0, n); result = k < n ? s + k : 0", LOCAL},
    {"memmem", "*s n *t m", "spend(n * m); k = lost(0, n); result = lost(0, 1) ? s + k : 0", LOCAL},
    {"strlen", "*s", "result = strlen(s); spend(result)", LOCAL},
    {"strnlen", "*s n", "result = lost(0, n, strlen(s)); spend(result)", LOCAL},
    {"strcmp strcasecmp", "*a *b", "spend(lost(0, strlen(a), strlen(b)))", LOCAL},
    {"strncmp strncasecmp", "*a *b n", "spend(lost(0, n, strlen(a), strlen(b)))", LOCAL},
    {"strcoll", "*a *b", "spend(strlen(a) + strlen(b)); may_fail()", LOCAL},
    {"strcpy __strcpy_chk", "*d *s",
     "n = strlen(s); spend(n); copy(d, s, n + 1); assume(strlen(d) == n); result = d", LOCAL},
    {"stpcpy __stpcpy_chk", "*d *s", "n = strlen(s); spend(n); copy(d, s, n + 1); result = d + n",
     LOCAL},
    {"strncpy __strncpy_chk", "*d *s n", "spend(n); write(d, n); result = d", LOCAL},
    {"strcat __strcat_chk", "*d *s",
     "m = strlen(d); n = strlen(s); spend(m + n); copy(d + m, s, n + 1);"
     "assume(strlen(d) == m + n); result = d",
     LOCAL},
    {"strncat __strncat_chk", "*d *s n",
     "m = strlen(d); k = lost(0, n, strlen(s)); spend(m + k); write(d, m + k + 1); result = d",
     LOCAL},
    {"strlcpy", "*d *s n", "result = strlen(s); spend(result); write(d, n)", LOCAL},
    {"strchr index", "*s c",
     "n = strlen(s); k = lost(0, n); spend(k);"
     "result = k < n || (c <= 0 || c > 255) && lost(0, 1) ? s + k : 0",
     LOCAL},
    {"strrchr rindex", "*s c",
     "n = strlen(s); spend(n); k = lost(0, n); result = lost(0, 1) ? s + k : 0", LOCAL},
    {"strchrnul", "*s c", "k = lost(0, strlen(s)); spend(k); result = s + k", LOCAL},
    {"strstr strcasestr", "*s *t",
     "n = strlen(s); k = lost(0, n); spend((k + 1) * strlen(t)); result = lost(0, 1) ? s + k : 0",
     LOCAL},
    {"strspn strcspn", "*s *t", "result = lost(0, strlen(s)); spend(result + strlen(t))", LOCAL},
    {"strpbrk", "*s *t",
     "n = strlen(s); k = lost(0, n); spend(k + strlen(t)); result = k < n ? s + k : 0", LOCAL},
    {"strdup", "*s",
     "n = strlen(s); spend(n); may_fail(); result = allocate(n + 1); write(result);"
     "assume(!result || strlen(result) == n)",
     LOCAL},
    {"strndup", "*s n",
     "k = lost(0, n, strlen(s)); spend(k); may_fail(); result = allocate(k + 1); write(result)",
     LOCAL},
    // The manual of glibc gives 1024 bytes as enough for any message.
    {"strerror", "e",
     "reuse_text(); may_fail(); result = somewhere(); assume(result); assume(strlen(result) < "
     "1024)",
     LOCAL},
    {"strerror_r __xpg_strerror_r", "e *s n", "keep(s); write(s, n); may_fail()", LOCAL},

    // <stdlib.h>
    {"malloc", "n", "may_fail(); result = allocate(n)", LOCAL},
    {"aligned_alloc", "a n", "may_fail(); result = allocate(n)", LOCAL},
    {"posix_memalign", "*p a n", "write(p, word()); " ERROR, LOCAL},
    {"calloc", "n m", "spend(n * m); may_fail(); result = allocate(n * m); fill(result, 0, n * m)",
     LOCAL},
    {"realloc", "*p n",
     "spend(n); may_fail(); result = allocate(n); write(result); release(result ? p : 0)", LOCAL},
    {"reallocarray", "*p n m",
     "spend(n * m); may_fail(); result = allocate(n * m); write(result); release(result ? p : 0)",
     LOCAL},
    {"free", "*p", "release(p)", LOCAL},
    {"abort", "", "stop()", LOCAL},
    {"exit _Exit _exit quick_exit", "status", "stop()", LOCAL},
    {"abs labs llabs imaxabs", "x", "result = x < 0 ? -x : x", LOCAL},
    {"atoi atol atoll atof", "*s", "spend(lost(0, strlen(s))); may_fail()", LOCAL},
    // With a base that is not valid, the end is not set.
    {"strtol strtoul strtoll strtoull strtoimax strtoumax", "*s *end base",
     PARSE "store(end, s + k, base == 0 || base >= 2 && base <= 36)", LOCAL},
    {"strtod strtof strtold", "*s *end", PARSE "store(end, s + k, 1)", LOCAL},
    // Some libraries use a quicksort, whose worst case is quadratic.
    {"qsort", "*base n size *compare", SORT("call(compare, " ELEMENT ", " ELEMENT ")"), LOCAL},
    // Some systems put the context first, so only a function's own name tells the two apart.
    {"qsort_r", "*base n size *compare *context",
     "is_function(compare); " SORT("call(compare, " ELEMENT ", " ELEMENT ", context)"), LOCAL},
    {"bsearch", "*key *base n size *compare",
     "bisect(n); call(compare, key, " ELEMENT
     "); done(); k = lost(0, n * size); result = n && lost(0, 1) ? base + k : 0",
     LOCAL},
    // After `initstate` their state is the program's memory.
    {"rand random lrand48", "", "write_shared(); result = lost(0, 2147483647)", LOCAL},
    {"srand srandom srand48", "seed", "write_shared()", LOCAL},
    {"drand48", "", "", LOCAL},
    {"localeconv", "", "result = somewhere(); assume(result)", LOCAL},
    {"setlocale", "category *name", "write_any(); may_fail()", WORLD},
    {"getenv secure_getenv", "*name", "reuse_text()", LOCAL},
    {"__errno_location __error __errno", "", "result = errno()", LOCAL},

    // <ctype.h>
    {"isdigit", "c", FIXED_CLASS(DIGIT), LOCAL},
    {"isxdigit", "c", FIXED_CLASS("(" DIGIT " || c >= 'A' && c <= 'F' || c >= 'a' && c <= 'f')"),
     LOCAL},
    {"isupper", "c", CLASS(UPPER), LOCAL},
    {"islower", "c", CLASS(LOWER), LOCAL},
    {"isalpha", "c", CLASS("(" UPPER " || " LOWER ")"), LOCAL},
    {"isalnum", "c", CLASS("(" UPPER " || " LOWER " || " DIGIT ")"), LOCAL},
    {"isspace", "c", CLASS("(c == 32 || c >= 9 && c <= 13)"), LOCAL},
    {"isblank", "c", CLASS("(c == 32 || c == 9)"), LOCAL},
    {"iscntrl", "c", CLASS("(c >= 0 && c < 32 || c == 127)"), LOCAL},
    {"isprint", "c", CLASS("(c >= 32 && c < 127)"), LOCAL},
    {"isgraph", "c", CLASS(GRAPH), LOCAL},
    {"ispunct", "c", CLASS("(" GRAPH " && !" UPPER " && !" LOWER " && !" DIGIT ")"), LOCAL},
    // Turkish has its own partners for I and i.
    {"tolower", "c", "result = " ASCII " && c != 'I' ? (" UPPER " ? c + 32 : c) : lost(-128, 255)",
     LOCAL},
    {"toupper", "c", "result = " ASCII " && c != 'i' ? (" LOWER " ? c - 32 : c) : lost(-128, 255)",
     LOCAL},
    {"__ctype_b_loc __ctype_tolower_loc __ctype_toupper_loc", "", "", LOCAL},

    // <math.h>
    {"fabs fabsf fabsl floor floorf floorl ceil ceilf ceill trunc truncf round roundf rint "
     "nearbyint fmin fminf fmax fmaxf copysign copysignf isnan isinf __isnan __isinf __finite "
     "__signbit __fpclassify",
     "", "", LOCAL},
    {"nan nanf", "*tag", "", LOCAL},
    {"sqrt sqrtf sqrtl cbrt pow powf powl exp expf exp2 expm1 log logf logl log2 log2f log10 "
     "log10f log1p sin sinf cos cosf tan tanf asin asinf acos acosf atan atanf atan2 atan2f sinh "
     "cosh tanh tanhf hypot hypotf fmod fmodf remainder lround llround lrint "
     "erf erfc tgamma fma",
     "", "may_fail()", LOCAL},
    {"ldexp ldexpf scalbn", "x exponent", "may_fail()", LOCAL},
    {"frexp frexpf modf modff", "x *part", "write(part)", LOCAL},
    {0},
};
