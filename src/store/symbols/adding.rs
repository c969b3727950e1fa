//! Finding or adding a symbol, together with the rule of a constant or a variable.

use std::io::Write;

use super::recent::ShortKey;
use super::{Role, Spelling, SymbolId, SymbolInfo, Symbols, hash_symbol};
use crate::base::{Result, limits, spread};
use crate::store::arena::{next_epoch, stamp_of};
use crate::store::{Kind, Node, NodeId, Store};

impl Store {
    /// Finds or adds a symbol. A variable has arity 0, a context variable arity 1.
    #[inline(always)]
    pub fn symbol(&mut self, name: &str, arity: usize, role: Role) -> Result<SymbolId> {
        let Some(key) = ShortKey::new(name, arity, role) else {
            return self.symbol_by_hash(name, arity, role);
        };
        if let Some(id) = self.symbols.recent.get(key) {
            return Ok(id);
        }
        let id = self.symbol_by_hash(name, arity, role)?;
        self.symbols.recent.set(key, id);
        Ok(id)
    }

    #[inline(never)]
    fn symbol_by_hash(&mut self, name: &str, arity: usize, role: Role) -> Result<SymbolId> {
        limits::check("the arity", arity, limits::MAX_ARITY)?;
        limits::check("the length of a name", name.len(), limits::MAX_NAME_BYTES)?;
        let hash = hash_symbol(name, arity, role);
        match self.symbols.find_hashed(hash, name, arity, role) {
            Some(id) => Ok(id),
            None => self.add_symbol(hash, name, arity, role),
        }
    }

    #[inline(never)]
    fn add_symbol(&mut self, hash: u32, name: &str, arity: usize, role: Role) -> Result<SymbolId> {
        let (budget, Symbols { infos, table, .. }) = (&self.budget, &mut self.symbols);
        budget.keep(|| budget.reserve_slot(table, |id| spread(infos[id.index()].hash)))?;
        let id = self.add_unlisted(hash, name, arity, role)?;
        let Symbols { infos, table, .. } = &mut self.symbols;
        let hash = |id: &SymbolId| spread(infos[id.index()].hash);
        table.insert_unique(hash(&id), id, hash);
        Ok(id)
    }

    /// Adds a variable of either kind for a lone `_`. Its name is new.
    pub fn add_anonymous(&mut self, name: &str, arity: usize, role: Role) -> Result<SymbolId> {
        self.budget
            .reserve_kept(&mut self.symbols.anonymous.made[arity], 1)?;
        let symbol = self.symbol(name, arity, role)?;
        self.symbols.anonymous.made[arity].push(symbol);
        Ok(symbol)
    }

    /// The node of the variable `_n`.
    #[inline]
    pub fn numbered_variable(&mut self, number: u32) -> Result<NodeId> {
        match self.symbols.numbered.get(number as usize) {
            Some(&node) if node != NodeId::HOLE => Ok(node),
            _ => self.find_numbered_variable(number),
        }
    }

    fn find_numbered_variable(&mut self, number: u32) -> Result<NodeId> {
        let node = self.numbered_leaf(number, Role::Variable)?;
        let index = number as usize;
        if index < 1024 + 2 * self.symbols.len() {
            let cache = &mut self.symbols.numbered;
            let missing = (index + 1).saturating_sub(cache.len());
            self.budget.reserve_kept(cache, missing)?;
            cache.resize(cache.len() + missing, NodeId::HOLE);
            cache[index] = node;
        }
        Ok(node)
    }

    /// The node of the variable `_n` of either kind.
    pub fn numbered_leaf(&mut self, number: u32, role: Role) -> Result<NodeId> {
        let mut buffer = [0; 11];
        write!(&mut buffer[..], "_{number}").expect("an underscore and ten digits fit");
        let name = str::from_utf8(&buffer).expect("they are ASCII");
        let arity = usize::from(role == Role::ContextVariable);
        let symbol = self.symbol(name.trim_end_matches('\0'), arity, role)?;
        Ok(self.symbols[symbol].leaf)
    }

    /// Adds [`NodeId::MARKER`], whose symbol no lookup finds.
    pub(in crate::store) fn add_marker(&mut self) -> Result<()> {
        self.add_unlisted(0, "[.]", 0, Role::Function(Spelling::Natural))?;
        // A stamp of its own, which no handle has.
        self.nodes[NodeId::MARKER.index()].stamp = stamp_of(next_epoch());
        Ok(())
    }

    #[inline(always)]
    fn add_unlisted(
        &mut self,
        hash: u32,
        name: &str,
        arity: usize,
        role: Role,
    ) -> Result<SymbolId> {
        let count = self.symbols.len();
        limits::check("the number of symbols", count + 1, limits::MAX_RULES)?;
        let symbol = SymbolId(count as u32);
        self.budget.reserve_kept(&mut self.symbols.infos, 1)?;
        let node = Node {
            symbol,
            capped_size: 1,
            ..Node::FREE
        };
        let leaf = match role {
            Role::Function(_) if arity > 0 => NodeId::HOLE,
            Role::Function(_) => self.allocate(Node {
                kind: Kind::Application,
                outline: Node::outline_of_root(symbol),
                ..node
            })?,
            Role::Variable => self.allocate(Node {
                kind: Kind::Variable,
                variables: symbol.bit(),
                ..node
            })?,
            Role::ContextVariable => self.allocate(Node {
                kind: Kind::ContextVariable,
                outline: u32::MAX,
                variables: symbol.bit(),
                flags: Node::HAS_CONTEXT | Node::HAS_CONTEXT_VARIABLE | 1,
                ..node
            })?,
        };
        let (budget, names) = (&self.budget, &mut self.symbols.names);
        let name_start = names.len();
        budget.keep(|| budget.push_str(names, name))?;
        self.symbols.infos.push(SymbolInfo {
            name_start,
            name_length: name.len() as u32,
            hash,
            arity: arity as u32,
            leaf,
            role,
        });
        Ok(symbol)
    }
}
