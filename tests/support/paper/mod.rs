//! The paper's own unification algorithm (Fig. 6), as an oracle for huge terms and as a peer in
//! the benchmarks. It reads rules through the public API and shares nothing else with the library.
//!
//! Each round builds the preorder words, finds their first difference with a cubic table, and
//! binds one variable by rewriting its rule. It recurses as deep as the grammar is.

mod table;
mod words;

use std::collections::HashMap;

use termzip::{ContextRule, Expr, Grammar, Head, Term, TermRule};
use words::{Letter, Shape, Size, Word, Words};

/// The number of a rule.
pub type Nonterminal = usize;

/// How to read a term's variables.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Variables {
    /// As unknowns, apart from those of other banks.
    Bank(u32),
    /// As constants, which turns unification into matching.
    Rigid,
}

/// Def. 2.2.
#[derive(Clone)]
enum Rule {
    Hole,
    /// At most one argument is a context. A variable has none.
    Application(Letter, Vec<Nonterminal>),
    /// A context, and the term or context in its hole.
    Plug(Nonterminal, Nonterminal),
    /// A variable that has been bound.
    Alias(Nonterminal),
}

/// A singleton tree grammar.
#[derive(Default)]
pub struct Stg {
    rules: Vec<Rule>,
    letters: HashMap<(Head, Variables), Letter>,
    unknowns: HashMap<Letter, Nonterminal>,
    loaded: HashMap<(Expr, Variables), Nonterminal>,
}

impl Stg {
    /// Copies the rules of a first-order term.
    pub fn load(&mut self, grammar: &Grammar, term: Term, variables: Variables) -> Nonterminal {
        self.load_expr(grammar, term.into(), variables)
    }

    /// One term that holds all of `terms`, so that several equations become one.
    pub fn tuple(&mut self, terms: &[Nonterminal]) -> Nonterminal {
        self.add(Rule::Application(Letter::MAX, terms.to_vec()))
    }

    /// Turns the variables that are still unbound into constants.
    pub fn freeze(&mut self) {
        self.unknowns.clear();
    }

    /// Fig. 6. The bindings stay in the grammar, also after a failure.
    pub fn unify(&mut self, s: Nonterminal, t: Nonterminal) -> bool {
        loop {
            let mut preorder = Preorder::default();
            let [left, right] = [s, t].map(|term| preorder.word(self, term));
            let Some((index, [a, b])) = table::first_difference(&preorder.words, left, right)
            else {
                return true;
            };
            let (variable, other_side) = match () {
                () if self.unknowns.contains_key(&a) => (a, t),
                () if self.unknowns.contains_key(&b) => (b, s),
                () => return false,
            };
            let value = self.subterm(&mut preorder, other_side, index);
            let word = preorder.word(self, value);
            if preorder.words.contains(word, variable) {
                return false;
            }
            self.rules[self.unknowns[&variable]] = Rule::Alias(value);
        }
    }

    /// kExt (Def. 4.4): the term or context at a preorder index, from 0.
    fn subterm(&mut self, preorder: &mut Preorder, root: Nonterminal, index: Size) -> Nonterminal {
        match self.rules[root].clone() {
            _ if index == 0 => root,
            Rule::Alias(value) => self.subterm(preorder, value, index),
            Rule::Application(_, arguments) => {
                let mut index = index - 1;
                for argument in arguments {
                    match preorder.size(self, argument) {
                        size if index < size => return self.subterm(preorder, argument, index),
                        size => index -= size,
                    }
                }
                unreachable!("the index lies inside the term")
            }
            Rule::Plug(outer, inner) => {
                let left = preorder.halves(self, outer).left;
                let (hole, filler) = (preorder.length(left), preorder.size(self, inner));
                if index >= hole + filler {
                    return self.subterm(preorder, outer, index - filler + 1);
                }
                if index >= hole {
                    return self.subterm(preorder, inner, index - hole);
                }
                let part = self.subterm(preorder, outer, index);
                match preorder.halves(self, part).has_hole {
                    true => self.add(Rule::Plug(part, inner)),
                    false => part,
                }
            }
            Rule::Hole => unreachable!("a hole has one position"),
        }
    }

    fn add(&mut self, rule: Rule) -> Nonterminal {
        self.rules.push(rule);
        self.rules.len() - 1
    }

    fn letter(&mut self, head: Head, variables: Variables) -> Letter {
        let next = self.letters.len();
        *self.letters.entry((head, variables)).or_insert(next)
    }

    fn load_expr(&mut self, grammar: &Grammar, expr: Expr, variables: Variables) -> Nonterminal {
        let is_ground = grammar.is_ground(expr).unwrap();
        let variables = if is_ground {
            Variables::Rigid
        } else {
            variables
        };
        if let Some(&known) = self.loaded.get(&(expr, variables)) {
            return known;
        }
        let load = |stg: &mut Self, part: Expr| stg.load_expr(grammar, part, variables);
        let application = |stg: &mut Self, symbol, arguments: Vec<Expr>| {
            let arguments = arguments.into_iter().map(|part| load(stg, part)).collect();
            Rule::Application(
                stg.letter(Head::Symbol(symbol), Variables::Rigid),
                arguments,
            )
        };
        let exprs = |terms: Vec<Term>| terms.into_iter().map(Expr::from).collect::<Vec<_>>();
        let rule = match expr {
            Expr::Term(term) => match grammar.term_rule(term).unwrap() {
                TermRule::Variable(variable) => {
                    let letter = self.letter(variable.into(), variables);
                    if variables != Variables::Rigid {
                        self.unknowns.insert(letter, self.rules.len());
                    }
                    Rule::Application(letter, vec![])
                }
                TermRule::Application(symbol, terms) => application(self, symbol, exprs(terms)),
                TermRule::Plug(outer, inner) => {
                    Rule::Plug(load(self, outer.into()), load(self, inner.into()))
                }
                rule => panic!("not a first-order rule: {rule:?}"),
            },
            Expr::Context(context) => match grammar.context_rule(context).unwrap() {
                ContextRule::Hole => Rule::Hole,
                ContextRule::Layer {
                    symbol,
                    before,
                    after,
                } => {
                    let arguments = [exprs(before), vec![grammar.hole().into()], exprs(after)];
                    application(self, symbol, arguments.concat())
                }
                ContextRule::Compose(outer, inner) => {
                    Rule::Plug(load(self, outer.into()), load(self, inner.into()))
                }
                ContextRule::Power(base, exponent) => {
                    let base = load(self, base.into());
                    Rule::Alias(self.power(base, exponent.to_string().parse().unwrap()))
                }
                rule => panic!("not a first-order rule: {rule:?}"),
            },
        };
        let nonterminal = self.add(rule);
        self.loaded.insert((expr, variables), nonterminal);
        nonterminal
    }

    /// The paper has no powers, so they are spelled out by squaring.
    fn power(&mut self, base: Nonterminal, exponent: Size) -> Nonterminal {
        if exponent == 1 {
            return base;
        }
        let half = self.power(base, exponent / 2);
        let square = self.add(Rule::Plug(half, half));
        match exponent % 2 {
            0 => square,
            _ => self.add(Rule::Plug(square, base)),
        }
    }
}

/// The preorder word left and right of the hole. All of a term's is on the left.
#[derive(Clone, Copy, Default)]
struct Halves {
    left: Option<Word>,
    right: Option<Word>,
    has_hole: bool,
}

/// Fig. 4, for the rules that are asked for.
#[derive(Default)]
struct Preorder {
    words: Words,
    known: HashMap<Nonterminal, Halves>,
}

impl Preorder {
    fn word(&mut self, stg: &Stg, term: Nonterminal) -> Word {
        self.halves(stg, term).left.unwrap()
    }

    fn length(&self, word: Option<Word>) -> Size {
        word.map_or(0, |word| self.words.length(word))
    }

    /// A hole counts as one.
    fn size(&mut self, stg: &Stg, nonterminal: Nonterminal) -> Size {
        let halves = self.halves(stg, nonterminal);
        self.length(halves.left) + Size::from(halves.has_hole) + self.length(halves.right)
    }

    fn halves(&mut self, stg: &Stg, nonterminal: Nonterminal) -> Halves {
        if let Some(&known) = self.known.get(&nonterminal) {
            return known;
        }
        let mut whole = Halves::default();
        match &stg.rules[nonterminal] {
            Rule::Hole => whole.has_hole = true,
            Rule::Alias(value) => whole = self.halves(stg, *value),
            Rule::Application(letter, arguments) => {
                whole.left = Some(self.words.add(Shape::Letter(*letter)));
                for &argument in arguments {
                    let part = self.halves(stg, argument);
                    self.append(&mut whole, part);
                }
            }
            Rule::Plug(outer, inner) => {
                let (outer, inner) = (self.halves(stg, *outer), self.halves(stg, *inner));
                whole.left = outer.left;
                self.append(&mut whole, inner);
                let closing = Halves {
                    left: outer.right,
                    ..Halves::default()
                };
                self.append(&mut whole, closing);
            }
        }
        self.known.insert(nonterminal, whole);
        whole
    }

    fn append(&mut self, whole: &mut Halves, part: Halves) {
        if whole.has_hole {
            whole.right = self.words.join(whole.right, part.left);
        } else {
            let left = self.words.join(whole.left, part.left);
            *whole = Halves { left, ..part };
        }
    }
}
