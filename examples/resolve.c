/* Compression that arises by itself: resolve N
 *
 * Resolves p(X) -> p(s(X)) with itself, then the result with itself, N times in all. That gives
 * p(X) -> p(s(s(..X..))) with 2^N times s. One more step with the fact p(zero) leaves an atom, and
 * the program prints the size of its argument, 2^N + 1. It never mentions a context.
 */
#include "client.h"

typedef struct {
    termzip_term body, head;
} clause;

enum { FIRST_BANK, SECOND_BANK };

static termzip_substitution *unifier;
static termzip_renumbering *renumbering;

/* Starts a step that feeds `atom` into the body of `second`. The banks rename the two apart. */
static void unify(termzip_term atom, clause second) {
    bool unified;
    check(termzip_undo(grammar, unifier, 0));
    check(termzip_renumbering_restart(grammar, renumbering, 0));
    check(termzip_unify(grammar, unifier, atom, FIRST_BANK, second.body, SECOND_BANK, &unified));
    if (!unified)
        stop(EXIT_WRONG, "the clauses do not resolve");
}

/* An atom of the resolvent. All atoms of a step share one numbering of the variables. */
static termzip_term instance(termzip_term atom, uint32_t bank) {
    check(termzip_apply_renumbered(grammar, unifier, atom, bank, renumbering, &atom));
    return atom;
}

int main(int argc, char **argv) {
    const char *digits = argc == 2 ? argv[1] : "";
    source = "usage";
    if (!*digits || digits[strspn(digits, "0123456789")] || strtod(digits, NULL) > 1e9)
        stop(EXIT_BAD_INPUT, "resolve N, where N is a whole number from 0 to 1000000000");
    source = "resolve";

    check(termzip_grammar_new(&grammar));
    check(termzip_substitution_new(grammar, &unifier));
    check(termzip_renumbering_new(grammar, &renumbering));

    clause rule = {parse("p(X)", "body"), parse("p(s(X))", "head")};
    for (long rounds = atol(digits); rounds > 0; rounds--) {
        unify(rule.head, rule);
        rule.body = instance(rule.body, FIRST_BANK);
        rule.head = instance(rule.head, SECOND_BANK);
    }
    unify(parse("p(zero)", "fact"), rule);

    termzip_term atom = instance(rule.head, SECOND_BANK), argument;
    termzip_head predicate;
    size_t arity;
    char *size;
    check(termzip_root(grammar, atom, &predicate, &argument, 1, &arity));
    check(termzip_size(grammar, argument, &size, NULL));
    puts(size);

    termzip_string_free(size);
    termzip_renumbering_free(renumbering);
    termzip_substitution_free(unifier);
    clean_up();
    return EXIT_SUCCESS;
}
