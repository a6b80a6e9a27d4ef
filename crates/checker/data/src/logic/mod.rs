//! A formula with bound names → its positive normal form, still with data.
//!
//! | file | job |
//! |---|---|
//! | `forms.rs` | the result: subformulas, what they depend on, and nesting depths |
//! | `regular.rs`, `ctl.rs` | operators that abbreviate fixpoints |
//! | `linear.rs` | path operators and fairness, by `X`, `U` and `R` |
//! | `normal.rs` | negations move to the leaves |

mod ctl;
mod forms;
mod linear;
mod normal;
mod regular;

pub use forms::{Form, FormId, Forms, Operator, PathOperator};
pub use normal::normal;
