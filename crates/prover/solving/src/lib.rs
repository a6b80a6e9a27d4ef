//! Finds the winners and strategies of games, and writes them as certificates.

pub mod engine;
pub mod error;
pub mod exploration;
pub mod linear;
pub mod parity;
pub mod played;
pub mod writer;

pub use engine::Engine;
pub use error::Error;
