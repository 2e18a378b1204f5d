// The models of the C standard library and common POSIX calls.
//
// To add one, add a row: script.h and actions.c give the language. A model says all that the
// function may do to the program's memory. Its result is exact or lost, and a result that is not
// set is lost. The call itself costs one step more than the script spends.
//
// Outside ISO C a program may use these names for its own functions, such as `close(&door)`, so a
// row fits only a call that passes pointers just where the row has them.
#include "script.h"

#include <string.h>

#define ASCII "c >= -1 && c <= 127"
#define UPPER "(c >= 'A' && c <= 'Z')"
#define LOWER "(c >= 'a' && c <= 'z')"
#define DIGIT "(c >= '0' && c <= '9')"
#define GRAPH "(c > 32 && c < 127)"
// A locale decides on the characters past ASCII. `is_in` is for glibc's tables.
#define FIXED_CLASS(test)                                                                          \
  "is_in = " test "; result = is_in ? lost() : 0; assume(!is_in || result != 0)"
#define CLASS(test) FIXED_CLASS(ASCII " ? " test " : lost(0, 1)")
#define STATUS "may_fail(); result = lost(-1, 0)"
#define DESCRIPTOR "may_fail(); result = lost(-1, 2147483647)"
#define PRINT "spend(printed(format)); may_fail()"
#define SCAN "may_fail(); result = lost(-1, write_rest()); "

static const Model models[] = {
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
    {"strerror", "e", "may_fail(); result = somewhere(); assume(strlen(result) < 1024)", LOCAL},

    // <stdlib.h>
    {"malloc", "n", "may_fail(); result = allocate(n)", LOCAL},
    {"aligned_alloc", "a n", "may_fail(); result = allocate(n)", LOCAL},
    {"calloc", "n m", "spend(n * m); may_fail(); result = allocate(n * m); fill(result, 0, n * m)",
     LOCAL},
    {"realloc", "*p n",
     "spend(n); may_fail(); result = allocate(n); write(result); release(result ? p : 0)", LOCAL},
    {"reallocarray", "*p n m",
     "spend(n * m); may_fail(); result = allocate(n * m); write(result); release(result ? p : 0)",
     LOCAL},
    {"free", "*p", "release(p)", LOCAL},
    {"abort exit _Exit _exit quick_exit", "", "stop()", LOCAL},
    {"abs labs llabs imaxabs", "x", "result = x < 0 ? -x : x", LOCAL},
    {"atoi atol atoll atof", "*s", "spend(lost(0, strlen(s))); may_fail()", LOCAL},
    {"strtol strtoul strtoll strtoull strtoimax strtoumax strtod strtof strtold", "*s *end",
     "k = lost(0, strlen(s)); spend(k); may_fail(); store(end, s + k)", LOCAL},
    {"rand random lrand48", "", "result = lost(0, 2147483647)", LOCAL},
    {"srand srandom srand48 drand48 localeconv", "", "", LOCAL},
    {"getenv secure_getenv", "*name", "", LOCAL},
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

    // <stdio.h>. A stream and its buffer are the library's own memory.
    {"getchar getchar_unlocked getc fgetc getc_unlocked fgetc_unlocked _IO_getc", "...",
     "may_fail(); result = lost(-1, 255); consume(result >= 0)", STREAM | BLOCKS},
    {"ungetc", "c *f", "consume(-1); may_fail(); result = lost(-1, 255)", STREAM},
    {"fgets fgets_unlocked", "*s n *f",
     "k = lost(0, max(n, 0)); consume(k); spend(k); may_fail(); write(s, max(n, 0));"
     "result = (k > 0 || n <= 1) && lost(0, 1) ? s : 0",
     STREAM | BLOCKS},
    {"__fgets_chk", "*s size n *f",
     "k = lost(0, max(n, 0)); consume(k); spend(k); may_fail(); write(s, max(n, 0));"
     "result = (k > 0 || n <= 1) && lost(0, 1) ? s : 0",
     STREAM | BLOCKS},
    {"fread fread_unlocked", "*p size n *f",
     "result = lost(0, n); consume(result); spend(size * result + size); may_fail();"
     "write(p, size * n)",
     STREAM | BLOCKS},
    {"__fread_chk", "*p room size n *f",
     "result = lost(0, n); consume(result); spend(size * result + size); may_fail();"
     "write(p, size * n)",
     STREAM | BLOCKS},
    {"getline getdelim __getdelim", "*line *size ...",
     "k = lost(); consume(k); spend(k); may_fail(); old = content(line); keep(old);"
     "write(old); write(line, word()); write(size, word());"
     "result = lost(-1, k); assume(result != 0)",
     STREAM | BLOCKS},
    {"scanf", "*format ...", "k = lost(); consume(k); spend(k); " SCAN "assume(result <= k)",
     STREAM | BLOCKS},
    {"fscanf", "*f *format ...", "k = lost(); consume(k); spend(k); " SCAN "assume(result <= k)",
     STREAM | BLOCKS},
    {"sscanf", "*s *format ...", "spend(strlen(s)); " SCAN, LOCAL},
    {"putchar putchar_unlocked putc fputc putc_unlocked fputc_unlocked _IO_putc", "c ...",
     "may_fail(); result = lost(-1, 255)", STREAM},
    {"puts fputs fputs_unlocked", "*s ...", "spend(strlen(s)); may_fail()", STREAM},
    {"perror", "*s", "spend(strlen(s)); may_fail()", STREAM},
    {"fwrite fwrite_unlocked", "*p size n *f", "spend(size * n); may_fail(); result = lost(0, n)",
     STREAM},
    {"printf", "*format ...", PRINT, STREAM},
    {"fprintf", "*f *format ...", PRINT, STREAM},
    {"dprintf __printf_chk", "f *format ...", PRINT, STREAM},
    {"__fprintf_chk", "*f flag *format ...", PRINT, STREAM},
    {"__dprintf_chk", "fd flag *format ...", PRINT, STREAM},
    {"sprintf", "*s *format ...",
     "n = printed(format); spend(n); may_fail(); write(s, n + 1); result = lost(-1, n)", LOCAL},
    {"__sprintf_chk", "*s flag room *format ...",
     "n = printed(format); spend(n); may_fail(); write(s, n + 1); result = lost(-1, n)", LOCAL},
    {"snprintf", "*s size *format ...",
     "n = printed(format); spend(n); may_fail(); write(s, size); result = lost(-1, n)", LOCAL},
    {"__snprintf_chk", "*s size flag room *format ...",
     "n = printed(format); spend(n); may_fail(); write(s, size); result = lost(-1, n)", LOCAL},
    {"fopen fopen64 fdopen tmpfile tmpfile64 fileno ftell ftello ftello64", "...", "may_fail()",
     STREAM},
    {"fclose fflush fflush_unlocked", "*f", STATUS, STREAM},
    {"feof ferror clearerr feof_unlocked ferror_unlocked flockfile funlockfile", "*f", "", STREAM},
    {"fseek fseeko fseeko64 rewind fsetpos freopen freopen64", "*f ...", "consume(); may_fail()",
     STREAM},

    // <unistd.h>, <fcntl.h>, <sys/stat.h>, <sys/socket.h> and <time.h>
    {"read __read_chk", "fd *p n",
     "result = lost(-1, n); k = max(result, 0); consume(k); spend(k); may_fail(); write(p, n)",
     BLOCKS},
    {"lseek lseek64", "fd offset whence", "consume(); may_fail()", WORLD},
    // With MSG_TRUNC the result is the length of a datagram that did not fit.
    {"recv", "fd *p n", "spend(n); may_fail(); write(p, n); result = lost(-1)", BLOCKS},
    {"pread pread64", "fd *p n", "result = lost(-1, n); spend(n); may_fail(); write(p, n)", WORLD},
    {"write pwrite pwrite64 send", "fd *p n", "spend(n); may_fail(); result = lost(-1, n)", BLOCKS},
    {"open open64 __open_2 creat", "*path flags", DESCRIPTOR, WORLD},
    {"openat", "fd *path flags", DESCRIPTOR, WORLD},
    {"dup dup2 socket", "n", DESCRIPTOR, WORLD},
    {"close fsync ftruncate", "n", STATUS, WORLD},
    {"usleep", "n", STATUS, BLOCKS},
    {"sleep", "n", "may_fail()", BLOCKS},
    {"unlink remove rmdir chdir", "*path", STATUS, WORLD},
    {"mkdir access chmod", "*path mode", STATUS, WORLD},
    {"rename", "*from *to", STATUS, WORLD},
    {"stat stat64 lstat lstat64", "*path *status", "write(status); " STATUS, WORLD},
    {"fstat fstat64 clock_gettime", "n *status", "write(status); " STATUS, WORLD},
    {"pipe", "*ends", "write(ends); " STATUS, WORLD},
    {"gettimeofday", "*now *zone", "write(now); write(zone); " STATUS, WORLD},
    {"time", "*now", "write(now); may_fail()", WORLD},
    {"isatty", "", "may_fail(); result = lost(0, 1)", WORLD},
    {"clock difftime getpid getppid getuid geteuid sysconf", "", "may_fail()", WORLD},
    {"htons htonl ntohs ntohl", "x", "", LOCAL},

    // <math.h>
    {"fabs fabsf fabsl floor floorf floorl ceil ceilf ceill trunc truncf round roundf rint "
     "nearbyint fmin fminf fmax fmaxf copysign copysignf isnan isinf __isnan __isinf __finite "
     "__signbit __fpclassify",
     "", "", LOCAL},
    {"nan nanf", "*tag", "", LOCAL},
    {"sqrt sqrtf sqrtl cbrt pow powf powl exp expf exp2 expm1 log logf logl log2 log2f log10 "
     "log10f log1p sin sinf cos cosf tan tanf asin asinf acos acosf atan atanf atan2 atan2f sinh "
     "cosh tanh tanhf hypot hypotf fmod fmodf remainder ldexp ldexpf scalbn lround llround lrint "
     "erf erfc tgamma fma",
     "", "may_fail()", LOCAL},
    {"frexp frexpf modf modff", "x *part", "write(part)", LOCAL},
};

const Model *model_at(size_t index) {
  return index < sizeof models / sizeof *models ? &models[index] : NULL;
}

const Model *find_model(const char *name) {
  static const char *const prefixes[] = {"__builtin_", "__isoc99_", "__isoc23_"};
  for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++)
    if (strncmp(name, prefixes[i], strlen(prefixes[i])) == 0) name += strlen(prefixes[i]);
  size_t length = strlen(name);
  for (size_t i = 0; length && model_at(i); i++)
    for (const char *at = models[i].names; (at = strstr(at, name)); at++)
      if ((at == models[i].names || at[-1] == ' ') && (!at[length] || at[length] == ' '))
        return &models[i];
  return NULL;
}
