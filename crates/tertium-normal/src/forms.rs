//! Recognising the normal forms, and the questions that are easy in them.

use rustc_hash::{FxHashMap, FxHashSet};
use tertium_formula::{Folder, Formula, NodeId, Top, ValueSet, Variable};

/// A normal form. A literal is an atom or the negation of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// Literals and constants, joined by `&` and `|`.
    Nnf,
    /// A conjunction of disjunctions of literals. `true` is the empty conjunction and `false` the empty
    /// disjunction.
    Cnf,
    /// A disjunction of conjunctions of literals.
    Dnf,
}

/// The forms that a formula is in. The pairs are for conjunctions and for disjunctions.
#[derive(Clone, Copy, Default)]
struct Shape {
    is_nnf: bool,
    /// Whether it joins literals only.
    is_flat: [bool; 2],
    /// Whether it joins flat formulas of the other connective only.
    is_two_level: [bool; 2],
}

impl Shape {
    const CONJUNCTION: usize = 0;
    const DISJUNCTION: usize = 1;

    fn of(node: &Formula, operands: &[Self]) -> Self {
        let is_literal: bool = literal(node).is_some();
        let connective: usize = match node.top() {
            _ if is_literal => {
                return Self { is_nnf: true, is_flat: [true; 2], is_two_level: [true; 2] };
            }
            Top::And(_) | Top::Constant(true) => Self::CONJUNCTION,
            Top::Or(_) | Top::Constant(false) => Self::DISJUNCTION,
            _ => return Self::default(),
        };
        let is_nnf: bool = operands.iter().all(|operand| operand.is_nnf);
        let mut shape: Self = Self { is_nnf, ..Self::default() };
        shape.is_flat[connective] = operands.iter().all(|operand| operand.is_flat[connective]);
        shape.is_two_level[connective] =
            operands.iter().all(|operand| operand.is_two_level[connective]);
        shape.is_two_level[1 - connective] = shape.is_flat[connective];
        shape
    }
}

impl Form {
    /// Whether a formula is in this form. Brackets within a conjunction or a disjunction do not matter.
    pub fn includes(self, formula: &Formula) -> bool {
        let shape: Shape = Folder::new().fold(formula, Shape::of);
        match self {
            Self::Nnf => shape.is_nnf,
            Self::Cnf => shape.is_two_level[Shape::CONJUNCTION],
            Self::Dnf => shape.is_two_level[Shape::DISJUNCTION],
        }
    }
}

/// Whether a CNF is valid: each clause has complementary literals, or more generally literals that cover
/// all the values of a variable. None if it is no CNF, or an atom relates several variables.
pub fn is_valid_cnf(formula: &Formula) -> Option<bool> {
    Form::Cnf.includes(formula).then(|| is_trivial(formula, true))?
}

/// Whether a DNF is unsatisfiable: each conjunction has complementary literals, or more generally literals
/// that leave a variable no value. None if it is no DNF, or an atom relates several variables.
pub fn is_unsatisfiable_dnf(formula: &Formula) -> Option<bool> {
    Form::Dnf.includes(formula).then(|| is_trivial(formula, false))?
}

/// Whether a CNF is always true, or else whether a DNF is always false.
fn is_trivial(formula: &Formula, is_cnf: bool) -> Option<bool> {
    let mut are_all_trivial: bool = true;
    for group in parts(formula, is_cnf) {
        let mut deciding: FxHashMap<&Variable, Vec<ValueSet>> = FxHashMap::default();
        for part in parts(group, !is_cnf) {
            let (atom, truth): (&Formula, bool) = literal(part)?;
            let Top::Atom(atom) = atom.top() else { return None };
            let (variable, set): (&Variable, ValueSet) = atom.as_membership()?;
            let set: ValueSet =
                if truth == is_cnf { set } else { set.complement(variable.domain()) };
            deciding.entry(variable).or_default().push(set);
        }
        are_all_trivial &= deciding.iter().any(|(variable, sets)| {
            ValueSet::from_runs(sets.iter().flat_map(ValueSet::runs)).len()
                == variable.domain().size()
        });
    }
    Some(are_all_trivial)
}

/// The conjuncts or the disjuncts, through any brackets.
fn parts(formula: &Formula, of_conjunction: bool) -> Vec<&Formula> {
    let mut seen: FxHashSet<NodeId> = FxHashSet::default();
    let mut pending: Vec<&Formula> = vec![formula];
    let mut parts: Vec<&Formula> = Vec::new();
    while let Some(node) = pending.pop() {
        match (node.top(), of_conjunction) {
            _ if node.is_shared() && !seen.insert(node.id()) => {}
            (Top::And(_) | Top::Constant(true), true)
            | (Top::Or(_) | Top::Constant(false), false) => {
                pending.extend(node.stated_operands());
            }
            _ => parts.push(node),
        }
    }
    parts
}

/// A literal's atom, and whether it is positive.
pub(crate) fn literal(formula: &Formula) -> Option<(&Formula, bool)> {
    match formula.top() {
        _ if formula.is_atom() => Some((formula, true)),
        Top::Not(operand) if operand.is_atom() => Some((operand, false)),
        _ => None,
    }
}
