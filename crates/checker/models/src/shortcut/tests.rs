use super::*;
use crate::{Column, Parameter};

/// A shortcut that took nothing would change no result, and pass every other test.
#[test]
fn it_takes_the_usual_lines_and_no_more() {
    let labels = ["a", "b", "", "a long label 1", "a long label 2", "é#!"];
    let mut builder = ModelBuilder::new();
    let mut text = String::new();
    for label in labels {
        builder.transition(StateId(0), label, StateId(0)).unwrap();
        text += &format!("(123456789,\"{label}\",90)\n(7, \"{label}\", 654)\r\n");
    }
    text += "(0,\"new\",0)\n         \n";
    let mut shortcut = Shortcut::new();
    for _ in 0..2 {
        let mut lines = Lines::new("model", text.as_bytes()).unwrap();
        lines.next().unwrap();
        shortcut.read(&mut lines, &mut builder).unwrap();
        assert_eq!(lines.buffered(), b"(0,\"new\",0)\n         ");
        // The second time, each label is found by its hash alone.
        builder.label_ids.clear();
    }
    assert_eq!(builder.highest, StateId(123_456_789));
    let last = builder.transitions.last().unwrap();
    assert_eq!((last.label, last.target), (LabelId(5), StateId(654)));
}

#[test]
fn it_takes_the_usual_states_with_listed_values() {
    for other in [
        "2 0 0", "0 300 0", "0 0 11", "0 0", "0 0 0 0", "0  0 0", "---",
    ] {
        let mut builder = ModelBuilder::new();
        for count in [2, 300, 11] {
            let (name, sort, values) = (String::new(), String::new(), vec![String::new(); count]);
            builder.parameters.push(Parameter { name, sort, values });
            builder.values.push(Column::new(count));
        }
        let rest = format!("{other}\n{}", "0 0 0\n".repeat(4));
        let text = format!("1 299 0\r\n0 7 10\n{rest}");
        let mut lines = Lines::new("model", text.as_bytes()).unwrap();
        lines.next().unwrap();
        (Shortcut::new().read_vectors(&mut lines, &mut builder)).unwrap();
        assert_eq!(
            (lines.buffered(), lines.line),
            (rest.trim_end().as_bytes(), 3)
        );
        let columns = builder.values.iter();
        let columns =
            columns.map(|column| Vec::from_iter((0..column.len()).map(|state| column.get(state))));
        assert!(columns.eq([[1, 0], [299, 7], [0, 10]]));
    }
}

#[test]
fn it_takes_the_usual_fsm_lines_between_states_that_exist() {
    for other in [
        "0 1 \"a\"",
        "1 4 \"a\"",
        "1 2 \"a\" \"a\"",
        "1 2 \"b\"",
        "---",
    ] {
        let mut builder = ModelBuilder::new();
        builder.transition(StateId(0), "a", StateId(0)).unwrap();
        let rest = format!("{other}\n{}", "1 1 \"a\"\n".repeat(4));
        let text = format!("1 2 \"a\"\r\n2 3 \"a\"\n{rest}");
        let mut lines = Lines::new("model", text.as_bytes()).unwrap();
        lines.next().unwrap();
        Shortcut::new()
            .read_fsm(&mut lines, &mut builder, 3)
            .unwrap();
        assert_eq!(lines.buffered(), rest.trim_end().as_bytes());
        let targets = builder.transitions.iter().map(|step| step.target.0);
        assert!(targets.eq([0, 1, 2]));
    }
}
