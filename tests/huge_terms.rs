//! Unification and matching on terms far too large to expand, against the paper's own algorithm.
//!
//! `TERMZIP_HUGE_SEEDS=2000` makes it a long run.

mod support;

use fastrand::Rng;
use support::paper::{Nonterminal, Stg, Variables};
use termzip::{BankedTerm, Grammar, Term};

const LETTERS: usize = 3;

/// A word over contexts, made of earlier words.
#[derive(Clone, Copy)]
enum Word {
    Letter,
    Concat(usize, usize),
    Power(usize, u64),
}

/// Words that end in one of about `2^bits` letters.
fn random_words(rng: &mut Rng, bits: u32) -> Vec<Word> {
    let (mut words, mut lengths) = (vec![Word::Letter; LETTERS], vec![1u128; LETTERS]);
    let power_share = rng.choice([0.0, 0.2, 0.5]).unwrap();
    while lengths[words.len() - 1] >> bits == 0 {
        let last = words.len() - 1;
        let oldest = if rng.u8(..4) == 0 { 0 } else { last - 2 };
        let other = rng.usize(oldest..=last);
        let (word, length) = if rng.f64() < power_share {
            let exponent = (1 << rng.u32(2..12)) + rng.u64(..3);
            let length = lengths[last] * u128::from(exponent);
            (Word::Power(last, exponent), length)
        } else if rng.bool() {
            (Word::Concat(last, other), lengths[last] + lengths[other])
        } else {
            (Word::Concat(other, last), lengths[last] + lengths[other])
        };
        words.push(word);
        lengths.push(length);
    }
    words
}

/// Changes one rule a little, which often changes the word only far from its start.
fn spoil(rng: &mut Rng, words: &mut [Word]) {
    let index = rng.usize(LETTERS..words.len());
    words[index] = match words[index] {
        Word::Power(base, exponent) => Word::Power(base, exponent - 1),
        Word::Concat(head, tail) if rng.bool() => Word::Concat(tail, head),
        Word::Concat(head, tail) => Word::Concat(head, tail.saturating_sub(1)),
        Word::Letter => unreachable!(),
    };
}

/// Mostly generalisations of the same letters, whose variables then fill the whole term.
fn letter(rng: &mut Rng, index: usize) -> String {
    let (shape, fitting): (_, &[_]) = match index {
        0 => return "s([.])".into(),
        1 => ("f(?,[.])", &["s^70(c)", "X", "s^64(Y)", "s(U)"]),
        _ => ("g([.],?)", &["h(c,d)", "V", "h(W,d)", "h(c,Z)"]),
    };
    let stray = ["X", "V", "s(X)", "h(W,W)", "h(Y,X)"];
    let sides = if rng.u8(..8) == 0 { &stray } else { fitting };
    shape.replace('?', rng.choice(sides).unwrap())
}

/// Rules for the last word as `@{name}`, each regrouped at random.
fn regrouped(rng: &mut Rng, words: &[Word], name: &str) -> String {
    let mut text = String::new();
    for (index, &word) in words.iter().enumerate() {
        let body = match word {
            Word::Letter => letter(rng, index),
            Word::Concat(head, tail) => match words[head] {
                Word::Concat(a, b) if rng.bool() => format!("@#{a}(@#{b}(@#{tail}))"),
                _ => format!("@#{head}(@#{tail})"),
            },
            Word::Power(base, n) => match words[base] {
                Word::Concat(a, b) if rng.bool() => {
                    text += &format!("@#{index}_turned := @#{b}(@#{a}).\n");
                    format!("@#{a}(@#{index}_turned^{}(@#{b}))", n - 1)
                }
                _ if rng.bool() => format!("@#{base}^{}(@#{base}^{})", n / 2, n - n / 2),
                _ => format!("@#{base}^{n}"),
            },
        };
        text += &format!("@#{index} := {body}.\n");
    }
    text += &format!("@# := @#{}(s([.])).\n", words.len() - 1);
    text.replace('#', name)
}

/// The same context with every cut moved by one letter: `@#i_k` is word `i` without its first
/// letter, and with letter `k` after it.
fn shifted(rng: &mut Rng, words: &[Word], name: &str) -> String {
    let (mut text, mut initials) = (String::new(), vec![]);
    for (index, &word) in words.iter().enumerate() {
        initials.push(match word {
            Word::Letter => {
                text += &format!("@#{index} := {}.\n", letter(rng, index));
                index
            }
            Word::Concat(head, _) | Word::Power(head, _) => initials[head],
        });
        for next in 0..LETTERS {
            let body = match word {
                Word::Letter => format!("@#{next}"),
                Word::Concat(a, b) => format!("@#{a}_{}(@#{b}_{next})", initials[b]),
                Word::Power(a, n) => format!("@#{a}_{}^{}(@#{a}_{next})", initials[a], n - 1),
            };
            text += &format!("@#{index}_{next} := {body}.\n");
        }
    }
    let last = words.len() - 1;
    text += &format!("@# := @#{}(@#{last}_0).\n", initials[last]);
    text.replace('#', name)
}

/// One or two equations between differently cut terms of `2^bits` symbols or more.
fn random_problem(rng: &mut Rng, bits: u32) -> String {
    let mut words = random_words(rng, bits);
    let mut text = regrouped(rng, &words, "l");
    if rng.u8(..3) == 0 {
        spoil(rng, &mut words);
    }
    text += &rng.choice([regrouped, shifted]).unwrap()(rng, &words, "r");

    // A side that stops early binds a variable to a huge part of the other.
    let middle = rng.usize(LETTERS..words.len());
    let part = format!("@l{middle}");
    let mut sides = [
        rng.choice(["@l", "@l", "@l", &part]).unwrap().to_owned(),
        "@r".to_owned(),
    ];
    for side in &mut sides {
        let ends = ["A", "A", "B", "B", "c", "s(A)", "X", "V", "g(B,W)"];
        *side += &format!("({})", rng.choice(ends).unwrap());
    }
    rng.shuffle(&mut sides);
    let more = match rng.u8(..6) {
        0 => format!(", A = {part}(B)"),
        1 => format!(", {part}(C) = B"),
        _ => String::new(),
    };
    text + &format!("unify {} = {}{more}.\n", sides[0], sides[1])
}

/// The left sides and the right sides of some equations.
struct Problem {
    grammar: Grammar,
    left: Vec<Term>,
    right: Vec<Term>,
}

impl Problem {
    fn new(text: &str) -> Self {
        let mut grammar = Grammar::new().unwrap();
        let document = grammar.parse(text).unwrap();
        let equations = document.query_at(0).unwrap().equations.iter();
        let (left, right) = equations
            .map(|&sides| <[_; 2]>::from(sides).map(|side| Term::try_from(side).unwrap()))
            .map(<(Term, Term)>::from)
            .unzip();
        Self {
            grammar,
            left,
            right,
        }
    }

    fn equations(&self, right_bank: u32) -> Vec<(BankedTerm, BankedTerm)> {
        let pairs = self.left.iter().zip(&self.right);
        let banked = pairs.map(|(left, right)| (left.in_bank(0), right.in_bank(right_bank)));
        banked.collect()
    }

    fn load(&self, stg: &mut Stg, terms: &[Term], variables: Variables) -> Nonterminal {
        let load = |&term| stg.load(&self.grammar, term, variables);
        let parts: Vec<_> = terms.iter().map(load).collect();
        stg.tuple(&parts)
    }

    /// Both sides for the paper's algorithm, the left in bank 0.
    fn for_the_paper(&self, right: Variables) -> (Stg, Nonterminal, Nonterminal) {
        let mut stg = Stg::default();
        let left = self.load(&mut stg, &self.left, Variables::Bank(0));
        let right = self.load(&mut stg, &self.right, right);
        (stg, left, right)
    }

    fn check_unification(&mut self, right_bank: u32) -> Result<bool, &'static str> {
        let (mut stg, s, t) = self.for_the_paper(Variables::Bank(right_bank));
        let (expected, equations) = (stg.unify(s, t), self.equations(right_bank));
        let mut unifier = self.grammar.substitution().unwrap();
        if self.grammar.unify_all(&mut unifier, &equations).unwrap() != expected {
            return Err("the answers to unification differ");
        }
        if !expected {
            return Ok(false);
        }

        let mut numbers = self.grammar.renumbering().unwrap();
        let mut apply = |term| self.grammar.apply_renumbered(&unifier, term, &mut numbers);
        let (left, right): (Vec<_>, Vec<_>) = (equations.iter())
            .map(|&(left, right)| (apply(left).unwrap(), apply(right).unwrap()))
            .unzip();
        // Each result must be an instance of the other.
        let (mut open, s_open, t_open) = self.for_the_paper(Variables::Bank(right_bank));
        let [left_rigid, right_rigid] =
            [&left, &right].map(|terms| self.load(&mut open, terms, Variables::Rigid));
        if !open.unify(left_rigid, right_rigid) {
            return Err("the unifier leaves the sides different");
        }
        if !open.unify(s_open, left_rigid) || !open.unify(t_open, left_rigid) {
            return Err("the result is no instance of the sides");
        }
        stg.freeze();
        let general = self.load(&mut stg, &left, Variables::Bank(2));
        if !stg.unify(general, s) {
            return Err("the unifier is not most general");
        }
        Ok(true)
    }

    fn check_matching(&mut self) -> Result<bool, &'static str> {
        let (mut stg, pattern, target) = self.for_the_paper(Variables::Rigid);
        let (expected, equations) = (stg.unify(pattern, target), self.equations(0));
        let mut matcher = self.grammar.substitution().unwrap();
        if self.grammar.match_all(&mut matcher, &equations).unwrap() != expected {
            return Err("the answers to matching differ");
        }
        if expected {
            let apply = |&term| self.grammar.apply(&matcher, term).unwrap();
            let instances: Vec<_> = self.left.iter().map(apply).collect();
            let instance = self.load(&mut stg, &instances, Variables::Rigid);
            if !stg.unify(instance, target) {
                return Err("the match does not give the target");
            }
        }
        Ok(expected)
    }
}

/// Runs `check` on seeded problems, of which a fair share must come out either way.
fn check_seeds(first: u64, check: impl Fn(&mut Problem, u64) -> Result<bool, &'static str>) {
    let count = std::env::var("TERMZIP_HUGE_SEEDS").map_or(60, |count| count.parse().unwrap());
    let mut solved = 0;
    for seed in first..first + count {
        let bits = if seed % 15 == 0 { 66 } else { 16 + seed % 20 };
        let text = random_problem(&mut Rng::with_seed(seed), bits as u32);
        match check(&mut Problem::new(&text), seed) {
            Ok(answer) => solved += u64::from(answer),
            Err(fault) => panic!("seed {seed}: {fault}\n{text}"),
        }
    }
    let fair = count / 20..=count - count / 20;
    assert!(fair.contains(&solved), "{solved} of {count} were solvable");
}

#[test]
fn unifiers_are_those_of_the_paper() {
    check_seeds(0, |problem, seed| {
        problem.check_unification(u32::from(seed % 4 == 0))
    });
}

#[test]
fn matches_are_those_of_the_paper() {
    check_seeds(1 << 32, |problem, _| problem.check_matching());
}
