//! Numbers and commas, for readers that take the usual line without a cursor.

/// 1 in each byte.
const ONES: u64 = u64::MAX / 255;

/// What follows a comma, and at most one space after it.
#[inline]
pub fn comma(text: &[u8]) -> Option<&[u8]> {
    let text = text.strip_prefix(b",")?;
    // A branch is predicted, whereas the next word would have to wait for a conditional move.
    Some(match text {
        [b' ', rest @ ..] => {
            std::hint::cold_path();
            rest
        }
        _ => text,
    })
}

/// One to nine digits. After a tenth, the caller misses the sign that must follow.
#[inline]
pub fn number(text: &[u8]) -> Option<(u32, &[u8])> {
    let bytes = u64::from_le_bytes(*text.first_chunk()?) ^ (ONES * u64::from(b'0'));
    // Digits are now 0 to 9. Any other byte has its top bit set, or gets it by adding 118.
    let others = (bytes.wrapping_add(ONES * 118) | bytes) & (ONES << 7);
    let length = others.trailing_zeros() / 8;
    // Shift in leading zeros, then join neighbours into numbers of 2, 4 and 8 digits.
    let ones = bytes.checked_shl(64 - 8 * length)?;
    let twos = (ones.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    let eight = fours.wrapping_mul(10_000 << 32 | 1) >> 32;
    if let (8, Some(digit @ b'0'..=b'9')) = (length, text.get(8)) {
        return Some((eight as u32 * 10 + u32::from(digit - b'0'), &text[9..]));
    }
    Some((eight as u32, &text[length as usize..]))
}

/// What follows LF or CRLF.
#[inline]
pub fn line_end(text: &[u8]) -> Option<&[u8]> {
    (text.strip_prefix(b"\n")).or_else(|| text.strip_prefix(b"\r\n"))
}
