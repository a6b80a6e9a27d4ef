//! Which ways from a node are open in the cursor's marking, and which of them a walk takes first.

use crate::cursor::scatter;
use crate::glance::{Glance, View};
use crate::outlook::is_good;
use crate::ways::{End, Way, Ways};
use fastrand::Rng;
use mucert_kernel::Player;
use mucert_regions::NodeId;
use mucert_strategies::Work;

/// So many ways are looked at for one that promises well.
const FORESIGHT: u32 = 16;

pub(crate) struct Preference {
    player: Player,
    random: Rng,
    salt: u64,
    /// The chance in 256 that it moves on in the formula when it could also wait.
    eagerness: u8,
    /// Whether it shuns a way that fails unless the next steps change a test.
    is_wary: bool,
    /// The last answer, with the best way last, and the node, epoch and eagerness that it is for.
    open: Vec<(u8, u64, u32)>,
    last: Option<(NodeId, u64, bool)>,
}

impl Preference {
    pub fn new(player: Player, random: &mut Rng) -> Self {
        Preference {
            player,
            random: random.fork(),
            salt: random.u64(..),
            eagerness: [255, 255, 255, 128, 8][random.usize(..5)],
            is_wary: random.u8(..3) > 0,
            open: Vec::new(),
            last: None,
        }
    }

    /// The best one comes last.
    #[inline]
    pub fn open_ways(
        &mut self,
        node: NodeId,
        view: View,
        glance: &mut Glance,
        ways: &mut Ways,
        work: &mut Work,
    ) -> impl Iterator<Item = u32> {
        let is_eager = self.eagerness == u8::MAX || self.random.u8(..) < self.eagerness;
        let now = Some((node, view.cursor.epoch(), is_eager));
        if std::mem::replace(&mut self.last, now) != now {
            self.open.clear();
            for index in ways.from(self.player, node, view.board, view.outlook) {
                if self.is_open(&ways[index], view, glance, work) {
                    self.open
                        .push((0, scatter(self.salt ^ u64::from(index)), index));
                }
            }
            for at in 0..self.open.len() {
                let way = &ways[self.open[at].2];
                self.open[at].0 = match way.end {
                    End::Won => 4 + u8::from(way.duties.is_empty()),
                    End::Stay(next) | End::Step { then: next, .. } => {
                        let is_good = is_good(view.board.arena.priority(next), self.player);
                        let is_judged = self.is_wary && next != node && self.open.len() > 1;
                        match is_eager {
                            _ if is_judged
                                && !self.promises(
                                    next,
                                    &mut { FORESIGHT },
                                    view,
                                    glance,
                                    ways,
                                    work,
                                ) =>
                            {
                                0
                            }
                            true => {
                                1 + u8::from(is_good || next != node)
                                    + u8::from(is_good && self.salt & 1 == 0)
                            }
                            false => 1 + u8::from(next == node),
                        }
                    }
                };
            }
            work.spend(10 * self.open.len() as u64);
            self.open.sort_unstable();
        }
        self.open.iter().map(|way| way.2)
    }

    #[inline]
    fn is_open(&self, way: &Way, view: View, glance: &mut Glance, work: &mut Work) -> bool {
        work.spend(8);
        let mut winner = |&id: &NodeId| glance.winner(view, id, work);
        way.conditions
            .iter()
            .all(|id| winner(id) == Some(self.player))
            && way
                .duties
                .iter()
                .all(|id| winner(id) != Some(self.player.other()))
    }

    /// Whether a play from a node could go on, if no step changed a test.
    fn promises(
        &self,
        node: NodeId,
        left: &mut u32,
        view: View,
        glance: &mut Glance,
        ways: &mut Ways,
        work: &mut Work,
    ) -> bool {
        ways.from(self.player, node, view.board, view.outlook)
            .any(|index| {
                if *left == 0 {
                    return true;
                }
                *left -= 1;
                self.is_open(&ways[index], view, glance, work)
                    && match ways[index].end {
                        End::Won => true,
                        End::Stay(next) | End::Step { then: next, .. } => {
                            next == node || self.promises(next, left, view, glance, ways, work)
                        }
                    }
            })
    }
}
