//! Random data expressions that are well typed in mCRL2.

use fastrand::Rng;

/// The sorts that every specification has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Bool,
    Pos,
    Nat,
    Int,
    /// An enumeration.
    D,
    /// A wrapped number.
    Id,
    /// Projections, recognisers and an unnamed `struct`.
    M,
    /// Recursive, and built with `cons`.
    T,
    List(&'static Sort),
    FSet(&'static Sort),
    Set(&'static Sort),
    FBag(&'static Sort),
    Bag(&'static Sort),
    Function(&'static Sort, &'static Sort),
}

use Sort::*;

pub const SORTS: &[Sort] = &[
    Bool,
    Bool,
    Pos,
    Nat,
    Nat,
    Nat,
    Int,
    D,
    D,
    Id,
    Id,
    M,
    M,
    T,
    List(&Nat),
    List(&D),
    List(&Id),
    List(&List(&Bool)),
    FSet(&Nat),
    FSet(&D),
    FSet(&Id),
    Set(&Nat),
    Set(&D),
    FBag(&D),
    FBag(&Nat),
    Bag(&Nat),
    Bag(&D),
    Function(&Nat, &Nat),
    Function(&D, &Bool),
    Function(&D, &List(&Nat)),
];

impl std::fmt::Display for Sort {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Function(from, to) => write!(f, "({from} -> {to})"),
            _ => write!(f, "{self:?}"),
        }
    }
}

/// A declared function or constant: its name, its arguments and its result.
pub type Map = (String, Vec<Sort>, Sort);

pub struct Data {
    pub dice: Rng,
    pub maps: Vec<Map>,
    pub scope: Vec<(String, Sort)>,
    names: usize,
}

impl Data {
    pub fn new(seed: u64) -> Self {
        Data {
            dice: Rng::with_seed(seed),
            maps: Vec::new(),
            scope: Vec::new(),
            names: 0,
        }
    }

    pub fn percent(&mut self, chance: u8) -> bool {
        self.dice.u8(..100) < chance
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.dice.usize(..choices.len())].clone()
    }

    /// What `body` makes with a new variable in scope.
    pub fn with<T>(&mut self, sort: Sort, body: impl FnOnce(&mut Self, &str) -> T) -> T {
        self.names += 1;
        let name = format!("x{}", self.names);
        self.scope.push((name.clone(), sort));
        let result = body(self, &name);
        self.scope.pop();
        result
    }

    pub fn arguments(&mut self, sorts: &[Sort], depth: usize) -> String {
        let all: Vec<_> = sorts
            .iter()
            .map(|&sort| self.expression(sort, depth))
            .collect();
        if all.is_empty() {
            String::new()
        } else {
            format!("({})", all.join(", "))
        }
    }

    /// Replaces each `$` of a template by an expression of the next sort.
    fn fill(&mut self, template: &str, sorts: &[Sort], depth: usize) -> String {
        let mut pieces = template.split('$');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for (piece, &sort) in pieces.zip(sorts) {
            text += &(self.expression(sort, depth) + piece);
        }
        // Now and then the precedence of the operators decides.
        let is_operator = template.starts_with(['$', '!', '-', '#']);
        if is_operator && self.percent(93) {
            format!("({text})")
        } else {
            text
        }
    }

    pub fn expression(&mut self, sort: Sort, depth: usize) -> String {
        let variables = self.scope.iter().filter(|it| it.1 == sort);
        let variables: Vec<_> = variables.map(|it| it.0.clone()).collect();
        if !variables.is_empty() && self.percent(if depth == 0 { 85 } else { 35 }) {
            return self.pick(&variables);
        } else if depth == 0 || self.percent(10) {
            return self.literal(sort);
        }
        let maps: Vec<_> = self
            .maps
            .iter()
            .filter(|it| it.2 == sort)
            .cloned()
            .collect();
        let (depth, other) = (depth - 1, self.likely_sort());
        match self.dice.u8(..100) {
            0..25 if !maps.is_empty() => {
                let (name, sorts, _) = self.pick(&maps);
                name + &self.arguments(&sorts, depth)
            }
            25..29 => self.fill("if($, $, $)", &[Bool, sort, sort], depth),
            29..32 => {
                let value = self.expression(other, depth);
                self.with(other, |it, x| {
                    format!("({} whr {x} = {value} end)", it.expression(sort, depth))
                })
            }
            32..34 => {
                let value = self.expression(other, depth);
                self.with(other, |it, x| {
                    format!(
                        "(lambda {x}: {other}. {})({value})",
                        it.expression(sort, depth)
                    )
                })
            }
            34..44 => self.selection(sort, depth),
            _ => self.operation(sort, depth),
        }
    }

    /// Often the sort of a variable in scope, so that variables are used.
    pub fn likely_sort(&mut self) -> Sort {
        match self.scope.is_empty() || self.percent(30) {
            true => self.pick(SORTS),
            false => self.pick(&self.scope.clone()).1,
        }
    }

    pub fn literal(&mut self, sort: Sort) -> String {
        let several = |it: &mut Self, element, count: &str| {
            let each = (0..it.dice.u8(..4)).map(|_| it.expression(element, 0) + count);
            each.collect::<Vec<_>>().join(", ")
        };
        match sort {
            Bool => self.dice.bool().to_string(),
            Pos => self.dice.u8(1..4).to_string(),
            Nat => self.dice.u8(0..4).to_string(),
            Int => self.dice.i8(-2..3).to_string(),
            D => format!("d{}", self.dice.u8(1..4)),
            Id => self.fill("id($)", &[Nat], 0),
            M => match self.dice.u8(..4) {
                0 => "ack".into(),
                1 => self.fill("nest(k($))", &[Nat], 0),
                _ => self.fill("msg($, $)", &[D, Nat], 0),
            },
            T => self.pick(&["z", "s(z)", "s(s(z))"]).into(),
            List(&element) => format!("[{}]", several(self, element, "")),
            Set(&element) if self.percent(40) => self.with(element, |it, x| {
                format!("{{{x}: {element} | {}}}", it.guard(x, element))
            }),
            FSet(&element) | Set(&element) => format!("{{{}}}", several(self, element, "")),
            Bag(&element) if self.percent(30) => self.with(element, |it, x| {
                format!("{{{x}: {element} | if({}, 2, 0)}}", it.guard(x, element))
            }),
            FBag(&element) | Bag(&element) => {
                let count = self.pick(&[": 1", ": 2", ": 1", ": 0"]);
                Some(several(self, element, count))
                    .filter(|it| !it.is_empty())
                    .map_or("{:}".into(), |it| format!("{{{it}}}"))
            }
            Function(&from, &to) => self.with(from, |it, x| {
                format!("(lambda {x}: {from}. {})", it.expression(to, 1))
            }),
        }
    }

    /// A test that, as a rule, only finitely many values of `x` pass.
    pub fn guard(&mut self, x: &str, sort: Sort) -> String {
        let outer: Vec<_> = self.scope.extract_if(.., |it| it.0 == x).collect();
        let (template, sorts): (&str, &[Sort]) = match (sort, self.dice.u8(..10)) {
            (_, 0) => ("X == $", &[sort]),
            (_, 1) => ("X in [$, $]", &[sort, sort]),
            (Nat, 2) => ("X in $", &[FSet(&Nat)]),
            (Nat, 3) => ("X in $", &[List(&Nat)]),
            (Nat | Pos, 4..7) => ("X <= $", &[Nat]),
            (Nat | Pos, _) => ("X < $", &[Nat]),
            (Int, _) => ("-3 < X && X <= $", &[Nat]),
            (Id, 2..4) => ("X < $", &[Id]),
            (Id, _) => ("nr(X) < $", &[Nat]),
            (M, 2..7) => ("is_msg(X) && seq(X) < $", &[Nat]),
            (M, _) => ("is_ack(X)", &[]),
            (List(D), _) => ("#X <= $ mod 3", &[Nat]),
            (List(Nat), _) => ("#X == 1 && head(X) < $", &[Nat]),
            (FSet(_) | FBag(_), 2..7) => ("X <= $", &[sort]),
            (Bool | D | FSet(D) | Set(D), _) => ("X != $", &[sort]),
            _ => ("X == $ || X == $", &[sort, sort]),
        };
        let text = self.fill(&template.replace('X', x), sorts, 0);
        self.scope.extend(outer);
        format!("({text})")
    }

    /// A part of a larger value. It may have none.
    fn selection(&mut self, sort: Sort, depth: usize) -> String {
        let holders = SORTS
            .iter()
            .filter(|it| matches!(it, List(e) | FSet(e) | Function(_, e) if **e == sort));
        let holders: Vec<_> = holders.copied().collect();
        if holders.is_empty() {
            return self.operation(sort, depth);
        }
        match self.pick(&holders) {
            whole @ List(_) => match self.dice.u8(..5) {
                0 => self.fill("head($)", &[whole], depth),
                1 => self.fill("$ . 0", &[whole], depth),
                2 => self.fill("rhead($ |> $)", &[sort, whole], depth),
                3 => self.fill("([$] ++ $ <| $) . 1", &[sort, whole, sort], depth),
                _ => self.fill("head($ <| $)", &[whole, sort], depth),
            },
            whole @ Function(&from, _) => self.fill("$($)", &[whole, from], depth),
            whole => self.fill("pick($ + {$})", &[whole, sort], depth),
        }
    }

    fn operation(&mut self, sort: Sort, depth: usize) -> String {
        let other = self.likely_sort();
        let mut forms: Vec<(&str, Vec<Sort>)> = match sort {
            Bool if self.percent(12) => {
                let (quantifier, connective) = self.pick(&[("forall", "=>"), ("exists", "&&")]);
                return self.with(other, |it, x| {
                    let (guard, body) = (it.guard(x, other), it.expression(Bool, depth));
                    format!("({quantifier} {x}: {other}. {guard} {connective} {body})")
                });
            }
            Bool => {
                let mut forms = vec![
                    ("$ == $", vec![other, other]),
                    ("$ != $", vec![other, other]),
                ];
                if !matches!(other, Function(..)) {
                    forms.extend(
                        ["$ < $", "$ <= $", "$ > $", "$ >= $"].map(|it| (it, vec![other, other])),
                    );
                }
                if let List(&e) | FSet(&e) | Set(&e) | FBag(&e) | Bag(&e) = other {
                    forms.extend(["$ in $"; 5].map(|it| (it, vec![e, other])));
                }
                forms.extend(["$ && $", "$ || $", "$ => $"].map(|it| (it, vec![Bool, Bool])));
                forms.extend([
                    ("!$", vec![Bool]),
                    (self.pick(&["is_msg($)", "is_ack($)"]), vec![M]),
                ]);
                forms
            }
            Pos => vec![
                ("$ + $", vec![Pos, Nat]),
                ("succ($)", vec![Nat]),
                ("max($, $)", vec![Pos, Int]),
                ("Nat2Pos($ + 1)", vec![Nat]),
                ("exp($, 2)", vec![Pos]),
            ],
            Nat => vec![
                ("$ + $", vec![Nat, Nat]),
                ("$ * $", vec![Nat, Nat]),
                ("$ mod $", vec![Int, Pos]),
                ("$ div $", vec![Nat, Pos]),
                ("min($, $)", vec![Nat, Pos]),
                ("abs($)", vec![Int]),
                ("Pos2Nat($)", vec![Pos]),
                ("Int2Nat($ - 1)", vec![Nat]),
                ("nr($)", vec![Id]),
                ("nr($)", vec![Id]),
                ("seq($)", vec![M]),
                ("v(k($))", vec![Nat]),
                ("sqrt($)", vec![Nat]),
                ("count($, $)", vec![D, FBag(&D)]),
                ("count($, $)", vec![Nat, Bag(&Nat)]),
                ("count($, $)", vec![D, Bag(&D)]),
            ],
            Int => vec![
                ("$ - $", vec![Nat, Int]),
                ("-$", vec![Nat]),
                ("$ * $", vec![Int, Int]),
                ("$ div $", vec![Int, Pos]),
                ("pred($)", vec![Nat]),
            ],
            D => vec![
                ("other($)", vec![D]),
                ("other(other($))", vec![D]),
                ("load($)", vec![M]),
            ],
            Id => vec![("id($)", vec![Nat])],
            M => vec![("msg($, $)", vec![D, Nat]), ("nest(none)", vec![])],
            T => vec![("s($)", vec![T])],
            List(&e) => vec![
                ("$ |> $", vec![e, sort]),
                ("$ <| $", vec![sort, e]),
                ("$ ++ $", vec![sort, sort]),
                ("[$, $]", vec![e, e]),
                ("tail($ <| $)", vec![sort, e]),
                ("rtail($ |> $)", vec![e, sort]),
                ("tail($)", vec![sort]),
            ],
            Function(&from, &to) => vec![("$[$ -> $]", vec![sort, from, to])],
            FSet(e) | Set(e) => vec![("$ + {$}", vec![sort, *e]), ("$ - {$}", vec![sort, *e])],
            FBag(e) | Bag(e) => vec![("$ + {$: $}", vec![sort, *e, Nat])],
        };
        match (sort, other) {
            (Nat, List(_) | FSet(_) | FBag(_)) => {
                forms.extend(["#$"; 8].map(|it| (it, vec![other])))
            }
            (Set(e), _) => forms.extend([("!$", vec![sort]), ("Bag2Set($)", vec![Bag(e)])]),
            (Bag(e), _) => forms.push(("Set2Bag($)", vec![Set(e)])),
            _ => {}
        }
        if let FSet(_) | Set(_) | FBag(_) | Bag(_) = sort {
            forms.extend(["$ + $", "$ * $", "$ - $"].map(|it| (it, vec![sort, sort])));
        }
        let (template, sorts) = self.pick(&forms);
        self.fill(template, &sorts, depth)
    }
}
