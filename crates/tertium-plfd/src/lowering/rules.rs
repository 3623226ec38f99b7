//! Formulas that must hold: split into conjuncts, each of which gets the clauses that suit it.

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};
use tertium_cnf::Lit;
use tertium_formula::{Atom, Formula, NodeId, Top};
use tertium_limits::Stop;
use tertium_normal::Signal;

use super::shift::Shift;
use super::{Folders, Lowering};

/// A formula that must have a truth value.
#[derive(Clone, Copy)]
pub(super) struct Conjunct<'f> {
    formula: &'f Formula,
    pub(super) truth: bool,
    /// Whether it was met before. It is then not taken apart again, which keeps the work linear.
    is_repeat: bool,
}

impl<'f> Conjunct<'f> {
    pub(super) fn atom(&self) -> Option<&'f Atom> {
        match self.formula.top() {
            Top::Atom(atom) => Some(atom),
            _ => None,
        }
    }
}

type Conjuncts<'f> = SmallVec<[Conjunct<'f>; 8]>;

impl Lowering<'_> {
    pub(crate) fn require_all<'f>(
        &mut self,
        rules: &mut dyn Iterator<Item = &'f Formula>,
    ) -> Result<(), Stop> {
        let mut seen: FxHashSet<(NodeId, bool)> = FxHashSet::default();
        let mut conjuncts: Conjuncts<'f> = SmallVec::new();
        for rule in rules {
            self.split(rule, &mut seen, &mut conjuncts)?;
        }
        conjuncts.retain(|conjunct| !conjunct.is_repeat);
        self.narrow_by_facts(&conjuncts)?;
        if self.options.uses_structure && !self.study_differences(&conjuncts)? {
            self.circuit.require([]);
            return Ok(());
        }
        let mut folder = Folders::default();
        // Their form depends on the views that the other rules make.
        let mut shifts = Vec::new();
        for conjunct in conjuncts {
            if self.options.keeps_whole && Shift::of(&conjunct).is_some() {
                shifts.push(conjunct);
            } else {
                self.require(Signal::TRUE, conjunct, &mut folder)?;
            }
        }
        shifts.into_iter().try_for_each(|shift| self.require(Signal::TRUE, shift, &mut folder))
    }

    pub(crate) fn require_all_under<'f>(
        &mut self,
        rules: &mut dyn Iterator<Item = (Lit, &'f Formula)>,
    ) -> Result<(), Stop> {
        let mut seen: FxHashSet<(NodeId, bool)> = FxHashSet::default();
        let mut folder = Folders::default();
        for (guard, rule) in rules {
            let condition: Signal = self.circuit.input_for(guard);
            let mut conjuncts: Conjuncts<'f> = SmallVec::new();
            self.split(rule, &mut seen, &mut conjuncts)?;
            for conjunct in conjuncts {
                self.require(condition, conjunct, &mut folder)?;
            }
        }
        Ok(())
    }

    fn split<'f>(
        &mut self,
        rule: &'f Formula,
        seen: &mut FxHashSet<(NodeId, bool)>,
        conjuncts: &mut Conjuncts<'f>,
    ) -> Result<(), Stop> {
        let mut pending: SmallVec<[(&'f Formula, bool); 8]> = smallvec![(rule, true)];
        while let Some((formula, truth)) = pending.pop() {
            self.meter.spend(1)?;
            let is_cheap: bool = matches!(formula.top(), Top::Atom(Atom::Is(..)));
            let is_repeat: bool =
                !is_cheap && formula.is_shared() && !seen.insert((formula.id(), truth));
            match (formula.top(), truth) {
                _ if is_repeat => conjuncts.push(Conjunct { formula, truth, is_repeat }),
                (Top::Not(operand), _) => pending.push((operand, !truth)),
                (Top::And(operands), true) | (Top::Or(operands), false) => {
                    pending.extend(operands.iter().rev().map(|operand| (operand, truth)));
                }
                (Top::Implies(premise, conclusion), false) => {
                    pending.extend([(conclusion, false), (premise, true)]);
                }
                _ => conjuncts.push(Conjunct { formula, truth, is_repeat }),
            }
        }
        Ok(())
    }

    fn require<'f>(
        &mut self,
        condition: Signal,
        conjunct @ Conjunct { formula, truth, is_repeat }: Conjunct<'f>,
        folder: &mut Folders<'f>,
    ) -> Result<(), Stop> {
        self.spend(1)?;
        self.note_rule(condition, formula, truth);
        if self.options.keeps_whole
            && let Some(shift) = Shift::of(&conjunct).filter(|shift| self.lists_both(shift))
            && (self.is_wide(shift.left) || matches!(conjunct.atom(), Some(Atom::Linear(_))))
        {
            return self.require_shift(condition, &shift);
        }
        let mut clause: SmallVec<[Signal; 8]> = smallvec![!condition];
        match (formula.top(), truth) {
            _ if is_repeat => clause.push(self.formula(formula, folder)? ^ !truth),
            (Top::Or(operands) | Top::And(operands), _) => {
                for operand in operands {
                    clause.push(self.formula(operand, folder)? ^ !truth);
                }
            }
            (Top::Implies(premise, conclusion), _) => {
                clause.push(!self.formula(premise, folder)?);
                clause.push(self.formula(conclusion, folder)?);
            }
            (Top::Atom(atom @ Atom::Same(left, right)), _) => {
                self.structure.classes.note_relation(atom);
                return self.require_same(condition, truth, [left, right]);
            }
            (Top::Atom(atom @ Atom::AllDifferent(variables)), true) => {
                self.structure.classes.note_relation(atom);
                return self.require_all_different(condition, variables);
            }
            (Top::Atom(atom @ Atom::Table(table)), true) if table.columns().len() > 1 => {
                self.structure.classes.note_relation(atom);
                return self.require_table(condition, table);
            }
            (Top::Constraint(constraint), true) if self.options.keeps_whole => {
                clause.push(self.require_constraint(condition, constraint, folder)?);
            }
            _ => clause.push(self.formula(formula, folder)? ^ !truth),
        }
        self.circuit.require(clause);
        Ok(())
    }
}
