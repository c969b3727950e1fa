//! Writing terms as rules that load back. Each rule comes after those that it uses.

use super::naming::{Label, Naming};
use super::writer::Writer;
use crate::base::{Error, Result, Set, limits};
use crate::store::{Kind, NodeId, Store};
use crate::text::spelling::tail_length;

/// Expressions in the problem syntax, and the rules that they share.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Listing {
    /// The rules, and then the values.
    pub(crate) text: String,
    /// Where the rules end, and then where each value does.
    ends: Vec<usize>,
}

impl Listing {
    /// The rules, each ended by a newline. They define every nonterminal that the values use.
    pub fn rules(&self) -> &str {
        &self.text[..self.ends[0]]
    }

    /// The expression for the term or context at `index`.
    pub fn value(&self, index: usize) -> Option<&str> {
        let bounds = self.ends.get(index..)?.first_chunk::<2>()?;
        Some(&self.text[bounds[0]..bounds[1]])
    }

    /// The expressions, in the order in which they were given.
    pub fn values(&self) -> impl ExactSizeIterator<Item = &str> {
        self.ends
            .windows(2)
            .map(|ends| &self.text[ends[0]..ends[1]])
    }
}

/// Names are without their `@`. No rule gets one that is `reserved`.
pub(crate) fn write_listing(
    store: &Store,
    named: &[(&str, NodeId)],
    values: &[NodeId],
    reserved: &[&str],
) -> Result<Listing> {
    let mut naming = Naming::new(store, named, values)?;
    number_rules(store, &mut naming, reserved)?;
    let mut writer = define_all(store, &naming)?;
    for (index, &(name, id)) in named.iter().enumerate() {
        if naming.label(id) != Label::Given(index as u32) {
            writer.format(format_args!("@{name} := "))?;
            writer.expression(id)?;
            writer.put(".\n")?;
        }
    }
    let mut ends = Vec::new();
    store.budget.reserve(&mut ends, 1 + values.len())?;
    ends.push(writer.text.len());
    for &value in values {
        store.budget.step()?;
        writer.expression(value)?;
        ends.push(writer.text.len());
    }
    let text = writer.text;
    Ok(Listing { text, ends })
}

/// Checks the names that were given, and numbers the other rules so that none is used twice.
fn number_rules(store: &Store, naming: &mut Naming<'_>, reserved: &[&str]) -> Result<()> {
    let (budget, mut names, mut taken) = (&store.budget, Set::default(), Set::default());
    for &name in naming.given.iter().map(|(name, _)| name).chain(reserved) {
        budget.step()?;
        limits::check("the length of a name", name.len(), limits::MAX_NAME_BYTES)?;
        if name.is_empty() || tail_length(name) != name.len() {
            let cause = "the name of a rule is one or more letters, digits or `_`";
            return Err(Error::InvalidArgument(cause));
        }
        if !budget.add(&mut names, name)? {
            return Err(Error::InvalidArgument("two rules have the same name"));
        }
        // This keeps `@7_1` and the like free too, which a long power of `@7` may need.
        if let Some(Ok(number)) = name.split('_').next().map(str::parse::<u32>) {
            budget.add(&mut taken, number)?;
        }
    }
    let mut free = (1..).filter(|number| !taken.contains_key(number));
    for (label, &id) in naming.labels.iter_mut().zip(&naming.order.nodes) {
        budget.step()?;
        if *label == Label::Number(0) || is_long_power(store, id) {
            *label = Label::Number(free.next().expect("there are more numbers than rules"));
        }
    }
    Ok(())
}

/// Whether this is a power whose exponent may have more digits than the parser takes.
fn is_long_power(store: &Store, id: NodeId) -> bool {
    store[id].kind == Kind::Power && store.exponent(id).most_digits() > limits::MAX_POWER_DIGITS
}

fn define_all<'a>(store: &'a Store, naming: &'a Naming<'a>) -> Result<Writer<'a>> {
    let mut writer = Writer::new(store, Some(naming));
    for (&label, &id) in naming.labels.iter().zip(&naming.order.nodes) {
        store.budget.step()?;
        match label {
            Label::InPlace => {}
            Label::Number(number) if is_long_power(store, id) => {
                define_long_power(store, &mut writer, id, number)?;
            }
            _ => {
                writer.head(id)?;
                writer.put(" := ")?;
                writer.definition(id)?;
                writer.put(".\n")?;
            }
        }
    }
    Ok(writer)
}

/// Cuts an exponent into pieces that the parser takes, by Horner's rule:
/// `C^(high * 10^k + low)` is `(C^high)^(10^k)` around `C^low`.
fn define_long_power(store: &Store, writer: &mut Writer<'_>, id: NodeId, name: u32) -> Result<()> {
    const PIECE: usize = limits::MAX_POWER_DIGITS / 2;
    let (budget, mut digits) = (&store.budget, String::new());
    budget.write(
        &mut digits,
        format_args!("{}", store.exponent(id).decimal(Some(budget))?),
    )?;
    writer.format(format_args!("@{name}_0 := [.].\n"))?;
    let pieces = digits.len().div_ceil(PIECE);
    for done in 0..pieces {
        budget.steps(PIECE)?;
        let piece = &digits[done * PIECE..digits.len().min((done + 1) * PIECE)];
        writer.format(format_args!("@{name}_{} := @{name}_{done}^1", done + 1))?;
        (0..piece.len()).try_for_each(|_| writer.put("0"))?;
        writer.put("(")?;
        writer.head(store[id].outer())?;
        writer.format(format_args!("^{piece}).\n"))?;
    }
    writer.format(format_args!("@{name} := @{name}_{pieces}.\n"))
}
