(* Models in the formats .aut and .fsm. *)

open Input

type parameter = { title : string; sort : string; values : string array; column : Table.t }

type t = {
  states : int;
  initial : int;
  (* The number that the file gives to state 0. *)
  first : int;
  labels : string array;
  parameters : parameter list;
  (* State [s] has the pairs of a label and a target from [starts s] up to [starts (s + 1)]. *)
  starts : Table.t;
  pairs : Table.t;
  warnings : string list;
}

let most_states = 2_000_000_000

let transitions (m : t) (s : int) : (int * int) list =
  let all = ref [] in
  for i = Table.get m.starts (s + 1) - 1 downto Table.get m.starts s do
    all := (Table.get m.pairs (2 * i), Table.get m.pairs ((2 * i) + 1)) :: !all
  done;
  !all

module Texts = Hashtbl.Make (struct include String let hash = Hashtbl.hash end)

(* The transitions so far. Labels are numbered in the order of their first use. *)
type draft = { sources : Table.t; found : Table.t; numbers : int Texts.t; mutable highest : int }

let add (c : cursor) (d : draft) (source : int) (written : string) (target : int) : unit =
  let length = String.length written in
  let label =
    if length >= 2 && written.[0] = '"' && written.[length - 1] = '"' then String.sub written 1 (length - 2)
    else if length = 0 || written.[0] = '"' then fail c "a label is missing, or has no closing quote"
    else written
  in
  let fresh () = Texts.add d.numbers (utf_8 c label) (Texts.length d.numbers) in
  Table.push d.found (try Texts.find d.numbers label with Not_found -> fresh (); Texts.find d.numbers label);
  Table.push d.found target;
  Table.push d.sources source;
  d.highest <- Int.max d.highest (Int.max source target)

let finish (c : cursor) (d : draft) ~(initial : int) ~(states : int) (parameters : parameter list) : t =
  let count = d.sources.length and listed = match parameters with p :: _ -> p.column.length | [] -> 0 in
  if states > min most_states ((2 * count) + listed + 16_777_216) || count > 2 * most_states then
    Report.error "%s: past the limit of states, unused state numbers or transitions" c.name;
  (* A counting sort by source, which keeps the order of each state's transitions. *)
  let starts = Table.make (states + 1) and pairs = Table.make (2 * count) in
  let increase s by = Table.set starts s (Table.get starts s + by) in
  for i = 0 to count - 1 do increase (Table.get d.sources i) 1 done;
  for s = 1 to states do increase s (Table.get starts (s - 1)) done;
  for i = count - 1 downto 0 do
    increase (Table.get d.sources i) (-1);
    let place = Table.get starts (Table.get d.sources i) in
    for k = 0 to 1 do Table.set pairs ((2 * place) + k) (Table.get d.found ((2 * i) + k)) done
  done;
  let labels = Array.make (Texts.length d.numbers) "" in
  Texts.iter (fun label number -> labels.(number) <- label) d.numbers;
  { states; initial; first = 0; labels; parameters; starts; pairs; warnings = [] }

let draft () : draft = { sources = Table.make 0; found = Table.make 0; numbers = Texts.create 64; highest = 0 }

(* The cursor is after the word `des`. *)
let read_aut (c : cursor) : t =
  let number_after char most = expect c char; number c most and d = draft () in
  let initial = number_after '(' most_states in
  let count = number_after ',' (2 * most_states) in
  let declared = number_after ',' most_states in
  while expect c ')'; expect_end c; next_line c do
    let source = number_after '(' most_states in
    expect c ',';
    let label = take c (Int.max c.at (String.rindex_from c.text (c.stop - 1) ',')) in
    add c d source label (number_after ',' most_states)
  done;
  if count <> d.sources.length then
    Report.error "%s: the header declares %d transitions, but there are %d" c.name count d.sources.length;
  let states = max d.highest initial + 1 in
  if states <= declared && declared <= states + 65_536 then finish c d ~initial ~states:declared []
  else
    let warning = Printf.sprintf "%s: the header declares %d states: taking %d" c.name declared states in
    { (finish c d ~initial ~states []) with warnings = [ warning ] }

let is_separator (c : cursor) : bool = peek c = '-' && take { c with at = c.at } c.stop = "---"

(* The `name(number of values)` that starts a parameter. *)
let heading (c : cursor) : string * int =
  let title = until c '(' in
  if String.exists (String.contains " \t<[") title then fail c "expected the name of a parameter";
  let count = expect c '('; number c most_states in
  expect c ')';
  (utf_8 c title, count)

let parameter (c : cursor) : parameter =
  let title, count = heading c in
  let sort = String.of_seq (Seq.filter (Fun.negate is_space) (String.to_seq (utf_8 c (until c '"')))) in
  let values = ref [] in
  while eat c '"' do values := utf_8 c (until c '"') :: !values; expect c '"' done;
  if List.length !values <> count then fail c "the parameter does not list as many values as it declares";
  { title; sort; values = Array.of_list (List.rev !values); column = Table.make 0 }

(* Some tools write several labels on a line, each in quotes. *)
let has_several_labels (written : string) : bool =
  let is_word = function '0' .. '9' | 'A' .. 'Z' | 'a' .. 'z' | ')' | '\x80' .. '\xff' -> true | _ -> false in
  let ends test text = text <> "" && test text.[String.length text - 1] in
  match String.split_on_char '"' written with
  | "" :: _ :: gap :: _ :: _ :: _ when String.trim gap = "" -> gap <> ""
  | "" :: first :: rest :: _ :: _ -> rest <> "" && String.contains " \t," rest.[0] && ends is_word first
  | first :: _ :: _ :: _ -> ends (String.contains " \t") first && ends (( = ) '"') written
  | _ -> false

let read_fsm (c : cursor) : t =
  let d = draft () and parameters = ref [] and listed = ref 0 and initial = ref None and section = ref 0 in
  let state () =
    let s = number c most_states in
    if s = 0 || (!parameters <> [] && !listed > 0 && s > !listed) then fail c "there is no such state";
    s - 1
  in
  let value p =
    let index = number c most_states in
    if index >= Array.length p.values && p.values <> [||] then fail c (p.title ^ " has no such value");
    Table.push p.column index
  in
  while
    (match !section with
    | (0 | 1 | 2) when is_separator c -> incr section; move c c.stop
    | 0 -> parameters := !parameters @ [ parameter c ]
    | 1 -> incr listed; if !parameters = [] then ignore (number c most_states) else List.iter value !parameters
    | 2 ->
        let source = state () in
        let target = state () in
        let label = take c c.stop in
        if has_several_labels label then fail c "this transition has several labels";
        add c d source label target
    | _ -> if !initial = None then initial := Some (state ()));
    expect_end c;
    next_line c
  do () done;
  let titles = List.sort_uniq compare (List.map (fun p -> p.title) !parameters) in
  if List.compare_lengths titles !parameters < 0 then Report.error "%s: two parameters have one name" c.name;
  if !section < 2 then Report.error "%s ends before its transitions" c.name;
  let initial = Option.value !initial ~default:0 in
  let known p = if !listed = 0 then { p with values = [||] } else p in
  let states = max !listed (max d.highest initial + 1) in
  { (finish c d ~initial ~states (List.map known !parameters)) with first = 1 }
