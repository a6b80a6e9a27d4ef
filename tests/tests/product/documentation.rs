//! The documentation says what the programs do.

use mucert_tests::{Scratch, root};
use std::fs;
use std::path::{Path, PathBuf};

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
    assert_eq!(steps.len(), 8);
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

fn pages_in(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(root().join(folder)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.is_file()).collect()
}

/// Whether the lines are those shown, in which a line `…` stands for any lines.
fn are_shown(printed: &[&str], shown: &[&str]) -> bool {
    match (printed, shown) {
        (_, []) => printed.is_empty(),
        (_, ["…", rest @ ..]) => {
            (0..=printed.len()).any(|skip| are_shown(&printed[skip..], rest))
        }
        ([], _) => false,
        _ => is_shown(printed[0], shown[0]) && are_shown(&printed[1..], &shown[1..]),
    }
}

/// The exit code that a reader expects of a command with this output.
fn implied_exit(shown: &str) -> i32 {
    let has = |start| shown.lines().any(|line| line.starts_with(start));
    match (has("error:"), has("rejected (")) {
        (true, _) => 2,
        (_, true) => 3,
        _ => 0,
    }
}

/// Runs a page's `console` blocks in a copy of `certs`, and returns the number of commands. A block
/// with a file name after its language is saved under that name.
fn run_examples(path: &Path) -> usize {
    let (text, here) = (fs::read_to_string(path).unwrap(), Scratch::empty());
    here.shell(&format!("cp -R '{}'/. .", root().join("certs").display()))
        .exits(0);
    let (mut count, mut last_exit) = (0, 0);
    for block in text.split("```").skip(1).step_by(2) {
        let (heading, content) = block.split_once('\n').unwrap();
        if let Some((_, name)) = heading.split_once(' ') {
            here.write(name, content);
        }
        let session = if heading == "console" { content } else { "" };
        let mut steps = session.split("$ ").skip(1).peekable();
        while let Some(step) = steps.next() {
            let (command, shown) = step.split_once('\n').unwrap();
            let outcome = here.shell(&format!("exec 2>&1; (exit {last_exit}); {command}"));
            let fault = format!("{path:?}: {command}\n{}", outcome.stdout);
            let [printed, lines] =
                [&outcome.stdout, shown].map(|text| Vec::from_iter(text.lines()));
            assert!(are_shown(&printed, &lines), "{fault}");
            if !steps.peek().is_some_and(|next| next.starts_with("echo $?")) {
                assert_eq!(outcome.code, implied_exit(shown), "{fault}");
            }
            (count, last_exit) = (count + 1, outcome.code);
        }
    }
    count
}

/// The tutorial starts in an empty folder, and has a test of its own.
#[test]
fn the_guide_s_examples_print_what_it_shows() {
    let mut pages = pages_in("docs/guide");
    pages.retain(|path| !path.ends_with("tutorial.md"));
    assert!(pages.iter().map(|path| run_examples(path)).sum::<usize>() >= 60);
}

#[test]
fn the_reasons_of_an_explanation_are_those_that_the_page_shows() {
    let path = root().join("docs/reference/explanations.md");
    assert_eq!(run_examples(&path), 1);
}

/// Words are counted as by `wc -w`.
#[test]
fn the_guide_stays_short() {
    let words = |path| fs::read_to_string(path).unwrap().split_whitespace().count();
    let total: usize = pages_in("docs/guide").into_iter().map(words).sum();
    assert!(total <= 12_000, "the guide has {total} words");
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
    let code = page("crates/checker/format/src/failure.rs");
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

/// The text of all Rust files beneath a folder.
fn code_in(folder: &Path) -> String {
    let text = |entry: std::io::Result<fs::DirEntry>| match entry.unwrap().path() {
        path if path.is_dir() => code_in(&path),
        path if path.extension() == Some("rs".as_ref()) => fs::read_to_string(path).unwrap(),
        _ => String::new(),
    };
    fs::read_dir(folder).unwrap().map(text).collect()
}

/// Each limit lives with its user, so all crates are searched.
#[test]
fn the_table_of_limits_is_the_one_in_the_code() {
    let code = code_in(&root().join("crates"));
    let table = page("docs/reference/limits.md").replace(',', "");
    let limits: Vec<&str> = code.split("Limit::new(").skip(1).collect();
    assert!(limits.len() >= 25);
    for limit in limits {
        let (name, rest) = limit.trim_start()[1..].split_once("\",").unwrap();
        let value = match rest.split([')', ',']).next().unwrap().trim() {
            "i64::MAX as u64" => i64::MAX as u64,
            "MOST_STORED as u64" => mucert_inputs::limits::STORED_POSITIONS.most(),
            value => match value.strip_prefix("1 << ") {
                Some(bits) => 1 << bits.parse::<u32>().unwrap(),
                None => value.replace('_', "").parse().unwrap(),
            },
        };
        let row = format!("| {value} | {name} |");
        assert!(table.contains(&row), "{row}");
    }
}

/// The anchors of a page's headings, as GitHub makes them.
fn anchors(page: &str) -> Vec<String> {
    let lines = page.split("```").step_by(2).flat_map(str::lines);
    let headings = lines.filter(|line| line.starts_with('#'));
    let anchor = |heading: &str| {
        let title = heading.trim_start_matches(['#', ' ']).to_lowercase();
        let is_kept = |letter: &char| letter.is_alphanumeric() || "-_".contains(*letter);
        title.replace(' ', "-").chars().filter(is_kept).collect()
    };
    headings.map(anchor).collect()
}

#[test]
fn links_lead_to_files_and_headings() {
    let manual = ["docs", "docs/guide", "docs/reference", "docs/internals"].map(pages_in);
    let others = [
        "README.md",
        "CHANGELOG.md",
        "CONTRIBUTING.md",
        "certs/README.md",
        "proofs/README.md",
    ];
    let others = others.map(|name| root().join(name));
    for path in manual.into_iter().flatten().chain(others) {
        let text = fs::read_to_string(&path).unwrap();
        let prose: String = text
            .split("```")
            .step_by(2)
            .flat_map(|part| part.split('`').step_by(2))
            .collect();
        let links = prose.split("](").skip(1);
        let links = links.map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("http")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = match file {
                "" => path.clone(),
                _ => path.with_file_name(file),
            };
            assert!(target.exists(), "{path:?}: {link}");
            if !anchor.is_empty() {
                let anchors = anchors(&fs::read_to_string(target).unwrap());
                assert!(anchors.contains(&anchor.to_owned()), "{path:?}: {link}");
            }
        }
    }
}
