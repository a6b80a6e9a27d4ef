//! Which nodes of a core formula stand for their text, and which for its negation.

use mucert_check::Certificate;
use mucert_inputs::formula::{Core, Node, NodeId, Property};
use mucert_inputs::{Model, Player, Source};
use mucert_nets::Net;
use mucert_regions::Arena;
use mucert_vocabulary::formula::{Form, Outline};

/// `<->` is written out to this depth. Each level doubles the text.
const LEVELS: usize = 8;

/// By node: `true` if it holds where its text does, and `false` if it holds where that does not.
pub(super) fn of(
    (certificate, model): (&Certificate, &Model),
    (property, outline, core): (&Property, &Outline, &Core),
    winner: Player,
) -> Vec<Option<bool>> {
    let exploration = certificate.exploration();
    with_twin((property, outline, core), |twin| {
        let twin = twin.for_model(model).ok()?;
        let is_same = |other: &Core| other.nodes() == core.nodes();
        let plain = twin.instantiate(model, exploration).ok().filter(is_same);
        let cautious = || {
            twin.bind(model, exploration)
                .ok()?
                .instantiate(Some(winner))
                .ok()
        };
        plain.or_else(cautious).filter(is_same)
    })
}

/// The same for the core formula of an arena.
pub(super) fn on_net(
    net: &Net,
    formula @ (_, _, core): (&Property, &Outline, &Core),
) -> Vec<Option<bool>> {
    with_twin(formula, |twin| {
        let arena = Arena::new(net, &Source::new("", twin.formula())).ok()?;
        let other = arena.origin(Arena::ROOT).0;
        // There a proposition is only the index of a test.
        let is_same = |pair: (&Node, &Node)| {
            pair.0 == pair.1 || matches!(pair, (Node::Proposition(_), Node::Proposition(_)))
        };
        let (own, others) = (core.nodes(), other.nodes());
        (own.len() == others.len() && own.iter().zip(others).all(is_same)).then(|| other.clone())
    })
}

/// Each side of `<->` has nodes of both signs with one text. With the operator written out as the
/// translation does it, the nodes are the same and each has a text of its own. `translate` gives the core
/// formula of that twin, if its nodes are the same indeed.
fn with_twin(
    (property, outline, core): (&Property, &Outline, &Core),
    translate: impl FnOnce(&Property) -> Option<Core>,
) -> Vec<Option<bool>> {
    let twin = written_out(property, outline);
    match twin.and_then(|(twin, outline)| Some((translate(&twin)?, twin, outline))) {
        Some((core, twin, outline)) => by_text(twin.formula(), &outline, &core),
        None => by_text(property.formula(), outline, core),
    }
}

fn by_text(text: &str, outline: &Outline, core: &Core) -> Vec<Option<bool>> {
    let sign = |(node, id): (&Node, u32)| {
        let origin = core.origin(NodeId(id));
        match text.get(origin.clone())? {
            constant @ ("true" | "false") => {
                Some(matches!(node, Node::And(_)) == (constant == "true"))
            }
            _ => outline.part(&origin)?.sign,
        }
    };
    core.nodes().iter().zip(0..).map(sign).collect()
}

/// The property without `<->`, if it has any.
fn written_out(property: &Property, outline: &Outline) -> Option<(Property, Outline)> {
    let (data, mut twin) = (Source::new("", property.declarations()), None);
    for _ in 0..LEVELS {
        let new = match &twin {
            Some((property, outline)) => without_outer_iffs(property, outline),
            None => without_outer_iffs(property, outline),
        };
        let Some(new) = new else { break };
        // Origins are offsets into the source, so that has to be the canonical text.
        let parse = |text: &str| Property::parse(&Source::new("", text), Some(&data)).ok();
        let canonical = parse(parse(&new)?.formula())?;
        let outline = Outline::of(canonical.formula()).ok()?;
        twin = Some((canonical, outline));
    }
    twin
}

/// The text with each `<->` written out that is within no other, if there is one.
fn without_outer_iffs(property: &Property, outline: &Outline) -> Option<String> {
    let (text, mut new) = (property.formula(), None);
    for part in outline.parts().iter().rev() {
        if let (Some(sign), Form::Iff(sides)) = (part.sign, &part.form)
            && !outline.within(&part.span).is_empty()
        {
            let [left, right] = sides.clone().map(|side| format!("({})", &text[side]));
            // `!!` keeps the parser from merging a connective with its neighbours.
            let cases = match sign {
                true => format!("(!!{left} && !!{right}) || (!{left} && !{right})"),
                false => format!("(!{left} || !!{right}) && (!!{left} || !{right})"),
            };
            let new = new.get_or_insert_with(|| text.to_owned());
            new.replace_range(part.span.clone(), &format!("!!({cases})"));
        }
    }
    new
}
