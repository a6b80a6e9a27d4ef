//! The reader of standard PNML for place/transition nets.

use crate::Net;
use crate::drawing::Drawing;
use crate::xml::Cursor;
use mucert_text::limits::Limit;
use mucert_text::{Error, Lines, Place, open};
use std::io::Read;
use std::path::Path;

/// Bytes in a PNML file. It is in memory as a whole.
pub const NET_SIZE: Limit = Limit::new("bytes in a net", 1 << 30);

/// Many editors save a workflow net without its one token, and every safety property then holds.
pub const NO_TOKENS: &str = "the net has no tokens, so nothing ever happens: give it an initial \
    marking, as with <initialMarking><text>1</text></initialMarking> in a place";

const TYPES: [&str; 2] = [
    "http://www.pnml.org/version-2009/grammar/ptnet",
    "http://www.pnml.org/version-2009/grammar/pnmlcoremodel",
];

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
        let mut file = Cursor::new(name, text);
        let root = file.enter(None)?.filter(|root| root.tag == "pnml");
        let net = match root {
            Some(root) => file.attributes(&root, []).and_then(|[]| file.enter(None))?,
            None => None,
        };
        let Some(net) = net.filter(|net| net.tag == "net") else {
            return Err(file.refuse(0, "XML that does not start with <pnml> and <net>"));
        };
        let [_, address] = file.attributes(&net, ["id", "type"])?;
        if let Some(other) = address.filter(|own| !TYPES.contains(&&**own)) {
            return Err(file.refuse(net.start, &format!("the type \"{other:.200}\"")));
        }
        let mut drawing = Drawing::default();
        while file.depth() > 1 {
            match file.enter(None)? {
                // Pages only divide the drawing.
                Some(page) if page.tag == "page" => drop(file.attributes(&page, ["id"])?),
                Some(part) => drawing.add(&mut file, &part)?,
                None => {}
            }
        }
        // The end of the root, and then that of the file.
        for _ in 0..2 {
            if let Some(more) = file.enter(None)? {
                return Err(file.refuse(more.start, &format!("<{:.60}> after a net", more.tag)));
            }
        }
        let mut read = drawing.into_net(&file)?;
        if read.lacks_tokens() {
            let show = |place: Place| place.show(&format!("{NO_TOKENS} [no-tokens]"));
            read.warnings.push(file.at(net.start, show));
        }
        Ok(read)
    }
}
