// What `mod.rs` puts into the page. Every string is shown as text, never parsed.

/** A state of the model, or a vertex of the game. */
interface Place {
  name: string;
  /** Indices into `Data.values`. */
  details: number[];
}

/** A subformula. In a parity game, a vertex. For a specification, a mark. */
interface Part {
  text: string;
  /** The truth value that the user has to show of the text. */
  claim: boolean | null;
  /** The values of its data variables. */
  values: string;
  quantifier: boolean;
  /** Where it stands in `Data.formula`. */
  span: [number, number];
  /** Whether it is an "and" or an "or". */
  fork: boolean;
  /** Whether the user moves here. */
  yours: boolean;
  /** The part of highest rank on a loop decides it. */
  rank: number;
  /** Why the user loses a loop that this part decides. */
  loop: string | null;
}

interface Spot {
  /** A key of `Data.places`, and the number in the user's file. */
  place: number;
  /** A key of `Data.parts`. */
  part: number;
}

interface Move extends Spot {
  /** An index into `Data.positions`, or past its end if the evidence was cut. */
  to: number;
  /** Null for a move within the formula, and empty for an edge of a game. */
  label: string | null;
}

interface Position extends Spot {
  /** All of the user's moves, or the one that the certificate chose. */
  moves: Move[];
  /** The number of moves that were cut. */
  omitted: number;
  /** Why the user has lost, if there is no move. */
  stuck: string | null;
}

interface Data {
  /** What the evidence is in. */
  kind: "model" | "game" | "specification";
  role: string;
  summary: string;
  note: string | null;
  /** Null for a parity game or a specification. */
  formula: string | null;
  declarations: string[];
  cut: boolean;
  /** Whether all backquotes are ours, and none is part of a label. */
  quoting: boolean;
  table: { atoms: string[]; rows: (StepRow | TextRow)[] };
  /** The sentences of a nested list, each after its depth. */
  reasons: [number, string][];
  /** Null if no layout was found. */
  drawing: Drawing | null;
  /** Null unless a witness about a net has regions. */
  regions: { lists: { heading: string; lines: [number, string][] }[]; legend: string; drawing: Drawing | null } | null;
  /** Such as `x = 1`. */
  values: string[];
  places: Record<number, Place>;
  parts: Record<number, Part>;
  /** The game starts at the first. */
  positions: Position[];
}

/** A transition or an edge, between the numbers of two places. */
interface Step {
  from: number;
  label: string;
  to: number;
}

/** The truth value of an atom in a state, and whether the verdict rests on it. */
interface Cell {
  value: boolean | null;
  decides: boolean;
}

/** The start, or a step and the place that it leads to. */
interface StepRow {
  kind: "start" | "step" | "loop" | "branch";
  number: string;
  action: string;
  place: string;
  values: string[];
  /** What stands for the parameters in `zeros`. */
  rest: string | null;
  zeros: string[];
  /** One for each atom. */
  cells: Cell[];
}

interface TextRow {
  kind: "turn" | "fork" | "gap";
  text: string;
}

/** A point or a size, in pixels. */
type Pair = [number, number];

interface Drawing {
  corner: Pair;
  size: Pair;
  /** Whether it has all of the evidence. */
  whole: boolean;
  /** The first `named` lines of a node are its name. */
  nodes: { place: number; at: Pair; size: Pair; lines: string[]; named: number; start: boolean; end: boolean; square: boolean }[];
  /** `at` and `size` are those of the label. A `gap` stands for steps that are left out or, between regions, for may moves. */
  arrows: { from: number; to: number; points: Pair[]; at: Pair; size: Pair; lines: string[]; loop: boolean; gap: boolean }[];
}
