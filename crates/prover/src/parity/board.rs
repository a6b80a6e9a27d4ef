//! Who holds which vertex, and attractors.
//!
//! A vertex is free, held by a player, or absent. The free vertices form the current subgame. Each
//! player's vertices lie on a stack in the order in which they were taken, so that "taken since"
//! is one comparison, and giving vertices back costs no more than taking them did.

use super::{Arena, Regions, table};
use mucert_inputs::{Error, Player, limits};

/// Stands for a choice where there is none.
pub(super) const NO_CHOICE: u32 = u32::MAX;

/// The state of a free vertex, plus its owner. The limit on vertices keeps places below it.
const FREE: u32 = u32::MAX - 1;
const ABSENT: u32 = FREE - 1;

/// All that an attractor needs to know of a predecessor, in one cache line.
#[derive(Clone, Copy)]
struct Cell {
    /// Of a held vertex: twice its place on the stack, plus its holder.
    state: u32,
    /// Of a held vertex: its choice. Of a free one: its edges to other vertices that are free or
    /// not yet attracted from.
    value: u32,
}

/// The heights of the two stacks at some moment.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark(pub [u32; 2]);

pub(super) struct Board<'a, A> {
    pub arena: &'a A,
    cells: Vec<Cell>,
    stacks: [Vec<u32>; 2],
    /// How many vertices of each stack have been attracted from.
    settled: [usize; 2],
    /// Vertices and edges visited so far.
    pub work: u64,
    /// Vertices plus edges: the work of one pass.
    pub size: u64,
}

impl<'a, A: Arena> Board<'a, A> {
    /// Decides dead ends and self-loops that their owner wins, and leaves the rest free. A self-loop
    /// that is left only loses for its owner, so from here on self-loops are ignored.
    pub fn new(arena: &'a A) -> Result<Self, Error> {
        let len = arena.len();
        limits::STATES.check(len as u64)?;
        let mut board = Board {
            arena,
            cells: table(len)?,
            stacks: [table(len)?, table(len)?],
            settled: [0, 0],
            work: 0,
            size: len as u64,
        };
        for v in 0..len as u32 {
            let (mut value, mut loops) = (0, false);
            for successor in arena.successors(v) {
                loops |= successor == v;
                value += u32::from(successor != v);
            }
            board.size += u64::from(value);
            let owner = arena.owner(v);
            let state = FREE + owner as u32;
            board.cells.push(Cell { state, value });
            if loops && Player::of(arena.priority(v)) == owner {
                board.take(v, owner, v);
            } else if value == 0 {
                board.take(v, owner.other(), NO_CHOICE);
            }
        }
        board.attract(Player::Even);
        board.attract(Player::Odd);
        board.work = 0;
        Ok(board)
    }

    #[inline]
    pub fn is_free(&self, v: u32) -> bool {
        self.cells[v as usize].state >= FREE
    }

    #[inline]
    pub fn is_absent(&self, v: u32) -> bool {
        self.cells[v as usize].state == ABSENT
    }

    /// Whether `player` took `v` after `mark`.
    #[inline]
    pub fn holds_since(&self, player: Player, v: u32, mark: Mark) -> bool {
        let state = self.cells[v as usize].state;
        state < ABSENT && state % 2 == player as u32 && state / 2 >= mark.0[player as usize]
    }

    /// The choice at a held vertex.
    #[inline]
    pub fn choice(&self, v: u32) -> u32 {
        self.cells[v as usize].value
    }

    #[inline]
    pub fn choose(&mut self, v: u32, choice: u32) {
        self.cells[v as usize].value = choice;
    }

    pub fn mark(&self) -> Mark {
        Mark([self.stacks[0].len() as u32, self.stacks[1].len() as u32])
    }

    /// The vertices that `player` took after `mark`, in order.
    pub fn taken_since(&self, player: Player, mark: Mark) -> &[u32] {
        &self.stacks[player as usize][mark.0[player as usize] as usize..]
    }

    /// The number of vertices that either player holds.
    pub fn held(&self) -> usize {
        self.stacks[0].len() + self.stacks[1].len()
    }

    /// Gives a free vertex to `player`. An attractor must follow while any vertex is free.
    #[inline]
    pub fn take(&mut self, v: u32, player: Player, choice: u32) {
        let stack = &mut self.stacks[player as usize];
        self.cells[v as usize] = Cell {
            state: 2 * stack.len() as u32 + player as u32,
            value: choice,
        };
        stack.push(v);
    }

    /// Gives `player` each free vertex from which the play can be forced to what was just taken.
    pub fn attract(&mut self, player: Player) {
        while self.attract_once(player).is_some() {}
    }

    /// Attracts to the next vertex in line, and returns it. Going breadth first keeps plays short.
    #[inline]
    pub fn attract_once(&mut self, player: Player) -> Option<u32> {
        let side = player as usize;
        let &v = self.stacks[side].get(self.settled[side])?;
        self.settled[side] += 1;
        let mut work = 1;
        self.arena.predecessors(v).for_each(|from| {
            work += 1;
            let cell = &mut self.cells[from as usize];
            if cell.state >= FREE {
                cell.value -= 1;
                if cell.state == FREE + player as u32 || cell.value == 0 {
                    self.take(from, player, v);
                }
            }
        });
        self.work += work;
        Some(v)
    }

    /// Marks the moment before the vertices that `player` has not yet attracted from.
    pub fn unsettled(&self) -> Mark {
        Mark(self.settled.map(|height| height as u32))
    }

    /// Frees what `player` took after `mark`. [`recount`](Self::recount) must follow.
    pub fn give_back(&mut self, player: Player, mark: Mark) {
        let side = player as usize;
        self.settled[side] = mark.0[side] as usize;
        for v in self.stacks[side].drain(self.settled[side]..) {
            self.cells[v as usize].state = FREE + self.arena.owner(v) as u32;
        }
    }

    /// Counts the edges of `vertices`, which are all the free ones.
    pub fn recount(&mut self, vertices: &[u32]) {
        for &v in vertices {
            let (mut edges, mut free) = (0, 0);
            self.arena.successors(v).for_each(|successor| {
                edges += 1;
                free += u32::from(successor != v && self.is_free(successor));
            });
            self.cells[v as usize].value = free;
            self.work += 1 + edges;
        }
    }

    /// Makes every held vertex absent.
    pub fn clear(&mut self) {
        for stack in &mut self.stacks {
            for v in stack.drain(..) {
                self.cells[v as usize].state = ABSENT;
            }
        }
        self.settled = [0, 0];
    }

    /// Makes `vertices` the subgame of a board that has no free vertex.
    pub fn load(&mut self, vertices: &[u32]) {
        self.clear();
        for &v in vertices {
            self.cells[v as usize].state = FREE + self.arena.owner(v) as u32;
        }
        self.recount(vertices);
    }

    pub fn free_vertices(&self) -> Result<Vec<u32>, Error> {
        let mut free = table(self.cells.len() - self.held())?;
        if self.held() < self.cells.len() {
            free.extend((0..self.cells.len() as u32).filter(|&v| self.is_free(v)));
        }
        Ok(free)
    }

    /// The solution, once every vertex is held by its winner.
    pub fn into_regions(self) -> Result<Regions, Error> {
        drop(self.stacks);
        let (mut winner, mut choice) = (table(self.cells.len())?, table(self.cells.len())?);
        winner.extend(self.cells.iter().map(|cell| Player::of(cell.state)));
        choice.extend(self.cells.iter().map(|cell| cell.value));
        Ok(Regions { winner, choice })
    }
}
