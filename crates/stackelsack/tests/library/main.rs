//! The tests of the public interface, as one program: each further one would be compiled and linked on its own.

mod common;
mod damaged_files;
mod decimals;
mod generate;
mod read_every_cell;
mod read_json_and_benchmarks;
mod read_layouts;
mod read_markets;
mod read_notes;
mod read_prices;
mod read_rules;
mod read_segments;
mod read_tables;
mod replay;
mod results;
mod round_trips;
mod sweeps;
mod verify_rules;
mod write_markets;
mod write_rules;
