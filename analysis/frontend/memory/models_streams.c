// The models of <stdio.h>. A stream and its buffer are the library's own memory.
#include "models.h"

#define PRINT "spend(printed(format)); may_fail()"
#define SCAN "may_fail(); result = lost(-1, write_rest()); "
// A format that is not read may hold `%n` and `%p`. So may one that comes with a `va_list`.
#define UNREAD "spend(strlen(format)); may_fail(); keep_rest(); write_rest(); "
#define LISTED "spend(strlen(format)); may_fail(); write(list); write_any(); "
#define INTO_SIZE "spend(size); write(s, size); result = lost(-1)"
#define INTO_ANY "result = lost(-1); spend(max(result, 0)); write(s)"

const Model stream_models[] = {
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
    {"asprintf", "*s *format ...",
     "n = printed(format); spend(n); may_fail(); write(s, word()); result = lost(-1, n)", LOCAL},
    {"syslog", "level *format ...", PRINT, WORLD},
    {"warn warnx", "*format ...", PRINT, STREAM},
    {"err errx", "status *format ...", PRINT "; stop()", STREAM},
    {"printf", "*format ...", UNREAD, STREAM},
    {"fprintf", "*f *format ...", UNREAD, STREAM},
    {"dprintf __printf_chk syslog", "f *format ...", UNREAD, STREAM},
    {"__fprintf_chk", "*f flag *format ...", UNREAD, STREAM},
    {"sprintf asprintf", "*s *format ...", UNREAD INTO_ANY, LOCAL},
    {"__sprintf_chk", "*s flag room *format ...", UNREAD INTO_ANY, LOCAL},
    {"snprintf", "*s size *format ...", UNREAD INTO_SIZE, LOCAL},
    {"__snprintf_chk", "*s size flag room *format ...", UNREAD INTO_SIZE, LOCAL},
    {"vprintf", "*format *list", LISTED, STREAM},
    {"vfprintf", "*f *format *list", LISTED, STREAM},
    {"vdprintf vsyslog __vprintf_chk", "f *format *list", LISTED, STREAM},
    {"__vfprintf_chk", "*f flag *format *list", LISTED, STREAM},
    {"vsprintf vasprintf", "*s *format *list", LISTED INTO_ANY, LOCAL},
    {"__vsprintf_chk", "*s flag room *format *list", LISTED INTO_ANY, LOCAL},
    {"vsnprintf", "*s size *format *list", LISTED INTO_SIZE, LOCAL},
    {"__vsnprintf_chk", "*s size flag room *format *list", LISTED INTO_SIZE, LOCAL},
    {"vsscanf", "*s *format *list", "spend(strlen(s)); " LISTED "result = lost(-1)", LOCAL},
    {"openlog", "*name options facility", "keep(name); may_fail()", WORLD},
    {"closelog", "", "may_fail()", WORLD},
    {"setvbuf setbuf", "*f *buffer ...", "constant(buffer, 0, 0); may_fail()", STREAM},
    {"fgetpos", "*f *position", "write(position); may_fail()", STREAM},
    {"fopen fdopen tmpfile fileno ftell ftello setlinebuf", "...", "may_fail()", STREAM},
    {"fclose fflush fflush_unlocked", "*f", STATUS, STREAM},
    {"feof ferror clearerr feof_unlocked ferror_unlocked flockfile funlockfile", "*f", "", STREAM},
    {"fseek fseeko rewind fsetpos freopen", "*f ...", "consume(); may_fail()", STREAM},
    {0},
};
