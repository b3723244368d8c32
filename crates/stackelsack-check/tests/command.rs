//! The command's verdicts. The steps are tested beside the prover, in the crate `stackelsack`.

use std::io::Write;
use std::process::{Command, Stdio};

const VALID: &str = "stackelsack-certificate 1 model objective weight-unit 1 1 profit-unit 1 100
    capacity 10 leader 1 4 9 follower 1 8 6 bound 3 1
    proof split 3 singly 0 1 singly 0 1 end";

/// The exit code, and all that is printed.
fn run(argument: &str, input: &str) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_stackelsack-check"));
    command.arg(argument).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn the_exit_code_is_the_verdict() {
    for (argument, input, code, part) in [
        ("-", VALID, 0, "no prices earn more than 3 × 1/100"),
        ("-", &VALID.replace("bound 3", "bound 2"), 1, "the proof fails: line 3"),
        ("-", &VALID.replace("follower", "\u{1b}[2J"), 2, "no certificate: line 2: expected `follower`\n"),
        ("-", &VALID.replace(" end", ""), 1, "does not finish with `end`"),
        ("-", &VALID.replace("leader 1", "leader 10001"), 2, "from 0 to 10000"),
        ("missing", "", 2, "cannot read"),
        ("--help", "", 0, "Usage"),
    ] {
        let (exit, printed) = run(argument, input);
        assert!(exit == code && printed.contains(part), "{exit}: {printed}");
    }
}
