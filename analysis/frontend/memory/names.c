// Access paths in the words of the source.
#include "places.h"

#include <inttypes.h>
#include <string.h>

// Without the "[0]" of an array's first element.
static size_t array_name_length(const char *member) {
  size_t length = strlen(member);
  return length >= 3 && strcmp(member + length - 3, "[0]") == 0 ? length - 3 : length;
}

bool names_array(const char *member) {
  return member && *member != '[' && array_name_length(member) != strlen(member);
}

const char *join_members(Arena *arena, const char *outer, const char *inner) {
  if (!outer || !inner) return NULL;
  if (!*outer || !*inner) return *outer ? outer : inner;
  if (*inner != '[') return string_format(arena, "%s.%s", outer, inner);
  size_t length = array_name_length(outer);
  return length == strlen(outer) ? NULL : string_format(arena, "%.*s%s", (int)length, outer, inner);
}

static bool same_type(const char *one, const char *other) {
  return !one || !other || strcmp(one, other) == 0;
}

Value with_member(Arena *arena, Value outer, const char *member, const char *view,
                  const char *target) {
  if (!outer.member || !*outer.member)
    outer.view = view;
  else if (!same_type(outer.target, view))
    outer.view = "";
  if (member && *member) outer.target = target;
  outer.member = join_members(arena, outer.member, member);
  return outer;
}

IrAccess access_from_node(Arena *arena, Value address, const IrAccess *access) {
  Value place = with_member(arena, address, access->member, access->view, NULL);
  IrAccess from_node = *access;
  from_node.member = place.member;
  from_node.view = place.view;
  return from_node;
}

const char *node_name(Arena *arena, const Node *node) {
  if (node->cell) return cell_path(arena, node->cell);
  return node->name || node->root == node ? node->name : node_name(arena, node->root);
}

static IrRoot root_of(const Node *node, const char *name) {
  return (IrRoot){name, node->target, node->kind == NODE_SYMBOL || node->is_record};
}

// Null if there is no such path, or its cast cannot be written.
static const char *member_name(Arena *arena, IrRoot root, const char *member, const char *view) {
  return !member || (view && !*view) ? NULL : ir_path_name(arena, root, member, view);
}

const char *object_name(Arena *arena, const Node *node) {
  const char *base = node_name(arena, node);
  return base ? ir_path_name(arena, root_of(node, base), "", NULL) : NULL;
}

static const char *offset_text(Arena *arena, int64_t offset) {
  if (!offset) return "";
  return string_format(arena, " %c %" PRIu64, offset < 0 ? '-' : '+',
                       offset < 0 ? -(uint64_t)offset : (uint64_t)offset);
}

const char *pointer_name(Arena *arena, Value value) {
  IrRoot root = root_of(value.node, node_name(arena, value.node));
  if (!root.name) return NULL;
  size_t length = value.member ? array_name_length(value.member) : 0;
  const char *path = length ? string_format(arena, "%.*s", (int)length, value.member) : NULL;
  path = member_name(arena, root, path, value.view);
  if (length && path) return value.member[length] ? path : string_format(arena, "&%s", path);
  if (!value.offset) return root.name;
  bool counts_bytes = root.is_object ? !root.target || same_type(root.target, "int8_t[]") ||
                                           same_type(root.target, "uint8_t[]")
                                     : value.node->stride <= 1;
  return string_format(arena, "%s%s", counts_bytes ? root.name : ir_cast_name(arena, root, "char"),
                       offset_text(arena, value.offset));
}

static const char *scalar_type(Arena *arena, const IrAccess *access) {
  if (access->type.kind == IR_POINTER) {
    const char *target = access->target && !strpbrk(access->target, "[{") ? access->target : "void";
    return string_format(arena, strchr(target, '*') ? "%s*" : "%s *", target);
  }
  if (access->type.kind == IR_OPAQUE) return access->size == sizeof(float) ? "float" : "double";
  if (access->type.bits == 1) return "_Bool";
  return string_format(arena, "%sint%u_t", access->type.is_signed ? "" : "u", 8 * access->size);
}

// Where the source's own path is not known. C can reach a bit-field in no other way.
static const char *name_by_offset(Arena *arena, IrRoot root, int64_t offset,
                                  const IrAccess *access) {
  if (access->is_bit_field) return NULL;
  const char *type = scalar_type(arena, access);
  if (!root.target) root.target = "void";
  if (!offset && root.is_object && !strchr(root.target, '['))
    return ir_path_name(arena, root, "", type);
  if (access->size && offset % access->size == 0 && !(access->record && offset)) {
    const char *index = string_format(arena, "[%" PRId64 "]", offset / access->size);
    if (root.is_object && same_type(root.target, type)) root.target = "void";
    return ir_path_name(arena, root, index, type);
  }
  const char *bytes =
      string_format(arena, "(%s%s)", ir_cast_name(arena, root, "char"), offset_text(arena, offset));
  return ir_path_name(arena, (IrRoot){bytes, .target = "char"}, "", type);
}

// As a member of the struct that it lies in, which is how `container_of` reaches it.
static const char *name_by_owner(Arena *arena, IrRoot root, int64_t offset,
                                 const IrAccess *access) {
  if (!access->owner) return NULL;
  int64_t start = (int64_t)((uint64_t)offset - access->field_offset);
  if (start) {
    const char *bytes = ir_cast_name(arena, root, "char");
    root = (IrRoot){string_format(arena, "(%s%s)", bytes, offset_text(arena, start)),
                    .target = "char"};
  }
  if (!root.target) root.target = "void";
  return ir_path_name(arena, root, access->field, access->owner);
}

static const char *name_at(Arena *arena, const Node *node, const char *base, int64_t offset,
                           const IrAccess *access) {
  if (!base) return NULL;
  IrRoot root = root_of(node, base);
  if (node->kind == NODE_INDEX && !node->name) return ir_path_name(arena, root, "[...]", NULL);
  const char *name = member_name(arena, root, access->member, access->view);
  if (!name) name = name_by_owner(arena, root, offset, access);
  return name ? name : name_by_offset(arena, root, offset, access);
}

const char *cell_path(Arena *arena, const Cell *cell) {
  return name_at(arena, cell->node, node_name(arena, cell->node), cell->offset, &cell->access);
}

const char *moved_cell_path(Arena *arena, const Cell *cell) {
  const char *base = node_name(arena, cell->node);
  return name_at(arena, cell->node, base ? string_format(arena, "old(%s)", base) : NULL,
                 cell->offset, &cell->access);
}

const char *place_name(Arena *arena, Value address, const IrAccess *access) {
  IrAccess from_node = access_from_node(arena, address, access);
  if (address.is_vague && !from_node.member) return NULL;
  return name_at(arena, address.node, node_name(arena, address.node), address.offset, &from_node);
}
