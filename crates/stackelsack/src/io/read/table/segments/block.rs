//! Segments in a table of their own: above the items, below them, or on another sheet.

use super::super::header::Header;
use super::super::items::Numbers;
use super::{Row, Segments, Survey};
use crate::Error;
use crate::error::quoted;
use crate::io::read::cell::Cells;
use crate::io::read::column::Column;
use crate::io::read::grid::Companion;
use crate::io::read::notes::listed;
use crate::io::read::options::ReadOptions;

/// The header of such a table. Names and counts alone may be a summary of the items, so they count only if the
/// items show that there are segments.
pub(super) fn header(cells: &Cells, options: &ReadOptions, survey: Survey) -> Option<Header> {
    Header::of_segments(cells, options)
        .filter(|header| header.get(Column::Capacity).is_some() || survey == Survey::Segments)
}

impl Segments {
    /// Whether the row belongs to such a table, which starts and ends where a row `is_set_apart`.
    pub fn push_in_block(
        &mut self,
        cells: &Cells,
        options: &ReadOptions,
        numbers: &mut Numbers,
        is_set_apart: bool,
    ) -> Result<bool, Error> {
        if is_set_apart {
            self.block = None;
        }
        let Some(block) = self.block.take() else {
            self.block = is_set_apart.then(|| header(cells, options, self.survey)).flatten();
            self.notes.extend(self.block.iter().flat_map(notes_on));
            return Ok(self.block.is_some());
        };
        let is_taken = self.push_listed(&block, cells, numbers, false)?;
        self.block = Some(block);
        Ok(is_taken)
    }

    pub fn push_sheet(
        &mut self,
        sheet: Companion,
        options: &ReadOptions,
        numbers: &mut Numbers,
    ) -> Result<(), Error> {
        let name = quoted(&sheet.name);
        let Some(mut block) = sheet.rows.first().and_then(|cells| header(cells, options, self.survey)) else {
            self.notes.push(format!("passed over the sheet {name}"));
            return Ok(());
        };
        block.sheet = Some(sheet.name);
        self.notes.push(format!("took the segments from the sheet {name}; --sheet reads one sheet alone"));
        self.notes.extend(notes_on(&block));
        for pair in sheet.rows.windows(2) {
            let is_last = pair[1].row > pair[0].row + 1;
            if !self.push_listed(&block, &pair[1], numbers, is_last)? {
                self.notes
                    .push(format!("row {} of the sheet {name}: no segment, so passed over", pair[1].row));
            }
        }
        Ok(())
    }

    /// False for a remark.
    fn push_listed(
        &mut self,
        block: &Header,
        cells: &Cells,
        numbers: &mut Numbers,
        is_last: bool,
    ) -> Result<bool, Error> {
        match self.push(block, cells, numbers, is_last)? {
            Row::Terms => Ok(true),
            Row::Footnote => Ok(false),
            Row::Of(_) if cells.filled.is_empty() || super::super::is_remark(cells) => Ok(false),
            Row::Of(_) => {
                let place = block.place(cells.row, Column::Segment);
                Err(Error::Input(format!(
                    "{place}: this names no segment; name one, or put an empty row above it"
                )))
            }
        }
    }
}

fn notes_on(block: &Header) -> impl Iterator<Item = String> + use<> {
    let others = listed(block.others.iter().map(|other| &other.text));
    block
        .guesses()
        .into_iter()
        .chain((!others.is_empty()).then(|| format!("passed over the segments' {others}")))
}
