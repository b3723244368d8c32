//! Ctrl-C and the progress line. A quick search pays for neither a thread nor a look at the terminal.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Once, OnceLock};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::SIGINT;
use stackelsack::Progress;

const QUIET_START: Duration = Duration::from_secs(1);

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
static ENDS_PROCESS: AtomicBool = AtomicBool::new(false);

pub struct Watch {
    bar: OnceLock<ProgressBar>,
}

impl Watch {
    /// During `work`, Ctrl-C asks it to stop instead of ending the process. Read the input before, so
    /// that Ctrl-C still ends a wait for standard input.
    pub fn over<T>(work: impl FnOnce(&Self) -> T) -> T {
        static HANDLER: Once = Once::new();
        HANDLER.call_once(|| {
            // Where the handler cannot be set, Ctrl-C ends the process as it always does.
            let _ = signal_hook::flag::register_conditional_default(SIGINT, &ENDS_PROCESS);
            let _ = signal_hook::flag::register(SIGINT, &INTERRUPTED);
        });
        INTERRUPTED.store(false, Relaxed);
        ENDS_PROCESS.store(false, Relaxed);
        work(&Self { bar: OnceLock::new() })
    }

    pub fn go_on(&self) -> ControlFlow<()> {
        if INTERRUPTED.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// The watcher of a single search.
    pub fn search(&self, progress: Progress) -> ControlFlow<()> {
        self.spin(progress.elapsed, || figures(progress))
    }

    /// The watcher of a follower at given prices.
    pub fn replay(&self, progress: Progress) -> ControlFlow<()> {
        self.spin(progress.elapsed, || "the follower is packing".into())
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

    /// The bar, once it is due. It draws only on a terminal.
    fn bar(&self, elapsed: Duration, template: &str) -> Option<&ProgressBar> {
        let start = || {
            let style = ProgressStyle::with_template(template).expect("the templates are valid");
            ProgressBar::no_length().with_style(style).with_elapsed(elapsed)
        };
        (elapsed >= QUIET_START).then(|| self.bar.get_or_init(start))
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        // After an interrupt the result must get out: `timeout` and some shells send the signal twice.
        ENDS_PROCESS.store(!INTERRUPTED.load(Relaxed), Relaxed);
        if let Some(bar) = self.bar.get() {
            bar.finish_and_clear();
        }
    }
}

pub fn figures(Progress { value, bound, .. }: Progress) -> String {
    let short = |number: f64| {
        let places = (6.0 - number.abs().max(1e-9).log10().floor()).max(0.0) as usize;
        let text = format!("{number:.places$}");
        if places == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').to_owned() }
    };
    if !bound.is_finite() {
        return format!("value {}  no bound yet", short(value));
    }
    let gap = if bound > value { 100.0 * (bound - value) / bound } else { 0.0 };
    let gap = if gap > 0.0 && gap < 0.01 { format!("{gap:.1e}") } else { format!("{gap:.2}") };
    format!("value {}  bound {}  gap {gap}%", short(value), short(bound))
}
