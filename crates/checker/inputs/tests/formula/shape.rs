//! The graph of the core formula is part of the certificate format: these must never change.

use super::{core, counter, model, parse, rows};
use mucert_inputs::Model;
use mucert_inputs::formula::{Core, Exploration, Node, NodeId};

/// The graph as a term. `#n` is the node that was met `n`th, from 0.
pub fn show(core: &Core, model: &Model, id: NodeId, seen: &mut Vec<NodeId>) -> String {
    if let Some(number) = seen.iter().position(|&other| other == id) {
        return format!("#{number}");
    }
    seen.push(id);
    let node = &core.nodes()[id.0 as usize];
    let operands: Vec<_> = node
        .operands()
        .iter()
        .map(|&id| show(core, model, id, seen))
        .collect();
    let operands = operands.join(", ");
    let labels = |set: &mucert_inputs::formula::Set| {
        let members = (0..)
            .zip(model.labels())
            .filter(|(id, _)| set.contains(*id));
        members
            .map(|(_, label)| label.as_str())
            .collect::<Vec<_>>()
            .join(" ")
    };
    match node {
        Node::Proposition(set) => {
            let states = (0..model.state_count() as u32).filter(|&state| set.contains(state));
            format!("{:?}", states.collect::<std::collections::BTreeSet<_>>())
        }
        Node::And(_) => format!("and({operands})"),
        Node::Or(_) => format!("or({operands})"),
        Node::Box(set, _) => format!("[{}]{operands}", labels(set)),
        Node::Diamond(set, _) => format!("<{}>{operands}", labels(set)),
        Node::Mu(depth, _) => format!("mu{depth} {operands}"),
        Node::Nu(depth, _) => format!("nu{depth} {operands}"),
    }
}

fn shapes(model: &Model, data: &str, table: &str) {
    for row in rows(table) {
        let (formula, expected) = row.split_once(" ~ ").unwrap();
        let (core, mut seen) = (core(model, formula, data).unwrap(), Vec::new());
        assert_eq!(
            show(&core, model, core.root(), &mut seen),
            expected,
            "{formula}"
        );
        assert_eq!(seen.len(), core.nodes().len(), "{formula}");
    }
}

#[test]
fn operators_and_nesting_depths() {
    let table = "
        <a>true => [b]false ~ or([a]or(), [b]or())
        true && <a>true && [typo]false && [b]true ~ and(<a>and(), [b]and())
        false || <a>true ~ <a>and()
        <a>true && <typo>true ~ or()
        [a + b + nil]<a>true ~ and([a]<a>and(), [b]#2, #2)
        [a*]<b>true ~ nu1 and(<b>and(), [a]#0)
        <a+>[b]false ~ mu1 <a>or([b]or(), #0)
        mu X. nu Y. X && mu W. Y ~ mu3 nu2 and(#0, mu1 #1)
        nu X. (mu Y. Y) && X ~ nu1 and(mu1 #2, #0)
        nu X. (mu Y. X && nu Z. Y) && mu W. X ~ nu3 and(mu2 and(#0, nu1 #2), mu1 #0)
        nu X. <(a*.b)*>X ~ nu3 mu2 or(#0, mu1 or(<b>#1, <a>#3))
        nu X. [typo]mu Y. X ~ nu2 and()
        AF <a>true ~ mu1 or(<a>and(), and([a b]#0, <a b>and()))
        EG <a>true ~ nu1 and(<a>and(), or(<a b>#0, [a b]or()))
        E[<a>true U <b>true] ~ mu1 or(<b>and(), and(<a>and(), <a b>#0))
        nu X(c: Bool = true). mu Y. val(c) && <a>X(!c) || <b>Y ~ nu2 mu1 or(<a>nu2 mu1 <b>#5, <b>#1)
        nu X(unused: Nat = 0). [a]X(1) ~ nu1 [a]#0
    ";
    shapes(&model("0 a 0; 0 b 0"), "", table);
}

#[test]
fn quantifiers_have_their_operands_in_the_order_of_their_values() {
    let table = "
        forall d: D. <r(d)>true ~ and(<r(x)>and(), <r(y)>#2)
        forall b: Bool. <n(2)>val(b) ~ and(<n(2)>or(), <n(2)>and())
        forall b: Bool. <n(2)>true ~ and(<n(2)>and(), #1)
        exists i: Int. <n(i)>true ~ or(<n(-1)>and(), <n(2)>#2, <n(10)>#2)
        exists i: Pos. [n(i)]false ~ or([n(2)]or(), [n(10)]#2, and())
        exists i: Int. val(i != 0) && <r(x)>val(i < 0) ~ or(<r(x)>or(), <r(x)>and())
        exists i: Nat. val(i < 3) ~ or(and(), and(), and())
        exists i: Pos. val(i < 3) ~ or(and(), and())
        exists i: Int. val(i >= -2) ~ or(and(), and(), and())
        forall i: Pos. exists j: Pos. <r(x)>val(i == j) ~ and(or(<r(x)>and(), <r(x)>or()))
    ";
    let model = model("0 r(y) 0; 0 r(x) 0; 0 n(10) 0; 0 n(2) 0; 0 n(-1) 0");
    shapes(&model, "sort D = struct y | x;", table);
}

#[test]
fn state_parameters_give_sets_and_cases() {
    let table = "
        !done ~ {0, 1}
        val(count < 3) ~ and()
        val(count == 1 || old) ~ {0, 1}
        <tick(count)>true ~ or(and({0}, <tick(0)>and()), and({1}, <tick(1)>#4), and({2}, or()))
        exists n: Nat. val(count == n) && <tick(n)>true ~ or(and({0}, <tick(0)>and()), and({1}, <tick(1)>#4))
        exists n: Nat. val(n == 0 || done) && [tick(0)]val(n == 0) ~ or([tick(0)]and(), and([tick(0)]or(), {2}))
    ";
    shapes(&counter(), "", table);
}

#[test]
fn guided_exploration_leaves_what_no_state_reaches() {
    let table =
        "nu X(n: Nat = 1). [a]X(n - 1) && <b>true ~ nu1 and([a]nu1 and([a]or(), <b>and()), #7)";
    shapes(&model("0 a 1; 1 b 1"), "", table);
}

#[test]
fn plain_exploration_has_a_budget_only_with_parameters() {
    let model = model("0 b 0; 1 a 1");
    let nodes = |formula: &str, budget| {
        let property = parse(formula, "").unwrap();
        let core = property.instantiate(&model, Exploration::Plain { budget });
        core.map(|core| core.nodes().len())
            .map_err(|error| error.kind())
    };
    let with = "nu X(b: Bool = true). [a.a.a]false";
    assert_eq!(nodes(with, 4), Ok(5));
    assert_eq!(nodes(with, 3), Err(mucert_inputs::ErrorKind::Limit));
    assert_eq!(nodes("nu X. [a.a.a]false", 0), Ok(5));
}

#[test]
fn nodes_know_their_text_and_their_values() {
    let text = "sort D = struct d(Nat, Bool); form forall i: Nat. nu X(x: D = d(i, true)). \
                ([a(i)]val(x != x) && [b(x)]false);";
    let core = core(&model("0 a(4) 0; 0 b(d(4, true)) 0"), text, "").unwrap();
    let describe = |id| {
        format!(
            "{} / {}",
            &text[core.origin(NodeId(id))],
            core.bindings(NodeId(id))
        )
    };
    let all: Vec<_> = (0..core.nodes().len() as u32).map(describe).collect();
    for expected in [
        "[a(i)]val(x != x) / i = 4, x = d(4, true)",
        "val(x != x) / x = d(4, true)",
        "false / ",
    ] {
        assert!(all.iter().any(|it| it == expected), "{all:#?}");
    }
    assert!(
        all.iter()
            .any(|it| it.ends_with(" / i = …, x = d(…, true)")),
        "{all:#?}"
    );
}

#[test]
fn an_excerpt_is_the_text_of_a_node_cut_to_a_line() {
    let long = format!("<a>{}<a>true", " ".repeat(60));
    let core = core(&model("0 a 0"), &long, "").unwrap();
    let inner = core.nodes()[core.root().0 as usize].operands()[0];
    assert_eq!(core.excerpt(core.root()), format!("{}…", &long[..60]));
    assert_eq!(core.excerpt(inner), "<a>true");
}
