//! Labels that may be meant as silent, and are not: `--tau G` leaves CADP's `G !1` visible.

use mucert_check::Comparison;
use mucert_comparing::Alphabet;
use mucert_inputs::{Model, escape};
use mucert_vocabulary::doubt::{Doubt, Kind};
use mucert_vocabulary::labels::split_outside;

/// What textbooks write on a step that reads nothing.
const EMPTY_WORDS: [&str; 6] = ["ε", "ϵ", "λ", "τ", "eps", "epsilon"];

/// A doubt for each such label that a relation which passes over silent steps takes for an action.
pub(super) fn epsilons(models: &[&Model], comparison: &Comparison) -> Vec<Doubt> {
    let is_visible = |word: &&str| {
        let mut labels = models.iter().flat_map(|model| model.labels());
        comparison.relation().passes_silence()
            && !comparison.hidden().iter().any(|name| name == word)
            && labels.any(|label| label == word)
    };
    let doubt = |word| {
        let text = format!(
            "\"{word}\" counts as an action, as only `tau` is silent: \
             if it is a silent step, give `--tau {word}`"
        );
        Doubt::new(Kind::VisibleEpsilon, text).about(word)
    };
    EMPTY_WORDS
        .into_iter()
        .filter(is_visible)
        .map(doubt)
        .collect()
}

/// A name that hides nothing at all has the checker's warning.
pub(super) fn left_visible(models: &[&Model], hidden: &[String]) -> Vec<Doubt> {
    if hidden.is_empty() {
        return Vec::new();
    }
    let labels = models.iter().flat_map(|model| model.labels());
    // What cannot be read here is refused where it matters.
    let Ok(after) = Alphabet::new(&Vec::from_iter(labels.map(String::as_str)), hidden) else {
        return Vec::new();
    };
    let doubt = |name: &String| {
        let is_left = |text: &&String| split_outside(text, '|').any(|part| starts_with(part, name));
        let label = after.texts.iter().find(is_left)?;
        let text = format!(
            "--tau {} leaves the label \"{:.200}\" visible, as ltscompare does: \
             to hide that too, add its whole text to --tau",
            escape(name),
            escape(label)
        );
        Some(Doubt::new(Kind::PartlyHidden, text).about(name))
    };
    let is_used = |name: &&String| *name != "tau" && !after.idle.contains(name);
    hidden.iter().filter(is_used).filter_map(doubt).collect()
}

/// Whether a part is a name, perhaps with offers, arguments, a guard or an output.
fn starts_with(part: &str, name: &str) -> bool {
    let rest = part.strip_prefix(name).map(str::trim_start);
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['!', '?', '(', '[', '{', '/']))
}
