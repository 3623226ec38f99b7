//! Formats that are not read, recognised so that a refusal can name them.

use super::Cause;
use super::text::words;

const KNF: &str = "KNF, with cardinality constraints";
const OPB: &str = "OPB, with pseudo-Boolean constraints";
const COUNTING_OF_2020: &str = "the counting format of 2020, with `vp` in place of `c p show`";

const SMT_COMMANDS: [&str; 8] = [
    "set-logic",
    "set-info",
    "set-option",
    "declare-const",
    "declare-fun",
    "declare-sort",
    "define-fun",
    "check-sat",
];

/// The format that `line` gives away. Ask only about a file that could not be read.
#[doc(hidden)]
pub fn foreign_format(line: &str) -> Option<Cause> {
    let line = line.to_ascii_lowercase();
    let words = words(&line).take(3).collect::<Vec<_>>();
    let is_number = |word: &str| word.parse::<i128>().is_ok();
    Some(Cause::Foreign(match words[..] {
        ["p", "inccnf", ..] => "iCNF, for incremental solving",
        ["p", "knf", ..] => KNF,
        ["k", bound, literal] if is_number(bound) && is_number(literal) => KNF,
        ["a" | "e", variable, ..] if is_number(variable) => "QDIMACS, with quantifiers",
        ["p", "pcnf" | "wpcnf" | "pwcnf", ..] => COUNTING_OF_2020,
        ["vp", variable, ..] if is_number(variable) => COUNTING_OF_2020,
        ["*", count, ..] if count.starts_with("#variable=") => OPB,
        _ if is_opb_statement(&line) => OPB,
        _ if is_smt_command(&line) => "SMT-LIB",
        _ => return weights(&line).map(Cause::ForeignWeights),
    }))
}

/// The spelling of literals' weights that `text` has, if it is a keyword and then numbers.
pub(super) fn weights(text: &str) -> Option<&'static str> {
    let mut words = words(text);
    let spelling = match &*words.next()?.to_ascii_lowercase() {
        "w" => "`w` lines, as for Cachet and the competition of 2020,",
        "weights" => "a `weights` line, as for miniC2D,",
        "weight" => "`weight` lines without `c p`",
        _ => return None,
    };
    let is_number = |word: &&str| {
        word.trim_start_matches(['-', '−', '+', '.']).starts_with(|c: char| c.is_ascii_digit())
    };
    (words.take(2).filter(is_number).count() == 2).then_some(spelling)
}

/// As in `min: +2 x1 -3 ~x2 ;` and `+1 x1 +1 x2 >= 1;`.
fn is_opb_statement(line: &str) -> bool {
    let Some(statement) = line.trim().strip_suffix(';') else { return false };
    let objective = statement.strip_prefix("min:").or_else(|| statement.strip_prefix("max:"));
    let mut words = words(objective.unwrap_or(statement));
    let is_literal = |word: &str| {
        word.trim_start_matches('~').strip_prefix('x').is_some_and(|n| n.parse::<u64>().is_ok())
    };
    words.next().is_some_and(|coefficient| coefficient.parse::<i128>().is_ok())
        && words.next().is_some_and(is_literal)
}

fn is_smt_command(line: &str) -> bool {
    let command = line.trim_start().strip_prefix('(').and_then(|rest| words(rest).next());
    command.is_some_and(|command| SMT_COMMANDS.contains(&command.trim_end_matches(')')))
}
