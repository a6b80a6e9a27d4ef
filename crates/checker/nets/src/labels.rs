//! The labels of a node or arc, as PNML calls its children. A child that the reader does not ask for
//! is refused, unless it is known to say nothing about the steps of a net.

use crate::xml::{Cursor, Element};
use mucert_text::Error;

/// A name on one line, unless it is empty.
pub fn one_line(text: &str) -> Option<String> {
    let lines = text.split(char::is_control).map(str::trim);
    let line = Vec::from_iter(lines.filter(|line| !line.is_empty())).join(" ");
    (!line.is_empty()).then_some(line)
}

/// What a label says, and where it is.
pub type Label = Option<(String, usize)>;

impl<'a> Cursor<'a> {
    /// Reads the rest of the element that was just entered: at most one child with each of these tags.
    pub fn labels<const N: usize>(&mut self, tags: [&str; N]) -> Result<[Label; N], Error> {
        let mut labels = [const { None }; N];
        while let Some(child) = self.enter(None)? {
            match tags.iter().position(|&tag| tag == child.tag) {
                Some(index) if labels[index].is_some() => {
                    return Err(self.refuse(child.start, &format!("a second <{}>", child.tag)));
                }
                Some(index) => labels[index] = Some((self.content(&child)?, child.start)),
                None => self.pass_over(&child)?,
            }
        }
        Ok(labels)
    }

    /// Reads the rest of a label. The standard has its content in `<text>`.
    fn content(&mut self, label: &Element<'a>) -> Result<String, Error> {
        let value = match label.tag {
            "text" => {
                let ([], mut text) = (self.attributes(label, [])?, String::new());
                return match self.enter(Some(&mut text))? {
                    Some(child) => Err(self.refuse(child.start, "an element in <text>")),
                    None => Ok(text),
                };
            }
            "type" => self
                .attributes(label, ["value"])?
                .into_iter()
                .flatten()
                .next(),
            // On a transition, the section of any other tool may mark it as silent.
            "toolspecific" => match self.attributes(label, ["tool", "version", "choiceOf"])? {
                [tool, _, id] => id.filter(|_| tool.is_some_and(|tool| tool == "mucert")),
            },
            _ => {
                let ([], [text]) = (self.attributes(label, [])?, self.labels(["text"])?);
                return Ok(text.unwrap_or_default().0);
            }
        };
        let value = value.filter(|value| !value.is_empty());
        let value =
            value.ok_or_else(|| self.refuse(label.start, &format!("this <{}>", label.tag)))?;
        self.labels([]).map(|[]| value.into_owned())
    }

    /// Leaves an element that says nothing about steps, and refuses any other.
    pub fn pass_over(&mut self, element: &Element<'a>) -> Result<(), Error> {
        let tool = match element.tag {
            "graphics" | "name" => return self.skip(),
            "toolspecific" => self.attributes(element, ["tool", "version"])?[0].clone(),
            _ => None,
        };
        match tool.as_deref() {
            // Facts that follow from the net, and where its tokens are drawn.
            Some("nupn" | "org.pnml.tool") => self.skip(),
            Some("Tina") => {
                while let Some(part) = self.enter(None)? {
                    match part.tag {
                        "size" | "color" => self.skip()?,
                        other => return Err(self.refuse(part.start, &format!("<{other:.60}>"))),
                    }
                }
                Ok(())
            }
            _ => Err(self.refuse(element.start, &format!("<{:.60}>", element.tag))),
        }
    }

    /// The number in a label.
    pub fn number(&self, label: Label) -> Result<Option<i64>, Error> {
        let number = |(text, start): (String, usize)| match text.trim().parse() {
            Ok(number @ 0..) => Ok(number),
            _ => {
                let expected = format!("expected a whole number from 0 to {}", i64::MAX);
                Err(self.fault(start, format!("{expected}, but found \"{text:.60}\"")))
            }
        };
        label.map(number).transpose()
    }
}
