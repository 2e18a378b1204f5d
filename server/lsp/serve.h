// `summa lsp`: serves an editor on standard input and output.
#pragma once

#include <stddef.h>

// Gives the exit status. `cache_directory` is absolute, or null for no cache.
int run_language_server(size_t jobs, const char *cache_directory);
