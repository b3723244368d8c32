//! Every cell that is not empty is used, named in a note, or refused.
//!
//! The test knows nothing of the readers' own marks. It changes one cell: if the result and the notes stay the same, the cell was
//! not used, and a note must name it, its row or its column.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use stackelsack::{Game, ReadOptions, Reader};

use crate::common::*;

type Grid = Vec<Vec<String>>;

const GAMES: [&str; 7] = [
    "name,owner,weight,profit,max_price\nfund,L,30,3,2\nplan,L,20,1.6,\nbond,F,30,1.5,\ncapacity,60",
    "budget,60\nProduct,Player,Cost,Value,qty\nfund,L,30,3,2\nbond,F,30,1.5,1",
    "name,owner,weight,profit\nfund,L,30,3\nbond,F,30,1.5\n\nsegment,count,capacity\nsavers,100,60\nfirms,10,90",
    "segment,budget\nsavers,60\nsavers,60\nfirms,90\nname,owner,weight,prices\nfund,L,30,1;2\nbond,F,30,",
    "segment,name,owner,weight,profit,count,capacity\nall,fund,L,30,3,,\n,bond,F,30,1,,\nfirms,loan,F,9,4,10,90\nsavers,,,,,7,60",
    "name,owner,weight,savers,firms\nfund,L,30,3,4\nbond,F,30,1.5,2\n\nsegment,count,capacity\nsavers,100,60\nfirms,10,90",
    "name,owner,weight,,segment,count,capacity\nbond,F,30,,savers,100,60\nfund,L,20,,firms,10,90\nplan,L,10,,,,",
];
const PRICES: [&str; 4] = [
    "name,price\nfund,3\nplan,1",
    "fund,3\nplan,1",
    "Product,owner,New price\nplan,L,1\nbond,F,\nfund,L,3",
    "price\n3\n1",
];
const STRAYS: [&str; 12] =
    ["7", "2.5", "see below", "# note", "stock", "value", "price", "budget", "step", "Total", "firms", "n/a"];
/// What a cell is changed to: a number, a name and an owner.
const OTHERS: [&str; 3] = ["41", "other", "F"];

/// A stray cell, in a row of its own or at the end of one.
fn strays() -> impl Strategy<Value = Vec<(Index, usize, &'static str, u8)>> {
    prop::collection::vec((any::<Index>(), 0..9usize, select(&STRAYS), 0..4u8), 0..5)
}

fn with_strays(table: &str, strays: &[(Index, usize, &str, u8)]) -> Grid {
    let mut grid: Grid = table.lines().map(|line| line.split(',').map(String::from).collect()).collect();
    for &(row, column, text, way) in strays {
        let mut row = row.index(grid.len() + 1);
        if way > 1 || row == grid.len() {
            grid.splice(row..row, vec![Vec::new(); 1 + usize::from(way == 3)]);
            row += usize::from(way == 3);
        }
        let cells = &mut grid[row];
        cells.resize(cells.len().max(column + 1), String::new());
        if cells[column].is_empty() {
            cells[column] = text.into();
        }
    }
    grid
}

fn saved(grid: &Grid, as_workbook: bool) -> Vec<u8> {
    if as_workbook {
        let rows: Vec<Vec<_>> = grid.iter().map(|row| row.iter().map(String::as_str).collect()).collect();
        return workbook(&[("data", sheet(&rows.iter().map(Vec::as_slice).collect::<Vec<_>>()).as_bytes())]);
    }
    let width = grid.iter().map(Vec::len).max().unwrap_or(0);
    let line = |row: &Vec<String>| row.join("\t") + &"\t".repeat(width - row.len().max(1)) + "\n";
    grid.iter().map(line).collect::<String>().into()
}

fn is_named(notes: &[String], grid: &Grid, row: usize, column: usize) -> bool {
    let names_row = |note: &String| {
        let rows =
            note.split_once(':').and_then(|(place, _)| place.rsplit_once("row")).map_or("", |(_, rows)| rows);
        rows.split([' ', ',']).any(|number| number == (row + 1).to_string())
    };
    let names_column = |note: &String| {
        let mut above = grid[..=row].iter().filter_map(|cells| cells.get(column));
        above.any(|heading| note.contains(&format!("{heading:?}")))
            || note.contains(&format!("column {}, which has no heading", column + 1))
            || note.contains("columns without a heading")
    };
    let own_text = format!("{:?}", grid[row][column]);
    notes.iter().any(|note| {
        names_row(note) || note.contains(&own_text) || note.contains("passed over") && names_column(note)
    })
}

/// Gives how many cells made no difference.
fn hold_to_account<T: PartialEq>(grid: &Grid, read: impl Fn(&Grid) -> Option<(T, Vec<String>)>) -> usize {
    let Some((result, notes)) = read(grid) else { return 0 };
    let cells = (0..grid.len()).flat_map(|row| (0..grid[row].len()).map(move |column| (row, column)));
    let is_idle = |&(row, column): &(usize, usize)| {
        OTHERS.iter().all(|other| {
            let mut changed = grid.clone();
            changed[row][column] = (*other).into();
            let renamed = notes.concat().replace(&grid[row][column], other);
            read(&changed).is_some_and(|(changed, noted)| {
                changed == result && [&notes.concat(), &renamed].contains(&&noted.concat())
            })
        })
    };
    let idle: Vec<_> = cells.filter(|&(row, column)| !grid[row][column].is_empty()).filter(is_idle).collect();
    for &(row, column) in &idle {
        assert!(
            is_named(&notes, grid, row, column),
            "row {}, column {}: {grid:?} {notes:?}",
            row + 1,
            column + 1
        );
    }
    idle.len()
}

fn game_in(grid: &Grid, as_workbook: bool) -> Option<(Game, Vec<String>)> {
    let options = ReadOptions::default();
    let mut reader = Reader::new(&options);
    reader.game_from_bytes(&saved(grid, as_workbook)).ok().map(|game| (game, reader.take_notes()))
}

#[test]
fn the_plain_tables_are_read_and_a_title_is_idle() {
    for table in GAMES {
        let grid = with_strays(&format!("Our offers\n\n{table}"), &[]);
        assert_eq!(hold_to_account(&grid, |grid| game_in(grid, false)), 1, "{table}");
    }
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn no_cell_of_a_game_is_dropped_in_silence(table in select(&GAMES), strays in strays(), form in 0..4) {
        hold_to_account(&with_strays(table, &strays), |grid| game_in(grid, form == 0));
    }

    #[test]
    fn no_cell_of_prices_is_dropped_in_silence(table in select(&PRICES), strays in strays(), form in 0..4) {
        let (game, options) = (read("name,owner,weight\nfund,L,3\nplan,L,2\nbond,F,1\ncapacity,4"), ReadOptions::default());
        hold_to_account(&with_strays(table, &strays), |grid| {
            let mut reader = Reader::new(&options);
            reader.offers_from_bytes(&game, &saved(grid, form == 0)).ok().map(|offers| (offers, reader.take_notes()))
        });
    }
}
