//! Makes a saved result a game, a response or a solution again.

use super::replay::Replay;
use crate::budget::unwatched;
use crate::io::read::result::SavedSearch;
use crate::{Error, Game, Response, SavedResult, Solution};

impl SavedResult {
    /// The game that the result lists.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if that is no valid game.
    pub fn to_game(&self) -> Result<Game, Error> {
        let items = self.rows.iter().map(|row| &row.item);
        let game = match &self.capacity {
            Some(capacity) if self.segments.is_empty() => {
                Game::new(capacity.clone(), items.cloned().collect())
            }
            capacity => {
                let segments = self.segments.iter().map(|segment| segment.stated.clone()).collect();
                Game::with_segments(capacity.clone(), items.chain(&self.rivals).cloned().collect(), segments)
            }
        };
        game?.with_links(self.links.clone())?.with_settings(self.settings.clone())
    }

    /// The response that was saved, replayed on the game that the result lists.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] with the first difference, if the result does not hold.
    pub fn to_response(&self) -> Result<Response, Error> {
        match self.replay(&self.to_game()?, &self.options, unwatched)? {
            Replay { differences, response: Some(mut response) } if differences.is_empty() => {
                response.version = self.version.clone().map(Into::into);
                Ok(if self.baseline.is_some() { response } else { response.beside(None) })
            }
            Replay { differences, .. } => {
                Err(Error::Input(format!("the result does not hold: {}", differences[0])))
            }
        }
    }

    /// The solution that was saved. Its prices are replayed; its bound is taken on trust.
    ///
    /// ```
    /// use stackelsack::{Format, Game, Options, SavedResult, solve};
    ///
    /// let solution = solve(&Game::subset_sum(20, [9, 8, 5, 3], [12, 11, 10, 4])?, &Options::default())?;
    /// let saved = SavedResult::from_bytes(solution.render(Format::Json).as_bytes())?;
    /// assert_eq!(saved.to_solution()?.response, solution.response);
    /// # Ok::<(), stackelsack::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`SavedResult::to_response`], and if only a response was saved.
    pub fn to_solution(&self) -> Result<Solution, Error> {
        let SavedSearch { status, value, bound, seconds, nodes, free_prices, separate_lists, .. } = (self
            .search
            .clone())
        .ok_or_else(|| Error::Input("the result has no value; save it from solve, not respond".into()))?;
        Ok(Solution {
            statistics: crate::Statistics::default(),
            status,
            value,
            bound,
            seconds,
            response: self.to_response()?,
            nodes,
            free_prices,
            separate_lists,
        })
    }
}
