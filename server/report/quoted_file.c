#include "quoted_file.h"

#include "../base/files.h"

#include <string.h>

const Document *quoted_file_read(QuotedFile *file, const char *path) {
  if (file->path && strcmp(file->path, path) == 0) return &file->text;
  Arena *scratch = arena_create();
  Bytes content;
  read_file(scratch, path, LARGEST_SOURCE, &content);
  document_set(&file->text, (const char *)content.data, content.length);
  arena_destroy(scratch);
  file->path = path;
  return &file->text;
}
