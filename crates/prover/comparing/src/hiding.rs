//! Models and labels after hiding, as a comparison sees them.

use mucert_check::compare::{Hiding, Union, number_actions};
use mucert_inputs::formula::number_values;
use mucert_inputs::{Error, Model, ModelBuilder, StateId};

/// Two models as one system, as the checker makes it.
pub fn union<'a>(models: [&'a Model; 2], hidden: &'a [String]) -> Result<Union<'a>, Error> {
    Union::new(models, hidden, number_values)
}

/// Some labels after hiding.
pub struct Alphabet {
    /// For each label, the number of its action. The silent one is 0.
    pub actions: Vec<u32>,
    /// For each label, what is left of its text.
    pub texts: Vec<String>,
    /// The hidden names that hid nothing.
    pub idle: Vec<String>,
}

impl Alphabet {
    /// Numbers the actions in the order of their first labels.
    pub fn new(labels: &[&str], hidden: &[String]) -> Result<Self, Error> {
        let mut hiding = Hiding::new(hidden);
        let texts = labels.iter().map(|label| hiding.rest(label));
        let texts = texts.collect::<Result<Vec<_>, _>>()?;
        Ok(Alphabet {
            actions: number_actions(&texts, number_values)?,
            texts,
            idle: hiding.idle().map(str::to_owned).collect(),
        })
    }
}

/// What is left of each label of a union that hides these names.
pub(super) fn texts(union: &Union, hidden: &[String]) -> Result<Vec<String>, Error> {
    let mut hiding = Hiding::new(hidden);
    let labels = union.models.into_iter().flat_map(Model::labels);
    labels.map(|label| hiding.rest(label)).collect()
}

/// A model as a union, with one state without steps for its RIGHT.
pub(super) fn alone<T>(
    model: &Model,
    hidden: &[String],
    work: impl FnOnce(Union) -> Result<T, Error>,
) -> Result<T, Error> {
    let nothing = ModelBuilder::new().build(StateId(0), 1)?;
    work(union([model, &nothing], hidden)?)
}

/// What is left of each label after hiding, and the warnings about that.
pub fn labels_after_hiding(
    model: &Model,
    hidden: &[String],
) -> Result<(Vec<String>, Vec<String>), Error> {
    alone(model, hidden, |union| {
        Ok((texts(&union, hidden)?, union.warnings()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use mucert_check::compare::number_atoms;

    #[test]
    fn without_the_data_language_arguments_get_the_same_numbers_or_are_refused() {
        let atoms = "0 1 10 1 x X _ x_1 x true false if min div 1a 1e1 9223372036854775808 \
                     9223372036854775809 0";
        let atoms = Vec::from_iter(atoms.split(' ').chain([""]));
        assert_eq!(number_atoms(&atoms), number_values(&atoms));
        for other in ["01", "00", "-0", "1 + 0", "(1)", "succ(0)", "[ ]", "f(x )"] {
            let refusal = number_atoms(&["1", other]).unwrap_err().to_string();
            assert!(refusal.ends_with("needs the feature `data`"), "{refusal}");
        }
    }
}
