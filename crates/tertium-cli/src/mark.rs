//! A fault in the input, shown as its line with a mark under the place.

use std::io::{self, IsTerminal};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use tertium::ParseError;
use tertium::dimacs::Cause;

use crate::output::printable;

/// So many characters are shown on either side of the place.
const REACH: usize = 60;
/// A message may quote a name, which can be of any length.
const LONGEST_MESSAGE: usize = 500;

/// A place in a text, and what is wrong there.
#[derive(Debug)]
pub(crate) struct Mark {
    origin: String,
    /// Counted from 1.
    line: usize,
    /// In characters, counted from 1.
    column: usize,
    /// The text before the place, at it and after it, if the line is still at hand.
    excerpt: Option<[String; 3]>,
    cause: String,
    hint: Option<String>,
}

impl Mark {
    pub(crate) fn in_text(origin: &str, text: &str, error: &ParseError) -> Self {
        let (before, rest): (&str, &str) = text.split_at(error.span().start);
        let line_len: usize =
            before.chars().rev().take(error.column() - 1).map(char::len_utf8).sum();
        let rest: &str = rest.split(['\n', '\r']).next().unwrap_or_default();
        let (at, after): (&str, &str) = rest.split_at(error.span().len().min(rest.len()));
        Self {
            origin: origin.to_owned(),
            line: error.line(),
            column: error.column(),
            excerpt: Some(excerpt(&before[before.len() - line_len..], at, after)),
            cause: start_of(error.cause(), LONGEST_MESSAGE),
            hint: error.hint().map(|hint| start_of(hint, LONGEST_MESSAGE)),
        }
    }

    /// `text` is that of the line, if it is still at hand.
    pub(crate) fn in_dimacs(
        origin: &str,
        (line, column): (usize, usize),
        text: Option<&str>,
        cause: &Cause,
    ) -> Self {
        let excerpt: Option<[String; 3]> = text.and_then(|text| {
            let (before, rest): (&str, &str) =
                text.split_at(text.char_indices().nth(column - 1)?.0);
            let (at, after): (&str, &str) =
                rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len()));
            Some(excerpt(before, at, after))
        });
        let hint: Option<String> = remedy(cause).map(str::to_owned);
        Self { origin: origin.to_owned(), line, column, excerpt, cause: cause.to_string(), hint }
    }

    pub(crate) fn render(&self) -> String {
        let Self { line, column, .. } = self;
        let origin = &*printable(&self.origin);
        let help = self.hint.iter().map(|hint| Level::HELP.message(printable(hint)));
        let title = Level::ERROR.primary_title(printable(&self.cause));
        let Some(parts @ [before, at, _]) = &self.excerpt else {
            let place: Origin<'_> = Origin::path(origin).line(*line).char_column(*column);
            return draw(title.element(place).elements(help));
        };
        let snippet = Snippet::source(parts.concat())
            .path(origin)
            .line_start(*line)
            .annotation(AnnotationKind::Primary.span(before.len()..before.len() + at.len()));
        // The renderer counts columns in the excerpt, which may start late in the line.
        let place = |column: usize| format!("{origin}:{line}:{column}");
        let drawn: String = draw(title.element(snippet).elements(help));
        drawn.replacen(&place(before.chars().count() + 1), &place(*column), 1)
    }
}

fn draw(group: Group<'_>) -> String {
    let in_colour: bool = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    if in_colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
}

fn remedy(cause: &Cause) -> Option<&'static str> {
    Some(match cause {
        Cause::Empty => "is the file cut short?",
        Cause::BadHeader(_) => "correct the header, or delete it",
        Cause::MisplacedHeader => "keep one header, and put `c` before any title above it",
        Cause::NotALiteral(_) => {
            "a clause is whole numbers with blanks between them, and a comment starts with `c`"
        }
        Cause::NotAWeight(_) => "a weighted clause starts with its weight, and a comment with `c`",
        Cause::VariableTooLarge(_) => "number the variables from 1, without gaps",
        Cause::WeightOverflow => "mark hard clauses with `h`, or scale the weights down",
        Cause::MissingTerminators { .. } => "end each clause with ` 0`",
        Cause::TextAfterEnd(_) => "delete the `%`, or what follows it; a comment starts with `c`",
        Cause::Foreign(_) => "Tertium reads DIMACS CNF, WCNF and its own text form",
        Cause::Xor => "check a proof against the clauses that `solve` wrote beside it",
        Cause::EmptyXor => "delete the line, or write the empty clause `0`",
        Cause::SecondWeight(_) => "keep one weight for each literal",
        _ => return None,
    })
}

fn excerpt(before: &str, at: &str, after: &str) -> [String; 3] {
    let before: String = match before.char_indices().nth_back(REACH) {
        Some((start, _)) => format!("…{}", &before[start..]),
        None => before.to_owned(),
    };
    // One character for one, so that the mark stays in its column.
    let acts = |c: char| c.is_control() && c != '\t';
    [before, start_of(at, REACH), start_of(after, REACH)].map(|part| part.replace(acts, "\u{FFFD}"))
}

fn start_of(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
