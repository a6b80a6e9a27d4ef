//! Comparisons of two models. Their vectors are among those of `stored.rs`.

use crate::agreement::{PROVED, reason};
use crate::comparison::{Comparison, Setting, compare, each};
use crate::dice::{Dice, exactly, setting};
use crate::index::{self, add_to_note, store};
use crate::writer::{Forgery, bits, digest, forge};
use mucert_check::Certificate;
use mucert_tests::{Outcome, Scratch};
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;
use std::sync::Mutex;

const USUAL: u64 = 300;
const KIND: u32 = 32;
const BRANCHING: &str = "equivalence branching-bisim";
const POINT: &str = "des (0,0,1)";

/// Whether these arguments are a comparison with a fitting certificate that no theorem covers.
pub fn is_declined(here: &Scratch, arguments: &[&str]) -> bool {
    if !(arguments.iter()).any(|it| ["--equivalence", "--preorder"].contains(it)) {
        return false;
    }
    let bytes = here.read(arguments[0]);
    let Ok(certificate) = Certificate::decode(&bytes) else {
        return false;
    };
    let relation = certificate.formula.split(" hiding ").next().unwrap();
    (!PROVED.contains(&relation) || certificate.winners.clone().eq([true]))
        && !matches!(
            reason(&here.check(arguments)),
            Some("OtherModel" | "OtherProperty")
        )
}

#[derive(Clone)]
struct Model {
    initial: usize,
    /// What a certificate says of each state.
    classes: Vec<usize>,
    transitions: Vec<(usize, &'static str, usize)>,
}

impl Model {
    fn random(dice: &mut Dice) -> Model {
        let count = 1 + dice.below(4);
        let transition = |_| {
            let label = dice.pick(&["a", "b", "tau", "h", "c(1)|a"]);
            (dice.below(count), label, dice.below(count))
        };
        Model {
            initial: 0,
            classes: (0..count).collect(),
            transitions: (0..2 * count).map(transition).collect(),
        }
    }

    /// Several states for each one, in its class. With `passes_tau`, each copy is a silent cycle
    /// whose states share out the transitions, and some have a state before them with only a part.
    fn blown_up(&self, dice: &mut Dice, passes_tau: bool) -> Model {
        let (mut classes, mut transitions, mut cycles) = (Vec::new(), Vec::new(), Vec::new());
        for class in 0..self.classes.len() {
            for _ in 0..1 + dice.below(2) {
                let start = classes.len();
                let length = if passes_tau { 1 + dice.below(3) } else { 1 };
                classes.extend(vec![class; length]);
                if passes_tau && (length > 1 || dice.flip()) {
                    let link = |at| (start + at, "tau", start + (at + 1) % length);
                    transitions.extend((0..length).map(link));
                }
                cycles.push((start..start + length, true));
                if passes_tau && dice.flip() {
                    transitions.push((classes.len(), "tau", start + dice.below(length)));
                    cycles.push((classes.len()..classes.len() + 1, false));
                    classes.push(class);
                }
            }
        }
        let member = |dice: &mut Dice, class| {
            let members = (0..classes.len()).filter(|&state| classes[state] == class);
            dice.pick(&Vec::from_iter(members))
        };
        for (states, has_all) in cycles {
            for &(source, label, target) in &self.transitions {
                if source == classes[states.start] && (has_all || dice.flip()) {
                    let state = states.start + dice.below(states.len());
                    let label = match label {
                        "c(1)|a" => dice.pick(&["c(1)|a", "a | c( 01 )"]),
                        _ => label,
                    };
                    transitions.push((state, label, member(dice, target)));
                }
            }
        }
        Model {
            initial: member(dice, self.initial),
            classes,
            transitions,
        }
    }

    fn spoil(&mut self, dice: &mut Dice, class_count: usize) {
        let (state, at) = (
            dice.below(self.classes.len()),
            dice.below(self.transitions.len()),
        );
        match dice.below(5) {
            0 => _ = self.transitions.remove(at),
            1 => self.transitions[at].1 = dice.pick(&["a", "tau", "h"]),
            2 => self.transitions[at].2 = state,
            3 => self.initial = state,
            _ => self.classes[state] = dice.below(class_count + 1),
        }
    }

    fn text(&self) -> String {
        let (count, states) = (self.transitions.len(), self.classes.len());
        let lines =
            (self.transitions.iter()).map(|(s, label, t)| format!("({s},\"{label}\",{t})\n"));
        format!("des ({},{count},{states})\n", self.initial) + &String::from_iter(lines)
    }
}

/// The classes of both models as bits, numbered in the order of their first states.
fn witness(classes: [&[usize]; 2]) -> String {
    let (mut text, mut known) = (String::new(), Vec::new());
    for model in classes {
        let mut next = 0;
        for class in model {
            let count = known.len();
            let number = known.iter().position(|it| it == class).unwrap_or(count);
            if number == count {
                known.push(*class);
            }
            if number == next {
                text.push('0');
            } else {
                let width = (count + 1).next_power_of_two().trailing_zeros();
                text.push('1');
                text.extend((0..width).map(|bit| if number >> bit & 1 == 1 { '1' } else { '0' }));
            }
            next = next.max(number + 1);
        }
    }
    text
}

fn holds(models: [&str; 2], claim: &str, witness: &str) -> Forgery {
    forge(models[0], KIND, claim, ["0", witness, ""])
        .with(|it| it.digest = Sha256::digest(models.map(digest).concat()).into())
}

fn folder([left, right]: [&str; 2], certificate: &Forgery) -> Scratch {
    let here = Scratch::empty();
    here.write("left", left);
    here.write("right", right);
    here.write("cert", certificate.bytes());
    here
}

/// The arguments that ask for a claim as a certificate states it.
fn arguments(claim: &str) -> Vec<String> {
    let (kind, rest) = claim.split_once(' ').unwrap();
    let mut all = Vec::from(["left", "right", &format!("--{kind}")].map(String::from));
    match rest.split_once(" hiding ") {
        Some((name, hidden)) => all.extend([name, "--tau", hidden].map(String::from)),
        None => all.push(rest.into()),
    }
    all
}

fn run(both: &Comparison, here: &Scratch, claim: &str, more: &[&str], declined: bool) -> Outcome {
    let arguments = arguments(claim);
    let mut all = vec!["cert"];
    all.extend(arguments.iter().map(String::as_str));
    let setting = Setting {
        declined,
        alone: true,
        ..Setting::default()
    };
    both.run_with(here, &[&all, more].concat(), setting)
}

#[test]
fn random_pairs() {
    let count = setting("MUCERT_RANDOM", USUAL);
    let tally = Mutex::new(BTreeMap::new());
    let note = |sort: &str, checked: &Outcome| {
        let end = reason(checked).map_or(format!("exit {}", checked.code), String::from);
        let mut tally = tally.lock().unwrap();
        *tally.entry(format!("{sort}: {end}")).or_insert(0) += 1;
    };
    compare("pairs", |both| {
        each(exactly(count), |mut dice| {
            let (small, passes_tau) = (Model::random(&mut dice), dice.percent(70));
            let mut models = [(); 2].map(|()| small.blown_up(&mut dice, passes_tau));
            let hiding = dice.pick(&["", " hiding h", " hiding c,h"]);
            let claim = format!("{}{hiding}", PROVED[usize::from(passes_tau)]);
            let how = dice.below(10);
            if (2..8).contains(&how) {
                models[dice.below(2)].spoil(&mut dice, small.classes.len());
            }
            let mut classes = witness([&models[0].classes, &models[1].classes]);
            let at = dice.below(classes.len());
            match how {
                8 => classes.replace_range(at..=at, dice.pick(&["", "0", "1"])),
                9 => classes.push('0'),
                _ => {}
            }
            let [left, right] = models.map(|model| model.text());
            let here = folder([&left, &right], &holds([&left, &right], &claim, &classes));
            let sort = if how < 2 { "honest" } else { "forged" };
            let checked = run(both, &here, &claim, &[], false);
            assert!(how >= 2 || checked.code == 0, "{checked:?}");
            note(sort, &checked);
            if dice.percent(30) {
                let prove = format!(
                    "mucert compare {} --allow all -o cert",
                    arguments(&claim).join(" ")
                );
                let verdict = here.shell(&prove).code;
                note(
                    "prover",
                    &run(both, &here, &claim, &[], false).exits(verdict),
                );
            }
        });
    });
    let tally = tally.into_inner().unwrap();
    println!("{tally:#?}");
    for heading in [
        "honest: exit 0",
        "prover: exit 0",
        "prover: exit 1",
        "forged: exit 0",
        "forged: WrongClasses",
        "forged: NoSuchMove",
        "forged: ChoiceMissing",
        "forged: ChoicesLeftOver",
    ] {
        assert!(count < USUAL || tally.contains_key(heading), "no {heading}");
    }
}

#[test]
fn the_states_of_a_silent_cycle_do_not_excuse_each_other() {
    compare("silent-cycle", |both| {
        let right = "des (0,2,1)\n(0,a,0)\n(0,b,0)";
        for (last, expected) in [("b", None), ("a", Some("WrongClasses"))] {
            let left = format!("des (0,4,2)\n(0,tau,1)\n(1,tau,0)\n(0,a,0)\n(1,{last},1)");
            let certificate = holds([&left, right], BRANCHING, &witness([&[0, 0], &[0]]));
            let here = folder([&left, right], &certificate);
            assert_eq!(reason(&run(both, &here, BRANCHING, &[], false)), expected);
        }
    });
}

#[test]
fn labels_are_one_action_only_where_the_format_says_so() {
    // The last column says that an argument is not evaluated, so that a refusal is exit 2.
    let rows = [
        ("a(1, f(x))|b", "b | a(01,f( x ))", "", 0, false),
        ("a|h(1)", "a", "h", 0, false),
        ("h(1)|h(2)", "tau", "h", 0, false),
        ("h({1, 2}, [x, y])|a", "a", "h", 0, false),
        ("tau|h", "tau", "h", 0, false),
        ("tau|a", "a", "tau", 0, false),
        ("\u{a0}h\u{2003}(1)\u{b}", "tau", "h", 0, false),
        ("h(1", "tau", "h", 0, false),
        ("h(])", "tau", "h", 0, false),
        ("h||h", "tau", "h", 0, false),
        ("door open", "tau", "door open", 0, false),
        ("a @ 1", "a @ 1", "", 0, false),
        ("a({1})|b", "b|a( {1} )", "", 0, false),
        ("i", "i", "", 0, false),
        ("a", "a", "absent", 0, false),
        ("i", "tau", "", 3, false),
        ("tau|a", "a", "", 3, false),
        ("tau|tau", "tau", "", 3, false),
        ("tau(1)", "tau", "", 3, false),
        ("a|a", "a", "", 3, false),
        ("a(1,2)", "a(2,1)", "", 3, false),
        ("a(h)", "a", "h", 3, false),
        ("h'", "tau", "h", 3, false),
        ("h(1)", "tau", "h(1)", 3, false),
        ("h !1", "tau", "h", 3, false),
        ("door open", "door  open", "", 3, false),
        ("a @ 1", "a@1", "", 3, false),
        ("h @ 1", "h @ 1", "h", 2, false),
        ("a|tau @ 1", "a|tau @ 1", "", 2, false),
        ("a(1+1)", "a(2)", "", 0, true),
        ("a(1+1)", "a(3)", "", 3, true),
        ("a()", "a", "", 3, true),
        ("a(x\ty)", "a(x y)", "", 3, true),
        ("a([1,true])", "a([1, true])", "", 3, true),
    ];
    compare("labels", |both| {
        each(rows.into_iter(), |(one, other, hidden, code, declined)| {
            let [left, right] = [one, other].map(|it| format!("des (0,1,1)\n(0,\"{it}\",0)"));
            let claim = match hidden {
                "" => PROVED[0].to_owned(),
                names => format!("{} hiding {names}", PROVED[0]),
            };
            let here = folder([&left, &right], &holds([&left, &right], &claim, "00"));
            let checked = run(both, &here, &claim, &[], declined);
            assert_eq!(checked.code, code, "{one} and {other}: {checked:?}");
            run(both, &here, &claim, &["--strict"], declined);
        });
    });
}

#[test]
fn arguments_and_envelopes() {
    let model = "des (0,2,1)\n(0,a,0)\n(0,b,0)";
    let honest = holds([model, model], "equivalence bisim hiding a,b", "00");
    compare("comparison-arguments", |both| {
        let here = folder([model, model], &honest);
        here.write("point", POINT);
        here.write("game", "0 0 0 0;");
        here.write("formula", "true");
        here.write("other", crate::writer::holds(model, "true", "").bytes());
        let asked = "--equivalence bisim --tau a,b";
        for (line, code) in [
            ("cert left right ASKED", 0),
            (
                "cert left right --equivalence=bisim --tau=b,a,b --strict",
                0,
            ),
            ("cert left right ASKED --expect fails", 1),
            ("cert left right ASKED --expect perhaps", 2),
            ("cert left right ASKED --preorder sim", 2),
            ("cert left right ASKED -e true", 2),
            ("cert left right ASKED --data formula", 2),
            ("cert left right ASKED --min-parity", 2),
            ("cert left right ASKED --solution game", 2),
            ("cert left right ASKED --archive .", 2),
            ("cert left right ASKED --core", 2),
            ("cert left right --tau a,b", 2),
            ("cert left right --equivalence sim", 2),
            ("cert left right --preorder bisim", 2),
            ("cert left right --equivalence bisim --tau a,,b", 2),
            ("cert left right --equivalence bisim --tau a\u{1b}", 2),
            ("cert left right --equivalence bisim --tau a\u{9f}", 2),
            ("cert left right", 2),
            ("cert left ASKED", 2),
            ("cert left game ASKED", 2),
            ("cert left", 3),
            ("cert left -e true", 3),
            ("cert game", 3),
            ("other left right ASKED", 3),
            ("left cert right ASKED", 3),
            ("cert left point ASKED", 3),
            ("cert left right --equivalence bisim", 3),
            ("cert left right --equivalence trace --tau a,b", 3),
        ] {
            both.line(&here, &line.replace("ASKED", asked)).exits(code);
        }
        run(both, &here, "equivalence bisim hiding  b ,\ta", &[], false).exits(0);
        type Change = fn(&mut Forgery);
        let changes: [(Change, _); 5] = [
            (|it| it.declarations = "sort S;".into(), "Damaged"),
            (|it| it.kind = KIND + 1, "NewerFormat"),
            (|it| it.formula.push_str(",a"), "OtherProperty"),
            (|it| it.bits[0] = bits("00"), "WrongWinners"),
            (|it| it.bits[2] = bits("0"), "ChoicesLeftOver"),
        ];
        for (change, expected) in changes {
            here.write("cert", honest.clone().with(change).bytes());
            let checked = run(both, &here, &honest.formula, &[], false);
            assert_eq!(reason(&checked), Some(expected));
        }
    });
}

#[test]
fn an_archive_with_comparisons() {
    let (left, right) = ("des (0,2,2)\n(0,h,1)\n(1,a,0)", "des (0,1,1)\n(0,a,0)");
    let (hiding, weak) = (
        "equivalence branching-bisim hiding h",
        "equivalence weak-bisim hiding h",
    );
    let classes = witness([&[0, 0], &[0]]);
    compare("archive-comparisons", |both| {
        for (verdict, stated, certified, right, code, expected) in [
            ("holds", hiding, hiding, right, 0, None),
            ("fails", hiding, hiding, right, 1, None),
            ("holds", weak, weak, right, 0, None),
            ("holds", hiding, hiding, POINT, 3, Some("WrongClasses")),
            ("holds", hiding, hiding, "0 0 0 0;", 3, Some("OtherModel")),
            ("holds", BRANCHING, hiding, right, 3, Some("OtherProperty")),
            // These are no comparisons, so the original belongs to no model.
            ("holds", "preorder bisim", hiding, right, 3, Some("Damaged")),
            ("holds", "preorder sim h", hiding, right, 3, Some("Damaged")),
        ] {
            let here = Scratch::copy_of("certs/archive");
            let folder = here.path("");
            let [one, other, original] = [left, right, "digraph {}"].map(|it| store(&folder, it));
            here.write("pair", holds([left, right], certified, &classes).bytes());
            let line = [verdict, "big", "small", stated, &one, "-", &other, "pair"];
            index::forge(&folder, |index| index.push(line.map(String::from).into()));
            add_to_note(&folder, &format!("original\t{original}\t{other}"));
            let checked = both.line(&here, "--archive .").exits(code);
            assert_eq!(reason(&checked), expected, "{checked:?}");
            if code == 0 && stated == hiding {
                checked.prints("claim: big small");
                both.line(&here, "--archive . --strict").exits(0);
                here.write(&other, POINT);
                assert_eq!(reason(&both.line(&here, "--archive .")), Some("Altered"));
            }
        }
    });
}
