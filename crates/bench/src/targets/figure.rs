//! A measured figure beside its target.

use crate::estimate::Estimate;
use crate::table::ratio;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    AtMost(f64),
    AtLeast(f64),
}

impl fmt::Display for Target {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Target::AtMost(most) => write!(out, "≤ {most}"),
            Target::AtLeast(least) => write!(out, "≥ {least}"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measured {
    Value(Estimate),
    /// mucert did not do the work.
    Failed,
    /// The benchmark lacked something.
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Met,
    Missed,
    /// Stopped runs leave room on both sides of the target.
    Undecided,
    NotMeasured,
}

impl Status {
    pub fn word(self) -> &'static str {
        match self {
            Status::Met => "met",
            Status::Missed => "missed",
            Status::Undecided => "undecided",
            Status::NotMeasured => "not measured",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    /// What was measured, at what size, and in what unit.
    pub work: String,
    pub target: Target,
    pub measured: Measured,
    /// Which case gave the figure, or why there is none.
    pub note: String,
}

impl Figure {
    pub fn new(work: &str, target: Target, measured: Measured, note: &str) -> Figure {
        Figure {
            work: work.to_owned(),
            target,
            measured,
            note: note.to_owned(),
        }
    }

    pub fn status(&self) -> Status {
        let Estimate { low, high } = match self.measured {
            Measured::Value(value) => value,
            Measured::Failed => return Status::Missed,
            Measured::Nothing => return Status::NotMeasured,
        };
        match self.target {
            Target::AtMost(most) if high <= most => Status::Met,
            Target::AtMost(most) if low > most => Status::Missed,
            Target::AtLeast(least) if low >= least => Status::Met,
            Target::AtLeast(least) if high < least => Status::Missed,
            _ => Status::Undecided,
        }
    }

    /// How many times better than its target the figure is known to be, or below 1, worse.
    pub fn margin(&self) -> f64 {
        let Measured::Value(Estimate { low, high }) = self.measured else {
            return 1.0;
        };
        match (self.status(), self.target) {
            (Status::Met, Target::AtMost(most)) if high < most => most / high,
            (Status::Missed, Target::AtMost(most)) => most / low,
            (Status::Met, Target::AtLeast(least)) => low / least,
            (Status::Missed, Target::AtLeast(least)) => high / least,
            _ => 1.0,
        }
    }

    pub fn value(&self) -> String {
        // Only a count or a time limit is a whole number.
        let number = |it: f64| {
            if it.fract() == 0.0 {
                it.to_string()
            } else {
                ratio(it)
            }
        };
        match self.measured {
            Measured::Value(value) => value.show(number),
            Measured::Failed => "failed".to_owned(),
            Measured::Nothing => "-".to_owned(),
        }
    }
}

/// One figure for each of several named cases, where less is better.
#[derive(Default)]
pub struct Cases(Vec<(String, Estimate)>);

impl Cases {
    pub fn add(&mut self, name: String, value: Estimate) {
        self.0.push((name, value));
    }

    /// The geometric mean of the cases of which anything is known, and a note on how many they are.
    pub fn mean(&self) -> (Estimate, String) {
        let values = self.0.iter().map(|case| case.1);
        let known = Vec::from_iter(values.filter(|value| value.low > 0.0));
        let note = match self.0.len() - known.len() {
            0 => format!("of {}", known.len()),
            rest => format!("of {}, without {rest} that gave no time", known.len()),
        };
        (Estimate::geometric_mean(&known), note)
    }

    /// The worst figure, and the name of its case.
    pub fn worst(&self) -> (Estimate, String) {
        let value = self.0.iter().map(|case| case.1).reduce(Estimate::max);
        let case = self.0.iter().max_by(|a, b| a.1.low.total_cmp(&b.1.low));
        let name = case.map(|case| case.0.clone());
        (value.unwrap_or(Estimate::UNKNOWN), name.unwrap_or_default())
    }
}

/// The figure for the mean or the worst of some cases.
pub fn at_most(work: &str, most: f64, (value, note): (Estimate, String)) -> Figure {
    Figure::new(work, Target::AtMost(most), Measured::Value(value), &note)
}

#[cfg(test)]
mod tests {
    use super::Status::{Met, Missed, NotMeasured, Undecided};
    use super::Target::{AtLeast, AtMost};
    use super::*;

    #[test]
    fn a_bound_decides_only_on_its_own_side_of_the_target() {
        let below = |high| Estimate { low: 0.0, high };
        for (target, value, status, margin) in [
            (AtMost(4.0), Estimate::exact(2.0), Met, 2.0),
            (AtMost(4.0), Estimate::exact(4.0), Met, 1.0),
            (AtMost(4.0), Estimate::above(8.0), Missed, 0.5),
            (AtMost(4.0), Estimate::above(2.0), Undecided, 1.0),
            (AtMost(0.0), Estimate::exact(0.0), Met, 1.0),
            (AtMost(0.0), Estimate::exact(3.0), Missed, 0.0),
            (AtLeast(4.0), Estimate::exact(2.0), Missed, 0.5),
            (AtLeast(4.0), Estimate::above(8.0), Met, 2.0),
            (AtLeast(4.0), Estimate::above(2.0), Undecided, 1.0),
            (AtLeast(4.0), below(2.0), Missed, 0.5),
            (AtLeast(4.0), below(8.0), Undecided, 1.0),
            (AtLeast(4.0), Estimate::UNKNOWN, Undecided, 1.0),
        ] {
            let figure = Figure::new("", target, Measured::Value(value), "");
            assert_eq!(
                (figure.status(), figure.margin()),
                (status, margin),
                "{figure:?}"
            );
        }
        let status = |measured| Figure::new("", AtMost(1.0), measured, "").status();
        assert_eq!(
            [Measured::Failed, Measured::Nothing].map(status),
            [Missed, NotMeasured]
        );
    }

    #[test]
    fn a_case_without_a_time_is_told_of_and_may_be_the_worst() {
        let mut cases = Cases::default();
        cases.add("slow".to_owned(), Estimate::exact(8.0));
        cases.add("fast".to_owned(), Estimate::exact(2.0));
        assert_eq!(cases.worst(), (Estimate::exact(8.0), "slow".to_owned()));
        cases.add("stopped".to_owned(), Estimate::UNKNOWN);
        assert_eq!(cases.worst().0, Estimate::above(8.0));
        let (mean, note) = cases.mean();
        assert_eq!(
            format!("{mean} {note}"),
            "4.00 of 2, without 1 that gave no time"
        );
    }
}
