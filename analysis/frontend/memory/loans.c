// The addresses that a function gives away. One takes the address of a counter and hands it over so
// that it will be written, and to assume otherwise would be to deny what the program is seen to do.
// The order of events plays no part here, and no result's truth rests on this.
#include "promotion.h"

#include <string.h>

enum { LOAN_LIMIT = 128 };

static bool same_string(const char *one, const char *other) {
  return one && other ? strcmp(one, other) == 0 : one == other;
}

static bool same_loan(const Loan *one, const Loan *other) {
  return one->kind == other->kind && one->at.node == other->at.node && one->code == other->code &&
         same_string(one->at.member, other->at.member) &&
         same_string(one->access.record, other->access.record) &&
         one->access.record_offset == other->access.record_offset;
}

void lend(Promotion *promotion, Loan loan) {
  Loans *loans = loan.kind == LOAN_AIM ? &promotion->aims : &promotion->callback_writes;
  if (loan.kind < LOAN_CALLBACK) {
    note_callback(promotion, loan.at);
    Nodes regions = regions_of(loan.at);
    if (!regions.count || (regions.count == 1 && is_read_only(regions.items[0]))) return;
    for (size_t i = 0; i < regions.count; i++) regions.items[i]->is_lent = true;
    loan.at.node->is_lent = true;
    loans = &promotion->loans;
  }
  bool repeats =
      promotion->nest.innermost[promotion->block]->depth || promotion->component->is_recursive;
  if (loan.kind == LOAN_TO_FILL && repeats) loan.kind = LOAN_PASSED;
  for (size_t i = 0; i < loans->count; i++)
    if (same_loan(&loans->items[i], &loan)) return;
  if (loans->count == LOAN_LIMIT) return;
  vector_push(promotion->arena, loans, loan);
  promotion->places.has_changed = true;
}

// An element stands for its whole array.
void lend_pointer(Promotion *promotion, LoanKind kind, const IrExpression *pointer, Node *code) {
  if (pointer->type.kind != IR_POINTER) return;
  Value at = find_value(promotion, pointer);
  const IrExpression *array = pointer;
  while (!array->member && (array->op == IR_ADD || array->op == IR_CONVERT))
    array = array->operands[0];
  Value start = find_value(promotion, array);
  lend(promotion, (Loan){kind, names_array(start.member) ? start : at, .code = code});
}

void lend_arguments(Promotion *promotion, const IrCall *call, IrSymbolId callee, Node *code) {
  uint32_t are_const =
      callee == IR_NONE ? 0 : promotion->source->symbols.items[callee].const_parameters;
  for (size_t i = 0; i < call->arguments.count; i++)
    if (i >= 32 || !(are_const >> i & 1))
      lend_pointer(promotion, callee == IR_NONE ? LOAN_PASSED : LOAN_TO_FILL,
                   call->arguments.items[i], code);
}

void note_aims(Promotion *promotion, Strings aims, Node *code) {
  for (size_t i = 0; i < aims.count; i++)
    lend(promotion, (Loan){LOAN_AIM, {.member = aims.items[i]}, .code = code});
}

static void note_callback_write(Promotion *promotion, const Location *at) {
  Loan loan = {LOAN_CALLBACK, .access = at->access};
  if (at->base->kind == PATH_GLOBAL && !at->access.record)
    loan.at = value_of(global_node(&promotion->places, &at->base->symbol));
  else if (at->base->is_new || !(at->access.record || at->base->kind == PATH_PARAMETER))
    return;
  lend(promotion, loan);
}

void note_callback(Promotion *promotion, Value pointer) {
  Nodes targets = regions_of(pointer);
  for (size_t t = 0; t < targets.count; t++) {
    const Node *target = targets.items[t];
    const Callee *callee =
        target->symbol.kind == IR_FUNCTION ? find_callee(promotion, target->symbol_id) : NULL;
    for (size_t i = 0; callee && i < callee->plain->items.count; i++) {
      const Item *item = &callee->plain->items.items[i];
      if (item->kind == ITEM_WRITE || (item->kind == ITEM_LOAN && item->loan == LOAN_CALLBACK))
        note_callback_write(promotion, &item->at);
    }
  }
}

// Whether the path `member` lies in the member `outer`, or in the array that this starts.
static bool lies_within(const char *member, const char *outer) {
  size_t length = strlen(outer) - (names_array(outer) ? strlen("[0]") : 0);
  return strncmp(member, outer, length) == 0 && strchr(".[", member[length]);
}

static bool is_lone_scalar(const IrAccess *access) {
  const char *member = access->member ? access->member : "";
  return !access->record && access->size > 1 && (!*member || *member == '[') &&
         !strchr(member, '.');
}

static bool is_number_in_struct(const Cell *cell, const char *member) {
  return cell->access.type.kind == IR_INTEGER && !names_array(member) &&
         cell->access.member[strlen(member)] == '.';
}

// A pointer that is only passed on says nothing of the members of its struct, unless `fills`. Of a
// struct that is itself a member it does say that its links will be set.
static bool covers(const Loan *loan, const Node *node, const Cell *cell, bool fills) {
  const char *member = loan->at.member;
  bool is_of_member = member && *member && *member != '[';
  if (loan->at.node == node && is_of_member)
    return !cell || !cell->access.member ||
           (lies_within(cell->access.member, member) &&
            (fills || node->kind == NODE_SYMBOL || !is_number_in_struct(cell, member)));
  if (loan->at.node != node && !has_node(regions_of(loan->at), node->root)) return false;
  if (node->root->kind == NODE_SYMBOL) return true;
  if (is_of_member) return false;
  return fills || (cell && is_lone_scalar(&cell->access));
}

static bool covers_link(const Loan *loan, const Link *link, bool fills) {
  const char *member = loan->at.member;
  if (member && *member) return lies_within(link->access.member, member);
  return fills && same_string(loan->at.node->target, link->access.target);
}

static bool is_written_by_callback(const Loan *write, const Reliance *reliance) {
  if (write->at.node)
    return write->at.node == (reliance->cell ? reliance->cell->node->root : reliance->string);
  if (reliance->string) return false;
  const IrAccess *access = reliance->cell ? &reliance->cell->access : &reliance->link->access;
  return same_record(&write->access, access) &&
         write->access.record_offset == access->record_offset;
}

bool is_an_aim(const Promotion *promotion, const Cell *cell) {
  for (size_t i = 0; i < promotion->aims.count; i++) {
    const char *aim = promotion->aims.items[i].at.member;
    if (aim && ir_aims_at_member(aim, &cell->access)) return true;
  }
  return false;
}

// A member that a moving pointer is aimed at gets no assumption about any pointer, since callers
// could tell them apart by no name. Otherwise the write must look like the one that is aimed.
static bool is_aimed_at(const Loan *loan, const Reliance *reliance) {
  const Node *writer = reliance->writer;
  if (loan->code ? loan->code != writer : writer->kind == NODE_CODE) return false;
  const char *aim = loan->at.member;
  const Node *node = reliance->cell ? reliance->cell->node->root : reliance->string;
  IrAccess victim = reliance->cell     ? reliance->cell->access
                    : reliance->string ? byte_access()
                                       : reliance->link->access;
  if (!aim || !((node && same_string(node->symbol.link, aim)) || ir_aims_at_member(aim, &victim)))
    return false;
  if (loan->code || (*aim == '.' && !strchr(aim, '[') && reliance->cell)) return true;
  const IrAccess *write = &reliance->effect->access;
  return (writer->kind == NODE_ENTRY || writer->kind == NODE_UNKNOWN) &&
         (write->record ? same_record(write, &victim) : write->size == victim.size);
}

bool is_invited(const Promotion *promotion, const Reliance *reliance) {
  const Node *writer = reliance->writer;
  if (!writer || writer->is_new) return false;
  for (size_t i = 0; i < promotion->aims.count; i++)
    if (is_aimed_at(&promotion->aims.items[i], reliance)) return true;
  if (writer->kind < NODE_UNKNOWN) return false;
  bool is_code = writer->kind == NODE_CODE;
  // Assembly, an unspecified order or a writer too many is the program's own doing.
  if (is_code && !writer->name) return true;
  bool callback_fills = false;
  for (size_t i = 0; is_code && i < promotion->callback_writes.count; i++) {
    const Loan *write = &promotion->callback_writes.items[i];
    if (is_written_by_callback(write, reliance)) return true;
    callback_fills |= !write->at.node && !write->access.record;
  }
  const Node *node = reliance->cell ? reliance->cell->node : reliance->string;
  if (node && !node->is_lent && !node->root->is_lent) return false;
  for (size_t i = 0; i < promotion->loans.count; i++) {
    const Loan *loan = &promotion->loans.items[i];
    bool fills = loan->kind == LOAN_TO_FILL || (loan->kind == LOAN_PASSED && callback_fills);
    if ((!loan->code || loan->code == writer) && (node ? covers(loan, node, reliance->cell, fills)
                                                       : covers_link(loan, reliance->link, fills)))
      return true;
  }
  return false;
}
