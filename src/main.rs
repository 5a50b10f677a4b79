//! The kascope program.

fn main() -> std::process::ExitCode {
    kascope::main()
}
