//! The forms and the files in which a result is given.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use stackelsack::{Explanation, Format, Options, Report, Style};

use crate::console::{self, print};
use crate::exit::{Exit, Failure};
use crate::save;
use crate::watch::Watch;

// How a result is shown.
#[derive(clap::Args)]
pub struct Output {
    /// Print the result as JSON
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print every item with its price, for a spreadsheet
    #[arg(long)]
    csv: bool,
    /// Also save the result as a workbook
    #[arg(long, value_name = "FILE")]
    xlsx: Option<PathBuf>,
    /// Say what holds each price, and how far it can move before the follower chooses otherwise
    #[arg(long)]
    explain: bool,
    /// Show exact numbers, such as 286/3, in place of rounded decimals
    #[arg(long)]
    exact: bool,
    /// Show every item and every segment, however many there are
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    pub picture: Picture,
}

impl Output {
    /// Finds out before a long search whether the files can be saved.
    pub fn check(&self, inputs: &[&Path]) -> Result<(), Failure> {
        self.picture.check(inputs)?;
        let Some(path) = &self.xlsx else { return Ok(()) };
        if path == Path::new("-") {
            return Err(String::from(
                "--xlsx: a workbook is not printed; give it a file, such as prices.xlsx",
            )
            .into());
        }
        if self.picture.svg.as_deref().is_some_and(|svg| save::is_same_place(svg, path)) {
            return Err(format!(
                "{}: --svg and --xlsx name the same file; give each its own",
                path.display()
            )
            .into());
        }
        check_file(path, inputs, "the workbook would replace this input; give --xlsx another name")
    }

    /// Those that are written beside standard output.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.picture.svg.iter().chain(&self.xlsx).map(PathBuf::as_path)
    }

    /// Explains the result if that is asked for, prints it and saves the files. None is lost if another fails.
    /// `exit` is how the command ends unless the explanation meets a limit.
    pub fn write(&self, report: Report, limits: &Options, exit: Exit) -> Result<Exit, Failure> {
        let explanation = self.explain.then(|| explain(report, limits));
        let format = match (self.json, self.csv) {
            (true, _) => Format::Json,
            (_, true) => Format::Csv,
            _ => Format::Text,
        };
        let mut style = Style::default();
        (style.exact, style.all) = (self.exact, self.all);
        let report = explanation.as_ref().map_or(report, Report::from).with_style(style);
        let saved = self.xlsx.as_deref().map_or(Ok(()), |path| save_workbook(report, path));
        if self.csv && !report.response().game().links().is_empty() {
            console::note("note: the table has no place for the links; --xlsx and --json keep them");
        }
        report.notes().iter().for_each(|text| console::note(&format!("note: {text}")));
        self.picture.write_beside(|out| report.write(Format::Svg, out), |out| report.write(format, out))?;
        saved.map(|()| explanation.and_then(|explanation| explanation.stopped()).map_or(exit, Exit::from))
    }
}

/// It has what a search has left of the time limit, and at least a tenth of it.
fn explain(report: Report, limits: &Options) -> Explanation {
    let mut limits = limits.clone();
    if let (Some(solution), Some(limit)) = (report.solution(), &mut limits.time_limit) {
        *limit = limit.saturating_sub(Duration::from_secs_f64(solution.seconds)).max(*limit / 10);
    }
    Watch::over(false, |watch| report.explain_watched(&limits, |progress| watch.explanation(progress)))
}

fn save_workbook(report: Report, path: &Path) -> Result<(), Failure> {
    let mut warnings = Vec::new();
    save::save(path, |out| report.write_xlsx(out).map(|found| warnings = found))
        .map_err(|error| unwritable(path, &error))?;
    warnings.iter().for_each(|text| console::note(&format!("warning: {}: {text}", path.display())));
    Ok(())
}

/// `refusal` says that the file is one of the inputs.
fn check_file(path: &Path, inputs: &[&Path], refusal: &str) -> Result<(), Failure> {
    if inputs.iter().any(|input| save::would_replace(path, input)) {
        return Err(format!("{}: {refusal}", path.display()).into());
    }
    save::try_out(path).map_err(|error| unwritable(path, &error))
}

#[derive(clap::Args)]
pub struct Picture {
    /// Also draw the result into this file; with -, print the picture instead
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
}

impl Picture {
    /// Finds out before a long search whether the picture can be saved.
    pub fn check(&self, inputs: &[&Path]) -> Result<(), Failure> {
        let Some(path) = self.svg.as_deref().filter(|path| *path != Path::new("-")) else { return Ok(()) };
        check_file(path, inputs, "the picture would replace this input; give --svg another name")
    }

    /// Prints the result and saves the picture. Neither is lost if the other fails.
    pub fn write_beside(
        &self,
        picture: impl FnOnce(&mut dyn Write) -> io::Result<()>,
        result: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        match &self.svg {
            None => print(result),
            Some(path) if path == Path::new("-") => print(picture),
            Some(path) => {
                save::save(path, picture).map_err(|error| unwritable(path, &error)).and(print(result))
            }
        }
    }
}

pub fn unwritable(path: &Path, error: &io::Error) -> Failure {
    match error.kind() {
        ErrorKind::NotFound => format!("{}: its folder does not exist; make it first", path.display()).into(),
        _ => format!("{}: cannot write it: {error}", path.display()).into(),
    }
}
