//! Seeded random models and formulas: the evidence keeps the verdict, traces are shortest, and
//! the truth values that are told are right.

use mucert::Prover;
use mucert::inputs::formula::Property;
use mucert::inputs::{Model, Player, Source};
use mucert_tests::Scratch;

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = (self.0.wrapping_mul(6364136223846793005)).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    fn pick<'a>(&mut self, among: &[&'a str]) -> &'a str {
        among[self.below(among.len())]
    }

    fn transitions(&mut self, states: usize, count: usize) -> Vec<(usize, &'static str, usize)> {
        let labels = ["a", "a", "a", "b", "b", "c(0)", "c(1)"];
        let transition = |_| (self.below(states), self.pick(&labels), self.below(states));
        (0..count).map(transition).collect()
    }

    /// An `.fsm` file with the proposition `p`, after its number of states.
    fn model(&mut self) -> (usize, String) {
        let states = 1 + self.below(7);
        let mut model = "p(2) Bool \"false\" \"true\"\n---\n".to_owned();
        model.extend((0..states).map(|_| self.pick(&["0\n", "1\n"])));
        model += "---\n";
        for (from, label, to) in self.transitions(states, 2 * states) {
            model += &format!("{} {} \"{label}\"\n", from + 1, to + 1);
        }
        (states, model)
    }

    /// A formula of LTL, or else of CTL with modalities, with many parts under negations.
    fn signed(&mut self, depth: usize, is_linear: bool) -> String {
        if depth == 0 {
            let atoms = ["p", "!p", "val(!p)", "<b>true", "![c(0)]false", "<d>true"];
            return self.pick(&atoms).to_owned();
        }
        let [left, right] = [(); 2].map(|()| self.signed(depth - 1, is_linear));
        let form = match self.below(2) {
            0 => self.pick(&["!(L)", "L => R", "L <-> R", "L && R", "!(L || R)"]),
            _ if is_linear => self.pick(&["G(L)", "!F(L)", "X(L)", "L U R", "L W R"]),
            _ => self.pick(&[
                "AG(L)",
                "!EF(L)",
                "AF(L)",
                "E[L U R]",
                "[a*.b]L",
                "!<a>L",
                "A[F(G(L))]",
            ]),
        };
        format!("({})", form.replace('L', &left).replace('R', &right))
    }

    /// A formula in which the variables `X0` up to `bound` may occur.
    fn formula(&mut self, depth: usize, bound: usize) -> String {
        let path = self.pick(&["a", "b", "!a", "true", "true*", "a*.b", "(a + b)+", "c(1)"]);
        if depth == 0 {
            return match self.below(bound + 1) {
                0 => self
                    .pick(&["true", "false", "p", "!p", "!<b>true", "![a*]p"])
                    .into(),
                variable => format!("X{}", variable - 1),
            };
        }
        let kind = self.below(10);
        let inner = self.formula(depth - 1, bound + usize::from(kind < 2));
        match kind {
            0 => format!("(mu X{bound}. {inner})"),
            1 => format!("(nu X{bound}. {inner})"),
            2 => format!("({inner} && {})", self.formula(depth - 1, bound)),
            3 => format!("({inner} || {})", self.formula(depth - 1, bound)),
            4 => format!("(forall n: Nat. [c(n)]{inner})"),
            5 => format!("(exists n: Nat. <!c(n).c(n)>{inner})"),
            6 | 7 => format!("[{path}]{inner}"),
            _ => format!("<{path}>{inner}"),
        }
    }
}

#[test]
fn the_evidence_has_the_verdict_of_the_model() {
    let (here, mut random, mut verdicts) = (Scratch::empty(), Random(1), [0; 2]);
    for round in 0..200 {
        let (states, model) = random.model();
        here.write("model", &model);
        let formula = random.formula(4, 0);
        println!("{formula}\n{model}");
        let mut prove = vec![
            "prove",
            "--allow=all",
            "model",
            "-e",
            &formula,
            "-o",
            "cert",
        ];
        let part = ["part.aut", "part.fsm"][usize::from(formula.contains('p'))];
        let mut explain = vec![
            "explain",
            "--allow=all",
            "cert",
            "model",
            "--aut",
            part,
            "--html",
            "page",
        ];
        let from = (1 + random.below(states)).to_string();
        if round % 2 == 0 {
            prove.push("--all-states");
            explain.extend(["--from", &from]);
        }
        let proved = here.mucert(&prove).code;
        let explained = here.mucert(&explain).prints("\nwhy: ").code;
        assert!(round % 2 == 0 || proved == explained);
        let again = here
            .mucert(&["prove", "--allow=all", part, "-e", &formula])
            .exits(explained);
        assert!(!again.stderr.contains("header"), "{again:?}");
        verdicts[explained as usize] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
}

#[test]
fn a_counterexample_to_safety_is_a_shortest_one_with_either_engine() {
    let (here, mut random, mut longest) = (Scratch::empty(), Random(2), 0);
    for _ in 0..60 {
        let transitions = random.transitions(30, 75);
        let lines = transitions
            .iter()
            .map(|(s, a, t)| format!("({s},\"{a}\",{t})\n"));
        here.write(
            "model",
            format!("des (0,75,30)\n{}", lines.collect::<String>()),
        );
        // The fewest steps to a `c(0)` right after a `b`, by a search over (state, after a `b`).
        let (mut level, mut shortest) = (vec![(0, false)], None);
        for steps in 1..=60 {
            let onward = |&(state, after): &(usize, bool)| {
                let own = transitions.iter().filter(move |step| step.0 == state);
                own.map(move |&(_, label, to)| (to, label, after))
            };
            let next: Vec<_> = level.iter().flat_map(onward).collect();
            if next
                .iter()
                .any(|&(_, label, after)| after && label == "c(0)")
            {
                shortest = Some(steps);
                break;
            }
            level = next
                .iter()
                .map(|&(to, label, _)| (to, label == "b"))
                .collect();
            level.sort_unstable();
            level.dedup();
        }
        let Some(shortest) = shortest else { continue };
        longest = longest.max(shortest);
        for engine in ["auto", "fixpoint"] {
            let formula = "[(true + true.true.true)*.b.c(0)]false";
            let heading = format!("a trace of {shortest} steps");
            here.mucert(&[
                "prove",
                "--allow=all",
                "model",
                "-e",
                formula,
                "-o",
                "cert",
                "--engine",
                engine,
            ])
            .prints(&heading);
            here.mucert(&["explain", "--allow=all", "cert", "model"])
                .prints(&heading);
        }
    }
    assert!(longest >= 5);
}

/// The states, the text and the value of each sentence such as "In states 1 and 2, `p` is true".
/// A sentence that names no states has those of the one above it.
fn stated_values(why: &str) -> Vec<(Vec<usize>, &str, bool)> {
    let (mut stated, mut above) = (Vec::new(), Vec::<Vec<usize>>::new());
    for line in why.lines() {
        let sentence = line.trim_start_matches([' ', '-']);
        let depth = (line.len() - sentence.len()).saturating_sub(2) / 2;
        let mut pieces = sentence.split('`');
        let states = match pieces.next().unwrap() {
            "" => above[depth - 1].clone(),
            when if when.starts_with("In state") && !when.contains("path") => {
                let numbers = when.split([' ', ',']).filter_map(|it| it.parse().ok());
                numbers
                    .take(if when.contains("more") { 1 } else { 4 })
                    .collect()
            }
            _ => Vec::new(),
        };
        above.truncate(depth);
        above.push(states.clone());
        while let (Some(text), Some(after)) = (pieces.next(), pieces.next()) {
            let value = ["false", "true"].map(|it| after.starts_with(&format!(" is {it}")));
            stated.extend(
                value
                    .contains(&true)
                    .then(|| (states.clone(), text, value[1])),
            );
        }
    }
    stated
}

#[test]
fn every_truth_value_that_is_told_is_right() {
    let (here, mut random, mut checked) = (Scratch::empty(), Random(3), [0; 2]);
    for round in 0..200 {
        let (model, formula) = (random.model().1, random.signed(3, round % 2 == 0));
        println!("{formula}\n{model}");
        here.write("model", &model);
        here.mucert(&[
            "prove",
            "--allow=all",
            "model",
            "-e",
            &formula,
            "-o",
            "cert",
        ]);
        let told = here.mucert(&["explain", "--allow=all", "cert", "model", "--html", "page"]);
        println!("{told:?}");
        assert!(told.code < 2 && !told.stdout.contains(" counts "));
        let model = Model::read("model", model.as_bytes()).unwrap();
        for (states, text, value) in stated_values(told.stdout.split_once("why: ").unwrap().1) {
            // A text that was cut is no formula, and a path formula has no value in a state.
            let Ok(part) = Property::parse(&Source::new("part", text), None) else {
                continue;
            };
            if part.formula() == text {
                let proof = Prover::new().all_states(true).prove(&model, &part).unwrap();
                for state in states {
                    assert_eq!(proof.winners()[state - 1] == Player::Even, value, "{text}");
                    checked[usize::from(value)] += 1;
                }
            }
        }
    }
    assert!(checked.iter().all(|&count| count > 100), "{checked:?}");
}
