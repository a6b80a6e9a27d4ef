//! The trace or lasso as the rows of a table.

use crate::Explanation;
use crate::evidence::Step;
use crate::findings::{Atom, Finding};
use crate::story::Shape;
use crate::subject::Subject;
use mucert_inputs::formula::Exploration;
use serde_json::{Value, json};
use std::collections::HashSet;

/// The table has so many steps from the start of a path, and as many from its end.
const ROWS: usize = 1000;
/// And so many of the steps at a fork.
const BRANCHES: usize = 6;
/// And a column for so many atoms.
const COLUMNS: usize = 10;

struct Column {
    atom: Atom,
    decisive: HashSet<u32>,
    /// False if the atom may lack a value in the states that are not decisive.
    is_total: bool,
}

impl Explanation<'_> {
    pub(super) fn table(&self, findings: &Option<Finding>) -> Value {
        let (steps, columns) = (&self.story.steps, self.columns(findings));
        let loop_start = match self.story.shape {
            Shape::Lasso(start) => start,
            _ => usize::MAX,
        };
        let start = self.row("start", "", None, &columns);
        let (mut rows, mut left_out) = (vec![start], 0);
        for (index, &step) in steps.iter().enumerate() {
            if index >= ROWS && index + ROWS < steps.len() && index != loop_start {
                left_out += self.subject.length(step);
                continue;
            } else if left_out > 0 {
                let text = format!("… {left_out} more steps; `mucert explain` prints them all");
                rows.push(json!({ "kind": "gap", "text": text }));
                left_out = 0;
            }
            if index == loop_start {
                let place = self.subject.name(step.from);
                if self.ends_stuttering() {
                    let text = format!("Then the behaviour stutters in {place} for ever.");
                    rows.push(json!({ "kind": "turn", "text": text }));
                    break;
                }
                rows.push(
                    json!({ "kind": "turn", "text": format!("Loop from {place}, for ever:") }),
                );
            }
            let kind = if index >= loop_start { "loop" } else { "step" };
            rows.push(self.row(kind, &self.story.number(index), Some(step), &columns));
        }
        if let Shape::Branching(branches) = &self.story.shape {
            let text = format!("Then {}:", self.fork(branches.len()));
            rows.push(json!({ "kind": "fork", "text": text }));
            for (index, &step) in branches.iter().take(BRANCHES).enumerate() {
                let number = if index == 0 { "either" } else { "or" };
                rows.push(self.row("branch", number, Some(step), &columns));
            }
            if let more @ 1.. = branches.len().saturating_sub(BRANCHES) {
                rows.push(json!({ "kind": "gap", "text": format!("… and {more} more") }));
            }
        }
        let atoms: Value = columns.iter().map(|column| &*column.atom.text).collect();
        json!({ "atoms": atoms, "rows": rows })
    }

    fn columns(&self, findings: &Option<Finding>) -> Vec<Column> {
        let (Subject::Model(space, formula), Some(findings)) = (&self.subject, findings) else {
            return Vec::new();
        };
        let atoms = findings.atoms();
        // A cautious translation counts what has no value as against the winner.
        let exploration = Exploration::Guided { all_states: false };
        let has_values = |model| {
            let mut ways = [Exploration::Plain { budget: 10_000 }, exploration].into_iter();
            ways.any(|way| formula.property.instantiate(model, way).is_ok())
        };
        let is_total = atoms.is_empty() || space.model().is_none_or(has_values);
        let column = |atom: Atom| Column {
            decisive: atom.states.iter().copied().collect(),
            atom,
            is_total,
        };
        atoms.into_iter().take(COLUMNS).map(column).collect()
    }

    /// The row of the start, or of a step and the place that it leads to.
    fn row(&self, kind: &str, number: &str, step: Option<Step>, columns: &[Column]) -> Value {
        let place = step.map_or(self.evidence.start(), |step| step.to);
        let details = self.subject.details(place, step.map(|step| step.from));
        let cell = |column: &Column| {
            let Subject::Model(space, _) = &self.subject else {
                return Value::Null;
            };
            let decides = column.decisive.contains(&place);
            let value = (decides || column.is_total).then(|| column.atom.holds(space, place));
            json!({ "value": value, "decides": decides })
        };
        json!({
            "kind": kind,
            "number": number,
            "action": step.map_or(String::new(), |step| self.action(step, kind == "branch")),
            "place": self.subject.short_name(place),
            "values": details.values,
            "rest": details.rest(),
            "zeros": details.zeros,
            "cells": columns.iter().map(cell).collect::<Value>(),
        })
    }
}
