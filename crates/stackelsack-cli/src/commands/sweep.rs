//! `stackelsack sweep`

use std::path::PathBuf;

use stackelsack::{Game, parse_capacities, sweep_watched};

use crate::arguments::{GAME_HELP, Reading, Search};
use crate::exit::{Exit, Failure};
use crate::output::{self, Picture};
use crate::watch::{Watch, figures};

#[derive(clap::Args)]
#[command(after_help = "The limits hold for each capacity.

Examples:
  stackelsack sweep examples/paper.json --capacities 10..40
  stackelsack sweep offers.csv --capacities 100..500:12.5 --svg values.svg")]
#[command(mut_arg("capacity", |capacity| capacity.hide(true).conflicts_with("capacities")))]
pub struct Sweep {
    #[arg(help = GAME_HELP)]
    game: PathBuf,
    /// Both ends are included, and the step is 1 unless given. Commas join several: 5,10..40:10
    #[arg(long, value_name = "FROM..TO[:STEP]")]
    capacities: String,
    #[command(flatten)]
    picture: Picture,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    reading: Reading,
}

impl Sweep {
    pub fn run(self) -> Result<Exit, Failure> {
        let options = self.search.options()?;
        let capacities =
            parse_capacities(&self.capacities).map_err(|error| format!("--capacities: {error}"))?;
        let mut reading = self.reading.options();
        // The file needs no capacity of its own.
        reading.capacity = capacities.first().cloned();
        let game = Game::read(&self.game, &reading)?;
        self.picture.check(&[&self.game])?;
        let sweep = Watch::over(|watch| {
            sweep_watched(&game, &capacities, &options, |done, progress| {
                watch.count(progress.elapsed, done, capacities.len(), || match progress.bound.is_finite() {
                    true => format!("capacity {}: {}", capacities[done], figures(progress)),
                    false => format!("capacity {}", capacities[done]),
                });
                watch.go_on()
            })
        })?;
        self.picture.write_beside(
            |out| out.write_all(sweep.to_svg().as_bytes()),
            |out| out.write_all(sweep.to_csv().as_bytes()),
        )?;
        if sweep.points.len() < capacities.len() {
            output::note(&format!(
                "Stopped ({}) after {} of {} capacities.",
                sweep.status,
                sweep.points.len(),
                capacities.len()
            ));
        }
        Ok(sweep.status.into())
    }
}
