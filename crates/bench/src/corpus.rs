//! The corpus's tables of expected verdicts.

use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};

/// The lines of a folder's `expected.tsv` below its headings. There is at least one.
pub fn expected<const N: usize>(folder: &Path, columns: [&str; N]) -> Result<Vec<[String; N]>> {
    table(&folder.join("expected.tsv"), columns)
}

/// The lines of a tab-separated file below its headings. There is at least one.
pub fn table<const N: usize>(file: &Path, columns: [&str; N]) -> Result<Vec<[String; N]>> {
    let name = file.display();
    let text = fs::read_to_string(file).with_context(|| format!("cannot read {name}"))?;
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
    /// Whether it is one of those that peers are given. In a table without that column, all are.
    pub is_scored: bool,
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
            let lines = claims(&net)?;
            let file = net.join("model.pnml");
            let pnml =
                fs::read(&file).with_context(|| format!("cannot read {}", file.display()))?;
            let pnml = String::from_utf8_lossy(&pnml);
            let claim = |[id, logic, scored, verdict, formula]: [String; 5]| Claim {
                id,
                logic,
                is_scored: scored == "yes",
                verdict,
                formula: respelled(&formula, &pnml),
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

/// The lines of a net's `expected.tsv`, with or without the column `scored`.
fn claims(net: &Path) -> Result<Vec<[String; 5]>> {
    expected(net, ["id", "logic", "scored", "verdict", "formula"]).or_else(|error| {
        let lines = expected(net, ["id", "logic", "verdict", "formula"]).map_err(|_| error)?;
        let scored = |[id, logic, verdict, formula]: [String; 4]| {
            [id, logic, "yes".into(), verdict, formula]
        };
        Ok(lines.into_iter().map(scored).collect())
    })
}

/// The corpus writes an id such as `P-start` as it stands, where a formula has a minus sign. This
/// spells the net's places and transitions as `docs/reference/petri-nets.md` says.
fn respelled(formula: &str, pnml: &str) -> String {
    let in_id = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    let piece = |piece: &str| {
        let (word, after) = piece.split_at(piece.trim_end_matches(|c| !in_id(c)).len());
        let is = |kind| word.contains('-') && pnml.contains(&format!("<{kind} id=\"{word}\""));
        match word {
            _ if after.starts_with('"') => piece.to_owned(),
            _ if is("place") => word.replace('-', "_") + after,
            _ if is("transition") => format!("\"{word}\"{after}"),
            _ => piece.to_owned(),
        }
    };
    formula.split_inclusive(|c| !in_id(c)).map(piece).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_ids_with_a_hyphen_are_respelled() {
        let pnml =
            r#"<place id="P-a_1"/><place id="b"/><transition id="T-x"/><transition id="y"/>"#;
        assert_eq!(
            super::respelled("AG(val(P-a_1 <= b-1) || <T-x || y>true)", pnml),
            r#"AG(val(P_a_1 <= b-1) || <"T-x" || y>true)"#
        );
        assert_eq!(super::respelled(r#"<"T-x">true"#, pnml), r#"<"T-x">true"#);
    }
}
