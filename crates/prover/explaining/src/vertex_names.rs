//! The names of a game's vertices. They bear on no verdict, so a `ParityGame` has none.

use mucert_games::read_pgsolver;
use mucert_text::Lines;
use std::cell::RefCell;
use std::collections::BTreeMap;

/// By id. A name that only repeats the id is left out.
#[derive(Default)]
pub struct VertexNames(BTreeMap<u32, String>);

impl VertexNames {
    /// What is wrong with `file` is left for whoever reads the game itself to report.
    pub fn read(file: &[u8]) -> Self {
        let names = RefCell::new(BTreeMap::new());
        let keep = |id: u32, name: &str| {
            if !name.is_empty() && name != itoa::Buffer::new().format(id) {
                names.borrow_mut().insert(id, name.to_owned());
            }
        };
        // In every encoding that is read, a quote has this byte.
        if file.contains(&b'"') {
            _ = Lines::new("", file).and_then(|mut lines| read_pgsolver(&mut lines, Some(&keep)));
        }
        VertexNames(names.into_inner())
    }

    pub(super) fn get(&self, id: u32) -> Option<&str> {
        self.0.get(&id).map(String::as_str)
    }

    /// The lowest id with this name.
    pub fn id(&self, name: &str) -> Option<u32> {
        let found = self.0.iter().find(|(_, own)| *own == name);
        found.map(|(&id, _)| id)
    }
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
