//! The tests of the command, as one program: each further one would be compiled and linked on its own.

mod batch;
mod commands;
mod common;
mod limits;
mod manual;
mod proofs;
mod rules;
mod shops;
mod stored;
mod what_if;
mod written;
