//! Unification and matching through the public API: known traps, huge terms and limits.

mod loops;

use std::fmt::Write;

use termzip::{BankedTerm, Error, Expr, Grammar, QueryKind, Result};

/// Answers each query of `text`, within `steps` steps apiece.
fn answers(text: &str, steps: u64) -> Vec<Result<bool>> {
    let mut grammar = Grammar::new().unwrap();
    let document = grammar.parse(text).unwrap();
    grammar.set_step_limit(Some(steps));
    let term = |expr| match expr {
        Expr::Term(term) => BankedTerm::from(term),
        Expr::Context(_) => panic!("not a term"),
    };
    let answer = |query: termzip::Query<'_>| {
        let mut substitution = grammar.substitution()?;
        let pairs = || -> Vec<_> {
            query
                .equations
                .iter()
                .map(|&(a, b)| (term(a), term(b)))
                .collect()
        };
        match query.kind {
            QueryKind::Unify => grammar.unify_all(&mut substitution, &pairs()),
            QueryKind::Match => grammar.match_all(&mut substitution, &pairs()),
            _ => grammar.equal(query.equations[0].0, query.equations[0].1),
        }
    };
    document.queries().map(answer).collect()
}

#[test]
fn known_traps() {
    let rules = "@c := f(X,[.]). @long := @c^100. @s := s^1000([.]).";
    let cases = [
        ("unify p(X,g(Y,X)) = p(Z,Z)", false),
        ("unify p(X,Y) = p(g(X),a)", false),
        ("unify p(X,Y,Z) = p(g(Y),g(Z),a)", true),
        ("match p(X,X) = p(Y,X)", false),
        ("match p(X,Y) = p(Y,X)", true),
        ("match h(Z) = h(g(Z))", true),
        ("match @c(X) = @c(a)", false),
        ("match @long(X) = @long(a)", false),
        ("match @long(Y) = @long(a)", true),
        ("match p(X,X) = p(F(a),F(a))", true),
        ("match s(X) = F(a)", false),
        ("unify X = @long(a)", false),
        ("unify X = s(X), @s(X) = s^999(s(X))", false),
        ("unify Y = s(Y), @s(a) = Y", false),
        ("unify @s(X) = s^999(Y), Y = X", false),
        ("equal f([.],a) = f(a,[.])", false),
        ("equal @c^0(@long([.])) = @c^99(@c)", true),
        // Modulo the first prime that fingerprints use, these runs collide for every base.
        (
            "equal s^4611686018427387846(a) = t^4611686018427387846(a)",
            false,
        ),
        (
            "unify s^4611686018427387846(X) = t^4611686018427387846(a)",
            false,
        ),
    ];
    for (query, expected) in cases {
        assert_eq!(
            answers(&format!("{rules} {query}."), 100_000),
            [Ok(expected)],
            "{query}"
        );
    }
}

#[test]
fn powers_are_never_unfolded() {
    let n = format!("1{}", "0".repeat(5000));
    let text = format!(
        "@ab := a(b([.])). @ba := b(a([.])). @x := f(X,[.],Y). @c := f(c,[.],g(Z)).
         unify @ab^{n}(a(X)) = a(@ba^{n}(end)).
         unify @ab^{n}(X) = a(@ba^{n}0(X)).
         unify @x^{n}1(Z) = @c^{n}0(@c(d)).
         unify @x^{n}1(Y) = @c^{n}0(@c(Z)).
         match @x^{n}(W) = @c^{n}0(end).
         match @x^{n}0(W) = @c^{n}(end)."
    );
    assert_eq!(
        answers(&text, 2_000_000),
        [true, false, true, false, true, false].map(Ok)
    );
}

/// `n` layers `layer(i)`, composed one rule at a time, from the top or from the bottom.
fn chain(name: &str, n: usize, left_deep: bool, layer: impl Fn(usize) -> String) -> String {
    let mut text = format!("@{name}0 := [.].");
    for i in 0..n {
        let next = format!("@{name}{} :=", i + 1);
        match left_deep {
            true => writeln!(text, "{next} @{name}{i}({}).", layer(i)),
            false => writeln!(
                text,
                "@{name}_{i} := {}. {next} @{name}_{i}(@{name}{i}).",
                layer(n - 1 - i)
            ),
        }
        .unwrap();
    }
    text
}

/// Steps are counted, not timed: a pass over the grammar per variable would take tens of thousands of
/// steps per layer.
#[test]
fn many_bindings_do_not_cost_a_pass_each() {
    let n = 4000;
    type Layer<'a> = &'a dyn Fn(usize) -> String;
    // The layers of both sides, and how often each chain is repeated.
    let cases: [(Layer, Layer, usize); 3] = [
        (
            &|i| format!("f(X{i},[.],a)"),
            &|i| format!("f(g(c{i}),[.],a)"),
            2,
        ),
        (
            &|i| format!("f(X{i},[.],X{})", n - 1 - i),
            &|i| format!("f(g(c{i}),[.],g(c{}))", n - 1 - i),
            2,
        ),
        (
            &|i| format!("f(X{},[.],X{i})", i + 1),
            &|i| format!("f(g(X{i},X{i}),[.],Y{i})"),
            1,
        ),
    ];
    for (left, right, times) in cases {
        for shapes in [(false, false), (false, true), (true, false), (true, true)] {
            let rules = chain("s", n, shapes.0, left) + &chain("t", n, shapes.1, right);
            let text = format!("{rules} unify @s{n}^{times}(end) = @t{n}^{times}(Z).");
            assert_eq!(answers(&text, 500 * n as u64), [Ok(true)], "{}", left(0));
        }
    }
}

#[test]
fn a_doubling_dag_below_a_context_needs_no_exact_sizes() {
    let n = 50_000;
    let mut text = String::from("@d0 := Y. @e0 := a.");
    for i in 0..n {
        write!(
            text,
            "@d{0} := f(@d{i},@d{i}). @e{0} := f(@e{i},@e{i}).",
            i + 1
        )
        .unwrap();
    }
    write!(
        text,
        "unify s^1000(X) = s^999(s(@d{n})). unify s^1000(@d{n}) = s^999(s(@e{n}))."
    )
    .unwrap();
    assert_eq!(answers(&text, 40 * n), [Ok(true), Ok(true)]);
}

#[test]
fn a_limit_anywhere_changes_nothing() {
    let layers = "@x := f(X,g([.],Y)). @c := g(f(c,[.]),h(Z)).";
    let sides = "@s := p(U, @left(f(c,Z)), W). @t := p(k, f(c,@c^4096(d)), s^70(U)).";
    // Tier 2 skips through two powers, but leaves a power and a doubled context to tier 3.
    stop_everywhere(&format!("{layers} @left := @x^4096. {sides}"), 15);
    let doubled: String = (0..12)
        .map(|i| format!("@d{} := @d{i}(@d{i}).", i + 1))
        .collect();
    let text = format!("{layers} @d0 := @x. {doubled} @left := @d12. {sides}");
    stop_everywhere(&text, 50);
}

/// Unifies `@s` and `@t` under limits that grow, which must stop it more than `least` times.
fn stop_everywhere(text: &str, least: u64) {
    let mut grammar = Grammar::new().unwrap();
    let document = grammar.parse(text).unwrap();
    let [Some(Expr::Term(s)), Some(Expr::Term(t))] = ["s", "t"].map(|name| document.rule(name))
    else {
        panic!("not terms");
    };
    let rules = grammar.statistics().rules;
    for by_memory in [true, false] {
        let mut unifier = grammar.substitution().unwrap();
        let mut failures = 0;
        let solved = loop {
            grammar.set_step_limit((!by_memory).then_some(failures));
            grammar.set_memory_limit(
                by_memory.then(|| grammar.statistics().bytes + 64 * failures as usize),
            );
            match grammar.unify(&mut unifier, s, t) {
                Ok(solved) => break solved,
                Err(error) => assert_eq!(
                    error,
                    if by_memory {
                        Error::MemoryLimit
                    } else {
                        Error::StepLimit
                    }
                ),
            }
            assert_eq!(
                (grammar.mark(&unifier), grammar.statistics().rules),
                (Ok(0), rules)
            );
            failures += 1;
        };
        assert!(solved && failures > least, "{failures}");
        assert_eq!(grammar.mark(&unifier), Ok(5));
        grammar.set_step_limit(None);
        grammar.set_memory_limit(None);
        drop(unifier);
        grammar.collect().unwrap();
    }
}

#[test]
fn a_substitution_holds_a_unifier_or_a_match() {
    let mut grammar = Grammar::new().unwrap();
    let [x, fx, context] = ["X", "f(X)", "F(a)"].map(|text| grammar.parse_term(text).unwrap());
    let mut substitution = grammar.substitution().unwrap();
    assert_eq!(
        grammar.unify(&mut substitution, x, context),
        Err(Error::NotFirstOrder)
    );
    assert_eq!(
        grammar.match_term(&mut substitution, context, fx),
        Err(Error::NotFirstOrder)
    );
    assert_eq!(grammar.match_term(&mut substitution, x, fx), Ok(true));
    assert_eq!(grammar.apply(&substitution, x), Ok(fx));
    assert_eq!(
        grammar.unify(&mut substitution, x, x),
        Err(Error::MixedSubstitution)
    );
    grammar.undo(&mut substitution, 0).unwrap();
    assert_eq!(grammar.unify(&mut substitution, x, fx.in_bank(1)), Ok(true));
    assert_eq!(
        grammar.match_term(&mut substitution, x, x),
        Err(Error::MixedSubstitution)
    );
}

#[test]
fn bindings_are_read_in_one_call_from_any_mark() {
    let mut grammar = Grammar::new().unwrap();
    let [left, right] = ["p(X,Y,Z)", "p(f(Y),a,X)"].map(|text| grammar.parse_term(text).unwrap());
    let mut unifier = grammar.substitution().unwrap();
    assert_eq!(
        grammar.unify(&mut unifier, left, right.in_bank(9)),
        Ok(true)
    );
    let each: Vec<_> = (0..3)
        .map(|index| grammar.binding(&unifier, index).unwrap())
        .collect();
    for mark in 0..=3 {
        let since: Vec<_> = grammar.bindings_since(&unifier, mark).unwrap().collect();
        assert_eq!(since, each[mark..]);
    }
    let refusal = grammar.bindings_since(&unifier, 4).err();
    assert!(matches!(refusal, Some(Error::OutOfRange(_))));
}
