//! Finds the parts of a property that holds which do not matter to it.
//!
//! A part is replaced by the constant that makes the property hardest to satisfy. If that still
//! holds, so does the property with anything else in that place. No certificate says so.

use mucert_inputs::Source;
use mucert_inputs::formula::Property;
use mucert_vocabulary::clip;
use mucert_vocabulary::doubt::{Doubt, Kind};
use mucert_vocabulary::formula::{Outline, Part};
use mucert_vocabulary::start;
use std::ops::Range;

/// What the search for vacuous parts came to.
#[derive(Default)]
pub struct Findings {
    /// One for each largest part that does not matter.
    pub warnings: Vec<Doubt>,
    /// One for each part without which the property cannot be decided.
    pub notes: Vec<String>,
}

/// Tells whether a property holds in the initial state of what the claim is about.
pub type Decide<'a> = &'a dyn Fn(&Property) -> anyhow::Result<bool>;

/// The property must hold in the initial state, and have the declarations for its model.
pub fn find(decide: Decide, property: &Property) -> Findings {
    let text = property.formula();
    let holds_with = |span: &Range<usize>, constant: bool| {
        let text = format!("{}{constant}{}", &text[..span.start], &text[span.end..]);
        holds(decide, &text, property)
    };
    let (mut findings, mut index) = (Findings::default(), 1);
    let outline = Outline::of(text).unwrap_or_else(|error| {
        findings.notes.push(not_known("each part", &error));
        Outline::default()
    });
    while let Some(part) = outline.parts().get(index) {
        // Within `<->`, neither constant is the harder one.
        let constants = part.sign.map_or(vec![false, true], |sign| vec![!sign]);
        let mut verdicts = constants
            .iter()
            .map(|&constant| holds_with(&part.span, constant));
        index += 1;
        if start::is_added_part(&text[part.span.clone()]) {
            continue;
        }
        match verdicts.find(|verdict| !matches!(verdict, Ok(true))) {
            None => {
                findings.warnings.push(vacuous(text, part));
                index = part.end;
            }
            Some(Ok(_)) => {}
            Some(Err(error)) => findings
                .notes
                .push(not_known(&quoted(text, &part.span), &error)),
        }
    }
    findings
}

fn not_known(what: &str, error: &anyhow::Error) -> String {
    format!("whether {what} matters is not known: {}", cause(error))
}

/// The first line of an error. The others show a formula that the user did not write.
pub(crate) fn cause(error: &anyhow::Error) -> String {
    String::from_iter(error.to_string().lines().take(1))
}

/// Whether another formula, with the declarations of `property`, holds in the initial state.
pub(crate) fn holds(decide: Decide, formula: &str, property: &Property) -> anyhow::Result<bool> {
    let data = Source::new("declarations", property.declarations());
    let changed = Property::parse(&Source::new("the changed property", formula), Some(&data))?;
    decide(&changed)
}

fn quoted(text: &str, span: &Range<usize>) -> String {
    format!("`{}`", clip(&text[span.clone()], 100))
}

fn vacuous(text: &str, part: &Part) -> Doubt {
    let constant = match part.sign {
        Some(true) => "`false`",
        Some(false) => "`true`",
        None => "`true` or `false`",
    };
    let (own, mut place) = (quoted(text, &part.span), String::new());
    if text.matches(&text[part.span.clone()]).nth(1).is_some() {
        let column = text[..part.span.start].chars().count() + 1;
        place = format!(" (at character {column} of the property as printed)");
    }
    let advice = part.condition.as_ref().map_or(String::new(), |condition| {
        format!(
            ". Check whether {} is ever reached",
            quoted(text, condition)
        )
    });
    let message = format!(
        "vacuous: {own}{place} does not matter, as the property holds even with {constant} \
         in its place{advice}"
    );
    Doubt::new(Kind::Vacuous, message).about(&clip(&text[part.span.clone()], 100))
}
