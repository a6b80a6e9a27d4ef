//! A formula on a model.

use super::explicit;
use crate::manifest::{Entry, File, Listed, Spanned};
use crate::terminal::{conversion_line, size_line, styled_verdict, verdict};
use crate::{Age, Claim, Explain, Explained, Formula, Inspection, Json, Kind, Lines, Log};
use crate::{Profile, Question, Settings, Subject, Table};
use anyhow::{Context, Result, ensure};
use mucert_advising as advising;
use mucert_check::{Certificate, Certified, Checker, Failure, model_digest};
use mucert_doubting::lint;
use mucert_doubting::vacuity::{self, Decide};
use mucert_explaining::{Counterexample, Explanation, Extent, Opening, state_named};
use mucert_inputs::formula::Property;
use mucert_inputs::{Model, Player, Source, StateId, System, escape, escape_formula};
use mucert_proving::{Engine, Proof, Prover};
use mucert_vocabulary::doubt::{Doubt, Written};
use mucert_vocabulary::start;
use serde::Serialize;
use std::collections::HashMap;

/// The kind of claim of `mucert prove` and `[[model]]`.
pub struct Formulas;

impl Kind for Formulas {
    fn profile(&self) -> Profile {
        let keys = &[
            "file",
            "data",
            "initial",
            "max_states",
            "holds",
            "fails",
            "vacuity",
        ];
        Profile {
            table: Some(Table {
                name: "model",
                keys,
            }),
            ..Profile::named("property")
        }
    }

    /// A design that another kind recognises goes to that kind.
    fn list(&self, entry: &Entry) -> Result<Vec<Listed>> {
        let (file, formulas) = (entry.require("file")?, listed_formulas(entry)?);
        let mut data = None;
        if let Some(pattern) = entry.get("data")? {
            let mut files = entry.files(&pattern)?;
            if files.len() > 1 {
                let message = format!("`data` is one file, but this matches {}", files.len());
                return Err(entry.fault(&pattern, &message));
            }
            data = files.pop();
        }
        let mut claims = Vec::new();
        for mut model in entry.claims(&Formulas, &file)? {
            model.kind = entry.recognise(&model.system).unwrap_or(model.kind);
            let claim = |(holds, formula): &(bool, File)| Listed {
                formula: Some(formula.clone()),
                data: data.clone(),
                expected: Some(*holds),
                title: formula.name.clone(),
                ..model.clone()
            };
            let own = match formulas[..] {
                [] => model.own_properties()?,
                _ => formulas.iter().map(claim).collect(),
            };
            if own.is_empty() {
                let message = "this model has no property: list its formulas in `holds` or `fails`";
                return Err(entry.fault(&file, message));
            }
            if formulas.is_empty() && data.is_some() {
                let message = "`data` is for formulas, and this model has none: leave it out";
                return Err(entry.fault(&file, message));
            }
            claims.extend(own);
        }
        Ok(claims)
    }

    fn load<'a>(&self, question: Question<'a>, log: &mut Log) -> Result<Box<dyn Claim + 'a>> {
        let (subject, settings) = (question.subject, question.settings);
        let model = explicit::model(subject, settings.written)?;
        let formula = question.formula.context("the claim has no formula")?;
        let property = match settings.written {
            Written::OnCommandLine => pose(formula, subject, model, settings, log)?,
            Written::InManifest => as_archived(formula, subject, model, log)?,
        };
        Ok(Box::new(OnModel {
            subject,
            model,
            formula,
            property,
            settings,
        }))
    }

    fn owns(&self, certificate: &Certificate) -> bool {
        certificate.kind == mucert_check::Kind::InitialState || is_for_all_states(certificate)
    }

    fn inspect(&self, certificate: &Certificate) -> Result<Inspection> {
        let [even, odd] = Inspection::regions(certificate);
        let (kind, claim) = if is_for_all_states(certificate) {
            let claim = format!("{even} of {} states satisfy the property", even + odd);
            ("all-states", claim)
        } else {
            let claim = format!("the property {} in the initial state", verdict(odd == 0));
            ("initial-state", claim)
        };
        let stated = Stated {
            property: certificate.formula,
            declarations: certificate.declarations,
        };
        Ok(Inspection {
            kind,
            subject: "model",
            statement: stated.lines(),
            claim,
            has_verdict: !is_for_all_states(certificate),
            fields: Json::of(stated)?,
        })
    }

    fn explain(
        &self,
        certificate: &Certificate,
        request: &Explain,
        log: &mut Log,
    ) -> Result<Explained> {
        let mut reading = request.open(self)?;
        let data = reading.data(request.data)?;
        let input = reading.load(&request.settings.options, log)?;
        let origin = input.origin.as_ref();
        let Some(System::Model(model)) = input.system.explicit() else {
            return Err(explicit::rejection(certificate, input.subject()));
        };
        let mut checked = None;
        let keep = |property: &Property| {
            checked = Some(property.clone());
            Ok(())
        };
        let check = || Checker::new().model_stating(certificate, model, None, keep);
        let certified = log.working("checking", check)?;
        let property = checked.context("the checker stated no property")?;
        let claim = lint::Claim {
            model,
            origin,
            formula: property.formula(),
            files: [None, data.as_ref().map(|source| ("", source.text()))],
        };
        log.warn(claim.doubts_among(&advising::with_hints(certified.warnings(), model))?);
        let from = (request.from).map_or(Ok(model.initial()), |place| state(model, place))?;
        ensure!(
            from == model.initial() || is_for_all_states(certificate),
            "the certificate is only about the initial state: for --from, prove with --all-states"
        );
        let explanation = log.working("explaining", || {
            Explanation::of_model(certificate, model, from, Extent::Whole)?.shortest(Prover::new())
        })?;
        let explanation = explanation.in_words_of(origin);

        let (holds, scope) = (explanation.winner() == Player::Even, explanation.scope());
        let formula = explanation.formula().unwrap_or(property.formula());
        let mut opening = Opening {
            title: format!("The property {} in {scope}", verdict(holds)),
            property: Some(escape(formula)),
            facts: vec![("model", Opening::name(request.model))],
            ..Opening::default()
        };
        (opening.facts).extend(origin.map(|origin| ("converted from", origin.kind.clone())));
        let legend = origin.and_then(|origin| origin.wording.captions().legend(formula));
        (opening.facts).extend(legend.map(|legend| ("names", legend)));
        request.write_evidence(&explanation, opening, log)?;

        let stated = Stated {
            property: formula,
            declarations: property.declarations(),
        };
        let mut claim = stated.lines();
        claim += &format!("certified: {} in {scope}\n", styled_verdict(holds));
        claim.extend(origin.map(|origin| conversion_line(&origin.kind)));
        let answer = explanation.text();
        Ok(Explained {
            lines: Lines { claim, answer },
            holds: Some(holds),
        })
    }
}

fn is_for_all_states(certificate: &Certificate) -> bool {
    certificate.kind == mucert_check::Kind::AllStates
}

/// The formulas of an entry, each after its expected verdict.
fn listed_formulas(entry: &Entry) -> Result<Vec<(bool, File)>> {
    let (mut formulas, mut expected) = (Vec::new(), HashMap::new());
    for holds in [true, false] {
        let patterns: Vec<Spanned<String>> = entry.get(verdict(holds))?.unwrap_or_default();
        for pattern in &patterns {
            for file in entry.files(pattern)? {
                if *expected.entry(file.real_path()).or_insert(holds) != holds {
                    let message = format!("{} is in both `holds` and `fails`", file.name);
                    return Err(entry.fault(pattern, &message));
                }
                formulas.push((holds, file));
            }
        }
    }
    Ok(formulas)
}

/// The property as it is proved of this model: in the model's names, and in every initial state.
fn pose(
    formula: &Formula,
    subject: Subject,
    model: &Model,
    settings: &Settings,
    log: &mut Log,
) -> Result<Property> {
    let mut respelt = None;
    if let (Some(origin), (name, source)) = (subject.origin, &formula.file) {
        let spelling = origin.wording.respell(name, source, &formula.property)?;
        log.note(&spelling.notes);
        if let Some((name, text)) = spelling.formula {
            let data = formula.data.as_ref().map(|(_, source)| source);
            respelt = Some(advising::parse(&Source::new(&name, &text), data)?);
        }
    }
    let mut property = advising::for_model(respelt.as_ref().unwrap_or(&formula.property), model)?;
    let mut doubts = name_clashes(subject, model, &property);
    if let Some(posed) = start::pose(model, &property, settings.all_states)? {
        let (initial, label) = (model.successors(model.initial()).len(), start::LABEL);
        log.note(&[format!(
            "there are {initial} initial states. The model starts in an added one, \
             and [{label}] asks for the property in each"
        )]);
        doubts.extend(Doubt::all(property.warnings()));
        property = posed;
    }
    log.warn(doubts);
    Ok(property)
}

/// A suite has posed the formula already, and must prove the very text that it stores.
fn as_archived(
    formula: &Formula,
    subject: Subject,
    model: &Model,
    log: &mut Log,
) -> Result<Property> {
    let property = advising::for_model(&formula.property, model)?;
    // Another shard, which only hashes this model, could not name a changed formula.
    ensure!(
        !start::is_added(model) || start::in_every_initial_state(&property, false).is_none(),
        "{} starts in a state that was added for several initial ones: \
         list the design itself, or write the property as [{}](…)",
        subject.name,
        start::LABEL
    );
    log.warn(name_clashes(subject, model, &property));
    Ok(property)
}

fn name_clashes(subject: Subject, model: &Model, property: &Property) -> Vec<Doubt> {
    (subject.origin).map_or(Vec::new(), |origin| {
        origin.doubts(model, property.formula())
    })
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

#[derive(Serialize)]
struct Stated<'a> {
    property: &'a str,
    declarations: &'a str,
}

impl Stated<'_> {
    fn lines(&self) -> String {
        let data = (self.declarations.lines()).map(|line| format!("data: {}\n", escape(line)));
        String::from_iter(data) + &format!("property: {}\n", escape_formula(self.property))
    }
}

#[derive(Serialize)]
struct Proved<'a> {
    #[serde(flatten)]
    stated: Stated<'a>,
    states: usize,
    transitions: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    satisfying_count: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    satisfying_states: Option<Vec<u32>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    converted_from: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Counterexample>,
}

struct OnModel<'a> {
    subject: Subject<'a>,
    model: &'a Model,
    formula: &'a Formula,
    /// What is proved of `formula`.
    property: Property,
    settings: &'a Settings,
}

impl OnModel<'_> {
    fn stated(&self) -> Stated<'_> {
        Stated {
            property: self.property.formula(),
            declarations: self.property.declarations(),
        }
    }

    fn evidence(&self, proof: &Proof) -> Result<Explanation<'_>> {
        let (certificate, model) = (Certificate::decode(proof.certificate())?, self.model);
        let mut told = Explanation::of_model(&certificate, model, model.initial(), Extent::Brief)?;
        if self.settings.engine == Engine::Fixpoint {
            told = told.shortest(self.settings.prover())?;
        }
        Ok(told.in_words_of(self.subject.origin))
    }

    /// A verdict stands without it.
    fn counterexample(&self, proof: &Proof, log: &mut Log) -> Option<Explanation<'_>> {
        let evidence = (proof.holds() != Some(true)).then(|| self.evidence(proof))?;
        let note = |error: &_| log.note(&[format!("no counterexample can be shown: {error}")]);
        evidence.inspect_err(note).ok()
    }

    /// The numbers of the design's own states that satisfy the property.
    fn satisfying(&self, proof: &Proof) -> impl Iterator<Item = u32> {
        let added = start::is_added(self.model).then(|| self.model.initial().0);
        let won = (proof.winners().iter().zip(0..))
            .filter(move |&(&winner, state)| winner == Player::Even && Some(state) != added);
        won.map(|(_, state)| self.model.state_number(StateId(state)))
    }
}

impl Claim for OnModel<'_> {
    fn decide(&self, prover: Prover) -> Result<Proof> {
        Ok(prover.prove_sharing(self.model, &self.property, &self.subject.system.digest)?)
    }

    fn check(
        &self,
        checker: Checker,
        certificate: &Certificate,
        age: Age,
    ) -> Result<Certified, Failure> {
        let digest = (self.subject.system.digest).get_or_init(|| model_digest(self.model));
        // A new certificate is not pinned to the property: its text must stand on its own.
        let wanted = (age == Age::Earlier).then_some(&self.property);
        (checker.known_digest(*digest)).model(certificate, self.model, wanted)
    }

    fn doubt(&self, proof: &Proof, log: &mut Log) -> Result<()> {
        let (model, property, prover) = (self.model, &self.property, self.settings.prover());
        let claim = lint::Claim {
            model,
            origin: self.subject.origin,
            formula: property.formula(),
            files: self.formula.texts(),
        };
        // A kept certificate comes with the checker's own warnings.
        log.warn(claim.doubts(&advising::with_hints(proof.warnings(), model))?);
        if proof.holds() == Some(true) {
            let decide = |other: &Property| Ok(prover.holds(model, other)?);
            doubt_pass(property, &decide, self.settings, log);
        }
        Ok(())
    }

    fn state(&self) -> String {
        self.stated().lines()
    }

    fn explain(&self, proof: &Proof) -> Result<String> {
        Ok(self.evidence(proof)?.text())
    }

    fn text(&self, proof: &Proof, log: &mut Log) -> Result<Lines> {
        let states = self.model.state_count();
        let mut claim = self.state() + &size_line("model", states, self.model.transition_count());
        claim.extend((self.subject.origin).map(|origin| conversion_line(&origin.kind)));
        if self.settings.all_states {
            let all = states - usize::from(start::is_added(self.model));
            let count = self.satisfying(proof).count();
            claim += &format!("states: {count} of {all} satisfy the property\n");
        }
        let mut answer = format!("verdict: {}\n", styled_verdict(proof.holds() == Some(true)));
        answer.extend(self.counterexample(proof, log).map(|why| why.text()));
        Ok(Lines { claim, answer })
    }

    fn json(&self, proof: &Proof, log: &mut Log) -> Result<Json> {
        let satisfying = (self.settings.all_states).then(|| Vec::from_iter(self.satisfying(proof)));
        Json::of(Proved {
            stated: self.stated(),
            states: self.model.state_count(),
            transitions: self.model.transition_count(),
            satisfying_count: satisfying.as_ref().map(Vec::len),
            satisfying_states: satisfying,
            converted_from: self.subject.origin.map(|origin| &*origin.kind),
            counterexample: self.counterexample(proof, log).map(|why| why.json()),
        })
    }
}
