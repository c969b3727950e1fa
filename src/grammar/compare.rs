//! Exact comparisons of terms whose variables are all constants (Theorem 2.9, Lemma 4.3).

use super::preorder::{Part, Piece};
use super::{Banked, Bindings, Kind, NodeId, Stop, Store, Walk};
use crate::base::{Result, UBig, bytes_of_number};
use crate::word::{Claim, Field, Fingerprint, Place, Word};

/// Compares terms, and keeps their preorder words from call to call.
///
/// It is valid while no node that it saw is rolled back or collected, and not after an error.
#[derive(Debug, Default)]
pub(crate) struct Comparer {
    walk: Option<Walk>,
}

impl Comparer {
    fn walk(&mut self, store: &Store) -> &mut Walk {
        self.walk.get_or_insert_with(|| Walk::new(store, 0))
    }

    fn word(&mut self, store: &mut Store, node: NodeId, part: Part) -> Result<Word> {
        let (at, none) = (store.banked(node, Banked::RIGID), Bindings::default());
        let word = self
            .walk(store)
            .words
            .word(store, &none, Piece { at, part })?;
        Ok(word.unwrap_or(Word::EMPTY))
    }

    pub fn equal(&mut self, store: &mut Store, a: NodeId, b: NodeId) -> Result<bool> {
        if let Some(equal) = store.obviously_equal(a, b) {
            return Ok(equal);
        }
        let words = [
            self.word(store, a, Part::Left)?,
            self.word(store, b, Part::Left)?,
        ];
        let (budget, program) = (&store.budget, &mut self.walk(store).words.program);
        let claim = Claim {
            places: words.map(|word| Place(word, UBig::ZERO)),
            length: program.length(words[0]).clone(),
        };
        Ok(claim.length == *program.length(words[1])
            && program.seems_true(budget, &claim)?
            && program.certify_one(budget, claim)?)
    }

    /// The first preorder index at which two terms differ.
    pub fn first_difference(
        &mut self,
        store: &mut Store,
        a: NodeId,
        b: NodeId,
    ) -> Result<Option<UBig>> {
        let pair = [(a.in_bank(Banked::RIGID), b.in_bank(Banked::RIGID))];
        let (walk, mut is_wary) = (self.walk(store), false);
        loop {
            walk.start(store, &pair, is_wary)?;
            walk.position = Some(UBig::ZERO);
            let stop = walk.advance(store, &Bindings::default())?;
            if walk.certify(store)? {
                return Ok(walk.position.take().filter(|_| stop != Stop::End));
            }
            is_wary = true;
        }
    }

    /// A number that equal terms share. It never proves equality.
    pub fn fingerprint(&mut self, store: &mut Store, term: NodeId) -> Result<u64> {
        let word = self.word(store, term, Part::Left)?;
        Ok(self.walk(store).words.program.fingerprint(word).sum & store.tuning().fingerprint_mask)
    }

    pub fn bytes(&self) -> usize {
        self.walk.as_ref().map_or(0, Walk::bytes)
    }
}

impl Store {
    /// Whether two terms are equal, if their cached facts tell.
    #[inline]
    pub fn obviously_equal(&self, a: NodeId, b: NodeId) -> Option<bool> {
        let (left, right) = (&self[a], &self[b]);
        let differ = (left.is_plain() && right.is_plain())
            || (left.capped_size, left.variables) != (right.capped_size, right.variables);
        (a == b || differ).then_some(a == b)
    }

    /// The fingerprint of the preorder word, which needs no lengths and ignores the cut.
    pub fn hash(&self, root: NodeId) -> Result<u64> {
        let field = Field::new(0);
        let join = |left, right| field.concat(left, right);
        let [left, right] = self.fold::<[Fingerprint; 2]>(
            root,
            |_| 0,
            |id, done| {
                let node = &self[id];
                Ok(match node.kind {
                    Kind::Plug | Kind::Compose => {
                        let ([left, right], [first, last]) =
                            (done[node.outer()], done[node.inner()]);
                        match node.kind {
                            Kind::Plug => [join(join(left, first), right), field.empty()],
                            _ => [join(left, first), join(last, right)],
                        }
                    }
                    Kind::Power => {
                        let times = self.exponent(id);
                        self.budget.steps(bytes_of_number(&times))?;
                        done[node.outer()].map(|part| field.power(part, &times))
                    }
                    Kind::Hole | Kind::Free => [field.empty(); 2],
                    _ => {
                        let spell = |start, part| {
                            self.arguments_in(id, part)
                                .iter()
                                .map(|&id| done[id][0])
                                .fold(start, join)
                        };
                        [
                            spell(field.letter(node.symbol), Part::Left),
                            spell(field.empty(), Part::Right),
                        ]
                    }
                })
            },
        )?;
        let hole = field.letter(self[NodeId::MARKER].symbol);
        Ok(join(join(left, hole), right).sum)
    }
}
