/* Unifies two terms of more than 2^200 symbols each, which repeat in different places:
 *
 *     left  = pair(C^n(X), Y)              where C = f(a, g([.]))
 *     right = pair(f(a, D^n(end)), D^n(X)) where D = g(f(a, [.])), and n = 2^200
 */
#include <stdio.h>
#include <stdlib.h>
#include <termzip.h>

#define N "1606938044258990275541962092341162602522202993782792835301376"

static termzip_grammar *grammar;

static void check(termzip_status status) {
    if (status != TERMZIP_OK) {
        fprintf(stderr, "%s: %s\n", termzip_status_name(status), termzip_error_message(grammar));
        exit(1);
    }
}

/* Prints a term as its rules, and its size when expanded. */
static void show(const char *label, termzip_term term) {
    char *text, *size;
    check(termzip_write(grammar, term, &text, NULL));
    check(termzip_size(grammar, term, &size, NULL));
    printf("%s, of size %s:\n%s\n\n", label, size, text);
    termzip_string_free(text);
    termzip_string_free(size);
}

static termzip_term parse(const char *text) {
    termzip_term term;
    check(termzip_parse_term(grammar, text, TERMZIP_AUTO_LENGTH, &term));
    return term;
}

int main(void) {
    termzip_substitution *unifier;
    size_t bindings;
    bool unified;
    check(termzip_grammar_new(&grammar));
    check(termzip_substitution_new(grammar, &unifier));

    termzip_term left = parse("@c := f(a, g([.])). pair(@c^" N "(X), Y)");
    termzip_term right = parse("@d := g(f(a, [.])). pair(f(a, @d^" N "(end)), @d^" N "(X))");
    show("left", left);
    show("right", right);

    check(termzip_unify(grammar, unifier, left, 0, right, 0, &unified));
    printf("%s\n\n", unified ? "They unify." : "They do not unify.");

    check(termzip_mark(grammar, unifier, &bindings));
    for (size_t i = 0; i < bindings; i++) {
        termzip_term variable, value;
        char *name;
        check(termzip_binding(grammar, unifier, i, &variable, NULL, &value, NULL));
        check(termzip_apply(grammar, unifier, value, 0, &value));
        check(termzip_name(grammar, variable, &name, NULL));
        show(name, value);
        termzip_string_free(name);
    }

    termzip_substitution_free(unifier);
    termzip_grammar_free(grammar);
    return unified ? 0 : 1;
}
