//! Assumptions that no path meets. Under them, `A[assumptions => ψ]` holds for any ψ.

use crate::vacuity::{self, Decide};
use anyhow::Result;
use indexmap::IndexMap;
use mucert_inputs::formula::Property;
use mucert_vocabulary::clip;
use mucert_vocabulary::doubt::{Doubt, Kind};
use mucert_vocabulary::formula::syntax::Force;
use mucert_vocabulary::formula::{Form, Outline, Part, tokens};
use mucert_vocabulary::start;
use std::ops::Range;

/// The property must hold, and have the declarations for its model. Each different assumption
/// takes one search for a path.
pub fn impossible_assumptions(decide: Decide, property: &Property) -> Vec<Doubt> {
    let questions = match questions(property.formula()) {
        Ok(questions) => questions,
        Err(error) => return vec![not_known("the assumptions", &error)],
    };
    let mut doubts = Vec::new();
    for (question, assumption) in questions {
        let shown = clip(&assumption, 200);
        match vacuity::holds(decide, &question, property) {
            Ok(true) => {}
            Ok(false) => {
                let text = format!(
                    "no path meets the assumption `{shown}`, so anything would follow from it: \
                     weaken it or, if it is a condition for every step, put `G` around the whole"
                );
                doubts.push(Doubt::new(Kind::ImpossibleAssumption, text));
            }
            Err(error) => doubts.push(not_known(&format!("the assumption `{shown}`"), &error)),
        }
    }
    doubts
}

fn not_known(what: &str, error: &anyhow::Error) -> Doubt {
    let cause = vacuity::cause(error);
    let text = format!("whether a path meets {what} is not known: {cause}");
    Doubt::new(Kind::ImpossibleAssumption, text)
}

/// For each assumption, a formula that says that some path meets it, and those around it.
fn questions(text: &str) -> Result<IndexMap<String, String>> {
    let mut questions = IndexMap::new();
    // Most formulas need not be parsed for this.
    if !text.contains("=>") || !text.contains("A[") {
        return Ok(questions);
    }
    let (outline, mut around) = (Outline::of(text)?, Vec::<&Part>::new());
    for (index, part) in outline.parts().iter().enumerate() {
        around.truncate(around.iter().take_while(|outer| outer.end > index).count());
        around.push(part);
        if part.condition.is_some() && part.sign == Some(true) {
            questions.extend(question(text, &outline, &around));
        }
    }
    Ok(questions)
}

/// `chain` leads from the whole formula to the right side of a `=>`.
fn question(text: &str, outline: &Outline, chain: &[&Part]) -> Option<(String, String)> {
    let (_, around) = chain.split_last()?;
    let is_boolean = |part: &&Part| matches!(part.form, Form::Connective | Form::Quantifier(_));
    let paths = around.iter().rposition(|part| !is_boolean(part))?;
    if around[paths].form != Form::Paths(Force::Universal) {
        return None;
    }
    let written = |span: &Range<usize>| &text[span.clone()];
    let mut conditions = chain[paths + 1..].iter().flat_map(|part| &part.condition);
    let assumption = match Vec::from_iter(conditions.clone().map(written))[..] {
        [one] => one.to_owned(),
        ref all => format!("({})", all.join(") && (")),
    };
    let is_start = |part: &&Part| matches!(&part.form, Form::Modality { force: Force::Universal, regular, .. } if written(regular) == start::LABEL);
    let mut above = around[..paths].iter().filter(|part| !is_boolean(part));
    let mut question = match (above.next(), above.next()) {
        (None, _) => format!("E[({assumption})]"),
        (Some(only), None) if is_start(only) => format!("<{}>E[({assumption})]", start::LABEL),
        // In some later state. There, a condition on the first step alone is no assumption.
        _ if conditions.any(|span| is_temporal(outline, span)) => format!("EF E[({assumption})]"),
        _ => return None,
    };
    for part in around.iter().rev() {
        let is_used = |name: &Range<usize>| tokens(&question).any(|token| token == written(name));
        match &part.form {
            Form::Quantifier([name, sort]) if is_used(name) => {
                question = format!("exists {}: {}. {question}", written(name), written(sort));
            }
            // The values of its parameters are not known here.
            Form::Fixpoint(parameters) if parameters.iter().any(is_used) => return None,
            _ => {}
        }
    }
    Some((question, assumption))
}

fn is_temporal(outline: &Outline, span: &Range<usize>) -> bool {
    let mut parts = outline.part(span).into_iter().chain(outline.within(span));
    parts.any(|part| matches!(part.form, Form::Linear | Form::Fairness))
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
            ("AG A[\"G\" => F b]", ""),
            ("[__start]A[a => F b]", "<__start>E[(a)]"),
            ("nu Z(n: Nat = 0). A[F a(n) => F b] && [c]Z(1)", ""),
        ] {
            let property = Property::parse(&Source::new("test", text), None).unwrap();
            let found = Vec::from_iter(super::questions(property.formula()).unwrap().into_keys());
            assert_eq!(found.join("; "), expected, "{text}");
        }
    }
}
