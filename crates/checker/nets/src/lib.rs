//! Place/transition nets, and their markings.
#![forbid(unsafe_code)]
#![warn(clippy::let_underscore_must_use)]

mod markings;
mod names;
mod net;

pub use markings::{MARKINGS, Markings};
pub use mucert_models::StateId;
pub use net::{Link, Net, Place, PlaceId, Transition, TransitionId};
