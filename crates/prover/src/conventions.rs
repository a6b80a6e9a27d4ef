//! The names by which a converted model tells an explanation what its parts were in the design.

/// The sort of the parameter `state`, whose values are the nodes of a DOT graph.
pub(crate) const NODE: &str = "Node";

/// The parameter with the nodes' names as they are written, if a formula cannot spell them all.
pub(crate) const NODE_NAME: &str = "__name";

/// The sort of a parameter whose parts are parameters too, so that it need not be shown.
pub(crate) const WHOLE: &str = "Whole";

/// The label of the loop at a state of a TLA+ graph in which no step changes a variable.
pub(crate) const STUTTER: &str = "__stutter";
