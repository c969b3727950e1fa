//! Subsumption.

use super::solve::Mode;
use super::{Grammar, Substitution, Symbol, Term};
use crate::base::{Error, Result};
use crate::index::Solver;

/// An atom with a sign. A bare term converts into a positive one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    /// A first-order term.
    pub atom: Term,
    /// Whether the atom is negated.
    pub is_negative: bool,
}

impl From<Term> for Literal {
    fn from(atom: Term) -> Self {
        let is_negative = false;
        Self { atom, is_negative }
    }
}

impl Grammar {
    /// Whether one match turns the literals of `general` into as many distinct literals of
    /// `special`, each of the same sign. An atom whose root is `equality`, a symbol of arity 2,
    /// may be matched either way round.
    ///
    /// A substitution is extended by that match, as by [`Grammar::match_term`] with both lists in
    /// bank 0. On "no" or an error it stays as it was.
    ///
    /// The problem is NP-complete. It takes polynomial time if `general` has a bounded length, or
    /// if its literals share no unbound variable.
    pub fn subsumes(
        &mut self,
        substitution: Option<&mut Substitution>,
        general: &[Literal],
        special: &[Literal],
        equality: Option<Symbol>,
    ) -> Result<bool> {
        let lists = [general, special].map(|list| list.iter().copied());
        self.subsumes_lists(substitution, lists, equality)
    }

    /// [`Grammar::subsumes`] for literals that come from iterators, as C's two arrays do.
    #[inline]
    pub(crate) fn subsumes_lists(
        &mut self,
        substitution: Option<&mut Substitution>,
        lists: [impl ExactSizeIterator<Item = Literal> + Clone; 2],
        equality: Option<Symbol>,
    ) -> Result<bool> {
        let equality = equality.map(|symbol| self.symbol_id(symbol)).transpose()?;
        if equality.is_some_and(|symbol| self.store.symbols[symbol].arity != 2) {
            return Err(Error::InvalidArgument(
                "the equality symbol must have arity 2",
            ));
        }
        let needs_rules = |&subsumes: &bool| subsumes && substitution.is_some();
        self.call_keeping(needs_rules, |grammar| {
            let lengths = [lists[0].len(), lists[1].len()];
            (grammar.objects.indexes.subsumption).start(&grammar.store, lengths)?;
            for (number, list) in lists.iter().enumerate() {
                for Literal { atom, is_negative } in list.clone() {
                    let atom = grammar.indexable_id(atom)?;
                    let problem = &mut grammar.objects.indexes.subsumption;
                    problem.add(&grammar.store, number, atom, is_negative)?;
                }
            }
            let (store, objects) = (&mut grammar.store, &mut grammar.objects);
            let bindings = match &substitution {
                Some(substitution) => objects.substitutions.get_mut(store, &substitution.0)?,
                None => &mut objects.indexes.bindings,
            };
            Mode::Match.claim(bindings)?;
            let stacks = &mut grammar.stacks;
            let mut solver = Solver { bindings, stacks };
            let answer = (objects.indexes.subsumption).decide(store, &mut solver, equality);
            if substitution.is_none() {
                solver.bindings.undo(0);
            }
            answer
        })
    }
}
