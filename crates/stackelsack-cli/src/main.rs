//! The `stackelsack` command.

fn main() {}
