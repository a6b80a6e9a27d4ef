//! `mucert-verified` against `mucert-check`. It needs Coq's build, so it runs only by name:
//!
//! ```text
//! MUCERT_PROFILE=release cargo test -p mucert-tests --test verified [-- --ignored]
//! ```
//!
//! | variable | sets | default |
//! |---|---|---|
//! | `MUCERT_VERIFIED` | the program; a relative path starts at the root | `proofs/build/mucert-verified` |
//! | `MUCERT_RANDOM` | the number of random certificates, and of slips | 1,500 |
//! | `MUCERT_SEED` | their seed | 0 |
//! | `MUCERT_EVERY` | `n`, to take every `n`-th claim of the corpus | 1 |

#[allow(dead_code)]
#[path = "../random/dice.rs"]
mod dice;
#[allow(dead_code)]
#[path = "../random/generate.rs"]
mod generate;
#[allow(dead_code)]
#[path = "../../../crates/checker/tests/index.rs"]
mod index;
#[path = "../random/linear/formula.rs"]
mod linear;
#[path = "../random/print.rs"]
mod print;
#[allow(dead_code)]
#[path = "../random/syntax.rs"]
mod syntax;
#[allow(dead_code)]
#[path = "../random/system.rs"]
mod system;
#[allow(dead_code)]
#[path = "../../../crates/checker/tests/support.rs"]
mod writer;

mod agreement;
mod comparison;

mod archives;
mod chains;
mod command_line;
mod corpus;
mod equivalences;
mod holes;
mod nets;
mod paths;
mod readers;
mod sample;
mod slips;
mod stored;
mod synthesis;
