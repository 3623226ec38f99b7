use super::comments::variable_number;
use super::text::words;
use super::{Cause, Format};

/// The line that starts with `p`.
#[derive(Clone, Copy)]
pub(super) struct Header {
    pub(super) var_count: u32,
    pub(super) clause_count: u64,
    /// The least weight of a hard clause.
    pub(super) top: Option<u64>,
    /// How many variables are shown, as some files for counting say.
    pub(super) shown_count: Option<u64>,
}

impl Header {
    pub(super) fn parse(line: &str, format: Format) -> Result<Self, Cause> {
        let (keyword, form) = match format {
            Format::Cnf => ("cnf", "p cnf VARIABLES CLAUSES"),
            Format::Wcnf => ("wcnf", "p wcnf VARIABLES CLAUSES [TOP]"),
        };
        let number = |word: &str| word.parse::<u64>().map_err(|_| Cause::BadHeader(form));
        let line = line.to_ascii_lowercase();
        let (vars, clauses, third) = match words(&line).take(6).collect::<Vec<_>>()[..] {
            ["p", name, vars, clauses] if name == keyword => (vars, clauses, None),
            ["p", name, vars, clauses, third] if name == keyword => {
                (vars, clauses, Some(number(third)?))
            }
            _ => return Err(Cause::BadHeader(form)),
        };
        let declared = number(vars)?;
        Ok(Self {
            var_count: variable_number(vars)
                .ok_or_else(|| Cause::VariableTooLarge(declared.to_string()))?,
            clause_count: number(clauses)?,
            top: third.filter(|_| format == Format::Wcnf),
            shown_count: third.filter(|_| format == Format::Cnf),
        })
    }
}
