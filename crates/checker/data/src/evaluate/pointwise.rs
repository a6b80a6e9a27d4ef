//! Relates two sets, bags or functions by what they give for each argument.

use super::{Binding, Container, Evaluator, Sort, Value, Variable, all_or_any};
use crate::syntax::{Force, HERE, Outcome, defer};

/// A relation that holds between a value and itself.
type Relation<'a> = fn(&mut Evaluator<'a>, &Value, &Value) -> Outcome<bool>;

impl<'a> Evaluator<'a> {
    pub(super) fn everywhere(&mut self, pair: [&Value; 2], related: Relation<'a>) -> Outcome<bool> {
        let [(f, left), (g, right)] = pair.map(Value::table);
        let keys = left.iter().chain(right);
        let listed = keys.map(|entry| self.for_all(pair, related, &entry[..1], &[]));
        let listed = all_or_any(Force::Universal, listed);
        if f == g || defer(listed.clone(), &mut None)? == Some(false) {
            return listed;
        }
        let others = match (f.domain().or(g.domain()), left.first().or(right.first())) {
            (Some(sorts), _) => self.for_all(pair, related, &[], sorts),
            (None, None) => related(self, f, g),
            // The bases are counts. They matter unless the keys are all the values of their sort.
            (None, Some([key, _])) => match &self.signature.sorts(key)[..] {
                _ if related(self, f, g)? => Ok(true),
                // There are infinitely many, if the sort of their elements has values.
                [Sort::Container(Container::List | Container::Bag, ..)] => {
                    let mut sorts = self.signature.constructors.keys();
                    let inhabited = sorts.try_for_each(|sort| self.require_values(sort));
                    inhabited.map(|()| false)
                }
                sorts @ [sort] if sort.is_known() => self.for_all(pair, related, &[], sorts),
                _ => self.cannot_decide(format!("the sort of `{key}` is not known")),
            },
        };
        all_or_any(Force::Universal, [listed, others])
    }

    /// For the arguments that start with these values and go on with any values of these sorts.
    fn for_all(
        &mut self,
        [a, b]: [&Value; 2],
        related: Relation<'a>,
        arguments: &[Value],
        sorts: &[Sort],
    ) -> Outcome<bool> {
        let [sort, sorts @ ..] = sorts else {
            let (x, y) = (self.apply(a, arguments)?, self.apply(b, arguments)?);
            return self.nested(|this| related(this, &x, &y));
        };
        let binding = Binding {
            variable: Variable(0),
            name: "x".into(),
            sort: sort.clone(),
            span: self.span,
        };
        let cases = Self::cases(self, &binding, |this, value| {
            let arguments = [arguments, &[value]].concat();
            this.nested(|this| this.for_all([a, b], related, &arguments, sorts))
        })?;
        match defer(all_or_any(Force::Universal, cases), &mut None)? {
            Some(holds) => Ok(holds),
            None => self.cannot_decide(format!("it compares `{a}` and `{b}` on all of {sort}")),
        }
    }

    fn cannot_decide(&self, cause: String) -> Outcome<bool> {
        self.unknown(format!("cannot decide {HERE}: {cause}"))
    }
}
