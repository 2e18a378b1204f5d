// The documents that the editor has open, and the units through which they are read.
#include "../base/files.h"
#include "lsp.h"
#include "summa/framing.h"
#include "summa/uri.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char *uri_in(const json_t *params) {
  return json_string_value(json_at(params, "textDocument.uri"));
}

// Null for a document that is no file. One that has no name yet counts as a file in the folder.
static const char *path_of(Arena *arena, const Server *server, const char *uri) {
  if (uri && strncmp(uri, "untitled:", strlen("untitled:")) == 0)
    return path_join(arena, server->folder ? server->folder : "/",
                     string_format(arena, "untitled-%" PRIx64 ".c", hash_string(uri)));
  return uri_to_path(arena, uri);
}

OpenDocument *find_document(const Server *server, const json_t *params) {
  const char *uri = uri_in(params);
  for (size_t i = 0; uri && i < server->documents.count; i++) {
    OpenDocument *document = server->documents.items[i];
    if (strcmp(document->uri, uri) == 0) return document;
  }
  Arena *arena = arena_create();
  const char *path = uri_to_path(arena, uri);
  OpenDocument *found = NULL;
  for (size_t i = 0; path && i < server->documents.count; i++) {
    OpenDocument *document = server->documents.items[i];
    const char *other = uri_to_path(arena, document->uri);
    if (other && strcmp(other, path) == 0) found = document;
  }
  arena_destroy(arena);
  return found;
}

static Bytes bytes_of(const OpenDocument *document) {
  return (Bytes){(const uint8_t *)document->text.text, document->text.length};
}

bool is_analysed_text(const OpenDocument *document) {
  Bytes own = bytes_of(document);
  return own.data == document->file->buffer.data || bytes_equal(own, document->file->buffer);
}

static void lend_text(Server *server, OpenDocument *document) {
  Bytes text = bytes_of(document);
  program_set_buffer(&server->program, document->file, &text);
}

static void begin_version(Server *server, OpenDocument *document, const json_t *params) {
  document->version = json_integer_value(json_at(params, "textDocument.version"));
  document->is_published = false;
  document->owes_announcement = true;
  document->waiting_since = uv_now(&server->loop);
  lend_text(server, document);
}

static void free_document(OpenDocument *document) {
  for (size_t i = 0; i < document->report_count; i++) report_destroy(document->reports[i]);
  document_free(&document->text);
  free(document->uri);
  free(document);
}

void close_all_documents(Server *server) {
  for (size_t i = 0; i < server->documents.count; i++) free_document(server->documents.items[i]);
  list_free(&server->documents);
}

// The file may be open under another name too.
static void remove_document(Server *server, OpenDocument *document) {
  SourceFile *file = document->file;
  list_remove(&server->documents, document);
  OpenDocument *other = NULL;
  for (size_t i = 0; i < server->documents.count; i++)
    if (((OpenDocument *)server->documents.items[i])->file == file)
      other = server->documents.items[i];
  if (other)
    lend_text(server, other);
  else
    program_set_buffer(&server->program, file, NULL);
  withdraw_diagnostics(server, document);
  if (!other && file->unit && (file->unit->is_loose || !is_file(file->path)))
    program_remove_unit(&server->program, file->unit);
  free_document(document);
}

static void add_document(Server *server, const json_t *params, const json_t *text) {
  Arena *arena = arena_create();
  const char *path = path_of(arena, server, uri_in(params));
  const char *language = json_string_value(json_at(params, "textDocument.languageId"));
  if (path && json_is_string(text)) {
    OpenDocument *document = heap_allocate(sizeof *document);
    document->uri = heap_string(uri_in(params));
    document->file = program_file(&server->program, path_resolve(arena, path));
    document->is_c = path_has_suffix(path, ".c") || (language && strcmp(language, "c") == 0) ||
                     (!language && path_has_suffix(path, ".h"));
    Bytes bytes = message_text(arena, text);
    document_set(&document->text, (const char *)bytes.data, bytes.length);
    list_add(&server->documents, document);
    begin_version(server, document, params);
    if (!server->workspace) load_workspace(server);
    if (!is_file(path)) header_appeared(server, document->file->path);
    scheduler_hold(server->scheduler, false);
  }
  arena_destroy(arena);
}

void open_document(Server *server, json_t *id, json_t *params) {
  (void)id;
  OpenDocument *document = find_document(server, params);
  if (document) remove_document(server, document);
  add_document(server, params, json_at(params, "textDocument.text"));
}

void close_document(Server *server, json_t *id, json_t *params) {
  (void)id;
  OpenDocument *document = find_document(server, params);
  if (document) remove_document(server, document);
}

// Narrows the edit to what differs, since some editors send whole lines, or the whole text.
static void replace_text(OpenDocument *document, size_t begin, size_t end, Bytes text) {
  const uint8_t *old = (const uint8_t *)document->text.text;
  for (; begin < end && text.length && old[begin] == text.data[0]; begin++)
    text = (Bytes){text.data + 1, text.length - 1};
  for (; begin < end && text.length && old[end - 1] == text.data[text.length - 1]; end--)
    text.length--;
  if (begin == end && !text.length) return;
  document_replace(&document->text, begin, end, (const char *)text.data, text.length);
  for (size_t i = 0; i < document->report_count; i++)
    report_follow_edit(document->reports[i], begin, end, text.length);
}

static bool apply_change(const Server *server, OpenDocument *document, const json_t *change) {
  const json_t *range = json_at(change, "range"), *text = json_at(change, "text");
  Encoding encoding = server->client.encoding;
  size_t begin = 0, end = document->text.length;
  if (!json_is_string(text) ||
      (range && !json_is_null(range) &&
       (!document_offset(&document->text, encoding, json_at(range, "start"), &begin) ||
        !document_offset(&document->text, encoding, json_at(range, "end"), &end) || begin > end)))
    return false;
  Arena *arena = arena_create();
  replace_text(document, begin, end, message_text(arena, text));
  arena_destroy(arena);
  return true;
}

static void stop_waiting(uv_timer_t *debounce) {
  Server *server = debounce->data;
  if (server->scheduler) scheduler_hold(server->scheduler, false);
}

// After a malformed change our text may differ from the editor's, so it is dropped until the editor
// sends the whole of it.
void change_document(Server *server, json_t *id, json_t *params) {
  (void)id;
  OpenDocument *document = find_document(server, params);
  const json_t *changes = json_at(params, "contentChanges");
  if (!document) {
    const json_t *last = json_array_get(changes, json_array_size(changes) - 1);
    if (!json_at(last, "range")) add_document(server, params, json_at(last, "text"));
    return;
  }
  bool is_applied = json_is_array(changes);
  for (size_t i = 0; is_applied && i < json_array_size(changes); i++)
    is_applied = apply_change(server, document, json_array_get(changes, i));
  if (!is_applied) {
    show_once(server, MESSAGE_ERROR,
              "the editor sent a malformed change; the file on disk counts until it is reopened");
    remove_document(server, document);
    return;
  }
  begin_version(server, document, params);
  scheduler_hold(server->scheduler, true);
  uv_timer_start(&server->debounce, stop_waiting, server->workspace->settings.debounce_milliseconds,
                 0);
}

void save_document(Server *server, json_t *id, json_t *params) {
  (void)id;
  scheduler_hold(server->scheduler, false);
  // A missing header may have turned up in a folder that cannot be watched.
  OpenDocument *document = find_document(server, params);
  SourceUnit *unit = document ? document->file->unit : NULL;
  if (unit && !unit->needs_parse && unit->outline.lacks_header)
    unit_needs_parse(&server->program, unit);
}

static SourceUnit *other_reader(const SourceFile *file) {
  for (size_t i = 0; i < file->readers.count; i++)
    if (file->readers.items[i] != file->unit) return file->readers.items[i];
  return NULL;
}

// A header stands alone only once every unit has been seen not to include it.
static bool needs_loose_unit(const Server *server, const OpenDocument *document) {
  const SourceFile *file = document->file;
  if (!document->is_c || other_reader(file) || workspace_excludes(server->workspace, file->path))
    return false;
  if (file->unit || path_has_suffix(file->path, ".c")) return true;
  return !program_parses_due(&server->program) &&
         (!server->folder || path_below(server->workspace->root, file->path));
}

// Until a header is known to be read, the source file of the same name is the best guess.
static SourceUnit *unit_behind(const Server *server, const SourceFile *file) {
  if (file->unit || file->readers.count) return file->unit ? file->unit : other_reader(file);
  if (!path_has_suffix(file->path, ".h")) return NULL;
  char *path = heap_string(file->path);
  path[strlen(path) - 1] = 'c';
  const SourceFile *source = table_find(&server->program.files, path);
  free(path);
  return source ? source->unit : NULL;
}

void choose_open_units(Server *server) {
  Program *program = &server->program;
  for (size_t i = 0; i < server->documents.count; i++) {
    const OpenDocument *document = server->documents.items[i];
    SourceFile *file = document->file;
    if (file->unit && file->unit->is_loose && !needs_loose_unit(server, document)) {
      program_remove_unit(program, file->unit);
    } else if (!file->unit && needs_loose_unit(server, document)) {
      Arena *arena = arena_create();
      Command command = workspace_command(arena, server->workspace, file->path);
      program_set_unit(program, &command)->is_loose = true;
      arena_destroy(arena);
    }
  }
  List before = program->urgent;
  program->urgent = (List){0};
  for (size_t i = 0; i < before.count; i++) ((SourceUnit *)before.items[i])->is_urgent = false;
  for (size_t i = 0; i < server->documents.count; i++) {
    SourceUnit *unit = unit_behind(server, ((OpenDocument *)server->documents.items[i])->file);
    if (!unit || unit->is_urgent) continue;
    unit->is_urgent = true;
    list_add(&program->urgent, unit);
    program->needs_plan |= !list_has(&before, unit);
  }
  list_free(&before);
}
