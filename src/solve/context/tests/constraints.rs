//! Constraints and places against brute force, with every method on and off.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{persist, seeds, tuned_grammar};
use crate::support::contexts::{self, Solution};
use crate::support::tree::Tree;
use crate::{Expr, Grammar, Search, Step};

type Problem = Vec<(Tree, Tree)>;
/// A symbol with its arity, and an argument.
type NaiveStep = (Option<(&'static str, usize)>, Option<usize>);

#[derive(Debug)]
enum Constraint {
    /// The flag says `along`, and not `avoids`.
    Steps(String, bool, Vec<NaiveStep>),
    Depth(String, usize),
    Variables(String, String),
    Value(String, Tree),
}

fn hole_path(context: &Tree) -> Vec<usize> {
    let mut paths = context.paths().into_iter();
    paths
        .find(|path| *context.at(path) == Tree::hole())
        .unwrap()
}

impl Constraint {
    fn holds(&self, solution: &Solution) -> bool {
        match self {
            Self::Steps(name, is_along, steps) => {
                let path = hole_path(&solution[name]);
                (0..path.len()).all(|depth| {
                    let above = solution[name].at(&path[..depth]);
                    let is_it = |&(symbol, argument): &NaiveStep| {
                        symbol.is_none_or(|own| own == (&above.name, above.arguments.len()))
                            && argument.is_none_or(|own| own == path[depth])
                    };
                    steps.iter().any(is_it) == *is_along
                })
            }
            Self::Depth(name, depth) => hole_path(&solution[name]).len() == *depth,
            Self::Variables(one, other) => solution[one] != solution[other],
            Self::Value(name, value) => solution[name] != *value,
        }
    }

    fn add_to(&self, grammar: &mut Grammar, search: &mut Search, kinds: &Kinds, rng: &mut Rng) {
        let variable = |grammar: &mut Grammar, name: &str| -> Expr {
            match kinds.contexts.iter().any(|own| own == name) {
                true => grammar.named_context_variable(name).unwrap().into(),
                false => grammar.named_variable(name).unwrap().into(),
            }
        };
        match self {
            Self::Steps(name, is_along, steps) => {
                let step = |&(symbol, argument): &NaiveStep| Step {
                    symbol: symbol.map(|(name, arity)| grammar.symbol(name, arity).unwrap()),
                    argument,
                };
                let steps = Vec::from_iter(steps.iter().map(step));
                let variable = grammar.named_context_variable(name).unwrap();
                [Grammar::avoids, Grammar::along][usize::from(*is_along)](
                    grammar, search, variable, &steps,
                )
            }
            Self::Depth(name, depth) => {
                let variable = grammar.named_context_variable(name).unwrap();
                grammar.depth(search, variable, *depth)
            }
            Self::Variables(one, other) => {
                let (one, other) = (variable(grammar, one), variable(grammar, other));
                grammar.differ(search, one, other)
            }
            Self::Value(name, value) => {
                let own = variable(grammar, name);
                let value: Expr = match own {
                    Expr::Term(_) => value.cut(grammar, rng).into(),
                    Expr::Context(_) => grammar.parse_context(value.to_string()).unwrap().into(),
                };
                grammar.differ(search, own, value)
            }
        }
        .unwrap();
    }
}

/// The names of the variables of a problem.
#[derive(Default)]
struct Kinds {
    terms: Vec<String>,
    contexts: Vec<String>,
}

fn kinds(problem: &Problem) -> Kinds {
    let mut kinds = Kinds::default();
    for (pattern, _) in problem {
        let all = pattern.paths().into_iter().map(|path| pattern.at(&path));
        for own in all.filter(|own| own.has_variable_head()) {
            [&mut kinds.terms, &mut kinds.contexts][own.arguments.len()].push(own.name.clone());
        }
    }
    kinds
}

fn random_constraint(rng: &mut Rng, kinds: &Kinds, solutions: &[Solution]) -> Option<Constraint> {
    let names = [&kinds.terms, &kinds.contexts][usize::from(rng.u8(..3) == 0)];
    let step = |rng: &mut Rng| {
        let symbol = rng.choice([None, Some(("f", 2)), Some(("g", 1))]).unwrap();
        (
            symbol,
            Some(rng.usize(..2)).filter(|_| symbol.is_none() || rng.bool()),
        )
    };
    Some(match rng.u8(..10) {
        0..4 => {
            let steps = (0..rng.choice([0, 1, 1, 1, 1, 2, 2]).unwrap())
                .map(|_| step(rng))
                .collect();
            Constraint::Steps(rng.choice(&kinds.contexts)?.clone(), rng.bool(), steps)
        }
        4 | 5 => Constraint::Depth(rng.choice(&kinds.contexts)?.clone(), rng.usize(..4)),
        6..9 => {
            let one = rng.choice(names)?;
            let others = names.iter().filter(|own| *own != one || names.len() == 1);
            Constraint::Variables(one.clone(), rng.choice(Vec::from_iter(others))?.clone())
        }
        _ => {
            let name = rng.choice(names)?;
            let value = rng.choice(solutions)?[name].clone();
            let is_ground = value
                .paths()
                .iter()
                .all(|path| !value.at(path).has_variable_head());
            Constraint::Value(name.clone(), is_ground.then_some(value)?)
        }
    })
}

/// Patterns that repeat no variable but on a prefix that they share.
fn shared_prefixes(rng: &mut Rng) -> Problem {
    let size = rng.usize(4..25);
    let target = Tree::random(rng, size, &["a", "a", "b"], &[("f", 2), ("f", 2), ("g", 1)]);
    let mut names = 0;
    let mut pattern = |rng: &mut Rng, most: usize| {
        let size = rng.usize(1..=most);
        let mut tree = Tree::random(
            rng,
            size,
            &["a", "X", "X"],
            &[("f", 2), ("g", 1), ("F", 1), ("F", 1)],
        );
        for path in tree.paths() {
            let own = tree.at(&path);
            if own.has_variable_head() {
                names += 1;
                tree = tree.replaced(
                    &path,
                    Tree::new(&format!("{}{names}", own.name), own.arguments.clone()),
                );
            }
        }
        tree
    };
    let first = Tree::new("F", vec![pattern(rng, 6)]);
    let mut problem = vec![(first.clone(), target.clone())];
    for _ in 0..rng.u8(..3) {
        let mut other = first.clone();
        let path = rng.choice(&first.paths()[1..]).unwrap().clone();
        other = other.replaced(&path, pattern(rng, 3));
        problem.push((other, target.clone()));
    }
    // More would be too much for brute force.
    match BTreeSet::from_iter(kinds(&problem).contexts).len() {
        0..=3 => problem,
        _ => shared_prefixes(rng),
    }
}

struct Case {
    grammar: Grammar,
    search: Search,
    solutions: BTreeSet<Solution>,
    places: Vec<u64>,
    /// Those without the constraints.
    candidates: Search,
    label: String,
}

fn random_case(rng: &mut Rng, seed: u64) -> Case {
    let problem = match rng.u8(..4) {
        0 => contexts::random_problem(rng),
        1 => shared_prefixes(rng),
        _ => [contexts::joins, shared_prefixes][usize::from(rng.u8(..3) == 0)](rng),
    };
    let (all, kinds) = (Vec::from_iter(contexts::solve(&problem)), kinds(&problem));
    let count = rng.choice([0, 1, 1, 1, 2, 2, 3, 9]).unwrap();
    let constraints =
        Vec::from_iter((0..count).filter_map(|_| random_constraint(rng, &kinds, &all)));
    let holds = |solution: &Solution| constraints.iter().all(|own| own.holds(solution));
    let solutions = BTreeSet::from_iter(all.into_iter().filter(holds));
    let equation = rng.usize(..problem.len());
    let (pattern, target) = &problem[equation];
    let path = rng.choice(pattern.paths()).unwrap();
    let place = |solution| {
        let hole = hole_path(&contexts::instance(
            &pattern.replaced(&path, Tree::hole()),
            solution,
        ));
        target.paths().iter().position(|own| *own == hole).unwrap() as u64
    };
    let places = Vec::from_iter(BTreeSet::from_iter(solutions.iter().map(place)));

    let mut grammar = tuned_grammar(rng);
    let mut equations = contexts::build(&mut grammar, &problem, rng);
    for at in (1..problem.len()).filter(|&at| problem[at].1 == problem[0].1 && rng.u8(..4) > 0) {
        equations[at].1 = equations[0].1;
    }
    let mut search = grammar.search(&equations).unwrap();
    (constraints.iter()).for_each(|own| own.add_to(&mut grammar, &mut search, &kinds, rng));
    grammar.mark_term(&mut search, equation, &path[..]).unwrap();
    Case {
        candidates: grammar.search(&equations).unwrap(),
        label: format!("seed {seed}: {problem:?}, {constraints:?}, {path:?} of {equation}"),
        grammar,
        search,
        solutions,
        places,
    }
}

#[test]
fn constraints_and_places_agree_with_brute_force() {
    let mut solvable = 0;
    for seed in seeds() {
        let Case {
            grammar,
            search,
            solutions,
            places,
            candidates,
            label,
        } = &mut random_case(&mut Rng::with_seed(seed), seed);
        solvable += u64::from(!solutions.is_empty());
        assert_eq!(
            grammar.search_count(search),
            Ok((solutions.len() as u64).into()),
            "{label}"
        );
        let (mut substitution, mut found) = (grammar.substitution().unwrap(), vec![]);
        let mut listing = grammar.search_solutions(search).unwrap();
        while grammar
            .next_solution(&mut listing, &mut substitution)
            .unwrap()
        {
            found.push(contexts::read(grammar, &substitution));
        }
        found.sort();
        assert!(found.iter().eq(solutions.iter()), "{label}");

        let mut listing = grammar.search_solutions(candidates).unwrap();
        for _ in 0..8 {
            if grammar
                .next_solution(&mut listing, &mut substitution)
                .unwrap()
            {
                let expected = solutions.contains(&contexts::read(grammar, &substitution));
                assert_eq!(
                    grammar.search_verify(&substitution, search),
                    Ok(expected),
                    "{label}"
                );
            }
        }
        // Searching again may take another method.
        for _ in 0..2 {
            assert_eq!(
                grammar.count_places(search),
                Ok((places.len() as u64).into()),
                "{label}"
            );
            let mut listing = grammar.places(search).unwrap();
            let found = std::iter::from_fn(|| grammar.next_place(&mut listing).unwrap()?.to_u64());
            assert_eq!(Vec::from_iter(found), *places, "{label}");
        }
    }
    assert!(solvable > seeds().end / 5);
}

#[test]
fn limits_and_collections_lose_and_repeat_no_place_or_solution() {
    let mut failures = 0;
    for seed in seeds().step_by(5) {
        let rng = &mut Rng::with_seed(seed);
        let Case {
            grammar,
            search,
            solutions,
            places,
            label,
            ..
        } = &mut random_case(rng, seed);
        let (mut listing, mut found) = (grammar.places(search).unwrap(), vec![]);
        while let Some(place) = persist(grammar, rng, &mut failures, |own| {
            own.next_place(&mut listing)
        }) {
            found.push(place.to_u64().unwrap());
        }
        assert_eq!(found, *places, "{label}");

        let (mut listing, mut found) = (grammar.search_solutions(search).unwrap(), vec![]);
        let mut substitution = grammar.substitution().unwrap();
        while persist(grammar, rng, &mut failures, |own| {
            own.next_solution(&mut listing, &mut substitution)
        }) {
            found.push(contexts::read(grammar, &substitution));
        }
        found.sort();
        assert!(found.iter().eq(solutions.iter()), "{label}");
    }
    assert!(failures > seeds().end / 5);
}
