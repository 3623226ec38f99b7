//! Unary counters that grow on demand (Martins and others, 2014).

use tertium_cnf::Lit;
use tertium_engine::Engine;

/// A balanced tree over some literals. Its `k`-th output is true if at least `k` of them are.
pub(super) struct Totalizer {
    inputs: usize,
    outputs: Vec<Lit>,
    halves: Option<Box<[Totalizer; 2]>>,
}

impl Totalizer {
    pub(super) fn new(inputs: &[Lit]) -> Self {
        if inputs.len() <= 1 {
            return Self { inputs: inputs.len(), outputs: inputs.to_vec(), halves: None };
        }
        let (left, right): (&[Lit], &[Lit]) = inputs.split_at(inputs.len() / 2);
        let halves: Box<[Self; 2]> = Box::new([Self::new(left), Self::new(right)]);
        Self { inputs: inputs.len(), outputs: Vec::new(), halves: Some(halves) }
    }

    /// The output for `count`, from 1; none if there are fewer inputs.
    pub(super) fn at_least(&mut self, count: usize, engine: &mut dyn Engine) -> Option<Lit> {
        self.grow(count, engine);
        self.outputs.get(count - 1).copied()
    }

    fn grow(&mut self, count: usize, engine: &mut dyn Engine) {
        let Some([left, right]) = self.halves.as_deref_mut() else { return };
        left.grow(count, engine);
        right.grow(count, engine);
        for sum in self.outputs.len() + 1..=count.min(self.inputs) {
            let output: Lit = engine.new_var().positive();
            engine.freeze(output.var());
            engine.set_phase(!output);
            for from_left in sum.saturating_sub(right.outputs.len())..=sum.min(left.outputs.len()) {
                let mut clause: Vec<Lit> = vec![output];
                clause.extend(from_left.checked_sub(1).map(|at| !left.outputs[at]));
                clause.extend((sum - from_left).checked_sub(1).map(|at| !right.outputs[at]));
                engine.add_clause(&clause);
            }
            self.outputs.push(output);
        }
    }
}
