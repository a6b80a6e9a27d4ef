//! Path formulas as a user meets them: verdicts, lassos, limits, and the formulas of the manual.

use mucert::Prover;
use mucert_inputs::formula::Property;
use mucert_inputs::{Model, ModelBuilder, Player, Source, StateId};
use mucert_tests::{Scratch, root};

const MACHINE: &str = "busy(2) Bool \"false\" \"true\"\njobs(3) Nat \"0\" \"1\" \"2\"\n---\n0 0\n1 1\n1 2\n0 2\n---\n\
                       1 2 \"req(1)\"\n2 3 \"retry\"\n3 2 \"retry\"\n2 1 \"ack(1)\"\n3 4 \"crash\"\n";

/// The states in which a formula holds.
fn satisfied(model: &Model, text: &str) -> Vec<bool> {
    let property = Property::parse(&Source::new("formula", text), None).unwrap();
    let proof = Prover::new().all_states(true).prove(model, &property);
    let proof = proof.unwrap_or_else(|error| panic!("{text}: {error}"));
    proof
        .winners()
        .iter()
        .map(|&it| it == Player::Even)
        .collect()
}

/// The rows of the table on a page whose heading starts so, without their backquotes.
fn table(page: &str, heading: &str) -> Vec<Vec<String>> {
    let page = std::fs::read_to_string(root().join(page)).unwrap();
    let rows = page
        .lines()
        .skip_while(|line| !line.starts_with(heading))
        .skip(2);
    let cell = |cell: &str| cell.trim_matches('`').replace("\\|", "|");
    let row = |line: &str| line[2..line.len() - 2].split(" | ").map(cell).collect();
    rows.take_while(|line| !line.is_empty()).map(row).collect()
}

#[test]
fn a_failure_is_told_as_a_lasso_with_what_is_never_met() {
    let here = Scratch::empty();
    here.write("machine.fsm", MACHINE);
    let formulas = [
        "forall i: Nat. G(req(i) => F ack(i) || F crash)",
        "WF{crash} && WF{ack(1)} => G(busy => F !busy)",
        "SF{ack(1)} && SF{crash} => GF req(1)",
        "G val(jobs < 2)",
        "G(req(1) => X(busy U ack(1)))",
        "AG(busy => A[F !busy])",
        "E[G !busy]",
    ];
    let told = formulas.map(|text| {
        here.mucert(&["prove", "machine.fsm", "-e", text, "--strict"])
            .exits(1)
            .stdout
    });
    insta::assert_snapshot!(told.join("\n"));
    let result = here
        .mucert(&["prove", "machine.fsm", "-e", formulas[1], "--json"])
        .json();
    let lasso = &result["counterexample"];
    assert!(lasso["shape"] == "lasso" && lasso["loop_start"] == 1 && lasso["steps"][2]["to"] == 2);
}

#[test]
fn a_witness_is_told_and_its_claim_is_checked_and_inspected() {
    let (here, text) = (Scratch::empty(), "E[GF ack(1) && GF retry]");
    here.write("machine.fsm", MACHINE);
    here.mucert(&["prove", "machine.fsm", "-e", text, "-o", "cert"])
        .exits(0);
    here.check(&[
        "cert",
        "machine.fsm",
        "-e",
        "E([]<>ack(1) & []<>retry)",
        "--strict",
    ])
    .exits(0);
    here.check(&["cert", "machine.fsm", "-e", "GF ack(1) && GF retry"])
        .exits(3)
        .complains("OtherProperty");
    here.mucert(&["inspect", "cert"])
        .prints("E[G(F(ack(1))) && G(F(retry))]");
    let explained = here
        .mucert(&["explain", "cert", "machine.fsm", "--aut", "loop.aut"])
        .exits(0);
    explained.prints("witness: a lasso of 1 step and then a loop of 4 steps");
    here.mucert(&["prove", "loop.aut", "-e", text])
        .exits(0)
        .prints("3 states, 4 transitions");

    here.mucert(&["prove", "machine.fsm", "-e", "F busy", "-o", "cert"])
        .exits(0);
    here.mucert(&["explain", "cert", "machine.fsm"])
        .exits(0)
        .prints("every path from there satisfies it");
    here.mucert(&["explain", "cert", "machine.fsm", "--aut", "part.aut"])
        .exits(2)
        .complains(".fsm");
}

#[test]
fn a_parameter_is_not_left_out_of_evidence_that_would_take_it_for_an_action() {
    let here = Scratch::empty();
    here.write(
        "on.fsm",
        "on(2) Bool \"false\" \"true\"\n---\n1\n---\n1 1 \"a\"\n",
    );
    for text in ["A[on U on]", "G on"] {
        here.mucert(&["prove", "on.fsm", "-e", text, "-o", "cert"])
            .exits(0);
        let outcome = here.mucert(&["explain", "cert", "on.fsm", "--aut", "part.aut"]);
        outcome.exits(2).complains("reads state parameters");
    }
}

#[test]
fn a_path_stays_in_a_deadlock_where_ctl_ends() {
    let model = Model::read("machine", MACHINE.as_bytes()).unwrap();
    for (text, in_the_deadlock) in [
        ("AX busy", true),
        ("A[X busy]", false),
        ("EX !busy", false),
        ("E[X !busy]", true),
        ("G !{true}", true),
        ("F {!crash}", false),
        ("WF{true} && SF{true}", true),
    ] {
        assert_eq!(satisfied(&model, text)[3], in_the_deadlock, "{text}");
    }
}

#[test]
fn data_reaches_into_path_formulas() {
    let model = Model::read("machine", MACHINE.as_bytes()).unwrap();
    for (text, holds) in [
        ("G(forall i: Nat. ack(i) => X req(i))", true),
        ("forall i: Nat. F req(i)", false),
        ("exists i: Int. req(i) && X !ack(i + 1)", true),
        ("G({exists i: Nat. ack(i)} => ack(jobs))", true),
        ("G !ack(jobs + 1) && F req(jobs + 1)", true),
        (
            "forall n: Nat. G(val(jobs == n) && retry => X val(jobs != n))",
            true,
        ),
        ("(forall i: Nat. SF{ack(i)}) => GF req(1) || F crash", true),
        ("(forall i: Nat. WF{ack(i)}) => GF req(1) || F crash", false),
        // Only the model bounds `n`.
        (
            "nu Z(n: Int = 0). A[G(val(jobs >= n) || X req(1) || req(1))] && [req(1)]Z(n + 1) && [ack(1)]Z(n - 1)",
            true,
        ),
        (
            "nu Z(n: Int = 0). E[X X val(jobs == n + 1)] && [req(1)]Z(n + 1) && [ack(1)]Z(n - 1)",
            false,
        ),
        // The value that is unknown does not matter.
        ("F(busy || !{true} || val(1 div 0 == 0))", true),
        ("G(!busy && {true} && val(1 div 0 == 0))", false),
    ] {
        assert_eq!(satisfied(&model, text)[0], holds, "{text}");
    }
    let unknown =
        Property::parse(&Source::new("f", "F(crash || val(1 div 0 == 0))"), None).unwrap();
    assert!(Prover::new().prove(&model, &unknown).is_err());
}

/// A ring of `count` states, in each of which `step(i)` leads on and `wait` stays.
fn ring(count: u32) -> Model {
    let mut builder = ModelBuilder::new();
    for i in 0..count {
        builder.transition(StateId(i), "wait", StateId(i)).unwrap();
        builder
            .transition(StateId(i), &format!("step({i})"), StateId((i + 1) % count))
            .unwrap();
    }
    builder.build(StateId(0), count as usize).unwrap()
}

#[test]
fn a_hundred_assumptions_of_each_kind_stay_within_the_limits() {
    let model = ring(100);
    for assumption in [
        "WF{step(#)}",
        "SF{step(#)}",
        "(GF <step(#)>true => GF step(#))",
        "(FG <step(#)>true -> GF step(#))",
        "([]<> <step(#)><wait>true -> []<> step(#))",
    ] {
        let all: Vec<_> = (0..100)
            .map(|i| assumption.replace('#', &i.to_string()))
            .collect();
        for (assumed, holds) in [(&all[..], true), (&all[..99], false)] {
            let text = format!("{} => GF step(0)", assumed.join(" && "));
            assert_eq!(satisfied(&model, &text), [holds; 100], "{assumption}");
        }
    }
}

/// Phase `i` repeats its action `a(i)`, and then the next one starts. The states list the phase.
fn phases(order: &[usize]) -> Model {
    let values: String = (0..order.len()).map(|it| format!(" \"{it}\"")).collect();
    let mut text = format!("phase({}) Nat{values}\n---\n", order.len());
    text.extend(order.iter().map(|phase| format!("{phase}\n")));
    text += "---\n";
    for (state, phase) in (1..).zip(order) {
        for target in [state, order.len().min(state + 1)] {
            text += &format!("{state} {target} \"a({phase})\"\n");
        }
    }
    Model::read("phases", text.as_bytes()).unwrap()
}

/// 30 operators, taken in turn from `operators`, between the instances of `atom` for `#`.
fn chain(atom: &str, operators: &str, to_the_left: bool) -> String {
    let atom = |number: usize| atom.replace('#', &number.to_string());
    let links = (1..=30).zip(operators.chars().cycle());
    match to_the_left {
        true => links.fold(atom(0), |left, (i, it)| {
            format!("({left} {it} {})", atom(i))
        }),
        false => links.fold(atom(30), |right, (i, it)| {
            format!("({} {it} {right})", atom(30 - i))
        }),
    }
}

const PHASE_ATOMS: [&str; 3] = [
    "a(#)",
    "val(phase == #)",
    "val(# <= phase && phase < # + 2)",
];

#[test]
fn a_chain_of_thirty_says_that_phases_come_in_order() {
    let order = Vec::from_iter(0..=30);
    let mut swapped = order.clone();
    swapped.swap(14, 17);
    for atom in PHASE_ATOMS {
        let [weak, strong] = ["W", "U"].map(|it| chain(atom, it, false));
        assert!(satisfied(&phases(&order), &weak)[0], "{atom}");
        assert!(!satisfied(&phases(&swapped), &weak)[0], "{atom}");
        // A phase may last for ever.
        assert!(!satisfied(&phases(&order), &strong)[0], "{atom}");
        assert!(
            satisfied(&phases(&order), &format!("E[{strong}]"))[0],
            "{atom}"
        );
        assert!(
            !satisfied(&phases(&swapped), &format!("E[{strong}]"))[0],
            "{atom}"
        );
    }
}

/// The last atom holds all along the one path from the last phase, and so does each chain.
#[test]
fn chains_of_every_shape_stay_within_the_limits() {
    let model = phases(&Vec::from_iter(0..=30));
    for atom in PHASE_ATOMS {
        for operators in ["W", "U", "R", "WU", "WUR"] {
            for to_the_left in [false, true] {
                let text = chain(atom, operators, to_the_left);
                assert!(satisfied(&model, &text)[30], "{text}");
                assert!(!satisfied(&model, &format!("!{text}"))[30], "{text}");
            }
        }
    }
}

/// One state, with a loop for each `ask(i)` and `give(i)`.
fn flower(count: usize) -> Model {
    let mut builder = ModelBuilder::new();
    for label in (0..count).flat_map(|i| [format!("ask({i})"), format!("give({i})")]) {
        builder.transition(StateId(0), &label, StateId(0)).unwrap();
    }
    builder.build(StateId(0), 1).unwrap()
}

fn conjunction(part: &str, numbers: std::ops::Range<usize>) -> String {
    Vec::from_iter(numbers.map(|i| part.replace('#', &i.to_string()))).join(" && ")
}

/// Commit 6e99e7d certified this claim and the next, so the limit must leave room for them.
#[test]
fn a_wide_invariant_adds_little_to_other_obligations() {
    let invariant = conjunction("!ask(#)", 10..1000);
    let goals = conjunction("F ask(#)", 0..10);
    let text = format!("E[G({invariant}) && {goals} && F(ask(0) && give(0))]");
    assert_eq!(satisfied(&flower(1000), &text), [false]);
}

#[test]
fn ninety_responses_stay_within_the_limits() {
    let responses = conjunction("G(ask(#) => (ask(#) W give(#)))", 0..90);
    let text = format!("E[{responses} && F(ask(0) && give(0))]");
    assert_eq!(satisfied(&flower(90), &text), [false]);
}

#[test]
fn an_automaton_that_explodes_is_refused_at_a_limit() {
    let each: Vec<_> = (0..40)
        .map(|i| format!("(X step({i}) || X X step({i}))"))
        .collect();
    let property = Property::parse(
        &Source::new("f", &format!("E[{}]", each.join(" && "))),
        None,
    );
    let error = Prover::new()
        .prove(&ring(40), &property.unwrap())
        .unwrap_err()
        .to_string();
    assert!(error.contains("steps in building an automaton"), "{error}");
}

#[test]
fn the_deepest_nesting_needs_no_deep_stack() {
    let model = ring(2);
    assert!(satisfied(&model, &format!("{}F {{true}}", "X ".repeat(990)))[0]);
    assert!(
        satisfied(
            &model,
            &format!("{}wait{}", "E[X ".repeat(490), "]".repeat(490))
        )[0]
    );
}

#[test]
fn both_forms_of_each_property_to_copy_agree() {
    let labels = "a tau error enter(0) enter(1) leave(0) request request reply lose get(1) get(2) put(1) tick reset";
    let labels: Vec<_> = labels.split(' ').collect();
    // Islands of three states, with transitions that a fixed sequence of numbers picks.
    let (mut builder, mut number) = (ModelBuilder::new(), 1_u64);
    let mut next = |bound: usize| {
        number = number.wrapping_mul(6364136223846793005).wrapping_add(1);
        (number >> 33) as usize % bound
    };
    for state in 0..3000 {
        for _ in 0..[0, 1, 1, 2, 2][next(5)] {
            let target = StateId(state / 3 * 3 + next(3) as u32);
            builder
                .transition(StateId(state), labels[next(labels.len())], target)
                .unwrap();
        }
    }
    let model = builder.build(StateId(0), 3000).unwrap();
    let mut rows = table("docs/guide/patterns.md", "| property |");
    rows.retain(|row| !row[2].starts_with("none"));
    assert_eq!(rows.len(), 11);
    for row in rows {
        let expected = satisfied(&model, &row[1]);
        assert!(
            expected.contains(&true) && expected.contains(&false),
            "{row:?}"
        );
        assert!(satisfied(&model, &row[2]) == expected, "{row:?}");
    }
}

/// Each pattern is compared with its definition, on every sequence of up to five actions.
#[test]
fn the_patterns_mean_what_their_scopes_say() {
    let (mut words, mut builder) = (vec![Vec::<&str>::new()], ModelBuilder::new());
    for rest in 0..781 {
        for action in ["open", "close", "request", "reply", "error"] {
            builder
                .transition(StateId(words.len() as u32), action, StateId(rest))
                .unwrap();
            words.push([&[action], &words[rest as usize][..]].concat());
        }
    }
    let model = builder.build(StateId(0), words.len()).unwrap();
    let meets = |pattern: usize, part: &[&str]| {
        let (first, last) = (
            |a| part.iter().position(|it| *it == a),
            |a| part.iter().rposition(|it| *it == a),
        );
        match pattern {
            1 => first("error").is_none(),
            2 => last("request") <= last("reply"),
            _ => first("reply").is_none_or(|reply| first("request").is_some_and(|it| it < reply)),
        }
    };
    let rows = table("docs/guide/patterns.md", "| scope |");
    assert_eq!(rows.len(), 5);
    for (scope, row) in rows.iter().enumerate() {
        for (pattern, formula) in row.iter().enumerate().skip(1) {
            let expected = words.iter().map(|word| {
                let closed = |from: usize| {
                    (from..word.len())
                        .find(|&it| word[it] == "close")
                        .map(|to| from..to)
                };
                let opens = (0..word.len()).filter(|&it| word[it] == "open");
                let parts: Vec<_> = match scope {
                    0 => Vec::from_iter(Some(0..word.len())),
                    1 => Vec::from_iter(closed(0)),
                    2 => opens.take(1).map(|it| it..word.len()).collect(),
                    3 => opens.filter_map(closed).collect(),
                    _ => opens
                        .map(|it| closed(it).unwrap_or(it..word.len()))
                        .collect(),
                };
                parts.into_iter().all(|part| meets(pattern, &word[part]))
            });
            assert!(expected.eq(satisfied(&model, formula)), "{formula}");
        }
    }
}
