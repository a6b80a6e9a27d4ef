//! The kinds of doubt. `docs/reference/warnings.md` describes each.

use serde::{Deserialize, Serialize};

macro_rules! kinds {
    ($($kind:ident $name:literal,)*) => {
        /// What a doubt is about.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub enum Kind {
            $(#[doc = concat!("`", $name, "`.")] $kind,)*
        }

        impl Kind {
            /// All kinds, in the order in which waivers are suggested.
            pub const ALL: &[Kind] = &[$(Kind::$kind,)*];

            /// What it is printed with, and waived by.
            pub fn name(self) -> &'static str {
                match self {
                    $(Kind::$kind => $name,)*
                }
            }
        }
    };
}

kinds! {
    // Formulas.
    AbsentAction "absent-action",
    SimilarLabel "similar-label",
    ConstantLabel "constant-label",
    MergedLabels "merged-labels",
    UndeclaredName "undeclared-name",
    NameClash "name-clash",
    BinderScope "binder-scope",
    PercentComment "percent-comment",
    PastOperator "past-operator",
    ImpossibleAssumption "impossible-assumption",
    Vacuous "vacuous",

    // Models, games and specifications.
    Unreached "unreached",
    WrongHeader "wrong-header",
    CutShort "cut-short",
    AcceptanceName "acceptance-name",
    UnknownItem "unknown-item",

    // Drawings in DOT.
    NoStart "no-start",
    TwoMachines "two-machines",
    LabelList "label-list",
    StrictGraph "strict-graph",
    Pushdown "pushdown",
    StartLabel "start-label",
    SimilarNode "similar-node",
    InnerEvent "inner-event",
    CompositeState "composite-state",

    // Nets and dumps of TLC.
    NoTokens "no-tokens",
    ReferenceName "reference-name",
    UnknownExtension "unknown-extension",
    ZeroRate "zero-rate",
    FinalMarking "final-marking",
    TlcDump "tlc-dump",

    // mCRL2's tools.
    ToolRemark "tool-remark",
    NoDeclarations "no-declarations",

    // Comparisons.
    VisibleI "visible-i",
    VisibleEpsilon "visible-epsilon",
    HidesNothing "hides-nothing",
    PartlyHidden "partly-hidden",
    SeveralStarts "several-starts",
    IgnoredParameters "ignored-parameters",
    UnlikeMachines "unlike-machines",
    SilentOutput "silent-output",

    // A warning of the checker that has none of these names.
    Other "other",
}

impl Kind {
    /// The kind with this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Kind> {
        Kind::ALL.iter().copied().find(|kind| kind.name() == name)
    }
}
