//! Searches for local strategies.
