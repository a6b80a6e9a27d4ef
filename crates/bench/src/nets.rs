//! The `nets` command: listing the states of Petri nets, beside `md5sum` of the models that they give.

use crate::measure::{self, Bench, Job, Run};
use crate::table::{Table, name, ratio};
use anyhow::{Context, Result, ensure};
use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Options {
    /// PNML files
    #[arg(required = true)]
    nets: Vec<PathBuf>,
    #[command(flatten)]
    measure: measure::Options,
}

pub fn run(options: &Options) -> Result<()> {
    let bench = Bench::new(&options.measure)?;
    let table = Table::new(
        "Petri nets; times after md5sum are multiples of it",
        &[
            "net",
            "states",
            "transitions",
            ".fsm MB",
            "md5sum s",
            "convert",
            "exploring",
            "on one thread",
            "MB",
            "bytes a state",
        ],
    );
    let mut products = [1.0; 3];
    for net in &options.nets {
        let ratios = compare(&bench, &table, net)?;
        products = std::array::from_fn(|it| products[it] * ratios[it]);
    }
    let means = products.map(|it| ratio(it.powf(1.0 / options.nets.len() as f64)));
    let title = ["geometric mean", "", "", "", ""].map(String::from);
    table.row(&[&title[..], &means].concat());
    Ok(())
}

/// Prints the row of a net, and gives its ratios.
fn compare(bench: &Bench, table: &Table, net: &Path) -> Result<[f64; 3]> {
    let model = bench.file("model.fsm");
    let convert = bench.mucert("convert").arg(net).arg("--timings");
    let convert = convert.arg("-o").arg(&model);
    let remove = Job::new("rm").arg("-f").arg(&model);
    // Removing the last model takes time too, which is no part of a conversion.
    let runs = bench.best_of_each(&[
        remove.clone(),
        convert.clone(),
        Job::new("md5sum").arg(&model),
        remove,
        convert.arg("--threads=1"),
    ])?;
    ensure!(
        runs.iter().all(Run::finished),
        "a run on {} was stopped: raise --timeout",
        net.display()
    );
    let (whole, yardstick, alone) = (&runs[1], &runs[2], &runs[4]);
    let exploring = |run: &Run| {
        let seconds = run.stage("convert").and_then(|it| it.parse::<f64>().ok());
        seconds.context("mucert printed no time for the conversion")
    };
    let ratios =
        [whole.seconds, exploring(whole)?, exploring(alone)?].map(|it| it / yardstick.seconds);

    let (states, transitions) = size(BufReader::new(File::open(&model)?))?;
    // The model counts as its adjacency arrays alone, without its parameters.
    let besides = whole
        .peak_bytes
        .saturating_sub(8 * transitions + 4 * states);
    let folder = net.parent().filter(|_| net.ends_with("model.pnml"));
    let mut cells = vec![
        name(folder.unwrap_or(net)),
        states.to_string(),
        transitions.to_string(),
        format!("{:.0}", measure::bytes(&model)? as f64 / 1e6),
        yardstick.time(),
    ];
    cells.extend(ratios.map(ratio));
    cells.extend([whole.megabytes(), (besides / states).to_string()]);
    table.row(&cells);
    Ok(ratios)
}

/// The states and transitions of an `.fsm` file.
fn size(mut text: impl BufRead) -> io::Result<(u64, u64)> {
    let (mut sections, mut line) = (vec![0], Vec::new());
    while text.read_until(b'\n', &mut line)? > 0 {
        match sections.last_mut() {
            Some(lines) if line != b"---\n" => *lines += 1,
            _ => sections.push(0),
        }
        line.clear();
    }
    sections.resize(3, 0);
    // A model without parameters lists no state.
    Ok((sections[1].max(1), sections[2]))
}

#[cfg(test)]
mod tests {
    #[test]
    fn states_and_transitions_are_counted() {
        let text = "p(2) Nat \"0\" \"1\"\n---\n1\n0\n---\n1 2 \"t\"\n";
        assert_eq!(super::size(text.as_bytes()).unwrap(), (2, 1));
    }
}
