/* The modes that build their own terms, as a prover does. */
#include "driver.h"

#include <inttypes.h>
#include <string.h>

enum {
    CONSTANTS = 256,
    /* Each mode collects after this many terms or rounds. */
    COLLECT_EVERY = 4096,
    /* The soak keeps this many of its latest results. */
    KEPT = 1000,
    /* With fewer nodes, the pages of the program itself would be counted as theirs. */
    FEWEST_NODES = 100000,
    FEW_TERMS = 4096
};

static termzip_symbol f, g, h;
static termzip_term constants[CONSTANTS], x, y;

static void make_signature(void) {
    OK(termzip_make_symbol(grammar, "f", 1, 2, &f));
    OK(termzip_make_symbol(grammar, "g", 1, 2, &g));
    OK(termzip_make_symbol(grammar, "h", 1, 2, &h));
    OK(termzip_make_variable(grammar, 0, &x));
    OK(termzip_make_variable(grammar, 1, &y));
    for (int i = 0; i < CONSTANTS; i++) {
        char name[16];
        snprintf(name, sizeof name, "c%d", i);
        OK(termzip_make_constant(grammar, name, TERMZIP_AUTO_LENGTH, &constants[i]));
    }
}

static termzip_term binary(termzip_symbol symbol, termzip_term left, termzip_term right) {
    termzip_term term, arguments[2] = {left, right};
    OK(termzip_make_term(grammar, symbol, arguments, 2, &term));
    return term;
}

/* The constant for one byte of a number. */
static termzip_term digit(uint64_t number, int place) {
    return constants[(number >> 8 * place) % CONSTANTS];
}

/* 15 symbols in 7 calls, each of which depends on the lowest two bytes of `number`. */
static termzip_term small_term(uint64_t number) {
    termzip_term a = digit(number, 0), b = digit(number, 1);
    return binary(f, binary(g, binary(f, a, b), binary(g, a, b)),
                  binary(h, binary(h, a, b), binary(f, b, a)));
}

static double build_batch(void) {
    double start = cpu_seconds();
    for (uint64_t number = 0; number < COLLECT_EVERY; number++) small_term(number);
    return cpu_seconds() - start;
}

void time_building(char **arguments) {
    uint64_t count = strtoull(arguments[0], NULL, 10), built = 0;
    double fresh = 0, known = 0;
    make_signature();
    do {
        fresh += build_batch();
        known += build_batch();
        OK(termzip_collect(grammar, NULL));
    } while ((built += COLLECT_EVERY) < count);
    printf("{\"seconds\": [%e, %e]}\n", fresh / (double)built, known / (double)built);
}

static double larger(double a, double b) { return a > b ? a : b; }

/*
 * Samples after every growth of the library's own count, which is when a node costs most. The
 * resident figure is the peak, so it includes an old table that is being copied to a new one.
 * A chain needs hardly any room in the hash table. Pairs of a few terms are all listed there.
 */
void weigh_nodes(char **arguments) {
    uint64_t count = strtoull(arguments[0], NULL, 10), counted_before, resident_before, latest = 0;
    double counted = 0, resident = 0;
    bool is_chain = strcmp(arguments[1], "chain") == 0;
    termzip_term term, few[FEW_TERMS];
    make_signature();
    term = x;
    for (size_t i = 0; i < FEW_TERMS; i++) term = few[i] = binary(g, term, y);
    counted_before = statistic(TERMZIP_STATISTIC_BYTES);
    resident_before = peak_bytes();
    for (uint64_t nodes = 1; nodes <= count; nodes++) {
        uint64_t bytes;
        if (is_chain)
            term = binary(f, term, digit(nodes, 0));
        else
            binary(f, few[nodes % FEW_TERMS], few[nodes / FEW_TERMS % FEW_TERMS]);
        bytes = statistic(TERMZIP_STATISTIC_BYTES);
        if (nodes >= FEWEST_NODES && (bytes != latest || nodes % FEWEST_NODES == 0)) {
            counted = larger(counted, (double)(bytes - counted_before) / (double)nodes);
            resident = larger(resident, (double)(peak_bytes() - resident_before) / (double)nodes);
        }
        latest = bytes;
    }
    printf("{\"bytes\": [%.1f, %.1f]}\n", counted, resident);
}

/* Unifies f(X, g(u, Y)) with f(h(Y, v), g(X, w)) across two banks. */
static termzip_term soak_round(termzip_substitution *substitution, uint64_t round) {
    termzip_term u = binary(f, digit(round, 0), digit(round, 1)), v = binary(g, u, digit(round, 2));
    termzip_term w = digit(round, 3), result;
    termzip_term left = binary(f, x, binary(g, u, y));
    termzip_term right = binary(f, binary(h, y, v), binary(g, x, w));
    bool unified;
    OK(termzip_unify(grammar, substitution, left, 0, right, 1, &unified));
    OK(termzip_apply(grammar, substitution, left, 0, &result));
    OK(termzip_undo(grammar, substitution, 0));
    if (!unified || result != binary(f, binary(h, y, v), binary(g, u, w)))
        fail("soak", "wrong result");
    return result;
}

void soak(char **arguments) {
    static termzip_term kept[KEPT];
    uint64_t rounds = strtoull(arguments[0], NULL, 10), early_peak = 0;
    termzip_substitution *substitution;
    double start;
    make_signature();
    OK(termzip_substitution_new(grammar, &substitution));
    start = cpu_seconds();
    for (uint64_t round = 0; round < rounds; round++) {
        termzip_term *slot = &kept[round % KEPT];
        if (*slot) OK(termzip_release(grammar, *slot));
        *slot = soak_round(substitution, round);
        OK(termzip_retain(grammar, *slot));
        if (round % COLLECT_EVERY == 0) OK(termzip_collect(grammar, NULL));
        if (round == rounds / 10) early_peak = peak_bytes();
    }
    printf("{\"seconds\": [%e], \"bytes\": [%" PRIu64 ", %" PRIu64 "]}\n",
           (cpu_seconds() - start) / (double)rounds, early_peak, peak_bytes());
    termzip_substitution_free(substitution);
}
