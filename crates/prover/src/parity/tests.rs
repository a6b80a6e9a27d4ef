//! Each algorithm alone, and all together, on seeded random games.

use super::board::Board;
use super::file_game::FileGame;
use super::learner::{Decision, Learner};
use super::promotion::Promotion;
use super::subgame::{Numbering, Subgame};
use super::{Arena, Regions, solve, solve_after, solve_game};
use mucert_inputs::{ParityGame, Player};
use std::fmt::Write;

const AMPLE_WORK: u64 = 10_000_000;

pub(super) fn parse(text: &str) -> ParityGame {
    ParityGame::read("game", text.as_bytes()).unwrap()
}

/// Has dead ends, self-loops and parallel edges.
pub(super) fn random_game(seed: u64, most_vertices: u64) -> ParityGame {
    let mut state = seed;
    let mut below = |bound: u64| {
        state = (state.wrapping_mul(6364136223846793005)).wrapping_add(1442695040888963407);
        (state >> 33) % bound
    };
    let len = 1 + below(most_vertices);
    let (priorities, degree) = (1 + below(2 * len), 2 + below(2));
    let (reach, stretch) = ([len, 5][below(2) as usize], [1, 1001][below(2) as usize]);
    let mut text = String::new();
    for v in 0..len {
        let edges = (1 + below(degree)) * u64::from(below(8 * len) != 0);
        let edges = (0..edges).map(|_| ((v + 2 * len + below(reach) - 2) % len).to_string());
        let edges = edges.collect::<Vec<_>>().join(",");
        let (priority, owner) = (below(priorities) * stretch, below(2));
        writeln!(text, "{v} {priority} {owner} {edges};").unwrap();
    }
    parse(&text)
}

/// Whether `player` wins every play from `start` that keeps to `choice`.
fn wins_with(game: &impl Arena, player: Player, choice: &[u32], start: u32) -> bool {
    let moves = |v: u32| {
        let allowed = move |&to: &u32| game.owner(v) != player || to == choice[v as usize];
        game.successors(v).filter(allowed)
    };
    let reached = |from: u32, highest: u32| {
        let (mut seen, mut todo) = (vec![false; game.len()], vec![from]);
        while let Some(v) = todo.pop() {
            for to in moves(v).filter(|&to| game.priority(to) <= highest) {
                if !std::mem::replace(&mut seen[to as usize], true) {
                    todo.push(to);
                }
            }
        }
        seen
    };
    let visited = reached(start, u32::MAX);
    let mut visited = (0..game.len() as u32).filter(|&v| v == start || visited[v as usize]);
    visited.all(|v| {
        let stuck = game.owner(v) == player && moves(v).next().is_none();
        let priority = game.priority(v);
        !(stuck || Player::of(priority) != player && reached(v, priority)[v as usize])
    })
}

/// Tries every strategy of Even.
fn brute_force(game: &impl Arena) -> Vec<Player> {
    let mut strategies = vec![Vec::new()];
    for v in 0..game.len() as u32 {
        let mut options: Vec<u32> = game.successors(v).collect();
        if game.owner(v) == Player::Odd || options.is_empty() {
            options = vec![0];
        }
        let extend = |old: &Vec<u32>| -> Vec<_> {
            (options.iter().map(|&to| [old, &[to][..]].concat())).collect()
        };
        strategies = strategies.iter().flat_map(extend).collect();
    }
    let even_wins = |v| (strategies.iter()).any(|choice| wins_with(game, Player::Even, choice, v));
    let winner = |v| Player::of(u32::from(!even_wins(v)));
    (0..game.len() as u32).map(winner).collect()
}

fn assert_strategies_win(game: &impl Arena, regions: &Regions, seed: u64) {
    for (v, &winner) in (0..).zip(&regions.winner) {
        let wins = wins_with(game, winner, &regions.choice, v);
        assert!(wins, "seed {seed}, vertex {v}");
    }
}

fn holds_on_random_games(solver: impl Fn(&FileGame) -> Regions) {
    for (seeds, most_vertices) in [(0..1500, 8), (0..600, 40), (0..30, 150)] {
        for seed in seeds {
            let game = random_game(seed, most_vertices);
            let game = FileGame::new(&game, seed % 2 == 1).unwrap();
            let regions = solver(&game);
            assert_strategies_win(&game, &regions, seed);
            if most_vertices == 8 {
                assert_eq!(regions.winner, brute_force(&game), "seed {seed}");
            }
        }
    }
}

/// `solver` gets a game without dead ends and self-loops, and returns its decisions.
fn solve_rest(game: &FileGame, solver: impl Fn(&Subgame) -> Vec<Decision>) -> Regions {
    let mut board = Board::new(game).unwrap();
    let mut numbering = Numbering::new(game).unwrap();
    let rest = Subgame::new(game, board.free_vertices().unwrap(), &mut numbering).unwrap();
    for (v, winner, choice) in solver(&rest) {
        rest.copy_back(&mut board, v, winner, choice);
    }
    assert!(board.is_full());
    board.into_regions().unwrap()
}

fn learn_alone(game: &FileGame, recursive: bool) -> Regions {
    solve_rest(game, |rest| {
        let mut learner = Learner::new(rest, recursive).unwrap();
        assert!(learner.run(AMPLE_WORK).unwrap());
        learner.decisions
    })
}

#[test]
fn priority_promotion_alone() {
    holds_on_random_games(|game| {
        solve_rest(game, |rest| {
            let mut promotion = Promotion::new(rest).unwrap();
            assert!(promotion.run(AMPLE_WORK));
            let Regions { winner, choice } = promotion.board.into_regions().unwrap();
            let decision = |v: usize| (v as u32, winner[v], choice[v]);
            (0..rest.len()).map(decision).collect()
        })
    });
}

#[test]
fn zielonka_alone() {
    holds_on_random_games(|game| solve_after(game, u64::MAX).unwrap());
}

#[test]
fn tangle_learning_alone() {
    holds_on_random_games(|game| learn_alone(game, false));
}

#[test]
fn recursive_tangle_learning_alone() {
    holds_on_random_games(|game| learn_alone(game, true));
}

#[test]
fn the_race_from_any_point() {
    for head_start in 0..3 {
        holds_on_random_games(|game| solve_after(game, head_start).unwrap());
    }
}

#[test]
fn the_default() {
    holds_on_random_games(|game| solve(game).unwrap());
}

#[test]
fn a_stuck_owner_loses() {
    let regions = solve_game(&parse("0 0 0; 1 1 1; 2 1 0 0,1;"), false).unwrap();
    assert_eq!(regions.winner, [Player::Odd, Player::Even, Player::Even]);
    assert_eq!(regions.choice[2], 1);
}

#[test]
fn min_parity_lets_the_lowest_priority_decide() {
    let game = parse("0 4000000000 0 1; 1 1 0 0;");
    assert_eq!(solve_game(&game, false).unwrap().winner, [Player::Even; 2]);
    assert_eq!(solve_game(&game, true).unwrap().winner, [Player::Odd; 2]);
}

#[test]
fn a_call_for_each_of_many_priorities_needs_no_machine_stack() {
    let mut text = String::new();
    for pair in 0..50_000 {
        let (v, w) = (2 * pair, 2 * pair + 1);
        writeln!(text, "{v} {pair} 0 {w}; {w} {pair} 1 {v};").unwrap();
    }
    let regions = solve_game(&parse(&text), false).unwrap();
    assert!(((0..).zip(regions.winner)).all(|(v, winner)| winner == Player::of(v / 2)));
}
