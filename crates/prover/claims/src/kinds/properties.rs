//! What claims about a formula have in common, whether it is on a model or on a net.

use crate::terminal::{conversion_line, styled_verdict, verdict};
use crate::{Explain, Explained, Lines, Log, Settings};
use anyhow::{Context, Result, ensure};
use mucert_check::Certificate;
use mucert_doubting::lint;
use mucert_doubting::vacuity::{self, Decide};
use mucert_explaining::{Counterexample, Explanation, Opening, state_named};
use mucert_inputs::formula::Property;
use mucert_inputs::{Model, Player, StateId, escape, escape_formula};
use mucert_proving::Proof;
use mucert_vocabulary::start;
use serde::Serialize;

pub(super) const ONLY_INITIAL: &str =
    "the certificate is only about the initial state: for --from, prove with --all-states";

/// Whether it is about a formula on listed states.
pub(super) fn is_on_states(certificate: &Certificate) -> bool {
    certificate.kind == mucert_check::Kind::InitialState || is_for_all_states(certificate)
}

pub(super) fn is_for_all_states(certificate: &Certificate) -> bool {
    certificate.kind == mucert_check::Kind::AllStates
}

/// Looks for signs that a property holds for the wrong reason.
pub(super) fn doubt_pass(property: &Property, decide: Decide, settings: &Settings, log: &mut Log) {
    let find = || lint::impossible_assumptions(decide, property);
    log.warn(log.working("trying the assumptions", find));
    if settings.vacuity {
        let findings = log.working("looking for vacuity", || vacuity::find(decide, property));
        log.warn(findings.warnings);
        log.note(&findings.notes);
    }
}

#[derive(Serialize)]
pub(super) struct Stated<'a> {
    pub property: &'a str,
    pub declarations: &'a str,
}

impl<'a> Stated<'a> {
    pub fn of(property: &'a Property) -> Self {
        Stated {
            property: property.formula(),
            declarations: property.declarations(),
        }
    }

    pub fn lines(&self) -> String {
        let data = (self.declarations.lines()).map(|line| format!("data: {}\n", escape(line)));
        String::from_iter(data) + &format!("property: {}\n", escape_formula(self.property))
    }
}

#[derive(Serialize)]
pub(super) struct Proved<'a> {
    #[serde(flatten)]
    pub stated: Stated<'a>,
    pub states: Option<usize>,
    pub transitions: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub satisfying_count: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub satisfying_states: Option<Vec<u32>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub converted_from: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Counterexample>,
}

impl<'a> Proved<'a> {
    /// `model` is `None` if the states were not listed.
    pub fn new(
        property: &'a Property,
        model: Option<&Model>,
        proof: &Proof,
        settings: &Settings,
    ) -> Self {
        let all_states = model.filter(|_| settings.all_states);
        let states = all_states.map(|model| Vec::from_iter(satisfying(model, proof)));
        Proved {
            stated: Stated::of(property),
            states: model.map(Model::state_count),
            transitions: model.map(Model::transition_count),
            satisfying_count: states.as_ref().map(Vec::len),
            satisfying_states: states,
            converted_from: None,
            counterexample: None,
        }
    }
}

/// The numbers of the design's own states that satisfy the property.
fn satisfying(model: &Model, proof: &Proof) -> impl Iterator<Item = u32> {
    let added = start::is_added(model).then(|| model.initial().0);
    let won = (proof.winners().iter().zip(0..))
        .filter(move |&(&winner, state)| winner == Player::Even && Some(state) != added);
    won.map(|(_, state)| model.state_number(StateId(state)))
}

pub(super) fn satisfying_line(model: &Model, proof: &Proof) -> String {
    let all = model.state_count() - usize::from(start::is_added(model));
    let count = satisfying(model, proof).count();
    format!("states: {count} of {all} satisfy the property\n")
}

/// The evidence if the property fails. A verdict stands without it.
pub(super) fn counterexample<'a>(
    proof: &Proof,
    evidence: impl FnOnce() -> Result<Explanation<'a>>,
    log: &mut Log,
) -> Option<Explanation<'a>> {
    let evidence = (proof.holds() != Some(true)).then(evidence)?;
    let note = |error: &_| log.note(&[format!("no counterexample can be shown: {error}")]);
    evidence.inspect_err(note).ok()
}

/// The line of the verdict, and the counterexample.
pub(super) fn answer<'a>(
    proof: &Proof,
    evidence: impl FnOnce() -> Result<Explanation<'a>>,
    log: &mut Log,
) -> String {
    let mut answer = format!("verdict: {}\n", styled_verdict(proof.holds() == Some(true)));
    answer.extend(counterexample(proof, evidence, log).map(|why| why.text()));
    answer
}

/// The state from which a certificate is to be explained.
pub(super) fn start_of(
    certificate: &Certificate,
    model: &Model,
    request: &Explain,
) -> Result<StateId> {
    let from = (request.from).map_or(Ok(model.initial()), |place| state(model, place))?;
    ensure!(
        from == model.initial() || is_for_all_states(certificate),
        ONLY_INITIAL
    );
    Ok(from)
}

/// States that have names are shown by those, so a name goes before a number.
fn state(model: &Model, place: &str) -> Result<StateId> {
    if let Some(state) = state_named(model, place) {
        return Ok(state);
    }
    let first = model.state_number(StateId(0));
    let last = model.state_number(StateId(model.state_count() as u32 - 1));
    let number = (place.parse().ok()).filter(|number| (first..=last).contains(number));
    let number: u32 = number.with_context(|| {
        format!("the model has no state {place}: give --from a number from {first} to {last}")
    })?;
    Ok(StateId(number - first))
}

/// Writes the files that `explain` is asked for, and gives what it prints. `origin` is what the
/// model was converted from.
pub(super) fn tell(
    explanation: &Explanation,
    property: &Property,
    origin: Option<&str>,
    request: &Explain,
    log: &Log,
) -> Result<Explained> {
    let (holds, scope) = (explanation.winner() == Player::Even, explanation.scope());
    let formula = explanation.formula().unwrap_or(property.formula());
    let mut opening = Opening {
        title: format!("The property {} in {scope}", verdict(holds)),
        property: Some(escape(formula)),
        facts: vec![("model", Opening::name(request.model))],
        ..Opening::default()
    };
    (opening.facts).extend(origin.map(|origin| ("converted from", origin.to_owned())));
    (opening.facts).extend(explanation.legend().map(|legend| ("names", legend)));
    request.write_evidence(explanation, opening, log)?;

    let stated = Stated {
        property: formula,
        declarations: property.declarations(),
    };
    let mut claim = stated.lines();
    claim += &format!("certified: {} in {scope}\n", styled_verdict(holds));
    claim.extend(origin.map(conversion_line));
    let answer = explanation.text();
    Ok(Explained {
        lines: Lines { claim, answer },
        holds: Some(holds),
    })
}
