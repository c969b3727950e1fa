/* What the example programs share: stopping with a message, and reading a file line by line. */
#ifndef CLIENT_H
#define CLIENT_H

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termzip.h>

enum { EXIT_WRONG = 1, EXIT_BAD_INPUT = 2, EXIT_GAVE_UP = 3 };

static termzip_grammar *grammar;

/* Where the input is at: a name, and a line unless that is 0. */
static const char *source = "termzip";
static size_t line_number;

/* The text of the input file. */
static char *input;

static inline void clean_up(void) {
    termzip_grammar_free(grammar);
    free(input);
}

static inline void print_place(void) {
    fflush(stdout);
    fprintf(stderr, line_number ? "%s:%zu: " : "%s: ", source, line_number);
}

static inline void stop(int exit_status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_place();
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    clean_up();
    exit(exit_status);
}

static inline void check(termzip_status status) {
    if (status != TERMZIP_OK)
        stop(termzip_status_is_limit(status) ? EXIT_GAVE_UP : EXIT_BAD_INPUT, "%s",
             grammar ? termzip_error_message(grammar) : termzip_status_name(status));
}

/* Makes sure that an array with room for `*capacity` items has room for item number `index`. */
static inline void *reach(void *array, size_t *capacity, size_t index, size_t item_size) {
    if (index >= *capacity && !(array = realloc(array, (*capacity = 2 * index + 8) * item_size)))
        stop(EXIT_GAVE_UP, "out of memory");
    return array;
}

/* Reads a term. `role` says in a message which one is at fault. */
static inline termzip_term parse(const char *text, const char *role) {
    termzip_term term;
    termzip_status status = termzip_parse_term(grammar, text, TERMZIP_AUTO_LENGTH, &term);
    if (status == TERMZIP_SYNTAX_ERROR)
        stop(EXIT_BAD_INPUT, "in the %s, at %s", role, termzip_error_message(grammar));
    check(status);
    return term;
}

/* The text of a file, or of standard input for "-", without a byte-order mark. */
static inline char *read_text(const char *path) {
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    size_t length = 0, capacity = 0;
    source = path;
    while (file && !feof(file) && !ferror(file)) {
        input = reach(input, &capacity, length + 1, 1);
        length += fread(input + length, 1, capacity - length - 1, file);
    }
    if (!input || ferror(file))
        stop(EXIT_BAD_INPUT, "cannot read it: %s", strerror(errno));
    fclose(file);
    input[length] = '\0';
    if (strlen(input) < length)
        stop(EXIT_BAD_INPUT, "it holds NUL bytes: if it is UTF-16, save it as UTF-8");
    return strncmp(input, "\xef\xbb\xbf", 3) == 0 ? input + 3 : input;
}

/* Cuts the next line off `*rest`, or gives NULL at the end. It may end in LF, CRLF or CR. */
static inline char *next_line(char **rest) {
    char *line = *rest, *end = line + strcspn(line, "\r\n");
    if (*line == '\0')
        return NULL;
    *rest = end + (*end != '\0') + (strncmp(end, "\r\n", 2) == 0);
    *end = '\0';
    line_number++;
    return line;
}

/* Cuts the white space off both ends. */
static inline char *trim(char *text) {
    char *end = text + strlen(text);
    while (end > text && isspace((unsigned char)end[-1]))
        *--end = '\0';
    return text + strspn(text, " \t");
}

#endif
