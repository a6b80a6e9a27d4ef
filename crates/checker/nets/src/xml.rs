//! A cursor in the elements of an XML file. No DTD is read, so no entity can name a file or grow.

use mucert_text::{Error, ErrorKind, Place, Source};
use std::borrow::Cow;
use xmlparser::{ElementEnd, Reference, StrSpan, Stream, Token, Tokenizer};

const CONVERT: &str = "mucert-check reads only standard PNML, which `mucert convert` makes of an \
    editor's file";

/// The start tag of an element.
pub struct Element<'a> {
    /// Without the prefix of its namespace.
    pub tag: &'a str,
    /// Where it is in the file.
    pub start: usize,
    /// Each name with its prefix, and the value as it is written.
    attributes: Vec<(StrSpan<'a>, StrSpan<'a>, StrSpan<'a>)>,
}

pub struct Cursor<'a> {
    name: &'a str,
    text: &'a str,
    tokens: Tokenizer<'a>,
    /// The tag of each element that the cursor is in, with its prefix.
    open: Vec<&'a str>,
    /// The innermost of those has ended with its start tag.
    is_empty: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(name: &'a str, text: &'a str) -> Self {
        Cursor {
            name,
            text,
            tokens: Tokenizer::from(text),
            open: Vec::new(),
            is_empty: false,
        }
    }

    /// The number of elements that the cursor is in.
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Enters the next child, or else leaves the element. The text on the way is added to
    /// `content`. Without that, there must be only white space.
    pub fn enter(
        &mut self,
        mut content: Option<&mut String>,
    ) -> Result<Option<Element<'a>>, Error> {
        let (mut tag, mut start, mut attributes) = ("", 0, Vec::new());
        while !std::mem::take(&mut self.is_empty) {
            let token = match self.tokens.next() {
                Some(token) => token.map_err(|error| self.malformed(error))?,
                None if self.open.is_empty() => break,
                None => return Err(self.fault(self.text.len(), "the file ends too early")),
            };
            match token {
                Token::ElementStart { local, span, .. } => {
                    (tag, start) = (local.as_str(), span.start());
                    self.open.push(&self.text[start + "<".len()..local.end()]);
                }
                Token::Attribute {
                    prefix,
                    local,
                    value,
                    ..
                } => attributes.push((prefix, local, value)),
                Token::ElementEnd {
                    end: ElementEnd::Close(_, local),
                    span,
                } => {
                    if self.open.last() != Some(&&self.text[span.start() + "</".len()..local.end()])
                    {
                        return Err(
                            self.fault(span.start(), "this end tag does not fit its start tag")
                        );
                    }
                    break;
                }
                Token::ElementEnd { end, .. } => {
                    self.is_empty = end == ElementEnd::Empty;
                    return Ok(Some(Element {
                        tag,
                        start,
                        attributes,
                    }));
                }
                Token::Text { text } if let Some(content) = &mut content => {
                    **content += &self.unescape(text)?
                }
                Token::Cdata { text, .. } if let Some(content) = &mut content => **content += &text,
                Token::Text { text } if text.trim_ascii().is_empty() => {}
                Token::Text { text } | Token::Cdata { text, .. } => {
                    return Err(self.refuse(text.start(), "text outside <text>"));
                }
                Token::Declaration {
                    encoding: Some(encoding),
                    ..
                } => match &*encoding.to_ascii_lowercase() {
                    "utf-8" | "utf-16" => {}
                    "iso-8859-1" | "windows-1252" | "us-ascii" if self.text.is_ascii() => {}
                    _ => return Err(self.refuse(encoding.start(), "this encoding")),
                },
                Token::Declaration { .. }
                | Token::Comment { .. }
                | Token::ProcessingInstruction { .. } => {}
                other => return Err(self.refuse(other.span().start(), "a DTD")),
            }
        }
        self.open.pop();
        Ok(None)
    }

    /// Leaves the element, whatever else it has.
    pub fn skip(&mut self) -> Result<(), Error> {
        let (depth, mut content) = (self.depth(), String::new());
        while self.depth() >= depth {
            self.enter(Some(&mut content))?;
        }
        Ok(())
    }

    /// The values of these attributes. Any other is refused, unless it speaks of XML itself.
    pub fn attributes<const N: usize>(
        &self,
        element: &Element<'a>,
        keys: [&str; N],
    ) -> Result<[Option<Cow<'a, str>>; N], Error> {
        let mut values = [const { None }; N];
        for &(prefix, name, value) in &element.attributes {
            match (&*prefix, &*name, keys.iter().position(|key| *key == &*name)) {
                ("xmlns", ..) | ("", "xmlns", _) | ("xsi", "schemaLocation", _) => {}
                // XML would read a tab or a line end as a space.
                ("", _, Some(index))
                    if values[index].is_none() && value.bytes().all(|byte| byte >= b' ') =>
                {
                    values[index] = Some(self.unescape(value)?);
                }
                _ => {
                    return Err(
                        self.refuse(name.start(), &format!("this attribute {:.60}", &*name))
                    );
                }
            }
        }
        Ok(values)
    }

    fn unescape(&self, written: StrSpan<'a>) -> Result<Cow<'a, str>, Error> {
        if !written.contains('&') {
            return Ok(written.as_str().into());
        }
        let (mut stream, mut text) = (
            Stream::from_substr(self.text, written.range()),
            String::new(),
        );
        loop {
            text += &stream.consume_bytes(|_, byte| byte != b'&');
            let start = stream.pos();
            match (stream.at_end(), stream.consume_reference()) {
                (true, _) => return Ok(text.into()),
                (_, Ok(Reference::Char(character))) => text.push(character),
                _ => return Err(self.refuse(start, "an entity that is not one of XML's own")),
            }
        }
    }

    /// Shows the place of a byte.
    pub fn at<T>(&self, offset: usize, show: impl FnOnce(Place) -> T) -> T {
        // A source has other line ends than its file.
        let offset = Source::new("", &self.text[..offset]).text().len();
        show(Source::new(self.name, self.text).place(offset))
    }

    /// The error for what no reader could make a net of.
    pub fn fault(&self, offset: usize, message: impl AsRef<str>) -> Error {
        self.at(offset, |at| Error::at(ErrorKind::Invalid, at, message))
    }

    /// The error for what is left to the prover's reader.
    pub fn refuse(&self, offset: usize, found: &str) -> Error {
        let message = format!("{found} is not read here: {CONVERT}");
        self.at(offset, |at| Error::at(ErrorKind::Unsupported, at, message))
    }

    fn malformed(&self, error: xmlparser::Error) -> Error {
        let lines = self
            .text
            .split_inclusive('\n')
            .take(error.pos().row as usize - 1);
        let start: usize = lines.map(str::len).sum();
        let before = self.text[start..]
            .chars()
            .take(error.pos().col as usize - 1);
        let offset = start + before.map(char::len_utf8).sum::<usize>();
        self.fault(offset, format!("this is not XML: {error}"))
    }
}
