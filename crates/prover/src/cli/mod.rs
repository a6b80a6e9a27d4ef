//! The command line: one file for each command.

mod compare;
mod convert;
mod explain;
mod options;
mod prove;
mod reduce;
mod solve;
mod suite;
mod synthesize;

use clap::{Args, CommandFactory, Parser, Subcommand};
use mucert_check::FORMAT_VERSION;
use mucert_claims::{Kinds, terminal};
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::LazyLock;

static VERSION: LazyLock<String> = LazyLock::new(|| {
    let version = env!("CARGO_PKG_VERSION");
    format!("{version} (certificate format {FORMAT_VERSION})")
});

/// Decides μ-calculus properties and solves parity games, with a certificate for every answer.
#[derive(Parser)]
#[command(name = "mucert", version = VERSION.as_str(), after_help = "\
Examples:
  mucert prove peterson.aut mutex.mcf -o mutex.cert
  mucert-check mutex.cert peterson.aut mutex.mcf
  mucert explain mutex.cert peterson.aut --html mutex.html
  mucert prove door.dot -e 'G(open => F close)' -o door.cert
  mucert convert door.dot | mucert-check door.cert - -e 'G(open => F close)'
  mucert compare new.aut old.aut --equivalence branching-bisim -o same.cert
  mucert solve arbiter.pg --solution arbiter.sol
  mucert synthesize arbiter.ehoa --aag arbiter.aag
  mucert suite claims.toml -o archive

Exit codes:
  0  the verdict is the expected one; a game is solved
  1  the verdict is the other one
  2  wrong usage, or an input that cannot be read, is in doubt or is past a limit
  3  a certificate is rejected")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Prove(prove::Arguments),
    Solve(solve::Arguments),
    Compare(compare::Arguments),
    Reduce(reduce::Arguments),
    Synthesize(synthesize::Arguments),
    Convert(convert::Arguments),
    Explain(explain::Arguments),
    /// Print what a certificate claims, without checking it
    #[command(after_help = "Example:\n  mucert inspect mutex.cert")]
    Inspect {
        /// The certificate, or a circuit that carries one; `-` is standard input
        #[arg(value_name = "CERT")]
        certificate: PathBuf,
        /// Print the claim as JSON
        #[arg(long)]
        json: bool,
    },
    Suite(suite::Arguments),
    /// Works for a suite that has a timeout.
    #[command(hide = true, name = mucert_suites::WORKER_COMMAND)]
    SuiteWorker,
    /// Says which program checks.
    #[command(hide = true, alias = "verify", disable_help_flag = true)]
    Check {
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
    /// Print a script that completes mucert's command line in a shell
    #[command(after_help = "Example:\n  source <(mucert completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the `mucert` program on a command line, the program's name first, and returns its exit
/// code. Results go to standard output, everything else to standard error.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    run_with(crate::kinds::KINDS, arguments)
}

/// As [`run`], for a program that knows other kinds of claim.
pub fn run_with(kinds: Kinds, arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let outcome = match parse(&Vec::from_iter(arguments)) {
        Ok(command) => match command {
            Command::Prove(arguments) => prove::run(&arguments, kinds),
            Command::Solve(arguments) => solve::run(&arguments),
            Command::Compare(arguments) => compare::run(&arguments),
            Command::Reduce(arguments) => reduce::run(&arguments),
            Command::Synthesize(arguments) => synthesize::run(&arguments),
            Command::Convert(arguments) => convert::run(&arguments),
            Command::Explain(arguments) => explain::run(&arguments, kinds),
            Command::Inspect { certificate, json } => {
                mucert_claims::inspect(kinds, &certificate, json).map(|()| 0)
            }
            Command::Suite(arguments) => suite::run(&arguments, kinds),
            Command::SuiteWorker => mucert_suites::serve(kinds),
            Command::Check { .. } => Err(anyhow::anyhow!(
                "checking is the job of a small, separate program: \
                 run `mucert-check CERT MODEL FORMULA`. To decide a property, \
                 run `mucert prove MODEL FORMULA`"
            )),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Cli::command(), "mucert", &mut script);
                terminal::print(&String::from_utf8_lossy(&script)).map(|()| 0)
            }
        },
        Err(usage) => {
            let _ = usage.print();
            Ok(usage.exit_code() as u8)
        }
    };
    outcome.unwrap_or_else(|error| {
        terminal::error(&error);
        mucert_claims::exit_code(&error)
    })
}

/// Describing every command to the parser takes longer than deciding a small input. So a correct
/// line is parsed with its own command alone. Help and errors come from the whole description.
fn parse(arguments: &[OsString]) -> Result<Command, clap::Error> {
    fn alone<A: Args>(arguments: &[OsString]) -> Option<A> {
        let matches = A::augment_args(clap::Command::new("")).try_get_matches_from(&arguments[1..]);
        A::from_arg_matches_mut(&mut matches.ok()?).ok()
    }
    let command = match arguments.get(1).and_then(|name| name.to_str()) {
        Some("prove") => alone(arguments).map(Command::Prove),
        Some("solve") => alone(arguments).map(Command::Solve),
        Some("compare") => alone(arguments).map(Command::Compare),
        Some("reduce") => alone(arguments).map(Command::Reduce),
        Some("synthesize") => alone(arguments).map(Command::Synthesize),
        _ => None,
    };
    command.map_or_else(|| Cli::try_parse_from(arguments).map(|cli| cli.command), Ok)
}
