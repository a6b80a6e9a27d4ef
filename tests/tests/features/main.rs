//! `mucert-check` built with only some of its features. The builds take time, so this runs only by
//! name:
//!
//! ```text
//! cargo test -p mucert-tests --test features [-- --ignored]
//! ```

mod build;
mod corpus;
mod vectors;

use build::Build;
use mucert_tests::{Outcome, Scratch};
use std::collections::BTreeSet;
use vectors::Vector;

/// How many vectors of its own kind a feature must certify, and how many it must reject.
fn least_answers(feature: &str) -> (usize, usize) {
    match feature {
        "games" => (8, 19),
        "formulas" => (60, 20),
        "data" => (110, 45),
        "linear" => (20, 15),
        "comparisons" => (65, 100),
        "controllers" => (38, 65),
        "nets" => (60, 100),
        _ => (1, 1),
    }
}

/// What the builds made of one vector.
struct Answers {
    /// The full build's exit code.
    code: i32,
    /// The builds that gave the full build's result.
    agreeing: BTreeSet<String>,
    /// The features that the other builds asked for.
    needed: BTreeSet<String>,
}

/// Fails unless each build gives the full build's result, or names a feature that it lacks.
fn answers(vector: &Vector, full: &Build, builds: &[Build]) -> Answers {
    let expected = full.run(vector);
    assert!(
        vector.codes.contains(&expected.code),
        "{vector:?}: {expected:#?}"
    );
    let (mut agreeing, mut needed) = (BTreeSet::new(), BTreeSet::new());
    for build in builds {
        let outcome = build.run(vector);
        if outcome == expected {
            agreeing.insert(build.name().to_owned());
            continue;
        }
        let lacking = full.features().difference(build.features());
        let named = Vec::from_iter(lacking.filter(|feature| is_refused_for(&outcome, feature)));
        assert!(
            !named.is_empty(),
            "{vector:?}\nwith {}: {outcome:#?}\nwith all features: {expected:#?}",
            build.name()
        );
        needed.extend(named.into_iter().cloned());
    }
    Answers {
        code: expected.code,
        agreeing,
        needed,
    }
}

fn is_refused_for(outcome: &Outcome, feature: &str) -> bool {
    let is_verdict =
        |line: &str| line.starts_with("certified:") || line.starts_with("archive: all");
    outcome.code == 2
        && !outcome.stdout.lines().any(is_verdict)
        && outcome.stderr.contains("feature")
        && outcome.stderr.contains(&format!("`{feature}`"))
}

/// A vector is of a feature's kind if some build refuses it for the lack of that feature.
#[test]
fn each_feature_alone_gives_the_same_result_or_names_what_it_lacks() {
    let full = Build::full();
    let builds = Vec::from_iter(full.features().iter().map(|feature| Build::with(feature)));
    let all = Vec::from_iter(
        vectors::stored()
            .iter()
            .map(|vector| answers(vector, &full, &builds)),
    );
    // An archive needs the features of its claims too, so it has the next test.
    for feature in full
        .features()
        .iter()
        .filter(|feature| *feature != "archives")
    {
        let count = |codes: &[i32]| {
            let is_own = |answers: &&Answers| {
                codes.contains(&answers.code)
                    && answers.needed.contains(feature)
                    && answers.agreeing.contains(feature)
            };
            all.iter().filter(is_own).count()
        };
        let (certified, rejected) = (count(&[0, 1]), count(&[3]));
        println!("{feature} certifies {certified} and rejects {rejected} of its own kind");
        let (least_certified, least_rejected) = least_answers(feature);
        assert!(certified >= least_certified && rejected >= least_rejected);
    }
}

/// The stored archives mix kinds of claims, so each feature also gets an archive of its own kind.
#[test]
fn an_archive_needs_only_the_features_of_its_claims() {
    let (full, here) = (Build::full(), Scratch::empty());
    let archives = vectors::an_archive_of_each_kind(&here);
    let with_archives = |kind: &str| format!("archives,{kind}");
    let mut builds = Vec::from_iter(
        archives
            .iter()
            .map(|(kind, _)| Build::with(&with_archives(kind))),
    );
    builds.extend(["archives", "archives,data,games"].map(Build::with));
    for (kind, archive) in &archives {
        let answers = answers(archive, &full, &builds);
        assert!(answers.agreeing.contains(&with_archives(kind)), "{kind}");
        assert!(answers.needed.contains(*kind), "{kind}");
    }
    let stored = vectors::stored().into_iter().filter(Vector::is_archive);
    let opened = stored
        .map(|archive| answers(&archive, &full, &builds))
        .filter(|answers| answers.code == 0 && !answers.agreeing.is_empty());
    assert!(opened.count() >= 1);
}

#[test]
fn the_version_lists_the_features_that_cargo_turned_on() {
    let full = Build::full();
    let alone = full.features().iter().map(|feature| Build::with(feature));
    for build in alone.chain([Build::full()]) {
        let version = Outcome::of(build.command().arg("--version"))
            .exits(0)
            .stdout;
        let words = BTreeSet::from_iter(version.split(|c: char| !c.is_alphanumeric()));
        for feature in full.features() {
            let is_on = build.features().contains(feature);
            assert_eq!(
                words.contains(&**feature),
                is_on,
                "{}: {version}",
                build.name()
            );
        }
    }
}
