//! What was worked out about values without a generic. That logs nothing, so it is the same
//! every time. Only speed depends on this file.

use super::{Callee, Sort, Value};
use std::collections::{HashMap, HashSet};

/// All is forgotten once it has so many symbols.
const SYMBOLS: usize = 1 << 23;

#[derive(Default)]
pub struct Memo {
    pub results: HashMap<(Callee, Vec<Value>), Value>,
    sorted: HashMap<Sort, HashSet<Value>>,
    symbols: usize,
}

impl Memo {
    pub fn note_result(&mut self, call: (Callee, Vec<Value>), result: Value) -> Value {
        if call.1.iter().all(|value| value.innermost().is_none()) {
            self.make_room(call.1.iter().chain([&result]).map(Value::size).sum());
            self.results.insert(call, result.clone());
        }
        result
    }

    pub fn has_sort(&self, value: &Value, sort: &Sort) -> bool {
        value.head().is_some() && self.sorted.get(sort).is_some_and(|all| all.contains(value))
    }

    pub fn note_sort(&mut self, value: &Value, sort: &Sort) {
        if value.head().is_some() && value.innermost().is_none() {
            self.make_room(value.size());
            let values = self.sorted.entry(sort.clone()).or_default();
            values.insert(value.clone());
        }
    }

    fn make_room(&mut self, symbols: usize) {
        if self.symbols > SYMBOLS {
            *self = Memo::default();
        }
        self.symbols += 8 + symbols;
    }
}
