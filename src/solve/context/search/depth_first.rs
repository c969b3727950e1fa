//! Visiting the solved forms one by one, depth first.
//!
//! A part without a solution is not helped by other guesses in its siblings. So the search goes
//! straight back to the guess that made the part, and remembers the failure.

use crate::bank::Store;
use crate::base::{Result, UBig, bytes_of};
use crate::solve::context::branch::components::Part;
use crate::solve::context::engine::Engine;
use crate::solve::context::guess::choice::{Branches, Choice};
use crate::solve::context::problem::Problem;

/// A frame, and one of the parts that its branch leaves.
type Origin = (usize, usize);

/// One guess on the current branch. Frame 0 stands for the problem, and has no other branch.
#[derive(Default)]
struct Frame {
    origin: Origin,
    choice: Choice,
    mark: usize,
    parts: Vec<Part>,
}

pub(crate) struct Search {
    pub engine: Engine,
    frames: Vec<Frame>,
    /// The frames below this have been part of a solved form.
    fruitful: usize,
    /// Whether a form may fix a context variable where a set `Contexts(B, B')` would do.
    prefers_places: bool,
}

impl Search {
    /// A search before its first solved form, unless it is plain that there is none.
    pub fn new(store: &mut Store, problem: &Problem, prefers_places: bool) -> Result<Option<Self>> {
        let Some((engine, parts)) = problem.start(store)? else {
            return Ok(None);
        };

        let root = Frame {
            parts,
            ..Frame::default()
        };
        Ok(Some(Self {
            engine,
            frames: store.budget.collect([root])?,
            fruitful: 0,
            prefers_places,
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
                .answer(&self.frames[origin.0].parts[origin.1].key)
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

    /// The first part that has no frame yet.
    fn unsolved(&self) -> Option<Origin> {
        let (mut frame, mut part) = (self.frames.len() - 1, 0);
        while part == self.frames[frame].parts.len() {
            if frame == 0 {
                return None;
            }
            (frame, part) = self.frames[frame].origin;
            part += 1;
        }
        Some((frame, part))
    }

    /// Adds a frame for a part, just before its branch number `branch`.
    fn guess(&mut self, store: &mut Store, origin: Origin, branch: u64) -> Result<()> {
        let (engine, part) = (&mut self.engine, &self.frames[origin.0].parts[origin.1]);
        let mut choice = if self.prefers_places
            && let Some(shape) = engine.exact_shape(store, part, origin.0 == 0)?
        {
            Choice::about(store, part.goals[0], Branches::Places(shape))
        } else {
            engine.plan(store, part)?
        };
        choice.seek(store, engine, branch)?;
        let frame = Frame {
            origin,
            choice,
            mark: engine.assignment.mark(),
            parts: Vec::new(),
        };
        store.budget.push(&mut self.frames, frame)
    }

    /// Takes the next branch of the last frame, if it has one.
    fn advance(&mut self, store: &mut Store) -> Result<bool> {
        let [earlier @ .., top] = &mut self.frames[..] else {
            return Ok(false);
        };
        let part = &earlier[top.origin.0].parts[top.origin.1];
        let parts = top
            .choice
            .advance(store, &mut self.engine, (part, top.mark))?;
        Ok(parts.map(|parts| top.parts = parts).is_some())
    }

    /// Takes the next branch of the last frame that has one and can make a difference.
    fn backtrack(&mut self, store: &mut Store, more: usize) -> Result<bool> {
        while let [_, .., top] = &self.frames[..] {
            let (last, (parent, part)) = (self.frames.len() - 1, top.origin);
            self.audit(store, more);
            if self.advance(store)? {
                return Ok(true);
            }
            if last < self.fruitful {
                self.fruitful = last;
                self.frames.pop();
            } else {
                let key = &self.frames[parent].parts[part].key;
                self.engine.remember(store, key, UBig::ZERO)?;
                self.frames.truncate(parent + 1);
            }
        }
        Ok(false)
    }

    pub fn audit(&mut self, store: &Store, more: usize) {
        let bytes = |frame: &Frame| {
            let parts = frame.parts.iter().map(Part::bytes).sum::<usize>();
            frame.choice.bytes() + bytes_of(&frame.parts) + parts
        };
        let frames = || bytes_of(&self.frames) + self.frames.iter().map(bytes).sum::<usize>();
        self.engine.audit(&store.budget, || more + frames());
    }
}
