//! The elements of a PNML file. Whatever the reader does not ask for is refused, unless it is known
//! to say nothing about the steps of a net.

use mucert_text::{Error, ErrorKind, Place, Source};
use roxmltree::{Document, Node};

const CONVERT: &str = "mucert-check reads only standard PNML, which `mucert convert` makes of an \
    editor's file";

/// A whole file.
pub struct File<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

/// Standard PNML has no element whose meaning depends on its namespace.
pub fn tag<'a>(element: Node<'a, '_>) -> &'a str {
    element.tag_name().name()
}

fn is_blank(node: Node) -> bool {
    !node.is_text() || node.text().unwrap_or_default().trim().is_empty()
}

/// Whether a child says nothing about the steps of a net, with all its content.
fn is_idle(parent: Node, child: Node) -> bool {
    match (tag(child), child.attribute("tool")) {
        ("graphics" | "name", _) => true,
        // The section of any tool may mark a transition as silent.
        _ if tag(parent) == "transition" => false,
        // Facts that follow from the net, and where its tokens are drawn.
        ("toolspecific", Some("nupn" | "org.pnml.tool")) => true,
        ("toolspecific", Some("Tina")) => {
            let is_look = |part: Node| matches!(tag(part), "size" | "color" | "") && is_blank(part);
            child.children().all(is_look)
        }
        _ => false,
    }
}

impl<'a> File<'a> {
    /// No DTD is read, so no entity can name a file or grow.
    pub fn parse(&self) -> Result<Document<'a>, Error> {
        let declaration = self.text.strip_prefix("<?xml").unwrap_or_default();
        let (declaration, _) = declaration.split_once('>').unwrap_or_default();
        let (_, declared) = declaration.split_once("encoding").unwrap_or_default();
        let encoding = declared.split(['"', '\'']).nth(1).unwrap_or("utf-8");
        match &*encoding.to_ascii_lowercase() {
            "utf-8" | "utf-16" => {}
            "iso-8859-1" | "windows-1252" | "us-ascii" if self.text.is_ascii() => {}
            _ => return Err(self.refuse(0, &format!("the encoding {encoding:.60}"))),
        }
        Document::parse(self.text).map_err(|error| {
            let at = error.pos();
            let lines = self.text.split_inclusive('\n').take(at.row as usize - 1);
            let start: usize = lines.map(str::len).sum();
            let before = self.text[start..].chars().take(at.col as usize - 1);
            let offset = start + before.map(char::len_utf8).sum::<usize>();
            self.fault(offset, format!("this XML is not read ({error}): {CONVERT}"))
        })
    }

    /// Shows the place of a byte.
    pub fn at<T>(&self, offset: usize, show: impl FnOnce(Place) -> T) -> T {
        // A source has other line ends than its file.
        let offset = Source::new("", &self.text[..offset]).text().len();
        show(Source::new(self.name, self.text).place(offset))
    }

    pub fn fault(&self, offset: usize, message: impl AsRef<str>) -> Error {
        self.at(offset, |place| {
            Error::at(ErrorKind::Invalid, place, message)
        })
    }

    pub fn refuse(&self, offset: usize, found: &str) -> Error {
        let message = format!("{found} is not read here: {CONVERT}");
        self.at(offset, |at| Error::at(ErrorKind::Unsupported, at, message))
    }

    /// Refuses all in an element that could matter, but for these attributes and children.
    pub fn check(&self, element: Node, keys: &[&str], children: &[&str]) -> Result<(), Error> {
        for attribute in element.attributes() {
            let is_read = match attribute.namespace() {
                Some(_) => attribute.name() == "schemaLocation",
                None => keys.contains(&attribute.name()),
            };
            if !is_read {
                let found = format!("the attribute {:.60}", attribute.name());
                return Err(self.refuse(attribute.range().start, &found));
            }
        }
        for child in element.children() {
            let start = child.range().start;
            if child.is_element() && !children.contains(&tag(child)) && !is_idle(element, child) {
                return Err(self.refuse(start, &format!("<{:.60}>", tag(child))));
            } else if tag(element) != "text" && !is_blank(child) {
                return Err(self.refuse(start, "text outside <text>"));
            }
        }
        Ok(())
    }

    /// The one child with this tag, if there is any.
    pub fn child<'d>(&self, of: Node<'d, 'a>, wanted: &str) -> Result<Option<Node<'d, 'a>>, Error> {
        let mut all = of.children().filter(|&child| tag(child) == wanted);
        match (all.next(), all.next()) {
            (_, Some(more)) => {
                Err(self.refuse(more.range().start, &format!("a second <{wanted}>")))
            }
            (only, None) => Ok(only),
        }
    }

    /// What the label with this tag says, and where it is. The standard has that in `<text>`.
    pub fn label(&self, of: Node<'_, 'a>, wanted: &str) -> Result<Option<(String, usize)>, Error> {
        let Some(label) = self.child(of, wanted)? else {
            return Ok(None);
        };
        self.check(label, &[], &["text"])?;
        let mut content = String::new();
        if let Some(text) = self.child(label, "text")? {
            self.check(text, &[], &[])?;
            content.extend(
                text.children()
                    .filter(Node::is_text)
                    .flat_map(|part| part.text()),
            );
        }
        Ok(Some((content, label.range().start)))
    }

    /// The number in the label with this tag.
    pub fn number(&self, of: Node<'_, 'a>, wanted: &str) -> Result<Option<i64>, Error> {
        let number = |(text, offset): (String, usize)| match text.trim().parse() {
            Ok(number @ 0..) => Ok(number),
            _ => {
                let expected = format!("expected a whole number from 0 to {}", i64::MAX);
                Err(self.fault(offset, format!("{expected}, but found \"{text:.60}\"")))
            }
        };
        self.label(of, wanted)?.map(number).transpose()
    }

    /// An attribute that must be there.
    pub fn required<'d>(&self, element: Node<'d, 'a>, key: &str) -> Result<&'d str, Error> {
        let missing = || format!("this <{}> has no `{key}`", tag(element));
        let value = element.attribute(key).filter(|value| !value.is_empty());
        value.ok_or_else(|| self.fault(element.range().start, missing()))
    }
}
