//! Figures that a stopped run leaves only partly known.

use crate::table::{geometric_mean, ratio};
use std::fmt;
use std::iter::Sum;
use std::ops::Div;

/// The range in which a figure lies. No figure is negative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub low: f64,
    pub high: f64,
}

impl Estimate {
    pub const UNKNOWN: Estimate = Estimate::above(0.0);

    pub const fn exact(value: f64) -> Estimate {
        Estimate {
            low: value,
            high: value,
        }
    }

    pub const fn above(low: f64) -> Estimate {
        Estimate {
            low,
            high: f64::INFINITY,
        }
    }

    pub fn is_exact(self) -> bool {
        self.low == self.high
    }

    pub fn max(self, other: Estimate) -> Estimate {
        Estimate {
            low: self.low.max(other.low),
            high: self.high.max(other.high),
        }
    }

    pub fn geometric_mean(all: &[Estimate]) -> Estimate {
        if all.is_empty() {
            return Estimate::UNKNOWN;
        }
        Estimate {
            low: geometric_mean(all.iter().map(|it| it.low)),
            high: geometric_mean(all.iter().map(|it| it.high)),
        }
    }

    /// What is known, with each number written by `number`.
    pub fn show(self, number: impl Fn(f64) -> String) -> String {
        match (self.low > 0.0, self.high.is_finite()) {
            _ if self.is_exact() => number(self.low),
            (true, true) => format!("{} to {}", number(self.low), number(self.high)),
            (true, false) => format!(">{}", number(self.low)),
            (false, true) => format!("<{}", number(self.high)),
            (false, false) => "-".to_owned(),
        }
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.show(ratio))
    }
}

impl Div for Estimate {
    type Output = Estimate;

    fn div(self, divisor: Estimate) -> Estimate {
        Estimate {
            low: self.low / divisor.high,
            high: self.high / divisor.low,
        }
    }
}

impl Sum for Estimate {
    fn sum<I: Iterator<Item = Estimate>>(terms: I) -> Estimate {
        terms.fold(Estimate::exact(0.0), |sum, term| Estimate {
            low: sum.low + term.low,
            high: sum.high + term.high,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stopped_run_makes_a_bound_of_what_depends_on_it() {
        let (two, stopped) = (Estimate::exact(2.0), Estimate::above(8.0));
        let quotients = [two / two, stopped / two, two / stopped, stopped / stopped];
        assert_eq!(
            quotients.map(|it| it.to_string()),
            ["1.00", ">4.00", "<0.25", "-"]
        );
        assert_eq!(
            [two, stopped].into_iter().sum::<Estimate>(),
            Estimate::above(10.0)
        );
        assert_eq!(
            Estimate::geometric_mean(&[two, stopped]).to_string(),
            ">4.00"
        );
        assert_eq!(two.max(Estimate::UNKNOWN), Estimate::above(2.0));
    }
}
