//! What the writers are given.

use crate::{Explanation, Number, Response, Solution};

/// How much a result shows to a person. JSON and CSV always have every item, and the exact numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    /// Exact numbers, such as `286/3`, in place of rounded decimals.
    pub exact: bool,
    /// Every item, however many there are.
    pub all: bool,
}

/// A response, and the search that led to it, if any did.
#[derive(Clone, Copy)]
pub(super) struct Report<'a> {
    pub response: &'a Response,
    pub solution: Option<&'a Solution>,
    pub explanation: Option<&'a Explanation>,
    pub style: Style,
}

impl<'a> Report<'a> {
    pub fn of_solution(solution: &'a Solution) -> Self {
        Self { solution: Some(solution), ..Self::of_response(&solution.response) }
    }

    pub fn of_explanation(explanation: &'a Explanation) -> Self {
        Self {
            solution: explanation.solution(),
            explanation: Some(explanation),
            ..Self::of_response(explanation.response())
        }
    }

    pub fn of_response(response: &'a Response) -> Self {
        Self { response, solution: None, explanation: None, style: Style::default() }
    }

    /// The value, or without a search the payoff.
    pub fn value(self) -> &'a Number {
        self.solution.map_or(self.response.payoff(), |solution| &solution.value)
    }
}
