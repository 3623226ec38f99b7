//! The connectives on 64 interpretations a word, in loops that the compiler vectorises.

use smallvec::{SmallVec, smallvec};

use crate::{CountBound, Top};

/// Writes the values of a formula that is neither an atom nor a constant.
pub(super) fn apply<'a>(
    top: Top<'_>,
    mut operands: impl Iterator<Item = &'a [u64]>,
    out: &mut [u64],
) {
    if let Top::Count(bound, _) = top {
        return count(bound, &operands.collect::<Vec<&[u64]>>(), out);
    }
    let Some(first) = operands.next() else { return };
    out.copy_from_slice(first);
    match top {
        Top::And(_) => merge(operands, out, |left, right| left & right),
        Top::Or(_) => merge(operands, out, |left, right| left | right),
        Top::Implies(..) => merge(operands, out, |left, right| !left | right),
        Top::Iff(..) => merge(operands, out, |left, right| !(left ^ right)),
        Top::Xor(..) => merge(operands, out, |left, right| left ^ right),
        _ => out.iter_mut().for_each(|word| *word = !*word),
    }
}

#[inline]
pub(super) fn merge<'a>(
    operands: impl Iterator<Item = &'a [u64]>,
    out: &mut [u64],
    with: impl Fn(u64, u64) -> u64,
) {
    for operand in operands {
        out.iter_mut().zip(operand).for_each(|(word, &other)| *word = with(*word, other));
    }
}

/// Adds the operands in binary, with one word for each digit of 64 counters.
fn count(bound: CountBound, operands: &[&[u64]], out: &mut [u64]) {
    let (CountBound::AtMost(target) | CountBound::AtLeast(target) | CountBound::Exactly(target)) =
        bound;
    let digit_count: usize = (usize::BITS - target.max(operands.len()).leading_zeros()) as usize;
    for (place, word) in out.iter_mut().enumerate() {
        let mut digits: SmallVec<[u64; 8]> = smallvec![0; digit_count];
        for operand in operands {
            digits.iter_mut().fold(operand[place], |carry, digit| {
                *digit ^= carry;
                carry & !*digit
            });
        }
        let (mut equal, mut greater): (u64, u64) = (u64::MAX, 0);
        for (power, &digit) in digits.iter().enumerate().rev() {
            let wanted: u64 = if target >> power & 1 == 1 { u64::MAX } else { 0 };
            greater |= equal & digit & !wanted;
            equal &= !(digit ^ wanted);
        }
        *word = match bound {
            CountBound::AtMost(_) => !greater,
            CountBound::AtLeast(_) => greater | equal,
            CountBound::Exactly(_) => equal,
        };
    }
}
