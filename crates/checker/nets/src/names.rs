//! What the words of one formula mean on a net. A word with two meanings is refused where it is used.

use crate::spelling::{BY_ID, BY_NAME, stem};
use crate::{Net, PlaceId, Transition};
use mucert_formulas::syntax::{is_name, is_quoted, tokens};
use mucert_formulas::translate::is_like;
use mucert_models::{Glossary, LabelId, Model, Role};
use std::collections::{BTreeSet, HashMap};

/// Indices of transitions, ascending: those that a text fits by their ids, by what an observer
/// sees of them, and by a name that an observer does not see.
type Fits = [Vec<usize>; 3];

impl Transition {
    /// Its texts, in the order of [`Fits`].
    pub(crate) fn texts(&self) -> [Option<&str>; 3] {
        let (action, name) = (self.action.as_deref(), self.name.as_deref());
        [Some(&self.id), action.or(name), action.and(name)]
    }

    /// What an observer sees of it: its action, or else its name, or else its id.
    pub fn shown(&self) -> &str {
        self.texts()[1].unwrap_or(&self.id)
    }
}

/// The tokens of a formula, with `like` and its pattern as one, and without braces around one word.
fn words(formula: &str) -> Vec<String> {
    let mut words = Vec::<String>::new();
    for token in tokens(formula, 0) {
        match &mut words[..] {
            [.., open, _] if open == "{" && token.text == "}" => {
                drop(words.remove(words.len() - 2))
            }
            [.., last] if last == "like" && is_quoted(token.text) => {
                *last = format!("like {}", token.text);
            }
            _ => words.push(token.text.to_owned()),
        }
    }
    words
}

/// What stands before the text of a word, and that text. `None` for a number or a symbol.
fn parts(word: &str) -> Option<(&str, String)> {
    let Some(quote) = word.find('"') else {
        return is_name(word).then(|| ("", word.to_owned()));
    };
    let (opening, rest) = word.split_at(quote + 1);
    Some((opening, rest.strip_suffix('"')?.replace("\"\"", "\"")))
}

/// The words of a formula, and the transitions that they may mean.
pub(crate) struct Words<'a> {
    net: &'a Net,
    all: BTreeSet<String>,
    /// For the text of each word, also without a prefix.
    fits: HashMap<String, Fits>,
}

impl<'a> Words<'a> {
    pub fn new(net: &'a Net, formula: &str) -> Self {
        let (all, mut fits) = (BTreeSet::from_iter(words(formula)), HashMap::new());
        for (_, text) in all.iter().filter_map(|word| parts(word)) {
            let bare = ["", BY_ID, BY_NAME].map(|prefix| text.strip_prefix(prefix));
            fits.extend((bare.iter().flatten()).map(|&text| (text.to_owned(), Fits::default())));
        }
        for (index, transition) in net.transitions().iter().enumerate() {
            for (way, text) in transition.texts().into_iter().enumerate() {
                if let Some(fits) = text.and_then(|text| fits.get_mut(text)) {
                    fits[way].push(index);
                }
            }
        }
        Words { net, all, fits }
    }

    /// The transitions that a text means as an id, and as a name.
    fn readings(&self, text: &str, is_pattern: bool) -> [Vec<usize>; 2] {
        let all = self.net.transitions();
        let like = |way: usize| {
            let fits =
                |&index: &usize| all[index].texts()[way].is_some_and(|own| is_like(own, text));
            Vec::from_iter((0..all.len()).filter(fits))
        };
        let [by_id, mut by_name, hidden] = match is_pattern {
            true => [0, 1, 2].map(like),
            false => self.fits.get(text).cloned().unwrap_or_default(),
        };
        // A hidden name counts unless some transition shows it.
        let shown = BTreeSet::from_iter(by_name.iter().map(|&own| all[own].texts()[1]));
        by_name.extend((hidden.iter()).filter(|&&own| !shown.contains(&all[own].texts()[2])));
        // To a pattern, the id of a transition without a name is as good as one.
        if is_pattern && !by_name.is_empty() {
            by_name.extend(by_id.iter().filter(|&&own| all[own].texts()[1].is_none()));
        }
        by_name.sort_unstable();
        by_name.dedup();
        [by_id, by_name]
    }

    /// The transitions that a word means, if it means any, or why it is refused.
    fn transitions(&self, word: &str) -> Option<Result<Vec<usize>, String>> {
        let (opening, text) = parts(word)?;
        let read = |text: &str| self.readings(text, opening.starts_with("like"));
        let [mut by_id, mut by_name] = read(&text);
        // A prefix counts only if the whole word means nothing.
        if by_id.is_empty() && by_name.is_empty() {
            match [BY_ID, BY_NAME].map(|prefix| text.strip_prefix(prefix).map(read)) {
                [Some([ids, _]), _] => by_id = ids,
                [_, Some([_, names])] => by_name = names,
                _ => {}
            }
        }
        let Some(&named) = by_name.first() else {
            return (!by_id.is_empty()).then_some(Ok(by_id));
        };
        let is_rival = |own: &&usize| !matches!(by_name.binary_search(own), Ok(0..));
        let Some(&rival) = by_id.iter().find(is_rival) else {
            return Some(Ok(by_name));
        };
        let (all, rest) = (self.net.transitions(), &word[opening.len()..]);
        Some(Err(format!(
            "this fits the name of the transition with the id \"{:.60}\", and the id of the one \
             shown as \"{:.60}\": write {opening}{BY_NAME}{rest} to go by names, or \
             {opening}{BY_ID}{rest} to go by ids",
            all[named].id,
            all[rival].shown(),
        )))
    }

    /// Why a word is refused that could mean several places.
    fn doubt_about_place(&self, word: &str) -> Option<String> {
        let (net, mut places) = (self.net, self.net.readings(word));
        let first = places.next()?;
        let shown = |place: PlaceId| {
            let place = &net.places()[place.0 as usize];
            (place.name.as_ref().unwrap_or(&place.id), &place.id)
        };
        // Who writes `p_1'` for the id "p-1" knows that `p_1` is another place.
        let is_rival = |&place: &PlaceId| {
            let (name, id) = shown(place);
            name != id && stem(name) == word
                || stem(id) != word
                || !self.all.contains(net.word(place))
        };
        let mut all = Vec::from_iter(places.filter(is_rival));
        all.first()?;
        all.push(first);
        let way = |&place: &PlaceId| {
            let (word, (name, _)) = (net.word(place), shown(place));
            format!("{BY_ID}{word:.200} for the one shown as \"{name:.60}\"")
        };
        let ways = Vec::from_iter(all.iter().take(5).map(way)).join(", or ");
        Some(format!(
            "`{word}` could mean {} places: write {ways}",
            all.len()
        ))
    }

    /// Each word that means a place, in the order of the places.
    pub fn places(&self) -> BTreeSet<(PlaceId, &str)> {
        let all = self.all.iter();
        (all.filter_map(|word| Some((self.net.place(word)?, &**word)))).collect()
    }

    /// `labels` has the label of each transition, unless that never fires.
    pub fn glossary(&self, labels: &[Option<LabelId>]) -> Glossary {
        let mut glossary = Glossary::new();
        for word in &self.all {
            if let Some(meant) = self.transitions(word) {
                let meant = meant.map(|all| all.into_iter().flat_map(|own| labels[own]).collect());
                glossary.insert((Role::Action, word.clone()), meant);
            }
        }
        for (_, word) in self.places() {
            let meant = self.doubt_about_place(word).map_or(Ok(Vec::new()), Err);
            glossary.insert((Role::Parameter, word.to_owned()), meant);
        }
        for transition in self.net.transitions() {
            let name = transition.shown();
            if name != transition.id && name.contains(['(', '|']) {
                let heads = name.split('|').flat_map(|part| part.split('(').next());
                for head in heads.map(str::trim).filter(|&head| self.all.contains(head)) {
                    let quoted = format!("\"{}\"", format!("{name:.100}").replace('"', "\"\""));
                    let message = "the name of a transition is text, and no term";
                    let message = format!("{message}: write it in quotes, as {quoted:.100}");
                    glossary.insert((Role::Term, head.to_owned()), Err(message));
                }
            }
        }
        glossary
    }
}

impl Net {
    /// A model with the initial marking as its one state, on which the names in a formula can be
    /// bound. Label `i` is transition `i`, and each word that means a place is a state parameter.
    pub fn outline(&self, formula: &str) -> Result<Model, mucert_text::Error> {
        crate::Listing::outline(self)?.into_model(formula)
    }

    /// A formula whose words are ids, with a prefix before each that is also the name of another node.
    pub fn by_ids(&self, formula: &str) -> String {
        let (words, mut text, mut done) = (Words::new(self, formula), String::new(), 0);
        for token in tokens(formula, 0) {
            // Only an operator has a bracket after it.
            let is_operator = formula[token.end..].starts_with(['(', '[']);
            let (Some((opening, word)), false) = (parts(token.text), is_operator) else {
                continue;
            };
            let is_shared =
                |[ids, names]: [Vec<_>; 2]| !ids.is_empty() && !names.is_empty() && ids != names;
            let is_pattern = formula[..token.start].trim_end().ends_with("like");
            if is_shared(words.readings(&word, is_pattern))
                || words.doubt_about_place(token.text).is_some()
            {
                text.extend([&formula[done..token.start + opening.len()], BY_ID]);
                done = token.start + opening.len();
            }
        }
        text + &formula[done..]
    }

    /// Whether two formulas differ only in words that mean the same place or transitions. This only
    /// helps to name a fault: no verdict rests on it.
    pub fn is_respelling(&self, one: &str, other: &str) -> bool {
        let both = Words::new(self, &format!("{one}\n{other}"));
        let ids = |word: &str| both.transitions(word);
        let is_same = |(one, other): (&String, &String)| {
            one == other
                || self.place(one).is_some() && self.place(one) == self.place(other)
                || ids(one).is_some() && ids(one) == ids(other)
                || one.replacen(BY_ID, "", 1) == other.replacen(BY_ID, "", 1)
        };
        let [one, other] = [one, other].map(words);
        one.len() == other.len() && one.iter().zip(&other).all(is_same)
    }
}
