//! The file that `solve --certificate` writes.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use stackelsack::{Certificate, Error, Game, Options, Progress, Solution, Solver};

use crate::exit::Failure;
use crate::{output, save};

#[derive(clap::Args)]
pub struct Proof {
    /// Also write a proof of the bound into this file, for `verify` (optimal follower, free prices)
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
}

impl Proof {
    /// Finds out before a long search whether the certificate can be saved, beside the other files that are written.
    pub fn check<'a>(&self, game: &Path, others: impl IntoIterator<Item = &'a Path>) -> Result<(), Failure> {
        let Some(path) = &self.certificate else { return Ok(()) };
        let problem = if path == Path::new("-") {
            "standard output has the result"
        } else if save::would_replace(path, game) {
            "the certificate would replace the game"
        } else if others.into_iter().any(|other| save::is_same_place(path, other)) {
            "another output goes there too"
        } else {
            return save::try_out(path).map_err(|error| output::unwritable(path, &error));
        };
        Err(format!("{}: {problem}; give --certificate another name", path.display()).into())
    }

    /// Solves the game. If a certificate is wanted, it is put into `certificate`.
    pub fn solve(
        &self,
        game: &Game,
        options: &Options,
        certificate: &mut Option<Certificate>,
        watcher: impl Fn(Progress) -> ControlFlow<()> + Sync,
    ) -> Result<Solution, Error> {
        if self.certificate.is_none() {
            return Solver::new(options).watch(watcher).solve(game);
        }
        let certified = Solver::new(options).watch(watcher).solve_certified(game)?;
        *certificate = Some(certified.certificate);
        Ok(certified.solution)
    }

    pub fn save(&self, certificate: Option<Certificate>) -> Result<(), Failure> {
        let (Some(path), Some(certificate)) = (&self.certificate, certificate) else { return Ok(()) };
        save::save(path, |out| out.write_all(certificate.as_bytes()))
            .map_err(|error| output::unwritable(path, &error))
    }
}
