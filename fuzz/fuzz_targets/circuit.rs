//! The reader of circuits, and their check: one that is accepted as an arbiter behaves as one.
#![no_main]

use mucert::check::{Certificate, Checker};
use mucert::inputs::Specification;
use mucert::inputs::synthesis::{Circuit, Literal};

const SPECIFICATION: &[u8] = include_bytes!("../../certs/controller/arbiter.ehoa");
const ARBITER: &[u8] = include_bytes!("../../certs/controller/arbiter.aag");

/// The two lowest bits of each byte say who asks in a step.
fn simulate(circuit: &Circuit, steps: &[u8]) {
    let (mut latches, mut waiting) = (vec![false; circuit.latches.len()], 0);
    for step in steps {
        let mut values = [&[false, step & 1 != 0, step & 2 != 0], &latches[..]].concat();
        let value = |values: &[bool], it: Literal| values[it.signal()] != it.is_negated();
        for signal in circuit.gates.signals() {
            let operands = circuit.gates.operands(signal);
            values.push(operands.iter().all(|&it| value(&values, it)));
        }
        let [a, b] = [0, 1].map(|at| u8::from(value(&values, circuit.outputs[at])));
        let (wanting, granted) = (waiting | step & 3, a + 2 * b);
        assert!(granted & !wanting == 0 && a + b == wanting.min(1));
        waiting = wanting & !granted;
        latches = Vec::from_iter(circuit.latches.iter().map(|&it| value(&values, it)));
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let specification = Specification::read("arbiter", SPECIFICATION).unwrap();
    let (text, mut spares) = (String::from_utf8_lossy(bytes), [Vec::new(), Vec::new()]);
    let [own, borrowed] = &mut spares;
    if let Ok(certificate) = Certificate::unpack(bytes, own)
        && Checker::new()
            .synthesis(&certificate, &specification)
            .is_ok()
    {
        simulate(
            &Circuit::read("circuit", certificate.formula).unwrap(),
            bytes,
        );
    }
    // With the arbiter's certificate, the gates are reached even if the comments are spoilt.
    let mut envelope = (*Certificate::unpack(ARBITER, borrowed).unwrap()).clone();
    envelope.formula = &text;
    if mucert_controllers::check(&envelope, &specification).is_ok() {
        simulate(&Circuit::read("circuit", &text).unwrap(), bytes);
    }
});
