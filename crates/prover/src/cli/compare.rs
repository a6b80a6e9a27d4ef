//! `mucert compare`.

use super::certifying::Certifying;
use super::prove::Verdict;
use super::reading::DesignArguments;
use super::relation::{Hiding, Side, state_comparison};
use super::replacing::Replacing;
use super::terminal::{self, BAD, GOOD};
use crate::compare::Distinction;
use crate::files::output;
use crate::files::product::{FORMULA_START, Product};
use crate::lint::{self, blindness};
use crate::statement::{comparison_lines, waived_line};
use anyhow::Result;
use clap::{ArgGroup, Args};
use mucert_check::{Certificate, Comparison};
use mucert_inputs::escape;
use serde_json::json;
use std::path::{Path, PathBuf};
use std::time::Instant;

/// Decide whether two models are equivalent, or one is included in the other, and certify the verdict
#[derive(Args)]
#[command(group = ArgGroup::new("relation").required(true), after_help = "\
Examples:
  mucert compare abp.aut buffer.aut --equivalence branching-bisim --tau c2,c3,c5,c6,i -o abp.cert
  mucert-check abp.cert abp.aut buffer.aut --equivalence branching-bisim --tau c2,c3,c5,c6,i
  mucert compare new.dot old.dot --preorder trace --formula difference.mcf")]
pub(super) struct Arguments {
    /// A model: .aut or .fsm; or a design, as for prove. Plain or compressed; `-` is standard input
    left: PathBuf,
    /// The other model
    right: PathBuf,
    /// bisim, branching-bisim, dpbranching-bisim, weak-bisim, trace or weak-trace
    #[arg(long, value_name = "NAME", group = "relation")]
    equivalence: Option<String>,
    /// LEFT is included in RIGHT, by sim, trace or weak-trace
    #[arg(long, value_name = "NAME", group = "relation")]
    preorder: Option<String>,
    #[command(flatten)]
    hiding: Hiding,
    /// If the relation fails, write a formula that holds in LEFT and fails in RIGHT, after hiding
    #[arg(long, value_name = "FILE")]
    formula: Option<PathBuf>,
    /// The verdict that gives exit code 0
    #[arg(long, value_enum, default_value = "holds")]
    expect: Verdict,
    #[command(flatten)]
    replacing: Replacing,
    #[command(flatten)]
    certifying: Certifying,
    #[command(flatten)]
    design: DesignArguments,
}

pub(super) fn run(given: &Arguments) -> Result<u8> {
    let comparison = given
        .hiding
        .apply(match (&given.equivalence, &given.preorder) {
            (Some(name), _) => Comparison::equivalence(name)?,
            (_, name) => Comparison::preorder(name.as_deref().unwrap_or_default())?,
        })?;
    let outputs = [
        (Product::Certificate, given.certifying.output.as_ref()),
        (Product::Formula, given.formula.as_ref()),
    ];
    given
        .replacing
        .check(&[&given.left, &given.right], &outputs)?;
    let (start, mut warnings) = (Instant::now(), Vec::new());
    let options = (&given.design, given.certifying.threads);
    let left = Side::read(&given.left, options, &mut warnings)?;
    let right = Side::read(&given.right, options, &mut warnings)?;
    let (read, models) = (start.elapsed(), [&left.model, &right.model]);
    let doubts = lint::about_comparison(&models, &comparison);
    terminal::doubt(&mut warnings, doubts);

    let compare = || (given.certifying.prover()).compare(models[0], models[1], &comparison);
    let proof = terminal::working("comparing", compare)?;
    let holds = proof.holds() == Some(true);
    if holds {
        let doubt = blindness::about_silence(&models, &comparison)?;
        terminal::doubt(&mut warnings, Vec::from_iter(doubt));
    }
    given.certifying.accept(&proof, &mut warnings)?;
    given.certifying.save(&proof, read)?;
    terminal::note(proof.notes());
    let distinction = match holds {
        true => None,
        false => Some(Distinction::new(
            &Certificate::decode(proof.certificate())?,
            models,
        )?),
    };
    // The verdict is reported even if its formula cannot be written.
    let written = write_formula(given.formula.as_deref(), distinction.as_ref());
    let path = written
        .as_ref()
        .ok()
        .copied()
        .flatten()
        .map(Path::to_string_lossy);

    let (verdict, style) = if holds {
        ("holds", GOOD)
    } else {
        ("fails", BAD)
    };
    if given.certifying.json {
        let mut result = json!({
            "verdict": verdict,
            "left": left.json(),
            "right": right.json(),
            "formula_file": path,
        });
        state_comparison(&mut result, &comparison);
        if let Some(distinction) = distinction {
            result["counterexample"] = distinction.json();
        }
        given.certifying.print_json(result, &proof, &warnings)?;
    } else {
        let mut text = comparison_lines(&comparison) + &left.lines("left") + &right.lines("right");
        text += &waived_line(&warnings);
        text += &format!("verdict: {style}{verdict}{style:#}\n");
        text.extend(distinction.map(|it| it.text(true)));
        text.extend(path.map(|path| format!("written: {}\n", escape(&path))));
        terminal::print(&(text + &given.certifying.certificate_line(&proof)))?;
    }
    written?;
    Ok(u8::from(holds != (given.expect == Verdict::Holds)))
}

/// Returns the path if there was something to write.
fn write_formula<'a>(
    path: Option<&'a Path>,
    distinction: Option<&Distinction>,
) -> Result<Option<&'a Path>> {
    let Some(path) = path else { return Ok(None) };
    let Some(distinction) = distinction else {
        let path = escape(&path.to_string_lossy());
        terminal::note(&[format!("the relation holds, so {path} is not written")]);
        return Ok(None);
    };
    let formula = distinction.formula()?;
    let mark = if output::is_replaced(path) {
        FORMULA_START
    } else {
        ""
    };
    output::write(path, |file| writeln!(file, "{mark}{formula}"))?;
    Ok(Some(path))
}
