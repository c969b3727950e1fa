//! Visiting the solved forms one by one, depth first.
//!
//! A component without a solution is not helped by other guesses in its siblings. So the search goes
//! straight back to the guess that made the component, and remembers the failure.

use crate::base::{Number, Result, bytes_of};
use crate::solve::context::guess::branch::components::Component;
use crate::solve::context::guess::choose::choice::{Branches, Choice};
use crate::solve::context::guess::engine::Engine;
use crate::solve::context::guess::problem::Problem;
use crate::store::Store;

/// A frame, and one of the components that its branch leaves.
type Origin = (usize, usize);

/// One guess on the current branch. Guess 0 stands for the problem, and has no other branch.
#[derive(Default)]
struct Guess {
    origin: Origin,
    choice: Choice,
    mark: usize,
    components: Vec<Component>,
}

pub(crate) struct Search {
    pub engine: Engine,
    frames: Vec<Guess>,
    /// The frames below this have been component of a solved form.
    fruitful: usize,
    /// Whether a form may fix a context variable where a set `Contexts(B, B')` would do.
    prefers_occurrences: bool,
}

impl Search {
    /// A search before its first solved form, unless it is plain that there is none.
    pub fn new(
        store: &mut Store,
        problem: &Problem,
        prefers_occurrences: bool,
    ) -> Result<Option<Self>> {
        let Some((engine, components)) = problem.start(store)? else {
            return Ok(None);
        };

        let root = Guess {
            components,
            ..Guess::default()
        };
        Ok(Some(Self {
            engine,
            frames: store.budget.collect([root])?,
            fruitful: 0,
            prefers_occurrences,
        }))
    }

    /// The numbers of the branches that lead to the current solved form.
    pub fn path(&self) -> impl ExactSizeIterator<Item = u64> {
        self.frames[1..].iter().map(|frame| frame.choice.current)
    }

    /// Takes a new search to the solved form that an earlier one had reached.
    pub fn replay(&mut self, store: &mut Store, path: &[u64]) -> Result<()> {
        for &branch in path {
            if let Some(origin) = self.unsolved() {
                self.guess(store, origin, branch)?;
                self.advance(store)?;
            }
        }
        self.fruitful = self.frames.len();
        Ok(())
    }

    /// Goes to the next solved form, which the engine then holds. `more` bytes are held elsewhere.
    pub fn next(&mut self, store: &mut Store, more: usize) -> Result<bool> {
        if self.fruitful > 0 && !self.backtrack(store, more)? {
            return Ok(false);
        }
        while let Some(origin) = self.unsolved() {
            match self
                .engine
                .answer(&self.frames[origin.0].components[origin.1].key)
            {
                Some(_) => self.frames.truncate(origin.0 + 1),
                None => self.guess(store, origin, 0)?,
            }
            if !self.backtrack(store, more)? {
                return Ok(false);
            }
        }
        self.fruitful = self.frames.len();
        Ok(true)
    }

    /// The first component that has no frame yet.
    fn unsolved(&self) -> Option<Origin> {
        let (mut frame, mut component) = (self.frames.len() - 1, 0);
        while component == self.frames[frame].components.len() {
            if frame == 0 {
                return None;
            }
            (frame, component) = self.frames[frame].origin;
            component += 1;
        }
        Some((frame, component))
    }

    /// Adds a frame for a component, just before its branch number `branch`.
    fn guess(&mut self, store: &mut Store, origin: Origin, branch: u64) -> Result<()> {
        let (engine, component) = (
            &mut self.engine,
            &self.frames[origin.0].components[origin.1],
        );
        let mut choice = if self.prefers_occurrences
            && let Some(shape) = engine.exact_shape(store, component, origin.0 == 0)?
        {
            Choice::about(
                store,
                component.goals[0],
                Branches::Occurrences(shape, Default::default()),
            )
        } else {
            engine.plan(store, component)?
        };
        choice.seek(store, engine, branch)?;
        let frame = Guess {
            origin,
            choice,
            mark: engine.branch.assignment.mark(),
            components: Vec::new(),
        };
        store.budget.push(&mut self.frames, frame)
    }

    /// Takes the next branch of the last frame, if it has one.
    fn advance(&mut self, store: &mut Store) -> Result<bool> {
        let [earlier @ .., top] = &mut self.frames[..] else {
            return Ok(false);
        };
        let component = &earlier[top.origin.0].components[top.origin.1];
        let components = top
            .choice
            .advance(store, &mut self.engine, (component, top.mark))?;
        Ok(components
            .map(|components| top.components = components)
            .is_some())
    }

    /// Takes the next branch of the last frame that has one and can make a difference.
    fn backtrack(&mut self, store: &mut Store, more: usize) -> Result<bool> {
        while let [_, .., top] = &self.frames[..] {
            let (last, (parent, component)) = (self.frames.len() - 1, top.origin);
            self.audit(store, more);
            if self.advance(store)? {
                return Ok(true);
            }
            if last < self.fruitful {
                self.fruitful = last;
                self.frames.pop();
            } else {
                let key = &self.frames[parent].components[component].key;
                self.engine.remember(store, key, Number::ZERO)?;
                self.frames.truncate(parent + 1);
            }
        }
        Ok(false)
    }

    pub fn audit(&mut self, store: &Store, more: usize) {
        let bytes = |frame: &Guess| {
            let components = frame.components.iter().map(Component::bytes).sum::<usize>();
            frame.choice.bytes() + bytes_of(&frame.components) + components
        };
        let frames = || bytes_of(&self.frames) + self.frames.iter().map(bytes).sum::<usize>();
        self.engine.audit(&store.budget, || more + frames());
    }
}
