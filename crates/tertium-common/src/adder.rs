//! A weighted sum in binary (Warners, 1998): weak in propagation, but small for any weights.

use std::collections::VecDeque;

use smallvec::SmallVec;

/// The digits of the total weight of the true bits, from the lowest. A digit that is always 0 is none.
/// `add` makes the sum and the carry of two or three bits.
///
/// # Errors
/// The first of `add`.
pub fn binary_sum<Bit: Copy, E>(
    terms: &[(u64, Bit)],
    mut add: impl FnMut(&[Bit]) -> Result<[Bit; 2], E>,
) -> Result<Vec<Option<Bit>>, E> {
    let all_weights = terms.iter().fold(0, |all, &(weight, _)| all | weight);
    let (mut digits, mut carries) = (Vec::new(), Vec::new());
    for place in 0.. {
        if all_weights.unbounded_shr(place) == 0 && carries.is_empty() {
            break;
        }
        let own = terms.iter().filter(|(weight, _)| weight.unbounded_shr(place) & 1 == 1);
        let mut column: VecDeque<_> = own.map(|&(_, bit)| bit).chain(carries.drain(..)).collect();
        while column.len() > 1 {
            let inputs: SmallVec<[_; 3]> = column.drain(..column.len().min(3)).collect();
            let [sum, carry] = add(&inputs)?;
            column.push_back(sum);
            carries.push(carry);
        }
        digits.push(column.pop_front());
    }
    Ok(digits)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded_cases())]

        #[test]
        fn the_digits_spell_the_total(terms in prop::collection::vec((any::<u64>(), 0..64, any::<bool>()), 0..12)) {
            let terms: Vec<_> = terms.into_iter().map(|(weight, shift, bit)| (weight >> shift, bit)).collect();
            let Ok(digits) = binary_sum(&terms, |bits| {
                let count = bits.iter().filter(|&&bit| bit).count();
                Ok::<_, std::convert::Infallible>([count % 2 == 1, count >= 2])
            });
            let spelled = digits.iter().rfold(0, |high, &digit| 2 * high + u128::from(digit == Some(true)));
            let total: u128 = terms.iter().map(|&(weight, bit)| u128::from(weight) * u128::from(bit)).sum();
            prop_assert_eq!(spelled, total);
        }
    }
}
