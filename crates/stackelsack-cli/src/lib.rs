//! The command line of stackelsack. It is a library too, so that the Python package can ship it.

mod allocator;
mod arguments;
mod commands;
mod console;
mod exit;
mod launch;
mod output;
mod prices;
mod proof;
mod save;
mod signals;
mod watch;

use std::ffi::OsString;

use clap::Parser;

use exit::Exit;
// These are for the program and the Python crate alone.
#[doc(hidden)]
pub use allocator::Allocator;
#[doc(hidden)]
pub use save::{save, try_out};
#[doc(hidden)]
pub use watch::Standing;

/// An exact solver for Stackelberg subset-sum and knapsack pricing games
///
/// A leader prices its items, and a follower then fills a knapsack from those and from fixed items.
/// stackelsack finds the prices that earn the leader most, and proves it.
#[derive(Parser)]
#[command(
    name = "stackelsack",
    bin_name = "stackelsack",
    version,
    after_help = "Example:
  echo '{\"capacity\": 20, \"leader\": [9, 8, 5, 3], \"follower\": [12, 11, 10, 4]}' | stackelsack solve -

Exit status:
  0 done   1 a difference, or a bad game in a batch   2 bad input   3 stopped by a limit or a signal"
)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

/// Runs a command line, the program's name first, and returns its exit status.
///
/// A search takes over Ctrl-C, SIGTERM and SIGHUP for the rest of the process. A host with a handler of its own, such as
/// Python, should restore the default first, so that Ctrl-C also ends a wait for standard input.
///
/// ```
/// let arguments = ["stackelsack", "generate", "uniform", "--items", "4"];
/// assert_eq!(stackelsack_cli::run(arguments.map(Into::into)), 0);
/// ```
pub fn run(args: impl IntoIterator<Item = OsString>) -> u8 {
    let exit = match Cli::try_parse_from(args) {
        Ok(cli) => cli.command.run().unwrap_or_else(|failure| {
            console::note(&format!("error: {}", failure.message));
            failure.exit
        }),
        Err(usage) => {
            // A closed pipe is no reason to change the status.
            let _ = usage.print();
            if usage.use_stderr() { Exit::BadInput } else { Exit::Done }
        }
    };
    exit as u8
}

/// As [`run`], in a process that does nothing else. It ends with a message if the [`Allocator`] is refused memory, and
/// a batch solves its games in further processes: `launcher` gives the words that start one.
#[doc(hidden)]
pub fn run_as_process(
    launcher: impl Fn() -> Vec<OsString> + Send + Sync + 'static,
    args: Vec<OsString>,
) -> u8 {
    allocator::exit_on_refusal();
    launch::remember(Box::new(launcher), args.clone());
    run(args)
}
