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

    fn into_big_with(self, change: impl FnOnce(&mut BigUint)) -> Self {
        let mut big: Box<BigUint> = match self {
            Self::Small(small) => Box::new(small.into()),
            Self::Big(big) => big,
        };
        change(&mut big);
        Self::Big(big)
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
