//! The Aldebaran format.

use crate::shortcut::Shortcut;
use crate::{LabelId, Model, ModelBuilder, StateId, Transition};
use mucert_text::limits::{STATES, TRANSITIONS};
use mucert_text::{Error, ErrorKind, Lines, escape};

const HEADER: &str = "the header is `des (initial state, transitions, states)`";
const TRANSITION: &str = "a transition is `(source, \"label\", target)`";

/// So many states may exist on the header's word alone, beyond the highest that is mentioned.
const UNMENTIONED_STATES: usize = 1 << 16;

pub(crate) fn read(lines: &mut Lines) -> Result<Model, Error> {
    lines.expect("des", HEADER)?;
    lines.expect("(", HEADER)?;
    let initial = state(lines, HEADER)?;
    lines.expect(",", HEADER)?;
    let transitions = lines.number(TRANSITIONS, HEADER)? as usize;
    lines.expect(",", HEADER)?;
    let declared = lines.number(STATES, HEADER)? as usize;
    lines.expect(")", HEADER)?;
    lines.expect_end(HEADER)?;

    let (mut builder, mut shortcut) = (ModelBuilder::new(), Shortcut::new());
    while lines.next()? {
        shortcut.read(lines, &mut builder)?;
        if lines.next()? {
            transition(lines, &mut builder)?;
        }
    }

    let found = builder.transitions.len();
    if found != transitions {
        return Err(lines.file_error(format!(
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
fn transition(lines: &mut Lines, builder: &mut ModelBuilder) -> Result<(), Error> {
    lines.expect("(", TRANSITION)?;
    let source = state(lines, TRANSITION)?;
    lines.expect(",", TRANSITION)?;
    let Some((text, _)) = lines.after().rsplit_once(',') else {
        return Err(lines.error(format!("expected a label and a target: {TRANSITION}")));
    };
    let label = label(lines, text, builder)?;
    lines.skip(text.len() + 1);
    let target = state(lines, TRANSITION)?;
    lines.expect(")", TRANSITION)?;
    lines.expect_end(TRANSITION)?;
    builder.push(source, Transition { label, target })
}

/// The label whose `text` is at the cursor: without its quotes, if it has them.
pub(crate) fn label(
    lines: &Lines,
    text: &str,
    builder: &mut ModelBuilder,
) -> Result<LabelId, Error> {
    let text = text.trim_ascii_end();
    let label = builder.label(match text.as_bytes() {
        [b'"', .., b'"'] => &text[1..text.len() - 1],
        [] => return Err(lines.error("expected a label")),
        [b'"', ..] => return Err(lines.error("this label has no closing quote")),
        _ => text,
    });
    label.map_err(|error| lines.fault(error.kind(), error.to_string()))
}

fn state(lines: &mut Lines, form: &str) -> Result<StateId, Error> {
    let state = lines.number(STATES, form)?;
    if lines.at_digit() && lines.after().contains('/') {
        return Err(lines.fault(ErrorKind::Unsupported, crate::model::PROBABILISTIC));
    }
    Ok(StateId(state))
}
