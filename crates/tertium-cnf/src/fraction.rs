//! Fractions of very many digits, for which `num-rational`'s own reduction is slow and cannot be stopped.

use num_bigint::{BigInt, BigUint, Sign};
use num_rational::BigRational;
use tertium_limits::{Meter, Stop};

/// Reduces by Euclid's algorithm, which is quick if either number is short. `denominator` is not 0.
///
/// # Errors
/// The end of the budget.
pub fn lowest_terms(
    numerator: &BigInt,
    denominator: &BigInt,
    meter: &mut Meter<'_>,
) -> Result<BigRational, Stop> {
    let mut divisor = denominator.magnitude().clone();
    let mut rest = numerator.magnitude() % &divisor;
    meter.spend(1 + numerator.bits() / 4096)?;
    while rest != BigUint::ZERO {
        meter.spend(1 + divisor.bits() / 4096)?;
        divisor %= &rest;
        std::mem::swap(&mut divisor, &mut rest);
    }
    let divisor = BigInt::from_biguint(denominator.sign(), divisor);
    Ok(BigRational::new_raw(numerator / &divisor, denominator / &divisor))
}

/// A fraction in lowest terms as a decimal such as `-0.125`, if its digits end.
pub fn to_decimal(fraction: &BigRational) -> Option<String> {
    let denominator = fraction.denom().magnitude();
    let twos = u32::try_from(denominator.trailing_zeros()?).ok()?;
    let odd = denominator >> twos;
    // Powers of five differ by over two bits, so the length leaves one candidate.
    let fives = ((odd.bits() as f64 - 0.5) / 5_f64.log2()).round() as u32;
    let five = BigUint::from(5_u8);
    if five.pow(fives) != odd {
        return None;
    }
    let places = twos.max(fives);
    let scaled = (fraction.numer().magnitude() * five.pow(places - fives)) << (places - twos);
    let mut digits = scaled.to_string();
    if places > 0 {
        digits.insert_str(0, &"0".repeat((places as usize + 1).saturating_sub(digits.len())));
        digits.insert(digits.len() - places as usize, '.');
    }
    Some(if fraction.numer().sign() == Sign::Minus { format!("-{digits}") } else { digits })
}
