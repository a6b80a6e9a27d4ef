//! Seeded random models and formulas: the evidence keeps the verdict, and traces are shortest.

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
        let states = 1 + random.below(7);
        let mut model = "p(2) Bool \"false\" \"true\"\n---\n".to_owned();
        model.extend((0..states).map(|_| random.pick(&["0\n", "1\n"])));
        model += "---\n";
        for (from, label, to) in random.transitions(states, 2 * states) {
            model += &format!("{} {} \"{label}\"\n", from + 1, to + 1);
        }
        here.write("model", &model);
        let formula = random.formula(4, 0);
        println!("{formula}\n{model}");
        let mut prove = vec!["prove", "model", "-e", &formula, "-o", "cert"];
        let part = ["part.aut", "part.fsm"][usize::from(formula.contains('p'))];
        let mut explain = vec!["explain", "cert", "model", "--aut", part, "--html", "page"];
        let from = (1 + random.below(states)).to_string();
        if round % 2 == 0 {
            prove.push("--all-states");
            explain.extend(["--from", &from]);
        }
        let proved = here.mucert(&prove).code;
        let explained = here.mucert(&explain).prints("\nwhy: ").code;
        assert!(round % 2 == 0 || proved == explained);
        let again = here
            .mucert(&["prove", part, "-e", &formula])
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
                "prove", "model", "-e", formula, "-o", "cert", "--engine", engine,
            ])
            .prints(&heading);
            here.mucert(&["explain", "cert", "model"]).prints(&heading);
        }
    }
    assert!(longest >= 5);
}
