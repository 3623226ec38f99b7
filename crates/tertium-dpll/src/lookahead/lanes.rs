use std::ops::{BitAnd, BitOr, BitOrAssign, Not};

/// A set of look-aheads. Each of up to 64 candidate variables has two lanes: one in which it is
/// true, and one in which it is false.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(16))]
pub(super) struct Lanes([u64; 2]);

/// The look-ahead that gives `value` to the candidate at `slot`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Lane {
    pub(super) slot: usize,
    pub(super) value: bool,
}

impl Lane {
    pub(super) fn opposite(self) -> Self {
        Self { value: !self.value, ..self }
    }
}

impl Lanes {
    pub(super) const SLOTS: usize = 64;
    pub(super) const NONE: Self = Self([0; 2]);
    pub(super) const ALL: Self = Self([!0; 2]);

    pub(super) fn only(lane: Lane) -> Self {
        let bit = 1 << lane.slot;
        Self(if lane.value { [0, bit] } else { [bit, 0] })
    }

    /// A bit for each slot whose lane for `value` it has.
    #[inline]
    fn side(self, value: bool) -> u64 {
        self.0[usize::from(value)]
    }

    #[inline]
    pub(super) fn contains(self, lane: Lane) -> bool {
        self.side(lane.value) >> lane.slot & 1 == 1
    }

    /// Whether it has both lanes of some candidate, which between them cover every model.
    #[inline]
    pub(super) fn is_exhaustive(self) -> bool {
        self.side(false) & self.side(true) != 0
    }

    /// The slots whose lane for `value` it has.
    #[inline]
    pub(super) fn slots(self, value: bool) -> impl Iterator<Item = usize> {
        let mut bits = self.side(value);
        std::iter::from_fn(move || {
            let slot = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
            bits &= bits - 1;
            Some(slot)
        })
    }
}

impl BitAnd for Lanes {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self([self.0[0] & other.0[0], self.0[1] & other.0[1]])
    }
}

impl BitOr for Lanes {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }
}

impl BitOrAssign for Lanes {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl Not for Lanes {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self([!self.0[0], !self.0[1]])
    }
}
