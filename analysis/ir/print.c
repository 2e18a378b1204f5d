// The IR as text, for tests and for debugging. An operator that wraps shows its type: `a +u32 b`.
#include "summa/ir.h"

#include <string.h>

typedef struct {
  Text *text;
  const IrFunction *function;
} Printer;

static void print_type(Text *text, IrType type) {
  if (type.kind == IR_INTEGER)
    text_print(text, "%c%u", type.is_signed ? 'i' : 'u', type.bits);
  else
    text_append(text, type.kind == IR_POINTER ? "pointer" : "opaque");
}

static void print_constant(Text *text, IrType type, IrValue value) {
  bool is_negative = value < 0 && (type.is_signed || type.bits < 128);
  unsigned __int128 magnitude = is_negative ? -(unsigned __int128)value : (unsigned __int128)value;
  text_append_decimal(text, is_negative, magnitude);
}

// A temporary shows its number, and so does a variable whose name an earlier one has.
static void print_variable(Printer *printer, IrVariableId id) {
  if (id == IR_NONE) {
    text_append(printer->text, "_");
    return;
  }
  const IrVariable *variables = printer->function->variables.items;
  const char *name = variables[id].name;
  bool is_clear = name != NULL;
  for (IrVariableId earlier = 0; is_clear && earlier < id; earlier++)
    is_clear = !variables[earlier].name || strcmp(variables[earlier].name, name) != 0;
  if (name) text_append(printer->text, name);
  if (!is_clear) text_print(printer->text, "%%%u", id);
}

static void print_symbol(Printer *printer, IrSymbolId id) {
  const char *name = printer->function->symbols.items[id].name;
  if (name)
    text_append(printer->text, name);
  else
    text_print(printer->text, "#%u", id);
}

static void print_expression(Printer *printer, const IrExpression *expression);

static void print_operand(Printer *printer, const IrExpression *operand) {
  bool is_compound = ir_operand_count(operand->op) > 1;
  if (is_compound) text_append(printer->text, "(");
  print_expression(printer, operand);
  if (is_compound) text_append(printer->text, ")");
}

static void print_expression(Printer *printer, const IrExpression *expression) {
  static const char *const signs[] = {
      [IR_ADD] = "+",         [IR_SUBTRACT] = "-",     [IR_MULTIPLY] = "*",
      [IR_DIVIDE] = "/",      [IR_REMAINDER] = "%",    [IR_DIVIDE_EXACT] = "/exact",
      [IR_SHIFT_LEFT] = "<<", [IR_SHIFT_RIGHT] = ">>", [IR_BIT_AND] = "&",
      [IR_BIT_OR] = "|",      [IR_BIT_XOR] = "^",      [IR_EQUAL] = "==",
      [IR_NOT_EQUAL] = "!=",  [IR_LESS] = "<",         [IR_LESS_EQUAL] = "<=",
      [IR_SELECT] = "?"};
  Text *text = printer->text;
  switch (expression->op) {
  case IR_CONSTANT: print_constant(text, expression->type, expression->constant); break;
  case IR_VARIABLE: print_variable(printer, expression->variable); break;
  case IR_ADDRESS:
    text_append(text, "&");
    print_symbol(printer, expression->symbol);
    break;
  case IR_CONVERT:
    if (expression->wraps) text_append(text, "wrap_");
    print_type(text, expression->type);
    text_append(text, "(");
    print_expression(printer, expression->operands[0]);
    text_append(text, ")");
    break;
  default:
    print_operand(printer, expression->operands[0]);
    text_print(text, " %s", signs[expression->op]);
    if (expression->wraps) print_type(text, expression->type);
    text_append(text, " ");
    print_operand(printer, expression->operands[1]);
    if (expression->op != IR_SELECT) break;
    text_append(text, " : ");
    print_operand(printer, expression->operands[2]);
  }
}

static void print_list(Printer *printer, const IrExpression *const *expressions, size_t count) {
  for (size_t i = 0; i < count; i++) {
    if (i) text_append(printer->text, ", ");
    print_expression(printer, expressions[i]);
  }
}

static void print_access(Text *text, const IrAccess *access) {
  text_append(text, " as ");
  print_type(text, access->type);
  if (access->is_bit_field)
    text_print(text, " at bit %u of %u", access->bit_offset, 8 * access->size);
  if (access->is_volatile) text_append(text, " volatile");
  if (access->aliases_all) text_append(text, " aliasing");
  if (access->member && *access->member) text_print(text, " .%s", access->member);
}

static void print_call(Printer *printer, const IrInstruction *instruction) {
  const IrCall *call = &instruction->call;
  for (size_t i = 0; i < call->results.count; i++) {
    print_variable(printer, call->results.items[i]);
    text_append(printer->text, i + 1 < call->results.count ? ", " : " = ");
  }
  text_append(printer->text, "call ");
  if (call->callee != IR_NONE) {
    print_symbol(printer, call->callee);
  } else {
    text_append(printer->text, "*");
    if (instruction->operands[0]) print_operand(printer, instruction->operands[0]);
  }
}

static void print_instruction(Printer *printer, const IrInstruction *instruction) {
  static const char *const names[] = {
      [IR_ASSIGN] = "",        [IR_INPUT] = "input",       [IR_LOST] = "lost",
      [IR_ASSUME] = "assume",  [IR_ASSERT] = "assert",     [IR_CALL] = "",
      [IR_SPEND] = "spend",    [IR_LOAD] = "load",         [IR_STORE] = "store",
      [IR_COPY] = "copy",      [IR_FILL] = "fill",         [IR_DECLARE] = "declare ",
      [IR_RETIRE] = "retire ", [IR_ALLOCATE] = "allocate", [IR_RELEASE] = "release",
      [IR_STRLEN] = "strlen",  [IR_CONSUME] = "consume",   [IR_LIMIT] = "limit",
      [IR_CLOBBER] = "clobber"};
  Text *text = printer->text;
  IrOpcode opcode = instruction->opcode;
  text_append(text, "  ");
  if (instruction->target != IR_NONE) {
    print_variable(printer, instruction->target);
    text_append(text, " = ");
  }
  text_append(text, names[opcode]);
  if (opcode == IR_DECLARE || opcode == IR_RETIRE) print_symbol(printer, instruction->symbol);
  if (opcode == IR_CALL) {
    print_call(printer, instruction);
  } else if (instruction->operands[0]) {
    if (opcode != IR_ASSIGN) text_append(text, " ");
    print_list(printer, instruction->operands,
               1U + (instruction->operands[1] != NULL) + (instruction->operands[2] != NULL));
  }
  if (opcode == IR_CALL || instruction->call.arguments.count) {
    text_append(text, "(");
    print_list(printer, instruction->call.arguments.items, instruction->call.arguments.count);
    text_append(text, ")");
  }
  if (instruction->access) print_access(text, instruction->access);
  if (instruction->text) text_print(text, " \"%s\"", instruction->text);
  text_append(text, "\n");
}

static void print_block(Printer *printer, IrBlockId id) {
  Text *text = printer->text;
  const IrBlock *block = &printer->function->blocks.items[id];
  text_print(text, "b%u:%s\n", id, block->site == IR_NONE ? "" : " head");
  for (size_t i = 0; i < block->instructions.count; i++)
    print_instruction(printer, &block->instructions.items[i]);
  switch (block->exit) {
  case IR_JUMP: text_print(text, "  goto b%u\n", block->successors[0]); break;
  case IR_BRANCH:
    text_append(text, "  if ");
    print_expression(printer, block->condition);
    text_print(text, " goto b%u else b%u\n", block->successors[0], block->successors[1]);
    break;
  case IR_RETURN: text_append(text, "  return\n"); break;
  case IR_STOP: text_append(text, "  stop\n"); break;
  }
}

void ir_print_function(Text *text, const IrFunction *function) {
  Printer printer = {text, function};
  text_print(text, "function %s(", function->name ? function->name : "");
  for (IrVariableId id = 0; id < function->parameter_count; id++) {
    if (id) text_append(text, ", ");
    print_type(text, function->variables.items[id].type);
    text_append(text, " ");
    print_variable(&printer, id);
  }
  text_append(text, function->is_variadic ? ", ...)\n" : ")\n");
  for (IrBlockId id = 0; id < function->blocks.count; id++) print_block(&printer, id);
}
