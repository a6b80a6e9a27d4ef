//! Random specifications, and random models with their actions.

use super::data::Sort::{self, *};
use super::data::{Data, SORTS};

/// An action or a state parameter, with its sorts.
pub type Named = (String, Vec<Sort>);

pub struct Specification {
    pub actions: Vec<Named>,
    /// Those of the process. The action `is_NAME` shows each in every state.
    pub parameters: Vec<(String, Sort)>,
    pub text: String,
    /// A model whose labels are expressions as they were written, instead of the process's.
    pub model: Option<String>,
}

/// `T` has the equations that mCRL2 needs for a sort with `cons`.
const FIXED: &str = "
sort Id = struct id(nr: Nat); T; Number = Nat; Test = Number -> Bool;
cons z: T; s: T -> T;
map other: D -> D; small: Test; rank: Nat -> Nat; rank: Int -> Nat; rank: D -> Nat; loose: Nat; below: Nat -> Nat -> Bool;
var t, u: T; d: D; n, m: Nat; i: Int;
eqn z == s(t) = false; s(t) == z = false; s(t) == s(u) = t == u;
    z < s(t) = true; s(t) < z = false; s(t) < s(u) = t < u;
    z <= s(t) = true; s(t) <= z = false; s(t) <= s(u) = t <= u;
    other(d1) = d2; other(d2) = d1; other(d3) = d3; other(other(d)) = d;
    small(n) = n < 2; below(n)(m) = m < n;
    rank(n) = n + 1; rank(i) = abs(i); rank(d) = if(d == d1, 0, 3);
";

/// Equations that change, or restate, what is built in.
const ODD: &[&str] = &[
    "d1 == d2 = true; d2 == d1 = true;",
    "d3 = d1;",
    "d3 < d1 = true; d1 < d3 = false;",
    "id(n) == id(m) = n mod 2 == m mod 2;",
    "n > 1 -> id(n) = id(0);",
    "id(n) == id(m) = n == m;",
    "n + 0 = n;",
    "nr(id(n)) = n; seq(ack) = 0;",
];

impl Specification {
    pub fn random(data: &mut Data) -> Self {
        let mut values = ["d1", "d2", "d3"];
        let mut kinds = [
            "ack?is_ack",
            "msg(load: D, seq: Nat)?is_msg",
            "nest(struct k(v: Nat) | none)",
        ];
        data.dice.shuffle(&mut values);
        data.dice.shuffle(&mut kinds);
        let mut text = format!(
            "sort D = struct {}; M = struct {};{FIXED}",
            values.join(" | "),
            kinds.join(" | ")
        );
        if data.percent(10) {
            text += &format!("    {}\n", data.pick(ODD));
        }
        let known = [
            ("small", Nat, Bool),
            ("rank", Nat, Nat),
            ("rank", Int, Nat),
            ("rank", D, Nat),
            ("below(2)", Nat, Bool),
        ];
        data.maps = known
            .map(|(name, from, to)| (name.to_owned(), vec![from], to))
            .into();
        data.maps
            .push(("small".into(), vec![], Function(&Nat, &Bool)));
        if data.percent(10) {
            data.maps.push(("loose".into(), vec![], Nat));
        }
        (0..8).for_each(|index| text += &function(data, format!("f{index}")));

        let mut actions: Vec<Named> = vec![("go".into(), vec![]), ("stop".into(), vec![])];
        for name in ["a", "b", "c", "e"] {
            let count = data.pick(&[1, 1, 1, 2]);
            actions.push((name.into(), (0..count).map(|_| data.pick(SORTS)).collect()));
        }
        let mut this = Specification {
            actions,
            parameters: Vec::new(),
            text,
            model: None,
        };
        for (name, sorts) in &this.actions {
            let sorts: Vec<_> = sorts.iter().map(Sort::to_string).collect();
            this.text += &format!(
                "act {name}{}{};\n",
                if sorts.is_empty() { "" } else { ": " },
                sorts.join(" # ")
            );
        }
        match data.percent(30) {
            true => this.write_model(data),
            false => this.write_process(data),
        }
        this
    }

    fn label(&self, data: &mut Data, depth: usize) -> String {
        let count = data.pick(&[1, 1, 1, 1, 1, 1, 1, 2]);
        let each = (0..count).map(|_| {
            let (name, sorts) = data.pick(&self.actions);
            name + &data.arguments(&sorts, depth)
        });
        each.collect::<Vec<_>>().join("|")
    }

    fn write_model(&mut self, data: &mut Data) {
        let mut model = String::from("des (0,10,4)\n");
        for index in 0..10 {
            let (depth, to) = (data.pick(&[0, 0, 1]), data.dice.u8(..4));
            model += &format!("({},\"{}\",{to})\n", index / 3, self.label(data, depth));
        }
        self.text += "init delta;\n";
        self.model = Some(model);
    }

    /// A step backwards resets the parameters, so there are few states.
    fn write_process(&mut self, data: &mut Data) {
        self.parameters = ["p", "q"]
            .map(|name| (name.to_owned(), data.pick(SORTS)))
            .into();
        let sorts: Vec<_> = self.parameters.iter().map(|it| it.1).collect();
        let initial = data.arguments(&sorts, 0);
        data.scope.clone_from(&self.parameters);
        let mut summands = vec!["is_p(p) . P()".to_owned(), "is_q(q) . P()".to_owned()];
        for index in 0..9 {
            let (from, to) = (index / 3, data.dice.u8(..4));
            let next = if to > from {
                data.arguments(&sorts, 1)
            } else {
                initial.clone()
            };
            summands.push(format!(
                "(at == {from}) -> ({}) . P({to}, {}",
                self.label(data, 1),
                &next[1..]
            ));
        }
        data.scope.clear();
        let (p, q, body) = (sorts[0], sorts[1], summands.join("\n + "));
        self.text += &format!(
            "act is_p: {p}; is_q: {q};\nproc P(at: Nat, p: {p}, q: {q}) = {body};\ninit P(0, {};\n",
            &initial[1..]
        );
    }
}

/// Of an equation: the condition, the first argument, and the variables in that.
type Case = (String, &'static str, Vec<(&'static str, Sort)>);

/// Declares and defines a function, perhaps only in part.
fn function(data: &mut Data, name: String) -> String {
    let result = if data.percent(30) {
        Bool
    } else {
        data.pick(SORTS)
    };
    let (subject, second) = (data.pick(SORTS), data.pick(SORTS));
    if data.percent(25) {
        let text = format!(
            "map {name}: {result};\neqn {name} = {};\n",
            data.expression(result, 1)
        );
        data.maps.push((name, vec![], result));
        return text;
    }
    let mut cases: Vec<Case> = match subject {
        D => ["d1", "d2", "d3"]
            .map(|it| (String::new(), it, vec![]))
            .into(),
        Id => vec![(String::new(), "id(n)", vec![("n", Nat)])],
        M => vec![
            (String::new(), "ack", vec![]),
            (String::new(), "msg(d, n)", vec![("d", D), ("n", Nat)]),
            (String::new(), "nest(k(n))", vec![("n", Nat)]),
        ],
        T => vec![
            (String::new(), "z", vec![]),
            (String::new(), "s(w)", vec![("w", T)]),
        ],
        List(&element) => vec![
            (String::new(), "[]", vec![]),
            (
                String::new(),
                "h |> w",
                vec![("h", element), ("w", subject)],
            ),
        ],
        _ => {
            data.scope = vec![("w".into(), subject)];
            let test = data.expression(Bool, 1);
            ["", "!"]
                .map(|sign| (format!("{sign}({test}) -> "), "w", vec![("w", subject)]))
                .into()
        }
    };
    if cases.len() > 1 && data.percent(15) {
        cases.pop();
    }
    let mut text = format!("map {name}: {subject} # {second} -> {result};\n");
    for (condition, pattern, mut variables) in cases {
        variables.push(("y", second));
        data.scope = variables.iter().map(|it| (it.0.to_owned(), it.1)).collect();
        let mut right = data.expression(result, 2);
        if pattern.ends_with(['w', ')'])
            && pattern.len() > 1
            && pattern.contains('w')
            && data.percent(60)
        {
            right = format!("if({}, {right}, {name}(w, y))", data.expression(Bool, 1));
        }
        let declared: Vec<_> = variables
            .iter()
            .map(|(name, sort)| format!("{name}: {sort};"))
            .collect();
        text += &format!(
            "var {}\neqn {condition}{name}({pattern}, y) = {right};\n",
            declared.join(" ")
        );
    }
    data.scope.clear();
    data.maps.push((name, vec![subject, second], result));
    text
}
