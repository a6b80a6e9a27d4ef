//! The reader of standard PNML for place/transition nets.

use crate::xml::{File, tag};
use crate::{ArcKind, Bundle, Net, Place, PlaceId, SILENT, Transition};
use mucert_models::LABELS;
use mucert_text::limits::Limit;
use mucert_text::{Error, Lines, open};
use roxmltree::Node;
use std::collections::{BTreeMap, HashMap};
use std::io::Read;
use std::path::Path;

/// Bytes in a PNML file. Its elements are all in memory at once.
pub const NET_SIZE: Limit = Limit::new("bytes in a net", 1 << 30);

/// In the name of a transition, this makes it silent.
pub const INVISIBLE: &str = "$invisible$";

/// Many editors save a workflow net without its one token, and every safety property then holds.
pub const NO_TOKENS: &str = "the net has no tokens, so nothing ever happens: give it an initial \
    marking, as with <initialMarking><text>1</text></initialMarking> in a place";

const TYPES: [&str; 2] = [
    "http://www.pnml.org/version-2009/grammar/ptnet",
    "http://www.pnml.org/version-2009/grammar/pnmlcoremodel",
];

const PARTS: [&str; 6] = [
    "arc",
    "place",
    "transition",
    "page",
    "referencePlace",
    "referenceTransition",
];

/// A name on one line, unless it is empty.
pub fn one_line(text: &str) -> Option<String> {
    let lines = text.split(char::is_control).map(str::trim);
    let line = Vec::from_iter(lines.filter(|line| !line.is_empty())).join(" ");
    (!line.is_empty()).then_some(line)
}

impl Net {
    /// Reads a file of standard PNML, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let (name, input) = open(path)?;
        Net::read(&name, input)
    }

    /// Reads standard PNML from a stream that messages call `name`.
    pub fn read(name: &str, input: impl Read) -> Result<Self, Error> {
        Net::of_lines(Lines::new(name, input)?)
    }

    /// Whether the first line, at whose start the cursor is, is that of a PNML file. A formula may
    /// start with `<` too.
    pub fn starts(lines: &Lines) -> bool {
        let is_root = lines.starts_with("<") && lines.after().contains("pnml");
        is_root
            || ["<?", "<!--", "<!DOCTYPE"]
                .iter()
                .any(|start| lines.starts_with(start))
    }

    /// Reads standard PNML from the cursor's line on.
    pub fn of_lines(lines: Lines) -> Result<Self, Error> {
        let (name, text) = (lines.name, &lines.into_rest(NET_SIZE)?);
        let file = &File { name, text };
        let document = file.parse()?;
        let root = document.root_element();
        let (Some(net), "pnml") = (file.child(root, "net")?, tag(root)) else {
            let message = "expected <pnml> with a <net>: of all XML, only Petri nets are read";
            return Err(file.fault(root.range().start, message));
        };
        file.check(root, &[], &["net"])?;
        if let Some(other) = net.attribute("type").filter(|own| !TYPES.contains(own)) {
            return Err(file.refuse(net.range().start, &format!("the type \"{other:.200}\"")));
        }
        file.check(net, &["id", "type"], &PARTS)?;
        let mut drawing = Drawing::default();
        // Pages only divide the drawing.
        let mut pages = vec![net.children()];
        while let Some(page) = pages.last_mut() {
            match page.next().map(|part| (tag(part), part)) {
                None => drop(pages.pop()),
                Some(("page", page)) => {
                    file.check(page, &["id"], &PARTS)?;
                    pages.push(page.children());
                }
                Some(("place", place)) => drawing.place(file, place)?,
                Some(("transition", transition)) => drawing.transition(file, transition)?,
                Some(("referencePlace" | "referenceTransition", reference)) => {
                    file.check(reference, &["id", "ref"], &[])?;
                    drawing.define(file, reference, Meaning::Reference(reference))?;
                    drawing.references.push(reference);
                }
                Some(("arc", arc)) => drawing.arcs.push(arc),
                Some(_) => {}
            }
        }
        drawing.follow_references(file)?;
        drawing.link(file)?;
        let mut read = Net::new(drawing.places, drawing.transitions);
        if read.lacks_tokens() {
            let show = |place: mucert_text::Place| place.show(&format!("{NO_TOKENS} [no-tokens]"));
            read.warnings.push(file.at(net.range().start, show));
        }
        Ok(read)
    }
}

/// What an id names.
#[derive(Clone, Copy)]
enum Meaning<'a> {
    Place(usize),
    Transition(usize),
    /// It stands for another node, which is often on another page.
    Reference(Node<'a, 'a>),
}

#[derive(Default)]
struct Drawing<'a> {
    places: Vec<Place>,
    /// One for each place.
    capacities: Vec<Option<i64>>,
    transitions: Vec<Transition>,
    references: Vec<Node<'a, 'a>>,
    arcs: Vec<Node<'a, 'a>>,
    ids: HashMap<&'a str, Meaning<'a>>,
}

impl<'a> Drawing<'a> {
    /// Returns the id of the node.
    fn define(
        &mut self,
        file: &File<'a>,
        node: Node<'a, 'a>,
        meaning: Meaning<'a>,
    ) -> Result<&'a str, Error> {
        let (id, start) = (file.required(node, "id")?, node.range().start);
        match self.ids.insert(id, meaning) {
            Some(_) => Err(file.fault(start, format!("a second node has the id \"{id:.60}\""))),
            None => Ok(id),
        }
    }

    /// What an attribute of a node names.
    fn meaning(&self, file: &File, node: Node, key: &str) -> Result<Meaning<'a>, Error> {
        let (id, start) = (file.required(node, key)?, node.range().start);
        let missing = || file.fault(start, format!("no node has the id \"{id:.60}\""));
        self.ids.get(id).copied().ok_or_else(missing)
    }

    fn place(&mut self, file: &File<'a>, node: Node<'a, 'a>) -> Result<(), Error> {
        file.check(node, &["id"], &["initialMarking", "capacity"])?;
        let id = self.define(file, node, Meaning::Place(self.places.len()))?;
        let tokens = file.number(node, "initialMarking")?.unwrap_or(0);
        let capacity = file.number(node, "capacity")?.filter(|&most| most > 0);
        if capacity.is_some_and(|most| most < tokens) {
            let message = "this place starts with more tokens than its capacity";
            return Err(file.fault(node.range().start, message));
        }
        let (id, name) = (id.to_owned(), line(file, node, "name")?);
        self.places.push(Place { id, name, tokens });
        self.capacities.push(capacity);
        Ok(())
    }

    fn transition(&mut self, file: &File<'a>, node: Node<'a, 'a>) -> Result<(), Error> {
        file.check(node, &["id"], &["label", "silent", "toolspecific"])?;
        let (index, start) = (self.transitions.len(), node.range().start);
        (LABELS.check(index as u64 + 1)).map_err(|error| error.in_file(file.name))?;
        let mut id = self.define(file, node, Meaning::Transition(index))?;
        if let Some(section) = file.child(node, "toolspecific")? {
            if section.attribute("tool") != Some("mucert") {
                return Err(file.refuse(section.range().start, "<toolspecific>"));
            }
            file.check(section, &["tool", "version", "choiceOf"], &[])?;
            id = file.required(section, "choiceOf")?;
        }
        if id.contains(|c: char| c == '"' || c.is_control()) {
            let message = "an id with a quote or a control character cannot be a label: change it";
            return Err(file.fault(start, message));
        }
        let (name, mut action) = (line(file, node, "name")?, line(file, node, "label")?);
        let is_marked = match file.label(node, "silent")? {
            Some((text, _)) if let Ok(is_marked) = text.trim().parse() => is_marked,
            Some((_, at)) => return Err(file.refuse(at, "a <silent> without true or false")),
            None => false,
        };
        if is_marked || name.as_ref().is_some_and(|name| name.contains(INVISIBLE)) {
            action = Some(SILENT.to_owned());
        }
        self.transitions.push(Transition {
            id: id.to_owned(),
            name,
            action,
            links: Vec::new(),
        });
        Ok(())
    }

    /// Gives the id of each reference the meaning of the node at the end of its chain.
    fn follow_references(&mut self, file: &File<'a>) -> Result<(), Error> {
        for &first in &self.references {
            let (mut chain, mut meaning) = (Vec::new(), self.meaning(file, first, "id")?);
            while let Meaning::Reference(next) = meaning {
                if chain.len() == self.references.len() {
                    let message = "this reference leads back to itself";
                    return Err(file.fault(next.range().start, message));
                }
                chain.push(next);
                meaning = self.meaning(file, next, "ref")?;
            }
            for reference in chain {
                if matches!(meaning, Meaning::Place(_)) != (tag(reference) == "referencePlace") {
                    let message = "this reference joins a place and a transition";
                    return Err(file.fault(reference.range().start, message));
                }
                self.ids.insert(file.required(reference, "id")?, meaning);
            }
        }
        Ok(())
    }

    /// Gives the transitions their links.
    fn link(&mut self, file: &File<'a>) -> Result<(), Error> {
        let mut bundles = BTreeMap::<(usize, usize), Bundle>::new();
        for &arc in &self.arcs {
            let keys = ["id", "source", "target", "type"];
            file.check(arc, &keys, &["inscription", "type", "arctype"])?;
            let fault = |message| file.fault(arc.range().start, message);
            let end = |key| self.meaning(file, arc, key);
            let (pair, is_input) = match (end("source")?, end("target")?) {
                (Meaning::Place(from), Meaning::Transition(to)) => ((to, from), true),
                (Meaning::Transition(from), Meaning::Place(to)) => ((from, to), false),
                _ => return Err(fault("an arc must join a place and a transition")),
            };
            let weight = file.number(arc, "inscription")?.unwrap_or(1);
            let bundle = bundles.entry(pair).or_default();
            (bundle.add(kind(file, arc)?, weight, is_input)).map_err(fault)?;
        }
        for ((transition, place), bundle) in bundles {
            let link = bundle.link(PlaceId(place as u32), self.capacities[place]);
            self.transitions[transition].links.push(link);
        }
        Ok(())
    }
}

fn line(file: &File, node: Node, label: &str) -> Result<Option<String>, Error> {
    Ok((file.label(node, label)?).and_then(|(text, _)| one_line(&text)))
}

/// The kind of an arc is in an attribute, or in one of two elements.
fn kind(file: &File, arc: Node) -> Result<ArcKind, Error> {
    let label = file.label(arc, "arctype")?;
    let mut words = Vec::from_iter(arc.attribute("type"));
    words.extend(label.as_ref().map(|(text, _)| text.trim()));
    if let Some(element) = file.child(arc, "type")? {
        file.check(element, &["value"], &[])?;
        words.push(file.required(element, "value")?);
    }
    match words[..] {
        [] | ["normal"] => Ok(ArcKind::Normal),
        ["read" | "test"] => Ok(ArcKind::Read),
        ["inhibitor"] => Ok(ArcKind::Inhibitor),
        ["reset"] => Ok(ArcKind::Reset),
        _ => {
            let found = format!("an arc of the type \"{:.60}\"", words.join("\" and \""));
            Err(file.refuse(arc.range().start, &found))
        }
    }
}
