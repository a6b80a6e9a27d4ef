//! A net as standard PNML, which the checker reads as the same net.

use mucert_files::product::NET_START;
use mucert_nets::{Link, Net, SILENT};
use std::collections::{HashMap, HashSet};

const ROOT: &str = "<pnml xmlns=\"http://www.pnml.org/version-2009/grammar/pnml\">";
const TYPE: &str = "http://www.pnml.org/version-2009/grammar/ptnet";

/// Makes ids that nothing else in the file has.
struct Ids {
    taken: HashSet<String>,
    counts: HashMap<String, usize>,
}

impl Ids {
    fn fresh(&mut self, stem: &str) -> String {
        let count = self.counts.entry(stem.to_owned()).or_default();
        loop {
            *count += 1;
            let id = format!("{stem}{count}");
            if self.taken.insert(id.clone()) {
                return escape(&id);
            }
        }
    }
}

/// The text of a net, with a line for each node and arc. A capacity is written as inhibitor arcs.
pub fn standard_pnml(net: &Net) -> String {
    let mut choices = HashMap::<&str, usize>::new();
    for transition in net.transitions() {
        *choices.entry(&transition.id).or_default() += 1;
    }
    let of_places = net.places().iter().map(|place| place.id.clone());
    let of_transitions = net.transitions().iter().map(|own| own.id.clone());
    let (taken, counts) = (of_places.chain(of_transitions).collect(), HashMap::new());
    let mut ids = Ids { taken, counts };
    let (net_id, page_id) = (ids.fresh("net"), ids.fresh("page"));
    let mut text = format!("{NET_START}{ROOT}\n  <net id=\"{net_id}\" type=\"{TYPE}\">\n");
    text += &format!("    <page id=\"{page_id}\">\n");
    let places = Vec::from_iter(net.places().iter().map(|place| escape(&place.id)));
    for (place, id) in net.places().iter().zip(&places) {
        let tokens = (place.tokens > 0).then(|| place.tokens.to_string());
        let content = label("name", &place.name) + &label("initialMarking", &tokens);
        text += &element("place", &format!("id=\"{id}\""), &content);
    }
    let mut arcs = String::new();
    for transition in net.transitions() {
        let (mut id, mut content) = (escape(&transition.id), label("name", &transition.name));
        content += &match transition.action.as_deref() {
            Some(SILENT) => label("silent", &Some("true".to_owned())),
            _ => label("label", &transition.action),
        };
        if choices[&*transition.id] > 1 {
            content += &format!("<toolspecific tool=\"mucert\" version=\"1\" choiceOf=\"{id}\"/>");
            id = ids.fresh(&format!("{}.", transition.id));
        }
        text += &element("transition", &format!("id=\"{id}\""), &content);
        for link in &transition.links {
            let place = &places[link.place.0 as usize];
            for (kind, weight, is_input) in arcs_of(link) {
                let (source, target) = if is_input { (place, &id) } else { (&id, place) };
                let own = ids.fresh("a");
                let attributes = format!("id=\"{own}\" source=\"{source}\" target=\"{target}\"");
                let mut content = label("inscription", &(weight != 1).then(|| weight.to_string()));
                content.extend(kind.map(|kind| format!("<type value=\"{kind}\"/>")));
                arcs += &element("arc", &attributes, &content);
            }
        }
    }
    text + &arcs + "    </page>\n  </net>\n</pnml>\n"
}

/// Arcs that make a link: their kinds, their weights, and whether they start at the place.
fn arcs_of(link: &Link) -> Vec<(Option<&'static str>, i64, bool)> {
    let mut arcs = Vec::new();
    // Tokens that are needed and not lost are taken and given back, where that can be counted.
    let (takes, gives) = match link.least.checked_add(link.change) {
        _ if link.resets => (link.least, link.change),
        Some(gives) => (link.least, gives),
        None => {
            arcs.push((Some("read"), link.least, true));
            (0, link.change)
        }
    };
    arcs.extend((takes > 0).then_some((None, takes, true)));
    arcs.extend((gives > 0).then_some((None, gives, false)));
    arcs.extend(link.most.map(|most| (Some("inhibitor"), most + 1, true)));
    arcs.extend(link.resets.then_some((Some("reset"), 1, true)));
    if arcs.is_empty() {
        arcs.push((None, 0, true));
    }
    arcs
}

fn element(tag: &str, attributes: &str, content: &str) -> String {
    match content {
        "" => format!("      <{tag} {attributes}/>\n"),
        _ => format!("      <{tag} {attributes}>{content}</{tag}>\n"),
    }
}

fn label(tag: &str, text: &Option<String>) -> String {
    let label = |text: &String| format!("<{tag}><text>{}</text></{tag}>", escape(text));
    text.as_ref().map(label).unwrap_or_default()
}

/// In an attribute, XML would read a tab or a line end as a space.
fn escape(text: &str) -> String {
    let text = quick_xml::escape::escape(text);
    (text.replace('\t', "&#9;").replace('\n', "&#10;")).replace('\r', "&#13;")
}
