//! The readers of specifications and circuits.

use mucert_inputs::synthesis::{Circuit, Gates, Literal};
use mucert_inputs::{Error, Specification, System, limits};

/// One line, which declares the input `a`, the output `x`, and the sets of "max even 3".
const HEADER: &str =
    r#"HOA: v1 Start: 0 AP: 2 "a" "x" controllable-AP: 1 Acceptance: 3 Inf(2) | Fin(1) & Inf(0)"#;
const BODY: &str = "--BODY-- State: 0 [t] 0 --END--";

fn read(text: &str) -> Specification {
    Specification::read("f", text.as_bytes()).unwrap_or_else(|error| panic!("{error}"))
}

fn with_states(states: &str) -> String {
    format!("{HEADER}\n--BODY--\n{states}\n--END--")
}

fn with_item(item: &str) -> String {
    format!("{HEADER}\n{item}\n{BODY}")
}

fn with_acceptance(acceptance: &str, edges: &str) -> String {
    let header = "HOA: v1 Start: 0 controllable-AP:";
    format!("{header}\nAcceptance: {acceptance}\n--BODY-- State: 0 {edges} --END--")
}

fn with_names(names: &str) -> String {
    format!("HOA: v1 Start: 0 controllable-AP: Acceptance: 0 t\nAP: {names}\n{BODY}")
}

fn value(values: &[bool], literal: Literal) -> bool {
    values[literal.signal()] != literal.is_negated()
}

/// The value of each signal, if those before the gates have the bits of `letter`.
fn evaluate(letter: usize, layers: &[&Gates]) -> Vec<bool> {
    let given = 0..layers[0].signals().start;
    let mut values = Vec::from_iter(given.map(|at| (2 * letter) >> at & 1 == 1));
    for gates in layers {
        for signal in gates.signals() {
            values.push(gates.operands(signal).iter().all(|&it| value(&values, it)));
        }
    }
    values
}

/// Each transition as its letters, target and priority. In a letter, proposition `n` is bit `n`.
fn show(specification: &Specification) -> String {
    let mut states = Vec::new();
    for state in specification.states() {
        let edges = state.edges.iter().map(|edge| {
            let layers = [&specification.header().aliases, &state.gates];
            let letters = (0..1 << specification.header().names.len())
                .filter(|&letter| value(&evaluate(letter, &layers), edge.label));
            let letters = String::from_iter(letters.map(|letter| letter.to_string()));
            format!("[{letters}]{}:{}", edge.target, edge.priority)
        });
        states.push(Vec::from_iter(edges).join(" "));
    }
    states.join("; ")
}

/// Asserts how the error starts: with its kind, line, column and message.
fn assert_refused<T>(outcome: Result<T, Error>, expected: &str) {
    let error = outcome.err().unwrap_or_else(|| panic!("read: {expected}"));
    let found = format!("{:?} {error}", error.kind()).replacen(" f:", " ", 1);
    assert!(found.starts_with(expected), "{found}\nis not: {expected}");
}

fn assert_all_refused(complete: impl Fn(&str) -> String, table: &[(&str, &str)]) {
    for (part, expected) in table {
        let text = complete(part);
        assert_refused(Specification::read("f", text.as_bytes()), expected);
    }
}

#[test]
fn states_and_transitions_are_read_as_written() {
    for (states, expected) in [
        ("State: 0", ""),
        ("State: 0 [t] 0 [f] 0", "[0123]0:1 []0:1"),
        ("State: 0 [0] 0 [!1] 0 [!!!0] 0", "[13]0:1 [01]0:1 [02]0:1"),
        ("State: 0 [0 | 1 & !0 & f] 0", "[13]0:1"),
        ("State: 0 [!0 & 1 | 0 & !1 | f] 0", "[12]0:1"),
        ("State: 0 [(0 | 1) & !0] 0", "[2]0:1"),
        ("State: 0 [t & !(0 & !(!1 | f)) & (1 | (0))] 0", "[12]0:1"),
        ("State: 1 [0] 0 State: 0 [1] 1", "[23]1:1; [13]0:1"),
        ("State: 0 [0] 1 State: 1 State: 2", "[13]1:1; ; "),
        (
            "State: 0 0 1 0 {2} 0 State: 1",
            "[0]0:1 [1]1:1 [2]0:6 [3]0:1; ",
        ),
        ("State: [0 & 1] 0 0 {0} 0", "[3]0:2 [3]0:1"),
        ("State: [0] 0", ""),
        ("State: 0 {1} [0] 0 [!0] 0 {}", "[13]0:5 [02]0:5"),
        ("State: 0 {1} [0] 0 {0} [!0] 0 {2}", "[13]0:5 [02]0:6"),
        ("State: 0 [0] 0 {1 0} [!0] 0 {0 2 1 1}", "[13]0:5 [02]0:6"),
        (r#"State: 0 "\" /* --END-- \\" {0} [t] 0"#, "[0123]0:2"),
        (
            "State:/* \" /* é */ [f] 0 */0[/**/0/*/*/**/*/*/]0{0}",
            "[13]0:2",
        ),
    ] {
        assert_eq!(show(&read(&with_states(states))), expected, "{states}");
    }
    assert_eq!(show(&read(&with_acceptance("0 t", "0"))), "[0]0:0");
}

#[test]
fn items_come_in_any_order_and_layout() {
    let mut items = [
        "States: 2",
        "Start: 1",
        r#"AP: 3 "x y" "a[\"0\"]" "\\é""#,
        "controllable-AP: 2 0 2",
        "Alias: @t 0 & !1 Alias: @0-_ !@t | 2",
        "acc-name: co-Buchi",
        "Acceptance: 1 Fin(0)",
        r#"tool: "Start: 0" "1" properties: a-b properties: !c my.own: 1 t "--BODY--""#,
    ];
    let body = "--BODY-- State: 0 [@t] 1 {0} State: 1 [!@0-_ | 1 & 2] 0 --END--";
    for (start, space) in [
        ("HOA: v1", " "),
        ("HOA:v1.1", "\n"),
        ("\u{feff}HOA: v1", "\r\n"),
        ("\n\n  HOA: v1", "\r"),
        ("/* HOA: v2\n*/ HOA: v1", "\t"),
        ("HOA: v1", "/**/"),
    ] {
        for _ in 0..items.len() {
            items.rotate_left(1);
            let text = [start, &items.join(space), body, ""].join(space);
            let Ok(System::Specification(found)) = System::read("f", text.as_bytes()) else {
                panic!("{text}");
            };
            assert_eq!(show(&found), "[15]1:3; [167]0:0", "{text}");
            assert_eq!(found.inputs(), ["a[\"0\"]"]);
            assert_eq!(found.outputs(), ["x y", "\\é"]);
            assert_eq!((found.header().start, found.states().len()), (1, 2));
            assert!(found.warnings().is_empty());
        }
        items.reverse();
    }
}

/// The condition of `parity NAME COUNT`. Where `swaps` has a bit, the rest comes first.
fn parity(name: &str, count: usize, swaps: usize) -> String {
    let accepts = |set: usize| set.is_multiple_of(2) == name.ends_with("even");
    let mut inside_out = Vec::from_iter(0..count);
    if name.starts_with("min") {
        inside_out.reverse();
    }
    let condition = inside_out.into_iter().fold(String::new(), |rest, set| {
        let (atom, sign) = [("Fin", '&'), ("Inf", '|')][usize::from(accepts(set))];
        match swaps >> (set % 8) & 1 {
            _ if rest.is_empty() => format!("{atom}({set})"),
            0 => format!("{atom}({set}) {sign} ({rest})"),
            _ => format!("({rest}) {sign} {atom}({set})"),
        }
    });
    let constant = ["f", "t"][usize::from(matches!(name, "max odd" | "min even"))];
    let condition = if count == 0 { constant } else { &condition };
    format!("{count} {condition} acc-name: parity {name} {count}")
}

/// The priority of a transition in no set, and then of one in each set.
fn priorities(acceptance: &str) -> Vec<u32> {
    let count = acceptance.split(' ').next().unwrap().parse().unwrap();
    let edges = String::from_iter((0..count).map(|set: u32| format!(" [f] 0 {{{set}}}")));
    let specification = read(&with_acceptance(acceptance, &format!("[f] 0{edges}")));
    assert_eq!(specification.warnings(), [""; 0]);
    Vec::from_iter(specification.states()[0].edges.iter().map(|it| it.priority))
}

#[test]
fn each_kind_of_parity_keeps_its_order_and_its_winners() {
    let small = (0..6).flat_map(|count| (0..1 << count).map(move |swaps| (count, swaps)));
    for (count, swaps) in small.chain([(3000, 0), (3001, 0b1011_0010)]) {
        for name in ["max even", "max odd", "min even", "min odd"] {
            let found = priorities(&parity(name, count, swaps));
            // No set counts as -1 for the maximum, and as `count` for the minimum.
            let mut sets = Vec::from_iter((-1..).zip(found));
            if name.starts_with("min") {
                sets[0].0 = count as i32;
                sets[1..].reverse();
            }
            assert!(sets.is_sorted_by(|a, b| a.1 < b.1), "{name} {count}");
            for (set, priority) in sets {
                let accepts = (set % 2 == 0) == name.ends_with("even");
                assert_eq!(priority % 2 == 0, accepts, "{name} {count}: {set}");
            }
        }
    }
}

#[test]
fn any_chain_of_sets_is_a_parity_condition() {
    for (acceptance, expected) in [
        ("0 t acc-name: all", &[0][..]),
        ("0 f acc-name: none", &[1]),
        ("2 ((t))", &[0, 0, 0]),
        ("1 Inf(0) acc-name: Buchi", &[1, 2]),
        ("1 Fin ( 0 ) acc-name: co-Buchi", &[0, 3]),
        ("2 Fin(0) & Inf(1) acc-name: Rabin 1", &[1, 5, 2]),
        ("2 Fin(0) | Inf(1) acc-name: Streett 1", &[0, 3, 4]),
        ("3 Inf(1)", &[1, 1, 2, 1]),
        ("3 Inf(2) | Fin(1) | Inf(0)", &[0, 4, 3, 6]),
        ("2 Fin(0) & Fin(1)", &[0, 5, 3]),
        ("1 Inf(0) | t", &[0, 2]),
        ("1 f & Fin(0)", &[1, 3]),
        ("1 Fin(0) & Inf(0)", &[1, 5]),
        ("1 Fin(0) | Inf(0)", &[0, 4]),
    ] {
        assert_eq!(priorities(acceptance), expected, "{acceptance}");
    }
}

/// `parity NAME COUNT` as a disjunction of conjunctions, or the reverse, with its parts turned.
fn flat(name: &str, count: usize, is_disjunction: bool, turns: usize) -> String {
    let accepts = |set: usize| set.is_multiple_of(2) == name.ends_with("even");
    let (own, other, inner, outer) = match is_disjunction {
        true => ("Inf", "Fin", " & ", " | "),
        false => ("Fin", "Inf", " | ", " & "),
    };
    let mut sets = Vec::from_iter(0..count);
    let mut otherwise = accepts(count);
    if name.starts_with("max") {
        sets.reverse();
        otherwise = accepts(1);
    }
    let join = |mut parts: Vec<String>, sign| {
        let by = turns % parts.len();
        parts.rotate_left(by);
        format!("({})", parts.join(sign))
    };
    let (mut terms, mut before) = (Vec::new(), Vec::new());
    for set in sets {
        match accepts(set) == is_disjunction {
            true => terms.push(join(
                [&before[..], &[format!("{own}({set})")]].concat(),
                inner,
            )),
            false => before.push(format!("{other}({set})")),
        }
    }
    terms.extend((otherwise == is_disjunction).then(|| join(before, inner)));
    format!(
        "{count} {} acc-name: parity {name} {count}",
        join(terms, outer)
    )
}

#[test]
fn a_flat_condition_has_the_priorities_of_the_nested_one() {
    for name in ["max even", "max odd", "min even", "min odd"] {
        for (count, turns) in (2..9).flat_map(|it| (0..4).map(move |by| (it, by))) {
            for is_disjunction in [true, false] {
                let text = flat(name, count, is_disjunction, turns);
                let nested = priorities(&parity(name, count, 0));
                assert_eq!(priorities(&text), nested, "{text}");
            }
        }
    }
    let nested = priorities(&parity("max odd", 64, 0));
    assert_eq!(priorities(&flat("max odd", 64, true, 0)), nested);
    let exclusive = "3 Inf(2) | Fin(2) & Fin(1) & Inf(0) | Fin(0) & Fin(1) & Fin(2) & f";
    assert_eq!(priorities(exclusive), [1, 2, 5, 6]);
    let huge = with_acceptance(&flat("max odd", 600, true, 0), "");
    assert_refused(
        Specification::read("f", huge.as_bytes()),
        "Limit 2:13: past the limit of 67108864 steps",
    );
}

#[test]
fn a_name_that_contradicts_the_condition_is_a_warning() {
    for (acceptance, name) in [
        ("1 Fin(0)", "Buchi"),
        ("1 Inf(0)", "co-Buchi"),
        ("1 Inf(0) | t", "Buchi"),
        ("0 f", "all"),
        ("0 t", "none"),
        ("2 Fin(1) & Inf(0)", "parity min even 2"),
        ("2 Fin(1) & Inf(0)", "parity max odd 2"),
        ("2 Fin(1) & Inf(0)", "parity max even 3"),
        ("1 Fin(0)", "parity least uneven 1"),
        ("1 Inf(0)", "parity max even"),
        ("1 Inf(0)", "generalized-Buchi 2"),
    ] {
        let text = with_acceptance(&format!("{acceptance}\nacc-name: {name}"), "[t] 0");
        let warning = "f:3:11: `acc-name:` names another condition than `Acceptance:`";
        assert!(read(&text).warnings()[0].starts_with(warning), "{text}");
        let unnamed = with_acceptance(acceptance, "[t] 0");
        assert_eq!(show(&read(&text)), show(&read(&unnamed)));
    }
}

#[test]
fn brackets_comments_and_aliases_nest_to_any_depth() {
    let nested = |open: &str, inside: &str, close: &str| {
        [&open.repeat(100_000), inside, &close.repeat(100_000)].concat()
    };
    for label in [
        nested("(", "0", ")"),
        nested("!(t & ", "0", ")"),
        nested("/*", " ", "*/") + "0",
    ] {
        let text = with_states(&format!("State: 0 [{label}] 0"));
        assert_eq!(show(&read(&text)), "[13]0:1");
    }
    assert_eq!(
        priorities(&format!("1 {}", nested("(", "Inf(0)", ")"))),
        [1, 2]
    );
    // Written out, the last alias would have 2^1000 atoms.
    let doubled = (0..1000).map(|at| format!(" Alias: @{} @{at} & @{at}", at + 1));
    let aliases = format!("Alias: @0 1{}", String::from_iter(doubled));
    let text = with_item(&aliases).replace("[t]", "[@1000]");
    assert_eq!(show(&read(&text)), "[23]0:1");
}

#[test]
fn a_faulty_header_is_refused_at_its_place() {
    #[rustfmt::skip]
    assert_all_refused(str::to_owned, &[
        ("", "Invalid 1:1: expected `HOA:`, which starts a specification"),
        ("des (0,0,1)", "Invalid 1:1: expected `HOA:`"),
        ("HOA: v2", "Unsupported 1:6: only the versions v1 and v1.1 of HOA are known"),
        ("HOA: v1\n--BODY--", "Unsupported 2:1: the header has no `Start:`"),
        ("HOA: v1 Start: 0\n--BODY--", "Unsupported 2:1: the header has no `controllable-AP:`"),
        ("HOA: v1 Start: 0 controllable-AP:\n--BODY--", "Unsupported 2:1: the header has no `Acceptance:`"),
        ("HOA: v1 Start: 0 & 1", "Unsupported 1:18: the automaton is not deterministic: it is alternating"),
        ("HOA: v1 Start: 0 1", "Invalid 1:18: expected the next item of the header, or `--BODY--`"),
        ("HOA: v1 Start: 0 controllable-AP: 0", "Invalid 1:35: there is no proposition 0: the header declares 0"),
        (HEADER, "Invalid 1:89: expected `--BODY--`, but the file ends: was it cut short?"),
    ]);
    #[rustfmt::skip]
    assert_all_refused(with_item, &[
        ("Start: 1", "Unsupported 2:1: the automaton is not deterministic: it has a second initial state"),
        ("controllable-AP: 0", "Invalid 2:1: the header has `controllable-AP:` twice"),
        ("Acceptance: 0 t", "Invalid 2:1: the header has `Acceptance:` twice"),
        ("AP: 0", "Invalid 2:1: the header has `AP:` twice"),
        ("State: 0", "Invalid 2:1: expected `--BODY--`"),
        ("Alphabet: 1 \"a\"", "Unsupported 2:1: `Alphabet:` is not known, and may change the meaning"),
        ("name: \"a\" [0] 1", "Invalid 2:11: expected the next item of the header"),
        ("_own: 1", "Unsupported 2:1: `_own:` is not known"),
        ("spot-state-player: 0", "Unsupported 2:1: this game is split"),
        ("spot.state-player: 0", "Unsupported 2:1: this game is split"),
        ("synt-moore: yes", "Invalid 2:13: expected `true` or `false`"),
        ("synt-moore: true false", "Invalid 2:18: expected the next item of the header"),
        ("synt-moore: true synt-moore: false", "Invalid 2:18: the header has `synt-moore:` twice"),
        ("States: 0", "Invalid 1:16: there is no state 0: the header declares 0, numbered from 0"),
        ("States: 01", "Invalid 2:9: expected a number below 2^32, without a leading zero"),
        ("States: 4294967296", "Invalid 2:9: expected a number below 2^32"),
        ("States: -1", "Invalid 2:9: expected a number below 2^32"),
        ("States: 4294967295", "Invalid 3:25: state 1 is not listed: write `State: 1`"),
        ("Alias: a 0", "Invalid 2:8: expected the `@name` of an alias that is not yet defined"),
        ("Alias: @a 0 Alias: @a 1", "Invalid 2:20: expected the `@name` of an alias"),
        ("Alias: @a @a", "Invalid 2:11: expected the number of a proposition, an alias defined before"),
        ("Alias: @a @b Alias: @b 0", "Invalid 2:11: expected the number of a proposition"),
        ("Alias: @a 0 1", "Invalid 2:13: expected the next item of the header"),
        ("name: \"a\\\"", "Invalid 2:7: this string has no closing quote"),
        ("/* /* */", "Invalid 2:1: this comment is not closed; comments nest"),
        ("/*/", "Invalid 2:1: this comment is not closed"),
        ("// a remark", "Invalid 2:1: HOA has this character only in strings and comments"),
        ("name: é", "Invalid 2:7: HOA has this character only in strings and comments"),
        ("tool: --ABORT--", "Invalid 2:7: the program that wrote this automaton aborted it"),
    ]);
}

#[test]
fn a_name_that_other_readers_might_take_for_another_is_refused() {
    let odd = "Unsupported 2:7: a name must not be empty, and must be free of control characters";
    #[rustfmt::skip]
    assert_all_refused(with_names, &[
        ("2 \"a\"", "Invalid 3:1: expected 2 names in quotes"),
        ("1 a", "Invalid 2:7: expected 1 names in quotes"),
        ("1 \"a\" \"b\"", "Invalid 2:11: expected the next item of the header"),
        ("2 \"a\" \"a\"", "Invalid 2:11: two propositions have this name"),
    ]);
    for name in ["", " a", "a\u{a0}", "a\nb", "a\tb", "a\\n", "\\\\\\a"] {
        assert_all_refused(with_names, &[(&format!("1 \"{name}\""), odd)]);
    }
    let latin = with_names("1 \"?\"").into_bytes().into_iter();
    let latin = Vec::from_iter(latin.map(|byte| if byte == b'?' { 0xe9 } else { byte }));
    assert_refused(
        Specification::read("f", &latin[..]),
        "Invalid 2:8: this is neither UTF-8",
    );
}

#[test]
fn what_is_no_parity_condition_is_refused() {
    let other = "Unsupported 2:13: this is no parity condition";
    #[rustfmt::skip]
    assert_all_refused(|it| with_acceptance(it, ""), &[
        ("2 Inf(0) & Inf(1)", other),
        ("2 Fin(0) | Fin(1)", other),
        ("4 Fin(0) & Inf(1) | Fin(2) & Inf(3)", other),
        ("4 (Fin(0) | Inf(1)) & (Fin(2) | Inf(3))", other),
        ("3 Inf(2) | Inf(0) & Inf(1)", other),
        ("5 Inf(0) | Fin(1) & Inf(2) | Fin(3) & Inf(4)", other),
        ("2 Inf(0) & Fin(1) | Fin(0) & Inf(1)", other),
        ("1 Inf(!0)", "Unsupported 2:19: this is no parity condition"),
        ("1 Inf(1)", "Invalid 2:19: there is no acceptance set 1: the header declares 1"),
        ("1 inf(0)", "Invalid 2:15: expected `Inf`, `Fin`, `t`, `f` or `(`"),
        ("1 Inf 0", "Invalid 2:19: expected `(`"),
        ("2 Inf(0 1)", "Invalid 2:21: expected `)`"),
        ("2 Inf(0) Fin(1)", "Invalid 2:22: expected the next item of the header"),
        ("1", "Invalid 3:1: expected `Inf`, `Fin`"),
        ("Inf(0)", "Invalid 2:13: expected a number"),
    ]);
}

#[test]
fn a_faulty_body_is_refused_at_its_place() {
    #[rustfmt::skip]
    assert_all_refused(with_states, &[
        ("", "Invalid 4:1: state 0 is not listed: write `State: 0`, even if it has no transitions"),
        ("State: 0 [t] 1", "Invalid 4:1: state 1 is not listed"),
        ("State: 0 State: 2", "Invalid 4:1: state 1 is not listed"),
        ("State: 0 [t] 4294967295", "Invalid 4:1: state 1 is not listed"),
        ("State: 0 State: 0", "Invalid 3:17: state 0 is listed twice"),
        ("[t] 0", "Invalid 3:1: expected `State:` or `--END--`"),
        ("State: 0 Start: 0", "Invalid 3:10: expected `State:` or `--END--`"),
        ("State: 0 [t] 0 & 0", "Unsupported 3:16: the automaton is not deterministic: it is alternating"),
        ("State: 0 [t] 0 0", "Invalid 3:16: expected a label on all transitions of a state, or on the state, or on neither"),
        ("State: 0 0 [t] 0", "Invalid 3:12: expected a label on all transitions"),
        ("State: [t] 0 [t] 0", "Invalid 3:14: expected a label on all transitions"),
        ("State: 0 0 0 0", "Invalid 3:8: without labels, a state needs 2^2 transitions, and this has 3"),
        ("State: 0 0 0 0 0 0", "Invalid 3:8: without labels, a state needs 2^2 transitions, and this has 5"),
        ("State: 0 [2] 0", "Invalid 3:11: there is no proposition 2: the header declares 2"),
        ("State: 0 [01] 0", "Invalid 3:11: expected a number below 2^32, without a leading zero"),
        ("State: 0 [] 0", "Invalid 3:11: expected the number of a proposition"),
        ("State: 0 [a] 0", "Invalid 3:11: expected the number of a proposition"),
        ("State: 0 [0 && 1] 0", "Invalid 3:14: expected the number of a proposition"),
        ("State: 0 [0 1] 0", "Invalid 3:13: expected `]`"),
        ("State: 0 [(0] 0", "Invalid 3:13: expected `)`"),
        ("State: 0 [0)] 0", "Invalid 3:12: expected `]`"),
        ("State: 0 [t] {0}", "Invalid 3:14: expected a number"),
        ("State: 0 {3}", "Invalid 3:11: there is no acceptance set 3: the header declares 3"),
        ("State: 0 [t] 0 {0", "Invalid 4:1: expected `}`"),
        ("State: 0 [t] 0 {0} {1}", "Invalid 3:20: expected a label on all transitions"),
        ("State: 0 --END-- HOA: v1", "Unsupported 3:18: the file goes on after its automaton"),
    ]);
    #[rustfmt::skip]
    assert_all_refused(|it| with_states(it).replacen('\n', " States: 1\n", 1), &[
        ("State: 0 State: 1", "Invalid 3:17: there is no state 1: the header declares 1"),
        ("State: 0 [t] 1", "Invalid 3:14: there is no state 1"),
    ]);
    let late_start = with_states("State: 0").replace("Start: 0", "Start: 1");
    assert_all_refused(
        str::to_owned,
        &[(&late_start, "Invalid 4:1: state 1 is not listed")],
    );
    let after_blank_lines = format!("\n\r\n{}", with_states("State: 0 [2] 0"));
    assert_refused(
        System::read("f", after_blank_lines.as_bytes()),
        "Invalid 5:11: ",
    );
}

#[test]
fn a_specification_that_is_cut_short_is_refused() {
    let text = with_states("State: 0 \"a\\\"\" {0} /* b */ [0 & (1 | !0)] 0 {1 2} [!0] 0");
    for length in 0..text.len() {
        assert!(Specification::read("f", &text.as_bytes()[..length]).is_err());
    }
}

#[test]
fn propositions_and_acceptance_sets_have_limits() {
    let names = |count: u64| {
        let names = String::from_iter((0..count).map(|at| format!(" \"p{at}\"")));
        with_names(&format!("{count}{names}"))
    };
    let sets = |count: u64| with_acceptance(&format!("{count} Inf({})", count - 1), "");
    let [propositions, most_sets] =
        [limits::PROPOSITIONS, limits::ACCEPTANCE_SETS].map(limits::Limit::most);
    assert_eq!(read(&names(propositions)).inputs().len(), 1000);
    read(&sets(most_sets));
    #[rustfmt::skip]
    assert_all_refused(str::to_owned, &[
        (&names(propositions + 1), "Limit 2:5: past the limit of 1000 propositions"),
        (&sets(most_sets + 1), "Limit 2:13: past the limit of 16777216 acceptance sets"),
        (&names(64).replace("[t]", ""), "Invalid 3:17: without labels, a state needs 2^64 transitions"),
    ]);
}

/// `x` is `a` without the latch, and `y z` is always true. The latch keeps the negation of `x`.
const CIRCUIT: &str = "aag 4 2 1 2 1\n2\n4\n6 9\n8\n1\n8 2 7\ni0 a\ni1 b\no0 x\no1 y z\n";

#[test]
fn circuits_are_read_as_written() {
    for text in [
        CIRCUIT,
        CIRCUIT.trim_end(),
        &CIRCUIT.replace('\n', "\r\n"),
        &CIRCUIT.replace("8 2 7", "8 7 2"),
        &format!("{CIRCUIT}c"),
        &format!("{CIRCUIT}c\n\n8 0 0\no0 other\r\0é"),
    ] {
        let circuit = Circuit::read("f", text).unwrap();
        assert_eq!(circuit.input_names, ["a", "b"]);
        assert_eq!(circuit.output_names, ["x", "y z"]);
        assert_eq!(circuit.latches, [Literal(9)]);
        assert_eq!(circuit.outputs, [Literal(8), Literal::TRUE]);
        let is_true = |&letter: &usize| evaluate(letter, &[&circuit.gates])[4];
        assert_eq!(Vec::from_iter((0..8).filter(is_true)), [1, 3]);
    }
    assert_eq!(Circuit::read("f", "aag 0 0 0 0 0").unwrap().gates.size(), 0);
}

#[test]
fn only_the_plainest_form_of_a_circuit_is_read() {
    #[rustfmt::skip]
    let table: [(usize, &str, &[&str]); 9] = [
        (1, "`aag M I L O A`, where M is I + L + A", &[
            "", "aig 4 2 1 2 1", "\u{feff}aag 4 2 1 2 1", "aag 5 2 1 2 1", "aag 3 2 1 2 1",
            "aag 4 2 1 2", "aag 4 2 1 2 1 0", "aag 4 2 1 2 1 ", "aag  4 2 1 2 1", "aag 4\t2 1 2 1",
            "aag 04 2 1 2 1", "aag +4 2 1 2 1", "aag 4 2 1 2 1\r2", "aag 0 4294967295 1 0 0",
            "aag 1073741824 1073741824 0 0 0",
        ]),
        (2, "the next input: 2, 4, 6, …", &["", "4", "3", " 2"]),
        (4, "the next latch and its next value, with no initial value", &[
            "6", "7 9", "8 9", "6 10", "6 9 0", "6 9 1", "6 9 6",
        ]),
        (5, "the literal of an output", &["10", "-1", "8 8", "4294967296"]),
        (7, "the next gate and two earlier literals", &[
            "9 2 7", "6 2 4", "10 2 7", "8 8 7", "8 2 8", "8 2 9", "8 2", "8 2 7 4",
        ]),
        (8, "`i0 NAME`", &["c", "i1 b", "i0", "i00 a"]),
        (10, "`o0 NAME`", &["l0 latch", "i2 c"]),
        (11, "`o1 NAME`", &["o0 x"]),
        (12, "`c`, which starts the comment section", &["", "c ", "comment", "o0 y", "l0 latch"]),
    ];
    for (number, form, faulty) in table {
        for &line in faulty {
            let mut lines = Vec::from_iter(CIRCUIT.lines().chain(["c", ""]));
            lines[number - 1] = line;
            let expected = format!("Invalid {number}:1: expected {form}");
            assert_refused(Circuit::read("f", &lines.join("\n")), &expected);
        }
    }
    for (number, (end, _)) in (2..11).zip(CIRCUIT.match_indices('\n')) {
        let expected = format!("Invalid {number}:1: expected");
        assert_refused(Circuit::read("f", &CIRCUIT[..end]), &expected);
    }
    let vast = Circuit::read("f", "aag 1073741823 0 0 4294967295 1073741823\n0\n");
    assert_refused(vast, "Invalid 3:1: expected the literal of an output");
}
