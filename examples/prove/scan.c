#define _XOPEN_SOURCE 700

#include "scan.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    char *path;
    struct stat identity;
    LIST(char) text;
    const char *at, *line_start;
    size_t line;
} file;

token next;

static LIST(file) files;
static LIST(char) spelling, candidate;

static file *current(void) { return &files.items[files.count - 1]; }

void refuse_at(token place, const char *format, ...) {
    char cause[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    refuse("%s:%zu:%zu: %s", current()->path, place.line, place.column, cause);
}

void refuse_next(const char *expected) {
    if (next.kind == END) refuse_at(next, "expected %s, but the file ends", expected);
    refuse_at(next, "expected %s, but found `%.60s`", expected, next.text);
}

/* Reads all of a stream, closes it and scans its first token. */
static void push_file(const char *path, FILE *stream, struct stat identity) {
    file opened = {.identity = identity, .line = 1};
    PUSH(files, opened);
    file *in = current();
    in->path = strcpy(allocate(strlen(path) + 1), path);
    do {
        RESERVE(in->text, in->text.count + 4096);
        in->text.count += fread(in->text.items + in->text.count, 1, 4095, stream);
    } while (!feof(stream) && !ferror(stream));
    int error = ferror(stream) ? errno : 0;
    fclose(stream);
    check(TERMZIP_OK);
    if (error) refuse("%s: cannot read it: %s", path, strerror(error));
    in->text.items[in->text.count] = '\0';
    in->at = in->line_start = in->text.items + 3 * !strncmp(in->text.items, "\xef\xbb\xbf", 3);
    advance();
}

void open_problem(const char *path) {
    struct stat identity;
    FILE *stream = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!stream || fstat(fileno(stream), &identity) != 0)
        refuse("%s: cannot read it: %s", path, strerror(errno));
    push_file(path, stream, identity);
}

/* Whether there is a file `name` in the folder that the first `length` bytes of `folder` name. */
static bool look_in(const char *folder, size_t length, const char *name, struct stat *identity) {
    if (name[0] == '/') length = 0;
    RESERVE(candidate, length + strlen(name) + 2);
    bool needs_slash = length > 0 && folder[length - 1] != '/';
    sprintf(candidate.items, "%.*s%s%s", (int)length, folder, needs_slash ? "/" : "", name);
    return stat(candidate.items, identity) == 0 && !S_ISDIR(identity->st_mode);
}

static bool look_beside(const char *path, const char *name, struct stat *identity) {
    const char *slash = strrchr(path, '/');
    return look_in(path, slash ? (size_t)(slash + 1 - path) : 0, name, identity);
}

void open_include(const char *name, token place) {
    const char *library = getenv("TPTP");
    struct stat identity;
    if (!look_beside(current()->path, name, &identity) &&
        !look_beside(files.items[0].path, name, &identity) &&
        !(library && look_in(library, strlen(library), name, &identity)) &&
        !look_in("", 0, name, &identity))
        refuse_at(place, "cannot find '%s' beside this file, under $TPTP or here", name);
    for (const file *outer = files.items; outer <= current(); outer++)
        if (outer->identity.st_dev == identity.st_dev && outer->identity.st_ino == identity.st_ino)
            refuse_at(place, "'%s' includes itself", name);
    FILE *stream = fopen(candidate.items, "rb");
    if (!stream) refuse_at(place, "cannot read '%s': %s", name, strerror(errno));
    push_file(candidate.items, stream, identity);
}

void close_file(void) {
    free(current()->path);
    free(current()->text.items);
    files.count--;
}

void free_files(void) {
    while (files.count > 0) close_file();
    free(files.items);
    free(spelling.items);
    free(candidate.items);
}

static void step(file *in) {
    char passed = *in->at++;
    if (passed != '\n' && (passed != '\r' || *in->at == '\n')) return;
    in->line++;
    in->line_start = in->at;
}

/* Passes white space and comments, and notes where the token starts. */
static void skip_space(file *in) {
    for (;;) {
        next.line = in->line;
        next.column = 1 + (size_t)(in->at - in->line_start);
        if (isspace((unsigned char)*in->at)) {
            step(in);
        } else if (*in->at == '%') {
            in->at += strcspn(in->at, "\r\n");
        } else if (strncmp(in->at, "/*", 2) == 0) {
            for (in->at += 2; strncmp(in->at, "*/", 2) != 0; step(in))
                if (*in->at == '\0') refuse_at(next, "this comment is never closed");
            in->at += 2;
        } else {
            return;
        }
    }
}

static void copy(file *in) {
    PUSH(spelling, *in->at);
    in->at++;
}

static bool is_digit(char character) { return character >= '0' && character <= '9'; }

static bool is_in_word(char character) {
    return character == '_' || isalnum((unsigned char)character);
}

/* Copies one character, whatever it is, and the digits after it. */
static void copy_digits(file *in) {
    copy(in);
    while (is_digit(*in->at)) copy(in);
}

static token_kind scan_quoted(file *in) {
    char quote = *in->at++;
    while (*in->at != quote) {
        if (*in->at == '\\' && *++in->at != '\\' && *in->at != quote)
            refuse_at(next, "a backslash in quotes must come before a backslash or the quote");
        if (strchr("\r\n", *in->at)) refuse_at(next, "this quote is not closed on its line");
        copy(in);
    }
    in->at++;
    return quote == '"' ? DISTINCT : QUOTED;
}

static token_kind scan_number(file *in) {
    bool is_negative = *in->at == '-';
    in->at += !is_digit(*in->at);
    while (in->at[0] == '0' && is_digit(in->at[1])) in->at++;
    if (is_negative && (in->at[0] != '0' || (in->at[1] == '.' && is_digit(in->at[2]))))
        PUSH(spelling, '-');
    copy_digits(in);
    size_t whole = spelling.count;
    if ((*in->at == '.' || *in->at == '/') && is_digit(in->at[1])) copy_digits(in);
    if (*in->at == 'e' || *in->at == 'E') {
        size_t sign = in->at[1] == '+' || in->at[1] == '-';
        if (is_digit(in->at[1 + sign])) {
            copy(in);
            copy_digits(in);
        }
    }
    return spelling.count == whole ? INTEGER : FRACTION;
}

static token_kind scan(file *in) {
    char first = *in->at;
    if (first == '\0' && in->at == in->text.items + in->text.count) return END;
    if (first == '\'' || first == '"') return scan_quoted(in);
    if (is_digit(in->at[first == '+' || first == '-'])) return scan_number(in);
    if (first == '$' || isalpha((unsigned char)first)) {
        while (*in->at == '$') copy(in);
        while (is_in_word(*in->at)) copy(in);
        return first == '$' ? DEFINED : isupper((unsigned char)first) ? VARIABLE : WORD;
    }
    if (!isgraph((unsigned char)first))
        refuse_at(next, "the byte 0x%02x is no part of TPTP", (unsigned char)first);
    if (strncmp(in->at, "!=", 2) == 0 || strncmp(in->at, "=>", 2) == 0) copy(in);
    copy(in);
    return PUNCTUATION;
}

void advance(void) {
    skip_space(current());
    spelling.count = 0;
    next.kind = scan(current());
    PUSH(spelling, '\0');
    next.text = spelling.items;
}

bool take(const char *punctuation) {
    if (next.kind != PUNCTUATION || strcmp(next.text, punctuation) != 0) return false;
    advance();
    return true;
}

void expect(const char *punctuation) {
    char quoted[8];
    snprintf(quoted, sizeof quoted, "`%s`", punctuation);
    if (!take(punctuation)) refuse_next(quoted);
}
