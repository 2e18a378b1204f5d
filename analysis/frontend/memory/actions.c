// The functions that a model's script may call.
#include "places.h"
#include "script.h"

#include <string.h>

IrInstruction *script_add(Script *script, IrOpcode opcode, IrVariableId target,
                          const IrExpression *operand) {
  IrBlock *block = script->block;
  vector_push(script->arena, &block->instructions,
              instruction_of(opcode, script->call->site, target, operand, NULL));
  return &block->instructions.items[block->instructions.count - 1];
}

const IrExpression *script_define(Script *script, IrOpcode opcode, IrType type,
                                  const IrExpression *operand) {
  IrVariableId variable = add_temporary(script->arena, script->function, type);
  IrInstruction *instruction = script_add(script, opcode, variable, operand);
  if (opcode == IR_LOST) instruction->origin = script->origin;
  if (opcode == IR_LOST)
    instruction->text = string_format(
        script->arena, script->sets_result ? "the result of `%s`" : "how much `%s` reads",
        script->name);
  if (opcode == IR_INPUT)
    instruction->text = string_format(script->arena, "%s fails", script->name);
  return ir_variable(script->arena, script->function, variable);
}

const IrExpression *script_choice(Script *script) {
  const IrExpression *choice = script_define(script, IR_LOST, (IrType){IR_INTEGER, 1, false}, NULL);
  script->block->instructions.items[script->block->instructions.count - 1].text =
      string_format(script->arena, "how `%s` goes on", script->name);
  return choice;
}

void script_assume(Script *script, const IrExpression *fact) {
  script_add(script, IR_ASSUME, IR_NONE, fact)->origin = IR_ORIGIN_MODEL;
}

static IrType word_type(const Script *script, IrTypeKind kind) {
  return (IrType){kind, script->function->pointer_bits, false};
}

static const IrExpression *lost(Script *script, Arguments bounds) {
  IrType type = script_result_type(script);
  if (!script->sets_result || (bounds[0] && type.kind != IR_INTEGER))
    type = word_type(script, IR_INTEGER);
  const IrExpression *value = script_define(script, IR_LOST, type, NULL);
  for (size_t i = 0; bounds[i]; i++)
    script_assume(script, i ? compare(script->arena, value, IR_LESS_EQUAL, bounds[i])
                            : compare(script->arena, bounds[i], IR_LESS_EQUAL, value));
  return value;
}

static const IrExpression *somewhere(Script *script, Arguments none) {
  (void)none;
  return script_define(script, IR_LOST, word_type(script, IR_POINTER), NULL);
}

// Of a variable, or of what the block has just put in it. Null for anything else.
static const char *source_name(const Script *script, const IrExpression *value) {
  while (value->op == IR_CONVERT) value = value->operands[0];
  if (value->op != IR_VARIABLE) return NULL;
  const char *name = script->function->variables.items[value->variable].name;
  for (size_t i = script->block->instructions.count; !name && i-- > 0;) {
    const IrInstruction *each = &script->block->instructions.items[i];
    if (each->target == value->variable ||
        (each->call.results.count && each->call.results.items[0] == value->variable))
      return each->name;
  }
  return name;
}

static const IrExpression *string_length(Script *script, Arguments string) {
  const char *name = source_name(script, string[0]);
  const IrExpression *length =
      script_define(script, IR_STRLEN, word_type(script, IR_INTEGER), string[0]);
  if (name)
    script->block->instructions.items[script->block->instructions.count - 1].name =
        string_format(script->arena, "strlen(%s)", name);
  return length;
}

static const IrExpression *least(Script *script, Arguments pair) {
  return choose(script->arena, compare(script->arena, pair[0], IR_LESS, pair[1]), pair[0], pair[1]);
}

static const IrExpression *greatest(Script *script, Arguments pair) {
  return choose(script->arena, compare(script->arena, pair[0], IR_LESS, pair[1]), pair[1], pair[0]);
}

static const IrExpression *assume(Script *script, Arguments fact) {
  script_assume(script, fact[0]);
  return NULL;
}

static const IrExpression *spend(Script *script, Arguments steps) {
  script_add(script, IR_SPEND, IR_NONE, steps[0])->text = script->name;
  return NULL;
}

static IrInstruction *add_with_operands(Script *script, IrOpcode opcode, Arguments operands) {
  IrInstruction *instruction = script_add(script, opcode, IR_NONE, NULL);
  for (size_t i = 0; operands[i]; i++) instruction->operands[i] = operands[i];
  if (opcode == IR_CLOBBER)
    instruction->text = string_format(script->arena, "the call of `%s`", script->name);
  return instruction;
}

static const IrExpression *move(Script *script, Arguments operands) {
  add_with_operands(script, IR_COPY, operands);
  return NULL;
}

static const IrExpression *copy(Script *script, Arguments operands) {
  add_with_operands(script, IR_COPY, operands)->text = script->name;
  return NULL;
}

static const IrExpression *fill(Script *script, Arguments operands) {
  const IrExpression *byte = converted(script->arena, operands[1], byte_access().type);
  add_with_operands(script, IR_FILL,
                    (const IrExpression *[]){operands[0], byte, operands[2], NULL});
  return NULL;
}

static const IrExpression *write_to(Script *script, Arguments operands) {
  add_with_operands(script, IR_CLOBBER, operands);
  return NULL;
}

static const IrExpression *no_rest(Script *script, Arguments none) {
  (void)none;
  bool has_rest = script->argument_count < script->call->call.arguments.count;
  return has_rest ? script_fail(script, "the call has too many arguments") : NULL;
}

static const IrExpression *write_to_rest(Script *script, Arguments none) {
  (void)none;
  IrExpressions arguments = script->call->call.arguments;
  for (size_t i = script->argument_count; i < arguments.count; i++)
    if (arguments.items[i]->type.kind == IR_POINTER)
      write_to(script, (const IrExpression *[]){arguments.items[i], NULL});
  return number(script->arena, arguments.count - script->argument_count);
}

static const IrExpression *write_any(Script *script, Arguments none) {
  return write_to(script, (const IrExpression *[]){somewhere(script, none), NULL});
}

static const IrExpression *write_shared(Script *script, Arguments none) {
  return script->function->shares_memory ? write_any(script, none) : NULL;
}

static const IrExpression *anything(Script *script, Arguments none) {
  add_with_operands(script, IR_CLOBBER, none);
  IrInstruction *clobber =
      &script->block->instructions.items[script->block->instructions.count - 1];
  clobber->call.arguments = script->call->call.arguments;
  clobber->origin = IR_ORIGIN_EXTERNAL;
  clobber->name = script->name;
  clobber->aims = script->call->aims;
  return NULL;
}

static const IrExpression *barrier(Script *script, Arguments none) {
  add_with_operands(script, IR_CLOBBER, none)->call.arguments = script->call->call.arguments;
  return NULL;
}

static const IrExpression *keep(Script *script, Arguments pointer) {
  IrInstruction *clobber =
      script_add(script, IR_CLOBBER, IR_NONE, ir_constant(script->arena, pointer[0]->type, 0));
  clobber->text = script->name;
  vector_push(script->arena, &clobber->call.arguments, pointer[0]);
  return NULL;
}

static const IrExpression *keep_rest(Script *script, Arguments none) {
  (void)none;
  IrExpressions arguments = script->call->call.arguments;
  for (size_t i = script->argument_count; i < arguments.count; i++)
    if (arguments.items[i]->type.kind == IR_POINTER) keep(script, &arguments.items[i]);
  return NULL;
}

// To the last instruction.
static void give_access(Script *script, IrType type) {
  IrAccess access = {.type = type, .size = type.bits / 8, .stride = 1, .member = ""};
  script->block->instructions.items[script->block->instructions.count - 1].access =
      arena_copy(script->arena, &access, sizeof access);
}

static void store_as(Script *script, const IrExpression *address, const IrExpression *value) {
  script_add(script, IR_STORE, IR_NONE, address)->operands[1] = value;
  give_access(script, value->type);
}

static const IrExpression *word(Script *script, Arguments none) {
  (void)none;
  return number(script->arena, script->function->pointer_bits / 8);
}

static const IrExpression *content(Script *script, Arguments address) {
  const IrExpression *value =
      script_define(script, IR_LOAD, word_type(script, IR_POINTER), address[0]);
  give_access(script, value->type);
  return value;
}

// Only an address that is plainly not null can be stored to without a branch.
static const IrExpression *store_pointer(Script *script, Arguments pair) {
  if (address_root(pair[0])->op == IR_CONSTANT) return NULL;
  if (pair[0]->op == IR_ADDRESS && pair[1]->type.kind == IR_POINTER) {
    bool is_certain = pair[2]->op == IR_CONSTANT && pair[2]->constant;
    store_as(script, pair[0],
             is_certain ? pair[1] : choose(script->arena, pair[2], pair[1], content(script, pair)));
    return NULL;
  }
  keep(script, pair + 1);
  return write_to(script, (const IrExpression *[]){pair[0], word(script, NULL), NULL});
}

static const IrExpression *allocate(Script *script, Arguments size) {
  IrType pointer = word_type(script, IR_POINTER);
  const IrExpression *fails = script_define(script, IR_INPUT, (IrType){IR_INTEGER, 1, false}, NULL);
  const IrExpression *object = script_define(script, IR_ALLOCATE, pointer, size[0]);
  return script_define(
      script, IR_ASSIGN, pointer,
      choose(script->arena, fails, ir_constant(script->arena, pointer, 0), object));
}

static const IrExpression *release(Script *script, Arguments pointer) {
  add_with_operands(script, IR_RELEASE, pointer);
  return NULL;
}

static const IrExpression *consume(Script *script, Arguments bytes) {
  add_with_operands(script, IR_CONSUME, bytes);
  return NULL;
}

static const IrExpression *stop(Script *script, Arguments none) {
  (void)none;
  script->stops = true;
  return NULL;
}

// No run is known to get past a test of what is lost.
static const IrExpression *may_stop(Script *script, Arguments none) {
  (void)none;
  script_add(script, IR_ASSUME, IR_NONE, script_choice(script));
  return NULL;
}

// An object of the library's, to which the program may hold pointers.
static const IrExpression *library_object(Script *script, const char *name, const char *link,
                                          uint64_t size) {
  IrFunction *function = script->function;
  IrSymbolId id = 0;
  while (id < function->symbols.count &&
         !(function->symbols.items[id].link && strcmp(function->symbols.items[id].link, link) == 0))
    id++;
  if (id == function->symbols.count)
    vector_push(
        script->arena, &function->symbols,
        (IrSymbol){IR_GLOBAL, name, link, .size = size, .is_external = true, .may_escape = true});
  return ir_address(script->arena, function, id);
}

static const IrExpression *errno_address(Script *script, Arguments none) {
  (void)none;
  return library_object(script, "errno", ERRNO_LINK, script->function->pointer_bits > 16 ? 4 : 2);
}

// A store of a character hits no number and no pointer. As a volatile one it makes no variable, so
// it stands for any byte of the buffer.
static const IrExpression *reuse_text(Script *script, Arguments none) {
  (void)none;
  const char *name = string_format(script->arena, "%s()", script->name);
  const IrExpression *buffer =
      library_object(script, name, string_format(script->arena, "%s@", name), 1024);
  IrAccess access = {.type = byte_access().type, .size = 1, .stride = 1, .is_volatile = true};
  const IrExpression *byte = script_define(script, IR_LOST, access.type, NULL);
  IrInstruction *store = script_add(script, IR_STORE, IR_NONE, buffer);
  store->operands[1] = byte;
  store->access = arena_copy(script->arena, &access, sizeof access);
  return NULL;
}

static const IrExpression *constant(Script *script, Arguments range) {
  bool fits = range[0]->op == IR_CONSTANT && range[1]->constant <= range[0]->constant &&
              range[0]->constant <= range[2]->constant;
  return fits ? NULL : script_fail(script, "an argument is not the constant that the model needs");
}

static const IrExpression *may_fail(Script *script, Arguments none) {
  const IrExpression *address = errno_address(script, none);
  uint8_t bits = (uint8_t)(8 * script->function->symbols.items[address->symbol].size);
  const IrExpression *error =
      script_define(script, IR_LOST, (IrType){IR_INTEGER, bits, true}, NULL);
  IrInstruction *loss = &script->block->instructions.items[script->block->instructions.count - 1];
  loss->origin = IR_ORIGIN_WORLD;
  loss->text = string_format(script->arena, "`errno` after `%s`", script->name);
  store_as(script, address, error);
  return NULL;
}

static const IrExpression *printed(Script *script, Arguments format) {
  return printed_length(script, format[0]);
}

typedef struct {
  const char *name;
  uint8_t fewest, most;
  uint8_t pointers; // how many of the first arguments are
  const IrExpression *(*act)(Script *, Arguments);
} Action;

enum { FORMULA_ACTIONS = 3, ARGUMENT_LIMIT = 4 };

static const Action actions[] = {
    {"strlen", 1, 1, 1, string_length},
    {"min", 2, 2, 0, least},
    {"max", 2, 2, 0, greatest},
    {"lost", 0, 4, 0, lost},                // some value: at least the first, at most the others
    {"somewhere", 0, 0, 0, somewhere},      // some pointer
    {"assume", 1, 1, 0, assume},            // always true
    {"spend", 1, 1, 0, spend},              // steps
    {"move", 3, 3, 2, move},                // to, from, size
    {"copy", 3, 3, 2, copy},                // the same, but undefined if the ranges overlap
    {"fill", 3, 3, 1, fill},                // to, byte, size
    {"write", 1, 2, 1, write_to},           // loses so many bytes, or the whole object; may be null
    {"write_rest", 0, 0, 0, write_to_rest}, // does so for the further arguments, and counts them
    {"no_rest", 0, 0, 0, no_rest},          // the model fits only a call with no further argument
    {"write_any", 0, 0, 0, write_any},      // loses all that a pointer from elsewhere may reach
    {"write_shared", 0, 0, 0,
     write_shared},                      // does so if the program shares memory with the library
    {"reuse_text", 0, 0, 0, reuse_text}, // overwrites the string that an earlier call returned
    {"anything", 0, 0, 0, anything},     // as code with no model
    {"barrier", 0, 0, 0, barrier},       // the same, and no assumption denies it
    {"keep", 1, 1, 1, keep},             // the pointer escapes
    {"keep_rest", 0, 0, 0, keep_rest},   // so do the further arguments
    {"store", 3, 3, 2, store_pointer},   // to, pointer, condition; `to` may be null
    {"allocate", 1, 1, 0, allocate},     // a new object, or null
    {"release", 1, 1, 1, release},       // may be null
    {"consume", 0, 1, 0, consume},       // at least so much input is used up; or it starts anew
    {"stop", 0, 0, 0, stop},             // the call does not return
    {"may_stop", 0, 0, 0, may_stop},     // it may not
    {"constant", 3, 3, 0, constant}, // the row fits only a constant from the second to the third
    {"is_function", 1, 1, 1, callback_is_function}, // or only the name of a function
    {"repeat", 1, 1, 0, callback_repeat},           // what follows runs at most so many times
    {"bisect", 1, 1, 0, callback_bisect}, // or as often as this can be halved, and once more
    {"done", 0, 0, 0, callback_done},     // up to here
    {"call", 1, 4, 1, callback_call},     // a function of the program, with these arguments
    {"errno", 0, 0, 0, errno_address},    // its address
    {"may_fail", 0, 0, 0, may_fail},      // `errno` is lost
    {"printed", 1, 1, 1, printed}, // the most characters of a format and the further arguments
    {"word", 0, 0, 0, word},       // the size of a pointer
    {"content", 1, 1, 1, content}, // the pointer that is stored there
};

const IrExpression *script_act(Script *script, const char *name, IrExpressions arguments) {
  size_t count = script->is_formula ? FORMULA_ACTIONS : sizeof actions / sizeof *actions;
  const Action *action = NULL;
  for (size_t i = 0; !action && i < count; i++)
    if (strcmp(actions[i].name, name) == 0) action = &actions[i];
  if (!action)
    return script_fail(script,
                       string_format(script->arena, "`%s` is not `strlen`, `min` or `max`", name));
  if (arguments.count < action->fewest || arguments.count > action->most)
    return script_fail(
        script, string_format(script->arena, "`%s` has the wrong number of arguments", name));
  const IrExpression *given[ARGUMENT_LIMIT + 1] = {0};
  for (size_t i = 0; i < arguments.count; i++) {
    given[i] = arguments.items[i];
    if (i < action->pointers && given[i]->type.kind != IR_POINTER)
      return script_fail(script, string_format(script->arena, "`%s` needs a pointer", name));
  }
  const IrExpression *value = action->act(script, given);
  return value ? value : number(script->arena, 0);
}
