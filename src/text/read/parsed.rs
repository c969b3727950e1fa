//! What a text says, as nodes of the store.

use std::ops::Range;

use super::constraints::Constraint;
use super::names::Nonterminals;
use super::settings::Settings;
use crate::base::SyntaxError;
use crate::solve::context::{Mark, Query};
use crate::store::{NodeId, SymbolId};
use crate::template::Skeleton;

/// What a query asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum QueryKind {
    /// The most general unifier of the equations.
    Unify,
    /// A substitution that turns the left sides into the right sides.
    Match,
    /// The number of such substitutions.
    Count,
    /// Whether the sides are equal as they stand.
    Equal,
    /// How the left side stands to the right one in the text's Knuth-Bendix order.
    Kbo,
    /// The same in its lexicographic path order.
    Lpo,
    /// Whether the sides differ only by a renaming of variables.
    Variant,
    /// The least general generalisation of the sides.
    Generalize,
    /// The normal form of one term, which is given as both sides.
    Normalize,
    /// Whether the sides have the same normal form.
    Join,
    /// The places of a marked term.
    Find,
}

impl QueryKind {
    const ALL: [Self; 11] = [
        Self::Unify,
        Self::Match,
        Self::Count,
        Self::Equal,
        Self::Kbo,
        Self::Lpo,
        Self::Variant,
        Self::Generalize,
        Self::Normalize,
        Self::Join,
        Self::Find,
    ];

    /// The word that starts such a query.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Unify => "unify",
            Self::Match => "match",
            Self::Count => "count",
            Self::Equal => "equal",
            Self::Kbo => "kbo",
            Self::Lpo => "lpo",
            Self::Variant => "variant",
            Self::Generalize => "generalize",
            Self::Normalize => "normalize",
            Self::Join => "join",
            Self::Find => "find",
        }
    }

    /// What stands between the sides in such a query. `normalize` has only one side.
    pub fn separator(self) -> Option<&'static str> {
        match self {
            Self::Normalize => None,
            Self::Kbo | Self::Lpo | Self::Generalize => Some(","),
            _ => Some("="),
        }
    }

    pub(super) fn of(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.keyword() == word)
    }

    pub(super) fn takes_many_equations(self) -> bool {
        self == Self::Unify || self.takes_context_variables()
    }

    pub(super) fn takes_context_variables(self) -> bool {
        self == Self::Equal || self.takes_constraints()
    }

    pub(crate) fn takes_constraints(self) -> bool {
        matches!(self, Self::Match | Self::Count | Self::Find)
    }
}

/// One statement, by where [`Parsed`] keeps it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Statement {
    Rule(u32),
    /// A nonterminal, and its place among the rules with parameters.
    Template(u32, u32),
    Query(usize),
    Rewrite(usize),
    Precedence,
    Weight,
    Expression,
}

impl Statement {
    /// The nonterminal that it defines.
    pub fn rule(self) -> Option<u32> {
        match self {
            Self::Rule(number) | Self::Template(number, _) => Some(number),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub(crate) struct ParsedQuery {
    pub kind: QueryKind,
    pub line: usize,
    /// Its part of [`Parsed::equations`].
    pub equations: Range<usize>,
    /// Its part of [`Parsed::constraints`], and its place in [`Parsed::searches`].
    pub(super) constraints: Range<usize>,
    pub(super) mark: Option<Mark>,
    pub search: Option<usize>,
    /// Where its first equation starts in the text.
    pub(super) body: usize,
}

#[derive(Debug, Default)]
pub(crate) struct ParsedRewrite {
    pub sides: [NodeId; 2],
    pub is_equation: bool,
    pub line: usize,
    /// Where its left side starts in the text.
    pub(super) body: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Parsed {
    pub rules: Nonterminals,
    /// The rules with parameters and their nonterminals, in the order of the text.
    pub templates: Vec<(u32, Skeleton)>,
    pub queries: Vec<ParsedQuery>,
    pub equations: Vec<[NodeId; 2]>,
    pub(super) constraints: Vec<Constraint>,
    /// The queries that have constraints or a mark.
    pub searches: Vec<Query>,
    pub warnings: Vec<SyntaxError>,
    pub rewrites: Vec<ParsedRewrite>,
    pub settings: Settings,
    /// Where the settings stand, the rules with parameters, and all that depends on such a rule.
    pub passages: Vec<(Statement, Range<usize>)>,
    /// The variables that were written `_`.
    pub anonymous: Vec<SymbolId>,
    /// How many anonymous variables are in use after this text. Stored only if the call succeeds.
    pub spent_anonymous: [usize; 2],
    /// The result for [`Goal::Expression`](super::Goal::Expression).
    pub expression: NodeId,
}
