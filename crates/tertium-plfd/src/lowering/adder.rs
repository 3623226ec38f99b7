//! Binary arithmetic. It propagates little, but its size grows only with the number of digits.

use tertium_common::binary_sum;
use tertium_limits::Stop;
use tertium_normal::Signal;

use super::Lowering;

impl Lowering<'_> {
    /// Whether the weights of the true signals add up to something from `least` to `most`.
    pub(super) fn total_within(
        &mut self,
        terms: &[(u64, Signal)],
        least: i128,
        most: i128,
    ) -> Result<Signal, Stop> {
        let total: Vec<Signal> = self.total(terms)?;
        let enough: Signal = self.number_at_least(&total, least);
        let too_much: Signal = self.number_at_least(&total, most.saturating_add(1));
        Ok(self.circuit.and([enough, !too_much]))
    }

    /// The binary digits of the total weight, from the lowest.
    pub(super) fn total(&mut self, terms: &[(u64, Signal)]) -> Result<Vec<Signal>, Stop> {
        self.spend(terms.len())?;
        let digits = binary_sum(terms, |bits| {
            self.spend(3)?;
            let inputs = [0, 1, 2].map(|place| bits.get(place).copied().unwrap_or(Signal::FALSE));
            let half_sum = self.circuit.xor(inputs[0], inputs[1]);
            Ok::<_, Stop>([self.circuit.xor(half_sum, inputs[2]), self.circuit.majority(inputs)])
        })?;
        Ok(digits.into_iter().map(|digit| digit.unwrap_or(Signal::FALSE)).collect())
    }

    /// Whether the number with these binary digits, from the lowest, is at least `bound`.
    pub(super) fn number_at_least(&mut self, digits: &[Signal], bound: i128) -> Signal {
        if bound <= 0 || bound.unbounded_shr(digits.len() as u32) > 0 {
            return Signal::from(bound <= 0);
        }
        (0..).zip(digits).fold(Signal::TRUE, |lower_part_suffices, (place, &digit)| {
            if bound.unbounded_shr(place) & 1 == 1 {
                self.circuit.and([digit, lower_part_suffices])
            } else {
                self.circuit.or([digit, lower_part_suffices])
            }
        })
    }
}
