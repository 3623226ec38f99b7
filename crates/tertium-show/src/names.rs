use tertium_cnf::{Assignment, Lit, Var};

/// What to call the variables of some clauses. One with no name is `x1`, `x2` and so on.
#[derive(Clone, Debug, Default)]
pub struct Names(Vec<String>);

/// Takes the names in the order of the variables.
impl<Name: Into<String>> FromIterator<Name> for Names {
    fn from_iter<I: IntoIterator<Item = Name>>(names: I) -> Self {
        Self(names.into_iter().map(Into::into).collect())
    }
}

impl Names {
    pub(crate) fn var(&self, var: Var) -> String {
        self.0.get(var.index()).cloned().unwrap_or_else(|| format!("x{}", var.index() + 1))
    }

    pub(crate) fn lit(&self, lit: Lit) -> String {
        let name: String = self.var(lit.var());
        match lit.is_positive() {
            true => name,
            false if name.contains([' ', '=']) && !name.ends_with('"') => format!("¬({name})"),
            false => format!("¬{name}"),
        }
    }

    pub(crate) fn clause(&self, clause: &[Lit]) -> String {
        if clause.is_empty() {
            "⊥".to_owned()
        } else {
            self.list(clause.iter().copied(), " ∨ ")
        }
    }

    pub(crate) fn assignment(&self, assignment: &Assignment) -> String {
        format!("{{{}}}", self.list(assignment.literals(), ", "))
    }

    fn list(&self, lits: impl Iterator<Item = Lit>, separator: &str) -> String {
        lits.map(|lit| self.lit(lit)).collect::<Vec<String>>().join(separator)
    }
}
