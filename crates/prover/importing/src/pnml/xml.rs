//! XML elements with their places in the file, one at a time.
//!
//! No entity is ever defined, so none can name a file or grow.

use crate::text::{Text, preview};
use anyhow::Result;
use mucert_inputs::limits::{self, NESTING};
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

/// The encoding that the XML declaration names.
pub(super) fn charset(bytes: &[u8]) -> Option<String> {
    let head = preview(&bytes[..bytes.len().min(1024)]);
    match Reader::from_str(head.trim_start()).read_event().ok()? {
        Event::Decl(declaration) => Some(declaration.encoding()?.ok()?.into_owned()),
        _ => None,
    }
}

pub(super) struct Element {
    /// Without the prefix of its namespace.
    pub name: String,
    pub offset: usize,
    /// Without those that speak of XML itself, such as `xmlns`.
    pub attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
    /// The text between its children.
    pub text: String,
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|(key, _)| key == name);
        found.map(|(_, value)| &value[..])
    }

    pub fn child(&self, name: &str) -> Option<&Element> {
        self.children.iter().find(|child| child.name == name)
    }

    /// What a label says. The standard has that in `<text>`, and its drafts in `<value>`.
    pub fn content(&self) -> &str {
        let inner = self.child("text").or(self.child("value"));
        inner.unwrap_or(self).text.trim()
    }
}

/// A cursor in a document.
pub(super) struct Document<'a> {
    text: &'a Text,
    reader: Reader<&'a [u8]>,
    /// Where each element starts that the cursor is in.
    open: Vec<usize>,
}

impl<'a> Document<'a> {
    pub fn new(text: &'a Text) -> Self {
        let mut reader = Reader::from_str(&text.content);
        reader.config_mut().expand_empty_elements = true;
        let open = Vec::new();
        Document { text, reader, open }
    }

    /// Enters the next child of an element that has no text, or else leaves that element.
    pub fn enter(&mut self) -> Result<Option<Element>> {
        self.next(None)
    }

    /// Reads the content of the element that was just entered, and leaves it.
    pub fn complete(&mut self, mut element: Element) -> Result<Element> {
        while let Some(child) = self.next(Some(&mut element.text))? {
            limits::push(&mut element.children, self.complete(child)?)?;
        }
        Ok(element)
    }

    fn next(&mut self, mut content: Option<&mut String>) -> Result<Option<Element>> {
        loop {
            let offset = self.reader.buffer_position() as usize;
            let event = self.reader.read_event().map_err(|error| {
                let offset = self.reader.error_position() as usize;
                self.text.fault(offset, format!("this is not XML: {error}"))
            })?;
            let piece = match event {
                Event::Start(tag) | Event::Empty(tag) => return self.start(&tag, offset).map(Some),
                Event::End(_) => {
                    self.open.pop();
                    return Ok(None);
                }
                Event::Eof => {
                    let message = "the file ends before this element does: save it again";
                    let open = self.open.last();
                    return open.map_or(Ok(None), |&start| Err(self.text.fault(start, message)));
                }
                Event::DocType(doctype) if doctype.contains('[') => {
                    let message = "entities and other declarations in a DOCTYPE are not read: \
                        remove them, and write each value in its place";
                    return Err(self.text.fault(offset, message));
                }
                Event::Text(text) => text.into_inner(),
                Event::CData(text) => text.into_inner(),
                Event::GeneralRef(reference) => self.reference(&reference, offset)?.into(),
                Event::Comment(_) | Event::Decl(_) | Event::PI(_) | Event::DocType(_) => continue,
            };
            match (&mut content, piece.find(|c: char| !c.is_whitespace())) {
                (Some(content), _) => content.push_str(&piece),
                (None, None) => {}
                (None, Some(at)) => {
                    let message = "expected an element, but found text";
                    return Err(self.text.fault(offset + at, message));
                }
            }
        }
    }

    fn reference(&self, name: &BytesRef, offset: usize) -> Result<String> {
        let character = name.resolve_char_ref().ok().flatten().map(String::from);
        let known = character.or(resolve_predefined_entity(name).map(String::from));
        let message = "this entity is not one of XML's own: write its value in its place";
        known.ok_or_else(|| self.text.fault(offset, message))
    }

    fn start(&mut self, tag: &BytesStart, offset: usize) -> Result<Element> {
        self.open.push(offset);
        (NESTING.check(self.open.len() as u64)).map_err(|error| self.text.fault(offset, error))?;
        let mut attributes = Vec::new();
        for attribute in tag.attributes() {
            let read = attribute
                .map_err(quick_xml::Error::from)
                .and_then(|attribute| {
                    let value = attribute.normalized_value(XmlVersion::Implicit1_0)?;
                    Ok((attribute.key.into_inner().to_owned(), value.into_owned()))
                });
            let (name, value) = read.map_err(|error| {
                let message = format!("an attribute of this element is not XML: {error}");
                self.text.fault(offset, message)
            })?;
            if !["xml", "xsi:", "xmi:"]
                .iter()
                .any(|prefix| name.starts_with(prefix))
            {
                attributes.push((name, value));
            }
        }
        Ok(Element {
            name: tag.local_name().into_inner().to_owned(),
            offset,
            attributes,
            children: Vec::new(),
            text: String::new(),
        })
    }
}
