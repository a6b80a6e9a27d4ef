//! Each algorithm alone, and all together, on seeded random games.

use super::board::Board;
use super::decomposition::Decomposition;
use super::file_game::FileGame;
use super::improvement::Improvement;
use super::learner::Learner;
use super::promotion::Promotion;
use super::subgame::{Numbering, Subgame};
use super::valuation::{ENDS, LOST, RETREATED, Valuation, WON};
use super::zielonka::Start;
use super::{Arena, Decision, JUSTIFYING, Prepared, Regions, justification, solve};
use mucert_inputs::{ParityGame, Player};
use std::fmt::Write;

const AMPLE_WORK: u64 = 10_000_000;

pub(super) fn parse(text: &str) -> ParityGame {
    ParityGame::read("game", text.as_bytes()).unwrap()
}

fn solve_game(game: &ParityGame, min_parity: bool) -> Regions {
    let prepared = Prepared::new(game, min_parity, false).unwrap();
    prepared.solve(false).unwrap()
}

fn solve_after(game: &FileGame, head_start: u64) -> Regions {
    super::solve_after(game, Start::new(game).unwrap(), head_start, false).unwrap()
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

/// Each vertex has two successors other than itself. Such games keep every algorithm busy.
fn sparse_game(seed: u64, len: u32) -> ParityGame {
    let (mut random, mut text) = (fastrand::Rng::with_seed(seed), String::new());
    for v in 0..len {
        let [first, second] = [(); 2].map(|()| (v + random.u32(1..len)) % len);
        writeln!(text, "{v} {v} {} {first},{second};", random.u32(0..2)).unwrap();
    }
    parse(&text)
}

fn whole(game: &ParityGame) -> Subgame {
    let game = FileGame::new(game, false).unwrap();
    let all = Vec::from_iter(0..game.len() as u32);
    Subgame::new(&game, all, &mut Numbering::new(&game).unwrap()).unwrap()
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

fn decisions(Regions { winner, choice }: Regions) -> Vec<Decision> {
    let decision = |v: usize| (v as u32, winner[v], choice[v]);
    (0..winner.len()).map(decision).collect()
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
            decisions(promotion.board.into_regions().unwrap())
        })
    });
}

#[test]
fn justification_alone() {
    holds_on_random_games(|game| {
        solve_rest(game, |rest| {
            let solved = justification::solve(rest, AMPLE_WORK).unwrap();
            decisions(solved.unwrap())
        })
    });
}

/// Each block is a dominion only once the next has been taken away.
#[test]
fn justification_needs_few_passes_for_a_long_chain_of_dominions() {
    for mirrored in [false, true] {
        let (blocks, mut text) = (2000, String::new());
        let id = |v: u32| if mirrored { 3 * blocks - v } else { v };
        for block in 0..blocks {
            let [joint, hub, detour, next] = [0, 1, 2, 3].map(|offset| id(3 * block + offset));
            let before = id((3 * block).max(3) - 2);
            writeln!(text, "{joint} 0 1 {before},{hub},{detour};").unwrap();
            writeln!(text, "{hub} 0 0 {joint},{next}; {detour} 1 0 {hub};").unwrap();
        }
        writeln!(text, "{} 0 1 {};", id(3 * blocks), id(3 * blocks - 2)).unwrap();
        let game = whole(&parse(&text));
        let solved = justification::solve(&game, JUSTIFYING).unwrap().unwrap();
        assert!(solved.winner.iter().all(|&winner| winner == Player::Even));
    }
}

#[test]
fn justification_gives_up_where_it_is_slow() {
    let game = whole(&sparse_game(0, 10_000));
    assert!(justification::solve(&game, JUSTIFYING).unwrap().is_none());
}

#[test]
fn strategy_improvement_alone() {
    for player in [Player::Even, Player::Odd] {
        holds_on_random_games(|game| {
            solve_rest(game, |rest| {
                let mut improvement = Improvement::new(rest, player).unwrap();
                assert!(improvement.run(AMPLE_WORK));
                improvement.decisions
            })
        });
    }
}

/// The portfolio keeps what a solver has decided when it is stopped.
#[test]
fn strategy_improvement_decides_only_what_is_won() {
    let mut early = 0;
    for seed in 0..300 {
        let game = sparse_game(seed, 40);
        let game = whole(&game);
        let mut improvement = Improvement::new(&game, Player::of(seed as u32)).unwrap();
        let (mut choices, mut checked) = (vec![u32::MAX; game.len()], 0);
        while !improvement.run(improvement.work + 1) {
            let new = &improvement.decisions[checked..];
            (new.iter()).for_each(|&(v, _, choice)| choices[v as usize] = choice);
            let wins = |&(v, winner, _): &Decision| wins_with(&game, winner, &choices, v);
            assert!(new.iter().all(wins), "seed {seed}");
            checked += new.len();
        }
        early += checked;
    }
    assert!(early > 1000, "{early}");
}

#[test]
fn ranks_are_in_the_order_of_the_sums_of_weights() {
    for seed in 0..200 {
        let game = sparse_game(seed, 100);
        let (game, mut random) = (whole(&game), fastrand::Rng::with_seed(seed));
        let nodes = game.len() as u32 + ENDS;
        // Each vertex leads to one that comes earlier in a random order, so there is no cycle.
        let mut order = Vec::from_iter(ENDS..nodes);
        random.shuffle(&mut order);
        order.splice(0..0, [LOST, RETREATED, WON]);
        let (mut next, mut values) = (vec![0; order.len()], vec![(0, 0); order.len()]);
        for end in 0..ENDS {
            values[end as usize].0 = end;
        }
        for (place, &node) in order.iter().enumerate().skip(ENDS as usize) {
            let to = order[random.usize(place.saturating_sub(4)..place)];
            let sign = [1i128, -1][game.priority(node - ENDS) as usize % 2];
            let (end, sum) = values[to as usize];
            next[node as usize] = to;
            values[node as usize] = (end, sum + (sign << (nodes - node)));
        }
        let mut valuation = Valuation::new(&game, Player::Even).unwrap();
        valuation.update(&next);
        order.sort_by_key(|&node| values[node as usize]);
        let ranks = order.iter().map(|&node| valuation.ranks()[node as usize]);
        assert!(ranks.eq(0..nodes), "seed {seed}");
    }
}

#[test]
fn a_second_thread_changes_nothing() {
    for seed in 0..4 {
        let game = sparse_game(seed, 10_000);
        let arena = FileGame::new(&game, false).unwrap();
        let [one, two] = [false, true].map(|parallel| {
            let start = Prepared::new(&game, false, parallel).unwrap().start;
            super::solve_after(&arena, start, 0, parallel).unwrap()
        });
        assert!(one.winner == two.winner && one.choice == two.choice);
    }
}

#[test]
fn zielonka_alone() {
    holds_on_random_games(|game| solve_after(game, u64::MAX));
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
fn the_portfolio_alone() {
    holds_on_random_games(|game| {
        solve_rest(game, |rest| {
            decisions(Decomposition::new(rest, false).unwrap().solve().unwrap())
        })
    });
}

/// These last beyond the head starts.
#[test]
fn the_portfolio_on_sparse_games() {
    for seed in 0..12 {
        let game = whole(&sparse_game(seed, 150));
        let regions = Decomposition::new(&game, false).unwrap().solve().unwrap();
        assert_strategies_win(&game, &regions, seed);
    }
}

#[test]
fn the_others_from_any_point_of_zielonkas() {
    for head_start in 0..3 {
        holds_on_random_games(|game| solve_after(game, head_start));
    }
}

#[test]
fn the_default() {
    holds_on_random_games(|game| solve(game).unwrap());
}

#[test]
fn a_stuck_owner_loses() {
    let regions = solve_game(&parse("0 0 0; 1 1 1; 2 1 0 0,1;"), false);
    assert_eq!(regions.winner, [Player::Odd, Player::Even, Player::Even]);
    assert_eq!(regions.choice[2], 1);
}

#[test]
fn min_parity_lets_the_lowest_priority_decide() {
    let game = parse("0 4000000000 0 1; 1 1 0 0;");
    assert_eq!(solve_game(&game, false).winner, [Player::Even; 2]);
    assert_eq!(solve_game(&game, true).winner, [Player::Odd; 2]);
}

#[test]
fn a_call_for_each_of_many_priorities_needs_no_machine_stack() {
    let mut text = String::new();
    for pair in 0..50_000 {
        let (v, w) = (2 * pair, 2 * pair + 1);
        writeln!(text, "{v} {pair} 0 {w}; {w} {pair} 1 {v};").unwrap();
    }
    let regions = solve_game(&parse(&text), false);
    assert!(((0..).zip(regions.winner)).all(|(v, winner)| winner == Player::of(v / 2)));
}
