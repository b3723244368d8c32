//! `stackelsack completions`

use clap::CommandFactory;
use clap_complete::Shell;

use crate::exit::{Exit, Failure};
use crate::{Cli, console};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  stackelsack completions bash > ~/.local/share/bash-completion/completions/stackelsack
  stackelsack completions fish > ~/.config/fish/completions/stackelsack.fish")]
pub struct Completions {
    /// The shell that you use
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> Result<Exit, Failure> {
        // The generator panics on a closed pipe, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "stackelsack", &mut script);
        console::print(|out| out.write_all(&script))?;
        Ok(Exit::Done)
    }
}
