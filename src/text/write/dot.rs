//! Drawing rules for Graphviz: a node for each rule, and an edge to each rule that it uses.

use super::writer::write_symbol_escaping;
use crate::base::{Budget, Result};
use crate::store::{Kind, NodeId, Postorder, Store};

/// Graphviz cannot lay out a node that is much wider.
const LABEL_CHARACTERS: usize = 200;

pub(crate) fn write_dot(store: &Store, named: &[(&str, NodeId)]) -> Result<String> {
    let (budget, mut order) = (&store.budget, Postorder::default());
    for &(_, root) in named {
        order.extend(store, root, |_| true)?;
    }
    let place = |id: NodeId| order.place(id).expect("it is below a root");
    let (mut dot, mut label) = (String::new(), String::new());
    budget.push_str(&mut dot, "digraph grammar {\n  ordering=out;\n")?;
    for (index, &(name, root)) in named.iter().enumerate() {
        budget.write(&mut dot, format_args!("  name{index} [shape=plaintext, "))?;
        write_label(budget, name, &mut dot)?;
        let rule = place(root);
        budget.write(
            &mut dot,
            format_args!("  name{index} -> rule{rule} [style=dotted];\n"),
        )?;
    }
    for (index, &id) in order.nodes.iter().enumerate() {
        label.clear();
        describe(store, id, &mut label)?;
        let shape = if store[id].is_term() {
            "ellipse"
        } else {
            "box"
        };
        budget.write(&mut dot, format_args!("  rule{index} [shape={shape}, "))?;
        write_label(budget, &label, &mut dot)?;
        let children = store.children(id);
        for (position, &child) in children.iter().enumerate() {
            budget.step()?;
            budget.write(
                &mut dot,
                format_args!("  rule{index} -> rule{}", place(child)),
            )?;
            match store[id].kind {
                _ if children.len() == 1 => budget.push_str(&mut dot, ";\n"),
                Kind::Plug | Kind::Compose => {
                    let role = ["outer", "inner"][position];
                    budget.write(&mut dot, format_args!(" [label={role}];\n"))
                }
                _ => budget.write(&mut dot, format_args!(" [label={position}];\n")),
            }?;
        }
    }
    budget.push_str(&mut dot, "}\n")?;
    Ok(dot)
}

fn describe(store: &Store, id: NodeId, label: &mut String) -> Result<()> {
    let budget = &store.budget;
    match store[id].kind {
        Kind::Hole => budget.push_str(label, "[.]"),
        Kind::Plug | Kind::Compose => budget.push_str(label, "outer[inner]"),
        Kind::Power => budget.write(
            label,
            format_args!("^{}", store.exponent(id).decimal(Some(budget))?),
        ),
        // A label has its own way to show control characters.
        _ => write_symbol_escaping(store, store[id].symbol, |_| false, label),
    }?;
    budget.steps(label.len())
}

/// Ends a node's attributes with a label in which nothing reads as an escape or an entity.
fn write_label(budget: &Budget, label: &str, dot: &mut String) -> Result<()> {
    budget.push_str(dot, "label=\"")?;
    for (count, c) in label.chars().take(LABEL_CHARACTERS + 1).enumerate() {
        budget.step()?;
        match c {
            _ if count == LABEL_CHARACTERS => budget.push_str(dot, "..."),
            '"' | '\\' => budget.write(dot, format_args!("\\{c}")),
            '&' => budget.push_str(dot, "&amp;"),
            '\n' => budget.push_str(dot, "\\n"),
            // SVG has no way to hold these.
            _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => {
                budget.write(dot, format_args!("<U+{:04X}>", u32::from(c)))
            }
            _ => budget.push_str(dot, c.encode_utf8(&mut [0; 4])),
        }?;
    }
    budget.push_str(dot, "\"];\n")
}
