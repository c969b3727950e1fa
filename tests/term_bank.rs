//! Building, measuring and reclaiming terms.

mod support;

use fastrand::Rng;
use support::tree::Tree;
use termzip::{Error, Expr, Grammar, Natural, Spelling, limits};

const LEAVES: &[&str] = &["a", "b", "X", "Y"];
const INNER: &[(&str, usize)] = &[("s", 1), ("s", 1), ("F", 1), ("f", 2), ("w", 5)];

#[test]
fn facts_agree_with_the_expanded_term() {
    let (mut grammar, mut rng) = (Grammar::new().unwrap(), Rng::with_seed(1));
    let s = grammar.symbol("s", 1).unwrap();
    let x = grammar.named_variable("X").unwrap();
    for _ in 0..500 {
        let size = rng.usize(1..30);
        let tree = Tree::random(&mut rng, size, LEAVES, INNER);
        let term = tree.cut(&mut grammar, &mut rng);
        let count = |name| {
            tree.paths()
                .iter()
                .filter(|p| tree.at(p).name == name)
                .count() as u64
        };
        assert_eq!(Tree::expand(&grammar, term), tree);
        assert_eq!(grammar.size(term), Ok((tree.size() as u64).into()));
        assert_eq!(grammar.height(term), Ok((tree.height() as u64).into()));
        assert_eq!(grammar.occurrences(s, term), Ok(count("s").into()));
        assert_eq!(grammar.occurs(x, term), Ok(count("X") > 0));
        let variables = count("X") + count("Y") + count("F");
        assert_eq!(grammar.is_ground(term), Ok(variables == 0));
        let (head, arguments) = grammar.root(term).unwrap();
        let arguments = arguments.iter().map(|&a| Tree::expand(&grammar, a));
        let unfolded = Tree::new(grammar.name(head).unwrap(), arguments.collect());
        assert_eq!(unfolded, tree);
    }
}

#[test]
fn variables_come_in_the_order_of_the_expanded_term() {
    let (mut grammar, mut rng) = (Grammar::new().unwrap(), Rng::with_seed(3));
    for _ in 0..1000 {
        let size = rng.usize(1..30);
        let mut tree = Tree::random(&mut rng, size, &["a", "U", "V", "X", "Y", "Z"], INNER);
        let expr = if rng.bool() {
            Expr::from(tree.cut(&mut grammar, &mut rng))
        } else {
            tree = tree.replaced(&rng.choice(tree.paths()).unwrap(), Tree::hole());
            tree.cut_context(&mut grammar, &mut rng).into()
        };
        let mut expected = Vec::new();
        for subtree in tree.paths().iter().map(|path| tree.at(path)) {
            if subtree.has_variable_head() && !expected.contains(&subtree.name.as_str()) {
                expected.push(&subtree.name);
            }
        }
        let variables = grammar.variables(expr).unwrap();
        let names = variables.iter().map(|&head| grammar.name(head).unwrap());
        assert_eq!(Vec::from_iter(names), expected, "{tree}");
    }
}

#[test]
fn sizes_have_no_ceiling() {
    let mut grammar = Grammar::new().unwrap();
    let (f, a) = (
        grammar.symbol("f", 2).unwrap(),
        grammar.constant("a").unwrap(),
    );
    let step = grammar.context(f, &[a], grammar.hole(), &[]).unwrap();
    let number =
        |lead: &str, last: &str| format!("{lead}{}{last}", "0".repeat(49)).parse::<Natural>();
    let tower = grammar.power(step, &number("1", "0").unwrap()).unwrap();
    let term = grammar.plug(tower, a).unwrap();
    assert_eq!(grammar.size(term), number("2", "1"));
    assert_eq!(grammar.height(term), number("1", "0"));
}

#[test]
fn names_follow_the_syntax() {
    let mut grammar = Grammar::new().unwrap();
    let mut same =
        |name, spelling| grammar.spelled_symbol(name, 0, spelling) == grammar.symbol(name, 0);
    assert!(
        same("a", Spelling::Quoted) && same("X", Spelling::Quoted) && same("1.", Spelling::Quoted)
    );
    assert!(!same("1", Spelling::Quoted) && !same("$a", Spelling::Quoted));
    assert!(!same("a", Spelling::Distinct));
    assert_eq!(grammar.variable(7), grammar.named_variable("_7"));
    let padded = grammar.named_variable("_07").unwrap();
    assert_eq!(grammar.variable_number(padded), Ok(None));
    assert!(grammar.named_variable("x").is_err() && grammar.named_variable("_").is_err());
}

#[test]
fn input_past_a_limit_is_refused() {
    let mut grammar = Grammar::new().unwrap();
    let too_large = |error| matches!(error, Some(Error::TooLarge { .. }));
    assert!(too_large(grammar.symbol("f", limits::MAX_ARITY + 1).err()));
    let name = "n".repeat(limits::MAX_NAME_BYTES + 1);
    assert!(too_large(grammar.constant(&name).err()));
    let f = grammar.context_variable(0).unwrap();
    let mut power = |digits: String| grammar.power(f, &digits.parse().unwrap()).err();
    assert_eq!(power("9".repeat(limits::MAX_POWER_DIGITS)), None);
    assert!(too_large(power(format!(
        "1{}",
        "0".repeat(limits::MAX_POWER_DIGITS)
    ))));
}

#[test]
fn collecting_keeps_retained_handles_and_invalidates_the_rest() {
    let (mut grammar, mut rng) = (Grammar::new().unwrap(), Rng::with_seed(2));
    let (mut kept, mut released) = (vec![], vec![]);
    for _ in 0..400 {
        let tree = Tree::random(&mut rng, 12, LEAVES, INNER);
        let term = tree.cut(&mut grammar, &mut rng);
        grammar.retain(term).unwrap();
        kept.push((term, tree));
        if kept.len() > 10 {
            released.push(kept.swap_remove(rng.usize(..kept.len())));
            grammar.release(released.last().unwrap().0).unwrap();
            grammar.collect().unwrap();
        }
        for (term, tree) in &kept {
            assert_eq!(Tree::expand(&grammar, *term), *tree);
        }
    }
    let (live, stale): (Vec<_>, _) = released.iter().partition(|(t, _)| grammar.size(*t).is_ok());
    assert!(
        live.iter()
            .all(|(t, tree)| Tree::expand(&grammar, *t) == *tree)
    );
    assert!(stale.len() > 380);
    assert_eq!(grammar.size(stale[0].0), Err(Error::BadHandle));
}

#[test]
fn handles_of_another_grammar_are_refused() {
    let (mut first, mut second) = (Grammar::new().unwrap(), Grammar::new().unwrap());
    let (a, _) = (first.constant("a").unwrap(), second.constant("a").unwrap());
    let (s, own) = (
        first.symbol("s", 1).unwrap(),
        second.symbol("s", 1).unwrap(),
    );
    assert_eq!(second.term(own, &[a]), Err(Error::BadHandle));
    assert_eq!(second.arity(s), Err(Error::BadHandle));
}

#[test]
fn a_failed_call_gives_its_memory_back() {
    let mut grammar = Grammar::new().unwrap();
    let tower = grammar.parse_term("s^100000000(a)").unwrap();
    let names: String = (0..100_000).map(|n| format!("g(c{n},a,a,a),")).collect();
    let before = grammar.statistics().bytes;
    grammar.set_memory_limit(Some(4 << 20));
    assert_eq!(grammar.minimal_dag(tower, 1 << 30), Err(Error::MemoryLimit));
    assert!(grammar.statistics().bytes < before + 100_000);
    grammar.set_memory_limit(None);
    assert!(grammar.parse_term(format!("f({names}")).is_err());
    assert!(grammar.statistics().bytes < before + 100_000);
    assert_eq!(grammar.parse_term("s^100000000(a)"), Ok(tower));
}

#[test]
fn retaining_again_needs_no_memory() {
    let mut grammar = Grammar::new().unwrap();
    for n in 0..40 {
        grammar.set_memory_limit(None);
        let term = grammar.parse_term(format!("f(c{n})")).unwrap();
        grammar.retain(term).unwrap();
        grammar.set_memory_limit(Some(0));
        assert_eq!(grammar.retain(term), Ok(()));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_new_grammar_may_take_half_of_the_memory() {
    let facts = std::fs::read_to_string("/proc/meminfo").unwrap();
    let kibibytes: usize = facts.split_whitespace().nth(1).unwrap().parse().unwrap();
    let mut grammar = Grammar::new().unwrap();
    // A container may have less.
    assert!((1 << 24..=kibibytes * 1024 / 2).contains(&grammar.memory_limit().unwrap()));
    grammar.set_memory_limit(None);
    assert_eq!(grammar.memory_limit(), None);
}
