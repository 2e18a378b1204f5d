// glibc spells `isdigit(c)` as `(*__ctype_b_loc())[c] & _ISdigit`, and may spell `tolower(c)` as
// `(*__ctype_tolower_loc())[c]`. This turns them back into the models of those functions.
#include "script.h"

#include <string.h>

// How far along such an expression a temporary is.
typedef enum { UNRELATED, LOCATION, TABLE, ENTRY } Stage;

typedef struct {
  Stage stage;
  const char *mapping;           // "tolower" or "toupper"; null for the table of classes
  const IrExpression *character; // of an entry
  IrInstruction origin;
} Lookup;

typedef struct {
  Arena *arena;
  IrFunction *function;
  IrBlock block; // being rewritten
  Lookup *lookups;
  size_t variable_count;
} Expansion;

static const Lookup *lookup_in(const Expansion *expansion, const IrExpression *e, Stage stage) {
  while (e->op == IR_CONVERT && e->type.bits >= e->operands[0]->type.bits) e = e->operands[0];
  if (e->op != IR_VARIABLE || e->variable >= expansion->variable_count) return NULL;
  return expansion->lookups[e->variable].stage == stage ? &expansion->lookups[e->variable] : NULL;
}

// The value that the model of `name` binds to `binding`. A look-up costs nothing more.
static const IrExpression *run_on(Expansion *expansion, const Lookup *lookup, const char *name,
                                  const char *binding) {
  IrInstruction call = lookup->origin;
  call.call = (IrCall){.callee = IR_NONE};
  vector_push(expansion->arena, &call.call.arguments, lookup->character);
  Script script = {.arena = expansion->arena,
                   .function = expansion->function,
                   .block = &expansion->block,
                   .call = &call,
                   .name = name};
  script_bind_argument(&script, "c", 0);
  const char *text = find_model(name)->script;
  script_run(&script, string_format(expansion->arena, "%.*s", (int)strcspn(text, ";"), text));
  return script_parameter(&script, binding);
}

static const char *class_of_mask(const IrFunction *function, IrValue mask) {
  static const char *const classes[] = {"isupper",  "islower", "isalpha", "isdigit",
                                        "isxdigit", "isspace", "isprint", "isgraph",
                                        "isblank",  "iscntrl", "ispunct", "isalnum"};
  for (size_t bit = 0; bit < sizeof classes / sizeof *classes; bit++)
    if (mask == 1 << (function->is_big_endian ? bit : bit ^ 8)) return classes[bit];
  return NULL;
}

static const IrExpression *expand(Expansion *expansion, const IrExpression *e) {
  if (!e || !ir_operand_count(e->op)) return e;
  Arena *arena = expansion->arena;
  if (e->op == IR_BIT_AND && e->operands[1]->op == IR_CONSTANT) {
    const Lookup *entry = lookup_in(expansion, e->operands[0], ENTRY);
    const char *class = class_of_mask(expansion->function, e->operands[1]->constant);
    if (entry && class)
      return choose(arena, run_on(expansion, entry, class, "is_in"),
                    ir_constant(arena, e->type, e->operands[1]->constant),
                    ir_constant(arena, e->type, 0));
  }
  IrExpression copy = *e;
  for (size_t i = 0; i < ir_operand_count(e->op); i++)
    copy.operands[i] = expand(expansion, e->operands[i]);
  return arena_copy(arena, &copy, sizeof copy);
}

static Lookup called_table(const IrFunction *function, const IrInstruction *call) {
  const IrSymbol *callee =
      call->call.callee == IR_NONE ? NULL : &function->symbols.items[call->call.callee];
  if (!callee || callee->definition || !callee->link || callee->library < IR_LIBRARY_ISO)
    return (Lookup){0};
  if (strcmp(callee->link, "__ctype_b_loc") == 0) return (Lookup){.stage = LOCATION};
  if (strcmp(callee->link, "__ctype_tolower_loc") == 0)
    return (Lookup){LOCATION, .mapping = "tolower"};
  if (strcmp(callee->link, "__ctype_toupper_loc") == 0)
    return (Lookup){LOCATION, .mapping = "toupper"};
  return (Lookup){0};
}

// What a load gives. It becomes an assignment if that is a mapped character.
static Lookup follow_load(Expansion *expansion, IrInstruction *load) {
  Arena *arena = expansion->arena;
  const IrExpression *address = load->operands[0];
  const Lookup *location = lookup_in(expansion, address, LOCATION);
  if (location) return (Lookup){TABLE, .mapping = location->mapping};
  const Lookup *table =
      address->op == IR_ADD ? lookup_in(expansion, address->operands[0], TABLE) : NULL;
  if (!table || load->access->size != (table->mapping ? 4 : 2)) return (Lookup){0};
  const IrExpression *index = address->operands[1];
  const IrExpression *size = number(arena, load->access->size);
  if (index->op == IR_MULTIPLY && index->operands[1]->op == IR_CONSTANT &&
      index->operands[1]->constant == size->constant && !index->wraps)
    index = index->operands[0];
  else if (index->type.is_signed)
    index = calculate(arena, index, IR_DIVIDE_EXACT, size);
  else
    return (Lookup){0};

  IrVariableId character = add_temporary(arena, expansion->function, index->type);
  vector_push(arena, &expansion->block.instructions,
              instruction_of(IR_ASSIGN, load->site, character, index, NULL));
  Lookup entry = {ENTRY, NULL, ir_variable(arena, expansion->function, character), *load};
  if (!table->mapping) return entry;
  const IrExpression *mapped = run_on(expansion, &entry, table->mapping, "result");
  IrType type = expansion->function->variables.items[load->target].type;
  *load = instruction_of(IR_ASSIGN, load->site, load->target, narrowed(arena, mapped, type), NULL);
  return (Lookup){0};
}

static void expand_instruction(Expansion *expansion, IrInstruction instruction) {
  IrVariableId target = instruction.target;
  Lookup lookup = {0};
  for (size_t i = 0; i < 3; i++)
    instruction.operands[i] = expand(expansion, instruction.operands[i]);
  IrExpressions arguments = instruction.call.arguments;
  for (size_t i = 0; i < arguments.count; i++)
    arguments.items[i] = expand(expansion, arguments.items[i]);
  if (instruction.opcode == IR_LOAD) lookup = follow_load(expansion, &instruction);
  if (instruction.opcode == IR_CALL && instruction.call.results.count) {
    target = instruction.call.results.items[0];
    lookup = called_table(expansion->function, &instruction);
  }
  if (target < expansion->variable_count) expansion->lookups[target] = lookup;
  vector_push(expansion->arena, &expansion->block.instructions, instruction);
}

// Look-ups are followed within a block, where nothing else can have set their variables.
void expand_character_tables(Arena *arena, IrFunction *function) {
  Expansion expansion = {arena, function, .variable_count = function->variables.count};
  for (size_t b = 0; b < function->blocks.count; b++) {
    IrBlock old = function->blocks.items[b];
    bool has_table = false;
    for (size_t i = 0; i < old.instructions.count; i++)
      has_table |= old.instructions.items[i].opcode == IR_CALL &&
                   called_table(function, &old.instructions.items[i]).stage == LOCATION;
    if (!has_table) continue;
    if (!expansion.lookups)
      expansion.lookups = arena_array(arena, Lookup, expansion.variable_count);
    memset(expansion.lookups, 0, expansion.variable_count * sizeof(Lookup));
    expansion.block = old;
    memset(&expansion.block.instructions, 0, sizeof old.instructions);
    for (size_t i = 0; i < old.instructions.count; i++)
      expand_instruction(&expansion, old.instructions.items[i]);
    const IrExpression *condition = expand(&expansion, old.condition);
    expansion.block.condition = condition;
    function->blocks.items[b] = expansion.block;
  }
}
