//! The time that a claim may take.

use serde::{Deserialize, Serialize};
use std::fmt;
use std::str::FromStr;
use std::time::Duration;

const ADVICE: &str = "a timeout is a number of seconds above 0, as in 600 or 0.5";

/// Seconds on the clock, not of the processor.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "f64", into = "f64")]
pub struct TimeLimit(Duration);

impl TimeLimit {
    /// As good as none.
    pub const ENDLESS: TimeLimit = TimeLimit(Duration::MAX);

    /// How long it is.
    pub fn time(self) -> Duration {
        self.0
    }
}

impl From<TimeLimit> for f64 {
    fn from(limit: TimeLimit) -> f64 {
        limit.0.as_secs_f64()
    }
}

impl TryFrom<f64> for TimeLimit {
    type Error = &'static str;

    fn try_from(seconds: f64) -> Result<Self, Self::Error> {
        let time = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        let time = time.max(Duration::from_nanos(1));
        (seconds > 0.0).then_some(TimeLimit(time)).ok_or(ADVICE)
    }
}

impl FromStr for TimeLimit {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse::<f64>().or(Err(ADVICE))?.try_into()
    }
}

impl fmt::Display for TimeLimit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} s", self.0.as_secs_f64())
    }
}
