//! `stackelsack export`

use std::path::{Path, PathBuf};

use stackelsack::{Exported, ProgramFormat};

use crate::arguments::{GAME_HELP, Limits, Reading, Rules, one_of, read_game};
use crate::exit::{Exit, Failure};
use crate::{console, output, save};

#[derive(clap::Args)]
#[command(
    after_help = "The program maximises the leader's payoff against the greedy follower; in MPS it minimises minus
the payoff. Its header says what its names and units mean, and where a strict inequality is approximated.

Examples:
  stackelsack export examples/paper.json --out model.lp
  stackelsack export examples/bank.json --step 0.01 --out model.mps"
)]
pub struct Export {
    #[arg(help = GAME_HELP)]
    game: PathBuf,
    /// The file to write, ending in .lp or .mps [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// The format, where the file's name does not give it [default: lp]
    #[arg(long, value_parser = one_of(ProgramFormat::ALL, ProgramFormat::as_str))]
    format: Option<ProgramFormat>,
    #[command(flatten)]
    rules: Rules,
    #[command(flatten)]
    reading: Reading,
}

impl Export {
    pub fn run(self) -> Result<Exit, Failure> {
        let options = self.rules.options(&Limits::default())?;
        let out = self.out.as_deref().filter(|path| *path != Path::new("-"));
        let format = ProgramFormat::for_file(out, self.format)?;
        if let Some(path) = out.filter(|path| save::would_replace(path, &self.game)) {
            return Err(format!(
                "{}: the program would replace the game; give --out another name",
                path.display()
            )
            .into());
        }
        let program =
            Exported::new(&read_game(&self.game, &self.reading.under(&options))?, &options, format)?;
        let write = |to: &mut dyn std::io::Write| to.write_all(program.text.as_bytes());
        match out {
            Some(path) => save::save(path, write).map_err(|error| output::unwritable(path, &error))?,
            None => console::print(write)?,
        }
        program.warnings.iter().for_each(|text| console::note(&format!("warning: {text}")));
        Ok(Exit::Done)
    }
}
