// From a request to a unit: checks the file, runs libclang, and drives the stages in turn.
#include "comments.h"
#include "lower.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
  MAX_FILE_MEGABYTES = 64,
  SNIFFED_BYTES = 4096,
  STACK_BYTES = 64 << 20,
  SIGNAL_STACK_BYTES = 1 << 17
};

static const char *fault_in_text(Arena *arena, Bytes start, size_t length) {
  if (length > (size_t)MAX_FILE_MEGABYTES << 20)
    return string_format(arena, "the file is larger than %d MB", MAX_FILE_MEGABYTES);
  size_t sniffed = start.length < SNIFFED_BYTES ? start.length : SNIFFED_BYTES;
  return sniffed && memchr(start.data, 0, sniffed) ? "this is a binary file, not C source" : NULL;
}

// Why the main file cannot be parsed, or null.
static const char *fault_in_file(Arena *arena, const ParseRequest *request) {
  for (size_t i = 0; i < request->unsaved.count; i++) {
    const UnsavedFile *unsaved = &request->unsaved.items[i];
    if (strcmp(unsaved->path, request->path) == 0)
      return fault_in_text(arena, unsaved->content, unsaved->content.length);
  }
  struct stat status;
  bool exists = stat(request->path, &status) == 0;
  if (exists && !S_ISREG(status.st_mode))
    return S_ISDIR(status.st_mode) ? "this is a directory" : "this is not a regular file";
  FILE *file = exists ? fopen(request->path, "rb") : NULL;
  if (!file) return string_format(arena, "cannot read the file: %s", strerror(errno));
  uint8_t start[SNIFFED_BYTES];
  size_t length = fread(start, 1, sizeof start, file);
  fclose(file);
  return fault_in_text(arena, (Bytes){start, length}, (size_t)status.st_size);
}

static bool is_big_endian(const char *architecture) {
  return is_among(architecture,
                  "armeb thumbeb aarch64_be bpfeb lanai m68k mips mips64 mipsisa32r6 mipsisa64r6 "
                  "powerpc powerpc64 ppc ppc32 ppc64 s390x sparc sparc64 sparcv9 systemz tce") ||
         strncmp(architecture, "armeb", 5) == 0 || strncmp(architecture, "thumbeb", 7) == 0;
}

// The last of two opposite flags wins.
static bool is_on(const ParseRequest *request, const char *on, const char *off) {
  for (size_t i = request->flags.count; i-- > 0;) {
    const char *flag = request->flags.items[i];
    if (strcmp(flag, on) == 0 || strcmp(flag, off) == 0) return strcmp(flag, on) == 0;
  }
  return false;
}

static Target target_of(Parser *parser) {
  const ParseRequest *request = parser->request;
  CXTargetInfo info = clang_getTranslationUnitTargetInfo(parser->clang);
  char *triple = (char *)cursor_string(parser->scratch, clang_TargetInfo_getTriple(info));
  int pointer_bits = clang_TargetInfo_getPointerWidth(info);
  clang_TargetInfo_dispose(info);
  bool is_microsoft = strstr(triple, "msvc") != NULL;
  triple[strcspn(triple, "-")] = 0;
  bool signed_wraps = is_on(request, "-fwrapv", "-fno-wrapv") ||
                      is_on(request, "-fno-strict-overflow", "-fstrict-overflow");
  bool is_hosted = !is_on(request, "-ffreestanding", "-fhosted");
  return (Target){
      .pointer_bits = (uint8_t)pointer_bits,
      .int_bits = pointer_bits == 16 ? 16 : 32,
      .is_big_endian = is_big_endian(triple),
      .architecture = triple,
      .is_hosted = is_hosted,
      .knows_library = is_hosted && !is_on(request, "-fno-builtin", "-fbuiltin"),
      .pointers_wrap = signed_wraps || is_on(request, "-fwrapv-pointer", "-fno-wrapv-pointer"),
      .signed_wraps = signed_wraps,
      .ignores_types = is_microsoft || is_on(request, "-fno-strict-aliasing", "-fstrict-aliasing"),
      .keeps_null_checks =
          is_on(request, "-fno-delete-null-pointer-checks", "-fdelete-null-pointer-checks"),
      .merges_tentative = is_on(request, "-fcommon", "-fno-common")};
}

static enum CXChildVisitResult stop_at_signed_bit_field(CXCursor cursor, CXCursor parent,
                                                        CXClientData data) {
  (void)parent;
  Parser *parser = data;
  if (!clang_Cursor_isBitField(cursor)) return CXChildVisit_Recurse;
  enum CXTypeKind kind = clang_getCanonicalType(clang_getCursorType(cursor)).kind;
  bool is_named = *cursor_string(parser->scratch, clang_getCursorSpelling(cursor));
  return is_named && kind >= CXType_Char_S && kind <= CXType_Int128 ? CXChildVisit_Break
                                                                    : CXChildVisit_Continue;
}

// Clang does not keep whether `signed` was written, so each may be a plain one.
static bool has_signed_bit_field(Parser *parser) {
  return clang_visitChildren(clang_getTranslationUnitCursor(parser->clang),
                             stop_at_signed_bit_field, parser) != 0;
}

// The declarations outside system headers. The others are read only when something names them.
static Cursors user_declarations(Parser *parser) {
  Cursors all = cursor_children(parser->scratch, clang_getTranslationUnitCursor(parser->clang));
  size_t kept = 0;
  for (size_t i = 0; i < all.count; i++)
    if (!cursor_is_system(all.items[i])) all.items[kept++] = all.items[i];
  all.count = kept;
  return all;
}

// Whoever calls an alias or an indirect function runs the function that its attribute names.
static void read_alias(Parser *parser, CXCursor declaration, Cursors declarations) {
  const char *attributes = cursor_attributes(parser, declaration);
  const char *kind = is_among("alias", attributes) ? "alias" : "ifunc";
  if (!is_among(kind, attributes)) return;
  if (clang_getCursorLinkage(declaration) == CXLinkage_External)
    vector_push(parser->arena, &parser->unit->aliases,
                cursor_string(parser->arena, clang_getCursorSpelling(declaration)));
  const char *target = cursor_attribute_argument(parser, declaration, kind);
  for (size_t i = 0; target && i < declarations.count; i++) {
    CXCursor other = declarations.items[i];
    if (other.kind == CXCursor_FunctionDecl &&
        strcmp(cursor_string(parser->scratch, clang_getCursorSpelling(other)), target) == 0)
      entity_of(parser, other, NULL)->escapes = true;
  }
}

static void read_definitions(Parser *parser) {
  Cursors declarations = user_declarations(parser);
  Bitset spoiled = find_spoiled(parser, declarations);
  for (size_t i = 0; i < declarations.count; i++) {
    CXCursor cursor = declarations.items[i];
    if (cursor.kind != CXCursor_FunctionDecl && cursor.kind != CXCursor_VarDecl) continue;
    Entity *entity = entity_of(parser, cursor, NULL);
    if (cursor.kind == CXCursor_FunctionDecl) read_alias(parser, cursor, declarations);
    bool defines = cursor.kind == CXCursor_VarDecl || clang_isCursorDefinition(cursor);
    entity->is_spoiled |= defines && bitset_has(spoiled, i);
  }
  // Building a tree may meet more entities, a static local among them, which has its tree then.
  for (size_t i = 0; i < parser->statics.count; i++) {
    Entity *entity = parser->statics.items[i];
    if (entity->is_defined && !entity->is_spoiled && !entity->tree) tree_build(parser, entity);
    usage_scan(entity);
  }
  suspect_macro_bodies(parser);
  entities_settle(parser);
  effects_compute(parser);
}

// Globals go first, since an initializer may enlarge one. Lowering adds the literals that it meets.
static void lower_definitions(Parser *parser) {
  Unit *unit = parser->unit;
  size_t lowered = 0;
  for (int round = 0; round < 2; round++) {
    for (; lowered < parser->statics.count; lowered++) {
      Entity *entity = parser->statics.items[lowered];
      if (entity->kind == ENTITY_GLOBAL && entity->is_defined)
        vector_push(parser->arena, &unit->globals, lower_global(parser, entity));
    }
    for (size_t i = 0; round == 0 && i < lowered; i++) {
      const Entity *entity = parser->statics.items[i];
      if (entity_is_reported(entity))
        vector_push(parser->arena, &unit->functions, lower_function(parser, entity));
      if (entity->kind != ENTITY_FUNCTION || !entity->escapes) continue;
      vector_push(parser->arena, &unit->address_taken, entity->symbol.link);
      unit->makes_memory_stream |= entity_makes_memory_stream(entity, true);
      unit->shares_memory |= entity_shares_memory(entity, true);
    }
  }
}

static void fail(Parser *parser, const char *message) {
  Unit *unit = parser->unit;
  unit->files.count = 0;
  vector_push(parser->arena, &unit->files,
              (UnitFile){.path = string_copy(parser->arena, parser->request->path)});
  add_problem(parser, (Span){0}, message);
}

static const char *blame_flags(const Parser *parser) {
  Strings flags = parser->request->flags;
  Text text = {.arena = parser->arena};
  text_append(&text, "clang cannot parse this file with these flags:");
  for (size_t i = 0; i < flags.count; i++) text_print(&text, " %s", flags.items[i]);
  return flags.count ? text_string(&text) : "clang cannot parse this file";
}

// libclang recovers from its own crashes. On a stack of its own, its handler also survives source
// that is nested deeply enough to overflow the parser's.
static void *parse_on_large_stack(void *data) {
  Parser *parser = data;
  CXIndex index = clang_createIndex(0, 0);
  stack_t previous, stack = {.ss_sp = malloc(SIGNAL_STACK_BYTES), .ss_size = SIGNAL_STACK_BYTES};
  bool has_stack = stack.ss_sp && sigaltstack(&stack, &previous) == 0;
  struct sigaction action;
  if (has_stack && sigaction(SIGSEGV, NULL, &action) == 0) {
    action.sa_flags |= SA_ONSTACK;
    sigaction(SIGSEGV, &action, NULL);
  }
  enum CXErrorCode code = parse_with_markers(parser, index);
  if (code == CXError_Success &&
      is_on(parser->request, "-funsigned-bitfields", "-fsigned-bitfields") &&
      has_signed_bit_field(parser)) {
    add_problem(parser, (Span){0},
                "the file is not analysed: '-funsigned-bitfields' changes its bit-fields of signed "
                "types, which is not modelled");
  } else if (code == CXError_Success) {
    parser->target = target_of(parser);
    read_definitions(parser);
    find_common_sequences(parser);
    lower_definitions(parser);
    list_comments(parser);
    find_aims(parser);
  } else {
    fail(parser, code == CXError_Crashed
                     ? "clang crashed on this file, which may be nested too deeply"
                     : blame_flags(parser));
  }
  clang_disposeTranslationUnit(parser->clang);
  clang_disposeIndex(index);
  if (has_stack) sigaltstack(&previous, NULL);
  free(stack.ss_sp);
  return NULL;
}

Unit *parse_unit(Arena *arena, const ParseRequest *request) {
  Parser parser = {.arena = arena, .request = request, .unit = arena_new(arena, Unit)};
  const char *fault = fault_in_file(arena, request);
  if (fault) {
    fail(&parser, fault);
    return parser.unit;
  }
  parser.scratch = arena_create();
  setenv("LIBCLANG_NOTHREADS", "1", 0); // or it would parse on a thread with a small stack
  pthread_attr_t attributes;
  pthread_t thread;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, STACK_BYTES);
  if (pthread_create(&thread, &attributes, parse_on_large_stack, &parser) == 0)
    pthread_join(thread, NULL);
  else
    fail(&parser, "there is no memory left to parse this file");
  pthread_attr_destroy(&attributes);
  arena_destroy(parser.scratch);
  return parser.unit;
}
