import copy
import doctest
import pickle

import pytest

import termzip
from termzip import Context, ContextVariable, Form, Spelling, Term, Variable

# More digits than `str` and `int` convert.
HUGE = 10**5000


def test_the_example_of_the_package():
    assert doctest.testmod(termzip) == (0, 4)


def test_building(g):
    f, s, a, x = g.symbol("f", 2), g.symbol("s", 1), g.constant("a"), g.variable("X")
    assert str(f(a, s(x))) == "f(a,s(X))"
    assert f(a, g.hole)(s(g.hole)) == g.context("f(a,s([.]))")
    kinds = [type(e) for e in (f(a, a), s(g.hole), g.term("X"), g.context_variable("F"))]
    assert kinds == [Term, Context, Variable, ContextVariable]
    assert (f(a, x).head, f(a, x).arguments, x.head, f.name, f.arity) == (f, (a, x), x, "f", 2)
    assert (g.variable(7).number, x.number, g.context_variable(3).name) == (7, None, "_3")
    assert g.symbol("1", 0, Spelling.QUOTED).spelling is Spelling.QUOTED
    assert g.constant("é\0'").head.name == "é\0'"
    wide = tuple(g.variable(n) for n in range(100))
    assert g.symbol("w", 100)(*wide).arguments == wide


def test_equality_and_hash_go_by_value(g):
    cut, plain = g.term("s^2(a)"), g.term("s(s(a))")
    assert not cut.is_plain and plain.is_plain
    assert cut == plain and len({cut, plain, g.term("s(a)")}) == 2
    assert cut != g.hole and cut != "s(s(a))" and cut != termzip.Grammar().term("s^2(a)")
    assert {g.variable("X"): 1, g.symbol("s", 1): 2} == {g.term("X").head: 1, cut.head: 2}


def test_variables_come_in_the_order_of_the_expanded_term(g):
    term = g.term("@c := f(Z, [.], Y). @c^3(F(X))")
    assert [variable.name for variable in term.variables] == ["Z", "F", "X", "Y"]
    assert isinstance(term.variables[1], termzip.ContextVariable)
    names = [f"X{number}" for number in range(20)]
    assert g.term(f"w({','.join(names)})").variables == tuple(map(g.variable, names))
    assert g.hole.variables == ()


def test_numbers_have_no_bound(g):
    s = g.symbol("s", 1)
    tower = (s**HUGE)(g.variable("X"))
    assert (tower.size, tower.height, tower.count(s)) == (HUGE + 1, HUGE, HUGE)
    assert tower[HUGE - 1] == g.term("s(X)") and tower.depth_of(HUGE) == HUGE
    assert tower.first_difference((s**HUGE)(g.constant("a"))) == HUGE
    assert tower.weighted_size({s: 3}, default=2) == 3 * HUGE + 2
    assert (s**HUGE).rule == (Form.POWER, None, (s(g.hole),), HUGE)
    assert g.term(str(tower)) == tower and repr(tower).endswith("s(s(...>")
    assert s in tower and g.variable("Y") not in tower and not tower.is_ground


def test_positions(g):
    term, b, x = g.term("f(a,s(b))"), g.term("b"), g.term("X")
    assert term[1, 0] == term[[1, 0]] == term[3] == b and term[()] == term
    assert term.head_at(2) == term.head_at([1]) == g.symbol("s", 1)
    assert term.replace(3, x) == term.replace((1, 0), x) == g.term("f(a,s(X))")
    assert term.context_at(2) == term.context_at([1]) == g.context("f(a,[.])")
    assert (term.index_of([1, 0]), g.term("s^99(a)").path_of(50)) == (3, (0,) * 50)
    with pytest.raises(termzip.TooLargeError):
        g.term(f"s^{10**15}(a)").path_of(10**15)
    assert term.has_at(3, b) and not term.has_at([0], b)
    assert term.first_difference(term) is None and term.joint_context(term, 1) is None
    assert term.joint_context(g.term("f(a,a)"), 1) == g.context("f(a,[.])")
    context = term.context_at(3)
    assert (context.hole_depth, str(context.hole_path)) == (2, "1(0([.]))")
    assert (str(context.prefix(1)), str(context.suffix(1))) == ("f(a,[.])", "s([.])")
    assert (term.rule.head, term.rule_count, term.rule_depth) == (g.symbol("f", 2), 4, 3)


def test_compressing_and_dags(g):
    chain = g.term("s^64(a)").minimal_dag(None)
    assert chain.is_plain and g.edges([chain]) == 64
    assert chain.compress() == chain and g.edges(g.compress_all([chain])) < 20
    term = g.term("f(X,s(X))")
    dag = g.export_dag([term], 10)
    assert [(head.name, children) for head, children in dag.nodes] == [
        ("X", ()),
        ("s", (0,)),
        ("f", (0, 1)),
    ]
    assert g.import_dag(dag.nodes)[dag.roots[0]] == term


def test_saving_and_loading(g):
    named = {"t": g.term("f(s^99(a),s^99(a))"), "c": g.context("f('x y',[.])")}
    document = g.parse(g.write_rules(named))
    assert {name: document[name] for name in named} == named and set(named) <= set(document)
    assert document.term("@t") == named["t"] and document.context("c") == named["c"]
    assert "u" not in document and 1 not in document
    rules, values = g.write_values([named["t"], g.constant("a\0é")])
    assert g.term(rules + values[0]) == named["t"] and len(values) == 2
    assert "@c := " in g.write_values([], named)[0]
    assert g.write_values([]) == ("", ())
    assert "a caption" in g.write_dot({"a caption": named["t"]})


def test_queries(g):
    document = g.parse(b"@t := s(a).\nunify s(X) = @t, _ = b.")
    [query] = document.queries()
    assert (query.kind, query.line) == (termzip.QueryKind.UNIFY, 2)
    assert [document.is_anonymous(x) for x in (query.equations[1][0], g.term("X"))] == [True, False]
    assert g.unify_all(query.equations)["X"] == g.term("a")


def test_settings_and_their_queries(g):
    document = g.parse("""
        precedence a > f > b. weight b = 5.
        rewrite f(X,a) -> X. rewrite f(X,Y) = f(Y,X).
        kbo a, b. lpo a, b. variant X = Y. generalize a, b. normalize f(b,a). join a = b.
    """)
    a, b = g.term("a"), g.term("b")
    assert document.kbo().is_greater(b, a) and document.lpo().is_greater(a, b)
    rule, equation = document.rewrites()
    assert rule == (g.term("f(X,a)"), g.term("X"), False) and equation.is_equation
    queries = {query.kind.name: query.equations for query in document.queries()}
    assert list(queries) == ["KBO", "LPO", "VARIANT", "GENERALIZE", "NORMALIZE", "JOIN"]
    assert queries["KBO"] == ((a, b),) and queries["NORMALIZE"] == ((g.term("f(b,a)"),) * 2,)


def test_rules_with_parameters(g):
    x, y, a = g.variable("X"), g.variable("Y"), g.term("a")
    swap = g.template([x, y], g.term("f(Y,s^99(X),Z)"))
    assert swap.arity == 2 and swap(y, a) == g.term("f(a,s^99(Y),Z)")
    assert swap(a, g.hole) == g.context("f([.],s^99(a),Z)")
    with pytest.raises(termzip.KindError):
        swap(a)
    with pytest.raises(termzip.ArgumentError):
        g.template([x, x], a)


def test_a_document_gives_its_rules_with_parameters(g):
    document = g.parse("@twice(A) := f(A,A). @t := @twice(a).")
    assert (list(document), document.template_names()) == (["t"], ["twice"])
    twice = document.template("twice")
    with pytest.raises(KeyError):
        document.template("t")
    del document
    g.collect()
    assert str(twice(g.term("b"))) == "f(b,b)"


def test_a_server_reuses_anonymous_variables(g):
    own = g.term("f(_,_)")
    symbols = g.statistics().symbols
    for _ in range(100):
        assert not set(g.term("f(_,_)").variables) & set(own.variables)
        g.reuse_anonymous(symbols)
    assert g.statistics().symbols == symbols + 2


@pytest.mark.parametrize(("text", "line", "column"), [("f(é,\n  )", 2, 3), ("f(\ud800)", 1, 3)])
def test_a_parse_error_has_its_place(g, text, line, column):
    with pytest.raises(termzip.ParseError, match=f"^{line}:{column}: ") as caught:
        g.term(text)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.line, error.column) == (line, column)


@pytest.mark.parametrize(
    ("misuse", "error"),
    [
        (lambda g, t: t.head(t, t), termzip.KindError),
        (lambda g, t: g.symbol("f", 2)(g.hole, g.hole), termzip.KindError),
        (lambda g, t: t.head("a"), TypeError),
        (lambda g, t: t.head(termzip.Grammar().term("a")), termzip.ArgumentError),
        (lambda g, t: g.unify(t, "a"), TypeError),
        (lambda g, t: g.unify(t, None), TypeError),
        (lambda g, t: g.unify(t, 1), TypeError),
        (lambda g, t: g.unify(t, g.hole), termzip.KindError),
        (lambda g, t: g.unify(t, t.in_bank(2**32)), termzip.RangeError),
        (lambda g, t: g.substitution().apply(t, g.substitution()), TypeError),
        (lambda g, t: g.substitution().apply(t, 12345), TypeError),
        (lambda g, t: t[2], IndexError),
        (lambda g, t: t[-1], IndexError),
        (lambda g, t: t[[2**64]], IndexError),
        (lambda g, t: t[0.0], TypeError),
        (lambda g, t: list(t), TypeError),
        (lambda g, t: "a" in t, TypeError),
        (lambda g, t: t.weighted_size({"s": 1}), TypeError),
        (lambda g, t: g.variable("x"), ValueError),
        (lambda g, t: g.variable(2**32), termzip.RangeError),
        (lambda g, t: g.constant("\ud800"), ValueError),
        (lambda g, t: g.term(None), TypeError),
        (lambda g, t: g.term("s^99(a)").minimal_dag(5), termzip.TooLargeError),
        (lambda g, t: g.import_dag([(t.head, [])]), termzip.KindError),
        (lambda g, t: g.parse("@c := [.].").term("c"), termzip.KindError),
        (lambda g, t: termzip.Grammar(time_limit=-1), termzip.RangeError),
        (lambda g, t: Term(), TypeError),
        (lambda g, t: pickle.dumps(g.renumbering()), TypeError),
        (lambda g, t: copy.copy(g), TypeError),
        (lambda g, t: object.__new__(Term), TypeError),
        (lambda g, t: t.head(t, argument=t), TypeError),
        (lambda g, t: t.weighted_size({t.head: -1}), termzip.RangeError),
        (lambda g, t: g.unify(t, termzip.Banked("a", 0)), TypeError),
        (lambda g, t: g.substitution().apply(termzip.Grammar().term("a")), termzip.ArgumentError),
        (lambda g, t: g.write_rules({1: t}), TypeError),
        (lambda g, t: g.compress_all([t, None]), TypeError),
    ],
)
def test_misuse_raises_and_changes_nothing(g, misuse, error):
    term = g.term("s(a)")
    with pytest.raises(error):
        misuse(g, term)
    assert str(copy.deepcopy(term)) == "s(a)"


def test_a_variable_is_a_head_and_an_expression(g):
    x, f = g.variable("X"), g.context_variable("F")
    assert isinstance(x, termzip.Head) and isinstance(x, Term) and (x.arity, x.size) == (0, 1)
    assert isinstance(f, termzip.Head) and isinstance(f, Context) and (f.name, f.arity) == ("F", 1)
    for misuse in (Variable, ContextVariable, lambda: object.__new__(Variable), lambda: [*x]):
        with pytest.raises(TypeError):
            misuse()


@pytest.mark.parametrize("bits", [63, 64, 65, 127, 128, 129, 300_000])
def test_a_number_crosses_unchanged(g, bits):
    for exponent in (2**bits - 1, 2**bits):
        assert (g.symbol("s", 1) ** exponent).hole_depth == exponent


def test_a_huge_number_crosses_without_becoming_decimal(g):
    """In decimal, these would take hours."""
    s, huge = g.symbol("s", 1), 1 << 100_000_000
    with pytest.raises(termzip.TooLargeError):
        s**huge
    with pytest.raises(termzip.RangeError):
        g.term("s(a)")[huge]
    assert g.kbo(weights={s: huge}).weight(g.term("s(a)")) == huge + 1
