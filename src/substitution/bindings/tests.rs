//! Bindings, and what is derived from them, against a plain list through random binds and undos.

use fastrand::Rng;

use super::{Bindings, Entry};
use crate::store::{Banked, Resident, Role, Spelling, Store};

const BANKS: [u32; 4] = [0, 1, 4, (1 << 31) - 2];

struct Model {
    store: Store,
    variables: Vec<Banked>,
    bindings: Bindings,
    list: Vec<(Banked, Banked)>,
}

impl Model {
    fn new(names: u32) -> Self {
        let mut store = Store::new().unwrap();
        let nodes = (0..names).map(|number| store.numbered_variable(number).unwrap());
        let variables = nodes
            .flat_map(|node| BANKS.map(|bank| node.in_bank(bank)))
            .collect();
        let (bindings, list) = Default::default();
        Self {
            store,
            variables,
            bindings,
            list,
        }
    }

    fn value(&self, variable: Banked) -> Option<Banked> {
        let found = self.list.iter().find(|entry| entry.0 == variable);
        found.map(|entry| entry.1)
    }

    fn bind(&mut self, variable: Banked, value: Banked) {
        let symbol = self.store[variable.node].symbol;
        self.bindings
            .bind(&self.store, symbol, variable.bank, value)
            .unwrap();
        self.list.push((variable, value));
    }

    fn undo_some(&mut self, rng: &mut Rng) {
        let dropped = rng.choice([1, 1, 3, 3, 20, 20, 1000]).unwrap();
        let length = self.list.len().saturating_sub(rng.usize(..=dropped));
        self.bindings.undo(length);
        self.list.truncate(length);
        if rng.u8(..8) == 0 {
            self.bindings.drop_facts(&self.store.budget);
        }
    }

    fn reaches(&self, from: Banked, to: Banked) -> bool {
        let (mut seen, mut pending) = (Vec::new(), vec![from]);
        while let Some(at) = pending.pop() {
            if !seen.contains(&at) {
                seen.push(at);
                let children = self.store.children(at.node).iter();
                pending.extend(children.map(|child| child.in_bank(at.bank)));
                pending.extend(self.value(at));
            }
        }
        seen.contains(&to)
    }
}

#[test]
fn chains_end_where_the_list_says() {
    let (mut rng, mut model, mut longest) = (Rng::with_seed(1), Model::new(50), 0);
    for _ in 0..30_000 {
        let index = rng.usize(..model.variables.len() - 2);
        let variable = model.variables[index];
        let chain = std::iter::successors(Some(variable), |&at| model.value(at));
        let (hops, end) = chain.enumerate().last().unwrap();
        longest = longest.max(hops);
        let node = &model.store[variable.node];
        assert_eq!(
            model.bindings.value_of(node, variable.bank),
            model.value(variable)
        );
        assert!(hops == 0 || model.bindings.filter() & node.variables != 0);
        assert_eq!(model.bindings.resolve(&model.store, variable), Ok(end));
        if hops == 0 {
            model.bind(variable, model.variables[index + rng.usize(1..3)]);
        } else if rng.u8(..40) == 0 {
            model.undo_some(&mut rng);
        }
    }
    assert!(longest > 5 * super::SHORT_CHAIN, "{longest}");
}

#[test]
fn ancestors_are_what_reaches_a_variable() {
    let (mut rng, mut model, mut checks) = (Rng::with_seed(2), Model::new(10), 0);
    let function = Role::Function(Spelling::Natural);
    let f = model.store.symbol("f", 2, function).unwrap();
    for _ in 0..3000 {
        let [variable, left, right] = [(); 3].map(|()| *rng.choice(&model.variables).unwrap());
        if model.value(variable).is_some() {
            model.undo_some(&mut rng);
            continue;
        }
        let value = model.store.application(f, &[left.node, right.node]);
        let entry = Entry {
            symbol: model.store[variable.node].symbol,
            bank: variable.bank,
            value: value.unwrap().in_bank(left.bank),
        };
        let mut mentions = model.bindings.mentions();
        mentions.earn(rng.usize(..24));
        if mentions.catch_up(&model.store, model.bindings.trail()) == Ok(true) {
            let found = mentions.ancestors(&model.store, &[entry], usize::MAX);
            let found = found.unwrap().unwrap();
            for other in &model.variables {
                assert_eq!(found.contains_key(other), model.reaches(*other, variable));
            }
            checks += 1;
        }
        drop(mentions);
        model.bind(variable, entry.value);
    }
    assert!((300..2500).contains(&checks), "{checks}");
}
