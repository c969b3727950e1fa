//! The part of tier 2 that opens contexts: it walks down two [`LayerStack`]s, a layer at a time.
//!
//! The arguments beside the holes become equations for the caller. A context that both sides have
//! is passed whole, and so are the common copies of two powers. Rules are made only for the value
//! of a variable that faces a part of a context. The walk gives up when its [`Allowance`] is spent,
//! which takes two sides that are large, highly compressed and cut differently, or a cycle.

use super::allowance::Allowance;
use super::pending::Pair;
use super::periods::Periods;
use crate::base::{Number, Result, Set};
use crate::position::{LayerStack, base_of};
use crate::store::{Banked, Kind, Node, NodeId, Store};
use crate::substitution::Bindings;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    /// So far, the pair is equivalent to what is left of it and the equations that it gave.
    Reduced,
    Clash,
    /// The pair is left for tier 3. The equations and bindings that it gave are forced.
    Open,
}

#[derive(Debug)]
pub(super) struct LayerWalk {
    /// The equations between arguments, for the caller to solve.
    pub equations: Vec<Pair>,
    sides: [LayerStack; 2],
    /// Where two layers have their holes at different places, the second pair of sides waits here.
    waiting: Vec<(Banked, LayerStack)>,
    /// The pairs of wide layers whose arguments were compared.
    compared: Set<Pair>,
    periods: Periods,
    allowance: Allowance,
}

impl LayerWalk {
    pub fn new(store: &Store) -> Self {
        Self {
            equations: Vec::new(),
            sides: Default::default(),
            waiting: Vec::new(),
            compared: Set::default(),
            periods: Periods::default(),
            allowance: Allowance::new(store),
        }
    }

    /// Reduces a pair of which one side is a plug, and the other a plug or an application. The
    /// equations that it gives lie at least one level deeper.
    pub fn reduce(
        &mut self,
        store: &mut Store,
        bindings: &mut Bindings,
        (left, right): Pair,
    ) -> Result<Outcome> {
        self.allowance.renew(store);
        self.waiting.clear();
        for (side, term) in self.sides.iter_mut().zip([left, right]) {
            side.reset(term);
            if store[term.node].kind == Kind::Plug {
                side.unplug(store)?;
            }
        }
        self.periods.clear();
        while !self.allowance.is_spent() {
            let agree = match self.sides.each_ref().map(LayerStack::top) {
                [Some(left), Some(right)] => self.face_contexts(store, [left, right])?,
                [Some(_), None] => self.face_term::<1>(store, bindings)?,
                [None, Some(_)] => self.face_term::<0>(store, bindings)?,
                [None, None] => {
                    let feet = (self.sides[0].foot, self.sides[1].foot);
                    if !equate(store, &mut self.equations, feet)? {
                        return Ok(Outcome::Clash);
                    }
                    let Some((left, right)) = self.waiting.pop() else {
                        return Ok(Outcome::Reduced);
                    };
                    self.sides[0].reset(left);
                    self.sides[1] = right;
                    true
                }
            };
            if !agree {
                return Ok(Outcome::Clash);
            }
        }
        Ok(Outcome::Open)
    }

    /// Side `BARE`, which has no context left above its foot, and the other side.
    #[inline(always)]
    fn split<const BARE: usize>(
        [left, right]: &mut [LayerStack; 2],
    ) -> (&mut LayerStack, &mut LayerStack) {
        match BARE {
            0 => (left, right),
            _ => (right, left),
        }
    }

    /// Goes on while side `BARE` is an application and the other has contexts. False on a clash.
    #[inline(never)]
    fn face_applications<const BARE: usize>(&mut self, store: &Store) -> Result<bool> {
        let (nodes, (bare, other)) = (store.nodes(), Self::split::<BARE>(&mut self.sides));
        let (mut term, banks) = (bare.foot.node, [bare.foot.bank, other.foot.bank]);
        while nodes[term.index()].kind == Kind::Application && !self.allowance.is_spent() {
            let passed = |rule| self.allowance.visit(store, rule, 1);
            let application = &nodes[term.index()];
            let Some(layer) = other.take_layer(store, nodes, passed)? else {
                break;
            };
            if layer.symbol != application.symbol {
                return Ok(false);
            }
            let (arguments, beside) = (store.children_of(application), store.children_of(layer));
            self.allowance.visit(store, term, arguments.len())?;
            let same_variables = layer.is_ground() || banks[0] == banks[1];
            for (&argument, &beside) in arguments.iter().zip(beside) {
                if beside == NodeId::HOLE {
                    term = argument;
                } else if argument != beside || !same_variables {
                    let pair = [argument.in_bank(banks[0]), beside.in_bank(banks[1])];
                    if !equate(store, &mut self.equations, (pair[BARE], pair[1 - BARE]))? {
                        return Ok(false);
                    }
                }
            }
        }
        bare.foot.node = term;
        Ok(true)
    }

    /// One step where side `BARE` is only a foot, and the other has contexts. False after a clash.
    #[inline(never)]
    fn face_term<const BARE: usize>(
        &mut self,
        store: &mut Store,
        bindings: &mut Bindings,
    ) -> Result<bool> {
        self.periods.clear();
        let (bare, other) = Self::split::<BARE>(&mut self.sides);
        bare.foot = bindings.resolve(store, bare.foot)?;
        let Banked { node, bank } = bare.foot;
        self.allowance.visit(store, node, 1)?;
        match store[node].kind {
            Kind::Plug => bare.unplug(store)?,
            Kind::Variable if bare.foot.is_rigid() => return Ok(false),
            Kind::Variable => {
                let value = other.build(store)?;
                bindings.bind(store, store[node].symbol, bank, value)?;
                bare.reset(value);
                other.reset(value);
            }
            _ => return self.face_applications::<BARE>(store),
        }
        Ok(true)
    }

    /// One step with a context on top of each side. False after a clash.
    #[inline]
    fn face_contexts(&mut self, store: &Store, tops: [NodeId; 2]) -> Result<bool> {
        let base =
            |side: usize| store.banked(base_of(store, tops[side]), self.sides[side].foot.bank);
        let bases = [base(0), base(1)];
        if bases[0] == bases[1] {
            let copies = [0, 1].map(|side| match self.sides[side].copies().last() {
                Some(copies) if tops[side] != bases[side].node => copies.clone(),
                _ => Number::ONE,
            });
            let common = (&copies[0]).min(&copies[1]);
            self.sides[0].pass(store, tops[0], common)?;
            self.sides[1].pass(store, tops[1], common)?;
            self.periods.drop_finished(&self.sides[0]);
            return self.allowance.visit(store, tops[0], 1).map(|()| true);
        }
        // The larger base is opened, since it may start with the smaller.
        let ranks = [0, 1].map(|side| {
            let base = &store[bases[side].node];
            (!store[tops[side]].has_symbol()).then_some((!base.has_symbol(), base.capped_size))
        });
        if ranks == [None, None] {
            return self.face_layers(store, bases);
        }
        if ranks[0] >= ranks[1] {
            self.open_left(store, tops[0])?;
        }
        if ranks[0] <= ranks[1] {
            self.allowance.visit(store, tops[1], 1)?;
            self.sides[1].open(store, tops[1])?;
        }
        Ok(true)
    }

    #[inline]
    fn open_left(&mut self, store: &Store, top: NodeId) -> Result<()> {
        let mut steps = 1;
        if store[top].kind == Kind::Power {
            steps += self.periods.skip(&store.budget, &mut self.sides)?;
        }
        self.sides[0].open(store, top)?;
        self.allowance.visit(store, top, steps)
    }

    /// Passes two different layers or context variables. False after a clash.
    fn face_layers(&mut self, store: &Store, [left, right]: [Banked; 2]) -> Result<bool> {
        let nodes = [&store[left.node], &store[right.node]];
        if nodes[0].symbol != nodes[1].symbol || nodes[0].kind == Kind::ContextVariable {
            return Ok(false);
        }
        self.sides[0].pass(store, left.node, &Number::ONE)?;
        self.sides[1].pass(store, right.node, &Number::ONE)?;
        let arguments = [store.children(left.node), store.children(right.node)];
        let is_wide = arguments[0].len() > Node::INLINE;
        if is_wide && self.compared.contains_key(&(left, right)) {
            return self.allowance.visit(store, left.node, 1).map(|()| true);
        }
        self.allowance.visit(store, left.node, arguments[0].len())?;
        let mut crossed = [None; 2];
        for (&ours, &theirs) in arguments[0].iter().zip(arguments[1]) {
            let pair = (ours.in_bank(left.bank), theirs.in_bank(right.bank));
            match (ours, theirs) {
                (NodeId::HOLE, NodeId::HOLE) => {}
                (NodeId::HOLE, _) => crossed[1] = Some(pair.1),
                (_, NodeId::HOLE) => crossed[0] = Some(pair.0),
                _ if equate(store, &mut self.equations, pair)? => {}
                _ => return Ok(false),
            }
        }
        if let [Some(ours), Some(theirs)] = crossed {
            let rest = std::mem::take(&mut self.sides[1]);
            store.budget.push(&mut self.waiting, (ours, rest))?;
            self.sides[1].reset(theirs);
        } else if is_wide {
            store.budget.add(&mut self.compared, (left, right))?;
        }
        Ok(true)
    }
}

/// Adds an equation, unless its nodes show that it holds. False if they show that it does not.
#[inline(never)]
fn equate(store: &Store, equations: &mut Vec<Pair>, (left, right): Pair) -> Result<bool> {
    let (ours, theirs) = (&store[left.node], &store[right.node]);
    if left.node == right.node && (ours.is_ground() || left.bank == right.bank) {
        return Ok(true);
    }
    let are_applications = (ours.kind, theirs.kind) == (Kind::Application, Kind::Application);
    if are_applications && ours.symbol != theirs.symbol {
        return Ok(false);
    }
    store.budget.push(equations, (left, right)).map(|()| true)
}
