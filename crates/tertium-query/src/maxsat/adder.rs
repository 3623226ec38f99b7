//! A weighted sum in binary (Warners, 1998): weak in propagation, but small for any weights.

use std::collections::VecDeque;

use tertium_cnf::{ClauseSink, Lit};
use tertium_limits::{Budget, Meter, Stop};

/// The bits of a sum, the least first. A bit that is always 0 has no literal.
pub(super) struct BinarySum {
    bits: Vec<Option<Lit>>,
}

impl BinarySum {
    /// Defines the sum of the weights of the true literals.
    pub(super) fn new(
        terms: impl Iterator<Item = (Lit, u64)>,
        sink: &mut impl ClauseSink,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut columns: Vec<VecDeque<Lit>> = vec![VecDeque::new(); 64];
        for (lit, weight) in terms {
            (0..64)
                .filter(|bit| weight >> bit & 1 == 1)
                .for_each(|bit| columns[bit].push_back(lit));
        }
        let mut meter: Meter<'_> = budget.meter();
        let mut bits: Vec<Option<Lit>> = Vec::new();
        let mut carries: Vec<Lit> = Vec::new();
        let mut columns = columns.into_iter();
        while columns.len() > 0 || !carries.is_empty() {
            let mut column: VecDeque<Lit> = columns.next().unwrap_or_default();
            column.extend(carries.drain(..));
            while column.len() > 1 {
                meter.spend(16)?;
                let inputs: Vec<Lit> = column.drain(..column.len().min(3)).collect();
                column.push_back(parity(&inputs, sink));
                carries.push(at_least_two(&inputs, sink));
            }
            bits.push(column.pop_front());
        }
        Ok(Self { bits })
    }

    /// Requires the sum to be at most `bound`.
    pub(super) fn limit(&self, bound: u64, sink: &mut impl ClauseSink) {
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

fn parity(inputs: &[Lit], sink: &mut impl ClauseSink) -> Lit {
    let output: Lit = sink.new_var().positive();
    for trues in 0..1u32 << inputs.len() {
        let mut clause: Vec<Lit> = vec![output ^ (trues.count_ones() % 2 == 0)];
        clause.extend((0..).zip(inputs).map(|(at, &input)| input ^ (trues >> at & 1 == 1)));
        sink.add_clause(&clause);
    }
    output
}

/// For two or three inputs.
fn at_least_two(inputs: &[Lit], sink: &mut impl ClauseSink) -> Lit {
    let output: Lit = sink.new_var().positive();
    for (at, &input) in inputs.iter().enumerate() {
        inputs[..at].iter().for_each(|&other| sink.add_clause(&[!input, !other, output]));
        sink.add_clause(&[&inputs[..at], &inputs[at + 1..], &[!output]].concat());
    }
    output
}
