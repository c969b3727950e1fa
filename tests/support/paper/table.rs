//! Lifshits's table (Lemma 4.2), and the first difference of two words (Fig. 5).
//!
//! The occurrences of a word that start within its own length of each other form an arithmetic
//! progression. The table holds one for each rule of the pattern and each rule of the text: the
//! occurrences that cross the text rule's cut. A cell takes a few walks down the text, so the
//! table takes time |pattern| * |text| * depth(text).

use super::words::{Letter, Shape, Size, Word, Words};

/// Evenly spaced positions.
#[derive(Clone, Copy, Default)]
struct Progression {
    first: Size,
    last: Size,
    count: Size,
}

impl Progression {
    fn single(position: Size) -> Self {
        Self {
            first: position,
            last: position,
            count: 1,
        }
    }

    fn is_empty(self) -> bool {
        self.count == 0
    }

    fn step(self) -> Size {
        match self.count {
            0 | 1 => 1,
            count => (self.last - self.first) / (count - 1),
        }
    }

    fn shifted(mut self, offset: Size) -> Self {
        self.first += offset;
        self.last += offset;
        self
    }

    fn within(self, low: Size, high: Size) -> Self {
        if self.is_empty() || high < self.first || self.last < low {
            return Self::default();
        }
        if low <= self.first && self.last <= high {
            return self;
        }
        let step = self.step();
        let below = ((low - self.first).max(0) + step - 1) / step;
        let above = ((self.last - high).max(0) + step - 1) / step;
        Self {
            first: self.first + below * step,
            last: self.last - above * step,
            count: (self.count - below - above).max(0),
        }
    }

    /// For disjoint parts of what is known to be one progression in the end.
    fn union(self, other: Self) -> Self {
        match (self.count, other.count) {
            (0, _) => other,
            (_, 0) => self,
            _ => Self {
                first: self.first.min(other.first),
                last: self.last.max(other.last),
                count: self.count + other.count,
            },
        }
    }

    fn intersection(self, other: Self) -> Self {
        let mine = self.within(other.first, other.last);
        let theirs = other.within(self.first, self.last);
        let (few, many) = match mine.count <= theirs.count {
            true => (mine, theirs),
            false => (theirs, mine),
        };
        let step = few.step();
        if step == many.step() && !few.is_empty() {
            return match (few.first - many.first) % step {
                0 => few.within(many.first, many.last),
                _ => Self::default(),
            };
        }
        // A stretch of text with two different shortest periods is short, by Fine and Wilf.
        (0..few.count)
            .map(|index| few.first + index * step)
            .map(|position| many.within(position, position))
            .fold(Self::default(), Progression::union)
    }
}

struct Table {
    pattern: Words,
    text: Words,
    /// A row for each pattern rule.
    crossing: Vec<Progression>,
}

impl Table {
    fn new(pattern: Words, text: Words) -> Self {
        let crossing = Vec::with_capacity(pattern.count() * text.count());
        let mut table = Self {
            pattern,
            text,
            crossing,
        };
        for needle in 0..table.pattern.count() {
            for haystack in 0..table.text.count() {
                let cell = table.cell(needle, haystack);
                table.crossing.push(cell);
            }
        }
        table
    }

    /// Where `needle` starts in `haystack`, from `low` to `high`, at most its length apart.
    fn starts(&self, needle: Word, haystack: Word, low: Size, high: Size) -> Progression {
        let room = self.text.length(haystack) - self.pattern.length(needle);
        if low.max(0) > high.min(room) {
            return Progression::default();
        }
        match self.text.shape(haystack) {
            Shape::Pair(left, right) => {
                let cut = self.text.length(left);
                let after = self.starts(needle, right, low - cut, high - cut);
                self.crossing[needle * self.text.count() + haystack]
                    .within(low, high)
                    .union(self.starts(needle, left, low, high))
                    .union(after.shifted(cut))
            }
            letter if letter == self.pattern.shape(needle) => Progression::single(0),
            Shape::Letter(_) => Progression::default(),
        }
    }

    fn occurs_at(&self, needle: Word, haystack: Word, start: Size) -> bool {
        !self.starts(needle, haystack, start, start).is_empty()
    }

    /// Finds the longer half of `needle` near the cut, then the other half next to it.
    fn cell(&self, needle: Word, haystack: Word) -> Progression {
        let mut joints = Progression::default();
        let (Shape::Pair(head, tail), Shape::Pair(left, _)) =
            (self.pattern.shape(needle), self.text.shape(haystack))
        else {
            return joints;
        };
        if self.pattern.length(needle) > self.text.length(haystack) {
            return joints;
        }
        let (before, after) = (self.pattern.length(head), self.pattern.length(tail));
        let heads = |low, high| {
            let starts = self.starts(head, haystack, low - before, high - before);
            starts.shifted(before)
        };
        let tails = |low, high| self.starts(tail, haystack, low, high);

        // A joint is a position where the halves meet.
        let cut = self.text.length(left);
        for (low, high) in [(cut - after + 1, cut), (cut + 1, cut + before - 1)] {
            let long = match before >= after {
                true => heads(low, high),
                false => tails(low, high),
            };
            if long.is_empty() {
                continue;
            }
            // Where the short half lies inside the periodic stretch, one test serves all joints.
            let (first, last) = (long.first, long.last);
            let (inside, at_the_edge) = match before >= after {
                true => (
                    long.within(first, last - after),
                    tails(first.max(last - after + 1), last),
                ),
                false => (
                    long.within(first + before, last),
                    heads(first, last.min(first + before - 1)),
                ),
            };
            let fits = |joint| match before >= after {
                true => self.occurs_at(tail, haystack, joint),
                false => self.occurs_at(head, haystack, joint - before),
            };
            if !inside.is_empty() && fits(inside.first) {
                joints = joints.union(inside);
            }
            joints = joints.union(long.intersection(at_the_edge));
        }
        joints.shifted(-before)
    }
}

/// The first index at which two preorder words differ, and their letters there.
pub fn first_difference(words: &Words, a: Word, b: Word) -> Option<(Size, [Letter; 2])> {
    if a == b {
        return None;
    }
    let (short, long) = match words.length(a) <= words.length(b) {
        true => (a, b),
        false => (b, a),
    };
    let table = Table::new(words.rules_of(short), words.rules_of(long));
    let (mut needle, text) = (table.pattern.count() - 1, table.text.count() - 1);
    // No preorder word is a proper prefix of another.
    if table.occurs_at(needle, text, 0) {
        return None;
    }
    let mut index = 0;
    while let Shape::Pair(head, tail) = table.pattern.shape(needle) {
        needle = head;
        if table.occurs_at(head, text, index) {
            index += table.pattern.length(head);
            needle = tail;
        }
    }
    Some((index, [a, b].map(|word| words.letter_at(word, index))))
}
