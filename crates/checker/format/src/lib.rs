//! What all of mucert's certificates share, whatever their kind of claim.
//!
//! Nothing here has to be right for a verdict to be right: a certificate supplies only a witness,
//! and each witness is checked against the user's own files. Digests and checksums only help to
//! name a fault.
//!
//! | file | job |
//! |---|---|
//! | `failure.rs` | every reason to reject |
//! | `bits.rs` | strings of bits, and the choices in them |
//! | `envelope.rs` | bytes → fields |
//! | `hasher.rs` | digests |
#![forbid(unsafe_code)]
#![warn(clippy::let_underscore_must_use)]

mod bits;
mod envelope;
mod failure;
mod hasher;

pub use bits::Bits;
pub use envelope::{Envelope, FORMAT_VERSION, MAGIC, damaged, newer};
pub use failure::{Failure, Reason};
pub use hasher::Hasher;
