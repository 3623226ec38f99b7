use num_bigint::BigInt;
use tertium_cnf::{Lit, Var};
use tertium_limits::{Meter, Stop};

use crate::search::Algebra;

/// Keeps the sum of the weights of each set's models.
pub(super) struct Weighing<'a> {
    /// By variable, its weights if false and if true, unless both are 1.
    pub(super) pairs: Vec<Option<[BigInt; 2]>>,
    pub(super) meter: Meter<'a>,
}

impl Algebra for Weighing<'_> {
    type Value = BigInt;

    fn product(
        &mut self,
        fixed: impl Iterator<Item = Lit>,
        free: &[Var],
        parts: &[BigInt],
    ) -> Result<BigInt, Stop> {
        let pair_of = |var: Var| self.pairs[var.index()].as_ref();
        let either = free.iter().filter_map(|&var| pair_of(var)).map(|[no, yes]| no + yes);
        let either = either.collect::<Vec<_>>();
        let fixed =
            fixed.filter_map(|lit| Some(&pair_of(lit.var())?[usize::from(lit.is_positive())]));
        let factors = fixed.chain(&either).chain(parts).collect::<Vec<_>>();
        Ok(product(&factors, &mut self.meter)? << (free.len() - either.len()))
    }

    fn sum(&mut self, first: BigInt, second: &BigInt) -> BigInt {
        first + second
    }

    fn write(weight: &BigInt, bytes: &mut Vec<u8>) {
        bytes.extend(weight.to_signed_bytes_le());
    }

    fn read(bytes: &[u8]) -> BigInt {
        BigInt::from_signed_bytes_le(bytes)
    }
}

/// Halving the list keeps a long one from taking quadratic time.
pub(super) fn product(factors: &[&BigInt], meter: &mut Meter<'_>) -> Result<BigInt, Stop> {
    const FEW: usize = 16;
    if factors.len() > FEW {
        let (left, right) = factors.split_at(factors.len() / 2);
        let halves = [product(left, meter)?, product(right, meter)?];
        return product(&halves.each_ref(), meter);
    }
    factors.iter().try_fold(BigInt::from(1), |product, &factor| {
        meter.spend(1 + (product.bits() + factor.bits()) / 512)?;
        Ok(product * factor)
    })
}
