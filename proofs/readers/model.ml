(* A transition system, and what its two formats share. *)

type parameter = { title : string; sort : string; values : string array; column : Table.t }

type t = {
  states : int;
  initial : int;
  labels : string array;
  parameters : parameter list;
  (* The number of states in the header of an .aut. None for an .fsm. *)
  declared : int option;
  (* State [s] has the pairs of a label and a target from [starts s] up to [starts (s + 1)]. *)
  starts : Table.t;
  pairs : Table.t;
}

let most_states = 2_000_000_000

let transitions (m : t) (s : int) : (int * int) list =
  let all = ref [] in
  for i = Table.get m.starts (s + 1) - 1 downto Table.get m.starts s do
    all := (Table.get m.pairs (2 * i), Table.get m.pairs ((2 * i) + 1)) :: !all
  done;
  !all

(* The transitions so far. Labels are numbered in the order of their first use. *)
type draft =
  { sources : Table.t; found : Table.t; numbers : (string, int) Hashtbl.t; mutable highest : int }

let draft (room : int) : draft =
  let sources = Table.with_room room and found = Table.with_room (2 * room) in
  { sources; found; numbers = Hashtbl.create 1024; highest = 0 }

(* Takes the text before [stop] as a label, without white space and one pair of quotes. *)
let rec label (c : Input.t) (d : draft) (stop : int) : int =
  let is_quoted = Input.peek c = '"' and start = c.at in
  if stop > start && Input.is_space c.text.[stop - 1] then label c d (stop - 1)
  else if stop <= start || (is_quoted && (stop = start + 1 || c.text.[stop - 1] <> '"')) then
    Input.fail c "a label is missing, or has no closing quote"
  else
    let quotes = Bool.to_int is_quoted in
    let text = String.sub c.text (start + quotes) (stop - start - (2 * quotes)) in
    Input.move c stop;
    let fresh = Hashtbl.length d.numbers in
    try Hashtbl.find d.numbers text with Not_found -> Hashtbl.add d.numbers text fresh; fresh

let add (d : draft) (source : int) (label : int) (target : int) : unit =
  Table.push d.sources source;
  Table.push d.found label;
  Table.push d.found target;
  d.highest <- Int.max d.highest (Int.max source target)

(* A counting sort by source, which keeps the order of each state's transitions. *)
let finish (c : Input.t) (d : draft) ~initial ~states ~declared (parameters : parameter list) : t =
  let count = d.sources.length and unused = 16_777_216 in
  let listed = match parameters with p :: _ -> p.column.length | [] -> 0 in
  if states > min most_states ((2 * count) + listed + unused) || count > 2 * most_states then
    Report.error "%s: past the limit of states, unused state numbers or transitions" c.name;
  let starts = Table.make (states + 1) and pairs = Table.make (2 * count) in
  let[@inline] increase s by = Table.set starts s (Table.get starts s + by) in
  for i = 0 to count - 1 do increase (Table.get d.sources i) 1 done;
  for s = 1 to states do increase s (Table.get starts (s - 1)) done;
  for i = count - 1 downto 0 do
    increase (Table.get d.sources i) (-1);
    let place = Table.get starts (Table.get d.sources i) in
    Table.set pairs (2 * place) (Table.get d.found (2 * i));
    Table.set pairs ((2 * place) + 1) (Table.get d.found ((2 * i) + 1))
  done;
  let labels = Array.make (Hashtbl.length d.numbers) "" in
  Hashtbl.iter (fun text number -> labels.(number) <- text) d.numbers;
  { states; initial; labels; parameters; declared; starts; pairs }
