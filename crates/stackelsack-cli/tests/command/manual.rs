//! Runs the commands that the manual shows, and compares what they print.
//!
//! A `sh` block holds bare commands. In a `console` block a command follows `$ `, and its output follows
//! the command; there, a line `...` stands for any number of lines. Timings are not compared.

#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

const CARGO_RUN: &str = "cargo run --release --";
const STOPPED: i32 = 3;

#[derive(Debug, PartialEq)]
struct Example {
    command: String,
    shown: Vec<String>,
}

impl Example {
    /// Commands that install or test the project are not run.
    fn is_runnable(&self) -> bool {
        let mut programs =
            self.command.split(['|', '&', ';']).filter_map(|part| part.split_whitespace().next());
        self.command.starts_with("cat ") || programs.any(|program| program == "stackelsack")
    }
}

fn examples(page: &str) -> Vec<Example> {
    let mut examples: Vec<Example> = Vec::new();
    let mut language = None;
    for line in page.lines() {
        let start =
            |command: &str| Example { command: command.replace(CARGO_RUN, "stackelsack"), shown: Vec::new() };
        if let Some(opened) = line.trim_start().strip_prefix("```") {
            language = language.is_none().then_some(opened);
            continue;
        }
        match (language, line.strip_prefix("$ "), examples.last_mut()) {
            (Some("sh" | "console"), _, Some(last)) if last.command.ends_with('\\') => {
                last.command = format!("{}\n{line}", last.command);
            }
            (Some("sh"), ..) => examples.push(start(line)),
            (Some("console"), Some(command), _) => examples.push(start(command)),
            (Some("console"), None, Some(last)) => last.shown.push(line.to_owned()),
            _ => {}
        }
    }
    examples.retain(Example::is_runnable);
    examples
}

/// The lines with each timing blanked: a JSON field or CSV column `seconds`, or a number before a unit.
fn without_timings(text: &str) -> Vec<String> {
    let column = text.lines().find_map(|line| line.split(',').position(|cell| cell == "seconds"));
    let blanked = |line: &str| {
        let cells = line.split(',').enumerate().map(|(at, cell)| if Some(at) == column { "" } else { cell });
        let line = cells.collect::<Vec<_>>().join(",");
        let words: Vec<_> = line.trim_end().split(' ').collect();
        let is_unit = |at: usize| {
            words
                .get(at)
                .is_some_and(|word| ["s", "ms", "µs"].contains(&word.trim_end_matches(['.', ',', ')'])))
        };
        let is_timing = |at: usize| {
            is_unit(at)
                || is_unit(at + 1)
                || words[..at].last().is_some_and(|word| word.ends_with("\"seconds\":"))
        };
        (0..words.len()).map(|at| if is_timing(at) { "_" } else { words[at] }).collect::<Vec<_>>().join(" ")
    };
    text.trim_end().lines().map(blanked).collect()
}

fn agrees(shown: &[String], printed: &[String]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((line, rest)) if line.trim() == "..." => {
            (0..=printed.len()).any(|at| agrees(rest, &printed[at..]))
        }
        Some((line, rest)) => printed.first() == Some(line) && agrees(rest, &printed[1..]),
    }
}

/// What is wrong with the example, if anything.
fn fault(example: &Example, folder: &Path) -> Option<String> {
    let binaries = Path::new(env!("CARGO_BIN_EXE_stackelsack")).parent().unwrap().to_owned();
    let path = env::join_paths([binaries].into_iter().chain(env::split_paths(&env::var_os("PATH").unwrap())));
    let mut shell = Command::new("sh");
    shell.args(["-c", &example.command]).env("PATH", path.unwrap()).current_dir(folder).stdin(Stdio::null());
    let output = shell.output().unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();

    let shown = without_timings(&example.shown.join("\n"));
    let holds = if shown.is_empty() {
        let may_stop = example.command.contains("-limit");
        output.status.success() || (may_stop && output.status.code() == Some(STOPPED))
    } else {
        agrees(&shown, &without_timings(&printed))
    };
    (!holds).then(|| format!("$ {}\n{printed}({})", example.command, output.status))
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Runs the page's commands in order in one scratch folder, as a reader would in a fresh clone.
fn faults(page: &str) -> Vec<String> {
    let scratch = tempfile::tempdir().unwrap();
    for entry in walkdir::WalkDir::new(root().join("examples")).into_iter().map(Result::unwrap) {
        let copy = scratch.path().join(entry.path().strip_prefix(root()).unwrap());
        if entry.file_type().is_dir() {
            fs::create_dir(copy).unwrap();
        } else {
            fs::copy(entry.path(), copy).unwrap();
        }
    }
    let examples = examples(page);
    assert!(!examples.is_empty(), "the page shows no command");
    examples.iter().filter_map(|example| fault(example, scratch.path())).collect()
}

fn assert_page_holds(name: &str) {
    let faults = faults(&fs::read_to_string(root().join(name)).unwrap());
    assert!(faults.is_empty(), "{name} shows something other than this:\n\n{}", faults.join("\n\n"));
}

#[test]
fn the_readme_shows_what_the_program_does() {
    assert_page_holds("README.md");
}

#[test]
fn the_tutorial_shows_what_the_program_does() {
    assert_page_holds("docs/tutorial.md");
}

#[test]
fn the_page_on_formats_shows_what_the_program_does() {
    assert_page_holds("docs/formats.md");
}

#[test]
fn the_pages_on_certificates_and_export_show_what_the_program_does() {
    assert_page_holds("docs/certificates.md");
    assert_page_holds("docs/export.md");
}

#[test]
fn a_wrong_output_and_a_failing_command_are_noticed() {
    let page = |value| {
        format!(
            "```console\n$ stackelsack solve examples/paper.json\nValue {value}, proved optimal.\n...\n```"
        )
    };
    assert_eq!((faults(&page(5)).len(), faults(&page(6)).len()), (0, 1));
    assert_eq!(faults("```sh\ncargo test\ncargo run --release -- solve \\\n  missing.json\n```").len(), 1);
}

#[test]
fn only_timings_are_left_out_of_the_comparison() {
    let same = |a, b| without_timings(a) == without_timings(b);
    assert!(same("Stopped after 1.2 s.", "Stopped after 30 ms."));
    assert!(same("{\"seconds\": 0.1, \"payoff\": 5}", "{\"seconds\": 2e-5, \"payoff\": 5}"));
    assert!(same("value,seconds\n5,0.1", "value,seconds\n5,0.2"));
    assert!(!same("value,seconds\n5,0.1", "value,seconds\n6,0.1"));
}
