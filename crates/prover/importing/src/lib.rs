//! Turns designs from other tools into the text that the checker reads. Nothing here is trusted, and
//! nothing here is covered by a certificate.
//!
//! | file | job |
//! |---|---|
//! | `text.rs`, `names.rs` | decoding, errors with their place, and names that formulas can spell |
//! | `pitfalls.rs` | the formulas that are refused for a dump of TLC |
//! | `conversion.rs`, `format.rs`, `listing.rs` | what an importer gives, and a model's text |
//! | `dot/`, `tla/`, `pnml/`, `mcrl2.rs` | the importers |
//! | `recognition.rs`, `design.rs`, `opening.rs` | which of them a file is for |

mod conversion;
mod design;
mod dot;
mod format;
mod listing;
mod mcrl2;
mod names;
mod opening;
mod pitfalls;
mod pnml;
mod recognition;
mod text;
mod tla;

pub use conversion::{Conversion, Options, Origin, StateSpace};
pub use design::Design;
pub use format::{Format, declare};
pub use listing::Listing;
pub use names::is_name;
pub use opening::{Opened, open, starts_as_model};
pub use pnml::{StandardNet, standard_pnml};
pub use recognition::{Language, plain_extension};
