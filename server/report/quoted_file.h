// The text of the file that a rendering last needed. Findings come file by file, so one is enough.
#pragma once

#include "summa/document.h"

// Start with a zeroed one, and end with document_free on its text.
typedef struct {
  const char *path; // borrowed
  Document text;
} QuotedFile;

// Empty if the file cannot be read. It lasts until the next call.
const Document *quoted_file_read(QuotedFile *file, const char *path);
