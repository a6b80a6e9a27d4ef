//! Carries messages between the lanes, on one thread or two.
//!
//! A message has the clock of its sender as its stamp. A lane reads exactly those up to a stamp that
//! depends on its own clock, and waits until the other lane has passed that. The stamp is below the
//! reader's clock, so the lane that is behind never waits.

use crate::side::{News, Side, Support};
use crate::{Cause, Progress, Race};
use mucert_format::Failure;
use mucert_kernel::Player;
use mucert_regions::Arena;
use mucert_strategies::Wish;
use mucert_text::Source;
use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

/// Messages that have arrived, and may not be read yet.
struct Inbox<T> {
    waiting: VecDeque<(u64, T)>,
    /// All messages up to this stamp have arrived.
    complete: u64,
}

impl<T> Inbox<T> {
    fn new(complete: u64) -> Self {
        let waiting = VecDeque::new();
        Inbox { waiting, complete }
    }

    fn put(&mut self, stamp: u64, messages: Vec<T>) {
        (self.waiting).extend(messages.into_iter().map(|message| (stamp, message)));
        self.complete = stamp;
    }

    fn take(&mut self, until: u64) -> Vec<T> {
        let count = self.waiting.partition_point(|message| message.0 <= until);
        self.waiting
            .drain(..count)
            .map(|message| message.1)
            .collect()
    }
}

enum Order {
    Wishes(u64, Vec<Wish>),
    Support(Player, BTreeSet<usize>, Sender<Result<Support, Failure>>),
}

/// The end of a turn in the second lane.
type Report = (u64, Vec<News>, Progress);

/// The second lane, with the wishes that it has been sent.
struct Lane<'a>(Side<'a>, Inbox<Wish>);

impl Lane<'_> {
    /// The stamp up to which it reads wishes. They are not urgent, so it may run far ahead.
    fn horizon(&self) -> u64 {
        self.0.clock / 2
    }

    fn turn(&mut self) -> Report {
        let wishes = self.1.take(self.horizon());
        let news = self.0.turn(wishes);
        (self.0.clock, news, self.0.progress)
    }

    fn obey(&mut self, order: Order) {
        match order {
            Order::Wishes(stamp, wishes) => self.1.put(stamp, wishes),
            Order::Support(winner, facts, reply) => _ = reply.send(self.0.support(winner, &facts)),
        }
    }
}

enum Route<'a> {
    Direct(Box<Lane<'a>>),
    Thread(Sender<Order>, Receiver<Report>),
}

/// The first lane's view of the second.
pub struct Post<'a> {
    route: Route<'a>,
    inbox: Inbox<News>,
    stop: Arc<AtomicBool>,
    /// The latest that has arrived. No answer depends on it.
    pub progress: Progress,
}

impl<'a> Post<'a> {
    /// Starts the second lane, with its clock at `clock`.
    pub fn new(race: &Race, arena: &'a Arena<'a>, clock: u64) -> Self {
        let stop = Arc::new(AtomicBool::new(false));
        let thread = (race.threads > 1).then(|| spawn(*race, arena, clock, stop.clone()));
        let direct = || {
            let side = Side::new(race, arena, clock, stop.clone());
            Route::Direct(Box::new(Lane(side, Inbox::new(0))))
        };
        Post {
            route: thread.flatten().unwrap_or_else(direct),
            inbox: Inbox::new(clock),
            stop,
            progress: Progress::default(),
        }
    }

    /// Tells the second lane the clock of the first, and its wishes since the last time.
    pub fn send(&mut self, clock: u64, wishes: Vec<Wish>) {
        self.order(Order::Wishes(clock, wishes));
    }

    /// The news up to a stamp, which is not above the clock that was last sent.
    pub fn receive(&mut self, until: u64, deadline: Option<Instant>) -> Result<Vec<News>, Cause> {
        while self.inbox.complete < until {
            let left = deadline.map(|end| end.saturating_duration_since(Instant::now()));
            let (stamp, news, progress) = match &mut self.route {
                _ if left == Some(Duration::ZERO) => return Err(Cause::Time),
                Route::Direct(lane) => lane.turn(),
                Route::Thread(_, reports) => match reports
                    .recv_timeout(left.unwrap_or(Duration::MAX))
                {
                    Ok(report) => report,
                    Err(RecvTimeoutError::Timeout) => return Err(Cause::Time),
                    Err(RecvTimeoutError::Disconnected) => panic!("the second lane has panicked"),
                },
            };
            self.inbox.put(stamp, news);
            self.progress = progress;
        }
        Ok(self.inbox.take(until))
    }

    /// Stops the engines of the second lane. What they have proved stays.
    pub fn stop(&self) {
        self.stop.store(true, Ordering::Relaxed);
    }

    /// The lemmas that prove some of a player's facts.
    pub fn support(&mut self, winner: Player, facts: BTreeSet<usize>) -> Result<Support, Failure> {
        let (reply, answer) = channel();
        self.order(Order::Support(winner, facts, reply));
        answer.recv().expect("the second lane does not panic")
    }

    fn order(&mut self, order: Order) {
        match &mut self.route {
            Route::Direct(lane) => lane.obey(order),
            Route::Thread(orders, _) => _ = orders.send(order),
        }
    }
}

impl Drop for Post<'_> {
    fn drop(&mut self) {
        self.stop();
    }
}

/// The thread has copies of the net and the arena. So nobody waits while it ends a linear program, or
/// frees its memory. `None` if there is no thread to be had.
fn spawn(race: Race, arena: &Arena, clock: u64, stop: Arc<AtomicBool>) -> Option<Route<'static>> {
    let (net, formula) = (arena.net().clone(), Source::new("", arena.formula()));
    let ((order, orders), (report, reports)) = (channel(), channel());
    let lane = move || match Arena::new(&net, &formula) {
        Ok(arena) => {
            let side = Side::new(&race, &arena, clock, stop.clone());
            serve(Lane(side, Inbox::new(0)), &orders, &report, &stop);
        }
        Err(error) => {
            let news = vec![News::Failed(error.into())];
            _ = report.send((clock + 1, news, Progress::default()));
            _ = report.send((u64::MAX, Vec::new(), Progress::default()));
        }
    };
    let thread = std::thread::Builder::new().stack_size(64 << 20).spawn(lane);
    thread.ok().map(|_| Route::Thread(order, reports))
}

fn serve(mut lane: Lane, orders: &Receiver<Order>, reports: &Sender<Report>, stop: &AtomicBool) {
    loop {
        if stop.load(Ordering::Relaxed) || lane.1.complete < lane.horizon() {
            let Ok(order) = orders.recv() else { return };
            lane.obey(order);
        } else if reports.send(lane.turn()).is_err() {
            return;
        }
    }
}
