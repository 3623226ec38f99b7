//! Atoms, with their values, sets and tables.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use super::arithmetic::Role;
use super::calls::Function;
use super::lexer::{Kind, Token};
use super::machine::{Stacks, State};
use super::scope::suggest;
use super::spelling::Name;
use super::terms::Product;
use super::{ParseError, ParseErrorKind, Parser};
use crate::{Comparison, Domain, Error, Formula, Value, ValueSet, Variable};

const FUNCTIONS: [&str; 4] = ["all_different", "at_most", "at_least", "exactly"];

impl Parser<'_> {
    /// Reads an atom, or the start of one that has numbers.
    pub(super) fn atom(&mut self, stacks: &mut Stacks) -> Result<State, ParseError> {
        let start = self.cursor.token.start;
        let function = self.function();
        let atom = match self.cursor.token.kind {
            Kind::Truth(truth) => self.cursor.advance().map(|_| Formula::from(truth)),
            Kind::Open => self.table(),
            _ if let Some(constraint) = function.filter(|own| !own.is_number()) => {
                return self.open_call(constraint, stacks);
            }
            kind if function.is_some() || matches!(kind, Kind::Number(_) | Kind::Minus) => {
                stacks.open_sum(Role::Left, start);
                return Ok(State::WantsFactor);
            }
            Kind::Word
                if self.cursor.source(&self.cursor.token) == "all_different"
                    && self.is_at_call() =>
            {
                self.cursor.advance()?;
                self.variables().map(Formula::all_different)
            }
            Kind::Word | Kind::Quoted => {
                let name = self.cursor.token;
                let variable = self.variable_that_is_no_call()?;
                if self.is_in_comparison(stacks) {
                    stacks.open_sum(Role::Left, start);
                    return Ok(State::HasFactor(Product::Plain(1, Some(variable))));
                }
                self.atom_of_variable(&name, variable)
            }
            _ => Err(self.cursor.unexpected("a formula")),
        };
        atom.map(State::HasFormula)
    }

    pub(super) fn variable_that_is_no_call(&mut self) -> Result<Variable, ParseError> {
        let name = self.cursor.advance()?;
        if self.cursor.sequel() != Kind::Open {
            return self.resolve(&name);
        }
        let word = self.cursor.name(&name);
        let functions = FUNCTIONS.into_iter().chain(Function::NAMED.map(|(name, _)| name));
        let (cause, hint) = if functions.clone().any(|function| function == word) {
            (
                format!("`{word}` cannot be called here"),
                format!(
                    "`count({word}(..))` makes a formula a number, and the `(` goes on the line of the name"
                ),
            )
        } else {
            (
                format!("`{}` is not a function", Name(&word)),
                suggest(&word, functions).unwrap_or_default(),
            )
        };
        Err(self.cursor.error(name.span(), ParseErrorKind::Syntax, cause).with_hint(hint))
    }

    /// Whether the variable that was just read opens a comparison of numbers.
    fn is_in_comparison(&self, stacks: &Stacks) -> bool {
        match self.cursor.sequel() {
            Kind::Compare(Comparison::Equal | Comparison::NotEqual) => !self.has_plain_right_side(),
            Kind::Compare(_) => true,
            Kind::Close => self.is_in_brackets_of_number(stacks),
            kind => kind.is_arithmetic(),
        }
    }

    fn atom_of_variable(
        &mut self,
        name: &Token,
        variable: Variable,
    ) -> Result<Formula, ParseError> {
        match self.cursor.sequel() {
            Kind::Compare(sign) => {
                self.cursor.advance()?;
                Ok(negated_if(sign == Comparison::NotEqual, self.equation(&variable)?))
            }
            Kind::In | Kind::NotIn | Kind::Not => {
                let is_negated: bool = self.membership_sign()?;
                let set: ValueSet = self.set(&variable)?;
                Ok(negated_if(is_negated, self.built(name.start, variable.is_in_set(set))?))
            }
            _ if variable.domain().bounds() == Some((0, 1)) => {
                self.built(name.start, variable.is(1))
            }
            _ => {
                let cause: String = format!(
                    "`{}` is not a Boolean, so it is no formula by itself",
                    variable.quoted()
                );
                let value: Value = variable.domain().value_at(0);
                let hint: String =
                    format!("compare it, as in `{} = {}`", variable.quoted(), value.quoted());
                Err(self.cursor.error(name.span(), ParseErrorKind::Syntax, cause).with_hint(hint))
            }
        }
    }

    pub(super) fn built<T>(&self, start: usize, result: Result<T, Error>) -> Result<T, ParseError> {
        result.map_err(|error| self.cursor.invalid(start, error))
    }

    fn resolve(&mut self, token: &Token) -> Result<Variable, ParseError> {
        let name: Cow<'_, str> = self.cursor.name(token);
        self.scope.resolve(&name, token).ok_or_else(|| {
            let cause: String = format!("`{}` is not declared", Name(&name));
            let error: ParseError =
                self.cursor.error(token.span(), ParseErrorKind::Undeclared, cause);
            error.with_hint(suggest(&name, self.scope.names()))
        })
    }

    pub(super) fn variable(&mut self) -> Result<Variable, ParseError> {
        if !self.cursor.token.is_name() {
            return Err(self.cursor.unexpected("a variable"));
        }
        let name: Token = self.cursor.advance()?;
        self.resolve(&name)
    }

    fn variables(&mut self) -> Result<Vec<Variable>, ParseError> {
        let mut variables: Vec<Variable> = Vec::new();
        let mut has_item: bool = self.cursor.has_first_item(Kind::Close)?;
        while has_item {
            variables.push(self.variable()?);
            has_item = self.cursor.has_next_item(Kind::Close)?;
        }
        Ok(variables)
    }

    /// Whether one value or one variable, and no sum, follows the `=` that is next.
    fn has_plain_right_side(&self) -> bool {
        let mut ahead = self.cursor.ahead();
        let Some(first) = ahead.next() else { return true };
        let is_value = match first.kind {
            Kind::Minus => ahead.next().is_some_and(|token| matches!(token.kind, Kind::Number(_))),
            Kind::Open => false,
            _ => self.function_at(&first, ahead.clone()).is_none(),
        };
        is_value
            && !ahead.next().is_some_and(|next| {
                (next.kind.is_arithmetic() || next.kind == Kind::Open)
                    && self.cursor.continues_with(&next)
            })
    }

    /// Reads the right side of `x = v` or `x = y`.
    fn equation(&mut self, left: &Variable) -> Result<Formula, ParseError> {
        let token: Token = self.cursor.token;
        if token.is_name() {
            let name: Cow<'_, str> = self.cursor.name(&token);
            if left.domain().index_of_symbol(&name).is_none() {
                if let Some(right) = self.scope.resolve(&name, &token) {
                    return self.cursor.advance().map(|_| left.same_as(&right));
                }
            } else if self.scope.resolve(&name, &token).is_some() {
                let (x, y): (Name<'_>, Name<'_>) = (Name(left.name()), Name(&name));
                let cause: String = format!("`{y}` is both a variable and a value of `{x}`");
                let hint: String = format!(
                    "write `{x} in {{{y}}}` for the value, or `!all_different({x}, {y})` for the variable"
                );
                return Err(self
                    .cursor
                    .error(token.span(), ParseErrorKind::Ambiguous, cause)
                    .with_hint(hint));
            }
        }
        let index: u64 = self.index(left)?;
        self.built(token.start, left.is_index(index))
    }

    #[inline]
    pub(super) fn value(&mut self) -> Result<Value, ParseError> {
        match self.cursor.token.kind {
            Kind::Number(_) | Kind::Minus => self.cursor.integer().map(Value::Int),
            Kind::Truth(truth) => self.cursor.advance().map(|_| Value::Bool(truth)),
            _ if self.cursor.token.is_name() || self.cursor.is_at_reserved_word() => {
                let token: Token = self.cursor.advance()?;
                Ok(Value::from(&*self.cursor.name(&token)))
            }
            _ => Err(self.cursor.unexpected("a value")),
        }
    }

    /// Reads a value of a variable.
    #[inline]
    pub(super) fn index(&mut self, variable: &Variable) -> Result<u64, ParseError> {
        let token: Token = self.cursor.token;
        let quick: Option<u64> = match token.kind {
            Kind::Number(number) => {
                number.try_into().ok().and_then(|number| variable.domain().index_of_number(number))
            }
            Kind::Word => variable.domain().index_of_symbol(self.cursor.source(&token)),
            _ => None,
        };
        if let Some(index) = quick {
            return self.cursor.advance().map(|_| index);
        }
        let value: Value = self.value()?;
        self.built(token.start, variable.index_of(&value)).map_err(|error| {
            let Value::Symbol(name) = &value else { return error };
            let values: &[Value] = variable.domain().as_list().unwrap_or_default();
            let symbols = values
                .iter()
                .filter_map(|value| if let Value::Symbol(s) = value { Some(&**s) } else { None });
            error.with_hint(suggest(
                name,
                symbols.chain(self.scope.names().filter(|&own| own != variable.name())),
            ))
        })
    }

    /// Reads `in` or `not in`, and tells whether it was the latter.
    fn membership_sign(&mut self) -> Result<bool, ParseError> {
        if self.cursor.take(Kind::NotIn)? {
            return Ok(true);
        }
        let is_negated: bool = self.cursor.take(Kind::Not)?;
        self.cursor.expect(Kind::In, "`in`").map(|_| is_negated)
    }

    fn set(&mut self, variable: &Variable) -> Result<ValueSet, ParseError> {
        let domain: &Domain = variable.domain();
        let mut runs: Vec<RangeInclusive<u64>> = Vec::new();
        let mut has_item: bool = self.cursor.has_first_item(Kind::CloseSet)?;
        while has_item {
            let start: usize = self.cursor.token.start;
            let first: u64 = self.index(variable)?;
            if let (Kind::Through | Kind::Until, Some(low)) =
                (self.cursor.token.kind, domain.number(first))
            {
                let high: i64 = self.cursor.range_end(start, low)?;
                let last: u64 = self.built(start, variable.index_of(&Value::Int(high)))?;
                if high < low {
                    let cause: String = format!("the range `{low}..={high}` is empty");
                    return Err(self.cursor.error(
                        self.cursor.since(start),
                        ParseErrorKind::Syntax,
                        cause,
                    ));
                } else if domain.as_list().is_some() {
                    runs.extend(indices_within(domain, low, high).map(|index| index..=index));
                } else {
                    runs.push(first..=last);
                }
            } else {
                runs.push(first..=first);
            }
            has_item = self.cursor.has_next_item(Kind::CloseSet)?;
        }
        Ok(ValueSet::from_runs(runs))
    }

    fn table(&mut self) -> Result<Formula, ParseError> {
        let start: usize = self.cursor.token.start;
        let columns: Vec<Variable> = self.variables()?;
        let is_negated: bool = self.membership_sign()?;
        let mut cells: Vec<u64> = Vec::new();
        let mut has_row: bool = self.cursor.has_first_item(Kind::CloseSet)?;
        while has_row {
            self.row(&columns, &mut cells)?;
            has_row = self.cursor.has_next_item(Kind::CloseSet)?;
        }
        Ok(negated_if(is_negated, self.built(start, Formula::table_of_indices(columns, cells))?))
    }

    fn row(&mut self, columns: &[Variable], cells: &mut Vec<u64>) -> Result<(), ParseError> {
        let start: usize = self.cursor.token.start;
        let mut found: usize = 0;
        let mut has_item: bool = self.cursor.has_first_item(Kind::Close)?;
        while has_item {
            match columns.get(found) {
                Some(variable) => cells.push(self.index(variable)?),
                None => drop(self.value()?),
            }
            found += 1;
            has_item = self.cursor.has_next_item(Kind::Close)?;
        }
        let expected: usize = columns.len();
        if found == expected {
            Ok(())
        } else {
            Err(self.cursor.invalid(start, Error::WrongLength { expected, found }))
        }
    }
}

/// The listed numbers from `low` to `high`, by a walk over the range or the list, whichever is shorter.
fn indices_within(domain: &Domain, low: i64, high: i64) -> Box<dyn Iterator<Item = u64> + '_> {
    if high.abs_diff(low) < domain.last_index() {
        return Box::new((low..=high).filter_map(|number| domain.index_of_number(number)));
    }
    let is_within =
        move |index: &u64| domain.number(*index).is_some_and(|n| (low..=high).contains(&n));
    Box::new((0..=domain.last_index()).filter(is_within))
}

fn negated_if(is_negated: bool, formula: Formula) -> Formula {
    if is_negated { !formula } else { formula }
}
