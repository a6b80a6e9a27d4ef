//! The names of a game's vertices. They bear on no verdict, so the trusted reader drops them.

use mucert_importing::preview;
use std::collections::BTreeMap;

/// By id. A name that only repeats the id is left out.
#[derive(Default)]
pub struct VertexNames(BTreeMap<u32, String>);

impl VertexNames {
    /// `file` has been read as a game without an error.
    pub fn read(file: &[u8]) -> Self {
        let text = preview(file);
        let (mut names, mut pieces) = (BTreeMap::new(), text.split('"'));
        while let (Some(before), Some(name)) = (pieces.next(), pieces.next()) {
            if let Some(id) = last_id(before).filter(|id| id.to_string() != name)
                && !name.is_empty()
            {
                names.insert(id, name.to_owned());
            }
        }
        VertexNames(names)
    }

    pub(super) fn get(&self, id: u32) -> Option<&str> {
        self.0.get(&id).map(String::as_str)
    }

    /// The lowest id with this name.
    pub fn id(&self, name: &str) -> Option<u32> {
        self.0.iter().find(|it| it.1 == name).map(|it| *it.0)
    }
}

/// The id of the vertex that a text ends in. A vertex may end without a semicolon, but then it
/// stands on one line, and the next one starts a line with at least two numbers.
fn last_id(text: &str) -> Option<u32> {
    let (mut id, mut fields, mut is_open) = (None, 0, false);
    for line in text.rsplit(';').next()?.split(['\n', '\r']).map(str::trim) {
        let numbers = line.split(|c: char| !c.is_ascii_digit());
        let mut numbers = numbers.filter(|it| !it.is_empty());
        let (first, count) = (numbers.next(), numbers.count());
        if first.is_none() || line.contains(char::is_alphabetic) {
            is_open |= line.ends_with(',');
            continue;
        }
        let second = line.trim_start_matches(|c: char| c.is_ascii_digit());
        let starts_anew = second
            .trim_start()
            .starts_with(|c: char| c.is_ascii_digit());
        if id.is_none() || fields >= 3 && !is_open && starts_anew {
            (id, fields) = (first, 0);
        }
        (fields, is_open) = (fields + 1 + count, line.ends_with(','));
    }
    id?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use mucert_inputs::ParityGame;

    #[test]
    fn each_name_goes_to_its_vertex_however_the_file_is_laid_out() {
        for text in [
            "parity 7;\n3 0 0 3;\n7 1 1 3,7 \"a; 1 2\";\n",
            "3 0 0 3 \"3\"; 7 1 1 3 \"a; 1 2\";",
            "parity 7\r\n3 0 0 3,7\r\n7 1 1 3 \"a; 1 2\"\r\n",
            "3 0 0\n7 1 1 \"a; 1 2\"\n",
            "3 0 0 3 \"\";\n7\n1 1\n3,\n7\n\"a; 1 2\";\n",
            "\u{feff}7 1 1\n3 , 7 \"a; 1 2\";\n3 0 0 3;",
        ] {
            let marked = format!("\u{feff}{}", text.trim_start_matches('\u{feff}'));
            let units = marked.encode_utf16();
            let little = units.clone().flat_map(u16::to_le_bytes).collect();
            let big = units.flat_map(u16::to_be_bytes).collect();
            for file in [text.as_bytes().to_vec(), little, big] {
                ParityGame::read("game", &file[..]).unwrap();
                let names = Vec::from_iter(VertexNames::read(&file).0);
                assert_eq!(names, [(7, "a; 1 2".to_owned())], "{text}");
            }
        }
    }
}
