/* What the C tests share: checks that say where they failed, and short ways to make handles. */
#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termzip.h>

#define AUTO TERMZIP_AUTO_LENGTH
#define COUNT(array) (sizeof(array) / sizeof *(array))

/* The grammar under test. */
static termzip_grammar *g;

static inline void check_at(bool holds, const char *what, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s\n", file, line, what);
        fprintf(stderr, "the latest error was: %s\n", termzip_error_message(g));
        exit(1);
    }
}

#define CHECK(condition) check_at(condition, #condition, __FILE__, __LINE__)
#define OK(call) check_at((call) == TERMZIP_OK, #call, __FILE__, __LINE__)

/* Checks a string that the library handed over, and frees it. */
#define CHECK_STRING(string, expected) check_string_at(string, expected, __FILE__, __LINE__)

static inline void check_string_at(char *string, const char *expected, const char *file, int line) {
    check_at(strcmp(string, expected) == 0, string, file, line);
    termzip_string_free(string);
}

static inline uint64_t statistic(int key) {
    uint64_t value;
    OK(termzip_statistic(g, key, &value));
    return value;
}

/* Grows with every rule and symbol. */
static inline uint64_t population(void) {
    return statistic(TERMZIP_STATISTIC_RULES) + statistic(TERMZIP_STATISTIC_SYMBOLS);
}

/* Checks that a call fails with `status`, and leaves no rule or symbol behind. */
#define REFUSED(status, call)                                                   \
    do {                                                                        \
        uint64_t before_ = population();                                        \
        check_at((call) == (status), #call " is " #status, __FILE__, __LINE__); \
        CHECK(population() == before_);                                         \
    } while (0)

static inline bool error_mentions(const char *text) {
    return strstr(termzip_error_message(g), text) != NULL;
}

/* Runs a test on a grammar of its own. */
static inline void run(void (*test)(void)) {
    OK(termzip_grammar_new(&g));
    test();
    termzip_grammar_free(g);
    g = NULL;
}

static inline termzip_symbol symbol(const char *name, size_t arity) {
    termzip_symbol made;
    OK(termzip_make_symbol(g, name, AUTO, arity, &made));
    return made;
}

static inline termzip_term constant(const char *name) {
    termzip_term made;
    OK(termzip_make_constant(g, name, AUTO, &made));
    return made;
}

static inline termzip_term variable(const char *name) {
    termzip_term made;
    OK(termzip_make_named_variable(g, name, AUTO, &made));
    return made;
}

static inline termzip_context context_variable(const char *name) {
    termzip_context made;
    OK(termzip_make_named_context_variable(g, name, AUTO, &made));
    return made;
}

static inline termzip_context hole(void) {
    termzip_context made;
    OK(termzip_make_hole(g, &made));
    return made;
}

static inline termzip_term binary(const char *name, termzip_term left, termzip_term right) {
    termzip_term arguments[] = {left, right}, made;
    OK(termzip_make_term(g, symbol(name, 2), arguments, 2, &made));
    return made;
}

/* `name(left, right)`, where one of the two is a context. */
static inline termzip_context layer(const char *name, termzip_expr left, termzip_expr right) {
    termzip_expr arguments[] = {left, right}, made;
    OK(termzip_make_context(g, symbol(name, 2), arguments, 2, &made));
    return made;
}

static inline termzip_term plug(termzip_context context, termzip_term filler) {
    OK(termzip_plug(g, context, filler, &filler));
    return filler;
}

static inline termzip_context power(termzip_context base, const char *exponent) {
    OK(termzip_power(g, base, exponent, AUTO, &base));
    return base;
}

static inline termzip_term term(const char *text) {
    termzip_term parsed;
    OK(termzip_parse_term(g, text, AUTO, &parsed));
    return parsed;
}

static inline termzip_context context(const char *text) {
    termzip_context parsed;
    OK(termzip_parse_context(g, text, AUTO, &parsed));
    return parsed;
}

static inline bool equal(termzip_expr left, termzip_expr right) {
    bool answer;
    OK(termzip_equal(g, left, right, &answer));
    return answer;
}

#endif
