//! What a collection must keep, and when one is due.

use termzip::Expr;

/// Less garbage than this is not worth a collection.
const SPARE_RULES: usize = 20_000;

/// A collection is due when the grammar has about doubled.
///
/// It also drops what a listing or a rewrite system can find again, and the next call on that makes
/// it all anew. If that alone could bring on a collection, every call would. So the most rules
/// that one call has made count as if they had survived.
pub struct Schedule {
    limit: usize,
    /// The rules before the latest call.
    rules: usize,
    most_by_one_call: usize,
}

impl Schedule {
    pub fn after_collection(rules: usize, root_slots: usize) -> Self {
        Self {
            limit: 2 * rules + root_slots + SPARE_RULES,
            rules,
            most_by_one_call: 0,
        }
    }

    /// To be asked before each call.
    #[inline]
    pub fn is_due(&mut self, rules: usize) -> bool {
        self.most_by_one_call = self.most_by_one_call.max(rules.saturating_sub(self.rules));
        self.rules = rules;
        rules >= self.limit + 2 * self.most_by_one_call
    }
}

/// The terms and contexts that Python refers to.
///
/// The library hears of them only when it collects. So making and dropping a term costs no call,
/// and a finalizer never has to wait for the grammar.
#[derive(Default)]
pub struct Roots {
    slots: Vec<Option<Expr>>,
    vacant: Vec<usize>,
    /// How many calls have results that are not listed yet. Nothing is collected meanwhile.
    pub arriving: usize,
}

impl Roots {
    /// Gives the slot for [`Roots::remove`].
    #[inline]
    pub fn add(&mut self, expr: Expr) -> usize {
        if let Some(slot) = self.vacant.pop() {
            self.slots[slot] = Some(expr);
            return slot;
        }
        self.slots.push(Some(expr));
        self.slots.len() - 1
    }

    #[inline]
    pub fn remove(&mut self, slot: usize) {
        self.slots[slot] = None;
        self.vacant.push(slot);
    }

    /// What a call of [`Roots::list`] costs.
    pub fn slot_count(&self) -> usize {
        self.slots.len()
    }

    /// Lists them, and gives back the room of those that are gone.
    pub fn list(&mut self) -> Vec<Expr> {
        let last = self.slots.iter().rposition(Option::is_some);
        self.slots.truncate(last.map_or(0, |last| last + 1));
        self.slots.shrink_to(2 * self.slots.len());
        // The lowest slots are used first, so that the end falls free.
        let slots = (0..self.slots.len()).rev();
        self.vacant = slots.filter(|&slot| self.slots[slot].is_none()).collect();
        self.slots.iter().flatten().copied().collect()
    }
}
