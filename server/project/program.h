// The program as the server knows it: files, the units that read them, and the functions that
// those define, linked by name. Each change marks what it can affect, and nothing else, so the work
// for an edit does not grow with the project. The scheduler does the marked work.
//
// sources.c keeps files and units, link.c keeps functions and symbols, and results.c keeps what the
// analysis says of them.
#pragma once

#include "../base/heap.h"
#include "../configuration/workspace.h"
#include "../workers/outline.h"
#include "../workers/pool.h"
#include "summa/summary.h"

typedef struct SourceUnit SourceUnit;
typedef struct Function Function;

// A job, with what it is for.
typedef struct {
  Job job;
  Hash key;         // of its request
  Hash plain_key;   // of a summary's, without the callees' demands
  SourceUnit *unit; // to parse
  List functions;   // the members to summarise or to price, or the root to refute from
} Task;

// A file of the project. It lasts as long as the program.
typedef struct {
  char *path;    // resolved
  char *shown;   // as the user named it, or null
  Bytes buffer;  // borrowed from the editor's document, while `is_open`
  uint64_t hash; // of the buffer or else the disk's content, when `has_hash`
  bool is_open, has_hash;
  SourceUnit *unit; // whose main file it is, or null
  List readers;     // of SourceUnit: those that read it when they were last parsed
  bool is_unpublished;
} SourceFile;

typedef struct {
  SourceFile *file;  // null for one of the system's
  uint64_t reported; // stands for what the unit last reported of this file; 0 for nothing
} Inclusion;

struct SourceUnit {
  SourceFile *file;
  Arena *command_arena, *arena;
  Command command;
  bool is_loose; // it is here only because its file is open
  bool needs_parse, is_urgent, is_unreported;
  Task *task;
  uint64_t parse_start;  // by file_clock
  unsigned reparses;     // in a row, for files that changed while it was parsed
  Outline outline;       // `outline.unit` is null until it is parsed
  Inclusion *inclusions; // one for each of the outline's files
  List functions, globals;
  size_t incomplete; // how many of its functions are
  uint64_t visit;
};

// All that has one link.
typedef struct {
  char *link;
  List functions, globals; // its definitions
  List users, holders;     // the functions and the globals that name it
  size_t address_takers;
  size_t aliases; // units that define it as another name for a function
  uint64_t visit;
} Linkage;

typedef struct {
  Linkage *symbol;
  SourceUnit *unit;
  const Body *body;
  Linkage **references; // one for each of the body's
  bool is_linked;       // false only while its unit is being linked again
  uint64_t visit;
} Global;

typedef enum {
  UNSETTLED,  // its summary may be out of date. Then so may those of all its callers.
  SUMMARIZED, // the search for failing runs is still to do
  COMPLETE,
} Progress;

struct Function {
  char *id;
  SourceUnit *unit;
  SourceFile *file; // null in a system header
  const UnitFunction *source;
  const Body *body;
  Linkage *symbol, **references;
  uint64_t layout; // stands for the positions and texts of its sites
  List citers;     // of SourceFile: the main files of units whose reports show those

  Progress progress;
  size_t incomplete_index;
  bool is_linked; // as for a global
  bool is_dirty;  // something in its request may have changed
  Task *task;

  // The last summary job. It left a result or a fault.
  Hash key;     // with the callees' demands if it `reads_demands`
  Bytes sheets; // of the component, with its first member
  size_t component_size;
  Bytes result, interface;
  Bytes preconditions; // their sites, each as by write_unsigned
  char *fault;
  bool reaches_limit; // a comment on a loop, which runs from here must answer for
  bool reads_demands, has_open_checks, leads_component;
  bool is_analyzed_anew; // and the client has not been told
  bool is_priced_anew;

  // The last pricing job, likewise.
  Hash price_key;
  Bytes cost, prices, demands;
  char *price_fault;

  Hash refutation_key;
  Bytes refutations; // empty for none

  uint64_t visit;
  uint64_t plan;         // the last one that it was part of
  struct PlanNode *node; // its place there
};

typedef struct {
  Table files, functions, symbols;
  List units, open_files;
  List unparsed;    // of SourceUnit: those that need a parse, and have no task
  List urgent;      // of SourceUnit: those behind open files
  List unreported;  // of SourceUnit: those whose report may have changed
  List unpublished; // of SourceFile
  List incomplete;  // of Function
  size_t parsing;   // units with a task
  size_t memory_stream_makers, memory_sharers, constructor_holders, library_replacers; // units
  bool needs_plan;
  uint64_t visit; // the last stamp that a walk used

  const Workspace *workspace; // borrowed
  Options options;
  // With an entry, the sources must not change once they are parsed.
  const char *entry_name; // borrowed; null for none
  Function *entry;        // found when the work is planned

  // If set, it is told each folder that bears on a parse, and when that parse began. It gives true
  // if a change there since then may have gone unnoticed.
  bool (*follow)(void *context, const char *directory, uint64_t since);
  void *follow_context;
} Program;

// sources.c

void program_destroy(Program *program);

// Marks what the change of settings affects. The old workspace must still be alive.
void program_configure(Program *program, const Workspace *workspace, Options options);

SourceFile *program_file(Program *program, const char *path); // makes it if it is new

// Adds a unit, or gives it a new command.
SourceUnit *program_set_unit(Program *program, const Command *command);
void program_remove_unit(Program *program, SourceUnit *unit);

// The editor's text for a file. With null, the disk counts again.
void program_set_buffer(Program *program, SourceFile *file, const Bytes *buffer);
void program_file_changed(Program *program, SourceFile *file);

void unit_needs_parse(Program *program, SourceUnit *unit);
void unit_needs_report(Program *program, SourceUnit *unit);
void file_needs_publishing(Program *program, SourceFile *file);
bool unit_is_complete(const SourceUnit *unit);
size_t unit_inclusion_count(const SourceUnit *unit);
Inclusion *unit_inclusion(const SourceUnit *unit, const SourceFile *file); // or null
size_t program_parses_due(const Program *program);

// Takes the outcome of a parse job that ended by itself.
void unit_take_parse(Program *program, SourceUnit *unit, const Outcome *outcome);

// link.c

// Replaces the unit's definitions by those of `outline`, whose files are `inclusions`. The unit
// still has its old outline. With a null outline, removes them.
void link_unit(Program *program, SourceUnit *unit, const Outline *outline,
               const Inclusion *inclusions);

// The definition that a name stands for in a unit. Null if there is none, or no telling which.
Function *resolve_function(const Linkage *symbol, const SourceUnit *from);
Global *resolve_global(const Linkage *symbol);
Function *function_callee(const Function *function, size_t reference); // null for a global too
Function *function_callee_at(const Function *function, const Site *site);

Function *find_function(const Program *program, const char *name); // null for none, or several
bool program_has_problems(const Program *program);
bool program_has_constructors(const Program *program);
bool function_is_exposed(const Program *program, const Function *function);

// Whether any inputs can really be passed to it, so that a failing run from it counts.
bool function_is_real_start(const Program *program, const Function *function);

// results.c

bool function_compiles(const Function *function);
Bytes function_interface(const Function *function); // empty if it has no result
Reason fault_reason(const Function *function);      // none if no job faulted
void function_set_progress(Program *program, Function *function, Progress progress);

// Something in its request has changed.
void function_changed(Program *program, Function *function);
void symbol_users_changed(Program *program, Linkage *symbol);
void global_changed(Program *program, Linkage *symbol);

// Cuts a task, which may be null, loose from what it was for.
void task_cancel(Task *task);

// Take the outcome of a job that ended by itself.
void take_summaries(Program *program, const Task *task, const Outcome *outcome);
void take_prices(Program *program, const Task *task, const Outcome *outcome);
void take_refutations(Program *program, Function *root, Hash key, Bytes refutations);
