/* Uses a system as a prover does: demodulate RULES
 *
 * It keeps that many random rules that shrink a term. Each round replaces the oldest, and then
 * normalises some small terms. It prints the seconds per replacement and per term.
 */
#include <stdio.h>
#include <stdlib.h>
#include <termzip.h>
#include <time.h>

enum { SYMBOLS = 24, VARIABLES = 3, TERMS = 2000, ROUNDS = 20000, TERMS_PER_ROUND = 10 };

static termzip_grammar *grammar;
static termzip_symbol symbols[SYMBOLS];
static termzip_term variables[VARIABLES];

static void check(termzip_status status) {
    if (status != TERMZIP_OK) {
        fprintf(stderr, "%s\n", termzip_status_name(status));
        exit(EXIT_FAILURE);
    }
}

static unsigned below(unsigned bound) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (unsigned)(state >> 33) % bound;
}

/* Symbol number n has arity n % 3. Only leaves are constants and variables. */
static termzip_term random_term(unsigned depth) {
    termzip_term arguments[2], term;
    unsigned arity = depth ? 1 + below(2) : 0;
    if (arity == 0 && below(3) == 0) return variables[below(VARIABLES)];
    for (unsigned i = 0; i < arity; i++) arguments[i] = random_term(i ? below(depth) : depth - 1);
    check(termzip_make_term(grammar, symbols[3 * below(SYMBOLS / 3) + arity], arguments, arity,
                            &term));
    return term;
}

static double seconds_since(clock_t start) { return (double)(clock() - start) / CLOCKS_PER_SEC; }

int main(int argc, char **argv) {
    static termzip_term terms[TERMS], lefts[ROUNDS], rights[ROUNDS];
    size_t rules = argc == 2 ? strtoul(argv[1], NULL, 10) : 0, first_argument = 0;
    double seconds[2];
    termzip_system *system;
    if (rules == 0 || rules >= ROUNDS) {
        fprintf(stderr, "usage: demodulate RULES, fewer than %d\n", ROUNDS);
        return EXIT_FAILURE;
    }
    check(termzip_grammar_new(&grammar));
    for (unsigned i = 0; i < SYMBOLS; i++) {
        char name = (char)('a' + i);
        check(termzip_make_symbol(grammar, &name, 1, i % 3, &symbols[i]));
    }
    for (unsigned i = 0; i < VARIABLES; i++) check(termzip_make_variable(grammar, i, &variables[i]));
    for (size_t i = 0; i < TERMS; i++) terms[i] = random_term(5);
    for (size_t i = 0; i < ROUNDS; i++) {
        lefts[i] = random_term(3);
        check(termzip_subterm_at_path(grammar, lefts[i], &first_argument, 1, &rights[i]));
    }
    check(termzip_system_new(grammar, NULL, &system));
    for (size_t i = 0; i < rules; i++)
        check(termzip_system_add_rule(grammar, system, lefts[i], rights[i], i));

    /* The first pass only replaces rules, so the second's extra time is that of the terms. */
    for (size_t pass = 0, word = rules; pass < 2; pass++) {
        clock_t start = clock();
        for (size_t round = 0; round < ROUNDS; round++, word++) {
            termzip_term normal;
            check(termzip_system_remove(grammar, system, word - rules, NULL));
            check(termzip_system_add_rule(grammar, system, lefts[word % ROUNDS],
                                          rights[word % ROUNDS], word));
            for (size_t i = 0; i < pass * TERMS_PER_ROUND; i++)
                check(termzip_normalize(grammar, system, terms[below(TERMS)], &normal));
        }
        seconds[pass] = seconds_since(start) / ROUNDS;
    }
    printf("{\"seconds\": [%e, %e]}\n", seconds[0], (seconds[1] - seconds[0]) / TERMS_PER_ROUND);
    termzip_system_free(system);
    termzip_grammar_free(grammar);
    return EXIT_SUCCESS;
}
