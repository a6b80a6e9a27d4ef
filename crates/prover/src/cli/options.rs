//! The options that several commands share.

use anyhow::Result;
use clap::{Args, ValueEnum};
use mucert_check::Comparison;
use mucert_claims::{Proof, Run, Settings};
use mucert_doubting::lint::blindness;
use mucert_files::output;
use mucert_files::product::Product;
use mucert_importing::Options;
use mucert_vocabulary::doubt::{Waiver, Waivers, Written};
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::time::Instant;

/// The files that a command may write, each after its kind.
type Outputs<'a> = [(Product, Option<&'a PathBuf>)];

// How an answer is certified and reported.
#[derive(Args)]
pub(super) struct Certifying {
    /// Write the certificate to this file
    #[arg(short, long, value_name = "CERT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    safeguards: Safeguards,
    /// Do not run the checker on the certificate
    #[arg(long)]
    no_check: bool,
    /// The most threads to use [default: the cores present]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Print the seconds that each stage took, on standard error
    #[arg(long)]
    timings: bool,
}

impl Certifying {
    /// Starts a run, unless the certificate or one of `outputs` cannot be written safely.
    pub fn start(&self, inputs: &[&Path], outputs: &Outputs, options: Options) -> Result<Run<'_>> {
        let certificate = [(Product::Certificate, self.output.as_ref())];
        (self.safeguards).check(inputs, &[&certificate, outputs].concat())?;
        let mut settings = self.safeguards.settings(options);
        (settings.options.threads, settings.self_check) = (self.threads, !self.no_check);
        Ok(Run {
            settings,
            output: self.output.as_deref(),
            json: self.json,
            timings: self.timings,
            start: Instant::now(),
        })
    }
}

// Which files a command may replace, and which warnings do not stop it.
#[derive(Args)]
pub(super) struct Safeguards {
    /// Let an output replace a file that is not one of its kind written by mucert
    #[arg(long)]
    force: bool,
    /// Go on despite the warnings of one kind (NAME), despite one (NAME=INSTANCE), or despite `all`
    #[arg(long, value_name = "NAME")]
    allow: Vec<Waiver>,
    /// Let no waiver count
    #[arg(long)]
    strict: bool,
}

impl Safeguards {
    /// Refuses, before any work is done, outputs that cannot be written or would destroy a file.
    pub fn check(&self, inputs: &[&Path], outputs: &Outputs) -> Result<()> {
        let given = (outputs.iter()).filter_map(|&(product, path)| Some((product, &**path?)));
        output::check_paths(inputs, &Vec::from_iter(given.clone().map(|(_, path)| path)))?;
        for (product, path) in given.filter(|_| !self.force) {
            output::check_is_ours(product, path)?;
        }
        Ok(())
    }

    pub fn waivers(&self) -> Waivers {
        Waivers::new(&self.allow, self.strict)
    }

    pub fn settings(&self, options: Options) -> Settings {
        Settings::new(Written::OnCommandLine, self.waivers(), options)
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Verdict {
    Holds,
    Fails,
}

#[derive(Args)]
pub(super) struct Expecting {
    /// The verdict that gives exit code 0
    #[arg(long, value_enum, default_value = "holds")]
    expect: Verdict,
}

impl Expecting {
    pub fn holds(&self) -> bool {
        self.expect == Verdict::Holds
    }

    pub fn exit_code(&self, proof: &Proof) -> u8 {
        u8::from(proof.holds() != Some(self.holds()))
    }
}

#[derive(Args)]
#[command(next_help_heading = "Options for designs from other tools")]
pub(super) struct Importing {
    /// The node at which a DOT graph starts [default: the one that its start arrow points to]
    #[arg(long, value_name = "NAME", allow_negative_numbers = true)]
    initial: Option<String>,
    /// Stop with an error if the model has more states than this
    #[arg(long, value_name = "N")]
    max_states: Option<NonZeroU64>,
}

impl Importing {
    pub fn options(&self) -> Options {
        Options {
            initial: self.initial.clone(),
            max_states: self.max_states,
            ..Options::default()
        }
    }

    pub fn for_comparison(&self) -> Options {
        Options {
            for_comparison: true,
            ..self.options()
        }
    }
}

#[derive(Args)]
pub(super) struct Hiding {
    /// Make the actions with these names silent, whatever their arguments: a,b
    #[arg(long, value_name = "ACTIONS")]
    tau: Option<String>,
}

impl Hiding {
    /// The names, if any are given.
    pub fn names(&self) -> Result<Option<Vec<String>>> {
        let any = self.apply(Comparison::equivalence("bisim")?)?;
        Ok(self.tau.as_ref().map(|_| any.hidden().to_vec()))
    }

    pub fn apply(&self, mut comparison: Comparison) -> Result<Comparison> {
        if let Some(names) = &self.tau {
            comparison = comparison.hiding(names)?;
            blindness::refuse_hiding(comparison.hidden())?;
        }
        Ok(comparison)
    }
}
