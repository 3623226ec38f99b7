//! Functions of numbers, lists, `match` and tasks.

use super::arithmetic::Role;
use super::connectives::Waiting;
use super::lexer::{Kind, Token};
use super::machine::{Stacks, State};
use super::terms::Terms;
use super::{ParseError, ParseErrorKind, Parser};
use crate::{Error, Expression, Formula, Relation, Variable};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Function {
    Min,
    Max,
    Abs,
    If,
    Count,
    /// The items of `[a, b][i]`.
    List,
    /// Its index.
    Index,
    Match,
    Constraint(Relation),
}

impl Function {
    pub(super) const NAMED: [(&str, Self); 8] = [
        ("min", Self::Min),
        ("max", Self::Max),
        ("abs", Self::Abs),
        ("if", Self::If),
        ("count", Self::Count),
        ("no_overlap", Self::Constraint(Relation::NoOverlap)),
        ("cumulative", Self::Constraint(Relation::Cumulative)),
        ("circuit", Self::Constraint(Relation::Circuit)),
    ];

    pub(super) fn is_number(self) -> bool {
        !matches!(self, Self::Constraint(_))
    }
}

/// A function with the arguments so far.
pub(super) struct Call {
    function: Function,
    start: usize,
    /// Where the last task starts.
    task_start: usize,
    pub(super) numbers: Vec<Expression>,
    pub(super) conditions: Vec<Formula>,
    /// For a `match`, the variable and each arm's value, which is `None` for `_`.
    arms: Option<(Variable, Vec<Option<u64>>)>,
}

/// What a call needs next.
enum Need {
    Number,
    Formula,
    Nothing,
}

impl Stacks {
    pub(super) fn call(&mut self) -> &mut Call {
        self.calls.last_mut().expect("an argument is read for a call")
    }
}

impl Parser<'_> {
    /// The function that starts at the next token.
    #[inline]
    pub(super) fn function(&self) -> Option<Function> {
        self.function_at(&self.cursor.token, self.cursor.ahead())
    }

    /// Each of these words is a name unless what follows would make that an error.
    #[inline]
    pub(super) fn function_at(
        &self,
        token: &Token,
        mut ahead: impl Iterator<Item = Token>,
    ) -> Option<Function> {
        match (token.kind, self.cursor.source(token)) {
            (Kind::OpenList, _) => Some(Function::List),
            (Kind::Word, "match") => (ahead.next()?.is_name()
                && ahead.next()?.kind == Kind::OpenSet)
                .then_some(Function::Match),
            (Kind::Word, word) => {
                let &(_, function) = Function::NAMED.iter().find(|(name, _)| *name == word)?;
                let next = ahead.next()?;
                (next.kind == Kind::Open && self.cursor.continues_with(&next)).then_some(function)
            }
            _ => None,
        }
    }

    pub(super) fn open_call(
        &mut self,
        function: Function,
        stacks: &mut Stacks,
    ) -> Result<State, ParseError> {
        let start = self.cursor.token.start;
        if function != Function::List {
            self.cursor.advance()?;
        }
        let arms = (function == Function::Match).then(|| self.variable()).transpose()?;
        stacks.calls.push(Call {
            function,
            start,
            task_start: start,
            numbers: Vec::new(),
            conditions: Vec::new(),
            arms: arms.map(|variable| (variable, Vec::new())),
        });
        self.continue_call(stacks)
    }

    /// Reads up to the next argument of the innermost call, or to its end.
    pub(super) fn continue_call(&mut self, stacks: &mut Stacks) -> Result<State, ParseError> {
        match self.need(stacks.call())? {
            Need::Number => {
                stacks.open_sum(Role::Argument, self.cursor.token.start);
                Ok(State::WantsFactor)
            }
            Need::Formula => {
                stacks.waiting.push(Waiting::Argument);
                Ok(State::WantsFormula)
            }
            Need::Nothing => self.finish_call(stacks.calls.pop().expect("a call is open")),
        }
    }

    fn has_item(&mut self, call: &Call, close: Kind) -> Result<bool, ParseError> {
        if call.numbers.is_empty() && call.conditions.is_empty() {
            self.cursor.has_first_item(close)
        } else {
            self.cursor.has_next_item(close)
        }
    }

    fn need(&mut self, call: &mut Call) -> Result<Need, ParseError> {
        Ok(match call.function {
            Function::Constraint(relation @ (Relation::NoOverlap | Relation::Cumulative)) => {
                self.need_of_tasks(call, relation == Relation::Cumulative)?
            }
            Function::List => {
                if !self.has_item(call, Kind::CloseList)? {
                    self.cursor.open(Kind::OpenList, "an index in `[]` after the list")?;
                    call.function = Function::Index;
                }
                Need::Number
            }
            Function::Index => self.cursor.close(Kind::CloseList, "`]`").map(|()| Need::Nothing)?,
            Function::Match if self.has_item(call, Kind::CloseSet)? => {
                self.key(call).map(|()| Need::Number)?
            }
            Function::Match => Need::Nothing,
            _ if !self.has_item(call, Kind::Close)? => Need::Nothing,
            Function::Count => Need::Formula,
            Function::If if call.conditions.is_empty() => Need::Formula,
            _ => Need::Number,
        })
    }

    fn key(&mut self, call: &mut Call) -> Result<(), ParseError> {
        let (variable, keys) = call.arms.as_mut().expect("a `match` has a variable");
        if keys.last() == Some(&None) {
            return Err(self.cursor.unexpected("`}`, since `_` takes all the other values"));
        }
        keys.push(if self.cursor.source(&self.cursor.token) == "_" {
            self.cursor.advance().map(|_| None)?
        } else {
            Some(self.index(variable)?)
        });
        self.cursor.expect(Kind::Colon, "`:` after the value").map(drop)
    }

    fn need_of_tasks(&mut self, call: &mut Call, has_demands: bool) -> Result<Need, ParseError> {
        let (width, shape) = match has_demands {
            true if call.numbers.is_empty() => {
                return self.cursor.open(Kind::Open, "`(`").map(|()| Need::Number);
            }
            true => (3, "a task is `(start, length, demand)`"),
            false => (2, "a task is `(start, length)`"),
        };
        let hinted = |error: ParseError| error.with_hint(shape.to_owned());
        let read = call.numbers.len() - usize::from(has_demands) - width * call.conditions.len();
        if read == width {
            self.cursor.take(Kind::Comma)?;
            self.cursor.close(Kind::Close, "`)`").map_err(hinted)?;
            self.check_task(&call.numbers[call.numbers.len() - width..], call.task_start)?;
            if self.cursor.source(&self.cursor.token) == "when" {
                return self.cursor.advance().map(|_| Need::Formula);
            }
            call.conditions.push(true.into());
        } else if read > 0 {
            return self.cursor.expect(Kind::Comma, "`,`").map(|_| Need::Number).map_err(hinted);
        }
        if !self.has_item(call, Kind::Close)? {
            return Ok(Need::Nothing);
        }
        call.task_start = self.cursor.token.start;
        self.cursor.open(Kind::Open, "`(`").map(|()| Need::Number).map_err(hinted)
    }

    fn check_task(&self, numbers: &[Expression], start: usize) -> Result<(), ParseError> {
        self.built(
            start,
            numbers[0].fault_as_start(&numbers[1], numbers.get(2)).map_or(Ok(()), Err),
        )
    }

    fn finish_call(&self, call: Call) -> Result<State, ParseError> {
        let Call { function, start, mut numbers, mut conditions, arms, .. } = call;
        let miscounted = |shape: &str| {
            let cause = format!("wrong number of arguments: this function is `{shape}`");
            self.cursor.error(self.cursor.since(start), ParseErrorKind::Syntax, cause)
        };
        let number = match function {
            Function::Constraint(relation) => {
                return Ok(State::HasFormula(relation.of(numbers, conditions)));
            }
            Function::Min => Expression::min(numbers),
            Function::Max => Expression::max(numbers),
            Function::Abs => {
                let [only] = numbers.try_into().map_err(|_| miscounted("abs(number)"))?;
                only.abs()
            }
            Function::If => {
                let [then, otherwise] =
                    numbers.try_into().map_err(|_| miscounted("if(formula, number, number)"))?;
                Expression::if_else(conditions.remove(0), then, otherwise)
            }
            Function::Count => Expression::count(conditions),
            Function::List | Function::Index => {
                Expression::element(numbers.remove(numbers.len() - 1), numbers)
            }
            Function::Match => {
                let (variable, keys) = arms.expect("a `match` has a variable");
                self.matching(&variable, keys, numbers, start)?
            }
        };
        self.built(start, Terms::of_expression(number)).map(|own| State::HasFactor(own.into()))
    }

    fn matching(
        &self,
        variable: &Variable,
        keys: Vec<Option<u64>>,
        mut numbers: Vec<Expression>,
        start: usize,
    ) -> Result<Expression, ParseError> {
        let otherwise = numbers.pop_if(|_| keys.last() == Some(&None));
        let arms = keys.into_iter().flatten().zip(numbers).collect();
        Expression::matching(variable, arms, otherwise).map_err(|error| {
            let hint = matches!(error, Error::MissingArm { .. })
                .then(|| "add it, or end with `_: ..` for all other values".to_owned());
            self.cursor.invalid(start, error).with_hint(hint)
        })
    }
}
