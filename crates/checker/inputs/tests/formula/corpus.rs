//! Real models, with the verdicts of mCRL2.

use mucert_inputs::{Model, Source};
use std::path::PathBuf;

#[test]
#[ignore = "needs the corpus in MUCERT_CORPUS"]
fn real_formulas_get_their_verdicts() {
    let root = PathBuf::from(std::env::var_os("MUCERT_CORPUS").unwrap()).join("models");
    let table = std::fs::read_to_string(root.join("expected.tsv")).unwrap();
    for row in table.lines().skip(1) {
        let [name, formula, _, verdict] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}");
        };
        let model = Model::open(&root.join(name).join("model.aut")).unwrap();
        let [formula, data] =
            [formula, "spec.mcrl2"].map(|file| Source::open(&root.join(name).join(file)).unwrap());
        let holds = super::holds(&model, formula.text(), data.text());
        assert_eq!(holds, verdict == "holds", "{row}");
    }
}
