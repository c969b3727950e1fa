/* Compression arises by itself: clauses that are resolved with themselves reach exponential height
 * in polynomially many rules, though the client never mentions a context. */
#include "check.h"

/* Resolves `body -> head` with itself `rounds` times. Returns the head. */
static termzip_term resolve(const char *body_text, const char *head_text, int rounds) {
    termzip_term body = term(body_text), head = term(head_text);
    termzip_substitution *unifier;
    termzip_renumbering *renumbering;
    bool unified;
    OK(termzip_substitution_new(g, &unifier));
    OK(termzip_renumbering_new(g, &renumbering));
    while (rounds-- > 0) {
        OK(termzip_undo(g, unifier, 0));
        OK(termzip_renumbering_restart(g, renumbering, 0));
        OK(termzip_unify(g, unifier, head, 0, body, 1, &unified));
        CHECK(unified);
        OK(termzip_apply_renumbered(g, unifier, body, 0, renumbering, &body));
        OK(termzip_apply_renumbered(g, unifier, head, 1, renumbering, &head));
    }
    termzip_renumbering_free(renumbering);
    termzip_substitution_free(unifier);
    return head;
}

/* `expected` is the head after 200 rounds, where @c and @d stand for 2^200 times `c` and `d`. */
static void check_growth(const char *body, const char *head, const char *c, const char *d,
                         const char *expected) {
    static const char n[] = "1606938044258990275541962092341162602522202993782792835301376";
    char text[400];
    size_t rules[2], depth;
    OK(termzip_grammar_new(&g));
    termzip_term result = resolve(body, head, 200);
    OK(termzip_rules_and_depth(g, result, &rules[0], &depth));
    snprintf(text, sizeof text, "@c0 := %s. @d0 := %s. @c := @c0^%s. @d := @d0^%s. %s", c, d, n, n,
             expected);
    CHECK(equal(result, term(text)));

    /* A few rules a round, in the result and in all that was made on the way. */
    OK(termzip_rules_and_depth(g, resolve(body, head, 400), &rules[1], &depth));
    CHECK(rules[0] <= 12 * 200 && rules[1] <= 12 * 400);
    CHECK(statistic(TERMZIP_STATISTIC_RULES) <= 60 * 400);
    termzip_grammar_free(g);
}

int main(void) {
    check_growth("p(X)", "p(s(X))", "s([.])", "[.]", "p(@c(_0))");
    check_growth("q(X,Y)", "q(f(a,X),g(Y))", "f(a,[.])", "g([.])", "q(@c(_0),@d(_1))");
    check_growth("r(X,Z)", "r(f(Z,X),Z)", "f(_1,[.])", "[.]", "r(@c(_0),_1)");
    return 0;
}
