//! A property, and a count, as every command prints them.

use mucert_inputs::escape;

/// The lines that state a property.
pub(crate) fn property_lines(formula: &str, declarations: &str) -> String {
    let data = declarations
        .lines()
        .map(|line| format!("data: {}\n", escape(line)));
    data.collect::<String>() + &format!("property: {}\n", escape(formula))
}

pub(crate) fn count(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}
