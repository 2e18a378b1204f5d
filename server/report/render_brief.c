// A report on one screen: the findings, the dearest functions, what blocks most, and the totals.
#include "printer.h"
#include "root_causes.h"

enum { TOP = 10 };

static void print_heading(Printer *printer, const char *heading) {
  put(printer, BOLD, heading);
  end_line(printer);
}

// Of two that grow alike, a full bound says more.
static bool is_dearer(const FunctionReport *left, const FunctionReport *right) {
  int order = growth_compare(left->cost.growth, right->cost.growth);
  return order ? order > 0 : claim_is_full(&left->cost) && !claim_is_full(&right->cost);
}

static void print_dearest(Printer *printer, const Report *report) {
  const FunctionReport *dearest[TOP + 1];
  size_t count = 0;
  for (size_t i = 0; i < report->functions.count; i++) {
    const FunctionReport *function = &report->functions.items[i];
    if (!function->compiles || !function->cost.bound ||
        growth_compare(function->cost.growth, (Growth){1, 0, 0}) <= 0)
      continue;
    size_t at = count;
    for (; at > 0 && is_dearer(function, dearest[at - 1]); at--) dearest[at] = dearest[at - 1];
    dearest[at] = function;
    count += count < TOP;
  }
  if (!count) return;
  print_heading(printer, "The dearest functions:");
  for (size_t i = 0; i < count; i++) {
    put_location(printer, &dearest[i]->location);
    put(printer, BOLD, dearest[i]->name);
    put(printer, NULL, ": ");
    const Glance *glance = &dearest[i]->cost.glance;
    put(printer, CYAN, glance->order.text);
    put(printer, NULL, glance->status);
    put(printer, FAINT, key_text(printer->arena, glance->order));
    end_line(printer);
  }
  end_line(printer);
}

static void print_root_causes(Printer *printer, const Report *report) {
  RootCauses causes = find_root_causes(printer->arena, report);
  if (!causes.count) return;
  print_heading(printer, "What keeps most functions from a full bound:");
  for (size_t i = 0; i < causes.count && i < TOP; i++) {
    RootCause cause = causes.items[i];
    put_location(printer, &cause.unknown->location);
    put(printer, MAGENTA,
        string_format(printer->arena, "%zu function%s: ", cause.blocked,
                      cause.blocked == 1 ? "" : "s"));
    put(printer, NULL,
        string_format(printer->arena, "in `%s`, %s", cause.unknown->function, cause.text));
    end_line(printer);
  }
  end_line(printer);
}

void render_brief(FILE *stream, const Report *report, bool has_colour) {
  Printer printer = printer_start(stream, has_colour);
  if (print_findings(&printer, report)) end_line(&printer);
  print_dearest(&printer, report);
  print_root_causes(&printer, report);
  print_totals(&printer, report);
  printer_finish(&printer);
}
