//! Who holds which vertex, and attractors.
//!
//! A vertex is free, held by a player, or absent. The free vertices form the current subgame. Each
//! player's vertices lie on a stack in the order in which they were taken, so that "taken since"
//! is one comparison, and giving vertices back costs no more than taking them did.

mod batches;
mod opening;

use super::{Arena, Regions};
use mucert_graphs::table;
use mucert_inputs::{Error, Player, limits};
pub(super) use opening::Opening;

/// Stands for a choice where there is none.
pub(super) const NO_CHOICE: u32 = u32::MAX;

/// The state of a free vertex, plus its owner. The limit on vertices keeps places below it.
const FREE: u32 = u32::MAX - 1;
const ABSENT: u32 = FREE - 1;

/// The tables of a game with no more vertices than this stay in the processor's caches.
const CACHED: usize = 1 << 17;

/// All that an attractor needs to know of a predecessor, in one cache line.
#[derive(Clone, Copy)]
struct Cell {
    /// Of a held vertex: twice its place on the stack, plus its holder.
    state: u32,
    /// Its edges to vertices that are free or unsettled. This wraps round where it no longer
    /// matters: at an absent vertex, and at a held one with a self-loop.
    exits: u32,
}

impl Cell {
    /// Notes an edge into what `player` holds, and tells whether that attracts this vertex.
    #[inline]
    fn loses_exit(&mut self, player: Player) -> bool {
        self.exits = self.exits.wrapping_sub(1);
        (self.state == FREE + player as u32) | ((self.state >= FREE) & (self.exits == 0))
    }
}

/// The vertices of one player.
struct Stack {
    vertices: Vec<u32>,
    choices: Vec<u32>,
    height: usize,
    /// The predecessors of the vertices below this height have been visited.
    settled: usize,
}

impl Stack {
    fn new(len: usize) -> Result<Stack, Error> {
        Ok(Stack {
            // `follow` writes one place past the top.
            vertices: limits::filled(0, len + 1)?,
            choices: limits::filled(0, len + 1)?,
            height: 0,
            settled: 0,
        })
    }

    /// Puts a vertex on the stack of `player`, and returns its state.
    #[inline]
    fn push(&mut self, v: u32, player: Player, choice: u32) -> u32 {
        let place = self.height;
        (self.vertices[place], self.choices[place]) = (v, choice);
        self.height += 1;
        2 * place as u32 + player as u32
    }
}

/// The heights of the two stacks at some moment.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark([u32; 2]);

impl Mark {
    #[inline]
    pub fn height(self, player: Player) -> usize {
        self.0[player as usize] as usize
    }

    /// The number of vertices held at that moment.
    pub fn held(self) -> usize {
        self.height(Player::Even) + self.height(Player::Odd)
    }
}

/// A subgame to return to.
#[derive(Default)]
pub(super) struct Saved(Vec<Cell>);

pub(super) struct Board<'a, A> {
    pub arena: &'a A,
    cells: Vec<Cell>,
    stacks: [Stack; 2],
    /// Room for the edges into a batch.
    edges: Vec<(u32, u32)>,
    /// Vertices and edges visited so far. A visit that only reads counts for less.
    pub work: u64,
    /// Vertices plus edges: the work of one pass.
    pub size: u64,
}

impl<'a, A: Arena> Board<'a, A> {
    /// Decides dead ends and self-loops that their owner wins, and leaves the rest free. A self-loop
    /// that is left only loses for its owner, so from here on self-loops are ignored.
    pub fn new(arena: &'a A) -> Result<Self, Error> {
        Ok(Board::after(arena, Opening::new(arena)?))
    }

    /// The same, from the opening of that game.
    pub fn after(arena: &'a A, opening: Opening) -> Self {
        let mut board = Board {
            arena,
            cells: opening.cells,
            stacks: opening.stacks,
            edges: Vec::new(),
            work: 0,
            size: opening.size,
        };
        board.attract(Player::Even);
        board.attract(Player::Odd);
        board.work = 0;
        board
    }

    #[inline]
    pub fn is_free(&self, v: u32) -> bool {
        self.cells[v as usize].state >= FREE
    }

    /// Whether `player` took `v` after `mark`.
    #[inline]
    pub fn holds_since(&self, player: Player, v: u32, mark: Mark) -> bool {
        let state = self.cells[v as usize].state;
        (state < ABSENT) & (state % 2 == player as u32) & (state / 2 >= mark.0[player as usize])
    }

    /// The place of a held vertex on its holder's stack.
    #[inline]
    pub fn place(&self, v: u32) -> usize {
        self.cells[v as usize].state as usize / 2
    }

    /// The choice at a held vertex.
    #[inline]
    pub fn choice(&self, v: u32) -> u32 {
        let state = self.cells[v as usize].state as usize;
        self.stacks[state % 2].choices[state / 2]
    }

    #[inline]
    pub fn choose(&mut self, v: u32, choice: u32) {
        let state = self.cells[v as usize].state as usize;
        self.stacks[state % 2].choices[state / 2] = choice;
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark(self.stacks.each_ref().map(|stack| stack.height as u32))
    }

    /// Marks the moment before the unsettled vertices were taken.
    #[inline]
    pub fn unsettled(&self) -> Mark {
        Mark(self.stacks.each_ref().map(|stack| stack.settled as u32))
    }

    pub fn is_full(&self) -> bool {
        self.mark().held() == self.cells.len()
    }

    /// The vertices that `player` took after `mark`, in order.
    #[inline]
    pub fn taken_since(&self, player: Player, mark: Mark) -> &[u32] {
        let stack = &self.stacks[player as usize];
        &stack.vertices[mark.height(player)..stack.height]
    }

    /// Gives a free vertex to `player`. It is unsettled until an attractor has followed.
    #[inline]
    pub fn take(&mut self, v: u32, player: Player, choice: u32) {
        self.cells[v as usize].state = self.stacks[player as usize].push(v, player, choice);
    }

    /// Gives `player` each free vertex from which the play can be forced to an unsettled one.
    pub fn attract(&mut self, player: Player) {
        self.attract_until(player, |_| false);
    }

    /// Attracts until a vertex that `stop` asks for has been settled, and returns that one. Going
    /// breadth first keeps plays short.
    #[inline]
    pub fn attract_until(&mut self, player: Player, stop: impl Fn(u32) -> bool) -> Option<u32> {
        if self.cells.len() > CACHED {
            return self.attract_in_batches(player, stop);
        }
        let (stack, cells) = (&mut self.stacks[player as usize], &mut self.cells[..]);
        let (vertices, choices) = (&mut stack.vertices[..], &mut stack.choices[..]);
        let (mut height, mut settled, mut work) = (stack.height, stack.settled, 0);
        let mut stopped = None;
        while settled < height && stopped.is_none() {
            let v = vertices[settled];
            settled += 1;
            work += 1;
            for from in self.arena.predecessors(v) {
                let cell = &mut cells[from as usize];
                if cell.loses_exit(player) {
                    cell.state = 2 * height as u32 + player as u32;
                    (vertices[height], choices[height]) = (from, v);
                    height += 1;
                }
                work += 1;
            }
            stopped = stop(v).then_some(v);
        }
        (stack.height, stack.settled) = (height, settled);
        self.work += work;
        stopped
    }

    /// Takes a free vertex if `player` can force a move from it into what was taken after `mark`.
    #[inline]
    pub fn attract_directly(&mut self, v: u32, player: Player, mark: Mark) {
        if let Some(choice) = self.forces(v, player, mark) {
            self.take(v, player, choice);
        }
    }

    /// Whether `player` can keep the play from going down from `head`, in the region taken since
    /// `start`. If that takes a choice, it is made.
    #[inline]
    pub fn close(&mut self, head: u32, player: Player, start: Mark) -> bool {
        let choice = self.forces(head, player, start);
        choice.inspect(|&to| self.choose(head, to)).is_some()
    }

    #[inline]
    fn forces(&mut self, v: u32, player: Player, mark: Mark) -> Option<u32> {
        if self.arena.owner(v) == player {
            return self.move_into(v, player, mark);
        }
        (self.cells[v as usize].exits == 0).then_some(NO_CHOICE)
    }

    /// A successor of `v` that `player` took after `mark`.
    #[inline]
    pub fn move_into(&mut self, v: u32, player: Player, mark: Mark) -> Option<u32> {
        let mut edges = 0;
        let found = self.arena.successors(v).find(|&to| {
            edges += 1;
            self.holds_since(player, to, mark)
        });
        self.work += 1 + edges / 2;
        found
    }

    /// Frees what `player` took after `mark`.
    pub fn give_back(&mut self, player: Player, mark: Mark) {
        self.give_back_between(player, mark, self.mark());
    }

    /// Frees what `player` took between two marks. What was taken later must be settled, and moves
    /// down the stack.
    pub fn give_back_between(&mut self, player: Player, from: Mark, to: Mark) {
        let (from, to) = (from.height(player), to.height(player));
        let (stack, cells) = (&mut self.stacks[player as usize], &mut self.cells[..]);
        if from == to {
            return;
        }
        for &v in &stack.vertices[from..to] {
            cells[v as usize].state = FREE + self.arena.owner(v) as u32;
        }
        let mut work = stack.height - from;
        for &v in &stack.vertices[from..to.min(stack.settled)] {
            for predecessor in self.arena.predecessors(v) {
                let cell = &mut cells[predecessor as usize];
                cell.exits = cell.exits.wrapping_add(1);
                work += 1;
            }
        }
        for &v in &stack.vertices[to..stack.height] {
            cells[v as usize].state -= 2 * (to - from) as u32;
        }
        stack.vertices.copy_within(to..stack.height, from);
        stack.choices.copy_within(to..stack.height, from);
        stack.height -= to - from;
        stack.settled = stack.height;
        self.work += work as u64 / 2;
    }

    /// Makes every held vertex absent.
    pub fn clear(&mut self) {
        for stack in &mut self.stacks {
            for &v in &stack.vertices[..stack.height] {
                self.cells[v as usize].state = ABSENT;
            }
            (stack.height, stack.settled) = (0, 0);
        }
    }

    /// Makes `vertices` the subgame of a board that has no free vertex.
    pub fn load(&mut self, vertices: &[u32]) {
        self.clear();
        for &v in vertices {
            self.cells[v as usize].state = FREE + self.arena.owner(v) as u32;
        }
        for &v in vertices {
            let (mut edges, mut exits) = (0, 0);
            for to in self.arena.successors(v) {
                edges += 1;
                exits += u32::from((to != v) & self.is_free(to));
            }
            self.cells[v as usize].exits = exits;
            self.work += 1 + edges / 2;
        }
    }

    /// Copies the subgame of a board on which nothing is held.
    pub fn save(&self, Saved(saved): &mut Saved) -> Result<(), Error> {
        saved.clear();
        limits::reserve(saved, self.cells.len())?;
        saved.extend_from_slice(&self.cells);
        Ok(())
    }

    pub fn restore(&mut self, Saved(saved): &Saved) {
        self.cells.copy_from_slice(saved);
        for stack in &mut self.stacks {
            (stack.height, stack.settled) = (0, 0);
        }
        self.work += saved.len() as u64 / 4;
    }

    pub fn free_vertices(&self) -> Result<Vec<u32>, Error> {
        let mut free = table(self.cells.len() - self.mark().held())?;
        if !self.is_full() {
            free.extend((0..self.cells.len() as u32).filter(|&v| self.is_free(v)));
        }
        Ok(free)
    }

    /// The solution, once every vertex is held by its winner.
    pub fn into_regions(self) -> Result<Regions, Error> {
        let (mut winner, mut choice) = (table(self.cells.len())?, table(self.cells.len())?);
        winner.extend(self.cells.iter().map(|cell| Player::of(cell.state)));
        choice.extend((0..self.cells.len() as u32).map(|v| self.choice(v)));
        Ok(Regions { winner, choice })
    }
}
