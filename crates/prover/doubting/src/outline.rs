//! The parts of a formula, found in its canonical text.
//!
//! That text has brackets around every operand with an infix operator or a binder, and a space on
//! both sides of each infix operator. So its parts show from brackets and spaces alone.

use std::ops::Range;

/// A subformula, or an action formula in a modality. Constants and fixpoint variables are none.
pub struct Part {
    pub span: Range<usize>,
    /// Whether the whole formula is easier to satisfy if this part is. `None` within `<->`.
    pub sign: Option<bool>,
    /// If it is the right side of `=>`, the left side.
    pub condition: Option<Range<usize>>,
    /// The parts within it follow it directly, up to this index.
    pub end: usize,
    pub form: Form,
}

/// The operator at the top of a part.
#[derive(PartialEq, Eq)]
pub enum Form {
    /// `&&`, `||` or `=>`.
    Connective,
    /// With its variable and sort.
    Quantifier(Range<usize>),
    /// With its name and parameters.
    Fixpoint(Range<usize>),
    /// `A[…]`.
    AllPaths,
    Other,
}

/// The parts of a canonical text, each before those within it. The first is the whole, if any is.
pub fn parts(text: &str) -> Vec<Part> {
    let (parts, fixpoints) = (Vec::new(), Vec::new());
    let mut outline = Outline {
        text,
        parts,
        fixpoints,
    };
    outline.formula(0..text.len(), Some(true), None);
    outline.parts
}

struct Outline<'a> {
    text: &'a str,
    parts: Vec<Part>,
    /// The fixpoints in scope, each with whether it has parameters.
    fixpoints: Vec<(&'a str, bool)>,
}

fn flipped(sign: Option<bool>, flip: bool) -> Option<bool> {
    sign.map(|sign| sign != flip)
}

fn name(text: &str) -> &str {
    text.split(['(', '.', '[', '{']).next().unwrap_or(text)
}

impl<'a> Outline<'a> {
    /// The offsets in a span after which no bracket or quote is open.
    fn outside(&self, span: Range<usize>) -> impl Iterator<Item = usize> + use<'a> {
        let (bytes, mut open, mut quoted) = (self.text.as_bytes(), Vec::new(), false);
        span.filter(move |&at| {
            match bytes[at] {
                b'"' => quoted = !quoted,
                _ if quoted => {}
                b'(' | b'[' | b'{' => open.push(bytes[at]),
                b'<' if open.is_empty() && bytes.get(at + 1) != Some(&b'-') => open.push(b'<'),
                b'>' if open == b"<" && !b"=-".contains(&bytes[at - 1]) => open.clear(),
                b')' | b']' | b'}' => drop(open.pop()),
                _ => {}
            }
            open.is_empty() && !quoted
        })
    }

    fn split(&self, span: Range<usize>, separator: &str) -> Vec<Range<usize>> {
        let (mut pieces, mut start) = (Vec::new(), span.start);
        for at in self.outside(span.clone()) {
            if self.text.as_bytes()[at..span.end].starts_with(separator.as_bytes()) {
                pieces.push(start..at);
                start = at + separator.len();
            }
        }
        pieces.push(start..span.end);
        pieces
    }

    /// Where the bracket that a span starts with is closed.
    fn closed(&self, span: Range<usize>) -> usize {
        self.outside(span.clone()).next().unwrap_or(span.end)
    }

    fn unbracketed(&self, span: Range<usize>) -> Range<usize> {
        match self.text[span.clone()].starts_with('(') && self.closed(span.clone()) + 1 == span.end
        {
            true => span.start + 1..span.end - 1,
            false => span,
        }
    }

    fn formula(&mut self, span: Range<usize>, sign: Option<bool>, condition: Option<Range<usize>>) {
        let span = self.unbracketed(span);
        let (text, words) = (&self.text[span.clone()], self.split(span.clone(), " "));
        let is_variable = |&(own, has_parameters): &(&str, bool)| {
            own == name(text)
                && text[own.len()..].starts_with('(') == has_parameters
                && !text[own.len()..].starts_with(['[', '{'])
        };
        if matches!(text, "true" | "false")
            || words.len() == 1 && self.fixpoints.iter().any(is_variable)
        {
            return;
        }
        let index = self.parts.len();
        self.parts.push(Part {
            span: span.clone(),
            sign,
            condition,
            end: 0,
            form: match words.len() == 1 && text.starts_with("A[") {
                true => Form::AllPaths,
                false => Form::Other,
            },
        });
        match &self.text[words[0].clone()] {
            _ if words.len() == 1 => self.word(span, sign),
            keyword @ ("forall" | "exists" | "mu" | "nu") => {
                let (head, outer) = (&self.text[words[1].clone()], self.fixpoints.len());
                if matches!(keyword, "mu" | "nu") {
                    self.fixpoints.push((name(head), head.contains('(')));
                }
                let body = self.split(span.clone(), ". ")[0].end + 2;
                self.parts[index].form = match keyword {
                    "mu" | "nu" => Form::Fixpoint(words[1].start..body - 2),
                    _ => Form::Quantifier(words[1].start..body - 2),
                };
                self.formula(body..span.end, sign, None);
                self.fixpoints.truncate(outer);
            }
            _ => {
                let operator = &self.text[words[1].clone()];
                let sign = sign.filter(|_| operator != "<->");
                if matches!(operator, "&&" | "||" | "=>") {
                    self.parts[index].form = Form::Connective;
                }
                for (number, operand) in words.iter().step_by(2).enumerate() {
                    let condition = (operator == "=>" && number == 1)
                        .then(|| self.unbracketed(words[0].clone()));
                    let sign = flipped(sign, operator == "=>" && number == 0);
                    self.formula(operand.clone(), sign, condition);
                }
            }
        }
        self.parts[index].end = self.parts.len();
    }

    /// What is within a formula that has no infix operator or binder at its top.
    fn word(&mut self, Range { start, end }: Range<usize>, sign: Option<bool>) {
        let text = &self.text[start..end];
        let (head, rest) = text.split_at(name(text).len());
        let within = start + head.len() + 1..end - 1;
        match (text.as_bytes()[0], head) {
            (b'!', _) => self.formula(start + 1..end, flipped(sign, true), None),
            (open @ (b'[' | b'<'), _) => {
                let close = self.closed(start..end);
                self.path(start + 1..close, flipped(sign, open == b'['));
                self.formula(close + 1..end, sign, None);
            }
            (_, "A" | "E") if rest.starts_with('[') => self.formula(within, sign, None),
            (_, "X" | "F" | "G" | "AX" | "AF" | "AG" | "EX" | "EF" | "EG")
                if rest.starts_with('(') =>
            {
                self.formula(within, sign, None);
            }
            _ => {}
        }
    }

    fn path(&mut self, span: Range<usize>, sign: Option<bool>) {
        let span = self.unbracketed(span);
        let text = &self.text[span.clone()];
        let is_binder = text.starts_with("forall ") || text.starts_with("exists ");
        let mut splits = [" + ", "."]
            .map(|it| self.split(span.clone(), it))
            .into_iter();
        if let Some(pieces) = splits.find(|pieces| pieces.len() > 1 && !is_binder) {
            pieces.into_iter().for_each(|piece| self.path(piece, sign));
        } else if text.ends_with(['*', '+']) {
            self.path(span.start..span.end - 1, sign);
        } else if !matches!(text, "true" | "false" | "nil") {
            let end = self.parts.len() + 1;
            self.parts.push(Part {
                span,
                sign,
                condition: None,
                end,
                form: Form::Other,
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use mucert_inputs::Source;
    use mucert_inputs::formula::Property;

    /// Each part but the whole, after `+`, `-` or `?` for its sign.
    fn parts(text: &str) -> String {
        let property = Property::parse(&Source::new("test", text), None).unwrap();
        let each = super::parts(property.formula())
            .into_iter()
            .skip(1)
            .map(|part| {
                let sign = part.sign.map_or('?', |sign| if sign { '+' } else { '-' });
                format!("{sign}{}", &property.formula()[part.span])
            });
        each.collect::<Vec<_>>().join("; ")
    }

    #[test]
    fn every_kind_of_operator_gives_its_operands_with_their_signs() {
        for (text, expected) in [
            (
                "G(req => F ack)",
                "+G(req => F(ack)); +req => F(ack); -req; +F(ack); +ack",
            ),
            (
                "!(p <-> q) && AX r",
                "+!(p <-> q); -p <-> q; ?p; ?q; +AX(r); +r",
            ),
            ("[true*.a(1 + 2).(!b)*]false", "-a(1 + 2); -!b"),
            (
                "<(a => \"> (\") + like \"x.*\"+>val(1 < 2)",
                "+a => \"> (\"; +like \"x.*\"; +val(1 < 2)",
            ),
            ("[exists i: Nat. a(i)]false", "-exists i: Nat. a(i)"),
            (
                "nu X(n: Nat = 0). p && [a]X(n)",
                "+p && [a]X(n); +p; +[a]X(n); -a",
            ),
            ("nu X. E[X p] && X", "+E[X(p)] && X; +E[X(p)]; +X(p); +p"),
            (
                "forall f: Nat -> Bool. A[p U val(f(1))]",
                "+A[p U val(f(1))]; +p U val(f(1)); +p; +val(f(1))",
            ),
            ("WF{a || b} => {c}", "+WF{a || b} => {c}; -WF{a || b}; +{c}"),
        ] {
            assert_eq!(parts(text), expected, "{text}");
        }
    }
}
