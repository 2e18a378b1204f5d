// The language server's state, and the handlers that lsp.c lists in its table of methods.
#pragma once

#include "../project/scheduler.h"
#include "../report/report.h"
#include "summa/document.h"
#include "summa/rpc.h"
#include "watcher.h"

enum { MOST_REPORTS = 4 };

typedef struct {
  char *uri;
  SourceFile *file;
  Document text;
  json_int_t version;
  bool is_c;

  // The newest first, with offsets that follow the edits. Older ones are kept while they have
  // results that the newer lack, for functions that do not compile or are being analysed.
  Report *reports[MOST_REPORTS];
  size_t report_count;

  bool is_published;      // diagnostics have been sent for this version
  bool is_partial;        // and more are to come
  uint64_t published;     // stands for those
  bool owes_announcement; // summa/analyzed
  uint64_t waiting_since; // for results, or for the rest of the project to settle
} OpenDocument;

typedef struct {
  Encoding encoding;
  bool has_markdown, has_related_information, has_progress, has_configuration, can_watch_files;
  bool refreshes_lenses, refreshes_hints;
} Client;

typedef enum { PROGRESS_NONE, PROGRESS_ASKED, PROGRESS_SHOWN, PROGRESS_REFUSED } ProgressState;

typedef struct {
  ProgressState state;
  json_int_t request, count;
  uint64_t since; // the work began, or it was last reported
  unsigned percentage;
  bool was_resting;
} ProgressBar;

typedef enum { STAGE_NEW, STAGE_SERVING, STAGE_SHUT_DOWN } Stage;

typedef struct {
  uv_loop_t loop;
  uv_prepare_t before_waiting;
  uv_timer_t debounce, alarm, editor_check;
  Connection *connection;
  Stage stage;
  bool is_initialized, is_exiting; // the client has said so
  int editor;                      // its process id, or 0
  Client client;

  char *folder, *folder_as_named; // the editor's, resolved and not; null if it has none
  json_t *initial_settings, *settings;
  json_int_t settings_request;
  Workspace *workspace; // null until there is a folder or a document
  bool searches_disk, asked_to_watch;
  Watcher *watcher;
  Program program;
  Scheduler *scheduler;

  List documents;  // of OpenDocument
  Table closed;    // the closed files that have diagnostics
  json_t *told;    // an object whose keys are the messages that are shown only once
  json_t *reports; // an array of the ids of summa/report requests that wait
  ProgressBar progress;
} Server;

// A request's handler must reply. `id` is null for a notification.
typedef void Handler(Server *server, json_t *id, json_t *params);

// lsp.c

typedef enum { MESSAGE_ERROR = 1, MESSAGE_WARNING, MESSAGE_INFO } MessageType;

void show_once(Server *server, MessageType type, const char *message);

// Makes the loop come round again within this time.
void wake_within(Server *server, uint64_t milliseconds);

// documents.c

Handler open_document, change_document, save_document, close_document;
OpenDocument *find_document(const Server *server, const json_t *params); // by textDocument.uri
void close_all_documents(Server *server);

// False if its file is also open under another name, with other text, and that was changed last.
bool is_analysed_text(const OpenDocument *document);

// Gives each open file a unit to be read through, and puts those units first.
void choose_open_units(Server *server);

// workspace.c

Handler change_configuration;
void request_settings(Server *server);
void take_settings(Server *server, json_t *settings);
void load_workspace(Server *server);
void find_sources(Server *server);
void follow_directory(Server *server, const char *directory);

// For Program.follow. The context is the server.
bool follow_for_parse(void *context, const char *directory, uint64_t since);

// disk.c

Handler change_watched_files;
void take_changed_paths(void *context, Strings paths); // the context is the server

// Parses again the units in which an #include of this name failed, or could now find another file.
void header_appeared(Server *server, const char *path);

// publish.c

// Sends the diagnostics and announcements that are ready. True if nothing is left to do or to send.
bool publish_results(Server *server);
void withdraw_diagnostics(Server *server, const OpenDocument *document);
void forget_published(Server *server);

// progress.c

void show_progress(Server *server, bool is_idle);
void take_progress_response(Server *server, bool is_granted);

// diagnostics.c

const char *uri_of_path(Arena *arena, const Server *server, const char *path);

// The caller releases the value.
json_t *render_diagnostics(const Server *server, const Report *report, const SourceFile *file);

// hover.c

Handler answer_hover;

// annotations.c

typedef struct {
  const OpenDocument *document;
  const Report *report; // its newest
  size_t begin, end;    // of the range
} DocumentRequest;

// False if it has replied: with an error, or with an empty array since there are no results yet.
bool read_document_request(Server *server, json_t *id, const json_t *params, bool has_range,
                           DocumentRequest *request);

Handler answer_code_lenses, answer_inlay_hints;
void refresh_annotations(Server *server); // tells the client to ask again

// actions.c

Handler answer_code_actions;
