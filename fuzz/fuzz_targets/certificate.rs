//! The checker behind its checksum and digest: what it accepts is what the prover finds.
#![no_main]

use mucert::Prover;
use mucert::check::{Certificate, Checker, Kind};
use mucert::inputs::{Model, ParityGame, Specification};
use sha2::{Digest, Sha256};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = Certificate::decode(bytes);
    let body = &bytes[..bytes.len().saturating_sub(32)];
    let sealed = [body, &Sha256::digest(body)].concat();
    let Ok(certificate) = Certificate::decode(&sealed) else {
        return;
    };
    let checker = Checker::new()
        .one_thread(true)
        .known_digest(certificate.digest);
    let prover = Prover::new()
        .threads(1.try_into().unwrap())
        .self_check(false);
    if let Kind::Game(parity) = certificate.kind {
        let game = ParityGame::read("game", &b"0 2 0 1,2,1; 1 3 1 0,1; 2 4 1 0;"[..]).unwrap();
        if let Ok(certified) = checker.game(&certificate, &game, parity) {
            assert_eq!(
                certified.winners(),
                prover.solve(&game, parity).unwrap().winners()
            );
        }
    } else if certificate.kind == Kind::Synthesis {
        let arbiter = include_str!("../../certs/controller/arbiter.ehoa");
        let unfair = include_str!("../../certs/controller/unfair.ehoa");
        for (text, holds) in [(arbiter, true), (unfair, false)] {
            let specification = Specification::read("specification", text.as_bytes()).unwrap();
            if let Ok(certified) = checker.synthesis(&certificate, &specification) {
                assert_eq!(certified.holds(), Some(holds));
            }
        }
    } else if let Ok(wanted) = certificate.comparison() {
        // They have the same weak traces, and are not weakly bisimilar.
        let texts = [
            "des (0,5,3)\n(0,a,1)\n(1,tau,2)\n(2,tau,1)\n(1,b,0)\n(2,h,0)",
            "des (0,5,3)\n(0,a,1)\n(0,a,2)\n(1,b,0)\n(2,h,0)\n(2,tau,2)",
        ];
        let [left, right] = &texts.map(|text| Model::read("model", text.as_bytes()).unwrap());
        if let Ok(certified) = checker.comparison(&certificate, left, right, &wanted) {
            let proof = prover.compare(left, right, &wanted).unwrap();
            assert_eq!(certified.holds(), proof.holds());
        }
    } else {
        let text = "P(2) Bool \"false\" \"true\"\n---\n0\n1\n0\n---\n1 1 a\n1 2 a\n2 2 a\n2 1 b\n1 3 send(2)\n";
        let model = Model::read("model", text.as_bytes()).unwrap();
        if let Ok(certified) = checker.model(&certificate, &model, None) {
            let prover = prover.all_states(certificate.kind == Kind::AllStates);
            let proof = prover
                .prove(&model, &certificate.property().unwrap())
                .unwrap();
            assert_eq!(certified.winners(), proof.winners());
        }
    }
});
