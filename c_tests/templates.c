/* Rules with parameters. */
#include "check.h"

/* The rule with the parameters A and B. */
static termzip_template *rule_of(termzip_term body) {
    termzip_template *rule;
    OK(termzip_template_new(g, body, (termzip_term[]){variable("A"), variable("B")}, 2, &rule));
    return rule;
}

static termzip_expr call(const termzip_template *rule, termzip_expr first, termzip_expr second) {
    OK(termzip_template_call(g, rule, (termzip_expr[]){first, second}, 2, &first));
    return first;
}

static void arguments_go_in_all_at_once(void) {
    termzip_template *rule = rule_of(term("f(B, s^100(A), B, X)"));
    termzip_term twice[] = {variable("A"), variable("A")}, result;
    size_t arity;
    OK(termzip_collect(g, NULL));
    OK(termzip_template_arity(g, rule, &arity));
    CHECK(arity == 2);
    CHECK(equal(call(rule, variable("B"), term("g(A)")), term("f(g(A), s^100(B), g(A), X)")));
    CHECK(equal(call(rule, hole(), constant("b")), context("f(b, s^100([.]), b, X)")));
    termzip_expr repeated[] = {constant("a"), hole()};
    REFUSED(TERMZIP_INVALID_ARGUMENT, termzip_template_call(g, rule, repeated, 2, &result));
    REFUSED(TERMZIP_WRONG_ARITY, termzip_template_call(g, rule, twice, 1, &result));
    termzip_template_free(rule);
    REFUSED(TERMZIP_INVALID_ARGUMENT, termzip_template_new(g, *twice, twice, 2, &rule));
}

/* Each rule calls the one before it twice, so the last has over 2^200 symbols. */
static void linear_rules_stay_as_small_as_their_text(void) {
    enum { RULES = 200 };
    termzip_template *rule = rule_of(term("f(B, A)"));
    for (int i = 0; i < RULES; i++) {
        termzip_term inner = call(rule, variable("A"), constant("c"));
        termzip_template *next = rule_of(call(rule, inner, variable("B")));
        termzip_template_free(rule);
        rule = next;
    }
    char *count;
    OK(termzip_occurrences(g, symbol("f", 2), call(rule, constant("a"), constant("b")), &count,
                           NULL));
    CHECK_STRING(count, "1606938044258990275541962092341162602522202993782792835301376");
    CHECK(statistic(TERMZIP_STATISTIC_RULES) < 40 * RULES);
    termzip_template_free(rule);
}

int main(void) {
    run(arguments_go_in_all_at_once);
    run(linear_rules_stay_as_small_as_their_text);
    return 0;
}
