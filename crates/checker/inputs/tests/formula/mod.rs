//! Formulas, from text to verdict.

mod cautious;
mod collections;
mod corpus;
mod data;
mod errors;
mod judge;
mod language_page;
mod limits;
mod linear;
mod meaning;
mod quantifiers;
mod shape;
mod states;
mod text;
mod verdicts;
mod warnings;

use mucert_inputs::formula::{Core, Exploration, Property};
use mucert_inputs::{Error, ErrorKind, Model, ModelBuilder, Source, StateId};

/// A model from `source label target` triples, separated by `;`. It starts in state 0.
fn model(transitions: &str) -> Model {
    let (mut builder, mut states) = (ModelBuilder::new(), 1);
    for transition in transitions.split_terminator(';') {
        let (source, rest) = transition.trim().split_once(' ').unwrap();
        let (label, target) = rest.rsplit_once(' ').unwrap();
        let [source, target] = [source, target].map(|state| state.parse::<u32>().unwrap());
        states = states.max(source.max(target) as usize + 1);
        builder
            .transition(StateId(source), label, StateId(target))
            .unwrap();
    }
    builder.build(StateId(0), states).unwrap()
}

/// A counter that goes 0, 1, 2, with a phase and a flag.
fn counter() -> Model {
    let text = r#"count(3) Nat "0" "1" "2"
        phase(3) Phase "idle" "busy(low)" "busy(high)"
        done(2) Bool "false" "true"
        old(2) Bool "F" "T"
        queue(2) List(Nat) "[]" "[1]"
        hidden(0) Nat
        up(1) Nat "0"
        ---
        0 0 0 1 0 0 0
        1 1 0 0 0 0 0
        2 2 1 0 1 0 0
        ---
        1 2 "tick(0)"
        2 3 "tick(1)"
        3 3 "go(up)"
    "#;
    Model::read("counter.fsm", text.as_bytes()).unwrap()
}

fn parse(formula: &str, data: &str) -> Result<Property, Error> {
    Property::parse(&Source::new("f", formula), Some(&Source::new("d", data)))
}

/// Plain exploration, or guided where that gives up.
fn instantiate(property: &Property, model: &Model) -> Result<Core, Error> {
    match property.instantiate(model, Exploration::Plain { budget: 10_000 }) {
        Err(error) if error.kind() != ErrorKind::Invalid => {
            property.instantiate(model, Exploration::Guided { all_states: false })
        }
        outcome => outcome,
    }
}

/// The core formula. The property as a certificate stores it must give the same one.
fn core(model: &Model, formula: &str, data: &str) -> Result<Core, Error> {
    let property = parse(formula, data)?.for_model(model)?;
    let core = instantiate(&property, model)?;
    let stored = parse(property.formula(), property.declarations()).unwrap();
    let stored = stored.for_model(model).unwrap();
    assert_eq!(stored.formula(), property.formula());
    assert_eq!(stored.declarations(), property.declarations());
    assert_eq!(instantiate(&stored, model).unwrap().nodes(), core.nodes());
    Ok(core)
}

fn holds(model: &Model, formula: &str, data: &str) -> bool {
    let core = core(model, formula, data).unwrap_or_else(|error| panic!("{formula}: {error}"));
    judge::holds(&core, model, &[model.initial()])[0]
}

fn rows(table: &str) -> impl Iterator<Item = &str> {
    table.lines().map(str::trim).filter(|row| !row.is_empty())
}

/// Each row is `yes` or `no`, then a formula.
fn verdicts(model: &Model, data: &str, table: &str) {
    let mut wrong = String::new();
    for row in rows(table) {
        let (verdict, formula) = row.split_once(' ').unwrap();
        match core(model, formula, data).map(|it| judge::holds(&it, model, &[model.initial()])[0]) {
            Ok(holds) if holds == (verdict == "yes") => {}
            outcome => wrong += &format!("\n{row}: {outcome:?}"),
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

/// Each row is a formula, `~`, and the start of its error: kind, place and message.
fn refusals(model: &Model, data: &str, table: &str) {
    let mut wrong = String::new();
    for row in rows(table) {
        let (formula, expected) = row.split_once(" ~ ").unwrap();
        let error = refusal(model, formula, data);
        if !error.starts_with(expected) {
            wrong += &format!("\n{formula} ~ {}", error.lines().next().unwrap());
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

fn refusal(model: &Model, formula: &str, data: &str) -> String {
    match parse(formula, data).and_then(|property| instantiate(&property, model)) {
        Ok(_) => "accepted".into(),
        Err(error) => format!("{:?} {error}", error.kind()),
    }
}
