//! The invariants, regions and ranks of a witness, in the terms of its net. Every `String` here is
//! safe to print.

use super::constraints::{self, Words};
use super::moves::{self, Force};
use super::trail::Trail;
use crate::Extent;
use crate::findings::Line;
use crate::space::Space;
use crate::subformulas::Subformulas;
use anyhow::Result;
use indexmap::{IndexMap, IndexSet};
use mucert_inputs::Player;
use mucert_nets::TransitionId;
use mucert_regions::{Claim, Form, Lemmas};
use mucert_vocabulary::count;
use std::collections::{BTreeMap, BTreeSet};

/// What the words on an arrow mean.
pub(crate) const LEGEND: &str = "The may moves cover every step that can happen. A must move has \
    the steps that the certificate picks, each where it is enabled.";

/// The heading of their list.
pub(crate) const REGIONS: &str = "regions of reachable markings";

/// A screenful has so many invariants, as many regions, and as many ranks.
const SCREEN: usize = 4;

/// It has moves only if the proofs of all claims have at most so many rules.
const RULES: usize = 100;

/// The first of some things, and the number of all.
pub(crate) struct Excerpt<T> {
    pub shown: Vec<T>,
    pub count: usize,
}

pub(crate) struct Abstraction {
    pub invariants: Excerpt<String>,
    pub regions: Excerpt<Region>,
    pub ranks: Excerpt<String>,
    /// Each state in which a region takes a play over, with the index of that region.
    pub entries: BTreeSet<(u32, usize)>,
}

/// The claims that are about the same markings.
pub(crate) struct Region {
    /// With none, it has all reachable markings.
    pub conditions: Vec<String>,
    /// Such as "`AF(p)` is true".
    pub statements: Vec<String>,
    /// By the index of their target.
    pub arrows: BTreeMap<usize, Arrow>,
}

/// All moves from one region to another.
#[derive(Default)]
pub(crate) struct Arrow {
    /// Such as "may: put, take".
    pub labels: Vec<String>,
    pub has_must: bool,
}

impl<T> Excerpt<T> {
    fn of<U>(all: &[U], extent: Extent, tell: impl FnMut(&U) -> T) -> Self {
        let most = match extent {
            Extent::Brief if all.len() > SCREEN + 1 => SCREEN,
            _ => all.len(),
        };
        let (shown, count) = (all[..most].iter().map(tell).collect(), all.len());
        Excerpt { shown, count }
    }

    fn rest(&self) -> Option<Line> {
        let more = self.count - self.shown.len();
        (more > 0).then(|| (0, format!("… {more} more; `mucert explain` shows all")))
    }
}

impl Abstraction {
    /// `None` if the witness has only single markings.
    pub(super) fn new(
        (lemmas, winner): (&Lemmas, Player),
        space: &Space,
        formula: &Subformulas,
        extent: Extent,
    ) -> Result<Option<Self>> {
        let (Space::Played(trail), [_, ..]) = (space, &lemmas.claims[..]) else {
            return Ok(None);
        };
        let words = Words {
            names: &trail.tokens.names,
            places: if extent == Extent::Brief { 8 } else { 40 },
        };
        let (groups, region_of) = grouped(&lemmas.claims);
        let mut regions = Excerpt::of(&groups, extent, |claims| {
            let ranges = constraints::ranges(&claims[0].region);
            let mut conditions = Vec::from_iter(
                ranges
                    .iter()
                    .take(words.places)
                    .map(|range| words.condition(range)),
            );
            let more = ranges.len() - conditions.len();
            conditions.extend((more > 0).then(|| format!("… ({more} more)")));
            Region {
                conditions,
                statements: statements(claims, trail, space, formula),
                arrows: BTreeMap::new(),
            }
        });
        let rules = lemmas.claims.iter().map(|claim| claim.proof.len());
        if extent == Extent::Whole || groups.len() <= SCREEN && rules.sum::<usize>() <= RULES {
            let moves = moves::of(trail.arena, winner, lemmas)?;
            add_arrows(&mut regions.shown, moves, &region_of, &words);
        }
        let (invariants, ranks) = (invariants(lemmas), ranks(lemmas));
        let invariant =
            |range: &constraints::Range| words.invariant(&range.tightened(trail.arena.net()));
        let entries = trail.claims.iter().flat_map(|(&(state, _), claims)| {
            let region_of = &region_of;
            claims.iter().map(move |&claim| (state, region_of[claim]))
        });
        Ok(Some(Abstraction {
            invariants: Excerpt::of(&invariants, extent, invariant),
            ranks: Excerpt::of(&ranks, extent, |own| rank(own, trail, &words)),
            entries: entries.collect(),
            regions,
        }))
    }

    /// Such as "3 regions of markings".
    pub fn size(&self) -> String {
        count(self.regions.count, "region", "regions") + " of markings"
    }

    /// Each heading that has lines below it.
    pub fn lists(&self) -> Vec<(&'static str, Vec<Line>)> {
        let plain = |text: &String| (0, text.clone());
        let mut regions = Vec::new();
        for (region, number) in self.regions.shown.iter().zip(1..) {
            regions.push((0, format!("Region {number}: {}", region.sentence())));
            for (target, arrow) in &region.arrows {
                let line = |label| (1, format!("{label} -> region {}", target + 1));
                regions.extend(arrow.labels.iter().map(line));
            }
        }
        regions.extend(self.regions.rest());
        let list = |all: &Excerpt<String>| all.shown.iter().map(plain).chain(all.rest()).collect();
        let mut lists = vec![
            (
                "invariants, which hold at the start and which no step breaks",
                list(&self.invariants),
            ),
            (REGIONS, regions),
            ("ranks, which cannot fall for ever", list(&self.ranks)),
        ];
        lists.retain(|(_, lines)| !lines.is_empty());
        lists
    }
}

impl Region {
    fn sentence(&self) -> String {
        let statements = self.statements.join(", and ");
        match &self.conditions[..] {
            [] => format!("everywhere, {statements}."),
            all => format!("where `{}`, {statements}.", all.join(" && ")),
        }
    }

    /// What a drawing shows below its name.
    pub fn details(&self) -> Vec<String> {
        let all = self
            .conditions
            .is_empty()
            .then(|| "all reachable markings".to_owned());
        [&Vec::from_iter(all), &self.conditions, &self.statements]
            .map(Vec::as_slice)
            .concat()
    }
}

/// The numbers of invariants, regions and ranks that an explanation shows of some lemmas. It joins
/// those about the same sum, or about the same markings.
pub fn lemma_counts(lemmas: &Lemmas) -> [usize; 3] {
    [
        invariants(lemmas).len(),
        grouped(&lemmas.claims).0.len(),
        ranks(lemmas).len(),
    ]
}

fn invariants(lemmas: &Lemmas) -> Vec<constraints::Range> {
    constraints::ranges(lemmas.invariants.iter().map(|own| &own.constraint))
}

/// One may serve at several priorities.
fn ranks(lemmas: &Lemmas) -> Vec<&Form> {
    let forms = lemmas.ranks.iter().map(|rank| &rank.form);
    IndexSet::<_>::from_iter(forms).into_iter().collect()
}

/// The claims with the same constraints, from the outermost subformula on, and the group of each claim.
fn grouped(claims: &[Claim]) -> (Vec<Vec<&Claim>>, Vec<usize>) {
    let mut order = Vec::from_iter(claims.iter().enumerate());
    order.sort_by_key(|(_, claim)| claim.node);
    let (mut groups, mut group_of) = (IndexMap::<_, Vec<_>>::new(), vec![0; claims.len()]);
    for (index, claim) in order {
        let group = groups.entry(BTreeSet::from_iter(&claim.region));
        group_of[index] = group.index();
        group.or_default().push(claim);
    }
    (groups.into_values().collect(), group_of)
}

/// What some claims say, once for each subformula.
fn statements(
    claims: &[&Claim],
    trail: &Trail,
    space: &Space,
    formula: &Subformulas,
) -> Vec<String> {
    let mut all = IndexMap::new();
    // The node of a subformula comes first. The others are parts of a test, or what a path still owes.
    for &Claim { node, .. } in claims.iter().copied() {
        let subformula = trail.arena.origin(node).1;
        all.entry(subformula).or_insert_with(|| {
            let claim = formula.claim(subformula, &formula.text(subformula, space));
            match trail.node(subformula) == Some(node) {
                true => claim,
                false => format!("what is left of {claim}"),
            }
        });
    }
    all.into_values().collect()
}

fn add_arrows(
    regions: &mut [Region],
    moves: BTreeSet<moves::Move>,
    region_of: &[usize],
    words: &Words,
) {
    let mut joined = BTreeMap::<_, BTreeSet<Vec<TransitionId>>>::new();
    for own in moves {
        let [from, to] = own.claims.map(|claim| region_of[claim]);
        let force = (!own.steps.is_empty()).then_some(own.force);
        if force.is_some() || from != to {
            joined
                .entry((from, to, force))
                .or_default()
                .insert(own.steps);
        }
    }
    let run = |steps: &Vec<TransitionId>| {
        words.list(steps, " then ", |&step| words.names.transition(step))
    };
    for ((from, to, force), runs) in joined {
        let runs = words.list(&Vec::from_iter(runs), ", ", run);
        let arrow = regions[from].arrows.entry(to).or_default();
        arrow.has_must |= force == Some(Force::Must);
        arrow.labels.push(match force {
            None => "without a step".to_owned(),
            Some(Force::Must) => format!("must: {runs}"),
            Some(Force::May) => format!("may: {runs}"),
        });
    }
}

fn rank(form: &Form, trail: &Trail, words: &Words) -> String {
    let net = trail.arena.net();
    let touching = BTreeSet::from_iter(form.terms().iter().flat_map(|term| net.neighbours(term.0)));
    let those = |sign: i128| {
        let gain = |id: TransitionId| form.gain(net.transition(id)).map_or(1, i128::signum);
        let all = Vec::from_iter(touching.iter().filter(|&&&id| gain(id) == sign));
        (!all.is_empty()).then(|| words.list(&all, ", ", |&&&id| words.names.transition(id)))
    };
    let sum = words.sum(form.terms());
    let lowered = those(-1).unwrap_or_else(|| "no step".to_owned());
    match those(1) {
        None => format!("`{sum}` runs out: no step raises it, and it is lowered by {lowered}."),
        Some(raised) => {
            format!("`{sum}` runs out in a loop without {raised}: it is lowered by {lowered}.")
        }
    }
}
