//! What came of each run, kept in a file so that the tools can be run apart.

use super::Query;
use anyhow::{Context, Result};
use std::collections::HashMap;
use std::fmt;
use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

const HEADINGS: &str = "tool\tnet\tid\tend\tverdict\tseconds\tcheck seconds\tbytes\tpeak MB\tnote";

#[derive(Clone, Copy)]
pub enum Tool {
    Mucert,
    Verifypn,
    Earlier,
}

impl Tool {
    pub const ALL: [Tool; 3] = [Tool::Mucert, Tool::Verifypn, Tool::Earlier];

    pub fn name(self) -> &'static str {
        ["mucert", "verifypn", "earlier"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum End {
    /// With a verdict in time. One of mucert's has also passed `mucert-check`.
    Answered,
    /// It gave up, or its time or memory ran out.
    #[default]
    Open,
    /// mucert crashed, overran its time limit, or wrote a certificate that does not pass.
    Fault,
}

impl End {
    fn name(self) -> &'static str {
        ["answered", "open", "fault"][self as usize]
    }
}

#[derive(Debug, Default, PartialEq)]
pub struct Row {
    pub end: End,
    /// Empty if there is none. One that came too late is kept, as it may still be wrong.
    pub verdict: String,
    pub seconds: f64,
    pub check_seconds: f64,
    /// Of the certificate.
    pub bytes: u64,
    pub megabytes: u64,
    /// The method of an answer, or else why there is none.
    pub note: String,
}

impl fmt::Display for Row {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let word = match self.end {
            End::Answered => &self.verdict,
            end => end.name(),
        };
        write!(out, "{word}, {:.3} s, {:.100}", self.seconds, self.note)
    }
}

/// A tool, a net and a query's id, with tabs between them.
type Key = String;

pub struct Rows {
    newest: HashMap<Key, Row>,
    file: Option<File>,
}

impl Rows {
    pub fn open(path: Option<&Path>) -> Result<Rows> {
        let mut newest = HashMap::new();
        let Some(path) = path else {
            return Ok(Rows { newest, file: None });
        };
        let (name, mut text) = (path.display(), String::new());
        let mut file = (File::options().read(true).append(true).create(true))
            .open(path)
            .with_context(|| format!("cannot open {name}"))?;
        (file.read_to_string(&mut text)).with_context(|| format!("cannot read {name}"))?;
        if text.is_empty() {
            writeln!(file, "{HEADINGS}")?;
        }
        for (line, number) in text.lines().zip(1..).filter(|(line, _)| *line != HEADINGS) {
            let fault = || format!("{name}:{number}: this is no row of `mucert-bench contest`");
            newest.extend([parse(line).with_context(fault)?]);
        }
        let file = Some(file);
        Ok(Rows { newest, file })
    }

    pub fn get(&self, tool: Tool, query: &Query) -> Option<&Row> {
        self.newest.get(&key(tool, query))
    }

    pub fn answer(&self, tool: Tool, query: &Query) -> Option<&Row> {
        self.get(tool, query).filter(|row| row.end == End::Answered)
    }

    pub fn add(&mut self, tool: Tool, query: &Query, row: Row) -> Result<()> {
        let key = key(tool, query);
        if let Some(file) = &mut self.file {
            let line = line(&key, &row) + "\n";
            (file.write_all(line.as_bytes())).context("cannot write the file of --rows")?;
        }
        self.newest.insert(key, row);
        Ok(())
    }
}

fn key(tool: Tool, query: &Query) -> Key {
    [tool.name(), &query.net, &query.claim.id].join("\t")
}

fn line(key: &str, row: &Row) -> String {
    format!(
        "{key}\t{}\t{}\t{:.6}\t{:.6}\t{}\t{}\t{}",
        row.end.name(),
        row.verdict,
        row.seconds,
        row.check_seconds,
        row.bytes,
        row.megabytes,
        row.note.replace(char::is_control, " ")
    )
}

fn parse(line: &str) -> Option<(Key, Row)> {
    let cells = Vec::from_iter(line.split('\t'));
    let (key, rest) = cells.split_at_checked(3)?;
    let &[end, verdict, seconds, check_seconds, bytes, megabytes, note] = rest else {
        return None;
    };
    let mut ends = [End::Answered, End::Open, End::Fault].into_iter();
    let row = Row {
        end: ends.find(|own| own.name() == end)?,
        verdict: verdict.into(),
        seconds: seconds.parse().ok()?,
        check_seconds: check_seconds.parse().ok()?,
        bytes: bytes.parse().ok()?,
        megabytes: megabytes.parse().ok()?,
        note: note.into(),
    };
    Some((key.join("\t"), row))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_is_read_back_and_its_note_stays_in_one_cell() {
        let row = |note: &str| Row {
            end: End::Fault,
            verdict: "holds".into(),
            seconds: 0.25,
            bytes: 70,
            note: note.into(),
            ..Row::default()
        };
        let key = "mucert\tnet\tid";
        let read = parse(&line(key, &row("a\tb\nc")));
        assert_eq!(read, Some((key.into(), row("a b c"))));
        assert_eq!(parse(HEADINGS), None);
    }
}
