//! Certificates, and programs for other solvers.

use std::path::PathBuf;

use pyo3::prelude::*;
use stackelsack::{Certificate, Error, Exported, ProgramFormat};

use crate::convert::{parsed, raise};
use crate::game::Game;
use crate::options::Options;
use crate::result::{Kind, Played};
use crate::watch::{Salvaged, Watch};

/// A certificate's bytes, or the file that holds them.
#[derive(FromPyObject)]
pub enum SavedCertificate {
    Bytes(pyo3::pybacked::PyBackedBytes),
    File(PathBuf),
}

impl SavedCertificate {
    pub fn read(&self) -> Result<Certificate, Error> {
        match self {
            Self::Bytes(bytes) => Certificate::from_bytes(bytes),
            Self::File(path) => Certificate::read(path),
        }
    }
}

/// The solution, and the text of its certificate.
#[pyfunction]
pub fn solve_certified(
    py: Python<'_>,
    game: &Game,
    options: &Options,
    watcher: Option<Py<PyAny>>,
) -> PyResult<Salvaged<(Played, String)>> {
    let watch = Watch::new(watcher);
    let certified = py.detach(|| watch.solver(options).solve_certified(&game.0));
    watch.salvage(certified.map(|certified| {
        let text = String::from_utf8_lossy(certified.certificate.as_bytes()).into_owned();
        (Played(Kind::Solved(certified.solution.into())), text)
    }))
}

/// Fails as saving a file there would, but changes nothing.
#[pyfunction]
pub fn try_out(path: PathBuf) -> PyResult<()> {
    stackelsack_cli::try_out(&path).map_err(|error| {
        std::io::Error::new(error.kind(), format!("{}: cannot write it: {error}", path.display())).into()
    })
}

/// The program, and the warnings about it.
#[pyfunction]
pub fn export(
    py: Python<'_>,
    game: &Game,
    options: &Options,
    path: Option<PathBuf>,
    format: Option<&str>,
) -> PyResult<(String, Vec<String>)> {
    let format = ProgramFormat::for_file(path.as_deref(), format.map(parsed).transpose()?).map_err(raise)?;
    let program = py.detach(|| Exported::new(&game.0, &options.0, format)).map_err(raise)?;
    Ok((program.text, program.warnings))
}
