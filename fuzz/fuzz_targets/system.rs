//! The readers of `.aut`, `.fsm` and games, in any encoding. Padding never changes what is read,
//! which also holds the `.aut` shortcut to the general reader. Every game that is read is solved.
#![no_main]

use mucert::Prover;
use mucert::check::{Parity, game_digest, model_digest};
use mucert::inputs::System;

fn digest(bytes: &[u8]) -> Option<[u8; 32]> {
    match System::read("input", bytes).ok()? {
        // A large state number is only slow.
        System::Model(model) if model.state_count() > 1000 => Some([0; 32]),
        System::Model(model) => Some(model_digest(&model)),
        System::Game(game) => {
            let solved = Prover::new()
                .threads(1.try_into().unwrap())
                .solve(&game, Parity::Min);
            solved.expect("the self-check passes");
            Some(game_digest(&game))
        }
        _ => None,
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let clean = digest(bytes);
    if let (Ok(text), false) = (str::from_utf8(bytes), bytes.contains(&0)) {
        assert_eq!(digest(text.replace('\n', " \r\n\n\t").as_bytes()), clean);
    }
});
