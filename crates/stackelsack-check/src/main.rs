//! `stackelsack-check FILE`: checks one certificate, and prints what it proves.

#![forbid(unsafe_code)]

use std::fs::File;
use std::io::{self, Read, Write};
use std::process::ExitCode;

use stackelsack_check::{Certificate, Claim, Refusal, limits};

const USAGE: &str = "Usage: stackelsack-check FILE

Checks a certificate from `stackelsack solve --certificate FILE`, or from standard input if FILE is -.
Exits with 0 if it proves its bound, with 1 if it does not, and with 2 if it is no certificate.";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let (code, message) = match &arguments[..] {
        [flag] if flag == "--help" || flag == "-h" => (0, USAGE.into()),
        [flag] if flag == "--version" || flag == "-V" => {
            (0, concat!("stackelsack-check ", env!("CARGO_PKG_VERSION")).into())
        }
        [path] => match if path == "-" { read(io::stdin()) } else { File::open(path).and_then(read) } {
            Ok(bytes) => verdict(&bytes),
            Err(error) => (2, format!("error: cannot read {path:?}: {error}")),
        },
        _ => (2, USAGE.into()),
    };
    // The exit code is the verdict, whether or not anyone reads the words.
    _ = if code == 0 { writeln!(io::stdout(), "{message}") } else { writeln!(io::stderr(), "{message}") };
    ExitCode::from(code)
}

/// One byte more than the limit is enough for a refusal.
fn read(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(limits::BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn verdict(bytes: &[u8]) -> (u8, String) {
    let checked = Certificate::read(bytes).and_then(|read| read.check(|| false).map(|()| read));
    match checked {
        Ok(certificate) => (0, proved(certificate.claim())),
        Err(refusal @ Refusal::NoCertificate(_)) => (2, format!("error: {refusal}")),
        Err(refusal) => (1, format!("error: {refusal}")),
    }
}

fn proved(claim: &Claim) -> String {
    let Claim { model, leader, follower, bound, .. } = claim;
    let unit = claim.price_unit();
    let times = if unit.numerator == unit.denominator { String::new() } else { format!(" × {unit}") };
    format!(
        "Proved: no prices earn more than {bound}{times} in the certificate's game ({}, optimal follower, {} + {} items).",
        model.as_str(),
        leader.len(),
        follower.len()
    )
}
