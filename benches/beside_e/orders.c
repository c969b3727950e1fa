/* KBO and LPO beside E's KBO6 and LPO4, on the pairs of a problem file: `orders FILE`.
 *
 * The sides of such a pair seldom share a variable, which a filter tells at once. So the pairs are
 * also compared in shapes where it tells nothing. */
#include "beside_e.h"

#include <cte_subst.h>
#include <cto_orderings.h>

enum { CALLS = 20000, MOST_ARGUMENTS = 64, BOUND_VARIABLES = 64 };

typedef struct {
    const char *name;
    termzip_order *ours;
    OCB_p theirs;
} order_pair;

static order_pair current;
static const term_pair *drawn[CALLS];
static termzip_substitution *empty, *substitution;
static DerefType e_dereference = DEREF_NEVER;
static size_t calls_per_reset;

static inline termzip_comparison our_answer(const term_pair *pair) {
    termzip_comparison answer;
    OK(termzip_compare(grammar, current.ours, substitution, pair->left, 0, pair->right, 0, &answer));
    return answer;
}

static inline CompareResult e_answer(const term_pair *pair) {
    return TOCompare(current.theirs, pair->e_left, pair->e_right, e_dereference, e_dereference);
}

static inline bool our_is_greater(const term_pair *pair) {
    bool answer;
    OK(termzip_is_greater(grammar, current.ours, substitution, pair->left, 0, pair->right, 0,
                          &answer));
    return answer;
}

static inline bool e_is_greater(const term_pair *pair) {
    return TOGreater(current.theirs, pair->e_left, pair->e_right, e_dereference, e_dereference);
}

static void our_comparisons(void) {
    for (size_t i = 0; i < CALLS; i++) our_answer(drawn[i]);
}

static void e_comparisons(void) {
    for (size_t i = 0; i < CALLS; i++) e_answer(drawn[i]);
}

static void our_tests(void) {
    for (size_t i = 0; i < CALLS; i++) our_is_greater(drawn[i]);
}

static void e_tests(void) {
    for (size_t i = 0; i < CALLS; i++) e_is_greater(drawn[i]);
}

/* Changing the oldest symbol's weight, and changing it back, makes the order forget all weights. */
static void forget_weights(void) {
    FunCode code = 1;
    while (symbol_of(code) == TERMZIP_NONE) code++;
    uint64_t weight = (uint64_t)OCBFunWeight(current.theirs, code);
    OK(termzip_set_weight_u64(grammar, current.ours, symbol_of(code), weight + 1));
    OK(termzip_set_weight_u64(grammar, current.ours, symbol_of(code), weight));
}

static void our_first_comparisons(void) {
    for (size_t i = 0; i < CALLS; i++) {
        if (i % calls_per_reset == 0) forget_weights();
        our_answer(drawn[i]);
    }
}

static void check_answers(const pair_list *pairs) {
    static const CompareResult e_names[] = {
        [TERMZIP_LESS] = to_lesser,
        [TERMZIP_EQUAL] = to_equal,
        [TERMZIP_GREATER] = to_greater,
        [TERMZIP_INCOMPARABLE] = to_uncomparable,
    };
    for (const term_pair *pair = pairs->items; pair < pairs->items + pairs->count; pair++)
        if (e_names[our_answer(pair)] != e_answer(pair) || our_is_greater(pair) != e_is_greater(pair))
            fail(current.name, "E has another answer");
}

static void row(const char *shape, const pair_list *pairs, void (*ours)(void), void (*e)(void)) {
    char name[128];
    if (pairs->count == 0) return;
    check_answers(pairs);
    draw_pairs(pairs, drawn, CALLS);
    if (ours == our_first_comparisons) {
        calls_per_reset = pairs->count;
        for (size_t i = 0; i < CALLS; i++) drawn[i] = &pairs->items[i % pairs->count];
    }
    snprintf(name, sizeof name, "%s: %s", current.name, shape);
    race(name, ours, e, CALLS);
}

/* One random precedence for both, and weights of 1 or, if `is_weighted`, from 1 to 3. */
static order_pair make_order(const char *name, int kind, bool is_weighted) {
    order_pair order = {name, NULL, OCBAlloc(kind == TERMZIP_ORDER_KBO ? KBO6 : LPO4, true, e_signature)};
    OK(termzip_order_new(grammar, kind, &order.ours));
    for (FunCode code = 1; code <= e_signature->f_count; code++) {
        long rank = (long)random_below(1000) * e_signature->f_count + code;
        long weight = is_weighted ? 1 + (long)random_below(3) : 1;
        order.theirs->prec_weights[code] = rank;
        if (kind == TERMZIP_ORDER_KBO) order.theirs->weights[code] = weight;
        if (symbol_of(code) == TERMZIP_NONE) continue;
        OK(termzip_set_precedence(grammar, order.ours, symbol_of(code), rank));
        OK(termzip_set_weight_u64(grammar, order.ours, symbol_of(code), (uint64_t)weight));
    }
    return order;
}

static termzip_term renumbered(termzip_term term) {
    termzip_renumbering *numbers;
    OK(termzip_renumbering_new(grammar, &numbers));
    OK(termzip_apply_renumbered(grammar, empty, term, 0, numbers, &term));
    termzip_renumbering_free(numbers);
    return term;
}

/* The term with the arguments of one application on a random path, the lowest that changes, turned
 * by one place. So its weight and its variables stay. */
static termzip_term permuted(termzip_term term) {
    termzip_term arguments[MOST_ARGUMENTS + 1];
    termzip_head head;
    size_t arity;
    OK(termzip_root(grammar, term, &head, arguments, MOST_ARGUMENTS, &arity));
    if (arity == 0) return term;
    termzip_term *chosen = &arguments[random_below(arity)], old = *chosen;
    *chosen = permuted(old);
    arguments[arity] = arguments[0];
    OK(termzip_make_term(grammar, head, arguments + (*chosen == old), arity, &term));
    return term;
}

/* Matches the numbered variables with left sides of `pairs`, here and in E. */
static termzip_substitution *bind_variables(const pair_list *pairs, Subst_p e_substitution) {
    termzip_substitution *match;
    OK(termzip_substitution_new(grammar, &match));
    for (uint32_t number = 0; number < BOUND_VARIABLES; number++) {
        const term_pair *value = &pairs->items[random_below(pairs->count)];
        termzip_term variable;
        OK(termzip_make_variable(grammar, number, &variable));
        OK(termzip_assign(grammar, match, variable, 0, value->left, 0));
        SubstAddBinding(e_substitution, to_e(variable), value->e_left);
    }
    return match;
}

static termzip_term grounded(termzip_term term, const termzip_term *constants, size_t count) {
    termzip_term arguments[MOST_ARGUMENTS];
    termzip_head head;
    size_t arity;
    OK(termzip_root(grammar, term, &head, arguments, MOST_ARGUMENTS, &arity));
    if (head == term) return constants[random_below(count)];
    for (size_t i = 0; i < arity; i++) arguments[i] = grounded(arguments[i], constants, count);
    OK(termzip_make_term(grammar, head, arguments, arity, &term));
    return term;
}

int main(int count, char **arguments) {
    pair_list given = {0}, shared = {0}, ground = {0}, tied = {0};
    termzip_term constants[2];
    if (count != 2) fail("usage", "orders FILE");
    start(arguments[0]);
    OK(termzip_substitution_new(grammar, &empty));
    read_pairs(arguments[1], &given, &given);
    OK(termzip_make_constant(grammar, "a", TERMZIP_AUTO_LENGTH, &constants[0]));
    OK(termzip_make_constant(grammar, "b", TERMZIP_AUTO_LENGTH, &constants[1]));
    for (const term_pair *pair = given.items; pair < given.items + given.count; pair++) {
        termzip_term left = renumbered(pair->left), turned = permuted(left);
        add_pair(&shared, left, renumbered(pair->right));
        add_pair(&ground, grounded(left, constants, 2), grounded(pair->right, constants, 2));
        if (turned != left) add_pair(&tied, left, turned);
    }
    const order_pair orders[] = {
        make_order("KBO", TERMZIP_ORDER_KBO, false),
        make_order("Weighted KBO", TERMZIP_ORDER_KBO, true),
        make_order("LPO", TERMZIP_ORDER_LPO, false),
    };
    Subst_p e_substitution = SubstAlloc();
    for (size_t i = 0; i < sizeof orders / sizeof *orders; i++) {
        current = orders[i];
        row("as given", &given, our_comparisons, e_comparisons);
        row("is it greater", &given, our_tests, e_tests);
        row("shared variables", &shared, our_comparisons, e_comparisons);
        row("ground", &ground, our_comparisons, e_comparisons);
        row("arguments turned", &tied, our_comparisons, e_comparisons);
        if (i == 1) row("terms not yet weighed", &shared, our_first_comparisons, e_comparisons);
        if (given.count == 0) continue;

        substitution = bind_variables(&given, e_substitution);
        e_dereference = DEREF_ONCE;
        row("is it greater, arguments turned, under a match", &tied, our_tests, e_tests);
        SubstBacktrack(e_substitution);
        termzip_substitution_free(substitution);
        substitution = NULL;
        e_dereference = DEREF_NEVER;
    }
    return finish();
}
