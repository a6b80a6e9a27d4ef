//! Graphviz DOT: the language, and the state machines that are drawn in it.
//!
//! | file | job |
//! |---|---|
//! | `charset.rs`, `tokens.rs`, `syntax.rs`, `graph.rs` | text → nodes and edges |
//! | `merging.rs`, `labels.rs`, `looks.rs`, `lines.rs` | what Graphviz draws of them |
//! | `tools.rs`, `roles.rs` | which nodes are states, and which only mark something |
//! | `events.rs`, `arrows.rs`, `states.rs` | the transitions and the parameters |
//! | `reach.rs`, `machine.rs` | the start, and the model |

mod arrows;
pub(super) mod charset;
mod events;
pub(super) mod graph;
pub(super) mod labels;
mod lines;
mod looks;
pub(super) mod machine;
mod merging;
mod reach;
mod roles;
mod states;
pub(super) mod syntax;
pub(super) mod tokens;
mod tools;
