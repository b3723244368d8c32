//! The game against the greedy follower as an integer program, for another solver. `docs/export.md` has the program.

mod choices;
mod greedy;
mod header;
mod lp;
mod mps;
mod program;
mod units;

use std::path::Path;

use crate::error::quoted;
use crate::words::words;
use crate::{Error, Follower, Game, Options};

/// A file format for integer programs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ProgramFormat {
    /// The LP format of CPLEX, which a person can read.
    #[default]
    Lp,
    /// Free MPS. Solvers agree on no way to maximise in it, so the program minimises minus the payoff.
    Mps,
}
words!(ProgramFormat, "a format for programs": Lp "lp", Mps "mps");

impl ProgramFormat {
    /// The format that is asked for, or else the one that the file's name ends in. Without either it is LP.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if the name says another format than is asked for, or if it alone must say and does not.
    pub fn for_file(path: Option<&Path>, asked: Option<Self>) -> Result<Self, Error> {
        let Some(path) = path else { return Ok(asked.unwrap_or_default()) };
        let named = path.extension().and_then(|ending| ending.to_str()?.to_ascii_lowercase().parse().ok());
        let problem = match (named, asked) {
            (Some(named), Some(asked)) if named != asked => {
                format!("the name says {named}, but the format is {asked}; change one of them")
            }
            (Some(format), _) | (_, Some(format)) => return Ok(format),
            (None, None) => "the name says no format; end it in .lp or .mps, or give the format".into(),
        };
        Err(Error::Input(problem).at(quoted(&path.to_string_lossy())))
    }
}

/// The game against the greedy follower, with its price rules, as an integer program that maximises the leader's
/// payoff. Its optimum is the game's value, or in MPS minus that; its header has the units, and says what had to be
/// approximated.
///
/// Of `options`, only the rules count.
///
/// ```
/// use stackelsack::{Game, Options, ProgramFormat, export};
///
/// let game = Game::subset_sum(20, [9, 8, 5, 3], [12, 11, 10, 4])?;
/// assert!(export(&game, &Options::default(), ProgramFormat::Lp)?.contains("\nMaximize\n"));
/// # Ok::<(), stackelsack::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Input`] for another follower, several segments, more than 2,000,000 pairs of an item and a rival, or
/// numbers so far apart that no floats come near them.
pub fn export(game: &Game, options: &Options, format: ProgramFormat) -> Result<String, Error> {
    Exported::new(game, options, format).map(|program| program.text)
}

/// A program, with what its user should know before trusting a solver's optimum.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exported {
    /// What [`export`] returns.
    pub text: String,
    /// Where the game's numbers are too much for a solver's floats. The header says so too.
    pub warnings: Vec<String>,
}

impl Exported {
    /// As [`export`], with the warnings.
    ///
    /// # Errors
    ///
    /// As there.
    pub fn new(game: &Game, options: &Options, format: ProgramFormat) -> Result<Self, Error> {
        let options = &*options.for_game(game);
        options.validate()?;
        if options.within.is_some() {
            game.refuse_idle_rules(&options.rules())?;
        }
        if let Some(rule) = game.general_rule(&options.rules()) {
            return Err(Error::Input(format!(
                "an exported program cannot state {rule}; leave it out, or use solve"
            )));
        }
        let (count, game) = (game.followers(), lone_greedy_follower(game, options)?);
        let rules = options.rules();
        let built = greedy::build(game, &rules, count)?;
        let header = header::lines(game, &rules, count, &built, format);
        let text = match format {
            ProgramFormat::Lp => lp::write(&header, &built.program),
            ProgramFormat::Mps => mps::write(&header, &built.program),
        };
        Ok(Self { text, warnings: header::warnings(&built) })
    }
}

/// The game of one follower.
fn lone_greedy_follower<'a>(game: &'a Game, options: &Options) -> Result<&'a Game, Error> {
    match options.follower {
        Follower::Greedy => {}
        Follower::Optimal => {
            return Err(Error::Input(
                "export covers the greedy follower only; to check the optimal one, solve with a certificate"
                    .into(),
            ));
        }
        Follower::Fractional => {
            return Err(Error::Input("export covers the greedy follower only; choose that one".into()));
        }
    }
    match game.segment_games() {
        [] => Ok(game),
        [only] => Ok(only),
        _ => Err(Error::Input(
            "export covers one kind of follower only, not several segments; export each as a game of its own"
                .into(),
        )),
    }
}
