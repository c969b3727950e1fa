//! Reading terms and rules.
//!
//! termzip_root() shows a term as a tree, however it is stored. termzip_rule() shows how.

use super::arguments::gather;
use super::prelude::*;
use crate::{ContextRule, Expr, Natural, TermRule};

/// The form of a rule, with the children that termzip_rule() reports for it.
#[repr(C)]
pub enum termzip_form {
    /// A variable. No children.
    TERMZIP_FORM_VARIABLE = 0,
    /// A term `f(A, ..)` or a constant. The children are its arguments.
    TERMZIP_FORM_APPLICATION = 1,
    /// A term `C[A]`. The children are C and A.
    TERMZIP_FORM_PLUG = 2,
    /// The context `[.]`. No children.
    TERMZIP_FORM_HOLE = 3,
    /// A context variable. No children.
    TERMZIP_FORM_CONTEXT_VARIABLE = 4,
    /// A context `f(A, .., [.], ..)`. The children are its arguments, the hole among them.
    TERMZIP_FORM_LAYER = 5,
    /// A context `C[D]`. The children are C and D.
    TERMZIP_FORM_COMPOSE = 6,
    /// A context `C^n`, n at least 2. The child is C, and termzip_exponent() gives n.
    TERMZIP_FORM_POWER = 7,
}

/// The root of a term and its arguments, whatever its rule.
///
/// Cost: linear in the arity, without allocation. If the root lies inside a context, the call
/// also adds at most one rule per level of the term's rules.
///
/// @param head Gets the symbol or context variable at the root. It equals `term` exactly if
///     that is a variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_root(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    head: *mut termzip_head,
    arguments: *mut termzip_term,
    capacity: usize,
    count: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let (head, arguments) = (out!(head), out!(arguments[capacity], count));
        if let Some((root, children)) = grammar.shallow_root(Term(term))? {
            arguments.set(children.map(Raw::raw))?;
            return head.set_handle(root);
        }
        grammar.atomically(move |grammar| {
            let (root, children) = grammar.root(Term(term))?;
            arguments.set(children.into_iter().map(Raw::raw))?;
            head.set_handle(root)
        })
    })
}

/// The rule that defines a term or context. `f(A, C)` reads back as `f(A, [.])` composed with C.
/// Cost: linear in the children.
///
/// @param head Gets the rule's symbol or variable, or TERMZIP_NONE if its form has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_rule(
    grammar: *mut termzip_grammar,
    expr: termzip_expr,
    form: *mut termzip_form,
    head: *mut termzip_head,
    children: *mut termzip_expr,
    capacity: usize,
    count: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let (form, head, children) = (out!(form), out!(head), out!(children[capacity], count));
        let rule = flat_rule(grammar, grammar.expr_from_raw(expr)?)?;
        children.set(rule.2.into_iter())?;
        form.set(rule.0)?;
        head.set(rule.1)
    })
}

fn flat_rule(grammar: &Grammar, expr: Expr) -> Outcome<(termzip_form, u64, Vec<u64>)> {
    use termzip_form::*;
    let headless = |form, children: &[u64]| {
        Ok((
            form,
            TERMZIP_NONE,
            gather(children.iter().copied().map(Ok))?,
        ))
    };
    match expr {
        Expr::Term(term) => match grammar.term_rule(term)? {
            TermRule::Variable(variable) => Ok((TERMZIP_FORM_VARIABLE, variable.raw(), vec![])),
            TermRule::Application(symbol, arguments) => {
                let arguments = gather(arguments.iter().map(|argument| Ok(argument.raw())))?;
                Ok((TERMZIP_FORM_APPLICATION, symbol.raw(), arguments))
            }
            TermRule::Plug(outer, inner) => headless(TERMZIP_FORM_PLUG, &[outer.0, inner.0]),
        },
        Expr::Context(context) => match grammar.context_rule(context)? {
            ContextRule::Hole => headless(TERMZIP_FORM_HOLE, &[]),
            ContextRule::Variable(variable) => {
                Ok((TERMZIP_FORM_CONTEXT_VARIABLE, variable.raw(), vec![]))
            }
            ContextRule::Layer {
                symbol,
                before,
                after,
            } => {
                let argument = |index: usize| match index.cmp(&before.len()) {
                    std::cmp::Ordering::Less => Ok(before[index].raw()),
                    std::cmp::Ordering::Equal => Ok(grammar.hole().raw()),
                    std::cmp::Ordering::Greater => Ok(after[index - before.len() - 1].raw()),
                };
                let arguments = gather((0..before.len() + 1 + after.len()).map(argument))?;
                Ok((TERMZIP_FORM_LAYER, symbol.raw(), arguments))
            }
            ContextRule::Compose(outer, inner) => {
                headless(TERMZIP_FORM_COMPOSE, &[outer.0, inner.0])
            }
            ContextRule::Power(base, _) => headless(TERMZIP_FORM_POWER, &[base.0]),
        },
    }
}

/// The exponent of a context whose form is TERMZIP_FORM_POWER.
///
/// @retval TERMZIP_WRONG_KIND The context has another form.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_exponent(
    grammar: *mut termzip_grammar,
    power: termzip_context,
    exponent: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(exponent, length).set_number(&exponent_of(grammar, power)?)
    })
}

/// termzip_exponent() in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_exponent_u64(
    grammar: *mut termzip_grammar,
    power: termzip_context,
    exponent: *mut u64,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(exponent).set_number(&exponent_of(grammar, power)?)
    })
}

fn exponent_of(grammar: &Grammar, power: termzip_context) -> crate::Result<Natural> {
    match grammar.context_rule(Context(power))? {
        ContextRule::Power(_, exponent) => Ok(exponent),
        _ => Err(Error::WrongKind {
            expected: "a power",
            found: "a context of another form",
        }),
    }
}

/// Whether a term or context has no variable of either kind. Cost: constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_is_ground(
    grammar: *mut termzip_grammar,
    expr: termzip_expr,
    is_ground: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(is_ground).set(grammar.is_ground(grammar.expr_from_raw(expr)?)?)
    })
}

/// Whether a term's rules are free of contexts. Two plain terms are equal exactly if their
/// handles are. Cost: constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_is_plain(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    is_plain: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(is_plain).set(grammar.is_plain(Term(term))?)
    })
}
