//! The words that editors add to PNML: which of them say nothing about the steps of a net, and why
//! the others are refused. A word that is not known is refused too, but in a `<toolspecific>`.

use super::xml::Element;
use mucert_nets::ArcKind;
use std::fmt::Display;

/// What a place/transition net does not have.
#[derive(Clone, Copy)]
pub(super) enum Feature {
    Colours,
    Time,
    Priorities,
    Data,
    Players,
    Subprocesses,
    Components,
    Cases,
    Unknown,
}

impl Feature {
    /// The feature that an element, an attribute or a kind of arc belongs to.
    pub fn of(word: &str) -> Self {
        match word {
            "hlinitialMarking" | "hlinscription" | "condition" | "type" | "structure"
            | "colorinvariant" | "colorinterval" | "isColored" => Feature::Colours,
            "delay"
            | "interval"
            | "time"
            | "invariant"
            | "urgent"
            | "inscription"
            | "isStochastic"
            | "transport"
            | "transportID"
            | "transportArc"
            | "stopwatch"
            | "stopwatch-inhibitor" => Feature::Time,
            "priority" | "priorities" => Feature::Priorities,
            "guard" | "store" | "variables" | "readVariable" | "writeVariable" => Feature::Data,
            "shared-place" | "shared-transition" => Feature::Components,
            "player" | "isGame" => Feature::Players,
            _ => Feature::Unknown,
        }
    }

    /// The message for something that was found in the file.
    pub fn refusal(self, found: impl Display) -> String {
        let (nets, advice) = match self {
            Feature::Colours => ("coloured nets", "unfold it to a place/transition net"),
            Feature::Time => ("nets with time", "remove the times, if no claim needs them"),
            Feature::Priorities => ("nets with priorities", "use inhibitor arcs instead"),
            Feature::Data => ("nets with data", "keep the data in places"),
            Feature::Players => ("games", "give all transitions to one player"),
            Feature::Subprocesses => ("nets with subprocesses", "draw them in the main net"),
            Feature::Components => ("nets in components", "export it as one net in PNML"),
            Feature::Cases => (
                "nets that tell cases apart",
                "mark the tokens of one case in place of the emitors",
            ),
            Feature::Unknown => {
                return format!(
                    "{found} is not known here, and could change what the net does: \
                     remove it if it does not"
                );
            }
        };
        format!("{nets} are not supported, and this one has {found}: {advice}")
    }
}

/// Why a net of this `type` is refused, if it is. A type that only allows more, as Tina's allows
/// times, is judged by what the net has.
pub(super) fn net_type(address: &str) -> Result<(), Feature> {
    const COLOURED: [&str; 6] = [
        "symmetric",
        "highlevel",
        "hlpn",
        "hlcore",
        "color",
        "colour",
    ];
    const PLAIN: [&str; 7] = [
        "ptnet",
        "p/t net",
        "pnmlcore",
        "basicpnml",
        "tina/tpn",
        "epnml",
        "inhibitornet",
    ];
    let address = address.to_ascii_lowercase();
    let has = |words: &[&str]| words.iter().any(|word| address.contains(word));
    match (has(&COLOURED), has(&PLAIN) || address.is_empty()) {
        (true, _) => Err(Feature::Colours),
        (false, true) => Ok(()),
        (false, false) => Err(Feature::Unknown),
    }
}

pub(super) fn arc_kind(word: &str) -> Option<ArcKind> {
    match &word.to_ascii_lowercase()[..] {
        // TAPAAL calls every arc from a place `timed`, and gives the times apart.
        "normal" | "regular" | "timed" | "biflow" => Some(ArcKind::Normal),
        "read" | "test" => Some(ArcKind::Read),
        "inhibitor" | "tapninhibitor" => Some(ArcKind::Inhibitor),
        "reset" => Some(ArcKind::Reset),
        _ => None,
    }
}

/// Whether an attribute of the element `parent` leaves the steps of the net as they are.
pub(super) fn is_idle_attribute(parent: &str, name: &str, value: &str) -> bool {
    let is = |wanted: &str| value.split_whitespace().collect::<String>() == wanted;
    match (parent, name) {
        (_, "id" | "name" | "displayName" | "angle" | "x" | "y") => true,
        (_, "positionX" | "positionY" | "nameOffsetX" | "nameOffsetY") => true,
        (_, "markingOffsetX" | "markingOffsetY") => true,
        ("pnml", "version") => true,
        ("net", "active") => is("true"),
        ("place", "invariant") => is("<inf"),
        ("arc", "inscription") => is("[0,inf)"),
        ("transition", "infiniteServer") => true,
        ("transition", "urgent") => is("false"),
        ("transition", "player") => is("0"),
        ("transition", "guard") => is("") || is("true"),
        // TAPAAL uses these only under `isStochastic`.
        ("transition", "distribution" | "value" | "weight" | "firingMode") => true,
        ("transition", "a" | "b" | "mean" | "stddev" | "rate") => true,
        ("feature", "isTimed") => true,
        ("feature", "isGame" | "isColored" | "isStochastic") => is("false"),
        _ => false,
    }
}

/// Whether an element in `parent` leaves the steps of the net as they are, with all its content.
pub(super) fn is_idle(parent: &str, element: &Element) -> bool {
    match (parent, &element.name[..]) {
        (_, "name" | "graphics" | "description" | "label") => true,
        (_, "toolspecific") => doubtful_part(element).is_none(),
        // TAPAAL's queries, and constants, which are refused where they are used.
        ("pnml", "query" | "k-bound" | "constant") => true,
        // Colours that are only declared. A place or arc that uses one is refused.
        ("pnml" | "net" | "page", "declaration") => true,
        // PIPE's notes, colours of tokens, named rates and queries; the goals of process mining.
        ("net" | "page", "labels" | "token" | "tokenclass" | "definition" | "stategroup") => true,
        ("net" | "page", "finalmarkings" | "finalMarkings") => true,
        ("net" | "page", "variables") => element.children.is_empty(),
        ("transition", "orientation" | "rate" | "infiniteServer") => true,
        ("transition", "delay") => allows_any_time(element),
        ("arc", "arcpath") => true,
        ("net" | "page", "type") => element.content() == "subnet",
        ("place" | "arc", "tagged") => {
            (element.children.iter()).all(|child| child.text.trim() != "true")
        }
        _ => false,
    }
}

/// TAPAAL repeats the numbers of an uncoloured net as tokens of the one colour `dot`.
pub(super) fn restates(parent: &Element, element: &Element) -> bool {
    let text = element.children.iter().find(|child| child.name == "text");
    let text = text.map_or("", |child| child.text.trim().trim_matches(['(', ')']));
    let counts = |attribute| {
        let dots = text.trim_end_matches(".all").strip_suffix("'dot");
        dots.is_some() && dots == parent.attribute(attribute)
    };
    match &element.name[..] {
        "type" => text == "dot" && parent.attribute("initialMarking").is_some(),
        "hlinitialMarking" => counts("initialMarking"),
        "hlinscription" => counts("weight"),
        _ => false,
    }
}

/// Tina's interval from 0 to infinity.
fn allows_any_time(delay: &Element) -> bool {
    let mut intervals = delay
        .children
        .iter()
        .filter(|child| child.name != "graphics");
    delay.text.trim().is_empty()
        && intervals.all(|interval| {
            let bounds = interval.children.iter().map(|bound| bound.text.trim());
            interval.attribute("closure") == Some("closed-open") && bounds.eq(["0", "infty"])
        })
}

/// The first thing in a `<toolspecific>` that could change what the net does.
pub(super) fn doubtful_part(section: &Element) -> Option<(Feature, &Element)> {
    const LOOKS: [&str; 16] = [
        "graphics",
        "position",
        "offset",
        "dimension",
        "bounds",
        "size",
        "color",
        "background",
        "font",
        "visible",
        "orientation",
        "rotation",
        "name",
        "note",
        "comment",
        "description",
    ];
    // The standard has no cases, times, costs, roles or odds, and nor has Yasper when its user fires
    // the transitions. The reader sees to it that no emitor makes cases which places tell apart.
    const YASPER: [&str; 8] = [
        "tokenCaseSensitive",
        "emitor",
        "collector",
        "processingTime",
        "cost",
        "roles",
        "connectionWeights",
        "pathGraphics",
    ];
    let mut parts = section.children.iter();
    let tool = section.attribute("tool").unwrap_or_default();
    match &tool.to_ascii_lowercase()[..] {
        // Facts that follow from the net, the log events of transitions, and tags for composition.
        "nupn" | "prom" | "greatspn-tags" => None,
        "mucert" if choice_of(section).is_some() && section.children.is_empty() => None,
        // The places of tokens and labels on the page.
        "org.pnml.tool" | "epnk" => None,
        tool if tool.starts_with("org.pnml.tools.epnk") => None,
        // WoPeD saves its operators as plain transitions. Its triggers, resources and mean times
        // serve simulation, and forbid no step.
        "woped" => parts
            .find(|part| part.name == "subprocess" && part.text.trim() != "false")
            .map(|part| (Feature::Subprocesses, part)),
        tool => {
            let is_plain = |name: &str| match (tool, name) {
                (_, "tool" | "version") => true,
                // The name of the transition's rate.
                ("pipe", "rateDefinition") => true,
                ("yasper", _) if YASPER.contains(&name) => true,
                _ => LOOKS.contains(&name),
            };
            let is_bare = section.attributes.iter().all(|(key, _)| is_plain(key))
                && section.text.trim().is_empty();
            let part = parts.find(|part| !is_plain(&part.name));
            let part = part.or((!is_bare).then_some(section));
            part.map(|part| (Feature::of(&part.name), part))
        }
    }
}

/// The id of the transition of which `mucert convert` says that this one is a choice.
pub(super) fn choice_of(section: &Element) -> Option<&str> {
    let is_ours = section.name == "toolspecific" && section.attribute("tool") == Some("mucert");
    section
        .attribute("choiceOf")
        .filter(|id| is_ours && !id.is_empty())
}

/// Whether an element has, at any depth, a word that editors use for what changes a net's steps.
pub(super) fn speaks_of_steps(element: &Element) -> bool {
    const STEMS: [&str; 16] = [
        "inhibit",
        "reset",
        "read",
        "test",
        "equal",
        "capacit",
        "weight",
        "priorit",
        "guard",
        "condition",
        "time",
        "delay",
        "interval",
        "immediate",
        "token",
        "type",
    ];
    let attributes =
        (element.attributes.iter()).filter(|(key, _)| key != "tool" && key != "version");
    let mut texts = attributes
        .flat_map(|(key, value)| [key, value])
        .chain([&element.name, &element.text]);
    texts.any(|text| {
        STEMS
            .iter()
            .any(|stem| text.to_ascii_lowercase().contains(stem))
    }) || element.children.iter().any(speaks_of_steps)
}
