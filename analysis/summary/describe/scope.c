#include "scope.h"

#include <string.h>

// The blocks from which a run gets to `head` with no jump back.
static Bitset blocks_before(const FunctionModel *model, IrBlockId head) {
  const IrFunction *function = model->function;
  Bitset before = bitset_create(model->logic->arena, function->blocks.count);
  for (bool grows = true; grows;) {
    grows = false;
    for (IrBlockId id = (IrBlockId)function->blocks.count; id-- > 0;) {
      const IrBlock *block = &function->blocks.items[id];
      for (size_t i = 0; model->nest.innermost[id] && i < ir_successor_count(block); i++) {
        IrBlockId to = block->successors[i];
        if (bitset_has(before, id) || (to != head && !bitset_has(before, to)) ||
            ir_is_jump_back(&model->nest, id, to))
          continue;
        bitset_add(before, id);
        grows = true;
      }
    }
  }
  return before;
}

// Sets of variables.
typedef struct {
  const IrFunction *function;
  Bitset written, written_before, written_at_head, tested_at_head;
} Uses;

static Uses uses_around(const FunctionModel *model, IrBlockId head) {
  const IrFunction *function = model->function;
  Arena *arena = model->logic->arena;
  size_t count = function->variables.count;
  Uses uses = {function, bitset_create(arena, count), bitset_create(arena, count),
               bitset_create(arena, count), bitset_create(arena, count)};
  Bitset before = blocks_before(model, head);
  for (IrBlockId id = 0; id < function->blocks.count; id++) {
    const IrBlock *block = &function->blocks.items[id];
    for (size_t i = 0; i < block->instructions.count; i++) {
      const IrInstruction *instruction = &block->instructions.items[i];
      ir_instruction_writes(instruction, uses.written);
      if (bitset_has(before, id)) ir_instruction_writes(instruction, uses.written_before);
      if (id != head) continue;
      ir_instruction_writes(instruction, uses.written_at_head);
      ir_instruction_reads(instruction, uses.tested_at_head);
    }
  }
  ir_expression_reads(function->blocks.items[head].condition, uses.tested_at_head);
  return uses;
}

// Variables are numbered as they are declared, and one that is in scope has been written.
static bool may_be_hidden(const Uses *uses, size_t variable) {
  const IrFunction *function = uses->function;
  const char *name = function->variables.items[variable].name;
  for (size_t i = variable + 1; i < function->variables.count; i++) {
    const char *other = function->variables.items[i].name;
    if (other && strcmp(other, name) == 0 &&
        (bitset_has(uses->written_before, i) || !bitset_has(uses->written, i)))
      return true;
  }
  for (size_t i = 0; i < function->symbols.count; i++)
    if (function->symbols.items[i].name && strcmp(function->symbols.items[i].name, name) == 0)
      return true;
  return false;
}

Bitset hidden_variables(const FunctionModel *model, const IrLoop *loop) {
  Uses uses = uses_around(model, loop->head);
  size_t count = model->function->variables.count;
  Bitset hidden = bitset_create(model->logic->arena, count);
  for (size_t i = 0; i < count; i++) {
    IrVariable variable = model->function->variables.items[i];
    if (variable.name && variable.role <= IR_LOCAL && may_be_hidden(&uses, i))
      bitset_add(hidden, i);
  }
  return hidden;
}

// Where the path names this variable, and not a member; or null.
static const char *find_variable(const char *path, const char *name) {
  for (const char *at = path; (at = strstr(at, name)); at++)
    if ((at == path || strchr("*([) &", at[-1])) && !is_name_character(at[strlen(name)])) return at;
  return NULL;
}

// A cell is named by its path at entry, so no variable in that path may have changed.
static bool keeps_its_path(const Uses *uses, const char *path) {
  for (size_t i = 0; i < uses->function->variables.count; i++) {
    IrVariable variable = uses->function->variables.items[i];
    if (variable.name && variable.name != path && find_variable(path, variable.name) &&
        (variable.role == IR_LOCAL || bitset_has(uses->written, i)))
      return false;
  }
  return true;
}

// "old(v)->len", if the function moves or hides its parameter `v`.
static const char *path_from_entry(Arena *arena, const Uses *uses, const char *path) {
  for (size_t i = 0; i < uses->function->parameter_count; i++) {
    const char *name = uses->function->variables.items[i].name;
    const char *at = name && strcmp(path, name) != 0 ? find_variable(path, name) : NULL;
    if (at && (bitset_has(uses->written, i) || may_be_hidden(uses, i)))
      path = string_format(arena, "%.*sold(%s)%s", (int)(at - path), path, name, at + strlen(name));
  }
  return path;
}

// A cell may be read where the loop's test reads it anyway. Sizes such as strlen(s) are not cells.
static bool is_readable(const Uses *uses, size_t index) {
  IrVariable variable = uses->function->variables.items[index];
  if (variable.type.kind != IR_INTEGER) return false;
  if (variable.role == IR_PARAMETER || variable.role == IR_LOCAL)
    return !may_be_hidden(uses, index);
  return variable.role == IR_CELL && !strchr(variable.name, '(') &&
         bitset_has(uses->tested_at_head, index) && !bitset_has(uses->written_at_head, index) &&
         keeps_its_path(uses, variable.name);
}

void type_names(Names *names, const FunctionModel *model, const IrLoop *loop) {
  if (!names->count) return;
  Uses uses = uses_around(model, loop->head);
  for (size_t i = 0; i < names->count; i++) {
    Name *name = &names->items[i];
    if (name->text == name->variable)
      name->text = path_from_entry(model->logic->arena, &uses, name->text);
    if (loop->has_side_entry) continue;
    for (size_t k = 0; name->text == name->variable && k < model->vocabulary.count; k++)
      if (model->vocabulary.symbols[k] == name->symbol && is_readable(&uses, k))
        name->type = &model->function->variables.items[k].type;
  }
}
