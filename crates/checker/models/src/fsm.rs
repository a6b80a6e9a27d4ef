//! The FSM format: parameters, state vectors, transitions and an initial state, between `---`.

use crate::shortcut::Shortcut;
use crate::{Column, Model, ModelBuilder, Parameter, StateId};
use mucert_text::limits::STATES;
use mucert_text::{Error, ErrorKind};
use mucert_text::{Line, Lines};

const PARAMETER: &str = "a parameter is `name(number of values) Sort \"value\" …`";
const VECTOR: &str = "a state has the index of one value for each parameter";
const BARE: &str = "without parameters, a state is one number, which means nothing";
const TRANSITION: &str = "a transition is `source target \"label\"`";
const INITIAL: &str = "the fourth and last section is one line with the initial state";

pub(crate) fn is_separator(line: &Line) -> bool {
    line.rest.trim_ascii_end() == "---"
}

pub(crate) fn read(lines: &mut Lines) -> Result<Model, Error> {
    let mut builder = ModelBuilder::new();
    let (mut section, mut initial, mut listed) = (0, None, 0);
    let mut shortcut = Shortcut::new();
    while let Some(mut line) = lines.next()? {
        match section {
            0..3 if is_separator(&line) => section += 1,
            0 => {
                let parameter = parameter(line)?;
                builder.values.push(Column::new(parameter.values.len()));
                builder.parameters.push(parameter);
            }
            1 if builder.parameters.is_empty() => {
                line.number(STATES, BARE)
                    .and_then(|_| line.expect_end(BARE))?;
                listed += 1;
            }
            1 => {
                vector(line, &mut builder)?;
                shortcut.read_vectors(lines, &mut builder)?;
            }
            2 => {
                let source = state(&mut line, &builder, TRANSITION)?;
                let target = state(&mut line, &builder, TRANSITION)?;
                let label = label(&mut line)?;
                let added = builder.transition(source, label, target);
                added.map_err(|error| line.fault(error.kind(), error.to_string()))?;
                let last = vector_count(&builder).map_or(u32::MAX, |it| it as u32);
                shortcut.read_fsm(lines, &mut builder, last)?;
            }
            _ if initial.is_some() => return Err(line.error(INITIAL)),
            _ => {
                initial = Some(state(&mut line, &builder, INITIAL)?);
                line.expect_end(INITIAL)?;
            }
        }
    }
    if section < 2 {
        return Err(lines.error("the file ends before its transitions: export it again"));
    }
    let initial = initial.unwrap_or(StateId(0));
    let mentioned = builder.highest.max(initial).0 as usize + 1;
    let vectors = vector_count(&builder);
    if vectors.is_none() {
        // Without state vectors, no parameter has a value.
        (builder.parameters.iter_mut()).for_each(|it| it.values.clear());
    }
    let built = builder.build(initial, vectors.unwrap_or(mentioned.max(listed)));
    let mut model = built.map_err(|error| error.in_file(lines.name))?;
    model.first_number = 1;
    Ok(model)
}

/// The number of state vectors, if there are any.
fn vector_count(builder: &ModelBuilder) -> Option<usize> {
    builder.values.first().map(Column::len).filter(|&it| it > 0)
}

/// The `name(number of values)` that starts a parameter.
pub(crate) fn heading(line: &mut Line) -> Result<(String, usize), Error> {
    let name = line.until(&['(', ' ', '\t', '<', '[']);
    line.expect("(", PARAMETER)?;
    let count = line.number(STATES, PARAMETER)? as usize;
    line.expect(")", PARAMETER)?;
    Ok((name.to_owned(), count))
}

fn parameter(mut line: Line) -> Result<Parameter, Error> {
    let (name, count) = heading(&mut line)?;
    let sort = line.until(&['"']).split_whitespace().collect();
    let mut values = Vec::new();
    while line.eat("\"") {
        values.push(line.until(&['"']).to_owned());
        line.expect("\"", PARAMETER)?;
    }
    line.expect_end(PARAMETER)?;
    if values.len() != count {
        let found = values.len();
        return Err(line.error(format!("{name} declares {count} values, but lists {found}")));
    }
    Ok(Parameter { name, sort, values })
}

fn vector(mut line: Line, builder: &mut ModelBuilder) -> Result<(), Error> {
    for (Parameter { name, values, .. }, column) in
        builder.parameters.iter().zip(&mut builder.values)
    {
        let start = line.clone();
        let index = line.number(STATES, VECTOR)?;
        if index as usize >= values.len() && !values.is_empty() {
            let count = values.len();
            return Err(start.error(format!("{name} has only {count} values, counted from 0")));
        }
        column.extend([index].into_iter())?;
    }
    line.expect_end(VECTOR)
}

/// The rest of the line. Some tools write several labels there, each in quotes.
fn label<'a>(line: &mut Line<'a>) -> Result<&'a str, Error> {
    let (start, label) = (line.clone(), line.label(line.rest.len())?);
    let (first, rest) = label.split_once('"').unwrap_or_default();
    let several = match start.rest.starts_with('"') {
        true if rest.trim_start().starts_with('"') => !rest.starts_with('"'),
        true => {
            rest.starts_with([' ', '\t', ','])
                && first.ends_with(|c: char| c.is_alphanumeric() || c == ')')
        }
        false => first.ends_with([' ', '\t']) && rest.ends_with('"'),
    };
    if several {
        let message = "this transition has several labels: keep one, in one pair of quotes";
        return Err(start.fault(ErrorKind::Unsupported, message));
    }
    Ok(label)
}

fn state(line: &mut Line, builder: &ModelBuilder, form: &str) -> Result<StateId, Error> {
    if line.rest.starts_with('[') {
        return Err(line.fault(ErrorKind::Unsupported, crate::model::PROBABILISTIC));
    }
    let start = line.clone();
    let number = line.number(STATES, form)?;
    match vector_count(builder) {
        _ if number == 0 => Err(start.error("states are counted from 1 in .fsm")),
        Some(states) if number as usize > states => {
            Err(start.error(format!("the file lists only {states} states")))
        }
        _ => Ok(StateId(number - 1)),
    }
}
