//! A bound on the cost, which is added up in binary.

use tertium_cnf::Lit;
use tertium_common::binary_sum;
use tertium_engine::Engine;
use tertium_limits::{Budget, Stop};

/// The bits of a sum, the least first. A bit that is always 0 has no literal.
pub(super) struct BinarySum {
    bits: Vec<Option<Lit>>,
}

impl BinarySum {
    /// Defines the sum of the weights of the true literals.
    pub(super) fn new(
        terms: &[(u64, Lit)],
        sink: &mut dyn Engine,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut meter = budget.meter();
        let add =
            |bits: &[Lit]| meter.spend(16).map(|()| [parity(bits, sink), at_least_two(bits, sink)]);
        Ok(Self { bits: binary_sum(terms, add)? })
    }

    /// Requires the sum to be at most `bound`.
    pub(super) fn limit(&self, bound: u64, sink: &mut dyn Engine) {
        if bound.unbounded_shr(self.bits.len() as u32) > 0 {
            return;
        }
        // The sum is larger if it has a 1 where the bound has a 0, and all the bound's higher 1s.
        let mut clause: Vec<Lit> = Vec::new();
        for (place, &bit) in self.bits.iter().enumerate().rev() {
            match (bit, place < 64 && bound >> place & 1 == 1) {
                (Some(bit), true) => clause.push(!bit),
                (Some(bit), false) => sink.add_clause(&[&clause[..], &[!bit]].concat()),
                (None, true) => return,
                (None, false) => {}
            }
        }
    }
}

fn parity(inputs: &[Lit], sink: &mut dyn Engine) -> Lit {
    let output: Lit = sink.new_var().positive();
    for trues in 0..1u32 << inputs.len() {
        let mut clause: Vec<Lit> = vec![output ^ (trues.count_ones() % 2 == 0)];
        clause.extend((0..).zip(inputs).map(|(at, &input)| input ^ (trues >> at & 1 == 1)));
        sink.add_clause(&clause);
    }
    output
}

/// For two or three inputs.
fn at_least_two(inputs: &[Lit], sink: &mut dyn Engine) -> Lit {
    let output: Lit = sink.new_var().positive();
    for (at, &input) in inputs.iter().enumerate() {
        inputs[..at].iter().for_each(|&other| sink.add_clause(&[!input, !other, output]));
        sink.add_clause(&[&inputs[..at], &inputs[at + 1..], &[!output]].concat());
    }
    output
}
