//! The names of an archive's files, and the text of its index and note. See `docs/reference/archives.md`.

use crate::claim::Claim;
use mucert_claims::Kinds;
use mucert_importing::Language;
use sha2::{Digest, Sha256};
use std::collections::BTreeSet;

pub(crate) const INDEX: &str = "index.txt";
pub(crate) const NOTE: &str = "README.txt";
pub(crate) const INDEX_START: &str = "mucert archive 1\n";
pub(crate) const NOTE_START: &str = "This folder is a mucert archive";
pub(crate) const NOTE_TEXT: &str = include_str!("note.txt");
const ORIGINALS_TEXT: &str = "
Some models were converted from other tools' files. Each line below names such a file, and then its
model. The certificates are about the models: the conversion is outside them. To repeat it, run
`mucert convert` on the file, with --initial if the claim names a node to start from.

";
pub(crate) const ATTRIBUTES: &str = ".gitattributes";
/// Cargo refuses a repository in which the encoding is turned off with `-`, so `!` resets it.
pub(crate) const ATTRIBUTES_TEXT: &str = "\
# Git must keep the bytes of this mucert archive as they are.
* -text -ident !working-tree-encoding
";

/// Stands for an input that could not be read. No archive has this file, so the check fails.
pub(crate) const UNREADABLE: &str = "unreadable-input";
/// Stands for an input that a claim does not have.
pub(crate) const NONE: &str = "-";

/// A claim, with its [`files`].
pub(crate) type Line<'a> = (&'a Claim, [String; 4]);

/// The goal, the three names and the four files of a claim.
pub(crate) type Fields = [String; 8];

pub(crate) fn hash(bytes: impl AsRef<[u8]>) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

/// Whether a name is one that we give to inputs and certificates.
pub(crate) fn is_stored_name(name: &str, kinds: Kinds) -> bool {
    let mut readers = kinds.profiles().filter_map(|profile| profile.reader);
    name.split_once('.').is_some_and(|(hash, extension)| {
        hash.len() == 64
            && hash.bytes().all(|c| matches!(c, b'0'..=b'9' | b'a'..=b'f'))
            && (matches!(extension, "aut" | "fsm" | "pg" | "ehoa" | "mcf" | "cert")
                || Language::is_extension(extension)
                || readers.any(|reader| reader.extension == extension))
    })
}

/// The stored model, game or specification, formula, and data or RIGHT of a claim, followed by its
/// certificate. That is named after all that decides its bytes, which the expected verdict does not.
pub(crate) fn files(claim: &Claim, inputs: [&str; 3]) -> [String; 4] {
    let certificate = match inputs.contains(&UNREADABLE) {
        true => UNREADABLE.to_owned(),
        false => hash(format!("{}\t{}", claim.question(), inputs.join("\t"))) + ".cert",
    };
    [inputs[0], inputs[1], inputs[2], &certificate].map(str::to_owned)
}

/// The line of a claim whose inputs have not been read.
pub(crate) fn unnamed(claim: &Claim) -> Line<'_> {
    let [system, formula, data, right] = claim.inputs();
    let inputs = [system, formula, data.or(right)].map(|input| input.map_or(NONE, |_| UNREADABLE));
    (claim, files(claim, inputs))
}

/// The text of the note, given the claims, and the file of each original and that of its model.
pub(crate) fn note(kinds: Kinds, lines: &[Line], originals: BTreeSet<[&str; 2]>) -> String {
    let mut text = NOTE_TEXT.to_owned();
    for profile in kinds.profiles() {
        if (lines.iter()).any(|(claim, _)| claim.kind.profile().name == profile.name) {
            text += profile.archive_note;
        }
    }
    if !originals.is_empty() {
        text += ORIGINALS_TEXT;
    }
    text.extend(
        originals
            .iter()
            .map(|[file, model]| format!("original\t{file}\t{model}\n")),
    );
    text
}

pub(crate) fn fields((claim, [a, b, c, certificate]): &Line) -> Fields {
    let [system, formula, data, right] = claim.inputs().map(|file| Some(&*file?.name));
    // A claim that has no verdict has its topic in place of one.
    let (goal, topic) = match claim.expected {
        Some(holds) => (
            claim.kind.profile().verdicts[usize::from(!holds)],
            claim.topic.as_deref(),
        ),
        None => (claim.question(), None),
    };
    let [first, second, third] =
        [system, formula.or(right), data.or(topic)].map(|name| name.unwrap_or(NONE));
    [goal, first, second, third, a, b, c, certificate].map(str::to_owned)
}

/// The text of the index, and its checksum.
pub(crate) fn text(note: &str, lines: &[Line]) -> (String, String) {
    let mut text = format!("{INDEX_START}note\t{}\n", hash(note));
    text.extend(lines.iter().map(|line| fields(line).join("\t") + "\n"));
    let checksum = hash(&text);
    (format!("{text}checksum\t{checksum}\n"), checksum)
}

/// The claims that can be read in an index, and whether its checksum says that they are all.
pub(crate) fn parse(bytes: &[u8]) -> (Vec<Fields>, bool) {
    let text = String::from_utf8_lossy(bytes).replace("\r\n", "\n");
    let fields = |line: &str| Vec::from_iter(line.split('\t').map(str::to_owned));
    let claims = text.lines().flat_map(|line| fields(line).try_into());
    let is_whole = (text.rsplit_once("checksum\t"))
        .is_some_and(|(body, checksum)| checksum.trim_end() == hash(body));
    (claims.collect(), is_whole)
}
