//! The merge of two words with short periods, for layers that have no ranks.
//!
//! Which word loses a layer depends only on where both are in their periods. So the merge comes
//! back to a pair of such places, and then does the same again for as long as both words last.

use super::memo::Reach;
use super::ranks::Ranker;
use crate::base::{Budget, Number, Result};
use crate::store::{NodeId, Store};
use crate::word::shared::{SharedWord, SharedWords};

/// A cycle has a table with an entry for each pair of layers, so the cost is the square of this.
const LONGEST_PERIOD: usize = 64;

/// The layers that repeat at the start of `word`, and the prefix in which they do.
pub(super) fn periodic_start(
    store: &Store,
    words: &mut SharedWords,
    word: SharedWord,
) -> Result<Option<(Vec<NodeId>, SharedWord)>> {
    let budget = &store.budget;
    let length = Number::from(2 * LONGEST_PERIOD as u64).min(words.length(word).clone());
    let [start, _] = words.split(budget, word, &length)?;
    let mut layers = words.written_out(budget, start)?;
    let is_period = |&shift: &usize| layers.starts_with(&layers[shift..]);
    let Some(period) = (1..=layers.len() / 2).find(is_period) else {
        return Ok(None);
    };
    layers.truncate(period);
    let period = Number::from(period as u64);
    let [_, shifted] = words.split(budget, word, &period)?;
    let extent = words.common_prefix(&store.budget, [word, shifted])?;
    let [prefix, _] = words.split(budget, word, &extent.plus(period, budget)?)?;
    Ok(Some((layers, prefix)))
}

pub(super) struct Cycle {
    periods: [usize; 2],
    /// For each layer of the left period, how it stands to each of the right one.
    table: Vec<Reach>,
}

impl Cycle {
    /// `None` if the memo's wanted pairs must be known first.
    pub fn new(
        store: &Store,
        ranker: &mut Ranker<'_>,
        [ours, theirs]: [&[NodeId]; 2],
    ) -> Result<Option<Self>> {
        let mut table = Vec::new();
        for &left in ours {
            for &right in theirs {
                if let Some(reach) = ranker.layers(store, [left, right])? {
                    store.budget.push(&mut table, reach)?;
                }
            }
        }
        let periods = [ours.len(), theirs.len()];
        Ok((ranker.memo.wanted.is_empty()).then_some(Self { periods, table }))
    }

    /// How many layers each word has lost when one of them is used up, if they are this long.
    pub fn merge(&self, budget: &Budget, lengths: &[Number; 2]) -> Result<[Number; 2]> {
        let (mut left, mut walked) = (lengths.clone(), [0usize; 2]);
        let mut visits = budget.filled(self.table.len(), None)?;
        while !left.iter().any(Number::is_zero) {
            budget.step()?;
            let [row, column] = [0, 1].map(|side| walked[side] % self.periods[side]);
            let place = row * self.periods[1] + column;
            if let Some(before) = visits[place].replace(walked) {
                let lap = [0, 1].map(|side| (walked[side] - before[side]) as u64);
                skip_laps(budget, &mut left, lap)?;
            }
            let loses = match self.table[place] {
                Reach::Greater => [0, 1],
                Reach::Equal => [1, 1],
                Reach::Neither => [1, 0],
            };
            for side in 0..2 {
                walked[side] += loses[side];
                left[side].decrease(loses[side] as u64, budget)?;
            }
        }
        Ok([
            lengths[0].minus(&left[0], budget)?,
            lengths[1].minus(&left[1], budget)?,
        ])
    }
}

/// Takes as many laps off both lengths as leave a layer of each.
fn skip_laps(budget: &Budget, left: &mut [Number; 2], lap: [u64; 2]) -> Result<()> {
    let room = |side: usize| match lap[side] {
        0 => Ok(None),
        layers => left[side]
            .minus(1, budget)?
            .quotient(layers, budget)
            .map(Some),
    };
    let laps = [room(0)?, room(1)?].into_iter().flatten().min();
    let laps = laps.expect("each move takes a layer");
    for (left, layers) in left.iter_mut().zip(lap) {
        left.decrease(laps.times(layers, budget)?, budget)?;
    }
    Ok(())
}
