//! `stackelsack._native`: translates between Python's objects and the library's, and does nothing else.
//! The public Python surface, with its types and docstrings, is in `python/stackelsack`.

mod convert;
mod game;
mod options;
mod result;
mod search;
mod watch;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        game::Game,
        options::{Options, ReadOptions},
        result::Played,
        search::{respond, solve, sweep, verify},
        watch::StopFlag,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| stackelsack_cli::run(arguments))
    }
}
