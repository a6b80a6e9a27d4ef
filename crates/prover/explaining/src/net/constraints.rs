//! Linear constraints, in the names of a net. Every `String` from here is safe to print.

use super::names::Names;
use indexmap::IndexMap;
use mucert_nets::{Net, PlaceId};
use mucert_regions::{Constraint, Form};

/// The least and the greatest value that some constraints allow a sum.
#[derive(Clone)]
pub(super) struct Range {
    /// The first coefficient is positive.
    terms: Vec<(PlaceId, i32)>,
    least: Option<i128>,
    most: Option<i128>,
}

/// Words for sums, with at most so many places of each.
pub(super) struct Words<'a> {
    pub names: &'a Names<'a>,
    pub places: usize,
}

/// Joins those about the same sum.
pub(super) fn ranges<'a>(constraints: impl IntoIterator<Item = &'a Constraint>) -> Vec<Range> {
    let mut all = IndexMap::<Vec<_>, (Option<i128>, Option<i128>)>::new();
    for Constraint { form, bound } in constraints {
        let sign = form.terms().first().map_or(1, |term| term.1.signum());
        let terms = form
            .terms()
            .iter()
            .map(|&(place, weight)| (place, weight * sign));
        let (least, most) = all.entry(terms.collect()).or_default();
        let bound = i128::from(*bound) * i128::from(sign);
        match sign {
            1 => *most = Some(most.map_or(bound, |most| most.min(bound))),
            _ => *least = (*least).max(Some(bound)),
        }
    }
    let range = |(terms, (least, most))| Range { terms, least, most };
    all.into_iter().map(range).collect()
}

impl Range {
    /// If no transition changes the sum, it keeps the value that it has at the start.
    pub fn tightened(&self, net: &Net) -> Self {
        let Ok(form) = Form::new(
            self.terms
                .iter()
                .map(|&(place, weight)| (place, weight.into())),
        ) else {
            return self.clone();
        };
        let mut touching = self.terms.iter().flat_map(|term| net.neighbours(term.0));
        let is_constant = touching.all(|&id| {
            let mut links = net.transition(id).links.iter();
            links.all(|link| !link.resets || form.weight(link.place) == 0)
                && form.gain(net.transition(id)) == Some(0)
        });
        let value = Some(form.value(|place| net.places()[place.0 as usize].tokens));
        match is_constant {
            true => Range {
                least: value,
                most: value,
                ..self.clone()
            },
            false => self.clone(),
        }
    }
}

impl Words<'_> {
    /// Such as `items + free == 3`.
    pub fn condition(&self, Range { terms, least, most }: &Range) -> String {
        let (plus, minus): (Vec<_>, Vec<_>) = terms.iter().partition(|term| term.1 > 0);
        // No sum of tokens is negative.
        let least = least.or((minus.is_empty() && *most == Some(0)).then_some(0));
        let left = self.sum(&plus);
        let right = |bound: i128| match (minus.is_empty(), bound) {
            (true, _) => bound.to_string(),
            (false, 0) => self.sum(&minus),
            (false, ..0) => format!("{} - {}", self.sum(&minus), -bound),
            (false, _) => format!("{} + {bound}", self.sum(&minus)),
        };
        match (least, *most) {
            (Some(least), Some(most)) if least == most => format!("{left} == {}", right(most)),
            (Some(least), Some(most)) => format!("{} <= {left} <= {}", right(least), right(most)),
            (Some(least), None) => format!("{left} >= {}", right(least)),
            (None, Some(most)) => format!("{left} <= {}", right(most)),
            (None, None) => "true".to_owned(),
        }
    }

    /// The same in backquotes, but a trap is told in words.
    pub fn invariant(&self, range: &Range) -> String {
        let is_trap = (range.least, range.most) == (Some(1), None)
            && range.terms.iter().all(|term| term.1 == 1);
        match range.terms[..] {
            [(only, _)] if is_trap => format!("{} always has a token", self.names.place(only)),
            [_, ..] if is_trap => {
                let names = self.list(&range.terms, ", ", |term| self.names.place(term.0));
                format!("one of {names} always has a token")
            }
            _ => format!("`{}`", self.condition(range)),
        }
    }

    /// Without the signs of its coefficients.
    pub fn sum(&self, terms: &[(PlaceId, i32)]) -> String {
        let term = |&(place, weight): &(_, i32)| match weight.unsigned_abs() {
            1 => self.names.operand(place),
            weight => format!("{weight} * {}", self.names.operand(place)),
        };
        match terms {
            [] => "0".to_owned(),
            _ => self.list(terms, " + ", term),
        }
    }

    /// The first of some things, and the number of the others.
    pub fn list<T>(&self, all: &[T], joint: &str, word: impl Fn(&T) -> String) -> String {
        let shown = if all.len() > self.places + 1 {
            self.places
        } else {
            all.len()
        };
        let mut words = Vec::from_iter(all[..shown].iter().map(word));
        words.extend((shown < all.len()).then(|| format!("… ({} more)", all.len() - shown)));
        words.join(joint)
    }
}
