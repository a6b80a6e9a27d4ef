//! Every stored certificate, circuit, solution and archive, with the command that checks it.

use mucert_tests::{Scratch, examples, root, rows};
use std::path::PathBuf;

#[derive(Debug)]
pub struct Vector {
    pub folder: PathBuf,
    /// For Bash.
    pub script: String,
    /// The full build exits with one of these.
    pub codes: Vec<i32>,
}

impl Vector {
    fn new(folder: PathBuf, arguments: &str, codes: &[i32]) -> Self {
        Vector {
            folder,
            script: format!("mucert-check {arguments}"),
            codes: codes.to_vec(),
        }
    }

    pub fn is_archive(&self) -> bool {
        self.script.contains("--archive")
    }
}

pub fn stored() -> Vec<Vector> {
    let mut all = Vec::new();
    for (vectors, least) in [
        (indexed("certs/accepted"), 155),
        (indexed("certs/rejected"), 264),
        (of_the_examples(), 14),
        (archives(), 3),
        (of_dd71d70(), 136),
        (of_wrong_verdicts(), 1),
        (of_6e99e7d(), 38),
    ] {
        assert!(vectors.len() >= least, "{vectors:#?}");
        all.extend(vectors);
    }
    all
}

fn quoted(word: &str) -> String {
    format!("'{}'", word.replace('\'', r"'\''"))
}

fn indexed(folder: &str) -> Vec<Vector> {
    let folder = root().join(folder);
    let vector = |[name, arguments, code, _]: [String; 4]| {
        let arguments = Vec::from_iter(arguments.split(' ').map(quoted)).join(" ");
        Vector::new(folder.join(name), &arguments, &[code.parse().unwrap()])
    };
    Vec::from_iter(rows(&folder.join("index.tsv")).into_iter().map(vector))
}

fn of_the_examples() -> Vec<Vector> {
    Vec::from_iter(examples().into_iter().map(|[stored, inputs, verdict]| {
        let code = i32::from(verdict == "fails");
        Vector::new(root().join("certs"), &format!("{stored} {inputs}"), &[code])
    }))
}

fn archives() -> Vec<Vector> {
    let archives = [
        ("certs/archive", 0),
        ("tests/release/encodings/utf-16", 0),
        ("tests/release/encodings/not-utf-8", 2),
    ];
    Vec::from(
        archives.map(|(folder, code)| Vector::new(root().join(folder), "--archive .", &[code])),
    )
}

/// Each alone, and with the auditor's own text.
fn of_dd71d70() -> Vec<Vector> {
    let (folder, mut vectors) = (root().join("tests/release"), Vec::new());
    for [name, model, data, verdict, formula] in rows(&folder.join("claims.tsv")) {
        let mut property = format!("-e {}", quoted(&formula));
        if data != "-" {
            property += &format!(" --data {data}");
        }
        let stored = ["initial", "all-states"].map(|kind| format!("{kind}/{name}.cert"));
        for stored in stored.iter().filter(|file| folder.join(file).exists()) {
            vectors.extend(["", &property].map(|property| {
                let arguments = format!("{stored} {model} {property} --expect {verdict}");
                Vector::new(folder.clone(), &arguments, &[0])
            }));
        }
    }
    vectors
}

fn of_wrong_verdicts() -> Vec<Vector> {
    let (cases, mut vectors) = (root().join("tests/meaning"), Vec::new());
    for [case, _, _, release] in rows(&cases.join("expected.tsv")) {
        if release == "wrong" {
            let folder = cases.join(&case);
            let mut arguments = format!("../../release/wrong/{case}.cert model.* formula.mcf");
            if folder.join("spec.mcrl2").exists() {
                arguments += " --data spec.mcrl2";
            }
            vectors.push(Vector::new(folder, &arguments, &[2, 3]));
        }
    }
    vectors
}

fn of_6e99e7d() -> Vec<Vector> {
    let folder = root().join("tests/release/6e99e7d");
    let vector = |[_, script, code, _]: [String; 4]| Vector {
        folder: folder.clone(),
        script,
        codes: vec![code.parse().unwrap()],
    };
    Vec::from_iter(rows(&folder.join("checks.tsv")).into_iter().map(vector))
}

/// A feature, and a manifest with a claim that needs just that one.
const MANIFESTS: [(&str, &str); 7] = [
    ("games", "[[game]]\nfile = 'arbiter/arbiter.pg'"),
    (
        "formulas",
        "[[model]]\nfile = 'reachability/model.fsm'\nholds = ['reachability/reach.mcf']",
    ),
    (
        "data",
        "[[model]]\nfile = 'channel/model.aut'\ndata = 'channel/spec.mcrl2'\nholds = ['channel/delivery.mcf']",
    ),
    (
        "linear",
        "[[model]]\nfile = 'channel/model.aut'\nfails = ['never-lost.mcf']",
    ),
    (
        "comparisons",
        "[[compare]]\nleft = 'channel/model.aut'\nright = 'channel/buffer.aut'\n\
      equivalence = 'branching-bisim'\ntau = ['lose', 'retry']",
    ),
    (
        "controllers",
        "[[synthesis]]\nfile = 'controller/arbiter.ehoa'",
    ),
    (
        "nets",
        "[[model]]\nfile = 'net/buffer.pnml'\nholds = ['net/flow.mcf']",
    ),
];

/// Has the prover write them into `here`.
pub fn an_archive_of_each_kind(here: &Scratch) -> [(&'static str, Vector); 7] {
    here.shell(&format!(
        "cp -R '{}'/{{arbiter,channel,controller,net,reachability}} .",
        root().join("certs").display()
    ))
    .exits(0);
    here.write("never-lost.mcf", "F G !lose");
    MANIFESTS.map(|(feature, manifest)| {
        let name = format!("{feature}.toml");
        here.write(&name, manifest);
        here.mucert(&["suite", &name, "-o", feature]).exits(0);
        (
            feature,
            Vector::new(here.path(feature), "--archive .", &[0]),
        )
    })
}
