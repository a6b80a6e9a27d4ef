//! The report that build servers show: a test suite for each model, a test case for each claim.

use crate::{Claim, Outcome, Report};
use mucert_claims::terminal;
use mucert_files::product::Product;
use mucert_inputs::escape;
use mucert_vocabulary::count;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use std::io::{self, Write};
use std::path::Path;

type Xml<'a> = Writer<&'a mut dyn Write>;
type Cases<'a> = [(&'a Claim, Outcome)];

/// Whether a file is one of our reports.
pub fn is_report(path: &Path) -> bool {
    path.is_file() && Product::Report.is_at(path).unwrap_or(false)
}

/// Writes the report of a run.
pub fn write(report: &Report, file: &mut dyn Write) -> io::Result<()> {
    let mut xml = Writer::new_with_indent(file, b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let unwritten = report.stored.as_ref().err();
    let all = usize::from(unwritten.is_some());
    totals(
        &mut xml,
        "testsuites",
        "mucert",
        &report.outcomes,
        all,
        |xml| {
            for cases in report.outcomes.chunk_by(|a, b| a.0.system == b.0.system) {
                totals(xml, "testsuite", &cases[0].0.system.name, cases, 0, |xml| {
                    warning_count(
                        xml,
                        cases
                            .iter()
                            .map(|(_, outcome)| outcome.warnings().len())
                            .sum(),
                    )?;
                    cases
                        .iter()
                        .try_for_each(|(claim, outcome)| case(xml, claim, outcome))
                })?;
            }
            let Some(error) = unwritten else {
                return Ok(());
            };
            totals(xml, "testsuite", "archive", &[], 1, |xml| {
                xml.create_element("testcase")
                    .with_attributes([("classname", "archive"), ("name", "write")])
                    .write_inner_content(|xml| problem(xml, "error", &format!("{error:#}")))?;
                Ok(())
            })
        },
    )?;
    xml.get_mut().write_all(b"\n")
}

/// An element that counts `cases`, and `extra` errors that belong to no claim.
fn totals(
    xml: &mut Xml,
    element: &str,
    name: &str,
    cases: &Cases,
    extra: usize,
    content: impl FnOnce(&mut Xml) -> io::Result<()>,
) -> io::Result<()> {
    let verdicts = cases
        .iter()
        .filter_map(|(_, outcome)| outcome.verdict.as_ref().ok());
    let errors = cases.len() - verdicts.clone().count() + extra;
    let failures = verdicts
        .filter(|verdict| verdict.surprise.is_some())
        .count();
    let time: f64 = cases
        .iter()
        .fold(0.0, |sum, (_, outcome)| sum + outcome.time.as_secs_f64());
    xml.create_element(element)
        .with_attributes([
            ("name", name),
            ("tests", &(cases.len() + extra).to_string()),
            ("failures", &failures.to_string()),
            ("errors", &errors.to_string()),
            ("time", &format!("{time:.3}")),
        ])
        .write_inner_content(content)?;
    Ok(())
}

fn case(xml: &mut Xml, claim: &Claim, outcome: &Outcome) -> io::Result<()> {
    let time = format!("{:.3}", outcome.time.as_secs_f64());
    let content = |xml: &mut Xml| {
        let verdict = match &outcome.verdict {
            Ok(verdict) => verdict,
            Err(error) => {
                problem(
                    xml,
                    "error",
                    &format!("{error:#}{}", warnings(outcome, "\n", "")),
                )?;
                return warned(xml, outcome);
            }
        };
        let (statement, text) = (&verdict.statement, &verdict.text);
        if let Some(explanation) = &verdict.surprise {
            let expected = terminal::verdict(claim.expected == Some(true));
            let message =
                format!("verdict: {text}, expected: {expected}\n{statement}{explanation}");
            problem(xml, "failure", &message)?;
        }
        let waived = terminal::waived_line(&verdict.warnings);
        let mut output = format!(
            "{statement}{waived}verdict: {text} ({})\n",
            verdict.origin()
        );
        output += &warnings(outcome, "", "\n");
        output.extend(verdict.notes.iter().map(|note| format!("note: {note}\n")));
        xml.create_element("system-out")
            .write_text_content(BytesText::new(&clean(&output)))?;
        warned(xml, outcome)
    };
    xml.create_element("testcase")
        .with_attributes([
            ("classname", &claim.system.name[..]),
            ("name", &claim.title[..]),
            ("time", &time),
        ])
        .write_inner_content(content)?;
    Ok(())
}

/// The warnings of a claim, each between `before` and `after`.
fn warnings(outcome: &Outcome, before: &str, after: &str) -> String {
    let each = outcome.warnings().iter();
    each.map(|warning| format!("{before}warning: {warning}{after}"))
        .collect()
}

/// Build servers set what a case wrote to standard error apart from its output.
fn warned(xml: &mut Xml, outcome: &Outcome) -> io::Result<()> {
    if let number @ 1.. = outcome.warnings().len() {
        let text = count(number, "warning", "warnings") + &warnings(outcome, "\n", "");
        xml.create_element("system-err")
            .write_text_content(BytesText::new(&clean(&text)))?;
    }
    Ok(())
}

fn warning_count(xml: &mut Xml, number: usize) -> io::Result<()> {
    if number > 0 {
        xml.create_element("properties")
            .write_inner_content(|xml| {
                xml.create_element("property")
                    .with_attributes([("name", "warnings"), ("value", &number.to_string())])
                    .write_empty()
                    .map(drop)
            })?;
    }
    Ok(())
}

fn problem(xml: &mut Xml, element: &str, text: &str) -> io::Result<()> {
    let text = clean(text);
    xml.create_element(element)
        .with_attribute(("message", text.lines().next().unwrap_or_default()))
        .write_text_content(BytesText::new(&text))?;
    Ok(())
}

/// XML has no way to hold most control characters, not even as references.
fn clean(text: &str) -> String {
    text.split('\n').map(escape).collect::<Vec<_>>().join("\n")
}
