//! A formula on a model.

use super::properties::{
    self, Proved, Stated, doubt_pass, is_for_all_states, is_on_states, start_of, tell,
};
use super::{explicit, nets};
use crate::manifest::{Entry, File, Listed, Spanned};
use crate::terminal::{conversion_line, size_line, verdict};
use crate::{Age, Claim, Explain, Explained, Formula, Inspection, Json, Kind, Lines, Log};
use crate::{Profile, Question, Settings, Subject, Table};
use anyhow::{Context, Result, ensure};
use mucert_advising as advising;
use mucert_check::{Certificate, Certified, Checker, Failure, model_digest};
use mucert_doubting::lint;
use mucert_explaining::{Explanation, Extent};
use mucert_inputs::formula::Property;
use mucert_inputs::{Model, System};
use mucert_proving::{Engine, Proof, Prover};
use mucert_vocabulary::doubt::{Doubt, Written};
use mucert_vocabulary::start;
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
        is_on_states(certificate) && !nets::is_marked(certificate)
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
        if nets::is_net(&reading) {
            return nets::explain(certificate, reading, request, log);
        }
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
            net: None,
            formula: property.formula(),
            files: [None, data.as_ref().map(|source| ("", source.text()))],
        };
        log.warn(claim.doubts_among(&advising::with_hints(certified.warnings(), model))?);
        let from = start_of(certificate, model, request)?;
        let explanation = log.working("explaining", || {
            Explanation::of_model(certificate, model, from, Extent::Whole)?.shortest(Prover::new())
        })?;
        let kind = origin.map(|origin| &*origin.kind);
        tell(&explanation, &property, kind, request, log)
    }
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

/// The property as it is proved of this model: in every initial state.
fn pose(
    formula: &Formula,
    subject: Subject,
    model: &Model,
    settings: &Settings,
    log: &mut Log,
) -> Result<Property> {
    if let Some(origin) = subject.origin {
        origin.admit(&formula.property)?;
    }
    let mut property = advising::for_model(&formula.property, model)?;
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

struct OnModel<'a> {
    subject: Subject<'a>,
    model: &'a Model,
    formula: &'a Formula,
    /// What is proved of `formula`.
    property: Property,
    settings: &'a Settings,
}

impl OnModel<'_> {
    fn evidence(&self, proof: &Proof) -> Result<Explanation<'_>> {
        let (certificate, model) = (Certificate::decode(proof.certificate())?, self.model);
        let mut told = Explanation::of_model(&certificate, model, model.initial(), Extent::Brief)?;
        if self.settings.engine == Engine::Fixpoint {
            told = told.shortest(self.settings.prover())?;
        }
        Ok(told)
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
            net: None,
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
        Stated::of(&self.property).lines()
    }

    fn explain(&self, proof: &Proof) -> Result<String> {
        Ok(self.evidence(proof)?.text())
    }

    fn text(&self, proof: &Proof, log: &mut Log) -> Result<Lines> {
        let states = self.model.state_count();
        let mut claim = self.state() + &size_line("model", states, self.model.transition_count());
        claim.extend((self.subject.origin).map(|origin| conversion_line(&origin.kind)));
        if self.settings.all_states {
            claim += &properties::satisfying_line(self.model, proof);
        }
        let answer = properties::answer(proof, || self.evidence(proof), log);
        Ok(Lines { claim, answer })
    }

    fn json(&self, proof: &Proof, log: &mut Log) -> Result<Json> {
        let why = properties::counterexample(proof, || self.evidence(proof), log);
        Json::of(Proved {
            converted_from: self.subject.origin.map(|origin| &*origin.kind),
            counterexample: why.map(|why| why.json()),
            ..Proved::new(&self.property, Some(self.model), proof, self.settings)
        })
    }
}
