//! Retaining and reclaiming, and the words that callers attach to handles.

use super::{Expr, Grammar, Head};
use crate::base::{Error, Result};
use crate::store::Resident;

/// How much a grammar holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The rules, live or not yet collected. Each constant and variable is one.
    pub rules: usize,
    /// The function symbols and variables.
    pub symbols: usize,
    /// The bytes that the grammar and its objects have allocated.
    pub bytes: usize,
}

impl Grammar {
    /// Keeps a term or context, and its rules, through every [`Grammar::collect`] until it is
    /// released as often as it was retained. No limit stops retaining it again.
    pub fn retain(&mut self, expr: impl Into<Expr>) -> Result<()> {
        let id = self.expr_id(expr)?;
        let (budget, counts) = (&self.store.budget, &mut self.store.retained);
        if let Some(count) = counts.get_mut(&id) {
            *count += 1;
            return Ok(());
        }
        budget.begin();
        budget.keep(|| budget.insert(counts, id, 1)).map(drop)
    }

    /// Takes back one [`Grammar::retain`].
    pub fn release(&mut self, expr: impl Into<Expr>) -> Result<()> {
        let id = self.expr_id(expr)?;
        match self.store.retained.get_mut(&id) {
            None => return Err(Error::InvalidArgument("the handle is not retained")),
            Some(1) => drop(self.store.retained.remove(&id)),
            Some(count) => *count -= 1,
        }
        Ok(())
    }

    /// Reclaims every rule that no retained handle and no live object needs, and says how many.
    ///
    /// Surviving handles do not change; the others become [`Error::BadHandle`]. Symbols,
    /// constants and variables always survive. The time is linear in the size of the grammar.
    /// Every limit but that on memory can stop it, and then nothing is reclaimed.
    pub fn collect(&mut self) -> Result<usize> {
        self.collect_except(&[])
    }

    /// [`Grammar::collect`] that also keeps `kept`, this once. It suits a host that lists its live
    /// handles itself, and unlike retaining them it needs no room that lasts.
    pub fn collect_except(&mut self, kept: &[Expr]) -> Result<usize> {
        self.objects.before_collection();
        // Collecting is the way out of a full grammar, so the memory limit must not stop it.
        let limit = self.store.budget.memory_limit.take();
        let freed = self.call(|grammar| {
            grammar.objects.kept_once = grammar.expr_ids(kept)?;
            grammar.store.collect(&mut grammar.objects)
        });
        self.objects.kept_once = Vec::new();
        self.store
            .budget
            .set_held(self.store.bytes() + self.objects.bytes());
        if freed.is_ok() && limit.is_some_and(|limit| self.store.budget.held() > limit / 2) {
            self.store.give_back_all_room();
        }
        self.store.budget.memory_limit = limit;
        freed
    }

    /// How much the grammar holds now.
    #[inline]
    pub fn statistics(&self) -> Statistics {
        // The hole, the marker and its symbol are internal.
        Statistics {
            rules: self.store.node_count() - 2,
            symbols: self.store.symbols.len() - 1,
            bytes: self.store.budget.held(),
        }
    }

    /// The caller's word on a term or context: 0 until it is set, and again once it is reclaimed.
    pub fn user_word(&self, expr: impl Into<Expr>) -> Result<u64> {
        let word = self.store.tags.get(&self.expr_id(expr)?);
        Ok(word.copied().unwrap_or(0))
    }

    /// Attaches a word to the handle of a term or context. It does not retain the handle.
    pub fn set_user_word(&mut self, expr: impl Into<Expr>, word: u64) -> Result<()> {
        let id = self.expr_id(expr)?;
        let (budget, words) = (&self.store.budget, &mut self.store.tags);
        budget.begin();
        budget.keep(|| budget.insert(words, id, word)).map(drop)
    }

    /// The caller's word on a symbol or variable: 0 until it is set.
    pub fn symbol_word(&self, head: impl Into<Head>) -> Result<u64> {
        let word = self.store.symbols.tags.get(&self.head_id(head)?);
        Ok(word.copied().unwrap_or(0))
    }

    /// Attaches a word to a symbol or variable.
    pub fn set_symbol_word(&mut self, head: impl Into<Head>, word: u64) -> Result<()> {
        let id = self.head_id(head)?;
        let (budget, words) = (&self.store.budget, &mut self.store.symbols.tags);
        budget.begin();
        budget.keep(|| budget.insert(words, id, word)).map(drop)
    }
}
