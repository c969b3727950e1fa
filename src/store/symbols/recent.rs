//! The short names that were asked for last. A text repeats a few names all the time, and comparing
//! two words is much quicker than hashing a name and finding it in the table.

use super::{Role, SymbolId};

/// More slots would hold more names, but make each new grammar slower to set up.
const SLOT_BITS: u32 = 6;

/// All that identifies a symbol with a name of one to eight bytes and a small arity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct ShortKey {
    /// Every byte of the name, some of them twice.
    bytes: u64,
    /// The length, the role and the arity, a byte each. So it is 0 only in the default key.
    shape: u32,
}

impl ShortKey {
    #[inline(always)]
    pub fn new(name: &str, arity: usize, role: Role) -> Option<Self> {
        let (name, word) = (name.as_bytes(), |four| u64::from(u32::from_le_bytes(four)));
        let bytes = match name.len() {
            length @ 1..4 => word([name[0], name[length / 2], name[length - 1], 0]),
            4..=8 => word(*name.first_chunk()?) << 32 | word(*name.last_chunk()?),
            _ => return None,
        };
        let role = match role {
            Role::Function(spelling) => spelling as u8,
            Role::Variable => u8::MAX,
            Role::ContextVariable => u8::MAX - 1,
        };
        let shape = u32::from_le_bytes([name.len() as u8, role, u8::try_from(arity).ok()?, 0]);
        Some(Self { bytes, shape })
    }

    #[inline(always)]
    fn slot(self) -> usize {
        const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
        let mixed = (self.bytes ^ u64::from(self.shape) << 24).wrapping_mul(GOLDEN_RATIO);
        (mixed >> (u64::BITS - SLOT_BITS)) as usize
    }
}

#[derive(Clone, Debug)]
pub(super) struct Recent([(ShortKey, SymbolId); 1 << SLOT_BITS]);

impl Default for Recent {
    fn default() -> Self {
        Self([Default::default(); 1 << SLOT_BITS])
    }
}

impl Recent {
    #[inline(always)]
    pub fn get(&self, key: ShortKey) -> Option<SymbolId> {
        let (known, id) = self.0[key.slot()];
        (known == key).then_some(id)
    }

    #[inline(always)]
    pub fn set(&mut self, key: ShortKey, id: SymbolId) {
        self.0[key.slot()] = (key, id);
    }
}
