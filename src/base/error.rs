//! Why a call failed. "No solution" is a result, never an error.

/// The result of a call that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call failed. A call that fails changes nothing that the caller can see.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The call used up its steps.
    #[error("the step limit was reached")]
    StepLimit,
    /// The call used up its time.
    #[error("the time limit was reached")]
    TimeLimit,
    /// The call would take the grammar past its memory limit.
    #[error("the memory limit was reached")]
    MemoryLimit,
    /// The system refused an allocation.
    #[error("out of memory")]
    OutOfMemory,
    /// The grammar's interrupt token is tripped.
    #[error("interrupted")]
    Interrupted,
    /// A handle or object is not live in this grammar.
    #[error("not live in this grammar: the handle was reclaimed or belongs to another grammar")]
    BadHandle,
    /// A handle stands for another kind of thing than the call takes.
    #[error("expected {expected}, but got {found}")]
    WrongKind {
        /// What the call takes.
        expected: &'static str,
        /// What it got.
        found: &'static str,
    },
    /// A symbol got the wrong number of arguments.
    #[error("the symbol has arity {expected}, but got {given} arguments")]
    WrongArity {
        /// The symbol's arity.
        expected: usize,
        /// The number of arguments.
        given: usize,
    },
    /// An index, path or depth lies outside its term or context.
    #[error("out of range: {0}")]
    OutOfRange(&'static str),
    /// An input is past one of the [`limits`](crate::limits), or a result past the caller's.
    #[error("{what} is past the limit of {limit}")]
    TooLarge {
        /// What was measured.
        what: &'static str,
        /// The most that is allowed.
        limit: u64,
    },
    /// A first-order operation would have to solve for a context variable.
    #[error("first-order solving cannot bind a context variable: use context matching")]
    NotFirstOrder,
    /// Unification and matching met in one substitution.
    #[error("a substitution holds either a unifier or a match: undo its bindings or use another")]
    MixedSubstitution,
    /// The instance of a term would hold two variables of one name, from different banks.
    #[error(
        "`{name}` of bank {} and `{name}` of bank {} would become one variable: apply the unifier \
         with a renumbering",
        banks[0],
        banks[1]
    )]
    #[non_exhaustive]
    NameClash {
        /// The name of both variables.
        name: String,
        /// Their banks.
        banks: [u32; 2],
    },
    /// An argument makes no sense for another reason.
    #[error("{0}")]
    InvalidArgument(&'static str),
    /// A setting or a rule makes no sense. The text names the symbol or variable at fault.
    #[error("{0}")]
    Inadmissible(String),
    /// Rewriting came back to a term, so there is no normal form to reach.
    #[error("rewriting comes back to a term, and so never ends")]
    Loop,
    /// Text is not in the problem syntax.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
}

impl Error {
    /// Whether a limit or an interrupt stopped the call, so that its answer is unknown.
    pub fn is_limit(&self) -> bool {
        use Error::{Interrupted, MemoryLimit, OutOfMemory, StepLimit, TimeLimit};
        matches!(
            self,
            StepLimit | TimeLimit | MemoryLimit | OutOfMemory | Interrupted
        )
    }
}

/// A fault in text, and where it is.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{line}:{column}: {cause}")]
#[non_exhaustive]
pub struct SyntaxError {
    /// The line, from 1.
    pub line: usize,
    /// The column in code points, from 1.
    pub column: usize,
    /// What is wrong.
    pub cause: String,
}
