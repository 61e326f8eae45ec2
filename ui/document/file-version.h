/* Telling whether a file has changed. Each function gives NULL when there is no ordinary file at `path`. */
#pragma once

#include <glib.h>

/* A checksum of the content, as one word. A file that cannot be read has a word that no content has. */
char *pl_file_digest(const char *path);
char *pl_bytes_digest(GBytes *bytes);

/* The file's times, size and inode as text. It costs no reading, and changes with nearly every write. */
char *pl_file_status(const char *path);

/* The time of modification and the size, by which drafts of version 0.1.0 identify their file. */
char *pl_file_time_and_size(const char *path);
