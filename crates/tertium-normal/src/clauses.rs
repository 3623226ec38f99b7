use rustc_hash::FxHashMap;
use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit, Var};
use tertium_formula::{
    Atom, Domain, Formula, Interpretation, Top, Variable, Vocabulary, all_of, any_of,
};
use tertium_limits::{Budget, Meter, Stop};

#[derive(Clone, Debug)]
enum Meaning {
    Atom(Formula),
    Name(Formula),
}

/// Clauses over the atoms of a formula and new names for some of its subformulas.
///
/// Each model of the clauses is one of the formula, and each model of the formula extends to one of them.
#[derive(Clone, Debug, Default)]
pub struct Clauses {
    cnf: Cnf,
    /// By variable. Those past the end only link the parts of a long clause.
    meanings: Vec<Meaning>,
}

impl Clauses {
    /// The clauses. They do not say how atoms over finite domains exclude each other.
    pub fn cnf(&self) -> &Cnf {
        &self.cnf
    }

    /// The atom that a variable is, unless the variable is new.
    pub fn atom(&self, var: Var) -> Option<&Formula> {
        match self.meanings.get(var.index())? {
            Meaning::Atom(atom) => Some(atom),
            Meaning::Name(_) => None,
        }
    }

    /// The subformula that a new variable names.
    pub fn named(&self, var: Var) -> Option<&Formula> {
        match self.meanings.get(var.index())? {
            Meaning::Name(subformula) => Some(subformula),
            Meaning::Atom(_) => None,
        }
    }

    /// The same with no clause longer than three, by [`three_sat`](crate::three_sat).
    ///
    /// # Errors
    /// If the budget runs out, or there would be too many variables.
    pub fn into_three_sat(self, budget: &Budget) -> Result<Self, Stop> {
        Ok(Self { cnf: crate::three_sat(&self.cnf, budget)?, meanings: self.meanings })
    }

    /// The values that an assignment gives to the formula's variables. Other variables of the vocabulary
    /// get their first value. None if an atom is not a Boolean variable of the vocabulary.
    pub fn interpretation(
        &self,
        vocabulary: &Vocabulary,
        model: &Assignment,
    ) -> Option<Interpretation> {
        let mut interpretation: Interpretation = Interpretation::first(vocabulary);
        for var in Var::first(self.meanings.len()) {
            if let Some(atom) = self.atom(var) {
                let (variable, _) = boolean(atom)?;
                interpretation.set_index(variable, model.value(var).into()).ok()?;
            }
        }
        Some(interpretation)
    }

    /// One formula for each clause. The new variables are declared in `vocabulary`, which should be the
    /// formula's, as `a1`, `a2` and so on, skipping any name that is taken.
    ///
    /// # Errors
    /// If the budget runs out. The vocabulary is then as it was.
    pub fn to_formulas(
        &self,
        vocabulary: &mut Vocabulary,
        budget: &Budget,
    ) -> Result<Vec<Formula>, Stop> {
        let declared: usize = vocabulary.len();
        self.declare_and_write(vocabulary, &mut budget.meter())
            .inspect_err(|_| vocabulary.truncate(declared))
    }

    fn declare_and_write(
        &self,
        vocabulary: &mut Vocabulary,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<Formula>, Stop> {
        let mut new_atoms = (1_u64..).filter_map(|number| {
            vocabulary.declare(&format!("a{number}"), Domain::boolean()).ok()?.is_index(1).ok()
        });
        let atoms = Var::first(self.cnf.var_count())
            .filter_map(|var| self.atom(var).cloned().or_else(|| new_atoms.next()));
        let literals: Vec<Formula> = literals(atoms, meter)?;
        let formula = |clause: &[Lit]| {
            meter.spend(1 + clause.len() as u64)?;
            Ok(any_of(clause.iter().map(|lit| &literals[lit.index()])))
        };
        self.cnf.clauses().map(formula).collect()
    }

    /// The conjunction of clauses that have no new variable, or with `is_dual` its negation as a DNF.
    pub(crate) fn to_normal_form(
        &self,
        is_dual: bool,
        meter: &mut Meter<'_>,
    ) -> Result<Formula, Stop> {
        let literals: Vec<Formula> = literals(
            Var::first(self.meanings.len()).filter_map(|var| self.atom(var).cloned()),
            meter,
        )?;
        let mut groups: Vec<Formula> = Vec::with_capacity(self.cnf.len());
        for clause in self.cnf.clauses() {
            meter.spend(clause.len() as u64)?;
            let members = clause.iter().map(|&lit| &literals[(lit ^ is_dual).index()]);
            groups.push(if is_dual { all_of(members) } else { any_of(members) });
        }
        Ok(if is_dual { any_of(groups) } else { all_of(groups) })
    }
}

/// By the index of each literal, its formula.
fn literals(
    atoms: impl Iterator<Item = Formula>,
    meter: &mut Meter<'_>,
) -> Result<Vec<Formula>, Stop> {
    let mut literals: Vec<Formula> = Vec::new();
    for atom in atoms {
        meter.spend(1)?;
        literals.extend([atom.clone(), !atom]);
    }
    Ok(literals)
}

/// The variable of the atom `p` or `p = false`, and which of the two it is.
fn boolean(atom: &Formula) -> Option<(&Variable, bool)> {
    match atom.top() {
        Top::Atom(Atom::Is(variable, index)) if variable.domain().is_boolean() => {
            Some((variable, *index == 1))
        }
        _ => None,
    }
}

/// [`Clauses`] in the making.
#[derive(Default)]
pub(crate) struct Builder {
    clauses: Clauses,
    booleans: FxHashMap<Variable, Var>,
    other_atoms: FxHashMap<Formula, Var>,
}

impl Builder {
    /// The literal of an atom. Equal atoms get the same.
    pub(crate) fn atom(&mut self, atom: &Formula) -> Lit {
        let mut add = |atom: Formula| -> Var {
            self.clauses.meanings.push(Meaning::Atom(atom));
            self.clauses.cnf.new_var()
        };
        let Some((variable, truth)) = boolean(atom) else {
            return self
                .other_atoms
                .entry(atom.clone())
                .or_insert_with(|| add(atom.clone()))
                .positive();
        };
        let var: Var = self.booleans.get(variable).copied().unwrap_or_else(|| {
            let var: Var = add(variable.is_index(1).expect("a Boolean has a second value"));
            self.booleans.insert(variable.clone(), var);
            var
        });
        var.lit(truth)
    }

    pub(crate) fn name(&mut self, subformula: Formula) -> Lit {
        self.clauses.meanings.push(Meaning::Name(subformula));
        self.clauses.cnf.new_var().positive()
    }

    pub(crate) fn cnf(&mut self) -> &mut Cnf {
        &mut self.clauses.cnf
    }

    pub(crate) fn finish(self) -> Clauses {
        self.clauses
    }
}
