//! The reader of solutions, and their check: a solution that is accepted has the right winners.
#![no_main]

use mucert::check::{Checker, Parity};
use mucert::inputs::Player::{Even, Odd};
use mucert::inputs::{ParityGame, Solution};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let game = ParityGame::read(
        "game",
        &b"0 1 0 0,1; 1 2 1 0,1; 2 3 1 1,7; 7 2 0 2,7,9; 9 0 0;"[..],
    )
    .unwrap();
    let Ok(solution) = Solution::read("solution", bytes) else {
        return;
    };
    if let Ok(certified) = Checker::new()
        .one_thread(true)
        .solution(&solution, &game, Parity::Max)
    {
        assert_eq!(certified.winners(), [Even, Even, Even, Even, Odd]);
    }
});
