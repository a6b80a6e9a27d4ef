//! The examples in `certs/`, as its README lists them.

use mucert_tests::{Outcome, Scratch, examples, root};

#[test]
fn stored_certificates_check_and_the_same_inputs_give_the_same_bytes() {
    let (here, certs) = (Scratch::empty(), root().join("certs"));
    let examples = examples();
    assert_eq!(examples.len(), 14);
    for [stored, inputs, verdict] in &examples {
        let code = i32::from(verdict == "fails");
        let mut checker = here.command("mucert-check");
        Outcome::of(
            checker
                .current_dir(&certs)
                .arg(stored)
                .args(inputs.split(' ')),
        )
        .exits(code)
        .prints(&format!("certified: {verdict}"));

        let command = if inputs.ends_with(".pg") {
            "solve"
        } else if inputs.contains("--equivalence") {
            "compare"
        } else if inputs.ends_with(".ehoa") {
            "synthesize"
        } else {
            "prove"
        };
        let output_option = if stored.ends_with(".aag") {
            "--aag"
        } else {
            "-o"
        };
        let [first, second] = ["first", "second"].map(|output| {
            let mut prover = here.command("mucert");
            prover
                .current_dir(&certs)
                .arg(command)
                .args(inputs.split(' '));
            prover
                .arg(output_option)
                .arg(here.path(output))
                .arg("--force");
            Outcome::of(&mut prover).exits(code);
            here.read(output)
        });
        assert_eq!(first, second, "{stored}");
    }
}
