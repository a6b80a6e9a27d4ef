//! The part of a page about invariants, regions and ranks, with a drawing of the nearest regions.

use super::layout::{self, Arrow, Node};
use crate::net::{Abstraction, LEGEND};
use crate::wrapping;
use indexmap::IndexSet;
use mucert_vocabulary::clip;
use serde_json::{Value, json};

/// So many regions are drawn, and so many arrows.
const DRAWN: [usize; 2] = [10, 24];
/// The lists have so many lines each.
const LINES: usize = 1000;
/// A region shows so many of its conditions and statements.
const DETAILS: usize = 6;
/// A text is wrapped at so many columns, and cut to so many characters. The lists have it whole.
const WIDTH: usize = 34;
const LONGEST: usize = 100;

fn wrapped(text: &str) -> Vec<String> {
    wrapping::lines(&clip(text, LONGEST), WIDTH)
}

impl Abstraction {
    pub(super) fn page_data(&self) -> Value {
        let list = |(heading, mut lines): (&str, Vec<(usize, String)>)| {
            if lines.len() > LINES {
                lines.truncate(LINES);
                lines.push((0, "… `mucert explain` prints the rest.".to_owned()));
            }
            json!({ "heading": heading, "lines": lines })
        };
        let lists: Value = self.lists().into_iter().map(list).collect();
        json!({ "lists": lists, "legend": LEGEND, "drawing": self.drawing() })
    }

    /// Null if no layout was found.
    fn drawing(&self) -> Option<Value> {
        let all = &self.regions.shown;
        let entered = IndexSet::<_>::from_iter(self.entries.iter().map(|&(_, region)| region));
        let mut order = IndexSet::<_>::from_iter(entered.iter().copied().take(DRAWN[0]));
        let (mut arrows, mut done) = (Vec::new(), 0);
        while let Some(&from) = order.get_index(done) {
            for (&to, arrow) in &all[from].arrows {
                if arrows.len() < DRAWN[1] && (order.len() < DRAWN[0] || order.contains(&to)) {
                    arrows.push(Arrow {
                        ends: [done, order.insert_full(to).0],
                        lines: arrow.labels.iter().flat_map(|label| wrapped(label)).collect(),
                        looks: json!({ "from": from, "to": to, "loop": false, "gap": !arrow.has_must }),
                    });
                }
            }
            done += 1;
        }
        let node = |&index: &usize| {
            let (mut lines, details) =
                (vec![format!("region {}", index + 1)], all[index].details());
            lines.extend(details.iter().take(DETAILS).flat_map(|text| wrapped(text)));
            lines.extend((details.len() > DETAILS).then(|| "…".to_owned()));
            let start = entered.contains(&index);
            let looks =
                json!({ "place": index, "named": 1, "start": start, "end": false, "square": true });
            Node { lines, looks }
        };
        let mut drawing = layout::of(&Vec::from_iter(order.iter().map(node)), &arrows, true)?;
        let count = all.iter().map(|region| region.arrows.len()).sum::<usize>();
        drawing["whole"] = (order.len() == all.len() && arrows.len() == count).into();
        Some(drawing)
    }
}
