//! Tells a certificate in the user's terms.
//!
//! | file | job |
//! |---|---|
//! | `strategy.rs` | the certificate's choices, by position |
//! | `evidence.rs` | the positions and moves that the strategy allows |
//! | `paths.rs`, `obligations.rs` | the same with path formulas, and why a path decides one |
//! | `story.rs` | their shape: a trace, a lasso, or branching |
//! | `subject.rs`, `subformulas.rs` | words for states, labels and parts of the formula |
//! | `text.rs`, `submodel.rs`, `dot.rs`, `page.rs` | the outputs |

mod dot;
mod evidence;
mod obligations;
mod page;
mod paths;
mod story;
mod strategy;
mod subformulas;
mod subject;
mod submodel;
mod text;

pub(crate) use submodel::Format;

use crate::Prover;
use anyhow::Result;
use evidence::Evidence;
use mucert_check::{Certificate, Parity, Product};
use mucert_inputs::{Model, ParityGame, Player, StateId, VertexId};
use story::{Shape, Story};
use subformulas::Subformulas;
use subject::Subject;

/// How much of the evidence to follow and to print.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    /// A screenful, from a bounded number of positions, so that it is cheap on any model.
    Brief,
    Whole,
}

impl Extent {
    fn positions(self) -> usize {
        match self {
            Extent::Brief => 100_000,
            Extent::Whole => usize::MAX,
        }
    }
}

/// Why one player wins from one state or vertex.
pub(crate) struct Explanation<'a> {
    subject: Subject<'a>,
    evidence: Evidence,
    story: Story,
    extent: Extent,
    /// Whether this is a fresh strategy, told because the certificate's takes a longer way.
    shortened: bool,
}

/// A screenful of plain text on the verdict of the initial state. It checks nothing.
pub(crate) fn summary(certificate: &Certificate, model: &Model) -> Result<String> {
    Ok(Explanation::of_model(certificate, model, model.initial(), Extent::Brief)?.text())
}

impl<'a> Explanation<'a> {
    /// The certificate must have a verdict for the state `from`.
    pub(crate) fn of_model(
        certificate: &Certificate,
        model: &'a Model,
        from: StateId,
        extent: Extent,
    ) -> Result<Self> {
        let property = certificate.property()?.for_model(model)?;
        let core = certificate.core(&property, model, strategy::winner_from(certificate, from)?)?;
        let budget = extent.positions();
        if core.has_paths() {
            let (evidence, formula) =
                paths::evidence((certificate, model), (property, core), from, budget)?;
            return Ok(Self::new(
                Subject::Model(model, Box::new(formula)),
                evidence,
                extent,
            ));
        }
        let game = Product::new(model, &core)?;
        let strategy = strategy::of_model(certificate, &game, core.root(), from, budget)?;
        let evidence = Evidence::of_model(model, &core, &game, &strategy, from, budget)?;
        let formula = Box::new(Subformulas::new(property, core));
        Ok(Self::new(Subject::Model(model, formula), evidence, extent))
    }

    /// The certificate must have been checked.
    pub(crate) fn of_game(
        certificate: &Certificate,
        game: &'a ParityGame,
        parity: Parity,
        from: VertexId,
    ) -> Result<Self> {
        let strategy = strategy::of_game(certificate, game, from)?;
        let evidence = Evidence::of_game(game, &strategy, from)?;
        let subject = Subject::Game(game, parity);
        Ok(Self::new(subject, evidence, Extent::Whole))
    }

    fn new(subject: Subject<'a>, evidence: Evidence, extent: Extent) -> Self {
        Explanation {
            story: Story::new(&evidence, &subject),
            subject,
            evidence,
            extent,
            shortened: false,
        }
    }

    pub(crate) fn winner(&self) -> Player {
        self.evidence.winner
    }

    /// A certificate may take a detour, and its evidence then does not hold the short way.
    /// The default engine takes none, so this solves again where the evidence may be a trace.
    pub(crate) fn shortest(self, prover: Prover) -> Result<Self> {
        let Subject::Model(model, formula) = &self.subject else {
            return Ok(self);
        };
        let (model, from) = (*model, StateId(self.evidence.start()));
        let refutes_safety = self.winner() == Player::Odd && !formula.has_least_fixpoint();
        let may_detour = refutes_safety || self.story.shape == Shape::Trace;
        if from != model.initial() || !may_detour || !formula.ends.is_empty() {
            return Ok(self);
        }
        let prover = prover.engine(crate::Engine::Auto).all_states(false);
        let proof = prover.prove(model, &formula.property)?;
        let certificate = Certificate::decode(proof.certificate())?;
        let mut fresh = Self::of_model(&certificate, model, from, self.extent)?;
        fresh.shortened = true;
        let better = fresh.winner() == self.winner() && fresh.length() < self.length();
        Ok(if better { fresh } else { self })
    }

    /// Any trace counts as shorter than any other evidence.
    fn length(&self) -> (bool, usize) {
        match self.story.shape {
            Shape::Trace => (false, self.story.steps.len()),
            _ => (true, self.evidence.used().steps.len()),
        }
    }
}
