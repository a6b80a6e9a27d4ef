//! The cycle check against brute force, on every positional strategy of small random games.

use crate::support::Random;
use mucert_check::{Failure, Game, Position, Reason, check_strategy};
use mucert_inputs::Player;

/// Owner, priority and successors of each vertex. Its positions lie far apart, on several pages.
#[derive(Debug)]
struct Small(Vec<(Player, u32, Vec<usize>)>);

const SPACING: u64 = 512;

fn vertex(position: Position) -> usize {
    (position.0 / SPACING) as usize
}

impl Game for Small {
    fn position_bound(&self) -> u64 {
        self.0.len() as u64 * SPACING
    }

    fn owner(&self, position: Position) -> Player {
        self.0[vertex(position)].0
    }

    fn priority(&self, position: Position) -> u32 {
        self.0[vertex(position)].1
    }

    fn moves(&self, position: Position, moves: &mut Vec<Position>) {
        let successors = &self.0[vertex(position)].2;
        moves.extend(
            successors
                .iter()
                .map(|&next| Position(next as u64 * SPACING)),
        );
    }

    fn describe(&self, position: Position) -> String {
        format!("v{}", vertex(position))
    }
}

impl Small {
    /// Every positional strategy of a player, as an index for each vertex.
    fn strategies(&self, player: Player) -> Vec<Vec<usize>> {
        let mut all = vec![Vec::new()];
        for (owner, _, successors) in &self.0 {
            let options = if *owner == player {
                successors.len().max(1)
            } else {
                1
            };
            let extend = |start: &Vec<usize>| {
                (0..options)
                    .map(|i| [&start[..], &[i]].concat())
                    .collect::<Vec<_>>()
            };
            all = all.iter().flat_map(extend).collect();
        }
        all
    }

    /// Plays two strategies against each other from vertex 0.
    fn play(&self, one: &[usize], other: &[usize]) -> Player {
        let (mut path, mut at) = (Vec::new(), 0);
        while !path.contains(&at) {
            path.push(at);
            match self.0[at].2.get(one[at] + other[at]) {
                Some(&next) => at = next,
                None => return self.0[at].0.other(),
            }
        }
        let cycle = path.iter().skip_while(|&&vertex| vertex != at);
        Player::of(cycle.map(|&vertex| self.0[vertex].1).max().unwrap())
    }

    fn check(&self, winner: Player, strategy: &[usize]) -> Result<(), Failure> {
        check_strategy(self, winner, [Position(0)], |position, moves| {
            assert!(moves.len() > 1, "a single move is no choice");
            Ok(strategy[vertex(position)])
        })
    }

    /// The cycle in a rejection is a cycle of the game, and the loser's.
    fn assert_losing_cycle(&self, message: &str, winner: Player) {
        let places = message.rsplit(": ").next().unwrap().split(" -> ");
        let cycle: Vec<usize> = places.map(|place| place[1..].parse().unwrap()).collect();
        assert!(
            cycle.len() > 1 && cycle.first() == cycle.last(),
            "{message}"
        );
        assert!(
            cycle
                .windows(2)
                .all(|step| self.0[step[0]].2.contains(&step[1])),
            "{message}"
        );
        let top = cycle.iter().map(|&vertex| self.0[vertex].1).max().unwrap();
        assert_eq!(
            (top, Player::of(top)),
            (self.0[cycle[0]].1, winner.other()),
            "{message}"
        );
    }
}

#[test]
fn exactly_the_winning_strategies_are_accepted() {
    let (mut random, mut seen) = (Random(1), [0; 3]);
    for _ in 0..1000 {
        let size = 1 + random.below(7);
        let vertex = |_| {
            let degree = [0, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 3][random.below(12)];
            let successors = (0..degree).map(|_| random.below(size)).collect();
            (
                Player::of(random.below(2) as u32),
                random.below(7) as u32,
                successors,
            )
        };
        let game = Small((0..size).map(vertex).collect());
        for winner in [Player::Even, Player::Odd] {
            let answers = game.strategies(winner.other());
            for strategy in game.strategies(winner) {
                let wins = answers
                    .iter()
                    .all(|answer| game.play(&strategy, answer) == winner);
                let outcome = game.check(winner, &strategy);
                assert_eq!(outcome.is_ok(), wins, "{game:?} {winner:?} {strategy:?}");
                match outcome {
                    Ok(()) => seen[0] += 1,
                    Err(Failure::Rejected(Reason::Stuck, _)) => seen[1] += 1,
                    Err(Failure::Rejected(Reason::LosingCycle, message)) => {
                        game.assert_losing_cycle(&message, winner);
                        seen[2] += 1;
                    }
                    Err(other) => panic!("{other}"),
                }
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 400), "{seen:?}");
}

#[test]
fn a_bad_cycle_is_found_under_many_good_ones() {
    // On this path, each vertex with an odd priority stands between two higher even ones.
    let ladder = |last: u32| {
        let priorities = [40, 37, 38, 35, 36, 33, 34, 31, last];
        let vertex = |v: usize| {
            (
                Player::Odd,
                priorities[v],
                vec![v.saturating_sub(1), (v + 1).min(8)],
            )
        };
        Small((0..9).map(vertex).collect()).check(Player::Even, &[])
    };
    assert_eq!(ladder(32), Ok(()));
    assert!(
        ladder(30)
            .unwrap_err()
            .to_string()
            .ends_with("v7 -> v8 -> v7")
    );
}

#[test]
fn a_long_cycle_is_cut_in_the_message() {
    let message = |size: usize| {
        let vertex = |v| (Player::Odd, u32::from(v == 0), vec![(v + 1) % size]);
        Small((0..size).map(vertex).collect())
            .check(Player::Even, &[])
            .unwrap_err()
            .to_string()
    };
    assert!(message(99).ends_with("v98 -> v0"));
    assert!(message(150).ends_with("v99 -> 51 more"));
}

impl Small {
    /// Whether a vertex lies on a cycle without a higher priority.
    fn is_top_of_a_cycle(&self, top: usize) -> bool {
        let (mut seen, mut waiting) = (vec![false; self.0.len()], self.0[top].2.clone());
        while let Some(at) = waiting.pop() {
            if self.0[at].1 <= self.0[top].1 && !std::mem::replace(&mut seen[at], true) {
                waiting.extend(&self.0[at].2);
            }
        }
        seen[top]
    }

    fn check_all(&self, winner: Player) -> Result<(), Failure> {
        let starts = (0..self.0.len() as u64).map(|it| Position(it * SPACING));
        check_strategy(self, winner, starts, |_, _| panic!("the loser owns all"))
    }
}

/// The losing cycles are mended one by one, so the last is alone among many of the winner's.
#[test]
fn a_single_losing_cycle_is_found_among_many_priorities() {
    let (mut random, mut rejections) = (Random(2), 0);
    for _ in 0..300 {
        let (size, winner) = (5 + random.below(40), Player::of(random.below(2) as u32));
        let range = [6, 50, 4_000_000_000][random.below(3)];
        let vertex = |_| {
            let successors = (0..1 + random.below(2))
                .map(|_| random.below(size))
                .collect();
            (winner.other(), random.below(range) as u32, successors)
        };
        let mut game = Small((0..size).map(vertex).collect());
        let is_bad =
            |game: &Small, v: usize| Player::of(game.0[v].1) != winner && game.is_top_of_a_cycle(v);
        while let Some(bad) = (0..size).find(|&v| is_bad(&game, v)) {
            let failure = game.check_all(winner).expect_err("a cycle is the loser's");
            assert_eq!(failure.reason(), Some(Reason::LosingCycle));
            game.assert_losing_cycle(&failure.to_string(), winner);
            game.0[bad].1 += 1;
            rejections += 1;
        }
        assert_eq!(game.check_all(winner), Ok(()), "{game:?}");
    }
    assert!(rejections > 600, "{rejections}");
}

/// Each round of plain peeling would remove two vertices of this path.
#[test]
fn deeply_nested_cycles_take_few_looks_at_each_priority() {
    struct Counted(Small, std::cell::Cell<usize>);
    impl Game for Counted {
        fn position_bound(&self) -> u64 {
            self.0.position_bound()
        }
        fn owner(&self, position: Position) -> Player {
            self.0.owner(position)
        }
        fn priority(&self, position: Position) -> u32 {
            self.1.set(self.1.get() + 1);
            self.0.priority(position)
        }
        fn moves(&self, position: Position, moves: &mut Vec<Position>) {
            self.0.moves(position, moves);
        }
        fn describe(&self, position: Position) -> String {
            self.0.describe(position)
        }
    }
    const SIZE: usize = 2001;
    for flaw in [None, Some(1), Some(777), Some(SIZE - 2)] {
        let vertex = |v: usize| {
            let below = if v % 2 == 1 && Some(v) != flaw { 2 } else { 0 };
            let successors = vec![v.saturating_sub(1), (v + 1).min(SIZE - 1)];
            (Player::Odd, (SIZE + 1 - v - below) as u32, successors)
        };
        let game = Counted(Small((0..SIZE).map(vertex).collect()), 0.into());
        let outcome = check_strategy(&game, Player::Even, [Position(0)], |_, _| {
            Ok::<_, Failure>(0)
        });
        let end = flaw.map(|v| format!("v{v} -> v{} -> v{v}", v + 1));
        match (outcome, end) {
            (Err(failure), Some(end)) => assert!(failure.to_string().ends_with(&end), "{failure}"),
            (outcome, end) => assert_eq!((outcome, end), (Ok(()), None)),
        }
        assert!(game.1.get() < 12 * SIZE, "{}", game.1.get());
    }
}
