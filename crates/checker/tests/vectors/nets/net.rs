//! Small nets from a line of text: their PNML, and their digest as the format's page defines it.

use sha2::{Digest, Sha256};

/// Places, and then transitions, with `;` between them.
///
/// A place is `id`, `id=tokens` or `id=tokens/capacity`. A transition is `id: inputs > outputs`. An
/// arc is `place` or `weight*place`, after `?` if it reads, `!` if it inhibits and `~` if it resets.
#[derive(Clone, Copy)]
pub struct Net(pub &'static str);

struct Place {
    id: &'static str,
    tokens: i64,
    capacity: Option<i64>,
}

struct Arc {
    kind: &'static str,
    is_input: bool,
    weight: i64,
    place: &'static str,
}

/// `name` or `factor*name`.
pub fn multiple(text: &str) -> (i64, &str) {
    let (factor, name) = text.split_once('*').unwrap_or(("1", text));
    (factor.parse().unwrap(), name)
}

impl Net {
    fn places(self) -> Vec<Place> {
        let place = |text: &'static str| {
            let mut parts = text.split(['=', '/']);
            let id = parts.next().unwrap();
            let mut numbers = parts.map(|number| number.parse().unwrap());
            Place {
                id,
                tokens: numbers.next().unwrap_or(0),
                capacity: numbers.next(),
            }
        };
        let places = self.0.split(';').next().unwrap();
        places.split_whitespace().map(place).collect()
    }

    fn transitions(self) -> impl Iterator<Item = (&'static str, Vec<Arc>)> {
        let arc = |text: &'static str, is_input| {
            let (weight, place) = multiple(text.trim_start_matches(['?', '!', '~']));
            let kind = match &text[..1] {
                "?" => "read",
                "!" => "inhibitor",
                "~" => "reset",
                _ => "normal",
            };
            Arc {
                kind,
                is_input,
                weight,
                place,
            }
        };
        self.0.split(';').skip(1).map(move |text| {
            let (id, arcs) = text.split_once(':').unwrap();
            let (inputs, outputs) = arcs.split_once('>').unwrap();
            let inputs = inputs.split_whitespace().map(|text| arc(text, true));
            let outputs = outputs.split_whitespace().map(|text| arc(text, false));
            (id.trim(), inputs.chain(outputs).collect())
        })
    }

    /// The number of a place. An unknown one comes after the last.
    pub fn place(self, id: &str) -> i64 {
        let before = self.places().into_iter();
        before.take_while(|place| place.id != id).count() as i64
    }

    pub fn pnml(self) -> String {
        let label = |tag: &str, number: i64| format!("<{tag}><text>{number}</text></{tag}>");
        let mut text = String::from(
            "<pnml xmlns=\"http://www.pnml.org/version-2009/grammar/pnml\">\n\
             <net id=\"net\" type=\"http://www.pnml.org/version-2009/grammar/ptnet\">\n\
             <page id=\"page\">\n",
        );
        for place in self.places() {
            let mut labels = label("initialMarking", place.tokens);
            labels.extend(place.capacity.map(|most| label("capacity", most)));
            text += &format!("<place id=\"{}\">{labels}</place>\n", place.id);
        }
        for (id, arcs) in self.transitions() {
            text += &format!("<transition id=\"{id}\"/>\n");
            for (index, arc) in arcs.iter().enumerate() {
                let (source, target) = match arc.is_input {
                    true => (arc.place, id),
                    false => (id, arc.place),
                };
                text +=
                    &format!("<arc id=\"{id}{index}\" source=\"{source}\" target=\"{target}\">");
                if arc.kind != "normal" {
                    text += &format!("<type value=\"{}\"/>", arc.kind);
                }
                if arc.weight != 1 {
                    text += &label("inscription", arc.weight);
                }
                text += "</arc>\n";
            }
        }
        text + "</page>\n</net>\n</pnml>\n"
    }

    pub fn digest(self) -> [u8; 32] {
        let count = |count: usize| (count as u32).to_le_bytes().to_vec();
        let text = |text: &str| [count(text.len()), text.into()].concat();
        let (places, absent) = (self.places(), count(0));
        let mut bytes = count(places.len());
        for place in &places {
            bytes.extend([&text(place.id)[..], &absent, &place.tokens.to_le_bytes()].concat());
        }
        for (id, arcs) in self.transitions() {
            let each = places.iter().enumerate();
            let links = each.filter_map(|(at, place)| Some([count(at), link(place, &arcs)?]));
            let links = Vec::from_iter(links);
            bytes.extend([&text(id)[..], &absent, &absent, &count(links.len())].concat());
            bytes.extend(links.concat().concat());
        }
        let mut digest: [u8; 32] = Sha256::digest(bytes).into();
        digest[..4].copy_from_slice(b"PNML");
        digest
    }
}

/// The fields of a link, as the digest has them. No capacity here is too small for one step.
fn link(place: &Place, arcs: &[Arc]) -> Option<Vec<u8>> {
    let own = arcs.iter().filter(|arc| arc.place == place.id);
    own.clone().next()?;
    let weights = |kind, is_input| {
        let fits = move |arc: &&Arc| arc.kind == kind && arc.is_input == is_input;
        own.clone().filter(fits).map(|arc| arc.weight)
    };
    let [takes, gives] = [true, false].map(|is_input| weights("normal", is_input).sum::<i64>());
    let resets = weights("reset", true).count() > 0;
    let least = weights("read", true).fold(takes, i64::max);
    let change = if resets { gives } else { gives - takes };
    let room = place.capacity.filter(|_| change > 0 && !resets);
    let below = weights("inhibitor", true).map(|weight| weight - 1);
    let most = below.chain(room.map(|most| most - change)).min();
    let numbers = [least, most.unwrap_or(-1), change].map(i64::to_le_bytes);
    Some([numbers.as_flattened(), &[resets.into()]].concat())
}
