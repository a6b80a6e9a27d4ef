//! `mucert compare`.

use super::options::{Certifying, Expecting, Hiding, Importing};
use anyhow::Result;
use clap::{ArgGroup, Args};
use mucert_check::Comparison;
use mucert_claims::kinds::comparisons::Related;
use mucert_claims::{Log, OutputFile, terminal};
use mucert_comparing::Distinction;
use mucert_files::output;
use mucert_files::product::{FORMULA_START, Product};
use mucert_inputs::escape;
use std::path::{Path, PathBuf};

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
    #[command(flatten)]
    expecting: Expecting,
    #[command(flatten)]
    certifying: Certifying,
    #[command(flatten)]
    importing: Importing,
}

pub(super) fn run(given: &Arguments) -> Result<u8> {
    let comparison = given
        .hiding
        .apply(match (&given.equivalence, &given.preorder) {
            (Some(name), _) => Comparison::equivalence(name)?,
            (_, name) => Comparison::preorder(name.as_deref().unwrap_or_default())?,
        })?;
    let outputs = [(Product::Formula, given.formula.as_ref())];
    let options = given.importing.for_comparison();
    let run = (given.certifying).start(&[&given.left, &given.right], &outputs, options)?;
    let log = &mut Log::shown();
    let (left, right) = (run.read(&given.left, log)?, run.read(&given.right, log)?);
    let subjects = [left.subject(), right.subject()];
    let claim = Related::new(subjects, comparison, &run.settings, log)?;
    let proof = run.certify(&claim, log)?;
    run.save(&proof)?;
    // The verdict is reported even if its formula cannot be written.
    let written = write_formula(given.formula.as_deref(), claim.distinction(&proof)?);
    let file = OutputFile {
        field: "formula_file",
        path: written.as_ref().ok().copied().flatten(),
        has_certificate: false,
    };
    run.report(&claim, &proof, Some(file), log)?;
    written.map(|_| given.expecting.exit_code(&proof))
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
