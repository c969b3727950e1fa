//! Rules with parameters.

use super::leases::{Lease, Leases};
use super::{Expr, Grammar, Term, Variable};
use crate::base::{Error, Result};
use crate::store::Resident;
use crate::template::{Builder, Skeleton, from_term};

pub(super) type Templates = Leases<Skeleton>;

/// A rule with parameters, such as `@swap(A,B) := pair(B,A)`. It belongs to one grammar, and keeps
/// what it needs through [`Grammar::collect`]. A clone is the same rule.
#[derive(Clone, Debug)]
pub struct Template {
    lease: Lease,
    arity: usize,
}

impl Template {
    /// The number of parameters.
    pub fn arity(&self) -> usize {
        self.arity
    }
}

impl Grammar {
    /// The rule whose calls give `body` with their arguments for `parameters`. These are distinct,
    /// and `body` may hold each any number of times. Its other variables stay as they are.
    ///
    /// The time is linear in the rules of `body` that hold variables.
    ///
    /// ```
    /// let mut grammar = termzip::Grammar::new()?;
    /// let body = grammar.parse_term("pair(B, s^1000(A))")?;
    /// let parameters = [grammar.named_variable("A")?, grammar.named_variable("B")?];
    /// let swap = grammar.template(body, &parameters)?;
    ///
    /// let arguments = [grammar.parse_expr("a")?, grammar.parse_expr("b")?];
    /// let result = grammar.call_template(&swap, &arguments)?;
    /// let expected = grammar.parse_expr("pair(b, s^1000(a))")?;
    /// assert!(grammar.equal(result, expected)?);
    /// # Ok::<(), termzip::Error>(())
    /// ```
    pub fn template(&mut self, body: Term, parameters: &[Variable]) -> Result<Template> {
        let body = self.term_id(body)?;
        self.call(|grammar| {
            let leaf = |&variable: &Variable| {
                Ok(grammar.store.symbols[grammar.variable_id(variable)?].leaf)
            };
            let parameters = grammar.each_checked(parameters, leaf)?;
            let skeleton = from_term(&mut grammar.store, body, &parameters)?;
            grammar.grant_template(skeleton)
        })
    }

    /// The body of `template` with `arguments` for its parameters, all at once.
    ///
    /// One argument may be a context if its parameter occurs exactly once, and the result is then
    /// a context. If no parameter is repeated, time and new rules are linear in the number of
    /// arguments, whatever the size of the body.
    pub fn call_template(&mut self, template: &Template, arguments: &[Expr]) -> Result<Expr> {
        self.call(|grammar| {
            let arguments = grammar.expr_ids(arguments)?;
            let Grammar { store, objects, .. } = grammar;
            let skeleton = objects.templates.get(store, &template.lease)?;
            let (expected, given) = (skeleton.arity(), arguments.len());
            if expected != given {
                return Err(Error::WrongArity { expected, given });
            }
            let mut contexts = (0..given).filter(|&index| !store[arguments[index]].is_term());
            if let Some(index) = contexts.next() {
                if contexts.next().is_some() {
                    return Err(Error::InvalidArgument("only one argument may be a context"));
                } else if skeleton.refuses_context(index).is_some() {
                    return Err(Error::InvalidArgument(
                        "an argument may be a context only if its parameter occurs exactly once",
                    ));
                }
            }
            let result = Builder::default().call_closed(store, skeleton, &arguments)?;
            Ok(grammar.expr_handle(result))
        })
    }

    /// [`Template::arity`] for C, where each call checks that its object is the grammar's.
    #[cfg(feature = "capi")]
    pub(crate) fn template_arity(&self, template: &Template) -> Result<usize> {
        let skeleton = self.objects.templates.get(&self.store, &template.lease);
        skeleton.map(Skeleton::arity)
    }

    pub(super) fn grant_template(&mut self, skeleton: Skeleton) -> Result<Template> {
        let (arity, bytes) = (skeleton.arity(), skeleton.bytes());
        let lease = self.objects.templates.grant(&self.store, skeleton)?;
        self.store.budget.hold(bytes);
        Ok(Template { lease, arity })
    }
}
