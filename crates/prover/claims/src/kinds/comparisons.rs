//! A relation between two models, LEFT and RIGHT.

use super::explicit;
use crate::manifest::{Entry, Listed, Spanned};
use crate::terminal::{conversion_line, size_line, styled_verdict, verdict};
use crate::{Age, Claim, Explain, Explained, Inspection, Json, Kind, Lines, Log};
use crate::{Profile, Question, Reading, Settings, Subject, Table};
use anyhow::{Context, Result, anyhow, ensure};
use mucert_check::{Certificate, Certified, Checker, Comparison, Failure};
use mucert_check::{model_digest, pair_digest};
use mucert_comparing::{Counterexample, Distinction, labels_after_hiding, likeness};
use mucert_doubting::lint::{self, blindness};
use mucert_explaining::{Explanation, Extent, Opening};
use mucert_importing::{Conversion, Listing, Options};
use mucert_inputs::formula::Property;
use mucert_inputs::{Model, Source, escape};
use mucert_proving::{Proof, Prover};
use mucert_vocabulary::doubt::{Doubt, Written, shell_word};
use serde::{Deserialize, Serialize};
use std::cell::OnceCell;
use std::path::Path;

const ARCHIVE_NOTE: &str = "
Some claims compare two models, LEFT and RIGHT. Their lines in index.txt have the expected verdict;
the maker's names for LEFT and RIGHT; the relation and the hidden actions; LEFT's file, a dash and
RIGHT's file; and the certificate. Read the relation and the hidden actions that mucert-check prints:
the more is hidden, the less is certified.
";

/// The kind of claim of `mucert compare` and `[[compare]]`.
pub struct Comparisons;

impl Kind for Comparisons {
    fn profile(&self) -> Profile {
        let keys = &[
            "left",
            "right",
            "equivalence",
            "preorder",
            "tau",
            "expect",
            "initial",
            "max_states",
        ];
        Profile {
            table: Some(Table {
                name: "compare",
                keys,
            }),
            archive_note: ARCHIVE_NOTE,
            takes_right: true,
            ..Profile::named("comparison")
        }
    }

    /// One for each match of `left` with each of `right`.
    fn list(&self, entry: &Entry) -> Result<Vec<Listed>> {
        let (left, right) = (entry.require("left")?, entry.require("right")?);
        let relation = listed_comparison(entry, &left)?.to_string();
        let expected = Some(entry.expected()?);
        let (lefts, rights) = (entry.claims(&Comparisons, &left)?, entry.systems(&right)?);
        let mut claims = Vec::new();
        for mut left in lefts {
            left.options.for_comparison = true;
            claims.extend(rights.iter().map(|right| Listed {
                right: Some(right.clone()),
                topic: Some(relation.clone()),
                expected,
                title: format!("{} against {}", escape(&relation), right.name),
                ..left.clone()
            }));
        }
        Ok(claims)
    }

    fn load<'a>(&self, question: Question<'a>, log: &mut Log) -> Result<Box<dyn Claim + 'a>> {
        let comparison = question.topic.and_then(Comparison::parse);
        let (comparison, right) =
            (comparison.zip(question.right)).context("the claim has no relation, or no RIGHT")?;
        blindness::refuse_hiding(comparison.hidden())?;
        let subjects = [question.subject, right];
        let claim = Related::new(subjects, comparison, question.settings, log)?;
        Ok(Box::new(claim))
    }

    fn owns(&self, certificate: &Certificate) -> bool {
        certificate.kind == mucert_check::Kind::Comparison
    }

    fn inspect(&self, certificate: &Certificate) -> Result<Inspection> {
        let comparison = certificate.comparison()?;
        let relation = Relation::of(&comparison);
        Ok(Inspection {
            kind: "comparison",
            subject: "models",
            statement: relation.lines(),
            claim: format!("the relation {}", verdict(Inspection::holds(certificate))),
            has_verdict: true,
            fields: Json::of(relation)?,
        })
    }

    fn explain(
        &self,
        certificate: &Certificate,
        request: &Explain,
        log: &mut Log,
    ) -> Result<Explained> {
        let right = request.right;
        let right = right.context("the certificate is for a comparison: give LEFT and RIGHT")?;
        ensure!(
            request.from.is_none(),
            "a comparison is only about the initial states: leave out --from"
        );
        let (comparison, settings) = (certificate.comparison()?, &request.settings);
        let options = Options {
            for_comparison: true,
            ..settings.options.clone()
        };
        let paths = [request.model, right];
        let left_input = Reading::open(paths[0])?.load(&options, log)?;
        let right_input = Reading::open(paths[1])?.load(&options, log)?;
        let left = Side::new(left_input.subject(), settings, log)?;
        let right = Side::new(right_input.subject(), settings, log)?;
        let models = [left.model, right.model];
        let check = || Checker::new().comparison(certificate, models[0], models[1], &comparison);
        let certified = log.working("checking", check)?;
        log.warn(Doubt::all(certified.warnings()));
        settings.accept(log)?;

        let holds = certified.holds() == Some(true);
        let mut answer = Relation::of(&comparison).lines();
        answer += &(left.lines("left") + &right.lines("right"));
        answer += &format!("certified: {}\n", styled_verdict(holds));
        if holds {
            ensure!(
                request.aut.is_none() && request.dot.is_none(),
                "--aut and --dot show a difference, and this relation holds: leave them out. \
                 `mucert reduce` writes the classes as a model"
            );
            let why = log.working("explaining", || likeness(certificate, models))?;
            request.write_plain_page(&why, opening(&comparison, paths, None)?, log)?;
            answer += &why;
        } else {
            let distinction = Distinction::new(certificate, models)?;
            answer += &distinction.text(false);
            if request.outputs().next().is_some() {
                let opening = opening(&comparison, paths, Some(&distinction))?;
                let able = match distinction.is_of_left {
                    true => left_input.into_model()?,
                    false => right_input.into_model()?,
                };
                let model = after_hiding(able, &comparison)?;
                request.write_evidence(&evidence(&model, &distinction, log)?, opening, log)?;
            }
        }
        let claim = String::new();
        Ok(Explained {
            lines: Lines { claim, answer },
            holds: Some(holds),
        })
    }
}

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "`tau` names actions, as \"a,b\" or as [\"a\", \"b\"]"
)]
enum Hidden {
    Text(String),
    List(Vec<String>),
}

fn listed_comparison(entry: &Entry, left: &Spanned<String>) -> Result<Comparison> {
    let name = |key| entry.get::<Spanned<String>>(key);
    let (named, name) = match (name("equivalence")?, name("preorder")?) {
        (Some(name), None) => (Comparison::equivalence(name.get_ref()), name),
        (None, Some(name)) => (Comparison::preorder(name.get_ref()), name),
        (Some(one), Some(other)) => {
            let message = "a comparison has `equivalence` or `preorder`, not both: \
                           write a [[compare]] for each";
            let later = std::cmp::max_by_key(one, other, |name| name.span().start);
            return Err(entry.fault(&later, message));
        }
        (None, None) => {
            let message = "this comparison has no relation: give `equivalence` or `preorder`";
            return Err(entry.fault(left, message));
        }
    };
    let named = named.map_err(|error| entry.fault(&name, &error.to_string()))?;
    let Some(tau) = entry.get::<Spanned<Hidden>>("tau")? else {
        return Ok(named);
    };
    let hidden = match tau.get_ref() {
        Hidden::Text(names) => named.hiding(names),
        Hidden::List(names) => (names.iter()).try_fold(named, |named, name| named.hiding(name)),
    };
    hidden.map_err(|error| entry.fault(&tau, &error.to_string()))
}

/// `paths` are those of LEFT and RIGHT. There is a `distinction` if the relation fails.
fn opening(
    comparison: &Comparison,
    paths: [&Path; 2],
    distinction: Option<&Distinction>,
) -> Result<Opening> {
    let ([left, right], holds) = (paths.map(Opening::name), distinction.is_none());
    let (verdict, is) = (verdict(holds), if holds { "is" } else { "is not" });
    let related = match comparison.is_equivalence() {
        true => "equivalent to",
        false => "included in",
    };
    let mut opening = Opening {
        title: format!("The comparison {verdict}: {left} {is} {related} {right}"),
        facts: vec![(comparison.kind(), comparison.name().to_owned())],
        ..Opening::default()
    };
    let hidden = Some(comparison.hidden()).filter(|names| !names.is_empty());
    (opening.facts).extend(hidden.map(|names| ("hidden", escape(&names.join(",")))));
    (opening.facts).extend([("LEFT", left.clone()), ("RIGHT", right.clone())]);
    if let Some(distinction) = distinction {
        let formula = escape(distinction.formula()?);
        let able = [&right, &left][usize::from(distinction.is_of_left)];
        opening.evidence = Some(format!("the difference, as it shows in {able}"));
        opening.lead = Some(format!(
            "This property tells them apart. It is true of {left} and false of {right}: {formula}"
        ));
    }
    Ok(opening)
}

fn after_hiding(model: Model, comparison: &Comparison) -> Result<Model> {
    let (labels, _) = labels_after_hiding(&model, comparison.hidden())?;
    let hidden = Conversion::new(Listing::from(model).relabelled(labels), "a model");
    Ok(hidden.stream(|text| Model::read("the model after hiding", text))??)
}

/// The evidence for the formula, in the model that can do what the other cannot.
fn evidence<'a>(model: &'a Model, distinction: &Distinction, log: &Log) -> Result<Explanation<'a>> {
    let property = Property::parse(&Source::new("the formula", distinction.formula()?), None)?;
    let proof = log.working("explaining", || Prover::new().prove(model, &property))?;
    let certificate = Certificate::decode(proof.certificate())?;
    Explanation::of_model(&certificate, model, model.initial(), Extent::Whole)
}

/// A comparison, as it is reported.
#[derive(Serialize)]
pub struct Relation<'a> {
    relation: &'static str,
    relation_kind: &'static str,
    hidden: &'a [String],
}

impl<'a> Relation<'a> {
    /// Its fields.
    pub fn of(comparison: &'a Comparison) -> Self {
        Relation {
            relation: comparison.name(),
            relation_kind: comparison.kind(),
            hidden: comparison.hidden(),
        }
    }

    /// The lines that state it.
    pub fn lines(&self) -> String {
        let hidden = match self.hidden {
            [] => "(none)".to_owned(),
            names => escape(&names.join(",")),
        };
        let (kind, name) = (self.relation_kind, self.relation);
        format!("relation: {kind} {name}\nhidden: {hidden}\n")
    }
}

/// A model that is compared or reduced.
#[derive(Serialize)]
pub struct Side<'a> {
    /// The model itself.
    #[serde(skip)]
    pub model: &'a Model,
    states: usize,
    transitions: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    converted_from: Option<&'a str>,
    /// The command that writes the model.
    #[serde(skip_serializing_if = "Option::is_none")]
    converted_by: Option<String>,
}

impl<'a> Side<'a> {
    /// Fails unless `subject` is a model, and logs what a comparison would not see of it.
    pub fn new(subject: Subject<'a>, settings: &Settings, log: &mut Log) -> Result<Self> {
        let (name, [what, ..]) = (subject.name, explicit::describe(subject));
        let model = explicit::model(subject, settings.written);
        let model = model.map_err(|error| match settings.written {
            Written::OnCommandLine => error,
            Written::InManifest => anyhow!("{name} is {what}, and only models can be compared"),
        })?;
        let (doubt, note) = blindness::about_parameters(name, model);
        log.warn(doubt);
        log.note(note.as_slice());
        let mut command = format!("mucert convert --for-comparison {}", shell_word(name));
        let initial = settings.options.initial.iter();
        command.extend(initial.map(|node| format!(" --initial={}", shell_word(node))));
        Ok(Side {
            model,
            states: model.state_count(),
            transitions: model.transition_count(),
            converted_from: subject.origin.map(|origin| &*origin.kind),
            converted_by: subject.origin.map(|_| command),
        })
    }

    /// The lines that give its size and where it comes from.
    pub fn lines(&self, heading: &str) -> String {
        let mut text = size_line(heading, self.states, self.transitions);
        if let (Some(origin), Some(command)) = (self.converted_from, &self.converted_by) {
            text += &conversion_line(origin);
            text += &format!(
                "  the checker needs what this writes: {}\n",
                escape(command)
            );
        }
        text
    }
}

#[derive(Serialize)]
struct Compared<'a> {
    #[serde(flatten)]
    relation: Relation<'a>,
    left: &'a Side<'a>,
    right: &'a Side<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Counterexample<'a>>,
}

/// The claim that two models are related.
pub struct Related<'a> {
    comparison: Comparison,
    subjects: [Subject<'a>; 2],
    sides: [Side<'a>; 2],
    distinction: OnceCell<Distinction>,
}

impl<'a> Related<'a> {
    /// Fails unless both `subjects` are models.
    pub fn new(
        subjects: [Subject<'a>; 2],
        comparison: Comparison,
        settings: &Settings,
        log: &mut Log,
    ) -> Result<Self> {
        let left = Side::new(subjects[0], settings, log)?;
        let right = Side::new(subjects[1], settings, log)?;
        log.warn(lint::about_comparison(
            &[left.model, right.model],
            &comparison,
        ));
        Ok(Related {
            comparison,
            subjects,
            sides: [left, right],
            distinction: OnceCell::new(),
        })
    }

    /// What tells the models apart, if the relation fails.
    pub fn distinction(&self, proof: &Proof) -> Result<Option<&Distinction>> {
        if proof.holds() != Some(true) && self.distinction.get().is_none() {
            let found =
                Distinction::new(&Certificate::decode(proof.certificate())?, self.models())?;
            self.distinction.get_or_init(|| found);
        }
        Ok(self.distinction.get())
    }

    fn models(&self) -> [&'a Model; 2] {
        self.sides.each_ref().map(|side| side.model)
    }
}

impl Claim for Related<'_> {
    fn activity(&self) -> &'static str {
        "comparing"
    }

    fn decide(&self, prover: Prover) -> Result<Proof> {
        let [left, right] = self.models();
        Ok(prover.compare(left, right, &self.comparison)?)
    }

    fn check(
        &self,
        mut checker: Checker,
        certificate: &Certificate,
        age: Age,
    ) -> Result<Certified, Failure> {
        let models @ [left, right] = self.models();
        if age == Age::Earlier {
            let digest = |side: usize| {
                *(self.subjects[side].system.digest).get_or_init(|| model_digest(models[side]))
            };
            checker = checker.known_digest(pair_digest([digest(0), digest(1)]));
        }
        checker.comparison(certificate, left, right, &self.comparison)
    }

    fn doubt(&self, proof: &Proof, log: &mut Log) -> Result<()> {
        if proof.holds() == Some(true) {
            log.warn(blindness::about_silence(&self.models(), &self.comparison)?);
        }
        log.warn(Doubt::all(proof.warnings()));
        Ok(())
    }

    fn state(&self) -> String {
        Relation::of(&self.comparison).lines()
    }

    fn explain(&self, proof: &Proof) -> Result<String> {
        match self.distinction(proof)? {
            Some(distinction) => Ok(distinction.text(true)),
            None => likeness(&Certificate::decode(proof.certificate())?, self.models()),
        }
    }

    fn text(&self, proof: &Proof, _: &mut Log) -> Result<Lines> {
        let ([left, right], distinction) = (&self.sides, self.distinction(proof)?);
        let claim = self.state() + &left.lines("left") + &right.lines("right");
        let mut answer = format!("verdict: {}\n", styled_verdict(distinction.is_none()));
        answer.extend(distinction.map(|distinction| distinction.text(true)));
        Ok(Lines { claim, answer })
    }

    fn json(&self, proof: &Proof, _: &mut Log) -> Result<Json> {
        Json::of(Compared {
            relation: Relation::of(&self.comparison),
            left: &self.sides[0],
            right: &self.sides[1],
            counterexample: self.distinction(proof)?.map(Distinction::json),
        })
    }
}
