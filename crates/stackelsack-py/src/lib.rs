//! `stackelsack._native`: translates between Python's objects and the library's, and does nothing else.
//! The public Python surface, with its types and docstrings, is in `python/stackelsack`.

mod convert;
mod explanation;
mod game;
mod items;
mod options;
mod prices;
mod proof;
mod result;
mod search;
mod settings;
mod sweep;
mod watch;

use pyo3::prelude::*;

#[global_allocator]
static ALLOCATOR: stackelsack_cli::Allocator = stackelsack_cli::Allocator;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        game::{Game, instances},
        options::{Options, ReadOptions},
        prices::{read_prices, table_prices},
        proof::{export, solve_certified, try_out},
        result::Played,
        search::{respond, solve, verify},
        sweep::{number_range, sweep},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn save(py: Python<'_>, path: PathBuf, content: &[u8]) -> PyResult<()> {
        let saved = py.detach(|| stackelsack_cli::save(&path, |out| out.write_all(content)));
        saved.map_err(|error| {
            std::io::Error::new(error.kind(), format!("{}: cannot write it: {error}", path.display())).into()
        })
    }

    #[pyfunction]
    fn template() -> PyResult<Vec<u8>> {
        let mut bytes = Vec::new();
        stackelsack::write_template(&mut bytes)?;
        Ok(bytes)
    }

    #[pyfunction]
    fn run_command(py: Python<'_>, launcher: Vec<OsString>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| stackelsack_cli::run_as_process(move || launcher.clone(), arguments))
    }
}
