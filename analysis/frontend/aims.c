// Finds what the unit is seen to write through each pointer. Addresses are followed through
// variables, globals and members, whatever the order of events, and all structs of a type count as
// one. It finds some targets and never all: it only keeps an assumption from denying them.
#include "parser.h"

#include <string.h>

enum {
  ROUND_LIMIT = 8,
  ADDRESS_LIMIT = 64, // in one holder
  AIM_LIMIT = 32,     // of one instruction
  CALLEE_LIMIT = 32,  // that are searched for the writes of one callback
};

typedef struct {
  const char *name; // a link, or an aim at a member
  // It has not been in memory since it was an argument, or was taken of an array member. Promotion
  // follows such an address by itself.
  bool is_in_sight;
} Address;
typedef VECTOR(Address) Addresses;

typedef struct {
  IrFunction *function;
  Addresses *variables;
  Strings writes; // to globals and members, by itself and its callees; filled on first use
  bool has_writes;
} Body;

typedef struct {
  Arena *arena;
  NameMap bodies;  // by link
  NameMap holders; // the addresses in a global, by its link, or in a member, by its aim
  bool has_grown;
} Finder;

static Addresses *holder(Finder *finder, const char *name) {
  Addresses *addresses = name_map_get(&finder->holders, name);
  if (!addresses)
    name_map_put(finder->arena, &finder->holders, name,
                 addresses = arena_new(finder->arena, Addresses));
  return addresses;
}

static bool add_address(Finder *finder, Addresses *addresses, Address address) {
  if (addresses->count == ADDRESS_LIMIT) return false;
  for (size_t i = 0; i < addresses->count; i++)
    if (addresses->items[i].is_in_sight <= address.is_in_sight &&
        strcmp(addresses->items[i].name, address.name) == 0)
      return false;
  vector_push(finder->arena, addresses, address);
  return true;
}

typedef enum { TO_VARIABLE, TO_PARAMETER, TO_MEMORY } Destination;

static void flow(Finder *finder, Addresses from, Addresses *to, Destination destination) {
  for (size_t i = 0; i < from.count; i++) {
    Address address = from.items[i];
    if (destination != TO_VARIABLE) address.is_in_sight = destination == TO_PARAMETER;
    finder->has_grown |= add_address(finder, to, address);
  }
}

static bool is_displacement(const IrExpression *e) {
  return (e->op == IR_ADD || e->op == IR_SUBTRACT || e->op == IR_CONVERT) &&
         e->operands[0]->type.kind == IR_POINTER;
}

// The global in which a pointer lies, if it shows that. A constant table counts.
static const IrSymbol *global_under(const Body *body, const IrExpression *e) {
  while (is_displacement(e)) e = e->operands[0];
  const IrSymbol *symbol = e->op == IR_ADDRESS ? &body->function->symbols.items[e->symbol] : NULL;
  return symbol && symbol->link && !symbol->text ? symbol : NULL;
}

static bool is_on_stack(const Body *body, const IrExpression *e) {
  while (is_displacement(e)) e = e->operands[0];
  return e->op == IR_ADDRESS && body->function->symbols.items[e->symbol].kind == IR_STACK;
}

static void collect(Finder *finder, const Body *body, const IrExpression *e, Addresses *found) {
  if (!e || e->type.kind != IR_POINTER) return;
  const IrSymbol *global = global_under(body, e);
  const char *member = e->member ? ir_aim_by_name(finder->arena, e->member) : NULL;
  if (member && !(global && strchr(member, '['))) {
    add_address(finder, found, (Address){member, strchr(member, '[') != NULL});
  } else if (global) {
    add_address(finder, found, (Address){.name = global->link});
  } else if (e->op == IR_VARIABLE) {
    Addresses held = body->variables[e->variable];
    for (size_t i = 0; i < held.count; i++) add_address(finder, found, held.items[i]);
  } else if (e->op == IR_SELECT) {
    collect(finder, body, e->operands[1], found);
    collect(finder, body, e->operands[2], found);
  } else if (is_displacement(e)) {
    collect(finder, body, e->operands[0], found);
  }
}

static Addresses addresses_of(Finder *finder, const Body *body, const IrExpression *e) {
  Addresses found = {0};
  collect(finder, body, e, &found);
  return found;
}

// The member or the global that a load or a store names; null if it names neither.
static const char *place_of(Finder *finder, const Body *body, const IrInstruction *access) {
  const IrSymbol *global = global_under(body, access->operands[0]);
  if (global && !access->access->record) return global->link;
  return ir_aim_at_member(finder->arena, access->access);
}

// Null unless it is a direct call of a function of this unit.
static Body *callee_of(Finder *finder, const Body *body, const IrInstruction *call) {
  if (call->opcode != IR_CALL || call->call.callee == IR_NONE) return NULL;
  return name_map_get(&finder->bodies, body->function->symbols.items[call->call.callee].link);
}

static void follow(Finder *finder, const Body *body, const IrInstruction *each) {
  bool moves_pointer = (each->opcode == IR_LOAD || each->opcode == IR_STORE) &&
                       each->access->type.kind == IR_POINTER;
  const char *place = moves_pointer ? place_of(finder, body, each) : NULL;
  if (each->opcode == IR_ASSIGN)
    flow(finder, addresses_of(finder, body, each->operands[0]), &body->variables[each->target],
         TO_VARIABLE);
  if (place && each->opcode == IR_LOAD)
    flow(finder, *holder(finder, place), &body->variables[each->target], TO_VARIABLE);
  if (place && each->opcode == IR_STORE)
    flow(finder, addresses_of(finder, body, each->operands[1]), holder(finder, place), TO_MEMORY);
  const Body *callee = callee_of(finder, body, each);
  IrExpressions arguments = each->call.arguments;
  for (size_t i = 0; callee && i < arguments.count && i < callee->function->parameter_count; i++)
    flow(finder, addresses_of(finder, body, arguments.items[i]), &callee->variables[i],
         TO_PARAMETER);
}

static void read_initializers(Finder *finder, const Unit *unit) {
  NameMap literals = {0};
  for (size_t i = 0; i < unit->globals.count; i++) {
    const IrSymbol *symbol = &unit->globals.items[i]->symbol;
    if (symbol->text) name_map_put(finder->arena, &literals, symbol->link, symbol);
  }
  for (size_t i = 0; i < unit->globals.count; i++) {
    const IrGlobal *global = unit->globals.items[i];
    for (size_t k = 0; k < global->initializers.count; k++) {
      const IrInitializer *each = &global->initializers.items[k];
      if (!each->link || name_map_get(&literals, each->link)) continue;
      Address address = {.name = each->link};
      add_address(finder, holder(finder, global->symbol.link), address);
      const char *member = ir_aim_at_member(finder->arena, &each->access);
      if (member) add_address(finder, holder(finder, member), address);
    }
  }
}

static void add_aim(Arena *arena, Strings *aims, const char *aim) {
  if (!aim || aims->count == AIM_LIMIT) return;
  for (size_t i = 0; i < aims->count; i++)
    if (strcmp(aims->items[i], aim) == 0) return;
  vector_push(arena, aims, string_copy(arena, aim));
}

static Strings writes_of(Finder *finder, Body *callback) {
  if (callback->has_writes) return callback->writes;
  callback->has_writes = true;
  const Body *bodies[CALLEE_LIMIT] = {callback};
  for (size_t next = 0, count = 1; next < count; next++) {
    const Body *body = bodies[next];
    for (size_t b = 0; b < body->function->blocks.count; b++) {
      const IrBlock *block = &body->function->blocks.items[b];
      for (size_t i = 0; i < block->instructions.count; i++) {
        const IrInstruction *each = &block->instructions.items[i];
        if (each->opcode == IR_STORE && !is_on_stack(body, each->operands[0]))
          add_aim(finder->arena, &callback->writes, place_of(finder, body, each));
        const Body *callee = callee_of(finder, body, each);
        for (size_t k = 0; callee && k < count; k++)
          if (bodies[k] == callee) callee = NULL;
        if (callee && count < CALLEE_LIMIT) bodies[count++] = callee;
      }
    }
  }
  return callback->writes;
}

// A function stands for what it writes.
static void aim_at(Finder *finder, Arena *arena, IrInstruction *instruction, Addresses addresses) {
  bool names_member = instruction->access && ir_aim_at_member(finder->arena, instruction->access);
  bool is_indirect = instruction->opcode == IR_CALL && instruction->call.callee == IR_NONE;
  for (size_t i = 0; i < addresses.count; i++) {
    bool is_of_scalar = *addresses.items[i].name == '.' && !strchr(addresses.items[i].name, '[');
    if (addresses.items[i].is_in_sight || (is_of_scalar && names_member)) continue;
    Body *callback = name_map_get(&finder->bodies, addresses.items[i].name);
    if (!callback && !is_indirect) add_aim(arena, &instruction->aims, addresses.items[i].name);
    if (!callback || instruction->opcode != IR_CALL) continue;
    Strings writes = writes_of(finder, callback);
    for (size_t k = 0; k < writes.count; k++) add_aim(arena, &instruction->aims, writes.items[k]);
  }
}

static void mark(Finder *finder, Arena *arena, const Body *body, IrInstruction *each) {
  const IrExpression *pointer = each->operands[0];
  if (each->opcode == IR_STORE) {
    while (is_displacement(pointer)) pointer = pointer->operands[0];
    if (pointer->op == IR_VARIABLE) aim_at(finder, arena, each, body->variables[pointer->variable]);
  } else if (each->opcode == IR_CALL && each->call.callee == IR_NONE) {
    aim_at(finder, arena, each, addresses_of(finder, body, pointer));
  } else if (each->opcode == IR_CALL && !callee_of(finder, body, each)) {
    // Code elsewhere that is handed a table may use the addresses in it.
    for (size_t i = 0; i < each->call.arguments.count; i++) {
      const IrSymbol *table = global_under(body, each->call.arguments.items[i]);
      if (table) aim_at(finder, arena, each, *holder(finder, table->link));
    }
  }
}

void find_aims(Parser *parser) {
  const Unit *unit = parser->unit;
  Finder finder = {.arena = parser->scratch, .has_grown = true};
  VECTOR(Body *) bodies = {0};
  for (size_t i = 0; i < unit->functions.count; i++) {
    IrFunction *function = (IrFunction *)unit->functions.items[i].ir;
    if (!function) continue;
    Body *body = arena_new(finder.arena, Body);
    *body = (Body){function,
                   .variables = arena_array(finder.arena, Addresses, function->variables.count)};
    vector_push(finder.arena, &bodies, body);
    name_map_put(finder.arena, &finder.bodies, function->link, body);
  }
  read_initializers(&finder, unit);
  bool is_last = false;
  for (size_t round = 0; !is_last; round++) {
    is_last = !finder.has_grown || round == ROUND_LIMIT;
    finder.has_grown = false;
    for (size_t f = 0; f < bodies.count; f++)
      for (size_t b = 0; b < bodies.items[f]->function->blocks.count; b++) {
        IrBlock *block = &bodies.items[f]->function->blocks.items[b];
        for (size_t i = 0; i < block->instructions.count; i++)
          if (is_last)
            mark(&finder, parser->arena, bodies.items[f], &block->instructions.items[i]);
          else
            follow(&finder, bodies.items[f], &block->instructions.items[i]);
      }
  }
}
