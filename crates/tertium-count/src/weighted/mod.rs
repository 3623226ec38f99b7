//! Weighted counting, in exact fractions.
//!
//! Each variable's two weights are scaled to whole numbers, so the search only adds and multiplies, and
//! the one division comes at the end. A variable whose weights are equal scales the result and nothing
//! else, so simplification may still remove it.

mod algebra;
mod count;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::One;
use tertium_cnf::fraction::lowest_terms;
use tertium_cnf::{BigRational, LiteralWeights};
use tertium_limits::{Budget, Meter, SizeLimit, Stop};

use self::algebra::{Weighing, product};
pub use self::count::WeightedCount;
use crate::simplify::{Role, simplify};
use crate::{Counter, search};

const BIT_LIMIT: SizeLimit =
    SizeLimit::new(1 << 23, "bits in a weighted count", "round the weights to fewer digits");

impl Counter<'_> {
    /// The exact sum of the models' weights. Only the weights of the counted variables have a part in it.
    ///
    /// ```
    /// use tertium_cnf::{BigRational, Cnf, LiteralWeights, Var};
    /// use tertium_count::Counter;
    /// use tertium_limits::Budget;
    ///
    /// let cnf = Cnf::from_numbers(&[&[1, 2]]).unwrap();
    /// let mut weights = LiteralWeights::new();
    /// weights.set(Var::new(0).positive(), BigRational::new(1.into(), 3.into()));
    /// let count = Counter::new(&cnf).weighted_count(&weights, &Budget::unlimited())?;
    /// assert_eq!(count.to_string(), "5/3");
    /// # Ok::<(), tertium_limits::Stop>(())
    /// ```
    ///
    /// # Errors
    /// A [`Stop`] if the budget runs out, or if the weights together have more than 2^23 bits.
    pub fn weighted_count(
        &self,
        weights: &LiteralWeights,
        budget: &Budget,
    ) -> Result<WeightedCount, Stop> {
        budget.check()?;
        let meter = &mut budget.meter();
        let mut roles = vec![Role::Hidden; self.var_count()];
        self.counted_vars().into_iter().for_each(|var| roles[var.index()] = Role::Counted);

        let mut scale = Scale::default();
        scale
            .multiply(weights.multiplier().numer().clone(), weights.multiplier().denom().clone())?;
        let mut pairs = BTreeMap::new();
        for (var, pair) in weights.iter() {
            let Some(role @ Role::Counted) = roles.get_mut(var.index()) else { continue };
            let ([if_false, if_true], denominator) = over_one_denominator(pair, meter)?;
            if if_false == if_true {
                scale.multiply(if_true, denominator)?;
            } else {
                scale.admit(if_false.bits().max(if_true.bits()), &denominator)?;
                pairs.insert(var, [if_false, if_true]);
                *role = Role::Kept;
            }
        }

        let Some(problem) = simplify(self.clauses(), roles, &self.schedule, self.engines, budget)?
        else {
            return Ok(WeightedCount::new(None));
        };
        let pairs = problem.kept_as.iter().map(|kept| pairs.remove(kept.as_ref()?)).collect();
        let mut weighing = Weighing { pairs, meter: budget.meter() };
        let sum = search::run(&problem, &mut weighing, &self.schedule, budget)?;
        Ok(WeightedCount::new(sum.map(|sum| scale.apply(sum, meter)).transpose()?))
    }
}

/// The two numerators, and their least common denominator.
fn over_one_denominator(
    [first, second]: &[BigRational; 2],
    meter: &mut Meter<'_>,
) -> Result<([BigInt; 2], BigInt), Stop> {
    let ratio = lowest_terms(first.denom(), second.denom(), meter)?;
    let numerators = [first.numer() * ratio.denom(), second.numer() * ratio.numer()];
    Ok((numerators, first.denom() * ratio.denom()))
}

/// The fraction by which the search's whole number is multiplied, as its factors.
#[derive(Default)]
struct Scale {
    numerators: Vec<BigInt>,
    /// How often each occurs.
    denominators: BTreeMap<BigInt, u32>,
    /// About the length of the result.
    bits: u64,
}

impl Scale {
    fn multiply(&mut self, numerator: BigInt, denominator: BigInt) -> Result<(), Stop> {
        self.admit(numerator.bits(), &denominator)?;
        self.numerators.push(numerator);
        Ok(())
    }

    /// Divides by `denominator`, for a numerator of so many bits that comes later.
    fn admit(&mut self, numerator_bits: u64, denominator: &BigInt) -> Result<(), Stop> {
        self.bits += numerator_bits.max(denominator.bits()).saturating_sub(1);
        *self.denominators.entry(denominator.clone()).or_default() += 1;
        BIT_LIMIT.admit(self.bits)
    }

    /// Cancels the short denominators one by one, which is far quicker than their product at once.
    fn apply(self, sum: BigInt, meter: &mut Meter<'_>) -> Result<BigRational, Stop> {
        let mut numerator = sum * product(&self.numerators.iter().collect::<Vec<_>>(), meter)?;
        let mut factors = Vec::new();
        for (denominator, count) in self.denominators {
            for left in (0..count).rev() {
                let (above, below) = lowest_terms(&numerator, &denominator, meter)?.into_raw();
                numerator = above;
                if below == denominator {
                    factors.push(denominator.pow(left + 1));
                    break;
                }
                factors.extend(Some(below).filter(|below| !below.is_one()));
            }
        }
        Ok(BigRational::new_raw(numerator, product(&factors.iter().collect::<Vec<_>>(), meter)?))
    }
}
