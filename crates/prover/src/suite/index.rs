//! The names of an archive's files, and the text of its index and note. See `docs/reference/archives.md`.

use super::claim::{Claim, Goal};
use crate::import::Language;
use sha2::{Digest, Sha256};
use std::collections::BTreeSet;

pub(super) const INDEX: &str = "index.txt";
pub(super) const NOTE: &str = "README.txt";
pub(super) const INDEX_START: &str = "mucert archive 1\n";
pub(super) const NOTE_START: &str = "This folder is a mucert archive";
pub(super) const NOTE_TEXT: &str = include_str!("note.txt");
const COMPARISONS_TEXT: &str = "
Some claims compare two models, LEFT and RIGHT. Their lines in index.txt have the expected verdict;
the maker's names for LEFT and RIGHT; the relation and the hidden actions; LEFT's file, a dash and
RIGHT's file; and the certificate. Read the relation and the hidden actions that mucert-check prints:
the more is hidden, the less is certified.
";
const SYNTHESIS_TEXT: &str = "
Some claims are about the specification of a controller. Their lines in index.txt start with
`realizable` or `unrealizable`, and name the specification where others name a model. The certificate
of a realizable one holds a circuit that meets it. To get that as ASCII AIGER, run
`mucert explain CERT SPEC --aag FILE`, with FILE outside this folder.
";
const ORIGINALS_TEXT: &str = "
Some models were converted from other tools' files. Each line below names such a file, and then its
model. The certificates are about the models: the conversion is outside them. To repeat it, run
`mucert convert` on the file, with --initial if the claim names a node to start from.

";
pub(super) const ATTRIBUTES: &str = ".gitattributes";
/// Cargo refuses a repository in which the encoding is turned off with `-`, so `!` resets it.
pub(super) const ATTRIBUTES_TEXT: &str = "\
# Git must keep the bytes of this mucert archive as they are.
* -text -ident !working-tree-encoding
";

/// Stands for an input that could not be read. No archive has this file, so the check fails.
pub(super) const UNREADABLE: &str = "unreadable-input";
/// Stands for an input that a claim does not have.
pub(super) const NONE: &str = "-";

/// A claim, with its [`files`].
pub(super) type Line<'a> = (&'a Claim, [String; 4]);

/// The goal, the three names and the four files of a claim.
pub(super) type Fields = [String; 8];

pub(super) fn hash(bytes: impl AsRef<[u8]>) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

/// Whether a name is one that we give to inputs and certificates.
pub(super) fn is_stored_name(name: &str) -> bool {
    name.split_once('.').is_some_and(|(hash, extension)| {
        hash.len() == 64
            && hash.bytes().all(|c| matches!(c, b'0'..=b'9' | b'a'..=b'f'))
            && (matches!(extension, "aut" | "fsm" | "pg" | "ehoa" | "mcf" | "cert")
                || Language::is_extension(extension))
    })
}

/// The stored model, game or specification, formula, and data or RIGHT of a claim, followed by its
/// certificate. That is named after all that decides its bytes, which the expected verdict does not.
pub(super) fn files(claim: &Claim, inputs: [&str; 3]) -> [String; 4] {
    let relation = claim.relation();
    let kind = match claim.goal {
        Goal::Holds | Goal::Fails => relation.as_deref().unwrap_or("property"),
        Goal::Solve(_) => claim.goal.word(),
        Goal::Realizable | Goal::Unrealizable => "synthesis",
    };
    let certificate = match inputs.contains(&UNREADABLE) {
        true => UNREADABLE.to_owned(),
        false => hash(format!("{kind}\t{}", inputs.join("\t"))) + ".cert",
    };
    [inputs[0], inputs[1], inputs[2], &certificate].map(str::to_owned)
}

/// The line of a claim whose inputs have not been read.
pub(super) fn unnamed(claim: &Claim) -> Line<'_> {
    let [system, formula, data, right] = claim.inputs();
    let inputs = [system, formula, data.or(right)].map(|it| it.map_or(NONE, |_| UNREADABLE));
    (claim, files(claim, inputs))
}

/// The text of the note, given the claims, and the file of each original and that of its model.
pub(super) fn note(lines: &[Line], originals: BTreeSet<[&str; 2]>) -> String {
    let mut text = NOTE_TEXT.to_owned();
    if lines.iter().any(|it| it.0.versus.is_some()) {
        text += COMPARISONS_TEXT;
    }
    if lines.iter().any(|it| it.0.goal.is_synthesis()) {
        text += SYNTHESIS_TEXT;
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

pub(super) fn fields((claim, [a, b, c, certificate]): &Line) -> Fields {
    let [system, formula, data, right] = claim
        .inputs()
        .map(|file| file.map_or(NONE, |file| &file.name));
    let relation = claim.relation();
    let [second, third] = match &relation {
        Some(relation) => [right, relation],
        None => [formula, data],
    };
    [
        claim.goal.word(),
        system,
        second,
        third,
        a,
        b,
        c,
        certificate,
    ]
    .map(str::to_owned)
}

/// The text of the index, and its checksum.
pub(super) fn text(note: &str, lines: &[Line]) -> (String, String) {
    let mut text = format!("{INDEX_START}note\t{}\n", hash(note));
    text.extend(lines.iter().map(|line| fields(line).join("\t") + "\n"));
    let checksum = hash(&text);
    (format!("{text}checksum\t{checksum}\n"), checksum)
}

/// The claims that can be read in an index, and whether its checksum says that they are all.
pub(super) fn parse(bytes: &[u8]) -> (Vec<Fields>, bool) {
    let text = String::from_utf8_lossy(bytes).replace("\r\n", "\n");
    let fields = |line: &str| Vec::from_iter(line.split('\t').map(str::to_owned));
    let claims = text.lines().flat_map(|line| fields(line).try_into());
    let is_whole = (text.rsplit_once("checksum\t"))
        .is_some_and(|(body, checksum)| checksum.trim_end() == hash(body));
    (claims.collect(), is_whole)
}
