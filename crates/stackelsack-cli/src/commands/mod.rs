//! One file a command.

mod generate;
mod solve;

use crate::exit::{Exit, Failure};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Find the best prices, their payoff, and the follower's answer
    Solve(solve::Solve),
    /// Print a seeded game as JSON
    Generate(generate::Generate),
}

impl Command {
    pub fn run(self) -> Result<Exit, Failure> {
        match self {
            Self::Solve(command) => command.run(),
            Self::Generate(command) => command.run(),
        }
    }
}
