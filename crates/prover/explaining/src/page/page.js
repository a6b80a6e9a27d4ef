// The game. The user plays the loser; the certificate's choices are the winner's only moves.
/* global byId, make, prose, data, isGame, hasFormula, renderTable, renderList, drawPicture, drawRegions, markPlay */

/** @typedef {{from: Position, move: Move}} Played */
/** @typedef {{kind: "stuck" | "loop" | "cut", why: string, loop: Played[]}} End */

/** So many of the latest moves are listed. */
const LOGGED = 300;

/** @type {Played[]} */
const play = [];
/** The length of `play` before each of the user's actions. @type {number[]} */
const turns = [];
/** For each position that the play has left, the index of that move. @type {Map<number, number>} */
const left = new Map();

/** @returns {Move} the move to the current position */
function here() {
  return play.at(-1)?.move ?? { ...data.positions[0], to: 0, label: null };
}

/** @returns {End | null} */
function ending() {
  const { to } = here();
  const position = data.positions.at(to);
  if (!position) {
    const why = "The evidence goes on, but this page was cut here. Undo, and try another move.";
    return { kind: "cut", why, loop: [] };
  }
  const start = left.get(to);
  if (start === undefined) {
    return position.stuck === null ? null : { kind: "stuck", why: position.stuck, loop: [] };
  }
  const loop = play.slice(start);
  const parts = loop.map(({ move }) => data.parts[move.part]);
  const deciding = parts.reduce((a, b) => (b.rank > a.rank ? b : a));
  const again = `The play is back in ${data.places[position.place].name}${hasFormula ? ", at the same part of the formula" : ""}.`;
  const others = "Every other play is lost too.";
  return { kind: "loop", why: `${again} ${deciding.loop} ${others}`, loop };
}

/** @returns {Move[]} the moves from the current position, unless the play is over */
function options() {
  return ending() ? [] : data.positions[here().to].moves;
}

/** @param {Move} move */
function take(move) {
  const { to } = here();
  left.set(to, play.length);
  play.push({ from: data.positions[to], move });
}

/**
 * Makes the moves that leave the user no choice, with at most `steps` steps of the certificate's.
 * The user's own steps wait for the user, unless there is no bound.
 * @param {number} steps
 */
function advance(steps) {
  for (let moves = options(); moves.length === 1; moves = options()) {
    if (moves[0].label !== null) {
      if (steps === 0 || (data.parts[here().part].yours && steps !== Infinity)) return;
      steps -= 1;
    }
    take(moves[0]);
  }
}

/** @param {Move} move */
function choose(move) {
  const answers = data.parts[here().part].yours ? 1 : 0;
  turns.push(play.length);
  take(move);
  advance(answers);
  render(true);
}

function skip() {
  if (options().length !== 1) return;
  turns.push(play.length);
  advance(Infinity);
  render(true);
}

/** @param {number} turn the number of the user's actions to keep */
function rewind(turn) {
  if (turn < 0 || turn >= turns.length) return;
  play.length = turns[turn];
  turns.length = turn;
  for (const [position, index] of left) {
    if (index >= play.length) left.delete(position);
  }
  render(true);
}

/**
 * @param {Played[]} moves
 * @returns {Step[]} those that go to another place
 */
function stepsOf(moves) {
  return moves.flatMap(({ from, move: { label, place } }) =>
    label === null ? [] : [{ from: from.place, label, to: place }],
  );
}

/**
 * @param {number} place
 * @returns {string} its name and its values
 */
function placeText(place) {
  const { name, details } = data.places[place];
  return details.length > 0 ? `${name} (${details.map((index) => data.values[index]).join(", ")})` : name;
}

/**
 * @param {number} part
 * @returns {(string | Node)[]} what the user has to show of it
 */
function claimOf(part) {
  const { text, claim } = data.parts[part];
  return [...prose(text), claim === null ? "" : ` is ${claim}`];
}

/**
 * @param {Played} played
 * @returns {(string | Node)[]}
 */
function describe({ from, move: { label, place, part } }) {
  const { values } = data.parts[part];
  const { quantifier, yours } = data.parts[from.part];
  if (label === null) return quantifier && values ? [values] : [yours ? "" : "show that ", ...claimOf(part)];
  if (isGame) return [`to ${placeText(place)}`];
  return [make("code", label), ` to ${data.places[place].name}`];
}

function renderFormula() {
  const { place, part } = here();
  const { span: [start, end] } = data.parts[part];
  const formula = data.formula ?? "";
  const mark = make("mark", formula.slice(start, end));
  byId("formula").replaceChildren(formula.slice(0, start), mark, formula.slice(end));
  byId("formula").scrollTop = mark.offsetTop - 30;
  const claim = hasFormula ? [", and you have to show that ", ...claimOf(part)] : [];
  byId("current").replaceChildren(`Now in ${placeText(place)}`, ...claim, ".");
}

/** @param {End | null} end */
function renderMoves(end) {
  const moves = options();
  const { yours, quantifier } = data.parts[here().part];
  const from = data.positions[here().to];
  let [turn, status] = ["The certificate’s move", "It has chosen this step."];
  if (end) {
    [turn, status] = [end.kind === "cut" ? "The page ends here" : "You lose", end.why];
  } else if (yours) {
    const { omitted } = from;
    const part = quantifier ? "a value" : "the part of the formula to go on with";
    const what = moves[0].label === null ? part : "a step";
    turn = "Your move";
    status = moves.length > 1 ? `Choose ${what}.` : "You have only this step.";
    status += omitted > 0 ? ` ${omitted} more were cut from this page.` : "";
  }
  byId("game").className = end?.kind ?? "";
  byId("turn").textContent = turn;
  byId("status").replaceChildren(...prose(status));
  const buttons = moves.map((move, index) => {
    const key = index < 9 ? [make("kbd", String(index + 1)), " "] : [];
    const button = make("button", ...key, yours ? "" : "Continue: ", ...describe({ from, move }));
    button.addEventListener("click", () => choose(move));
    return button;
  });
  byId("moves").replaceChildren(...buttons);
  byId("skip").toggleAttribute("disabled", moves.length !== 1);
  byId("undo").toggleAttribute("disabled", turns.length === 0);
  byId("restart").toggleAttribute("disabled", turns.length === 0);
}

/** @param {End | null} end */
function renderLog(end) {
  const loop = new Set(end?.loop);
  // Forks within one regular formula only lead up to its next step, which says more.
  const told = play.filter(({ from, move }) => {
    const [before, after] = [data.parts[from.part], data.parts[move.part]];
    const leaves = String(before.span) !== String(after.span);
    return move.label !== null || from.moves.length > 1 || (before.fork && leaves);
  });
  const items = told.slice(-LOGGED).map((played) => {
    const who = data.parts[played.from.part].yours ? "You" : "Certificate";
    const isStep = played.move.label !== null;
    const item = make("li", make("b", `${who}: `), ...describe(played));
    item.className = isStep ? "" : "aside";
    if (isStep && loop.has(played)) item.append(" ", make("em", "loop"));
    return item;
  });
  const log = byId("log");
  log.setAttribute("start", String(stepsOf(told.slice(0, -LOGGED)).length + 1));
  log.replaceChildren(...items);
  log.scrollTop = log.scrollHeight;
}

/** @param {boolean} focus whether to put the keyboard on the next move */
function render(focus) {
  const end = ending();
  renderFormula();
  renderMoves(end);
  renderLog(end);
  markPlay(here().place, stepsOf(play));
  const next = byId("moves").querySelector("button") ?? byId("status");
  next.focus({ preventScroll: !focus });
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const key = event.key.toLowerCase();
  const move = /^[1-9]$/.test(key) ? options().at(Number(key) - 1) : undefined;
  if (move) choose(move);
  else if (key === "u" || key === "backspace") rewind(turns.length - 1);
  else if (key === "r") rewind(0);
  else if (key === "s") skip();
  else return;
  event.preventDefault();
}

function renderRegions() {
  if (!data.regions) return;
  byId("regions").hidden = false;
  // A start that lies in a region leaves no step to draw, and no move to make.
  if (data.positions[0].stuck !== null) {
    byId("drawing").hidden = byId("play").hidden = true;
    document.body.classList.remove("beside");
  }
  drawRegions(data.regions.drawing, data.regions.legend);
  for (const { heading, lines } of data.regions.lists) {
    const list = make("ul");
    renderList(list, lines);
    byId("regions").append(make("h2", `${heading[0].toUpperCase()}${heading.slice(1)}`), list);
  }
}

function start() {
  byId("summary").textContent = `${data.summary[0].toUpperCase()}${data.summary.slice(1)}.`;
  byId("role").replaceChildren(...prose(data.role));
  const cut = `The evidence is large, so the game on this page is cut: it has the ${data.positions.length} positions nearest to the start. The whole certificate was checked.`;
  for (const [id, text] of Object.entries({ notice: data.cut && cut, note: data.note })) {
    byId(id).textContent = text || "";
    byId(id).hidden = !text;
  }
  byId("formula").hidden = !hasFormula;
  byId("declarations").textContent = data.declarations.join("\n");
  renderTable();
  renderList(byId("reasons"), data.reasons);
  drawPicture();
  renderRegions();
  byId("skip").addEventListener("click", skip);
  byId("undo").addEventListener("click", () => rewind(turns.length - 1));
  byId("restart").addEventListener("click", () => rewind(0));
  document.addEventListener("keydown", onKey);
  advance(0);
  render(false);
}

start();
