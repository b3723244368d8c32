//! `stackelsack verify`

use std::path::PathBuf;

use stackelsack::{Certificate, SavedResult, Solver};

use crate::arguments::{GAME_HELP, Limits, Reading, read_game, refuse_two_standard_inputs};
use crate::console;
use crate::exit::{Exit, Failure};
use crate::watch::Watch;

#[derive(clap::Args)]
#[command(
    after_help = "The rules are the result's own. Give the reading options that the game was solved with.

Example:
  stackelsack solve examples/paper.json --json > result.json
  stackelsack verify examples/paper.json result.json"
)]
pub struct Verify {
    #[arg(help = GAME_HELP)]
    game: PathBuf,
    /// What `solve --json` or `respond --json` printed, or - for standard input
    result: PathBuf,
    /// What `solve --certificate` wrote. It must prove the result's bound
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    reading: Reading,
}

impl Verify {
    pub fn run(self) -> Result<Exit, Failure> {
        refuse_two_standard_inputs(&self.game, &self.result)?;
        if let Some(certificate) = &self.certificate {
            refuse_two_standard_inputs(&self.game, certificate)?;
            refuse_two_standard_inputs(&self.result, certificate)?;
        }
        let (saved, limits) = (SavedResult::read(&self.result)?, self.limits.options());
        let game = read_game(&self.game, &self.reading.under(saved.options()))?;
        let certificate = self.certificate.map(Certificate::read).transpose()?;
        let verification = Watch::over(false, |watch| {
            let watcher =
                |progress| if certificate.is_some() { watch.go_on() } else { watch.replay(progress) };
            Solver::new(&limits).watch(watcher).verify(&game, &saved, certificate.as_ref())
        })?;
        console::print(|out| writeln!(out, "{verification}"))?;
        Ok(if verification.holds() { Exit::Done } else { Exit::Fault })
    }
}
