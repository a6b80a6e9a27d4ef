//! The benchmark: runs `mucert` and `mucert-check` as whole processes, beside a yardstick or a
//! peer, and prints Markdown tables. It also generates the inputs.

mod agree;
mod contest;
mod corpus;
mod estimate;
mod families;
mod games;
mod generate;
mod linear;
mod lines;
mod measure;
mod models;
mod nets;
mod reduce;
mod shapes;
mod suite;
mod synthesis;
mod table;
mod targets;
mod verified;

use clap::Parser;
use std::process::ExitCode;

/// Times mucert as a whole process, beside md5sum or a peer
#[derive(Parser)]
#[command(after_help = "Examples:
  mucert-bench targets corpus --oink oink/build/oink --chart targets.svg
  mucert-bench models --shape grid --transitions 1M,10M --shuffled
  mucert-bench models protocol.aut deadlock.mcf response.mcf --engine fixpoint
  mucert-bench games --oink oink/build/oink games/ large.pg --priorities 1M
  mucert-bench contest corpus/contest --verifypn verifypn --rows contest.tsv
  mucert-bench nets corpus/large-nets/*/model.pnml
  mucert-bench reduce protocol.aut --ltsconvert mcrl2/bin/ltsconvert --transitions 100k,1M
  mucert-bench synthesis corpus/synthesis --knor knor/build/knor --ltlsynt ltlsynt
  mucert-bench verified corpus/large
  mucert-bench generate model product 100M -o product.aut")]
enum Command {
    /// Measure every figure that has a target, and say which are met
    Targets(targets::Options),
    /// Prove and check formulas, as a multiple of md5sum of the model
    Models(models::Options),
    /// Prove LTL: beside CTL, under fairness, and beside SPIN and Spot
    Linear(linear::Options),
    /// Decide the Model Checking Contest's queries about Petri nets, beside TAPAAL
    Contest(contest::Options),
    /// List the states of Petri nets, as a multiple of md5sum of the model
    Nets(nets::Options),
    /// Reduce models, beside ltsconvert or another tool
    Reduce(reduce::Options),
    /// Synthesize controllers, beside Knor and Spot
    Synthesis(synthesis::Options),
    /// Solve and check parity games, beside Oink
    Games(games::Options),
    /// Run formulas as one suite, beside separate runs
    Suite(suite::Options),
    /// Check certificates with mucert-verified, beside mucert-check
    Verified(verified::Options),
    /// Compare verdicts with those of mCRL2, on random claims with data
    Agree(agree::Options),
    /// Write a model or a game
    Generate(generate::Options),
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Targets(options) => targets::run(&options),
        Command::Models(options) => models::run(&options),
        Command::Linear(options) => linear::run(&options),
        Command::Contest(options) => contest::run(&options),
        Command::Nets(options) => nets::run(&options),
        Command::Reduce(options) => reduce::run(&options),
        Command::Synthesis(options) => synthesis::run(&options),
        Command::Games(options) => games::run(&options),
        Command::Suite(options) => suite::run(&options),
        Command::Verified(options) => verified::run(&options),
        Command::Agree(options) => agree::run(&options),
        Command::Generate(options) => generate::run(&options),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}
