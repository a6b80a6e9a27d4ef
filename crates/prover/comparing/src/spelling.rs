//! Actions and distinguishing formulas as text.

use mucert_check::compare::{Difference, Literal, Modality, TAU, Union};
use mucert_inputs::formula::{Exploration, Node, Property};
use mucert_inputs::{ModelBuilder, Source, StateId, limits};
use mucert_vocabulary::labels::{quoted, words};
use rustc_hash::FxHashMap;

/// For each action, what is left of its first label after hiding.
pub(super) fn first_texts<'a>(union: &Union, rests: &'a [String]) -> Vec<&'a str> {
    let mut names = vec!["tau"];
    for (&action, text) in union.actions.iter().zip(rests) {
        if action as usize == names.len() {
            names.push(text);
        }
    }
    names
}

/// The formula for `prove` on the models after hiding, unless it is past the size of a formula.
pub(super) fn formula_text(game: &Difference, rests: &[String]) -> Option<String> {
    let mut texts: FxHashMap<u32, Vec<&str>> = FxHashMap::default();
    for (&action, text) in game.union.actions.iter().zip(rests) {
        texts.entry(action).or_default().push(text);
    }
    texts.entry(TAU).or_default().insert(0, "tau");
    let mut printer = Printer {
        game,
        texts,
        spellings: FxHashMap::default(),
        out: String::new(),
    };
    printer.literal(game.formula.root, 0)?;
    Some(printer.out)
}

/// An action formula that matches just the labels of one action: its term if that will do, and
/// else their texts in quotes.
fn action_formula(union: &Union, texts: &[&str]) -> String {
    let mut parameters = union
        .models
        .into_iter()
        .flat_map(|model| model.parameters());
    let is_taken = parameters.any(|parameter| words(texts[0]).any(|word| word == parameter.name));
    if !is_taken && is_term_for(texts) == Some(true) {
        return texts[0].trim().to_owned();
    }
    let quote = |text: &&str| quoted(text);
    let mut quoted: Vec<String> = texts.iter().map(quote).collect();
    quoted.sort();
    quoted.dedup();
    match &quoted[..] {
        [only] => only.clone(),
        all => format!("({})", all.join(" || ")),
    }
}

/// Whether the first text, as a formula, matches them all and no label beside them. It may instead
/// be a keyword, say, or have an argument that a formula does not read as a label does.
fn is_term_for(texts: &[&str]) -> Option<bool> {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_'(),|[]- ".contains(c);
    if !texts[0].chars().all(is_plain) || texts[0].contains("||") {
        return None;
    }
    let mut builder = ModelBuilder::new();
    for text in ["no term"].iter().chain(texts) {
        builder.transition(StateId(0), text, StateId(0)).ok()?;
    }
    let model = builder.build(StateId(0), 1).ok()?;
    let property = Property::parse(&Source::new("", &format!("<{}>true", texts[0])), None).ok()?;
    let core = property.instantiate(&model, Exploration::PLAIN).ok()?;
    let Node::Diamond(labels, _) = &core.nodes()[0] else {
        return None;
    };
    Some((0..model.labels().len() as u32).all(|label| labels.contains(label) == (label > 0)))
}

struct Printer<'a> {
    game: &'a Difference<'a>,
    texts: FxHashMap<u32, Vec<&'a str>>,
    spellings: FxHashMap<u32, String>,
    out: String,
}

impl<'a> Printer<'a> {
    fn node(&self, literal: Literal) -> &'a Modality {
        &self.game.formula.nodes[literal.node as usize]
    }

    fn action(&mut self, action: u32) -> String {
        let spell = || action_formula(self.game.union, &self.texts[&action]);
        self.spellings.entry(action).or_insert_with(spell).clone()
    }

    /// A negated node is printed as its dual. Nodes that only follow each other share a modality.
    fn literal(&mut self, literal: Literal, depth: u64) -> Option<()> {
        limits::NESTING.check(2 * depth).ok()?;
        let (relation, affirmed) = (self.game.formula.relation, literal.affirmed);
        let (silence, mut path) = (self.action(TAU) + "*", Vec::new());
        let mut node = self.node(literal);
        loop {
            if relation.passes_silence() && path.last() != Some(&silence) {
                path.push(silence.clone());
            }
            let Some(action) = node.action.filter(|_| node.guards.is_empty()) else {
                self.modality(&path, affirmed);
                return self.guarded(node, affirmed, depth + 1);
            };
            if action != TAU || !relation.passes_silence() {
                path.push(self.action(action));
            }
            match node.sequel[..] {
                [next] if next.affirmed => node = self.node(next),
                _ => break,
            }
        }
        let rests = relation.passes_silence() && !relation.is_branching();
        if rests && !node.sequel.is_empty() && path.last() != Some(&silence) {
            path.push(silence);
        }
        self.modality(&path, affirmed);
        self.conjunction(&node.sequel, affirmed, depth + 1)
    }

    fn modality(&mut self, path: &[String], affirmed: bool) {
        let [open, close] = if affirmed { ["<", ">"] } else { ["[", "]"] };
        self.out.extend([open, &path.join("."), close]);
    }

    /// What follows the silent steps of a divergence, or of a node with guards.
    fn guarded(&mut self, node: &Modality, affirmed: bool, depth: u64) -> Option<()> {
        let (tau, variable) = (self.action(TAU), format!("X{depth}"));
        self.out.push('(');
        if node.action.is_none() {
            self.out
                .extend([if affirmed { "nu " } else { "mu " }, &variable, ". "]);
        }
        for &guard in &node.guards {
            self.operand(guard, affirmed, depth)?;
            self.out += connective(affirmed);
        }
        let step = match node.action {
            None => tau,
            Some(TAU) => tau + " + false*",
            Some(action) => self.action(action),
        };
        self.modality(&[step], affirmed);
        match node.action {
            None => self.out += &variable,
            Some(_) => self.conjunction(&node.sequel, affirmed, depth + 1)?,
        }
        self.out.push(')');
        Some(())
    }

    /// Unless it is `affirmed`, it is printed as its dual.
    fn conjunction(&mut self, operands: &[Literal], affirmed: bool, depth: u64) -> Option<()> {
        match operands {
            [] => self.out += if affirmed { "true" } else { "false" },
            [only] => self.operand(*only, affirmed, depth)?,
            _ => {
                for (index, &operand) in operands.iter().enumerate() {
                    self.out += if index == 0 {
                        "("
                    } else {
                        connective(affirmed)
                    };
                    self.operand(operand, affirmed, depth)?;
                }
                self.out.push(')');
            }
        }
        limits::FORMULA_SIZE.check(self.out.len() as u64).ok()
    }

    fn operand(
        &mut self,
        Literal { node, affirmed }: Literal,
        within: bool,
        depth: u64,
    ) -> Option<()> {
        limits::FORMULA_SIZE.check(self.out.len() as u64).ok()?;
        let affirmed = affirmed == within;
        self.literal(Literal { node, affirmed }, depth)
    }
}

fn connective(affirmed: bool) -> &'static str {
    if affirmed { " && " } else { " || " }
}
