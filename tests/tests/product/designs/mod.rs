//! Designs from other tools, through the programs. Reading and exploring Petri nets is in `nets`.

mod comparing;
mod convert;
mod corpus;
mod dot;
mod drawings;
mod explorer;
mod mcrl2;
mod net_names;
mod suite;
mod tla;

use mucert_tests::{Outcome, Scratch};

/// A folder with one design.
struct Design {
    here: Scratch,
    file: &'static str,
    /// What every command is given.
    waivers: &'static [&'static str],
}

impl Design {
    fn new(file: &'static str, content: impl AsRef<[u8]>) -> Self {
        let here = Scratch::empty();
        here.write(file, content);
        Design {
            here,
            file,
            waivers: &[],
        }
    }

    fn run(&self, command: &str, more: &[&str]) -> Outcome {
        self.here
            .mucert(&[&[command, self.file], self.waivers, more].concat())
    }

    fn prove(&self, formula: &str) -> Outcome {
        self.run("prove", &["-e", formula])
    }

    /// Proves a verdict without warnings, and checks it as an auditor would.
    #[track_caller]
    fn certifies(&self, verdict: &str, formula: &str) -> &Self {
        let more = ["-e", formula, "--expect", verdict, "-o", "c.cert"];
        self.run("prove", &more).exits(0);
        let check = format!(
            "mucert convert {} {} | mucert-check c.cert - --expect {verdict}",
            self.file,
            self.waivers.join(" ")
        );
        self.here.shell(&check).exits(0).prints("certified:");
        self
    }

    #[track_caller]
    fn model(&self) -> String {
        self.run("convert", &[]).exits(0).stdout
    }

    /// The transitions, as `source label target` with the numbers of `.fsm`.
    #[track_caller]
    fn transitions(&self) -> Vec<String> {
        self.run("convert", &["-o", "listed.fsm"]).exits(0);
        let model = String::from_utf8(self.here.read("listed.fsm")).unwrap();
        let line = |line: &str| {
            let [from, to, label] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else {
                panic!("{line} is no transition");
            };
            format!("{from} {} {to}", &label[1..label.len() - 1])
        };
        model
            .split("---\n")
            .nth(2)
            .unwrap()
            .lines()
            .map(line)
            .collect()
    }

    #[track_caller]
    fn is_refused(&self, place: &str, cause: &str) {
        let outcome = self.run("convert", &[]).exits(2).complains(cause);
        assert_eq!(
            outcome
                .complains(&format!("{}:{place}: ", self.file))
                .stdout,
            ""
        );
    }
}
