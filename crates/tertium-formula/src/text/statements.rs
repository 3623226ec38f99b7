//! Statements, and the ways into the parser.

use std::borrow::Cow;
use std::str::FromStr;

use rustc_hash::FxHashMap;
use tertium_limits::Budget;

use super::cursor::{Bookmark, Cursor};
use super::lexer::{Kind, Token};
use super::scope::{Scope, Undeclared};
use super::spelling::Name;
use super::{ParseError, ParseErrorKind, Parser};
use crate::{Aim, Direction, Domain, Error, Formula, Preference, Problem, Rule, Value, Vocabulary};

impl Problem {
    /// Reads a file in the text form.
    ///
    /// # Errors
    /// A fault in the text, or the end of the budget.
    pub fn parse(text: &str, budget: &Budget) -> Result<Self, ParseError> {
        Self::parse_in(&Vocabulary::new(), text, budget)
    }

    /// Reads a file that may use the variables of `vocabulary`. The problem's own vocabulary starts with them.
    ///
    /// # Errors
    /// As [`Problem::parse`].
    pub fn parse_in(
        vocabulary: &Vocabulary,
        text: &str,
        budget: &Budget,
    ) -> Result<Self, ParseError> {
        let mut parser: Parser<'_> =
            Parser::new(text, budget, vocabulary.clone(), Undeclared::Refused)?;
        let declarations: Vec<Bookmark<'_>> = parser.declarations(text)?;
        if parser.scope.vocabulary.is_empty() {
            parser.scope.undeclared = Undeclared::Boolean;
        }
        parser.statements(declarations)
    }
}

impl Vocabulary {
    /// Reads one formula over these variables.
    ///
    /// # Errors
    /// A fault in the text, such as a name that is not declared.
    pub fn parse_formula(&self, text: &str) -> Result<Formula, ParseError> {
        Parser::new(text, &Budget::unlimited(), self.clone(), Undeclared::Refused)?.lone_formula()
    }
}

/// Reads one formula, in which every name is a new Boolean variable.
impl FromStr for Formula {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Parser::new(text, &Budget::unlimited(), Vocabulary::new(), Undeclared::Boolean)?
            .lone_formula()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Keyword {
    Var,
    Rule,
    Prefer,
    Objective(Direction),
}

/// The names of rules or of preferences, each with its line.
type Labels<'a> = FxHashMap<Cow<'a, str>, usize>;

impl<'a> Parser<'a> {
    fn new(
        text: &'a str,
        budget: &'a Budget,
        vocabulary: Vocabulary,
        undeclared: Undeclared,
    ) -> Result<Self, ParseError> {
        let (cursor, scope) = (Cursor::new(text, budget)?, Scope { vocabulary, undeclared });
        Ok(Self { cursor, scope, stacks: Default::default() })
    }

    fn lone_formula(mut self) -> Result<Formula, ParseError> {
        let formula: Formula = self.formula()?;
        self.cursor.take(Kind::Semicolon)?;
        self.cursor.expect(Kind::End, "a connective or the end of the formula").map(|_| formula)
    }

    /// Reads the `var` statements ahead of all others, so that their place makes no difference.
    /// Returns where each one ends.
    fn declarations(&mut self, text: &str) -> Result<Vec<Bookmark<'a>>, ParseError> {
        let start: Bookmark<'a> = self.cursor.bookmark();
        let last_candidate: Option<usize> = text.rfind("var");
        let mut ends: Vec<Bookmark<'a>> = Vec::new();
        let mut follows_semicolon: bool = false;
        while Some(self.cursor.token.start) <= last_candidate {
            if (follows_semicolon || self.cursor.token.starts_line)
                && self.keyword() == Some(Keyword::Var)
            {
                self.declaration()?;
                self.check_statement_end()?;
                ends.push(self.cursor.bookmark());
            } else {
                follows_semicolon = self.cursor.advance()?.kind == Kind::Semicolon;
            }
        }
        self.cursor.go_to(start);
        Ok(ends)
    }

    fn statements(mut self, declarations: Vec<Bookmark<'a>>) -> Result<Problem, ParseError> {
        let mut problem: Problem = Problem::default();
        let mut declarations = declarations.into_iter();
        let (mut rule_names, mut preference_names): (Labels<'a>, Labels<'a>) = Default::default();
        while self.cursor.token.kind != Kind::End {
            let first: Token = self.cursor.token;
            match self.keyword() {
                None if first.kind == Kind::Semicolon => {
                    self.cursor.advance()?;
                    continue;
                }
                None => problem.rules.push(Rule {
                    name: None,
                    line: first.line,
                    formula: self.formula()?,
                }),
                Some(Keyword::Var) => {
                    let end: Bookmark<'a> =
                        declarations.next().ok_or_else(|| self.cursor.unexpected("a rule"))?;
                    self.cursor.go_to(end);
                }
                Some(Keyword::Rule) => {
                    self.cursor.advance()?;
                    let name: Option<String> = self.label(&mut rule_names, "rule")?;
                    problem.rules.push(Rule { name, line: first.line, formula: self.formula()? });
                }
                Some(Keyword::Prefer) => {
                    problem.preferences.push(self.preference(&mut preference_names)?)
                }
                Some(Keyword::Objective(direction)) => {
                    self.cursor.advance()?;
                    problem.add_aim(Aim { direction, expression: self.number()? });
                }
            }
            self.check_statement_end()?;
        }
        problem.vocabulary = self.scope.vocabulary;
        Ok(problem)
    }

    fn check_statement_end(&self) -> Result<(), ParseError> {
        let hint: &str = match self.cursor.sequel() {
            Kind::End | Kind::Semicolon => return Ok(()),
            Kind::Compare(_) => "join two comparisons with `&`, and compare formulas with `<->`",
            Kind::Colon => {
                "a statement with a name starts with `rule`, and a declaration with `var`"
            }
            Kind::Close | Kind::CloseSet | Kind::CloseList => "no bracket is open here",
            _ => {
                "join formulas with a connective such as `&`, put a name with blanks in double quotes, or start a comment with `#`"
            }
        };
        Err(self.cursor.unexpected("the end of the statement").with_hint(hint.to_owned()))
    }

    /// The keyword that is next, if what follows it shows that it is no variable.
    fn keyword(&self) -> Option<Keyword> {
        let keyword: Keyword = match self.cursor.source(&self.cursor.token) {
            "var" => Keyword::Var,
            "rule" => Keyword::Rule,
            "prefer" => Keyword::Prefer,
            "minimize" => Keyword::Objective(Direction::Minimize),
            "maximize" => Keyword::Objective(Direction::Maximize),
            _ => return None,
        };
        let mut line =
            self.cursor.ahead().take_while(|token| !token.starts_line).map(|token| token.kind);
        let opens_statement: bool = match line.next()? {
            Kind::Word | Kind::Quoted | Kind::Number(_) | Kind::Colon => true,
            Kind::Minus => keyword != Keyword::Var && !has_outer_comparison(line),
            Kind::Open | Kind::OpenList if matches!(keyword, Keyword::Objective(_)) => true,
            _ => line.next() == Some(Kind::Colon),
        };
        opens_statement.then_some(keyword)
    }

    fn declaration(&mut self) -> Result<(), ParseError> {
        self.cursor.advance()?;
        let mut names: Vec<Token> = vec![self.new_name()?];
        while self.cursor.take(Kind::Comma)? {
            names.push(self.new_name()?);
        }
        self.cursor.expect(Kind::Colon, "`,` or `:`")?;
        let domain: Domain = self.domain()?;
        for name in names {
            self.scope.vocabulary.declare(&self.cursor.name(&name), domain.clone()).map_err(
                |error| {
                    self.cursor.error(
                        name.span(),
                        ParseErrorKind::Invalid(error.clone()),
                        error.to_string(),
                    )
                },
            )?;
        }
        Ok(())
    }

    fn new_name(&mut self) -> Result<Token, ParseError> {
        if self.cursor.token.is_name() {
            return self.cursor.advance();
        }
        let hint = || "this word is a name only in double quotes".to_owned();
        Err(self
            .cursor
            .unexpected("a name")
            .with_hint(self.cursor.is_at_reserved_word().then(hint)))
    }

    fn domain(&mut self) -> Result<Domain, ParseError> {
        let start: usize = self.cursor.token.start;
        match self.cursor.token.kind {
            Kind::Word if self.cursor.source(&self.cursor.token) == "bool" => {
                self.cursor.advance().map(|_| Domain::boolean())
            }
            Kind::Number(_) | Kind::Minus => {
                let low: i64 = self.cursor.integer()?;
                let high: i64 = self.cursor.range_end(start, low)?;
                self.built(start, Domain::range(low..=high))
            }
            Kind::OpenSet => self.listed_domain(),
            _ => Err(self.cursor.unexpected("`bool`, a range such as `0..=9`, or values in `{}`")),
        }
    }

    fn listed_domain(&mut self) -> Result<Domain, ParseError> {
        let start: usize = self.cursor.token.start;
        let mut values: Vec<(Value, std::ops::Range<usize>)> = Vec::new();
        let mut has_item: bool = self.cursor.has_first_item(Kind::CloseSet)?;
        while has_item {
            let start: usize = self.cursor.token.start;
            values.push((self.value()?, self.cursor.since(start)));
            has_item = self.cursor.has_next_item(Kind::CloseSet)?;
        }
        Domain::listed(values.iter().map(|(value, _)| value)).map_err(|error| {
            let is_repeated =
                |own: &Value| matches!(&error, Error::RepeatedValue { value } if value == own);
            let repeat = values.iter().rfind(|(value, _)| is_repeated(value));
            let span = repeat.map_or_else(|| self.cursor.since(start), |(_, span)| span.clone());
            self.cursor.error(span, ParseErrorKind::Invalid(error.clone()), error.to_string())
        })
    }

    /// Reads a name, if there is one, and the colon.
    fn label(&mut self, taken: &mut Labels<'a>, owner: &str) -> Result<Option<String>, ParseError> {
        if self.cursor.take(Kind::Colon)? {
            return Ok(None);
        }
        let token: Token = match self.cursor.token.kind {
            Kind::Number(_) => self.cursor.advance()?,
            _ => self.new_name()?,
        };
        let name: Cow<'a, str> = self.cursor.name(&token);
        if let Some(line) = taken.insert(name.clone(), token.line) {
            let cause: String =
                format!("the {owner} `{}` is declared twice, first in line {line}", Name(&name));
            return Err(self.cursor.error(token.span(), ParseErrorKind::Repeated, cause));
        }
        self.cursor.expect(Kind::Colon, &format!("`:` after the name of the {owner}"))?;
        Ok(Some(name.into_owned()))
    }

    fn preference(&mut self, taken: &mut Labels<'a>) -> Result<Preference, ParseError> {
        let line: usize = self.cursor.advance()?.line;
        let Kind::Number(weight) = self.cursor.token.kind else {
            return Err(self.cursor.unexpected("a weight of 0 or more"));
        };
        self.cursor.advance()?;
        Ok(Preference {
            weight,
            name: self.label(taken, "preference")?,
            line,
            formula: self.formula()?,
        })
    }
}

/// Whether a statement has a comparison outside all brackets.
fn has_outer_comparison(tokens: impl Iterator<Item = Kind>) -> bool {
    let mut depth = 0_usize;
    for kind in tokens {
        match kind {
            Kind::Open | Kind::OpenSet | Kind::OpenList => depth += 1,
            Kind::Close | Kind::CloseSet | Kind::CloseList => depth = depth.saturating_sub(1),
            Kind::Compare(_) if depth == 0 => return true,
            Kind::Semicolon | Kind::End => break,
            _ => {}
        }
    }
    false
}
