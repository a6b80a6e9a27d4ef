//! Reads the nodes and arcs of a PNML file, in the dialects of the usual editors.

use super::annotations::Annotations;
use super::drawing::{Arc, Drawing, Reference, Sort};
use super::net::MOST_TOKENS;
use super::vocabulary::{self, Feature};
use super::xml::{Document, Element};
use crate::text::Text;
use anyhow::{Error, Result};
use indexmap::IndexMap;
use mucert_nets::{ArcKind, INVISIBLE, Place, SILENT, Transition, one_line};
use mucert_vocabulary::doubt::{Doubt, Kind};
use std::cell::RefCell;

/// Unknown tools that get a warning each. Any further one is an error.
const MOST_TOOLS: usize = 100;

/// All that a file says.
pub(super) struct Read {
    pub drawing: Drawing,
    pub annotations: Annotations,
    pub doubts: Vec<Doubt>,
}

pub(super) fn read(text: &Text) -> Result<Read> {
    let mut reader = Reader {
        text,
        document: Document::new(text),
        drawing: Drawing::default(),
        annotations: Annotations::default(),
        colour: None,
        rank: None,
        unknown: RefCell::default(),
    };
    reader.file()?;
    let mut doubts = Vec::from_iter(reader.unknown.into_inner().into_values());
    doubts.extend(reader.annotations.check(text)?);
    Ok(Read {
        drawing: reader.drawing,
        annotations: reader.annotations,
        doubts,
    })
}

struct Reader<'a> {
    text: &'a Text,
    document: Document<'a>,
    drawing: Drawing,
    annotations: Annotations,
    /// PIPE names the colour of tokens even in a net that has only one.
    colour: Option<String>,
    /// That of the first transition. If all have the same, none goes before another.
    rank: Option<Rank>,
    /// For each tool that is not known, the doubt about its first section.
    unknown: RefCell<IndexMap<String, Doubt>>,
}

/// What decides between the enabled transitions of a stochastic net.
#[derive(Clone, Copy)]
struct Rank {
    /// It waits for a random time, which may be any.
    timed: bool,
    priority: Option<i64>,
}

/// A text that an element or one of its attributes gives.
#[derive(Clone, Copy)]
struct Value<'a> {
    text: &'a str,
    offset: usize,
}

impl Reader<'_> {
    fn file(&mut self) -> Result<()> {
        let root = self.document.enter()?;
        let offset = root.as_ref().map_or(0, |root| root.offset);
        let Some(root) = root.filter(|root| root.name == "pnml") else {
            let message = "expected <pnml>: of all XML, only Petri nets in PNML are read";
            return Err(self.text.fault(offset, message));
        };
        self.check_attributes(&root, &[])?;
        let mut has_net = false;
        while let Some(child) = self.document.enter()? {
            if child.name != "net" {
                match self.document.complete(child)? {
                    feature if feature.name == "feature" => self.check(&feature, &[], &[])?,
                    other => self.pass_over("pnml", &other)?,
                }
            } else if std::mem::replace(&mut has_net, true) {
                let message = "this is a second net: keep each in a file of its own";
                return Err(self.text.fault(child.offset, message));
            } else {
                self.net(&child)?;
            }
        }
        match self.document.enter()? {
            Some(more) => Err(self
                .text
                .fault(more.offset, "the file goes on after </pnml>")),
            None if has_net => Ok(()),
            None => Err(self.text.fault(offset, "there is no <net> in this file")),
        }
    }

    fn net(&mut self, net: &Element) -> Result<()> {
        let address = net.attribute("type").unwrap_or_default();
        if let Err(feature) = vocabulary::net_type(address) {
            return Err(self.refuse(net, feature, format!("the type \"{address:.200}\"")));
        }
        self.check_attributes(net, &["type"])?;
        // Pages only divide the drawing.
        let mut depth = 1;
        while depth > 0 {
            let Some(child) = self.document.enter()? else {
                depth -= 1;
                continue;
            };
            if child.name == "page" {
                self.check_attributes(&child, &[])?;
                depth += 1;
                continue;
            }
            let child = self.document.complete(child)?;
            match &child.name[..] {
                "place" => self.place(&child)?,
                "transition" => self.transition(&child)?,
                "referencePlace" => self.reference(&child, Sort::Place)?,
                "referenceTransition" => self.reference(&child, Sort::Transition)?,
                "arc" | "inputArc" | "outputArc" | "inhibitorArc" => self.arc(&child)?,
                "net" => return Err(self.refuse(&child, Feature::Subprocesses, "a net in a net")),
                _ => {
                    self.pass_over("net", &child)?;
                    self.annotations.add_other(&child);
                }
            }
        }
        Ok(())
    }

    fn place(&mut self, place: &Element) -> Result<()> {
        const READ: [&str; 2] = ["initialMarking", "capacity"];
        match place.child("type").map(|child| (child, child.content())) {
            Some((_, "channel")) => self.check(place, &READ, &[&READ[..], &["type"]].concat())?,
            Some((child, "store")) => return Err(self.refuse(child, Feature::Data, "a store")),
            _ => self.check(place, &READ, &READ)?,
        }
        let initial = self.value(place, &["initialMarking"], &["initialMarking"])?;
        let tokens = self.tokens(initial)?.unwrap_or(0);
        // PIPE writes 0 for a place without a capacity.
        let capacity = self.value(place, &["capacity"], &["capacity"])?;
        let capacity = self.tokens(capacity)?.filter(|&most| most > 0);
        if capacity.is_some_and(|most| most < tokens) {
            let message = "this place starts with more tokens than its capacity";
            return Err(self.text.fault(place.offset, message));
        }
        let node = Place {
            id: self.required(place, "id")?,
            name: name(place),
            tokens,
        };
        self.annotations.add_place(place);
        self.drawing
            .add_place(node, capacity, place.offset, self.text)
    }

    fn transition(&mut self, transition: &Element) -> Result<()> {
        self.check_attributes(transition, &["priority", "invisible"])?;
        self.check_text(transition)?;
        let timed = self.value(transition, &[], &["timed"])?;
        let priority = self.value(transition, &["priority"], &["priority"])?;
        let mut rank = Rank {
            timed: timed.is_some_and(|timed| !timed.text.eq_ignore_ascii_case("false")),
            priority: priority.map(|value| self.number(value)).transpose()?,
        };
        for child in &transition.children {
            match (&child.name[..], child.attribute("tool")) {
                ("timed" | "priority" | "silent" | "invisible", _) => {}
                ("type", _) if matches!(child.content(), "AND" | "XOR") => {}
                ("toolspecific", Some("StochasticPetriNet")) => rank = self.stochastic(child)?,
                _ => self.pass_over("transition", child)?,
            }
        }
        let first = *self.rank.get_or_insert(rank);
        if first.timed != rank.timed {
            let found = "both timed and immediate transitions";
            return Err(self.refuse(transition, Feature::Time, found));
        }
        if first.priority != rank.priority {
            let found = "transitions of different priority";
            return Err(self.refuse(transition, Feature::Priorities, found));
        }
        let own_id = self.required(transition, "id")?;
        let id = transition.children.iter().find_map(vocabulary::choice_of);
        // Tina has the action of a transition in its label.
        let mut action = (transition.child("label")).and_then(|label| one_line(label.content()));
        if self.is_silent(transition)? {
            let label = action.replace(SILENT.to_owned());
            if label.is_some() && label != action && label != name(transition) {
                return Err(self
                    .text
                    .fault(transition.offset, mucert_nets::SILENT_LABEL));
            }
        }
        let node = Transition {
            id: id.unwrap_or(&own_id).to_owned(),
            name: name(transition),
            action,
            links: Vec::new(),
        };
        self.annotations.add_transition(&node.id, transition);
        (self.drawing).add_transition(&own_id, node, transition.offset, self.text)?;
        if self
            .value(transition, &[], &["type"])?
            .is_some_and(|kind| kind.text == "XOR")
        {
            self.drawing.make_choice();
        }
        Ok(())
    }

    /// Whether it has one of the marks for a transition that no observer sees.
    fn is_silent(&self, transition: &Element) -> Result<bool> {
        const MARKS: [&str; 2] = ["silent", "invisible"];
        let is_marked = match self.value(transition, &["invisible"], &MARKS)? {
            None => MARKS.iter().any(|mark| transition.child(mark).is_some()),
            Some(Value { text, offset }) => text.to_ascii_lowercase().parse().map_err(|_| {
                let message = format!("expected true or false, but found \"{text:.60}\"");
                self.text.fault(offset, message)
            })?,
        };
        let marks = |part: &Element| match &part.name[..] {
            "name" => part.content().contains(INVISIBLE),
            "toolspecific" => {
                part.attribute("activity")
                    .is_some_and(|activity| activity.contains(INVISIBLE))
                    || property(part, "invisible")
                        .is_some_and(|value| value.eq_ignore_ascii_case("true"))
            }
            _ => false,
        };
        let is_named_so = name(transition).is_some_and(|name| name.contains(INVISIBLE));
        Ok(is_marked || is_named_so || transition.children.iter().any(marks))
    }

    /// The stochastic nets of ProM and pm4py.
    fn stochastic(&self, section: &Element) -> Result<Rank> {
        let property = |key| property(section, key);
        let timed = match property("distributionType") {
            None | Some("IMMEDIATE") => false,
            Some("EXPONENTIAL") => true,
            Some(other) => {
                let found = format!("the distribution {other:.60}");
                return Err(self.refuse(section, Feature::Time, found));
            }
        };
        let offset = section.offset;
        let priority = property("priority").map(|text| self.number(Value { text, offset }));
        let priority = priority.transpose()?;
        Ok(Rank { timed, priority })
    }

    fn reference(&mut self, node: &Element, sort: Sort) -> Result<()> {
        self.check(node, &["ref"], &[])?;
        let reference = Reference {
            id: self.required(node, "id")?,
            name: name(node),
            sort,
            target: self.required(node, "ref")?,
            offset: node.offset,
        };
        self.drawing.add_reference(reference, self.text)
    }

    fn arc(&mut self, arc: &Element) -> Result<()> {
        const KIND: [&str; 3] = ["type", "arctype", "arcType"];
        // TAPAAL has a weight or times in this attribute, and the weight in `weight` if it has both.
        let inscribed = (arc.attribute("inscription")).filter(|text| text.parse::<u64>().is_ok());
        let mut attributes = vec!["source", "target", "type", "weight"];
        attributes.extend(inscribed.map(|_| "inscription"));
        self.check(arc, &attributes, &[&KIND[..], &["inscription"]].concat())?;

        let word = self.value(arc, &["type"], &KIND)?.map(|kind| kind.text);
        let kind = match word {
            _ if arc.name == "inhibitorArc" => ArcKind::Inhibitor,
            None => ArcKind::Normal,
            Some(word) => vocabulary::arc_kind(word).ok_or_else(|| {
                let found = format!("an arc of the type \"{word:.60}\"");
                self.refuse(arc, Feature::of(word), found)
            })?,
        };
        let offset = arc.offset;
        let weight = self.value(arc, &["weight"], &["inscription"])?;
        let weight = weight.or(inscribed.map(|text| Value { text, offset }));
        let arc = Arc {
            source: self.required(arc, "source")?,
            target: self.required(arc, "target")?,
            kind,
            is_biflow: kind == ArcKind::Normal
                && word.is_some_and(|word| word.eq_ignore_ascii_case("biflow")),
            weight: self.tokens(weight)?.unwrap_or(1),
            offset,
        };
        self.drawing.add_arc(arc)
    }

    fn required(&self, element: &Element, attribute: &str) -> Result<String> {
        let value = element
            .attribute(attribute)
            .filter(|value| !value.is_empty());
        value.map(String::from).ok_or_else(|| {
            let message = format!("this <{}> has no `{attribute}`", element.name);
            self.text.fault(element.offset, message)
        })
    }

    /// What an element says in any of these attributes and children. They must agree.
    fn value<'e>(
        &self,
        element: &'e Element,
        attributes: &[&str],
        children: &[&str],
    ) -> Result<Option<Value<'e>>> {
        let given = attributes.iter().filter_map(|name| element.attribute(name));
        let mut texts = Vec::from_iter(given.map(|text| (text, element.offset)));
        for label in (element.children.iter()).filter(|child| children.contains(&&child.name[..])) {
            self.check_attributes(label, &["value"])?;
            texts.extend(label.attribute("value").map(|text| (text, label.offset)));
            texts.push((&label.text, label.offset));
            for part in &label.children {
                if is_content(part) {
                    self.check_attributes(part, &[])?;
                    (part.children.iter()).try_for_each(|child| self.pass_over("text", child))?;
                    texts.push((&part.text, part.offset));
                } else {
                    self.pass_over(&label.name, part)?;
                }
            }
        }
        let mut values = (texts.into_iter())
            .map(|(text, offset)| (text.trim(), offset))
            .filter_map(|(text, offset)| (!text.is_empty()).then_some(Value { text, offset }));
        let Some(first) = values.next() else {
            return Ok(None);
        };
        if let Some(other) = values.find(|value| value.text != first.text) {
            let message = format!(
                "this says \"{:.60}\", but \"{:.60}\" was given before: keep one",
                other.text, first.text
            );
            return Err(self.text.fault(other.offset, message));
        }
        Ok(Some(first))
    }

    /// A number, or PIPE's list of colours and numbers, as in `Default,1`.
    fn tokens(&mut self, value: Option<Value>) -> Result<Option<i64>> {
        let Some(value) = value else { return Ok(None) };
        let words = Vec::from_iter(value.text.split(',').map(str::trim));
        let (pairs, rest) = words.as_chunks();
        if !rest.is_empty() || !value.text.starts_with(char::is_alphabetic) {
            return self.number(value).map(Some);
        }
        let mut tokens = None;
        for &[colour, text] in pairs {
            let count = self.number(Value { text, ..value })?;
            if count > 0
                && (self.colour.get_or_insert_with(|| colour.to_owned()) != colour
                    || tokens.replace(count).is_some())
            {
                let found = format!("a second colour of tokens, \"{colour:.60}\"");
                return Err((self.text).fault(value.offset, Feature::Colours.refusal(found)));
            }
        }
        Ok(tokens.or(Some(0)))
    }

    fn number(&self, Value { text, offset }: Value) -> Result<i64> {
        let number = text.parse().ok().filter(|&number| number >= 0);
        number.ok_or_else(|| {
            let expected = format!("expected a whole number from 0 to {MOST_TOKENS}");
            (self.text).fault(offset, format!("{expected}, but found \"{text:.60}\""))
        })
    }

    /// Refuses all in an element that could matter, but for the attributes and children named.
    fn check(&self, element: &Element, attributes: &[&str], children: &[&str]) -> Result<()> {
        self.check_attributes(element, attributes)?;
        self.check_text(element)?;
        let mut others = (element.children.iter()).filter(|child| {
            !children.contains(&&child.name[..]) && !vocabulary::restates(element, child)
        });
        others.try_for_each(|child| self.pass_over(family(element), child))
    }

    fn check_attributes(&self, element: &Element, read: &[&str]) -> Result<()> {
        for (name, value) in &element.attributes {
            if !read.contains(&&name[..])
                && !vocabulary::is_idle_attribute(family(element), name, value)
            {
                let found = format!("{name:.60}=\"{value:.60}\"");
                return Err(self.refuse(element, Feature::of(name), found));
            }
        }
        Ok(())
    }

    fn check_text(&self, element: &Element) -> Result<()> {
        match element.text.trim() {
            "" => Ok(()),
            text => Err(self.refuse(element, Feature::Unknown, format!("\"{text:.60}\""))),
        }
    }

    fn pass_over(&self, parent: &str, element: &Element) -> Result<()> {
        if vocabulary::is_idle(parent, element) {
            return Ok(());
        }
        if element.name == "toolspecific"
            && let Some((feature, part)) = vocabulary::doubtful_part(element)
        {
            let tool = element.attribute("tool").unwrap_or_default();
            let found = format!("<{:.60}> of the tool \"{tool:.60}\"", part.name);
            if matches!(feature, Feature::Unknown) && !vocabulary::speaks_of_steps(element) {
                // The standard defines the net without it, but an editor may not.
                let message = format!(
                    "{found} is not known, and could change what the net does: \
                     remove it if it does not"
                );
                let mut unknown = self.unknown.borrow_mut();
                if !unknown.contains_key(tool) && unknown.len() < MOST_TOOLS {
                    let doubt = Doubt::new(
                        Kind::UnknownExtension,
                        self.text.fault(part.offset, message),
                    );
                    unknown.insert(tool.to_owned(), doubt.about(tool));
                } else if !unknown.contains_key(tool) {
                    return Err(self.refuse(part, feature, found));
                }
                return Ok(());
            }
            return Err(self.refuse(part, feature, found));
        }
        let found = format!("<{:.60}>", element.name);
        Err(self.refuse(element, Feature::of(&element.name), found))
    }

    fn refuse(&self, at: &Element, feature: Feature, found: impl std::fmt::Display) -> Error {
        self.text.fault(at.offset, feature.refusal(found))
    }
}

fn name(node: &Element) -> Option<String> {
    let label = node.child("name").and_then(|name| one_line(name.content()));
    label.or_else(|| one_line(node.attribute("name")?))
}

/// A property in a section of ProM or pm4py.
fn property<'e>(section: &'e Element, key: &str) -> Option<&'e str> {
    let mut parts = section.children.iter();
    let part = parts.find(|part| part.attribute("key") == Some(key));
    part.map(|part| part.text.trim()).or(section.attribute(key))
}

/// The standard has the content of a label in `<text>`, and its drafts in `<value>`.
fn is_content(element: &Element) -> bool {
    matches!(&element.name[..], "text" | "value")
}

/// TAPAAL has an element for each kind of arc.
fn family(element: &Element) -> &str {
    match element.name.ends_with("Arc") {
        true => "arc",
        false => &element.name,
    }
}
