// Paths to memory as the source would write them, with a cast where it is seen as another type.
#include "summa/ir.h"

#include <string.h>

const char *ir_cast_name(Arena *arena, IrRoot root, const char *target) {
  bool is_pointer = !root.is_object || (root.target && strchr(root.target, '['));
  return string_format(arena, "(%s%s*)%s%s", target, strchr(target, '*') ? "" : " ",
                       is_pointer ? "" : "&", root.name);
}

// An array is indexed as its elements are.
static bool needs_cast(IrRoot root, const char *member, const char *view) {
  if (!root.target || !view || strcmp(root.target, view) == 0) return false;
  if (*member != '[') return true;
  size_t length = strlen(view);
  return !root.is_object || strncmp(root.target, view, length) != 0 ||
         strcmp(root.target + length, "[]") != 0;
}

const char *ir_path_name(Arena *arena, IrRoot root, const char *member, const char *view) {
  if (needs_cast(root, member, view)) {
    if (!*view || strpbrk(view, "[{")) return NULL;
    root = (IrRoot){.name = ir_cast_name(arena, root, view)};
    if (*member) root.name = string_format(arena, "(%s)", root.name);
  } else if (*member && (*root.name == '*' || *root.name == '&')) {
    root.name = string_format(arena, "(%s)", root.name);
  }
  if (!*member) return root.is_object ? root.name : string_format(arena, "*%s", root.name);
  const char *joint = *member == '[' ? "" : root.is_object ? "." : "->";
  return string_format(arena, "%s%s%s", root.name, joint, member);
}
