//! `template` and `show`.

use crate::common::Folder;

fn value(folder: &Folder, line: &str) -> serde_json::Value {
    let result: serde_json::Value = serde_json::from_str(&folder.run(line, 0).out).unwrap();
    result["value"].clone()
}

#[test]
fn the_template_solves_as_it_is_and_as_it_is_shown() {
    let folder = Folder::with(&[]);
    folder.run("template shop.xlsx", 0);
    let shown = folder.run("show shop.xlsx", 0).out;
    assert!(shown.contains("tea 500 g") && shown.contains("pensioners"), "{shown}");

    folder.write("shop.json", &folder.run("show shop.xlsx --json", 0).out);
    let from_workbook = value(&folder, "solve shop.xlsx --json");
    assert!(from_workbook.as_f64().unwrap() > 0.0);
    assert_eq!(from_workbook, value(&folder, "solve shop.json --json"));
}

#[test]
fn the_template_replaces_no_file() {
    let folder = Folder::with(&[("mine.xlsx", "my shop")]);
    folder.assert_refuses("template mine.xlsx", "it exists");
    assert_eq!(folder.read("mine.xlsx"), "my shop");
    folder.assert_refuses("template shop.csv", "ends in .xlsx");
}
