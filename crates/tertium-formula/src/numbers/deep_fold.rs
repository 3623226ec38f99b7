//! A traversal that goes on into constraints. It takes time linear in the shared size.

use std::fmt;

use rustc_hash::FxHashMap;

use super::{Expression, Part};
use crate::{Formula, NodeId};

/// What a [`DeepFolder`] makes of each node, given what it made of the node's children.
pub trait Algebra<'a> {
    /// The result for a formula.
    type Truth: Clone;
    /// The result for an expression.
    type Number: Clone;
    /// Why there is none.
    type Error;

    /// For a connective, `truths` are its operands. For a constraint they are its conditions, and
    /// `numbers` its operands.
    ///
    /// # Errors
    /// Whatever is to end the walk.
    fn formula(
        &mut self,
        formula: &'a Formula,
        truths: &[Self::Truth],
        numbers: &[Self::Number],
    ) -> Result<Self::Truth, Self::Error>;

    /// `truths` are the expression's conditions, and `numbers` its operands.
    ///
    /// # Errors
    /// Whatever is to end the walk.
    fn expression(
        &mut self,
        expression: &'a Expression,
        truths: &[Self::Truth],
        numbers: &[Self::Number],
    ) -> Result<Self::Number, Self::Error>;
}

/// Folds formulas and expressions from the leaves up, and remembers the results of shared nodes from
/// one to the next.
pub struct DeepFolder<'a, Truth, Number> {
    truths: Results<Truth>,
    numbers: Results<Number>,
    /// The nodes above the current one, each with the number of children that were started.
    path: Vec<(Part<'a>, usize)>,
}

struct Results<T> {
    shared: FxHashMap<NodeId, T>,
    stack: Vec<T>,
}

impl<T: Clone> Results<T> {
    fn new() -> Self {
        Self { shared: FxHashMap::default(), stack: Vec::new() }
    }

    fn recall(&mut self, node: NodeId) -> bool {
        self.shared.get(&node).map(|known| self.stack.push(known.clone())).is_some()
    }

    fn push(&mut self, result: T, shared_as: Option<NodeId>) {
        self.shared.extend(shared_as.map(|node| (node, result.clone())));
        self.stack.push(result);
    }
}

impl<'a, Truth: Clone, Number: Clone> DeepFolder<'a, Truth, Number> {
    /// A folder that has met no node.
    pub fn new() -> Self {
        Self { truths: Results::new(), numbers: Results::new(), path: Vec::new() }
    }

    /// The result for a formula.
    ///
    /// # Errors
    /// The algebra's first.
    pub fn formula<A: Algebra<'a, Truth = Truth, Number = Number>>(
        &mut self,
        root: &'a Formula,
        algebra: &mut A,
    ) -> Result<Truth, A::Error> {
        self.fold(Part::Formula(root), algebra).map(|()| self.truths.stack.swap_remove(0))
    }

    /// The result for an expression.
    ///
    /// # Errors
    /// The algebra's first.
    pub fn expression<A: Algebra<'a, Truth = Truth, Number = Number>>(
        &mut self,
        root: &'a Expression,
        algebra: &mut A,
    ) -> Result<Number, A::Error> {
        self.fold(Part::Expression(root), algebra).map(|()| self.numbers.stack.swap_remove(0))
    }

    fn fold<A: Algebra<'a, Truth = Truth, Number = Number>>(
        &mut self,
        root: Part<'a>,
        algebra: &mut A,
    ) -> Result<(), A::Error> {
        self.path.clear();
        self.truths.stack.clear();
        self.numbers.stack.clear();
        self.enter(root);
        while let Some((part, started)) = self.path.last_mut() {
            let (formulas, expressions) = part.children();
            let next = match formulas.get(*started) {
                Some(formula) => Some(Part::Formula(formula)),
                None => expressions.get(*started - formulas.len()).map(Part::Expression),
            };
            *started += 1;
            match (next, *part) {
                (Some(child), _) => self.enter(child),
                (None, part) => self.leave(part, algebra)?,
            }
        }
        Ok(())
    }

    fn enter(&mut self, part: Part<'a>) {
        let is_known = part.is_shared()
            && match part {
                Part::Formula(_) => self.truths.recall(part.id()),
                Part::Expression(_) => self.numbers.recall(part.id()),
            };
        if !is_known {
            self.path.push((part, 0));
        }
    }

    fn leave<A: Algebra<'a, Truth = Truth, Number = Number>>(
        &mut self,
        part: Part<'a>,
        algebra: &mut A,
    ) -> Result<(), A::Error> {
        self.path.pop();
        let shared_as = part.is_shared().then(|| part.id());
        let (formulas, expressions) = part.children();
        let truths = self.truths.stack.drain(self.truths.stack.len() - formulas.len()..);
        let numbers = self.numbers.stack.drain(self.numbers.stack.len() - expressions.len()..);
        match part {
            Part::Formula(formula) => {
                let truth = algebra.formula(formula, truths.as_slice(), numbers.as_slice())?;
                drop(truths);
                self.truths.push(truth, shared_as);
            }
            Part::Expression(expression) => {
                let number =
                    algebra.expression(expression, truths.as_slice(), numbers.as_slice())?;
                drop(numbers);
                self.numbers.push(number, shared_as);
            }
        }
        Ok(())
    }
}

impl<Truth: Clone, Number: Clone> Default for DeepFolder<'_, Truth, Number> {
    fn default() -> Self {
        Self::new()
    }
}

impl<Truth, Number> fmt::Debug for DeepFolder<'_, Truth, Number> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DeepFolder").finish_non_exhaustive()
    }
}
