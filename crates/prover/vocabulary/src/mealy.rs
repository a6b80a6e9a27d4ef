//! Labels of the form `input/output`, which tools write with and without spaces.

/// Where `sign` stands in a label, other than in brackets or quotes. If the brackets do not match,
/// they are only characters.
pub fn outside_brackets(label: &str, sign: &str) -> Vec<usize> {
    let bytes = label.as_bytes();
    let (mut outside, mut all) = (Vec::new(), Vec::new());
    let (mut at, mut depth, mut is_matched) = (0, 0_usize, true);
    while at < bytes.len() {
        if bytes[at..].starts_with(sign.as_bytes()) {
            all.push(at);
            outside.extend((depth == 0).then_some(at));
        }
        at += match bytes[at..] {
            [b'\'', b'\\', _, b'\'', ..] => 4,
            // In `x', y'` the quotes are primes.
            [b'\'', _, b'\'', ..] if at == 0 || !bytes[at - 1].is_ascii_alphanumeric() => 3,
            [b'"', ..] => label[at + 1..].find('"').map_or(1, |end| end + 2),
            [b'(' | b'[' | b'{', ..] => {
                depth += 1;
                1
            }
            [b')' | b']' | b'}', ..] => {
                is_matched &= depth > 0;
                depth = depth.saturating_sub(1);
                1
            }
            _ => 1,
        };
    }
    if is_matched && depth == 0 {
        outside
    } else {
        all
    }
}

/// The input and the output of a label, each with the spaces that it has at the `/`.
pub fn sides(label: &str) -> Option<[&str; 2]> {
    let slash = outside_brackets(label, "/")
        .into_iter()
        .find(|&at| at > 0)?;
    Some([&label[..slash], &label[slash + 1..]])
}

/// A label without spaces around the `/` between its input and its output.
pub fn respelled(label: &str) -> String {
    match sides(label) {
        Some([input, output]) => format!("{}/{}", input.trim_end(), output.trim_start()),
        None => label.to_owned(),
    }
}
