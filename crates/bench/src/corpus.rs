//! The corpus's tables of expected verdicts.

use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};

/// The lines of a folder's `expected.tsv` below its headings. There is at least one.
pub fn expected<const N: usize>(folder: &Path, columns: [&str; N]) -> Result<Vec<[String; N]>> {
    let file = folder.join("expected.tsv");
    let name = file.display();
    let text = fs::read_to_string(&file).with_context(|| format!("cannot read {name}"))?;
    let mut lines = Vec::new();
    for (line, number) in text.lines().zip(1..).skip(1) {
        let fields = Vec::from_iter(line.split('\t').map(str::to_owned));
        lines.push(fields.try_into().ok().with_context(|| {
            format!(
                "{name}:{number}: give {}, with tabs between them",
                columns.join(", ")
            )
        })?);
    }
    ensure!(!lines.is_empty(), "{name} has no line below its headings");
    Ok(lines)
}

/// A line of a net's `expected.tsv`.
pub struct Claim {
    pub id: String,
    pub logic: String,
    pub verdict: String,
    pub formula: String,
}

/// Each folder in `folder`, with the claims about its net.
pub fn nets(folder: &Path) -> Result<Vec<(PathBuf, Vec<Claim>)>> {
    let entries =
        fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut nets = Vec::new();
    for entry in entries {
        let net = entry?.path();
        if net.is_dir() {
            let lines = expected(&net, ["id", "logic", "verdict", "formula"])?;
            let claim = |[id, logic, verdict, formula]: [String; 4]| Claim {
                id,
                logic,
                verdict,
                formula,
            };
            nets.push((net, lines.into_iter().map(claim).collect()));
        }
    }
    ensure!(
        !nets.is_empty(),
        "{} has no folder with a net",
        folder.display()
    );
    nets.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(nets)
}
