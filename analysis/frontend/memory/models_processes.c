// The models of calls on time, processes, signals and threads.
#include "models.h"

// What other threads wrote shows once a call has synchronised with them.
#define ACQUIRE "anything(); "
#define SET_UP "write(object); " ERROR
// Its strings lie in the buffer.
#define ENTRY "keep(entry); keep(p); write(entry); write(p, n); write(found, word()); " ERROR

const Model process_models[] = {
    // Time. What converts it also sets `tzname` and `timezone`.
    {"time times", "*now", "write(now); may_fail()", WORLD},
    {"clock", "", "may_fail()", WORLD},
    {"difftime", "end start", "", LOCAL},
    {"clock_gettime clock_getres getitimer timerfd_gettime", "clock *now", "write(now); " STATUS,
     WORLD},
    {"timespec_get", "*now base", "write(now); may_fail()", WORLD},
    {"gettimeofday", "*now *zone", "write(now); write(zone); " STATUS, WORLD},
    {"setitimer", "which *wanted *old", "write(old); " STATUS, WORLD},
    {"timerfd_settime", "fd flags *wanted *old", "write(old); " STATUS, WORLD},
    {"localtime gmtime ctime asctime", "*time", "write_any(); may_fail()", LOCAL},
    {"localtime_r gmtime_r ctime_r asctime_r", "*time *p",
     "write(p); write_any(); may_fail(); result = lost(0, 1) ? p : 0", LOCAL},
    {"mktime timegm", "*parts", "write(parts); write_any(); may_fail()", LOCAL},
    {"tzset", "", "write_any(); may_fail()", LOCAL},
    {"strftime", "*s n *format *parts",
     "spend(n); write(s, n); write_any(); may_fail(); result = lost(0, n)", LOCAL},
    {"sleep", "seconds", "may_fail()", BLOCKS},
    {"usleep sched_yield", "", STATUS, BLOCKS},
    {"nanosleep", "*wanted *left", "write(left); " STATUS, BLOCKS},
    {"clock_nanosleep", "clock flags *wanted *left", "write(left); " ERROR, BLOCKS},

    // The process and its machine
    {"getpid getppid gettid getuid geteuid getgid getegid getpgrp getpgid getsid setsid nice "
     "getpriority sysconf __sysconf getpagesize get_nprocs getauxval sched_getcpu "
     "sched_get_priority_min sched_get_priority_max gnu_get_libc_version alarm",
     "", "may_fail()", WORLD},
    {"setuid seteuid setgid setegid setreuid setregid setpgid setpriority", "id", STATUS, WORLD},
    {"setgroups setrlimit", "n *values", STATUS, WORLD},
    {"getrlimit getrusage", "which *p", "write(p); " STATUS, WORLD},
    {"getgroups", "n *p", "write(p); may_fail(); result = lost(-1)", WORLD},
    {"uname sysinfo", "*p", "write(p); " STATUS, WORLD},
    {"gethostname getentropy", "*p n", "write(p, n); " STATUS, WORLD},
    {"getrandom", "*p n flags", "spend(n); write(p, n); may_fail(); result = lost(-1, n)", BLOCKS},
    {"getloadavg", "*p n", "write(p); may_fail()", WORLD},
    {"sched_getaffinity", "id n *set", "write(set, n); " STATUS, WORLD},
    {"sched_setaffinity", "id n *set", STATUS, WORLD},
    {"__sched_cpucount", "n *set", "result = lost(0)", LOCAL},
    {"getpwuid getgrgid", "id", "write_any(); may_fail()", WORLD},
    {"getpwnam getgrnam", "*name", "write_any(); may_fail()", WORLD},
    {"getpwuid_r getgrgid_r", "id *entry *p n *found", ENTRY, WORLD},
    {"getpwnam_r getgrnam_r", "*name *entry *p n *found", ENTRY, WORLD},
    {"setenv", "*name *value replaces", "write_any(); " STATUS, WORLD},
    {"unsetenv", "*name", "write_any(); " STATUS, WORLD},
    {"putenv", "*entry", "keep(entry); write_any(); may_fail()", WORLD},
    {"getopt __posix_getopt getopt_long getopt_long_only", "n *words *letters ...",
     "write(words); write_rest(); anything(); may_fail()", STREAM},
    {"dlerror", "", "reuse_text()", WORLD},
    // To move back in a file, or to work on a ring that the kernel shares, takes more numbers than
    // one.
    {"syscall", "number only", "no_rest(); may_stop(); anything(); may_fail()", WORLD},
    {"syscall", "number ...", "write_rest(); consume(); may_stop(); barrier(); may_fail()", WORLD},
    {"prctl", "number ...", "write_rest(); consume(); may_stop(); anything(); may_fail()", WORLD},

    // Other processes, which may share a mapping with this one
    {"fork", "", "anything(); may_fail(); result = lost(-1)", WORLD},
    {"execl execlp execle execv execvp execve execvpe", "*path ...",
     "may_stop(); may_fail(); result = -1", WORLD},
    {"system", "*command", "may_stop(); anything(); may_fail()", BLOCKS},
    {"wait", "*status", "write(status); write_any(); may_fail(); result = lost(-1)", BLOCKS},
    {"waitpid wait4", "id *status options ...",
     "write(status); write_rest(); write_any(); may_fail(); result = lost(-1)", BLOCKS},
    {"waitid", "kind id *status options", "write(status); write_any(); " STATUS, BLOCKS},
    {"posix_spawn posix_spawnp", "*id *path ...", "write(id); anything(); " ERROR, WORLD},
    {"posix_spawnattr_init posix_spawnattr_destroy posix_spawnattr_setflags "
     "posix_spawnattr_setpgroup posix_spawnattr_setsigdefault posix_spawnattr_setsigmask "
     "posix_spawn_file_actions_init posix_spawn_file_actions_destroy "
     "posix_spawn_file_actions_addclose posix_spawn_file_actions_adddup2 "
     "posix_spawn_file_actions_addopen",
     "*object ...", SET_UP, LOCAL},
    {"atexit at_quick_exit", "*handler", "keep(handler); may_fail()", LOCAL},

    // Signals. A call that sends or admits one may run a handler, or end the program.
    {"signal __sysv_signal bsd_signal", "number *handler", "keep(handler); may_fail()", WORLD},
    {"sigaction", "number *action *old", "keep(action); write(old); " STATUS, WORLD},
    {"sigemptyset sigfillset sigaddset sigdelset sigpending", "*set", "write(set); " STATUS, LOCAL},
    {"sigismember", "*set number", "may_fail(); result = lost(-1, 1)", LOCAL},
    {"sigprocmask pthread_sigmask", "how *set *old", "write(old); " HANDLERS, WORLD},
    {"raise", "number", "may_stop(); " HANDLERS, WORLD},
    {"kill killpg pthread_kill", "?target number", "may_stop(); " HANDLERS, WORLD},
    {"pause sigsuspend", "...", "may_stop(); " HANDLERS "result = -1", BLOCKS},
    {"sigwait", "*set *number", "write(number); " ERROR, BLOCKS},
    {"strsignal", "number", "reuse_text(); may_fail()", LOCAL},
    {"__libc_current_sigrtmin __libc_current_sigrtmax", "", "", LOCAL},

    // Threads. A new one may run at once.
    {"pthread_create", "*thread *attributes *start *argument", "write(thread); anything(); " ERROR,
     WORLD},
    {"pthread_join", "?thread *value", "write(value); " ACQUIRE ERROR, BLOCKS},
    {"pthread_once", "*object *start", "repeat(1); call(start); done(); " ACQUIRE SET_UP, WORLD},
    {"pthread_exit", "*value", "stop()", LOCAL},
    {"pthread_self pthread_equal", "...", "", LOCAL},
    {"pthread_detach pthread_setname_np pthread_setschedparam pthread_setaffinity_np "
     "pthread_key_delete",
     "?which ...", ERROR, WORLD},
    {"pthread_getname_np pthread_getschedparam pthread_getaffinity_np", "?thread ...",
     "write_rest(); " ERROR, WORLD},
    {"pthread_atfork", "*before *parent *child", "keep(before); keep(parent); keep(child); " ERROR,
     LOCAL},
    {"pthread_key_create", "*object *destructor", "keep(destructor); " SET_UP, LOCAL},
    {"pthread_setspecific", "key *value", "keep(value); " ERROR, LOCAL},
    {"pthread_getspecific", "key", "", LOCAL},
    {"pthread_attr_init pthread_attr_destroy pthread_attr_setstacksize pthread_attr_setdetachstate "
     "pthread_mutexattr_init pthread_mutexattr_destroy pthread_mutexattr_settype "
     "pthread_mutexattr_setpshared pthread_condattr_init pthread_condattr_destroy "
     "pthread_condattr_setclock pthread_mutex_init pthread_mutex_destroy pthread_cond_init "
     "pthread_cond_destroy pthread_rwlock_init pthread_rwlock_destroy pthread_barrier_init "
     "pthread_barrier_destroy pthread_spin_init pthread_spin_destroy",
     "*object ...", SET_UP, LOCAL},
    {"pthread_attr_getstacksize pthread_attr_getdetachstate", "*attributes *object", SET_UP, LOCAL},
    {"pthread_mutex_lock pthread_mutex_timedlock pthread_rwlock_rdlock pthread_rwlock_wrlock "
     "pthread_rwlock_timedrdlock pthread_rwlock_timedwrlock pthread_spin_lock pthread_cond_wait "
     "pthread_cond_timedwait",
     "*object ...", ACQUIRE SET_UP, BLOCKS},
    {"pthread_mutex_trylock pthread_rwlock_tryrdlock pthread_rwlock_trywrlock pthread_spin_trylock",
     "*object", ACQUIRE SET_UP, WORLD},
    {"pthread_mutex_unlock pthread_rwlock_unlock pthread_spin_unlock pthread_cond_signal "
     "pthread_cond_broadcast",
     "*object", SET_UP, WORLD},
    {"pthread_barrier_wait", "*object", ACQUIRE "write(object); may_fail()", BLOCKS},
    {"sem_init sem_destroy sem_post", "*object", "write(object); " STATUS, WORLD},
    {"sem_wait sem_timedwait", "*object ...", ACQUIRE "write(object); " STATUS, BLOCKS},
    {"sem_trywait", "*object", ACQUIRE "write(object); " STATUS, WORLD},
    {"sem_getvalue", "*object *value", "write(value); " ACQUIRE STATUS, WORLD},
    {0},
};
