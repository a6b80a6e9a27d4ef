//! Runs the formulas of the manual's pages on the language, its translation and its patterns.

use super::shape::show;
use super::{core, holds, judge, model, parse, refusal};
use mucert_inputs::StateId;

const PAGE: &str = include_str!("../../../../../docs/reference/language.md");
const TRANSLATION: &str = include_str!("../../../../../docs/reference/translation.md");
const PATTERNS: &str = include_str!("../../../../../docs/guide/patterns.md");

/// The rows of the table with this heading row, as their first two cells without their backquotes.
fn table(heading: &str) -> Vec<[String; 2]> {
    let lines = [PAGE, TRANSLATION, PATTERNS].map(str::lines);
    let lines = lines.into_iter().flatten();
    let lines = lines.skip_while(|&line| line != heading).skip(2);
    let cells = |line: &str| {
        let (first, second) = line[2..line.len() - 2].split_once(" | ").unwrap();
        let second = second.split(" | ").next().unwrap();
        [first, second].map(|cell| cell.trim_matches('`').replace("\\|", "|"))
    };
    let rows: Vec<_> = lines
        .take_while(|line| !line.is_empty())
        .map(cells)
        .collect();
    assert!(!rows.is_empty(), "{heading}");
    rows
}

#[test]
fn each_property_to_copy_holds_in_one_model_and_fails_in_another() {
    let lossy = "0 request 1; 1 lose 1; 1 reply 0";
    let models = [
        ("No deadlock", "0 a 0", "0 a 0; 0 b 1"),
        ("No livelock", "0 tau 1; 1 a 0", "0 a 1; 1 tau 1"),
        ("Safety", "0 a 0; 1 error 1", "0 a 1; 1 error 1"),
        (
            "Mutual",
            "0 enter(0) 1; 1 leave(0) 0; 0 enter(1) 1",
            "0 enter(0) 1; 1 a 2; 2 enter(1) 3",
        ),
        ("Precedence", lossy, "0 a 1; 1 reply 0"),
        ("Response:", "0 request 1; 1 a 2; 2 reply 0", lossy),
        ("Response under", lossy, "0 request 1; 1 lose 2; 1 reply 0"),
        ("Response, unless", lossy, "0 request 1; 1 a 1; 1 reply 0"),
        (
            "Response for",
            "0 get(1) 1; 1 put(1) 0",
            "0 get(1) 1; 1 put(2) 0",
        ),
        ("Recurrence", "0 a 0; 0 tick 0", "0 tick 1; 1 a 1"),
        ("Reset", "0 a 1; 1 reset 0", "0 reset 0; 0 a 1"),
        (
            "At most two",
            "0 get 1; 1 get 2; 2 put 1; 1 put 0",
            "0 get 0",
        ),
    ];
    let rows = table("| property | μ-calculus | LTL or CTL\\* |");
    assert_eq!(rows.len(), models.len());
    for ([property, formula], (name, good, bad)) in rows.iter().zip(models) {
        assert!(property.starts_with(name), "{property}");
        let verdict = |transitions| {
            let model = model(transitions);
            let core = super::core(&model, formula, "").unwrap();
            judge::holds(&core, &model, &[StateId(0)])[0]
        };
        assert_eq!((verdict(good), verdict(bad)), (true, false), "{property}");
    }
}

#[test]
fn binders_end_where_the_page_says() {
    for [written, read] in table("| written | read as |") {
        assert_eq!(
            parse(&written, "").unwrap().formula(),
            parse(&read, "").unwrap().formula()
        );
    }
}

#[test]
fn ctl_is_translated_as_the_page_says() {
    let model = model("0 p 0; 0 q 0");
    for row in table("| operator | translation |") {
        let [operator, translation] = row.map(|text| {
            let text = text.replace('p', "<p>true").replace('q', "<q>true");
            super::core(&model, &text, "").unwrap()
        });
        assert_eq!(operator.nodes(), translation.nodes());
    }
}

#[test]
fn quantifiers_are_decided_or_refused_as_the_page_says() {
    for [formula, outcome] in table("| formula | is |") {
        let error = refusal(&model("0 a(1) 1; 1 b(2) 0"), &formula, "");
        let expected = if outcome.starts_with("decided") {
            "accepted"
        } else {
            "cannot decide"
        };
        assert!(error.contains(expected), "{formula}: {error}");
    }
}

#[test]
fn the_formula_file_with_declarations_works() {
    let file = PAGE
        .split("```")
        .find_map(|block| block.strip_prefix("mcf"))
        .unwrap();
    assert!(holds(&model("0 send(ack) 1; 1 send(data(2)) 0"), file, ""));
    assert!(!holds(&model("0 send(ack) 1; 1 send(data(3)) 0"), file, ""));
}

#[test]
fn the_worked_examples_have_the_core_formulas_shown() {
    let model = model("0 a 0; 0 b 0; 0 n(2) 0; 0 n(10) 0");
    for [formula, shown] in table("| formula | core formula |") {
        let core = core(&model, &formula, "").unwrap();
        let found = show(&core, &model, core.root(), &mut Vec::new());
        assert_eq!(found, shown, "{formula}");
    }
}
