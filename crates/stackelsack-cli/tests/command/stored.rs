//! What an earlier release stored still opens. The fixtures are never rewritten.

use std::fs;
use std::path::Path;

use crate::common::Folder;

fn stored(fixtures: &str) -> Folder {
    let (root, folder) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(fixtures), Folder::with(&[]));
    for entry in
        walkdir::WalkDir::new(&root).into_iter().map(Result::unwrap).filter(|entry| entry.path().is_file())
    {
        let copy = folder.path("").join(entry.path().strip_prefix(&root).unwrap());
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::copy(entry.path(), copy).unwrap();
    }
    folder
}

#[test]
fn certificates_still_hold() {
    let folder = stored("certificate-1");
    for name in ["objective", "no-subsidy", "constraint", "revenue", "stopped"] {
        folder.run(&format!("verify game.json {name}.json --certificate {name}.proof"), 0);
    }
}

#[test]
fn tables_workbooks_and_explained_results_keep_their_games_and_prices() {
    let folder = stored("format-2");
    for (name, payoff) in [("rules", "1133/300"), ("segments", "394.5")] {
        for file in ["csv", "result.csv", "xlsx"].map(|ending| format!("{name}.{ending}")) {
            folder.run(&format!("verify {file} {name}.result.json"), 0);
        }
        for file in ["result.json", "result.csv", "xlsx"].map(|ending| format!("{name}.{ending}")) {
            let replayed = folder.run(&format!("respond {name}.csv --prices {file} --exact"), 0).out;
            assert!(replayed.starts_with(&format!("These prices earn {payoff}.\n")), "{file}: {replayed}");
        }
    }
    folder.run("verify gap.json gap.result.json", 0);
}

#[test]
fn a_batch_of_benchmark_files_has_nothing_left_to_solve() {
    let folder = stored("format-2");
    let (saved, batch) = (folder.read("batch.csv"), "batch games --leader 50% --out batch.csv --resume");
    folder.assert_refuses(batch, "layout=weight-profit");
    folder.run(&format!("{batch} --layout weight-profit"), 0);
    assert_eq!(folder.read("batch.csv"), saved);
}

#[test]
fn a_column_that_was_once_passed_over_can_be_again() {
    for (heading, column) in
        [("value", "profit"), ("count", "quantity"), ("step", "step"), ("prices", "prices")]
    {
        let folder =
            Folder::with(&[("game.csv", &format!("owner,weight,{heading}\nleader,9,2\nfollower,5,3\n"))]);
        let solved = folder.run(&format!("solve game.csv --capacity 20 --column {column}="), 0).out;
        assert!(solved.starts_with("Value 9,"), "{heading}: {solved}");
    }
}
