/* A host that has filled its address space: calls on numbers of 100,000 digits give
 * TERMZIP_OUT_OF_MEMORY and never abort, and a memory limit covers their arithmetic too. */
#define _POSIX_C_SOURCE 200809L

#include <sys/resource.h>

#include "check.h"

enum { ADDRESS_SPACE = 64 << 20, DIGITS = TERMZIP_MAX_POWER_DIGITS };

/* In decimal: E = 10^99999, E + 1 and E - 1. */
static char e[DIGITS + 1], above_e[DIGITS + 1], below_e[DIGITS];
/* s^E, s^E(a), the same with two layers to a period, s^(E-1)(X) and F(X). */
static termzip_context spine;
static termzip_term tower, twin, pattern, anywhere;
static termzip_substitution *s;
static termzip_order *kbo, *lpo;
static termzip_index *terms;
static termzip_retrieval *retrieval;
/* d(s(X)) -> s(d(X)), d(a) -> a, and the term d(s^E(a)). */
static termzip_system *rules;
static termzip_term redex;

/* The results of the latest call. */
static uint64_t result, other;
static size_t count;
static bool answer;
static char *text;

static void *filling;

static void fill_but_for(size_t room) {
    void *volatile kept = room > 0 ? malloc(room) : NULL;
    /* The allocator keeps lists of small blocks by their exact size. */
    for (size_t size = 1 << 20; size >= sizeof filling; size -= size > 2048 ? size / 2 : 8) {
        for (void **block; (block = malloc(size)) != NULL; filling = block)
            *block = filling;
    }
    free(kept);
}

static void empty(void) {
    while (filling != NULL) {
        void *block = filling;
        filling = *(void **)block;
        free(block);
    }
}

/* The stack cannot grow either while the address space is full. */
static void grow_stack(void) {
    volatile char frame[256 << 10];
    for (size_t i = sizeof frame; i > 0; i -= 1024)
        frame[i - 1] = 0;
}

static void finish(void) {
    termzip_grammar_free(g);
    termzip_substitution_free(s);
    termzip_order_free(kbo);
    termzip_order_free(lpo);
    termzip_index_free(terms);
    termzip_retrieval_free(retrieval);
    termzip_system_free(rules);
}

/* A new grammar, which remembers nothing about its terms. */
static void start(void) {
    finish();
    OK(termzip_grammar_new(&g));
    OK(termzip_substitution_new(g, &s));
    static char half[DIGITS];
    memcpy(half, e, DIGITS - 1);
    half[0] = '5';
    spine = power(context("s([.])"), e);
    tower = plug(spine, constant("a"));
    twin = plug(power(context("s(s([.]))"), half), constant("a"));
    pattern = plug(power(context("s([.])"), below_e), variable("X"));
    anywhere = term("F(X)");
    OK(termzip_order_new(g, TERMZIP_ORDER_KBO, &kbo));
    OK(termzip_order_new(g, TERMZIP_ORDER_LPO, &lpo));
    OK(termzip_index_new(g, &terms));
    OK(termzip_index_insert(g, terms, pattern, 1, NULL));
    OK(termzip_retrieval_new(g, terms, &retrieval));
    OK(termzip_retrieval_start(g, retrieval, TERMZIP_RELATION_GENERALIZATION, twin, 0, 1));
    OK(termzip_system_new(g, NULL, &rules));
    OK(termzip_system_add_rule(g, rules, term("d(s(X))"), term("s(d(X))"), 1));
    OK(termzip_system_add_rule(g, rules, term("d(a)"), term("a"), 2));
    redex = plug(context("d([.])"), tower);
}

/* Makes a call with no room at all, and then with more and more, until it succeeds. */
#define SQUEEZED(call)                                                 \
    do {                                                               \
        termzip_status status_ = TERMZIP_OUT_OF_MEMORY;                \
        start();                                                       \
        for (size_t room_ = 0; status_; room_ += room_ / 2 + 256) {    \
            uint64_t before_ = population();                           \
            CHECK(room_ < ADDRESS_SPACE / 2);                          \
            fill_but_for(room_);                                       \
            status_ = (call);                                          \
            empty();                                                   \
            refusals += status_ == TERMZIP_OUT_OF_MEMORY;              \
            check_at(!status_ || (status_ == TERMZIP_OUT_OF_MEMORY &&  \
                                  population() == before_),            \
                     #call, __FILE__, __LINE__);                       \
        }                                                              \
    } while (0)

static unsigned refusals;

static void check_height(termzip_expr expr, const char *expected) {
    OK(termzip_height(g, expr, &text, NULL));
    CHECK_STRING(text, expected);
}

static void measure(void) {
    SQUEEZED(termzip_size(g, tower, &text, NULL));
    CHECK_STRING(text, above_e);
    /* The room was indeed too small at first. */
    CHECK(refusals > 10);
    SQUEEZED(termzip_height(g, tower, &text, NULL));
    CHECK_STRING(text, e);
    SQUEEZED(termzip_hash(g, tower, &result));
    OK(termzip_hash(g, twin, &other));
    CHECK(result == other);
    SQUEEZED(termzip_occurrences(g, symbol("s", 1), twin, &text, NULL));
    CHECK_STRING(text, e);
    SQUEEZED(termzip_hole_depth(g, spine, &text, NULL));
    CHECK_STRING(text, e);
    SQUEEZED(termzip_exponent(g, spine, &text, NULL));
    CHECK_STRING(text, e);
    SQUEEZED(termzip_equal(g, tower, twin, &answer));
    CHECK(answer);
    SQUEEZED(termzip_first_difference(g, tower, pattern, &answer, &text, NULL));
    CHECK_STRING(text, below_e);
}

static void cut(void) {
    SQUEEZED(termzip_root(g, tower, &other, &result, 1, &count));
    check_height(result, below_e);
    SQUEEZED(termzip_subterm_at_index(g, twin, below_e, AUTO, &result));
    check_height(result, "1");
    SQUEEZED(termzip_replace_at_index(g, tower, "1", AUTO, tower, &result));
    check_height(result, above_e);
    SQUEEZED(termzip_depth_at_index(g, twin, below_e, AUTO, &text, NULL));
    CHECK_STRING(text, below_e);
    SQUEEZED(termzip_suffix(g, spine, "1", AUTO, &result));
    check_height(result, below_e);
    SQUEEZED(termzip_power(g, spine, above_e, AUTO, &result));
    SQUEEZED(termzip_compress(g, twin, &result));
    check_height(result, e);
}

static void solve(void) {
    SQUEEZED(termzip_unify(g, s, pattern, 0, twin, 0, &answer));
    OK(termzip_apply(g, s, variable("X"), 0, &result));
    CHECK(answer && equal(result, term("s(a)")));
    SQUEEZED(termzip_match(g, s, pattern, 0, tower, 0, &answer));
    CHECK(answer);
    SQUEEZED(termzip_count_matches(g, &anywhere, &twin, 1, &text, NULL));
    CHECK_STRING(text, above_e);
}

static void prove(void) {
    termzip_comparison found;
    SQUEEZED(termzip_weight(g, kbo, twin, &text, NULL));
    CHECK_STRING(text, above_e);
    SQUEEZED(termzip_compare(g, kbo, NULL, tower, 0, twin, 0, &found));
    CHECK(found == TERMZIP_EQUAL);
    SQUEEZED(termzip_compare(g, lpo, NULL, redex, 0, twin, 0, &found));
    CHECK(found == TERMZIP_GREATER);
    SQUEEZED(termzip_generalize(g, twin, pattern, s, NULL, &result));
    check_height(result, below_e);
    SQUEEZED(termzip_index_insert(g, terms, twin, 2, &answer));
    CHECK(answer);
    SQUEEZED(termzip_retrieval_next(g, retrieval, s, NULL, NULL, &answer));
    CHECK(answer);
    SQUEEZED(termzip_subsumes(g, s, &pattern, NULL, 1, &twin, NULL, 1, TERMZIP_NONE, &answer));
    CHECK(answer);
    SQUEEZED(termzip_normalize(g, rules, redex, &result));
    CHECK(equal(result, twin));
}

static void write_and_parse(void) {
    SQUEEZED(termzip_write(g, tower, &text, NULL));
    SQUEEZED(termzip_parse_term(g, text, AUTO, &result));
    termzip_string_free(text);
    CHECK(equal(result, tower));
}

/* Each of 20,000 variables occurs E times. All those counts together would take 800 MB. */
static void a_memory_limit_covers_arithmetic(void) {
    enum { WIDTH = 20000 };
    static termzip_expr open[WIDTH + 1], closed[WIDTH + 1];
    start();
    open[0] = closed[0] = hole();
    for (uint32_t i = 1; i <= WIDTH; i++) {
        OK(termzip_make_variable(g, i, &open[i]));
        closed[i] = constant("a");
    }
    termzip_context c, d, f = context_variable("F");
    OK(termzip_make_context(g, symbol("w", WIDTH + 1), open, WIDTH + 1, &c));
    OK(termzip_make_context(g, symbol("w", WIDTH + 1), closed, WIDTH + 1, &d));
    termzip_term left = plug(f, plug(f, plug(power(c, e), constant("a"))));
    termzip_term right = plug(context("s^4"), plug(power(d, e), constant("a")));
    OK(termzip_set_memory_limit(g, 20 << 20));
    termzip_status status = termzip_count_matches_u64(g, &left, &right, 1, &result);
    CHECK(status == TERMZIP_MEMORY_LIMIT || (status == TERMZIP_OK && result == 1));
}

int main(void) {
#ifdef __linux__
    /* A wrapper such as valgrind lives in the same address space, and could not go on. */
    bool can_fill = getenv("TERMZIP_TEST_WRAPPER") == NULL;
#else
    bool can_fill = false;
#endif
    if (!can_fill)
        return 0;
    memset(e, '0', DIGITS);
    e[0] = '1';
    memcpy(above_e, e, DIGITS);
    above_e[DIGITS - 1] = '1';
    memset(below_e, '9', DIGITS - 1);
    grow_stack();
    CHECK(setrlimit(RLIMIT_AS, &(struct rlimit){ADDRESS_SPACE, ADDRESS_SPACE}) == 0);
    measure();
    cut();
    solve();
    prove();
    write_and_parse();
    a_memory_limit_covers_arithmetic();
    finish();
    return 0;
}
