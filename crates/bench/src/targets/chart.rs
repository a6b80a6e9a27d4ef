//! The summary as an SVG file: a bar for each figure, from its target to what was measured.

use super::figure::{Figure, Status};
use super::record::Record;

const WIDTH: i32 = 900;
const MARGIN: i32 = 14;
const LINE: i32 = 18;
/// The space between the figures of two rows.
const GAP: i32 = 7;
/// Where the bars start, below the headings.
const TOP: i32 = 66;
/// Where the column of targets ends.
const TARGETS: i32 = 420;
/// The line that stands for each figure's target.
const AXIS: i32 = 650;
/// The length of a factor of two.
const DOUBLING: i32 = 50;
/// A bar is cut off after this many factors of two.
const DOUBLINGS: i32 = 4;

const STYLE: &str = "<style>
text { font: 12px sans-serif; fill: #1f2328 }
.title { font-size: 14px; font-weight: bold }
.end { text-anchor: end }
.middle { text-anchor: middle }
.quiet { fill: #59636e }
.met { fill: #0b62a4 }
.missed { fill: #c2410c; font-weight: bold }
</style>";

pub fn draw(record: &Record) -> String {
    let (mut bars, mut y) = (Vec::new(), TOP);
    for (row, figures) in record.rows() {
        if figures.is_empty() {
            bars.push(text(MARGIN, y, "quiet", &row.name()));
            bars.push(text(AXIS + 6, y, "quiet", Status::NotMeasured.word()));
            y += LINE;
        }
        for figure in figures {
            bars.extend(bar(figure, y));
            y += LINE;
        }
        y += GAP;
    }
    let (bottom, height) = (y - GAP, y + GAP);
    let rule =
        |x: i32, colour: &str| format!(r#"<path d="M{x} {TOP}V{bottom}" stroke="{colour}"/>"#);
    let title = "mucert against its targets";
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" role="img">"#
        ),
        format!("<title>{title}</title>"),
        STYLE.to_owned(),
        format!(r#"<rect width="{WIDTH}" height="{height}" rx="6" fill="white"/>"#),
        text(MARGIN, MARGIN, "title", title),
        text(AXIS - 12, TOP - 2 * LINE, "quiet end", "← times worse"),
        text(AXIS + 12, TOP - 2 * LINE, "quiet", "times better →"),
        text(TARGETS, TOP - LINE, "quiet end", "target"),
    ];
    for step in -DOUBLINGS..=DOUBLINGS {
        let label = match step.abs() {
            0 => "target".to_owned(),
            DOUBLINGS => format!("{}+", 1 << DOUBLINGS),
            steps => (1 << steps).to_string(),
        };
        let x = AXIS + step * DOUBLING;
        lines.extend([
            text(x, TOP - LINE, "quiet middle", &label),
            rule(x, "#e6e9ed"),
        ]);
    }
    lines.extend(bars);
    lines.extend([rule(AXIS, "#1f2328"), "</svg>\n".to_owned()]);
    lines.join("\n")
}

/// The label stands across the axis from its bar, where there is always room.
fn bar(figure: &Figure, y: i32) -> Vec<String> {
    let status = figure.status();
    let doublings = figure.margin().log2().abs().min(DOUBLINGS.into());
    let length = ((doublings * f64::from(DOUBLING)).round() as i32).max(2);
    let rectangle = |x: i32| {
        let (class, y, height) = (status.word(), y + 3, LINE - 6);
        format!(r#"<rect class="{class}" x="{x}" y="{y}" width="{length}" height="{height}"/>"#)
    };
    let label = match figure.value().as_str() {
        "-" => status.word().to_owned(),
        value => format!("{value}, {}", status.word()),
    };
    let mut parts = vec![
        text(MARGIN, y, "work", &figure.work),
        text(TARGETS, y, "quiet end", &figure.target.to_string()),
    ];
    match status {
        Status::Met => parts.extend([rectangle(AXIS), text(AXIS - 6, y, "met end", &label)]),
        Status::Missed => parts.extend([
            rectangle(AXIS - length),
            text(AXIS + 6, y, "missed", &label),
        ]),
        Status::Undecided | Status::NotMeasured => parts.push(text(AXIS + 6, y, "quiet", &label)),
    }
    parts
}

/// Text in the line whose top is at `y`.
fn text(x: i32, y: i32, class: &str, content: &str) -> String {
    let content = content
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    let baseline = y + LINE - 5;
    format!(r#"<text class="{class}" x="{x}" y="{baseline}">{content}</text>"#)
}

#[cfg(test)]
mod tests {
    use super::super::Row;
    use super::super::figure::{Measured, Target};
    use super::*;
    use crate::estimate::Estimate;

    #[test]
    fn a_bar_is_as_long_as_the_logarithm_of_its_margin() {
        let figure = |target, value| Figure::new("a & b", target, Measured::Value(value), "");
        let figures = vec![
            figure(Target::AtMost(10.0), Estimate::exact(2.5)),
            figure(
                Target::AtLeast(1.0),
                Estimate {
                    low: 0.0,
                    high: 0.5,
                },
            ),
            figure(Target::AtMost(0.0), Estimate::exact(3.0)),
            figure(Target::AtLeast(1.0), Estimate::UNKNOWN),
        ];
        let mut record = Record::default();
        record.set(Row::Onebit, figures).unwrap();
        let chart = draw(&record);
        let bars = chart.lines().filter(|line| line.starts_with("<rect class"));
        assert_eq!(
            Vec::from_iter(bars),
            [
                r#"<rect class="met" x="650" y="69" width="100" height="12"/>"#,
                r#"<rect class="missed" x="600" y="87" width="50" height="12"/>"#,
                r#"<rect class="missed" x="450" y="105" width="200" height="12"/>"#,
            ]
        );
        for label in [
            "a &amp; b",
            "2.50, met",
            "&lt;0.50, missed",
            "3, missed",
            "undecided",
            "nets",
        ] {
            assert!(chart.contains(&format!(">{label}</text>")), "{label}");
        }
    }
}
