/* Steps that read, measure and compare. */
#include "model.h"

void step_root(void) {
    entry term = any_term();
    size_t arity = term.tree->head->arity;
    if (arity > 0 && one_in(3)) {
        EXPECT(TERMZIP_BUFFER_TOO_SMALL,
               termzip_root(g, term.handle, &out.handle, out.handles, arity - 1, &out.count));
        CHECK(out.count == arity);
    }
    MUST(termzip_root(g, term.handle, &out.handle, out.handles, arity, &out.count));
    CHECK(out.count == arity && head_of(out.handle) == term.tree->head);
    for (size_t i = 0; i < arity; i++)
        adopt(out.handles[i], term.tree->arguments[i]);

    entry any = any_expr();
    MUST(termzip_rule(g, any.handle, &out.form, &out.handle, out.handles, MOST_ARGUMENTS,
                      &out.count));
    CHECK((out.form >= TERMZIP_FORM_HOLE) == any.tree->has_hole);
    if (out.count > 0) {
        termzip_expr child = out.handles[below(out.count)];
        adopt(child, expand(child));
    }
}

static uint64_t weigh(void *extra, termzip_head handle, termzip_kind kind, uint64_t word) {
    (void)handle;
    return word + (uint64_t)kind + *(uint64_t *)extra;
}

static uint64_t weight(tree whole, uint64_t extra) {
    if (whole->has_hole && whole->size == 1)
        return 0;
    uint64_t sum = weigh(&extra, TERMZIP_NONE, whole->head->kind, whole->head->word);
    for (size_t i = 0; i < whole->head->arity; i++)
        sum += weight(whole->arguments[i], extra);
    return sum;
}

/* Checks a function that gives a number, or its twin. */
#define CHECK_NUMBER(expected, function, ...)                          \
    do {                                                               \
        if (one_in(2)) {                                               \
            MUST(function(g, __VA_ARGS__, &out.text, &out.length));    \
            check_decimal(expected);                                   \
        } else {                                                       \
            MUST(function##_u64(g, __VA_ARGS__, &out.number));         \
            CHECK(out.number == (expected));                           \
        }                                                              \
        check_unchanged();                                             \
    } while (0)

/* Follows the listed variables through `whole`, and returns how many have been met by its end. */
static size_t meet_variables(tree whole, const termzip_head *listed, size_t met) {
    if (!whole->has_variable)
        return met;
    size_t place = 0;
    while (place < met && head_of(listed[place]) != whole->head)
        place++;
    if (place == met && is_variable(whole->head)) {
        CHECK(met < out.count && head_of(listed[met]) == whole->head);
        met++;
    }
    for (size_t i = 0; i < whole->head->arity; i++)
        met = meet_variables(whole->arguments[i], listed, met);
    return met;
}

void step_measure(void) {
    entry any = any_expr();
    head *wanted = random_head();
    termzip_head handle = handle_of(wanted);
    uint64_t extra = below(UINT32_MAX);
    CHECK_NUMBER(any.tree->size, termzip_size, any.handle);
    CHECK_NUMBER(height(any.tree), termzip_height, any.handle);
    CHECK_NUMBER(occurrences(wanted, any.tree), termzip_occurrences, handle, any.handle);
    CHECK_NUMBER(weight(any.tree, extra), termzip_weighted_size, any.handle, weigh, &extra);
    if (any.tree->has_hole)
        CHECK_NUMBER(hole_depth(any.tree), termzip_hole_depth, any.handle);
    MUST(termzip_occurs(g, handle, any.handle, &out.answer));
    CHECK(out.answer == (occurrences(wanted, any.tree) > 0));
    termzip_head listed[MOST_SYMBOLS];
    MUST(termzip_variables(g, any.handle, listed, MOST_SYMBOLS, &out.count));
    CHECK(meet_variables(any.tree, listed, 0) == out.count);
    MUST(termzip_is_ground(g, any.handle, &out.answer));
    CHECK(out.answer == !any.tree->has_variable);
    MUST(termzip_rules_and_depth(g, any.handle, &out.count, &out.length));
    CHECK(out.count >= out.length);

    double logarithm, lowest = -1;
    for (size_t digits = any.tree->size; digits > 0; digits /= 10)
        lowest++;
    MUST(termzip_log_sizes(g, &any.handle, 1, &logarithm));
    CHECK(lowest - 1e-6 < logarithm && logarithm < lowest + 1);
}

void step_compare(void) {
    entry left = any_expr();
    tree similar = one_in(2) || left.tree->has_hole ? left.tree : mutate(left.tree);
    entry right = one_in(4) ? any_expr() : fresh(similar);
    bool is_same = same(left.tree, right.tree);
    EXPECT(left.tree->has_hole == right.tree->has_hole ? TERMZIP_OK : TERMZIP_WRONG_KIND,
           termzip_equal(g, left.handle, right.handle, &out.answer));
    CHECK(status != TERMZIP_OK || out.answer == is_same);
    check_unchanged();
    MUST(termzip_hash(g, left.handle, &out.number));
    uint64_t hash = out.number;
    MUST(termzip_hash(g, right.handle, &out.number));
    CHECK(!is_same || out.number == hash);
    if (left.tree->has_hole || right.tree->has_hole)
        return;

    size_t index = 0;
    while (!is_same && subtree(left.tree, index)->head == subtree(right.tree, index)->head)
        index++;
    MUST(termzip_first_difference_u64(g, left.handle, right.handle, &out.answer, &out.number));
    CHECK(out.answer == !is_same && (is_same || out.number == index));
    check_unchanged();
}
