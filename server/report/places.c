// From the sites of results to positions in files.
#include "../base/files.h"
#include "reporter.h"

const char *shorten_path(Arena *arena, const char *path) {
  const char *relative = path_below(path_resolve(arena, "."), path);
  return relative && *relative ? relative : path;
}

Location locate_span(Reporter *reporter, const SourceUnit *unit, Span span) {
  SourceFile *file = unit->inclusions[span.file].file;
  if (!file) return (Location){0};
  if (!file->shown) file->shown = heap_string(shorten_path(reporter->arena, file->path));
  return (Location){file->path, file->shown, span.line, span.column, span.begin, span.end};
}

Function *cite(Reporter *reporter, const char *id) {
  Function *cited = id ? table_find(&reporter->program->functions, id) : NULL;
  SourceFile *citer = reporter->function->unit->file;
  if (cited && cited->unit->file != citer && !list_has(&cited->citers, citer))
    list_add(&cited->citers, citer);
  return cited;
}

const Site *site_of(const Function *function, IrSite site) {
  return function && site < function->source->sites.count ? &function->source->sites.items[site]
                                                          : NULL;
}

Location locate_place(Reporter *reporter, Place place) {
  const Function *function = cite(reporter, place.function);
  if (!function) return (Location){0};
  const Site *site = site_of(function, place.site);
  return locate_span(reporter, function->unit, site ? site->span : function->source->span);
}

Explanation explain(Reporter *reporter, Reason reason, Location otherwise) {
  Location location = locate_place(reporter, reason.place);
  return (Explanation){reason_text(reporter->arena, reason), location.path ? location : otherwise,
                       reason.not_modelled, reason.kind};
}
