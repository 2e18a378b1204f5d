// Adds ghost sizes to the draft: each follows its pointer through assignments and calls.
//
// A size is always the true measure of what its pointer leads to, or else lost, so the facts that
// tie it to loaded values hold on every run. In a loose gauge it is the distance to some zero byte.
#include "gauges.h"

#include <string.h>

enum { TEMPORARY_LIMIT = 24 }; // more than one call can give

const IrExpression *lost_size(Sizer *sizer, const Gauge *gauge) {
  Promotion *promotion = sizer->promotion;
  if (sizer->is_surveying) return ir_constant(promotion->arena, sizer->size_type, 0);
  const IrExpression *size =
      draft_lost(promotion, sizer->size_type,
                 gauge->measure.count ? "the length of a list or a tree that has changed"
                                      : "the length of a string past a byte that may end it");
  promotion->function->variables.items[size->variable].counts_nodes = gauge->measure.count > 0;
  return size;
}

void set_size(Sizer *sizer, Gauge *gauge, IrVariableId size, const IrExpression *value) {
  Promotion *promotion = sizer->promotion;
  if (value)
    draft_assignment(promotion, size, value);
  else
    add_draft(promotion, DRAFT_ADDED,
              instruction_of(IR_LOST, IR_NONE, size, NULL, map_get(&promotion->labels, size)));
  reset_cursors(sizer, gauge, size);
}

IrVariableId anchor_size(Sizer *sizer, Gauge *gauge, Value at, const Link *link) {
  for (size_t i = 0; i < gauge->anchors.count; i++)
    if (same_value(gauge->anchors.items[i].at, at) && gauge->anchors.items[i].link == link)
      return gauge->anchors.items[i].size;
  IrVariableId size = add_size(
      sizer, gauge, link ? NULL : quoted(sizer, pointer_name(sizer->promotion->arena, at)));
  vector_push(sizer->promotion->arena, &gauge->anchors, (Anchor){at, link, .size = size});
  return size;
}

IrVariableIds all_sizes(Sizer *sizer, const Gauge *gauge) {
  Arena *arena = sizer->promotion->arena;
  IrVariableIds sizes = {0};
  for (size_t i = 0; i < gauge->pointers.count; i++)
    vector_push(arena, &sizes, size_of(gauge, gauge->pointers.items[i]));
  for (size_t i = 0; i < gauge->anchors.count; i++)
    vector_push(arena, &sizes, gauge->anchors.items[i].size);
  for (size_t i = 0; i < gauge->cursors.count; i++)
    vector_push(arena, &sizes, gauge->cursors.items[i].size);
  return sizes;
}

// A step that nothing has shown to stay in the string, such as to an array member, starts a string
// of its own.
static bool starts_string(const Sizer *sizer, const Gauge *gauge, Pointer pointer) {
  Value at = pointer.value;
  if (gauge->measure.count || !at.node || at.is_vague || !at.offset ||
      pointer.expression->op == IR_VARIABLE)
    return false;
  if (at.node->kind == NODE_SYMBOL) return true;
  return is_known_at_entry(at.node) &&
         ((at.member && *at.member && *at.member != '[') ||
          (!gauge->was_tested && !sizer->promotion->component->is_recursive));
}

// Null if it is lost.
static const IrExpression *size_at(Sizer *sizer, Gauge *gauge, Pointer pointer) {
  Promotion *promotion = sizer->promotion;
  Arena *arena = promotion->component->arena;
  const IrExpression *e = pointer.expression;
  if (!e || e->type.kind != IR_POINTER) return NULL;
  if (starts_string(sizer, gauge, pointer))
    return read_variable(promotion, anchor_size(sizer, gauge, pointer.value, NULL));
  if (e->op == IR_CONSTANT) return e->constant ? NULL : ir_constant(arena, sizer->size_type, 0);
  if (e->op == IR_VARIABLE) {
    Node *symbol = map_get(&promotion->addressed, e->variable);
    IrValue length = 0;
    if (!gauge->measure.count && is_spare(promotion, e->variable) && pointer.value.node &&
        is_read_only(pointer.value.node) &&
        constant_string_length(promotion, pointer.value, &length))
      return ir_constant(arena, sizer->size_type, length);
    IrVariableId size =
        symbol ? anchor_size(sizer, gauge, value_of(symbol), NULL) : size_of(gauge, e->variable);
    if (size == IR_NONE) return NULL;
    if (symbol && symbol->symbol.kind == IR_STACK && !gauge->measure.count && !sizer->is_surveying)
      bound_by_object(sizer, read_variable(promotion, size), value_of(symbol));
    return read_variable(promotion, size);
  }
  if (e->op == IR_SELECT) {
    const IrExpression *arms[2];
    for (size_t i = 0; i < 2; i++) {
      arms[i] = size_at(sizer, gauge, (Pointer){.expression = e->operands[i + 1]});
      if (!arms[i]) arms[i] = lost_size(sizer, gauge);
    }
    return choose(arena, e->operands[0], arms[0], arms[1]);
  }
  const IrExpression *size = size_at(sizer, gauge, (Pointer){.expression = e->operands[0]});
  if (!size || e->op == IR_CONVERT) return size;
  if (gauge->measure.count || (e->op != IR_ADD && e->op != IR_SUBTRACT)) return NULL;
  const IrExpression *bytes = e->operands[1];
  if (e->op == IR_SUBTRACT) bytes = calculate(arena, number(arena, 0), IR_SUBTRACT, bytes);
  return step_along(sizer, gauge, size, bytes);
}

// The true `measure` at a pointer, for use outside the gauge. Never null.
static const IrExpression *true_size(Sizer *sizer, Measure measure, const CallSize *at) {
  Promotion *promotion = sizer->promotion;
  Pointer pointer = at->pointer;
  if (pointer.expression && is_null(pointer.value))
    return ir_constant(promotion->component->arena, sizer->size_type, 0);
  const IrExpression *size = NULL;
  bool is_exact = false;
  for (size_t i = 0; !size && i < sizer->gauges.count; i++) {
    Gauge *gauge = sizer->gauges.items[i];
    if (!measure_includes(gauge->measure, measure)) continue;
    const Link *link = held_link(at, gauge->measure);
    IrVariableId holder = root_variable(at->holder.expression);
    if (link && measures(sizer, gauge, holder))
      size = size_below(sizer, gauge, (Branch){holder, at->holder.value, link, at->cell, false});
    else if (measures(sizer, gauge, root_variable(pointer.expression)))
      size = size_at(sizer, gauge, pointer);
    is_exact = (!gauge->is_loose || (at->item && at->item->is_loose)) &&
               gauge->measure.count == measure.count;
  }
  IrVariableId held = add_size(sizer, &(Gauge){.measure = measure}, NULL);
  const IrExpression *result = read_variable(promotion, held);
  set_size(sizer, &(Gauge){0}, held, is_exact ? size : NULL);
  if (size && !is_exact)
    draft_fact(promotion, held, compare(promotion->component->arena, result, IR_LESS_EQUAL, size));
  if (!measure.count) bound_by_object(sizer, result, pointer.value);
  if (!measure.count && at->item && at->cell && !at->item->at.offset && !at->item->value.base)
    bound_by_longest(sizer, held, (Pointer){at->holder.expression, value_of(at->cell->node)},
                     &at->item->at.base->location->access);
  return result;
}

static void copy_draft(Promotion *promotion, const Draft *draft) {
  *add_draft(promotion, draft->kind, draft->instruction) = *draft;
}

// A temporary that has made way for newer ones has its size lost, as no write will look after it.
static void look_after(Sizer *sizer, Gauge *gauge, IrVariableId pointer) {
  if (size_of(gauge, pointer) == IR_NONE || bitset_has(sizer->lasting, pointer)) return;
  IrVariableIds *pointers = &gauge->pointers;
  for (size_t i = gauge->lasting_count; i < pointers->count; i++)
    if (pointers->items[i] == pointer) return;
  if (pointers->count - gauge->lasting_count == TEMPORARY_LIMIT) {
    IrVariableId *oldest = &pointers->items[gauge->lasting_count];
    set_size(sizer, gauge, size_of(gauge, *oldest), NULL);
    memmove(oldest, oldest + 1, (TEMPORARY_LIMIT - 1) * sizeof *oldest);
    pointers->count--;
  }
  vector_push(sizer->promotion->arena, pointers, pointer);
}

static void lose_pointer(Sizer *sizer, Gauge *gauge, IrVariableId variable) {
  IrVariableId size = size_of(gauge, variable);
  look_after(sizer, gauge, variable);
  if (size != IR_NONE) set_size(sizer, gauge, size, NULL);
  reset_cursors(sizer, gauge, variable);
}

// The new size is found from the old values, and set once the pointer has its new one.
static void rewrite_definition(Sizer *sizer, const Draft *draft) {
  Promotion *promotion = sizer->promotion;
  const IrInstruction *instruction = &draft->instruction;
  for (size_t i = 0; i < sizer->gauges.count; i++) {
    Gauge *gauge = sizer->gauges.items[i];
    IrVariableId size = size_of(gauge, instruction->target);
    const Link *link = size == IR_NONE ? NULL : loaded_link(draft, gauge->measure);
    if (link && measures(sizer, gauge, root_variable(draft->address.expression))) {
      Branch branch = {root_variable(draft->address.expression),
                       displaced(&promotion->places, draft->address.value, -link->offset), link,
                       draft->cell, !instruction->is_stated};
      set_size(sizer, gauge, size, size_below(sizer, gauge, branch));
    } else if (size != IR_NONE && instruction->opcode == IR_LOST && instruction->text) {
      IrInstruction loss = instruction_of(IR_LOST, instruction->site, size, NULL,
                                          size_label(sizer, gauge, instruction->text));
      const char *pointer =
          as_node(promotion->arena, instruction->name,
                  instruction->access ? instruction->access->target : NULL, gauge->measure);
      if (pointer) loss.name = size_name(promotion->component->arena, pointer, gauge->measure);
      add_draft(promotion, DRAFT_ADDED, loss);
      reset_cursors(sizer, gauge, size);
    } else if (size != IR_NONE) {
      Pointer pointer = {instruction->operands[0],
                         draft->kind == DRAFT_LOAD ? (Value){0} : draft->address.value};
      set_size(sizer, gauge, size,
               instruction->opcode == IR_ASSIGN ? size_at(sizer, gauge, pointer) : NULL);
    }
    // A loose size that a cell has carried may reach past the first zero.
    if (size != IR_NONE && !gauge->measure.count && instruction->access &&
        (!gauge->is_loose || instruction->opcode == IR_LOST))
      bound_by_longest(sizer, size, draft->address, instruction->access);
    if (instruction->opcode == IR_ASSIGN) move_cursors(sizer, gauge, instruction);
  }
  copy_draft(promotion, draft);
  for (size_t i = 0; i < sizer->gauges.count; i++) {
    Gauge *gauge = sizer->gauges.items[i];
    look_after(sizer, gauge, instruction->target);
    if (instruction->opcode != IR_ASSIGN) reset_cursors(sizer, gauge, instruction->target);
    if (!gauge->measure.count && is_byte_load(draft) &&
        measures(sizer, gauge, root_variable(draft->address.expression)))
      link_byte(sizer, gauge, draft);
  }
}

// A size that a callee has given. It takes effect once the callee's writes have.
typedef struct {
  Gauge *gauge;
  IrVariableId size, received;
} Arrival;
typedef VECTOR(Arrival) Arrivals;

static IrVariableId receive(Sizer *sizer, const CallSize *given, Arrivals *arrivals) {
  IrVariableId pointer = root_variable(given->pointer.expression);
  for (size_t i = 0; i < sizer->gauges.count; i++) {
    Gauge *gauge = sizer->gauges.items[i];
    if (!measures(sizer, gauge, pointer) || !same_measure(gauge->measure, given->item->measure))
      continue;
    if (size_of(gauge, pointer) == IR_NONE) continue;
    gauge->takes_nodes = true;
    Arrival arrival = {gauge, size_of(gauge, pointer), add_size(sizer, gauge, NULL)};
    vector_push(sizer->promotion->arena, arrivals, arrival);
    return arrival.received;
  }
  return IR_NONE;
}

// A size that the callee gives itself arrives later, and so wins.
static void receive_descents(Sizer *sizer, const Draft *call, Arrivals *arrivals) {
  Promotion *promotion = sizer->promotion;
  for (size_t i = 0; call->callee->descent.links.count && i < sizer->gauges.count; i++) {
    Gauge *gauge = sizer->gauges.items[i];
    IrVariableId size = size_of(gauge, call->instruction.call.results.items[0]);
    const IrExpression *limit = size == IR_NONE ? NULL : descent_limit(sizer, gauge, call);
    if (!limit || sizer->is_surveying) continue;
    const IrExpression *below = lost_size(sizer, gauge);
    draft_fact(promotion, below->variable,
               compare(promotion->component->arena, below, IR_LESS_EQUAL, limit));
    vector_push(promotion->arena, arrivals, (Arrival){gauge, size, below->variable});
  }
}

static void rewrite_call(Sizer *sizer, Draft call, Arrivals *arrivals) {
  Arena *arena = sizer->promotion->component->arena;
  IrCall *code = &call.instruction.call;
  IrVariableIds results = code->results;
  receive_descents(sizer, &call, arrivals);
  vector_detach(arena, &code->arguments);
  vector_detach(arena, &code->results);
  for (size_t i = 0; i < call.sizes.count; i++) {
    const CallSize *size = &call.sizes.items[i];
    if (size->item->is_longest)
      vector_push(arena, &code->arguments, pass_longest(sizer, size, &call));
    else if (size->item->kind == ITEM_SIZE_IN)
      vector_push(arena, &code->arguments, true_size(sizer, size->item->measure, size));
    else
      vector_push(arena, &code->results, receive(sizer, size, arrivals));
  }
  copy_draft(sizer->promotion, &call);
  for (size_t g = 0; g < sizer->gauges.count; g++)
    for (size_t i = 0; i < results.count; i++)
      if (results.items[i] != IR_NONE)
        lose_pointer(sizer, sizer->gauges.items[g], results.items[i]);
}

static void rewrite_write(Sizer *sizer, const Draft *write, Arrivals *arrivals) {
  for (size_t i = 0; i < sizer->gauges.count; i++) {
    Gauge *gauge = sizer->gauges.items[i];
    (gauge->measure.count ? write_to_links : write_to_strings)(sizer, gauge, write);
  }
  for (size_t i = 0; i < arrivals->count; i++)
    set_size(sizer, arrivals->items[i].gauge, arrivals->items[i].size,
             read_variable(sizer->promotion, arrivals->items[i].received));
  arrivals->count = 0;
  for (size_t i = 0; write->made.node && i < sizer->gauges.count; i++)
    measure_new_node(sizer, sizer->gauges.items[i], write->made);
}

static void add_own_sizes(Sizer *sizer, IrVariableIds *variables) {
  Arena *arena = sizer->promotion->arena;
  size_t count = variables->count;
  vector_detach(arena, variables);
  for (size_t g = 0; g < sizer->gauges.count; g++) {
    const Gauge *gauge = sizer->gauges.items[g];
    for (size_t i = 0; i < count; i++) {
      IrVariableId size = size_of(gauge, variables->items[i]);
      if (size != IR_NONE) vector_push(arena, variables, size);
      for (size_t c = 0; c < gauge->cursors.count; c++) {
        Cursor cursor = gauge->cursors.items[c];
        if (cursor.index == variables->items[i] || cursor.base_size == size)
          vector_push(arena, variables, cursor.size);
      }
    }
  }
}

static void forget_subtrees(Sizer *sizer, size_t time) {
  for (size_t g = 0; g < sizer->gauges.count; g++) {
    Gauge *gauge = sizer->gauges.items[g];
    for (size_t i = 0; i < gauge->anchors.count; i++)
      if (gauge->anchors.items[i].at.node->birth == time)
        set_size(sizer, gauge, gauge->anchors.items[i].size, NULL);
  }
}

// What a model says of the length at its own temporary must hold of a loose size too.
static void settle_length(Sizer *sizer, const IrExpression *pointer, const IrExpression *length) {
  if (pointer->op != IR_VARIABLE || bitset_has(sizer->lasting, pointer->variable)) return;
  for (size_t i = 0; i < sizer->gauges.count; i++) {
    Gauge *gauge = sizer->gauges.items[i];
    IrVariableId size = size_of(gauge, pointer->variable);
    if (gauge->is_loose && size != IR_NONE) set_size(sizer, gauge, size, length);
  }
}

static void rewrite_drafts(Sizer *sizer, Drafts drafts) {
  Promotion *promotion = sizer->promotion;
  Arrivals arrivals = {0};
  for (size_t i = 0; i < sizer->gauges.count; i++)
    sizer->gauges.items[i]->pointers.count = sizer->gauges.items[i]->lasting_count;
  for (size_t i = 0; i < drafts.count; i++) {
    Draft draft = drafts.items[i];
    if (draft.instruction.site != IR_NONE) promotion->site = draft.instruction.site;
    if (draft.kind == DRAFT_STRLEN) {
      const IrExpression *length =
          true_size(sizer, (Measure){0}, &(CallSize){.pointer = draft.address});
      settle_length(sizer, draft.address.expression, length);
      IrType type = promotion->function->variables.items[draft.instruction.target].type;
      draft.kind = DRAFT_LOAD;
      draft.instruction.opcode = IR_ASSIGN;
      draft.instruction.operands[0] = converted(promotion->component->arena, length, type);
      rewrite_definition(sizer, &draft);
      continue;
    }
    if (draft.kind == DRAFT_BIRTH) forget_subtrees(sizer, draft.first);
    if (draft.kind == DRAFT_LOSS) add_own_sizes(sizer, &draft.variables);
    for (size_t r = 0; draft.kind == DRAFT_RELIANCE && !sizer->is_surveying && r < draft.count; r++)
      add_own_sizes(sizer, &promotion->reliances.items[draft.first + r].variables);
    if (draft.kind == DRAFT_WRITE)
      rewrite_write(sizer, &draft, &arrivals);
    else if (draft.callee)
      rewrite_call(sizer, draft, &arrivals);
    else if (draft.instruction.target != IR_NONE)
      rewrite_definition(sizer, &draft);
    else
      copy_draft(promotion, &draft);
  }
}

// An output for the size at a pointer output.
typedef struct {
  IrVariableId pointer, output;
  Measure measure;
} Departure;
typedef VECTOR(Departure) Departures;

static void offer_size(Sizer *sizer, IrVariableId pointer, Path path, const Outcome *outcome,
                       Departures *departures) {
  Promotion *promotion = sizer->promotion;
  for (size_t i = 0; i < sizer->gauges.count; i++) {
    Gauge *gauge = sizer->gauges.items[i];
    if (!measures(sizer, gauge, pointer)) continue;
    add_nodes(promotion->arena, &gauge->regions, outcome->regions);
    Departure departure = {pointer, add_size(sizer, gauge, NULL), gauge->measure};
    vector_push(promotion->arena, departures, departure);
    Location at = {.base = arena_copy(promotion->arena, &path, sizeof path)};
    vector_push(promotion->arena, &promotion->items,
                (Item){ITEM_SIZE_OUT, at, gauge->measure, .variable = departure.output});
  }
}

static Departures offer_sizes(Sizer *sizer) {
  Promotion *promotion = sizer->promotion;
  Departures departures = {0};
  // `restrict` keeps other pointers only from what is read, and a string may not have been.
  for (size_t i = 0; i < promotion->source->parameter_count; i++)
    if (promotion->source->variables.items[i].is_restrict &&
        !promotion->source->variables.items[i].is_record)
      return departures;
  if (promotion->component->is_coarse) return departures;
  offer_size(sizer, promotion->source->result, (Path){.kind = PATH_RESULT}, &promotion->result,
             &departures);
  for (size_t i = 0, count = promotion->items.count; i < count; i++) {
    Item item = promotion->items.items[i];
    if (item.kind != ITEM_CELL_OUT || item.at.base->kind == PATH_RESULT) continue;
    Path path = {PATH_CONTENT, .location = arena_copy(promotion->arena, &item.at, sizeof item.at)};
    offer_size(sizer, item.variable, path,
               &promotion->outcomes[cell_of(promotion, item.variable)->id], &departures);
  }
  return departures;
}

static void rewrite_function(Sizer *sizer, Departures departures) {
  Promotion *promotion = sizer->promotion;
  Drafts rewritten = {0};
  promotion->draft_into = &rewritten;
  promotion->is_drafting = !sizer->is_surveying;
  promotion->site = IR_NONE;
  for (size_t i = 0; i < sizer->gauges.count; i++) {
    sizer->gauges.items[i]->was_tested = sizer->gauges.items[i]->may_be_cyclic = false;
    if (!sizer->is_surveying) start_gauge(sizer, sizer->gauges.items[i]);
  }
  rewrite_drafts(sizer, promotion->entry);
  if (!sizer->is_surveying) promotion->entry = rewritten;
  for (size_t b = 0; b < promotion->order.count; b++) {
    IrBlockId id = promotion->order.items[b];
    promotion->block = id;
    rewritten = (Drafts){0};
    for (size_t i = 0; promotion->nest.innermost[id]->depth && i < sizer->gauges.count; i++)
      sizer->gauges.items[i]->may_be_cyclic |= sizer->gauges.items[i]->has_relinking;
    rewrite_drafts(sizer, promotion->drafts[id]);
    bool returns = promotion->function->blocks.items[id].exit == IR_RETURN;
    for (size_t i = 0; returns && i < departures.count; i++) {
      Pointer pointer = {.expression = read_variable(promotion, departures.items[i].pointer)};
      draft_assignment(
          promotion, departures.items[i].output,
          true_size(sizer, departures.items[i].measure, &(CallSize){.pointer = pointer}));
    }
    if (!sizer->is_surveying) promotion->drafts[id] = rewritten;
  }
  promotion->draft_into = NULL;
}

static bool passes_sizes(const Promotion *promotion) {
  for (size_t b = 0; b < promotion->order.count; b++) {
    Drafts drafts = promotion->drafts[promotion->order.items[b]];
    for (size_t i = 0; i < drafts.count; i++)
      if (drafts.items[i].sizes.count) return true;
  }
  return false;
}

void add_sizes(Promotion *promotion) {
  uint8_t bits = promotion->source->pointer_bits;
  // No object fills half of a 64-bit address space, so `strlen(s) + 1` does not wrap.
  Sizer sizer = {.promotion = promotion, .size_type = {IR_INTEGER, bits - (bits == 64), false}};
  find_gauges(&sizer);
  if (!sizer.gauges.count && !passes_sizes(promotion)) return;
  Departures departures = offer_sizes(&sizer);
  size_t reliance_count = promotion->reliances.count;
  sizer.is_surveying = true;
  rewrite_function(&sizer, departures);
  promotion->reliances.count = reliance_count;
  for (size_t i = 0; i < sizer.gauges.count; i++) spread_cursors(&sizer, sizer.gauges.items[i]);
  sizer.is_surveying = false;
  rewrite_function(&sizer, departures);
  bool is_tested = false;
  for (size_t i = 0; i < sizer.gauges.count; i++) is_tested |= sizer.gauges.items[i]->was_tested;
  if (is_tested) simplify_safe_steps(&sizer);
}
