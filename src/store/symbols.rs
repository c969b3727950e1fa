//! The signature: function symbols and variables of both kinds, which last as long as the grammar.

mod adding;
mod anonymous;
mod recent;

use std::ops::Index;

use hashbrown::HashTable;

use self::anonymous::Anonymous;
use self::recent::Recent;
use super::NodeId;
use super::trim::{Allowance, is_wasteful, trim_vector};
use crate::base::{Map, bytes_of, hash_name, same_name, spread};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SymbolId(pub u32);

impl SymbolId {
    /// That of a rule that writes no symbol.
    pub(super) const NONE: Self = Self(0);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// This variable's bit in [`Node::variables`].
    #[inline]
    pub fn bit(self) -> u16 {
        1 << (self.0 % u16::BITS)
    }
}

/// How a function symbol is written, which is part of what it is: `1`, `'1'` and `"1"` differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Spelling {
    /// Bare if the name is a plain word, a `$word` or a number, and in single quotes otherwise.
    #[default]
    Natural,
    /// In single quotes. Only for a `$word` or a number is this not the same as `Natural`.
    Quoted,
    /// In double quotes: a distinct object.
    Distinct,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Function(Spelling),
    Variable,
    ContextVariable,
}

#[derive(Clone, Debug)]
pub(crate) struct SymbolInfo {
    name_start: usize,
    name_length: u32,
    /// Kept so that the table grows without reading a name.
    hash: u32,
    pub arity: u32,
    /// The node of a constant or a variable of either kind, and else the hole.
    pub leaf: NodeId,
    pub role: Role,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Symbols {
    infos: Vec<SymbolInfo>,
    names: String,
    table: HashTable<SymbolId>,
    recent: Recent,
    /// A cache of the low-numbered variables, which renumbering asks for all the time.
    numbered: Vec<NodeId>,
    pub anonymous: Anonymous,
    pub tags: Map<SymbolId, u64>,
}

impl Index<SymbolId> for Symbols {
    type Output = SymbolInfo;

    #[inline]
    fn index(&self, id: SymbolId) -> &SymbolInfo {
        &self.infos[id.index()]
    }
}

#[inline]
fn hash_symbol(name: &str, arity: usize, role: Role) -> u32 {
    hash_name(name, (arity as u32, role))
}

impl Symbols {
    #[inline]
    pub fn len(&self) -> usize {
        self.infos.len()
    }

    #[inline]
    pub fn name(&self, id: SymbolId) -> &str {
        &self.names[self[id].name_start..][..self[id].name_length as usize]
    }

    /// The number of the variable `_n`.
    pub fn number(&self, id: SymbolId) -> Option<u32> {
        let digits = self.name(id).strip_prefix('_')?;
        let canonical = digits == "0" || !digits.starts_with('0');
        digits.parse().ok().filter(|_| canonical)
    }

    #[inline]
    pub fn find(&self, name: &str, arity: usize, role: Role) -> Option<SymbolId> {
        self.find_hashed(hash_symbol(name, arity, role), name, arity, role)
    }

    #[inline(always)]
    fn find_hashed(&self, hash: u32, name: &str, arity: usize, role: Role) -> Option<SymbolId> {
        for &id in self.table.iter_hash(spread(hash)) {
            let info = &self[id];
            let stored = || &self.names.as_bytes()[info.name_start..][..info.name_length as usize];
            if (info.hash, info.arity as usize, info.role) == (hash, arity, role)
                && same_name(stored(), name.as_bytes())
            {
                return Some(id);
            }
        }
        None
    }

    /// All function symbols that a caller can name.
    pub fn functions(&self) -> impl Iterator<Item = SymbolId> {
        let ids = (1..self.len() as u32).map(SymbolId);
        ids.filter(|&id| matches!(self[id].role, Role::Function(_)))
    }

    pub(super) fn leaves(&self) -> impl Iterator<Item = NodeId> {
        self.infos.iter().map(|info| info.leaf)
    }

    /// Forgets the symbols from `first` on.
    pub(super) fn truncate(&mut self, first: SymbolId) {
        let Some(info) = self.infos.get(first.index()) else {
            return;
        };
        self.names.truncate(info.name_start);
        for (info, index) in self.infos.drain(first.index()..).zip(first.0..) {
            if let Ok(entry) = self.table.find_entry(spread(info.hash), |id| id.0 == index) {
                entry.remove();
            }
        }
        self.numbered.clear();
        self.recent = Recent::default();
        self.anonymous.truncate(first);
    }

    pub(super) fn trim(&mut self, allowance: Allowance) {
        trim_vector(&mut self.infos, allowance);
        for made in &mut self.anonymous.made {
            trim_vector(made, allowance);
        }
        let mut names = String::new();
        if is_wasteful(self.names.len(), self.names.capacity(), allowance)
            && names.try_reserve_exact(self.names.len()).is_ok()
        {
            self.names = names + &self.names;
        }
        let hash = |id: &SymbolId| spread(self.infos[id.index()].hash);
        let mut table = HashTable::new();
        if is_wasteful(self.table.len(), self.table.num_buckets(), |used| 4 * used)
            && table.try_reserve(self.table.len(), hash).is_ok()
        {
            for id in self.table.drain() {
                table.insert_unique(hash(&id), id, hash);
            }
            self.table = table;
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let vectors = bytes_of(&self.infos) + bytes_of(&self.numbered) + self.names.capacity();
        let anonymous: usize = self.anonymous.made.iter().map(bytes_of).sum();
        let tables = self.table.allocation_size() + self.tags.allocation_size();
        vectors + anonymous + tables + size_of::<Recent>()
    }
}
