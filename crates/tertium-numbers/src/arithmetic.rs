//! Rounded division.

/// The quotient rounded down, for a positive divisor.
#[inline]
pub(crate) fn floor_div(dividend: i128, divisor: i128) -> i128 {
    debug_assert!(divisor > 0);
    // Dividing 128 bits is a library call.
    match (i64::try_from(dividend), i64::try_from(divisor)) {
        (_, Ok(1)) => dividend,
        (Ok(dividend), Ok(divisor)) => dividend.div_euclid(divisor).into(),
        _ => dividend.div_euclid(divisor),
    }
}

/// The quotient rounded up, for a positive divisor.
#[inline]
pub(crate) fn ceil_div(dividend: i128, divisor: i128) -> i128 {
    -floor_div(-dividend, divisor)
}
