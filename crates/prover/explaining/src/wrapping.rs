//! Breaks the texts of a drawing into lines.

use textwrap::core::Word;
use textwrap::{Options, WordSeparator, WordSplitter};

/// Lines of at most `width` columns. Labels and names often have no spaces, so they also break
/// after the marks that join their parts.
pub(super) fn lines(text: &str, width: usize) -> Vec<String> {
    fn words(text: &str) -> Box<dyn Iterator<Item = Word<'_>> + '_> {
        Box::new(text.split_inclusive([' ', '|', '/', '_']).map(Word::from))
    }
    let options = Options::new(width)
        .word_separator(WordSeparator::Custom(words))
        .word_splitter(WordSplitter::NoHyphenation);
    let lines = textwrap::wrap(text, options).into_iter();
    lines.map(String::from).collect()
}
