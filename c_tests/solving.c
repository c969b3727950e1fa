/* Unifying, matching, substitutions and applying them. */
#include "check.h"

static termzip_substitution *s;

static bool unify(const char *left, uint32_t left_bank, const char *right, uint32_t right_bank) {
    bool unified;
    OK(termzip_unify(g, s, term(left), left_bank, term(right), right_bank, &unified));
    return unified;
}

static bool match(const char *pattern, const char *target) {
    bool matched;
    OK(termzip_match(g, s, term(pattern), 0, term(target), 0, &matched));
    return matched;
}

static size_t mark(void) {
    size_t bindings;
    OK(termzip_mark(g, s, &bindings));
    return bindings;
}

static termzip_term apply(const char *text, uint32_t bank) {
    termzip_term applied;
    OK(termzip_apply(g, s, term(text), bank, &applied));
    return applied;
}

static void unifiers_grow_and_are_undone(void) {
    CHECK(unify("f(X, Y)", 0, "f(g(Y), Z)", 0) && mark() == 2);
    CHECK(!unify("f(W, Z)", 0, "f(a, X)", 0) && mark() == 2);
    CHECK(unify("Z", 0, "a", 0) && apply("X", 0) == term("g(a)"));
    OK(termzip_undo(g, s, 2));
    CHECK(unify("Z", 0, "b", 0) && apply("X", 0) == term("g(b)"));
    REFUSED(TERMZIP_OUT_OF_RANGE, termzip_undo(g, s, 4));
    OK(termzip_undo(g, s, 0));
    CHECK(apply("X", 0) == variable("X"));
}

static void all_bindings_are_read_at_once(void) {
    termzip_head variables[2];
    termzip_expr values[2];
    uint32_t banks[2], value_banks[2];
    size_t count;
    CHECK(unify("X", 0, "a", 0) && unify("Y", 1, "f(Y)", 2) && unify("Z", 3, "b", 0));
    OK(termzip_bindings_since(g, s, 1, variables, banks, values, value_banks, 2, &count));
    CHECK(count == 2 && variables[0] == variable("Y") && variables[1] == variable("Z"));
    CHECK(values[0] == term("f(Y)") && banks[0] == 1 && value_banks[0] == 2 && banks[1] == 3);
    REFUSED(TERMZIP_BUFFER_TOO_SMALL,
            termzip_bindings_since(g, s, 0, variables, NULL, values, NULL, 2, &count));
    CHECK(count == 3 && variables[0] == variable("Y"));
    OK(termzip_bindings_since(g, s, 3, NULL, NULL, NULL, NULL, 0, &count));
    CHECK(count == 0);
}

static void differently_cut_terms_unify(void) {
    CHECK(unify("@c := f(g([.])). @c^1000000000000000000000(X)", 0,
                "@c := g(f([.])). f(@c^1000000000000000000001(a))", 0));
    CHECK(equal(apply("X", 0), term("f(g(f(a)))")));
}

static void banks_rename_apart(void) {
    termzip_renumbering *renumbering;
    termzip_term first, second;
    uint32_t next;
    CHECK(!unify("X", 0, "f(X, Y)", 0) && unify("X", 0, "f(X, Y)", TERMZIP_MAX_BANK));
    OK(termzip_renumbering_new(g, &renumbering));
    OK(termzip_apply_renumbered(g, s, term("p(Y, X)"), 0, renumbering, &first));
    OK(termzip_apply_renumbered(g, s, term("q(Y, Z)"), TERMZIP_MAX_BANK, renumbering, &second));
    CHECK(first == term("p(_0, f(_1, _2))") && second == term("q(_2, _3)"));
    OK(termzip_renumbering_next_number(g, renumbering, &next));
    CHECK(next == 4);
    OK(termzip_renumbering_restart(g, renumbering, 10));
    OK(termzip_apply_renumbered(g, s, term("X"), 0, renumbering, &first));
    CHECK(first == term("f(_10, _11)"));
    termzip_renumbering_free(renumbering);
}

static void equations_hold_together_or_not_at_all(void) {
    termzip_term x = variable("X"), a = constant("a"), b = constant("b");
    termzip_term lefts[] = {x, x}, rights[] = {a, b}, applied[2];
    const uint32_t apart[] = {0, 1};
    bool solved;
    OK(termzip_unify_all(g, s, lefts, NULL, rights, NULL, 2, &solved));
    CHECK(!solved && mark() == 0);
    OK(termzip_match_all(g, s, lefts, NULL, rights, NULL, 2, &solved));
    CHECK(!solved && mark() == 0);
    OK(termzip_unify_all(g, s, NULL, NULL, NULL, NULL, 0, &solved));
    CHECK(solved);
    OK(termzip_unify_all(g, s, rights, NULL, lefts, apart, 2, &solved));
    OK(termzip_apply_all(g, s, lefts, apart, 2, applied));
    CHECK(solved && applied[0] == a && applied[1] == b);
    OK(termzip_undo(g, s, 0));
    OK(termzip_match_all(g, s, lefts, apart, rights, NULL, 2, &solved));
    OK(termzip_apply_all(g, s, lefts, apart, 2, lefts));
    CHECK(solved && lefts[0] == a && lefts[1] == b);
}

static void matching_is_one_way(void) {
    bool answer;
    CHECK(!match("f(a)", "f(X)") && match("X", "f(X)"));
    CHECK(match("g(X, Y)", "g(f(X), X)") && !match("Y", "a"));
    CHECK(apply("h(X, Y)", 0) == term("h(f(X), X)"));
    termzip_term z = variable("Z"), flexible = term("F(a)");
    REFUSED(TERMZIP_MIXED_SUBSTITUTION, termzip_unify(g, s, z, 0, z, 1, &answer));
    REFUSED(TERMZIP_NOT_FIRST_ORDER, termzip_match(g, s, flexible, 0, z, 0, &answer));
    OK(termzip_undo(g, s, 0));
    CHECK(unify("X", 0, "a", 0));
    REFUSED(TERMZIP_MIXED_SUBSTITUTION, termzip_match(g, s, z, 0, z, 0, &answer));
    REFUSED(TERMZIP_NOT_FIRST_ORDER, termzip_unify(g, s, flexible, 0, z, 0, &answer));
    CHECK(mark() == 1);
}

static void bindings_are_written_and_read(void) {
    termzip_term x = variable("X"), fx = term("f(X)"), value;
    termzip_head head;
    uint32_t bank, value_bank;
    bool bound;
    OK(termzip_bind(g, s, x, 1, fx, 1, &bound));
    CHECK(!bound);
    OK(termzip_bind(g, s, x, 1, fx, 2, &bound));
    CHECK(bound);
    REFUSED(TERMZIP_INVALID_ARGUMENT, termzip_bind(g, s, x, 1, fx, 3, &bound));
    OK(termzip_lookup(g, s, x, 1, &value, &value_bank));
    CHECK(value == fx && value_bank == 2);
    OK(termzip_lookup(g, s, x, 2, &value, NULL));
    CHECK(value == TERMZIP_NONE);
    OK(termzip_binding(g, s, 0, &head, &bank, &value, &value_bank));
    CHECK(head == x && bank == 1 && value == fx && value_bank == 2);
}

static void context_variables_are_assigned(void) {
    termzip_context f = context_variable("F"), step = context("g(Y, [.])"), value;
    uint32_t bank;
    OK(termzip_lookup_context(g, s, f, 0, &value, NULL));
    CHECK(value == TERMZIP_NONE);
    OK(termzip_assign_context(g, s, f, 0, step, 5));
    OK(termzip_assign(g, s, variable("X"), 0, term("h(X)"), 0));
    REFUSED(TERMZIP_INVALID_ARGUMENT, termzip_assign_context(g, s, f, 0, step, 0));
    OK(termzip_lookup_context(g, s, f, 0, &value, &bank));
    CHECK(value == step && bank == 5);
    CHECK(equal(apply("F(X)", 0), term("g(Y, h(X))")));
    OK(termzip_apply_context(g, s, context("F^2"), 0, &value));
    CHECK(equal(value, context("g(Y, g(Y, [.]))")));
}

static void equality_ignores_cuts(void) {
    termzip_term one = term("s^1000(s^24(a))"), other = term("s^1024(a)");
    uint64_t hashes[2];
    bool answer;
    CHECK(one != other && equal(one, other) && !equal(one, term("s^1025(a)")));
    OK(termzip_hash(g, one, &hashes[0]));
    OK(termzip_hash(g, other, &hashes[1]));
    CHECK(hashes[0] == hashes[1]);
    REFUSED(TERMZIP_WRONG_KIND, termzip_equal(g, one, hole(), &answer));
}

int main(void) {
    void (*const tests[])(void) = {
        unifiers_grow_and_are_undone,
        all_bindings_are_read_at_once,
        differently_cut_terms_unify,
        banks_rename_apart,
        equations_hold_together_or_not_at_all,
        matching_is_one_way,
        bindings_are_written_and_read,
        context_variables_are_assigned,
        equality_ignores_cuts,
    };
    for (size_t i = 0; i < COUNT(tests); i++) {
        OK(termzip_grammar_new(&g));
        OK(termzip_substitution_new(g, &s));
        tests[i]();
        termzip_substitution_free(s);
        termzip_grammar_free(g);
    }
    return 0;
}
