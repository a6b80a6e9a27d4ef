//! SHA-256 of a specification as it was parsed, so that the layout of its file does not count.

use mucert_format::Hasher;
use mucert_inputs::Specification;
use mucert_inputs::synthesis::Gates;

pub fn specification_digest(specification: &Specification) -> [u8; 32] {
    let mut hasher = Hasher::default();
    hasher.text("specification");
    hasher.number(specification.proposition_count() as u32);
    for signal in 1..=specification.proposition_count() {
        hasher.text(specification.name(signal));
        hasher.number(specification.output_signals().contains(&signal).into());
    }
    gates(&mut hasher, specification.aliases());
    hasher.number(specification.start() as u32);
    for state in specification.states() {
        gates(&mut hasher, &state.gates);
        hasher.number(state.edges.len() as u32);
        for edge in &state.edges {
            let numbers = [edge.label.0, edge.target, edge.priority];
            numbers.into_iter().for_each(|it| hasher.number(it));
        }
    }
    hasher.finish()
}

fn gates(hasher: &mut Hasher, gates: &Gates) {
    hasher.number(gates.signals().len() as u32);
    for operands in gates.signals().map(|signal| gates.operands(signal)) {
        hasher.number(operands.len() as u32);
        operands.iter().for_each(|operand| hasher.number(operand.0));
    }
}
