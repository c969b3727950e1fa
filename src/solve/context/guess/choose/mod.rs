//! Selecting what to guess, and listing the branches of the guess.

pub(super) mod choice;
mod plan;
mod repeats;
mod searches;
mod separator;
