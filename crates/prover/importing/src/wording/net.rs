//! The places and transitions that the words of a formula mean.

use super::uses::{Role, Use, Uses};
use crate::names::{is_name, stem};
use indexmap::{IndexMap, IndexSet};
use mucert_inputs::formula::is_like;
use mucert_vocabulary::clip;
use mucert_vocabulary::conventions::SILENT;
use mucert_vocabulary::formula::tokens;
use mucert_vocabulary::labels::quoted;
use serde::{Deserialize, Serialize};
use std::collections::{HashMap, HashSet};

/// Before a word, these say how it is meant.
const BY_ID: &str = "id'";
const BY_NAME: &str = "name'";

/// A place or a transition.
#[derive(Clone, Serialize, Deserialize)]
pub struct Node {
    pub id: String,
    name: Option<String>,
    /// What an observer sees of a transition, if that is not its name.
    action: Option<String>,
}

impl Node {
    pub fn new(id: &str, name: Option<String>, action: Option<String>) -> Self {
        let id = id.to_owned();
        Node { id, name, action }
    }

    pub fn is_named(&self) -> bool {
        self.action.is_some() || self.name.is_some()
    }

    pub fn shown(&self) -> &str {
        (self.action.as_ref().or(self.name.as_ref())).unwrap_or(&self.id)
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct NetNames {
    places: Vec<Node>,
    /// For each place, its name in the model.
    parameters: Vec<String>,
    transitions: Vec<Node>,
    /// The ids of the transitions that never fire.
    dead: Vec<String>,
}

/// What explanations show for the labels and parameters that the author knows by another name.
#[derive(Default)]
pub struct Captions {
    labels: HashMap<String, String>,
    parameters: HashMap<String, String>,
}

impl Captions {
    /// The names of the ids in a formula, if it has any that are shown otherwise.
    pub fn legend(&self, formula: &str) -> Option<String> {
        let entry = |token: &str| {
            let id = token.trim_matches('"');
            let caption = self.labels.get(id).or(self.parameters.get(id))?;
            let name = caption.strip_suffix(&format!(" [{id}]")).unwrap_or(caption);
            Some(format!("{token} is {}", quoted(name)))
        };
        let entries = IndexSet::<_>::from_iter(tokens(formula).filter_map(entry));
        (!entries.is_empty()).then(|| clip(&Vec::from_iter(entries).join(", "), 2000))
    }

    /// The caption of a label, or else the label itself.
    pub fn of_label<'a>(&'a self, label: &'a str) -> &'a str {
        self.labels.get(label).map_or(label, |caption| caption)
    }

    /// The caption of a state parameter, if it has one.
    pub fn of_parameter(&self, name: &str) -> Option<&str> {
        self.parameters.get(name).map(String::as_str)
    }
}

/// For each node that is not shown by its word in the model, the name. That word follows it if the
/// name alone could be taken for another node.
fn captions(nodes: &[Node], words: &[&str]) -> HashMap<String, String> {
    let mut counts = HashMap::<&str, usize>::new();
    for text in nodes.iter().map(Node::shown).chain(words.iter().copied()) {
        *counts.entry(text).or_default() += 1;
    }
    let caption = |(node, &word): (&Node, &&str)| match counts[node.shown()] {
        _ if node.shown() == node.id => None,
        1 => Some((word.to_owned(), node.shown().to_owned())),
        _ => Some((word.to_owned(), format!("{} [{word}]", node.shown()))),
    };
    nodes.iter().zip(words).filter_map(caption).collect()
}

type Index = HashMap<String, Vec<usize>>;

/// The nodes by the words for them, in one formula.
pub struct Lexicon<'a> {
    net: &'a NetNames,
    own: &'a HashSet<&'a str>,
    by_parameter: HashMap<&'a str, usize>,
    by_place_name: Index,
    by_id: HashMap<&'a str, usize>,
    by_action: Index,
    /// The names of the transitions that show as something else, which count if no action fits.
    by_own_name: Index,
    /// The words before a `(` or `|` in the name of a transition that has another id.
    heads: HashMap<&'a str, &'a str>,
    dead: HashSet<&'a str>,
}

impl NetNames {
    pub fn new(
        places: Vec<Node>,
        parameters: Vec<String>,
        transitions: Vec<Node>,
        dead: &[String],
    ) -> Self {
        NetNames {
            places,
            parameters,
            transitions,
            dead: dead.to_vec(),
        }
    }

    pub fn shown_labels(&self) -> Option<IndexMap<&str, &str>> {
        let pairs = self
            .transitions
            .iter()
            .map(|transition| (&*transition.id, transition.shown()));
        (pairs.clone().any(|(id, shown)| id != shown)).then(|| pairs.collect())
    }

    pub fn captions(&self) -> Captions {
        let ids = Vec::from_iter(self.transitions.iter().map(|transition| &*transition.id));
        let parameters = Vec::from_iter(self.parameters.iter().map(String::as_str));
        Captions {
            labels: captions(&self.transitions, &ids),
            parameters: captions(&self.places, &parameters),
        }
    }

    pub fn lexicon<'a>(&'a self, uses: &'a Uses) -> Lexicon<'a> {
        let used = HashSet::<&str>::from_iter(uses.all.iter().map(|found| &*found.word));
        let [mut by_place_name, mut by_action, mut by_own_name] = [(); 3].map(|()| Index::new());
        let add = |index: &mut Index, word: String, node: usize| {
            let nodes = index.entry(word).or_default();
            nodes.extend((nodes.last() != Some(&node)).then_some(node));
        };
        for (index, (place, parameter)) in self.places.iter().zip(&self.parameters).enumerate() {
            if let Some(name) = place.name.as_ref().filter(|name| **name != place.id) {
                let word = stem(name);
                if !is_name(&word) {
                    add(&mut by_place_name, format!("{word}'"), index);
                }
                add(&mut by_place_name, word, index);
            }
            // Who writes `p_1'` for "p-1" knows that `p_1` is another place.
            let word = stem(&place.id);
            let is_renamed = word != *parameter;
            if is_renamed && !used.contains(&**parameter)
                || !is_renamed && place.name.as_ref() == Some(&place.id)
            {
                add(&mut by_place_name, word, index);
            }
        }
        let mut heads = HashMap::new();
        for (index, transition) in self
            .transitions
            .iter()
            .enumerate()
            .filter(|(_, transition)| transition.is_named())
        {
            add(&mut by_action, transition.shown().to_owned(), index);
            if let (Some(name), Some(_)) = (&transition.name, &transition.action) {
                add(&mut by_own_name, name.clone(), index);
            }
            if transition.shown() != transition.id && transition.shown().contains(['(', '|']) {
                let parts = transition
                    .shown()
                    .split('|')
                    .filter_map(|part| part.split('(').next());
                heads.extend(parts.map(|head| (head.trim(), transition.shown())));
            }
        }
        Lexicon {
            net: self,
            own: &uses.own,
            by_parameter: self
                .parameters
                .iter()
                .map(String::as_str)
                .zip(0..)
                .collect(),
            by_place_name,
            by_id: self
                .transitions
                .iter()
                .map(|transition| &*transition.id)
                .zip(0..)
                .collect(),
            by_action,
            by_own_name,
            heads,
            dead: self.dead.iter().map(String::as_str).collect(),
        }
    }
}

/// The nodes that a word means, as an id and as a name.
struct Readings {
    by_id: Vec<usize>,
    by_name: Vec<usize>,
}

impl Readings {
    /// Also tells whether it was read with a prefix, which counts only if the whole word means nothing.
    fn of(
        word: &str,
        by_id: impl Fn(&str) -> Vec<usize>,
        by_name: impl Fn(&str) -> Vec<usize>,
    ) -> (Self, bool) {
        let whole = Readings {
            by_id: by_id(word),
            by_name: by_name(word),
        };
        if !whole.by_id.is_empty() || !whole.by_name.is_empty() {
            return (whole, false);
        }
        let prefixed = Readings {
            by_id: word.strip_prefix(BY_ID).map(by_id).unwrap_or_default(),
            by_name: word.strip_prefix(BY_NAME).map(by_name).unwrap_or_default(),
        };
        (prefixed, true)
    }

    /// A node that has the word as its id, while others have it as their name.
    fn rival(&self) -> Option<usize> {
        let is_named = |node: &usize| self.by_name.binary_search(node).is_ok();
        let mut rivals = self.by_id.iter().copied().filter(|node| !is_named(node));
        rivals.next().filter(|_| !self.by_name.is_empty())
    }

    fn meant(&self) -> &[usize] {
        if self.by_name.is_empty() {
            &self.by_id
        } else {
            &self.by_name
        }
    }
}

impl Lexicon<'_> {
    /// The text that a word must be replaced by, if it must. The error is a message.
    pub fn respell(&self, word: &Use) -> Result<Option<String>, String> {
        match word.role {
            Role::Parameter => self.place(word),
            Role::Action | Role::Pattern => self.transitions(word),
            Role::Term => self.heads.get(&*word.word).map_or(Ok(None), |name| {
                let name = quoted(name);
                Err(format!("the name of a transition is text, and no term: write it in quotes, as {name:.100}"))
            }),
        }
    }

    /// For a word that means nothing, the name that is nearest. Other messages know the ids only.
    pub fn hint(&self, found: &Use) -> Option<String> {
        let word = &*found.word;
        let (names, is_id, what) = match found.role {
            Role::Parameter => (
                &self.by_place_name,
                self.by_parameter.contains_key(word),
                "place",
            ),
            Role::Action if word != SILENT => {
                (&self.by_action, self.by_id.contains_key(word), "transition")
            }
            _ => return None,
        };
        if is_id || found.may_be_data || self.respell(found) != Ok(None) {
            return None;
        }
        let start = |text: &str| String::from_iter(text.chars().take(48));
        let distance = |name: &str| strsim::levenshtein(&start(word), &start(name));
        let (_, nearest) = names.keys().map(|name| (distance(name), name)).min()?;
        let nearest = match found.role {
            Role::Action if !is_name(nearest) => quoted(nearest),
            _ => nearest.clone(),
        };
        Some(format!(
            "no {what} is called `{word:.60}`; the nearest name is `{nearest:.200}`"
        ))
    }

    fn place(
        &self,
        Use {
            word, may_be_data, ..
        }: &Use,
    ) -> Result<Option<String>, String> {
        let (readings, _) = Readings::of(
            word,
            |word| Vec::from_iter(self.by_parameter.get(word).copied()),
            |word| self.by_place_name.get(word).cloned().unwrap_or_default(),
        );
        let all = Vec::from_iter(readings.meant().iter().copied().chain(readings.rival()));
        let parameter = match all[..] {
            [] => return Ok(None),
            [place] => &self.net.parameters[place],
            _ => {
                let spelling = |&place: &usize| {
                    let (parameter, node) = (&self.net.parameters[place], &self.net.places[place]);
                    format!(
                        "{BY_ID}{parameter} for the one shown as \"{:.60}\"",
                        node.shown()
                    )
                };
                let spellings = clip(
                    &Vec::from_iter(all.iter().take(5).map(spelling)).join(", or "),
                    600,
                );
                return Err(format!(
                    "`{word}` could mean {} places: write {spellings}",
                    all.len()
                ));
            }
        };
        if parameter == word {
            Ok(None)
        } else if *may_be_data || self.own.contains(&**parameter) {
            let own = if *may_be_data { word } else { parameter };
            Err(format!(
                "the place `{word}` has the id `{parameter}`, and the formula has a `{own}` of its own: rename that"
            ))
        } else {
            Ok(Some(parameter.clone()))
        }
    }

    fn transitions(&self, found: &Use) -> Result<Option<String>, String> {
        let (word, is_pattern) = (&*found.word, found.role == Role::Pattern);
        let by_id = |word: &str| match is_pattern {
            true => {
                let all = 0..self.net.transitions.len();
                all.filter(|&node| is_like(&self.net.transitions[node].id, word))
                    .collect()
            }
            false => Vec::from_iter(self.by_id.get(word).copied()),
        };
        let within = |index: &Index, word: &str| match is_pattern {
            true => {
                let fitting = index.iter().filter(|(name, _)| is_like(name, word));
                fitting.flat_map(|(_, nodes)| nodes).copied().collect()
            }
            false => index.get(word).cloned().unwrap_or_default(),
        };
        let by_name = |word: &str| {
            let mut all = within(&self.by_action, word);
            if all.is_empty() {
                all = within(&self.by_own_name, word);
            }
            // To a pattern, the id of a transition without a name is as good as one.
            if is_pattern && !all.is_empty() {
                all.extend(
                    by_id(word)
                        .into_iter()
                        .filter(|&node| !self.net.transitions[node].is_named()),
                );
            }
            all.sort_unstable();
            all
        };
        let (readings, has_prefix) = Readings::of(word, by_id, by_name);
        let id = |node: &usize| &*self.net.transitions[*node].id;
        if let Some(rival) = readings.rival() {
            let written = |prefix| match (is_pattern, found.is_quoted) {
                (true, _) => format!("like {}", quoted(&format!("{prefix}{word}"))),
                (false, true) => quoted(&format!("{prefix}{word}")),
                (false, false) => format!("{prefix}{word}"),
            };
            return Err(format!(
                "this fits the name of the transition with the id \"{:.60}\", and the id of the one \
                 shown as \"{:.60}\": write {} to go by names, or {} to go by ids",
                id(&readings.by_name[0]),
                self.net.transitions[rival].shown(),
                written(BY_NAME),
                written(BY_ID)
            ));
        }
        let ids = Vec::from_iter(readings.meant().iter().map(id));
        // A pattern that fits no label is in doubt, and a transition that never fires is not.
        let never_fits = is_pattern && ids.iter().all(|id| self.dead.contains(id));
        if ids.is_empty() || readings.meant() == readings.by_id && !has_prefix && !never_fits {
            return Ok(None);
        } else if found.may_be_data {
            let word = quoted(word);
            return Err(format!(
                "this is data of the formula, and a transition too: write {word} for the transition, \
                 or put the data in `val(…)`"
            ));
        }
        Ok(Some(self.action_formula(&ids, found.is_atom)))
    }

    fn action_formula(&self, ids: &[&str], is_atom: bool) -> String {
        // No keyword or operator has a digit, but `F1` may be taken for a slip for `F 1`.
        let is_plain = |id: &str| {
            is_name(id)
                && id.contains(|c: char| c.is_ascii_digit())
                && !id.starts_with(['X', 'F', 'G'])
                && !self.own.contains(id)
                && !self.by_parameter.contains_key(id)
        };
        let written = |id: &&str| {
            if is_plain(id) {
                (*id).to_owned()
            } else {
                quoted(id)
            }
        };
        let any = Vec::from_iter(ids.iter().map(written)).join(" || ");
        match (ids.len(), is_atom) {
            (1, _) => any,
            (_, true) => format!("{{{any}}}"),
            (_, false) => format!("({any})"),
        }
    }
}
