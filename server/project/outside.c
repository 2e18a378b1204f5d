#include "outside.h"

#include "../configuration/flags.h"

// The allocator, which glibc and musl let a program replace, and the system calls of newlib.
static const char base_functions[] =
    "malloc calloc realloc free memalign aligned_alloc posix_memalign _malloc_r _calloc_r "
    "_realloc_r _free_r __malloc_lock sbrk _sbrk _sbrk_r _write _write_r _read _read_r _open "
    "_open_r _close _close_r _lseek _lseek_r _fstat _fstat_r _isatty _exit _kill _getpid _times "
    "_gettimeofday _gettimeofday_r __io_putchar __io_getchar";

// Those that are not built on them, or never return. Any other may allocate, or make a system call.
static const char self_contained[] =
    "mem* __mem* bcopy bcmp bzero explicit_bzero strlen strnlen strcmp strncmp strcasecmp "
    "strncasecmp strcpy stpcpy strncpy strcat strncat strlcpy strlcat __str*_chk strchr strrchr "
    "strchrnul index rindex strstr strspn strcspn strpbrk ato[il] atoll strto[lu] strto[lu]l "
    "strtoull abs labs llabs isalnum isalpha isblank iscntrl isdigit isgraph islower isprint "
    "ispunct isspace isupper isxdigit tolower toupper __ctype_* __errno* hton[sl] ntoh[sl] bsearch "
    "abort exit _Exit _exit quick_exit fabs* floor* ceil* sqrt* pow* exp* log* sin* cos* tan*";

// Compilers copy and clear with these, and turn one library call into another.
static const char emitted_functions[] =
    "memcpy memmove memset memcmp bcmp memchr strlen strcpy stpcpy strchr puts putchar fputs fputc "
    "fwrite abort raise";

bool replaces_library_base(const UnitFunction *function) {
  return function->is_external && matches_any(base_functions, function->link);
}

bool program_overrides(const Program *program, const Linkage *symbol) {
  return symbol->functions.count || symbol->aliases ||
         (program->library_replacers && !matches_any(self_contained, symbol->link));
}

bool library_may_call(const Function *function) {
  const UnitFunction *source = function->source;
  return source->is_external && (source->link[0] == '_' || replaces_library_base(source) ||
                                 matches_any(emitted_functions, source->link));
}

const char *unseen_function(const Function *function) {
  for (size_t i = 0; i < function->body->references.count; i++) {
    const Reference *reference = &function->body->references.items[i];
    if (reference->kind == REFERS_TO_FUNCTION && !reference->is_modelled &&
        !function->references[i]->functions.count && !function->references[i]->aliases)
      return reference->link;
  }
  return NULL;
}

// A global that is defined may in turn point to one that is not, or to a function that is not.
static const char *first_unseen(Program *program, Linkage *start, List *pending) {
  list_add(pending, start);
  while (pending->count) {
    Linkage *symbol = pending->items[--pending->count];
    if (symbol->visit == program->visit || symbol->functions.count || symbol->aliases) continue;
    symbol->visit = program->visit;
    if (!symbol->globals.count) return symbol->link;
    for (size_t i = 0; i < symbol->globals.count; i++) {
      const Global *global = symbol->globals.items[i];
      for (size_t k = 0; k < global->body->references.count; k++)
        list_add(pending, global->references[k]);
    }
  }
  return NULL;
}

const char *unseen_data(Program *program, const Function *function) {
  const char *found = NULL;
  List pending = {0};
  program->visit++;
  for (size_t i = 0; !found && i < function->body->references.count; i++)
    if (function->body->references.items[i].kind == REFERS_TO_GLOBAL)
      found = first_unseen(program, function->references[i], &pending);
  list_free(&pending);
  return found;
}

bool program_may_leave(const Program *program) {
  for (size_t i = 0; i < program->units.count; i++) {
    const SourceUnit *unit = program->units.items[i];
    for (size_t k = 0; k < unit->functions.count; k++) {
      const Function *function = unit->functions.items[k];
      if (function->body->calls_through_pointer || function->body->has_unread_code ||
          unseen_function(function))
        return true;
    }
  }
  return false;
}
