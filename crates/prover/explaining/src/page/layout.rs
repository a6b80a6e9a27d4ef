//! Places the nodes, arrows and labels of a drawing, with dugong's port of dagre.

use dugong::graphlib::{Graph, GraphOptions};
use dugong::{EdgeLabel, GraphLabel, LabelPos, NodeLabel, RankDir, WorkControl, WorkError};
use serde_json::{Value, json};
use textwrap::core::display_width;

/// The size in pixels of one character, as `page.css` sets it.
const CHARACTER: [f64; 2] = [7.3, 15.0];
/// The width that the page has for a drawing.
const PAGE: f64 = 1150.0;
/// A layout is given up after so much work, in the library's units.
const WORK: usize = 50_000_000;

pub(super) struct Node {
    pub lines: Vec<String>,
    /// An object for the page, to which the geometry is added.
    pub looks: Value,
}

pub(super) struct Arrow {
    /// Indices of nodes. No two arrows have the same.
    pub ends: [usize; 2],
    pub lines: Vec<String>,
    pub looks: Value,
}

struct Budget(usize);

impl WorkControl for Budget {
    fn charge(&mut self, units: usize) -> Result<(), WorkError> {
        self.0 = self.0.checked_sub(units).ok_or(WorkError::Interrupted)?;
        Ok(())
    }
}

/// A path runs downwards. Branches with labels run to the right, where these stack, unless that
/// fits the page worse.
pub(super) fn of(nodes: &[Node], arrows: &[Arrow], branches: bool) -> Option<Value> {
    let is_labelled = arrows
        .iter()
        .any(|arrow| arrow.lines.iter().any(|line| line.len() > 2));
    let directions = match (branches, is_labelled) {
        (false, _) => &[RankDir::TB][..],
        (true, false) => &[RankDir::TB, RankDir::LR],
        (true, true) => &[RankDir::LR, RankDir::TB],
    };
    // The page is worth having without its drawing, so a panic of the library's only costs that.
    let attempt = |direction| {
        let work = || towards(nodes, arrows, direction, WORK);
        std::panic::catch_unwind(work).ok().flatten()
    };
    let cost = |([width, _], _): &([f64; 2], Value)| width.max(PAGE) as u64;
    let layouts = directions.iter().copied().filter_map(attempt);
    layouts.min_by_key(cost).map(|(_, layout)| layout)
}

/// Whether the page can show a drawing without scrolling. `picture.js` shrinks it by a quarter at most.
pub(super) fn fits(drawing: &Value) -> bool {
    drawing["size"][0]
        .as_f64()
        .is_some_and(|width| width * 0.75 <= PAGE)
}

fn size(lines: &[String]) -> [f64; 2] {
    let columns = lines
        .iter()
        .map(|line| display_width(line))
        .max()
        .unwrap_or(0);
    [
        columns as f64 * CHARACTER[0],
        lines.len() as f64 * CHARACTER[1],
    ]
}

fn towards(
    nodes: &[Node],
    arrows: &[Arrow],
    rankdir: RankDir,
    work: usize,
) -> Option<([f64; 2], Value)> {
    let mut graph = Graph::new(GraphOptions {
        directed: true,
        multigraph: true,
        compound: true,
    });
    graph.set_graph(GraphLabel {
        rankdir,
        nodesep: 24.0,
        edgesep: 14.0,
        ranksep: if rankdir == RankDir::TB { 44.0 } else { 64.0 },
        ..GraphLabel::default()
    });
    for (index, node) in nodes.iter().enumerate() {
        let [width, height] = size(&node.lines);
        let label = NodeLabel {
            width: (width + 24.0).max(40.0),
            height: height + 13.0,
            ..NodeLabel::default()
        };
        graph.set_node(index.to_string(), label);
    }
    for arrow in arrows {
        let ([from, to], [width, height]) =
            (arrow.ends.map(|end| end.to_string()), size(&arrow.lines));
        let label = EdgeLabel {
            width,
            height,
            // Among many arrows, only a label that lies on its own can be told from its neighbours'.
            labelpos: if arrow.ends[0] == arrow.ends[1] {
                LabelPos::R
            } else {
                LabelPos::C
            },
            labeloffset: 8.0,
            minlen: 1,
            weight: 1.0,
            ..EdgeLabel::default()
        };
        graph.set_edge_with_label(from, to, label);
    }
    dugong::layout_controlled(&mut graph, &mut Budget(work)).ok()?;

    let mut bounds = Bounds([f64::MAX; 2], [f64::MIN; 2]);
    let (mut placed, mut routed) = (Vec::new(), Vec::new());
    for (index, node) in nodes.iter().enumerate() {
        let (found, mut value) = (graph.node(&index.to_string())?, node.looks.clone());
        value["at"] = bounds.add([found.x?, found.y?], [found.width, found.height])?;
        value["size"] = json!([found.width.round(), found.height.round()]);
        value["lines"] = node.lines.clone().into();
        placed.push(value);
    }
    for arrow in arrows {
        let [from, to] = arrow.ends.map(|end| end.to_string());
        let (found, mut value) = (graph.edge(&from, &to, None)?, arrow.looks.clone());
        let points = found
            .points
            .iter()
            .map(|point| bounds.add([point.x, point.y], [0.0; 2]));
        value["points"] = points.collect::<Option<_>>()?;
        value["at"] = match found.x.zip(found.y) {
            Some((x, y)) => bounds.add([x, y], size(&arrow.lines))?,
            None => value["points"].get(0)?.clone(),
        };
        value["size"] = json!(size(&arrow.lines).map(f64::round));
        value["lines"] = arrow.lines.clone().into();
        routed.push(value);
    }
    let Bounds(low, high) = bounds;
    let extent = [0, 1].map(|axis| (high[axis] - low[axis] + 16.0).ceil());
    let corner = low.map(|edge| (edge - 8.0).floor());
    let drawing = json!({ "corner": corner, "size": extent, "nodes": placed, "arrows": routed });
    Some((extent, drawing))
}

/// The lowest and the highest coordinates in use.
struct Bounds([f64; 2], [f64; 2]);

impl Bounds {
    /// Takes in a box, and returns its centre unless that is no number.
    fn add(&mut self, centre: [f64; 2], size: [f64; 2]) -> Option<Value> {
        for axis in 0..2 {
            self.0[axis] = self.0[axis].min(centre[axis] - size[axis] / 2.0);
            self.1[axis] = self.1[axis].max(centre[axis] + size[axis] / 2.0);
        }
        let is_finite = centre.iter().all(|coordinate| coordinate.is_finite());
        is_finite.then(|| json!(centre.map(f64::round)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every node has an arrow to each of the next `fan`, and the last ones back to the first.
    fn ring(count: usize, fan: usize) -> (Vec<Node>, Vec<Arrow>) {
        let node = |index: usize| Node {
            lines: vec![index.to_string()],
            looks: json!({}),
        };
        let arrow = |index: usize| Arrow {
            ends: [index / fan, (index / fan + 1 + index % fan) % count],
            lines: vec!["label".to_owned()],
            looks: json!({}),
        };
        (
            (0..count).map(node).collect(),
            (0..count * fan).map(arrow).collect(),
        )
    }

    #[test]
    fn the_budget_covers_the_densest_drawing_and_ends_a_layout_that_exceeds_it() {
        let (nodes, arrows) = ring(56, 2);
        let drawing = of(&nodes, &arrows, true).unwrap();
        assert_eq!(drawing["arrows"].as_array().unwrap().len(), 112);
        assert!(towards(&nodes, &arrows, RankDir::TB, 1000).is_none());
    }
}
