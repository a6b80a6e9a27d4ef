//! Tells why a specification has its verdict.

use super::counter_strategy::{Reply, Turn, turns};
use indexmap::IndexMap;
use mucert_check::synthesis::{circuit, situations};
use mucert_check::{Certificate, Failure};
use mucert_inputs::{Specification, escape};
use mucert_vocabulary::count;

/// The most states that are listed, and the most answers in each.
const STATES: usize = 30;
const ANSWERS: usize = 12;

/// What a circuit's latches hold in each state. The certificate has passed the check.
pub fn memory(certificate: &Certificate, specification: &Specification) -> Result<String, Failure> {
    let mut text =
        "On all inputs the circuit takes a transition, and every cycle of those that it \
                    takes is accepted.\n"
            .to_owned();
    let Some(circuit) = circuit(certificate)?.filter(|circuit| !circuit.latches.is_empty()) else {
        return Ok(text + "It needs no memory for that.\n");
    };
    text += "Its latches, in their order, tell where the automaton is (- is any value):\n";
    let listed = situations(
        certificate.choices[0].clone(),
        specification,
        Some(&circuit),
    )?;
    let lines = listed.iter().map(|situation| {
        let mut values = vec!['-'; circuit.latches.len()];
        for latch in &situation.latches {
            values[latch.signal()] = if latch.is_negated() { '0' } else { '1' };
        }
        let state = escape(&specification.title(situation.state));
        format!("  {} in {state}\n", String::from_iter(values))
    });
    Ok(text + &first(STATES, lines, "  "))
}

/// How the environment wins.
pub struct CounterStrategy<'a> {
    specification: &'a Specification,
    turns: Vec<Turn>,
}

impl<'a> CounterStrategy<'a> {
    /// The certificate says `fails`, and has passed the check.
    pub fn new(
        certificate: &Certificate,
        specification: &'a Specification,
    ) -> Result<Self, Failure> {
        let turns = turns(certificate, specification)?;
        Ok(CounterStrategy {
            specification,
            turns,
        })
    }

    /// The whole counter-strategy, and why it wins.
    pub fn text(&self) -> String {
        let strategy = self.strategy();
        format!(
            "The environment beats every controller:\n{strategy}{}",
            self.ending()
        )
    }

    /// The states that plays reach, from the start on.
    pub fn turns(&self) -> &[Turn] {
        &self.turns
    }

    /// The state of a turn, in the file's words.
    pub fn title(&self, turn: usize) -> String {
        self.specification.title(self.turns[turn].state)
    }

    /// An answer as `inputs / outputs, mark`.
    pub fn letter(&self, turn: usize, answer: usize) -> String {
        let answer = &self.turns[turn].answers[answer];
        let outputs = match &answer.condition[..] {
            "true" => "any outputs",
            condition => condition,
        };
        let inputs = self.inputs(&self.turns[turn].replies[answer.reply]);
        let mark = self.specification.mark(answer.priority);
        escape(&format!("{inputs} / {outputs}, {mark}"))
    }

    /// What the answers in a turn do not show.
    pub fn remark(&self, turn: usize) -> Option<String> {
        let Turn {
            replies, answers, ..
        } = &self.turns[turn];
        Some(match &replies[..] {
            _ if replies.iter().all(|reply| reply.breach.is_none()) => return None,
            _ if !answers.is_empty() => "other outputs break the specification".to_owned(),
            [only] => escape(&format!(
                "the environment sets {}, and all outputs break the specification",
                self.inputs(only)
            )),
            _ => "for all outputs the environment has inputs that break the specification".into(),
        })
    }

    /// Why a play is lost in a turn without answers.
    pub fn why_stuck(&self, turn: usize) -> String {
        let (place, remark) = (escape(&self.title(turn)), self.remark(turn));
        format!("In {place} {}.", remark.expect("no outputs are an answer"))
    }

    /// Why a play is lost on a cycle whose highest priority is this.
    pub fn why_cycle(&self, priority: u32) -> String {
        match &self.specification.mark(priority)[..] {
            "{}" => "No mark on the loop makes the acceptance condition true.".to_owned(),
            mark => format!("The loop repeats {mark}, so the acceptance condition rejects it."),
        }
    }

    /// The outcome and the strategy, as the lines of a nested list, each after its depth.
    pub fn reasons(&self) -> Vec<(usize, String)> {
        let (play, loop_start) = self.longest_play();
        let outcome = match loop_start {
            None => format!("Every {}", breach_after(play.len())),
            Some(start) => {
                let cycle = play[start..].iter();
                let priorities =
                    cycle.map(|&(turn, answer)| self.turns[turn].answers[answer].priority);
                let why = self.why_cycle(priorities.max().expect("a cycle has a step"));
                format!(
                    "A controller that breaks nothing ends up going round cycles, as here. {why}"
                )
            }
        };
        let strategy = self.strategy();
        let lines = strategy.lines().map(|line| match line.strip_prefix("  ") {
            Some(answer) => (2, answer.to_owned()),
            None => (1, line.to_owned()),
        });
        let heading = "The environment beats every controller:".to_owned();
        [(0, outcome), (0, heading)]
            .into_iter()
            .chain(lines)
            .collect()
    }

    /// The turns and answers of a play that lasts as long as any, and where it starts to repeat.
    pub fn longest_play(&self) -> (Vec<(usize, usize)>, Option<usize>) {
        let steps = self.steps_left();
        let (mut play, mut turn) = (IndexMap::new(), 0);
        while !play.contains_key(&turn) {
            let answers = self.turns[turn].answers.iter().enumerate().rev();
            let lasting =
                answers.max_by_key(|(_, answer)| steps[answer.next].unwrap_or(usize::MAX));
            let Some((index, answer)) = lasting else {
                break;
            };
            play.insert(turn, index);
            turn = answer.next;
        }
        let loop_start = play.get_index_of(&turn);
        (play.into_iter().collect(), loop_start)
    }

    fn inputs(&self, reply: &Reply) -> String {
        match &reply.inputs[..] {
            [] => "any inputs".to_owned(),
            inputs => self.specification.describe(inputs),
        }
    }

    fn strategy(&self) -> String {
        first(
            STATES,
            (0..self.turns.len()).map(|turn| self.turn(turn)),
            "",
        )
    }

    fn turn(&self, index: usize) -> String {
        let Turn {
            replies, answers, ..
        } = &self.turns[index];
        let outputs = |condition: &str, reply: &Reply| match condition {
            "true" => "any outputs".to_owned(),
            _ if replies.len() == 1 => format!("outputs {condition}"),
            _ => format!(
                "outputs {condition}, with the reply {},",
                self.inputs(reply)
            ),
        };
        let mut lines = Vec::from_iter(answers.iter().map(|answer| {
            let outputs = outputs(&answer.condition, &replies[answer.reply]);
            let (next, mark) = (
                self.title(answer.next),
                self.specification.mark(answer.priority),
            );
            format!("{outputs} lead to {next}, marked {mark}")
        }));
        let (deed, rest) = if let [only] = &replies[..] {
            let which = if answers.is_empty() { "all" } else { "other" };
            let rest = format!("  {which} outputs break the specification\n");
            (
                format!("sets {}", self.inputs(only)),
                only.breach.as_ref().map(|_| rest),
            )
        } else {
            let breaches = replies
                .iter()
                .filter_map(|reply| Some(outputs(reply.breach.as_ref()?, reply)));
            lines.extend(breaches.map(|outputs| outputs + " break the specification"));
            ("replies to the outputs".to_owned(), None)
        };
        let heading = escape(&format!("in {} the environment {deed}", self.title(index)));
        let lines = lines.iter().map(|line| format!("  {}\n", escape(line)));
        format!(
            "{heading}\n{}{}",
            first(ANSWERS, lines, "  "),
            rest.unwrap_or_default()
        )
    }

    fn ending(&self) -> String {
        let (play, loop_start) = self.longest_play();
        let Some(start) = loop_start else {
            return format!("So every {}\n", breach_after(play.len()));
        };
        let cycle = play[start..].iter().map(|&(turn, answer)| {
            let answer = &self.turns[turn].answers[answer];
            let (from, mark) = (self.title(turn), self.specification.mark(answer.priority));
            escape(&format!(
                "  | {from} -> {}, marked {mark}",
                self.title(answer.next)
            )) + "\n"
        });
        format!(
            "A controller that breaks nothing ends up going round cycles, and `Acceptance:` rejects \
             the marks\nthat it then repeats for ever. One such cycle:\n{}",
            first(STATES, cycle, "  | ")
        )
    }

    /// For each turn, the most steps until the specification is broken, if no play goes on for ever.
    fn steps_left(&self) -> Vec<Option<usize>> {
        let mut sources = vec![Vec::new(); self.turns.len()];
        for (index, turn) in self.turns.iter().enumerate() {
            (turn.answers.iter()).for_each(|answer| sources[answer.next].push(index));
        }
        let mut open = Vec::from_iter(self.turns.iter().map(|turn| turn.answers.len()));
        let mut ended = Vec::from_iter((0..open.len()).filter(|&turn| open[turn] == 0));
        let mut steps = vec![None; open.len()];
        while let Some(turn) = ended.pop() {
            let after = self.turns[turn]
                .answers
                .iter()
                .filter_map(|answer| steps[answer.next]);
            steps[turn] = Some(1 + after.max().unwrap_or(0));
            for &source in &sources[turn] {
                open[source] -= 1;
                ended.extend((open[source] == 0).then_some(source));
            }
        }
        steps
    }
}

/// What is so if the longest play has this many answers.
fn breach_after(answers: usize) -> String {
    let steps = count(answers + 1, "step", "steps");
    format!("controller breaks the specification within {steps}.")
}

/// The first of some texts, and a line that counts the others.
fn first(most: usize, texts: impl ExactSizeIterator<Item = String>, indent: &str) -> String {
    let hidden = texts.len().saturating_sub(most);
    let more = (hidden > 0).then(|| format!("{indent}… and {hidden} more\n"));
    texts.take(most).chain(more).collect()
}
