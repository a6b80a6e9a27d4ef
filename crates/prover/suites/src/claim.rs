//! The claims of a suite, in a group for each model, game or specification.

use mucert_claims::TimeLimit;
use mucert_claims::manifest::{File, Listed};
use mucert_vocabulary::doubt::Waivers;
use std::collections::HashMap;
use std::ops::Deref;

/// How closely a claim is looked at, and for how long. It has no bearing on the certificate.
#[derive(Clone, Default)]
pub struct Policy {
    /// The warnings that do not make it an error.
    pub waivers: Waivers,
    /// Whether to look for the parts of a formula that do not matter.
    pub vacuity: bool,
    /// The time that it may take.
    pub timeout: Option<TimeLimit>,
}

impl Policy {
    /// The timeout of `other` counts only if this has none.
    pub(crate) fn join(&mut self, other: &Policy) {
        self.waivers.join(&other.waivers);
        self.vacuity |= other.vacuity;
        self.timeout = self.timeout.or(other.timeout);
    }
}

/// A claim as its kind lists it, with its policy.
pub struct Claim {
    pub(crate) listed: Listed,
    pub(crate) policy: Policy,
}

impl Deref for Claim {
    type Target = Listed;

    fn deref(&self) -> &Listed {
        &self.listed
    }
}

impl Claim {
    pub(crate) fn inputs(&self) -> [Option<&File>; 4] {
        [
            Some(&self.system),
            self.formula.as_ref(),
            self.data.as_ref(),
            self.right.as_ref(),
        ]
    }

    /// What is asked of the inputs, whichever verdict is expected.
    pub(crate) fn question(&self) -> &str {
        self.topic.as_deref().unwrap_or(self.kind.profile().name)
    }

    /// What messages say that it is about.
    pub fn subject(&self) -> String {
        match &self.right {
            Some(right) => format!("{} and {}", self.system.name, right.name),
            None => self.system.name.clone(),
        }
    }
}

/// Overlapping globs repeat claims, and several entries may name one model. Within a group, the
/// comparisons with one RIGHT are neighbours.
pub(crate) fn group(claims: Vec<Claim>) -> Vec<Vec<Claim>> {
    let (mut seen, mut numbers) = (HashMap::<_, (usize, usize)>::new(), HashMap::new());
    let mut groups: Vec<Vec<Claim>> = Vec::new();
    for claim in claims {
        let key = (
            (claim.question().to_owned(), claim.expected),
            claim.inputs().map(|file| file.cloned()),
            claim.options.clone(),
        );
        if let Some(&(group, index)) = seen.get(&key) {
            groups[group][index].policy.join(&claim.policy);
            continue;
        }
        let reader = claim.kind.profile().reader.map(|reader| reader.extension);
        let number = *numbers
            .entry((claim.system.real_path(), claim.options.clone(), reader))
            .or_insert(groups.len());
        if number == groups.len() {
            groups.push(Vec::new());
        }
        seen.insert(key, (number, groups[number].len()));
        groups[number].push(claim);
    }
    for group in &mut groups {
        tell_apart(group);
        gather_by_right(group);
    }
    groups
}

fn gather_by_right(group: &mut [Claim]) {
    let mut ranks = HashMap::new();
    for claim in group.iter() {
        let next = ranks.len();
        ranks.entry(claim.right.clone()).or_insert(next);
    }
    group.sort_by_cached_key(|claim| ranks[&claim.right]);
}

/// Claims about one model with one formula differ in their data, so their titles name it.
fn tell_apart(group: &mut [Claim]) {
    let mut counts = HashMap::new();
    for claim in group.iter() {
        *counts.entry(claim.title.clone()).or_insert(0) += 1;
    }
    for Claim { listed: claim, .. } in group {
        if let Some(data) = claim.data.as_ref().filter(|_| counts[&claim.title] > 1) {
            claim.title += &format!(" with {}", data.name);
        }
    }
}
