//! `mucert explain`.

use super::prove::Verdict;
use super::terminal::{self, BAD, GOOD};
use crate::explain::{Explanation, Extent, Format};
use crate::files::{input, output};
use crate::statement::property_lines;
use crate::{Prover, strict};
use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use mucert_check::{Certificate, Checker, Kind, MAGIC, Parity};
use mucert_inputs::{Model, ParityGame, Player, StateId, System, VertexId, escape};
use std::path::{Path, PathBuf};

/// Check a certificate, and tell why its verdict is right
#[derive(Args)]
#[command(after_help = "\
Examples:
  mucert explain mutex.cert naive.aut
  mucert explain mutex.cert naive.aut --html mutex.html --aut trace.aut
  mucert explain arbiter.cert arbiter.pg --from 4 --dot strategy.dot")]
pub(super) struct Arguments {
    /// The certificate
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    /// Its model or parity game, plain or compressed; `-` is standard input
    model: PathBuf,
    /// Start at this vertex of a game, or at this state of an --all-states certificate
    /// [default: the lowest vertex, or the initial state]
    #[arg(long, value_name = "NUMBER")]
    from: Option<u32>,
    /// Write the part of the model that the strategy uses; as .fsm if FILE ends so
    #[arg(long, value_name = "FILE")]
    aut: Option<PathBuf>,
    /// Draw the evidence for Graphviz
    #[arg(long, value_name = "FILE")]
    dot: Option<PathBuf>,
    /// Write a page on which you play against the certificate
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// The verdict of a property that gives exit code 0 [default: holds]
    #[arg(long, value_enum)]
    expect: Option<Verdict>,
    /// Make each warning about the claim an error
    #[arg(long)]
    strict: bool,
}

pub(super) fn run(given: &Arguments) -> Result<u8> {
    let outputs = [&given.aut, &given.dot, &given.html];
    let outputs: Vec<&Path> = outputs.into_iter().flatten().map(|it| &**it).collect();
    output::check_paths(&[&given.certificate, &given.model], &outputs)?;
    if input::starts_as_model(&given.certificate) {
        let path = given.certificate.display();
        bail!("{path} is a model: the arguments are swapped. Give the certificate first");
    }
    let bytes = input::bytes(&given.certificate)?;
    if !bytes.starts_with(&MAGIC) {
        // If the arguments are swapped, reading the second one says so.
        super::reading::Reading::open(&given.model)?.load(&Default::default())?;
    }
    let certificate = Certificate::decode(&bytes)?;
    let system = super::reading::Reading::open(&given.model)?
        .load(&Default::default())?
        .system;
    let mut warnings = system.warnings().to_vec();
    let (claim, explanation) = match &system {
        System::Model(model) => of_model(given, &certificate, model, &mut warnings)?,
        System::Game(game) => of_game(given, &certificate, game)?,
        _ => bail!("this kind of input cannot be explained: use mucert-check"),
    };

    strict::enforce(given.strict, &warnings)?;
    if let Some(path) = &given.aut {
        output::write(path, explanation.submodel(Format::of(path))?)?;
    }
    if let Some(path) = &given.dot {
        output::write(path, |file| explanation.write_dot(file))?;
    }
    if let Some(path) = &given.html {
        output::write(path, |file| explanation.write_page(&warnings, file))?;
    }
    let mut text = claim + &explanation.text();
    for path in outputs {
        text += &format!("written: {}\n", escape(&path.to_string_lossy()));
    }
    terminal::print(&text)?;
    let fails = explanation.winner() == Player::Odd;
    let unexpected = fails != (given.expect == Some(Verdict::Fails));
    Ok(u8::from(matches!(system, System::Model(_)) && unexpected))
}

/// The lines that state the certified claim, and its explanation.
fn of_model<'a>(
    given: &Arguments,
    certificate: &Certificate,
    model: &'a Model,
    warnings: &mut Vec<String>,
) -> Result<(String, Explanation<'a>)> {
    let check = || Checker::new().model(certificate, model, None);
    let certified = terminal::working("checking", check)?;
    terminal::warn(certified.warnings());
    warnings.extend_from_slice(certified.warnings());
    let from = match given.from {
        Some(number) => state(model, number)?,
        None => model.initial(),
    };
    ensure!(
        from == model.initial() || certificate.kind == Kind::AllStates,
        "the certificate is only about the initial state, {}: for --from, prove with --all-states",
        model.state_number(model.initial())
    );
    let explanation = terminal::working("explaining", || {
        Explanation::of_model(certificate, model, from, Extent::Whole)?.shortest(Prover::new())
    })?;
    let (verdict, style) = match explanation.winner() {
        Player::Even => ("holds", GOOD),
        Player::Odd => ("fails", BAD),
    };
    let property = certificate.property()?.for_model(model)?;
    let lines = property_lines(property.formula(), property.declarations());
    let number = model.state_number(from);
    let claim = format!("{lines}certified: {style}{verdict}{style:#} in state {number}\n");
    Ok((claim, explanation))
}

fn state(model: &Model, number: u32) -> Result<StateId> {
    let first = model.state_number(StateId(0));
    let last = model.state_number(StateId(model.state_count() as u32 - 1));
    ensure!(
        (first..=last).contains(&number),
        "the model has no state {number}: give --from a number from {first} to {last}"
    );
    Ok(StateId(number - first))
}

fn of_game<'a>(
    given: &Arguments,
    certificate: &Certificate,
    game: &'a ParityGame,
) -> Result<(String, Explanation<'a>)> {
    let (parity, convention) = match certificate.kind {
        Kind::Game(Parity::Min) => (Parity::Min, "min"),
        _ => (Parity::Max, "max"),
    };
    let check = || Checker::new().game(certificate, game, parity);
    terminal::working("checking", check)?;
    ensure!(
        given.expect.is_none(),
        "--expect is for properties, and this is a parity game: leave it out"
    );
    let id = given.from.unwrap_or(game.id(VertexId(0)));
    let from = game
        .vertex(id)
        .with_context(|| format!("the game has no vertex {id}: give --from an id in the file"))?;
    let explain = || Explanation::of_game(certificate, game, parity, from);
    let explanation = terminal::working("explaining", explain)?;
    let winner = ["even", "odd"][explanation.winner() as usize];
    let count = game.vertex_count();
    let claim = format!(
        "game: {count} vertices, {convention}-parity\ncertified: {winner} wins from vertex {id}\n"
    );
    Ok((claim, explanation))
}
