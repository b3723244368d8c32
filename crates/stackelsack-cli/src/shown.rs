//! What `solve` and `respond` have to show.

use std::io::{self, Write};
use std::time::Duration;

use stackelsack::{Explanation, Format, Options, Response, Solution, Style};

use crate::watch::Watch;

#[derive(Clone, Copy)]
pub enum Shown<'a> {
    Solution(&'a Solution),
    Response(&'a Response),
    Explanation(&'a Explanation),
}

impl Shown<'_> {
    /// It has what a search has left of the time limit, and at least a tenth of it.
    pub fn explain(self, limits: &Options) -> Explanation {
        let mut limits = limits.clone();
        if let (Self::Solution(solution), Some(limit)) = (self, &mut limits.time_limit) {
            *limit = limit.saturating_sub(Duration::from_secs_f64(solution.seconds)).max(*limit / 10);
        }
        Watch::over(false, |watch| match self {
            Self::Solution(solution) => {
                solution.explain_watched(&limits, |progress| watch.explanation(progress))
            }
            Self::Response(response) => {
                response.explain_watched(&limits, |progress| watch.explanation(progress))
            }
            Self::Explanation(explanation) => explanation.clone(),
        })
    }

    pub fn write(self, format: Format, style: Style, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Solution(solution) => solution.write_styled(format, style, out),
            Self::Response(response) => response.write_styled(format, style, out),
            Self::Explanation(explanation) => explanation.write_styled(format, style, out),
        }
    }

    pub fn write_xlsx(self, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Solution(solution) => solution.write_xlsx(out),
            Self::Response(response) => response.write_xlsx(out),
            Self::Explanation(explanation) => explanation.write_xlsx(out),
        }
    }
}
