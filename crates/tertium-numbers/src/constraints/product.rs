//! The product of two integers. Division and remainder rest on it: `a = q * b + r`.

use super::{Point, Propagate, Scope};
use crate::arithmetic::{ceil_div, floor_div};
use crate::state::{Int, Outcome, State};

#[derive(Clone, Debug)]
pub(crate) struct Product {
    pub(crate) result: Int,
    pub(crate) factors: [Int; 2],
}

/// A product, or something past every bound if it is too large.
fn times(left: i128, right: i128) -> i128 {
    left.saturating_mul(right).clamp(-1 << 120, 1 << 120)
}

/// Whether an integer has to be negated so as not to be negative, if its sign is known.
fn is_negative(state: &State, int: Int) -> Option<bool> {
    (state.lower(int) >= 0 || state.upper(int) <= 0).then(|| state.lower(int) < 0)
}

fn negated_if(int: Int, is_negated: bool) -> Int {
    if is_negated { -int } else { int }
}

impl Product {
    /// The result lies among the products of the factors' ends.
    fn bound_result(&self, state: &mut State) -> Outcome {
        let [left, right] = self.factors;
        let [lefts, rights] = self.factors.map(|int| [state.lower(int), state.upper(int)]);
        let mut corners = [0, 1, 2, 3].map(|corner| times(lefts[corner / 2], rights[corner % 2]));
        corners.sort_unstable();
        let ends =
            [state.floor(left), state.ceiling(left), state.floor(right), state.ceiling(right)];
        state.infer(self.result.at_least(corners[0]), &ends)?;
        state.infer(self.result.at_most(corners[3]), &ends)
    }

    fn bound_root(&self, state: &mut State) -> Outcome {
        let (square, root) = (self.result, self.factors[0]);
        state.infer(square.at_least(0), &[])?;
        let greatest = state.upper(square).max(0).isqrt();
        for root in [root, -root] {
            state.infer(root.at_most(greatest), &[square.at_most((greatest + 1).pow(2) - 1)])?;
            if state.lower(square) > 0 {
                let short = (state.lower(square) - 1).isqrt();
                if state.lower(root) >= -short {
                    let because = [square.at_least(short * short + 1), root.at_least(-short)];
                    state.infer(root.at_least(short + 1), &because)?;
                }
            }
        }
        Ok(())
    }
}

/// Bounds `other` from above, where `result = factor * other` and the factor is not negative.
fn bound_other(state: &mut State, result: Int, factor: Int, other: Int) -> Outcome {
    let (least, most, limit) = (state.lower(factor), state.upper(factor), state.upper(result));
    if limit >= 0 && least > 0 {
        let because = [state.ceiling(result), state.floor(factor)];
        state.infer(other.at_most(floor_div(limit, least)), &because)
    } else if limit < 0 && most > 0 {
        let because = [state.ceiling(result), state.ceiling(factor), factor.at_least(0)];
        state.infer(other.at_most(-ceil_div(-limit, most)), &because)
    } else {
        Ok(())
    }
}

impl Propagate for Product {
    fn scope(&self, _: &State) -> Scope {
        Scope::both_ends([self.factors[0], self.factors[1], self.result])
    }

    fn propagate(&mut self, state: &mut State) -> Outcome {
        state.ticks += 10;
        let signs = self.factors.map(|int| is_negative(state, int));
        if let [Some(first), Some(second)] = signs {
            let (left, right) =
                (negated_if(self.factors[0], first), negated_if(self.factors[1], second));
            let result = negated_if(self.result, first != second);
            let least = times(state.lower(left), state.lower(right));
            state.infer(result.at_least(least), &[state.floor(left), state.floor(right)])?;
            let most = times(state.upper(left), state.upper(right));
            let because =
                [state.ceiling(left), state.ceiling(right), left.at_least(0), right.at_least(0)];
            state.infer(result.at_most(most), &because)?;
        } else {
            self.bound_result(state)?;
        }
        for (place, sign) in signs.into_iter().enumerate() {
            let Some(sign) = sign else { continue };
            let (factor, other) = (negated_if(self.factors[place], sign), self.factors[1 - place]);
            let result = negated_if(self.result, sign);
            bound_other(state, result, factor, other)?;
            bound_other(state, -result, factor, -other)?;
        }
        if self.factors[0] == self.factors[1] { self.bound_root(state) } else { Ok(()) }
    }

    fn holds(&self, _: &State, point: &Point) -> bool {
        times(point.get(self.factors[0]), point.get(self.factors[1])) == point.get(self.result)
    }

    fn mend(&self, state: &State, point: &mut Point) {
        point.set(
            state,
            self.result,
            times(point.get(self.factors[0]), point.get(self.factors[1])),
        );
    }
}
