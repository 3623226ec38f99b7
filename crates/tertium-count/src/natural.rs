use num_bigint::BigUint;

/// A count. Most are small, and those need no allocation.
#[derive(Clone, Debug)]
pub(crate) enum Natural {
    Small(u64),
    Big(Box<BigUint>),
}

impl Natural {
    pub(crate) fn power_of_two(exponent: usize) -> Self {
        if exponent < 64 {
            Self::Small(1 << exponent)
        } else {
            Self::Big(Box::new(BigUint::from(1_u8) << exponent))
        }
    }

    /// The product of the numbers of `items`. Halving the list keeps a long one from taking quadratic time.
    pub(crate) fn product<'a, T>(items: &'a [T], number: &impl Fn(&'a T) -> &'a Self) -> Self {
        const FEW: usize = 32;
        if items.len() <= FEW {
            return items.iter().map(number).fold(Self::Small(1), Self::times);
        }
        let (left, right): (&[T], &[T]) = items.split_at(items.len() / 2);
        Self::product(left, number).times(&Self::product(right, number))
    }

    pub(crate) fn plus(self, other: &Self) -> Self {
        match (self, other) {
            (Self::Small(a), &Self::Small(b)) if let Some(sum) = a.checked_add(b) => {
                Self::Small(sum)
            }
            (this, &Self::Small(b)) => this.into_big_with(|a| *a += b),
            (this, Self::Big(b)) => this.into_big_with(|a| *a += &**b),
        }
    }

    pub(crate) fn times(self, other: &Self) -> Self {
        match (self, other) {
            (Self::Small(0), _) | (_, Self::Small(0)) => Self::Small(0),
            (Self::Small(a), &Self::Small(b)) if let Some(product) = a.checked_mul(b) => {
                Self::Small(product)
            }
            (this, Self::Small(1)) => this,
            (this, &Self::Small(b)) => this.into_big_with(|a| *a *= b),
            (this, Self::Big(b)) => this.into_big_with(|a| *a *= &**b),
        }
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        match self {
            Self::Small(_) => 0,
            Self::Big(big) => 2 * size_of::<BigUint>() + big.bits() as usize / 8,
        }
    }

    /// Appends its digits, from the lowest.
    pub(crate) fn write(&self, bytes: &mut Vec<u8>) {
        match self {
            Self::Small(small) => bytes.extend(small.to_le_bytes()),
            Self::Big(big) => bytes.extend(big.iter_u32_digits().flat_map(u32::to_le_bytes)),
        }
    }

    pub(crate) fn read(bytes: &[u8]) -> Self {
        match bytes.try_into() {
            Ok(small) => Self::Small(u64::from_le_bytes(small)),
            Err(_) => {
                let digits = bytes.as_chunks().0.iter().map(|&digit| u32::from_le_bytes(digit));
                Self::Big(Box::new(BigUint::new(digits.collect())))
            }
        }
    }

    fn into_big_with(self, change: impl FnOnce(&mut BigUint)) -> Self {
        let mut big: Box<BigUint> = match self {
            Self::Small(small) => Box::new(small.into()),
            Self::Big(big) => big,
        };
        change(&mut big);
        Self::Big(big)
    }
}

impl From<BigUint> for Natural {
    fn from(big: BigUint) -> Self {
        u64::try_from(&big).map_or_else(|_| Self::Big(Box::new(big)), Self::Small)
    }
}

impl From<Natural> for BigUint {
    fn from(natural: Natural) -> Self {
        match natural {
            Natural::Small(small) => small.into(),
            Natural::Big(big) => *big,
        }
    }
}
