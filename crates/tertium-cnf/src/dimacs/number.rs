//! Exact numbers as counters and preprocessors write them: `0.25`, `2.5e-1`, `1/4` and `2**-2`.

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use tertium_limits::{Meter, Stop};

use super::Cause;
use super::text::excerpt;
use crate::fraction::{lowest_terms, to_decimal};

/// A decimal's digits and its exponent add up to at most this.
const MOST_DIGITS: u64 = 100_000;
/// Of a power, and of a product of multipliers.
const MOST_BITS: u64 = 1 << 22;
/// Past this, a decimal or a power of two is shorter in another notation.
const SHORT_BITS: u64 = 256;

enum Flaw {
    Malformed,
    TooLong,
}

/// A numerator and a denominator that may have common factors.
type Unreduced = (BigInt, BigInt);

pub(super) fn parse(word: &str, meter: &mut Meter<'_>) -> Result<Result<BigRational, Cause>, Stop> {
    Ok(match unreduced(&word.replace('−', "-")) {
        Ok((numerator, denominator)) => {
            meter.spend((numerator.bits() + denominator.bits()) / 64)?;
            Ok(lowest_terms(&numerator, &denominator, meter)?)
        }
        Err(Flaw::Malformed) => Err(Cause::NotANumber(excerpt(word))),
        Err(Flaw::TooLong) => Err(Cause::NumberTooLong(excerpt(word))),
    })
}

/// None if it would be too long.
pub(super) fn product(
    left: &BigRational,
    right: &BigRational,
    meter: &mut Meter<'_>,
) -> Result<Option<BigRational>, Stop> {
    let (numerator, denominator) = (left.numer() * right.numer(), left.denom() * right.denom());
    let is_short = numerator.bits().max(denominator.bits()) <= MOST_BITS + 1;
    is_short.then(|| lowest_terms(&numerator, &denominator, meter)).transpose()
}

/// A text that [`parse`] reads as `number`.
pub(super) fn spell(number: &BigRational) -> String {
    let exponent = number.numer().bits().saturating_sub(1);
    if number.is_integer()
        && exponent > SHORT_BITS
        && *number.numer() == BigInt::from(1) << exponent
    {
        return format!("2**{exponent}");
    }
    let decimal = (number.denom().bits() <= SHORT_BITS).then(|| to_decimal(number));
    decimal.flatten().unwrap_or_else(|| number.to_string())
}

fn unreduced(word: &str) -> Result<Unreduced, Flaw> {
    let (is_negative, word) = split_sign(word);
    let (numerator, denominator) = if let Some((above, below)) = word.split_once('/') {
        let (above, below) = (decimal(above)?, decimal(below)?);
        (above.0 * below.1, above.1 * below.0)
    } else if let Some((base, exponent)) = word.split_once("**").or_else(|| word.split_once('^')) {
        power(&whole(base)?, exponent_of(exponent)?)?
    } else {
        decimal(word)?
    };
    if denominator.sign() == Sign::NoSign {
        return Err(Flaw::Malformed);
    }
    Ok((if is_negative { -numerator } else { numerator }, denominator))
}

fn decimal(text: &str) -> Result<Unreduced, Flaw> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (units, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (digits, exponent) = (whole(&[units, places].concat())?, exponent_of(exponent)?);
    if (units.len() + places.len()) as u64 + u64::from(exponent.unsigned_abs()) > MOST_DIGITS {
        return Err(Flaw::TooLong);
    }
    let (above, below) = power(&10.into(), exponent - places.len() as i32)?;
    Ok((digits * above, below))
}

fn power(base: &BigInt, exponent: i32) -> Result<Unreduced, Flaw> {
    let times = exponent.unsigned_abs();
    if base.bits().saturating_sub(1) * u64::from(times) > MOST_BITS {
        return Err(Flaw::TooLong);
    }
    Ok(if exponent < 0 { (1.into(), base.pow(times)) } else { (base.pow(times), 1.into()) })
}

fn whole(digits: &str) -> Result<BigInt, Flaw> {
    if digits.len() as u64 > MOST_DIGITS {
        return Err(Flaw::TooLong);
    }
    only_digits(digits)?.parse().map_err(|_| Flaw::Malformed)
}

fn exponent_of(text: &str) -> Result<i32, Flaw> {
    only_digits(split_sign(text).1)?;
    text.parse().map_err(|_| Flaw::TooLong)
}

fn only_digits(text: &str) -> Result<&str, Flaw> {
    let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    if is_number { Ok(text) } else { Err(Flaw::Malformed) }
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}
