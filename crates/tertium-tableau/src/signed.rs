use std::fmt;

use tertium_formula::{Atom, Formula, Notation, Top};

/// A set of tableau rules. Both have the rules for finite domains, and take `∧` and `∨` of any length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Calculus {
    /// Rules on `A = 1` and `A = 0`. A branch closes on atoms and constants.
    #[default]
    Signed,
    /// The α and β rules, on `A` and `¬A`. A branch closes on any formula and its complement,
    /// and a formula whose descendants are on the branch is not expanded.
    Unsigned,
}

/// A formula with the truth value that it is to have.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signed {
    /// The formula.
    pub formula: Formula,
    /// Its truth value.
    pub sign: bool,
}

impl Signed {
    /// `formula = sign`.
    pub fn new(formula: impl Into<Formula>, sign: bool) -> Self {
        Self { formula: formula.into(), sign }
    }

    /// The formula that says the same: `A` for `A = 1`, and `¬A` for `A = 0`.
    pub fn to_formula(&self) -> Formula {
        if self.sign { self.formula.clone() } else { !&self.formula }
    }

    /// Shows it as a calculus writes it. The signed one writes `x ∈ D` and `x ∉ D` without their signs.
    pub fn display(&self, calculus: Calculus, notation: Notation) -> impl fmt::Display + '_ {
        fmt::from_fn(move |f| {
            let (text, sign) = (self.formula.display(notation), u8::from(self.sign));
            match self.formula.top() {
                _ if calculus == Calculus::Unsigned => {
                    write!(f, "{}", self.to_formula().display(notation))
                }
                Top::Constant(_) => write!(f, "{text} = {sign}"),
                Top::Atom(atom) if is_boolean(atom) => write!(f, "{text} = {sign}"),
                Top::Atom(atom) if let Some((variable, set)) = atom.as_membership() => {
                    let membership: Formula = variable.is_in_set(set).map_err(|_| fmt::Error)?;
                    write!(f, "{}", Self::new(membership, self.sign).to_formula().display(notation))
                }
                _ => write!(f, "({text}) = {sign}"),
            }
        })
    }
}

/// Whether the atom is a Boolean variable by itself.
pub(crate) fn is_boolean(atom: &Atom) -> bool {
    matches!(atom, Atom::Is(variable, 1) if variable.domain().is_boolean())
}

/// `formula = 1`.
impl From<Formula> for Signed {
    fn from(formula: Formula) -> Self {
        Self::new(formula, true)
    }
}

/// Writes it for the signed calculus in ASCII, or with `{:#}` in Unicode.
impl fmt::Display for Signed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display(
            Calculus::Signed,
            if f.alternate() { Notation::Unicode } else { Notation::Ascii },
        )
        .fmt(f)
    }
}
