//! Finds the claims of an archive that a run would remove.
//!
//! A claim lives on in one of the manifest that has its names, whatever has become of the files.
//! It also does so under other names, if the files that were renamed have the same bytes.

use crate::folder::Folder;
use crate::index::{self, Fields, INDEX, Line, NONE, UNREADABLE};
use crate::schedule::Done;
use anyhow::{Result, bail};
use mucert_check::Certificate;
use mucert_claims::Kinds;
use mucert_claims::manifest::plain_file;
use mucert_files::input;
use mucert_vocabulary::start;
use mucert_vocabulary::{clip, count};
use std::collections::{HashMap, HashSet};

/// Fails if the claims in `lines` would not keep all that the folder has. `name` gives the same
/// lines with their files, which takes a pass over every input, so it is asked only in doubt.
pub(crate) fn refuse<'a>(
    kinds: Kinds,
    folder: &Folder,
    lines: &[Line],
    name: impl FnOnce() -> Result<Done<'a>>,
) -> Result<()> {
    let (old, is_whole) = index::parse(&folder.earlier(INDEX).unwrap_or_default());
    let old = Vec::from_iter(old.iter().map(Entry));
    let unnamed = Vec::from_iter(lines.iter().map(index::fields));
    let has_certificates = folder.certificates().next().is_some();
    let may_be_foreign = has_certificates && may_be_foreign(folder, &old, lines);
    if lacking(kinds, &old, &unnamed).is_empty()
        && !may_be_foreign
        && (is_whole || !has_certificates)
    {
        return Ok(());
    }
    let named = name()?;
    let new = Vec::from_iter(named.lines.iter().map(index::fields));
    let needed: HashSet<&str> = new
        .iter()
        .flat_map(|fields| Entry(fields).files())
        .collect();
    // The certificates that the index does not account for, and that this run does not keep.
    let listed: HashSet<&str> = old.iter().flat_map(|entry| entry.files()).collect();
    let is_stray = |name: &&str| !listed.contains(name) && !needed.contains(name);
    let mut strays = Vec::from_iter(folder.certificates().filter(is_stray));
    strays.sort_unstable();
    // A claim with an input that was never found, as under a misspelt name, has nothing to lose.
    let mut lost = lacking(kinds, &old, &new);
    lost.retain(|entry| entry.certificate() != UNREADABLE || !strays.is_empty());

    let shown = folder.path().display();
    let mut names = Vec::from_iter(lost.iter().map(|entry| entry.describe()));
    let originals = named.designs.iter().map(|(_, design, _)| &*design.file);
    let mut all = needed.iter().copied().chain(originals);
    let shares_nothing = !all.any(|file| listed.contains(file) || folder.has(file));
    let finding = if !is_whole && !strays.is_empty() {
        names.extend(strays.iter().map(|name| describe_stray(folder, name)));
        format!("{shown} has no whole {INDEX}, and holds what the manifest does not claim")
    } else if !lost.is_empty() {
        let claims = count(lost.len(), "claim", "claims");
        format!("{shown} holds {claims} that the manifest lacks")
    } else if may_be_foreign && shares_nothing && new.iter().all(|fields| Entry(fields).is_read()) {
        names.extend(old.iter().map(|entry| entry.describe()));
        format!(
            "{shown} looks like the archive of another project: its claims have the manifest's \
             names, but none of its models and formulas is the same"
        )
    } else {
        return Ok(());
    };
    bail!(
        "{finding}:\n  {}\nNothing was changed. See whether a file was renamed or removed, \
         and whether -o names the right folder.\nTo remove these from the archive, give --prune",
        names.join("\n  ")
    )
}

/// A line of an index.
#[derive(Clone, Copy)]
struct Entry<'a>(&'a Fields);

impl<'a> Entry<'a> {
    /// The inputs and the certificate, where the archive should have them.
    fn files(self) -> impl Iterator<Item = &'a str> {
        let files = self.0[4..].iter().map(String::as_str);
        files.filter(|&file| file != NONE && file != UNREADABLE)
    }

    fn certificate(self) -> &'a str {
        &self.0[7]
    }

    fn is_read(self) -> bool {
        self.certificate() != UNREADABLE
    }

    fn formula(self) -> Option<&'a str> {
        Some(&self.0[5][..]).filter(|&file| file != NONE)
    }

    fn is_comparison(self) -> bool {
        self.formula().is_none() && self.0[6] != NONE
    }

    /// What is asked of the inputs, whichever verdict is expected.
    fn question(self, kinds: Kinds) -> &'a str {
        let [goal, _, _, topic, ..] = self.0;
        if self.formula().is_none() && topic != NONE {
            return topic;
        }
        let mut verdicts = kinds.profiles().map(|profile| profile.verdicts);
        (verdicts.find(|words| words.contains(&&**goal))).map_or(goal, |[holds, _]| holds)
    }

    /// The name and the file of the model, game or specification, and of the formula or RIGHT.
    fn inputs(self) -> [[&'a str; 2]; 2] {
        let second = if self.is_comparison() { 6 } else { 5 };
        [[&self.0[1], &self.0[4]], [&self.0[2], &self.0[second]]]
    }

    fn describe(self) -> String {
        let [goal, system, second, third, ..] = self.0;
        match self.formula() {
            Some(_) if third == NONE => format!("{system}: {second} {goal}"),
            Some(_) => format!("{system}: {second} with {third} {goal}"),
            None if self.is_comparison() => format!("{system}: {third} against {second} {goal}"),
            None if third != NONE => format!("{system}: {third} {goal}"),
            None => format!("{system}: {goal}"),
        }
    }
}

/// What two entries have in common if one continues the other.
#[derive(Clone, Copy)]
enum Likeness {
    AllNames,
    NamesButData,
    /// The expected verdict, and of each input the name or, where this says so, the bytes.
    Renamed([bool; 2]),
}

impl Likeness {
    const CLOSEST_FIRST: [Likeness; 5] = [
        Likeness::AllNames,
        Likeness::NamesButData,
        Likeness::Renamed([false, true]),
        Likeness::Renamed([true, false]),
        Likeness::Renamed([true, true]),
    ];

    fn key(self, entry: Entry<'_>, kinds: Kinds) -> Option<[&str; 4]> {
        let (more, by_bytes) = match self {
            Likeness::AllNames => (&entry.0[3][..], [false; 2]),
            Likeness::NamesButData => ("", [false; 2]),
            Likeness::Renamed(_) if !entry.is_read() => return None,
            Likeness::Renamed(by_bytes) => (&entry.0[0][..], by_bytes),
        };
        let [first, second] = [0, 1].map(|side| entry.inputs()[side][usize::from(by_bytes[side])]);
        Some([entry.question(kinds), more, first, second])
    }
}

/// The entries of `old` that no entry of `new` continues. Each continues at most one.
fn lacking<'a>(kinds: Kinds, old: &[Entry<'a>], new: &[Fields]) -> Vec<Entry<'a>> {
    let (mut old, mut new) = (old.to_vec(), Vec::from_iter(new.iter().map(Entry)));
    for likeness in Likeness::CLOSEST_FIRST {
        let mut spare = HashMap::<_, Vec<Entry>>::new();
        for entry in new {
            spare
                .entry(likeness.key(entry, kinds))
                .or_default()
                .push(entry);
        }
        let mut lacks = Vec::new();
        for entry in old {
            let alike = likeness
                .key(entry, kinds)
                .and_then(|key| spare.get_mut(&Some(key)));
            lacks.extend(alike.and_then(Vec::pop).is_none().then_some(entry));
        }
        (old, new) = (lacks, spare.into_values().flatten().collect());
    }
    old
}

/// Whether the archive has formulas, and none of them is one of the manifest.
fn may_be_foreign(folder: &Folder, old: &[Entry], lines: &[Line]) -> bool {
    let stored: HashSet<&str> = (old.iter().filter(|entry| entry.is_read()))
        .filter_map(|entry| entry.formula())
        .collect();
    let hashes: HashSet<&str> = stored
        .iter()
        .filter_map(|name| name.split('.').next())
        .collect();
    let paths: HashSet<_> = (lines.iter().flat_map(|(claim, _)| &claim.formula))
        .map(|formula| &formula.path)
        .collect();
    let is_stored = |path| {
        let bytes = plain_file(path).and_then(|()| input::bytes(path));
        bytes.is_ok_and(|bytes| hashes.contains(&index::hash(bytes)[..]))
    };
    // With an added start, the archive has the formula as it was proved, and not the user's file.
    let is_rewritten = |file: &&str| {
        let bytes = folder.earlier(file).unwrap_or_default();
        String::from_utf8_lossy(&bytes).contains(start::LABEL)
    };
    !stored.is_empty()
        && !paths.into_iter().any(|path| is_stored(path))
        && !stored.iter().any(is_rewritten)
}

/// A certificate that no line names, with its formula if it has one.
fn describe_stray(folder: &Folder, name: &str) -> String {
    let bytes = folder.earlier(name).unwrap_or_default();
    let property = Certificate::decode(&bytes).and_then(|certificate| certificate.property());
    match property {
        Ok(property) => format!("{name}: {}", clip(property.formula(), 100)),
        Err(_) => name.to_owned(),
    }
}
