//! The occurs check, for all new bindings in one depth-first pass.

use crate::base::Result;
use crate::grammar::{Banked, Bindings, Descent, NodeMap, Store, Visit, Visitor};

#[derive(Clone, Copy, Default)]
enum Colour {
    #[default]
    Unseen,
    OnPath,
    Finite,
}

struct Search<'a>(&'a Bindings, NodeMap<Colour>);

impl Visitor for Search<'_> {
    #[inline]
    fn arrive(&mut self, store: &Store, at: Banked) -> Result<Visit> {
        if !self.0.may_change(store, at) {
            return Ok(Visit::Skip);
        }
        match self.1.get(at) {
            Colour::Unseen => self.1.set(store, at, Colour::OnPath).map(|()| Visit::Enter),
            Colour::OnPath => Ok(Visit::Stop),
            Colour::Finite => Ok(Visit::Skip),
        }
    }

    #[inline]
    fn leave(&mut self, store: &mut Store, at: Banked) -> Result<()> {
        self.1.set(store, at, Colour::Finite)
    }
}

/// Whether no variable occurs in its own value, given that none did in the first `mark` bindings.
pub(super) fn are_absent(store: &mut Store, bindings: &Bindings, mark: usize) -> Result<bool> {
    let (mut descent, mut search) = (Descent::default(), Search(bindings, NodeMap::default()));
    for unknown in &bindings.trail()[mark..] {
        let value = bindings
            .get(unknown.symbol, unknown.bank)
            .unwrap_or_default();
        if !descent.run(store, bindings, value, &mut search)? {
            return Ok(false);
        }
    }
    Ok(true)
}
