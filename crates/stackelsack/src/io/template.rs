//! A small filled workbook, for an analyst to overwrite with their own shop.

use std::io::{self, Write};

use rust_xlsxwriter::{Format, Workbook, XlsxError};

/// Each sheet's name, and its rows with a bar between the cells.
const SHEETS: [(&str, &[&str]); 5] = [
    (
        "Products",
        &[
            "Product|Brand|one_of|Cost (€)|Current price (€)|Min price (€)|Max price (€)|required",
            "tea 250 g|Ours|tea|1.9|2.99|2.09|3.99|yes",
            "tea 500 g|Ours|tea|3.4|4.99|3.79|6.99|yes",
            "honey|Ours|honey|3.1|4.49|3.49|6.49|no",
            "their tea|Rival|tea||3.49|||",
            "their honey|Rival|honey||5.29|||",
        ],
    ),
    ("Customers", &["Segment|Count|Budget (€)", "students|400|6", "families|900|15", "pensioners|300|10"]),
    (
        "Values",
        &[
            "Product|students|families|pensioners",
            "tea 250 g|4.1|4|4.8",
            "tea 500 g|5.6|8.2|7.4",
            "honey|4.2|6.9|6.4",
            "their tea|4.2|4.6|4.7",
            "their honey|4.4|6.6|6.5",
        ],
    ),
    (
        "Links",
        &[
            "item|is|times|of|plus",
            "tea 500 g|at most|2|tea 250 g|-0.1",
            "tea 500 g|at least|1|tea 250 g|0.5",
        ],
    ),
    (
        "Settings",
        &[
            "Setting|Value|Meaning",
            "leader|Ours|the brand whose prices are to be found",
            "model|constraint|customers pay the price, and we earn the price less the cost",
            "follower|greedy|they buy the best value for money first; or optimal, for the best basket",
            "min_rate|1|they keep their money where a product is worth less than its price",
            "step|0.1|prices go in steps of ten cents",
            "ending|0.09|and end in 9; a row for each further ending",
            "within||for instance 10%: no price moves further from today's",
            "max_changes||for instance 2: no more prices change",
        ],
    ),
];

/// Writes a workbook with a small shop: products, customers, values, links and settings. It solves as it is.
///
/// ```
/// use stackelsack::{Game, ReadOptions};
///
/// let mut bytes = Vec::new();
/// stackelsack::write_template(&mut bytes)?;
/// assert_eq!(Game::from_bytes(&bytes, &ReadOptions::default())?.links().len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// Those of `out`.
pub fn write_template(mut out: impl Write) -> io::Result<()> {
    out.write_all(&workbook().map_err(io::Error::other)?)
}

fn workbook() -> Result<Vec<u8>, XlsxError> {
    let (mut workbook, bold) = (Workbook::new(), Format::new().set_bold());
    for (name, rows) in SHEETS {
        let sheet = workbook.add_worksheet().set_name(name)?.set_freeze_panes(1, 0)?;
        for (row, cells) in (0..).zip(rows) {
            for (column, cell) in (0..).zip(cells.split('|')).filter(|(_, cell)| !cell.is_empty()) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write_number(row, column, number),
                    Err(_) if row == 0 => sheet.write_string_with_format(row, column, cell, &bold),
                    Err(_) => sheet.write_string(row, column, cell),
                }?;
            }
        }
        sheet.autofit();
    }
    workbook.save_to_buffer()
}
