//! The constructions of the paper's sections 4 and 5, against their meaning on expanded terms.

mod support;

use std::collections::BTreeSet;

use fastrand::Rng;
use support::on_a_small_stack;
use support::tree::Tree;
use termzip::{Context, Error, Grammar, Natural, Position, Term};

fn natural(number: usize) -> Natural {
    (number as u64).into()
}

/// A random tree, often with a repeated context in it, so that cutting it finds powers.
fn random_tree(rng: &mut Rng) -> Tree {
    let random = |rng: &mut Rng, most| {
        let (size, inner) = (rng.usize(1..most), [("f", 2), ("g", 1), ("h", 4), ("F", 1)]);
        Tree::random(rng, size, &["a", "b", "X"], &inner)
    };
    let mut tree = random(rng, 12);
    for _ in 0..rng.usize(..3) {
        let outer = random(rng, 6);
        let context = outer.replaced(&rng.choice(outer.paths()).unwrap(), Tree::hole());
        tree = (0..rng.usize(1..5)).fold(tree, |tree, _| context.plug(tree));
    }
    tree
}

fn for_random_terms(check: impl Fn(&mut Grammar, &mut Rng, &Tree, Term)) {
    for seed in 0..400 {
        let (mut grammar, mut rng) = (Grammar::new().unwrap(), Rng::with_seed(seed));
        let tree = random_tree(&mut rng);
        let term = tree.cut(&mut grammar, &mut rng);
        check(&mut grammar, &mut rng, &tree, term);
    }
}

fn is_out_of_range<T>(result: Result<T, Error>) -> bool {
    matches!(result, Err(Error::OutOfRange(_)))
}

#[test]
fn every_position_reads_as_in_the_expanded_term() {
    for_random_terms(|grammar, _, tree, term| {
        let new = grammar.constant("new").unwrap();
        for (index, path) in tree.paths().iter().enumerate() {
            let index = natural(index);
            assert_eq!(grammar.path_to_index(term, path).unwrap(), index);
            assert_eq!(grammar.depth_at(term, &index), Ok(natural(path.len())));
            let found = grammar.index_to_path(term, &index, path.len());
            assert_eq!(&found.unwrap(), path);
            for position in [Position::Path(path), Position::Index(&index)] {
                let head = grammar.head_at(term, position).unwrap();
                assert_eq!(grammar.name(head).unwrap(), tree.at(path).name);
                let subterm = grammar.subterm(term, position).unwrap();
                assert_eq!(&Tree::expand(grammar, subterm), tree.at(path));
                let above = grammar.context_at(term, position).unwrap();
                let expected = tree.replaced(path, Tree::hole());
                assert_eq!(Tree::expand(grammar, above), expected);
                let replaced = grammar.replace(term, position, new).unwrap();
                let expected = expected.plug(Tree::leaf("new"));
                assert_eq!(Tree::expand(grammar, replaced), expected);
            }
        }
    });
}

#[test]
fn positions_outside_are_errors_that_add_no_rule() {
    for_random_terms(|grammar, _, tree, term| {
        let (rules, size) = (grammar.statistics().rules, natural(tree.size()));
        let paths = tree.paths().into_iter();
        let outside = |path: Vec<usize>| [&path[..], &[tree.at(&path).arguments.len()]].concat();
        let paths: Vec<Vec<usize>> = paths.map(outside).collect();
        for position in paths.iter().map(Position::from).chain([(&size).into()]) {
            assert!(is_out_of_range(grammar.subterm(term, position)));
            assert!(is_out_of_range(grammar.replace(term, position, term)));
            assert!(is_out_of_range(grammar.context_at(term, position)));
            assert!(is_out_of_range(grammar.head_at(term, position)));
        }
        assert!(is_out_of_range(grammar.depth_at(term, &size)));
        assert_eq!(grammar.statistics().rules, rules);
    });
}

#[test]
fn replacing_in_a_plain_term_gives_the_plain_term() {
    let mut grammar = Grammar::new().unwrap();
    let wide = Tree::new("w", vec![Tree::leaf("a"); 40]);
    let layer = Tree::parse("f(a,[.],g(b))");
    let tree = (0..40).fold(wide, |tree, _| layer.plug(tree));
    let (term, new) = (tree.build(&mut grammar), Tree::parse("g(X)"));
    let built = new.build(&mut grammar);
    for (index, path) in tree.paths().iter().enumerate() {
        let expected = Ok(tree.replaced(path, new.clone()).build(&mut grammar));
        assert_eq!(grammar.replace(term, path, built), expected);
        assert_eq!(grammar.replace(term, &natural(index), built), expected);
    }
}

#[test]
fn differences_and_occurrences_are_those_of_the_expanded_terms() {
    for_random_terms(|grammar, rng, tree, term| {
        let paths = tree.paths();
        let part = tree.at(rng.choice(&paths).unwrap());
        let other = tree.replaced(rng.choice(&paths).unwrap(), part.clone());
        let differs = |path: &Vec<usize>| tree.at(path).name != other.at(path).name;
        let expected = Ok(paths.iter().position(differs).map(natural));
        let (cut, cut_part) = (other.cut(grammar, rng), part.cut(grammar, rng));
        let plain = (tree.build(grammar), other.build(grammar));
        let rules = grammar.statistics().rules;
        assert_eq!(grammar.first_difference(term, cut), expected);
        assert_eq!(grammar.first_difference(plain.0, plain.1), expected);
        for (index, path) in paths.iter().enumerate() {
            let occurs = grammar.occurs_at(cut_part, term, &natural(index));
            assert_eq!(occurs, Ok(tree.at(path) == part));
        }
        assert_eq!(grammar.statistics().rules, rules);
    });
}

#[test]
fn contexts_split_at_every_depth() {
    for_random_terms(|grammar, rng, tree, _| {
        let path = rng.choice(tree.paths()).unwrap();
        let tree = tree.replaced(&path, Tree::hole());
        let context = tree.cut_context(grammar, rng);
        assert_eq!(grammar.hole_depth(context), Ok(natural(path.len())));
        let step = |below, step: &usize| Tree::new(&step.to_string(), vec![below]);
        let hole_path = grammar.hole_path(context).unwrap();
        let expected = path.iter().rfold(Tree::hole(), step);
        assert_eq!(Tree::expand(grammar, hole_path), expected);
        for depth in 0..=path.len() {
            let prefix = grammar.prefix(context, &natural(depth)).unwrap();
            let expected = tree.replaced(&path[..depth], Tree::hole());
            assert_eq!(Tree::expand(grammar, prefix), expected);
            let suffix = grammar.suffix(context, &natural(depth)).unwrap();
            assert_eq!(&Tree::expand(grammar, suffix), tree.at(&path[..depth]));
        }
        let past = natural(path.len() + 1);
        assert!(is_out_of_range(grammar.prefix(context, &past)));
        assert!(is_out_of_range(grammar.suffix(context, &past)));
    });
}

#[test]
fn the_minimal_dag_has_each_subterm_once() {
    for_random_terms(|grammar, _, tree, term| {
        let distinct: BTreeSet<&Tree> = tree.paths().iter().map(|path| tree.at(path)).collect();
        let too_few = grammar.minimal_dag(term, distinct.len() - 1);
        assert!(matches!(too_few, Err(Error::TooLarge { .. })));
        let dag = grammar.minimal_dag(term, distinct.len()).unwrap();
        assert_eq!(dag, tree.build(grammar));
        let flat = grammar.export_dag(&[term, dag], usize::MAX).unwrap();
        assert_eq!(flat.heads.len(), distinct.len());
        assert_eq!(flat.roots, [distinct.len() - 1; 2]);
        let terms = grammar.import_dag(&flat.heads, &flat.arguments).unwrap();
        assert_eq!(terms.last(), Some(&dag));
    });
}

#[test]
fn a_malformed_dag_is_refused_and_leaves_nothing() {
    let mut grammar = Grammar::new().unwrap();
    let heads = [("a", 0), ("g", 1), ("f", 2)].map(|(f, n)| grammar.symbol(f, n).unwrap().into());
    for arguments in [&[0, 0][..], &[0, 0, 1, 1], &[0, 0, 2], &[0, usize::MAX, 0]] {
        let refused = grammar.import_dag(&heads, arguments);
        assert!(matches!(refused, Err(Error::InvalidArgument(_))));
        assert_eq!(grammar.statistics().rules, 1);
    }
    let terms = grammar.import_dag(&heads, &[0, 0, 1]).unwrap();
    assert_eq!(Tree::expand(&grammar, terms[2]), Tree::parse("f(a,g(a))"));
}

/// A Fibonacci word of about 1.6^`depth` layers with symbols on both sides, cubed.
fn fibonacci(grammar: &mut Grammar, depth: usize) -> Context {
    let mut layer = |text| Tree::parse(text).cut_context(grammar, &mut Rng::with_seed(0));
    let (mut word, mut shorter) = (layer("f(a,[.],g(b))"), layer("h([.],c)"));
    for _ in 0..depth {
        (word, shorter) = (grammar.compose(word, shorter).unwrap(), word);
    }
    grammar.power(word, &3.into()).unwrap()
}

/// What `work` gives, after checking that it made at most `most` rules.
fn adding<T>(grammar: &mut Grammar, most: usize, work: impl FnOnce(&mut Grammar) -> T) -> T {
    let before = grammar.statistics().rules;
    let result = work(grammar);
    let added = grammar.statistics().rules - before;
    assert!(added <= most, "{added} rules added");
    result
}

#[test]
fn huge_terms_are_cut_with_a_few_rules_per_level() {
    const DEPTH: usize = 150;
    let (grammar, mut rng) = (&mut Grammar::new().unwrap(), Rng::with_seed(1));
    let (context, end) = (fibonacci(grammar, DEPTH), grammar.constant("end").unwrap());
    let term = grammar.plug(context, end).unwrap();
    let wide = |number: Result<Natural, Error>| number.unwrap().to_string().parse().unwrap();
    let big = |number: u128| number.to_string().parse::<Natural>().unwrap();
    let (size, hole_depth): (u128, u128) =
        (wide(grammar.size(term)), wide(grammar.hole_depth(context)));
    for _ in 0..50 {
        let index = big(rng.u128(..size));
        let below = adding(grammar, DEPTH + 4, |g| g.subterm(term, &index)).unwrap();
        let above = adding(grammar, 2 * DEPTH, |g| g.context_at(term, &index)).unwrap();
        let cut = adding(grammar, DEPTH + 8, |g| g.replace(term, &index, end)).unwrap();
        assert_eq!(
            wide(grammar.size(above)) + wide(grammar.size(below)),
            size + 1
        );
        assert_eq!(grammar.size(cut), grammar.size(above));
        assert_eq!(grammar.hole_depth(above), grammar.depth_at(term, &index));
        assert_eq!(grammar.subterm(cut, &index), Ok(end));
        assert_eq!(grammar.head_at(term, &index), grammar.head_at(below, &[]));
        assert_eq!(grammar.occurs_at(below, term, &index), Ok(true));
        let difference = (below != end).then_some(index);
        assert_eq!(grammar.first_difference(term, cut), Ok(difference));
        let depth = rng.u128(..hole_depth);
        let prefix = adding(grammar, DEPTH, |g| g.prefix(context, &big(depth))).unwrap();
        let suffix = adding(grammar, DEPTH, |g| g.suffix(context, &big(depth))).unwrap();
        assert_eq!(wide(grammar.hole_depth(prefix)), depth);
        assert_eq!(wide(grammar.hole_depth(suffix)), hole_depth - depth);
    }
    adding(grammar, DEPTH + 3, |g| g.hole_path(context)).unwrap();
    assert_eq!(grammar.path_to_index(term, &[2]), Ok(big(size - 2)));
    assert_eq!(
        grammar.index_to_path(term, &big(size - 1), 2),
        Ok(vec![2, 0])
    );
    let too_long = grammar.index_to_path(term, &big(size / 2), usize::MAX);
    assert!(matches!(too_long, Err(Error::TooLarge { .. })));
    let too_many = grammar.minimal_dag(term, usize::MAX);
    assert!(matches!(too_many, Err(Error::TooLarge { .. })));
}

#[test]
fn a_deep_doubling_dag_needs_no_exact_sizes() {
    on_a_small_stack(|| {
        const DEPTH: usize = 1_000_000;
        let mut grammar = Grammar::new().unwrap();
        let (f, a) = (
            grammar.symbol("f", 2).unwrap(),
            grammar.constant("a").unwrap(),
        );
        let term = (0..DEPTH).fold(a, |term, _| grammar.term(f, &[term, term]).unwrap());
        grammar.set_memory_limit(Some(400 << 20));
        let mut path = vec![0; DEPTH];
        path[DEPTH - 100] = 1;
        let index = grammar.path_to_index(term, &path).unwrap();
        assert_eq!(
            index.to_string(),
            ((1 << 100) + DEPTH as u128 - 1).to_string()
        );
        assert_eq!(grammar.index_to_path(term, &index, DEPTH).unwrap(), path);
        assert_eq!(grammar.subterm(term, &index), Ok(a));
        assert_eq!(grammar.replace(term, &path, a), Ok(term));
        let changed = grammar.replace(term, &index, term).unwrap();
        assert_eq!(grammar.first_difference(term, changed), Ok(Some(index)));
        assert_eq!(grammar.minimal_dag(term, DEPTH + 1), Ok(term));
        grammar.set_step_limit(Some(100));
        assert_eq!(grammar.path_to_index(term, &[0, 0, 0]), Ok(3.into()));
        assert_eq!(grammar.head_at(term, &natural(3)), Ok(f.into()));
        assert_eq!(grammar.subterm(term, &path), Err(Error::StepLimit));
    });
}

#[test]
fn a_deep_chain_of_compositions_is_cut_on_a_small_stack() {
    on_a_small_stack(|| {
        const DEPTH: usize = 1_000_000;
        let mut grammar = Grammar::new().unwrap();
        let (f, a) = (
            grammar.symbol("f", 2).unwrap(),
            grammar.constant("a").unwrap(),
        );
        let layer = grammar.context(f, &[], grammar.hole(), &[a]).unwrap();
        let chain = (1..DEPTH).fold(layer, |chain, _| grammar.compose(chain, layer).unwrap());
        let term = grammar.plug(chain, a).unwrap();
        assert_eq!(grammar.hole_depth(chain), Ok(natural(DEPTH)));
        assert_eq!(grammar.prefix(chain, &natural(1)), Ok(layer));
        assert_eq!(grammar.subterm(term, &vec![0; DEPTH]), Ok(a));
        assert_eq!(grammar.path_to_index(term, &[1]), Ok(natural(2 * DEPTH)));
        let path = grammar.index_to_path(term, &natural(DEPTH), DEPTH);
        assert_eq!(path.unwrap(), vec![0; DEPTH]);
        let dag = grammar.minimal_dag(term, DEPTH + 1).unwrap();
        assert_eq!(grammar.height(dag), Ok(natural(DEPTH)));
    });
}
