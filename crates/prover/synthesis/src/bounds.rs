//! The limits that only the search for a controller has.

use mucert_inputs::limits::Limit;

/// Cases into which the steps of a specification are split.
pub const CASES: Limit = Limit::new("cases of inputs and outputs", 1 << 23);
/// Nodes in the decision diagrams, and the results about them that are remembered.
pub const DIAGRAM_NODES: Limit = Limit::new("nodes of decision diagrams", 1 << 27);
