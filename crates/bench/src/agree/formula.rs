//! Random formulas about the actions and state parameters of a specification.

use super::data::Data;
use super::data::Sort::{self, *};
use super::specification::Specification;

pub struct Formulas<'a> {
    pub data: &'a mut Data,
    pub specification: &'a Specification,
    /// The fixpoints in scope: a name, and the sort of the parameter that follows a counter.
    pub fixpoints: Vec<(String, Option<Sort>)>,
}

/// A part that is spelled one way for mucert, and an equivalent way that mCRL2 can solve.
fn either(ours: &str, theirs: &str) -> String {
    format!("¦{ours}¦{theirs}¦")
}

/// The formula for mucert, and for mCRL2.
pub fn spell(formula: &str) -> [String; 2] {
    [2, 1].map(|other| {
        formula
            .split('¦')
            .enumerate()
            .filter(|it| it.0 % 3 != other)
            .map(|it| it.1)
            .collect()
    })
}

impl Formulas<'_> {
    fn with<T>(&mut self, sort: Sort, body: impl FnOnce(&mut Formulas, &str) -> T) -> T {
        let (specification, fixpoints) = (self.specification, self.fixpoints.clone());
        self.data.with(sort, |data, x| {
            body(
                &mut Formulas {
                    data,
                    specification,
                    fixpoints,
                },
                x,
            )
        })
    }

    pub fn state(&mut self, size: usize) -> String {
        let rest = size.saturating_sub(1);
        let (quantifier, connective, [open, close]) = self
            .data
            .pick(&[("forall", "=>", ['[', ']']), ("exists", "&&", ['<', '>'])]);
        match if size == 0 {
            self.data.dice.u8(..22)
        } else {
            self.data.dice.u8(18..100)
        } {
            0..6 if !self.fixpoints.is_empty() => self.call(),
            0..10 => format!("val({})", self.data.expression(Bool, 2)),
            10..15 if !self.specification.parameters.is_empty() => self.about_state(),
            10..22 => format!("<{}>true", self.action(1)),
            22..26 => {
                let fixpoints = std::mem::take(&mut self.fixpoints);
                let text = format!("!{}", self.state(rest));
                self.fixpoints = fixpoints;
                text
            }
            26..38 => format!(
                "({} {} {})",
                self.state(rest / 2),
                self.data.pick(&["&&", "||"]),
                self.state(rest / 2)
            ),
            38..52 => format!("{open}{}{close}{}", self.path(), self.state(rest)),
            // A variable that a label bounds, perhaps with a test before the label.
            52..72 => {
                let (name, sorts) = self.data.pick(&self.specification.actions[2..]);
                let others = self.data.arguments(&sorts[1..], 0).replacen('(', ", ", 1);
                let others = if others.is_empty() {
                    ")".into()
                } else {
                    others
                };
                self.with(sorts[0], |it, x| {
                    let test = match it.data.percent(25) {
                        true => format!("val({}) {connective} ", it.data.expression(Bool, 1)),
                        false => String::new(),
                    };
                    let (binder, step) = (
                        format!("({quantifier} {x}: {}. {test}{open}", sorts[0]),
                        format!("{name}({x}{others}{close}"),
                    );
                    let start = match it.data.percent(60) {
                        true => either(
                            &format!("{binder}true*."),
                            &format!("{open}true*{close}{binder}"),
                        ),
                        false => binder,
                    };
                    format!("{start}{step}{})", it.state(rest))
                })
            }
            72..76 => self.pair(quantifier, connective, [open, close]),
            76..88 => {
                let sort = self.data.pick(&self.specification.actions[2..]).1[0];
                self.with(sort, |it, x| {
                    format!(
                        "({quantifier} {x}: {sort}. val({}) {connective} {})",
                        it.data.guard(x, sort),
                        it.state(rest)
                    )
                })
            }
            _ => self.fixpoint(rest),
        }
    }

    /// Two variables that only labels bound, with a test on both.
    fn pair(&mut self, quantifier: &str, connective: &str, [open, close]: [char; 2]) -> String {
        let unary: Vec<_> = self
            .specification
            .actions
            .iter()
            .filter(|it| it.1.len() == 1)
            .collect();
        if unary.is_empty() {
            return self.state(0);
        }
        let [(a, left), (b, right)] = [(); 2].map(|()| self.data.pick(&unary));
        let (left, right, end) = (left[0], right[0], quantifier == "exists");
        self.with(left, |it, x| it.with(right, |it, y| {
            let test = match left == right && !matches!(left, Function(..)) {
                true => format!("{x} < {y}"),
                false => it.data.expression(Bool, 2),
            };
            let ours = format!("({quantifier} {x}: {left}, {y}: {right}. val({test}) {connective} {open}true*.{a}({x}).true*.{b}({y}){close}{end})");
            let step = |x, sort, a| format!("{open}true*{close}({quantifier} {x}: {sort}. {open}{a}({x}){close}");
            either(&ours, &format!("{}{}(val({test}) {connective} {end})))", step(x, left, a), step(y, right, b)))
        }))
    }

    /// A test or a step that reads state parameters, perhaps behind a guard.
    fn about_state(&mut self) -> String {
        let (parameters, outer) = (self.specification.parameters.iter(), self.data.scope.len());
        self.data
            .scope
            .extend(parameters.map(|(name, sort)| (format!("{name}_P"), *sort)));
        let mut text = format!("val({})", self.data.expression(Bool, 2));
        if self.data.percent(30) {
            text += &format!(" && <{}>true", self.action(1));
        }
        self.data.scope.truncate(outer);
        // mCRL2 sees the state parameters through actions.
        let shown = self
            .specification
            .parameters
            .iter()
            .filter(|it| text.contains(&format!("{}_P", it.0)));
        let binders = shown
            .map(|(name, sort)| format!("exists {name}_P: {sort}. <is_{name}({name}_P)>true && "));
        format!("({}{text})", either("", &binders.collect::<String>()))
    }

    /// A counter bounds the values of the parameter.
    fn fixpoint(&mut self, size: usize) -> String {
        let name = format!("X{}", self.data.dice.u32(..));
        let (kind, connective, step) = self.data.pick(&[
            ("nu", "&&", "[true]"),
            ("mu", "||", "<true>"),
            ("nu", "||", "<true>"),
            ("mu", "&&", "[!go]"),
        ]);
        let sort = self.data.percent(75).then(|| self.data.likely_sort());
        self.fixpoints.push((name.clone(), sort));
        let body =
            |it: &mut Formulas| format!("{} {connective} {step}{}", it.state(size), it.call());
        let text = match sort {
            None => format!("({kind} {name}. {})", body(self)),
            Some(sort) => {
                let initial = self.data.expression(sort, 1);
                self.with(sort, |it, x| format!("({kind} {name}(c{name}: Nat = 0, {x}: {sort} = {initial}). val(c{name} < 3) => ({}))", body(it)))
            }
        };
        self.fixpoints.pop();
        text
    }

    fn call(&mut self) -> String {
        match self.data.pick(&self.fixpoints) {
            (name, None) => name,
            (name, Some(sort)) => format!("{name}(c{name} + 1, {})", self.data.expression(sort, 1)),
        }
    }

    fn path(&mut self) -> String {
        match self.data.dice.u8(..10) {
            0..4 => self.action(2),
            4..7 => format!("true*.{}", self.action(2)),
            7 => format!("({})*.true", self.action(1)),
            8 => format!("({} + true.{})+", self.action(1), self.action(1)),
            _ => "true*".into(),
        }
    }

    fn action(&mut self, size: usize) -> String {
        let (name, sorts) = self.data.pick(&self.specification.actions);
        match self.data.dice.u8(..if size == 0 { 4 } else { 12 }) {
            0 => format!("{name}{}", self.data.arguments(&sorts, 1)),
            1..3 => format!("{name}{}", self.data.arguments(&sorts, 0)),
            3 => self.test(),
            4 => format!("!{}", self.action(size - 1)),
            5..7 => format!(
                "({} {} {})",
                self.action(size - 1),
                self.data.pick(&["&&", "||", "=>"]),
                self.action(size - 1)
            ),
            7 => format!("go|{name}{}", self.data.arguments(&sorts, 0)),
            _ => self.matched(&name, &sorts, Vec::new()),
        }
    }

    /// The action with any arguments that pass a test.
    fn matched(&mut self, name: &str, sorts: &[Sort], variables: Vec<String>) -> String {
        match sorts {
            [] if variables.is_empty() => name.into(),
            [] => format!(
                "{name}({}) && {}{}",
                variables.join(", "),
                self.data.pick(&["", "", "!"]),
                self.test()
            ),
            [sort, rest @ ..] => self.with(*sort, |it, x| {
                format!(
                    "(exists {x}: {sort}. {})",
                    it.matched(name, rest, [variables, vec![x.into()]].concat())
                )
            }),
        }
    }

    /// Boolean data, without `val` where it is a name with arguments.
    fn test(&mut self) -> String {
        let text = self.data.expression(Bool, 1);
        let is_name =
            text.starts_with(|c: char| c.is_ascii_alphabetic()) && !text.starts_with("below");
        let mut depth = 0;
        let is_whole = text.chars().all(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth > 0 || c.is_ascii_alphanumeric() || "_)".contains(c)
        });
        if is_name && is_whole && !text.contains(")(") && !text.contains("_P") {
            text
        } else {
            format!("val({text})")
        }
    }
}
