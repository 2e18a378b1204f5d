// Finds which pointers need which ghost sizes. The choice bears on precision alone.
#include "gauges.h"

#include <stdlib.h>
#include <string.h>

enum { LINK_LOAD_LIMIT = 64, POINTER_LIMIT = 64, WALK_TEST_LIMIT = 64 };

typedef struct {
  IrVariableId pointer;
  Measure measure;
  Value value;
  bool is_required; // otherwise it only says where a gauge, if there is one, reads
  bool is_walk;
  bool needs_null;    // a callee takes the links to end in null
  const IrLoop *loop; // that tests a byte of a string
} Demand;

typedef struct {
  const Draft *load;
  IrVariableId holder;
  bool repeats;   // it lies in a loop or a recursion
  Bitset reaches; // the variables that the loaded pointer flows into
} LinkLoad;

typedef struct {
  Sizer *sizer;
  IrVariableIds *flows; // for each variable, those that it flows into
  VECTOR(Demand) demands;
  VECTOR(LinkLoad) link_loads;
  VECTOR(const Draft *) lookups; // the repeated calls whose result descends from an argument
  IrVariableIds new_nodes;       // the first of each size
  size_t walk_tests;
} Survey;

Terms terms_of(const IrExpression *address) {
  Terms terms = {.base = IR_NONE};
  const IrExpression *root = address_root(address);
  for (; address != root; address = address->operands[0]) {
    const IrExpression *term = address->operands[1];
    if (address->op == IR_CONVERT) continue;
    if (term->op == IR_CONSTANT && term->constant > INT32_MIN && term->constant < INT32_MAX)
      terms.offset += (int64_t)(address->op == IR_ADD ? term->constant : -term->constant);
    else if (terms.scaled || address->op != IR_ADD)
      return terms;
    else
      terms.scaled = term;
  }
  if (root->op == IR_VARIABLE && root->type.kind == IR_POINTER) terms.base = root->variable;
  return terms;
}

IrVariableId root_variable(const IrExpression *pointer) {
  if (!pointer || pointer->type.kind != IR_POINTER) return IR_NONE;
  pointer = address_root(pointer);
  if (pointer->op != IR_SELECT) return pointer->op == IR_VARIABLE ? pointer->variable : IR_NONE;
  IrVariableId first = root_variable(pointer->operands[1]);
  return first != IR_NONE ? first : root_variable(pointer->operands[2]);
}

bool is_byte_load(const Draft *draft) {
  const IrAccess *access = draft->instruction.access;
  return access && access->size == 1 && access->type.bits == 8 && access->type.kind == IR_INTEGER &&
         !access->is_bit_field && !access->is_volatile && !draft->instruction.is_stated;
}

bool may_load_link(const Draft *draft) {
  const IrAccess *access = draft->instruction.access;
  if (!access) return false;
  Terms terms = terms_of(draft->address.expression);
  return access->type.kind == IR_POINTER && !access->is_volatile && access->member &&
         *access->member && terms.base != IR_NONE && !terms.scaled;
}

const Link *loaded_link(const Draft *draft, Measure measure) {
  if (!measure.count || !may_load_link(draft)) return NULL;
  for (size_t i = 0; i < measure.count; i++)
    if (measure.items[i].offset == terms_of(draft->address.expression).offset &&
        strcmp(measure.items[i].access.member, draft->instruction.access->member) == 0)
      return &measure.items[i];
  return NULL;
}

static IrVariableId family_of(const Sizer *sizer, IrVariableId variable) {
  IrVariableId *families = sizer->families;
  while (families[variable] != variable)
    variable = families[variable] = families[families[variable]];
  return variable;
}

static bool unite(Sizer *sizer, IrVariableId left, IrVariableId right) {
  left = family_of(sizer, left);
  right = family_of(sizer, right);
  sizer->families[left > right ? left : right] = left > right ? right : left;
  return left != right;
}

bool measures(const Sizer *sizer, const Gauge *gauge, IrVariableId pointer) {
  return pointer < sizer->variable_count && family_of(sizer, pointer) == gauge->family;
}

IrVariableId size_of(const Gauge *gauge, IrVariableId pointer) {
  size_t size = IR_NONE;
  map_get_index(&gauge->sizes, pointer, &size);
  return (IrVariableId)size;
}

const char *size_label(Sizer *sizer, const Gauge *gauge, const char *pointer) {
  size_t links = gauge->measure.count;
  const char *size = links > 1 ? "size" : "length";
  const char *noun = links > 1 ? "tree" : links ? "list" : "string";
  Arena *arena = sizer->promotion->component->arena;
  return pointer ? string_format(arena, "the %s of the %s at %s", size, noun, pointer)
                 : string_format(arena, "the %s of a %s", size, noun);
}

IrVariableId add_size(Sizer *sizer, const Gauge *gauge, const char *pointer) {
  IrVariable variable = {
      .type = sizer->size_type, .role = IR_TEMPORARY, .counts_nodes = gauge->measure.count > 0};
  return add_labelled(sizer->promotion, variable, size_label(sizer, gauge, pointer));
}

const char *quoted(Sizer *sizer, const char *name) {
  return name ? string_format(sizer->promotion->arena, "`%s`", name) : NULL;
}

static void add_flow(Survey *survey, const IrExpression *from, IrVariableId to, bool unites) {
  if (from->type.kind != IR_POINTER) return;
  from = address_root(from);
  if (from->op == IR_SELECT) {
    add_flow(survey, from->operands[1], to, unites);
    add_flow(survey, from->operands[2], to, unites);
  } else if (from->op == IR_VARIABLE) {
    vector_push(survey->sizer->promotion->arena, &survey->flows[from->variable], to);
    if (unites) unite(survey->sizer, from->variable, to);
  }
}

static void demand(Survey *survey, Pointer pointer, Demand demand) {
  demand.pointer = root_variable(pointer.expression);
  demand.value = pointer.value;
  if (demand.pointer == IR_NONE) return;
  if (address_root(pointer.expression)->op == IR_SELECT)
    add_flow(survey, pointer.expression, demand.pointer, true);
  vector_push(survey->sizer->promotion->arena, &survey->demands, demand);
}

// What a recursion is given may come back as any parameter of the same type.
static void survey_call(Survey *survey, const Draft *call) {
  const IrFunction *function = survey->sizer->promotion->function;
  IrExpressions arguments = call->instruction.call.arguments;
  for (size_t i = 0; i < call->sizes.count; i++) {
    const CallSize *size = &call->sizes.items[i];
    if (size->item->kind == ITEM_SIZE_IN && !size->item->is_longest)
      demand(survey, held_link(size, size->item->measure) ? size->holder : size->pointer,
             (Demand){.measure = size->item->measure,
                      .is_required = true,
                      .needs_null = !size->item->has_sentinel});
  }
  Descent descent = call->callee->descent;
  if (descent.links.count && call->instruction.call.results.items[0] != IR_NONE)
    add_flow(survey, arguments.items[descent.parameter], call->instruction.call.results.items[0],
             true);
  for (size_t i = 0; call->calls_member && i < call->callee->parameters.count; i++) {
    IrVariableId root = root_variable(arguments.items[i]);
    for (IrVariableId p = 0; root != IR_NONE && p < function->parameter_count; p++)
      if (function->variables.items[p].type.kind == IR_POINTER &&
          function->variables.items[p].stride == function->variables.items[root].stride)
        add_flow(survey, arguments.items[i], p, false);
  }
}

// New nodes of one size are likely to be linked together.
static void survey_new_node(Survey *survey, IrVariableId pointer) {
  const IrVariable *variables = survey->sizer->promotion->function->variables.items;
  for (size_t i = 0; i < survey->new_nodes.count; i++)
    if (variables[survey->new_nodes.items[i]].stride == variables[pointer].stride) {
      if (variables[pointer].stride > 1) unite(survey->sizer, survey->new_nodes.items[i], pointer);
      return;
    }
  vector_push(survey->sizer->promotion->arena, &survey->new_nodes, pointer);
}

static void survey_drafts(Survey *survey, Drafts drafts, IrBlockId block) {
  Sizer *sizer = survey->sizer;
  bool repeats =
      sizer->promotion->component->is_recursive || sizer->promotion->nest.innermost[block]->depth;
  Arena *arena = sizer->promotion->arena;
  for (size_t i = 0; i < drafts.count; i++) {
    const Draft *draft = &drafts.items[i];
    const IrInstruction *instruction = &draft->instruction;
    if (instruction->opcode == IR_ASSIGN &&
        sizer->promotion->function->variables.items[instruction->target].type.kind == IR_POINTER)
      add_flow(survey, instruction->operands[0], instruction->target, true);
    if (draft->callee) survey_call(survey, draft);
    if (draft->callee && repeats && draft->callee->descent.links.count &&
        instruction->call.results.items[0] != IR_NONE && survey->lookups.count < LINK_LOAD_LIMIT)
      vector_push(arena, &survey->lookups, draft);
    if (draft->made.node) survey_new_node(survey, draft->made.pointer);
    if (draft->kind == DRAFT_STRLEN) demand(survey, draft->address, (Demand){.is_required = true});
    if (is_byte_load(draft)) {
      const IrAccess *access = instruction->access;
      bool is_walk = repeats && bitset_has(sizer->exits, instruction->target) &&
                     !(access->record && access->member) &&
                     survey->walk_tests++ < WALK_TEST_LIMIT &&
                     !is_counted(sizer->promotion, block, draft->address.expression);
      demand(survey, draft->address,
             (Demand){.is_required = is_walk,
                      .is_walk = is_walk,
                      .loop = sizer->promotion->nest.innermost[block]});
    }
    if (!may_load_link(draft) || survey->link_loads.count == LINK_LOAD_LIMIT) continue;
    IrVariableId holder = terms_of(draft->address.expression).base;
    vector_push(arena, &survey->flows[holder], instruction->target);
    vector_push(arena, &survey->link_loads, (LinkLoad){draft, holder, .repeats = repeats});
  }
}

static Bitset flows_from(const Survey *survey, IrVariableId start) {
  Arena *arena = survey->sizer->promotion->arena;
  Bitset reached = bitset_create(arena, survey->sizer->variable_count);
  IrVariableIds pending = {0};
  vector_push(arena, &pending, start);
  while (pending.count) {
    IrVariableId variable = pending.items[--pending.count];
    if (bitset_has(reached, variable)) continue;
    bitset_add(reached, variable);
    for (size_t i = 0; i < survey->flows[variable].count; i++)
      vector_push(arena, &pending, survey->flows[variable].items[i]);
  }
  return reached;
}

static int compare_links(const void *left, const void *right) {
  const Link *a = left;
  const Link *b = right;
  return a->offset == b->offset ? strcmp(a->access.member, b->access.member)
                                : (a->offset > b->offset) - (a->offset < b->offset);
}

// A walk loads links from what it has loaded before. The links of one walk make one measure.
static void demand_walks(Survey *survey) {
  Arena *arena = survey->sizer->promotion->arena;
  LinkLoad *loads = survey->link_loads.items;
  size_t count = survey->link_loads.count;
  for (size_t i = 0; i < count; i++)
    if (loads[i].repeats) loads[i].reaches = flows_from(survey, loads[i].load->instruction.target);
  for (size_t i = 0; i < count; i++) {
    if (!bitset_has(loads[i].reaches, loads[i].holder)) continue;
    Measure measure = {0};
    for (size_t j = 0; j < count; j++)
      if (bitset_has(loads[i].reaches, loads[j].holder) &&
          bitset_has(loads[j].reaches, loads[i].holder) &&
          leads_back(loads[i].load->instruction.access->member) ==
              leads_back(loads[j].load->instruction.access->member) &&
          !loaded_link(loads[j].load, measure))
        vector_push(arena, &measure,
                    (Link){terms_of(loads[j].load->address.expression).offset,
                           *loads[j].load->instruction.access});
    if (measure.count > 1) qsort(measure.items, measure.count, sizeof(Link), compare_links);
    vector_push(arena, &survey->demands,
                (Demand){loads[i].holder, measure, loads[i].load->address.value,
                         .is_required = true, .is_walk = true});
  }
}

static bool leads_both_ways(Measure measure) {
  for (size_t i = 0; i < measure.count; i++)
    if (leads_back(measure.items[i].access.member)) return !all_lead_back(measure);
  return false;
}

// A walk may leave some of its steps to a helper.
static void demand_lookups(Survey *survey) {
  Arena *arena = survey->sizer->promotion->arena;
  for (size_t i = 0; i < survey->lookups.count; i++) {
    const IrCall *call = &survey->lookups.items[i]->instruction.call;
    Descent descent = survey->lookups.items[i]->callee->descent;
    IrVariableId start = root_variable(call->arguments.items[descent.parameter]);
    if (start == IR_NONE || !bitset_has(flows_from(survey, call->results.items[0]), start))
      continue;
    Demand wanted = {start, .is_required = true, .is_walk = true};
    add_links(arena, &wanted.measure, descent.links);
    for (size_t d = 0; d < survey->demands.count; d++) {
      const Demand *other = &survey->demands.items[d];
      if (other->is_walk &&
          family_of(survey->sizer, other->pointer) == family_of(survey->sizer, start))
        add_links(arena, &wanted.measure, other->measure);
    }
    if (leads_both_ways(wanted.measure)) continue;
    qsort(wanted.measure.items, wanted.measure.count, sizeof(Link), compare_links);
    vector_push(arena, &survey->demands, wanted);
  }
}

static void unite_along_links(Survey *survey) {
  Sizer *sizer = survey->sizer;
  for (bool grew = true; grew;) {
    grew = false;
    for (size_t d = 0; d < survey->demands.count; d++)
      for (size_t i = 0; survey->demands.items[d].measure.count && i < survey->link_loads.count;
           i++) {
        const Demand *wanted = &survey->demands.items[d];
        const LinkLoad *load = &survey->link_loads.items[i];
        if (family_of(sizer, load->holder) == family_of(sizer, wanted->pointer) &&
            loaded_link(load->load, wanted->measure))
          grew |= unite(sizer, load->holder, load->load->instruction.target);
      }
  }
}

static bool looks_for_null(const Sizer *sizer, const Gauge *gauge) {
  const Promotion *promotion = sizer->promotion;
  for (size_t b = 0; b < promotion->order.count; b++) {
    IrBlockId id = promotion->order.items[b];
    const IrExpression *test = promotion->function->blocks.items[id].condition;
    if (!test || !(promotion->nest.innermost[id]->depth || promotion->component->is_recursive))
      continue;
    if (tests_for_null(test)) test = test->operands[0];
    if (measures(sizer, gauge, root_variable(test))) return true;
  }
  return false;
}

// A larger measure bounds a smaller one, and so serves for it.
static void serve(Survey *survey, const Demand *wanted) {
  Sizer *sizer = survey->sizer;
  Arena *arena = sizer->promotion->arena;
  Gauge *gauge = NULL;
  for (size_t i = 0; !gauge && i < sizer->gauges.count; i++)
    if (measures(sizer, sizer->gauges.items[i], wanted->pointer) &&
        measure_includes(sizer->gauges.items[i]->measure, wanted->measure))
      gauge = sizer->gauges.items[i];
  if (!gauge && !wanted->is_required) return;
  if (!gauge) {
    gauge = arena_new(arena, Gauge);
    *gauge = (Gauge){.measure = wanted->measure, .family = family_of(sizer, wanted->pointer)};
    gauge->walk_blocks = bitset_create(arena, sizer->promotion->function->blocks.count);
    gauge->has_sentinel = gauge->measure.count && !looks_for_null(sizer, gauge);
    vector_push(arena, &sizer->gauges, gauge);
  }
  gauge->has_sentinel &= !wanted->needs_null;
  gauge->is_walked |= wanted->is_walk;
  if (wanted->loop) vector_push(arena, &gauge->reads, wanted->value);
  if (wanted->is_walk && wanted->loop) bitset_unite(gauge->walk_blocks, wanted->loop->blocks);
  add_nodes(arena, &gauge->regions, regions_of(wanted->value));
}

static void create_gauges(Survey *survey) {
  Promotion *promotion = survey->sizer->promotion;
  size_t largest = 0;
  for (size_t i = 0; i < survey->demands.count; i++)
    if (survey->demands.items[i].measure.count > largest)
      largest = survey->demands.items[i].measure.count;
  promotion->could_assume |= largest != 0;
  if (promotion->component->mode == MODE_PLAIN) largest = 0;
  if (largest) unite_along_links(survey);
  for (size_t links = largest + 1; links-- > 0;)
    for (size_t i = 0; i < survey->demands.count; i++)
      if (survey->demands.items[i].measure.count == links && survey->demands.items[i].is_required)
        serve(survey, &survey->demands.items[i]);
  for (size_t i = 0; i < survey->demands.count; i++)
    if (!survey->demands.items[i].is_required) serve(survey, &survey->demands.items[i]);
}

static Bitset find_lasting(Promotion *promotion) {
  const IrFunction *source = promotion->source;
  Bitset *live = ir_live_variables(promotion->arena, source, (IrVariableIds){0});
  for (size_t b = 1; b < source->blocks.count; b++) bitset_unite(live[0], live[b]);
  Bitset lasting = bitset_create(promotion->arena, promotion->function->variables.count);
  for (size_t i = 0; i < lasting.limit; i++)
    if (bitset_has(live[0], i) || map_get(&promotion->labels, i) ||
        promotion->function->variables.items[i].role != IR_TEMPORARY)
      bitset_add(lasting, i);
  return lasting;
}

// One place that follows a link takes the walk round. Each other may look one link ahead, as in
// `at = next, next = at->next`, and so pass the end of the round before the walk stops.
static size_t lead_of(const Survey *survey, const Gauge *gauge) {
  size_t count = 0;
  for (size_t i = 0; i < survey->link_loads.count; i++) {
    const LinkLoad *each = &survey->link_loads.items[i];
    count +=
        measures(survey->sizer, gauge, each->holder) && loaded_link(each->load, gauge->measure);
  }
  for (size_t i = 0; i < survey->lookups.count; i++)
    count +=
        measures(survey->sizer, gauge, survey->lookups.items[i]->instruction.call.results.items[0]);
  return count ? count - 1 : 0;
}

void find_gauges(Sizer *sizer) {
  Promotion *promotion = sizer->promotion;
  Arena *arena = promotion->arena;
  size_t count = sizer->variable_count = promotion->function->variables.count;
  Survey survey = {.sizer = sizer, .flows = arena_array(arena, IrVariableIds, count)};
  sizer->families = arena_array(arena, IrVariableId, count);
  for (IrVariableId i = 0; i < count; i++) sizer->families[i] = i;
  sizer->exits = find_seeds(promotion, SEEDS_EXITS);
  add_sources(promotion, sizer->exits, true);
  survey_drafts(&survey, promotion->entry, 0);
  for (size_t b = 0; b < promotion->order.count; b++)
    survey_drafts(&survey, promotion->drafts[promotion->order.items[b]], promotion->order.items[b]);
  demand_walks(&survey);
  demand_lookups(&survey);
  create_gauges(&survey);
  if (!sizer->gauges.count) return;

  sizer->lasting = find_lasting(promotion);
  sizer->tested = find_seeds(promotion, SEEDS_BRANCHES);
  add_sources(promotion, sizer->tested, false);
  for (size_t g = 0; g < sizer->gauges.count; g++) {
    Gauge *gauge = sizer->gauges.items[g];
    size_t lead = gauge->has_sentinel ? lead_of(&survey, gauge) : 0;
    if (lead > sizer->lead) sizer->lead = lead;
    gauge->is_given = gauge->measure.count > 1 && walks_only_given_nodes(sizer, gauge);
    for (IrVariableId i = 0; i < count; i++) {
      if (!measures(sizer, gauge, i) || map_get(&promotion->addressed, i)) continue;
      if (bitset_has(sizer->lasting, i)) {
        if (gauge->lasting_count == POINTER_LIMIT) continue;
        vector_push(arena, &gauge->pointers, i);
        gauge->lasting_count++;
      }
      const char *label = map_get(&promotion->labels, i);
      const char *name = promotion->function->variables.items[i].name;
      IrVariableId size = add_size(sizer, gauge, label ? label : quoted(sizer, name));
      map_put_index(arena, &gauge->sizes, i, size);
      name = as_node(arena, name, promotion->function->variables.items[i].target, gauge->measure);
      if (name)
        map_put(arena, &promotion->size_names, size,
                size_name(promotion->component->arena, name, gauge->measure));
    }
  }
}
