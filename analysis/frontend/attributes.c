// The attributes of declarations.
#include "parser.h"

#include <stdlib.h>
#include <string.h>

// Appends the name that starts at `name`, without the underscores that may surround it.
static void append_bare_name(Text *names, const char *name) {
  while (*name == '_') name++;
  size_t length = 0;
  while (is_name_character((unsigned char)name[length])) length++;
  while (length && name[length - 1] == '_') length--;
  text_append_bytes(names, name, length);
  text_append(names, " ");
}

// libclang exposes few kinds of attribute, so each is named by its first token. Where that is only
// the scope of `[[gnu::name]]`, the printed declaration has the name.
const char *cursor_attributes(Parser *parser, CXCursor declaration) {
  if (!clang_Cursor_hasAttrs(declaration)) return "";
  Text names = {.arena = parser->scratch};
  Cursors children = cursor_children(parser->scratch, declaration);
  for (size_t i = 0; i < children.count; i++) {
    CXCursor child = children.items[i];
    if (child.kind == CXCursor_PureAttr || child.kind == CXCursor_ConstAttr)
      text_append(&names, "pure ");
    if (child.kind == CXCursor_AsmLabelAttr) text_append(&names, "asm ");
    if (child.kind != CXCursor_UnexposedAttr) continue;
    CXSourceLocation location = clang_getCursorLocation(child);
    CXToken *tokens = NULL;
    unsigned count = 0;
    clang_tokenize(parser->clang, clang_getRange(location, location), &tokens, &count);
    const char *name =
        count ? cursor_string(parser->scratch, clang_getTokenSpelling(parser->clang, tokens[0]))
              : "";
    // The attribute of an earlier `#pragma weak` stands at the name that it declares.
    if (strcmp(name, cursor_string(parser->scratch, clang_getCursorSpelling(declaration))) == 0)
      text_append(&names, "weak ");
    append_bare_name(&names, name);
    clang_disposeTokens(parser->clang, tokens, count);
  }
  if (is_among("gnu", text_string(&names))) {
    const char *printed = cursor_print(parser->scratch, declaration, false);
    while ((printed = strstr(printed, "[[gnu::"))) append_bare_name(&names, printed += 7);
  }
  return text_string(&names);
}

const char *cursor_attribute_argument(Parser *parser, CXCursor declaration, const char *name) {
  const char *printed = cursor_print(parser->scratch, declaration, false);
  const char *at = strstr(printed, string_format(parser->scratch, "((%s(", name));
  if (!at) at = strstr(printed, string_format(parser->scratch, "::%s(", name));
  if (!at) return NULL;
  at += strlen(name) + 3;
  at += *at == '"';
  return string_format(parser->arena, "%.*s", (int)strcspn(at, "\")"), at);
}

static bool is_static_array(Parser *parser, CXCursor parameter) {
  CXType type = clang_getCursorType(parameter);
  if (type.kind != CXType_ConstantArray && type.kind != CXType_VariableArray) return false;
  const char *length = strchr(cursor_string(parser->scratch, clang_getTypeSpelling(type)), '[');
  return length && is_among("static", string_format(parser->scratch, "%.*s",
                                                    (int)strcspn(length + 1, "]"), length + 1));
}

// The function's own attributes are printed outside all parentheses. With no list, all are meant.
static uint64_t listed_as_nonnull(const char *printed) {
  static const char *const starts[] = {"__attribute__((nonnull", "[[gnu::nonnull"};
  uint64_t listed = 0;
  for (int depth = 0; *printed; printed++) {
    for (size_t i = 0; depth == 0 && i < sizeof starts / sizeof *starts; i++) {
      if (strncmp(printed, starts[i], strlen(starts[i])) != 0) continue;
      char *at = (char *)printed + strlen(starts[i]);
      if (*at != '(' || at[1] == ')') return UINT64_MAX;
      while (*at == '(' || *at == ',') {
        unsigned long position = strtoul(at + 1, &at, 10);
        if (position >= 1 && position <= 64) listed |= UINT64_C(1) << (position - 1);
      }
    }
    depth += (*printed == '(') - (*printed == ')');
  }
  return listed;
}

uint64_t cursor_nonnull_parameters(Parser *parser, CXCursor function) {
  uint64_t found = is_among("nonnull", cursor_attributes(parser, function))
                       ? listed_as_nonnull(cursor_print(parser->scratch, function, false))
                       : 0;
  for (int i = 0; i < clang_Cursor_getNumArguments(function) && i < 64; i++) {
    CXCursor parameter = clang_Cursor_getArgument(function, (unsigned)i);
    if (is_static_array(parser, parameter) ||
        is_among("nonnull", cursor_attributes(parser, parameter)))
      found |= UINT64_C(1) << i;
  }
  return found;
}
