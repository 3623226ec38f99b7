use std::f64::consts::{LOG10_2, LOG10_E};
use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive, Zero};
use tertium_cnf::BigRational;
use tertium_cnf::fraction::to_decimal;

/// The sum of the weights of all models. It prints exactly: as a decimal if that ends, else as a fraction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WeightedCount {
    value: BigRational,
    has_model: bool,
}

impl WeightedCount {
    /// Of a sum in lowest terms, or of no model.
    pub(super) fn new(sum: Option<BigRational>) -> Self {
        Self { has_model: sum.is_some(), value: sum.unwrap_or_else(BigRational::zero) }
    }

    /// The sum, in lowest terms.
    pub fn value(&self) -> &BigRational {
        &self.value
    }

    /// Whether there is a model. The sum may be 0 all the same, since weights may be 0 or cancel.
    pub fn has_model(&self) -> bool {
        self.has_model
    }

    /// Whether the sum is below 0.
    pub fn is_negative(&self) -> bool {
        self.value.is_negative()
    }

    /// The logarithm of the sum's absolute value, which may be far outside the range of `f64`.
    pub fn log10(&self) -> f64 {
        const SAFE_EXPONENT: i64 = 1000;
        let (above, below) = (self.value.numer().abs(), self.value.denom());
        let quotient = |above: BigInt, below: BigInt| {
            BigRational::new_raw(above, below).to_f64().expect("a denominator is not 0")
        };
        match above.bits() as i64 - below.bits() as i64 {
            // Next to 1, rounding the quotient would lose the logarithm's leading digits.
            -1..=1 => quotient(above - below, below.clone()).ln_1p() * LOG10_E,
            exponent if exponent.abs() < SAFE_EXPONENT => quotient(above, below.clone()).log10(),
            exponent => {
                let mantissa = quotient(above << (-exponent).max(0), below << exponent.max(0));
                (exponent as f64).mul_add(LOG10_2, mantissa.log10())
            }
        }
    }
}

/// With every weight 1.
impl From<BigUint> for WeightedCount {
    fn from(count: BigUint) -> Self {
        Self::new((!count.is_zero()).then(|| BigRational::from_integer(count.into())))
    }
}

impl fmt::Display for WeightedCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&to_decimal(&self.value).unwrap_or_else(|| self.value.to_string()))
    }
}
