//! Decides, checks, doubts and reports one claim about a net.

use super::file::NetFile;
use super::is_witness;
use super::method::Method;
use crate::kinds::properties::{self, Proved, Stated, doubt_pass};
use crate::terminal::{conversion_line, size_line};
use crate::{Age, Claim, Explain, Explained, Formula, Json, Lines, Log, NativeDesign};
use crate::{Settings, Subject, Teller};
use anyhow::{Context, Result, anyhow};
use mucert_advising as advising;
use mucert_check::{Certificate, Certified, Checker, Failure};
use mucert_doubting::lint;
use mucert_explaining::{Explanation, Extent};
use mucert_inputs::formula::Property;
use mucert_inputs::{Error, ErrorKind, Model, Net, StateId};
use mucert_proving::{Engine, NetClaim, Proof, Prover, memory_budget};
use mucert_racing::{Observer, Settled};
use mucert_vocabulary::count;
use mucert_vocabulary::doubt::{self, Doubt};
use serde::Serialize;
use std::cell::OnceCell;
use std::time::Instant;

/// The counted work for one question about an assumption or about vacuity: a few seconds.
const SIDE_WORK: u64 = 3_000_000_000;

pub(super) struct OnNet<'a> {
    design: &'a NetFile,
    formula: &'a Formula,
    claim: NetClaim<'a>,
    settings: &'a Settings,
    /// The reachable markings, once something has needed them all.
    listed: OnceCell<Model>,
    /// That of a new witness.
    method: OnceCell<Method>,
}

#[derive(Serialize)]
struct Settlement<'a> {
    method: &'a str,
}

impl<'a> OnNet<'a> {
    pub fn new(subject: Subject<'a>, formula: &'a Formula, settings: &'a Settings) -> Result<Self> {
        let design: &NetFile = subject.design()?;
        Ok(OnNet {
            design,
            formula,
            claim: NetClaim::new(design.net(), &formula.property)?,
            settings,
            listed: OnceCell::new(),
            method: OnceCell::new(),
        })
    }

    fn net(&self) -> &'a Net {
        self.design.net()
    }

    fn origin(&self) -> Option<&'a str> {
        self.design.standard().map(|standard| standard.origin)
    }

    fn within_limits(&self, prover: Prover) -> Prover {
        let prover = prover.memory(memory_budget() / self.settings.memory_shares.get() as u64);
        (self.settings.options.max_states).map_or(prover, |most| prover.max_states(most.get()))
    }

    fn settle(&self, prover: Prover, observer: Observer) -> Result<Settled> {
        let prover = self.within_limits(prover);
        Ok(match &self.settings.deadline {
            Some(end) => end.race(|left| prover.timeout(left).settle(&self.claim, observer))?,
            None => prover.settle(&self.claim, observer)?,
        })
    }

    /// The model that a certificate is about, unless it is a witness.
    fn model(&self, certificate: &Certificate) -> Result<Option<&Model>> {
        if is_witness(certificate) {
            return Ok(None);
        }
        if self.listed.get().is_none() {
            let prover = self.settings.prover().engine(Engine::Listed);
            self.keep(self.settle(prover, &|_| {})?);
        }
        Ok(self.listed.get())
    }

    fn keep(&self, settled: Settled) {
        match (settled, self.claim.arena()) {
            (Settled::Listed(model), _) => _ = self.listed.set(model),
            (Settled::Witness(witness), Some(arena)) => {
                _ = self.method.set(Method::of(&witness, arena));
            }
            (Settled::Witness(_), None) => {}
        }
    }

    fn evidence(
        &self,
        certificate: &Certificate,
        from: StateId,
        extent: Extent,
    ) -> Result<Explanation<'_>> {
        let Some(model) = self.model(certificate)? else {
            let arena = self.claim.arena().context("the property has no game")?;
            return Explanation::of_net(certificate, arena, extent);
        };
        let mut told = Explanation::of_model(certificate, model, from, extent)?;
        if extent == Extent::Whole || self.settings.engine == Engine::Fixpoint {
            told = told.shortest(self.settings.prover())?;
        }
        Ok(told.in_words_of_net(self.net()))
    }

    fn brief(&self, proof: &Proof) -> Result<Explanation<'_>> {
        let certificate = Certificate::decode(proof.certificate())?;
        self.evidence(&certificate, StateId(0), Extent::Brief)
    }

    fn lint(&self) -> lint::Claim<'_> {
        lint::Claim {
            model: self.claim.outline(),
            origin: None,
            net: Some(self.net()),
            formula: self.claim.property().formula(),
            files: self.formula.texts(),
        }
    }

    /// The doubts that need no states.
    pub fn first_doubts(&self) -> Result<Vec<Doubt>> {
        self.lint().doubts(&self.claim.warnings())
    }

    fn doubts_among(&self, warnings: &[String]) -> Result<Vec<Doubt>> {
        (self.lint()).doubts_among(&advising::with_net_hints(warnings, self.net()))
    }

    /// Checks a certificate of this claim, and tells why its verdict is right.
    pub fn tell(
        &self,
        certificate: &Certificate,
        request: &Explain,
        log: &mut Log,
    ) -> Result<Explained> {
        let check = || self.check(Checker::new(), certificate, Age::Earlier);
        let certified = log.working("checking", check)?;
        log.warn(self.doubts_among(certified.warnings())?);
        let from = match self.model(certificate)? {
            Some(model) => properties::start_of(certificate, model, request)?,
            None => StateId(0),
        };
        let explain = || self.evidence(certificate, from, Extent::Whole);
        let explanation = log.working("explaining", explain)?;
        properties::tell(
            &explanation,
            self.claim.property(),
            self.origin(),
            request,
            log,
        )
    }
}

impl Claim for OnNet<'_> {
    fn decide(&self, prover: Prover) -> Result<Proof> {
        self.decide_telling(prover, &|_| {})
    }

    fn decide_telling(&self, prover: Prover, tell: Teller) -> Result<Proof> {
        let start = Instant::now();
        if let Some(reason) = prover.reason_to_list(&self.claim)? {
            let endless = |error| anyhow!("{error}\nAll states must be listed, as {reason}");
            (self
                .design
                .refuse_unbounded(self.settings.options.max_states))
            .map_err(endless)?;
        }
        let settled = self.settle(prover, &|progress| tell(&progress))?;
        let proof = prover.certify_settled(&self.claim, &settled, start)?;
        self.keep(settled);
        Ok(proof)
    }

    fn check(
        &self,
        checker: Checker,
        certificate: &Certificate,
        age: Age,
    ) -> Result<Certified, Failure> {
        // A new certificate is not pinned to the property: its text must stand on its own.
        let wanted = (age == Age::Earlier).then(|| self.claim.property());
        let past_limit = |error| Error::new(ErrorKind::Limit, format!("{error:#}"));
        let listed = match certificate.digest == self.claim.digest() {
            true => self.model(certificate).map_err(past_limit)?,
            false => None,
        };
        self.claim.check(checker, certificate, listed, wanted)
    }

    fn doubt(&self, proof: &Proof, log: &mut Log) -> Result<()> {
        // A formula with data may show more on the listed states than it did on the outline.
        let mut doubts = self.doubts_among(proof.warnings())?;
        let told = doubt::names(&log.warnings);
        doubts.retain(|doubt| !told.contains(&doubt.name()));
        log.warn(doubts);
        if proof.holds() != Some(true) {
            return Ok(());
        }
        let prover = self.settings.prover();
        let decide = |other: &Property| match self.listed.get() {
            Some(model) => Ok(prover.holds(model, other)?),
            None => {
                let prover = self.within_limits(prover).engine(Engine::Auto);
                Ok(prover.max_work(SIDE_WORK).holds_in_net(self.net(), other)?)
            }
        };
        doubt_pass(self.claim.property(), &decide, self.settings, log);
        Ok(())
    }

    fn state(&self) -> String {
        Stated::of(self.claim.property()).lines()
    }

    fn explain(&self, proof: &Proof) -> Result<String> {
        Ok(self.brief(proof)?.text())
    }

    fn text(&self, proof: &Proof, log: &mut Log) -> Result<Lines> {
        let (net, mut claim) = (self.net(), self.state());
        claim += &match self.listed.get() {
            Some(model) => size_line("model", model.state_count(), model.transition_count()),
            None => format!(
                "model: a net with {} and {}, whose states are not counted\n",
                count(net.places().len(), "place", "places"),
                count(net.transitions().len(), "transition", "transitions"),
            ),
        };
        claim.extend(self.origin().map(conversion_line));
        claim += &format!("method: {}\n", self.method.get_or_init(Method::listed).text);
        let all_states = self.listed.get().filter(|_| self.settings.all_states);
        claim.extend(all_states.map(|model| properties::satisfying_line(model, proof)));
        let answer = properties::answer(proof, || self.brief(proof), log);
        Ok(Lines { claim, answer })
    }

    fn json(&self, proof: &Proof, log: &mut Log) -> Result<Json> {
        let proved = Proved::new(
            self.claim.property(),
            self.listed.get(),
            proof,
            self.settings,
        );
        let proved = Json::of(Proved {
            converted_from: self.origin(),
            counterexample: properties::counterexample(proof, || self.brief(proof), log)
                .map(|why| why.json()),
            ..proved
        })?;
        let method = self.method.get_or_init(Method::listed).name;
        Ok(proved.and(Json::of(Settlement { method })?))
    }
}
