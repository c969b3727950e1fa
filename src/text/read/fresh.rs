//! Names for the variables that are written as a lone `_`.

use crate::base::{Result, Set};
use crate::store::{Role, Store, SymbolId};

const PREFIX: &str = "_G";

#[derive(Debug, Default)]
pub(super) struct FreshVariables {
    pub made: Vec<SymbolId>,
    /// How many of the grammar's anonymous variables of each kind are in use, by this text too.
    pub spent: [usize; 2],
    /// Each number that follows the prefix anywhere in the text.
    taken: Set<usize>,
    next: usize,
    name: String,
}

/// The number that `text` starts with.
fn leading_number(text: &str) -> Option<usize> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    text[..digits].parse().ok()
}

impl FreshVariables {
    pub fn new(store: &mut Store) -> Self {
        store.symbols.anonymous.notice_fork();
        Self {
            spent: store.symbols.anonymous.spent,
            ..Self::default()
        }
    }

    /// A variable whose name `text` does not use. It is new, unless the caller has given some
    /// back for reuse.
    pub fn make(&mut self, store: &mut Store, text: &str, role: Role) -> Result<SymbolId> {
        if self.made.is_empty() {
            for rest in text.split(PREFIX).skip(1) {
                store.budget.step()?;
                if let Some(number) = leading_number(rest) {
                    store.budget.add(&mut self.taken, number)?;
                }
            }
            // This skips what earlier texts made, without trying each.
            self.next = store.symbols.len();
        }
        let arity = usize::from(role != Role::Variable);
        let symbol = loop {
            store.budget.step()?;
            let made = &store.symbols.anonymous.made[arity];
            let spare = made.get(self.spent[arity]).copied();
            self.spent[arity] += 1;
            let Some(spare) = spare else {
                self.find_new_name(store)?;
                break store.add_anonymous(&self.name, arity, role)?;
            };
            let number = leading_number(&store.symbols.name(spare)[PREFIX.len()..]);
            if number.is_some_and(|number| !self.taken.contains_key(&number)) {
                break spare;
            }
        };
        store.budget.push(&mut self.made, symbol)?;
        Ok(symbol)
    }

    /// Finds a name that neither the text nor the grammar uses, for either kind.
    fn find_new_name(&mut self, store: &Store) -> Result<()> {
        loop {
            let (budget, number) = (&store.budget, self.next);
            budget.step()?;
            self.next += 1;
            self.name.clear();
            let suffix = store.symbols.anonymous.suffix;
            budget.write(&mut self.name, format_args!("{PREFIX}{number}{suffix}"))?;
            let is_known = |arity, role| store.symbols.find(&self.name, arity, role).is_some();
            let is_known = is_known(0, Role::Variable) || is_known(1, Role::ContextVariable);
            if !is_known && !self.taken.contains_key(&number) {
                return Ok(());
            }
        }
    }
}
