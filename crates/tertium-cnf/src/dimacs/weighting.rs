//! What comments say of the weights in a count (Fichte, Hecher and Shaw: Model Counting Competition Data
//! Format 1.2).
//!
//! They are comments to every other question, so a fault in them is kept until the weights are asked for.

use std::collections::BTreeMap;

use num_bigint::Sign;
use num_rational::BigRational;
use tertium_limits::{Meter, Stop};

use super::comments::variable_number;
use super::scanner::Place;
use super::text::excerpt;
use super::{Cause, Document, Warning, number};
use crate::LiteralWeights;

/// About what it takes to keep a weight, besides its digits.
const BYTES_PER_WEIGHT: usize = 256;

type Fault = (Place, Cause);

/// The weights of a document.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Weighting {
    /// Whether the file asks for more than a whole multiple of the number of its models.
    pub(super) is_weighted: bool,
    pub(super) weights: LiteralWeights,
    pub(super) fault: Option<Fault>,
}

/// The comments so far, with the file's own numbers.
#[derive(Default)]
pub(super) struct WeightComments {
    /// What a `c t` line says.
    pub(super) is_weighted: Option<bool>,
    /// If false, and if true.
    pairs: BTreeMap<u32, [Option<(Place, BigRational)>; 2]>,
    weight_fault: Option<Fault>,
    multiplier: Option<BigRational>,
    multiplier_fault: Option<Fault>,
    pub(super) bytes: usize,
}

impl WeightComments {
    /// Notes what follows `c p weight`.
    pub(super) fn note_weight(
        &mut self,
        text: &str,
        place: Place,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let words = text.split_whitespace().take(4).collect::<Vec<_>>();
        let noted = match words[..] {
            [literal, weight] | [literal, weight, "0"] => {
                number::parse(weight, meter)?.and_then(|weight| self.insert(literal, weight, place))
            }
            _ => Err(Cause::BadWeightLine),
        };
        noted.unwrap_or_else(|cause| self.refuse(place, cause));
        Ok(())
    }

    fn insert(&mut self, literal: &str, weight: BigRational, place: Place) -> Result<(), Cause> {
        let digits = literal.strip_prefix(['-', '−']);
        let Some(number @ 1..) = variable_number(digits.unwrap_or(literal)) else {
            return Err(Cause::BadWeightLine);
        };
        self.bytes +=
            BYTES_PER_WEIGHT + (weight.numer().bits() + weight.denom().bits()) as usize / 8;
        let slot = &mut self.pairs.entry(number).or_default()[usize::from(digits.is_none())];
        match slot {
            // Both are in lowest terms, and comparing them as fractions could recurse deeply.
            Some((_, first))
                if (first.numer(), first.denom()) == (weight.numer(), weight.denom()) => {}
            Some(_) => return Err(Cause::SecondWeight(signed(number, digits.is_none()))),
            None => *slot = Some((place, weight)),
        }
        Ok(())
    }

    /// Notes what follows `c MUST MULTIPLY BY`. Each preprocessor in a row may have left such a line.
    pub(super) fn note_multiplier(
        &mut self,
        text: &str,
        place: Place,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let words = text.split_whitespace().take(3).collect::<Vec<_>>();
        let factor = match words[..] {
            [factor] | [factor, "0"] => number::parse(factor, meter)?,
            _ => Err(Cause::NotANumber(excerpt(text))),
        };
        let product = match (factor, &self.multiplier) {
            (Ok(factor), Some(earlier)) => number::product(earlier, &factor, meter)?
                .ok_or_else(|| Cause::NumberTooLong(excerpt(text))),
            (factor, _) => factor,
        };
        match product {
            Ok(product) => self.multiplier = Some(product),
            Err(cause) => drop(self.multiplier_fault.get_or_insert((place, cause))),
        }
        Ok(())
    }

    /// Notes that there are weights which cannot be read.
    pub(super) fn refuse(&mut self, place: Place, cause: Cause) {
        self.weight_fault.get_or_insert((place, cause));
    }

    /// The numbers of the variables that have a weight.
    pub(super) fn variables(&self) -> impl Iterator<Item = u32> {
        self.pairs.keys().copied()
    }

    /// Gives the weights to `document`, whose shown variables are known.
    pub(super) fn apply(mut self, document: &mut Document) {
        let has_weights = !self.pairs.is_empty() || self.weight_fault.is_some();
        document.warnings.extend(has_weights.then_some(Warning::LiteralWeights));
        let mut weighting = Weighting::default();
        if self.is_weighted.unwrap_or(has_weights) {
            weighting.is_weighted = true;
            match self.weight_fault.take().map_or_else(|| self.completed(document), Err) {
                Ok(weights) => weighting.weights = weights,
                Err(fault) => weighting.fault = Some(fault),
            }
        }
        if let Some(multiplier) = self.multiplier {
            weighting.is_weighted |=
                !multiplier.is_integer() || multiplier.numer().sign() == Sign::Minus;
            weighting.weights.set_multiplier(multiplier);
        }
        weighting.fault = weighting.fault.or(self.multiplier_fault);
        *document.weighting = weighting;
    }

    /// A weight for both literals of each variable that has one.
    fn completed(&mut self, document: &mut Document) -> Result<LiteralWeights, Fault> {
        let (mut weights, mut implied, mut unshown) = (LiteralWeights::new(), None, None);
        for (number, pair) in std::mem::take(&mut self.pairs) {
            for value in [false, true] {
                let Some((place, weight)) = &pair[usize::from(value)] else { continue };
                let var = document.var(number).ok_or((*place, Cause::WeightOfNothing(number)))?;
                weights.set(var.lit(value), weight.clone());
                if pair[usize::from(!value)].is_none() {
                    let literal = signed(number, !value);
                    let rest =
                        rest_of_one(weight).ok_or((*place, Cause::MissingWeight(literal)))?;
                    weights.set(var.lit(!value), rest);
                    implied.get_or_insert(Warning::ImpliedWeight { literal });
                }
                if document.shown().is_some_and(|shown| shown.binary_search(&var).is_err()) {
                    unshown.get_or_insert(Warning::UnshownWeight { number });
                }
            }
        }
        document.warnings.extend(implied.into_iter().chain(unshown));
        Ok(weights)
    }
}

/// Only a weight strictly between 0 and 1 is taken for a probability.
fn rest_of_one(weight: &BigRational) -> Option<BigRational> {
    let rest = weight.denom() - weight.numer();
    (weight.numer().sign() == Sign::Plus && rest.sign() == Sign::Plus)
        .then(|| BigRational::new_raw(rest, weight.denom().clone()))
}

fn signed(number: u32, is_positive: bool) -> i32 {
    if is_positive { number as i32 } else { -(number as i32) }
}
