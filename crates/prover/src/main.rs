//! The `mucert` program.

fn main() -> std::process::ExitCode {
    mucert::run(std::env::args_os()).into()
}
