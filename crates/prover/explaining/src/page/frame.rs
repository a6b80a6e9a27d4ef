//! What all pages share: the head, the style, and the opening, which needs no script.

use crate::Opening;
use html_escape::encode_text;
use mucert_files::product::PAGE_MARK;
use mucert_vocabulary::count;
use std::io::{self, Write};

impl Opening {
    /// A page for a verdict whose evidence is only a `text`.
    pub fn write_page(&self, text: &str, out: &mut dyn Write) -> io::Result<()> {
        let why = element("pre", "id=\"told\"", text);
        let body = format!("<main><section id=\"why\"><h2>Why</h2>{why}</section></main>");
        self.write_around(&body, out)
    }

    pub(super) fn write_around(&self, body: &str, out: &mut dyn Write) -> io::Result<()> {
        write!(
            out,
            include_str!("frame.html"),
            mark = PAGE_MARK,
            title = encode_text(&self.title),
            style = include_str!("page.css"),
            opening = self.below_title(),
            body = body,
        )
    }

    fn below_title(&self) -> String {
        let mut html = String::new();
        html.extend(
            (self.property.iter()).map(|property| element("pre", "id=\"property\"", property)),
        );
        html += "<dl id=\"facts\">\n";
        for (heading, fact) in &self.facts {
            html += &format!(
                "<div><dt>{heading}</dt><dd>{}</dd></div>\n",
                encode_text(fact)
            );
        }
        html += "</dl>\n";
        if !self.warnings.is_empty() {
            let number = count(self.warnings.len(), "warning", "warnings");
            html += &format!(
                "<div id=\"warnings\" class=\"notice\" role=\"alert\">\
                 <strong>{number}: the claim may not say what was meant.</strong>\n"
            );
            html.extend(
                self.warnings
                    .iter()
                    .map(|warning| element("pre", "", warning)),
            );
            html += "</div>\n";
        }
        html.extend(
            self.lead
                .iter()
                .map(|lead| element("p", "class=\"lead\"", lead)),
        );
        html
    }
}

fn element(tag: &str, attributes: &str, text: &str) -> String {
    format!("<{tag} {attributes}>{}</{tag}>\n", encode_text(text))
}
