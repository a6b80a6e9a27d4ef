//! The names by which a converted model tells explanations and comparisons what its parts were in
//! the design.

use mucert_inputs::Model;

/// The sort of the parameter `state`, whose values are the nodes of a DOT graph.
pub const NODE: &str = "Node";

/// Whether a model is from a DOT graph. Its first parameter then is the node.
pub fn is_drawn(model: &Model) -> bool {
    (model.parameters().first()).is_some_and(|first| first.name == "state" && first.sort == NODE)
}

/// The parameter with the nodes' names as they are written, if a formula cannot spell them all.
pub const NODE_NAME: &str = "__name";

/// The sort of a parameter whose parts are parameters too, so that it need not be shown.
pub const WHOLE: &str = "Whole";

/// The label of the loop at a state of a TLA+ graph in which no step changes a variable.
pub const STUTTER: &str = "__stutter";

/// The sort of the parameter `output` of a Moore machine.
pub const OUTPUT_SORT: &str = "Output";

/// In a model for a comparison, the label of a step from each accepting state to the initial one.
pub const ACCEPTING: &str = "__accepting";

/// In a model for a comparison, how the label starts of the loop that shows a state's output.
pub const OUTPUT: &str = "__output:";

/// The label for an output. It is no term, so it counts by its text, and it has no quote, so a
/// model can hold it.
pub fn output_mark(output: &str) -> String {
    let output = output.replace('%', "%25").replace('"', "%22");
    format!("{OUTPUT} {output}").trim_end().to_owned()
}

/// Whether a label is one of those that show a comparison what is drawn for a state.
pub fn is_mark(label: &str) -> bool {
    label == ACCEPTING || label.starts_with(OUTPUT)
}

/// The label of a step that no observer sees.
pub const SILENT: &str = "tau";
