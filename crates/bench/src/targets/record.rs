//! The figures of each row, which a file of tab-separated values can keep between runs.

use super::Row;
use super::figure::{Figure, Measured, Target};
use crate::estimate::Estimate;
use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

const HEADINGS: &str = "row\twork\ttarget\tmeasured\tnote";

#[derive(Default)]
pub struct Record {
    rows: BTreeMap<Row, Vec<Figure>>,
    file: Option<PathBuf>,
}

impl Record {
    /// A file that is not there yet, or is empty, has no figures.
    pub fn open(file: Option<&Path>) -> Result<Record> {
        let mut record = Record {
            file: file.map(Path::to_owned),
            ..Record::default()
        };
        let Some(file) = file.filter(|file| file.exists()) else {
            return Ok(record);
        };
        let name = file.display();
        let text = fs::read_to_string(file).with_context(|| format!("cannot read {name}"))?;
        let mut lines = text.lines().zip(1..);
        ensure!(
            lines.next().is_none_or(|first| first.0 == HEADINGS),
            "{name} is not a file of figures: name another"
        );
        for (line, number) in lines {
            let (row, figure) = parse(line).with_context(|| {
                format!("{name}:{number}: this is not a figure: remove the line")
            })?;
            record.rows.entry(row).or_default().push(figure);
        }
        Ok(record)
    }

    /// Replaces the figures of a row, and saves them at once, as a later row may fail.
    pub fn set(&mut self, row: Row, figures: Vec<Figure>) -> Result<()> {
        if self.file.is_some() {
            // Another run may have saved its rows in the meantime.
            *self = Record::open(self.file.as_deref())?;
        }
        self.rows.insert(row, figures);
        (self.file.as_ref()).map_or(Ok(()), |file| replace(file, &self.text()))
    }

    /// Every row in order, with no figures if it was never run.
    pub fn rows(&self) -> impl Iterator<Item = (Row, &[Figure])> {
        let figures = |row| self.rows.get(row).map_or(&[][..], Vec::as_slice);
        Row::value_variants()
            .iter()
            .map(move |row| (*row, figures(row)))
    }

    fn text(&self) -> String {
        let mut text = format!("{HEADINGS}\n");
        for (row, figures) in self.rows() {
            text.extend(figures.iter().map(|figure| line(row, figure)));
        }
        text
    }
}

fn line(row: Row, figure: &Figure) -> String {
    let measured = match figure.measured {
        Measured::Value(value) if value.is_exact() => value.low.to_string(),
        Measured::Value(Estimate { low, high }) => format!("{low} to {high}"),
        Measured::Failed | Measured::Nothing => figure.value(),
    };
    let [work, note] = [&figure.work, &figure.note].map(|it| it.replace(char::is_control, " "));
    format!(
        "{}\t{work}\t{}\t{measured}\t{note}\n",
        row.name(),
        figure.target
    )
}

fn parse(line: &str) -> Option<(Row, Figure)> {
    let mut fields = line.splitn(5, '\t');
    let number = |text: &str| text.parse().ok().filter(|&it: &f64| it >= 0.0);
    let row = Row::from_str(fields.next()?, false).ok()?;
    let work = fields.next()?;
    let target = match fields.next()?.split_once(' ')? {
        ("≤", most) => Target::AtMost(number(most)?),
        ("≥", least) => Target::AtLeast(number(least)?),
        _ => return None,
    };
    let measured = match fields.next()? {
        "failed" => Measured::Failed,
        "-" => Measured::Nothing,
        range => {
            let (low, high) = range.split_once(" to ").unwrap_or((range, range));
            Measured::Value(Estimate {
                low: number(low)?,
                high: number(high)?,
            })
        }
    };
    let note = fields.next().unwrap_or_default();
    Some((row, Figure::new(work, target, measured, note)))
}

fn draft_of(file: &Path) -> PathBuf {
    file.with_added_extension(format!("{}.new", std::process::id()))
}

/// Finds out now what `replace` would find only after the measuring.
pub fn ensure_writable(file: &Path) -> Result<()> {
    let (draft, name) = (draft_of(file), file.display());
    ensure!(
        !file.exists() || file.is_file(),
        "cannot write {name}: name a plain file"
    );
    let attempt = File::create(&draft).and_then(|_| fs::remove_file(&draft));
    attempt.with_context(|| format!("cannot write {name}"))
}

/// If this fails, the file is as it was.
pub fn replace(file: &Path, text: &str) -> Result<()> {
    let draft = draft_of(file);
    let attempt = || -> io::Result<()> {
        let mut out = File::create(&draft)?;
        out.write_all(text.as_bytes())?;
        out.sync_all()?;
        fs::rename(&draft, file)
    };
    let result = attempt().inspect_err(|_| drop(fs::remove_file(&draft)));
    result.with_context(|| format!("cannot write {}", file.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_replaces_its_own_figures_and_keeps_the_others() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("figures.tsv");
        let open = || Record::open(Some(&file)).unwrap();
        let figure = |measured| Figure::new("a ÷ b", Target::AtLeast(1.5), measured, "why");
        let values = [
            Estimate::exact(1.0 / 3.0),
            Estimate::above(60.0),
            Estimate::UNKNOWN,
        ];
        let mut kept = values.map(|it| figure(Measured::Value(it))).to_vec();
        kept.extend([Measured::Failed, Measured::Nothing].map(figure));

        let (mut first, mut second) = (open(), open());
        first.set(Row::Nested, kept.clone()).unwrap();
        first.set(Row::GameSets, kept.clone()).unwrap();
        second.set(Row::Nested, kept[..1].to_vec()).unwrap();
        let expected = [
            (Row::GameSets, kept.clone()),
            (Row::Nested, kept[..1].to_vec()),
        ];
        assert_eq!(open().rows, BTreeMap::from(expected));
        assert_eq!(second.rows, open().rows);
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }

    #[test]
    fn another_file_is_refused() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let broken = format!("{HEADINGS}\nnets\twork\t≤ 3\tfast\t\n");
        for (text, fault) in [("# Notes\n", "not a file of figures"), (&broken, ":2: ")] {
            fs::write(&file, text).unwrap();
            let error = Record::open(Some(file.path())).err().unwrap();
            assert!(error.to_string().contains(fault), "{error}");
        }
    }
}
