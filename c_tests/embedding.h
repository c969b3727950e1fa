/* Runs the code of docs/embedding.md, which tests/c_abi.rs puts in front of this file. */
#include "check.h"

int main(void) {
    prover p;
    OK(termzip_grammar_new(&g));
    p.grammar = g;
    OK(termzip_substitution_new(g, &p.bindings));
    OK(termzip_renumbering_new(g, &p.fresh));

    const termzip_term first[] = {term("p(X)"), term("q(X, Y)")};
    const termzip_term second[] = {term("p(f(X))"), term("r(X, Y)")};
    const termzip_term *const clauses[] = {first, second};
    const size_t lengths[] = {2, 2}, path[] = {1};
    termzip_term resolvent[2], subject = term("g(X, f(Y, X))");
    bool resolved;
    OK(resolve(&p, clauses, lengths, resolvent, &resolved));
    CHECK(resolved && resolvent[0] == term("q(f(_0), _1)") && resolvent[1] == term("r(_0, _2)"));

    OK(rewrite(&p, term("f(X, Y)"), term("h(Y, X)"), path, 1, &subject));
    CHECK(subject == term("g(X, h(X, Y))"));

    uint64_t threshold = 0, before = population();
    OK(collect_if_grown(&p, &threshold));
    CHECK(population() < before && threshold > population());

    termzip_renumbering_free(p.fresh);
    termzip_substitution_free(p.bindings);
    termzip_grammar_free(g);
    return 0;
}
