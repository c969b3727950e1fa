//! A call costs what it touches, and a long derivation does not wear its terms out. Steps and
//! rules are bounded, so that no test depends on a clock.

use fastrand::Rng;
use termzip::{Context, Error, Expr, Grammar, Natural, Term};

fn natural(number: u64) -> Natural {
    number.into()
}

fn number(result: Result<Natural, Error>) -> u64 {
    result.unwrap().to_u64().unwrap()
}

fn random_layers(grammar: &mut Grammar, rng: &mut Rng, count: usize) -> Vec<Context> {
    let mut kinds = |text: &str| {
        let layer = |letter| grammar.parse_context(text.replace('?', &format!("c{letter}")));
        Vec::from_iter((0..30).map(layer).map(Result::unwrap))
    };
    let kinds = [kinds("f(?,[.])"), kinds("f([.],?)"), kinds("g(?,[.],a)")].concat();
    Vec::from_iter((0..count).map(|_| *rng.choice(&kinds).unwrap()))
}

/// The layers composed, cut at random places near the middle.
fn composed(grammar: &mut Grammar, rng: &mut Rng, layers: &[Context]) -> Context {
    if let [layer] = layers {
        return *layer;
    }
    let (outer, inner) = layers.split_at(
        rng.usize(layers.len().div_ceil(3)..=layers.len() / 2)
            .max(1),
    );
    let [outer, inner] = [outer, inner].map(|half| composed(grammar, rng, half));
    grammar.compose(outer, inner).unwrap()
}

fn substituted(grammar: &mut Grammar, term: Term, value: Term) -> Term {
    let (mut substitution, x) = (
        grammar.substitution().unwrap(),
        grammar.named_variable("X").unwrap(),
    );
    grammar.assign(&mut substitution, x, 0, value).unwrap();
    grammar.apply(&substitution, term).unwrap()
}

fn fibonacci(grammar: &mut Grammar) -> Context {
    let [mut word, mut shorter] =
        ["f(a,[.])", "f([.],b)"].map(|text| grammar.parse_context(text).unwrap());
    for _ in 0..60 {
        (word, shorter) = (grammar.compose(word, shorter).unwrap(), word);
    }
    word
}

fn depth(grammar: &Grammar, expr: impl Into<Expr>) -> usize {
    grammar.info(expr).unwrap().depth
}

#[test]
fn a_second_question_costs_what_is_new() {
    let (grammar, rng) = (&mut Grammar::new().unwrap(), &mut Rng::with_seed(1));
    let layers = random_layers(grammar, rng, 30_000);
    let end = grammar.parse_term("s^100000000000(nil)").unwrap();
    let [top, other_top] = [(); 2].map(|()| composed(grammar, rng, &layers));
    let [term, other_cut] = [top, other_top].map(|context| grammar.plug(context, end).unwrap());
    let new = grammar.constant("new").unwrap();
    for round in 0..60 {
        // The first rounds pay for the rules.
        grammar.set_step_limit((round > 3).then_some(10_000));
        let at = natural(rng.u64(1..20_000));
        let changed = grammar.replace(other_cut, &at, new).unwrap();
        assert_eq!(grammar.equal(term, other_cut), Ok(true));
        assert_eq!(grammar.equal(term, changed), Ok(false));
        assert_eq!(
            grammar.first_difference(term, changed),
            Ok(Some(at.clone()))
        );
        assert!(number(grammar.size(term)) > 100_000_000_000);
        assert_eq!(number(grammar.height(term)), 100_000_030_000);
        assert!(grammar.depth_at(term, &at).unwrap() <= at);
        let [part, other_part] =
            [top, other_top].map(|context| grammar.prefix(context, &at).unwrap());
        assert_eq!(grammar.hole_depth(part), Ok(at));
        assert_eq!(
            grammar.hash(part).unwrap(),
            grammar.hash(other_part).unwrap()
        );
        assert_eq!(grammar.equal(part, other_part), Ok(true));
    }
}

#[test]
fn facts_do_not_outlive_their_slots() {
    let grammar = &mut Grammar::new().unwrap();
    let end = grammar.parse_term("t^5000000000(a)").unwrap();
    grammar.retain(end).unwrap();
    let (step, mut hashes) = (grammar.parse_context("s([.])").unwrap(), Vec::new());
    grammar.retain(step).unwrap();
    for round in 2..50u64 {
        let power = grammar.power(step, &natural(round << 32)).unwrap();
        let term = grammar.plug(power, end).unwrap();
        assert_eq!(number(grammar.size(term)), (round << 32) + 5_000_000_001);
        assert_eq!(number(grammar.height(term)), (round << 32) + 5_000_000_000);
        let hash = grammar.hash(term).unwrap();
        assert!(!hashes.contains(&hash));
        hashes.push(hash);
        // This one makes rules, learns about them and takes them back.
        assert_eq!(grammar.occurs_at(end, term, &natural(round)), Ok(false));
        if round % 3 == 0 {
            grammar.collect().unwrap();
        }
    }
}

#[test]
fn facts_give_way_to_the_memory_limit() {
    let (grammar, rng) = (&mut Grammar::new().unwrap(), &mut Rng::with_seed(2));
    let layers = random_layers(grammar, rng, 20_000);
    let context = composed(grammar, rng, &layers);
    let bare = grammar.statistics().bytes;
    grammar.hash(context).unwrap();
    grammar.height(context).unwrap();
    let with_facts = grammar.statistics().bytes;
    assert!(with_facts > bare + 1_000_000);
    grammar.set_memory_limit(Some(with_facts));
    grammar.constant(&"long".repeat(100_000)).unwrap();
    assert!(grammar.statistics().bytes < with_facts);
}

#[test]
fn vast_sizes_are_exact_and_are_not_hoarded() {
    let grammar = &mut Grammar::new().unwrap();
    let (f, a) = (
        grammar.symbol("f", 2).unwrap(),
        grammar.constant("a").unwrap(),
    );
    let (mut term, mut context) = (a, grammar.parse_context("g(a,[.],a)").unwrap());
    for _ in 0..6000 {
        term = grammar.term(f, &[term, term]).unwrap();
        context = grammar.compose(context, context).unwrap();
    }
    let whole = grammar.plug(context, term).unwrap();
    let measure = |grammar: &mut Grammar| {
        let index = grammar.size(context).unwrap();
        [
            grammar.size(whole),
            grammar.height(whole),
            grammar.hole_depth(context),
            grammar.depth_at(whole, &index),
        ]
    };
    let expected = measure(grammar).map(Result::unwrap);
    // Too little for the 2 MB that each kind of number takes.
    grammar.set_memory_limit(Some(1));
    assert_eq!(grammar.hash(whole), Err(Error::MemoryLimit));
    let bare = grammar.statistics().bytes;
    grammar.set_memory_limit(Some(bare + 2_500_000));
    assert_eq!(grammar.size(whole).as_ref(), Ok(&expected[0]));
    assert_eq!(grammar.height(whole).as_ref(), Ok(&expected[1]));
    assert_eq!(grammar.hole_depth(context).as_ref(), Ok(&expected[2]));
    assert!(grammar.statistics().bytes < bare + 100_000);
}

#[test]
fn cuts_and_replacements_keep_a_term_shallow() {
    let (grammar, rng) = (&mut Grammar::new().unwrap(), &mut Rng::with_seed(3));
    let b = grammar.constant("b").unwrap();
    for (text, backwards) in [
        ("f(a,[.])", false),
        ("f(a,[.])", true),
        ("g(a,[.],a)", false),
    ] {
        let mut list = grammar
            .parse_term(format!("@c := {text}. @c^1000000000(nil)"))
            .unwrap();
        for step in 0..2000 {
            let item = 7 * if backwards { 2000 - step } else { step } + rng.u64(..7);
            list = grammar.replace(list, &natural(2 * item + 1), b).unwrap();
        }
        assert!(depth(grammar, list) < 80, "{text}");
    }
    let layers = random_layers(grammar, rng, 3000);
    let mut window = composed(grammar, rng, &layers[..1000]);
    for &layer in &layers[1000..] {
        let longer = grammar.compose(window, layer).unwrap();
        window = grammar.suffix(longer, &natural(1)).unwrap();
    }
    assert!(depth(grammar, window) < 35);
    let expected = composed(grammar, rng, &layers[2000..]);
    assert_eq!(grammar.equal(window, expected), Ok(true));
}

#[test]
fn a_callers_long_chain_is_cheap_to_cut_again() {
    let (grammar, rng) = (&mut Grammar::new().unwrap(), &mut Rng::with_seed(7));
    let layers = random_layers(grammar, rng, 20_000);
    let append = |chain, layer| grammar.compose(chain, layer).unwrap();
    let chain = layers.iter().copied().reduce(append).unwrap();
    for round in 0..50 {
        grammar.set_step_limit((round > 1).then_some(2000));
        let at = rng.u64(1..20_000);
        let top = grammar.prefix(chain, &natural(at)).unwrap();
        let bottom = grammar.suffix(chain, &natural(at)).unwrap();
        grammar.set_step_limit(None);
        assert_eq!(number(grammar.hole_depth(top)), at);
        let whole = grammar.compose(top, bottom).unwrap();
        assert_eq!(grammar.hash(whole), grammar.hash(chain));
    }
}

#[test]
fn a_replacement_that_is_taken_back_leaves_one_power() {
    let grammar = &mut Grammar::new().unwrap();
    let list = grammar
        .parse_term("@c := f(a,[.]). @c^1000000000(nil)")
        .unwrap();
    let [a, b] = ["a", "b"].map(|name| grammar.constant(name).unwrap());
    let changed = grammar.replace(list, &natural(2001), b).unwrap();
    assert_eq!(grammar.replace(changed, &natural(2001), a), Ok(list));
}

#[test]
fn what_grows_a_step_at_a_time_becomes_a_power() {
    for step in ["s(X)", "f(a,g(X))", "f(g(f(X,b)),a)"] {
        let grammar = &mut Grammar::new().unwrap();
        let step = grammar.parse_term(step).unwrap();
        let grown = (0..5000).fold(step, |term, _| substituted(grammar, term, step));
        assert!(grammar.info(grown).unwrap().rules < 100);
        let doubled = (0..40).fold(step, |term, _| substituted(grammar, term, term));
        let text = grammar.write_values(&[doubled.into()]).unwrap();
        assert!(grammar.info(doubled).unwrap().rules < 60, "{text:?}");
    }
}

#[test]
fn what_grows_at_its_root_stays_in_shape() {
    let (grammar, rng) = (&mut Grammar::new().unwrap(), &mut Rng::with_seed(6));
    for start in ["nil", "t^100000000000(nil)"] {
        let start = grammar.parse_term(start).unwrap();
        for (text, copies) in [("s(?)", 1), ("f(a,g(?))", 2), ("f(g(f(?,b)),a)", 3)] {
            let step = grammar.parse_term(text.replace('?', "X")).unwrap();
            let grown = (0..5000).fold(start, |term, _| substituted(grammar, step, term));
            assert!(
                grammar.info(grown).unwrap().rules < 100 + 10 * copies,
                "{text}"
            );
            let layers = grammar.parse_context(text.replace('?', "[.]")).unwrap();
            let power = grammar.power(layers, &natural(5000)).unwrap();
            let expected = grammar.plug(power, start).unwrap();
            assert_eq!(grammar.equal(grown, expected), Ok(true));
        }
        let layers = random_layers(grammar, rng, 5000);
        let x = grammar.parse_term("X").unwrap();
        let list = layers.iter().rfold(start, |list, &layer| {
            let step = grammar.plug(layer, x).unwrap();
            let step = grammar.minimal_dag(step, 10).unwrap();
            substituted(grammar, step, list)
        });
        // A context would not make a plain list smaller.
        let is_plain = grammar.is_plain(start).unwrap();
        assert_eq!(grammar.is_plain(list), Ok(is_plain));
        assert!(is_plain || depth(grammar, list) < 120);
        let whole = composed(grammar, rng, &layers);
        let expected = grammar.plug(whole, start).unwrap();
        assert_eq!(grammar.equal(list, expected), Ok(true));
    }
}

#[test]
fn a_list_that_apply_grows_stays_shallow() {
    let (grammar, rng) = (&mut Grammar::new().unwrap(), &mut Rng::with_seed(4));
    let mut list = grammar.parse_term("X").unwrap();
    for _ in 0..20_000 {
        let item = grammar
            .parse_term(format!("f(c{},X)", rng.u8(..100)))
            .unwrap();
        list = substituted(grammar, list, item);
    }
    assert_eq!(grammar.size(list), Ok(natural(40_001)));
    assert!(depth(grammar, list) < 100);
}

#[test]
fn compress_brings_a_worn_context_back() {
    let (grammar, rng) = (&mut Grammar::new().unwrap(), &mut Rng::with_seed(5));
    let fresh = fibonacci(grammar);
    let (mut worn, length) = (fresh, number(grammar.hole_depth(fresh)));
    for _ in 0..300 {
        let at = natural(rng.u64(..length));
        let (top, bottom) = (
            grammar.prefix(worn, &at).unwrap(),
            grammar.suffix(worn, &at).unwrap(),
        );
        worn = grammar.compose(top, bottom).unwrap();
    }
    assert!(depth(grammar, worn) < 100);
    let compressed = grammar.compress_all(&[worn.into()], |_| {}).unwrap();
    assert_eq!(grammar.equal(compressed[0], fresh), Ok(true));
    assert!(grammar.edges(&compressed).unwrap() <= 4 * grammar.edges(&[fresh.into()]).unwrap());
}

#[test]
fn runs_whose_fingerprints_vanish_are_told_apart_in_few_steps() {
    let grammar = &mut Grammar::new().unwrap();
    let (run, copies) = ((1u128 << 62) - 58, 1_000_000_000_000);
    let texts = [
        format!("s^{}(a)", run * (copies - 1) + 1),
        format!("@r := t^{run}. @r^{copies}(a)"),
    ];
    let [left, right] = texts.map(|text| grammar.parse_term(text).unwrap());
    let mut unifier = grammar.substitution().unwrap();
    grammar.set_step_limit(Some(100_000));
    assert_eq!(grammar.first_difference(left, right), Ok(Some(natural(0))));
    assert_eq!(grammar.equal(left, right), Ok(false));
    assert_eq!(grammar.unify(&mut unifier, left, right), Ok(false));
}
