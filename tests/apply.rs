//! Applying substitutions: the right instance, and compression that arises by itself.

mod support;

use fastrand::Rng;
use support::robinson::{Assignment, canonical, substitute};
use support::tree::Tree;
use termzip::{Error, Grammar, Natural, Substitution, Term};

/// Resolves the clause `imp(body, head)` with a copy of itself, using only unify and apply.
fn resolve_with_itself(grammar: &mut Grammar, clause: Term) -> Term {
    let imp = grammar.symbol("imp", 2).unwrap();
    let literals = grammar.root(clause).unwrap().1;
    let (body, head) = (literals[0], literals[1]);
    let (mut unifier, mut numbers) = (
        grammar.substitution().unwrap(),
        grammar.renumbering().unwrap(),
    );
    assert_eq!(
        grammar.unify(&mut unifier, head.in_bank(0), body.in_bank(1)),
        Ok(true)
    );
    let literals = [body.in_bank(0), head.in_bank(1)].map(|literal| {
        grammar
            .apply_renumbered(&unifier, literal, &mut numbers)
            .unwrap()
    });
    grammar.term(imp, &literals).unwrap()
}

/// The size of the clause after `rounds` doublings, and the rules that it takes.
fn doubled(clause: &str, rounds: usize) -> (Natural, usize) {
    let mut grammar = Grammar::new().unwrap();
    let start = grammar.parse_term(clause).unwrap();
    let clause = (0..rounds).fold(start, |clause, _| resolve_with_itself(&mut grammar, clause));
    grammar.retain(clause).unwrap();
    grammar.collect().unwrap();
    (grammar.size(clause).unwrap(), grammar.statistics().rules)
}

#[test]
fn self_resolution_reaches_exponential_height_in_few_rules() {
    let deep_side = format!(
        "imp(t(X,Z), t(f({}Z{},X),Z))",
        "h(".repeat(100),
        ")".repeat(100)
    );
    // Each clause, the symbols that double, and those that do not.
    let clauses = [
        ("imp(p(X), p(s(X)))", 1, 5),
        ("imp(q(X,Y), q(f(a,X),g(Y)))", 3, 7),
        ("imp(r(X,Z), r(f(Z,X),Z))", 2, 7),
        ("imp(r(X,Z), r(f(X,h(h(Z))),Z))", 4, 7),
        ("imp(u(X,Y), u(g(Y),f(a,X)))", 3, 7),
        ("imp(v(X,Z,W), v(f(Z,X),W,Z))", 2, 9),
        (deep_side.as_str(), 102, 7),
    ];
    for (clause, doubling, fixed) in clauses {
        let ((_, half), (size, rules)) = (doubled(clause, 50), doubled(clause, 100));
        let expected: u128 = (doubling << 100) + fixed;
        assert_eq!(size.to_string(), expected.to_string(), "{clause}");
        assert!(
            rules < 3 * half && rules < 3000,
            "{clause}: {half}, then {rules} rules"
        );
    }
}

#[test]
fn a_variable_that_a_cut_buried_can_grow_later() {
    let mut grammar = Grammar::new().unwrap();
    let mut term = grammar.parse_term("s(f(X,Y))").unwrap();
    let (x, y) = (
        grammar.named_variable("X").unwrap(),
        grammar.named_variable("Y").unwrap(),
    );
    let mut substitution = grammar.substitution().unwrap();
    let mut substitute = |grammar: &mut Grammar, term: Term, variable, value: Term| {
        grammar.undo(&mut substitution, 0).unwrap();
        grammar
            .assign(&mut substitution, variable, 0, value)
            .unwrap();
        grammar.apply(&substitution, term).unwrap()
    };
    let long = grammar
        .parse_term(format!("{}Z{}", "s(".repeat(99), ")".repeat(99)))
        .unwrap();
    let z = grammar.named_variable("Z").unwrap();
    term = substitute(&mut grammar, long, z, term);
    let ground = grammar.parse_term("g(a)").unwrap();
    term = substitute(&mut grammar, term, x, ground);
    for _ in 0..50 {
        term = substitute(&mut grammar, term, y, term);
    }
    assert_eq!(grammar.size(term), Ok(((103 << 50) + 1).into()));
    assert!(grammar.statistics().rules < 3000);
}

#[test]
fn small_instances_stay_plain() {
    let mut grammar = Grammar::new().unwrap();
    let start = grammar.parse_term("imp(p(X), p(s(X)))").unwrap();
    let clause = (0..6).fold(start, |clause, _| resolve_with_itself(&mut grammar, clause));
    let spelled_out = format!("imp(p(_0), p({}_0{}))", "s(".repeat(64), ")".repeat(64));
    assert_eq!(grammar.parse_term(spelled_out), Ok(clause));
}

#[test]
fn instances_of_long_spines_are_right() {
    let (mut grammar, mut rng) = (Grammar::new().unwrap(), Rng::with_seed(3));
    let inner = [("s", 1), ("f", 2), ("w", 4)];
    let mut cut_by_apply = 0;
    for _ in 0..300 {
        let mut tree = Tree::random(&mut rng, 4, &["X", "Y", "a"], &inner);
        for _ in 0..rng.usize(..130) {
            let leaves = if rng.u8(..50) == 0 {
                ["X", "Y"]
            } else {
                ["a", "Z"]
            };
            let layer = Tree::random(&mut rng, 2, &leaves, &inner);
            tree = layer.replaced(&[rng.usize(..layer.arguments.len())], tree);
        }
        let is_plain = rng.bool();
        let term = if is_plain {
            tree.build(&mut grammar)
        } else {
            tree.cut(&mut grammar, &mut rng)
        };
        let (mut substitution, mut values) = (grammar.substitution().unwrap(), Assignment::new());
        for name in ["X", "Y"] {
            let size = rng.usize(1..5);
            let value = Tree::random(&mut rng, size, &["X", "Z", "b"], &inner);
            let (variable, built) = (
                grammar.named_variable(name).unwrap(),
                value.build(&mut grammar),
            );
            grammar
                .assign(&mut substitution, variable, 0, built)
                .unwrap();
            values.insert(name.to_owned(), value);
        }
        let expected = substitute(&tree, &values);
        let instance = grammar.apply(&substitution, term).unwrap();
        assert_eq!(Tree::expand(&grammar, instance), expected);
        cut_by_apply += usize::from(is_plain && grammar.is_plain(instance) == Ok(false));
        let mut numbers = grammar.renumbering().unwrap();
        let renumbered = grammar
            .apply_renumbered(&substitution, term, &mut numbers)
            .unwrap();
        assert_eq!(
            [Tree::expand(&grammar, renumbered)],
            *canonical(&[expected])
        );
    }
    assert!(cut_by_apply > 10, "{cut_by_apply}");
}

#[test]
fn context_variables_are_replaced_without_unfolding_powers() {
    let mut grammar = Grammar::new().unwrap();
    let term = grammar
        .parse_term("g(F^1000000000000(X), G(F(b)))")
        .unwrap();
    let mut substitution = grammar.substitution().unwrap();
    for (name, value) in [("F", "f(X,[.])"), ("G", "[.]")] {
        let variable = grammar.named_context_variable(name).unwrap();
        let value = grammar.parse_context(value).unwrap();
        grammar
            .assign_context(&mut substitution, variable, 0, value, 0)
            .unwrap();
    }
    let (x, a) = (
        grammar.named_variable("X").unwrap(),
        grammar.constant("a").unwrap(),
    );
    grammar.assign(&mut substitution, x, 0, a).unwrap();
    let instance = grammar.apply(&substitution, term).unwrap();
    let expected = grammar
        .parse("@c := f(X,[.]). @t := g(@c^1000000000000(a), f(X,b)).")
        .unwrap();
    assert_eq!(
        grammar.equal(instance, expected.rule("t").unwrap()),
        Ok(true)
    );
}

#[test]
fn a_renumbering_lasts_until_it_is_restarted() {
    let mut grammar = Grammar::new().unwrap();
    let (empty, mut numbers) = (
        grammar.substitution().unwrap(),
        grammar.renumbering().unwrap(),
    );
    let term = grammar.parse_term("f(Y,X,Y)").unwrap();
    grammar.restart_renumbering(&mut numbers, 5).unwrap();
    for (bank, expected) in [(0, "f(_5,_6,_5)"), (9, "f(_7,_8,_7)"), (0, "f(_5,_6,_5)")] {
        let renamed = grammar.apply_renumbered(&empty, term.in_bank(bank), &mut numbers);
        assert_eq!(renamed, grammar.parse_term(expected));
    }
    assert_eq!(grammar.next_number(&numbers), Ok(9));
    grammar
        .restart_renumbering(&mut numbers, u32::MAX - 1)
        .unwrap();
    let refused = grammar.apply_renumbered(&empty, term, &mut numbers);
    assert!(matches!(refused, Err(Error::TooLarge { .. })));
    assert_eq!(grammar.next_number(&numbers), Ok(u32::MAX - 1));
}

/// Unifies `left` of bank 0 with `right` of bank 1.
fn unifier(grammar: &mut Grammar, left: &str, right: &str) -> Substitution {
    let [left, right] = [left, right].map(|text| grammar.parse_term(text).unwrap());
    let mut unifier = grammar.substitution().unwrap();
    assert_eq!(
        grammar.unify(&mut unifier, left, right.in_bank(1)),
        Ok(true)
    );
    unifier
}

#[test]
fn applying_a_unifier_never_merges_two_variables() {
    let mut grammar = Grammar::new().unwrap();
    let unifier = unifier(&mut grammar, "p(X)", "p(s(Y))");
    for text in [
        "q(X,Y)",
        "q(s^99999999999(X),g(Y))",
        "@c := f(Y,[.]). @c^999(X)",
    ] {
        let term = grammar.parse_term(text).unwrap();
        let before = grammar.statistics().rules;
        let error = grammar.apply(&unifier, term).unwrap_err();
        assert!(matches!(&error, Error::NameClash { name, .. } if name == "Y"));
        assert!(error.to_string().contains("renumbering"));
        assert_eq!(grammar.apply_all(&unifier, &[term.into()]), Err(error));
        assert_eq!(grammar.statistics().rules, before);
    }
    let context = grammar.parse_context("q(X,Y,[.])").unwrap();
    assert!(grammar.apply_context(&unifier, context, 0).is_err());
    // So many other names fill the filter of variables.
    let others = Vec::from_iter((0..40).map(|number| format!("Z{number}"))).join(",");
    let term = grammar.parse_term(format!("q(X,{others})")).unwrap();
    let expected = grammar.parse_term(format!("q(s(Y),{others})"));
    assert_eq!(grammar.apply(&unifier, term), expected);
}

#[test]
fn a_clash_is_found_among_many_names_and_banks() {
    let mut grammar = Grammar::new().unwrap();
    let (mut unifier, pair) = (
        grammar.substitution().unwrap(),
        grammar.symbol("f", 2).unwrap(),
    );
    // `Y{n}` of five banks, each as the value of a variable of bank 0.
    let aliases = Vec::from_iter((0..250).map(|number| {
        let alias = grammar.variable(number).unwrap();
        let value = grammar.parse_term(format!("s(Y{})", number / 5)).unwrap();
        let value = value.in_bank(1 + number % 5);
        assert_eq!(grammar.bind(&mut unifier, alias, 0, value), Ok(true));
        Term::from(alias)
    }));
    let mut rng = Rng::with_seed(5);
    for _ in 0..300 {
        let left = rng.usize(..245);
        let right = left + rng.usize(..6);
        let both = grammar
            .term(pair, &[aliases[left], aliases[right]])
            .unwrap();
        let terms = Vec::from_iter(aliases.iter().chain([&both]).map(|term| term.in_bank(0)));
        let clash = (left != right && left / 5 == right / 5).then(|| format!("Y{}", left / 5));
        let name = |error| match error {
            Error::NameClash { name, .. } => name,
            other => panic!("{other}"),
        };
        assert_eq!(grammar.apply(&unifier, both).err().map(name), clash);
        assert_eq!(grammar.apply_all(&unifier, &terms).err().map(name), clash);
    }
}
