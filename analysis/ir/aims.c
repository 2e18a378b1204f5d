// The names of members, as the `aims` of an instruction give them.
#include "summa/ir.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

// Where types do not tell memory apart, an access has no `record`.
const char *ir_aim_at_member(Arena *arena, const IrAccess *access) {
  if (access->record)
    return string_format(arena, "%s+%" PRIu64, access->record, access->record_offset);
  return access->field ? ir_aim_by_name(arena, access->field) : NULL;
}

const char *ir_aim_by_name(Arena *arena, const char *member) {
  const char *dot = strrchr(member, '.');
  const char *name = dot ? dot + 1 : member;
  int length = (int)strcspn(name, "[");
  return length ? string_format(arena, ".%.*s%s", length, name, name[length] ? "[" : "") : NULL;
}

bool ir_aims_at_member(const char *aim, const IrAccess *access) {
  if (*aim == '.' && strchr(aim, '['))
    return access->member &&
           (strstr(access->member, aim + 1) == access->member || strstr(access->member, aim));
  if (*aim == '.') return access->field && strcmp(aim + 1, access->field) == 0;
  size_t length = access->record ? strlen(access->record) : 0;
  return length && strncmp(aim, access->record, length) == 0 && aim[length] == '+' &&
         strtoull(aim + length + 1, NULL, 10) == access->record_offset;
}
