//! The program `mucert-check`.
#![forbid(unsafe_code)]

fn main() -> std::process::ExitCode {
    mucert_check::run(std::env::args_os().skip(1)).into()
}
