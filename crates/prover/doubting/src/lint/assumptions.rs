//! Assumptions that no path meets. Under them, `A[assumptions => ψ]` holds for any ψ.

use crate::outline::{self, Form, Part};
use crate::vacuity;
use indexmap::IndexMap;
use mucert_inputs::Model;
use mucert_inputs::formula::Property;
use mucert_proving::Prover;
use mucert_vocabulary::clip;
use mucert_vocabulary::doubt::{Doubt, Kind};
use mucert_vocabulary::start;

/// The property must hold, and have the declarations for this model. Each different assumption
/// takes one search for a path.
pub fn impossible_assumptions(prover: Prover, model: &Model, property: &Property) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for (question, assumption) in questions(property.formula()) {
        let shown = clip(&assumption, 200);
        match vacuity::holds(prover, model, &question, property) {
            Ok(true) => {}
            Ok(false) => {
                let text = format!(
                    "no path meets the assumption `{shown}`, so anything would follow from it: \
                     weaken it or, if it is a condition for every step, put `G` around the whole"
                );
                doubts.push(Doubt::new(Kind::ImpossibleAssumption, text));
            }
            Err(error) => {
                let cause = error.to_string();
                let cause = cause.lines().next().unwrap_or_default();
                let text =
                    format!("whether a path meets the assumption `{shown}` is not known: {cause}");
                doubts.push(Doubt::new(Kind::ImpossibleAssumption, text));
            }
        }
    }
    doubts
}

/// For each assumption, a formula that says that some path meets it, and those around it.
fn questions(text: &str) -> IndexMap<String, String> {
    let mut questions = IndexMap::new();
    if !text.contains("=>") || !text.contains("A[") {
        return questions;
    }
    let (parts, mut around) = (outline::parts(text), Vec::<&Part>::new());
    for (index, part) in parts.iter().enumerate() {
        around.truncate(around.iter().take_while(|it| it.end > index).count());
        around.push(part);
        if part.condition.is_some() && part.sign == Some(true) {
            questions.extend(question(text, &around));
        }
    }
    questions
}

/// `chain` leads from the whole formula to the right side of a `=>`.
fn question(text: &str, chain: &[&Part]) -> Option<(String, String)> {
    let (_, around) = chain.split_last()?;
    let is_boolean = |part: &&Part| matches!(part.form, Form::Connective | Form::Quantifier(_));
    let paths = around.iter().rposition(|it| !is_boolean(it))?;
    if around[paths].form != Form::AllPaths {
        return None;
    }
    let conditions = chain[paths + 1..]
        .iter()
        .filter_map(|it| it.condition.clone());
    let conditions = Vec::from_iter(conditions.map(|it| &text[it]));
    let assumption = match conditions[..] {
        [one] => one.to_owned(),
        _ => format!("({})", conditions.join(") && (")),
    };
    let start = format!("[{}]", start::LABEL);
    let is_start = |part: &&Part| text[part.span.clone()].starts_with(&start);
    let mut above = around[..paths].iter().filter(|it| !is_boolean(it));
    let mut question = match (above.next(), above.next()) {
        (None, _) => format!("E[({assumption})]"),
        (Some(only), None) if is_start(only) => format!("<{}>E[({assumption})]", start::LABEL),
        // In some later state. There, a condition on the first step alone is no assumption.
        _ if is_temporal(&assumption) => format!("EF E[({assumption})]"),
        _ => return None,
    };
    for part in around.iter().rev() {
        let is_used = |name: &str| start::words(&question).any(|it| it == name.trim());
        match &part.form {
            Form::Quantifier(variable) => {
                let variable = &text[variable.clone()];
                if variable.split(':').next().is_some_and(is_used) {
                    question = format!("exists {variable}. {question}");
                }
            }
            // The values of its parameters are not known here.
            Form::Fixpoint(head) if parameters(&text[head.clone()]).any(is_used) => return None,
            _ => {}
        }
    }
    Some((question, assumption))
}

/// The names before a colon.
fn parameters(head: &str) -> impl Iterator<Item = &str> {
    let before = head.match_indices(':').map(|(at, _)| &head[..at]);
    before.filter_map(|it| it.rsplit(['(', ' ']).next())
}

fn is_temporal(formula: &str) -> bool {
    start::words(formula).any(|it| matches!(it, "X" | "F" | "G" | "U" | "R" | "W" | "WF" | "SF"))
}

#[cfg(test)]
mod tests {
    use mucert_inputs::Source;
    use mucert_inputs::formula::Property;

    #[test]
    fn assumptions_are_found_at_the_top_of_path_formulas() {
        for (text, expected) in [
            ("WF{a} => F b", "E[(WF{a})]"),
            ("G(a => F b)", ""),
            ("AG(<a>true => AF <b>true)", ""),
            ("(F a => F b) && (F a => F c)", "E[(F(a))]"),
            ("F a => (F b => F c)", "E[(F(a))]; E[((F(a)) && (F(b)))]"),
            ("(F a => F b) => F c", "E[(F(a) => F(b))]"),
            (
                "forall i: Nat. WF{a(i)} => F b",
                "exists i: Nat. E[(WF{a(i)})]",
            ),
            ("forall i: Nat. WF{a} => F b(i)", "E[(WF{a})]"),
            ("AG A[WF{a} => F b]", "EF E[(WF{a})]"),
            ("AG A[a => F b]", ""),
            ("[__start]A[a => F b]", "<__start>E[(a)]"),
            ("nu Z(n: Nat = 0). A[F a(n) => F b] && [c]Z(1)", ""),
        ] {
            let property = Property::parse(&Source::new("test", text), None).unwrap();
            let found = Vec::from_iter(super::questions(property.formula()).into_keys());
            assert_eq!(found.join("; "), expected, "{text}");
        }
    }
}
