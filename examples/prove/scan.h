/* The tokens of TPTP, from a stack of files that include each other. */
#ifndef SCAN_H
#define SCAN_H

#include "prove.h"

typedef enum {
    END, WORD, QUOTED, VARIABLE, DEFINED, DISTINCT, INTEGER, FRACTION, PUNCTUATION
} token_kind;

typedef struct {
    token_kind kind;
    /* Without quotes or escapes, and an integer in its shortest form. It lasts until advance(). */
    const char *text;
    size_t line, column;
} token;

/* The next token of the innermost file. */
extern token next;

/* Starts on a file, or on standard input for "-". */
void open_problem(const char *path);
/* Starts on an included file, and blames `place` if it cannot. close_file() comes back. */
void open_include(const char *name, token place);
void close_file(void);
void advance(void);
/* Advances if the next token is this punctuation. */
bool take(const char *punctuation);
void expect(const char *punctuation);
/* Stops with a message about a token of the innermost file. */
void refuse_at(token place, const char *format, ...);
void refuse_next(const char *expected);
void free_files(void);

#endif
