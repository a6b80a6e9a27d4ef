//! The rows `onebit` and `shapes`: formulas on `.aut` files, as the `models` command measures them.

use super::figure::{Cases, Figure, at_most};
use super::{Setting, short};
use crate::corpus;
use crate::estimate::Estimate;
use crate::measure::bytes;
use crate::models::{self, Session};
use crate::shapes::{FORMULAS, Shape};
use crate::table::name;
use anyhow::{Result, ensure};
use clap::ValueEnum;
use std::path::{Path, PathBuf};

/// The model, and each formula with its verdict.
pub fn onebit_inputs(corpus: &Path) -> Result<(PathBuf, Vec<(PathBuf, String)>)> {
    let folder = corpus.join("large");
    let model = folder.join("onebit5.aut");
    bytes(&model)?;
    let mut claims = Vec::new();
    for [formula, verdict] in corpus::expected(&folder, ["formula", "verdict"])? {
        let formula = folder.join(formula);
        bytes(&formula)?;
        claims.push((formula, verdict));
    }
    Ok((model, claims))
}

pub fn onebit(setting: &Setting) -> Result<Vec<Figure>> {
    let (model, claims) = onebit_inputs(&setting.options.corpus)?;
    let session = Session {
        bench: &setting.bench,
        extras: &setting.options.peer.clone().into(),
        formulas: claims.iter().map(|claim| claim.0.clone()).collect(),
    };
    let outcomes = session.model(&name(&model), &model)?;
    let (mut proofs, mut checks) = (Cases::default(), Cases::default());
    for ((formula, expected), outcome) in claims.iter().zip(&outcomes.each) {
        let verdict = models::verdict(&outcome.prove);
        ensure!(
            !outcome.prove.finished() || verdict == expected,
            "mucert says that {} {verdict}, and expected.tsv that it {expected}",
            formula.display()
        );
        let [prove, check] = outcome
            .seconds()
            .map(|it| it / Estimate::exact(outcomes.yardstick));
        proofs.add(name(formula), prove);
        checks.add(name(formula), check);
    }
    Ok(vec![
        at_most(
            "onebit5: prove ÷ md5sum, geometric mean",
            1.2,
            proofs.mean(),
        ),
        at_most("onebit5: prove ÷ md5sum, worst", 2.5, proofs.worst()),
        at_most(
            "onebit5: check ÷ md5sum, geometric mean",
            0.9,
            checks.mean(),
        ),
    ])
}

pub fn shapes(setting: &Setting) -> Result<Vec<Figure>> {
    let session = Session {
        bench: &setting.bench,
        extras: &setting.options.peer.clone().into(),
        formulas: models::shape_formulas(&setting.bench)?,
    };
    let transitions = setting.options.sizes.transitions;
    let (mut times, mut growths) = (Cases::default(), Cases::default());
    for &shape in Shape::value_variants() {
        let sizes = session.shape(shape, &transitions)?;
        let ((few, small), (many, large)) = (&sizes[0], &sizes[1]);
        // A shape comes only near the size that is asked for.
        let tenfolds = Estimate::exact(*many as f64 / *few as f64 / 10.0);
        for (index, (formula, _)) in FORMULAS.into_iter().enumerate() {
            let [before, after] = [small, large].map(|it| it.each[index].seconds());
            for (program, (before, after)) in
                ["prove", "check"].iter().zip(before.into_iter().zip(after))
            {
                let case = format!("{program} {formula} on {}", shape.name());
                times.add(case.clone(), after / Estimate::exact(large.yardstick));
                growths.add(case, after / before / tenfolds);
            }
        }
    }
    let [small, large] = transitions.map(short);
    Ok(vec![
        at_most(
            &format!("shapes at {large}: prove or check ÷ md5sum, worst"),
            10.0,
            times.worst(),
        ),
        at_most(
            &format!("shapes, {small} to {large}: growth for 10 times the size, worst"),
            13.0,
            growths.worst(),
        ),
    ])
}
