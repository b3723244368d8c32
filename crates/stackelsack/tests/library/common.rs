//! What the tests of the public interface share.

use std::io::{Cursor, Write};

use proptest::test_runner::{Config, RngSeed};
use stackelsack::{Game, Number, Options, ReadOptions, Reader, solve};

pub fn number(text: &str) -> Number {
    text.parse().unwrap()
}

pub fn paper() -> Game {
    Game::subset_sum(20, [9, 8, 5, 3], [12, 11, 10, 4]).unwrap()
}

pub fn options(change: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    change(&mut options);
    options
}

#[track_caller]
pub fn read(bytes: impl AsRef<[u8]>) -> Game {
    Game::from_bytes(bytes.as_ref(), &ReadOptions::default()).unwrap()
}

/// A file of a kind that is easy to misread.
pub fn awkward(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/awkward/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The game, and the notes on it as one text.
#[track_caller]
pub fn noted(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> (Game, String) {
    let mut reader = Reader::new(options);
    (reader.game_from_bytes(bytes.as_ref()).unwrap(), reader.take_notes().join("\n"))
}

pub fn value(game: &Game) -> String {
    solve(game, &Options::default()).unwrap().value.to_string()
}

/// The same cases on every run, unless `PROPTEST_RNG_SEED` or `PROPTEST_CASES` asks for others.
pub fn seeded(cases: u32) -> Config {
    let given = Config::default();
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { given.cases } else { cases };
    let rng_seed = if given.rng_seed == RngSeed::Random { RngSeed::Fixed(1801) } else { given.rng_seed };
    Config { cases, rng_seed, failure_persistence: None, ..given }
}

/// The name, the count and the game of each segment.
pub fn faced(game: &Game) -> Vec<(String, Number, Game)> {
    let each = game.segments().iter().zip(game.segment_games()).enumerate();
    each.map(|(index, (segment, one))| (game.segment_name(index).into(), segment.exact_count(), one.clone()))
        .collect()
}

pub fn weights(game: &Game) -> String {
    game.items().iter().map(|item| item.weight.to_string()).collect::<Vec<_>>().join(" ")
}

/// The file is refused with a message that has each of these parts.
#[track_caller]
pub fn assert_refused_with(bytes: impl AsRef<[u8]>, options: &ReadOptions, parts: &[&str]) {
    let message = Game::from_bytes(bytes.as_ref(), options).unwrap_err().to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{message:?} lacks some of {parts:?}");
    assert!(!message.contains(char::is_control), "{message:?}");
}

#[track_caller]
pub fn assert_refused(bytes: impl AsRef<[u8]>, parts: &[&str]) {
    assert_refused_with(bytes, &ReadOptions::default(), parts);
}

/// A row of a sheet. A cell is text, a number, or else the XML after `<c r="…"`.
pub fn sheet_row(row: usize, cells: &[&str]) -> String {
    let cells = ('A'..).zip(cells).map(|(column, cell)| match cell {
        _ if cell.contains('>') => format!("<c r=\"{column}{row}\"{cell}</c>"),
        _ if cell.parse::<f64>().is_ok() => format!("<c r=\"{column}{row}\"><v>{cell}</v></c>"),
        _ => format!("<c r=\"{column}{row}\" t=\"inlineStr\"><is><t>{cell}</t></is></c>"),
    });
    format!("<row r=\"{row}\">{}</row>", cells.collect::<String>())
}

pub fn sheet(rows: &[&[&str]]) -> String {
    (1..).zip(rows).map(|(row, cells)| sheet_row(row, cells)).collect()
}

/// An XLSX file of these names and rows. Style 1 is a date, 2 is dollars, 3 euros and 4 a percentage.
/// Rows may end with `</sheetData>` and merged cells.
pub fn workbook(sheets: &[(&str, &[u8])]) -> Vec<u8> {
    const KINDS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, content: &[u8]| {
        let stored =
            zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        archive.start_file(name, stored).unwrap();
        archive.write_all(content).unwrap();
    };
    let link = |id: usize, kind, target: &str| {
        format!(r#"<Relationship Id="r{id}" Type="{KINDS}/{kind}" Target="{target}"/>"#)
    };
    let (mut names, mut links) = (String::new(), String::new());
    for (id, (name, rows)) in (1..).zip(sheets) {
        names += &format!(r#"<sheet name="{name}" sheetId="{id}" r:id="r{id}"/>"#);
        links += &link(id, "worksheet", &format!("worksheets/{id}.xml"));
        add(
            &format!("xl/worksheets/{id}.xml"),
            &[
                &b"<worksheet><sheetData>"[..],
                *rows,
                if rows.ends_with(b"</mergeCells>") { b"" } else { b"</sheetData>" },
                b"</worksheet>",
            ]
            .concat(),
        );
    }
    add(
        "_rels/.rels",
        format!("<Relationships>{}</Relationships>", link(1, "officeDocument", "xl/workbook.xml")).as_bytes(),
    );
    add(
        "xl/workbook.xml",
        format!(r#"<workbook xmlns:r="{KINDS}"><sheets>{names}</sheets></workbook>"#).as_bytes(),
    );
    add("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>").as_bytes());
    add(
        "xl/styles.xml",
        r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="&quot;$&quot;0.00"/>
        <numFmt numFmtId="165" formatCode="0.00\ [$€-407]"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/>
        <xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="9"/></cellXfs></styleSheet>"#.as_bytes(),
    );
    archive.finish().unwrap().into_inner()
}
