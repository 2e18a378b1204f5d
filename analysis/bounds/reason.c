#include "summa/reason.h"

#include <string.h>

bool same_place(Place left, Place right) { return place_compare(left, right) == 0; }

int place_compare(Place left, Place right) {
  int order = strcmp(left.function ? left.function : "", right.function ? right.function : "");
  return order ? order : (left.site > right.site) - (left.site < right.site);
}

bool is_about_recursion(ReasonKind kind) {
  return kind >= REASON_RECURSION_SOURCE && kind <= REASON_NO_MEASURE;
}

ValueSource source_of(const Symbol *symbol) {
  static const SourceKind kinds[] = {
      [ORIGIN_VARIABLE] = SOURCE_ANONYMOUS, [ORIGIN_INPUT] = SOURCE_INPUT,
      [ORIGIN_LOST] = SOURCE_LOST,          [ORIGIN_LOOP] = SOURCE_LOOP,
      [ORIGIN_CALL] = SOURCE_CALL,          [ORIGIN_AUXILIARY] = SOURCE_ANONYMOUS,
  };
  if (symbol->kind != SYMBOL_FREE) return (ValueSource){SOURCE_OPERATION, .site = IR_NONE};
  Origin origin = symbol->origin;
  return (ValueSource){kinds[origin.kind], origin.text, origin.nature,
                       origin.tells_cause, origin.site, origin.name};
}

Reason reason_with_source(ReasonKind kind, Place place, ValueSource source) {
  return (Reason){kind, place, .source = source, .not_modelled = source.kind == SOURCE_LOST};
}

IrSite read_site(Reader *reader) { return (IrSite)read_below(reader, IR_NONE + UINT64_C(1)); }

void write_place(Writer *writer, Place place) {
  write_string(writer, place.function);
  write_unsigned(writer, place.site);
}

Place read_place(Reader *reader) {
  const char *function = read_optional_string(reader);
  return (Place){function, read_site(reader)};
}

void write_reason(Writer *writer, Reason reason) {
  write_unsigned(writer, reason.kind);
  if (reason.kind == REASON_NONE) return;
  write_place(writer, reason.place);
  for (size_t i = 0; i < REASON_NAMES; i++) write_string(writer, reason.names[i]);
  write_unsigned(writer, reason.not_modelled);
  write_unsigned(writer, reason.source.kind);
  write_string(writer, reason.source.text);
  write_unsigned(writer, reason.source.nature);
  write_unsigned(writer, reason.source.tells_cause);
  write_unsigned(writer, reason.source.site);
  write_string(writer, reason.source.name);
}

Reason read_reason(Reader *reader) {
  Reason reason = {.kind = (ReasonKind)read_below(reader, REASON_KIND_COUNT)};
  if (reason.kind == REASON_NONE) return reason;
  reason.place = read_place(reader);
  for (size_t i = 0; i < REASON_NAMES; i++) reason.names[i] = read_optional_string(reader);
  reason.not_modelled = read_bool(reader);
  reason.source.kind = (SourceKind)read_below(reader, SOURCE_KIND_COUNT);
  reason.source.text = read_optional_string(reader);
  reason.source.nature = (IrOrigin)read_below(reader, IR_ORIGIN_UNINITIALIZED + 1);
  reason.source.tells_cause = read_bool(reader);
  reason.source.site = read_site(reader);
  reason.source.name = read_optional_string(reader);
  return reason;
}
