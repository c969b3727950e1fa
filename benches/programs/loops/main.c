/* Times a loop that clients write, and checks its results: loops NAME N [SHAPE..] */
#define _POSIX_C_SOURCE 200809L

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "client.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define LOOP(name) {#name, name}
#define SHAPE(name) {#name, &shape.name}

termzip_grammar *g;
termzip_substitution *bindings;
loop_shape shape;
handle hole, a, b, nil, X, Y;

static const struct {
    const char *name;
    void (*run)(long n);
} LOOPS[] = {
    LOOP(aliases),      LOOP(stack),           LOOP(substitutions),     LOOP(peel_left),
    LOOP(peel_grown),   LOOP(powers),          LOOP(numerals),          LOOP(plain_lists),
    LOOP(grown_lists),  LOOP(solutions),       LOOP(solved_forms),      LOOP(hash_each),
    LOOP(probe),        LOOP(small_unify),     LOOP(small_hash),        LOOP(small_height),
    LOOP(sweep),        LOOP(small_variables), LOOP(small_occurrences), LOOP(rejoin),
    LOOP(late_symbol),
};

static const struct {
    const char *name;
    bool *is_set;
} SHAPES[] = {SHAPE(middle), SHAPE(mirrored), SHAPE(backwards), SHAPE(unifying), SHAPE(shifted)};

static double started;

static double processor_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void start_clock(void) { started = processor_seconds(); }

void fail(const char *file, int line, const char *why) {
    fprintf(stderr, "%s:%d: %s\n", file, line, why);
    exit(1);
}

static int usage(void) {
    fputs("usage: loops NAME N [SHAPE..]\nnames:", stderr);
    for (size_t i = 0; i < COUNT(LOOPS); i++)
        fprintf(stderr, " %s", LOOPS[i].name);
    fputs("\nshapes:", stderr);
    for (size_t i = 0; i < COUNT(SHAPES); i++)
        fprintf(stderr, " %s", SHAPES[i].name);
    fputs("\n", stderr);
    return 2;
}

static bool set_shape(const char *name) {
    for (size_t i = 0; i < COUNT(SHAPES); i++)
        if (strcmp(SHAPES[i].name, name) == 0)
            return *SHAPES[i].is_set = true;
    return false;
}

int main(int count, char **arguments) {
    size_t chosen = 0;
    if (count < 3 || atol(arguments[2]) < 1)
        return usage();
    while (chosen < COUNT(LOOPS) && strcmp(LOOPS[chosen].name, arguments[1]) != 0)
        chosen++;
    if (chosen == COUNT(LOOPS))
        return usage();
    for (int i = 3; i < count; i++)
        if (!set_shape(arguments[i]))
            return usage();
    OK(termzip_grammar_new(&g));
    OK(termzip_substitution_new(g, &bindings));
    hole = parse("[.]"), a = parse("a"), b = parse("b"), nil = parse("nil");
    X = parse("X"), Y = parse("Y");
    any_letter();
    start_clock();
    LOOPS[chosen].run(atol(arguments[2]));
    printf("{\"seconds\": [%e], \"bytes\": [%" PRIu64 "]}\n", processor_seconds() - started,
           statistic(TERMZIP_STATISTIC_BYTES));
    return 0;
}
