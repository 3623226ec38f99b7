//! Writes the numbers of a proof. Their signs and lengths cannot be predicted, so a usual number is put
//! together in a word without a branch, written whole, and cut to its length.

/// In decimal, and then a space.
#[inline(always)]
pub(super) fn push_text(bytes: &mut Vec<u8>, number: i64) {
    let magnitude = number.unsigned_abs();
    if magnitude >= 100_000_000 {
        return push_long_text(bytes, number);
    }
    // Each step splits every lane in two by a division, done as a product and a shift.
    let fours = (magnitude / 10_000) | ((magnitude % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    let digits = tens | ((twos - 10 * tens) << 8);
    let leading_zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
    let text = (digits | u64::from_le_bytes([b'0'; 8])) >> (8 * leading_zeros);

    let (start, sign) = (bytes.len(), usize::from(number < 0));
    bytes.extend_from_slice(&[b'-'; 10]);
    let room = &mut bytes[start + sign..];
    room[..8].copy_from_slice(&text.to_le_bytes());
    room[8 - leading_zeros] = b' ';
    bytes.truncate(start + sign + 9 - leading_zeros);
}

#[cold]
fn push_long_text(bytes: &mut Vec<u8>, number: i64) {
    bytes.extend_from_slice(format!("{number} ").as_bytes());
}

/// The sign and then the magnitude, seven bits in a byte. All bytes but the last have their highest bit set.
#[inline(always)]
pub(super) fn push_binary(bytes: &mut Vec<u8>, number: i64) {
    let mut code = number.unsigned_abs() << 1 | u64::from(number < 0);
    while code >= 1 << 28 {
        bytes.push(code as u8 | 0x80);
        code >>= 7;
    }
    let halves = (code & 0x3fff | (code >> 14) << 16) as u32;
    let groups = halves & 0x007f_007f | (halves & 0x3f80_3f80) << 1;
    let last = (groups | 1).ilog2() / 8;
    let start = bytes.len();
    bytes.extend_from_slice(&(groups | 0x8080_8080 & ((1 << (8 * last)) - 1)).to_le_bytes());
    bytes.truncate(start + last as usize + 1);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbers() -> impl Iterator<Item = i64> {
        let powers = (0..62).map(|exponent| 1 << exponent).chain((0..19).map(|n| 10i64.pow(n)));
        let spread = (0..10_000).map(|step| step * 10_001);
        let magnitudes = powers.flat_map(|power| power - 1..=power + 1).chain(spread);
        magnitudes.flat_map(|magnitude| [magnitude, -magnitude])
    }

    #[test]
    fn text_is_plain_decimal() {
        for number in numbers() {
            let mut bytes = b"d ".to_vec();
            push_text(&mut bytes, number);
            assert_eq!(bytes, format!("d {number} ").as_bytes());
        }
    }

    #[test]
    fn bytes_read_back_and_are_no_longer_than_needed() {
        for number in numbers() {
            let mut bytes = Vec::new();
            push_binary(&mut bytes, number);
            let (&last, rest) = bytes.split_last().unwrap();
            assert!(last < 0x80 && (last > 0 || number == 0) && rest.iter().all(|&b| b >= 0x80));
            let code = bytes.iter().rev().fold(0, |code, &byte| code << 7 | i64::from(byte & 0x7f));
            assert_eq!(code, 2 * number.abs() + i64::from(number < 0));
        }
    }
}
