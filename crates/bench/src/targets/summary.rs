//! The last table, with a line for each figure.

use super::figure::{Figure, Status};
use super::record::Record;
use crate::table::Table;

pub fn print(record: &Record) {
    let mut lines = Vec::new();
    for (row, figures) in record.rows() {
        lines.extend(figures.iter().map(line));
        if figures.is_empty() {
            let why = format!("{}: the row was not run", Status::NotMeasured.word());
            lines.push(vec![row.name(), "-".to_owned(), String::new(), why]);
        }
    }
    Table::whole(
        "Summary",
        &["work", "measured", "target", "result", "note"],
        &lines,
    );
}

fn line(figure: &Figure) -> Vec<String> {
    let mut cells = vec![
        figure.work.clone(),
        figure.value(),
        figure.target.to_string(),
    ];
    let note = figure.note.replace('|', "\\|");
    match figure.status() {
        status @ Status::NotMeasured => cells.push(format!("{}: {note}", status.word())),
        status => cells.extend([status.word().to_owned(), note]),
    }
    cells
}
