use rustc_hash::FxHashMap;
use tertium_cnf::{Lit, Var};

/// The engine's variable for each of the caller's numbers. A lone huge number costs one variable.
#[derive(Default)]
pub(crate) struct Numbering {
    /// For the numbers from 1 on, without a gap.
    near: Vec<Var>,
    /// For those that were far past `near` when they were first named.
    far: FxHashMap<u32, Var>,
    /// The number of each variable.
    numbers: Vec<i32>,
}

impl Numbering {
    /// How many unnamed numbers may be given variables for the sake of one that is named.
    const WIDEST_GAP: usize = 1 << 12;

    pub(crate) fn var_count(&self) -> usize {
        self.numbers.len()
    }

    /// The literal for `number`, if its variable has been named.
    #[inline]
    pub(crate) fn get(&self, number: i32) -> Option<Lit> {
        let magnitude: u32 = number.unsigned_abs();
        let var: &Var = self
            .near
            .get(magnitude.checked_sub(1)? as usize)
            .or_else(|| self.far.get(&magnitude))?;
        Some(var.lit(number > 0))
    }

    /// The literal for `number`; none for 0 and `i32::MIN`, which are not literals.
    #[inline]
    pub(crate) fn name(&mut self, number: i32) -> Option<Lit> {
        self.get(number).or_else(|| {
            let magnitude: i32 = number.checked_abs()?;
            if magnitude as usize > self.near.len() + Self::WIDEST_GAP {
                let var: Var = self.new_var(magnitude);
                self.far.insert(magnitude as u32, var);
            } else {
                for next in self.near.len() as i32 + 1..=magnitude {
                    let var: Var =
                        self.far.remove(&(next as u32)).unwrap_or_else(|| self.new_var(next));
                    self.near.push(var);
                }
            }
            self.get(number)
        })
    }

    pub(crate) fn number(&self, lit: Lit) -> i32 {
        let magnitude: i32 = self.numbers[lit.var().index()];
        if lit.is_positive() { magnitude } else { -magnitude }
    }

    fn new_var(&mut self, number: i32) -> Var {
        self.numbers.push(number);
        Var::new(self.numbers.len() - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_their_variables_as_the_gaps_close() {
        let mut numbering = Numbering::default();
        let numbers = [i32::MAX, -9000, 3, 4000, -8000, 9001, 9000];
        let literals = numbers.map(|number| numbering.name(number).unwrap());
        assert_eq!(numbers.map(|number| numbering.get(number).unwrap()), literals);
        assert_eq!(literals.map(|lit| numbering.number(lit)), numbers);
        assert_eq!(numbering.var_count(), 9002);
        assert_eq!((numbering.name(0), numbering.name(i32::MIN)), (None, None));
    }
}
