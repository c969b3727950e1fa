/* KBO and LPO, weights, variants and generalisations. */
#include "check.h"

#define E30 "1000000000000000000000000000000"

static termzip_order *order;
static termzip_substitution *s;

/* Also checks that the other ways to ask agree. */
static termzip_comparison compare(const char *left_text, const char *right_text) {
    termzip_term left = term(left_text), right = term(right_text);
    termzip_comparison forth, back;
    uint64_t before = population();
    bool is_greater;
    OK(termzip_compare(g, order, s, left, 0, right, 0, &forth));
    OK(termzip_compare(g, order, s, right, 0, left, 0, &back));
    OK(termzip_is_greater(g, order, s, left, 0, right, 0, &is_greater));
    CHECK(back == (forth == TERMZIP_LESS      ? TERMZIP_GREATER
                   : forth == TERMZIP_GREATER ? TERMZIP_LESS
                                              : forth));
    CHECK(is_greater == (forth == TERMZIP_GREATER) && population() == before);
    return forth;
}

static void start(termzip_order_kind kind) {
    /* So that expanding a term fails, and soon. */
    OK(termzip_set_step_limit(g, 1000000));
    termzip_order_free(order);
    OK(termzip_order_new(g, kind, &order));
}

static void kbo_orients_the_group_axioms(void) {
    start(TERMZIP_ORDER_KBO);
    termzip_symbol inverse = symbol("i", 1), times = symbol("m", 2), unit = symbol("e", 0);
    REFUSED(TERMZIP_INVALID_ARGUMENT, termzip_set_weight_u64(g, order, unit, 0));
    REFUSED(TERMZIP_INVALID_ARGUMENT, termzip_set_weight_u64(g, order, inverse, 0));
    CHECK(compare("i(m(X,Y))", "m(i(Y),i(X))") == TERMZIP_LESS);
    OK(termzip_set_precedence(g, order, inverse, 1));
    OK(termzip_set_weight_u64(g, order, inverse, 0));
    REFUSED(TERMZIP_INVALID_ARGUMENT, termzip_set_precedence(g, order, times, 2));
    CHECK(compare("i(m(X,Y))", "m(i(Y),i(X))") == TERMZIP_GREATER);
    CHECK(compare("m(m(X,Y),Z)", "m(X,m(Y,Z))") == TERMZIP_GREATER);
    CHECK(compare("i^" E30 "(X)", "X") == TERMZIP_GREATER);
    CHECK(compare("m(X,Y)", "m(Y,X)") == TERMZIP_INCOMPARABLE);
    /* The variables balance at the root, but not where the terms differ. */
    CHECK(compare("m(m(X,e),Y)", "m(Y,m(X,e))") == TERMZIP_INCOMPARABLE);
}

static void lpo_orients_distributivity(void) {
    start(TERMZIP_ORDER_LPO);
    OK(termzip_set_precedence(g, order, symbol("times", 2), 2));
    OK(termzip_set_precedence(g, order, symbol("z", 1), -1));
    CHECK(compare("times(X,plus(Y,Z))", "plus(times(X,Y),times(X,Z))") == TERMZIP_GREATER);
    CHECK(compare("s(X)", "z^" E30 "(X)") == TERMZIP_GREATER);
    CHECK(compare("s(X)", "z^" E30 "(Y)") == TERMZIP_INCOMPARABLE);
}

static void huge_terms_of_one_weight_compare(void) {
    for (int kind = TERMZIP_ORDER_KBO; kind <= TERMZIP_ORDER_LPO; kind++) {
        start((termzip_order_kind)kind);
        const char *forth = "@c := u(v([.])). @c^" E30 "(u(b))";
        CHECK(compare(forth, "@c := v(u([.])). u(@c^" E30 "(b))") == TERMZIP_EQUAL);
        CHECK(compare(forth, "@c := v(u([.])). u(@c^" E30 "(a))") == TERMZIP_GREATER);
    }
}

static void instances_compare_without_being_built(void) {
    termzip_comparison found;
    termzip_term x = variable("X"), above = term("s(X)"), open = term("F(a)");
    bool answer;
    start(TERMZIP_ORDER_KBO);
    OK(termzip_compare(g, order, NULL, above, 0, x, 1, &found));
    CHECK(found == TERMZIP_INCOMPARABLE);
    REFUSED(TERMZIP_NOT_FIRST_ORDER, termzip_compare(g, order, NULL, open, 0, x, 0, &found));
    OK(termzip_substitution_new(g, &s));
    OK(termzip_unify(g, s, variable("Y"), 0, term("s^" E30 "(X)"), 0, &answer));
    CHECK(compare("m(X,Y)", "m(Y,X)") == TERMZIP_LESS);
    termzip_substitution_free(s);
    s = NULL;
}

static void weights_follow_their_settings(void) {
    termzip_term tower = term("s^" E30 "(a)"), small = term("f(X,b)");
    termzip_comparison found;
    uint64_t number;
    char *text;
    start(TERMZIP_ORDER_KBO);
    OK(termzip_weight_u64(g, order, context("f(X,[.])"), &number));
    CHECK(number == 2);
    REFUSED(TERMZIP_OVERFLOW, termzip_weight_u64(g, order, tower, &number));
    OK(termzip_set_weight_u64(g, order, symbol("s", 1), 7));
    OK(termzip_weight(g, order, tower, &text, NULL));
    CHECK_STRING(text, "7000000000000000000000000000001");
    OK(termzip_set_weight(g, order, symbol("b", 0), E30 "0", AUTO));
    OK(termzip_compare_weights(g, order, tower, small, &found));
    CHECK(found == TERMZIP_LESS);
    OK(termzip_compare_sizes(g, tower, small, &found));
    CHECK(found == TERMZIP_GREATER);
}

static bool are_variants(const char *left, const char *right) {
    bool answer;
    OK(termzip_is_variant(g, term(left), term(right), &answer));
    return answer;
}

static void variants_rename_one_to_one(void) {
    start(TERMZIP_ORDER_KBO);
    CHECK(are_variants("f(X,Y)", "f(Y,X)") && !are_variants("f(X,Y)", "f(Z,Z)"));
    CHECK(are_variants("@c := f(X,[.]). f(X,@c^" E30 "(Y))", "@c := f(Y,[.]). @c^" E30 "(f(Y,Z))"));
    CHECK(!are_variants("@c := f(X,[.]). @c^" E30 "(Y)", "@c := f(Y,[.]). @c^" E30 "(Y)"));
}

static void a_generalisation_gives_back_both_terms(void) {
    termzip_term sides[] = {term("f(s^" E30 "(a), s(a), _0)"), term("f(s^" E30 "(b), s(b), c)")};
    termzip_substitution *to[2];
    termzip_term general, instance;
    start(TERMZIP_ORDER_KBO);
    OK(termzip_substitution_new(g, &to[0]));
    OK(termzip_substitution_new(g, &to[1]));
    OK(termzip_generalize(g, sides[0], sides[1], to[0], to[1], &general));
    CHECK(equal(general, term("f(s^" E30 "(_1), s(_1), _2)")));
    REFUSED(TERMZIP_INVALID_ARGUMENT,
            termzip_generalize(g, sides[0], sides[1], to[0], NULL, &general));
    for (size_t i = 0; i < 2; i++) {
        OK(termzip_apply(g, to[i], general, 0, &instance));
        CHECK(equal(instance, sides[i]));
        termzip_substitution_free(to[i]);
    }
}

int main(void) {
    run(kbo_orients_the_group_axioms);
    run(lpo_orients_distributivity);
    run(huge_terms_of_one_weight_compare);
    run(instances_compare_without_being_built);
    run(weights_follow_their_settings);
    run(variants_rename_one_to_one);
    run(a_generalisation_gives_back_both_terms);
    termzip_order_free(order);
    return 0;
}
