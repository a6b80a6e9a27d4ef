//! A property as every command prints it.

use mucert_inputs::escape;

/// The lines that state a property.
pub(crate) fn property_lines(formula: &str, declarations: &str) -> String {
    let data = declarations
        .lines()
        .map(|line| format!("data: {}\n", escape(line)));
    data.collect::<String>() + &format!("property: {}\n", escape(formula))
}
