// What each instruction other than a call does to values and cells, and the code that it becomes.
#include "promotion.h"

#include <string.h>

// The end of a sentence about a lost value: ", which the store through `p` may change".
static const char *because_of(Promotion *promotion, const char *what, Value at) {
  if (!promotion->is_drafting) return NULL;
  const char *name = node_name(promotion->arena, at.node->root);
  if (!name) return string_format(promotion->arena, ", which a %s may change", what);
  return string_format(promotion->arena, ", which the %s %s `%s` may change", what,
                       at.node->root->kind == NODE_SYMBOL ? "to" : "through", name);
}

static Value new_unknown(Promotion *promotion, IrVariableId target) {
  if (promotion->source->variables.items[target].type.kind != IR_POINTER) return (Value){0};
  return value_of(
      find_node(&promotion->places, NODE_UNKNOWN, (NodeKey){{promotion->now}}, promotion->now));
}

// The value as it is seen in a place of type `type`.
static Value reinterpreted(Promotion *promotion, Value value, IrType from, IrType type) {
  if (from.kind == type.kind) return value;
  if (from.kind == IR_POINTER) escape(&promotion->places, value);
  return (Value){0};
}

static void trace_plain(Promotion *promotion, const IrInstruction *instruction) {
  IrInstruction copy = *instruction;
  const IrExpression *operand = instruction->operands[0];
  Value value = operand ? find_value(promotion, operand) : (Value){0};
  copy.operands[0] = without_addresses(promotion, operand);
  if (copy.opcode == IR_LIMIT) vector_detach(promotion->component->arena, &copy.call.arguments);
  for (size_t i = 0; copy.opcode == IR_LIMIT && i < copy.call.arguments.count; i++)
    copy.call.arguments.items[i] = without_addresses(promotion, copy.call.arguments.items[i]);
  add_draft(promotion, DRAFT_SOURCE, copy)->address.value = value;
  if (copy.target == IR_NONE) return;
  IrType type = promotion->source->variables.items[copy.target].type;
  set_variable(promotion, copy.target,
               copy.opcode == IR_ASSIGN && operand
                   ? reinterpreted(promotion, value, operand->type, type)
                   : new_unknown(promotion, copy.target));
  if (copy.opcode == IR_LOST) note_found(promotion, copy.target);
  if (operand)
    note_kept_address(promotion, operand, promotion->source->variables.items[copy.target].stride);
}

static const char *untracked_text(Promotion *promotion, const IrInstruction *load, Value address) {
  if (load->access->is_volatile) return "a volatile value";
  if (load->access->type.kind == IR_OPAQUE) return "a floating-point value";
  if (address.is_vague && !load->access->member) return "an array element";
  return describe_place(promotion, place_name(promotion->arena, address, load->access),
                        address.node);
}

static IrOrigin untracked_origin(const IrAccess *access, Value address) {
  if (access->is_volatile) return IR_ORIGIN_WORLD;
  return address.is_vague && !access->member ? IR_ORIGIN_ELEMENT : origin_of_place(address.node);
}

static void draft_load(Promotion *promotion, const IrInstruction *load, Value address, Value root,
                       Cell *cell) {
  Arena *arena = promotion->component->arena;
  IrType type = promotion->source->variables.items[load->target].type;
  const IrExpression *content = cell_expression(promotion, cell);
  IrInstruction code = content ? instruction_of(IR_ASSIGN, load->site, load->target,
                                                converted(arena, content, type), NULL)
                               : instruction_of(IR_LOST, load->site, load->target, NULL,
                                                untracked_text(promotion, load, address));
  code.access = load->access;
  code.name = load->name;
  code.is_stated = load->is_stated;
  if (!content) code.origin = untracked_origin(load->access, address);
  Pointer pointer = {without_addresses(promotion, load->operands[0]), address};
  Draft *draft = add_draft(promotion, DRAFT_LOAD, code);
  draft->address = pointer;
  draft->root = root;
  draft->cell = cell;
  IrValue range[2];
  if (!(cell && cell->has_initial) && ir_same_type(type, load->access->type) &&
      table_range(promotion, address, load->access, range))
    draft_fact(promotion, load->target,
               between(arena, number(arena, range[0]), read_variable(promotion, load->target),
                       number(arena, range[1])));
}

// A loop that counts towards no limit may still have to end before it leaves an array. That is said
// only where a plain promotion finds no bound, so that other bounds stay in terms of inputs.
static void draft_extent(Promotion *promotion, const IrExpression *address) {
  Arena *arena = promotion->component->arena;
  while (address->op == IR_ADD && address->operands[1]->op == IR_CONSTANT)
    address = address->operands[0];
  if (address->op != IR_ADD || !address->extent || !is_open_ended(promotion, promotion->block))
    return;
  promotion->could_assume = true;
  if (promotion->component->mode == MODE_PLAIN) return;
  const IrExpression *offset = without_addresses(promotion, address->operands[1]);
  const IrExpression *fact =
      between(arena, number(arena, 0), offset, number(arena, address->extent));
  add_draft(promotion, DRAFT_SOURCE,
            instruction_of(IR_ASSUME, promotion->site, IR_NONE, fact, NULL));
}

static void trace_load(Promotion *promotion, const IrInstruction *load) {
  Value root;
  Value address = find_address(promotion, load->operands[0], &root);
  Cell *cell = find_cell(&promotion->places, address, load->access, CELL_TO_READ);
  IrType type = promotion->source->variables.items[load->target].type;
  Value value = cell ? reinterpreted(promotion, read_cell(promotion, cell), cell->access.type, type)
                     : new_unknown(promotion, load->target);
  if (load->access->size == 1 && load->access->aliases_all) note_scan(promotion, load->operands[0]);
  if (promotion->is_drafting) {
    if (!load->is_stated) draft_extent(promotion, load->operands[0]);
    draft_load(promotion, load, address, root, cell);
  }
  set_variable(promotion, load->target, value);
}

// An index that is not constant stays within its array.
static Effect store_effect(Promotion *promotion, const IrExpression *address, Value at,
                           const IrAccess *access) {
  Effect effect = {at, access->size, .access = *access};
  for (; address->op == IR_ADD; address = address->operands[0]) {
    if (address->extent)
      effect =
          (Effect){find_value(promotion, address->operands[0]), address->extent, .access = *access};
    else if (address->operands[1]->op != IR_CONSTANT)
      break;
  }
  return effect;
}

static void trace_store(Promotion *promotion, const IrInstruction *store) {
  const IrExpression *stored = store->operands[1];
  Write write = {.count = 1};
  Value address = find_address(promotion, store->operands[0], &write.root);
  Value value = find_value(promotion, stored);
  if (stored->type.kind == IR_POINTER) escape(&promotion->places, value);
  lend_pointer(promotion, LOAN_STORED, stored, NULL);
  note_kept_address(promotion, stored, store->access->stride);
  // Where tracing knows the very place, the pointer is just another name for it.
  if (address.node->root->kind != NODE_SYMBOL && !(write.root.member && *write.root.member))
    note_aims(promotion, store->aims, NULL);
  Effect effect = store_effect(promotion, store->operands[0], address, store->access);
  if (write.root.node == effect.at.node->root && names_array(write.root.member))
    effect.array = write.root.member;
  if (stored->type.kind == IR_POINTER && store->access->type.kind == IR_POINTER &&
      same_value(effect.at, address) && effect.size == store->access->size) {
    effect.stored = value;
    effect.clears = is_null(value);
  }
  effect.may_extend = may_extend(promotion, address, store->access);
  write.effects = &effect;
  write.at = address;
  write.cell = find_cell(&promotion->places, address, store->access, CELL_TO_WRITE);
  write.cause = because_of(promotion, "store", address);
  if (promotion->is_drafting) {
    write.address = without_addresses(promotion, store->operands[0]);
    write.stored = converted(promotion->component->arena, without_addresses(promotion, stored),
                             store->access->type);
  }
  apply_write(promotion, write);
  if (write.cell)
    write_cell(promotion, write.cell,
               reinterpreted(promotion, value, stored->type, store->access->type), write.stored);
}

// A stretch of bytes; `size` is 0 if it is not known.
typedef struct {
  Value at;
  uint64_t size;
} Stretch;

static uint64_t fixed_size(Value size) {
  return size.node && size.node->kind == NODE_ZERO && size.offset > 0 ? (uint64_t)size.offset : 0;
}

static Stretch stretch_of(Promotion *promotion, const IrExpression *address,
                          const IrExpression *size) {
  Value at = find_value(promotion, address);
  if (address->type.kind != IR_POINTER) at = unknown_value(&promotion->places, NODE_UNKNOWN, NULL);
  return (Stretch){at, fixed_size(find_value(promotion, size))};
}

static bool lies_in(const Cell *cell, Stretch stretch) {
  return cell->node == stretch.at.node && !stretch.at.is_vague &&
         cell->offset >= stretch.at.offset &&
         (IrValue)cell->offset + cell->access.size <= (IrValue)stretch.at.offset + stretch.size;
}

// The cell that lies in `to` as `cell` does in `from`. A copy reads bytes, whatever their type.
static Cell *counterpart(Promotion *promotion, const Cell *cell, Stretch from, Stretch to,
                         CellUse use) {
  IrAccess access = cell->access;
  access.aliases_all |= use == CELL_TO_READ;
  size_t prefix = from.at.member ? strlen(from.at.member) : 0;
  if (access.member && from.at.member && strncmp(access.member, from.at.member, prefix) == 0 &&
      (!prefix || access.member[prefix] == '.'))
    access.member += prefix + (prefix != 0);
  else
    access.member = NULL;
  if (prefix && (!access.view || *access.view)) access.view = from.at.target;
  Value address = displaced(&promotion->places, to.at, cell->offset - from.at.offset);
  address.member = access.record ? to.at.member : NULL;
  return find_cell(&promotion->places, address, &access, use);
}

// A cell that is about to get a known value.
typedef struct {
  Cell *cell;
  Value value;
  const IrExpression *expression;
} Move;
typedef VECTOR(Move) Moves;

static void overwrite(Promotion *promotion, Stretch stretch, const char *what, Moves moves,
                      bool clears) {
  Effect effect = byte_effect(stretch.at, stretch.size);
  effect.clears = clears && stretch.size;
  apply_write(promotion, (Write){&effect, 1, .cause = because_of(promotion, what, stretch.at)});
  for (size_t i = 0; i < moves.count; i++)
    write_cell(promotion, moves.items[i].cell, moves.items[i].value, moves.items[i].expression);
}

static Move read_for_move(Promotion *promotion, Cell *cell, Cell *source) {
  Move move = {cell, read_cell(promotion, source), NULL};
  if (!promotion->is_drafting) return move;
  const IrExpression *content = cell_expression(promotion, source);
  if (!content) content = draft_lost(promotion, cell->access.type, "a value that was copied");
  IrVariableId held =
      add_temporary(promotion->component->arena, promotion->function, content->type);
  draft_assignment(promotion, held, content);
  move.expression = read_variable(promotion, held);
  return move;
}

static void trace_copy(Promotion *promotion, const IrInstruction *copy) {
  Places *places = &promotion->places;
  Stretch to = stretch_of(promotion, copy->operands[0], copy->operands[2]);
  Stretch from = stretch_of(promotion, copy->operands[1], copy->operands[2]);
  Moves moves = {0};
  bool is_apart = to.at.node != from.at.node;
  bool is_local = from.at.node->kind == NODE_SYMBOL && from.at.node->symbol.kind == IR_STACK;
  for (size_t i = 0, count = places->cells.count; is_apart && is_local && i < count; i++)
    if (lies_in(places->cells.items[i], from))
      counterpart(promotion, places->cells.items[i], from, to, CELL_TO_WRITE);
  for (size_t i = 0, count = places->cells.count; is_apart && i < count; i++) {
    Cell *cell = places->cells.items[i];
    Cell *source = lies_in(cell, to) ? counterpart(promotion, cell, to, from, CELL_TO_READ) : NULL;
    if (!source) continue;
    cell->uses++;
    vector_push(promotion->arena, &moves, read_for_move(promotion, cell, source));
  }
  overwrite(promotion, to, "copy", moves, false);
}

static void trace_fill(Promotion *promotion, const IrInstruction *fill) {
  Stretch stretch = stretch_of(promotion, fill->operands[0], fill->operands[2]);
  bool is_zero = is_null(find_value(promotion, fill->operands[1]));
  Moves moves = {0};
  for (size_t i = 0; is_zero && i < promotion->places.cells.count; i++) {
    Cell *cell = promotion->places.cells.items[i];
    if (!lies_in(cell, stretch)) continue;
    cell->uses++;
    vector_push(promotion->arena, &moves,
                (Move){cell, null_value(&promotion->places),
                       ir_constant(promotion->component->arena, cell->access.type, 0)});
  }
  overwrite(promotion, stretch, "write", moves, is_zero);
}

static void trace_allocation(Promotion *promotion, const IrInstruction *allocation) {
  Arena *arena = promotion->component->arena;
  IrVariableId target = allocation->target;
  find_value(promotion, allocation->operands[0]);
  Node *node =
      find_node(&promotion->places, NODE_FRESH, (NodeKey){{promotion->now}}, promotion->now);
  set_variable(promotion, target, value_of(node));
  if (!promotion->is_drafting) return;
  const IrExpression *size = without_addresses(promotion, allocation->operands[0]);
  node->variable = add_temporary(arena, promotion->function, size->type);
  draft_assignment(promotion, node->variable, size);
  IrInstruction loss =
      instruction_of(IR_LOST, allocation->site, target, NULL, "the address of new memory");
  loss.origin = IR_ORIGIN_ADDRESS;
  add_draft(promotion, DRAFT_SOURCE, loss);
  draft_fact(promotion, target,
             compare(arena, number(arena, 0), IR_LESS, read_variable(promotion, target)));
}

static void trace_strlen(Promotion *promotion, const IrInstruction *instruction) {
  const IrExpression *string = instruction->operands[0];
  Value value = find_value(promotion, string);
  Pointer pointer = {without_addresses(promotion, string), value};
  IrInstruction length = instruction_of(IR_LOST, instruction->site, instruction->target, NULL,
                                        "the length of a string");
  length.name = instruction->name;
  add_draft(promotion, DRAFT_STRLEN, length)->address = pointer;
  set_variable(promotion, instruction->target, (Value){0});
  note_found(promotion, instruction->target);
}

// The hidden cell is at least the number of bytes that reads will still deliver.
static void trace_consumption(Promotion *promotion, const IrInstruction *instruction) {
  Arena *arena = promotion->component->arena;
  IrAccess access = {.type = SIZE_TYPE, .size = 8, .stride = 1, .member = ""};
  Effect effect = {value_of(input_node(&promotion->places)), access.size, .access = access};
  const IrExpression *amount = without_addresses(promotion, instruction->operands[0]);
  Cell *cell = amount ? find_cell(&promotion->places, effect.at, &access, CELL_TO_READ) : NULL;
  apply_write(promotion, (Write){&effect, 1, ", which may be read again", .cell = cell});
  if (!cell) return;
  const IrExpression *left = cell_expression(promotion, cell);
  if (left) {
    add_draft(promotion, DRAFT_SOURCE,
              instruction_of(IR_ASSUME, promotion->site, IR_NONE,
                             compare(arena, amount, IR_LESS_EQUAL, left), NULL))
        ->steers = true;
    left = calculate(arena, left, IR_SUBTRACT, amount);
  }
  write_cell(promotion, cell, (Value){0}, left);
}

static void escape_all(Promotion *promotion, IrExpressions expressions) {
  for (size_t i = 0; i < expressions.count; i++)
    escape(&promotion->places, find_value(promotion, expressions.items[i]));
}

void run_unknown_code(Promotion *promotion, IrExpressions arguments, const char *name,
                      const char *cause) {
  escape_all(promotion, arguments);
  Effect effect = byte_effect(unknown_value(&promotion->places, NODE_CODE, name), 0);
  apply_write(promotion, (Write){&effect, 1, .cause = cause});
}

static void trace_clobber(Promotion *promotion, const IrInstruction *clobber) {
  const char *cause = promotion->is_drafting && clobber->text
                          ? string_format(promotion->arena, ", which %s may change", clobber->text)
                          : NULL;
  if (!clobber->operands[0]) {
    // What a library function lets other code do goes by that function's name.
    const char *name = clobber->origin == IR_ORIGIN_EXTERNAL ? clobber->name : NULL;
    if (name) {
      Node *code = unknown_value(&promotion->places, NODE_CODE, name).node;
      lend_arguments(promotion, &clobber->call, IR_NONE, code);
      note_aims(promotion, clobber->aims, code);
    }
    run_unknown_code(promotion, clobber->call.arguments, name, cause);
    return;
  }
  escape_all(promotion, clobber->call.arguments);
  for (size_t i = 0; i < clobber->call.arguments.count; i++)
    lend_pointer(promotion, LOAN_STORED, clobber->call.arguments.items[i], NULL);
  Value root;
  Effect effect = byte_effect(find_address(promotion, clobber->operands[0], &root), 0);
  Value size = clobber->operands[1] ? find_value(promotion, clobber->operands[1]) : (Value){0};
  effect.at.is_vague |= !clobber->operands[1];
  effect.size = fixed_size(size);
  apply_write(promotion, (Write){&effect, 1, .cause = cause});
}

static void trace_declaration(Promotion *promotion, const IrInstruction *declaration) {
  Effect effect = byte_effect(value_of(symbol_node(&promotion->places, declaration->symbol)), 0);
  apply_write(promotion, (Write){&effect, 1, .cause = ", which is not initialised"});
}

// Only an array of characters can be the storage of something else: a single member is itself.
static bool is_character_member(const IrAccess *access) {
  return access->aliases_all && access->record && access->size == 1 && access->member &&
         *access->member && access->member[strlen(access->member) - 1] != ']';
}

void trace_instruction(Promotion *promotion, const IrInstruction *instruction) {
  IrInstruction typed;
  if (instruction->access && is_character_member(instruction->access)) {
    IrAccess *access = arena_copy(promotion->arena, instruction->access, sizeof *access);
    access->aliases_all = false;
    typed = *instruction;
    typed.access = access;
    instruction = &typed;
  }
  switch (instruction->opcode) {
  case IR_CALL: trace_call(promotion, instruction); break;
  case IR_LOAD: trace_load(promotion, instruction); break;
  case IR_STORE: trace_store(promotion, instruction); break;
  case IR_COPY: trace_copy(promotion, instruction); break;
  case IR_FILL: trace_fill(promotion, instruction); break;
  case IR_DECLARE: trace_declaration(promotion, instruction); break;
  case IR_ALLOCATE: trace_allocation(promotion, instruction); break;
  case IR_STRLEN: trace_strlen(promotion, instruction); break;
  case IR_CONSUME: trace_consumption(promotion, instruction); break;
  case IR_CLOBBER: trace_clobber(promotion, instruction); break;
  case IR_RETIRE:
  case IR_RELEASE: break; // any later use of the object is undefined
  default: trace_plain(promotion, instruction);
  }
}
