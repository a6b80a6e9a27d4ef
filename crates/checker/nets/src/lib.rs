//! Place/transition nets: their reader, their markings, and what a formula's words mean on them.
//!
//! A claim is certified of the [`Net`] that the reader makes of the user's file, so each part of
//! that file is understood, is known to say nothing about steps, or is refused.
//! `docs/reference/petri-nets.md` has the rules.
//!
//! | file | job |
//! |---|---|
//! | `net.rs` | what a net is, and the firing rule |
//! | `xml.rs`, `labels.rs` | text → elements → what they say |
//! | `pnml.rs`, `drawing.rs`, `arcs.rs` | a file → nodes and arcs → [`Net`] |
//! | `markings.rs` | numbers the markings that are met |
//! | `listing.rs` | all reachable markings, as a model |
//! | `spelling.rs`, `names.rs` | the words for places; the words of one formula |
#![forbid(unsafe_code)]
#![warn(clippy::let_underscore_must_use)]

mod arcs;
mod drawing;
mod labels;
mod listing;
mod markings;
mod names;
mod net;
mod pnml;
mod spelling;
mod xml;

pub use arcs::{ArcKind, Bundle};
pub use drawing::{INVISIBLE, SILENT_LABEL};
pub use labels::one_line;
pub use listing::{LISTED, Listing};
pub use markings::{MARKINGS, Markings};
pub use mucert_models::StateId;
pub use net::{DIGEST_MARK, Link, Net, Place, PlaceId, SILENT, Transition, TransitionId};
pub use pnml::{NET_SIZE, NO_TOKENS};
pub use spelling::stem;
