/* What the loops share: one grammar, short names for its calls, and the shape of their terms. */
#ifndef CLIENT_H
#define CLIENT_H

#include <termzip.h>

#define OK(call) ((call) == TERMZIP_OK ? (void)0 : fail(__FILE__, __LINE__, termzip_error_message(g)))
#define EXPECT(fact) ((fact) ? (void)0 : fail(__FILE__, __LINE__, "wrong result: " #fact))

typedef uint64_t handle;

/* The ways in which a loop can differ from its plainest form. Each loop heeds those that it can. */
typedef struct {
    /* A list's layers have three arguments, and the hole in the middle. */
    bool middle;
    /* They have the hole on the other side. */
    bool mirrored;
    /* The loop goes from its last item to its first, or swaps the sides of its equations. */
    bool backwards;
    /* It unifies where it would match. */
    bool unifying;
    /* A numeral has a period of two layers, which the two sides start at different places. */
    bool shifted;
} loop_shape;

extern termzip_grammar *g;
extern termzip_substitution *bindings;
extern loop_shape shape;
extern handle hole, a, b, nil, X, Y;

void fail(const char *file, int line, const char *why);
/* The time of a loop counts from the latest call of this. */
void start_clock(void);
uint64_t below(uint64_t bound);
uint64_t statistic(termzip_statistic_key key);
/* Collects once the rules have doubled. Only `live` is kept. */
void collect_if_grown(handle live);

handle parse(const char *text);
handle variable(long number);
handle any_letter(void);
/* A list of `item` and `rest` in the current shape, or its layer if `rest` is the hole. */
handle cons(handle item, handle rest);
handle compose(handle outer, handle inner);
handle plug(handle context, handle filler);
/* A balanced context of n random layers. */
handle random_context(long n);

bool equal(handle left, handle right);
bool unify(handle left, handle right);
/* Matches or unifies, as the shape says, with no earlier bindings. */
bool solve_anew(handle pattern, handle target);
handle apply(handle term);
/* `term` with `value` for X. */
handle substitute(handle term, handle value);

/* solving.c */
void aliases(long n), stack(long n), substitutions(long n), peel_left(long n), peel_grown(long n);
void powers(long n), numerals(long n), plain_lists(long n), grown_lists(long n);
void solutions(long n), solved_forms(long n);
/* asking.c */
void hash_each(long n), probe(long n);
void small_unify(long n), small_hash(long n), small_height(long n), small_variables(long n);
void small_occurrences(long n);
/* editing.c */
void sweep(long n), rejoin(long n), late_symbol(long n);

#endif
