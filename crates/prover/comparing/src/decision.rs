//! Decides a comparison, and finds what its certificate says.

use super::classes::{Classes, class_bits};
use super::distinguish::{Apartness, distinguish};
use super::simulation::Simulation;
use super::truth::Truth;
use super::weak::Weak;
use super::{refutation, traces};
use mucert_check::compare::{
    Difference, Formula, Quotient, Relation, SUBSET_STEPS, Sets, Turn, Union, check_rules,
};
use mucert_check::{Comparison, Failure};
use mucert_inputs::{Error, ErrorKind, Player};
use mucert_solving::writer::{BitString, envelope};

/// The number by which a certificate says that it is about a comparison.
const KIND: u32 = 32;

/// Where a formula would do as well, the search for a trace gets this share of the limit.
const SHARE: u64 = 8;

/// The verdict of a comparison, and what its certificate says.
pub struct Decision {
    /// Whether the relation does.
    pub holds: bool,
    /// The witness and the answers.
    pub bits: [BitString; 2],
    /// Whether a trace may tell the models apart, although the formula is none.
    pub may_have_trace: bool,
}

/// A relation, on the quotient.
struct Question<'a> {
    union: &'a Union<'a>,
    comparison: &'a Comparison,
    classes: &'a Classes,
    quotient: &'a Quotient,
}

/// Decides a comparison of the two models of a union, on two threads if `parallel`.
pub fn decide(union: &Union, comparison: &Comparison, parallel: bool) -> Result<Decision, Failure> {
    let relation = comparison.relation();
    let classes = &Classes::new(union, relation, parallel)?;
    let [left, right] = union.initial().map(|state| classes.of[state as usize]);
    if left == right {
        return Ok(holding(union, classes, BitString::default()));
    }
    let quotient = &Quotient::new(union, relation, &classes.of)?;
    let question = Question {
        union,
        comparison,
        classes,
        quotient,
    };
    match relation {
        Relation::Trace | Relation::WeakTrace => question.by_traces().map_err(with_advice),
        Relation::Sim => question.by_simulation(),
        Relation::WeakBisim => question.by_weak_steps(),
        _ => question.by_classes(),
    }
}

/// The whole file. `digest` is that of the pair of models.
pub fn certificate(
    comparison: &Comparison,
    digest: [u8; 32],
    winner: Player,
    bits: [BitString; 2],
) -> Vec<u8> {
    envelope(KIND, digest, [&comparison.to_string(), ""], &[winner], bits)
}

fn holding(union: &Union, classes: &Classes, answers: BitString) -> Decision {
    let (left, right) = classes.of.split_at(union.models[0].state_count());
    Decision {
        holds: true,
        bits: [class_bits([left, right]), answers],
        may_have_trace: false,
    }
}

/// Adds to the error of a subset construction what to try instead.
fn with_advice(failure: Failure) -> Failure {
    match failure {
        Failure::Input(error) if error.kind() == ErrorKind::Limit => {
            let advice = "the models are too nondeterministic to compare their traces. \
                          Try simulation or a bisimulation, which are finer and need no subsets";
            Error::new(ErrorKind::Limit, format!("{error}: {advice}")).into()
        }
        other => other,
    }
}

/// What the search for a trace came to.
enum Search {
    Found(Decision),
    /// With whether it gave up.
    Nothing(bool),
}

impl Question<'_> {
    fn is_weak(&self) -> bool {
        self.comparison.relation().passes_silence()
    }

    fn starts(&self) -> Vec<[u32; 2]> {
        let [left, right] = self.quotient.initial;
        let reverse = self.comparison.is_equivalence().then_some([right, left]);
        [[left, right]].into_iter().chain(reverse).collect()
    }

    fn by_traces(&self) -> Result<Decision, Failure> {
        if let Some(decision) = self.trace(Sets::new(self.quotient))? {
            return Ok(decision);
        }
        let answers = traces::answers(self.quotient, self.comparison.is_equivalence())?;
        Ok(holding(self.union, self.classes, answers))
    }

    fn by_classes(&self) -> Result<Decision, Failure> {
        let gave_up = match self.search()? {
            Search::Found(decision) => return Ok(decision),
            Search::Nothing(gave_up) => gave_up,
        };
        let height = |class| u64::from(self.classes.height(class)) * u64::from(self.is_weak());
        let rank = &|a, b| Some((self.classes.parted(a, b)?, height(a) + height(b)));
        let steps = &|class| self.quotient.steps(class);
        self.by_formula(Apartness { steps, rank }, gave_up)
    }

    fn by_simulation(&self) -> Result<Decision, Failure> {
        let ([left, right], simulation) = (
            self.quotient.initial,
            Simulation::new(self.quotient, self.classes),
        );
        if let Ok(simulation) = &simulation
            && simulation.stands(left, right)
        {
            let wins = |&turn: &Turn| {
                let (Turn::Pair(goal, at) | Turn::Answer(goal, at, _)) = turn;
                (goal == at, simulation.stands(goal, at))
            };
            return self.by_matching(|moves| {
                (0..moves.len())
                    .rev()
                    .max_by_key(|&index| wins(&moves[index]))
            });
        }
        // A trace settles it even if there were too many pairs.
        let (gave_up, simulation) = match self.search()? {
            Search::Found(decision) => return Ok(decision),
            Search::Nothing(gave_up) => (gave_up, simulation?),
        };
        let rank = &|a, b| Some((simulation.refuted(a, b)?, 0));
        let steps = &|class| self.quotient.steps(class);
        self.by_formula(Apartness { steps, rank }, gave_up)
    }

    /// There may be many more weak steps than steps, so a trace is sought first.
    fn by_weak_steps(&self) -> Result<Decision, Failure> {
        let gave_up = match self.search()? {
            Search::Found(decision) => return Ok(decision),
            Search::Nothing(gave_up) => gave_up,
        };
        let ([left, right], weak) = (
            self.quotient.initial,
            Weak::new(self.quotient, self.classes)?,
        );
        if weak.parted(left, right).is_none() {
            return self.by_matching(|moves| weak.choose(moves));
        }
        let rank = &|a, b| Some((weak.parted(a, b)?, 0));
        let steps = &|class| weak.lts.steps(class);
        self.by_formula(Apartness { steps, rank }, gave_up)
    }

    /// If no move wins, the checker will say so.
    fn by_matching(&self, choose: impl Fn(&[Turn]) -> Option<usize>) -> Result<Decision, Failure> {
        let mut bits = BitString::default();
        check_rules(self.quotient, |_, moves| {
            let choice = choose(moves).unwrap_or(0);
            bits.push(choice, moves.len());
            Ok(choice)
        })?;
        Ok(holding(self.union, self.classes, bits))
    }

    fn search(&self) -> Result<Search, Failure> {
        let mut sets = Sets::new(self.quotient);
        sets.spend((SUBSET_STEPS.most() / SHARE * (SHARE - 1)) as usize)?;
        match self.trace(sets) {
            Ok(found) => Ok(found.map_or(Search::Nothing(false), Search::Found)),
            Err(Failure::Input(error)) if error.kind() == ErrorKind::Limit => {
                Ok(Search::Nothing(true))
            }
            Err(failure) => Err(failure),
        }
    }

    fn trace(&self, mut sets: Sets) -> Result<Option<Decision>, Failure> {
        let trace = traces::shortest(&mut sets, self.is_weak(), &self.starts())?;
        drop(sets);
        let relation = self.comparison.relation();
        let failing = |trace| {
            self.failing(
                &refutation::of_trace(&trace, relation),
                Truth::new(self.quotient),
            )
        };
        trace.map(failing).transpose()
    }

    fn by_formula(&self, apartness: Apartness, may_have_trace: bool) -> Result<Decision, Failure> {
        let (relation, mut truth) = (self.comparison.relation(), Truth::new(self.quotient));
        let formula = distinguish((self.union, self.quotient, relation), apartness, &mut truth)?;
        Ok(Decision {
            may_have_trace,
            ..self.failing(&formula, truth)?
        })
    }

    fn failing(&self, formula: &Formula, mut truth: Truth) -> Result<Decision, Failure> {
        let game = Difference {
            union: self.union,
            formula,
        };
        let answers = refutation::answers(&game, &self.classes.of, &mut truth)?;
        Ok(Decision {
            holds: false,
            bits: [refutation::witness(&game, self.comparison), answers],
            may_have_trace: false,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use mucert_inputs::Model;

    #[test]
    fn a_subset_construction_past_its_limit_is_refused_and_gives_no_verdict() {
        // They have the same traces, and are not bisimilar.
        let [left, right] = [
            "des (0,3,3)\n(0,a,1)\n(1,b,2)\n(1,c,2)",
            "des (0,4,4)\n(0,a,1)\n(0,a,2)\n(1,b,3)\n(2,c,3)",
        ]
        .map(|text| Model::read("model", text.as_bytes()).unwrap());
        let union = crate::union([&left, &right], &[]).unwrap();
        let classes = Classes::new(&union, Relation::Trace, false).unwrap();
        let quotient = Quotient::new(&union, Relation::Trace, &classes.of).unwrap();
        let search = |sets: &mut Sets| traces::shortest(sets, false, &[quotient.initial]);
        let mut sets = Sets::new(&quotient);
        assert!(search(&mut sets).unwrap().is_none());

        sets.spend(SUBSET_STEPS.most() as usize).unwrap();
        while sets.spend(1).is_ok() {}
        let refusal = with_advice(search(&mut sets).err().unwrap().into());
        assert_eq!(refusal.exit_code(), 2);
        let text = refusal.to_string();
        assert!(text.contains("steps in a subset construction: the models are too"));
    }
}
