//! Rules, split into groups that share no variable.

use rustc_hash::{FxHashMap, FxHashSet};
use tertium_formula::{Algebra, Atom, DeepFolder, Expression, Formula, Operation, Top};
use tertium_formula::{ValueSet, Variable};
use tertium_limits::{Budget, Meter, Stop};

/// Clauses cope with numbers that have up to so many values.
const FEW_VALUES: u64 = 64;

/// A formula that must have a truth value.
pub(crate) type Conjunct<'a> = (&'a Formula, bool);

/// How much arithmetic a formula has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Arithmetic {
    #[default]
    None,
    Narrow,
    Wide,
}

impl Arithmetic {
    fn of_bounds((low, high): (i64, i64)) -> Self {
        if high.abs_diff(low) < FEW_VALUES { Self::Narrow } else { Self::Wide }
    }

    fn of_atom(atom: &Atom) -> Self {
        let of_range = |variable: &Variable| {
            variable.domain().as_range().map_or(Self::None, |own| Self::of_bounds(own.into_inner()))
        };
        let of_variables = || atom.variables().map(of_range).min().unwrap_or_default();
        match atom {
            Atom::Linear(linear) if linear.sum().terms().len() > 1 => {
                Self::of_bounds(linear.sum().bounds())
            }
            Atom::AllDifferent(_) => of_variables(),
            Atom::Same(..) if of_variables() == Self::Wide => Self::Wide,
            _ => Self::None,
        }
    }
}

#[derive(Default)]
pub(crate) struct Group<'a> {
    pub(crate) conjuncts: Vec<Conjunct<'a>>,
    /// In the order of their declaration.
    pub(crate) variables: Vec<Variable>,
    pub(crate) arithmetic: Arithmetic,
}

/// A group's rules about one variable each, as the values that they leave, and its other rules.
pub(crate) struct Narrowed<'g> {
    pub(crate) variables: &'g [Variable],
    pub(crate) allowed: Vec<ValueSet>,
    pub(crate) conjuncts: Vec<Conjunct<'g>>,
}

impl<'g> Narrowed<'g> {
    pub(crate) fn new(group: &'g Group<'_>) -> Self {
        let mut narrowed =
            Self { variables: &group.variables, allowed: Vec::new(), conjuncts: Vec::new() };
        let mut excluded = vec![Vec::new(); group.variables.len()];
        for &(formula, truth) in &group.conjuncts {
            match formula.top() {
                Top::Atom(atom) if let Some((variable, set)) = atom.as_membership() => {
                    let set = if truth { set.complement(variable.domain()) } else { set };
                    excluded[narrowed.place_of(variable)].extend(set.runs());
                }
                _ => narrowed.conjuncts.push((formula, truth)),
            }
        }
        let left =
            |(own, runs): (&Variable, Vec<_>)| ValueSet::from_runs(runs).complement(own.domain());
        narrowed.allowed = group.variables.iter().zip(excluded).map(left).collect();
        narrowed
    }

    pub(crate) fn place_of(&self, variable: &Variable) -> usize {
        self.variables.partition_point(|own| own.index() < variable.index())
    }
}

/// Unites the variables of each node. A node's result is one of them, and its arithmetic.
struct Uniter<'b> {
    parents: Vec<usize>,
    meter: Meter<'b>,
}

type Summary = (Option<usize>, Arithmetic);

impl Uniter<'_> {
    fn root(&mut self, mut index: usize) -> usize {
        while self.parents[index] != index {
            self.parents[index] = self.parents[self.parents[index]];
            index = self.parents[index];
        }
        index
    }

    fn unite(&mut self, parts: impl Iterator<Item = Summary>) -> Result<Summary, Stop> {
        let (mut first, mut most) = (None, Arithmetic::None);
        for (index, arithmetic) in parts {
            self.meter.spend(1)?;
            most = most.max(arithmetic);
            if let Some(root) = index.map(|index| self.root(index)) {
                self.parents[root] = *first.get_or_insert(root);
            }
        }
        Ok((first, most))
    }
}

impl Algebra<'_> for Uniter<'_> {
    type Truth = Summary;
    type Number = Summary;
    type Error = Stop;

    fn formula(
        &mut self,
        formula: &Formula,
        truths: &[Summary],
        numbers: &[Summary],
    ) -> Result<Summary, Stop> {
        let Top::Atom(atom) = formula.top() else {
            return self.unite(truths.iter().chain(numbers).copied());
        };
        let arithmetic = Arithmetic::of_atom(atom);
        self.unite(atom.variables().map(|variable| (Some(variable.index()), arithmetic)))
    }

    fn expression(
        &mut self,
        expression: &Expression,
        truths: &[Summary],
        numbers: &[Summary],
    ) -> Result<Summary, Stop> {
        let index = match expression.operation() {
            Operation::Variable(variable) | Operation::Match { variable, .. } => {
                Some(variable.index())
            }
            _ => None,
        };
        let own = (index, Arithmetic::of_bounds(expression.bounds()));
        self.unite(truths.iter().chain(numbers).copied().chain([own]))
    }
}

pub(crate) fn conjuncts<'a>(rules: impl Iterator<Item = &'a Formula>) -> Vec<Conjunct<'a>> {
    let (mut seen, mut found, mut pending) = (FxHashSet::default(), Vec::new(), Vec::new());
    for rule in rules {
        pending.push((rule, true));
        while let Some((formula, truth)) = pending.pop() {
            match (formula.top(), truth) {
                _ if formula.is_shared() && !seen.insert((formula.id(), truth)) => {}
                (Top::Not(operand), _) => pending.push((operand, !truth)),
                (Top::And(operands), true) | (Top::Or(operands), false) => {
                    pending.extend(operands.iter().rev().map(|operand| (operand, truth)));
                }
                _ => found.push((formula, truth)),
            }
        }
    }
    found
}

/// The groups of some rules over a vocabulary's variables; none at all if no rule has arithmetic.
pub(crate) fn groups<'a>(
    rules: impl Iterator<Item = &'a Formula>,
    variables: &[Variable],
    budget: &Budget,
) -> Result<Vec<Group<'a>>, Stop> {
    let mut uniter = Uniter { parents: (0..variables.len()).collect(), meter: budget.meter() };
    let (conjuncts, mut folder) = (conjuncts(rules), DeepFolder::new());
    let summaries = conjuncts.iter().map(|(formula, _)| folder.formula(formula, &mut uniter));
    let summaries = summaries.collect::<Result<Vec<_>, _>>()?;
    if summaries.iter().all(|&(_, arithmetic)| arithmetic == Arithmetic::None) {
        return Ok(Vec::new());
    }
    let (mut groups, mut places) = (Vec::<Group<'a>>::new(), FxHashMap::default());
    for (conjunct, (index, arithmetic)) in conjuncts.into_iter().zip(summaries) {
        let place = *places.entry(index.map(|index| uniter.root(index))).or_insert(groups.len());
        groups.resize_with(places.len(), Group::default);
        groups[place].conjuncts.push(conjunct);
        groups[place].arithmetic = groups[place].arithmetic.max(arithmetic);
    }
    for variable in variables {
        if let Some(&place) = places.get(&Some(uniter.root(variable.index()))) {
            groups[place].variables.push(variable.clone());
        }
    }
    Ok(groups)
}
