#include "check.h"

#include "base/files.h"
#include "configuration/flags.h"
#include "project/scheduler.h"
#include "report/cost_checks.h"
#include "report/render.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PROGRESS_MILLISECONDS = 100 };

typedef struct {
  const Arguments *arguments;
  Arena *arena;
  Workspace *workspace;
  Program program;
  Problems problems;
  const Baseline *baseline; // null for none
  Scheduler *scheduler;
  bool shows_progress;
  uint64_t last_progress;
} Check;

static bool is_terminal(int descriptor) {
  const char *terminal = getenv("TERM");
  return isatty(descriptor) && !(terminal && strcmp(terminal, "dumb") == 0);
}

static bool wants_colour(int descriptor) {
  const char *refusal = getenv("NO_COLOR");
  return is_terminal(descriptor) && !(refusal && *refusal);
}

static void add_problem(Check *check, const char *path, const char *message) {
  vector_push(check->arena, &check->problems, (Problem){path, 0, 0, message});
}

static void add_unit(Check *check, const Command *command, const char *shown) {
  SourceFile *file = program_file(&check->program, command->path);
  if (file->unit) return;
  program_set_unit(&check->program, command);
  file->shown = heap_string(shown);
}

// With no name, the whole project.
static void add_folder(Check *check, const char *name) {
  Arena *arena = check->arena;
  const char *folder = name ? path_resolve(arena, name) : NULL;
  Sources sources = workspace_sources(arena, check->workspace, folder);
  for (size_t i = 0; i < sources.commands.count; i++) {
    const Command *command = &sources.commands.items[i];
    const char *relative = folder ? path_below(folder, command->path) : NULL;
    add_unit(check, command, relative ? path_join(arena, name, relative) : NULL);
  }
  if (!name) name = check->workspace->root;
  if (sources.is_cut_short)
    add_problem(check, name, "the folder is too large to search; name a smaller one, or use -p");
  else if (!sources.commands.count && access(name, R_OK | X_OK) != 0)
    add_problem(check, name, string_format(arena, "cannot read the folder: %s", strerror(errno)));
  else if (!sources.commands.count)
    add_problem(check, name,
                check->workspace->settings.exclude.count
                    ? "there are no C files in this directory that are not excluded"
                    : "there are no C files in this directory");
}

static void add_sources(Check *check) {
  Arena *arena = check->arena;
  const Strings *paths = &check->arguments->paths;
  const char *here = path_resolve(arena, ".");
  if (!paths->count) add_folder(check, NULL);
  for (size_t i = 0; i < paths->count; i++) {
    if (is_directory(paths->items[i])) {
      add_folder(check, paths->items[i]);
      continue;
    }
    Command command =
        workspace_command(arena, check->workspace, path_join(arena, here, paths->items[i]));
    add_unit(check, &command, paths->items[i]);
  }
}

static Workspace *read_workspace(Arena *arena, const Arguments *arguments) {
  const char *here = path_resolve(arena, ".");
  const char *start =
      arguments->paths.count ? path_resolve(arena, arguments->paths.items[0]) : here;
  if (!is_directory(start)) start = path_parent(arena, start);
  bool is_named_folder = arguments->paths.count == 1 && is_directory(arguments->paths.items[0]);
  return workspace_read(&(WorkspaceRequest){
      .start = start,
      .fallback = !is_named_folder && path_below(here, start) ? here : start,
      .database = arguments->database,
      .flags = arguments->flags,
  });
}

static void print_notes(const Check *check, const Report *report) {
  const Workspace *workspace = check->workspace;
  for (size_t i = 0; i < workspace->refused_flags.count; i++)
    (void)fprintf(stderr, "summa: note: %s\n",
                  refusal_note(check->arena, workspace->refused_flags.items[i]));
  if (!workspace->has_flags && !workspace->extra_flags.count && !check->arguments->flags.count &&
      (report->functions.count ||
       (report->problems.count && report->problems.items[0].location.line)))
    (void)fputs("summa: note: " DEFAULT_FLAGS_NOTE "\n", stderr);
  const char *trouble = scheduler_cache_trouble(check->scheduler);
  if (trouble) (void)fprintf(stderr, "summa: note: could not use %s\n", trouble);
}

static void advance(uv_prepare_t *handle) {
  Check *check = handle->data;
  scheduler_advance(check->scheduler);
  uint64_t now = uv_now(handle->loop);
  if (scheduler_is_idle(check->scheduler)) {
    uv_stop(handle->loop);
  } else if (check->shows_progress && now - check->last_progress >= PROGRESS_MILLISECONDS) {
    WorkDone work = scheduler_progress(check->scheduler);
    (void)fprintf(stderr, "\r%s: %zu of %zu %s\033[K", work.phase, work.done, work.total,
                  work.things);
    (void)fflush(stderr);
    check->last_progress = now;
  }
}

static int print_report(const Check *check, const Report *report) {
  print_notes(check, report);
  if (check->arguments->format != FORMAT_TEXT) {
    json_t *json = check->arguments->format == FORMAT_JSON
                       ? render_json(report)
                       : render_sarif(report, check->workspace->root);
    json_dumpf(json, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
    (void)fputc('\n', stdout);
    json_decref(json);
  } else if (check->arguments->function) {
    render_trees(stdout, report, check->arguments->function, wants_colour(STDOUT_FILENO));
  } else if (check->arguments->is_brief) {
    render_brief(stdout, report, wants_colour(STDOUT_FILENO));
  } else {
    render_text(stdout, report, wants_colour(STDOUT_FILENO));
  }
  bool is_written = flush_output();
  render_problems(stderr, report, wants_colour(STDERR_FILENO));
  if (report->problems.count || !is_written) return EXIT_TROUBLE;
  Verdict least = check->arguments->fails_on_unknown ? VERDICT_UNKNOWN : VERDICT_REFUTED;
  for (Verdict verdict = least; verdict <= VERDICT_REFUTED; verdict++)
    if (report_count(report, verdict) || count_cost_checks(report, verdict)) return EXIT_FINDINGS;
  return EXIT_CLEAN;
}

// Names that hold the one that was asked for are offered in its place.
static void require_function(Report *report, const char *name) {
  Strings similar = {0};
  for (size_t i = 0; i < report->functions.count; i++) {
    const char *own = report->functions.items[i].name;
    if (strcmp(own, name) == 0) return;
    if (strcasestr(own, name)) vector_push(report->arena, &similar, own);
  }
  Text message = {.arena = report->arena};
  text_print(&message, "the checked files define no function `%s`", name);
  if (similar.count)
    text_print(&message, "; did you mean %s?", names_text(report->arena, similar, " or "));
  vector_push(report->arena, &report->problems,
              (ProblemReport){{"--function", .shown = "--function"}, text_string(&message)});
}

// With no entry no run would count, and every assertion would seem to hold.
static Report *report_on(Check *check) {
  Program *program = &check->program;
  bool lacks_entry = program->entry_name && !program->entry;
  if (lacks_entry)
    add_problem(check, "--entry",
                string_format(check->arena, "the program must define exactly one function '%s'",
                              program->entry_name));
  Report *report = report_program(program, check->problems);
  if (lacks_entry) report->assertions.count = 0;
  if (check->arguments->function) require_function(report, check->arguments->function);
  if (check->baseline) check_baseline(report, check->baseline);
  report->statistics.parsed = scheduler_parse_count(check->scheduler);
  return report;
}

int run_check(const Arguments *arguments) {
  (void)setvbuf(stderr, NULL, _IOLBF, 0);
  Check check = {.arguments = arguments,
                 .arena = arena_create(),
                 .program = {.entry_name = arguments->entry},
                 .shows_progress = is_terminal(STDERR_FILENO)};
  check.workspace = read_workspace(check.arena, arguments);
  check.problems = check.workspace->problems;
  if (arguments->baseline)
    check.baseline = baseline_read(check.arena, arguments->baseline, &check.problems);
  Options options = check.workspace->settings.options;
  options.disabled |= arguments->options.disabled;
  options.whole_program = arguments->entry != NULL;
  program_configure(&check.program, check.workspace, options);
  add_sources(&check);

  uv_loop_t loop;
  uv_prepare_t before_waiting = {.data = &check};
  uv_loop_init(&loop);
  uv_prepare_init(&loop, &before_waiting);
  uv_prepare_start(&before_waiting, advance);
  check.scheduler = scheduler_create(&loop, &check.program, arguments->jobs, arguments->cache);
  uv_run(&loop, UV_RUN_DEFAULT);
  if (check.shows_progress) (void)fputs("\r\033[K", stderr);
  (void)fflush(stderr);

  Report *report = report_on(&check);
  int status = print_report(&check, report);
  report_destroy(report);
  scheduler_destroy(check.scheduler);
  uv_close((uv_handle_t *)&before_waiting, NULL);
  uv_run(&loop, UV_RUN_DEFAULT);
  uv_loop_close(&loop);
  program_destroy(&check.program);
  workspace_destroy(check.workspace);
  arena_destroy(check.arena);
  return status;
}
