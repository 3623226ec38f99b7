use std::collections::hash_map::Entry;
use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::numbers::Part;
use crate::{Atom, Domain, Error, Expression, Formula, Top, Variable};

/// Variables with different names, in the order of their declaration.
///
/// A clone is cheap and knows the same variables; those that either declares later are foreign to the other.
#[derive(Clone, Default)]
pub struct Vocabulary(Arc<Declarations>);

#[derive(Clone, Default)]
struct Declarations {
    variables: Vec<Variable>,
    /// The variables past the first few, which are faster to scan.
    later_by_name: FxHashMap<Arc<str>, usize>,
}

impl Vocabulary {
    const SCANNED: usize = 8;

    /// A vocabulary with no variable.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a variable.
    ///
    /// # Errors
    /// [`Error::RepeatedName`].
    pub fn declare(&mut self, name: &str, domain: Domain) -> Result<Variable, Error> {
        let repeated = || Error::RepeatedName { name: name.to_owned() };
        if self.scan(name).is_some() {
            return Err(repeated());
        }
        let own: &mut Declarations = Arc::make_mut(&mut self.0);
        let index: usize = own.variables.len();
        let variable: Variable = Variable::new(name.into(), domain, index);
        if index == 0 {
            own.variables.reserve(Self::SCANNED);
        } else if index >= Self::SCANNED {
            let Entry::Vacant(entry) = own.later_by_name.entry(variable.shared_name()) else {
                return Err(repeated());
            };
            entry.insert(index);
        }
        own.variables.push(variable.clone());
        Ok(variable)
    }

    /// Takes back all declarations but the first `len`. Their variables are foreign from then on.
    #[doc(hidden)]
    pub fn truncate(&mut self, len: usize) {
        if len < self.len() {
            let own: &mut Declarations = Arc::make_mut(&mut self.0);
            for variable in own.variables.drain(len..) {
                own.later_by_name.remove(variable.name());
            }
        }
    }

    /// The variable with a name.
    pub fn get(&self, name: &str) -> Option<&Variable> {
        let later: Option<&usize> = self.0.later_by_name.get(name);
        later.map(|&index| &self.0.variables[index]).or_else(|| self.scan(name))
    }

    fn scan(&self, name: &str) -> Option<&Variable> {
        self.variables().iter().take(Self::SCANNED).find(|variable| variable.name() == name)
    }

    /// All variables; each stands at its [`Variable::index`].
    #[inline]
    pub fn variables(&self) -> &[Variable] {
        &self.0.variables
    }

    /// The number of variables.
    #[inline]
    pub fn len(&self) -> usize {
        self.variables().len()
    }

    /// Whether there is no variable.
    pub fn is_empty(&self) -> bool {
        self.variables().is_empty()
    }

    /// Whether this very variable is declared here.
    #[inline]
    pub fn contains(&self, variable: &Variable) -> bool {
        self.variables().get(variable.index()) == Some(variable)
    }

    /// Checks that a variable is declared here.
    ///
    /// # Errors
    /// [`Error::ForeignVariable`].
    #[inline]
    pub fn check_variable(&self, variable: &Variable) -> Result<(), Error> {
        if self.contains(variable) {
            Ok(())
        } else {
            Err(Error::ForeignVariable { name: variable.name().to_owned() })
        }
    }

    /// Checks that all the variables of a formula are declared here, and that its numbers can be
    /// computed.
    ///
    /// # Errors
    /// [`Error::ForeignVariable`], [`Error::NotNumeric`], [`Error::Inexact`], [`Error::Negative`] or
    /// [`Error::NoOperands`].
    pub fn check(&self, formula: &Formula) -> Result<(), Error> {
        if formula.has_constraints() {
            return self.check_throughout(Part::Formula(formula));
        }
        let check = |node: &Formula| match node.top() {
            Top::Atom(Atom::Is(variable, _) | Atom::In(variable, _)) => {
                self.check_variable(variable)
            }
            _ => self.check_own_variables(Part::Formula(node)),
        };
        // Most assumptions are one atom.
        if formula.stated_operands().is_empty() {
            check(formula)
        } else {
            formula.try_for_each_atom(check)
        }
    }

    /// As [`Vocabulary::check`], for a number.
    ///
    /// # Errors
    /// As there.
    #[doc(hidden)]
    pub fn check_expression(&self, expression: &Expression) -> Result<(), Error> {
        self.check_throughout(Part::Expression(expression))
    }

    fn check_throughout(&self, root: Part<'_>) -> Result<(), Error> {
        root.try_for_each(|part| part.fault().map_or_else(|| self.check_own_variables(part), Err))
    }

    #[inline]
    fn check_own_variables(&self, part: Part<'_>) -> Result<(), Error> {
        part.own_variables().try_for_each(|variable| self.check_variable(variable))
    }
}

impl PartialEq for Vocabulary {
    fn eq(&self, other: &Self) -> bool {
        // A variable is only ever declared after the same others, so the last one stands for all.
        self.variables().last() == other.variables().last()
    }
}

impl Eq for Vocabulary {}

impl fmt::Debug for Vocabulary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.variables()).finish()
    }
}
