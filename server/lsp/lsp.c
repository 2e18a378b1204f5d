// The language server's life cycle, its table of methods, and its loop.
#include "lsp.h"

#include "../base/files.h"
#include "../report/render.h"
#include "serve.h"
#include "summa/unicode.h"
#include "summa/uri.h"

#include <errno.h>
#include <limits.h>
#include <malloc.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum { EDITOR_CHECK_MILLISECONDS = 500, SYNC_INCREMENTAL = 2 };

void show_once(Server *server, MessageType type, const char *message) {
  Arena *arena = arena_create();
  json_t *text = json_text(string_format(arena, "Summa: %s", message));
  arena_destroy(arena);
  if (!json_object_get(server->told, json_string_value(text))) {
    json_object_set_new(server->told, json_string_value(text), json_true());
    rpc_notify(server->connection, "window/showMessage",
               json_pack("{s:i, s:O}", "type", type, "message", text));
  }
  json_decref(text);
}

static void ring(uv_timer_t *alarm) { (void)alarm; }

void wake_within(Server *server, uint64_t milliseconds) {
  if (!uv_is_active((uv_handle_t *)&server->alarm) ||
      uv_timer_get_due_in(&server->alarm) > milliseconds)
    uv_timer_start(&server->alarm, ring, milliseconds, 0);
}

static void leave(void *context) {
  Server *server = context;
  if (server->is_exiting) return;
  server->is_exiting = true;
  rpc_close(server->connection);
  uv_stop(&server->loop);
}

static void check_editor(uv_timer_t *timer) {
  Server *server = timer->data;
  if (kill(server->editor, 0) != 0 && errno == ESRCH) leave(server);
}

static bool offers(const json_t *array, const char *wanted, size_t at) {
  const char *offered = json_string_value(json_array_get(array, at));
  return offered && strcmp(offered, wanted) == 0;
}

// Lists are in the order that the client prefers.
static Client read_client(const json_t *can) {
  Client client = {
      .encoding = ENCODING_UTF16,
      .has_related_information =
          json_is_true(json_at(can, "textDocument.publishDiagnostics.relatedInformation")),
      .has_progress = json_is_true(json_at(can, "window.workDoneProgress")),
      .has_configuration = json_is_true(json_at(can, "workspace.configuration")),
      .can_watch_files =
          json_is_true(json_at(can, "workspace.didChangeWatchedFiles.dynamicRegistration")),
      .refreshes_lenses = json_is_true(json_at(can, "workspace.codeLens.refreshSupport")),
      .refreshes_hints = json_is_true(json_at(can, "workspace.inlayHint.refreshSupport")),
  };
  const json_t *encodings = json_at(can, "general.positionEncodings");
  for (size_t i = json_array_size(encodings); i--;)
    for (Encoding each = 0; each < ENCODING_COUNT; each++)
      if (offers(encodings, encoding_name(each), i)) client.encoding = each;
  const json_t *formats = json_at(can, "textDocument.hover.contentFormat");
  for (size_t i = json_array_size(formats); i--;)
    if (offers(formats, "markdown", i) || offers(formats, "plaintext", i))
      client.has_markdown = offers(formats, "markdown", i);
  return client;
}

static void read_folder(Server *server, const json_t *params) {
  Arena *arena = arena_create();
  const json_t *first = json_array_get(json_at(params, "workspaceFolders"), 0);
  const char *folder = uri_to_path(arena, json_string_value(json_at(first, "uri")));
  if (!folder) folder = uri_to_path(arena, json_string_value(json_at(params, "rootUri")));
  if (!folder) folder = json_string_value(json_at(params, "rootPath"));
  if (folder && folder[0] == '/') {
    server->folder = heap_string(path_resolve(arena, folder));
    server->folder_as_named = heap_string(folder);
  }
  arena_destroy(arena);
}

static json_t *capabilities(const Server *server) {
  return json_pack("{s:s, s:{s:b, s:i, s:{s:b}}, s:b, s:{s:b}, s:b, s:{s:[s, s]}}",
                   "positionEncoding", encoding_name(server->client.encoding), "textDocumentSync",
                   "openClose", true, "change", SYNC_INCREMENTAL, "save", "includeText", false,
                   "hoverProvider", true, "codeLensProvider", "resolveProvider", false,
                   "inlayHintProvider", true, "codeActionProvider", "codeActionKinds", "quickfix",
                   "refactor.rewrite");
}

static void initialize(Server *server, json_t *id, json_t *params) {
  if (!json_is_object(params)) {
    rpc_reply_error(server->connection, id, RPC_INVALID_PARAMS, "the params must be an object");
    return;
  }
  server->stage = STAGE_SERVING;
  server->client = read_client(json_at(params, "capabilities"));
  read_folder(server, params);
  json_t *options = json_at(params, "initializationOptions"), *ours = json_at(options, "summa");
  server->initial_settings = json_incref(ours ? ours : options);
  // An editor outside our container has an id that means nothing here.
  json_int_t editor = json_integer_value(json_at(params, "processId"));
  if (editor > 0 && editor <= INT_MAX && kill((int)editor, 0) == 0) {
    server->editor = (int)editor;
    uv_timer_start(&server->editor_check, check_editor, EDITOR_CHECK_MILLISECONDS,
                   EDITOR_CHECK_MILLISECONDS);
  }
  rpc_reply(server->connection, id,
            json_pack("{s:o, s:{s:s, s:s}}", "capabilities", capabilities(server), "serverInfo",
                      "name", "summa", "version", SUMMA_VERSION));
}

static void initialized(Server *server, json_t *id, json_t *params) {
  (void)id, (void)params;
  if (server->is_initialized) return;
  server->is_initialized = true;
  if (!server->workspace) load_workspace(server);
  request_settings(server);
}

// With a null id, all of them.
static void cancel_reports(Server *server, const json_t *id) {
  for (size_t i = json_array_size(server->reports); i--;) {
    json_t *waiting = json_array_get(server->reports, i);
    if (id && !json_equal(waiting, id)) continue;
    rpc_reply_error(server->connection, waiting, RPC_REQUEST_CANCELLED, "cancelled");
    json_array_remove(server->reports, i);
  }
}

static void shut_down(Server *server, json_t *id, json_t *params) {
  (void)params;
  cancel_reports(server, NULL);
  server->stage = STAGE_SHUT_DOWN;
  scheduler_destroy(server->scheduler);
  server->scheduler = NULL;
  rpc_reply(server->connection, id, NULL);
}

// Every other request is answered as soon as it is read.
static void cancel_request(Server *server, json_t *id, json_t *params) {
  (void)id;
  if (json_at(params, "id")) cancel_reports(server, json_at(params, "id"));
}

static void request_report(Server *server, json_t *id, json_t *params) {
  (void)params;
  watcher_flush(server->watcher);
  scheduler_hold(server->scheduler, false);
  json_array_append(server->reports, id);
}

static void answer_reports(Server *server) {
  if (!json_array_size(server->reports)) return;
  Report *report = report_program(&server->program,
                                  server->workspace ? server->workspace->problems : (Problems){0});
  report->statistics.parsed = scheduler_parse_count(server->scheduler);
  for (size_t i = 0; i < json_array_size(server->reports); i++)
    rpc_reply(server->connection, json_array_get(server->reports, i), render_json(report));
  json_array_clear(server->reports);
  report_destroy(report);
  malloc_trim(0); // a whole report is far larger than all that the server keeps
}

static const struct {
  const char *name;
  bool is_request;
  Handler *handle;
} methods[] = {
    {"initialize", true, initialize},
    {"initialized", false, initialized},
    {"shutdown", true, shut_down},
    {"$/cancelRequest", false, cancel_request},
    {"textDocument/didOpen", false, open_document},
    {"textDocument/didChange", false, change_document},
    {"textDocument/didSave", false, save_document},
    {"textDocument/didClose", false, close_document},
    {"textDocument/hover", true, answer_hover},
    {"textDocument/codeLens", true, answer_code_lenses},
    {"textDocument/inlayHint", true, answer_inlay_hints},
    {"textDocument/codeAction", true, answer_code_actions},
    {"workspace/didChangeConfiguration", false, change_configuration},
    {"workspace/didChangeWatchedFiles", false, change_watched_files},
    {"summa/report", true, request_report},
};

static Handler *handler_of(const char *name, bool is_request) {
  for (size_t i = 0; i < sizeof methods / sizeof *methods; i++)
    if (strcmp(methods[i].name, name) == 0 && methods[i].is_request == is_request)
      return methods[i].handle;
  return NULL;
}

static void take_call(void *context, const char *method, json_t *id, json_t *params) {
  Server *server = context;
  Connection *connection = server->connection;
  Handler *handle = handler_of(method, id != NULL);
  Stage needed = handle == initialize ? STAGE_NEW : STAGE_SERVING;
  if (!id && strcmp(method, "exit") == 0)
    leave(server);
  else if (handle && server->stage == needed)
    handle(server, id, params);
  else if (id && server->stage == STAGE_NEW)
    rpc_reply_error(connection, id, RPC_SERVER_NOT_INITIALIZED, "initialize must come first");
  else if (id && server->stage == STAGE_SHUT_DOWN)
    rpc_reply_error(connection, id, RPC_INVALID_REQUEST, "the server has shut down");
  else if (id && handle)
    rpc_reply_error(connection, id, RPC_INVALID_REQUEST, "initialize may be sent only once");
  else if (id)
    rpc_reply_error(connection, id, RPC_METHOD_NOT_FOUND, "the server has no such method");
}

static void take_response(void *context, json_int_t id, json_t *result) {
  Server *server = context;
  if (server->stage != STAGE_SERVING) return;
  if (id == server->progress.request) take_progress_response(server, result != NULL);
  if (id == server->settings_request && result) take_settings(server, json_array_get(result, 0));
}

static void advance(uv_prepare_t *handle) {
  Server *server = handle->data;
  if (server->stage != STAGE_SERVING || server->is_exiting) return;
  bool is_idle = true;
  if (server->workspace) {
    choose_open_units(server);
    scheduler_advance(server->scheduler);
    is_idle = publish_results(server);
    show_progress(server, is_idle);
  }
  const char *trouble = scheduler_cache_trouble(server->scheduler);
  if (trouble && is_idle) {
    Arena *arena = arena_create();
    show_once(server, MESSAGE_WARNING, string_format(arena, "could not use %s", trouble));
    arena_destroy(arena);
  }
  if (is_idle) answer_reports(server);
}

static void start(Server *server, size_t jobs, const char *cache_directory) {
  uv_loop_init(&server->loop);
  uv_prepare_init(&server->loop, &server->before_waiting);
  server->before_waiting.data = server;
  uv_prepare_start(&server->before_waiting, advance);
  uv_timer_t *timers[] = {&server->debounce, &server->alarm, &server->editor_check};
  for (size_t i = 0; i < sizeof timers / sizeof *timers; i++) {
    uv_timer_init(&server->loop, timers[i]);
    timers[i]->data = server;
  }
  server->told = json_object();
  server->reports = json_array();
  server->program = (Program){.follow = follow_for_parse, .follow_context = server};
  server->watcher = watcher_create(&server->loop, take_changed_paths, server);
  server->scheduler = scheduler_create(&server->loop, &server->program, jobs, cache_directory);
  server->connection =
      rpc_open(&server->loop, (RpcHandlers){server, take_call, take_response, leave});
}

static void stop(Server *server) {
  if (server->scheduler) scheduler_destroy(server->scheduler);
  watcher_destroy(server->watcher);
  void *handles[] = {&server->before_waiting, &server->debounce, &server->alarm,
                     &server->editor_check};
  for (size_t i = 0; i < sizeof handles / sizeof *handles; i++) uv_close(handles[i], NULL);
  uv_run(&server->loop, UV_RUN_DEFAULT);
  uv_loop_close(&server->loop);
  close_all_documents(server);
  forget_published(server);
  program_destroy(&server->program);
  workspace_destroy(server->workspace);
  json_t *values[] = {server->told, server->reports, server->initial_settings, server->settings};
  for (size_t i = 0; i < sizeof values / sizeof *values; i++) json_decref(values[i]);
  free(server->folder);
  free(server->folder_as_named);
}

int run_language_server(size_t jobs, const char *cache_directory) {
  Server server = {0};
  start(&server, jobs, cache_directory);
  uv_run(&server.loop, UV_RUN_DEFAULT);
  stop(&server);
  return server.stage == STAGE_SHUT_DOWN ? EXIT_SUCCESS : EXIT_FAILURE;
}
