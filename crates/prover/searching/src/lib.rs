//! Searches a Petri net from its initial marking, until one player has a winning strategy.
//!
//! One graph of positions grows breadth first, and would in the end settle any formula on a finite net.
//! Most of the work goes to tries with small budgets. Each plays for one player: it walks where that
//! player takes the steps, and lists a part of the game where the other does.
//!
//! | file | job |
//! |---|---|
//! | `board.rs` | the markings that were met, and the positions that are won |
//! | `outlook.rs` | the components of the formula, and the nodes that a player cannot win |
//! | `graph.rs` | lists positions, and solves the part that it has seen |
//! | `cursor.rs` | one marking that moves through the net |
//! | `glance.rs` | who wins a node in that marking without a step |
//! | `ways.rs` | from a node to the player's next step |
//! | `preference.rs` | the ways that are open, and their order |
//! | `guides/` | goals, biases, relaxed plans and stubborn sets; slicing of paths |
//! | `attempt.rs` | one try to win a position |
//! | `path.rs`, `walk.rs`, `trail.rs` | the stack of a walk; look for a path or a lasso; put it on the board |
//! | `search.rs` | shares out the work |

mod attempt;
mod board;
mod cursor;
mod glance;
mod graph;
mod guides;
mod outlook;
mod path;
mod preference;
mod search;
mod trail;
mod walk;
mod ways;

pub use search::Search;
