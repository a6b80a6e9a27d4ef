//! Markdown tables, printed a row at a time so that a long run shows its progress.

use std::io::{self, Write};
use std::path::Path;

pub struct Table {
    widths: Vec<usize>,
}

impl Table {
    /// Prints a title and the headings. The first column holds names, and the others figures.
    pub fn new(title: &str, headings: &[&str]) -> Table {
        Table::fitting(title, headings, &[])
    }

    /// Prints a table whose rows are all known, so that its columns line up.
    pub fn whole(title: &str, headings: &[&str], rows: &[Vec<String>]) {
        let table = Table::fitting(title, headings, rows);
        rows.iter().for_each(|row| table.row(row));
    }

    fn fitting(title: &str, headings: &[&str], rows: &[Vec<String>]) -> Table {
        let mut widths: Vec<usize> = headings
            .iter()
            .map(|heading| heading.chars().count().max(6))
            .collect();
        widths[0] = widths[0].max(24);
        for row in rows {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = cell.chars().count().max(*width);
            }
        }
        let table = Table { widths };
        print(&format!("\n## {title}\n"));
        table.row(headings);
        let rule = |(column, &width): (usize, &usize)| {
            "-".repeat(width - 1) + if column == 0 { "-" } else { ":" }
        };
        table.row(
            &table
                .widths
                .iter()
                .enumerate()
                .map(rule)
                .collect::<Vec<_>>(),
        );
        table
    }

    /// Prints a row. Missing cells at its end are left empty.
    pub fn row(&self, cells: &[impl AsRef<str>]) {
        let mut line = String::from("|");
        for (column, &width) in self.widths.iter().enumerate() {
            let cell = cells.get(column).map_or("", AsRef::as_ref);
            line += &match column {
                0 => format!(" {cell:<width$} |"),
                _ => format!(" {cell:>width$} |"),
            };
        }
        print(&line);
    }
}

/// A reader that has left, as `head` does, is no fault. The run goes on, and cleans up after itself.
pub fn print(line: &str) {
    if let Err(error) = writeln!(io::stdout(), "{line}")
        && error.kind() != io::ErrorKind::BrokenPipe
    {
        eprintln!("cannot print `{line}`: {error}");
    }
}

/// What a table calls a file or a folder.
pub fn name(path: &Path) -> String {
    path.file_name()
        .unwrap_or(path.as_os_str())
        .display()
        .to_string()
}

pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let logarithms = Vec::from_iter(values.into_iter().map(f64::ln));
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}

pub fn ratio(value: f64) -> String {
    format!("{value:.2}")
}
