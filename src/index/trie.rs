//! The discrimination tree: a trie of keys, whose branches each hold a run of letters.
//!
//! A branch has three kinds of children. Those that start with a symbol are found through one hash
//! table. Those that start with a variable or a cut are few, and are all tried. Those with a
//! digest stand on a *shelf*, in order, so that a range of sizes is found by bisection.
//!
//! Invariant: every branch but the root leads to a leaf, and a leaf keeps its number while it
//! lives. No key starts another. Adding or removing one costs its length, and a move of the
//! numbers on its shelves.

use hashbrown::HashTable;

use super::key::{Digest, Key, Letter};
use crate::base::{Budget, NONE, Result, Slab, bytes_of, hash_of};
use crate::store::SymbolId;

pub(super) const ROOT: u32 = 0;
/// The most letters of a branch. With so many it fills a cache line.
const RUN: usize = 8;

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Branch {
    /// A letter with a digest stands alone, with the number of its digest after it.
    letters: [Letter; RUN],
    length: u8,
    /// No key below is shorter.
    pub shortest: u8,
    /// A Bloom filter of the symbols that children start with: see [`SymbolId::bit`].
    filter: u16,
    parent: u32,
    previous: u32,
    pub next: u32,
    /// The first child that starts with a symbol.
    pub symbols: u32,
    /// The first child that starts with a variable or a cut.
    pub wildcards: u32,
    pub shelf: u32,
    /// The first entry of a leaf.
    pub entries: u32,
}

impl Default for Branch {
    fn default() -> Self {
        Self {
            letters: Default::default(),
            length: 0,
            shortest: u8::MAX,
            filter: 0,
            parent: NONE,
            previous: NONE,
            next: NONE,
            symbols: NONE,
            wildcards: NONE,
            shelf: NONE,
            entries: NONE,
        }
    }
}

impl Branch {
    fn new(parent: u32, run: &[Letter]) -> Self {
        let mut branch = Self {
            parent,
            ..Self::default()
        };
        branch.set_run(run);
        branch
    }

    #[inline(always)]
    pub fn run(&self) -> &[Letter] {
        &self.letters[..(self.length as usize).min(RUN)]
    }

    fn set_run(&mut self, run: &[Letter]) {
        self.letters[..run.len()].copy_from_slice(run);
        self.length = run.len() as u8;
    }

    #[inline(always)]
    fn edge(&self) -> (u32, Letter) {
        (self.parent, self.letters[0])
    }

    fn list_for(&mut self, letter: Letter) -> &mut u32 {
        match letter.is_symbol() {
            true => &mut self.symbols,
            false => &mut self.wildcards,
        }
    }
}

#[inline(always)]
fn hash_edge((parent, letter): (u32, Letter)) -> u64 {
    hash_of(u64::from(parent) << 32 | u64::from(letter.0))
}

/// It has no branch, not even a root, until the first key is added.
#[derive(Debug, Default)]
pub(super) struct Trie {
    pub branches: Slab<Branch>,
    /// The branches without a digest, by their parent and first letter.
    edges: HashTable<u32>,
    shelves: Slab<Vec<u32>>,
    digests: Slab<Digest>,
}

impl Trie {
    #[inline(always)]
    pub fn symbol_child(&self, parent: u32, symbol: SymbolId) -> Option<u32> {
        if self.branches[parent].filter & symbol.bit() == 0 {
            return None;
        }
        self.child(parent, Letter(symbol.0))
    }

    #[inline(always)]
    fn child(&self, parent: u32, letter: Letter) -> Option<u32> {
        let is_it = |&child: &u32| self.branches[child].edge() == (parent, letter);
        self.edges.find(hash_edge((parent, letter)), is_it).copied()
    }

    pub fn digest(&self, branch: u32) -> &Digest {
        &self.digests[self.branches[branch].letters[1].0]
    }

    /// The children of `parent` that have a digest.
    pub fn shelf(&self, parent: u32) -> &[u32] {
        match self.branches[parent].shelf {
            NONE => &[],
            shelf => &self.shelves[shelf],
        }
    }

    fn place_on_shelf(&self, parent: u32, digest: &Digest) -> Result<usize, usize> {
        let shelf = self.shelf(parent);
        shelf.binary_search_by(|&child| self.digest(child).cmp(digest))
    }

    /// The next child of its parent, on their shelf if it has a digest.
    #[inline(always)]
    pub fn sibling(&self, child: u32) -> u32 {
        let branch = &self.branches[child];
        match branch.letters[0].has_digest() {
            true => self.next_on_shelf(child),
            false => branch.next,
        }
    }

    #[cold]
    fn next_on_shelf(&self, child: u32) -> u32 {
        let parent = self.branches[child].parent;
        let place = self.place_on_shelf(parent, self.digest(child));
        self.shelf(parent)[place.expect("a digested branch is on its shelf") + 1]
    }

    /// Follows a key through whole runs. Gives the last branch, and the letters and digests left.
    fn follow<'a>(&self, key: &'a Key) -> (u32, &'a [Letter], &'a [Digest]) {
        let (mut at, mut letters, mut digests) = (ROOT, &key.letters[..], &key.digests[..]);
        while let Some(&letter) = letters.first() {
            let child = if letter.has_digest() {
                let place = self.place_on_shelf(at, &digests[0]).ok();
                place.map(|place| self.shelf(at)[place])
            } else {
                self.child(at, letter)
            };
            match child.filter(|&child| letters.starts_with(self.branches[child].run())) {
                Some(child) => at = child,
                None => break,
            }
            letters = &letters[self.branches[at].run().len()..];
            digests = &digests[usize::from(letter.has_digest())..];
        }
        (at, letters, digests)
    }

    pub fn leaf(&self, key: &Key) -> Option<u32> {
        if self.branches.len() == 0 {
            return None;
        }
        let (at, letters, _) = self.follow(key);
        letters.is_empty().then_some(at)
    }

    /// The leaf of a key. The caller gives it an entry, or prunes it.
    pub fn add(&mut self, budget: &Budget, key: &Key) -> Result<u32> {
        if self.branches.len() == 0 {
            self.branches.add(budget, Branch::default())?;
        }
        let (mut at, mut letters, mut digests) = self.follow(key);
        while let Some(&letter) = letters.first() {
            let child = if letter.has_digest() {
                self.shelve(budget, at, letter, &digests[0])
            } else if let Some(child) = self.child(at, letter) {
                self.split(budget, child, letters)
            } else {
                let run = letters.iter().take(RUN);
                let length = run.take_while(|letter| !letter.has_digest()).count();
                self.attach(budget, Branch::new(at, &letters[..length]))
            };
            at = child.inspect_err(|_| self.prune(budget, at))?;
            letters = &letters[self.branches[at].run().len()..];
            digests = &digests[usize::from(letter.has_digest())..];
        }
        let length = key.letters.len() - usize::from(!key.is_whole());
        let (length, mut above) = (length.min(u8::MAX.into()) as u8, at);
        while above != NONE {
            let branch = &mut self.branches[above];
            (branch.shortest, above) = (branch.shortest.min(length), branch.parent);
        }
        Ok(at)
    }

    /// Makes a branch, and the room for [`Trie::link`].
    fn make(&mut self, budget: &Budget, branch: Branch) -> Result<u32> {
        let hash = |&child: &u32| hash_edge(self.branches[child].edge());
        budget.keep(|| budget.reserve_slot(&mut self.edges, hash))?;
        self.branches.add(budget, branch)
    }

    fn attach(&mut self, budget: &Budget, branch: Branch) -> Result<u32> {
        let child = self.make(budget, branch)?;
        self.link(child);
        Ok(child)
    }

    /// Puts a branch first among its parent's children.
    fn link(&mut self, child: u32) {
        let (parent, letter) = self.branches[child].edge();
        if letter.is_symbol() {
            self.branches[parent].filter |= SymbolId(letter.0).bit();
        }
        let next = std::mem::replace(self.branches[parent].list_for(letter), child);
        (self.branches[child].previous, self.branches[child].next) = (NONE, next);
        if next != NONE {
            self.branches[next].previous = child;
        }
        let hash = |&child: &u32| hash_edge(self.branches[child].edge());
        self.edges.insert_unique(hash(&child), child, hash);
    }

    /// Points the link before `branch` to `first`, and the link after it to `last`.
    fn bypass(&mut self, branch: &Branch, first: u32, last: u32) {
        match branch.previous {
            NONE => *self.branches[branch.parent].list_for(branch.letters[0]) = first,
            previous => self.branches[previous].next = first,
        }
        if branch.next != NONE {
            self.branches[branch.next].previous = last;
        }
    }

    fn unlist(&mut self, child: u32) {
        let hash = hash_edge(self.branches[child].edge());
        let entry = self.edges.find_entry(hash, |&other| other == child);
        entry.expect("every edge is listed").remove();
    }

    /// Puts `new`, whose run starts with the same letter, in the place of `old`.
    fn supplant(&mut self, old: u32, new: u32) {
        let place = self.branches[old];
        let branch = &mut self.branches[new];
        (branch.parent, branch.previous, branch.next) = (place.parent, place.previous, place.next);
        self.bypass(&place, new, new);
        let hash = hash_edge(place.edge());
        let listed = self.edges.find_mut(hash, |&other| other == old);
        *listed.expect("every edge is listed") = new;
    }

    /// Gives the start that a run has in common with `letters` a branch of its own.
    fn split(&mut self, budget: &Budget, lower: u32, letters: &[Letter]) -> Result<u32> {
        let old = self.branches[lower];
        let pairs = old.run().iter().zip(letters);
        let length = pairs.take_while(|(a, b)| a == b).count();
        let (common, rest) = old.run().split_at(length);
        let upper = self.make(budget, Branch::new(old.parent, common))?;
        self.branches[upper].shortest = old.shortest;
        self.supplant(lower, upper);
        self.branches[lower].set_run(rest);
        self.branches[lower].parent = upper;
        self.link(lower);
        Ok(upper)
    }

    fn shelve(
        &mut self,
        budget: &Budget,
        parent: u32,
        letter: Letter,
        digest: &Digest,
    ) -> Result<u32> {
        let place = self.place_on_shelf(parent, digest);
        let place = place.expect_err("the key leaves the trie here");
        if self.branches[parent].shelf == NONE {
            self.branches[parent].shelf = self.shelves.add(budget, Vec::new())?;
        }
        let shelf = &mut self.shelves[self.branches[parent].shelf];
        budget.reserve_kept(shelf, 1)?;
        let number = self.digests.add(budget, digest.clone())?;
        let mut branch = Branch::new(parent, &[letter]);
        branch.letters[1] = Letter(number);
        let child = self.branches.add(budget, branch);
        let child = child.inspect_err(|_| drop(self.digests.remove(number)))?;
        shelf.insert(place, child);
        Ok(child)
    }

    /// Removes `at` and the branches above it, as far as they lead to no entry.
    pub fn prune(&mut self, budget: &Budget, mut at: u32) {
        loop {
            if self.branches[at].shelf != NONE && self.shelf(at).is_empty() {
                let shelf = std::mem::replace(&mut self.branches[at].shelf, NONE);
                budget.let_go(bytes_of(&self.shelves.remove(shelf)));
            }
            let branch = self.branches[at];
            if at == ROOT || branch.entries != NONE || branch.shelf != NONE {
                return;
            }
            match (branch.symbols, branch.wildcards) {
                (NONE, NONE) => self.remove(at),
                (only, NONE) | (NONE, only) => return self.merge(at, only),
                _ => return,
            }
            at = branch.parent;
        }
    }

    fn remove(&mut self, at: u32) {
        let branch = self.branches[at];
        if branch.letters[0].has_digest() {
            let place = self.place_on_shelf(branch.parent, self.digest(at));
            let shelf = &mut self.shelves[self.branches[branch.parent].shelf];
            shelf.remove(place.expect("a digested branch is on its shelf"));
            self.digests.remove(branch.letters[1].0);
        } else {
            self.bypass(&branch, branch.next, branch.previous);
            self.unlist(at);
        }
        self.branches.remove(at);
    }

    /// Undoes a split, if `lower` is the only child and both runs fit in it.
    fn merge(&mut self, upper: u32, lower: u32) {
        let (mut above, below) = (self.branches[upper], self.branches[lower]);
        let (start, length) = (above.run().len(), above.run().len() + below.run().len());
        if below.next != NONE || above.letters[0].has_digest() || length > RUN {
            return;
        }
        above.letters[start..length].copy_from_slice(below.run());
        self.unlist(lower);
        self.branches[lower].set_run(&above.letters[..length]);
        self.supplant(upper, lower);
        self.branches.remove(upper);
    }

    /// A walk can reach the `leaf` of `key`: each branch above it lists the next, and no bound or
    /// filter rules that out.
    pub fn check_path(&self, leaf: u32, key: &Key) {
        let mut at = leaf;
        while at != ROOT {
            let (branch, (parent, letter)) = (&self.branches[at], self.branches[at].edge());
            assert!(usize::from(branch.shortest) <= key.letters.len());
            assert!(
                !letter.is_symbol() || self.symbol_child(parent, SymbolId(letter.0)) == Some(at)
            );
            let mut sibling = *self.branches[parent].clone().list_for(letter);
            while !letter.has_digest() && sibling != at {
                assert_ne!(sibling, NONE, "a branch is not among its parent's children");
                sibling = self.branches[sibling].next;
            }
            at = parent;
        }
    }

    pub fn bytes(&self) -> usize {
        let shelves: usize = self.shelves.slots().iter().map(bytes_of).sum();
        let slabs = self.branches.bytes() + self.shelves.bytes() + self.digests.bytes();
        shelves + slabs + self.edges.allocation_size()
    }
}
