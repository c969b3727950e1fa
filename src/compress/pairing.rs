//! Re-Pair on a set of words: the most frequent pair of letters becomes a letter, again and again.
//!
//! Runs become powers at once, so no two neighbours are equal and no two occurrences of a pair
//! overlap. A pair gets all its occurrences when the younger of its letters is made, and only
//! loses them afterwards. So occurrence lists are never edited, only checked, and a pair moves
//! down the queue of counts when it is next looked at. The time is linear in the words.

use super::progress::Progress;
use crate::base::{Budget, Map, Result, bytes_of, limits};
use crate::store::NodeId;

/// No cell, letter or pair.
const NONE: u32 = u32::MAX;

/// What a letter stands for. Its parts are earlier letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Letter {
    /// A context, or the term that ends a word.
    Rule(NodeId),
    Pair(u32, u32),
    Run(u32, u32),
}

/// A place in a word. A word keeps its first cell, and a cell that was removed has no letter.
#[derive(Clone, Copy)]
struct Cell {
    letter: u32,
    previous: u32,
    next: u32,
    /// The pair that starts here.
    pair: u32,
}

#[derive(Clone, Copy)]
struct Pair {
    count: u32,
    /// Where its cells lie in [`Queue::occurrences`].
    start: u32,
    end: u32,
    next_in_bucket: u32,
}

#[derive(Default)]
struct Queue {
    pairs: Vec<Pair>,
    /// The cells of each pair lie together, so that the processor can fetch several at once.
    occurrences: Vec<u32>,
    /// By count, the first of the pairs that had this count when they were filed.
    buckets: Vec<u32>,
}

impl Queue {
    /// Files the pairs from `first` on, whose cells are in `counted`.
    fn admit(&mut self, budget: &Budget, first: u32, counted: &[(u32, u32)]) -> Result<()> {
        let mut end = self.occurrences.len() as u32;
        for number in first..self.pairs.len() as u32 {
            let pair = &mut self.pairs[number as usize];
            (pair.start, pair.end) = (end, end);
            end += pair.count;
            self.file(budget, number)?;
        }
        let room = std::iter::repeat_n(NONE, counted.len());
        budget.extend(&mut self.occurrences, room)?;
        for &(number, cell) in counted {
            budget.step()?;
            let pair = &mut self.pairs[number as usize];
            self.occurrences[pair.end as usize] = cell;
            pair.end += 1;
        }
        Ok(())
    }

    fn file(&mut self, budget: &Budget, pair: u32) -> Result<()> {
        let count = self.pairs[pair as usize].count as usize;
        if count >= 2 {
            let missing = (count + 1).saturating_sub(self.buckets.len());
            budget.extend(&mut self.buckets, std::iter::repeat_n(NONE, missing))?;
            let next = std::mem::replace(&mut self.buckets[count], pair);
            self.pairs[pair as usize].next_in_bucket = next;
        }
        budget.step()
    }

    /// Takes out a most frequent pair, if it occurs at least twice.
    fn pop(&mut self, budget: &Budget) -> Result<Option<u32>> {
        while let Some(first) = self.buckets.pop() {
            budget.step()?;
            if let Some(&pair) = self.pairs.get(first as usize) {
                let is_current = pair.count as usize == self.buckets.len();
                self.buckets.push(pair.next_in_bucket);
                if is_current {
                    return Ok(Some(first));
                }
                self.file(budget, first)?;
            }
        }
        Ok(None)
    }
}

#[derive(Default)]
pub(super) struct LinkedWords {
    pub letters: Vec<Letter>,
    cells: Vec<Cell>,
    /// The letters of rules and runs.
    known: Map<Letter, u32>,
    queue: Queue,
}

impl LinkedWords {
    /// The cell that the next [`LinkedWords::push`] fills.
    pub fn end(&self) -> u32 {
        self.cells.len() as u32
    }

    /// Appends to the newest word, which starts at cell `first`.
    pub fn push(&mut self, budget: &Budget, first: u32, rule: NodeId) -> Result<()> {
        // There are at most three occurrences per cell, and they need numbers too.
        let end = self.end();
        limits::check("the number of layers", end as usize, limits::MAX_RULES)?;
        let previous = if end == first { NONE } else { end - 1 };
        let cell = Cell {
            letter: self.known_letter(budget, Letter::Rule(rule))?,
            previous,
            next: NONE,
            pair: NONE,
        };
        if let Some(previous) = self.cells.get_mut(previous as usize) {
            previous.next = end;
        }
        budget.push(&mut self.cells, cell)
    }

    /// The letters of the word that starts at cell `first`.
    pub fn word(&self, first: u32) -> impl Iterator<Item = u32> {
        let cell = |at: u32| self.cells.get(at as usize);
        std::iter::successors(cell(first), move |last| cell(last.next)).map(|cell| cell.letter)
    }

    pub fn replace_pairs(&mut self, budget: &Budget, progress: &mut Progress<'_>) -> Result<()> {
        progress.begin_stage(0.75);
        self.settle(budget, 0..self.end())?;
        let (mut made, mut replaced) = (Vec::new(), 0);
        while let Some(pair) = self.queue.pop(budget)? {
            let (Pair { start, end, .. }, mut letter) = (self.queue.pairs[pair as usize], NONE);
            made.clear();
            for entry in start..end {
                budget.step()?;
                let at = self.queue.occurrences[entry as usize];
                let cell = self.cells[at as usize];
                if cell.pair != pair {
                    continue;
                }
                if letter == NONE {
                    let both = Letter::Pair(cell.letter, self.letter_at(cell.next));
                    letter = self.new_letter(budget, both)?;
                }
                self.absorb_next(at);
                self.cells[at as usize].letter = letter;
                budget.push(&mut made, at)?;
                replaced += 1;
                progress.step(budget, replaced, self.cells.len())?;
            }
            self.settle(budget, made.iter().copied())?;
        }
        self.queue = Queue::default();
        Ok(())
    }

    fn letter_at(&self, at: u32) -> u32 {
        self.cells.get(at as usize).map_or(NONE, |cell| cell.letter)
    }

    fn new_letter(&mut self, budget: &Budget, letter: Letter) -> Result<u32> {
        budget.push(&mut self.letters, letter)?;
        Ok(self.letters.len() as u32 - 1)
    }

    fn known_letter(&mut self, budget: &Budget, letter: Letter) -> Result<u32> {
        if let Some(&known) = self.known.get(&letter) {
            return Ok(known);
        }
        let new = self.new_letter(budget, letter)?;
        budget.insert(&mut self.known, letter, new).map(|_| new)
    }

    /// Removes the cell after `at`, and the three pairs that this changes.
    fn absorb_next(&mut self, at: u32) {
        let Cell { previous, next, .. } = self.cells[at as usize];
        for changed in [previous, at, next] {
            let cell = self.cells.get_mut(changed as usize);
            let pair = cell.map_or(NONE, |cell| std::mem::replace(&mut cell.pair, NONE));
            if let Some(pair) = self.queue.pairs.get_mut(pair as usize) {
                pair.count -= 1;
            }
        }
        let after = self.cells[next as usize].next;
        self.cells[next as usize].letter = NONE;
        self.cells[at as usize].next = after;
        if let Some(after) = self.cells.get_mut(after as usize) {
            after.previous = at;
        }
    }

    /// Turns the runs among the cells with new letters into powers, and counts their pairs.
    fn settle(&mut self, budget: &Budget, new: impl Iterator<Item = u32> + Clone) -> Result<()> {
        for at in new.clone() {
            self.collapse_run(budget, at)?;
        }
        let (mut found, first_pair) = (Map::default(), self.queue.pairs.len() as u32);
        let mut counted = Vec::new();
        for at in new {
            budget.step()?;
            for start in [self.cells[at as usize].previous, at] {
                if let Some(pair) = self.count_pair(budget, start, &mut found)? {
                    budget.push(&mut counted, (pair, start))?;
                }
            }
        }
        self.queue.admit(budget, first_pair, &counted)?;
        budget
            .release_scratch(budget.scratch_mark() - found.allocation_size() - bytes_of(&counted));
        Ok(())
    }

    fn collapse_run(&mut self, budget: &Budget, at: u32) -> Result<()> {
        budget.step()?;
        let Cell {
            letter, previous, ..
        } = self.cells[at as usize];
        if letter == NONE || self.letter_at(previous) == letter {
            return Ok(());
        }
        let mut length = 1;
        while self.letter_at(self.cells[at as usize].next) == letter {
            budget.step()?;
            self.absorb_next(at);
            length += 1;
        }
        if length > 1 {
            let run = self.known_letter(budget, Letter::Run(letter, length))?;
            self.cells[at as usize].letter = run;
        }
        Ok(())
    }

    fn count_pair(
        &mut self,
        budget: &Budget,
        start: u32,
        found: &mut Map<(u32, u32), u32>,
    ) -> Result<Option<u32>> {
        let is_due = |cell: &&Cell| cell.letter != NONE && cell.next != NONE && cell.pair == NONE;
        let Some(cell) = self.cells.get(start as usize).filter(is_due) else {
            return Ok(None);
        };
        let letters = (cell.letter, self.letter_at(cell.next));
        let pairs = &mut self.queue.pairs;
        budget.reserve_entry(found)?;
        let number = *found.entry(letters).or_insert(pairs.len() as u32);
        if number as usize == pairs.len() {
            let unseen = Pair {
                count: 0,
                start: 0,
                end: 0,
                next_in_bucket: NONE,
            };
            budget.push(pairs, unseen)?;
        }
        pairs[number as usize].count += 1;
        self.cells[start as usize].pair = number;
        Ok(Some(number))
    }
}
