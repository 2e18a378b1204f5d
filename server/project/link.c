#include "outside.h"

#include <stdlib.h>
#include <string.h>

static Linkage *symbol_for(Program *program, const char *link) {
  Linkage *symbol = table_find(&program->symbols, link);
  if (symbol) return symbol;
  symbol = heap_allocate(sizeof *symbol);
  symbol->link = heap_string(link);
  table_add(&program->symbols, symbol);
  return symbol;
}

static void drop_if_unused(Program *program, Linkage *symbol) {
  if (symbol->functions.count || symbol->globals.count || symbol->users.count ||
      symbol->holders.count || symbol->address_takers || symbol->aliases)
    return;
  table_remove(&program->symbols, symbol);
  list_free(&symbol->functions);
  list_free(&symbol->globals);
  list_free(&symbol->users);
  list_free(&symbol->holders);
  free(symbol->link);
  free(symbol);
}

static List *referrers(Linkage *symbol, bool are_globals) {
  return are_globals ? &symbol->holders : &symbol->users;
}

static Linkage **add_references(Program *program, const Body *body, void *owner, bool is_global) {
  Linkage **symbols = heap_allocate(body->references.count * sizeof *symbols);
  for (size_t i = 0; i < body->references.count; i++) {
    symbols[i] = symbol_for(program, body->references.items[i].link);
    list_add(referrers(symbols[i], is_global), owner);
  }
  return symbols;
}

static void remove_references(Program *program, const Body *body, Linkage **symbols, void *owner,
                              bool is_global) {
  for (size_t i = 0; i < body->references.count; i++) {
    list_remove(referrers(symbols[i], is_global), owner);
    drop_if_unused(program, symbols[i]);
  }
  free(symbols);
}

static uint64_t hash_layout(const UnitFunction *source, const SourceFile *file) {
  uint64_t hash = hash_mix(hash_mix((uintptr_t)file, source->span.begin), source->span.line);
  for (size_t i = 0; i < source->sites.count; i++) {
    const Site *site = &source->sites.items[i];
    hash = hash_mix(hash_mix(hash, site->span.begin), site->span.end);
    hash = hash_mix(hash_mix(hash, site->span.line), site->span.column);
    if (site->kind == SITE_ASSERTION && site->text) hash = hash_mix(hash, hash_string(site->text));
  }
  return hash;
}

static void tell_citers(Program *program, Function *function) {
  for (size_t i = 0; i < function->citers.count; i++) {
    SourceFile *file = function->citers.items[i];
    if (file->unit) unit_needs_report(program, file->unit);
  }
  list_free(&function->citers);
}

static void remove_function(Program *program, Function *function) {
  function_changed(program, function);
  symbol_users_changed(program, function->symbol);
  function_set_progress(program, function, COMPLETE);
  tell_citers(program, function);
  remove_references(program, function->body, function->references, function, false);
  list_remove(&function->symbol->functions, function);
  drop_if_unused(program, function->symbol);
  table_remove(&program->functions, function);
  Bytes *owned[] = {&function->result,        &function->sheets,     &function->cost,
                    &function->prices,        &function->demands,    &function->interface,
                    &function->preconditions, &function->refutations};
  for (size_t i = 0; i < sizeof owned / sizeof *owned; i++) heap_set_bytes(owned[i], (Bytes){0});
  free(function->fault);
  free(function->price_fault);
  free(function->id);
  free(function);
}

static Function *add_function(Program *program, SourceUnit *unit, const UnitFunction *source,
                              const Body *body) {
  Function *function = heap_allocate(sizeof *function);
  *function = (Function){.id = heap_string(source->id),
                         .unit = unit,
                         .source = source,
                         .body = body,
                         .symbol = symbol_for(program, source->link),
                         .progress = COMPLETE};
  list_add(&function->symbol->functions, function);
  function->references = add_references(program, body, function, false);
  table_add(&program->functions, function);
  function_changed(program, function);
  symbol_users_changed(program, function->symbol);
  return function;
}

static void update_function(Program *program, Function *function, const UnitFunction *source,
                            const Body *body, const SourceFile *file) {
  const UnitFunction *old = function->source;
  bool same_code = bytes_equal(function->body->code, body->code);
  bool same_linkage = strcmp(old->link, source->link) == 0 && old->is_weak == source->is_weak &&
                      old->is_external == source->is_external && function->file == file &&
                      old->runs_unasked == source->runs_unasked &&
                      function_compiles(function) == (body->code.length > 0);
  if (!same_code) {
    Linkage **references = add_references(program, body, function, false);
    remove_references(program, function->body, function->references, function, false);
    function->references = references;
  }
  function->source = source;
  function->body = body;
  if (!same_code || !same_linkage) function_changed(program, function);
  // Whether it is a copy of the other definitions decides where calls go.
  if (!same_code && function->symbol->functions.count > 1)
    symbol_users_changed(program, function->symbol);
  if (same_linkage) return;
  Linkage *former = function->symbol;
  function->symbol = symbol_for(program, source->link);
  list_add(&function->symbol->functions, function);
  list_remove(&former->functions, function);
  symbol_users_changed(program, former);
  symbol_users_changed(program, function->symbol);
  drop_if_unused(program, former);
}

static void link_functions(Program *program, SourceUnit *unit, const Outline *outline,
                           const Inclusion *inclusions) {
  List old = unit->functions, kept = {0};
  for (size_t i = 0; i < old.count; i++) ((Function *)old.items[i])->is_linked = false;
  for (size_t i = 0; outline && i < outline->unit->functions.count; i++) {
    const UnitFunction *source = &outline->unit->functions.items[i];
    SourceFile *file = inclusions[source->span.file].file;
    Function *function = table_find(&program->functions, source->id);
    if (function && function->is_linked) continue; // defined twice, which is among the problems
    if (function)
      update_function(program, function, source, &outline->functions[i], file);
    else
      function = add_function(program, unit, source, &outline->functions[i]);
    uint64_t layout = hash_layout(source, file);
    if (layout != function->layout) tell_citers(program, function);
    function->layout = layout;
    function->file = file;
    function->is_linked = true;
    list_add(&kept, function);
  }
  for (size_t i = 0; i < old.count; i++)
    if (!((Function *)old.items[i])->is_linked) remove_function(program, old.items[i]);
  list_free(&old);
  unit->functions = kept;
}

static Global *own_global(const Linkage *symbol, const SourceUnit *unit) {
  for (size_t i = 0; i < symbol->globals.count; i++) {
    Global *global = symbol->globals.items[i];
    if (global->unit == unit) return global;
  }
  return NULL;
}

// A global that has changed is added anew, and its old self is removed.
static void link_globals(Program *program, SourceUnit *unit, const Outline *outline) {
  List old = unit->globals, kept = {0};
  for (size_t i = 0; i < old.count; i++) ((Global *)old.items[i])->is_linked = false;
  for (size_t i = 0; outline && i < outline->globals.count; i++) {
    const Body *body = &outline->globals.items[i];
    Linkage *symbol = symbol_for(program, body->link);
    Global *global = own_global(symbol, unit);
    if (!global || global->is_linked || !bytes_equal(global->body->code, body->code)) {
      global = heap_allocate(sizeof *global);
      *global = (Global){.symbol = symbol, .unit = unit};
      list_add(&symbol->globals, global);
      global->references = add_references(program, body, global, true);
      global_changed(program, symbol);
    }
    global->body = body;
    global->is_linked = true;
    list_add(&kept, global);
  }
  for (size_t i = 0; i < old.count; i++) {
    Global *global = old.items[i];
    if (global->is_linked) continue;
    global_changed(program, global->symbol);
    remove_references(program, global->body, global->references, global, true);
    list_remove(&global->symbol->globals, global);
    drop_if_unused(program, global->symbol);
    free(global);
  }
  list_free(&old);
  unit->globals = kept;
}

static void count_address_takers(Program *program, const Unit *unit, bool is_added) {
  for (size_t i = 0; unit && i < unit->address_taken.count; i++) {
    Linkage *symbol = symbol_for(program, unit->address_taken.items[i]);
    bool flips = is_added ? symbol->address_takers++ == 0 : --symbol->address_takers == 0;
    for (size_t k = 0; flips && k < symbol->functions.count; k++)
      function_changed(program, symbol->functions.items[k]);
    drop_if_unused(program, symbol);
  }
}

static void count_aliases(Program *program, const Unit *unit, bool is_added) {
  for (size_t i = 0; unit && i < unit->aliases.count; i++) {
    Linkage *symbol = symbol_for(program, unit->aliases.items[i]);
    if (is_added ? symbol->aliases++ == 0 : --symbol->aliases == 0)
      symbol_users_changed(program, symbol);
    drop_if_unused(program, symbol);
  }
}

static bool has_problems(const Outline *outline) {
  return outline && outline->unit && outline->unit->problems.count;
}

// What one unit does may bear on every function, so the first and the last such unit change all.
static void count_unit(Program *program, size_t *count, bool counted, bool counts) {
  bool had_any = *count > 0;
  *count = *count + counts - counted;
  if (had_any == (*count > 0)) return;
  List functions = table_entries(&program->functions);
  for (size_t i = 0; i < functions.count; i++) function_changed(program, functions.items[i]);
  list_free(&functions);
}

static bool makes_memory_stream(const Unit *unit) { return unit && unit->makes_memory_stream; }
static bool shares_memory(const Unit *unit) { return unit && unit->shares_memory; }

static bool has_constructor(const Unit *unit) {
  for (size_t i = 0; unit && i < unit->functions.count; i++)
    if (unit->functions.items[i].runs_unasked) return true;
  return false;
}

static bool replaces_library(const Unit *unit) {
  for (size_t i = 0; unit && i < unit->functions.count; i++)
    if (replaces_library_base(&unit->functions.items[i])) return true;
  return false;
}

void link_unit(Program *program, SourceUnit *unit, const Outline *outline,
               const Inclusion *inclusions) {
  link_functions(program, unit, outline, inclusions);
  link_globals(program, unit, outline);
  const Unit *before = unit->outline.unit, *after = outline ? outline->unit : NULL;
  count_address_takers(program, after, true);
  count_address_takers(program, before, false);
  count_aliases(program, after, true);
  count_aliases(program, before, false);
  count_unit(program, &program->library_replacers, replaces_library(before),
             replaces_library(after));
  count_unit(program, &program->memory_stream_makers, makes_memory_stream(before),
             makes_memory_stream(after));
  count_unit(program, &program->memory_sharers, shares_memory(before), shares_memory(after));
  count_unit(program, &program->constructor_holders, has_constructor(before),
             has_constructor(after));
  if (has_problems(outline) == has_problems(&unit->outline)) return;
  for (size_t i = 0; i < unit->functions.count; i++) {
    Function *function = unit->functions.items[i];
    if (!function->source->is_external && function->symbol->address_takers)
      function_changed(program, function); // it starts or stops being a real start
  }
}

static bool is_copy(const Function *function, const Function *original) {
  return function->file == original->file && function->body->meaning == original->body->meaning;
}

// A unit is always linked with its own ordinary definition. Any definition may stand in for its own
// weak or inline one, so they must all be copies of it. Macros can make one text mean two things.
Function *resolve_function(const Linkage *symbol, const SourceUnit *from) {
  Function *own = NULL, *strong = NULL;
  size_t strong_count = 0;
  for (size_t i = 0; i < symbol->functions.count; i++) {
    Function *function = symbol->functions.items[i];
    if (function->unit == from) own = function;
    if (!function->source->is_weak) strong = function;
    strong_count += !function->source->is_weak;
  }
  if (own && !own->source->is_weak) return own;
  if (!own && strong_count == 1) return strong;
  if (symbol->aliases) return NULL;
  if (symbol->functions.count == 1) return symbol->functions.items[0];
  for (size_t i = 0; own && i < symbol->functions.count; i++)
    if (!is_copy(symbol->functions.items[i], own)) return NULL;
  return own && strong_count == 1 ? strong : own;
}

Global *resolve_global(const Linkage *symbol) {
  Global *first = symbol->globals.count ? symbol->globals.items[0] : NULL;
  for (size_t i = 1; i < symbol->globals.count; i++)
    if (!bytes_equal(first->body->code, ((Global *)symbol->globals.items[i])->body->code))
      return NULL;
  return first;
}

Function *function_callee(const Function *function, size_t reference) {
  if (function->body->references.items[reference].kind != REFERS_TO_FUNCTION) return NULL;
  return resolve_function(function->references[reference], function->unit);
}

Function *function_callee_at(const Function *function, const Site *site) {
  for (size_t k = 0; site->kind == SITE_CALL && site->link && k < function->body->references.count;
       k++)
    if (strcmp(function->body->references.items[k].link, site->link) == 0)
      return function_callee(function, k);
  return NULL;
}

Function *find_function(const Program *program, const char *name) {
  const Linkage *symbol = table_find(&program->symbols, name);
  if (symbol && symbol->functions.count) return resolve_function(symbol, NULL);
  Function *found = NULL;
  for (size_t i = 0; i < program->units.count; i++) {
    const SourceUnit *unit = program->units.items[i];
    for (size_t k = 0; k < unit->functions.count; k++) {
      Function *function = unit->functions.items[k];
      if (strcmp(function->source->name, name) != 0) continue;
      if (found) return NULL;
      found = function;
    }
  }
  return found;
}

bool program_has_constructors(const Program *program) { return program->constructor_holders > 0; }

bool program_has_problems(const Program *program) {
  for (size_t i = 0; i < program->units.count; i++) {
    const SourceUnit *unit = program->units.items[i];
    if (has_problems(&unit->outline)) return true;
  }
  return false;
}

bool function_is_exposed(const Program *program, const Function *function) {
  return function->source->runs_unasked || function->symbol->address_takers ||
         (program->entry_name ? function == program->entry : function->source->is_external);
}

// A constructor runs before the entry, which then does not find the globals as they started. In
// code that does not compile, a name that is only called may pass for an address that is taken.
bool function_is_real_start(const Program *program, const Function *function) {
  if (program->entry_name) return function == program->entry && !program_has_constructors(program);
  return function->source->is_external ||
         (function->symbol->address_takers && !has_problems(&function->unit->outline));
}
