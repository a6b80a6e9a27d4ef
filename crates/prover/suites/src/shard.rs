//! The split of a suite among machines.

use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::str::FromStr;

/// Part `number` of `count`, from 1.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    /// Which part it is.
    pub number: u32,
    /// How many parts there are.
    pub count: u32,
}

impl Shard {
    /// All claims.
    pub const WHOLE: Shard = Shard {
        number: 1,
        count: 1,
    };

    /// Its share of `claims` claims. Neighbours stay together, as they have the same model.
    pub(crate) fn share(self, claims: usize) -> Range<usize> {
        let end = |number| (claims as u64 * u64::from(number)).div_ceil(self.count.into());
        end(self.number - 1) as usize..end(self.number) as usize
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split_once('/').map(|(i, n)| (i.parse(), n.parse())) {
            Some((Ok(number), Ok(count))) if (1..=count).contains(&number) => {
                Ok(Shard { number, count })
            }
            _ => Err("a shard is I/N with I from 1 to N, as in 2/3"),
        }
    }
}
