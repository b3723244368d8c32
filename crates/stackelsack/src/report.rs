//! A solution, a response or an explanation, as one thing to show.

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

/// A view of any result: a response, with the search that led to it and the reasons for its prices if it has those.
/// It prints as [`Format::Text`](crate::Format::Text), and serialises with the fields of the JSON.
///
/// ```
/// use stackelsack::{Format, Game, Options, Report, solve};
///
/// let options = Options::default();
/// let solution = solve(&Game::subset_sum(20, [9, 8, 5, 3], [12, 11, 10, 4])?, &options)?;
/// let explanation = solution.explain(&options);
/// for report in [Report::from(&solution), Report::from(&solution.response), Report::from(&explanation)] {
///     assert!(report.render(Format::Text).contains("These prices earn 4.9999997"));
/// }
/// # Ok::<(), stackelsack::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Report<'a> {
    pub(crate) response: &'a Response,
    pub(crate) solution: Option<&'a Solution>,
    pub(crate) explanation: Option<&'a Explanation>,
    pub(crate) style: Style,
}

impl<'a> From<&'a Response> for Report<'a> {
    fn from(response: &'a Response) -> Self {
        Self { response, solution: None, explanation: None, style: Style::default() }
    }
}

impl<'a> From<&'a Solution> for Report<'a> {
    fn from(solution: &'a Solution) -> Self {
        Self { solution: Some(solution), ..Self::from(&solution.response) }
    }
}

impl<'a> From<&'a Explanation> for Report<'a> {
    fn from(explanation: &'a Explanation) -> Self {
        Self {
            solution: explanation.solution(),
            explanation: Some(explanation),
            ..Self::from(explanation.response())
        }
    }
}

impl<'a> Report<'a> {
    /// The same result, with exact numbers or all items where a format for people has neither.
    #[must_use]
    pub fn with_style(self, style: Style) -> Self {
        Self { style, ..self }
    }

    /// The prices, and what the follower does at them.
    pub fn response(self) -> &'a Response {
        self.response
    }

    /// The search that found the prices, unless they were given.
    pub fn solution(self) -> Option<&'a Solution> {
        self.solution
    }

    /// The reasons for the prices, if they were asked for.
    pub fn explanation(self) -> Option<&'a Explanation> {
        self.explanation
    }

    /// The value, or without a search the payoff.
    pub(crate) fn value(self) -> &'a Number {
        self.solution.map_or(self.response.payoff(), |solution| &solution.value)
    }
}
