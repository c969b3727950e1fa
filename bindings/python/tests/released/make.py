"""What the pickles here hold. `make.py FILE` stores it with the installed release."""

import pickle
import sys

import termzip

HUGE = 10**40


def values(g):
    """One of each kind that can be pickled."""
    term, x = g.term(f"f(s^{HUGE}(X),'a b',\"c\",é,_7)"), g.variable("X")
    index = g.index()
    for text, value in [("p(X,a)", "lemma"), (f"s^{HUGE}(a)", (1, term)), ("X", None)]:
        index.add(g.term(text), value)
    document = g.parse("rewrite a -> b. unify s(X) = s(a).")
    try:
        g.term("f(")
    except termzip.ParseError as error:
        parse_error = error
    return {
        "exprs": [term, x, g.hole, g.context("f(a,s^9([.]))"), g.context_variable("F")],
        "heads": [g.symbol("f", 2), g.symbol("1", 0, termzip.Spelling.QUOTED)],
        "banked": term.in_bank(2),
        "unifier": g.unify(g.term("f(X,Z)").in_bank(1), g.term("f(s(X),s(Y))")),
        "match": g.match(g.term("f(X,F(a))"), g.term("f(s(X),s(a))")),
        "index": index,
        "enums": [[*each] for each in ENUMS],
        "records": [
            g.context("s^9([.])").rule,
            g.export_dag([g.term("f(X,X)")], None),
            g.unify(x, g.term("a")).bindings(),
            termzip.Negated(term),
            termzip.Statistics(1, 2, 3),
            g.generalize(g.term("s(a)"), g.term("s(b)")),
            document.rewrite_system().step(g.term("a")),
            document.rewrites(),
            list(document.queries()),
            list(g.solved_forms([(g.term("F(a)"), g.term("f(a,a)"))])),
        ],
        "classes": [getattr(termzip, name) for name in CLASSES.split()],
        "error": parse_error,
    }


ENUMS = (termzip.Spelling, termzip.Form, termzip.Comparison, termzip.PathEnd, termzip.QueryKind)
CLASSES = "Term Substitution Template Order RewriteSystem Document Renumbering"

if __name__ == "__main__":
    grammar = termzip.Grammar(step_limit=10**7, time_limit=30.5)
    with open(sys.argv[1], "wb") as file:
        for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
            pickle.dump((grammar, values(grammar)), file, protocol)
