//! The prover of mucert: it decides μ-calculus properties of models, solves parity games, and
//! writes a certificate of each answer. Nothing here has to be trusted, as [`mucert_check`]
//! confirms a certificate from the model and the property alone.
//!
//! ```
//! use mucert::Prover;
//! use mucert::check::{Certificate, Checker};
//! use mucert::inputs::formula::Property;
//! use mucert::inputs::{ModelBuilder, Source, StateId};
//!
//! let mut builder = ModelBuilder::new();
//! builder.transition(StateId(0), "coin", StateId(1))?;
//! builder.transition(StateId(1), "tea", StateId(0))?;
//! let model = builder.build(StateId(0), 2)?;
//! let property = Property::parse(&Source::new("served", "[true*.coin]<tea>true"), None)?;
//!
//! let proof = Prover::new().prove(&model, &property)?;
//! assert_eq!(proof.holds(), Some(true));
//!
//! // What an auditor does, years later.
//! let certificate = Certificate::decode(proof.certificate())?;
//! let certified = Checker::new().model(&certificate, &model, Some(&property))?;
//! assert_eq!(certified.holds(), Some(true));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Explorer`] builds the model from an initial state and a successor function.
//!
//! The default feature `cli` adds the program `mucert`, and `run`, which is that program as a
//! function. With `default-features = false` the library needs no C compiler.

#[cfg(feature = "cli")]
mod cli;
mod explorer;
#[cfg(feature = "cli")]
mod kinds;

#[cfg(feature = "cli")]
pub use cli::{run, run_with};
pub use explorer::{Explored, Explorer};
pub use mucert_check as check;
pub use mucert_inputs as inputs;
pub use mucert_proving::{Engine, Error, Proof, Prover};
