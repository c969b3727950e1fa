//! Writing terms: what is written loads back, stays small, and stops at a limit.

mod support;

use fastrand::Rng;
use support::tree::Tree;
use termzip::{Error, Expr, Grammar, Interrupt, Result, Spelling, limits};

const LEAVES: &[&str] = &[
    "a", "nil", "X", "", "1", "$t", "it's", "a\\", "x\r\ny", "%", "...", "é",
];
const INNER: &[(&str, usize)] = &[
    ("s", 1),
    ("s", 1),
    ("F", 1),
    ("-1", 1),
    ("@1", 1),
    ("f", 2),
    ("\"(,", 2),
    ("w", 4),
];

fn rules_for(text: &str) -> String {
    let mut grammar = Grammar::new().unwrap();
    let expr = grammar.parse_expr(text).unwrap();
    grammar.write_rules(&[("it", expr)]).unwrap()
}

#[test]
fn what_is_written_loads_back() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..400 {
        let (mut grammar, mut other) = (Grammar::new().unwrap(), Grammar::new().unwrap());
        let size = rng.usize(1..30);
        let term = Tree::random(&mut rng, size, LEAVES, INNER);
        let path = rng.choice(term.paths()).unwrap();
        let context = term.replaced(&path, Tree::hole());
        let trees = [
            term.clone(),
            context.plug(context.plug(context.clone())),
            term,
            context,
        ];
        let exprs = trees.each_ref().map(|tree| match tree.hole_path() {
            Some(_) => Expr::from(tree.cut_context(&mut grammar, &mut rng)),
            None => tree.cut(&mut grammar, &mut rng).into(),
        });
        let named: Vec<_> = ["1", "@é", "3", "_"].into_iter().zip(exprs).collect();
        let saved = other.parse(grammar.write_rules(&named).unwrap()).unwrap();
        let listing = grammar.write_values(&exprs).unwrap();
        for ((tree, (name, expr)), value) in trees.iter().zip(named).zip(listing.values()) {
            let listed = other.parse_expr([listing.rules(), value].concat()).unwrap();
            let expanded = other.parse_expr(grammar.write_expanded(expr, usize::MAX).unwrap());
            for loaded in [saved.rule(name).unwrap(), listed, expanded.unwrap()] {
                assert_eq!(&Tree::expand(&other, loaded), tree);
            }
            let log_size = grammar.log_sizes(&[expr]).unwrap()[0];
            assert!((log_size - (tree.size() as f64).log10()).abs() < 1e-9);
        }
    }
}

#[test]
fn any_name_in_any_spelling_loads_back() {
    let pieces = [
        "a", "X", "_", "1", "$", "'", "\"", "\\", ".", "/", "-", "e", "\n", "\0", "·", "É",
    ];
    let (mut grammar, mut rng) = (Grammar::new().unwrap(), Rng::with_seed(2));
    for _ in 0..5000 {
        let name: String = (0..rng.usize(..5))
            .map(|_| rng.choice(pieces).unwrap())
            .collect();
        let spelling = rng.choice([Spelling::Natural, Spelling::Quoted, Spelling::Distinct]);
        let symbol = grammar.spelled_symbol(&name, 0, spelling.unwrap()).unwrap();
        let term = grammar.term(symbol, &[]).unwrap();
        let text = grammar.write_expanded(term, usize::MAX).unwrap();
        assert_eq!(grammar.parse_term(&text), Ok(term), "{text:?}");
    }
}

#[test]
fn a_rule_is_named_only_where_that_saves_edges() {
    for (text, written) in [
        (
            "@c := f(a,[.]). @d := @c(g([.])). @d(b)",
            "@it := f(a,g(b)).\n",
        ),
        ("f(g(a), g(a), a)", "@1 := g(a).\n@it := f(@1,@1,a).\n"),
        (
            "@c := f(a,[.]). @c(@c)",
            "@1 := f(a,[.]).\n@it := @1(@1).\n",
        ),
        ("@c := f(nil,[.]). @c(@c(b))", "@it := f(nil,f(nil,b)).\n"),
        ("f(s^9(a), s^9(F^2))", "@it := f(s^9(a),s^9(F^2)).\n"),
        ("@c := s^2. @c^3(a)", "@1 := s^2.\n@it := @1^3(a).\n"),
    ] {
        assert_eq!(rules_for(text), written);
    }
    let long = "n".repeat(1000);
    assert!(rules_for(&format!("f({long},{long},{long})")).len() < 1100);
}

#[test]
fn names_are_checked() {
    let mut grammar = Grammar::new().unwrap();
    let a = grammar.parse_expr("f(a)").unwrap();
    assert_eq!(
        grammar.write_rules(&[("x", a), ("y", a)]).unwrap(),
        "@x := f(a).\n@y := @x.\n"
    );
    for named in [&[("", a)][..], &[("a b", a)], &[("x", a), ("@x", a)]] {
        assert!(matches!(
            grammar.write_rules(named),
            Err(Error::InvalidArgument(_))
        ));
    }
}

#[test]
fn a_long_exponent_is_cut_into_rules() {
    let mut grammar = Grammar::new().unwrap();
    let digits = "1230".repeat(limits::MAX_POWER_DIGITS / 4);
    let power = grammar.parse_expr(format!("s^{}", &digits[1..])).unwrap();
    let saved = grammar.write_rules(&[("1_1", power)]).unwrap();
    let loaded = grammar.parse(saved).unwrap().rule("1_1").unwrap();
    assert!(grammar.size(loaded) == grammar.size(power));
}

#[test]
fn a_huge_term_is_measured_and_cut_short() {
    let mut grammar = Grammar::new().unwrap();
    let zeros = "0".repeat(400);
    let term = grammar
        .parse_term(format!("@c := é([.],b). f(a, @c^1{zeros}(z))"))
        .unwrap();
    assert_eq!(grammar.write_expanded(term, 11).unwrap(), "f(a,é(é(...");
    assert_eq!(grammar.write_expanded(term, 0).unwrap(), "...");
    let info = grammar.info(term).unwrap();
    assert_eq!((info.rules, info.depth), (7, 5));
    assert_eq!(info.size.to_string(), format!("2{}3", &zeros[1..]));
    assert_eq!(info.height.to_string(), format!("1{}1", &zeros[1..]));
    assert!((grammar.log_sizes(&[term.into()]).unwrap()[0] - 400.301_03).abs() < 1e-5);
}

#[test]
fn dot_keeps_names_as_text() {
    let mut grammar = Grammar::new().unwrap();
    let expr = grammar.parse_expr("'\"];\\\\N&lt;\n\0'(s^2)").unwrap();
    let dot = grammar.write_dot(&[("\\", expr)]).unwrap();
    assert!(
        dot.contains(r#"[shape=box, label="'\"];\\\\N&amp;lt;\n<U+0000>'"];"#),
        "{dot}"
    );
    assert!(
        dot.contains(r#"label="\\"];"#) && dot.contains(r#"label="^2""#),
        "{dot}"
    );
    assert_eq!(dot.matches(" -> ").count(), 6);
}

const PROBLEM: &str = "match f(F(_), @t, 'a''b') = @c^77(G). count G(a) = F.
                       @t := g(@u, @u). @u := h(a,b,c,d). @c := f(@u, g([.], a), b).";

fn read_and_write(grammar: &mut Grammar) -> Result<[String; 4]> {
    let before = grammar.statistics();
    let document = grammar.parse(PROBLEM).inspect_err(|_| {
        let after = grammar.statistics();
        assert_eq!((after.rules, after.symbols), (before.rules, before.symbols));
    })?;
    let named: Vec<_> = document.rules().collect();
    let side = document.query_at(0).unwrap().equations[0].1;
    Ok([
        grammar.write_rules(&named)?,
        grammar.write_dot(&named)?,
        grammar.write_values(&[side])?.rules().to_owned(),
        grammar.write_expanded(side, 1000)?,
    ])
}

#[test]
fn a_limit_may_strike_anywhere() {
    let expected = read_and_write(&mut Grammar::new().unwrap());
    for error in [Error::StepLimit, Error::MemoryLimit] {
        let attempt = |limit: usize| {
            let mut grammar = Grammar::new().unwrap();
            match error {
                Error::StepLimit => grammar.set_step_limit(Some(limit as u64)),
                _ => grammar.set_memory_limit(Some(16 * limit)),
            }
            read_and_write(&mut grammar)
        };
        let enough = (0..)
            .find(|&limit| attempt(limit) != Err(error.clone()))
            .unwrap();
        assert!(enough > 100);
        assert_eq!(attempt(enough), expected);
    }
    let (mut grammar, token) = (Grammar::new().unwrap(), Interrupt::new().unwrap());
    grammar.set_interrupt(Some(token.clone()));
    token.trip();
    assert_eq!(read_and_write(&mut grammar), Err(Error::Interrupted));
}
