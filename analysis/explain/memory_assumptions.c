// Assumptions about memory, in English.
#include "summa/explain.h"

#include <string.h>

enum { BRIEF_NAMES = 3 }; // in one list

typedef struct {
  Text text;
  size_t name_limit;
} Sentence;

// "`a`, `b` or `c`", or "`a`, `b`, `c` or 2 more". A count never stands for just one name.
static void say_names(Sentence *sentence, Strings names, const char *conjunction) {
  size_t shown = names.count - 1 > sentence->name_limit ? sentence->name_limit : names.count;
  for (size_t i = 0; i < shown; i++) {
    if (i) text_append(&sentence->text, i + 1 < names.count ? ", " : conjunction);
    text_print(&sentence->text, "`%s`", names.items[i]);
  }
  if (shown < names.count)
    text_print(&sentence->text, "%s%zu more", conjunction, names.count - shown);
}

// The subject and the verb of a sentence that says who leaves something alone.
static void say_writers(Sentence *sentence, MemoryWriters writers, const char *verb) {
  Text *text = &sentence->text;
  if (writers.has_other_pointers) {
    text_append(text, "no store through another pointer");
    if (writers.functions.count) {
      text_append(text, " and no call of ");
      say_names(sentence, writers.functions, " or ");
    }
    text_print(text, " %ss ", verb);
    return;
  }
  bool stores = writers.pointers.count;
  if (writers.functions.count) say_names(sentence, writers.functions, stores ? ", " : " and ");
  if (stores) {
    text_append(text, writers.functions.count ? " and stores through " : "stores through ");
    say_names(sentence, writers.pointers, " and ");
  }
  text_print(text, " %s not %s ", stores || writers.functions.count > 1 ? "do" : "does", verb);
}

static void say_kept(Sentence *sentence, const MemoryAssumption *assumption) {
  Text *text = &sentence->text;
  if (assumption->function) text_print(text, "in `%s`, ", assumption->function);
  bool is_string = assumption->form == MEMORY_KEEPS_STRINGS;
  say_writers(sentence, assumption->writers, is_string ? "overwrite" : "change");
  if (assumption->form == MEMORY_KEEPS_LINKS) {
    text_append(text, "the ");
    say_names(sentence, assumption->links, " or ");
    text_append(text, " links being walked");
  } else if (!assumption->objects.count) {
    text_append(text, "the end of a string that is being read");
  } else {
    if (is_string) text_append(text, "the end of the string ");
    say_names(sentence, assumption->objects, " or ");
  }
}

static void say_shape(Sentence *sentence, const MemoryAssumption *assumption) {
  Text *text = &sentence->text;
  bool is_tree = assumption->form == MEMORY_IS_TREE;
  bool are_several = assumption->objects.count > 1;
  if (assumption->has_sentinel && !is_tree) {
    text_append(text, "following ");
    say_names(sentence, assumption->links, " and ");
    text_append(text, " from ");
    say_names(sentence, assumption->objects, " or ");
    text_append(text, " stops within one round of any cycle");
    return;
  }
  const char *noun = is_tree ? "tree" : assumption->links.count > 1 ? "structure" : "list";
  text_print(text, "the %s%s at ", noun, are_several ? "s" : "");
  say_names(sentence, assumption->objects, " and ");
  text_print(text, " %s no cycle %sthrough ", are_several ? "have" : "has",
             is_tree ? "and no shared node " : "");
  say_names(sentence, assumption->links, " and ");
  if (assumption->has_sentinel) text_append(text, ", but for a sentinel whose links are not read");
}

static const char *text_of(Arena *arena, const MemoryAssumption *assumption, size_t name_limit) {
  Sentence sentence = {{.arena = arena}, name_limit};
  Text *text = &sentence.text;
  switch (assumption->form) {
  case MEMORY_KEEPS_VALUES:
  case MEMORY_KEEPS_STRINGS:
  case MEMORY_KEEPS_LINKS: say_kept(&sentence, assumption); break;
  case MEMORY_IS_ACYCLIC:
  case MEMORY_IS_TREE: say_shape(&sentence, assumption); break;
  case MEMORY_BUILDS_TREE:
    text_print(text, "what `%s` builds has no cycle and no shared node through ",
               assumption->function);
    say_names(&sentence, assumption->links, " and ");
    break;
  case MEMORY_LONGEST_ELEMENT:
    text_print(text, "no string in the array `%s` is or becomes longer than %s",
               assumption->objects.items[0], assumption->size);
    break;
  case MEMORY_LONGEST_MEMBER:
    text_print(text, "no string in a member `%s` is or becomes longer than %s",
               assumption->links.items[0], assumption->size);
    break;
  case MEMORY_AS_IN_CALLEE:
  case MEMORY_AS_IN_CALLEE_SHAPES:
    text_print(text,
               "in `%s`, no other pointer or external function changes what its loops depend on",
               assumption->function);
    if (assumption->form == MEMORY_AS_IN_CALLEE) break;
    text_append(text, ", and what it builds has no cycle and no shared node through ");
    say_names(&sentence, assumption->links, " and ");
    break;
  }
  return text_string(text);
}

static bool says_what_is_kept(MemoryForm form) {
  return form == MEMORY_KEEPS_VALUES || form == MEMORY_KEEPS_STRINGS || form == MEMORY_KEEPS_LINKS;
}

Assumption explain_memory_assumption(Arena *arena, const MemoryAssumption *assumption) {
  bool is_overlap = says_what_is_kept(assumption->form) || assumption->form == MEMORY_AS_IN_CALLEE;
  const char *kind = is_overlap ? "no-overlap" : assumption->size ? "input" : "acyclic";
  return (Assumption){kind, text_of(arena, assumption, SIZE_MAX), false, ABOUT_MEMORY};
}

static bool same_names(Strings left, Strings right) {
  bool is_same = left.count == right.count;
  for (size_t i = 0; is_same && i < left.count; i++) is_same = strings_have(right, left.items[i]);
  return is_same;
}

static void add_names(Arena *arena, Strings *names, Strings more) {
  vector_detach(arena, names);
  for (size_t i = 0; i < more.count; i++)
    if (!strings_have(*names, more.items[i])) vector_push(arena, names, more.items[i]);
}

static bool same_writers(MemoryWriters left, MemoryWriters right) {
  return left.has_other_pointers == right.has_other_pointers &&
         (left.has_other_pointers || same_names(left.pointers, right.pointers)) &&
         same_names(left.functions, right.functions);
}

// False unless one sentence can say both, and claim no more than they do.
static bool merge(Arena *arena, MemoryAssumption *into, const MemoryAssumption *other) {
  bool same_function = into->function && other->function
                           ? strcmp(into->function, other->function) == 0
                           : into->function == other->function;
  if (into->form != other->form || into->has_sentinel != other->has_sentinel || !same_function)
    return false;
  bool same_objects = same_names(into->objects, other->objects);
  bool same_links = same_names(into->links, other->links);
  if (same_objects && same_links) {
    add_names(arena, &into->writers.pointers, other->writers.pointers);
    add_names(arena, &into->writers.functions, other->writers.functions);
    into->writers.has_other_pointers |= other->writers.has_other_pointers;
    return true;
  }
  if (into->size || !same_writers(into->writers, other->writers) ||
      !(same_links || says_what_is_kept(into->form)))
    return false;
  add_names(arena, &into->links, other->links);
  if (into->objects.count) add_names(arena, &into->objects, other->objects);
  if (!other->objects.count) into->objects.count = 0; // every string is meant
  return true;
}

Strings summarize_memory_assumptions(Arena *arena, MemoryAssumptions assumptions) {
  MemoryAssumptions groups = {0};
  for (size_t i = 0; i < assumptions.count; i++) {
    size_t at = 0;
    while (at < groups.count && !merge(arena, &groups.items[at], &assumptions.items[i])) at++;
    if (at == groups.count) vector_push(arena, &groups, assumptions.items[i]);
  }
  Strings clauses = {0};
  for (size_t i = 0; i < groups.count; i++)
    vector_push(arena, &clauses, text_of(arena, &groups.items[i], BRIEF_NAMES));
  return clauses;
}
