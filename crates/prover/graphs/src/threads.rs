//! Two jobs side by side.

use std::sync::Mutex;
use std::{panic, thread};

/// Does both jobs: on two threads if `parallel`, and if there is address space for another.
pub fn both<A: Send, B>(
    parallel: bool,
    side: impl FnOnce() -> A + Send,
    main: impl FnOnce() -> B,
) -> (A, B) {
    // A thread that fails to start drops its closure, so the job waits here to be taken.
    let side = Mutex::new(Some(side));
    let run_side = || {
        let job = side.lock().ok().and_then(|mut slot| slot.take());
        job.expect("only one thread takes the job")()
    };
    thread::scope(|scope| {
        let spawn = || thread::Builder::new().spawn_scoped(scope, run_side).ok();
        let helper = parallel.then(spawn).flatten();
        let main = main();
        let side = helper.map_or_else(|| Ok(run_side()), |helper| helper.join());
        (
            side.unwrap_or_else(|panic| panic::resume_unwind(panic)),
            main,
        )
    })
}
