//! `template` and `show`.

use crate::common::Folder;

#[test]
fn the_template_solves_as_it_is_and_as_it_is_shown() {
    let folder = Folder::with(&[]);
    folder.run("template shop.xlsx", 0);
    let shown = folder.run("show shop.xlsx", 0).out;
    assert!(shown.contains("tea 500 g") && shown.contains("pensioners"), "{shown}");

    folder.write("shop.json", &folder.run("show shop.xlsx --json", 0).out);
    for file in ["shop.xlsx", "shop.json"] {
        let solved = folder.run(&format!("solve {file}"), 0).out;
        assert!(solved.starts_with("Value 6062, proved optimal."), "{solved}");
    }
}

#[test]
fn the_template_replaces_no_file() {
    let folder = Folder::with(&[("mine.xlsx", "my shop")]);
    folder.assert_refuses("template mine.xlsx", "it exists");
    assert_eq!(folder.read("mine.xlsx"), "my shop");
    folder.assert_refuses("template shop.csv", "ends in .xlsx");
}
