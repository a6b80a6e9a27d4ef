//! The Aldebaran format.

use crate::shortcut::Shortcut;
use crate::{Model, ModelBuilder, StateId};
use mucert_text::limits::{STATES, TRANSITIONS};
use mucert_text::{Error, ErrorKind, escape};
use mucert_text::{Line, Lines};

const HEADER: &str = "the header is `des (initial state, transitions, states)`";
const TRANSITION: &str = "a transition is `(source, \"label\", target)`";

/// So many states may exist on the header's word alone, beyond the highest that is mentioned.
const UNMENTIONED_STATES: usize = 1 << 16;

pub(crate) fn read(lines: &mut Lines) -> Result<Model, Error> {
    let mut header = lines.next()?.expect("the caller saw this line");
    header.expect("des", HEADER)?;
    header.expect("(", HEADER)?;
    let initial = state(&mut header, HEADER)?;
    header.expect(",", HEADER)?;
    let transitions = header.number(TRANSITIONS, HEADER)? as usize;
    header.expect(",", HEADER)?;
    let declared = header.number(STATES, HEADER)? as usize;
    header.expect(")", HEADER)?;
    header.expect_end(HEADER)?;

    let mut builder = ModelBuilder::new();
    let mut shortcut = Shortcut::new();
    loop {
        shortcut.read(lines, &mut builder)?;
        let Some(line) = lines.next()? else { break };
        read_line(line, &mut builder)?;
    }

    let found = builder.transitions.len();
    if found != transitions {
        return Err(lines.error(format!(
            "the header declares {transitions} transitions, but {found} were found. \
             A file that was cut or joined could hide a violation: export it again"
        )));
    }
    let mentioned = builder.highest.max(initial).0 as usize + 1;
    let believable = (mentioned..=mentioned + UNMENTIONED_STATES).contains(&declared);
    let states = if believable { declared } else { mentioned };
    let built = builder.build(initial, states);
    let mut model = built.map_err(|error| error.in_file(lines.name))?;
    if !believable {
        let (name, highest) = (escape(lines.name), states - 1);
        model.warnings.push(format!(
            "{name}: the header declares {declared} states, but the highest state used is \
             {highest}: taking the model to have {states} states [wrong-header]"
        ));
    }
    Ok(model)
}

/// Any transition line. A label may hold commas and quotes, so it runs to the last comma.
fn read_line(mut line: Line, builder: &mut ModelBuilder) -> Result<(), Error> {
    line.expect("(", TRANSITION)?;
    let source = state(&mut line, TRANSITION)?;
    line.expect(",", TRANSITION)?;
    let Some(length) = line.rest.rfind(',') else {
        return Err(line.error(format!("expected a label and a target: {TRANSITION}")));
    };
    let label = line.label(length)?;
    line.expect(",", TRANSITION)?;
    let target = state(&mut line, TRANSITION)?;
    line.expect(")", TRANSITION)?;
    line.expect_end(TRANSITION)?;
    let added = builder.transition(source, label, target);
    added.map_err(|error| line.fault(error.kind(), error.to_string()))
}

fn state(line: &mut Line, form: &str) -> Result<StateId, Error> {
    let state = line.number(STATES, form)?;
    if line.at_digit() && line.rest.contains('/') {
        return Err(line.fault(ErrorKind::Unsupported, crate::model::PROBABILISTIC));
    }
    Ok(StateId(state))
}
