//! Context matching with constraints, and the places of a marked term.

use static_assertions::assert_impl_all;

use super::context_matching::{Solutions, write};
use super::leases::Lease;
use super::{ContextVariable, Expr, Grammar, Substitution, Symbol, Term};
use crate::base::{Error, Natural, Result, bytes_of, limits};
use crate::position::{self, Descent, Position};
use crate::solve::context::{self, Mark, Query, StepTest, Wanted};
use crate::store::{Keep, NodeId, Resident, Store};
use crate::substitution;

/// A context matching problem that can have constraints, and a mark.
///
/// It belongs to the grammar that made it, and keeps its terms alive there. It may be dropped on
/// any thread, before or after the grammar.
///
/// ```
/// # use termzip::{Grammar, Step};
/// let mut grammar = Grammar::new()?;
/// let pattern = grammar.parse_term("F(item(X,Y))")?;
/// let list = grammar.parse_term("item(a,item(item(b,nil),nil))")?;
/// let mut search = grammar.search(&[(pattern, list)])?;
/// let f = grammar.named_context_variable("F")?;
/// grammar.along(&mut search, f, &[Step::to(1)])?;
/// assert_eq!(grammar.search_count(&search)?, 2.into());
///
/// grammar.mark_term(&mut search, 0, &[0, 0][..])?;
/// let mut places = grammar.places(&search)?;
/// assert_eq!(grammar.next_place(&mut places)?, Some(1.into()));
/// assert_eq!(grammar.next_place(&mut places)?, Some(3.into()));
/// # Ok::<(), termzip::Error>(())
/// ```
#[derive(Debug)]
pub struct Search(Lease);

/// The places of a [`Search`] that [`Grammar::next_place`] has yet to give. It lives as that does.
#[derive(Debug)]
pub struct Places(Lease);

assert_impl_all!(Search: Send, Sync);
assert_impl_all!(Places: Send, Sync);

/// Some steps from a symbol to one of its arguments. A context's hole path is a word of steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Step {
    /// The symbol, or any.
    pub symbol: Option<Symbol>,
    /// The argument, from 0, or any.
    pub argument: Option<usize>,
}

impl Step {
    /// Any step from this symbol.
    pub fn from_symbol(symbol: Symbol) -> Self {
        let (symbol, argument) = (Some(symbol), None);
        Self { symbol, argument }
    }

    /// Any step to this argument.
    pub fn to(argument: usize) -> Self {
        let (symbol, argument) = (None, Some(argument));
        Self { symbol, argument }
    }
}

#[derive(Default)]
pub(super) struct SearchState {
    query: Query,
    /// Those of the patterns, sorted.
    variables: Vec<NodeId>,
}

impl Resident for SearchState {
    fn bytes(&self) -> usize {
        self.query.bytes() + bytes_of(&self.variables)
    }

    fn roots(&self, keep: Keep<'_>) -> Result<()> {
        self.query.roots(keep)
    }
}

const UNKNOWN: Error = Error::InvalidArgument("the variable occurs in no pattern of the search");
const UNMARKED: Error = Error::InvalidArgument("the search has no mark");

impl Grammar {
    /// A search for the solutions of a problem as [`Grammar::match_contexts`] takes it.
    pub fn search(&mut self, equations: &[(Term, Term)]) -> Result<Search> {
        self.call(|grammar| {
            let mut query = Query::default();
            write(&grammar.store, equations.iter().copied(), &mut query)?;
            grammar.grant_search(query)
        })
    }

    pub(super) fn grant_search(&mut self, query: Query) -> Result<Search> {
        let (store, budget) = (&self.store, &self.store.budget);
        let patterns = budget.collect(query.equations.iter().map(|own| own.pattern))?;
        let mut variables = substitution::variables(store, &patterns)?;
        variables.sort_unstable();
        let state = SearchState { query, variables };
        let bytes = state.bytes();
        let lease = self.objects.searches.grant(store, state)?;
        budget.hold(bytes);
        Ok(Search(lease))
    }

    /// Keeps the solutions in which each step of a variable's hole path is one of `steps`.
    pub fn along(
        &mut self,
        search: &mut Search,
        variable: ContextVariable,
        steps: &[Step],
    ) -> Result<()> {
        self.restrict_steps(search, variable, steps, true)
    }

    /// Keeps the solutions in which no step of a variable's hole path is one of `steps`.
    pub fn avoids(
        &mut self,
        search: &mut Search,
        variable: ContextVariable,
        steps: &[Step],
    ) -> Result<()> {
        self.restrict_steps(search, variable, steps, false)
    }

    fn restrict_steps(
        &mut self,
        search: &Search,
        variable: ContextVariable,
        steps: &[Step],
        is_along: bool,
    ) -> Result<()> {
        let variable = self.store.symbols[self.context_variable_id(variable)?].leaf;
        self.call(|grammar| {
            let mut tests = grammar.each_checked(steps, |step| {
                let symbol = step.symbol.map(|symbol| grammar.symbol_id(symbol));
                Ok(StepTest::new(is_along, symbol.transpose()?, step.argument))
            })?;
            let no_step = (is_along && steps.is_empty()).then_some(StepTest::NO_STEP);
            grammar.store.budget.extend(&mut tests, no_step)?;
            grammar.constrain(search, &[variable], |store, query| {
                query.restrict(&store.budget, variable, None, &tests)
            })
        })
    }

    /// Keeps the solutions in which a variable's hole path has exactly `depth` steps, which is at
    /// most [`limits::MAX_DEPTH`].
    pub fn depth(
        &mut self,
        search: &mut Search,
        variable: ContextVariable,
        depth: usize,
    ) -> Result<()> {
        let variable = self.store.symbols[self.context_variable_id(variable)?].leaf;
        limits::check("the depth of a context variable", depth, limits::MAX_DEPTH)?;
        self.call(|grammar| {
            grammar.constrain(search, &[variable], |store, query| {
                query.restrict(&store.budget, variable, Some(depth as u32), &[])
            })
        })
    }

    /// Keeps the solutions in which a variable of either kind differs from `other`: a variable of its
    /// kind, or a term or context without variables.
    pub fn differ(
        &mut self,
        search: &mut Search,
        variable: impl Into<Expr>,
        other: impl Into<Expr>,
    ) -> Result<()> {
        let pair = [self.expr_id(variable)?, self.expr_id(other)?];
        context::check_disequation(&self.store, pair).map_err(Error::InvalidArgument)?;
        let variables = &pair[..2 - usize::from(self.store[pair[1]].is_ground())];
        self.call(|grammar| {
            grammar.constrain(search, variables, |store, query| {
                store.budget.push(&mut query.disequations, pair)
            })
        })
    }

    fn constrain(
        &mut self,
        search: &Search,
        variables: &[NodeId],
        add: impl FnOnce(&Store, &mut Query) -> Result<()>,
    ) -> Result<()> {
        let (store, state) = (
            &self.store,
            self.objects.searches.get_mut(&self.store, &search.0)?,
        );
        if variables
            .iter()
            .any(|own| state.variables.binary_search(own).is_err())
        {
            return Err(UNKNOWN);
        }
        store.budget.keep(|| add(store, &mut state.query))
    }

    /// Marks the subterm at a position of the pattern of one equation, in place of any earlier mark.
    /// A context variable counts as a symbol with one argument.
    pub fn mark_term<'a>(
        &mut self,
        search: &mut Search,
        equation: usize,
        position: impl Into<Position<'a>>,
    ) -> Result<()> {
        let position = position.into();
        self.call(|Self { store, objects, .. }| {
            let query = &mut objects.searches.get_mut(store, &search.0)?.query;
            let own = query
                .equations
                .get(equation)
                .ok_or(Error::OutOfRange("there is no such equation"))?;
            let above = Descent::to(store, own.pattern, position)?.above(store)?;
            query.mark = Some(Mark { equation, above });
            Ok(())
        })
    }

    /// The target of the equation that has the mark.
    pub fn marked_target(&self, search: &Search) -> Result<Term> {
        let query = &self.objects.searches.get(&self.store, &search.0)?.query;
        Ok(self.term_handle(query.equations[query.mark.ok_or(UNMARKED)?.equation].target))
    }

    /// [`Grammar::count_matches`] under the constraints. Each disequation can double the time.
    pub fn search_count(&mut self, search: &Search) -> Result<Natural> {
        self.call_without_trace(|Self { store, objects, .. }| {
            let query = &objects.searches.get(store, &search.0)?.query;
            context::count(store, &mut objects.history, query).map(Natural)
        })
    }

    /// [`Grammar::solutions`] under the constraints that the search has now.
    pub fn search_solutions(&mut self, search: &Search) -> Result<Solutions> {
        self.call(|Self { store, objects, .. }| {
            let query = &objects.searches.get(store, &search.0)?.query;
            let (index, solver) = objects.solvers.occupy(store)?;
            solver.load(store, Wanted::Solutions, |own| {
                query.copy(&store.budget).map(|copy| *own = copy)
            })?;
            Ok(Solutions(objects.solvers.lease(store, index)))
        })
    }

    /// [`Grammar::verify`], and whether the substitution satisfies the constraints.
    pub fn search_verify(&mut self, substitution: &Substitution, search: &Search) -> Result<bool> {
        self.call_without_trace(|Self { store, objects, .. }| {
            let bindings = objects.substitutions.get(store, &substitution.0)?;
            context::verify(
                store,
                bindings,
                &objects.searches.get(store, &search.0)?.query,
            )
        })
    }

    /// The number of *places*: the positions of the marked equation's target at which the marked term
    /// stands in some solution.
    pub fn count_places(&mut self, search: &Search) -> Result<Natural> {
        self.marked_target(search)?;
        self.call_without_trace(|Self { store, objects, .. }| {
            let query = &objects.searches.get(store, &search.0)?.query;
            context::count_places(store, &mut objects.history, query).map(Natural)
        })
    }

    /// Prepares to list the places of the search as it is now. The work is left to [`Grammar::next_place`].
    pub fn places(&mut self, search: &Search) -> Result<Places> {
        self.marked_target(search)?;
        self.call(|Self { store, objects, .. }| {
            let query = &objects.searches.get(store, &search.0)?.query;
            let (index, places) = objects.places.occupy(store)?;
            places.load(store, query)?;
            Ok(Places(objects.places.lease(store, index)))
        })
    }

    /// The preorder index of the next place, in ascending order. It builds no context.
    ///
    /// An error does not change `places`, so the call can be repeated with higher limits.
    pub fn next_place(&mut self, places: &mut Places) -> Result<Option<Natural>> {
        let found = self.next_place_with(places, false, |index| Ok(index.clone()))?;
        Ok(found.map(|(index, _)| index))
    }

    /// What `take` makes of the next place, and the subterm there if that is wanted. If `take` fails,
    /// the place is still the next.
    #[inline]
    pub(crate) fn next_place_with<T>(
        &mut self,
        places: &mut Places,
        wants_subterm: bool,
        mut take: impl FnMut(&Natural) -> Result<T>,
    ) -> Result<Option<(T, Option<Term>)>> {
        let found = self.call(|Self { store, objects, .. }| {
            let places = objects.places.get_mut(store, &places.0)?;
            places.next(store, &mut objects.history, |store, index, target| {
                let index = Natural(index);
                let subterm = wants_subterm
                    .then(|| position::subterm(store, target, Position::Index(&index)));
                let subterm = subterm.transpose()?;
                Ok((take(&index)?, subterm))
            })
        })?;
        Ok(found.map(|(taken, subterm)| (taken, subterm.map(|id| self.term_handle(id)))))
    }
}
