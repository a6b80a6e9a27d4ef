//! Claims that two models, LEFT and RIGHT, are related, or that they are not.
//!
//! # What is claimed
//!
//! [`check`] says "holds" only if the initial states are in the equivalence or preorder that a
//! [`Comparison`] names, after hiding. It says "fails" only if they are not.
//!
//! # Why the check is sound
//!
//! For "holds", the certificate puts the states in classes, which must be a strong or a branching
//! bisimulation. That settles those relations. The coarser ones are then shown on the quotient,
//! which is sound because each contains the bisimulation and is transitive.
//!
//! For "fails", it gives a formula that holds in LEFT and not in RIGHT, in a logic whose formulas
//! the relation carries from LEFT to RIGHT. The kernel checks the game of that formula.
//!
//! # Reading order
//!
//! | file | job |
//! |---|---|
//! | `comparison.rs` | what is asked |
//! | `actions.rs` | hiding, and which labels are one action |
//! | `union.rs` | both models as one system |
//! | `classes.rs` | a strong or branching bisimulation holds |
//! | `rules.rs` | hands the games below to the kernel |
//! | `matching.rs` | a simulation or a weak bisimulation holds |
//! | `cover.rs` | traces are included |
//! | `formula.rs`, `difference.rs` | a relation fails |
//! | `lib.rs` | from a certificate to a verdict |
#![forbid(unsafe_code)]
#![warn(clippy::let_underscore_must_use)]

mod actions;
mod classes;
mod comparison;
mod cover;
mod difference;
mod formula;
mod matching;
mod rules;
mod union;

pub use {actions::*, classes::*, comparison::*, rules::*, union::*};
pub use {cover::*, difference::*, formula::*, matching::*};

use mucert_format::{Bits, Envelope, Failure, Reason};
use mucert_kernel::Player;

/// The kind of a certificate about two models.
pub const KIND: u32 = 32;

/// Returns [`Player::Even`] only if the relation holds between the models of `union`, and
/// [`Player::Odd`] only if it fails. The union must hide what `asked` does.
pub fn check(certificate: &Envelope, union: &Union, asked: &Comparison) -> Result<Player, Failure> {
    let winner = certificate.winners(1)?[0];
    let attempt = |union: &Union| check_witness(union, asked, winner, certificate.choices.clone());
    let Err(failure) = attempt(union) else {
        return Ok(winner);
    };
    // FOR STORED CERTIFICATES: the witness may be about models in which less is hidden. Hiding
    // more keeps every relation that holds, but not every difference.
    let finer = union.hiding_less()?;
    if finer.actions == union.actions {
        return Err(failure);
    }
    attempt(&finer).map_err(|_| failure)?;
    let detail = "the difference is one between models in which a label with a hidden name, as \
                  `ch.put(1)` has in `ch.put`, is still visible: compare them again";
    match winner {
        Player::Even => Ok(winner),
        Player::Odd => Err(Reason::OtherProperty.because(detail)),
    }
}

const APART: &str = "the initial states are in different classes";

fn check_witness(
    union: &Union,
    comparison: &Comparison,
    winner: Player,
    [mut witness, mut answers]: [Bits; 2],
) -> Result<(), Failure> {
    if winner == Player::Odd {
        let formula = &Formula::read(&mut witness, comparison, union.action_count())?;
        let game = Difference { union, formula };
        check_rules(&game, |_, moves| answers.choice(moves.len()))?;
    } else {
        let classes = read_classes(union, &mut witness)?;
        let quotient = Quotient::new(union, comparison.relation(), &classes)?;
        match comparison.relation() {
            Relation::Sim | Relation::WeakBisim => {
                check_rules(&quotient, |_, moves| answers.choice(moves.len()))?;
            }
            Relation::Trace | Relation::WeakTrace => {
                let choose = |_: &mut Sets, _, _, own: &[u32]| answers.index(own.len() + 1, "pair");
                check_cover(&quotient, comparison.is_equivalence(), choose)?;
            }
            _ if quotient.initial[0] == quotient.initial[1] => {}
            _ => return Err(Reason::WrongClasses.because(APART)),
        }
    }
    witness.finish().and(answers.finish())
}
