// The serial form of a component: what is known of its members, and the callees that its walks use.
#include "component.h"

static Terms symbols_of(Logic *logic, const Member *member) {
  Terms symbols = member->inputs;
  vector_detach(logic->arena, &symbols);
  for (size_t i = 0; i < member->outputs.count; i++)
    vector_push(logic->arena, &symbols, member->outputs.items[i]);
  return symbols;
}

// An output with no value stands for itself.
static void write_member(Writer *writer, Logic *logic, const Member *member) {
  Terms values = {0};
  for (size_t i = 0; i < member->outputs.count; i++)
    vector_push(logic->arena, &values,
                member->values[i] ? member->values[i] : member->outputs.items[i]);
  Formula known = member->known;
  terms_write_exactly(writer, logic, symbols_of(logic, member), values, (Formulas){&known, 1, 1});
  write_unsigned(writer, member->has_invariants);
}

static void read_member(Reader *reader, Member *member, const FunctionModel *model) {
  Terms values;
  Formulas known;
  reader->failed |=
      !terms_read(reader, model->logic, symbols_of(model->logic, member), &values, &known) ||
      values.count != member->outputs.count || known.count != 1;
  if (reader->failed) return;
  member->known = known.items[0];
  for (size_t i = 0; i < values.count; i++)
    if (values.items[i] != member->outputs.items[i]) member->values[i] = values.items[i];
  if (read_bool(reader)) copy_invariants(model, member->model);
}

static void write_callees(Writer *writer, const Component *component) {
  NameMap written = {0};
  for (size_t i = 0; i < component->count; i++) {
    const IrFunction *function = component->members[i].model->function;
    name_map_put(writer->arena, &written, function->id, function);
  }
  for (size_t i = 0; i < component->count; i++) {
    const IrFunction *function = component->members[i].model->function;
    for (size_t j = 0; j < function->symbols.count; j++) {
      const char *id = function->symbols.items[j].definition;
      const Interface *interface = id ? name_map_get(&component->callees->interfaces, id) : NULL;
      if (!interface || name_map_get(&written, id)) continue;
      name_map_put(writer->arena, &written, id, interface);
      write_string(writer, id);
      write_bytes(writer, interface_write(component->logic, interface));
    }
  }
  write_string(writer, NULL);
}

static const Callees *read_callees(Reader *reader, Logic *logic) {
  Callees *callees = arena_new(logic->arena, Callees);
  for (const char *id; !reader->failed && (id = read_optional_string(reader));) {
    const Interface *interface = interface_read(logic, read_bytes(reader));
    if (interface) name_map_put(logic->arena, &callees->interfaces, id, interface);
  }
  return callees;
}

void component_write(Writer *writer, const Component *component) {
  write_callees(writer, component);
  for (size_t i = 0; i < component->count; i++)
    write_member(writer, component->logic, &component->members[i]);
  write_unsigned(writer, component->is_large);
}

Component *component_read(Reader *reader, const Options *options,
                          const FunctionModel *const *models, size_t count) {
  Logic *logic = models[0]->logic;
  const Promoted *members = models[0]->promoted;
  Effort effort = effort_for_recursion(logic->arena, options, TASK_TREES, members, count, false);
  Component *component =
      component_create(logic, options, read_callees(reader, logic), members, count, effort);
  for (size_t i = 0; i < count; i++) read_member(reader, &component->members[i], models[i]);
  component->is_large = read_bool(reader);
  return component;
}
