//! TLC's graphs and learned machines, with other tools' answers.

use mucert_tests::{Scratch, corpus, rows};

#[test]
#[ignore = "needs the corpus"]
fn every_design_has_its_size_and_its_verdicts() {
    let (here, folder) = (Scratch::empty(), corpus().join("designs"));
    let rows = rows::<4>(&folder.join("expected.tsv"));
    assert!(rows.len() >= 80);
    for [file, states, verdict, formula] in rows {
        let path = folder.join(&file);
        let path = path.to_str().unwrap();
        let prove = [
            "prove",
            path,
            "-e",
            &formula,
            "--expect",
            &verdict,
            "-o",
            "c.cert",
            "--json",
            "--allow=tlc-dump",
        ];
        let result = here.mucert(&prove).exits(0).json();
        let added = result["property"]
            .as_str()
            .unwrap()
            .starts_with("[__start]");
        assert_eq!(
            result["states"],
            states.parse::<u64>().unwrap() + u64::from(added),
            "{file}"
        );
        here.mucert(&["convert", path, "-o", "m.fsm", "--allow=tlc-dump"])
            .exits(0);
        here.check(&["c.cert", "m.fsm", "--expect", &verdict])
            .exits(0);
    }
}
