//! A result as a workbook: the items, a summary, and the segments if there are any.

use std::io::{self, Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::fields;
use super::report::Report;
use super::sheet::{self, Sheet};
use super::sink::Sink;
use super::values::{Cell, Field};
use crate::Number;
use crate::io::escape::{markup, printable_lines};
use crate::io::keys;

/// Excel's limits.
const MAX_ROWS: usize = 1 << 20;
const MAX_CELL_LENGTH: usize = 32_767;
const SHOWN_DIGITS: u32 = 15;

const XML: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
const MAIN: &str = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";
const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const KIND: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml";
/// Style 1 is bold, for headings. Style 2 is text, which stays text when someone edits the cell.
const STYLES: &str = "<fonts count=\"2\"><font><sz val=\"11\"/><name val=\"Calibri\"/></font>\
    <font><b/><sz val=\"11\"/><name val=\"Calibri\"/></font></fonts>\
    <fills count=\"2\"><fill><patternFill patternType=\"none\"/></fill><fill><patternFill patternType=\"gray125\"/></fill></fills>\
    <borders count=\"1\"><border><left/><right/><top/><bottom/><diagonal/></border></borders>\
    <cellStyleXfs count=\"1\"><xf numFmtId=\"0\" fontId=\"0\" fillId=\"0\" borderId=\"0\"/></cellStyleXfs>\
    <cellXfs count=\"3\"><xf numFmtId=\"0\" fontId=\"0\" fillId=\"0\" borderId=\"0\" xfId=\"0\"/>\
    <xf numFmtId=\"0\" fontId=\"1\" fillId=\"0\" borderId=\"0\" xfId=\"0\" applyFont=\"1\"/>\
    <xf numFmtId=\"49\" fontId=\"0\" fillId=\"0\" borderId=\"0\" xfId=\"0\" applyNumberFormat=\"1\"/></cellXfs>\
    <cellStyles count=\"1\"><cellStyle name=\"Normal\" xfId=\"0\" builtinId=\"0\"/></cellStyles>";

struct Tab {
    name: &'static str,
    fill: fn(&mut Worksheet, Report) -> io::Result<()>,
}

const TABS: [Tab; 3] = [
    Tab { name: keys::ITEMS, fill: |worksheet, report| sheet::items(worksheet, report) },
    Tab { name: "summary", fill: summary },
    Tab { name: keys::SEGMENTS, fill: segments },
];

/// Nothing is written if a sheet cannot hold the result.
pub(super) fn result(report: Report, out: &mut dyn Write) -> io::Result<()> {
    let tabs = &TABS[..if report.response.segments().is_empty() { 2 } else { 3 }];
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    // Higher levels take several times as long for a slightly smaller file.
    let options = SimpleFileOptions::default().compression_level(Some(2));
    for (path, content) in parts(tabs) {
        archive.start_file(path, options)?;
        write!(archive, "{XML}{content}")?;
    }
    for (position, tab) in (1..).zip(tabs) {
        archive.start_file(format!("xl/worksheets/sheet{position}.xml"), options)?;
        Sink::fill(&mut archive, |out| {
            out.push(&format!(
                "{XML}<worksheet xmlns=\"{MAIN}\"><sheetViews><sheetView workbookViewId=\"0\">\
                 <pane ySplit=\"1\" topLeftCell=\"A2\" activePane=\"bottomLeft\" state=\"frozen\"/></sheetView></sheetViews>\
                 <cols><col min=\"1\" max=\"1\" width=\"26\" customWidth=\"1\"/>\
                 <col min=\"2\" max=\"30\" width=\"14\" customWidth=\"1\"/></cols><sheetData>\n"
            ));
            (tab.fill)(&mut Worksheet { out, row: 1, column: 0, has_long_cell: false }, report)?;
            out.push("</sheetData></worksheet>").pass_on()
        })?;
    }
    out.write_all(archive.finish()?.get_ref())?;
    out.flush()
}

/// The path and the content of all but the sheets.
fn parts(tabs: &[Tab]) -> [(&'static str, String); 5] {
    let each = |entry: &dyn Fn(usize, &str) -> String| {
        (1..).zip(tabs).map(|(n, tab)| entry(n, tab.name)).collect::<String>()
    };
    let kind = |part: &str, kind: &str| {
        format!("<Override PartName=\"/xl/{part}.xml\" ContentType=\"{KIND}.{kind}+xml\"/>")
    };
    let relation = |id: usize, kind: &str, target: &str| {
        format!("<Relationship Id=\"rId{id}\" Type=\"{RELATIONS}/{kind}\" Target=\"{target}.xml\"/>")
    };
    let relations =
        |all: String| format!("<Relationships xmlns=\"{PACKAGE}/relationships\">{all}</Relationships>");
    let kinds = format!(
        "<Types xmlns=\"{PACKAGE}/content-types\">\
         <Default Extension=\"rels\" ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>\
         <Default Extension=\"xml\" ContentType=\"application/xml\"/>{}{}{}</Types>",
        kind("workbook", "sheet.main"),
        kind("styles", "styles"),
        each(&|n, _| kind(&format!("worksheets/sheet{n}"), "worksheet")),
    );
    let sheets = each(&|n, name| format!("<sheet name=\"{name}\" sheetId=\"{n}\" r:id=\"rId{n}\"/>"));
    let targets = each(&|n, _| relation(n, "worksheet", &format!("worksheets/sheet{n}")));
    [
        ("[Content_Types].xml", kinds),
        ("_rels/.rels", relations(relation(1, "officeDocument", "xl/workbook"))),
        (
            "xl/workbook.xml",
            format!(
                "<workbook xmlns=\"{MAIN}\" xmlns:r=\"{RELATIONS}\"><bookViews><workbookView/></bookViews>\
                 <sheets>{sheets}</sheets></workbook>"
            ),
        ),
        ("xl/_rels/workbook.xml.rels", relations(targets + &relation(tabs.len() + 1, "styles", "styles"))),
        ("xl/styles.xml", format!("<styleSheet xmlns=\"{MAIN}\">{STYLES}</styleSheet>")),
    ]
}

/// The fields at the top of the JSON, one a row.
fn summary(sheet: &mut Worksheet, report: Report) -> io::Result<()> {
    fn fact(sheet: &mut Worksheet, name: &str, field: Field) -> io::Result<()> {
        let [shown, twin] = match field {
            Field::Word(text) | Field::Text(text) => [Cell::Text(text), Cell::Empty],
            Field::Flag(flag) => [Cell::Flag(flag), Cell::Empty],
            Field::Plain(number) => [Cell::Worked(number), Cell::Empty],
            Field::Given(number) | Field::Worked(number) => [Cell::Worked(number), Cell::Twin(number)],
            Field::Object(members) => {
                let mut written = Ok(());
                members(&mut |key, field| written = fact(sheet, &format!("{name}_{key}"), field));
                return written;
            }
            Field::Null | Field::Stated(_) | Field::Price { .. } | Field::List(_) => return Ok(()),
        };
        sheet.row([Cell::Word(name), shown, twin])
    }
    let mut written = sheet.row(["field", "content", "exact"].map(Cell::Word));
    fields::of_result(report, |key, field| {
        if written.is_ok() {
            written = fact(sheet, key, field);
        }
    });
    written
}

fn segments(sheet: &mut Worksheet, Report { response, .. }: Report) -> io::Result<()> {
    sheet.row([keys::SEGMENT, keys::COUNT, keys::CAPACITY, keys::PAYOFF, keys::EARNS].map(Cell::Word))?;
    for (index, (stated, one)) in response.game().segments().iter().zip(response.segments()).enumerate() {
        sheet.cell(Cell::Text(&response.game().segment_name(index)));
        let numbers =
            [&stated.count.into(), one.game().capacity(), one.payoff(), &response.segment_earns(index)];
        sheet.row(numbers.map(Cell::Worked))?;
    }
    Ok(())
}

struct Worksheet<'s, 'a> {
    out: &'s mut Sink<'a>,
    /// From 1.
    row: usize,
    /// From 0. No table has more than 52.
    column: u8,
    has_long_cell: bool,
}

impl Worksheet<'_, '_> {
    fn put(&mut self, attributes: &str, content: &str) {
        self.out.push("<c r=\"").text.extend((self.column >= 26).then_some('A'));
        self.out.text.push(char::from(b'A' + self.column % 26));
        self.out
            .push(itoa::Buffer::new().format(self.row))
            .push("\"")
            .push(attributes)
            .push(">")
            .push(content)
            .push("</c>");
    }

    fn text(&mut self, text: &str) {
        let text = printable_lines(text);
        self.has_long_cell |= text.len() > MAX_CELL_LENGTH && text.encode_utf16().count() > MAX_CELL_LENGTH;
        // A spreadsheet reads _x0041_ as the letter A, unless its first mark is spelt that way too.
        let is_code =
            |rest: &[u8]| rest.len() > 6 && rest[6] == b'_' && rest[2..6].iter().all(u8::is_ascii_hexdigit);
        let mut kept = text.clone();
        for (at, _) in text.rmatch_indices("_x").filter(|(at, _)| is_code(&text.as_bytes()[*at..])) {
            kept.insert_str(at + 1, "x005F_");
        }
        let lines: Vec<_> = kept.split('\n').map(markup).collect();
        let attributes = if self.row == 1 { " s=\"1\" t=\"inlineStr\"" } else { " s=\"2\" t=\"inlineStr\"" };
        self.put(attributes, &format!("<is><t xml:space=\"preserve\">{}</t></is>", lines.join("\n")));
    }

    fn number(&mut self, number: &Number) {
        let float = number.to_f64();
        match float.is_normal() || number.is_zero() {
            true => self.put("", &format!("<v>{float}</v>")),
            false => self.text(&number.to_string()),
        }
    }
}

impl Sheet for Worksheet<'_, '_> {
    fn cell(&mut self, cell: Cell) {
        if self.column == 0 {
            self.out.push("<row r=\"").push(itoa::Buffer::new().format(self.row)).push("\">");
        }
        match cell {
            Cell::Empty | Cell::Text("") => {}
            Cell::Word(text) | Cell::Text(text) => self.text(text),
            Cell::Flag(flag) => self.put(" t=\"b\"", if flag { "<v>1</v>" } else { "<v>0</v>" }),
            Cell::Given(number) if number.is_short(SHOWN_DIGITS) => self.number(number),
            Cell::Worked(number) | Cell::Price(number) => self.number(number),
            Cell::Given(number) | Cell::Twin(number) => self.text(&number.to_string()),
        }
        self.column += 1;
    }

    fn end_row(&mut self) -> io::Result<()> {
        let too_large =
            |limit| Err(io::Error::other(format!("a workbook holds {limit}; write CSV or JSON instead")));
        if self.row > MAX_ROWS {
            return too_large("1,048,576 rows on a sheet, and the result has more");
        }
        if self.has_long_cell {
            return too_large("32,767 characters in a cell, and a name or a list is longer");
        }
        (self.row, self.column) = (self.row + 1, 0);
        self.out.push("</row>\n").pass_on()
    }
}
