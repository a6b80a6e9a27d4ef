// What `page.rs` puts into the page. Every string is shown as text, never parsed.

/** A state of the model, or a vertex of the game. */
interface Place {
  name: string;
  details: string;
}

/** A subformula. In a parity game, a vertex. */
interface Part {
  text: string;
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
  title: string;
  role: string;
  summary: string;
  note: string | null;
  /** Reasons to doubt that the claim says what was meant. */
  warnings: string[];
  /** Null for a parity game. */
  formula: string | null;
  declarations: string[];
  cut: boolean;
  /** Whether all backquotes are ours, and none is part of a label. */
  quoting: boolean;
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

/** What the picture shows. */
interface Scene {
  places: Record<number, Place>;
  /** The steps of the evidence, by their source. */
  steps: Map<number, Step[]>;
  current: number;
  /** The steps of the play so far. */
  taken: Step[];
  /** The steps of the loop that ended the play. */
  loop: Step[];
  /** The steps that can be taken now. */
  offered: Step[];
  lost: boolean;
  /** Whether any place has several steps. */
  branches: boolean;
}
