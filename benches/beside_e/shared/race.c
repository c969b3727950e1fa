/* Timing in interleaved rounds, which mostly meet the same speed of a shared machine. */
#include "beside_e.h"

#include <time.h>

enum { ROUNDS = 15, MOST_ROWS = 64 };

typedef struct {
    double ours, theirs;
} round_times;

static struct {
    char *name;
    round_times times;
} rows[MOST_ROWS];
static double byte_figures[MOST_ROWS];
static size_t row_count, byte_figure_count;

size_t random_below(size_t bound) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (size_t)(state >> 32) % bound;
}

void draw_pairs(const pair_list *pairs, const term_pair **order, size_t count) {
    for (size_t i = 0; i < count; i++) order[i] = &pairs->items[random_below(pairs->count)];
}

static double seconds_of(void (*work)(void)) {
    struct timespec from, to;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &from);
    work();
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &to);
    return (double)(to.tv_sec - from.tv_sec) + (double)(to.tv_nsec - from.tv_nsec) * 1e-9;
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
    theirs();
    ours();
    for (int i = 0; i < ROUNDS; i++) {
        rounds[i].theirs = seconds_of(theirs) / (double)calls;
        rounds[i].ours = seconds_of(ours) / (double)calls;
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
