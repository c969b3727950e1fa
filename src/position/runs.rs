//! Finding the run that crosses the seam between two contexts, however they cut it.
//!
//! The layers near the seam show whether a short period repeats there. If so, the run is followed
//! into both contexts a whole rule at a time, and becomes one power. The cost is that of the rules
//! inside the run, and one descent on each side.

use super::balance::assemble;
use crate::base::{Map, Number, Result};
use crate::facts::hole_depth;
use crate::store::{Kind, NodeId, Store};

/// The longest period that is found by looking at layers. Each join reads four times as many.
pub(super) const LONGEST_PERIOD: usize = 16;
const WINDOW: usize = 2 * LONGEST_PERIOD;
/// A join looks this many rules into the term in the hole, which keeps it cheap on any term.
pub(super) const REACH: usize = 128;

/// Away from the seam: up through the outer context, or down through the inner one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Up,
    Down,
}

impl Direction {
    /// The parts of a composition, the one that is met first at the end.
    #[inline]
    pub fn far_and_near(self, store: &Store, composition: NodeId) -> [NodeId; 2] {
        let node = &store[composition];
        match self {
            Self::Up => [node.outer(), node.inner()],
            Self::Down => [node.inner(), node.outer()],
        }
    }
}

/// `outer[inner]` with the run at their seam as a power, if there is one.
pub(super) fn join_in_run(
    store: &mut Store,
    outer: NodeId,
    inner: NodeId,
) -> Result<Option<NodeId>> {
    let mut window = [NodeId::HOLE; 2 * WINDOW];
    let (upper, lower) = window.split_at_mut(WINDOW);
    let seam = read_layers(store, outer, Direction::Up, upper)?;
    let end = WINDOW + read_layers(store, inner, Direction::Down, lower)?;
    upper.reverse();
    let layers = &window[WINDOW - seam..end];
    let Some((start, period)) = longest_run(layers, seam) else {
        return Ok(None);
    };
    // The layers of the run from the seam down.
    let mut letters = [NodeId::HOLE; LONGEST_PERIOD];
    let letters = &mut letters[..period];
    letters.copy_from_slice(&layers[start..start + period]);
    letters.rotate_left((seam - start) % period);
    let (mut below, lower) = Period::new(letters, Direction::Down).strip(store, inner)?;
    letters.reverse();
    let (mut above, upper) = Period::new(letters, Direction::Up).strip(store, outer)?;
    letters.reverse();
    letters.rotate_right(modulo(store, &upper, period)?);
    let length = upper.plus(lower, &store.budget)?;
    let run = spell_run(store, letters, &length)?;
    below.reverse();
    let (above, below) = (assemble(store, &mut above)?, assemble(store, &mut below)?);
    assemble(store, &mut [above, run, below]).map(Some)
}

/// If `context` ends in a run and the applications at the top of `term` go on with it: those as a
/// context, and what is below them.
pub(super) fn rest_of_run(
    store: &mut Store,
    context: NodeId,
    mut term: NodeId,
) -> Result<Option<(NodeId, NodeId)>> {
    let inwards = |&id: &NodeId| (store[id].kind == Kind::Compose).then(|| store[id].inner());
    let mut ends = std::iter::successors(Some(context), inwards).take(REACH);
    let starts_with_power = |id: NodeId| match store[id].kind {
        Kind::Compose => store[store[id].outer()].kind == Kind::Power,
        kind => kind == Kind::Power,
    };
    if store[term].kind != Kind::Application
        || store.children(term).is_empty()
        || !ends.any(starts_with_power)
    {
        return Ok(None);
    }
    let mut window = [NodeId::HOLE; WINDOW];
    let count = read_layers(store, context, Direction::Up, &mut window)?;
    let is_period = |&period: &usize| window[period..count] == window[..count - period];
    let period = (1..=count / 2).find(is_period).unwrap_or(1);
    let letters = &mut window[..period];
    letters.reverse();
    let mut length = 0;
    while length < REACH && starts_with(store, term, letters[length % period])? {
        term = store.children(term)[store.hole_position(letters[length % period])];
        length += 1;
    }
    if length == 0 {
        return Ok(None);
    }
    Ok(Some((spell_run(store, letters, &length.into())?, term)))
}

fn starts_with(store: &Store, term: NodeId, layer: NodeId) -> Result<bool> {
    let kinds = (store[term].kind, store[layer].kind);
    store.budget.steps(store.children(layer).len())?;
    let hole = store.hole_position(layer);
    Ok(kinds == (Kind::Application, Kind::Layer) && store.agree_beside(layer, term, hole))
}

fn modulo(store: &Store, number: &Number, period: usize) -> Result<usize> {
    Ok(number.remainder(period as u64, &store.budget)?.saturated() as usize)
}

/// The first `length` layers of `letters` repeated.
fn spell_run(store: &mut Store, letters: &[NodeId], length: &Number) -> Result<NodeId> {
    let (copies, rest) = length.divided(letters.len() as u64, &store.budget)?;
    let [base, rest] = [letters.len(), rest.saturated() as usize].map(|count| {
        let mut scratch = [NodeId::HOLE; LONGEST_PERIOD];
        scratch[..count].copy_from_slice(&letters[..count]);
        store.compose_all(&mut scratch[..count])
    });
    let power = store.power(base?, &copies)?;
    store.plug(power, rest?)
}

/// Fills `layers` from the seam on as far as `context` goes, and says how far that is.
fn read_layers(
    store: &Store,
    context: NodeId,
    way: Direction,
    layers: &mut [NodeId],
) -> Result<usize> {
    // Each rule still to come, and how many copies of it.
    let (mut due, mut next, mut count) = (Vec::new(), context, 0);
    loop {
        store.budget.step()?;
        match store[next].kind {
            Kind::Compose => {
                let far;
                [far, next] = way.far_and_near(store, next);
                store.budget.push(&mut due, (far, 1))?;
                continue;
            }
            Kind::Power => {
                let copies = store.exponent(next).saturated().min(WINDOW as u128) as usize;
                store.budget.push(&mut due, (store[next].outer(), copies))?;
            }
            _ => (layers[count], count) = (next, count + 1),
        }
        match due.last_mut() {
            Some((rule, copies)) if count < layers.len() => {
                (next, *copies) = (*rule, *copies - 1);
                due.pop_if(|(_, copies)| *copies == 0);
            }
            _ => return Ok(count),
        }
    }
}

/// The start and the period of the longest run that holds the layers on both sides of `seam`.
/// Repeats so short that they come about by chance do not count.
fn longest_run(layers: &[NodeId], seam: usize) -> Option<(usize, usize)> {
    let (mut best, mut longest) = (None, 0);
    for period in 1..=LONGEST_PERIOD.min(layers.len() / 2) {
        let repeats = |&index: &usize| layers.get(index + period) == Some(&layers[index]);
        // A run of two periods or more repeats one of these.
        let anchors = [Some(seam - 1), seam.checked_sub(period)];
        for anchor in anchors.into_iter().flatten().filter(repeats) {
            let start = anchor - (0..anchor).rev().take_while(repeats).count();
            let end = anchor + (anchor..layers.len()).take_while(repeats).count() + period;
            if end - start > longest && end - start >= (4 * period).clamp(8, WINDOW) {
                (best, longest) = (Some((start, period)), end - start);
                if longest == layers.len() {
                    return best;
                }
            }
        }
    }
    best
}

/// How a rule lies in a run. A *phase* is a place in the period.
#[derive(Clone, Copy, Default)]
struct Fit {
    /// A bit for each phase of the period from which the whole rule follows the run.
    phases: u32,
    /// Its layers, modulo the period.
    length: usize,
}

/// A period, as it is met going away from the seam.
struct Period<'a> {
    letters: &'a [NodeId],
    way: Direction,
    fits: Map<NodeId, Fit>,
}

impl<'a> Period<'a> {
    fn new(letters: &'a [NodeId], way: Direction) -> Self {
        let fits = Map::default();
        Self { letters, way, fits }
    }

    /// What is left of `context` beyond the run, farthest first, and the layers that the run took.
    fn strip(&mut self, store: &mut Store, context: NodeId) -> Result<(Vec<NodeId>, Number)> {
        let (mut rest, mut taken, mut phase) = (store.budget.filled(1, context)?, Number::ZERO, 0);
        // The first rule that was opened since the run last took a layer, and where it lay. If the
        // run takes nothing of it, it is put back whole.
        let mut opened = None;
        while let Some(id) = rest.pop() {
            let fit = self.fit(store, id)?;
            if fit.phases >> phase & 1 == 1 {
                taken.increase(hole_depth(store, id)?, &store.budget)?;
                (phase, opened) = ((phase + fit.length) % self.letters.len(), None);
                continue;
            }
            let (whole, place) = *opened.get_or_insert((id, rest.len()));
            let parts = match store[id].kind {
                Kind::Compose => self.way.far_and_near(store, id),
                // It leaves the run within as many copies as the period is long.
                Kind::Power => {
                    let base = store[id].outer();
                    let others = store.exponent(id).minus(1, &store.budget)?;
                    [store.power(base, &others)?, base]
                }
                _ => {
                    rest.truncate(place);
                    store.budget.push(&mut rest, whole)?;
                    break;
                }
            };
            store.budget.extend(&mut rest, parts)?;
        }
        Ok((rest, taken))
    }

    fn known(&self, store: &Store, id: NodeId) -> Option<Fit> {
        if !store[id].has_symbol() {
            return self.fits.get(&id).copied();
        }
        let add = |bits, &letter: &NodeId| bits << 1 | u32::from(letter == id);
        let phases = self.letters.iter().rfold(0, add);
        let length = 1 % self.letters.len();
        Some(Fit { phases, length })
    }

    fn then(&self, first: Fit, second: Fit) -> Fit {
        let period = self.letters.len();
        let twice = second.phases << period | second.phases;
        Fit {
            phases: first.phases & twice >> first.length,
            length: (first.length + second.length) % period,
        }
    }

    /// How `root` lies in the run. It stops at the first part of a rule that fits nowhere.
    fn fit(&mut self, store: &Store, root: NodeId) -> Result<Fit> {
        let (mut id, mut path) = (root, Vec::new());
        loop {
            store.budget.step()?;
            if let Some(fit) = self.known(store, id) {
                match path.pop() {
                    Some(parent) => id = parent,
                    None => return Ok(fit),
                }
                continue;
            }
            let is_power = store[id].kind == Kind::Power;
            let [far, near] = match is_power {
                true => [store[id].outer(); 2],
                false => self.way.far_and_near(store, id),
            };
            let fit = match (self.known(store, near), self.known(store, far)) {
                (Some(first), _) if first.phases == 0 => first,
                (Some(base), _) if is_power => self.repeated(store, base, &store.exponent(id))?,
                (Some(first), Some(second)) => self.then(first, second),
                (first, _) => {
                    store.budget.push(&mut path, id)?;
                    id = if first.is_none() { near } else { far };
                    continue;
                }
            };
            store.budget.insert(&mut self.fits, id, fit)?;
        }
    }

    /// After as many copies as the period is long, the phases come round again.
    fn repeated(&self, store: &Store, base: Fit, times: &Number) -> Result<Fit> {
        let period = self.letters.len();
        let enough = period + modulo(store, times, period)?;
        let copies = times.saturated().min(enough as u128);
        Ok((1..copies).fold(base, |fit, _| self.then(fit, base)))
    }
}
