//! Proves LTL about a protocol that is written in Rust: a sender repeats a message over a lossy
//! channel until it is acknowledged, and one alternating bit keeps the receiver from taking it twice.
//!
//! `cargo test --example handshake` runs the tests, and `cargo run --example handshake` shows what
//! goes wrong without the bit.

use mucert::inputs::Source;
use mucert::inputs::formula::Property;
use mucert::{Error, Explored, Explorer, Proof, Prover};

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Link {
    /// Whether the sender waits for an acknowledgement.
    waiting: bool,
    sender_bit: bool,
    receiver_bit: bool,
    /// The bit that is in each channel.
    message: Option<bool>,
    ack: Option<bool>,
}

impl Link {
    fn steps(&self, uses_bit: bool) -> Vec<(&'static str, Link)> {
        let mut steps = Vec::new();
        let mut step = |label, change: &dyn Fn(&mut Link)| {
            let mut next = *self;
            change(&mut next);
            steps.push((label, next));
        };
        if !self.waiting {
            step("accept", &|next| next.waiting = true);
        } else if self.message.is_none() {
            step("send", &|next| next.message = Some(next.sender_bit));
        }
        if let Some(bit) = self.message {
            let is_new = bit == self.receiver_bit || !uses_bit;
            step("lose_message", &|next| next.message = None);
            step(if is_new { "deliver" } else { "discard" }, &|next| {
                (next.message, next.ack, next.receiver_bit) = (None, Some(bit), !bit);
            });
        }
        if let Some(bit) = self.ack {
            step("lose_ack", &|next| next.ack = None);
            if self.waiting && bit == self.sender_bit {
                step("confirm", &|next| {
                    (next.ack, next.waiting, next.sender_bit) = (None, false, !bit);
                });
            }
        }
        steps
    }
}

fn protocol(uses_bit: bool) -> Result<Explored<Link>, Error> {
    Explorer::new(Link::default(), |link| link.steps(uses_bit))
        .proposition("waiting", |link| link.waiting)
        .max_states(1000)
        .explore()
}

fn prove(protocol: &Explored<Link>, formula: &str) -> Result<Proof, Error> {
    let property = Property::parse(&Source::new("property", formula), None)?;
    Prover::new().prove(protocol.model(), &property)
}

const AT_MOST_ONCE: &str = "G(deliver => X(!deliver W accept))";

fn main() -> Result<(), Error> {
    let careless = protocol(false)?;
    print!("{}", careless.explain(&prove(&careless, AT_MOST_ONCE)?)?);
    Ok(())
}

#[test]
fn the_bit_keeps_a_message_from_being_delivered_twice() -> Result<(), Error> {
    let link = protocol(true)?;
    let proof = prove(&link, AT_MOST_ONCE)?;
    assert_eq!(proof.holds(), Some(true), "{}", link.explain(&proof)?);
    assert_eq!(proof.warnings(), [""; 0]);
    assert_eq!(prove(&protocol(false)?, AT_MOST_ONCE)?.holds(), Some(false));
    Ok(())
}

#[test]
fn the_wait_ends_if_the_channels_are_fair() -> Result<(), Error> {
    let (link, ends) = (protocol(true)?, "G(waiting => F !waiting)");
    let fair = format!("SF{{deliver || discard}} && SF{{confirm}} => {ends}");
    assert_eq!(prove(&link, &fair)?.holds(), Some(true));
    assert_eq!(prove(&link, ends)?.holds(), Some(false));
    Ok(())
}
