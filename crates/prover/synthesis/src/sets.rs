//! Sets of letters, that is of values for all propositions, as binary decision diagrams.
//!
//! The same labels recur in state after state, so each diagram is stored once and each result is
//! remembered.

use biodivine_lib_bdd::{Bdd, BddPartialValuation, BddVariable, BddVariableSet, op_function};
use indexmap::{IndexMap, IndexSet};
use mucert_inputs::synthesis::Literal;
use mucert_inputs::{Error, ErrorKind, Specification, limits};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::Hash;

/// One diagram may have this share of all nodes. Making it takes many times its own size.
const SHARE: u64 = 32;
/// The cost of calling the library, in nodes handled.
const CALL: u64 = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Set(u32);

impl Set {
    pub const EMPTY: Set = Set(0);
    pub const ALL: Set = Set(1);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    And(Set),
    Or(Set),
    Minus(Set),
    Given(Literal),
    ForAll(usize),
    SomeOutputs,
    AllInputs,
}

/// What is known of a set without looking into it.
#[derive(Clone, Copy)]
struct Summary {
    /// Of the first 64 variables, those that are false in every letter, and those that are true.
    fixed: [u64; 2],
    /// The place in `Sets::splits` of the first input that matters.
    first_input: usize,
    /// The variable of the first output that matters.
    first_output: usize,
}

pub(crate) struct Sets {
    variables: BddVariableSet,
    /// The signal of each variable, and the variable of each signal.
    signals: Vec<usize>,
    variable_of: Vec<BddVariable>,
    /// The inputs in the order in which cases are split by them.
    splits: Vec<usize>,
    /// For each variable its place in `splits`; `usize::MAX` for an output.
    places: Vec<usize>,
    diagrams: IndexSet<Bdd, FxBuildHasher>,
    summaries: Vec<Summary>,
    results: FxHashMap<(Set, Operation), Set>,
    nodes: u64,
    /// About the number of nodes handled so far.
    pub work: u64,
}

impl Sets {
    /// The diagrams have the propositions in the order of their first mention, which keeps related
    /// ones together. Cases are split by the most often mentioned input first: that is the one
    /// that selects among the others.
    pub fn new(specification: &Specification) -> Result<Self, Error> {
        let count = specification.header().names.len();
        let (mut mentions, mut signals) = (vec![0u64; count + 1], Vec::new());
        let states = specification.states().iter().map(|state| &state.gates);
        for gates in [&specification.header().aliases].into_iter().chain(states) {
            for operand in gates.signals().flat_map(|signal| gates.operands(signal)) {
                if let signal @ 1.. = operand.signal()
                    && signal <= count
                {
                    signals.extend((mentions[signal] == 0).then_some(signal));
                    mentions[signal] += 1;
                }
            }
        }
        signals.extend((1..=count).filter(|&signal| mentions[signal] == 0));
        let mut variable_of = vec![BddVariable::from_index(0); count + 1];
        for (index, &signal) in signals.iter().enumerate() {
            variable_of[signal] = BddVariable::from_index(index);
        }
        let mut splits = specification.header().inputs.to_vec();
        splits.sort_by_key(|&signal| (std::cmp::Reverse(mentions[signal]), variable_of[signal]));
        let place = |signal| splits.iter().position(|input| input == signal);
        let mut sets = Sets {
            variables: BddVariableSet::new_anonymous(count as u16),
            places: Vec::from_iter(
                signals
                    .iter()
                    .map(|signal| place(signal).unwrap_or(usize::MAX)),
            ),
            signals,
            variable_of,
            splits,
            diagrams: IndexSet::default(),
            summaries: Vec::new(),
            results: FxHashMap::default(),
            nodes: 0,
            work: 0,
        };
        sets.store(sets.variables.mk_false())?;
        sets.store(sets.variables.mk_true())?;
        Ok(sets)
    }

    /// The letters that make these literals of propositions true.
    pub fn cube(&mut self, literals: &[Literal]) -> Result<Set, Error> {
        let mut values = BddPartialValuation::empty();
        for literal in literals {
            let variable = self.variable_of[literal.signal()];
            if values.get_value(variable) == Some(literal.is_negated()) {
                return Ok(Set::EMPTY);
            }
            values.set_value(variable, !literal.is_negated());
        }
        self.store(self.variables.mk_conjunctive_clause(&values))
    }

    pub fn and(&mut self, one: Set, other: Set) -> Result<Set, Error> {
        match (one.min(other), one.max(other)) {
            (Set::ALL, set) => Ok(set),
            _ if one == other => Ok(one),
            _ if self.are_apart(one, other) => Ok(Set::EMPTY),
            (low, high) => self.apply(low, Operation::And(high)),
        }
    }

    pub fn or(&mut self, one: Set, other: Set) -> Result<Set, Error> {
        match (one.min(other), one.max(other)) {
            (Set::EMPTY, set) => Ok(set),
            (Set::ALL, _) => Ok(Set::ALL),
            _ if one == other => Ok(one),
            (low, high) => self.apply(low, Operation::Or(high)),
        }
    }

    pub fn minus(&mut self, one: Set, other: Set) -> Result<Set, Error> {
        match other {
            _ if other == Set::ALL || one == other => Ok(Set::EMPTY),
            _ if self.are_apart(one, other) => Ok(one),
            _ => self.apply(one, Operation::Minus(other)),
        }
    }

    /// Joins neighbours first, which keeps the diagrams on the way small.
    pub fn union(&mut self, sets: &[Set]) -> Result<Set, Error> {
        match sets {
            [] => Ok(Set::EMPTY),
            [only] => Ok(*only),
            _ => {
                let (left, right) = sets.split_at(sets.len() / 2);
                let (left, right) = (self.union(left)?, self.union(right)?);
                self.or(left, right)
            }
        }
    }

    /// For each tag, in the order of their first use, the union of its sets.
    pub fn by_tag<T: Copy + Eq + Hash>(
        &mut self,
        sets: &[(T, Set)],
    ) -> Result<Vec<(T, Set)>, Error> {
        let mut groups = IndexMap::<T, Vec<Set>, FxBuildHasher>::default();
        (sets.iter()).for_each(|&(tag, set)| groups.entry(tag).or_default().push(set));
        self.work += sets.len() as u64;
        let join = |(tag, group): (T, Vec<Set>)| Ok((tag, self.union(&group)?));
        groups.into_iter().map(join).collect()
    }

    /// The letters that are in the set once `literal` is made true.
    pub fn given(&mut self, set: Set, literal: Literal) -> Result<Set, Error> {
        let variable = self.variable_of[literal.signal()].to_index();
        let against = self.summary(set).fixed[usize::from(literal.is_negated())];
        match variable < 64 && against >> variable & 1 == 1 {
            true => Ok(Set::EMPTY),
            false => self.apply(set, Operation::Given(literal)),
        }
    }

    /// [`given`](Self::given) for each of some tagged sets, without those that become empty.
    pub fn each_given<T: Copy>(
        &mut self,
        sets: &[(T, Set)],
        literal: Literal,
    ) -> Result<Vec<(T, Set)>, Error> {
        self.each(sets, |own, set| own.given(set, literal))
    }

    /// Changes each of some tagged sets, and drops those that become empty.
    pub fn each<T: Copy>(
        &mut self,
        sets: &[(T, Set)],
        change: impl Fn(&mut Self, Set) -> Result<Set, Error>,
    ) -> Result<Vec<(T, Set)>, Error> {
        self.work += sets.len() as u64;
        let mut changed = Vec::new();
        for &(tag, set) in sets {
            changed.extend(Some((tag, change(self, set)?)).filter(|&(_, set)| set != Set::EMPTY));
        }
        Ok(changed)
    }

    /// The letters that are in the set with both values of one proposition.
    pub fn for_all(&mut self, set: Set, signal: usize) -> Result<Set, Error> {
        self.apply(set, Operation::ForAll(signal))
    }

    /// The inputs for which some outputs make a letter of the set.
    pub fn some_outputs(&mut self, set: Set) -> Result<Set, Error> {
        self.apply(set, Operation::SomeOutputs)
    }

    /// The outputs for which some inputs make a letter of the set.
    pub fn some_inputs(&mut self, set: Set) -> Result<Set, Error> {
        let others = self.minus(Set::ALL, set)?;
        let never = self.all_inputs(others)?;
        self.minus(Set::ALL, never)
    }

    /// The outputs that make a letter of the set with all inputs.
    pub fn all_inputs(&mut self, set: Set) -> Result<Set, Error> {
        let [low, high] = self.summary(set).fixed;
        let mut fixed =
            (0..self.places.len().min(64)).filter(|variable| (low | high) >> variable & 1 == 1);
        if self.first_input([set]).is_none() {
            Ok(set)
        } else if fixed.any(|variable| self.places[variable] != usize::MAX) {
            Ok(Set::EMPTY)
        } else {
            self.apply(set, Operation::AllInputs)
        }
    }

    /// The input by which to split these sets, unless none matters.
    pub fn first_input(&self, sets: impl IntoIterator<Item = Set>) -> Option<usize> {
        let places = sets.into_iter().map(|set| self.summary(set).first_input);
        self.splits.get(places.min()?).copied()
    }

    /// The same for an output.
    pub fn first_output(&self, sets: impl IntoIterator<Item = Set>) -> Option<usize> {
        let variables = sets.into_iter().map(|set| self.summary(set).first_output);
        self.signals.get(variables.min()?).copied()
    }

    pub fn depends_on(&self, set: Set, signal: usize) -> bool {
        (self.diagram(set)).support_set_contains(&self.variable_of[signal])
    }

    /// The number of letters.
    pub fn size(&self, set: Set) -> f64 {
        self.diagram(set).cardinality()
    }

    /// A letter of the set with as few true propositions as can be, in the order of the signals.
    pub fn letter(&self, set: Set) -> Option<Vec<Literal>> {
        let values = self.diagram(set).most_negative_valuation()?;
        let value = |signal| Literal::of(signal).negated_if(!values[self.variable_of[signal]]);
        Some((1..=self.signals.len()).map(value).collect())
    }

    fn diagram(&self, set: Set) -> &Bdd {
        &self.diagrams[set.0 as usize]
    }

    fn summary(&self, set: Set) -> Summary {
        self.summaries[set.0 as usize]
    }

    /// May be false although the sets are disjoint.
    fn are_apart(&mut self, one: Set, other: Set) -> bool {
        self.work += 1;
        let ([low, high], theirs) = (self.summary(one).fixed, self.summary(other).fixed);
        one.min(other) == Set::EMPTY || low & theirs[1] | high & theirs[0] != 0
    }

    fn apply(&mut self, set: Set, operation: Operation) -> Result<Set, Error> {
        self.work += 1;
        if set <= Set::ALL && !matches!(operation, Operation::Minus(_)) {
            return Ok(set);
        } else if let Some(&result) = self.results.get(&(set, operation)) {
            return Ok(result);
        }
        let (own, most) = (
            self.diagram(set),
            crate::bounds::DIAGRAM_NODES.most() / SHARE,
        );
        let binary = |other, function: fn(Option<bool>, Option<bool>) -> Option<bool>| {
            let other = self.diagram(other);
            let result = Bdd::binary_op_with_limit(most as usize, own, other, function);
            (result, other.size())
        };
        let is_input = |variable: BddVariable| self.places[variable.to_index()] != usize::MAX;
        let (result, other_size) = match operation {
            Operation::And(other) => binary(other, op_function::and),
            Operation::Or(other) => binary(other, op_function::or),
            Operation::Minus(other) => binary(other, op_function::and_not),
            Operation::Given(literal) => {
                let variable = self.variable_of[literal.signal()];
                (Some(own.var_restrict(variable, !literal.is_negated())), 0)
            }
            Operation::ForAll(signal) => (Some(own.var_for_all(self.variable_of[signal])), 0),
            Operation::SomeOutputs => (
                Some(own.exists_trigger(|variable| !is_input(variable))),
                own.size(),
            ),
            Operation::AllInputs => (Some(own.for_all_trigger(is_input)), own.size()),
        };
        let too_large = || {
            let limit = crate::bounds::DIAGRAM_NODES;
            Error::new(ErrorKind::Limit, format!("{limit}, or {most} in one"))
        };
        let result = result.ok_or_else(too_large)?;
        self.work += CALL + (own.size() + other_size + result.size()) as u64;
        let result = self.store(result)?;
        self.results.try_reserve(1).map_err(limits::out_of_memory)?;
        self.results.insert((set, operation), result);
        self.nodes += 2;
        crate::bounds::DIAGRAM_NODES.check(self.nodes)?;
        Ok(result)
    }

    fn store(&mut self, diagram: Bdd) -> Result<Set, Error> {
        let (index, is_new) = self.diagrams.insert_full(diagram);
        if is_new {
            let diagram = &self.diagrams[index];
            self.nodes += CALL + diagram.size() as u64;
            crate::bounds::DIAGRAM_NODES.check(self.nodes)?;
            let summary = summary(diagram, &self.places);
            limits::push(&mut self.summaries, summary)?;
        }
        Ok(Set(index as u32))
    }
}

/// The library stores each node after those that it leads to.
fn summary(diagram: &Bdd, places: &[usize]) -> Summary {
    let mut fixed = vec![[u64::MAX; 2], [0; 2]];
    let (mut first_input, mut first_output) = (usize::MAX, usize::MAX);
    for node in diagram.pointers().skip(2) {
        let variable = diagram.var_of(node).to_index();
        let bit = 1u64.checked_shl(variable as u32).unwrap_or(0);
        let [low, high] = [diagram.low_link_of(node), diagram.high_link_of(node)];
        let [low, high] = [fixed[low.to_index()], fixed[high.to_index()]];
        fixed.push([(low[0] | bit) & high[0], low[1] & (high[1] | bit)]);
        first_input = first_input.min(places[variable]);
        if places[variable] == usize::MAX {
            first_output = first_output.min(variable);
        }
    }
    Summary {
        fixed: fixed[diagram.root_pointer().to_index()],
        first_input,
        first_output,
    }
}
