//! The last tier: a complete search by guesses (the paper's section 3), on any pattern and target.
//!
//! Equations are simplified until each has the form `F(A) = B` with a new `F`. The search then
//! guesses the distinct subterm `B'` of `B` that `A` is, and records only `F ∈ Contexts(B, B')`.
//! Should `F` meet another target, their joint context fixes it. So branches are disjoint, and a
//! dag of `n` nodes has at most `n^k` of them for `k` context variables.
//!
//! Each module uses only those above it.
//!
//! | Module | Job |
//! |---|---|
//! | [`targets`] | Compares and cuts targets. |
//! | [`branch`] | What is known on a branch, what follows from it, and its independent components. |
//! | [`filter`] | Rules branches out, or counts them at once: by sizes, an automaton or an index. |
//! | [`heavy`] | Lists or counts the matches in a target of exponential height. |
//! | [`engine`] | Holds a branch, and the state of those methods. |
//! | [`choose`] | Selects a guess, and lists its branches. |
//! | [`problem`] | Does all that needs no guess, once. |
//! | [`count`](mod@count), [`depth_first`], [`enumeration`] | Walk the branches. |

mod branch;
mod choose;
mod count;
mod depth_first;
mod engine;
mod enumeration;
mod filter;
mod heavy;
mod problem;
mod targets;

pub(super) use count::count;
pub(super) use enumeration::Enumeration;
pub(super) use problem::Problem;
pub(crate) use targets::joint::joint_context;
