//! What an importer adds to a model, and what an explanation therefore hides or rewords.
//!
//! A model with several initial states gets a start before them, and a property φ of it is proved
//! as `[__start](φ)` or, for all states, as `[__start*](<__start>true || φ)`.

use mucert_check::{Game, Position, Product};
use mucert_inputs::formula::{Core, NodeId};
use mucert_inputs::{Model, Player, StateId};
use mucert_vocabulary::formula::syntax::Force;
use mucert_vocabulary::formula::{Form, Outline};
use std::collections::HashSet;
use std::ops::Range;

pub(super) use mucert_vocabulary::conventions::STUTTER;
pub(super) use mucert_vocabulary::start::LABEL as START;

/// Where the user's own property stands in the text that was proved.
#[derive(Clone)]
pub(super) struct Wrapper {
    pub own: Range<usize>,
}

impl Wrapper {
    /// `None` unless the model has an added start, and the canonical text steps over it.
    pub fn of(model: &Model, text: &str, outline: &Outline) -> Option<Self> {
        let mut first = model.successors(model.initial()).iter();
        if first.len() == 0 || !first.all(|step| model.labels()[step.label.0 as usize] == START) {
            return None;
        }
        let Form::Modality {
            force: Force::Universal,
            regular,
            then,
        } = &outline.parts().first()?.form
        else {
            return None;
        };
        let own = match text[regular.clone()].strip_prefix(START)? {
            "" => then.clone(),
            "*" => {
                // A property that is a disjunction has merged with the guard, and is no part.
                let rest = text[then.clone()].strip_prefix(&format!("<{START}>true || "))?;
                let rest = then.end - rest.len()..then.end;
                let inner = rest.start + 1..rest.end - 1;
                let is_bracketed =
                    text[rest.clone()].starts_with('(') && outline.part(&inner).is_some();
                if is_bracketed { inner } else { rest }
            }
            _ => return None,
        };
        Some(Wrapper { own })
    }

    /// Whether a node has nothing of the user's property as its own text: it is `[__start]`,
    /// `[__start*]` or the guard `<__start>true`.
    pub fn is_added(&self, core: &Core, node: NodeId) -> bool {
        core.origin(node).start == 0 || self.is_guard(core, node)
    }

    pub fn is_guard(&self, core: &Core, node: NodeId) -> bool {
        core.origin(node).end < self.own.start
    }

    /// The first position of a play from `start` that asks the user's property of a real state.
    /// `choose` gives the moves of `winner`.
    pub fn enter(
        &self,
        (model, core, game): (&Model, &Core, &Product),
        (start, winner): (Position, Player),
        mut choose: impl FnMut(Position) -> Option<usize>,
    ) -> Position {
        let (mut waiting, mut seen, mut last) = (vec![start], HashSet::new(), start);
        while let Some(at) = waiting.pop() {
            let (node, is_real) = (game.node(at), game.state(at) != model.initial());
            let operands = core.nodes()[node.0 as usize].operands();
            let own = operands
                .iter()
                .filter(|&&operand| !self.is_guard(core, operand));
            let only_guards = core.origin(node).start < self.own.start && own.count() == 1;
            if is_real && !self.is_added(core, node) && !only_guards {
                return at;
            } else if !seen.insert(at.0) || !is_real && core.origin(node).start != 0 {
                continue;
            } else if is_real && last == start {
                // Of a property that has one value everywhere, only added nodes are left.
                last = at;
            }
            let mut moves = Vec::new();
            game.moves(at, &mut moves);
            if game.owner(at) == winner && moves.len() > 1 {
                moves = Vec::from_iter(choose(at).and_then(|choice| moves.get(choice).copied()));
            }
            waiting.extend(moves.into_iter().rev());
        }
        last
    }
}

/// The states that the added start leads to, in ascending order.
pub(super) fn initial_states(model: &Model) -> Vec<StateId> {
    let first = model.successors(model.initial()).iter();
    let mut states: Vec<_> = first.map(|step| step.target).collect();
    states.sort_unstable();
    states.dedup();
    states
}
