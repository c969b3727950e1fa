//! Reading: from bytes to the store's rules, and errors with their place.

/// The error for a fault at a place of the parser's text, with a cause as for `format!`.
macro_rules! fault {
    ($parser:ident, $place:expr, $($cause:tt)*) => {
        $parser.fault($place, format_args!($($cause)*))
    };
}

mod advice;
mod constraints;
mod expression;
mod forward;
mod fresh;
mod names;
mod occurrences;
mod parameters;
mod parsed;
mod parser;
mod queries;
mod quotes;
mod scanner;
mod settings;

pub(crate) use names::Nonterminals;
pub use parsed::QueryKind;
pub(crate) use parsed::{Parsed, ParsedQuery, Statement};
pub(crate) use parser::{Goal, parse};
pub(crate) use scanner::tokens;
pub(crate) use settings::Settings;
