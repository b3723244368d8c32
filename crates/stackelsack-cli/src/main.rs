//! The `stackelsack` command.

fn main() -> std::process::ExitCode {
    stackelsack_cli::run(std::env::args_os()).into()
}
