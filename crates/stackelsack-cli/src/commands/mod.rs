//! One file a command.

mod batch;
mod completions;
mod export;
mod generate;
mod respond;
mod show;
mod solve;
mod sweep;
mod template;
mod verify;

use crate::exit::{Exit, Failure};

// Deferred, so that a run builds the options of its own command only.
#[derive(clap::Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Find the best prices, their payoff, and the follower's answer
    Solve(solve::Solve),
    /// Show what the follower does at your prices
    Respond(respond::Respond),
    /// Print a game as it was understood, and where each column came from
    Show(show::Show),
    /// Replay a saved result against its game
    Verify(verify::Verify),
    /// Write the game against the greedy follower as an integer program
    Export(export::Export),
    /// Print a seeded game as JSON
    Generate(generate::Generate),
    /// Write a small filled workbook of a shop, to put your own numbers in
    Template(template::Template),
    /// Find the value as a capacity, a weight or a profit changes
    Sweep(sweep::Sweep),
    /// Solve files and folders in parallel, into one CSV file
    Batch(batch::Batch),
    /// Print the completions for a shell
    Completions(completions::Completions),
}

impl Command {
    pub fn run(self) -> Result<Exit, Failure> {
        match self {
            Self::Solve(command) => command.run(),
            Self::Respond(command) => command.run(),
            Self::Show(command) => command.run(),
            Self::Verify(command) => command.run(),
            Self::Export(command) => command.run(),
            Self::Generate(command) => command.run(),
            Self::Template(command) => command.run(),
            Self::Sweep(command) => command.run(),
            Self::Batch(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}
