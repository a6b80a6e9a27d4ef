//! Random nets, against an explorer that takes the arcs one by one and packs nothing.

use crate::dice::{Dice, cases};
use mucert::check::model_digest;
use mucert::inputs::Model;
use mucert_importing::{StandardNet, standard_pnml};
use mucert_nets::Listing;
use mucert_tests::{Outcome, Scratch};
use std::collections::{BTreeSet, HashMap};
use std::fmt::Write;

type Marking = Vec<u64>;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Input,
    Output,
    Read,
    Inhibitor,
    Reset,
}

#[derive(Clone)]
pub struct Arc {
    pub place: usize,
    pub kind: Kind,
    pub weight: u64,
}

#[derive(Clone)]
pub struct Net {
    pub initial: Marking,
    /// 0 for none.
    pub capacities: Vec<u64>,
    pub transitions: Vec<Vec<Arc>>,
}

pub struct Graph {
    pub markings: Vec<Marking>,
    /// Source, transition and target.
    pub steps: Vec<[usize; 3]>,
    /// So many of the first markings have their steps.
    pub explored: usize,
    pub is_whole: bool,
}

impl Net {
    fn random(dice: &mut Dice) -> Net {
        let (places, is_plain) = (1 + dice.below(7), dice.percent(30));
        let scales = Vec::from_iter((0..places).map(|_| dice.pick(&[1, 1, 1, 37, 1 << 40])));
        let initial = Vec::from_iter(scales.iter().map(|it| it * dice.below(5) as u64));
        let capacity = |place: usize| match is_plain || dice.percent(75) {
            true => 0,
            false => initial[place] + scales[place] * dice.below(20) as u64,
        };
        let capacities = (0..places).map(capacity).collect();
        let transition = |dice: &mut Dice| {
            let mut kinds = vec![Kind::Input, Kind::Output];
            for _ in 0..dice.below(4) {
                let more = [
                    Kind::Input,
                    Kind::Output,
                    Kind::Read,
                    Kind::Inhibitor,
                    Kind::Reset,
                ];
                kinds.push(dice.pick(&more[..if is_plain { 3 } else { 5 }]));
            }
            let arc = |kind| {
                let place = dice.below(places);
                let weight = match kind {
                    Kind::Reset => 1,
                    Kind::Inhibitor => scales[place] * (1 + dice.below(9) as u64),
                    _ => scales[place] * dice.pick(&[1, 1, 1, 2]),
                };
                Arc {
                    place,
                    kind,
                    weight,
                }
            };
            kinds.into_iter().map(arc).collect()
        };
        let transitions = (0..1 + dice.below(7)).map(|_| transition(dice)).collect();
        Net {
            initial,
            capacities,
            transitions,
        }
    }

    pub fn pnml(&self) -> String {
        let mut text = String::from("<pnml><net id='n'>\n");
        for (place, (tokens, capacity)) in self.initial.iter().zip(&self.capacities).enumerate() {
            text += &format!(
                "<place id='p{place}'><initialMarking><text>{tokens}</text></initialMarking>\
                 <capacity><text>{capacity}</text></capacity></place>\n"
            );
        }
        for (index, arcs) in self.transitions.iter().enumerate() {
            text += &format!("<transition id='t{index}'/>\n");
            for Arc {
                place,
                kind,
                weight,
            } in arcs
            {
                let ends = match kind {
                    Kind::Output => format!("source='t{index}' target='p{place}'"),
                    _ => format!("source='p{place}' target='t{index}'"),
                };
                let kind = ["normal", "normal", "read", "inhibitor", "reset"][*kind as usize];
                let weight = format!("<inscription><text>{weight}</text></inscription>");
                text += &format!("<arc {ends} type='{kind}'>{weight}</arc>\n");
            }
        }
        text + "</net></pnml>"
    }

    pub fn fire(&self, marking: &Marking, transition: usize) -> Option<Marking> {
        let of = |kind| (self.transitions[transition].iter()).filter(move |it| it.kind == kind);
        let allowed = of(Kind::Read).all(|it| marking[it.place] >= it.weight)
            && of(Kind::Inhibitor).all(|it| marking[it.place] < it.weight);
        let mut next = allowed.then(|| marking.clone())?;
        for arc in of(Kind::Input) {
            next[arc.place] = next[arc.place].checked_sub(arc.weight)?;
        }
        of(Kind::Reset).for_each(|it| next[it.place] = 0);
        of(Kind::Output).for_each(|it| next[it.place] += it.weight);
        let fits = |(&tokens, &capacity)| capacity == 0 || tokens <= capacity;
        next.iter().zip(&self.capacities).all(fits).then_some(next)
    }

    pub fn explore(&self, most: usize) -> Graph {
        let (mut markings, mut steps) = (vec![self.initial.clone()], Vec::new());
        let mut numbers = HashMap::from([(self.initial.clone(), 0)]);
        let mut source = 0;
        while source < markings.len() && markings.len() <= most {
            for transition in 0..self.transitions.len() {
                if let Some(next) = self.fire(&markings[source], transition) {
                    let target = *numbers.entry(next.clone()).or_insert(markings.len());
                    markings.extend((target == markings.len()).then_some(next));
                    steps.push([source, transition, target]);
                }
            }
            source += 1;
        }
        let is_whole = markings.len() <= most;
        Graph {
            markings,
            steps,
            explored: source,
            is_whole,
        }
    }

    /// Whether the first way to one of the first states ends in steps that only add tokens, to
    /// places that neither they nor a capacity keep down.
    fn has_an_early_pump(&self, graph: &Graph) -> bool {
        let arrival = |state| graph.steps.iter().find(|it| it[2] == state).unwrap();
        (1..50).any(|end| {
            let mut kept_down = Vec::from_iter(self.capacities.iter().map(|&it| it > 0));
            let mut state = end;
            while state > 0 {
                let &[source, transition, _] = arrival(state);
                for arc in &self.transitions[transition] {
                    kept_down[arc.place] |= matches!(arc.kind, Kind::Inhibitor | Kind::Reset);
                }
                state = source;
                let (before, after) = (&graph.markings[state], &graph.markings[end]);
                let allows =
                    |it: usize| before[it] == after[it] || before[it] < after[it] && !kept_down[it];
                if (0..before.len()).all(allows) {
                    return true;
                }
            }
            false
        })
    }

    /// Plays the steps that a message names, and counts the tokens that it promises.
    fn replay(&self, message: &str) {
        let between = |start, end| Some(message.split_once(start)?.1.split_once(end)?.0);
        let play = |marking: &Marking, steps: Option<&str>| {
            let steps = steps.into_iter().flat_map(|it| it.split(", "));
            steps.fold(marking.clone(), |marking, step| {
                self.fire(&marking, step[1..].parse().unwrap())
                    .expect(message)
            })
        };
        let place: usize = between("the place \"p", "\"").unwrap().parse().unwrap();
        let gain: u64 = between("adds ", " ").unwrap().parse().unwrap();
        assert!(gain > 0);
        let mut marking = play(&self.initial, between("after [", "]"));
        for _ in 0..100 {
            let next = play(&marking, between("repeat [", "]"));
            assert_eq!(next[place], marking[place] + gain, "{message}");
            marking = next;
        }
    }

    /// It also reads the text that the prover writes as the same net.
    fn is_listed_by_the_checker_as(&self, graph: &Graph) {
        let read = |text: &str| mucert_nets::Net::read("net", text.as_bytes()).unwrap();
        let net = read(&self.pnml());
        assert_eq!(
            read(&standard_pnml(&net)).digest(),
            net.digest(),
            "{}",
            self.pnml()
        );
        let mut listing = Listing::new(&net).unwrap();
        while !listing.advance(7).unwrap() {}
        let (.., digest) = listing.finish("", true).unwrap();
        let model = Model::read("model", graph.fsm().as_bytes()).unwrap();
        assert_eq!(digest, Some(model_digest(&model)), "{}", self.pnml());
    }

    fn convert(&self, here: &Scratch, most: usize, threads: usize) -> Outcome {
        here.write("net.pnml", self.pnml());
        let options = [
            format!("--max-states={most}"),
            format!("--threads={threads}"),
        ];
        here.mucert(&[
            "convert",
            "net.pnml",
            "--output=m.fsm",
            "--allow=no-tokens",
            &options[0],
            &options[1],
        ])
    }
}

impl Graph {
    pub fn fsm(&self) -> String {
        let column = |place: usize| BTreeSet::from_iter(self.markings.iter().map(|it| it[place]));
        let columns = Vec::from_iter((0..self.markings[0].len()).map(column));
        let mut text = String::new();
        for (place, values) in columns.iter().enumerate() {
            let quoted = String::from_iter(values.iter().map(|it| format!(" \"{it}\"")));
            writeln!(text, "p{place}({}) Nat{quoted}", values.len()).unwrap();
        }
        text += "---\n";
        for marking in &self.markings {
            let index = |(tokens, values): (_, &BTreeSet<u64>)| values.range(..tokens).count();
            let indices = marking.iter().copied().zip(&columns).map(index);
            text += &(Vec::from_iter(indices.map(|it| it.to_string())).join(" ") + "\n");
        }
        text += "---\n";
        for [source, transition, target] in &self.steps {
            writeln!(text, "{} {} \"t{transition}\"", source + 1, target + 1).unwrap();
        }
        text
    }
}

#[test]
fn random_nets_give_the_naive_graph_or_a_true_pump() {
    const MOST: usize = 2000;
    let (here, mut bounded, mut unbounded) = (Scratch::empty(), 0, 0);
    for mut dice in cases(300) {
        let net = Net::random(&mut dice);
        let (graph, outcome) = (net.explore(MOST), net.convert(&here, MOST, 2));
        if graph.is_whole {
            outcome.exits(0);
            assert!(
                here.read("m.fsm") == graph.fsm().as_bytes(),
                "{}",
                net.pnml()
            );
            net.is_listed_by_the_checker_as(&graph);
            bounded += usize::from(graph.markings.len() > 10);
        } else if outcome.stderr.contains("unbounded") {
            let message = outcome.exits(2).stderr;
            if !message.contains("more …") {
                net.replay(&message);
                unbounded += 1;
            }
        } else {
            outcome.exits(2).complains("past the limit of 2000 states");
            assert!(!net.has_an_early_pump(&graph), "{}", net.pnml());
        }
    }
    assert!(bounded > 40 && unbounded > 40, "{bounded} {unbounded}");
}

/// Switches before the net widen its graph so much that walks must find its pumps.
#[test]
fn pumps_beyond_a_wide_graph_are_true() {
    let (here, mut unbounded) = (Scratch::empty(), 0);
    for mut dice in cases(40) {
        let mut net = Net::random(&mut dice);
        let is_bounded = net.explore(2000).is_whole;
        for _ in 0..100 {
            let (place, kind, weight) = (net.initial.len(), Kind::Input, 1);
            net.initial.push(1);
            net.capacities.push(0);
            net.transitions.insert(
                0,
                vec![Arc {
                    place,
                    kind,
                    weight,
                }],
            );
        }
        let message = net.convert(&here, 5000, 2).exits(2).stderr;
        if message.contains("unbounded") && !message.contains("more …") {
            assert!(!is_bounded, "{}", net.pnml());
            net.replay(&message);
            unbounded += 1;
        }
    }
    assert!(unbounded > 5, "{unbounded}");
}

/// Its levels have thousands of states, and its places outgrow their fields on the way.
#[test]
fn a_wide_graph_is_the_same_on_any_number_of_threads() {
    let arc = |place, kind, weight| Arc {
        place,
        kind,
        weight,
    };
    let mut net = Net {
        initial: [3, 0].repeat(7),
        capacities: vec![0; 14],
        transitions: Vec::new(),
    };
    for pair in 0..7 {
        let weight = 1 << (9 * pair);
        for [there, back] in [[Kind::Input, Kind::Output], [Kind::Output, Kind::Input]] {
            let arcs = vec![arc(2 * pair, there, 1), arc(2 * pair + 1, back, weight)];
            net.transitions.push(arcs);
        }
    }
    let (here, expected) = (Scratch::empty(), net.explore(usize::MAX).fsm());
    for threads in [1, 2, 7] {
        net.convert(&here, 4usize.pow(7), threads).exits(0);
        assert!(
            here.read("m.fsm") == expected.as_bytes(),
            "on {threads} threads"
        );
    }
}

/// Pieces of a file that has every feature are dropped, repeated and moved.
#[test]
fn the_two_readers_never_make_different_nets_of_one_file() {
    let whole = include_str!("../../../fuzz/seeds/arcs.pnml");
    let body = whole.trim().strip_suffix("</net></pnml>").unwrap();
    let (mut parts, mut open) = (Vec::new(), Vec::new());
    for (at, _) in body.match_indices('<').skip(2) {
        let end = at + body[at..].find('>').unwrap() + 1;
        match &body[at..end] {
            tag if tag.starts_with("</") => parts.push(open.pop().unwrap()..end),
            tag if tag.ends_with("/>") => parts.push(at..end),
            _ => open.push(at),
        }
    }
    let more = [
        "$invisible$",
        "true",
        "0",
        " ",
        "&amp;",
        "<!---->",
        "<graphics/>",
        "\r\n",
    ];
    let mut agreed = 0;
    for mut dice in cases(2000) {
        let mut text = body.to_owned();
        let [one, other] = [(); 2].map(|()| parts[dice.below(parts.len())].clone());
        let within = one.start + body[one.start..].find('>').unwrap() + 1;
        let piece = match dice.percent(60) {
            true => &body[other],
            false => dice.pick(&more),
        };
        let replaced = [one.clone(), one.end..one.end, within..within];
        text.replace_range(replaced[dice.below(3)].clone(), piece);
        // Only the reader of dialects takes a note beside the net.
        let [own, noted] = ["", "<description/>"].map(|note| format!("{text}</net>{note}</pnml>"));
        if let Ok(net) = mucert_nets::Net::read("net", own.as_bytes()) {
            let other = StandardNet::read("noted", noted.as_bytes()).expect(&own);
            assert!(other.converted.is_some());
            assert_eq!(other.net.digest(), net.digest(), "{own}");
            agreed += 1;
        }
    }
    assert!(agreed > 200, "{agreed}");
}
