// The serial form of the IR. Only the fields that an operator, an opcode or an exit uses are
// written, so that equal functions give equal bytes.
#include "summa/ir.h"

// Far above what the front end makes, and far below what the stack holds.
enum { MAX_EXPRESSION_DEPTH = 4096 };

// IR_NONE becomes zero, which takes one byte.
static void write_index(Writer *writer, uint32_t index) { write_unsigned(writer, index + 1U); }

static uint32_t read_optional_index(Reader *reader, size_t count) {
  return (uint32_t)read_below(reader, count + 1) - 1U;
}

static uint32_t read_index(Reader *reader, size_t count) {
  return (uint32_t)read_below(reader, count);
}

static IrSite read_site(Reader *reader) { return read_optional_index(reader, IR_NONE); }
static uint32_t read_size(Reader *reader) { return read_index(reader, (size_t)UINT32_MAX + 1); }
static void require(Reader *reader, bool condition) { reader->failed |= !condition; }

static void write_type(Writer *writer, IrType type) {
  write_unsigned(writer, 2U * type.kind + type.is_signed);
  write_unsigned(writer, type.bits);
}

static IrType read_type(Reader *reader) {
  unsigned tag = read_index(reader, 2 * IR_OPAQUE + 2);
  IrType type = {tag / 2, (uint8_t)read_below(reader, 129), tag % 2};
  require(reader, type.bits > 0);
  return type;
}

// The high half is written as its difference from the sign of the low half, and so is mostly zero.
static void write_value(Writer *writer, IrValue value) {
  int64_t low = (int64_t)value;
  write_signed(writer, low);
  write_unsigned(writer, (uint64_t)(value >> 64) ^ (uint64_t)(low >> 63));
}

static IrValue read_value(Reader *reader) {
  int64_t low = read_signed(reader);
  uint64_t high = read_unsigned(reader) ^ (uint64_t)(low >> 63);
  return (IrValue)((unsigned __int128)high << 64 | (uint64_t)low);
}

static void write_array_position(Writer *writer, IrArrayPosition position) {
  write_unsigned(writer, position.size);
  if (position.size) write_unsigned(writer, (uint32_t)position.offset);
}

static IrArrayPosition read_array_position(Reader *reader) {
  uint32_t size = read_size(reader);
  return (IrArrayPosition){size, size ? (int32_t)read_size(reader) : 0};
}

static void write_expression(Writer *writer, const IrExpression *expression) {
  write_unsigned(writer, 2U * expression->op + expression->wraps);
  write_type(writer, expression->type);
  if (expression->op == IR_ADD) write_unsigned(writer, expression->extent);
  if (expression->type.kind == IR_POINTER) write_string(writer, expression->member);
  if (expression->type.kind == IR_POINTER && expression->member) {
    write_string(writer, expression->view);
    write_string(writer, expression->target);
  }
  if (expression->type.kind == IR_POINTER) write_array_position(writer, expression->in_array);
  if (expression->op == IR_CONSTANT) write_value(writer, expression->constant);
  if (expression->op == IR_VARIABLE) write_unsigned(writer, expression->variable);
  if (expression->op == IR_ADDRESS) write_unsigned(writer, expression->symbol);
  for (size_t i = 0; i < ir_operand_count(expression->op); i++)
    write_expression(writer, expression->operands[i]);
}

static const IrExpression *read_expression(Reader *reader, const IrFunction *function,
                                           size_t depth) {
  require(reader, depth < MAX_EXPRESSION_DEPTH);
  IrExpression *expression = arena_new(reader->arena, IrExpression);
  unsigned tag = read_index(reader, 2 * IR_SELECT + 2);
  expression->op = tag / 2;
  expression->wraps = tag % 2;
  expression->type = read_type(reader);
  if (expression->op == IR_ADD) expression->extent = read_index(reader, UINT32_MAX);
  if (expression->type.kind == IR_POINTER) expression->member = read_optional_string(reader);
  if (expression->member) {
    expression->view = read_optional_string(reader);
    expression->target = read_optional_string(reader);
  }
  if (expression->type.kind == IR_POINTER) expression->in_array = read_array_position(reader);
  if (expression->op == IR_CONSTANT) expression->constant = read_value(reader);
  if (expression->op == IR_VARIABLE)
    expression->variable = read_index(reader, function->variables.count);
  if (expression->op == IR_ADDRESS)
    expression->symbol = read_index(reader, function->symbols.count);
  for (size_t i = 0; i < ir_operand_count(expression->op); i++)
    expression->operands[i] = read_expression(reader, function, depth + 1);
  return expression;
}

static void write_variable(Writer *writer, const IrVariable *variable) {
  write_string(writer, variable->name);
  write_type(writer, variable->type);
  write_unsigned(writer, variable->role);
  write_unsigned(writer, variable->stride);
  write_unsigned(writer, variable->is_restrict);
  write_unsigned(writer, variable->is_record);
  write_string(writer, variable->target);
  write_unsigned(writer, variable->counts_nodes);
}

static IrVariable read_variable(Reader *reader) {
  IrVariable variable = {.name = read_optional_string(reader)};
  variable.type = read_type(reader);
  variable.role = read_index(reader, IR_CELL + 1);
  variable.stride = read_size(reader);
  variable.is_restrict = read_bool(reader);
  variable.is_record = read_bool(reader);
  variable.target = read_optional_string(reader);
  variable.counts_nodes = read_bool(reader);
  return variable;
}

static void write_symbol(Writer *writer, const IrSymbol *symbol) {
  write_unsigned(writer, symbol->kind);
  write_string(writer, symbol->name);
  write_string(writer, symbol->link);
  write_string(writer, symbol->definition);
  write_unsigned(writer, symbol->size);
  write_unsigned(writer, symbol->is_external);
  write_unsigned(writer, symbol->is_read_only);
  write_unsigned(writer, symbol->may_escape);
  write_unsigned(writer, symbol->may_be_null);
  write_string(writer, symbol->text);
  write_string(writer, symbol->target);
  write_unsigned(writer, symbol->const_parameters);
  write_unsigned(writer, symbol->library);
}

static IrSymbol read_symbol(Reader *reader) {
  IrSymbol symbol = {.kind = read_index(reader, IR_FUNCTION + 1)};
  symbol.name = read_optional_string(reader);
  symbol.link = read_optional_string(reader);
  symbol.definition = read_optional_string(reader);
  symbol.size = read_unsigned(reader);
  symbol.is_external = read_bool(reader);
  symbol.is_read_only = read_bool(reader);
  symbol.may_escape = read_bool(reader);
  symbol.may_be_null = read_bool(reader);
  symbol.text = read_optional_string(reader);
  symbol.target = read_optional_string(reader);
  symbol.const_parameters = read_size(reader);
  symbol.library = read_index(reader, IR_LIBRARY_SYSTEM + 1);
  require(reader, symbol.kind == IR_STACK || symbol.link);
  return symbol;
}

static void write_access(Writer *writer, const IrAccess *access) {
  write_type(writer, access->type);
  write_unsigned(writer, access->size);
  write_unsigned(writer, access->bit_offset);
  write_unsigned(writer, access->is_bit_field);
  write_unsigned(writer, access->is_volatile);
  write_unsigned(writer, access->aliases_all);
  write_unsigned(writer, access->stride);
  write_string(writer, access->record);
  write_unsigned(writer, access->record_offset);
  write_string(writer, access->member);
  write_string(writer, access->view);
  write_string(writer, access->target);
  write_string(writer, access->field);
  write_string(writer, access->owner);
  write_unsigned(writer, access->field_offset);
}

static IrAccess read_access(Reader *reader) {
  IrAccess access = {.type = read_type(reader)};
  access.size = read_size(reader);
  access.bit_offset = (uint8_t)read_below(reader, UINT8_MAX + 1);
  access.is_bit_field = read_bool(reader);
  access.is_volatile = read_bool(reader);
  access.aliases_all = read_bool(reader);
  access.stride = read_size(reader);
  access.record = read_optional_string(reader);
  access.record_offset = read_unsigned(reader);
  access.member = read_optional_string(reader);
  access.view = read_optional_string(reader);
  access.target = read_optional_string(reader);
  access.field = read_optional_string(reader);
  access.owner = read_optional_string(reader);
  access.field_offset = read_unsigned(reader);
  return access;
}

static void write_call(Writer *writer, const IrCall *call) {
  write_index(writer, call->callee);
  write_unsigned(writer, 2U * call->is_modelled + call->is_assuming);
  write_unsigned(writer, call->arguments.count);
  for (size_t i = 0; i < call->arguments.count; i++)
    write_expression(writer, call->arguments.items[i]);
  write_unsigned(writer, call->results.count);
  for (size_t i = 0; i < call->results.count; i++) write_index(writer, call->results.items[i]);
}

static IrCall read_call(Reader *reader, const IrFunction *function) {
  IrCall call = {.callee = read_optional_index(reader, function->symbols.count)};
  uint64_t flags = read_below(reader, 4);
  call.is_modelled = flags >> 1;
  call.is_assuming = flags & 1;
  for (size_t left = read_count(reader); left && !reader->failed; left--)
    vector_push(reader->arena, &call.arguments, read_expression(reader, function, 0));
  for (size_t left = read_count(reader); left && !reader->failed; left--)
    vector_push(reader->arena, &call.results,
                read_optional_index(reader, function->variables.count));
  return call;
}

// What an instruction cannot do without.
typedef struct {
  uint8_t operands;
  bool target, symbol, access, call;
} Shape;

static const Shape shapes[IR_CLOBBER + 1] = {
    [IR_ASSIGN] = {.operands = 1, .target = true},
    [IR_INPUT] = {.target = true},
    [IR_LOST] = {.target = true},
    [IR_ASSUME] = {.operands = 1},
    [IR_ASSERT] = {.operands = 1},
    [IR_CALL] = {.call = true},
    [IR_LOAD] = {.operands = 1, .target = true, .access = true},
    [IR_STORE] = {.operands = 2, .access = true},
    [IR_COPY] = {.operands = 3},
    [IR_FILL] = {.operands = 3},
    [IR_DECLARE] = {.symbol = true},
    [IR_RETIRE] = {.symbol = true},
    [IR_ALLOCATE] = {.operands = 1, .target = true},
    [IR_RELEASE] = {.operands = 1},
    [IR_STRLEN] = {.operands = 1, .target = true},
    [IR_LIMIT] = {.call = true},
    [IR_CLOBBER] = {.call = true},
};

static void write_limit(Writer *writer, const IrLimit *limit) {
  write_unsigned(writer, limit->kind);
  if (limit->kind == IR_LIMIT_VALUE) write_unsigned(writer, limit->argument);
  for (size_t i = 0; i < 2 && limit->operands[i]; i++) write_limit(writer, limit->operands[i]);
}

static const IrLimit *read_limit(Reader *reader, size_t arguments, size_t depth) {
  IrLimit *limit = arena_new(reader->arena, IrLimit);
  require(reader, depth <= IR_LIMIT_DEPTH);
  if (!reader->failed) limit->kind = read_index(reader, IR_LIMIT_LOG + 1);
  if (limit->kind == IR_LIMIT_VALUE) {
    limit->argument = read_index(reader, arguments);
    return limit;
  }
  limit->operands[0] = read_limit(reader, arguments, depth + 1);
  if (limit->kind != IR_LIMIT_LOG) limit->operands[1] = read_limit(reader, arguments, depth + 1);
  return limit;
}

static void write_instruction(Writer *writer, const IrInstruction *instruction) {
  Shape shape = shapes[instruction->opcode];
  write_unsigned(writer, instruction->opcode);
  write_index(writer, instruction->site);
  if (shape.target) write_unsigned(writer, instruction->target);
  if (shape.symbol) write_unsigned(writer, instruction->symbol);
  for (size_t i = 0; i < 3; i++) {
    write_unsigned(writer, instruction->operands[i] != NULL);
    if (instruction->operands[i]) write_expression(writer, instruction->operands[i]);
  }
  write_string(writer, instruction->text);
  write_string(writer, instruction->name);
  write_unsigned(writer, 8U * instruction->origin + 4U * instruction->is_stated +
                             2U * instruction->tells_cause + instruction->may_block);
  write_unsigned(writer, instruction->access != NULL);
  if (instruction->access) write_access(writer, instruction->access);
  write_strings(writer, instruction->aims);
  if (shape.call) write_call(writer, &instruction->call);
  if (instruction->opcode == IR_LIMIT) write_limit(writer, instruction->limit);
}

static IrInstruction read_instruction(Reader *reader, const IrFunction *function) {
  IrInstruction instruction = ir_instruction(read_index(reader, IR_CLOBBER + 1));
  Shape shape = shapes[instruction.opcode];
  instruction.site = read_site(reader);
  if (shape.target) instruction.target = read_index(reader, function->variables.count);
  if (shape.symbol) instruction.symbol = read_index(reader, function->symbols.count);
  for (size_t i = 0; i < 3; i++) {
    if (read_bool(reader)) instruction.operands[i] = read_expression(reader, function, 0);
    require(reader, instruction.operands[i] || i >= shape.operands);
  }
  instruction.text = read_optional_string(reader);
  instruction.name = read_optional_string(reader);
  unsigned marks = read_index(reader, 8 * IR_ORIGIN_UNINITIALIZED + 8);
  instruction.origin = marks / 8;
  instruction.is_stated = marks & 4;
  instruction.tells_cause = marks & 2;
  instruction.may_block = marks & 1;
  if (read_bool(reader)) {
    IrAccess access = read_access(reader);
    instruction.access = arena_copy(reader->arena, &access, sizeof access);
  }
  require(reader, instruction.access || !shape.access);
  instruction.aims = read_strings(reader);
  if (shape.call) instruction.call = read_call(reader, function);
  if (instruction.opcode == IR_LIMIT)
    instruction.limit = read_limit(reader, instruction.call.arguments.count, 0);
  return instruction;
}

static void write_block(Writer *writer, const IrBlock *block) {
  write_index(writer, block->site);
  write_unsigned(writer, block->instructions.count);
  for (size_t i = 0; i < block->instructions.count; i++)
    write_instruction(writer, &block->instructions.items[i]);
  write_unsigned(writer, block->exit);
  if (block->exit == IR_BRANCH) write_expression(writer, block->condition);
  for (size_t i = 0; i < ir_successor_count(block); i++)
    write_unsigned(writer, block->successors[i]);
}

static IrBlock read_block(Reader *reader, const IrFunction *function, size_t block_count) {
  IrBlock block = {.site = read_site(reader), .successors = {IR_NONE, IR_NONE}};
  for (size_t left = read_count(reader); left && !reader->failed; left--)
    vector_push(reader->arena, &block.instructions, read_instruction(reader, function));
  block.exit = read_index(reader, IR_STOP + 1);
  if (block.exit == IR_BRANCH) block.condition = read_expression(reader, function, 0);
  for (size_t i = 0; i < ir_successor_count(&block); i++)
    block.successors[i] = read_index(reader, block_count);
  return block;
}

void ir_write_function(Writer *writer, const IrFunction *function) {
  write_string(writer, function->name);
  write_string(writer, function->id);
  write_string(writer, function->link);
  write_unsigned(writer, function->is_exposed);
  write_unsigned(writer, function->is_variadic);
  write_unsigned(writer, function->is_big_endian);
  write_unsigned(writer, function->signed_wraps);
  write_unsigned(writer, function->pointer_bits);
  write_unsigned(writer, function->variables.count);
  for (size_t i = 0; i < function->variables.count; i++)
    write_variable(writer, &function->variables.items[i]);
  write_unsigned(writer, function->parameter_count);
  write_index(writer, function->result);
  write_unsigned(writer, function->symbols.count);
  for (size_t i = 0; i < function->symbols.count; i++)
    write_symbol(writer, &function->symbols.items[i]);
  write_unsigned(writer, function->blocks.count);
  for (size_t i = 0; i < function->blocks.count; i++)
    write_block(writer, &function->blocks.items[i]);
}

IrFunction *ir_read_function(Reader *reader) {
  Arena *arena = reader->arena;
  IrFunction *function = arena_new(arena, IrFunction);
  function->name = read_optional_string(reader);
  function->id = read_optional_string(reader);
  function->link = read_optional_string(reader);
  function->is_exposed = read_bool(reader);
  function->is_variadic = read_bool(reader);
  function->is_big_endian = read_bool(reader);
  function->signed_wraps = read_bool(reader);
  function->pointer_bits = (uint8_t)read_below(reader, 129);
  for (size_t left = read_count(reader); left && !reader->failed; left--)
    vector_push(arena, &function->variables, read_variable(reader));
  function->parameter_count = read_below(reader, function->variables.count + 1);
  function->result = read_optional_index(reader, function->variables.count);
  for (size_t left = read_count(reader); left && !reader->failed; left--)
    vector_push(arena, &function->symbols, read_symbol(reader));
  size_t block_count = read_count(reader);
  require(reader, block_count > 0);
  for (size_t left = block_count; left && !reader->failed; left--)
    vector_push(arena, &function->blocks, read_block(reader, function, block_count));
  return reader->failed ? NULL : function;
}

void ir_write_global(Writer *writer, const IrGlobal *global) {
  write_symbol(writer, &global->symbol);
  write_unsigned(writer, global->is_lost);
  write_unsigned(writer, global->initializers.count);
  for (size_t i = 0; i < global->initializers.count; i++) {
    const IrInitializer *initializer = &global->initializers.items[i];
    write_unsigned(writer, initializer->offset);
    write_access(writer, &initializer->access);
    write_value(writer, initializer->value);
    write_string(writer, initializer->link);
    write_array_position(writer, initializer->in_array);
    write_unsigned(writer, initializer->is_lost);
  }
}

IrGlobal *ir_read_global(Reader *reader) {
  IrGlobal *global = arena_new(reader->arena, IrGlobal);
  global->symbol = read_symbol(reader);
  global->is_lost = read_bool(reader);
  uint64_t size = global->symbol.size;
  for (size_t left = read_count(reader); left && !reader->failed; left--) {
    IrInitializer initializer = {.offset = read_unsigned(reader)};
    initializer.access = read_access(reader);
    initializer.value = read_value(reader);
    initializer.link = read_optional_string(reader);
    initializer.in_array = read_array_position(reader);
    initializer.is_lost = read_bool(reader);
    require(reader,
            initializer.offset <= size && initializer.access.size <= size - initializer.offset);
    vector_push(reader->arena, &global->initializers, initializer);
  }
  return reader->failed ? NULL : global;
}
