// Small questions about libclang's cursors.
#include "parser.h"

#include <string.h>

const char *cursor_string(Arena *arena, CXString string) {
  const char *characters = clang_getCString(string);
  const char *copy = string_copy(arena, characters ? characters : "");
  clang_disposeString(string);
  return copy;
}

// libclang spells what has no name by its position, as in "(anonymous at a.c:3:1)".
const char *cursor_proper_name(Arena *arena, CXCursor declaration) {
  const char *name = cursor_string(arena, clang_getCursorSpelling(declaration));
  return *name && !strpbrk(name, "( ") ? name : NULL;
}

typedef struct {
  Arena *arena;
  Cursors cursors;
} Collector;

static enum CXChildVisitResult collect(CXCursor cursor, CXCursor parent, CXClientData data) {
  (void)parent;
  Collector *collector = data;
  vector_push(collector->arena, &collector->cursors, cursor);
  return CXChildVisit_Continue;
}

Cursors cursor_children(Arena *arena, CXCursor cursor) {
  Collector collector = {.arena = arena};
  clang_visitChildren(cursor, collect, &collector);
  return collector.cursors;
}

bool cursor_is_system(CXCursor cursor) {
  return clang_Location_isInSystemHeader(clang_getCursorLocation(cursor));
}

bool cursor_evaluate(CXCursor cursor, IrValue *value) {
  CXEvalResult result = clang_Cursor_Evaluate(cursor);
  if (!result) return false;
  bool is_integer = clang_EvalResult_getKind(result) == CXEval_Int;
  if (is_integer && clang_EvalResult_isUnsignedInt(result))
    *value = clang_EvalResult_getAsUnsigned(result);
  else if (is_integer)
    *value = clang_EvalResult_getAsLongLong(result);
  clang_EvalResult_dispose(result);
  return is_integer;
}

const char *cursor_print(Arena *arena, CXCursor declaration, bool with_body) {
  CXPrintingPolicy policy = clang_getCursorPrintingPolicy(declaration);
  clang_PrintingPolicy_setProperty(policy, CXPrintingPolicy_TerseOutput, !with_body);
  clang_PrintingPolicy_setProperty(policy, CXPrintingPolicy_SuppressInitializers, !with_body);
  clang_PrintingPolicy_setProperty(policy, CXPrintingPolicy_AnonymousTagLocations, 0);
  clang_PrintingPolicy_setProperty(policy, CXPrintingPolicy_Indentation, 0);
  const char *text = cursor_string(arena, clang_getCursorPrettyPrinted(declaration, policy));
  clang_PrintingPolicy_dispose(policy);
  return text;
}
