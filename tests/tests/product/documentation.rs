//! The documentation says what the programs do.

use mucert_tests::{Scratch, root};
use std::fs;

fn page(name: &str) -> String {
    fs::read_to_string(root().join(name)).unwrap()
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// `tests/install` runs the commands that install. A `…` stands for the rest of the output.
#[test]
fn the_readme_commands_print_what_it_shows() {
    let (readme, here) = (page("README.md"), Scratch::empty());
    here.shell(&format!("cp -R '{}' certs", root().join("certs").display()))
        .exits(0);
    let first = blocks(&readme, "sh").next().unwrap();
    let arguments = first
        .strip_prefix("cargo run --release --bin mucert -- ")
        .unwrap();
    here.shell(&format!("mucert {arguments}"))
        .exits(0)
        .prints("verdict: holds")
        .prints(", checked)");

    let sessions: String = blocks(&readme, "console").collect();
    let steps: Vec<&str> = sessions.split("$ ").skip(1).collect();
    assert_eq!(steps.len(), 6);
    for step in steps {
        let (command, shown) = step.split_once('\n').unwrap();
        let printed = here.shell(command).exits(0).stdout;
        match shown.strip_suffix("…\n") {
            Some(start) => assert!(printed.starts_with(start), "{command}\n{printed}"),
            None => assert_eq!(printed, shown, "{command}"),
        }
    }
    assert!(here.read("bug.html").starts_with(b"<!"));
}

/// Whether a line is the one shown, in which `…` ends a hash and the seconds may be others.
fn is_shown(printed: &str, shown: &str) -> bool {
    let is_time = |word: &str| word.contains('.') && word.parse::<f64>().is_ok();
    let fits = |(printed, shown): (&str, &str)| match shown.split_once('…') {
        Some((start, end)) => printed.starts_with(start) && printed.ends_with(end),
        None => printed == shown || is_time(printed) && is_time(shown),
    };
    let [printed, shown] = [printed, shown].map(str::split_whitespace);
    printed.clone().count() == shown.clone().count() && printed.zip(shown).all(fits)
}

#[test]
fn the_tutorial_goes_as_it_is_told() {
    let (tutorial, here) = (page("docs/guide/tutorial.md"), Scratch::empty());
    let (mut codes, stored) = (vec![], |name| {
        fs::read(root().join("certs/order").join(name)).unwrap()
    });
    for block in tutorial.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("sh", script) => drop(here.shell(script).exits(0)),
            ("diff", change) => {
                assert_eq!(here.read("order.dot"), stored("order.dot"));
                let (old, new) = change[1..].trim_end().split_once("\n+").unwrap();
                let design = String::from_utf8(here.read("order.dot")).unwrap();
                here.write("order.dot", design.replace(old, new));
                assert_eq!(here.read("order.dot"), stored("fixed.dot"));
            }
            (_, session) => {
                for step in session.split("$ ").skip(1) {
                    let (command, shown) = step.split_once('\n').unwrap();
                    let last = codes.last().unwrap_or(&0);
                    let outcome = here.shell(&format!("exec 2>&1; (exit {last}); {command}"));
                    let (printed, lines) = (outcome.stdout.lines(), shown.lines());
                    let is_same = printed.clone().count() == lines.clone().count()
                        && printed.zip(lines).all(|(a, b)| is_shown(a, b));
                    assert!(is_same || shown == "…\n", "{command}\n{}", outcome.stdout);
                    codes.push(outcome.code);
                }
            }
        }
    }
    assert_eq!(codes, [0, 1, 0, 0, 0, 2, 0, 0, 3, 0]);
    assert!(here.read("settled.html").starts_with(b"<!"));
}

#[test]
fn the_explanations_are_those_that_the_page_shows() {
    let (explaining, here) = (page("docs/guide/explaining.md"), Scratch::empty());
    assert_eq!(blocks(&explaining, "console").count(), 3);
    for block in blocks(&explaining, "console") {
        let (command, shown) = block["$ ".len()..].split_once('\n').unwrap();
        let script = format!("cd '{}' && {command}", root().display());
        assert_eq!(here.shell(&script).exits(0).stdout, shown);
    }
}

#[test]
fn the_comparisons_are_those_that_the_page_shows() {
    assert_console("docs/guide/comparing.md", 7);
}

#[test]
fn the_controllers_are_those_that_the_page_shows() {
    assert_console("docs/guide/synthesis.md", 5);
}

/// A `…` stands for any lines.
fn assert_console(name: &str, count: usize) {
    let (text, here) = (page(name), Scratch::empty());
    here.shell(&format!("cp -R '{}' certs", root().join("certs").display()))
        .exits(0);
    let sessions: String = blocks(&text, "console").collect();
    let steps: Vec<&str> = sessions.split("$ ").skip(1).collect();
    assert_eq!(steps.len(), count);
    for step in steps {
        let (command, shown) = step.split_once('\n').unwrap();
        let printed = here.shell(command).exits(0).stdout;
        let mut pieces = shown.split("…\n");
        let start = printed.strip_prefix(pieces.next().unwrap());
        let rest = pieces.fold(start, |rest, piece| Some(rest?.split_once(piece)?.1));
        assert!(rest.is_some(), "{command}\n{printed}");
    }
}

#[test]
fn the_core_text_is_the_one_that_the_page_shows() {
    let page = page("docs/reference/core-text.md");
    let example = blocks(&page, "console").next().unwrap();
    let (command, shown) = example["$ ".len()..].split_once('\n').unwrap();
    let here = Scratch::copy_of("certs/accepted/ltl-lasso");
    assert_eq!(here.shell(command).exits(0).stdout, shown);
}

#[test]
fn the_annotated_certificate_is_the_stored_one() {
    let format = page("docs/reference/certificate-format.md");
    let example = blocks(&format, "text")
        .find(|block| block.starts_with("89 4d"))
        .unwrap();
    let hex = example
        .lines()
        .flat_map(|line| line.split("  ").next().unwrap().split(' '));
    let bytes: Vec<u8> = hex
        .map(|byte| u8::from_str_radix(byte, 16).unwrap())
        .collect();
    assert_eq!(
        bytes,
        fs::read(root().join("certs/accepted/reachability/claim.cert")).unwrap()
    );
}

#[test]
fn every_reason_to_reject_is_specified() {
    let code = page("crates/checker/src/failure.rs");
    let variants = code
        .split("pub enum Reason {")
        .nth(1)
        .unwrap()
        .split('}')
        .next()
        .unwrap();
    let reasons: Vec<&str> = variants
        .lines()
        .map(str::trim)
        .filter(|line| line.starts_with(char::is_uppercase))
        .collect();
    assert!(reasons.len() >= 15);
    let pages = page("docs/reference/certificate-format.md") + &page("docs/reference/archives.md");
    for reason in reasons {
        assert!(
            pages.contains(&format!("| `{}` |", reason.trim_end_matches(','))),
            "{reason}"
        );
    }
}

#[test]
fn the_table_of_limits_is_the_one_in_the_code() {
    let (code, table) = (
        page("crates/checker/inputs/src/limits.rs"),
        page("docs/reference/limits.md"),
    );
    let limits: Vec<&str> = code.split("= limit(\"").skip(1).collect();
    assert!(limits.len() >= 15);
    for limit in limits {
        let (name, rest) = limit.split_once("\", ").unwrap();
        let value = rest.split(')').next().unwrap().replace('_', "");
        let value = value.strip_prefix("1 << ").map_or(value.clone(), |bits| {
            (1u64 << bits.parse::<u32>().unwrap()).to_string()
        });
        assert!(
            table
                .replace(',', "")
                .contains(&format!("| {value} | {name} |")),
            "{value} {name}"
        );
    }
}

#[test]
fn links_lead_to_files() {
    let folders = ["docs", "docs/guide", "docs/reference", "docs/internals"];
    let docs = folders
        .into_iter()
        .flat_map(|folder| fs::read_dir(root().join(folder)).unwrap())
        .map(|entry| entry.unwrap().path());
    let others = ["README.md", "certs/README.md", "proofs/README.md"].map(|name| root().join(name));
    for path in docs.filter(|path| path.is_file()).chain(others) {
        let text = fs::read_to_string(&path).unwrap();
        let prose: String = text
            .split("```")
            .step_by(2)
            .flat_map(|part| part.split('`').step_by(2))
            .collect();
        for link in prose
            .split("](")
            .skip(1)
            .filter(|link| !link.starts_with("http"))
        {
            let target = link.split([')', '#']).next().unwrap();
            assert!(
                path.parent().unwrap().join(target).exists(),
                "{path:?}: {target}"
            );
        }
    }
}
