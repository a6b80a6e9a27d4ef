//! The kinds of claim that `mucert` knows. A new one takes one row here.

use mucert_claims::{Kinds, kinds};

/// A manifest's claims are in this order in its archive, so a new row goes last.
pub const KINDS: Kinds = Kinds(&[
    &kinds::formulas::Formulas,
    &kinds::games::Games,
    &kinds::comparisons::Comparisons,
    &kinds::controllers::Controllers,
    &kinds::nets::Nets,
]);
