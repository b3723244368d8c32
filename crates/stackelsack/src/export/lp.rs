//! Writes a program in the LP format.

use std::fmt::Write;

use super::program::{Domain, Float, Program, Sense, Term};

const TERMS_PER_LINE: usize = 4;

pub(super) fn write(header: &[String], program: &Program) -> String {
    let Program { variables, rows } = program;
    let mut text = String::new();
    header.iter().for_each(|line| _ = writeln!(text, "{}", format!("\\ {line}").trim_end()));

    text += "Maximize\n payoff:";
    let earnings = variables.iter().enumerate().map(|(at, variable)| variable.earns.times(at));
    let mut objective: Vec<_> = earnings.filter(|term| term.factor != Float::ZERO).collect();
    // Some readers refuse an objective without a term.
    if objective.is_empty() {
        objective.push(Float::ZERO.times(0));
    }
    write_sum(&mut text, &objective, program);

    text += "\nSubject To\n";
    for row in rows {
        _ = write!(text, " {}:", row.name);
        write_sum(&mut text, &row.terms, program);
        let sense = match row.sense {
            Sense::AtMost => "<=",
            Sense::Equal => "=",
            Sense::AtLeast => ">=",
        };
        _ = writeln!(text, " {sense} {}", row.limit);
    }

    let (mut binary, mut whole) = (String::new(), String::new());
    text += "Bounds\n";
    for variable in variables {
        if let Domain::UpTo(most) | Domain::WholeUpTo(most) = variable.domain {
            _ = writeln!(text, " 0 <= {} <= {most}", variable.name);
        }
        match variable.domain {
            Domain::Binary => _ = writeln!(binary, " {}", variable.name),
            Domain::WholeUpTo(_) => _ = writeln!(whole, " {}", variable.name),
            Domain::UpTo(_) => {}
        }
    }
    for (section, names) in [("Binary\n", binary), ("General\n", whole)] {
        if !names.is_empty() {
            text.extend([section, &names]);
        }
    }
    text + "End\n"
}

fn write_sum(text: &mut String, terms: &[Term], program: &Program) {
    for (at, &Term { factor, variable }) in terms.iter().enumerate() {
        if at > 0 && at.is_multiple_of(TERMS_PER_LINE) {
            *text += "\n  ";
        }
        *text += if factor.0 < 0.0 { " -" } else { " +" };
        if factor.0.abs() != 1.0 {
            _ = write!(text, " {}", Float(factor.0.abs()));
        }
        _ = write!(text, " {}", program.variables[variable].name);
    }
}
