//! Tells a certificate in the user's terms: the trace, lasso or tree of plays that its strategy allows,
//! and why each is won. Nothing here is trusted, and nothing here checks a certificate.
//!
//! | file | job |
//! |---|---|
//! | `strategy.rs` | the certificate's choices, by position |
//! | `evidence.rs` | the positions and moves that the strategy allows |
//! | `paths.rs`, `course.rs`, `obligations.rs` | the same with path formulas, and why a path decides one |
//! | `net/` | the same for a local witness about a Petri net, and its invariants, regions and ranks |
//! | `counter_strategy.rs` | the same for the environment's strategy against a specification |
//! | `story.rs` | their shape: a trace, a lasso, or branching |
//! | `added.rs` | the start and the stuttering that an importer adds |
//! | `space.rs`, `subject.rs`, `parameters.rs`, `vertex_names.rs` | words for states, vertices and labels |
//! | `subformulas.rs`, `signs.rs` | words for parts of the formula, and which stand negated |
//! | `claims.rs`, `constants.rs` | the truth value of one part |
//! | `derivation.rs`, `findings.rs` | those of all parts, as the tree of reasons |
//! | `opening.rs` | the claim, the verdict and the files, for a page or a drawing |
//! | `text.rs`, `json.rs`, `submodel.rs`, `dot.rs`, `page/`, `wrapping.rs` | the outputs |

mod added;
mod claims;
mod constants;
mod counter_strategy;
mod course;
mod derivation;
mod dot;
mod evidence;
mod findings;
mod json;
mod net;
mod obligations;
mod opening;
mod page;
mod parameters;
mod paths;
mod signs;
mod space;
mod story;
mod strategy;
mod subformulas;
mod subject;
mod submodel;
mod text;
mod vertex_names;
mod wrapping;

pub use json::Counterexample;
pub use net::lemma_counts;
pub use opening::Opening;
pub use parameters::state_named;
pub use vertex_names::VertexNames;

use anyhow::Result;
use evidence::Evidence;
use mucert_check::{Certificate, Parity, Product};
use mucert_inputs::formula::Property;
use mucert_inputs::{Model, ParityGame, Player, Source, StateId, VertexId};
use mucert_proving::Prover;
use mucert_vocabulary::formula::Outline;
use space::Space;
use std::borrow::Cow;
use story::{Shape, Story};
use subformulas::Subformulas;
use subject::Subject;

/// How much of the evidence to follow and to print.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// A screenful, from a bounded number of positions, so that it is cheap on any model.
    Brief,
    /// All of it.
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
pub struct Explanation<'a> {
    subject: Subject<'a>,
    evidence: Evidence,
    story: Story,
    /// The place that the verdict is about. If it is an added start, the evidence begins after it.
    asked: u32,
    extent: Extent,
    /// Whether this is a fresh strategy, told because the certificate's takes a longer path.
    shortened: bool,
    /// What a witness about a net says of regions of markings.
    abstraction: Option<net::Abstraction>,
}

/// A screenful of plain text on the verdict of the initial state. It checks nothing.
pub fn summary(certificate: &Certificate, model: &Model) -> Result<String> {
    let told = Explanation::of_model(certificate, model, model.initial(), Extent::Brief)?;
    Ok(told.text())
}

impl<'a> Explanation<'a> {
    /// The certificate must have a verdict for the state `from`.
    pub fn of_model(
        certificate: &Certificate,
        model: &'a Model,
        from: StateId,
        extent: Extent,
    ) -> Result<Self> {
        let (formula, evidence) = Self::follow(certificate, model, from, extent)?;
        let subject = Subject::Model(Space::of(model), Box::new(formula));
        Ok(Self::new(subject, evidence, from.0, extent))
    }

    fn follow(
        certificate: &Certificate,
        model: &Model,
        from: StateId,
        extent: Extent,
    ) -> Result<(Subformulas, Evidence)> {
        // The origins of nodes are to be offsets into the canonical text, which is what is shown.
        let stated = certificate.property()?.for_model(model)?;
        let [text, data] = [stated.formula(), stated.declarations()]
            .map(|text| Source::new("<certificate>", text));
        let canonical = Property::parse(&text, Some(&data))?;
        let bound = canonical.bind(model, certificate.exploration())?;
        let property = bound.property().clone();
        let winner = strategy::winner_from(certificate, from)?;
        let mut cores = certificate.cores(&bound)?;
        cores.retain(|(player, _)| player.is_none_or(|player| player == winner));
        let (_, core) = cores.pop().expect("the winner has a core formula");
        let outline = Outline::of(property.formula())?;
        let signs = signs::of((certificate, model), (&property, &outline, &core), winner);
        let formula = Subformulas::new((Some(model), winner), property, (core, signs), outline);
        let (core, budget) = (&formula.core, extent.positions());
        let (evidence, formula) = if core.has_paths() {
            paths::evidence((certificate, model), &formula, from, budget)?
        } else {
            let game = Product::new(model, core)?;
            let strategy = strategy::of_model(certificate, &game, core.root(), from, budget)?;
            let mut start = game.position(from, core.root());
            if let Some(wrapper) = &formula.wrapper {
                let choose = |at| strategy.choices.get(at).map(|choice| choice as usize);
                start = wrapper.enter((model, core, &game), (start, winner), choose);
            }
            let is_hidden = |node| formula.is_guard(node);
            let evidence =
                Evidence::of_model((model, core, &game), &strategy, (start, budget), is_hidden)?;
            (evidence, formula)
        };
        Ok((formula, evidence))
    }

    /// The certificate must have been checked.
    pub fn of_game(
        certificate: &Certificate,
        (game, names): (&'a ParityGame, VertexNames),
        parity: Parity,
        from: VertexId,
    ) -> Result<Self> {
        let strategy = strategy::of_game(certificate, game, from)?;
        let evidence = Evidence::of_game(game, &strategy, from)?;
        let subject = Subject::Game(game, parity, names);
        Ok(Self::new(subject, evidence, from.0, Extent::Whole))
    }

    fn new(subject: Subject<'a>, evidence: Evidence, asked: u32, extent: Extent) -> Self {
        Explanation {
            story: Story::new(&evidence, &subject),
            subject,
            evidence,
            asked,
            extent,
            shortened: false,
            abstraction: None,
        }
    }

    /// The player whose strategy is explained.
    pub fn winner(&self) -> Player {
        self.evidence.winner
    }

    /// The formula as the user wrote it. A game or a specification has none.
    pub fn formula(&self) -> Option<&str> {
        match &self.subject {
            Subject::Model(_, formula) => Some(formula.own_text()),
            _ => None,
        }
    }

    /// Where the verdict holds, such as "state 3".
    pub fn scope(&self) -> String {
        let start = self.subject.name(self.evidence.start());
        match (self.initial_count(), self.winner()) {
            (..=1, _) => start,
            (count, Player::Even) => format!("all {count} initial states"),
            (count, Player::Odd) => format!("{start}, one of {count} initial states"),
        }
    }

    /// The number of states that the verdict is about.
    fn initial_count(&self) -> usize {
        match &self.subject {
            Subject::Model(Space::Listed(model, _), _) if self.asked != self.evidence.start() => {
                added::initial_states(model).len()
            }
            _ => 1,
        }
    }

    /// A certificate may take a detour, and its evidence then does not hold the short path.
    /// The default engine takes none, so this solves again where the evidence may be a trace.
    pub fn shortest(self, prover: Prover) -> Result<Self> {
        let Subject::Model(Space::Listed(Cow::Borrowed(model), _), formula) = &self.subject else {
            return Ok(self);
        };
        let (model, from) = (*model, StateId(self.asked));
        let refutes_safety = self.winner() == Player::Odd && !formula.has_least_fixpoint();
        let may_detour = refutes_safety || self.story.shape == Shape::Trace;
        if from != model.initial() || !may_detour || !formula.ends.is_empty() {
            return Ok(self);
        }
        let prover = prover
            .engine(mucert_solving::Engine::Auto)
            .all_states(false);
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
