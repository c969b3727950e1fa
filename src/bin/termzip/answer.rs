//! Working out the answer to one query, and the solutions that will be shown with it.

use std::collections::hash_map::{Entry, HashMap};
use std::hash::{DefaultHasher, Hasher};
use std::ops::Range;

use termzip::{
    BankedTerm, Document, Error, Expr, Grammar, Head, Natural, Query, QueryKind, Result, Search,
    Solutions, Substitution, Term,
};

use crate::clock::Clock;
use crate::lists::{collect, push};
use crate::memory;

/// Longer solutions are not read by people, and stay in the order in which they were found.
const MOST_SORTED: usize = 10_000;
/// The search for a new solution gives up after this many in a row that differ only in a `_`.
const MOST_REPEATS: u64 = 100_000;
/// The steps for learning whether there is a solution beyond those that were asked for. After k
/// repeats, the next try gets a (k+1)-th of them, so that a run of slow repeats ends too.
const LOOKAHEAD_STEPS: u64 = 200_000_000;

type Equation = (Term, Term);
type Solution = Vec<(Head, Expr)>;

#[derive(Debug, Default)]
pub struct Answer {
    /// What `--brief` prints.
    pub verdict: String,
    /// The term whose size the verdict is.
    pub value: Option<Expr>,
    /// The bindings of all solutions.
    pub bindings: Vec<(Head, Expr)>,
    /// Each solution's part of `bindings`.
    pub solutions: Vec<Range<usize>>,
    /// For a `find`, its target and its first places.
    pub places: Option<(Term, Vec<Natural>)>,
    /// Whether the list of solutions or places was cut.
    pub is_cut: bool,
    /// The limit that cut it, if it was not the number asked for.
    pub stopped_by: Option<Error>,
}

impl Answer {
    pub fn of(holds: bool) -> Self {
        Self::new(if holds { "yes" } else { "no" })
    }

    pub fn new(verdict: impl ToString) -> Self {
        let verdict = verdict.to_string();
        Self {
            verdict,
            ..Self::default()
        }
    }

    fn add(&mut self, solution: Solution) -> Result<()> {
        let first = self.bindings.len();
        for binding in solution {
            push(&mut self.bindings, binding)?;
        }
        push(&mut self.solutions, first..self.bindings.len())
    }
}

pub struct Solver<'a> {
    grammar: &'a mut Grammar,
    substitution: &'a mut Substitution,
    document: &'a Document,
    clock: Clock,
    /// The solutions so far by hash, where two may differ only in a `_`.
    seen: HashMap<u64, Vec<usize>>,
    /// The hashes of their values, each of which took a pass over its rules.
    hashes: HashMap<Expr, u64>,
}

impl<'a> Solver<'a> {
    pub fn new(
        grammar: &'a mut Grammar,
        substitution: &'a mut Substitution,
        document: &'a Document,
        clock: Clock,
    ) -> Self {
        Self {
            grammar,
            substitution,
            document,
            clock,
            seen: HashMap::new(),
            hashes: HashMap::new(),
        }
    }

    /// Answers with up to `wanted` solutions, or without a look at any.
    pub fn answer(
        mut self,
        (index, query): (usize, Query<'_>),
        wanted: Option<usize>,
    ) -> Result<Answer> {
        let answer = match query.kind {
            QueryKind::Equal => self
                .are_equal(query.equations.iter().copied())
                .map(Answer::of),
            kind if query.is_search => self.search(kind, index, wanted),
            kind => self.solve(kind, query.equations, wanted),
        };
        self.grammar.undo(self.substitution, 0)?;
        answer
    }

    fn solve(
        &mut self,
        kind: QueryKind,
        sides: &[(Expr, Expr)],
        wanted: Option<usize>,
    ) -> Result<Answer> {
        let terms = |&(left, right): &(Expr, Expr)| Ok((left.try_into()?, right.try_into()?));
        let equations: Vec<Equation> = collect(sides.iter().map(terms))?;
        let banked = collect(
            equations
                .iter()
                .map(|&(left, right)| Ok((left.into(), right.into()))),
        )?;
        let grammar = self.clock.limit(self.grammar)?;
        let solved = match kind {
            QueryKind::Unify => grammar.unify_all(self.substitution, &banked),
            _ => grammar.match_all(self.substitution, &banked),
        };
        let holds = match solved {
            Err(Error::NotFirstOrder) => return self.match_contexts(kind, &equations, wanted),
            solved => solved?,
        };
        if kind == QueryKind::Count {
            return Ok(Answer::new(u8::from(holds)));
        }
        let mut answer = Answer::of(holds);
        match wanted.filter(|_| holds) {
            None => {}
            Some(0) => answer.is_cut = true,
            Some(_) if kind == QueryKind::Unify => answer.add(self.unifier()?)?,
            Some(_) => answer.add(self.bindings()?.0)?,
        }
        Ok(answer)
    }

    fn match_contexts(
        &mut self,
        kind: QueryKind,
        equations: &[Equation],
        wanted: Option<usize>,
    ) -> Result<Answer> {
        let grammar = self.clock.limit(self.grammar)?;
        match wanted {
            _ if kind == QueryKind::Count => grammar.count_matches(equations).map(Answer::new),
            None => grammar
                .match_contexts(self.substitution, equations)
                .map(Answer::of),
            Some(_) => {
                let solutions = grammar.solutions(equations)?;
                self.first_solutions(solutions, wanted)
            }
        }
    }

    /// Answers a query that has constraints or a mark.
    fn search(&mut self, kind: QueryKind, index: usize, wanted: Option<usize>) -> Result<Answer> {
        let search = self
            .clock
            .limit(self.grammar)?
            .document_search(self.document, index)?;
        let grammar = self.clock.limit(self.grammar)?;
        match kind {
            QueryKind::Count => grammar.search_count(&search).map(Answer::new),
            QueryKind::Match => {
                let solutions = grammar.search_solutions(&search)?;
                self.first_solutions(solutions, wanted)
            }
            _ => {
                let count = grammar.count_places(&search)?;
                let (mut answer, mut places) = (Answer::new(&count), Vec::new());
                let wanted = (wanted.unwrap_or(0) as u64).min(count.to_u64().unwrap_or(u64::MAX));
                answer.stopped_by = self.list_places(&search, wanted, &mut places).err();
                answer.is_cut = count > (places.len() as u64).into();
                answer.places = Some((self.grammar.marked_target(&search)?, places));
                Ok(answer)
            }
        }
    }

    /// A limit that strikes only cuts the list.
    fn list_places(&mut self, search: &Search, wanted: u64, list: &mut Vec<Natural>) -> Result<()> {
        let (clock, mut places) = (self.clock.for_searching(), self.grammar.places(search)?);
        for _ in 0..wanted {
            let place = clock.limit(self.grammar)?.next_place(&mut places)?;
            push(list, place.expect("they were counted"))?;
        }
        Ok(())
    }

    fn first_solutions(
        &mut self,
        mut solutions: Solutions,
        wanted: Option<usize>,
    ) -> Result<Answer> {
        let holds = self.advance(&mut solutions)?;
        let mut answer = Answer::of(holds);
        if let Some(wanted) = wanted.filter(|_| holds) {
            self.list(&mut solutions, wanted, &mut answer)?;
        }
        Ok(answer)
    }

    /// Lists solutions from the current one on. A limit that strikes after it only cuts the list.
    fn list(
        &mut self,
        solutions: &mut Solutions,
        wanted: usize,
        answer: &mut Answer,
    ) -> Result<()> {
        answer.is_cut = true;
        if wanted == 0 {
            return Ok(());
        }
        self.add_if_new(answer)?;
        if answer.bindings.is_empty() {
            // Every variable is a `_`, so all solutions look alike.
            answer.is_cut = false;
            return Ok(());
        }
        self.clock = self.clock.for_searching();
        match self.list_rest(solutions, wanted, answer) {
            Ok(is_cut) => answer.is_cut = is_cut,
            Err(error) => answer.stopped_by = Some(error),
        }
        self.grammar.set_step_limit(None);
        if let Some(extra) = answer.solutions.get(wanted) {
            answer.bindings.truncate(extra.start);
            answer.solutions.truncate(wanted);
        }
        Ok(())
    }

    /// Goes on to one solution more than `wanted`, and says whether that exists.
    fn list_rest(
        &mut self,
        solutions: &mut Solutions,
        wanted: usize,
        answer: &mut Answer,
    ) -> Result<bool> {
        // Writing solutions out takes more memory than finding them.
        let (mut repeats, for_writing) = (0, memory::room() / 4 * 3);
        while answer.solutions.len() <= wanted {
            if memory::room() < for_writing {
                return Err(Error::MemoryLimit);
            }
            let is_limited = repeats > 0 || answer.solutions.len() == wanted;
            let steps = is_limited.then(|| LOOKAHEAD_STEPS / (repeats + 1));
            self.grammar.set_step_limit(steps);
            if !self.advance(solutions)? {
                return Ok(false);
            }
            repeats = if self.add_if_new(answer)? {
                0
            } else {
                repeats + 1
            };
            if repeats > MOST_REPEATS {
                return Err(Error::StepLimit);
            }
        }
        Ok(true)
    }

    fn advance(&mut self, solutions: &mut Solutions) -> Result<bool> {
        self.clock
            .limit(self.grammar)?
            .next_solution(solutions, self.substitution)
    }

    /// Adds the current match, unless it would look like an earlier one.
    fn add_if_new(&mut self, answer: &mut Answer) -> Result<bool> {
        let (mut solution, hides_context) = self.bindings()?;
        // The context variables fix all others, so only a hidden one can make a repeat.
        if hides_context {
            self.sort(&mut solution);
            let mut hasher = DefaultHasher::new();
            for &(_, value) in &solution {
                hasher.write_u64(match self.hashes.entry(value) {
                    Entry::Occupied(known) => *known.get(),
                    Entry::Vacant(new) => *new.insert(self.clock.limit(self.grammar)?.hash(value)?),
                });
            }
            for index in self.seen.entry(hasher.finish()).or_default().clone() {
                let old = &answer.bindings[answer.solutions[index].clone()];
                if self.are_equal(old.iter().zip(&solution).map(|(old, new)| (old.1, new.1)))? {
                    return Ok(false);
                }
            }
            self.seen
                .entry(hasher.finish())
                .or_default()
                .push(answer.solutions.len());
        }
        answer.add(solution).map(|()| true)
    }

    fn are_equal(&mut self, pairs: impl Iterator<Item = (Expr, Expr)>) -> Result<bool> {
        for (left, right) in pairs {
            if !self.clock.limit(self.grammar)?.equal(left, right)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The bindings of the named variables, and whether a context variable is a `_`.
    fn bindings(&self) -> Result<(Solution, bool)> {
        let (mut solution, mut hides_context) = (Vec::new(), false);
        for index in 0..self.grammar.mark(self.substitution)? {
            self.clock.check()?;
            let binding = self.grammar.binding(self.substitution, index)?;
            if self.document.is_anonymous(binding.variable) {
                hides_context |= matches!(binding.variable, Head::ContextVariable(_));
            } else {
                push(&mut solution, (binding.variable, binding.value))?;
            }
        }
        if solution.len() <= MOST_SORTED {
            self.sort(&mut solution);
        }
        Ok((solution, hides_context))
    }

    /// Sorts by name, with `X2` before `X10`.
    fn sort(&self, solution: &mut Solution) {
        solution.sort_unstable_by_key(|&(variable, _)| {
            let name = self.grammar.name(variable).expect("variables last");
            (
                name.trim_end_matches(|c: char| c.is_ascii_digit()),
                name.len(),
                name,
            )
        });
    }

    /// The bindings of the named variables, fully applied.
    fn unifier(&mut self) -> Result<Solution> {
        let (mut solution, _) = self.bindings()?;
        let values = solution
            .iter()
            .map(|&(_, value)| Term::try_from(value).map(BankedTerm::from));
        let values = collect(values)?;
        let applied = self
            .clock
            .limit(self.grammar)?
            .apply_all(self.substitution, &values)?;
        for (binding, value) in solution.iter_mut().zip(applied) {
            binding.1 = value.into();
        }
        Ok(solution)
    }
}
