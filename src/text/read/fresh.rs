//! Names for the variables that are written as a lone `_`.

use crate::bank::{Role, Store, SymbolId};
use crate::base::{Result, Set};

const PREFIX: &str = "_G";

#[derive(Debug, Default)]
pub(super) struct FreshVariables {
    /// In ascending order.
    pub made: Vec<SymbolId>,
    /// Each number that follows the prefix anywhere in the text.
    taken: Set<usize>,
    next: usize,
    name: String,
}

impl FreshVariables {
    /// Makes a variable whose name neither `text` nor the grammar uses, for either kind.
    pub fn make(&mut self, store: &mut Store, text: &str, role: Role) -> Result<SymbolId> {
        if self.made.is_empty() {
            for rest in text.split(PREFIX).skip(1) {
                store.budget.step()?;
                let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
                if let Ok(number) = rest[..digits].parse() {
                    store.budget.add(&mut self.taken, number)?;
                }
            }
            // This skips what earlier texts made, without trying each.
            self.next = store.symbols.len();
        }
        loop {
            let (budget, number) = (&store.budget, self.next);
            budget.step()?;
            self.next += 1;
            self.name.clear();
            budget.write(&mut self.name, format_args!("{PREFIX}{number}"))?;
            let is_known = |arity, role| store.symbols.find(&self.name, arity, role).is_some();
            let is_known = is_known(0, Role::Variable) || is_known(1, Role::ContextVariable);
            if !is_known && !self.taken.contains_key(&number) {
                break;
            }
        }
        let symbol = store.symbol(&self.name, usize::from(role != Role::Variable), role)?;
        store.budget.push(&mut self.made, symbol)?;
        Ok(symbol)
    }
}
