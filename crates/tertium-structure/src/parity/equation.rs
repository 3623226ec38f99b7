use tertium_cnf::{Assignment, Lit, Var};

/// The number of true ones among distinct variables is odd, or is even.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Equation {
    pub(super) vars: Vec<Var>,
    pub(super) is_odd: bool,
}

impl Equation {
    /// An odd number of `literals` are true. Their variables are distinct.
    pub(crate) fn odd_count_of(literals: &[Lit]) -> Self {
        let is_odd: bool = literals.iter().fold(true, |odd, lit| odd ^ lit.is_negative());
        Self { vars: literals.iter().map(|lit| lit.var()).collect(), is_odd }
    }

    /// The way back, for an equation that has a variable.
    pub(super) fn literals(&self) -> Vec<Lit> {
        let signs = std::iter::once(self.is_odd).chain(std::iter::repeat(true));
        self.vars.iter().zip(signs).map(|(var, is_positive)| var.lit(is_positive)).collect()
    }

    /// Gives `pivot`, one of its variables, the value that makes it hold.
    pub(super) fn settle(&self, pivot: Var, values: &mut Assignment) {
        let others = self.vars.iter().filter(|&&var| var != pivot);
        values.set(pivot.lit(others.fold(self.is_odd, |value, &var| value ^ values.value(var))));
    }
}
