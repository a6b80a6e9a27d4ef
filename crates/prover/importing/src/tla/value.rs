//! Values of TLA+, and the sets that its operators make.

/// Two are equal just if they are in TLA+, and sets and functions are sorted.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Boolean(bool),
    Number(i64),
    String(Box<str>),
    /// A model value.
    Symbol(Box<str>),
    Set(Box<[Value]>),
    /// A record, tuple or other function, by key.
    Function(Box<[(Value, Value)]>),
}

impl Value {
    pub fn set(mut elements: Vec<Value>) -> Value {
        elements.sort();
        elements.dedup();
        Value::Set(elements.into())
    }

    pub fn function(mut entries: Vec<(Value, Value)>) -> Value {
        entries.sort();
        Value::Function(entries.into())
    }

    pub fn tuple(parts: Vec<Value>) -> Value {
        Value::Function((1..).map(Value::Number).zip(parts).collect())
    }

    /// Whether this is a function on `1..n`.
    pub fn is_tuple(&self) -> bool {
        let counts = |(entry, index): (&(Value, Value), i64)| entry.0 == Value::Number(index);
        matches!(self, Value::Function(entries) if entries.iter().zip(1..).all(counts))
    }

    /// `None` if this is no set.
    pub fn elements(&self) -> Option<&[Value]> {
        match self {
            Value::Set(elements) => Some(elements),
            _ => None,
        }
    }

    /// The number of values in this one, with itself.
    fn size(&self) -> usize {
        1 + match self {
            Value::Set(all) => all.iter().map(Value::size).sum(),
            Value::Function(all) => all
                .iter()
                .map(|(key, image)| key.size() + image.size())
                .sum(),
            _ => 0,
        }
    }
}

/// How many more values may be made in listing the sets that TLC only describes. Each method gives
/// `None` if its set does not fit.
pub struct Room(std::cell::Cell<usize>);

impl Room {
    /// For one state or action.
    pub const MOST: usize = 1 << 20;

    pub fn new() -> Self {
        Room(Room::MOST.into())
    }

    fn take(&self, size: usize) -> Option<()> {
        self.0.set(self.0.get().checked_sub(size)?);
        Some(())
    }

    fn list(&self, elements: impl Iterator<Item = Value>) -> Option<Value> {
        let admitted = elements.map(|element| self.take(element.size()).map(|()| element));
        admitted.collect::<Option<_>>().map(Value::set)
    }

    /// `low..high`
    pub fn interval(&self, low: i64, high: i64) -> Option<Value> {
        self.list((low..=high).map(Value::Number))
    }

    /// `SUBSET set`
    pub fn subsets(&self, set: &[Value]) -> Option<Value> {
        let count = 1_usize.checked_shl(set.len().try_into().ok()?)?;
        self.list((0..count).map(|mask| {
            let chosen = set.iter().zip(0..).filter(|(_, bit)| mask >> bit & 1 == 1);
            Value::Set(chosen.map(|(element, _)| element.clone()).collect())
        }))
    }

    /// The functions that give each key a value in its own set. Such are `[S -> T]`, `[a: S, b: T]`
    /// and `S \X T`.
    pub fn functions(&self, ranges: &[(Value, &[Value])]) -> Option<Value> {
        let times = |count: usize, range: &(_, &[_])| count.saturating_mul(range.1.len());
        self.list((0..ranges.iter().fold(1, times)).map(|mut number| {
            let entry = |(key, range): &(Value, &[Value])| {
                let digit = number % range.len();
                number /= range.len();
                (key.clone(), range[digit].clone())
            };
            Value::function(ranges.iter().map(entry).collect())
        }))
    }
}
