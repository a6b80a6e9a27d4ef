//! The reason for a verdict, as a tree: what each part of the formula is worth, and where.

use super::space::Space;
use mucert_inputs::formula::{NodeId, Set};
use mucert_vocabulary::count;

/// So many states or steps are listed by name.
const LISTED: usize = 4;
/// The tree is followed to this depth.
pub(super) const DEPTH: usize = 100;

/// A part of the formula whose value can be read off one state.
#[derive(Clone)]
pub(super) struct Atom {
    pub text: String,
    pub test: Test,
    /// The value of the text where the test is passed.
    pub sign: bool,
    /// The states in which the verdict rests on it.
    pub states: Vec<u32>,
}

#[derive(Clone)]
pub(super) enum Test {
    /// A proposition, with its states if they are listed.
    Among(NodeId, Set),
    /// The state has a transition with one of these labels.
    Enables(Set),
}

impl Atom {
    pub fn holds(&self, space: &Space, state: u32) -> bool {
        space.passes(state, &self.test) == self.sign
    }
}

/// One sentence, and those that it rests on.
#[derive(Clone, Default)]
pub(super) struct Finding {
    /// Such as "In state 3,". It is said only if it differs from that of the sentence above.
    pub when: String,
    /// Such as "`p` is true". It and `when` are empty if there is only a remark.
    pub claim: String,
    pub value: Option<bool>,
    /// The negation that the formula has around this part, as it is quoted.
    pub negation: Option<String>,
    /// What settles the claim, besides the findings below.
    pub remark: Option<String>,
    /// Whether the part only hands the question on to an operand, in the same state.
    pub is_connective: bool,
    pub atom: Option<Atom>,
    pub because: Vec<Finding>,
}

/// A sentence, and how far it is indented.
pub(super) type Line = (usize, String);

impl Finding {
    pub fn remark(sentence: String) -> Self {
        Finding {
            remark: Some(sentence),
            ..Finding::default()
        }
    }

    /// Takes over the remark and the reasons of another.
    pub fn rest_on(&mut self, other: &Finding) {
        (self.remark, self.because) = (other.remark.clone(), other.because.clone());
        self.atom = None;
    }

    /// The first sentences, one after another.
    pub fn paragraph(&self) -> String {
        let lines = self.lines(false, LISTED * 3).into_iter();
        lines.map(|line| line.1).collect::<Vec<_>>().join(" ")
    }

    /// The sentences of a whole property, at most `most`. The verdict is known, so this starts
    /// at the first part that says more.
    pub fn lines(&self, fails: bool, most: usize) -> Vec<Line> {
        let mut top = self;
        while let [only] = &top.because[..]
            && top.remark.is_none()
            && (std::ptr::eq(top, self) || top.is_connective)
            && !only.claim.is_empty()
        {
            top = only;
        }
        let (mut lines, is_violation) = (Vec::new(), fails && !std::ptr::eq(top, self));
        top.tell(0, "", is_violation, &mut lines);
        if lines.len() > most + 1 {
            // The atoms say more than the parts in between.
            let mut flat = top.clone();
            flat.because = top.because.iter().flat_map(Finding::leaves).collect();
            flat.is_connective = false;
            lines.clear();
            flat.tell(0, "", is_violation, &mut lines);
        }
        if lines.len() > most + 1 {
            let more = count(
                lines.split_off(most).len(),
                "more part counts",
                "more parts count",
            );
            lines.push((1, format!("{more} too.")));
        }
        lines
    }

    /// The findings in this one that rest on no others, or not on those alone.
    fn leaves(&self) -> Vec<Finding> {
        let own = (self.because.is_empty() || self.remark.is_some()).then(|| Finding {
            because: Vec::new(),
            ..self.clone()
        });
        own.into_iter()
            .chain(self.because.iter().flat_map(Finding::leaves))
            .collect()
    }

    fn tell(&self, depth: usize, above: &str, is_violation: bool, lines: &mut Vec<Line>) {
        if let ([only], None, None) = (&self.because[..], &self.remark, &self.negation)
            && self.is_connective
            && only.value.map(|value| value != only.negation.is_some()) == self.value
        {
            return only.tell(depth, above, is_violation, lines);
        }
        let mut sentence = match self.when == above || self.when.is_empty() {
            true => self.claim.clone(),
            false => format!("{} {}", self.when, self.claim),
        };
        // What follows from the value comes after what settles it.
        let ([but, so], remark) = match &self.remark {
            Some(remark) => ([". The", ". So"], remark.as_str()),
            None => ([", but the", ", so"], ""),
        };
        if !sentence.is_empty() && !remark.is_empty() {
            sentence += ": ";
        }
        sentence += remark;
        match (self.value, &self.negation) {
            (Some(value), _) if is_violation && !self.claim.ends_with("never met") => {
                sentence += &format!("{but} property needs it to be {}", !value);
            }
            (Some(value), Some(negation)) => sentence += &format!("{so} {negation} is {}", !value),
            _ => {}
        }
        let goes_on = !self.because.is_empty() && self.remark.is_none();
        sentence.push(if goes_on { ':' } else { '.' });
        lines.push((depth, sentence));
        for reason in &self.because {
            reason.tell(depth + 1, &self.when, false, lines);
        }
    }

    /// The atoms that the verdict rests on, each once, from left to right.
    pub fn atoms(&self) -> Vec<Atom> {
        let (mut atoms, mut waiting) = (Vec::<Atom>::new(), vec![self]);
        while let Some(finding) = waiting.pop() {
            waiting.extend(finding.because.iter().rev());
            let Some(atom) = &finding.atom else { continue };
            match atoms.iter_mut().find(|known| known.text == atom.text) {
                Some(known) => known.states.extend(&atom.states),
                None => atoms.push(atom.clone()),
            }
        }
        atoms
    }
}

/// Such as "state 3", "steps 1, 2 and 4" or "state 3 and 90 more".
pub(super) fn listed(noun: &str, mut names: impl ExactSizeIterator<Item = String>) -> String {
    let (number, first) = (names.len(), names.next().unwrap_or_default());
    if number > LISTED {
        return format!("{noun} {first} and {} more", number - 1);
    }
    let mut others: Vec<String> = names.collect();
    match others.pop() {
        None => format!("{noun} {first}"),
        Some(last) => {
            others.insert(0, first);
            format!("{noun}s {} and {last}", others.join(", "))
        }
    }
}
