/* What a text has besides plain rules: settings, rules with parameters and lone `_`s. */
#include "check.h"

static termzip_document *document;

static void parse(const char *text) {
    termzip_document_free(document);
    OK(termzip_parse(g, text, AUTO, &document));
}

static void new_queries_have_their_kinds(void) {
    termzip_query_kind kind;
    termzip_term left, right;
    size_t count;
    parse("kbo a, b. lpo a, b. variant a = b. generalize a, b. normalize kbo. join a = b.");
    for (size_t i = 0; i < 6; i++) {
        OK(termzip_document_query(g, document, i, &kind, NULL));
        CHECK(kind == TERMZIP_QUERY_KBO + i);
        OK(termzip_document_equations(g, document, i, &left, &right, 1, &count));
        CHECK(left == term(kind == TERMZIP_QUERY_NORMALIZE ? "kbo" : "a"));
        CHECK(right == term(kind == TERMZIP_QUERY_NORMALIZE ? "kbo" : "b"));
    }
}

static void settings_make_an_order(void) {
    termzip_order *order;
    termzip_comparison found;
    parse("precedence a > f. weight f = 5. kbo a, f(b, f(b)).");
    for (int kind = TERMZIP_ORDER_KBO; kind <= TERMZIP_ORDER_LPO; kind++) {
        uint64_t weight;
        OK(termzip_document_order(g, document, kind, &order));
        OK(termzip_compare(g, order, NULL, term("a"), 0, term("f(b)"), 0, &found));
        CHECK(found == (kind == TERMZIP_ORDER_KBO ? TERMZIP_LESS : TERMZIP_GREATER));
        OK(termzip_weight_u64(g, order, term("f(b, f(b))"), &weight));
        CHECK(weight == 12);
        termzip_order_free(order);
    }
}

static void rewrite_rules_are_listed(void) {
    termzip_term lefts[2], rights[2];
    bool are_equations[2];
    size_t count;
    parse("rewrite f(X, e) -> X. rewrite f(X, Y) = f(Y, X).");
    OK(termzip_collect(g, NULL));
    REFUSED(TERMZIP_BUFFER_TOO_SMALL,
            termzip_document_rewrites(g, document, NULL, NULL, NULL, 0, &count));
    OK(termzip_document_rewrites(g, document, lefts, rights, are_equations, count, &count));
    CHECK(count == 2 && lefts[0] == term("f(X, e)") && rights[1] == term("f(Y, X)"));
    CHECK(!are_equations[0] && are_equations[1]);
}

static void rewrite_rules_make_a_system(void) {
    termzip_system *system;
    termzip_term normal;
    uint64_t words[3];
    size_t count;
    parse("rewrite g(X) -> X. rewrite f(X, e) -> X. rewrite f(X, Y) = f(Y, X). precedence e > z.");
    OK(termzip_document_system(g, document, &system));
    parse("");
    OK(termzip_collect(g, NULL));
    /* Only the text's precedence turns the equation this way. */
    OK(termzip_normalize_traced(g, system, term("f(e, z)"), &normal, words, 3, &count));
    CHECK(normal == term("z") && count == 2 && words[0] == 1 && words[1] == 2);
    termzip_system_free(system);
}

static void rules_with_parameters_are_apart_from_the_others(void) {
    termzip_template *rule;
    termzip_expr found;
    size_t count;
    char *name;
    parse("@t := @swap(a, b). @swap(A, B) := pair(B, A).");
    OK(termzip_document_rule_count(g, document, &count));
    OK(termzip_document_find(g, document, "swap", AUTO, &found));
    CHECK(count == 1 && found == TERMZIP_NONE);
    OK(termzip_document_template_count(g, document, &count));
    OK(termzip_document_find_template(g, document, "t", AUTO, &rule));
    CHECK(count == 1 && rule == NULL);
    OK(termzip_document_template_name(g, document, 0, &name, NULL));
    OK(termzip_document_find_template(g, document, name, AUTO, &rule));
    CHECK_STRING(name, "swap");
    parse("");
    OK(termzip_collect(g, NULL));
    OK(termzip_template_call(g, rule, (termzip_expr[]){term("c"), term("A")}, 2, &found));
    CHECK(equal(found, term("pair(A, c)")));
    termzip_template_free(rule);
}

static void a_server_stays_flat(void) {
    termzip_term own = term("f(_, a)"), found, as_context;
    uint64_t loaded = statistic(TERMZIP_STATISTIC_SYMBOLS);
    OK(termzip_retain(g, own));
    for (int request = 0; request < 100; request++) {
        CHECK(term("f(_, a)") != own && term("f(_, a)") != term("f(_, a)"));
        OK(termzip_reuse_anonymous(g, loaded));
    }
    OK(termzip_find_variable(g, "X", AUTO, &found, &as_context));
    CHECK(found == TERMZIP_NONE && statistic(TERMZIP_STATISTIC_SYMBOLS) == loaded + 3);
    termzip_term x = variable("X");
    OK(termzip_find_variable(g, "X", AUTO, &found, &as_context));
    CHECK(found == x && as_context == TERMZIP_NONE);
}

int main(void) {
    run(new_queries_have_their_kinds);
    run(settings_make_an_order);
    run(rewrite_rules_are_listed);
    run(rewrite_rules_make_a_system);
    run(rules_with_parameters_are_apart_from_the_others);
    run(a_server_stays_flat);
    termzip_document_free(document);
    return 0;
}
