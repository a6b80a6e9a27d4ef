//! Which nodes of a core formula stand for their text, and which for its negation.

use mucert_check::Certificate;
use mucert_doubting::outline::{self, Part};
use mucert_inputs::formula::{Core, Node, NodeId, Property};
use mucert_inputs::{Model, Player, Source};
use std::collections::HashMap;

/// `<->` is written out to this depth. Each level doubles the text.
const LEVELS: usize = 8;

/// By node: `true` if it holds where its text does, and `false` if it holds where that does not.
pub(super) fn of(
    (certificate, model): (&Certificate, &Model),
    (property, core): (&Property, &Core),
    winner: Player,
) -> Vec<Option<bool>> {
    // Each side of `<->` has nodes of both signs with one text. With the operator written out as
    // the translation does it, the nodes are the same and each has a text of its own.
    let twin = written_out(property).and_then(|twin| {
        let (twin, exploration) = (twin.for_model(model).ok()?, certificate.exploration());
        let is_same = |it: &Core| it.nodes() == core.nodes();
        let plain = twin.instantiate(model, exploration).ok().filter(is_same);
        let cautious = || {
            twin.bind(model, exploration)
                .ok()?
                .instantiate(Some(winner))
                .ok()
        };
        Some((plain.or_else(cautious).filter(is_same)?, twin))
    });
    match twin {
        Some((core, twin)) => by_text(twin.formula(), &core),
        None => by_text(property.formula(), core),
    }
}

fn by_text(text: &str, core: &Core) -> Vec<Option<bool>> {
    let parts = outline::parts(text).into_iter();
    let signs: HashMap<_, _> = parts.map(|part| (part.span, part.sign)).collect();
    let sign = |(node, id): (&Node, u32)| {
        let origin = core.origin(NodeId(id));
        match text.get(origin.clone())? {
            constant @ ("true" | "false") => {
                Some(matches!(node, Node::And(_)) == (constant == "true"))
            }
            _ => *signs.get(&origin)?,
        }
    };
    core.nodes().iter().zip(0..).map(sign).collect()
}

/// The property without `<->`, if it has any.
fn written_out(property: &Property) -> Option<Property> {
    let (data, mut twin) = (Source::new("", property.declarations()), None);
    for _ in 0..LEVELS {
        let text = twin.as_ref().unwrap_or(property).formula();
        let (parts, mut new) = (outline::parts(text), text.to_owned());
        for (index, part) in parts.iter().enumerate().rev() {
            let within = &parts[index + 1..part.end];
            if let (Some(sign), Some((left, right))) = (part.sign, sides(text, part, within)) {
                // `!!` keeps the parser from merging a junction with its neighbours.
                let cases = match sign {
                    true => format!("(!!{left} && !!{right}) || (!{left} && !{right})"),
                    false => format!("(!{left} || !!{right}) && (!!{left} || !{right})"),
                };
                new.replace_range(part.span.clone(), &format!("!!({cases})"));
            }
        }
        if new == text {
            break;
        }
        // Origins are offsets into the source, so that has to be the canonical text.
        let parse = |text: &str| Property::parse(&Source::new("", text), Some(&data)).ok();
        twin = Some(parse(parse(&new)?.formula())?);
    }
    twin
}

/// The operands of a part that is an equivalence.
fn sides<'a>(text: &'a str, part: &Part, within: &[Part]) -> Option<(&'a str, &'a str)> {
    const SYMBOL: &str = " <-> ";
    within.first().filter(|first| first.sign.is_none())?;
    let found = text[part.span.clone()].match_indices(SYMBOL);
    let mut found = found.map(|(at, _)| part.span.start + at);
    let at = found.find(|at| !within.iter().any(|it| it.span.contains(at)))?;
    Some((
        &text[part.span.start..at],
        &text[at + SYMBOL.len()..part.span.end],
    ))
}
