use std::ops::{Add, Mul, Neg, Sub};

/// An integer variable of a [`Problem`](super::Problem).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number(pub(super) u32);

impl Number {
    /// How many were made before it.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Numbers times coefficients, plus a constant. A number may occur more than once.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sum {
    /// The coefficients with their numbers.
    pub terms: Vec<(i128, Number)>,
    /// What is added to the terms.
    pub constant: i128,
}

impl Sum {
    /// Its value, given those of the numbers.
    pub fn evaluate(&self, values: &[i128]) -> i128 {
        let terms = self.terms.iter().map(|(factor, number)| factor * values[number.index()]);
        terms.sum::<i128>() + self.constant
    }

    /// The same sum with its numbers in order, each once, and no coefficient of 0.
    #[must_use]
    pub fn merged(mut self) -> Self {
        merge_terms(&mut self.terms);
        self
    }
}

/// Sorts terms by their variables, and adds up those of each.
pub fn merge_terms<V: Copy + Ord>(terms: &mut Vec<(i128, V)>) {
    terms.sort_by_key(|&(_, variable)| variable);
    terms.dedup_by(|later, earlier| {
        let is_same = later.1 == earlier.1;
        earlier.0 += if is_same { later.0 } else { 0 };
        is_same
    });
    terms.retain(|&(factor, _)| factor != 0);
}

/// The greatest common divisor, which is 0 if all the numbers are.
pub fn gcd(numbers: impl IntoIterator<Item = i128>) -> i128 {
    let mut divisor = 0;
    for number in numbers {
        let mut other = number.abs();
        while other != 0 {
            (divisor, other) = (other, divisor % other);
        }
        if divisor == 1 {
            break;
        }
    }
    divisor
}

impl From<Number> for Sum {
    fn from(number: Number) -> Self {
        Self { terms: vec![(1, number)], constant: 0 }
    }
}

impl From<i128> for Sum {
    fn from(constant: i128) -> Self {
        Self { terms: Vec::new(), constant }
    }
}

impl Add for Sum {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.terms.extend(other.terms);
        self + other.constant
    }
}

impl Add<i128> for Sum {
    type Output = Self;

    fn add(self, constant: i128) -> Self {
        Self { constant: self.constant + constant, ..self }
    }
}

impl Mul<i128> for Sum {
    type Output = Self;

    fn mul(mut self, factor: i128) -> Self {
        self.terms.iter_mut().for_each(|term| term.0 *= factor);
        Self { constant: self.constant * factor, ..self }
    }
}

impl Neg for Sum {
    type Output = Self;

    fn neg(self) -> Self {
        self * -1
    }
}

impl Sub for Sum {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}
