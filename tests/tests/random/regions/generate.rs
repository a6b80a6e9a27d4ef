//! Small nets, and formulas of each logic about them.

use crate::dice::Dice;
use crate::nets::{Arc, Kind, Net};

/// Most transitions move a token, so that many nets are bounded and have invariants.
pub fn net(dice: &mut Dice) -> Net {
    let (places, is_plain) = (2 + dice.below(3), dice.percent(40));
    let mut initial = Vec::from_iter((0..places).map(|_| dice.pick(&[0, 0, 1, 1, 2, 4])));
    initial[0] = initial[0].max(1);
    let capacity = |&tokens: &u64| match is_plain || dice.percent(80) {
        true => 0,
        false => tokens + dice.below(3) as u64,
    };
    let capacities = initial.iter().map(capacity).collect();
    let transition = |dice: &mut Dice| {
        let mut kinds = vec![Kind::Input, Kind::Output];
        match dice.below(10) {
            0 => drop(kinds.remove(dice.below(2))),
            1 => kinds.push(dice.pick(&[Kind::Input, Kind::Output])),
            2 => kinds.extend([Kind::Input, Kind::Output]),
            3..7 if !is_plain => kinds.push(dice.pick(&[Kind::Read, Kind::Inhibitor, Kind::Reset])),
            _ => {}
        }
        let first = dice.below(places);
        let arc = |(index, kind)| Arc {
            place: if index == 1 && dice.percent(90) {
                (first + 1 + dice.below(places - 1)) % places
            } else if index == 0 {
                first
            } else {
                dice.below(places)
            },
            weight: 1 + u64::from(kind != Kind::Reset && dice.percent(20)),
            kind,
        };
        kinds.into_iter().enumerate().map(arc).collect()
    };
    let transitions = (0..2 + dice.below(4)).map(|_| transition(dice)).collect();
    Net {
        initial,
        capacities,
        transitions,
    }
}

/// Writes formulas about one net.
pub struct Writer<'a> {
    pub dice: &'a mut Dice,
    pub net: &'a Net,
}

impl Writer<'_> {
    pub fn formula(&mut self) -> String {
        let size = 1 + self.dice.below(4);
        match self.dice.below(10) {
            0 => format!("{}({})", self.dice.pick(&["AG", "EF"]), self.atom()),
            1..4 => self.ctl(size),
            4..6 => self.fixpoints(size + 1),
            6..9 => self.quantified(size, 0),
            _ => self.quantified(size, 30),
        }
    }

    fn sum(&mut self) -> String {
        let [a, b] = [(); 2].map(|()| self.dice.below(self.net.initial.len()));
        match self.dice.below(10) {
            0 | 1 => format!("p{a} + p{b}"),
            2 => format!("2 * p{a} - p{b}"),
            3 => format!("-p{a} + (p{b} + 1) * 3"),
            _ => format!("p{a}"),
        }
    }

    fn test(&mut self) -> String {
        if self.dice.percent(12) {
            let (left, right) = (self.test(), self.test());
            return format!(
                "(!({left}) {} {right})",
                self.dice.pick(&["&&", "||", "=>"])
            );
        }
        let right = match self.dice.percent(25) {
            true => self.sum(),
            false => self.dice.below(4).to_string(),
        };
        let relation = self.dice.pick(&["<=", "<=", ">=", "<", ">", "==", "!="]);
        format!("{} {relation} {right}", self.sum())
    }

    fn actions(&mut self) -> String {
        let [a, b] = [(); 2].map(|()| self.dice.below(self.net.transitions.len()));
        match self.dice.below(6) {
            0 | 1 => "true".into(),
            2 => format!("!t{a}"),
            3 => format!("t{a} || t{b}"),
            _ => format!("t{a}"),
        }
    }

    fn atom(&mut self) -> String {
        match self.dice.below(8) {
            0 | 1 => format!("<{}>true", self.actions()),
            2 => format!("[{}]false", self.actions()),
            _ => format!("val({})", self.test()),
        }
    }

    fn ctl(&mut self, size: usize) -> String {
        let Some(size) = size.checked_sub(1) else {
            return self.atom();
        };
        if self.dice.percent(70) {
            let operator = ["AG", "EF", "AF", "EG", "AG", "EF", "AX", "EX", "!"];
            return format!("{}({})", self.dice.pick(&operator), self.ctl(size));
        }
        let split = self.dice.below(size + 1);
        let (left, right) = (self.ctl(split), self.ctl(size - split));
        match self.dice.pick(&["A", "E", "&&", "||", "=>"]) {
            quantifier @ ("A" | "E") => format!("{quantifier}[({left}) U ({right})]"),
            connective => format!("({left} {connective} {right})"),
        }
    }

    /// Up to three binders, which mostly alternate.
    fn fixpoints(&mut self, size: usize) -> String {
        let (bound, first) = (1 + self.dice.below(3), self.dice.below(2));
        let binder = |at: usize| format!("{} Z{at}. ", ["mu", "nu"][(first + at) % 2]);
        String::from_iter((0..bound).map(binder)) + &self.body(size, bound)
    }

    fn body(&mut self, size: usize, bound: usize) -> String {
        let Some(size) = size.checked_sub(1) else {
            let (actions, variable) = (self.actions(), self.dice.below(bound));
            return match self.dice.below(11) {
                0..4 => format!("<{actions}>Z{variable}"),
                4..8 => format!("[{actions}]Z{variable}"),
                8 => format!("Z{variable}"),
                _ => self.atom(),
            };
        };
        match self.dice.below(8) {
            0 => {
                let binder = self.dice.pick(&["mu", "nu"]);
                format!("({binder} Z{bound}. {})", self.body(size, bound + 1))
            }
            1 => {
                let [open, close] =
                    self.dice
                        .pick(&[["<", ">"], ["[", "]"], ["<(", ")*>"], ["[(", ")+]"]]);
                format!(
                    "{open}{}{close}({})",
                    self.actions(),
                    self.body(size, bound)
                )
            }
            _ => {
                let split = self.dice.below(size + 1);
                let (left, right) = (self.body(split, bound), self.body(size - split, bound));
                format!("({left} {} {right})", self.dice.pick(&["&&", "||"]))
            }
        }
    }

    /// `nested` is the chance in percent of a state formula with a quantifier of its own.
    fn quantified(&mut self, size: usize, nested: usize) -> String {
        let (quantifier, connective) = self.dice.pick(&[("A", "=>"), ("A", "=>"), ("E", "&&")]);
        if self.dice.percent(75) {
            return format!("{quantifier}[{}]", self.path(size, nested));
        }
        let (fair, actions) = (self.dice.pick(&["WF", "SF"]), self.actions());
        let path = self.path(size.min(2), nested);
        format!("{quantifier}[{fair}{{{actions}}} {connective} {path}]")
    }

    fn path(&mut self, size: usize, nested: usize) -> String {
        let Some(size) = size.checked_sub(1) else {
            return match self.dice.percent(35) {
                true => format!("{{{}}}", self.actions()),
                false => self.atom(),
            };
        };
        match self.dice.below(10) {
            0..5 if self.dice.percent(2 * nested) => self.quantified(size, nested),
            0..5 if self.dice.percent(nested) => self.ctl(1),
            0..5 => {
                let operator = self.dice.pick(&["!", "X", "F", "G", "G F", "F G"]);
                format!("{operator}({})", self.path(size, nested))
            }
            _ => {
                let split = self.dice.below(size + 1);
                let (left, right) = (self.path(split, nested), self.path(size - split, nested));
                let operator = self
                    .dice
                    .pick(&["&&", "||", "=>", "<->", "U", "U", "R", "W"]);
                format!("(({left}) {operator} ({right}))")
            }
        }
    }
}
