//! State formulas: binds their names, and pushes negations to the leaves.

use super::*;

impl<'a, E: Expressions<'a>, A: Atoms> Pass<'a, '_, E, A> {
    /// The state formula if `positive`, else its negation.
    pub(super) fn state(&mut self, tree: &Formula<'a, E>, positive: bool) -> Outcome<FormId> {
        self.formula(tree, false, positive)
    }

    /// The same for a formula that is about a path if `on_path`, and else about a state.
    pub fn formula(&mut self, tree: &Formula<'a, E>, on_path: bool, positive: bool) -> Made {
        let span = tree.span;
        let at = At { span, positive };
        match &*tree.kind {
            State::Constant(value) => self.forms.constant(span, *value == positive),
            State::Val(test) => self.test(at, |this| this.resolver.test(test, positive)),
            State::Name(name, arguments) if !on_path => self.name(at, name, arguments),
            State::Not(operand) => self.formula(operand, on_path, !positive),
            State::Connective(operator, all) => {
                let mut operands = Vec::new();
                for (index, operand) in all.iter().enumerate() {
                    let positive = positive != operator.negates(index);
                    operands.push(self.formula(operand, on_path, positive)?);
                }
                let all = (*operator == Connective::And) == positive;
                self.forms.connective(span, all, &operands)
            }
            // `(p && q) || (!p && !q)`, and its negation is that with `!q` for `q`.
            State::Iff(both) => {
                self.mentions.is_extended = true;
                let mut case = |sign: bool| {
                    let left = self.formula(&both[0], on_path, sign)?;
                    let right = self.formula(&both[1], on_path, sign == positive)?;
                    self.forms.connective(span, true, &[left, right])
                };
                let cases = [case(true)?, case(false)?];
                self.forms.connective(span, false, &cases)
            }
            State::Modality(force, path, then) => {
                let then = self.state(then, positive)?;
                self.modality(span, at.is_universal(force), path, then)
            }
            State::Quantifier(force, variable, body) => {
                let binder = self.resolver.bind(variable)?;
                let body = self.formula(body, on_path, positive)?;
                self.resolver.scope().leave(1);
                let quantifier = Operator::Quantifier(at.is_universal(force), binder, body);
                self.forms.add(span, quantifier)
            }
            State::Fixpoint(force, name, variables, initial, body) => {
                let (id, initial) = (self.forms.constant(span, false)?, self.arguments(initial)?);
                let bind = |variable| self.resolver.bind(variable);
                let binders: Vec<_> = variables.iter().map(bind).collect::<Outcome<_>>()?;
                let meaning = Meaning::Fixpoint(id, positive, binders.len());
                self.resolver.scope().enter(name, meaning, span)?;
                let body = self.state(body, positive)?;
                self.resolver.scope().leave(binders.len() + 1);
                let fixpoint = Operator::Fixpoint(at.is_universal(force), binders, body);
                self.forms.define(id, fixpoint)?;
                self.forms.add(span, Operator::Call(id, initial))
            }
            State::Ctl(force, operator, goal) => self.ctl(at, force, *operator, from_ref(goal)),
            State::Linear(..) | State::Step(..) if !on_path => span.invalid(format!(
                "{HERE} is about a path, but a state formula belongs here: \
                 put it in `A[…]` for all paths, or in `E[…]` for some path"
            )),
            kind => (self.path_form)(self, at, kind),
        }
    }

    /// The test at this place, which `bind` gives the first time.
    fn test(&mut self, at: At, bind: impl FnOnce(&mut Self) -> Outcome<A::Test>) -> Made {
        if !self.tests.contains_key(&at) {
            let test = bind(self)?;
            self.tests.insert(at, test);
        }
        (self.forms).add(at.span, Operator::Test(self.tests[&at].clone()))
    }

    fn arguments(&mut self, all: &[Tree<E>]) -> Outcome<Vec<A::Expression>> {
        let bind = |argument| self.resolver.expression(argument);
        all.iter().map(bind).collect()
    }

    /// A fixpoint variable, or a proposition.
    pub fn name(&mut self, at: At, name: &'a str, arguments: &[Tree<E>]) -> Made {
        let (span, given) = (at.span, arguments.len());
        // `<->` meets a name many times.
        self.forms.spend(span, name.len() / 256)?;
        let is_known = self.tests.contains_key(&at);
        let has_parameter = |model: &Model| is_known || model.parameter(name).is_some();
        span.invalid(match self.resolver.scope().lookup(name, span)? {
            Some(Meaning::Fixpoint(id, ..)) if id < self.closed_from => {
                format!("`{name}` is bound outside this path formula, whose parts must be closed")
            }
            Some(Meaning::Fixpoint(_, _, wanted)) if wanted != given => {
                format!("`{name}` takes {wanted} argument(s), not {given}")
            }
            Some(Meaning::Fixpoint(id, positive, _)) if positive == at.positive => {
                let call = Operator::Call(id, self.arguments(arguments)?);
                return self.forms.add(span, call);
            }
            Some(Meaning::Fixpoint(..)) => format!(
                "not monotone: `{name}` must stand under an even number of negations \
                 (the left side of `=>` is one)"
            ),
            Some(Meaning::Data(_)) => format!("`{name}` is data: write `val({name})`"),
            None if given == 0 && self.model.is_none_or(has_parameter) => {
                return self.test(at, |this| this.resolver.proposition(name, at));
            }
            None => format!("`{name}` is not bound by `mu` or `nu`, and is no state parameter"),
        })
    }

    /// An operator of CTL. A path is maximal: it is infinite, or ends in a state without transitions.
    pub fn ctl(
        &mut self,
        at: At,
        force: &Force,
        operator: Temporal,
        all: &[Formula<'a, E>],
    ) -> Made {
        let operands = all.iter().map(|operand| self.state(operand, at.positive));
        let mut onward: Vec<_> = operands.collect::<Outcome<_>>()?;
        let (span, all_paths) = (at.span, at.is_universal(force));
        let goal = onward.remove(all.len() - 1);
        let next = |all, then| Operator::Modality(all, Arc::new(Step::Constant(true)), then);
        if operator == Temporal::X {
            return self.forms.add(span, next(all_paths, goal));
        }
        let greatest = (operator == Temporal::G) == at.positive;
        let ((id, again), forms) = (self.forms.open_fixpoint(span)?, &mut self.forms);
        onward.push(forms.add(span, next(all_paths, again))?);
        if all_paths != greatest {
            let constant = forms.constant(span, all_paths)?;
            onward.push(forms.add(span, next(greatest, constant))?);
        }
        let onward = forms.connective(span, !greatest, &onward)?;
        let body = forms.connective(span, greatest, &[goal, onward])?;
        forms.define(id, Operator::Fixpoint(greatest, Vec::new(), body))
    }
}
