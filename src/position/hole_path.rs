//! The path to a context's hole, as a context (Def. 5.1).

use crate::base::Result;
use crate::store::{Kind, Node, NodeId, Role, Spelling, Store};

/// The context with each layer replaced by the unary symbol that names its hole's place.
pub(crate) fn hole_path(store: &mut Store, context: NodeId) -> Result<NodeId> {
    let order = store.postorder(&[context], |node: &Node| !node.is_term())?;
    let (mut paths, mut name) = (Vec::new(), String::new());
    store.budget.reserve(&mut paths, order.nodes.len())?;
    for &id in &order.nodes {
        let node = store[id];
        let path_of = |child| paths[order.place(child).expect("children come first")];
        let path = match node.kind {
            Kind::Compose => store.plug(path_of(node.outer()), path_of(node.inner()))?,
            Kind::Power => store.with_children(id, &[path_of(node.outer())])?,
            Kind::Hole => id,
            _ => {
                name.clear();
                let place = store.hole_position(id);
                store.budget.write(&mut name, format_args!("{place}"))?;
                let symbol = store.symbol(&name, 1, Role::Function(Spelling::Natural))?;
                store.layer(symbol, &[NodeId::HOLE])?
            }
        };
        paths.push(path);
    }
    Ok(paths.pop().expect("the context comes last"))
}
