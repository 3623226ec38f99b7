//! Clauses from the graph of `!=`: what its cliques imply, and an order on interchangeable values.

use tertium_formula::{ValueSet, Variable};
use tertium_limits::Stop;
use tertium_normal::Signal;

use super::Lowering;
use super::facts::differing;
use super::rules::Conjunct;
use crate::structure::{Sequence, has_classes};

/// How many gates may order the values of one class. Later variables add little.
const MOST_ORDERING_GATES: usize = 4096;

impl Lowering<'_> {
    /// Adds the conjuncts that keep variables apart to the graph, and requires what its cliques imply.
    /// Returns false if one has more variables than values.
    pub(super) fn study_differences(&mut self, conjuncts: &[Conjunct<'_>]) -> Result<bool, Stop> {
        let mut has_pairs: bool = false;
        for group in conjuncts.iter().filter_map(differing) {
            if group.len() as u128 > group[0].domain().size() {
                return Ok(false);
            }
            if has_classes(group[0]) && !self.are_too_wide_to_list(&group) {
                self.spend(group.len() * group.len() / 16)?;
                has_pairs |= group.len() == 2;
                for variable in &group {
                    self.codes.open(variable);
                }
                self.structure.add_clique(&group);
            }
        }
        if !has_pairs || !self.structure.is_due(self.options.sizes.graph) {
            return Ok(true);
        }
        for clique in self.structure.study(self.codes, &mut self.meter)? {
            let variables: Vec<Variable> = self.variables(&clique);
            if variables.len() as u128 > variables[0].domain().size() {
                return Ok(false);
            }
            self.require_clique(&variables)?;
        }
        Ok(true)
    }

    /// A requested signal that holds in at least one of any set of models that differ only by swapped values.
    pub(crate) fn break_symmetry(&mut self) -> Result<Signal, Stop> {
        if self.structure.is_due(self.options.sizes.graph) {
            self.structure.study_if_symmetric(self.codes, &mut self.meter)?;
        }
        if let Some(known) = self.structure.breaker() {
            return Ok(known);
        }
        let mut parts: Vec<Signal> = Vec::new();
        for Sequence { vertices, clique_size } in self.structure.sequences_of_distinct_classes() {
            let variables: Vec<Variable> = self.variables(&vertices);
            let free: ValueSet = self.structure.classes.interchangeable(&variables[0]);
            // The clique's variables differ, so if no value is special they may take the first ones.
            let fixed: usize =
                if free.len() == variables[0].domain().size() { clique_size } else { 0 };
            for (variable, value) in variables[..fixed].iter().zip(0..) {
                parts.push(self.is(variable, value)?);
            }
            let values: Vec<u64> = free.iter().skip(fixed).collect();
            self.order_values(&variables[fixed..], &values, &mut parts)?;
        }
        let breaker: Signal = self.circuit.and(parts);
        if breaker != Signal::TRUE {
            self.circuit.request(breaker);
        }
        self.structure.remember_breaker(breaker);
        Ok(breaker)
    }

    /// Each value is first used only after the one before it (Law and Lee's value precedence).
    fn order_values(
        &mut self,
        variables: &[Variable],
        values: &[u64],
        parts: &mut Vec<Signal>,
    ) -> Result<(), Stop> {
        let mut is_used: Vec<Signal> = vec![Signal::FALSE; values.len()];
        for variable in variables.iter().take(MOST_ORDERING_GATES / values.len().max(1)) {
            self.spend(values.len())?;
            for (place, &value) in values.iter().enumerate().rev() {
                let is: Signal = self.is(variable, value)?;
                if place > 0 {
                    parts.push(self.circuit.or([!is, is_used[place - 1]]));
                }
                is_used[place] = self.circuit.or([is_used[place], is]);
            }
        }
        Ok(())
    }

    fn variables(&self, vertices: &[u32]) -> Vec<Variable> {
        let views = vertices.iter().filter_map(|&vertex| self.codes.views(vertex as usize));
        views.map(|views| views.variable.clone()).collect()
    }
}
