/* Rewrite systems: normal forms, single steps, ordered equations and loops. */
#include "check.h"

#define E30 "1000000000000000000000000000000"

static termzip_order *order;
static termzip_system *rules;

static void add(const char *left, const char *right, uint64_t word) {
    OK(termzip_system_add_rule(g, rules, term(left), term(right), word));
}

static bool normalizes(const char *from, const char *to) {
    termzip_term normal_form, again;
    bool is_normal;
    OK(termzip_normalize(g, rules, term(from), &normal_form));
    OK(termzip_is_normal(g, rules, normal_form, &is_normal));
    OK(termzip_normalize(g, rules, normal_form, &again));
    CHECK(is_normal && again == normal_form);
    return equal(normal_form, term(to));
}

static void add_arithmetic(void) {
    add("plus(0,Y)", "Y", 40), add("plus(s(X),Y)", "s(plus(X,Y))", 30);
    add("times(0,Y)", "0", 20), add("times(s(X),Y)", "plus(Y,times(X,Y))", 10);
}

static void huge_numerals_are_multiplied(void) {
    add_arithmetic();
    OK(termzip_collect(g, NULL));
    CHECK(normalizes("times(s^" E30 "(0), s^7(0))", "s^7000000000000000000000000000000(0)"));
    CHECK(normalizes("plus(s^" E30 "(X), Y)", "s^" E30 "(plus(X,Y))"));
}

static void a_trace_has_the_rules_even_if_the_result_is_known(void) {
    termzip_term sum = term("plus(s^" E30 "(0), a)"), normal_form;
    uint64_t words[2];
    size_t count;
    add_arithmetic();
    REFUSED(TERMZIP_BUFFER_TOO_SMALL,
            termzip_normalize_traced(g, rules, sum, &normal_form, words, 1, &count));
    CHECK(count == 2);
    OK(termzip_normalize(g, rules, sum, &normal_form));
    OK(termzip_normalize_traced(g, rules, sum, &normal_form, words, 2, &count));
    CHECK(count == 2 && words[0] == 30 && words[1] == 40);
}

static void a_step_finds_a_redex_at_any_depth(void) {
    termzip_term deep = term("s^" E30 "(f(s^9(a), s(s^8(a))))"), result;
    uint64_t word, index;
    char *text;
    add("f(X,X)", "X", 7);
    REFUSED(TERMZIP_OVERFLOW, termzip_rewrite_step_u64(g, rules, deep, &result, &word, &index));
    OK(termzip_rewrite_step(g, rules, deep, &result, &word, &text, NULL));
    CHECK_STRING(text, E30);
    CHECK(word == 7 && equal(result, term("s^" E30 "(s^9(a))")));
    OK(termzip_rewrite_step_u64(g, rules, result, &result, &word, &index));
    CHECK(result == TERMZIP_NONE);
}

static void rules_come_and_go(void) {
    bool removed;
    add("a", "b", 1), add("a", "c", 2);
    CHECK(normalizes("f(a)", "f(b)"));
    OK(termzip_system_remove(g, rules, 1, &removed));
    CHECK(removed && normalizes("f(a)", "f(c)"));
    add("f(c)", "d", 1);
    CHECK(normalizes("f(a)", "d"));
    termzip_term x = variable("X"), left = term("f(X)"), right = term("f(Y)");
    REFUSED(TERMZIP_INVALID_ARGUMENT, termzip_system_add_rule(g, rules, x, left, 0));
    REFUSED(TERMZIP_INVALID_ARGUMENT, termzip_system_add_rule(g, rules, left, right, 0));
}

static void equations_follow_the_order(void) {
    OK(termzip_system_add_equation(g, rules, term("f(X,Y)"), term("f(Y,X)"), 0));
    CHECK(normalizes("f(b,a)", "f(a,b)") && normalizes("f(Y,X)", "f(Y,X)"));
    OK(termzip_set_precedence(g, order, symbol("a", 0), 1));
    termzip_order_free(order);
    order = NULL;
    CHECK(normalizes("f(a,b)", "f(b,a)") && normalizes("f(s^" E30 "(X),X)", "f(X,s^" E30 "(X))"));
}

static void rewriting_without_end_leaves_all_usable(void) {
    termzip_term circle = term("g(f(a,b))"), spiral = term("h(a)"), result;
    add("f(X,Y)", "f(Y,X)", 0), add("h(X)", "h(g(X))", 1), add("c", "d", 2);
    REFUSED(TERMZIP_LOOP, termzip_normalize(g, rules, circle, &result));
    OK(termzip_set_step_limit(g, 10000));
    REFUSED(TERMZIP_STEP_LIMIT, termzip_normalize(g, rules, spiral, &result));
    CHECK(normalizes("g(c)", "g(d)"));
}

int main(void) {
    void (*const tests[])(void) = {
        huge_numerals_are_multiplied,
        a_trace_has_the_rules_even_if_the_result_is_known,
        a_step_finds_a_redex_at_any_depth,
        rules_come_and_go,
        equations_follow_the_order,
        rewriting_without_end_leaves_all_usable,
    };
    for (size_t i = 0; i < COUNT(tests); i++) {
        OK(termzip_grammar_new(&g));
        /* So that expanding a term fails, and soon. */
        OK(termzip_set_step_limit(g, 1000000));
        OK(termzip_order_new(g, TERMZIP_ORDER_KBO, &order));
        OK(termzip_system_new(g, order, &rules));
        tests[i]();
        termzip_grammar_free(g);
        termzip_order_free(order);
        termzip_system_free(rules);
    }
    return 0;
}
