//! `stackelsack template`

use std::path::PathBuf;

use stackelsack::write_template;

use crate::console;
use crate::exit::{Exit, Failure};
use crate::save::save;

#[derive(clap::Args)]
#[command(after_help = "Example:
  stackelsack template shop.xlsx
  stackelsack solve shop.xlsx")]
pub struct Template {
    /// The workbook to write. It must not exist yet
    file: PathBuf,
}

impl Template {
    pub fn run(self) -> Result<Exit, Failure> {
        let name = self.file.display();
        if self.file.extension().is_none_or(|extension| !extension.eq_ignore_ascii_case("xlsx")) {
            return Err(
                format!("{name}: the template is a workbook; give it a name that ends in .xlsx").into()
            );
        }
        if self.file.exists() {
            return Err(format!(
                "{name}: it exists, and may hold your own shop; give another name, or delete it"
            )
            .into());
        }
        save(&self.file, |out| write_template(out))
            .map_err(|error| format!("{name}: cannot write it: {error}"))?;
        console::note(&format!("Wrote {name}. Put in your own numbers, and run: stackelsack solve {name}"));
        Ok(Exit::Done)
    }
}
