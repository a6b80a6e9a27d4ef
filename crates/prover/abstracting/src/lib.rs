//! Invariants and abstractions.
