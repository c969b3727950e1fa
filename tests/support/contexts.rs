//! Context matching by brute force on expanded terms, and the library's answers in the same form.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use termzip::{Grammar, SolvedForm, SolvedValue, Substitution, Term};

use super::tree::Tree;

/// The term or context of each variable.
pub type Solution = BTreeMap<String, Tree>;

/// Every solution of some pairs of a pattern and a target.
pub fn solve(equations: &[(Tree, Tree)]) -> BTreeSet<Solution> {
    let extend = |all, (pattern, target): &(Tree, Tree)| extend_all(all, pattern, target);
    BTreeSet::from_iter(equations.iter().fold(vec![Solution::new()], extend))
}

fn extend_all(solutions: Vec<Solution>, pattern: &Tree, target: &Tree) -> Vec<Solution> {
    if !pattern.has_variable_head() {
        if (&pattern.name, pattern.arguments.len()) != (&target.name, target.arguments.len()) {
            return vec![];
        }
        let pairs = pattern.arguments.iter().zip(&target.arguments);
        return pairs.fold(solutions, |all, (p, t)| extend_all(all, p, t));
    }
    let with = |value: Tree| -> Vec<Solution> {
        let fits = |old: &&Solution| old.get(&pattern.name).is_none_or(|old| *old == value);
        let bind = |old: &Solution| {
            let mut new = old.clone();
            new.insert(pattern.name.clone(), value.clone());
            new
        };
        solutions.iter().filter(fits).map(bind).collect()
    };
    match pattern.arguments.first() {
        _ if solutions.is_empty() => vec![],
        None => with(target.clone()),
        Some(argument) => Vec::from_iter(target.paths().iter().flat_map(|path| {
            let context = target.replaced(path, Tree::hole());
            extend_all(with(context), argument, target.at(path))
        })),
    }
}

/// Definition 3.1, word for word.
pub fn joint(left: &Tree, right: &Tree, depth: usize) -> Option<Tree> {
    if depth == 0 || left == right {
        return (left != right).then(Tree::hole);
    }
    let arity = left.arguments.len();
    if (&left.name, arity) != (&right.name, right.arguments.len()) {
        return None;
    }
    let differ = (0..arity).filter(|&i| left.arguments[i] != right.arguments[i]);
    let [i] = differ.collect::<Vec<_>>()[..] else {
        return None;
    };
    let below = joint(&left.arguments[i], &right.arguments[i], depth - 1)?;
    Some(left.replaced(&[i], below))
}

pub fn instance(pattern: &Tree, values: &Solution) -> Tree {
    let mut arguments = pattern.arguments.iter().map(|tree| instance(tree, values));
    match values.get(&pattern.name) {
        None => Tree::new(&pattern.name, arguments.collect()),
        Some(value) => arguments.next().map_or(value.clone(), |t| value.plug(t)),
    }
}

pub fn random_problem(rng: &mut Rng) -> Vec<(Tree, Tree)> {
    match rng.u8(..24) {
        0..3 => generalised_targets(rng),
        3..10 => tall_searches(rng),
        10 => chained_goals(rng),
        11..19 => joins(rng),
        _ => instantiated_patterns(rng),
    }
}

/// Searches that share a variable of either kind: across the gaps of a list that runs to either side,
/// below nested searches, between branches and between equations.
pub fn joins(rng: &mut Rng) -> Vec<(Tree, Tree)> {
    let is_mirrored = rng.bool();
    let pair = |item: Tree, rest: Tree| match is_mirrored {
        true => Tree::new("f", vec![rest, item]),
        false => Tree::new("f", vec![item, rest]),
    };
    let target = |rng: &mut Rng| {
        let items = [
            "g(a)",
            "g(b)",
            "h(a)",
            "h(b)",
            "c",
            "c",
            "g(h(a))",
            "f(a,g(b))",
        ];
        let items = &items[..rng.usize(5..=items.len())];
        let (length, size) = (rng.u8(1..10), rng.usize(1..12));
        let end = Tree::random(rng, size, &["a", "b"], &[("f", 2), ("g", 1), ("h", 1)]);
        (0..length).fold(end, |rest, _| {
            pair(Tree::parse(rng.choice(items).unwrap()), rest)
        })
    };
    let sites: &[&str] = match rng.u8(..8) {
        0 => &["g(K(a))", "h(K(b))", "K(a)", "c"],
        1 => &["g(K(X))", "h(K(X))", "c"],
        2 => &["f(X,Y)", "f(Y,g(X))", "g(X)", "c"],
        _ => &["g(X)", "h(X)", "g(X)", "X", "c", "c", "g(_)"],
    };
    let (mut gaps, mut leaves) = (0, 0);
    let mut site = |rng: &mut Rng, text: Option<&str>| {
        leaves += 1;
        let text = text.unwrap_or(rng.choice(sites).unwrap());
        Tree::parse(&text.replace('_', &format!("Z{leaves}")))
    };
    let mut gap = |below: Tree| {
        gaps += 1;
        Tree::new(&format!("F{gaps}"), vec![below])
    };
    let (count, first) = (rng.choice([1, 1, 2]).unwrap(), target(rng));
    let mut problem = vec![];
    for _ in 0..count {
        let text = Some("_").filter(|_| rng.u8(..4) > 0);
        let mut pattern = site(rng, text);
        for level in 0..rng.u8(1..=4 - count) {
            let mut item = site(rng, None);
            if rng.u8(..6) == 0 {
                item = gap(item);
            }
            pattern = pair(item, pattern);
            if level == 0 || rng.u8(..6) > 0 {
                pattern = gap(pattern);
            }
        }
        let own = if rng.bool() {
            first.clone()
        } else {
            target(rng)
        };
        problem.push((pattern, own));
    }
    problem
}

/// Searches for a subterm of a tall, repetitive target, with a few variables near its root. It
/// keeps large ground parts, which also occur inside each other.
fn generalised_targets(rng: &mut Rng) -> Vec<(Tree, Tree)> {
    let small = |rng: &mut Rng| {
        let size = rng.usize(2..=5);
        Tree::random(rng, size, &["a"], &[("f", 2), ("f", 2), ("g", 1)])
    };
    let layers = [(); 2].map(|()| {
        let tree = small(rng);
        tree.replaced(&rng.choice(tree.paths()).unwrap(), Tree::hole())
    });
    let equation = |rng: &mut Rng| {
        let mut target = small(rng);
        for _ in 0..rng.u8(3..10) {
            target = layers[rng.usize(..2)].plug(target);
        }
        let large = target
            .paths()
            .into_iter()
            .filter(|path| 2 * target.at(path).size() > target.size());
        let mut pattern = target
            .at(&rng.choice(Vec::from_iter(large)).unwrap())
            .clone();
        for _ in 0..rng.u8(1..3) {
            let top = pattern.paths().into_iter().filter(|path| path.len() <= 4);
            let path = rng.choice(Vec::from_iter(top)).unwrap();
            let variable = match rng.choice(["X", "Y", "Z", "F", "G"]).unwrap() {
                name @ ("F" | "G") => {
                    let old = pattern.at(&path);
                    Tree::new(
                        name,
                        vec![old.at(&rng.choice(old.paths()).unwrap()).clone()],
                    )
                }
                name => Tree::leaf(name),
            };
            pattern = pattern.replaced(&path, variable);
        }
        let root = rng.choice(["F", "H", "H"]).unwrap();
        (Tree::new(root, vec![pattern]), target)
    };
    (0..rng.u8(1..3)).map(|_| equation(rng)).collect()
}

/// Deep patterns, squares and joins on targets that are made of a few contexts. The arguments beside
/// their holes are as large as what fills them, so heavy paths tie, and leave the holes' paths.
fn tall_searches(rng: &mut Rng) -> Vec<(Tree, Tree)> {
    let leaves = &["a", "a", "b", "X"][..rng.usize(1..=4)];
    let mut contexts = vec![Tree::parse("g([.])")];
    let term = |rng: &mut Rng, contexts: &[Tree]| {
        let leaf = Tree::leaf(rng.choice(leaves).unwrap());
        (0..rng.u8(..3)).fold(leaf, |below, _| rng.choice(contexts).unwrap().plug(below))
    };
    for _ in 0..rng.u8(1..7) {
        let (name, arity) = rng
            .choice([("f", 2), ("f", 2), ("t", 3), ("", 0), ("", 0)])
            .unwrap();
        let context = if arity == 0 {
            let [outer, inner] = [(); 2].map(|()| rng.choice(&contexts).unwrap().clone());
            outer.plug(inner)
        } else {
            let arguments = (0..arity).map(|_| term(rng, &contexts)).collect();
            Tree::new(name, arguments).replaced(&[rng.usize(..arity)], Tree::hole())
        };
        contexts.extend(Some(context).filter(|context| context.size() <= 12));
    }
    let period = Vec::from_iter((0..rng.u8(1..4)).map(|_| rng.choice(&contexts).unwrap().clone()));
    let target = |rng: &mut Rng, most: usize| {
        let mut target = term(rng, &contexts);
        for layer in period
            .iter()
            .cycle()
            .skip(rng.usize(..2))
            .take(rng.usize(2..12))
        {
            let odd_one = rng.choice(&contexts).filter(|_| rng.u8(..8) == 0);
            if target.size() < most {
                target = odd_one.unwrap_or(layer).plug(target);
            }
        }
        target
    };
    let generalised = |rng: &mut Rng, target: &Tree, names: &[&str]| {
        let mut pattern = target.at(&rng.choice(target.paths()).unwrap()).clone();
        if rng.bool() {
            pattern = target
                .at(&rng.choice(&target.paths()[..target.size().min(4)]).unwrap()[..])
                .clone();
        }
        for _ in 0..rng.usize(1..=names.len()) {
            let path = rng.choice(pattern.paths()).unwrap();
            pattern = pattern.replaced(&path, Tree::leaf(rng.choice(names).unwrap()));
        }
        pattern
    };
    let under = |name: &str, tree: Tree| Tree::new(name, vec![tree]);
    let (t, u, v) = (target(rng, 40), target(rng, 16), target(rng, 8));
    let (x, y) = (Tree::leaf("X"), Tree::leaf("Y"));
    let square = |tree: Tree| under("F", under("F", tree));
    match rng.u8(..18) {
        0 | 1 => vec![(under("F", generalised(rng, &t, &["X"])), t)],
        2..5 => vec![(under("F", generalised(rng, &t, &["X", "Y", "Z"])), t)],
        5 => vec![(square(x), t)],
        6 | 12..16 => {
            let layer = |rng: &mut Rng| rng.choice(&period).unwrap().plug(x.clone());
            let patterns = [x.clone(), layer(rng), generalised(rng, &t, &["X", "Y"])];
            let mut first = square(rng.choice(patterns).unwrap());
            if rng.u8(..4) == 0 {
                first = under("F", first);
            }
            let near = t.replaced(&rng.choice(t.paths()).unwrap(), v);
            let others = [u, near.clone(), t.clone()];
            let (other, below) = (rng.choice(others).unwrap(), [x.clone(), layer(rng)]);
            let below = rng.choice(below).unwrap();
            let second = match rng.u8(..5) {
                0 => Some((under("G", below), other)),
                1 => Some((under("G", under("G", below)), other)),
                2 => Some((under("F", y), near)),
                _ => None,
            };
            [(first, t)].into_iter().chain(second).collect()
        }
        16 | 17 => {
            // A search inside a deep pattern, and maybe around another.
            let mut pattern = generalised(rng, &u, &["X", "Y"]);
            let path = rng.choice(pattern.paths()).unwrap();
            let inner = pattern.at(&path);
            let inner = inner.at(&rng.choice(inner.paths()).unwrap()).clone();
            pattern = pattern.replaced(&path, under(rng.choice(["F", "G", "G"]).unwrap(), inner));
            let second = Some((under("H", x), v)).filter(|_| rng.bool());
            [(under("F", pattern), u)]
                .into_iter()
                .chain(second)
                .collect()
        }
        7 => {
            let other = t.replaced(&rng.choice(t.paths()).unwrap(), v);
            vec![
                (under("F", generalised(rng, &t, &["X", "Z"])), t),
                (under("F", y), other),
            ]
        }
        kind => {
            let (targets, names) = match kind {
                8 => (vec![u, v.clone(), v], &["X"][..]),
                9 => (vec![u, v], &["X", "Y"][..]),
                _ => (vec![t, u], &["X"][..]),
            };
            let goal = |(target, root): (Tree, &str)| {
                let patterns = [
                    x.clone(),
                    rng.choice(&contexts).unwrap().plug(x.clone()),
                    generalised(rng, &target, names),
                ];
                (under(root, rng.choice(patterns).unwrap()), target)
            };
            targets.into_iter().zip(["F", "G", "H"]).map(goal).collect()
        }
    }
}

/// Many small searches whose variables link them to a chain, a tree or a ring; or nested ones.
fn chained_goals(rng: &mut Rng) -> Vec<(Tree, Tree)> {
    let pair = |rng: &mut Rng| Tree::random(rng, 3, &["a", "b"], &[("p", 2)]);
    let count = rng.usize(3..7);
    if rng.u8(..3) == 0 {
        let (mut pattern, mut target) = (Tree::leaf("X"), pair(rng));
        for i in 0..count {
            let layer = Tree::parse(&format!("f(c{},[.])", rng.usize(..count)));
            let gap = rng
                .choice(["[.]", "g([.])", "f(c0,[.])", "p(f(c1,a),[.])"])
                .unwrap();
            pattern = Tree::new(&format!("F{i}"), vec![layer.plug(pattern)]);
            target = Tree::parse(gap).plug(layer.plug(target));
        }
        return vec![(pattern, target)];
    }
    let goal = |i: usize| {
        let other = if rng.u8(..4) == 0 {
            rng.usize(..=count)
        } else {
            i
        };
        let pattern = Tree::parse(&format!("F{i}(p(X{other},X{}))", i + 1));
        (pattern, Tree::new("f", vec![pair(rng), pair(rng)]))
    };
    (0..count).map(goal).collect()
}

/// Up to three equations in up to three context variables, nested, repeated and in cycles. Most
/// targets are instances of their patterns, so that most problems have solutions.
fn instantiated_patterns(rng: &mut Rng) -> Vec<(Tree, Tree)> {
    let signatures: [&[_]; 4] = [
        &[("g", 1)],
        &[("g", 1), ("h", 1)],
        &[("f", 2), ("g", 1)],
        &[("f", 2), ("f", 2), ("t", 3)],
    ];
    let symbols = rng.choice(signatures).unwrap();
    // Targets may hold the patterns' variables, as constants.
    let rigid = [symbols, &[("F", 1)][..usize::from(rng.u8(..8) == 0)]].concat();
    let constants = &["a", "b", "X"][..rng.usize(1..=3)];
    let variables = &[("F", 1), ("G", 1), ("H", 1)][..rng.usize(1..=3)];
    let inner = [symbols, variables].concat();
    let tree = |rng: &mut Rng, most: usize, leaves: &[&str], inner: &[(&str, usize)]| {
        let size = rng.usize(1..=most);
        Tree::random(rng, size, leaves, inner)
    };
    loop {
        let mut values = Solution::new();
        for name in ["X", "Y", "F", "G", "H"] {
            let mut value = tree(rng, 4, constants, &rigid);
            if !"XY".contains(name) {
                value = value.replaced(&rng.choice(value.paths()).unwrap(), Tree::hole());
            }
            values.insert(name.to_owned(), value);
        }
        let mut problem: Vec<(Tree, Tree)> = vec![];
        for _ in 0..rng.usize(1..=3) {
            let most = rng.choice([1, 3, 5, 5, 6]).unwrap();
            let mut pattern = tree(rng, most, &["a", "X", "X", "Y"], &inner);
            if rng.u8(..4) == 0 {
                let step = tree(rng, 3, &["a", "X"], &inner);
                let step = step.replaced(&rng.choice(step.paths()).unwrap(), Tree::hole());
                pattern = (0..rng.u8(2..5)).fold(pattern, |below, _| step.plug(below));
            }
            if let Some((first, _)) = problem.first().filter(|_| rng.u8(..3) == 0) {
                // Equal parts of two patterns may be one rule in one and cut apart in the other.
                pattern = first.at(&rng.choice(first.paths()).unwrap()).clone();
            } else if rng.bool() {
                pattern = Tree::new(rng.choice(variables).unwrap().0, vec![pattern]);
            }
            let target = match rng.u8(..12) {
                0 => tree(rng, 12, constants, &rigid),
                1 | 2 if !problem.is_empty() => problem[0].1.clone(),
                _ => instance(&pattern, &values),
            };
            problem.push((pattern, target));
        }
        if problem.iter().all(|(_, target)| target.size() <= 30) {
            return problem;
        }
    }
}

/// The problem in a grammar, each side as a dag or cut at random.
pub fn build(grammar: &mut Grammar, problem: &[(Tree, Tree)], rng: &mut Rng) -> Vec<(Term, Term)> {
    let dags_in_four = rng.choice([0, 0, 1, 4]).unwrap();
    let mut side = |tree: &Tree| match rng.u8(..4) < dags_in_four {
        true => tree.build(grammar),
        false => tree.cut(grammar, rng),
    };
    problem.iter().map(|(p, t)| (side(p), side(t))).collect()
}

pub fn read(grammar: &Grammar, substitution: &Substitution) -> Solution {
    let entry = |index| {
        let binding = grammar.binding(substitution, index).unwrap();
        let name = grammar.name(binding.variable).unwrap();
        (name.to_owned(), Tree::expand(grammar, binding.value))
    };
    (0..grammar.mark(substitution).unwrap())
        .map(entry)
        .collect()
}

/// The solutions that the library lists, none of which may come twice.
pub fn listed(grammar: &mut Grammar, equations: &[(Term, Term)]) -> BTreeSet<Solution> {
    let mut solutions = grammar.solutions(equations).unwrap();
    let (mut substitution, mut all) = (grammar.substitution().unwrap(), BTreeSet::new());
    while (grammar.next_solution(&mut solutions, &mut substitution)).unwrap() {
        assert!(all.insert(read(grammar, &substitution)), "a repeat");
    }
    all
}

/// The solutions of a solved form, which must be as many as it says.
pub fn members(grammar: &Grammar, form: &SolvedForm) -> Vec<Solution> {
    let mut all = vec![Solution::new()];
    for &(variable, value) in &form.entries {
        let values = match value {
            SolvedValue::Term(term) => vec![Tree::expand(grammar, term)],
            SolvedValue::Context(context) => vec![Tree::expand(grammar, context)],
            SolvedValue::Contexts { term, subterm } => {
                let (term, subterm) = (Tree::expand(grammar, term), Tree::expand(grammar, subterm));
                let holes = term.paths().into_iter().filter(|p| *term.at(p) == subterm);
                holes.map(|p| term.replaced(&p, Tree::hole())).collect()
            }
            #[allow(unreachable_patterns, reason = "unit tests see the whole enum")]
            value => panic!("unknown value {value:?}"),
        };
        let name = grammar.name(variable).unwrap();
        let extend = |old: &Solution, value: &Tree| {
            let new = (name.to_owned(), value.clone());
            Solution::from_iter(old.clone().into_iter().chain([new]))
        };
        all = (all
            .iter()
            .flat_map(|old| values.iter().map(|v| extend(old, v))))
        .collect();
    }
    assert!(!all.is_empty());
    assert_eq!(form.count.to_u64(), Some(all.len() as u64));
    all
}

/// The solutions of all solved forms, which must be disjoint.
pub fn in_forms(grammar: &mut Grammar, equations: &[(Term, Term)]) -> BTreeSet<Solution> {
    let (mut forms, mut all) = (grammar.solved_forms(equations).unwrap(), BTreeSet::new());
    while let Some(form) = grammar.next_solved_form(&mut forms).unwrap() {
        for solution in members(grammar, &form) {
            assert!(all.insert(solution), "two forms overlap");
        }
    }
    all
}
