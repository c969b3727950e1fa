//! The words of a [`Program`](super::Program), and their rules.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Word(pub(super) u32);

impl Word {
    pub const EMPTY: Self = Self(0);
}

/// Two numbers that mean something to the caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Letter(pub u32, pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum WordRule {
    Empty,
    Letter(Letter),
    /// Neither part is empty.
    Concat(Word, Word),
    /// Two or more copies of a word that is no run itself. The length says how many.
    Run(Word),
}

impl WordRule {
    /// The first and the last word that it is made of.
    #[inline]
    pub fn parts(self) -> [Word; 2] {
        match self {
            Self::Concat(left, right) => [left, right],
            Self::Run(base) => [base; 2],
            Self::Empty | Self::Letter(_) => [Word::EMPTY; 2],
        }
    }
}
