//! Syntax tree → positive normal form, still with data. Negations move to the leaves, regular
//! operators and CTL become fixpoints, and each fixpoint gets its nesting depth.

use super::fault::{Outcome, Span};
use super::syntax::{Kind, Tree, Variable};
use crate::limits;
use std::collections::{BTreeSet, HashMap};

/// An index into the subformulas.
pub type FormId = usize;

/// The flag of an operator tells its universal form (`true`, `&&`, `[]`, `forall`, `nu`)
/// from its dual.
pub enum Operator<'a> {
    Constant(bool),
    /// A `val` or a proposition, or its negation.
    Test(bool, &'a Tree),
    Junction(bool, Vec<FormId>),
    /// With an action formula, or for all labels.
    Modality(bool, Option<&'a Tree>, FormId),
    Quantifier(bool, &'a Tree, FormId),
    Fixpoint(bool, FormId),
    /// Goes to a fixpoint, with a value for each of its parameters.
    Call(FormId, Vec<&'a Tree>),
}

pub struct Form<'a> {
    pub operator: Operator<'a>,
    pub span: Span,
    /// The data variables that its meaning depends on.
    pub variables: BTreeSet<Variable>,
    /// The fixpoints whose variables are free in it.
    fixpoints: BTreeSet<FormId>,
    /// The parameters of a fixpoint.
    pub parameters: &'a [Tree],
    /// The nesting depth of a fixpoint.
    pub depth: u32,
}

impl<'a> Operator<'a> {
    /// The expressions that the operator itself evaluates.
    pub fn expressions(&self) -> &[&'a Tree] {
        match self {
            Operator::Test(_, tree) | Operator::Modality(_, Some(tree), _) => {
                std::slice::from_ref(tree)
            }
            Operator::Call(_, arguments) => arguments,
            _ => &[],
        }
    }
}

#[derive(Default)]
pub struct Normal<'a> {
    pub forms: Vec<Form<'a>>,
    pub root: FormId,
    /// For a fixpoint variable, its fixpoint and whether that stands under no negation.
    binders: HashMap<Variable, (FormId, bool)>,
    pub steps: usize,
}

impl<'a> Normal<'a> {
    pub fn new(formula: &'a Tree) -> Outcome<Self> {
        let mut normal = Normal::default();
        normal.root = normal.state(formula, true)?;
        // A fixpoint variable depends on what its fixpoint does, except for the parameters.
        // A fixpoint comes before the forms in which its variable is free.
        for id in 0..normal.forms.len() {
            for fixpoint in normal.forms[id].fixpoints.clone() {
                let outer = normal.outer_variables(fixpoint);
                normal.spend(normal.forms[id].span, outer.len())?;
                normal.forms[id].variables.extend(outer);
            }
        }
        Ok(normal)
    }

    fn spend(&mut self, span: Span, steps: usize) -> Outcome<()> {
        self.steps += steps;
        span.within(limits::STEPS, self.steps)
    }

    fn outer_variables(&self, fixpoint: FormId) -> Vec<Variable> {
        let form = &self.forms[fixpoint];
        form.variables.range(..form.span.start).copied().collect()
    }

    fn add(&mut self, span: Span, operator: Operator<'a>) -> Outcome<FormId> {
        let id = self.reserve(span)?;
        self.define(id, operator)
    }

    fn reserve(&mut self, span: Span) -> Outcome<FormId> {
        span.within(limits::INSTANCES, self.forms.len())?;
        self.forms.push(Form {
            operator: Operator::Constant(false),
            span,
            variables: BTreeSet::new(),
            fixpoints: BTreeSet::new(),
            parameters: &[],
            depth: 1,
        });
        Ok(self.forms.len() - 1)
    }

    fn define(&mut self, id: FormId, operator: Operator<'a>) -> Outcome<FormId> {
        let (mut variables, mut fixpoints) = (BTreeSet::new(), BTreeSet::<FormId>::new());
        for expression in operator.expressions() {
            expression.walk(&mut |tree| match tree.kind {
                Kind::Variable(x) if x < expression.span.start => variables.extend([x]),
                _ => {}
            });
        }
        let operands = match &operator {
            Operator::Junction(_, operands) => &operands[..],
            Operator::Modality(_, _, operand)
            | Operator::Quantifier(_, _, operand)
            | Operator::Fixpoint(_, operand) => &[*operand],
            _ => &[],
        };
        for &operand in operands {
            variables.extend(&self.forms[operand].variables);
            fixpoints.extend(&self.forms[operand].fixpoints);
        }
        match operator {
            Operator::Quantifier(_, tree, _) => _ = variables.remove(&tree.operands[0].span.start),
            Operator::Fixpoint(..) => {
                fixpoints.remove(&id);
                let above = self.forms[id].depth + 1;
                for &outer in &fixpoints {
                    self.forms[outer].depth = above.max(self.forms[outer].depth);
                }
            }
            // The call that enters a fixpoint comes after its definition; a variable, before.
            Operator::Call(target, _) => match self.forms[target].operator {
                Operator::Fixpoint(..) => {
                    variables.extend(self.outer_variables(target));
                    fixpoints.extend(&self.forms[target].fixpoints);
                }
                _ => fixpoints.extend([target]),
            },
            _ => {}
        }
        self.spend(self.forms[id].span, variables.len() + fixpoints.len())?;
        let form = &mut self.forms[id];
        (form.operator, form.variables, form.fixpoints) = (operator, variables, fixpoints);
        Ok(id)
    }

    /// The formula if `positive`, else its negation.
    fn state(&mut self, tree: &'a Tree, positive: bool) -> Outcome<FormId> {
        let (span, text) = (tree.span, tree.text.as_str());
        let universal = matches!(text, "&&" | "[" | "forall" | "nu") == positive;
        let operator = match (tree.kind, &tree.operands[..]) {
            (Kind::Bool(value), _) => Operator::Constant(value == positive),
            (Kind::Prefix, [operand]) => return self.state(operand, !positive),
            (Kind::Infix, operands) => {
                let negated = usize::from(text == "=>");
                let operands = operands.iter().enumerate();
                let forms = operands.map(|(i, tree)| self.state(tree, positive == (i >= negated)));
                Operator::Junction(universal, forms.collect::<Outcome<_>>()?)
            }
            (Kind::Modality, [path, operand]) => {
                let then = self.state(operand, positive)?;
                return self.path(path, universal, then, span);
            }
            (Kind::Quantifier, [_, body]) => {
                Operator::Quantifier(universal, tree, self.state(body, positive)?)
            }
            (Kind::Fixpoint, [head, body]) => {
                let id = self.reserve(span)?;
                self.forms[id].parameters = &head.operands;
                self.binders.insert(head.span.start, (id, positive));
                let body = self.state(body, positive)?;
                self.define(id, Operator::Fixpoint(universal, body))?;
                Operator::Call(id, head.operands.iter().map(|p| &p.operands[1]).collect())
            }
            (Kind::Call(variable), arguments) => {
                let (id, sign) = self.binders[&variable];
                let (wanted, given) = (self.forms[id].parameters.len(), arguments.len());
                if sign != positive {
                    let rule = "an even number of negations (the left side of `=>` is one)";
                    return span.invalid(format!("not monotone: `{text}` must stand under {rule}"));
                } else if wanted != given {
                    let message = format!("`{text}` takes {wanted} argument(s), not {given}");
                    return span.invalid(message);
                }
                Operator::Call(id, arguments.iter().collect())
            }
            (Kind::Ctl | Kind::Until, _) => return self.ctl(tree, positive),
            _ => Operator::Test(positive, tree),
        };
        self.add(span, operator)
    }

    /// `[path]then` if `all`, else `<path>then`.
    fn path(&mut self, path: &'a Tree, all: bool, then: FormId, span: Span) -> Outcome<FormId> {
        let operator = match (path.kind, path.text.as_str(), &path.operands[..]) {
            (Kind::Nil, ..) => return Ok(then),
            (Kind::Regular, ".", steps) => {
                let before = |then, step| self.path(step, all, then, span);
                return steps.iter().rev().try_fold(then, before);
            }
            (Kind::Regular, _, choices) => {
                let forms = choices.iter().map(|c| self.path(c, all, then, span));
                Operator::Junction(all, forms.collect::<Outcome<_>>()?)
            }
            (Kind::Repeat, operator, [step]) => {
                let id = self.reserve(span)?;
                let again = self.add(span, Operator::Call(id, vec![]))?;
                let body = if operator == "*" {
                    let step = self.path(step, all, again, span)?;
                    self.add(span, Operator::Junction(all, vec![then, step]))?
                } else {
                    let after = self.add(span, Operator::Junction(all, vec![then, again]))?;
                    self.path(step, all, after, span)?
                };
                return self.define(id, Operator::Fixpoint(all, body));
            }
            _ => Operator::Modality(all, Some(path), then),
        };
        self.add(span, operator)
    }

    /// A path is maximal: it is infinite, or ends in a state without transitions.
    fn ctl(&mut self, tree: &'a Tree, positive: bool) -> Outcome<FormId> {
        let (span, text) = (tree.span, tree.text.as_str());
        let operands = tree.operands.iter().map(|tree| self.state(tree, positive));
        let operands = operands.collect::<Outcome<Vec<_>>>()?;
        let all_paths = text.starts_with('A') == positive;
        let goal = operands[operands.len() - 1];
        if text.ends_with('X') {
            return self.add(span, Operator::Modality(all_paths, None, goal));
        }
        let greatest = text.ends_with('G') == positive;
        let id = self.reserve(span)?;
        let again = self.add(span, Operator::Call(id, vec![]))?;
        let mut onward = operands[..operands.len() - 1].to_vec();
        onward.push(self.add(span, Operator::Modality(all_paths, None, again))?);
        if all_paths != greatest {
            let constant = self.add(span, Operator::Constant(all_paths))?;
            onward.push(self.add(span, Operator::Modality(greatest, None, constant))?);
        }
        let onward = self.add(span, Operator::Junction(!greatest, onward))?;
        let body = self.add(span, Operator::Junction(greatest, vec![goal, onward]))?;
        self.define(id, Operator::Fixpoint(greatest, body))
    }
}
