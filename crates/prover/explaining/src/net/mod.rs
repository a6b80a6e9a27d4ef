//! The evidence of a local witness about a Petri net.
//!
//! | file | job |
//! |---|---|
//! | `names.rs`, `tokens.rs` | words for places, transitions and markings |
//! | `choices.rs` | the certificate's choices, by position |
//! | `stretches.rs` | a long run, as a few steps and repeats |
//! | `trail.rs`, `plays.rs` | the markings that the plays pass, and their moves |
//! | `walk.rs` | the values of a path formula along the winner's path |
//! | `constraints.rs` | words for linear constraints |
//! | `moves.rs`, `abstraction.rs` | the moves between regions, and words for all lemmas |
//! | `listed.rs` | a small net, explained as any model is |
//! | `part.rs` | the evidence as a model |

mod abstraction;
mod choices;
mod constraints;
mod listed;
mod moves;
mod names;
mod part;
mod plays;
mod stretches;
#[cfg(test)]
mod tests;
mod tokens;
mod trail;
mod walk;

pub use abstraction::lemma_counts;
pub(super) use abstraction::{Abstraction, LEGEND, REGIONS};
pub(super) use part::text as part_text;
pub(super) use tokens::Tokens;
pub(super) use trail::Trail;

use super::space::Space;
use super::story::Shape;
use super::subformulas::Subformulas;
use super::subject::Subject;
use super::{Explanation, Extent, signs, strategy};
use anyhow::{Result, ensure};
use choices::Choices;
use mucert_check::Certificate;
use mucert_format::Bits;
use mucert_inputs::formula::Property;
use mucert_inputs::{Player, Source, StateId};
use mucert_nets::Net;
use mucert_regions::{Arena, Lemmas};
use mucert_vocabulary::formula::Outline;
use plays::Plays;

/// A screenful of evidence that branches takes no more moves than these.
const GLANCE: usize = 1000;

impl<'a> Explanation<'a> {
    /// Of a local witness that has been checked. `arena` is that of the certificate's own text.
    ///
    /// A small net is listed and solved again, unless the witness has regions. Its path is then a
    /// shortest one, and its states have the numbers that `mucert convert` gives them.
    pub fn of_net(certificate: &Certificate, arena: &'a Arena<'a>, extent: Extent) -> Result<Self> {
        let winner = strategy::winner_from(certificate, StateId(0))?;
        let property = Property::parse(&Source::new("<certificate>", arena.formula()), None)?;
        let mut bits = certificate.choices[winner as usize].clone();
        let lemmas = Lemmas::read(&mut bits, arena)?;
        let verdict = (&property, winner);
        let small = || listed::explanation(arena.net(), verdict, extent);
        match lemmas.claims.is_empty().then(small).flatten() {
            Some(told) => Ok(told),
            None => Self::replayed(arena, verdict, (&lemmas, bits), extent),
        }
    }

    /// `bits` are those that follow the lemmas.
    fn replayed(
        arena: &'a Arena<'a>,
        (property, winner): (&Property, Player),
        (lemmas, bits): (&Lemmas, Bits),
        extent: Extent,
    ) -> Result<Self> {
        let follow = |budget| {
            let choices = Choices::read(arena, (winner, &lemmas.claims), bits.clone(), budget)?;
            let mut formula = subformulas(arena, property.clone(), winner)?;
            let plays = Plays::new(arena, choices, extent);
            let (space, evidence) = plays.follow(&mut formula, budget)?;
            let abstraction = Abstraction::new((lemmas, winner), &space, &formula, extent)?;
            let subject = Subject::Model(space, Box::new(formula));
            anyhow::Ok(Explanation {
                abstraction,
                ..Explanation::new(subject, evidence, 0, extent)
            })
        };
        if extent == Extent::Brief {
            let glance = follow(GLANCE)?;
            if glance.story.shape != Shape::Unfinished {
                return Ok(glance);
            }
        }
        follow(extent.positions())
    }

    /// Tells the steps and states of a net that was listed by the names that its author sees, and
    /// with all its places.
    pub fn in_words_of_net(mut self, net: &'a Net) -> Self {
        if let Subject::Model(Space::Listed(model, tokens), _) = &mut self.subject {
            let part = self.evidence.used();
            *tokens = Tokens::of_listed(net, model, &part, self.extent).map(Box::new);
        }
        self
    }

    /// On a net, the names of those places and transitions that the formula calls by their ids.
    pub fn legend(&self) -> Option<String> {
        let Subject::Model(space, formula) = &self.subject else {
            return None;
        };
        space.tokens()?.names.legend(formula.own_text())
    }
}

/// `property` has the canonical text of the arena.
fn subformulas(arena: &Arena, property: Property, winner: Player) -> Result<Subformulas> {
    let (core, text) = (arena.origin(Arena::ROOT).0, property.formula());
    let is_from_text = |node| {
        let excerpt = core.excerpt(node);
        (text.get(core.origin(node)))
            .is_some_and(|own| own.starts_with(excerpt.trim_end_matches('…')))
    };
    let mut nodes = (0..core.nodes().len() as u32).map(mucert_inputs::formula::NodeId);
    ensure!(
        nodes.all(is_from_text),
        "the game was not made from the text in the certificate"
    );
    let outline = Outline::of(text)?;
    let signs = signs::on_net(arena.net(), (&property, &outline, core));
    let core = (core.clone(), signs);
    Ok(Subformulas::new((None, winner), property, core, outline))
}
