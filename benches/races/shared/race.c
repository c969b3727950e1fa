/* Timing in interleaved rounds, which mostly meet the same speed of a shared machine. */
#define _POSIX_C_SOURCE 200809L

#include "race.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { ROUNDS = 15, MOST_ROWS = 256 };

/* Shorter work is repeated, so that reading the clock does not count. */
static const double LEAST_SECONDS = 1e-3;

termzip_grammar *grammar;

typedef struct {
    double ours, theirs;
} round_times;

static struct {
    char *name;
    round_times times;
} rows[MOST_ROWS];
static double byte_figures[MOST_ROWS];
static size_t row_count, byte_figure_count;

void fail(const char *what, const char *why) {
    fprintf(stderr, "%s: %s\n", what, why);
    exit(1);
}

void *allocate(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size);
    if (!memory) fail("calloc", strerror(errno));
    return memory;
}

size_t random_below(size_t bound) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (size_t)(state >> 32) % bound;
}

static double seconds_of(void (*work)(void), double runs) {
    struct timespec from, to;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &from);
    for (long i = 0; i < (long)runs; i++) work();
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &to);
    double all = (double)(to.tv_sec - from.tv_sec) + (double)(to.tv_nsec - from.tv_nsec) * 1e-9;
    return all / (double)(long)runs;
}

static int by_ratio(const void *first, const void *second) {
    const round_times *a = first, *b = second;
    double difference = a->ours * b->theirs - b->ours * a->theirs;
    return (difference > 0) - (difference < 0);
}

void race(const char *row, void (*ours)(void), void (*theirs)(void), size_t calls) {
    round_times rounds[ROUNDS];
    if (row_count == MOST_ROWS) fail(row, "too many rows");
    /* Both sides make their terms and grow their stacks before the clock runs. */
    round_times last = {seconds_of(ours, 1), seconds_of(theirs, 1)};
    for (int i = 0; i < ROUNDS; i++) {
        last.theirs = seconds_of(theirs, 1 + LEAST_SECONDS / last.theirs);
        last.ours = seconds_of(ours, 1 + LEAST_SECONDS / last.ours);
        rounds[i] = (round_times){last.ours / (double)calls, last.theirs / (double)calls};
    }
    qsort(rounds, ROUNDS, sizeof *rounds, by_ratio);
    rows[row_count].name = strcpy(allocate(strlen(row) + 1, 1), row);
    rows[row_count++].times = rounds[ROUNDS / 2];
}

void record_bytes(double bytes) {
    if (byte_figure_count == MOST_ROWS) fail("record_bytes", "too many figures");
    byte_figures[byte_figure_count++] = bytes;
}

int finish(void) {
    printf("{\"answers\": [");
    for (size_t i = 0; i < row_count; i++) printf("%s\"%s\"", i ? ", " : "", rows[i].name);
    printf("], \"seconds\": [");
    for (size_t i = 0; i < row_count; i++)
        printf("%s%.4e, %.4e", i ? ", " : "", rows[i].times.ours, rows[i].times.theirs);
    printf("], \"bytes\": [");
    for (size_t i = 0; i < byte_figure_count; i++) printf("%s%.1f", i ? ", " : "", byte_figures[i]);
    printf("]}\n");
    return 0;
}
