//! First-order unification and matching on expanded terms, as in a textbook.

use std::collections::BTreeMap;

use super::tree::Tree;

pub type Assignment = BTreeMap<String, Tree>;

/// Replaces each variable once.
pub fn substitute(tree: &Tree, values: &Assignment) -> Tree {
    let arguments = tree.arguments.iter().map(|a| substitute(a, values));
    match values.get(&tree.name).filter(|_| tree.is_variable()) {
        Some(value) => value.clone(),
        None => Tree::new(&tree.name, arguments.collect()),
    }
}

fn contains(tree: &Tree, variable: &Tree) -> bool {
    tree == variable || tree.arguments.iter().any(|a| contains(a, variable))
}

fn same_root(a: &Tree, b: &Tree) -> bool {
    a.name == b.name && a.arguments.len() == b.arguments.len()
}

/// An idempotent most general unifier.
pub fn unify(equations: &[(Tree, Tree)]) -> Option<Assignment> {
    let (mut pending, mut unifier) = (equations.to_vec(), Assignment::new());
    while let Some((a, b)) = pending.pop() {
        let (a, b) = (substitute(&a, &unifier), substitute(&b, &unifier));
        let (a, b) = if b.is_variable() { (b, a) } else { (a, b) };
        if same_root(&a, &b) {
            pending.extend(a.arguments.into_iter().zip(b.arguments));
        } else if a.is_variable() && !contains(&b, &a) {
            let step = Assignment::from([(a.name, b)]);
            unifier.values_mut().for_each(|v| *v = substitute(v, &step));
            unifier.extend(step);
        } else {
            return None;
        }
    }
    Some(unifier)
}

/// The match of the left sides onto the right sides, whose variables are constants.
pub fn match_all(equations: &[(Tree, Tree)]) -> Option<Assignment> {
    let (mut pending, mut values) = (equations.to_vec(), Assignment::new());
    while let Some((pattern, target)) = pending.pop() {
        if pattern.is_variable() {
            if *values.entry(pattern.name).or_insert(target.clone()) != target {
                return None;
            }
        } else if same_root(&pattern, &target) {
            pending.extend(pattern.arguments.into_iter().zip(target.arguments));
        } else {
            return None;
        }
    }
    Some(values)
}

/// Renames the variables by `rename`, in preorder.
pub fn renamed(tree: &Tree, rename: &mut impl FnMut(&str) -> String) -> Tree {
    if tree.is_variable() {
        return Tree::leaf(&rename(&tree.name));
    }
    let arguments = tree.arguments.iter().map(|a| renamed(a, rename));
    Tree::new(&tree.name, arguments.collect())
}

/// The variables as `_0`, `_1` and so on by first occurrence: one form for all renamings.
pub fn canonical(trees: &[Tree]) -> Vec<Tree> {
    let mut numbers = BTreeMap::new();
    let mut rename = |name: &str| {
        let next = numbers.len();
        format!("_{}", numbers.entry(name.to_owned()).or_insert(next))
    };
    trees
        .iter()
        .map(|tree| renamed(tree, &mut rename))
        .collect()
}
