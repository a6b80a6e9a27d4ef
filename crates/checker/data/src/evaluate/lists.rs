//! The operators on lists.

use super::{Container, Evaluator, Head, NAT, Role, Sort, Value, all_or_any};
use crate::syntax::Operator::{self, Append, At, Cons, In, Size, Snoc};
use crate::syntax::{Force, Outcome};

impl Evaluator<'_> {
    pub(super) fn on_lists(&mut self, operator: Operator, values: &[Value]) -> Outcome<Value> {
        let list = |parts: &[&[Value]]| Value::term(Head::List, parts.concat());
        let (subject, other) = match (operator, values) {
            (Operator::List, _) => return Ok(list(&[values])),
            (Size, [Value::Generic(x)])
                if matches!(x.sort, Sort::Container(Container::List, ..)) =>
            {
                return Ok(Value::generic(x.place, Role::Length, NAT));
            }
            (In | Cons, [other @ .., subject]) => (subject, other),
            (_, [subject, other @ ..]) => (subject, other),
            _ => return self.misfit(operator, values),
        };
        self.known(subject)?;
        if let (Append | At, [second]) = (operator, other) {
            self.known(second)?;
        }
        let is_list = |value: &Value| value.head() == Some(&Head::List);
        let all = subject.arguments();
        let result = match (operator, other) {
            _ if !is_list(subject) => return self.misfit(operator, values),
            (In, [wanted]) => {
                self.spend(all.len() / 4)?;
                let each = all.iter().map(|element| self.equal(wanted, element));
                Some(Value::Bool(all_or_any(Force::Existential, each)?))
            }
            (Size, []) => Some(Value::Number(all.len() as i64)),
            (Cons, [_]) => Some(list(&[other, all])),
            (Snoc, [_]) => Some(list(&[all, other])),
            (Append, [more]) if is_list(more) => Some(list(&[all, more.arguments()])),
            (At, &[Value::Number(index)]) => {
                let is_inside = (0..all.len() as i64).contains(&index);
                is_inside.then(|| all[index as usize].clone())
            }
            (Operator::Head, []) => all.first().cloned(),
            (Operator::Rhead, []) => all.last().cloned(),
            (Operator::Tail, []) => all.split_first().map(|(_, rest)| list(&[rest])),
            (Operator::Rtail, []) => all.split_last().map(|(_, rest)| list(&[rest])),
            _ => return self.misfit(operator, values),
        };
        result.map_or_else(|| self.undefined(operator, values), Ok)
    }
}
