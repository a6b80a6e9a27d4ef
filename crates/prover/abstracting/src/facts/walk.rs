//! A marking that moves at random, and what the tests and steps of an arena see of it.

use mucert_nets::{Link, Net, PlaceId, TransitionId};
use mucert_regions::{Arena, Node, NodeId};
use mucert_strategies::Work;
use rustc_hash::FxHashMap;

/// A *probe* is a test, or a set of transitions of which one may be enabled. It holds if its margin is
/// not negative.
pub struct Walk<'a> {
    net: &'a Net,
    /// For each test and step, its probe.
    probes: FxHashMap<NodeId, usize>,
    margins: Vec<i128>,
    /// The probes whose margins have changed.
    pub changed: Vec<usize>,
    /// For each place, the probes that lose so much by each of its tokens.
    by_place: Vec<Vec<(usize, i32)>>,
    by_transition: Vec<Vec<usize>>,
    marking: Vec<i64>,
    /// For each place, the links to it.
    links: Vec<Vec<(TransitionId, Link)>>,
    /// For each transition, the links that do not allow it, and its index in `enabled` if none.
    obstacles: Vec<(u32, usize)>,
    enabled: Vec<TransitionId>,
}

impl<'a> Walk<'a> {
    /// At the marking without tokens.
    pub fn new(arena: &Arena<'a>, work: &mut Work) -> Self {
        let net = arena.net();
        let mut walk = Walk {
            net,
            probes: FxHashMap::default(),
            margins: Vec::new(),
            changed: Vec::new(),
            by_place: vec![Vec::new(); net.places().len()],
            by_transition: vec![Vec::new(); net.transitions().len()],
            marking: vec![0; net.places().len()],
            links: vec![Vec::new(); net.places().len()],
            obstacles: Vec::new(),
            enabled: Vec::new(),
        };
        let mut sets = FxHashMap::default();
        for (node, id) in arena.nodes().iter().zip((0..).map(NodeId)) {
            let mut probe = walk.margins.len();
            match node {
                Node::Choice(..) => continue,
                Node::Test(test) => {
                    walk.margins.push(test.bound.into());
                    for &(place, weight) in test.form.terms() {
                        walk.by_place[place.0 as usize].push((probe, weight));
                    }
                }
                Node::Step(_, among, _) => {
                    work.spend(2 * among.len() as u64);
                    probe = *sets.entry(among).or_insert_with(|| {
                        walk.margins.push(-1);
                        (among.iter()).for_each(|id| walk.by_transition[id.0 as usize].push(probe));
                        probe
                    });
                }
            }
            walk.probes.insert(id, probe);
        }
        for (transition, id) in net.transitions().iter().zip((0..).map(TransitionId)) {
            work.spend(50 + 30 * transition.links.len() as u64);
            let guards = transition.links.iter();
            for link in guards.filter(|link| link.least > 0 || link.most.is_some()) {
                walk.links[link.place.0 as usize].push((id, *link));
            }
            let obstacles = transition.links.iter().filter(|link| !link.allows(0));
            walk.obstacles.push((obstacles.count() as u32, 0));
            if walk.obstacles[id.0 as usize].0 == 0 {
                walk.switch(id, true);
            }
        }
        walk
    }

    /// The number of probes.
    pub fn probes(&self) -> usize {
        self.margins.len()
    }

    /// That of a test or a step.
    pub fn probe(&self, node: NodeId) -> usize {
        self.probes[&node]
    }

    pub fn holds(&self, probe: usize) -> bool {
        self.margins[probe] >= 0
    }

    /// Goes to a marking.
    pub fn jump(&mut self, marking: &[i64], work: &mut Work) {
        work.spend(marking.len() as u64);
        for (place, &tokens) in (0..).map(PlaceId).zip(marking) {
            if tokens != self.marking[place.0 as usize] {
                self.put(place, tokens, work);
            }
        }
    }

    /// Fires a transition, if any is enabled. With `is_deep` it prefers one that was just enabled.
    pub fn step(&mut self, random: &mut fastrand::Rng, is_deep: bool, work: &mut Work) -> bool {
        let Some(last) = (self.enabled.len() as u32).checked_sub(1) else {
            return false;
        };
        let first = if is_deep && random.u32(..16) > 0 {
            last.saturating_sub(1)
        } else {
            0
        };
        let transition = self
            .net
            .transition(self.enabled[random.u32(first..=last) as usize]);
        work.spend(30);
        for link in (transition.links.iter()).filter(|link| link.resets || link.change != 0) {
            let Ok(tokens) = link.after(self.marking[link.place.0 as usize]) else {
                return false;
            };
            self.put(link.place, tokens, work);
        }
        true
    }

    fn put(&mut self, place: PlaceId, tokens: i64, work: &mut Work) {
        let index = place.0 as usize;
        let old = std::mem::replace(&mut self.marking[index], tokens);
        work.spend(20 + 5 * (self.by_place[index].len() + self.links[index].len()) as u64);
        for &(probe, weight) in &self.by_place[index] {
            self.margins[probe] -= i128::from(weight) * (i128::from(tokens) - i128::from(old));
            self.changed.push(probe);
        }
        for at in 0..self.links[index].len() {
            let (id, link) = &self.links[index][at];
            let (id, allows) = (*id, link.allows(tokens));
            if allows != link.allows(old) {
                let obstacles = &mut self.obstacles[id.0 as usize].0;
                *obstacles = if allows {
                    *obstacles - 1
                } else {
                    *obstacles + 1
                };
                if *obstacles == u32::from(!allows) {
                    work.spend(15 + 5 * self.by_transition[id.0 as usize].len() as u64);
                    self.switch(id, allows);
                }
            }
        }
    }

    fn switch(&mut self, id: TransitionId, is_enabled: bool) {
        if is_enabled {
            self.obstacles[id.0 as usize].1 = self.enabled.len();
            self.enabled.push(id);
        } else {
            let at = self.obstacles[id.0 as usize].1;
            self.enabled.swap_remove(at);
            if let Some(moved) = self.enabled.get(at) {
                self.obstacles[moved.0 as usize].1 = at;
            }
        }
        for &probe in &self.by_transition[id.0 as usize] {
            self.margins[probe] += if is_enabled { 1 } else { -1 };
            self.changed.push(probe);
        }
    }
}
