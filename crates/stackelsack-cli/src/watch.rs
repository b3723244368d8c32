//! The progress line and the log. A quick search pays for neither a thread nor a look at the terminal.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use stackelsack::{Progress, Solution};

use crate::{console, signals};

const QUIET_START: Duration = Duration::from_secs(1);
/// The log gets a line this soon after a change, and after the longer time in any case.
const LOG_INTERVAL: Duration = Duration::from_millis(200);
const LOG_SILENCE: Duration = Duration::from_secs(5);

pub struct Watch {
    bar: OnceLock<ProgressBar>,
    is_verbose: bool,
    last_logged: Mutex<Option<Progress>>,
}

impl Watch {
    /// During `work`, a signal asks it to stop instead of ending the process. Read the input before, so
    /// that Ctrl-C still ends a wait for standard input.
    pub fn over<T>(is_verbose: bool, work: impl FnOnce(&Self) -> T) -> T {
        signals::catch();
        work(&Self { bar: OnceLock::new(), is_verbose, last_logged: Mutex::new(None) })
    }

    pub fn go_on(&self) -> ControlFlow<()> {
        if signals::has_arrived() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// The watcher of a single search.
    pub fn search(&self, progress: Progress) -> ControlFlow<()> {
        self.log_progress(progress, String::new);
        self.spin(progress.elapsed, || Standing::from(progress).to_string())
    }

    /// With `--verbose`, logs a line about `subject` if one is due.
    pub fn log_progress(&self, progress: Progress, subject: impl FnOnce() -> String) {
        let mut last = self.last_logged.lock().unwrap_or_else(PoisonError::into_inner);
        let is_due = last.is_none_or(|last| {
            let has_changed = last.value != progress.value || last.bound != progress.bound;
            progress.elapsed >= last.elapsed + if has_changed { LOG_INTERVAL } else { LOG_SILENCE }
        });
        if is_due {
            *last = Some(progress);
            self.log(progress.elapsed, || format!("{}{}", subject(), Standing::from(progress)));
        }
    }

    pub fn log(&self, elapsed: Duration, line: impl FnOnce() -> String) {
        if self.is_verbose {
            console::note(&format!("{:8.2} s  {}", elapsed.as_secs_f64(), line()));
        }
    }

    /// The watcher of a follower at given prices.
    pub fn replay(&self, progress: Progress) -> ControlFlow<()> {
        self.spin(progress.elapsed, || "the follower is packing".into())
    }

    /// The watcher of an explanation.
    pub fn explanation(&self, progress: Progress) -> ControlFlow<()> {
        self.spin(progress.elapsed, || "finding the range of each price".into())
    }

    fn spin(&self, elapsed: Duration, message: impl FnOnce() -> String) -> ControlFlow<()> {
        if let Some(bar) = self.bar(elapsed, "{spinner} {elapsed}  {wide_msg}") {
            bar.set_message(message());
            bar.tick();
        }
        self.go_on()
    }

    /// Shows how many of several searches are done.
    pub fn count(&self, elapsed: Duration, done: usize, all: usize, message: impl FnOnce() -> String) {
        if let Some(bar) = self.bar(elapsed, "{bar:24} {pos}/{len}  {elapsed}  {wide_msg}") {
            bar.set_length(all as u64);
            bar.set_position(done as u64);
            bar.set_message(message());
        }
    }

    /// Prints without tearing the bar.
    pub fn aside<T>(&self, print: impl FnOnce() -> T) -> T {
        match self.bar.get() {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    /// The bar, once it is due. It draws only on a terminal, and gives way to the log.
    fn bar(&self, elapsed: Duration, template: &str) -> Option<&ProgressBar> {
        let start = || {
            let style = ProgressStyle::with_template(template).expect("the templates are valid");
            ProgressBar::no_length().with_style(style).with_elapsed(elapsed)
        };
        (elapsed >= QUIET_START && !self.is_verbose).then(|| self.bar.get_or_init(start))
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        signals::release();
        if let Some(bar) = self.bar.get() {
            bar.finish_and_clear();
        }
    }
}

/// Where a search stands, as a line.
pub struct Standing {
    /// The best value so far.
    pub value: f64,
    /// Infinite until there is one.
    pub bound: f64,
    /// How many nodes were searched.
    pub nodes: u64,
}

impl From<Progress> for Standing {
    fn from(Progress { value, bound, nodes, .. }: Progress) -> Self {
        Self { value, bound, nodes }
    }
}

impl From<&Solution> for Standing {
    fn from(solution: &Solution) -> Self {
        Self { value: solution.value.to_f64(), bound: solution.bound.to_f64(), nodes: solution.nodes }
    }
}

impl fmt::Display for Standing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { value, bound, nodes } = *self;
        let short = |number: f64| {
            let places = (6.0 - number.abs().max(1e-9).log10().floor()).max(0.0) as usize;
            let text = format!("{number:.places$}");
            if places == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').to_owned() }
        };
        if !bound.is_finite() {
            return write!(f, "value {}  no bound yet", short(value));
        }
        let gap = if bound > value { 100.0 * (bound - value) / bound } else { 0.0 };
        let gap = if gap > 0.0 && gap < 0.01 { format!("{gap:.1e}") } else { format!("{gap:.2}") };
        write!(f, "value {}  bound {}  gap {gap}%  nodes {nodes}", short(value), short(bound))
    }
}
