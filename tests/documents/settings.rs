//! Settings and the queries that use them, as a program reads them.

use termzip::{Comparison, Error, Expr, Grammar, OrderKind, QueryKind};

use crate::faults::assert_refused;
use crate::support::tree::Tree;

#[test]
fn a_document_lists_and_keeps_its_rewrite_rules_and_queries() {
    let mut grammar = Grammar::new().unwrap();
    let text = "kbo @t, b. lpo(a, (b)).\nrewrite f(X)->@t. rewrite (1=-1).\nvariant (X = Y).
                generalize a, b. normalize (join(rewrite)). join kbo = weight. @t := g(X).";
    let document = grammar.parse(text).unwrap();
    grammar.collect().unwrap();
    let show = |left: Expr, right: Expr| {
        format!(
            "{} {}",
            Tree::expand(&grammar, left),
            Tree::expand(&grammar, right)
        )
    };
    let queries = document.queries().map(|query| match *query.equations {
        [(left, right)] => (query.kind, query.line, show(left, right)),
        _ => panic!("{query:?}"),
    });
    let expected = [
        (QueryKind::Kbo, 1, "g(X) b"),
        (QueryKind::Lpo, 1, "a b"),
        (QueryKind::Variant, 3, "X Y"),
        (QueryKind::Generalize, 4, "a b"),
        (QueryKind::Normalize, 4, "join(rewrite) join(rewrite)"),
        (QueryKind::Join, 4, "kbo weight"),
    ];
    assert_eq!(
        Vec::from_iter(queries),
        expected.map(|(kind, line, text)| (kind, line, text.into()))
    );
    let rewrites = document.rewrites().iter();
    let rewrites = rewrites.map(|rule| {
        (
            rule.line,
            rule.is_equation,
            show(rule.left.into(), rule.right.into()),
        )
    });
    assert_eq!(
        Vec::from_iter(rewrites),
        [(2, false, "f(X) g(X)".into()), (2, true, "1 -1".into())]
    );
}

#[test]
fn the_precedence_goes_by_name_and_then_by_arity_and_code_point() {
    let descending = [
        "f(X,X)", "f(X)", "'1'(X)", "a(X,X)", "a(X)", "g(X,X)", "b(X,X)", "é(X)", "z(X)", "'Z'(X)",
        "1(X)",
    ];
    let mut grammar = Grammar::new().unwrap();
    let earlier = grammar.parse_term(descending[0]).unwrap();
    let text = format!(
        "@all := all({}). precedence 'f' > '1' > unused > '\\x61\\'.",
        descending[1..].join(",")
    );
    let document = grammar.parse(text).unwrap();
    let order = grammar.document_order(&document, OrderKind::Lpo).unwrap();
    descending[1..].iter().fold(earlier, |above, text| {
        let below = grammar.parse_term(text).unwrap();
        assert_eq!(
            grammar.compare(&order, None, above, below),
            Ok(Comparison::Greater),
            "{text}"
        );
        below
    });
    let refused = Grammar::new()
        .unwrap()
        .document_order(&document, OrderKind::Lpo);
    assert_eq!(refused.err(), Some(Error::BadHandle));
}

#[test]
fn weights_cover_all_arities_and_are_checked_only_for_the_symbols_of_the_text() {
    let mut grammar = Grammar::new().unwrap();
    grammar.parse_term("i(z(i, i(a,a), f))").unwrap();
    let text = "weight f = 0, i = 0, c = 100000000000000000000000. weight f = 0, \"c\" = 007.
                precedence absent > i. @t := i(f(c, c(\"c\"), X)).";
    let document = grammar.parse(text).unwrap();
    let order = grammar.document_order(&document, OrderKind::Kbo).unwrap();
    let weight = grammar.weight(&order, document.rule("t").unwrap()).unwrap();
    assert_eq!(weight.to_string(), "200000000000000000000008");
    let other = grammar.parse_term("f").unwrap();
    assert_eq!(grammar.weight(&order, other), Ok(1.into()));
    assert!(grammar.parse("weight z = 0. kbo z(a), b(a).").is_ok());
}

#[test]
fn the_system_of_a_document_outlives_it_and_names_rules_by_their_index() {
    let mut grammar = Grammar::new().unwrap();
    let text = "rewrite g(a) -> a. rewrite f(X,Y) = f(Y,X). rewrite h(X) -> X. precedence a > b.";
    let document = grammar.parse(text).unwrap();
    let system = grammar.document_system(&document).unwrap();
    drop(document);
    grammar.collect().unwrap();
    let [term, normal] = ["f(h(a),b)", "f(b,a)"].map(|text| grammar.parse_term(text).unwrap());
    let (found, mut words) = grammar.normalize_traced(&system, term).unwrap();
    words.sort_unstable();
    assert_eq!((found, words), (normal, vec![1, 2]));
}

#[test]
fn errors_have_a_place_and_a_cause() {
    for (marked, words) in [
        (
            "precedence a.\n»precedence b.",
            "second `precedence`: join it with the one on line 1",
        ),
        ("precedence a > b > »'a'.", "comes twice"),
        ("precedence a > »X.", "`X` is a variable"),
        ("precedence a > ».", "the name of a symbol"),
        ("precedence a »< b.", "greatest first"),
        ("precedence a», b.", "`precedence f > g > a.`"),
        ("precedence f»/2 > b.", "all its arities"),
        ("precedence »@r. @r := a.", "the name of a symbol"),
        ("weight f»(X) = 1.", "all its arities"),
        ("weight f »2.", "expected `=`"),
        ("weight f = »-1.", "without a sign"),
        ("weight f = »1.5.", "decimal digits"),
        ("weight f = 1 »g = 2.", "`,` or `.`"),
        ("weight f = 1.\nweight »f = 2.", "another weight on line 1"),
        ("kbo a, a. weight f = 0, »a = 0.", "`a` is a constant"),
        (
            "weight »a = 0. @k(A) := b. @t := @u. @u := @k(a).",
            "`a` is a constant",
        ),
        (
            "weight »s = 0. @t := @u(f(a,s^0(a))). @u := [.].",
            "`f` of arity 2 is above it",
        ),
        (
            "weight »s = 0. precedence s. rewrite s(X) -> s(X,X).",
            "`s` of arity 2 is above it",
        ),
        ("weight t = 0, »s = 0. @r(A) := s(t(A)).", "`s` is unary"),
        (
            "rewrite »X -> a.",
            "left side of a rewrite rule is a variable",
        ),
        ("rewrite »@x -> X. @x := s^0(X).", "is a variable"),
        ("rewrite f(X) -> g(X,»Y).", "`Y` is on the right side"),
        ("rewrite f(_) -> »_.", "`_` is on the right side"),
        (
            "rewrite f(X) -> g(»@t). @t := h(X,Y).",
            "`Y` is on the right side",
        ),
        (
            "@k(A,B) := A. rewrite @k(a,X) -> »X.",
            "`X` is on the right side",
        ),
        (
            "@k(A,B) := A. rewrite a -> f(@k(a,X),»Y).",
            "`Y` is on the right side",
        ),
        (
            "rewrite f(»F(X)) = X.",
            "`rewrite` takes only first-order terms",
        ),
        ("rewrite f(»[.]) -> a.", "must be a term"),
        ("rewrite a».", "`->` or `=`"),
        ("rewrite a »=> b.", "write `->`"),
        ("rewrite a -> b», c -> d.", "at the end of the rewrite rule"),
        ("kbo a »= b.", "write `kbo left, right.`"),
        ("lpo a».", "a second term"),
        ("generalize a, b», c.", "exactly two terms"),
        ("variant a = b», c = d.", "exactly two terms"),
        ("join a», b.", "expected `=`"),
        ("normalize a», b.", "exactly one term"),
        ("normalize »s^2.", "must be a term"),
        (
            "normalize f(»@t). @t := F(a).",
            "`normalize` takes only first-order terms",
        ),
        ("variant a = »F(a).", "first-order"),
    ] {
        assert_refused(marked, words);
    }
}
