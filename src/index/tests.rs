//! The index against a scan, and subsumption against all injections, on terms cut at random.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{key, subsume};
use crate::facts::FingerprintMask;
use crate::support::robinson::{self, canonical, renamed, substitute};
use crate::support::tree::Tree;
use crate::{Error, Grammar, Head, Literal, Natural, Relation, Substitution, Term, TermIndex};

const LEAVES: &[&str] = &["a", "a", "b", "X", "Y", "Z"];
const INNER: &[(&str, usize)] = &[("s", 1), ("s", 1), ("f", 2), ("f", 2), ("g", 2), ("w", 4)];
const RELATIONS: [Relation; 4] = [
    Relation::Unifiable,
    Relation::Generalization,
    Relation::Instance,
    Relation::Variant,
];

fn rounds(quick: u64) -> u64 {
    let rounds = std::env::var("TERMZIP_TEST_ROUNDS").map(|text| text.parse::<u64>().unwrap());
    rounds.map_or(quick, |rounds| quick.max(rounds / 100))
}

fn random(rng: &mut Rng, most: usize) -> Tree {
    let size = rng.usize(1..=most);
    Tree::random(rng, size, LEAVES, INNER)
}

/// A term near one of `stock`, so that many are related.
fn relative(rng: &mut Rng, stock: &[Tree]) -> Tree {
    let mut tree = rng.choice(stock).unwrap().clone();
    for _ in 0..rng.usize(..3) {
        let path = rng.choice(tree.paths()).unwrap();
        let new = match rng.u8(..4) {
            0 => Tree::new("s", vec![tree.at(&path).clone()]),
            1 => Tree::leaf(&format!("V{}", rng.u8(..12))),
            _ => random(rng, 3),
        };
        tree = tree.replaced(&path, new);
    }
    match rng.u8(..6) {
        0 => renamed(&tree, &mut |name| format!("{name}r")),
        1 => renamed(&tree, &mut |_| "X".into()),
        2 | 3 => renamed(&tree, &mut |_| "a".into()),
        _ => tree,
    }
}

fn stock(rng: &mut Rng) -> Vec<Tree> {
    let deep = (0..rng.usize(..12)).fold(random(rng, 4), |tree, _| Tree::new("s", vec![tree]));
    let many = (0..rng.usize(6..40)).map(|number| Tree::leaf(&format!("V{}", number % 35)));
    let many = Tree::new("m", many.collect());
    let beside = Tree::new("f", vec![deep.clone(), random(rng, 3)]);
    vec![deep, beside, many, random(rng, 6), random(rng, 20)]
}

fn build(grammar: &mut Grammar, rng: &mut Rng, tree: &Tree) -> Term {
    match rng.bool() {
        true => tree.build(grammar),
        false => tree.cut(grammar, rng),
    }
}

fn in_bank(tree: &Tree, bank: u32) -> Tree {
    renamed(tree, &mut |name| format!("{name}_{bank}"))
}

struct Query {
    relation: Relation,
    tree: Tree,
    term: Term,
    /// Of the query and of the entries.
    banks: [u32; 2],
}

impl Query {
    fn accepts(&self, entry: &Tree) -> bool {
        let query = in_bank(&self.tree, self.banks[0]);
        let entry = in_bank(entry, self.banks[1]);
        match self.relation {
            Relation::Unifiable => robinson::unify(&[(query, entry)]).is_some(),
            Relation::Generalization => robinson::match_all(&[(entry, query)]).is_some(),
            Relation::Instance => robinson::match_all(&[(query, entry)]).is_some(),
            Relation::Variant => canonical(&[query]) == canonical(&[entry]),
        }
    }

    fn check_bindings(&self, grammar: &mut Grammar, bindings: &mut Substitution, entry: Term) {
        let query = self.term.in_bank(self.banks[0]);
        let entry = entry.in_bank(self.banks[1]);
        let mark = grammar.mark(bindings).unwrap();
        let holds = match self.relation {
            Relation::Unifiable => grammar.unify(bindings, query, entry),
            Relation::Instance => grammar.match_term(bindings, query, entry),
            _ => grammar.match_term(bindings, entry, query),
        };
        assert_eq!((holds, grammar.mark(bindings)), (Ok(true), Ok(mark)));
    }
}

/// An index beside the set that it should be.
struct Model {
    grammar: Grammar,
    rng: Rng,
    stock: Vec<Tree>,
    index: TermIndex,
    entries: BTreeSet<(Tree, u64)>,
}

impl Model {
    fn new(seed: u64) -> Self {
        let (mut grammar, mut rng) = (Grammar::new().unwrap(), Rng::with_seed(seed));
        grammar.set_thresholds(key::Tuning {
            letters: rng.choice([1, 2, 4, 8, 64, 64]).unwrap(),
            large: rng.u64(2..6),
            digested: rng.usize(..4),
        });
        grammar.set_thresholds(FingerprintMask(rng.choice([0, 1, u64::MAX]).unwrap()));
        Self {
            index: grammar.term_index().unwrap(),
            stock: stock(&mut rng),
            entries: BTreeSet::new(),
            grammar,
            rng,
        }
    }

    /// Repeats a call with more and more steps or memory, so that it fails in many places first.
    fn insist<T>(&mut self, mut call: impl FnMut(&mut Self) -> crate::Result<T>) -> T {
        let (hazard, mut room) = (self.rng.u8(..4), self.rng.usize(..4));
        loop {
            let bytes = self.grammar.statistics().bytes + 16 * room;
            (self.grammar).set_step_limit((hazard == 0).then_some(room as u64));
            (self.grammar).set_memory_limit((hazard == 1).then_some(bytes));
            let result = call(self);
            self.grammar.set_step_limit(None);
            self.grammar.set_memory_limit(None);
            match result {
                Err(error) => assert!(error.is_limit(), "{error}"),
                Ok(result) => return result,
            }
            room += 1 + room / 2;
        }
    }

    /// Gives the entry that it removed, if any.
    fn change(&mut self) -> Option<(Tree, u64)> {
        let mut entry = (relative(&mut self.rng, &self.stock), self.rng.u64(..3));
        let action = self.rng.u8(..20);
        if action == 0 {
            self.grammar.collect().unwrap();
            return None;
        } else if action < 6 && !self.entries.is_empty() {
            entry = self.rng.choice(&self.entries).unwrap().clone();
        }
        let (term, word) = (build(&mut self.grammar, &mut self.rng, &entry.0), entry.1);
        let rules = self.grammar.statistics().rules;
        if (2..8).contains(&action) {
            let removed = self.insist(|m| m.grammar.index_remove(&mut m.index, term, word));
            assert_eq!(removed, self.entries.remove(&entry));
            return removed.then_some(entry);
        }
        let inserted = self.insist(|m| m.grammar.index_insert(&mut m.index, term, word));
        assert_eq!(inserted, self.entries.insert(entry));
        assert_eq!(self.grammar.statistics().rules, rules);
        None
    }

    /// Checks one retrieval, and gives the number of its answers.
    fn retrieve(&mut self, relation: Relation) -> usize {
        let tree = relative(&mut self.rng, &self.stock);
        let query = Query {
            relation,
            term: build(&mut self.grammar, &mut self.rng, &tree),
            tree,
            banks: [(); 2].map(|()| self.rng.choice([0, 0, 1, 77]).unwrap()),
        };
        let mut due = self.entries.clone();
        due.retain(|entry| query.accepts(&entry.0));
        let (answers, is_changing) = (due.len(), self.rng.u8(..3) == 0);
        let mut retrieval = self.grammar.retrieval(&self.index).unwrap();
        let mut bindings = self
            .rng
            .bool()
            .then(|| self.grammar.substitution().unwrap());
        let banked = query.term.in_bank(query.banks[0]);
        (self
            .grammar
            .retrieve(&mut retrieval, relation, banked, query.banks[1]))
        .unwrap();
        loop {
            while is_changing && self.rng.bool() {
                self.change().map(|removed| due.remove(&removed));
            }
            let next = self.insist(|m| m.grammar.next_entry(&mut retrieval, bindings.as_mut()));
            let Some((term, word)) = next else { break };
            let entry = (Tree::expand(&self.grammar, term), word);
            assert!(
                due.remove(&entry),
                "{relation:?} {} gave {entry:?}",
                query.tree
            );
            if let Some(bindings) = &mut bindings {
                query.check_bindings(&mut self.grammar, bindings, term);
                self.grammar.undo(bindings, 0).unwrap();
            }
        }
        assert!(due.is_empty(), "{relation:?} {} lacks {due:?}", query.tree);
        assert_eq!(self.grammar.next_entry(&mut retrieval, None), Ok(None));
        answers
    }
}

#[test]
fn the_index_agrees_with_a_scan() {
    let mut answers = [0; 4];
    for seed in 0..rounds(40) {
        let mut model = Model::new(seed);
        for _ in 0..15 {
            (0..8).for_each(|_| drop(model.change()));
            for (relation, count) in RELATIONS.into_iter().zip(&mut answers) {
                *count += model.retrieve(relation);
            }
            assert_eq!(
                model.grammar.index_count(&model.index),
                Ok(model.entries.len())
            );
        }
        for (tree, word) in &model.entries {
            let term = tree.cut(&mut model.grammar, &mut model.rng);
            assert_eq!(
                model.grammar.index_remove(&mut model.index, term, *word),
                Ok(true)
            );
        }
        model.grammar.collect().unwrap();
        let left = model.grammar.statistics();
        assert!(left.rules <= left.symbols, "an empty index keeps no term");
    }
    assert!(answers.iter().all(|&count| count > 200), "{answers:?}");
}

fn words(grammar: &mut Grammar, index: &TermIndex, relation: Relation, query: Term) -> Vec<u64> {
    let mut retrieval = grammar.retrieval(index).unwrap();
    grammar
        .retrieve(&mut retrieval, relation, query, 1)
        .unwrap();
    let entries = std::iter::from_fn(|| grammar.next_entry(&mut retrieval, None).unwrap());
    let mut words: Vec<u64> = entries.map(|entry| entry.1).collect();
    words.sort_unstable();
    words
}

#[test]
fn deep_terms_with_one_top_are_not_tried_one_by_one() {
    const COUNT: u64 = 10_000;
    let deep = |grammar: &mut Grammar, above: &str, offset: u64, below: &str| {
        let rng = &mut Rng::with_seed(0);
        let [above, s] = [above, "s([.])"].map(|text| Tree::parse(text).cut_context(grammar, rng));
        let exponent: Natural = format!("1{offset:030}").parse().unwrap();
        let run = grammar.power(s, &exponent).unwrap();
        let below = Tree::parse(below).build(grammar);
        let numeral = grammar.plug(run, below).unwrap();
        grammar.plug(above, numeral).unwrap()
    };
    let last = COUNT - 1;
    let (u, g, i, v) = RELATIONS.into();
    type Case<'a> = (Relation, &'a str, u64, &'a str, &'a [u64]);
    let families: [(&str, &str, &[Case<'_>]); 3] = [
        (
            "p([.])",
            "z",
            &[
                (u, "p([.])", 77, "z", &[77]),
                (g, "p([.])", 77, "z", &[77]),
                (i, "p([.])", 77, "z", &[77]),
                (v, "p([.])", 77, "z", &[77]),
                (u, "p([.])", 77, "a", &[]),
                (u, "p([.])", last - 1, "X", &[last - 1, last]),
                (i, "p([.])", last, "X", &[last]),
                (g, "p([.])", 77, "X", &[]),
            ],
        ),
        (
            "p([.])",
            "X",
            &[
                (g, "p([.])", 1, "z", &[0, 1]),
                (u, "p([.])", 1, "z", &[0, 1]),
                (i, "p([.])", last, "Y", &[last]),
                (v, "p([.])", 77, "Y", &[77]),
            ],
        ),
        (
            "q([.],X)",
            "z",
            &[
                (u, "q([.],Y)", 77, "z", &[77]),
                (g, "q([.],a)", 9000, "z", &[9000]),
            ],
        ),
    ];
    for (above, below, cases) in families {
        let grammar = &mut Grammar::new().unwrap();
        let mut index = grammar.term_index().unwrap();
        grammar.set_step_limit(Some(COUNT / 4));
        for offset in 0..COUNT {
            let term = deep(grammar, above, offset, below);
            assert_eq!(grammar.index_insert(&mut index, term, offset), Ok(true));
        }
        for &(relation, above, offset, below, expected) in cases {
            let query = deep(grammar, above, offset, below);
            assert_eq!(words(grammar, &index, relation, query), expected);
        }
    }
}

#[test]
fn a_retrieval_extends_the_bindings_that_it_is_given() {
    let grammar = &mut Grammar::new().unwrap();
    let mut index = grammar.term_index().unwrap();
    let [x, a, query, entries @ ..] = ["X", "a", "f(a,b)", "f(X,Y)", "f(Y,X)", "f(X,b)"]
        .map(|text| Tree::parse(text).build(grammar));
    for (term, word) in entries.into_iter().zip(0..) {
        grammar.index_insert(&mut index, term, word).unwrap();
    }
    let mut retrieval = grammar.retrieval(&index).unwrap();
    let mut bindings = grammar.substitution().unwrap();
    drop(index);
    assert_eq!(grammar.match_term(&mut bindings, x, a), Ok(true));
    grammar
        .retrieve(&mut retrieval, Relation::Unifiable, query, 0)
        .unwrap();
    let mixed = grammar.next_entry(&mut retrieval, Some(&mut bindings));
    assert_eq!(mixed, Err(Error::MixedSubstitution));
    grammar
        .retrieve(&mut retrieval, Relation::Generalization, query, 0)
        .unwrap();
    grammar.collect().unwrap();
    let mut words = BTreeSet::new();
    while let Some((_, word)) = grammar
        .next_entry(&mut retrieval, Some(&mut bindings))
        .unwrap()
    {
        words.insert(word);
        if word == 0 {
            let early = grammar.next_entry(&mut retrieval, Some(&mut bindings));
            assert!(matches!(early, Err(Error::InvalidArgument(_))));
        }
        grammar.undo(&mut bindings, 1).unwrap();
    }
    assert_eq!(words, BTreeSet::from([0, 2]));
}

#[test]
fn a_path_is_followed_as_in_the_tree() {
    let (grammar, rng) = (&mut Grammar::new().unwrap(), &mut Rng::with_seed(1));
    for _ in 0..500 {
        let size = rng.usize(1..25);
        let tree = Tree::random(rng, size, LEAVES, &[INNER, &[("s", 1), ("F", 1)]].concat());
        let mut path = rng.choice(tree.paths()).unwrap();
        path.extend((0..rng.usize(..3)).map(|_| rng.usize(..3)));
        let stops = |&depth: &usize| {
            let here = tree.at(&path[..depth]);
            here.has_variable_head() || path.get(depth).is_none_or(|&i| i >= here.arguments.len())
        };
        let depth = (0..).find(stops).unwrap();
        let (term, end) = (tree.cut(grammar, rng), tree.at(&path[..depth]));
        let (head, steps) = grammar.follow_path(term, &path).unwrap();
        assert_eq!((grammar.name(head).unwrap(), steps), (&*end.name, depth));
        assert_eq!(matches!(head, Head::Symbol(_)), !end.has_variable_head());
    }
}

type Clause = Vec<(Tree, bool)>;

fn ways(atom: &Tree, is_symmetric: bool) -> Vec<Tree> {
    let turned = Tree::new("eq", atom.arguments.iter().rev().cloned().collect());
    let is_equation = is_symmetric && atom.name == "eq";
    [atom.clone()]
        .into_iter()
        .chain(is_equation.then_some(turned))
        .collect()
}

fn injects(
    general: &[(Tree, bool)],
    special: &Clause,
    pairs: &[(Tree, Tree)],
    is_symmetric: bool,
) -> bool {
    let Some(((pattern, sign), others)) = general.split_first() else {
        return true;
    };
    (0..special.len())
        .filter(|&i| special[i].1 == *sign)
        .any(|i| {
            let mut rest = special.clone();
            ways(&rest.remove(i).0, is_symmetric)
                .into_iter()
                .any(|target| {
                    let pairs = [pairs, &[(pattern.clone(), target)]].concat();
                    robinson::match_all(&pairs).is_some()
                        && injects(others, &rest, &pairs, is_symmetric)
                })
        })
}

fn literals(grammar: &mut Grammar, rng: &mut Rng, clause: &Clause) -> Vec<Literal> {
    let literal = |(tree, is_negative): &(Tree, bool)| Literal {
        atom: build(grammar, rng, tree),
        is_negative: *is_negative,
    };
    clause.iter().map(literal).collect()
}

#[test]
fn subsumption_agrees_with_trying_every_injection() {
    let mut counts = [0; 2];
    for seed in 0..rounds(40) * 100 {
        let (grammar, rng) = (&mut Grammar::new().unwrap(), &mut Rng::with_seed(seed));
        let tries_per_pair = rng.choice([0, 1, 3]).unwrap();
        grammar.set_thresholds(subsume::Tuning { tries_per_pair });
        let literal = |rng: &mut Rng, leaves: &[&str]| {
            let sides = [(); 2].map(|()| {
                let size = rng.choice([1, 1, 1, 1, 2, 4]).unwrap();
                Tree::random(rng, size, leaves, &[("s", 1)])
            });
            let atom = match rng.u8(..12) {
                0 => sides[0].clone(),
                pick => Tree::new(["eq", "p"][usize::from(pick % 2)], sides.into()),
            };
            (atom, rng.u8(..4) == 0)
        };
        let variables = ["X", "Y", "Z", "U"];
        let general: Clause = (0..rng.usize(..6))
            .map(|_| literal(rng, &variables))
            .collect();
        let values = variables.map(|name| (name.into(), Tree::leaf(rng.choice(LEAVES).unwrap())));
        let (values, mut special) = (values.into(), Clause::new());
        for (atom, sign) in &general {
            let instance = rng.choice(ways(&substitute(atom, &values), true)).unwrap();
            special.extend((rng.u8(..5) != 0).then_some((instance, *sign)));
        }
        special.extend((0..rng.usize(..4)).map(|_| literal(rng, LEAVES)));
        rng.shuffle(&mut special);

        let (is_symmetric, mut bindings) = (rng.u8(..4) != 0, grammar.substitution().unwrap());
        let given = Vec::from_iter(rng.bool().then(|| (Tree::leaf("X"), Tree::leaf("a"))));
        for (variable, value) in &given {
            let [variable, value] = [variable, value].map(|tree| tree.build(grammar));
            grammar.match_term(&mut bindings, variable, value).unwrap();
        }
        let equality = is_symmetric.then(|| grammar.symbol("eq", 2).unwrap());
        let [patterns, targets] = [&general, &special].map(|list| literals(grammar, rng, list));
        let free = grammar
            .subsumes(None, &patterns, &targets, equality)
            .unwrap();
        assert_eq!(
            free,
            injects(&general, &special, &[], is_symmetric),
            "seed {seed}"
        );
        let mut limit = 0;
        let answer = loop {
            grammar.set_step_limit(Some(limit));
            match grammar.subsumes(Some(&mut bindings), &patterns, &targets, equality) {
                Err(error) => assert_eq!(
                    (error, grammar.mark(&bindings)),
                    (Error::StepLimit, Ok(given.len()))
                ),
                Ok(answer) => break answer,
            }
            limit = 2 * limit + rng.u64(1..9);
        };
        grammar.set_step_limit(None);
        assert_eq!(
            answer,
            injects(&general, &special, &given, is_symmetric),
            "seed {seed}"
        );
        let mark = grammar.mark(&bindings).unwrap();
        if answer {
            let again = grammar.subsumes(Some(&mut bindings), &patterns, &targets, equality);
            assert_eq!((again, grammar.mark(&bindings)), (Ok(true), Ok(mark)));
        } else {
            assert_eq!(mark, given.len());
        }
        counts[usize::from(answer)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 1000), "{counts:?}");
}

#[test]
fn independent_literals_take_polynomial_time() {
    let (grammar, rng) = (&mut Grammar::new().unwrap(), &mut Rng::with_seed(0));
    let mut clause = |parts: &[(&str, usize)]| {
        let atoms = parts.iter().flat_map(|&(text, count)| {
            (0..count).map(move |number| Tree::parse(&text.replace('#', &number.to_string())))
        });
        literals(grammar, rng, &atoms.map(|atom| (atom, false)).collect())
    };
    let pigeons = clause(&[("p(f(X#))", 30)]);
    let mixed = clause(&[("p(Y#,g(g(Z#)))", 15), ("p(a,X#)", 15)]);
    let too_few = clause(&[("p(f(c#))", 29), ("p(g(c#))", 9)]);
    let enough = clause(&[("p(a,g(g(c#)))", 15), ("p(b,g(g(c#)))", 15)]);
    grammar.set_step_limit(Some(500_000));
    assert_eq!(grammar.subsumes(None, &pigeons, &too_few, None), Ok(false));
    assert_eq!(grammar.subsumes(None, &mixed, &enough, None), Ok(true));
}
