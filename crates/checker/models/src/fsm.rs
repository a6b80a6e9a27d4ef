//! The FSM format: parameters, state vectors, transitions and an initial state, between `---`.

use crate::aut::label;
use crate::shortcut::Shortcut;
use crate::{Column, Model, ModelBuilder, Parameter, StateId, Transition};
use mucert_text::limits::STATES;
use mucert_text::{Error, ErrorKind, Lines};

const PARAMETER: &str = "a parameter is `name(number of values) Sort \"value\" …`";
const VECTOR: &str = "a state has the index of one value for each parameter";
const BARE: &str = "without parameters, a state is one number, which means nothing";
const TRANSITION: &str = "a transition is `source target \"label\"`";
const INITIAL: &str = "the fourth and last section is one line with the initial state";

/// Whether the first line, at whose start the cursor is, is that of an `.fsm`.
pub fn starts(lines: &mut Lines) -> bool {
    let start = lines.at;
    let starts = separator(lines) || matches!(heading(lines), Ok((_, _)));
    lines.at = start;
    starts
}

pub(crate) fn read(lines: &mut Lines) -> Result<Model, Error> {
    let (mut builder, mut shortcut) = (ModelBuilder::new(), Shortcut::new());
    while !section_ends(lines)? {
        let parameter = parameter(lines)?;
        builder.values.push(Column::new(parameter.values.len()));
        builder.parameters.push(parameter);
    }
    let mut bare = 0;
    while !section_ends(lines)? {
        if builder.parameters.is_empty() {
            lines.number(STATES, BARE)?;
            lines.expect_end(BARE)?;
            bare += 1;
        } else {
            vector(lines, &mut builder)?;
            lines.next()?;
            shortcut.read_vectors(lines, &mut builder)?;
        }
    }
    let vectors = builder.values.first().map_or(0, Column::len);
    let last = if vectors > 0 {
        vectors as u32
    } else {
        u32::MAX
    };
    while lines.next()? && !separator(lines) {
        let source = state(lines, last, TRANSITION)?;
        let target = state(lines, last, TRANSITION)?;
        let text = one_label(lines)?;
        let label = label(lines, text, &mut builder)?;
        lines.skip(text.len());
        builder.push(source, Transition { label, target })?;
        lines.next()?;
        shortcut.read_fsm(lines, &mut builder, last)?;
    }
    let mut initial = StateId(0);
    if lines.next()? {
        initial = state(lines, last, INITIAL)?;
        lines.expect_end(INITIAL)?;
    }
    if lines.next()? {
        return Err(lines.error(INITIAL));
    } else if vectors == 0 {
        // Without state vectors, no parameter has a value.
        (builder.parameters.iter_mut()).for_each(|parameter| parameter.values.clear());
    }
    let mentioned = builder.highest.max(initial).0 as usize + 1;
    let built = builder.build(initial, mentioned.max(bare).max(vectors));
    let mut model = built.map_err(|error| error.in_file(lines.name))?;
    model.first_number = 1;
    Ok(model)
}

/// Takes a line of `---`, if the cursor is at the start of one.
fn separator(lines: &mut Lines) -> bool {
    lines.starts_with("---") && lines.after().trim_ascii_end() == "---" && lines.eat("---")
}

/// Goes to the next line of the first or second section, or takes the separator after it.
fn section_ends(lines: &mut Lines) -> Result<bool, Error> {
    match lines.next()? {
        true => Ok(separator(lines)),
        false => Err(lines.file_error("the file ends before its transitions: export it again")),
    }
}

/// The `name(number of values)` that starts a parameter.
fn heading(lines: &mut Lines) -> Result<(String, usize), Error> {
    let name = lines.until(b"( \t<[").to_owned();
    lines.expect("(", PARAMETER)?;
    let count = lines.number(STATES, PARAMETER)? as usize;
    lines.expect(")", PARAMETER).map(|()| (name, count))
}

fn parameter(lines: &mut Lines) -> Result<Parameter, Error> {
    let (name, count) = heading(lines)?;
    let sort = lines.until(b"\"").split_whitespace().collect();
    let mut values = Vec::new();
    while lines.eat("\"") {
        values.push(lines.until(b"\"").to_owned());
        lines.expect("\"", PARAMETER)?;
    }
    lines.expect_end(PARAMETER)?;
    if values.len() != count {
        let found = values.len();
        return Err(lines.error(format!("{name} declares {count} values, but lists {found}")));
    }
    Ok(Parameter { name, sort, values })
}

fn vector(lines: &mut Lines, builder: &mut ModelBuilder) -> Result<(), Error> {
    let columns = builder.parameters.iter().zip(&mut builder.values);
    for (Parameter { name, values, .. }, column) in columns {
        let (start, index, count) = (lines.at, lines.number(STATES, VECTOR)?, values.len());
        if index as usize >= count && count > 0 {
            let fault = format!("{name} has only {count} values, counted from 0");
            return Err(lines.error_at(start, fault));
        }
        column.extend([index].into_iter())?;
    }
    lines.expect_end(VECTOR)
}

/// The rest of the line is one label. Some tools write several there, each in quotes.
fn one_label<'a>(lines: &'a Lines) -> Result<&'a str, Error> {
    let text = lines.after().trim_ascii_end();
    let quoted = text
        .strip_prefix('"')
        .map(|text| text.strip_suffix('"').unwrap_or_default());
    let (first, rest) = quoted.unwrap_or(text).split_once('"').unwrap_or_default();
    let several = match quoted.is_some() {
        true if rest.trim_start().starts_with('"') => !rest.starts_with('"'),
        true => {
            rest.starts_with([' ', '\t', ','])
                && first.ends_with(|c: char| c.is_alphanumeric() || c == ')')
        }
        false => first.ends_with([' ', '\t']) && rest.ends_with('"'),
    };
    if several {
        let message = "this transition has several labels: keep one, in one pair of quotes";
        return Err(lines.fault(ErrorKind::Unsupported, message));
    }
    Ok(text)
}

/// One of the states from 1 to `last`.
fn state(lines: &mut Lines, last: u32, form: &str) -> Result<StateId, Error> {
    if lines.starts_with("[") {
        return Err(lines.fault(ErrorKind::Unsupported, crate::model::PROBABILISTIC));
    }
    let start = lines.at;
    match lines.number(STATES, form)? {
        0 => Err(lines.error_at(start, "states are counted from 1 in .fsm")),
        number if number <= last => Ok(StateId(number - 1)),
        _ => Err(lines.error_at(start, format!("the file lists only {last} states"))),
    }
}
