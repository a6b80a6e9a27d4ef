//! The path formulas of a build without `linear`: only the until of CTL, and only where no operand
//! can be about a path.

use mucert_formulas::{normal::*, syntax::*};

pub struct Paths;

impl PathFormulas for Paths {
    fn form<'a, E: Expressions<'a>, A: Atoms>(
        pass: &mut Pass<'a, '_, E, A>,
        at: At,
        kind: &State<'a, E>,
    ) -> Made {
        let is_known = pass.is_path.contains_key(&at.span);
        let (model, scope) = (pass.model, pass.resolver.scope());
        let mut may_be_path = |part: &State<'a, E>| {
            let State::Name(name, arguments) = part else {
                return part.is_path_operator();
            };
            let is_unknown = model.is_some_and(|model| model.parameter(name).is_none());
            let mut labels = model.iter().flat_map(|model| model.labels());
            scope.nearest(name).is_none() && (is_unknown || !arguments.is_empty())
                || labels.any(|label| label.trim() == *name)
        };
        if let State::Until(force, Spelling { is_ctl: true, .. }, both) = kind
            && (is_known || !(both.iter()).any(|tree| tree.kind.has_at_top(&mut may_be_path)))
        {
            pass.is_path.insert(at.span, false);
            return pass.ctl(at, force, Temporal::U, both);
        }
        let lack = crate::Error::without_feature("linear");
        at.span.fail(Cause::Limit, lack.to_string())
    }
}
