//! Finite domains in propositional logic: a Boolean for each value, and the pairwise domain axiom.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use tertium_formula::{
    Atom, Domain, Formula, Interpretation, Linear, Variable, View, Vocabulary, all_of, any_of,
};
use tertium_limits::{Budget, Meter, SizeLimit, Stop};

const LIMIT: SizeLimit = SizeLimit::new(
    1 << 23,
    "atoms in the translation to propositional logic",
    "the encoding of `check` and `convert --to dimacs` is compact",
);

/// A constraint is written out case by case, and a case takes the memory of so many atoms.
const ATOMS_PER_CASE: u128 = 32;

/// A formula over finite domains, translated into one over Booleans.
///
/// The atom `x = v` becomes the Boolean `x_v`, with more underscores if that name is taken. A Boolean
/// variable stays one. The models of the two formulas correspond one to one.
///
/// ```
/// use tertium_formula::Problem;
/// use tertium_limits::Budget;
/// use tertium_plfd::Propositional;
///
/// let problem = Problem::parse("var door: {open, shut}\ndoor != open", &Budget::unlimited())?;
/// let translation = Propositional::new(&problem.rules[0].formula, &Budget::unlimited())?;
/// assert_eq!(translation.body().to_string(), "!door_open");
/// assert_eq!(translation.axioms()[0].to_string(), "(door_open | door_shut) & (!door_open | !door_shut)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Propositional {
    booleans: Booleans,
    axioms: Vec<Formula>,
    body: Formula,
}

#[derive(Clone, Debug, Default)]
struct Booleans {
    vocabulary: Vocabulary,
    /// For each variable of the formula, the literal of each value.
    literals: FxHashMap<Variable, Vec<Formula>>,
    /// For each Boolean, the variable and the index of the value that it stands for.
    origins: Vec<(Variable, u64)>,
}

impl Propositional {
    /// Translates a formula. Sets, tables and numbers are written out in terms of `x = v`.
    ///
    /// # Errors
    /// If the budget runs out, or the result would have more than 2<sup>23</sup> atoms.
    pub fn new(formula: &Formula, budget: &Budget) -> Result<Self, Stop> {
        let mut translator: Translator<'_> =
            Translator { booleans: Booleans::default(), size: 0, meter: budget.meter() };
        let variables: Vec<Variable> = formula.variables();
        let is_boolean = |variable: &&Variable| variable.domain().is_boolean();
        // First, so that they keep their names.
        for variable in variables.iter().filter(is_boolean) {
            let atom: Formula =
                translator.booleans.declare(variable.name().to_owned(), variable, 1);
            translator.booleans.literals.insert(variable.clone(), vec![!&atom, atom]);
        }
        let others = variables.iter().filter(|variable| !is_boolean(variable));
        let axioms: Vec<Formula> = others
            .map(|variable| translator.domain_axiom(variable))
            .collect::<Result<_, Stop>>()?;
        let body: Formula = formula.try_fold(|node, operands: &[Formula]| match node.view() {
            View::Atom(atom) => translator.atom(atom),
            _ => translator
                .connective(node)
                .map(|()| node.map_operands(|place, _| operands[place].clone())),
        })?;
        Ok(Self { booleans: translator.booleans, axioms, body })
    }

    /// The Boolean variables.
    pub fn vocabulary(&self) -> &Vocabulary {
        &self.booleans.vocabulary
    }

    /// For each variable of the formula that is not Boolean, the CNF that gives it exactly one value.
    pub fn axioms(&self) -> &[Formula] {
        &self.axioms
    }

    /// The formula with its atoms replaced.
    pub fn body(&self) -> &Formula {
        &self.body
    }

    /// The whole translation: the conjunction of the axioms and the body.
    pub fn formula(&self) -> Formula {
        all_of(self.axioms.iter().chain([&self.body]))
    }

    /// The Booleans' values for an interpretation of the formula; none if it lacks a variable.
    pub fn encode(&self, original: &Interpretation) -> Option<Interpretation> {
        let truth = |(variable, index): &(Variable, u64)| {
            Some(u64::from(original.index(variable)? == *index))
        };
        let truths: Vec<u64> = self.booleans.origins.iter().map(truth).collect::<Option<_>>()?;
        Interpretation::from_indices(self.vocabulary(), truths).ok()
    }

    /// The values that a model of the axioms gives to the formula's variables. Other variables of the
    /// `original` vocabulary get their first value. None if it is no such model, or a variable is missing.
    pub fn decode(&self, original: &Vocabulary, model: &Interpretation) -> Option<Interpretation> {
        let mut values: Interpretation = Interpretation::first(original);
        for ((variable, index), &truth) in self.booleans.origins.iter().zip(model.indices()) {
            if truth == 1 {
                values.set_index(variable, *index).ok()?;
            }
        }
        (self.encode(&values)? == *model).then_some(values)
    }
}

impl Booleans {
    fn declare(&mut self, mut name: String, variable: &Variable, index: u64) -> Formula {
        self.origins.push((variable.clone(), index));
        loop {
            match self.vocabulary.declare(&name, Domain::boolean()).and_then(|new| new.is(true)) {
                Ok(atom) => return atom,
                Err(_) => name.push('_'),
            }
        }
    }

    fn is(&self, variable: &Variable, index: u64) -> &Formula {
        &self.literals[variable][index as usize]
    }

    fn same(&self, left: &Variable, right: &Variable) -> Formula {
        any_of((0..).zip(left.domain().values()).filter_map(|(index, value)| {
            Some(self.is(left, index) & self.is(right, right.domain().index_of_equal(&value)?))
        }))
    }
}

struct Translator<'a> {
    booleans: Booleans,
    size: u128,
    meter: Meter<'a>,
}

impl Translator<'_> {
    fn grow(&mut self, atoms: u128) -> Result<(), Stop> {
        self.size = self.size.saturating_add(atoms);
        LIMIT.admit(self.size.try_into().unwrap_or(u64::MAX))?;
        self.meter.spend(atoms as u64)
    }

    fn connective(&mut self, node: &Formula) -> Result<(), Stop> {
        if node.has_constraints() { self.grow(ATOMS_PER_CASE) } else { self.meter.spend(1) }
    }

    fn domain_axiom(&mut self, variable: &Variable) -> Result<Formula, Stop> {
        self.grow(variable.domain().size().saturating_pow(2))?;
        let atoms: Vec<Formula> = (0..)
            .zip(variable.domain().values())
            .map(|(index, value)| {
                self.booleans.declare(format!("{variable}_{value}"), variable, index)
            })
            .collect();
        let negations: Vec<Formula> = atoms.iter().map(|atom| !atom).collect();
        let mut clauses: Vec<Formula> = vec![any_of(&atoms)];
        for (place, one) in negations.iter().enumerate() {
            self.meter.spend(negations.len() as u64)?;
            clauses.extend(negations[place + 1..].iter().map(|other| one | other));
        }
        self.booleans.literals.insert(variable.clone(), atoms);
        Ok(all_of(clauses))
    }

    fn atom(&mut self, atom: &Atom) -> Result<Formula, Stop> {
        if let Some((variable, set)) = atom.as_membership() {
            self.grow(set.len())?;
            return Ok(any_of(set.iter().map(|index| self.booleans.is(variable, index))));
        }
        match atom {
            Atom::Same(left, right) => self.same(left, right),
            Atom::AllDifferent(variables) => {
                let mut pairs: Vec<Formula> = Vec::new();
                for (place, one) in variables.iter().enumerate() {
                    for other in &variables[place + 1..] {
                        pairs.push(!self.same(one, other)?);
                    }
                }
                Ok(all_of(pairs))
            }
            Atom::Table(table) => {
                self.grow(table.rows().len() as u128 * table.columns().len() as u128)?;
                let cell = |(column, &index): (&Variable, &u64)| self.booleans.is(column, index);
                Ok(any_of(
                    table.rows().map(|row| all_of(table.columns().iter().zip(row).map(cell))),
                ))
            }
            Atom::Linear(linear) => self.linear(linear),
            Atom::Is(..) | Atom::In(..) => unreachable!("these are memberships"),
        }
    }

    fn same(&mut self, left: &Variable, right: &Variable) -> Result<Formula, Stop> {
        self.grow(2 * left.domain().size())?;
        Ok(self.booleans.same(left, right))
    }

    /// Term by term, a formula for each total that the terms so far can have.
    fn linear(&mut self, linear: &Linear) -> Result<Formula, Stop> {
        let mut totals: Vec<(i64, Option<Formula>)> = vec![(0, None)];
        for (coefficient, variable) in linear.sum().terms() {
            self.grow(2 * totals.len() as u128 * variable.domain().size())?;
            let mut ways: BTreeMap<i64, Vec<Formula>> = BTreeMap::new();
            for (total, so_far) in &totals {
                self.meter.spend(variable.domain().last_index())?;
                for index in 0..=variable.domain().last_index() {
                    let term: i64 = coefficient * variable.domain().number(index).unwrap_or(0);
                    let way: Formula =
                        all_of(so_far.iter().chain([self.booleans.is(variable, index)]));
                    ways.entry(total + term).or_default().push(way);
                }
            }
            totals = ways.into_iter().map(|(total, ways)| (total, Some(any_of(ways)))).collect();
        }
        let is_wanted = |total: i64| linear.comparison().holds(total, linear.bound());
        Ok(any_of(
            totals.into_iter().filter_map(|(total, formula)| formula.filter(|_| is_wanted(total))),
        ))
    }
}
