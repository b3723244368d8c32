//! The `stackelsack` command.

#[global_allocator]
static ALLOCATOR: stackelsack_cli::Allocator = stackelsack_cli::Allocator;

fn main() -> std::process::ExitCode {
    let launcher = || std::env::current_exe().into_iter().map(Into::into).collect();
    stackelsack_cli::run_as_process(launcher, std::env::args_os().collect()).into()
}
