//! The compressor keeps every term, shrinks repetitive ones, and stays within its limits.

mod support;

use fastrand::Rng;
use support::on_a_small_stack;
use support::tree::Tree;
use termzip::{Error, Expr, Grammar, Interrupt, Term};

/// A tree that is put together from a few contexts and subtrees, so that much of it repeats.
fn repetitive_tree(rng: &mut Rng) -> Tree {
    let inner = [("f", 2), ("g", 1), ("h", 4), ("F", 1)];
    let small = |rng: &mut Rng| {
        let size = rng.usize(2..6);
        Tree::random(rng, size, &["a", "b", "X"], &inner)
    };
    let with_hole = |rng: &mut Rng| {
        let tree = small(rng);
        tree.replaced(&rng.choice(tree.paths()).unwrap(), Tree::hole())
    };
    let contexts: Vec<Tree> = (0..rng.usize(1..4)).map(|_| with_hole(rng)).collect();
    let branch = |_| {
        let (end, length) = (small(rng), rng.usize(..25));
        (0..length).fold(end, |tree, _| rng.choice(&contexts).unwrap().plug(tree))
    };
    Tree::new("top", (0..3).map(branch).collect())
}

fn edges(grammar: &Grammar, term: Term) -> u64 {
    grammar.edges(&[term.into()]).unwrap()
}

#[test]
fn terms_and_contexts_stay_themselves_and_never_grow() {
    let mut shrunk = 0;
    for seed in 0..500 {
        let (grammar, rng) = (&mut Grammar::new().unwrap(), &mut Rng::with_seed(seed));
        let tree = repetitive_tree(rng);
        let path = rng.choice(tree.paths()).unwrap();
        let (part, context) = (tree.at(&path), tree.replaced(&path, Tree::hole()));
        let all: [(&Tree, Expr); 4] = [
            (&tree, tree.build(grammar).into()),
            (part, part.cut(grammar, rng).into()),
            (&tree, tree.cut(grammar, rng).into()),
            (&context, context.cut_context(grammar, rng).into()),
        ];
        let (trees, roots): (Vec<&Tree>, Vec<Expr>) =
            all[..rng.usize(1..=4)].iter().copied().unzip();
        let mut reports = vec![0.0];
        let smaller = grammar
            .compress_all(&roots, |done| reports.push(done))
            .unwrap();
        assert!(reports.is_sorted() && reports.last() == Some(&1.0));
        for (&tree, &expr) in trees.iter().zip(&smaller) {
            assert_eq!(&Tree::expand(grammar, expr), tree);
        }
        if smaller != roots {
            assert!(grammar.edges(&smaller).unwrap() < grammar.edges(&roots).unwrap());
            shrunk += 1;
        }
    }
    assert!(shrunk > 450, "only {shrunk} shrank");
}

#[test]
fn edges_are_the_arguments_in_the_rules() {
    let mut grammar = Grammar::new().unwrap();
    for (text, plain, compressed) in [
        ("a", 0, 0),
        ("f(g(a),g(a))", 3, 3),
        ("s(s(s(s(a))))", 4, 1),
        ("f(nil,f(nil,f(nil,f(nil,nil))))", 3, 1),
        ("f(a,f(a,f(a,b)))", 6, 3),
        ("f(p(q(r(a))),p(q(r(b))))", 8, 7),
    ] {
        let term = Tree::parse(text).build(&mut grammar);
        let smaller = grammar.compress(term).unwrap();
        let found = (edges(&grammar, term), edges(&grammar, smaller));
        assert_eq!(found, (plain, compressed), "{text}");
    }
}

/// The list of `length` items whose item number `n` is one of two, as in the Thue-Morse word.
fn thue_morse_list(grammar: &mut Grammar, length: usize) -> Term {
    let cons = grammar.symbol("cons", 2).unwrap();
    let items = ["a", "b"].map(|name| grammar.constant(name).unwrap());
    let item = |n: usize| items[n.count_ones() as usize % 2];
    (0..length).rfold(items[0], |rest, n| {
        grammar.term(cons, &[item(n), rest]).unwrap()
    })
}

#[test]
fn a_long_list_becomes_logarithmic_in_linear_steps_on_a_small_stack() {
    on_a_small_stack(|| {
        const LENGTH: usize = 1_000_000;
        let mut grammar = Grammar::new().unwrap();
        let list = thue_morse_list(&mut grammar, LENGTH);
        grammar.set_step_limit(Some(40 * LENGTH as u64));
        let smaller = grammar.compress(list).unwrap();
        assert!(edges(&grammar, smaller) < 200);
        assert_eq!(grammar.minimal_dag(smaller, usize::MAX), Ok(list));
    });
}

#[test]
fn a_dag_is_not_unfolded() {
    let mut grammar = Grammar::new().unwrap();
    let [f, s] = [("f", 2), ("s", 1)].map(|(name, arity)| grammar.symbol(name, arity).unwrap());
    let mut dag = grammar.constant("a").unwrap();
    for _ in 0..500 {
        dag = (0..10).fold(dag, |term, _| grammar.term(s, &[term]).unwrap());
        dag = grammar.term(f, &[dag, dag]).unwrap();
    }
    grammar.set_step_limit(Some(200_000));
    let smaller = grammar.compress(dag).unwrap();
    assert_eq!(edges(&grammar, smaller), 3 * 500);
    assert_eq!(grammar.minimal_dag(smaller, usize::MAX), Ok(dag));
}

#[test]
fn a_limit_or_an_interrupt_leaves_nothing_behind() {
    let mut grammar = Grammar::new().unwrap();
    let list = thue_morse_list(&mut grammar, 5000);
    let before = grammar.statistics();
    let token = Interrupt::new().unwrap();
    grammar.set_interrupt(Some(token.clone()));
    let interrupted = grammar.compress_all(&[list.into()], |done| {
        if done >= 0.5 {
            token.trip();
        }
    });
    assert_eq!(interrupted, Err(Error::Interrupted));
    grammar.set_interrupt(None);
    grammar.set_memory_limit(Some(before.bytes + 100_000));
    assert_eq!(grammar.compress(list), Err(Error::MemoryLimit));
    grammar.set_memory_limit(None);
    for steps in (0..).step_by(997) {
        assert_eq!(grammar.statistics().rules, before.rules);
        grammar.set_step_limit(Some(steps));
        match grammar.compress(list) {
            Ok(smaller) => return assert_eq!(grammar.minimal_dag(smaller, 6000), Ok(list)),
            Err(error) => assert_eq!(error, Error::StepLimit),
        }
    }
}
