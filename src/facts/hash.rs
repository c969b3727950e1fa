//! A hash of a term that ignores how it is cut.

use crate::bank::{Kind, NodeId, Side, Store, Thresholds};
use crate::base::{Result, bytes_of_number};
use crate::word::{Field, Fingerprint};

/// The fingerprint of the preorder word, which needs no lengths and ignores the cut.
pub(crate) fn hash(store: &Store, root: NodeId) -> Result<u64> {
    let field = Field::new(0);
    let join = |left, right| field.concat(left, right);
    let [left, right] = store.fold::<[Fingerprint; 2]>(
        root,
        |_| 0,
        |id, done| {
            let node = &store[id];
            Ok(match node.kind {
                Kind::Plug | Kind::Compose => {
                    let ([left, right], [first, last]) = (done[node.outer()], done[node.inner()]);
                    match node.kind {
                        Kind::Plug => [join(join(left, first), right), field.empty()],
                        _ => [join(left, first), join(last, right)],
                    }
                }
                Kind::Power => {
                    let times = store.exponent(id);
                    store.budget.steps(bytes_of_number(&times))?;
                    done[node.outer()].map(|part| field.power(part, &times))
                }
                Kind::Hole | Kind::Free => [field.empty(); 2],
                _ => {
                    let spell = |start, part| {
                        store
                            .arguments_in(id, part)
                            .iter()
                            .map(|&id| done[id][0])
                            .fold(start, join)
                    };
                    [
                        spell(field.letter(node.symbol), Side::Left),
                        spell(field.empty(), Side::Right),
                    ]
                }
            })
        },
    )?;
    let hole = field.letter(store[NodeId::MARKER].symbol);
    Ok(join(join(left, hole), right).sum)
}

/// The bits of a fingerprint that count. Tests cut them to force collisions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FingerprintMask(pub u64);

impl Thresholds for FingerprintMask {
    const RELEASE: Self = Self(u64::MAX);
}
