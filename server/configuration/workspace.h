// Which files make up a project, and how each is compiled. A workspace is read once; to notice a
// change, read another.
#pragma once

#include "settings.h"
#include "summa/map.h"

#define SETTINGS_NAME ".summa.json"
#define DATABASE_NAME "compile_commands.json"
#define FLAGS_NAME "compile_flags.txt"
#define DEFAULT_FLAGS_NOTE "found no " DATABASE_NAME " or " FLAGS_NAME "; using default flags"

// How to parse one translation unit.
typedef struct {
  const char *path;    // resolved
  const char *spelled; // absolute, but as the build names it: headers are looked for beside it
  const char *directory;
  Strings flags; // safe
} Command;
typedef VECTOR(Command) Commands;

typedef struct {
  const char *start;    // the resolved directory from which the project's root is looked for
  const char *fallback; // the root if nothing marks one
  const char *database; // a database or its directory, which overrides the settings; may be null
  json_t *overrides;    // settings that override the file's; may be null
  Strings flags;        // come after all others
} WorkspaceRequest;

typedef struct {
  Arena *arena; // holds all of it
  const char *root;
  Settings settings;
  Problems problems;
  Strings refused_flags; // of those that the user gave
  Strings inputs;        // the files that it was read from, or would be if they were there
  NameMap known_inputs;  // the same
  bool has_flags;        // a database or compile_flags.txt was found
  Commands database;     // its C files, sorted, without `extra_flags`
  NameMap commands;      // the same, by path
  Strings common_flags;  // for a project with no database
  Strings extra_flags;
} Workspace;

Workspace *workspace_read(const WorkspaceRequest *request);
void workspace_destroy(Workspace *workspace);

// For an absolute path. A file that the database lacks gets the flags of its nearest neighbour.
Command workspace_command(Arena *arena, const Workspace *workspace, const char *spelled);

typedef struct {
  Commands commands;
  Strings directories; // that were searched
  bool is_cut_short;   // the search met its limit
} Sources;

// The C files below a resolved directory that are not excluded: those of the database, or if it has
// none there, those on disk. With no directory, all of the project's.
Sources workspace_sources(Arena *arena, const Workspace *workspace, const char *directory);

bool workspace_excludes(const Workspace *workspace, const char *path);
