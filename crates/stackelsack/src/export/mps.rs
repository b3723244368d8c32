//! Writes a program in the free MPS format.

use std::fmt::Write;

use super::program::{Domain, Float, Program, Sense};

pub(super) fn write(header: &[String], Program { variables, rows }: &Program) -> String {
    let mut text = String::new();
    header.iter().for_each(|line| _ = writeln!(text, "{}", format!("* {line}").trim_end()));
    // GLPK refuses an OBJSENSE section, and CBC passes over it. Without FREE, CBC may take a line for fixed columns.
    text += "NAME stackelsack FREE\nROWS\n N minus_payoff\n";
    let mut columns = vec![Vec::new(); variables.len()];
    for row in rows {
        let sense = match row.sense {
            Sense::AtMost => 'L',
            Sense::Equal => 'E',
            Sense::AtLeast => 'G',
        };
        _ = writeln!(text, " {sense} {}", row.name);
        row.terms.iter().for_each(|term| columns[term.variable].push((&row.name, term.factor)));
    }

    text += "COLUMNS\n";
    for is_whole in [true, false] {
        if is_whole {
            text += "    MARKER 'MARKER' 'INTORG'\n";
        }
        let of_kind = variables
            .iter()
            .zip(&columns)
            .filter(|(one, _)| matches!(one.domain, Domain::UpTo(_)) != is_whole);
        for (variable, column) in of_kind {
            // This entry also declares a variable that is in no row.
            _ = writeln!(text, "    {} minus_payoff {}", variable.name, variable.earns.negated());
            column
                .iter()
                .for_each(|(row, factor)| _ = writeln!(text, "    {} {row} {factor}", variable.name));
        }
        if is_whole {
            text += "    MARKER 'MARKER' 'INTEND'\n";
        }
    }

    text += "RHS\n";
    for row in rows.iter().filter(|row| row.limit != Float::ZERO) {
        _ = writeln!(text, "    limits {} {}", row.name, row.limit);
    }
    text += "BOUNDS\n";
    for variable in variables {
        let most = match variable.domain {
            Domain::Binary => Float::ONE,
            Domain::WholeUpTo(most) | Domain::UpTo(most) => most,
        };
        _ = writeln!(text, " UP range {} {most}", variable.name);
    }
    text + "ENDATA\n"
}
