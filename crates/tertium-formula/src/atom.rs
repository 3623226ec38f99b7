use smallvec::SmallVec;

use crate::{Formula, Linear, Table, Value, ValueSet, Variable};

/// A statement about variables that has no subformula.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// `x = v`, by the index of `v`. The Boolean atom `p` has the index 1.
    Is(Variable, u64),
    /// `x in D`. The set may be empty or the whole domain.
    In(Variable, ValueSet),
    /// `x = y`, in the sense of [`Value::comparable`].
    Same(Variable, Variable),
    /// `(x, y, ..) in {..}`.
    Table(Table),
    /// A sum compared to a number.
    Linear(Linear),
    /// No two of the variables are [`Atom::Same`]. A variable may repeat, which makes the atom false.
    AllDifferent(Box<[Variable]>),
}

impl Atom {
    /// The variables in the order written, with any repeats.
    #[inline]
    pub fn variables(&self) -> impl Iterator<Item = &Variable> + Clone {
        let (listed, other, terms): (&[Variable], Option<&Variable>, &[(i64, Variable)]) =
            match self {
                Self::Is(variable, _) | Self::In(variable, _) => (&[], Some(variable), &[]),
                Self::Same(left, right) => (std::slice::from_ref(left), Some(right), &[]),
                Self::Table(table) => (table.columns(), None, &[]),
                Self::Linear(linear) => (&[], None, linear.sum().terms()),
                Self::AllDifferent(variables) => (variables, None, &[]),
            };
        listed.iter().chain(other).chain(terms.iter().map(|(_, variable)| variable))
    }

    /// The atom as `x in D`, if it is `x = v`, `x in D`, or a table or a comparison of one variable.
    pub fn as_membership(&self) -> Option<(&Variable, ValueSet)> {
        match self {
            Self::Is(variable, index) => Some((variable, ValueSet::single(*index))),
            Self::In(variable, set) => Some((variable, set.clone())),
            Self::Linear(linear) => linear.as_membership(),
            Self::Table(table) => match table.columns() {
                [variable] => Some((variable, table.rows().map(|row| row[0]).collect())),
                _ => None,
            },
            Self::Same(..) | Self::AllDifferent(_) => None,
        }
    }

    #[inline]
    pub(crate) fn relates_numbers(&self) -> bool {
        match self {
            Self::Linear(linear) => linear.sum().terms().len() > 1,
            Self::Same(..) | Self::AllDifferent(_) => {
                self.variables().all(|own| own.domain().as_range().is_some())
            }
            Self::Is(..) | Self::In(..) | Self::Table(_) => false,
        }
    }

    /// Whether the atom holds, given the index of each variable's value.
    #[inline]
    pub fn evaluate_with(&self, mut index_of: impl FnMut(&Variable) -> u64) -> bool {
        let mut value_of = |variable: &Variable| {
            variable.domain().value(index_of(variable)).map(Value::comparable)
        };
        match self {
            Self::Is(variable, index) => index_of(variable) == *index,
            Self::In(variable, set) => set.contains(index_of(variable)),
            Self::Same(left, right) => value_of(left) == value_of(right),
            Self::Table(table) => table
                .contains(&table.columns().iter().map(index_of).collect::<SmallVec<[u64; 16]>>()),
            Self::Linear(linear) => {
                linear.comparison().holds(linear.sum().evaluate_with(index_of), linear.bound())
            }
            Self::AllDifferent(variables) => are_distinct(variables.iter().map(value_of).collect()),
        }
    }
}

fn are_distinct(mut values: Vec<Option<Value>>) -> bool {
    values.sort_unstable();
    values.windows(2).all(|pair| pair[0] != pair[1])
}

impl Formula {
    /// The atom that no two of the variables have the same value.
    pub fn all_different(variables: impl IntoIterator<Item = Variable>) -> Self {
        Self::atom(Atom::AllDifferent(variables.into_iter().collect()))
    }
}
