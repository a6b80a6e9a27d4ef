//! Petri nets, which `mucert-verified` leaves to `mucert-check`.

use crate::comparison::verified;
use mucert_tests::{Outcome, Scratch};

#[test]
fn a_net_or_a_certificate_about_one_is_declined() {
    let here = Scratch::copy_of("certs/net");
    here.write(
        "claims.toml",
        "[[model]]\nfile = 'buffer.pnml'\nholds = ['flow.mcf']",
    );
    let script = "set -e; mucert convert buffer.pnml -o m.fsm; mucert suite claims.toml -o out
        mucert prove m.fsm flow.mcf -o states.cert
        for engine in local listed; do mucert prove buffer.pnml flow.mcf --engine $engine -o $engine.cert; done";
    here.shell(script).exits(0);
    let run = |arguments: &str| {
        let mut command = here.command(verified().to_str().unwrap());
        Outcome::of(command.args(arguments.split(' ')))
    };
    for arguments in [
        "local.cert buffer.pnml",
        "local.cert m.fsm",
        "listed.cert m.fsm",
        "states.cert buffer.pnml",
        "--archive out",
    ] {
        run(arguments).exits(2).complains("no proof for nets");
    }
    run("states.cert m.fsm").exits(0);
}
