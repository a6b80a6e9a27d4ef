//! `mucert prove`.

use super::options::{Certifying, Expecting, Importing};
use anyhow::Result;
use clap::{Args, ValueEnum};
use mucert_claims::{Deadline, Engine, Kinds, Prove, TimeLimit};
use std::path::PathBuf;

/// Decide a property of a model, and certify the verdict
#[derive(Args)]
#[command(after_help = "\
Examples:
  mucert prove peterson.aut mutex.mcf -o mutex.cert
  mucert prove abp.aut.xz -e '[true*]<true>true'
  mucert prove abp.aut -e 'G(send => F deliver)' --vacuity
  mucert prove abp.mcrl2 delivery.mcf --expect fails
  mucert prove door.dot -e 'G(val(state == open) => F close)'
  mucert prove net.pnml -e 'AG val(buffer <= 3)' --timeout 60")]
pub(super) struct Arguments {
    /// The model: .aut or .fsm; a Petri net in PNML; or a design: DOT, a dump of TLC, .mcrl2, .lps
    /// or .lts. Plain or compressed; `-` is standard input
    model: PathBuf,
    /// The property: an .mcf file
    #[arg(conflicts_with = "text")]
    formula: Option<PathBuf>,
    /// The property as text, in place of a file
    #[arg(short = 'e', value_name = "TEXT")]
    text: Option<String>,
    /// Take sorts, maps and equations from this .mcrl2 file [default: an mCRL2 model's own]
    #[arg(long, value_name = "SPEC")]
    data: Option<PathBuf>,
    /// Certify the verdict of every state, not just of the initial one
    #[arg(long)]
    all_states: bool,
    /// How to decide the property
    #[arg(long, value_enum, default_value = "auto")]
    engine: EngineName,
    /// Stop with an error, and no verdict, after this long
    #[arg(long, value_name = "SECONDS")]
    timeout: Option<TimeLimit>,
    #[command(flatten)]
    expecting: Expecting,
    /// If the property holds, warn of each part of it that does not matter
    #[arg(long)]
    vacuity: bool,
    #[command(flatten)]
    certifying: Certifying,
    #[command(flatten)]
    importing: Importing,
}

#[derive(Clone, Copy, ValueEnum)]
enum EngineName {
    /// The fast one; for a net, the next three side by side
    Auto,
    /// For a net: search from the initial marking until one player has won
    Local,
    /// For a net: invariants, and abstraction refinement on regions of markings
    Regions,
    /// List all reachable states, and use the fast engine on them
    Listed,
    /// The fixpoint iteration of Hofmann and Rueß
    Fixpoint,
}

pub(super) fn run(given: &Arguments, kinds: Kinds) -> Result<u8> {
    let prove = Prove {
        model: &given.model,
        formula: given.formula.as_deref(),
        text: given.text.as_deref(),
        data: given.data.as_deref(),
        expected: given.expecting.holds(),
    };
    let inputs = [Some(prove.model), prove.formula, prove.data];
    let inputs = Vec::from_iter(inputs.into_iter().flatten());
    let mut run = (given.certifying).start(&inputs, &[], given.importing.options())?;
    run.settings.engine = match given.engine {
        EngineName::Auto => Engine::Auto,
        EngineName::Local => Engine::Local,
        EngineName::Regions => Engine::Regions,
        EngineName::Listed => Engine::Listed,
        EngineName::Fixpoint => Engine::Fixpoint,
    };
    run.settings.all_states = given.all_states;
    run.settings.vacuity = given.vacuity;
    run.settings.deadline = given.timeout.map(Deadline::for_command).transpose()?;
    prove.run(kinds, &run)
}
