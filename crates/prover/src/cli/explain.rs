//! `mucert explain`.

use super::options::{Importing, Safeguards, Verdict};
use anyhow::Result;
use clap::Args;
use mucert_claims::{Explain, Kinds};
use mucert_files::product::Product;
use std::path::PathBuf;

/// Check a certificate, and tell why its verdict is right
#[derive(Args)]
#[command(after_help = "\
Examples:
  mucert explain mutex.cert naive.aut
  mucert explain mutex.cert naive.aut --html mutex.html --aut trace.aut
  mucert explain same.cert new.aut old.aut
  mucert explain arbiter.cert arbiter.pg --from 4 --dot strategy.dot
  mucert explain unfair.cert unfair.ehoa --expect fails")]
pub(super) struct Arguments {
    /// The certificate, or a circuit that carries one
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    /// Its model, design, parity game or specification, plain or compressed; `-` is standard input
    model: PathBuf,
    /// For a comparison, RIGHT; MODEL is then LEFT
    right: Option<PathBuf>,
    /// Start at this vertex of a game, or at this state of an --all-states certificate, by its
    /// number or name
    /// [default: the lowest vertex, or the initial state]
    #[arg(long, value_name = "PLACE")]
    from: Option<String>,
    /// Write the part of the model that the strategy uses; as .fsm if FILE ends so
    #[arg(long, value_name = "FILE")]
    aut: Option<PathBuf>,
    /// Draw the evidence for Graphviz
    #[arg(long, value_name = "FILE")]
    dot: Option<PathBuf>,
    /// Write a page with the claim, the steps, a drawing, and a game against the certificate
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Write the controller that the certificate holds, as synthesize does
    #[arg(long, value_name = "FILE")]
    aag: Option<PathBuf>,
    /// The verdict of a property, comparison or specification that gives exit code 0 [default: holds]
    #[arg(long, value_enum)]
    expect: Option<Verdict>,
    /// Take the declared actions from this .mcrl2 or .mcf file, as a certificate does not keep them
    #[arg(long, value_name = "SPEC")]
    data: Option<PathBuf>,
    #[command(flatten)]
    safeguards: Safeguards,
    #[command(flatten)]
    importing: Importing,
}

pub(super) fn run(given: &Arguments, kinds: Kinds) -> Result<u8> {
    let outputs = [
        (Product::Model, given.aut.as_ref()),
        (Product::Drawing, given.dot.as_ref()),
        (Product::Page, given.html.as_ref()),
        (Product::Circuit, given.aag.as_ref()),
    ];
    let explain = Explain {
        certificate: &given.certificate,
        model: &given.model,
        right: given.right.as_deref(),
        data: given.data.as_deref(),
        from: given.from.as_deref(),
        aut: given.aut.as_deref(),
        dot: given.dot.as_deref(),
        html: given.html.as_deref(),
        aag: given.aag.as_deref(),
        expected: given.expect.map(|verdict| verdict == Verdict::Holds),
        settings: given.safeguards.settings(given.importing.options()),
    };
    let mut inputs = vec![explain.certificate, explain.model];
    inputs.extend(explain.right.into_iter().chain(explain.data));
    given.safeguards.check(&inputs, &outputs)?;
    explain.run(kinds)
}
