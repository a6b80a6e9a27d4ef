//! The actions in a label.

use crate::{Reader, is_name};

/// A label that is a multi-action.
pub struct Written<'a> {
    /// The name of each action, and the text of each of its arguments.
    pub actions: Vec<(&'a str, Vec<&'a str>)>,
    /// Whether `@` and a time follow.
    pub timed: bool,
}

/// The names of the actions in a multi-action, each with its number of arguments, sorted.
pub type Shape<'a> = Vec<(&'a str, usize)>;

/// The shape of some actions with their arguments.
pub fn shape<'a, T>(actions: &[(&'a str, impl AsRef<[T]>)]) -> Shape<'a> {
    let counts = actions
        .iter()
        .map(|(name, arguments)| (*name, arguments.as_ref().len()));
    let mut shape = Vec::from_iter(counts);
    shape.sort_unstable();
    shape
}

impl<'a> Written<'a> {
    /// The multi-action that a label is, if it is one.
    pub fn read(label: &'a str) -> Option<Self> {
        let (mut reader, mut actions) = (Reader::new(label), Vec::new());
        while actions.is_empty() || reader.eat("|") {
            let name = Some(reader.advance()).filter(|name| is_name(name))?;
            actions.push((name, reader.arguments(Reader::argument)?));
        }
        let timed = reader.eat("@");
        (timed || reader.eat("")).then_some(Written { actions, timed })
    }
}
