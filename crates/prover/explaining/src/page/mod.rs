//! The page: the path as a table, the reasons, a drawing, and a game in which the user plays the
//! loser. `data.d.ts` describes the data in it.

mod excerpt;
mod frame;
mod layout;
mod regions;
mod table;

use super::evidence::Point;
use super::space::Space;
use super::subformulas::Subformulas;
use super::subject::{Subject, player_name};
use super::{Explanation, Opening};
use mucert_inputs::formula::Node;
use mucert_inputs::{Player, escape};
use mucert_vocabulary::clip;
use serde_json::{Map, Value, json};
use std::cell::Cell;
use std::collections::HashMap;
use std::io::{self, Write};

/// The page has the positions nearest to the start, up to so many moves in all.
const MOVES: usize = 20_000;
/// And so many moves of one position.
const CHOICES: usize = 200;
/// So many values of state parameters take the room of one move.
const VALUES: usize = 20;
/// A move shows so many characters of its label.
const WIDTH: usize = 2000;

impl Explanation<'_> {
    /// Writes the evidence as one HTML page that needs no other file.
    pub fn write_page(&self, opening: &Opening, out: &mut dyn Write) -> io::Result<()> {
        // Without a `<`, nothing in the data can end its element or start a comment.
        let data = self.page_data(opening).to_string().replace('<', "\\u003c");
        let body = format!(
            include_str!("page.html"),
            script = concat!(
                include_str!("elements.js"),
                include_str!("table.js"),
                include_str!("picture.js"),
                include_str!("page.js"),
            ),
            data = data,
        );
        opening.write_around(&body, out)
    }

    fn page_data(&self, opening: &Opening) -> Value {
        let (evidence, subject) = (&self.evidence, &self.subject);
        let (mut positions, mut total) = (Vec::new(), 0);
        let (mut places, mut parts) = (Map::new(), Map::new());
        // States share their values, which may be long, so each is written once.
        let (mut values, value_count) = (Vec::new(), Cell::new(0));
        let mut indices = HashMap::new();
        let mut add_place = |place: u32| {
            let number = subject.number(place);
            places.entry(number.to_string()).or_insert_with(|| {
                let details = subject.details(place, None).items();
                value_count.set(value_count.get() + details.len());
                let index = |text| {
                    *indices.entry(text).or_insert_with_key(|text: &String| {
                        values.push(text.clone());
                        values.len() - 1
                    })
                };
                let details: Value = details.into_iter().map(index).collect();
                json!({ "name": subject.name(place), "details": details })
            });
            number
        };
        let mut add_part = |point: Point| {
            let part = match subject {
                Subject::Model(..) | Subject::CounterStrategy(_) => point.node.0,
                Subject::Game(..) => point.place,
            };
            let entry = parts.entry(part.to_string());
            entry.or_insert_with(|| self.part(point));
            part
        };
        let mut cut = false;
        for (index, &point) in (0..).zip(&evidence.points) {
            let has_room = total + value_count.get() / VALUES < MOVES;
            let Some(moves) = evidence.moves(index).filter(|_| has_room) else {
                cut = true;
                break;
            };
            let shown = &moves[..moves.len().min(CHOICES)];
            cut |= shown.len() < moves.len();
            total += shown.len();
            let shown = shown.iter().map(|&taken| {
                let label = |step| clip(&subject.action(step), WIDTH);
                json!({
                    "to": taken.to,
                    "place": add_place(evidence.point(taken.to).place),
                    "part": add_part(evidence.point(taken.to)),
                    "label": evidence.step(index, taken).map(label),
                })
            });
            let shown: Value = shown.collect();
            positions.push(json!({
                "place": add_place(point.place),
                "part": add_part(point),
                "moves": shown,
                "omitted": moves.len().saturating_sub(CHOICES),
                "stuck": moves.is_empty().then(|| subject.why_stuck(point)),
            }));
        }
        let kind = match subject {
            Subject::Model(..) => "model",
            Subject::Game(..) => "game",
            Subject::CounterStrategy(_) => "specification",
        };
        let (formula, declarations) = match subject {
            Subject::Model(_, formula) => {
                let lines = formula.property.declarations().lines().map(escape);
                (Some(escape(formula.own_text())), lines.collect())
            }
            _ => (None, Vec::new()),
        };
        let quoting = match subject {
            Subject::Model(space, formula) => {
                let labels = space.labels();
                let mut texts = labels.chain([formula.property.formula()]);
                let names = space.tokens().map(|tokens| &tokens.names);
                !texts.any(|text| text.contains('`')) && !names.is_some_and(|names| names.have('`'))
            }
            _ => false,
        };
        let findings = self.findings();
        json!({
            "table": self.table(&findings),
            "reasons": self.reasons(&findings),
            "drawing": self.drawing(),
            "regions": self.abstraction.as_ref().map(|own| own.page_data()),
            "values": values,
            "quoting": quoting,
            "kind": kind,
            "role": self.role(),
            "summary": self.heading(opening.evidence.as_deref()),
            "note": self.note(),
            "formula": formula,
            "declarations": declarations,
            "cut": cut,
            "places": places,
            "parts": parts,
            "positions": positions,
        })
    }

    fn role(&self) -> String {
        match (&self.subject, self.winner()) {
            (Subject::Game(..), winner) => format!(
                "You play {}, and the certificate plays {}. Try to win: you lose if you \
                 cannot move, or if the priority that decides a loop is not yours.",
                player_name(winner.other()),
                player_name(winner),
            ),
            (Subject::CounterStrategy(_), _) => {
                "You play the controller. You choose the outputs, and the certificate sets the \
                 inputs. Outputs that break the specification at once are not offered."
                    .to_owned()
            }
            (_, Player::Odd) => "You argue that it holds, and choose at `||`, `<…>` and `exists`. \
                 The certificate chooses at `&&`, `[…]` and `forall`. A `!` swaps the roles."
                .to_owned(),
            (_, Player::Even) => {
                "You argue that it fails, and choose at `&&`, `[…]` and `forall`. \
                 The certificate chooses at `||`, `<…>` and `exists`. A `!` swaps the roles."
                    .to_owned()
            }
        }
    }

    /// What the positions of one subformula have in common. In a game, a part is a vertex.
    fn part(&self, point: Point) -> Value {
        let rank = self.subject.rank(point);
        let (mut part, may_decide) = match &self.subject {
            Subject::Model(space, formula) => (subformula(space, formula, point), rank > 0),
            Subject::Game(..) => (vertex(), true),
            Subject::CounterStrategy(_) => (vertex(), rank > 0),
        };
        // A proposition's owner differs from state to state, but it has no moves to own.
        part["yours"] = (point.owner != self.winner()).into();
        part["rank"] = rank.into();
        part["loop"] = may_decide.then(|| self.subject.why_cycle(point)).into();
        part
    }
}

fn vertex() -> Value {
    json!({ "claim": null, "text": "", "values": "", "quantifier": false, "span": [0, 0], "fork": false })
}

fn subformula(space: &Space, formula: &Subformulas, Point { node, .. }: Point) -> Value {
    // The user argues against the value that the certificate shows.
    let quoted = formula.quote(node, &formula.text(node, space));
    let claim = formula.value(node).map(|value| !value);
    json!({
        "claim": claim,
        "text": quoted,
        "values": formula.values(node),
        "quantifier": formula.is_quantifier(node),
        "span": formula.shown_span(node),
        "fork": matches!(formula.node(node), Node::And(all) | Node::Or(all) if all.len() > 1),
    })
}
