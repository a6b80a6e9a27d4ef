(* Parity games in PGSolver's format. Vertices are numbered in the order of the file. *)

open Input

(* Vertex [v] has the successors from [starts v] up to [starts (v + 1)]. *)
type t =
  { ids : Table.t; priorities : Table.t; owners : Table.t; starts : Table.t; edges : Table.t }

let most = 4_000_000_000

let rules (g : t) : int Proved.game =
  let rec moves first i later =
    if i < first then later else moves first (i - 1) (Table.get g.edges i :: later)
  in
  { owner = (fun v -> if Table.get g.owners v = 0 then Even else Odd);
    priority = (fun v -> Table.get g.priorities v);
    moves = (fun v -> moves (Table.get g.starts v) (Table.get g.starts (v + 1) - 1) []) }

(* A vertex may span lines, and then needs its semicolon. Without one, the next line belongs to it
   if no vertex starts as that line does. *)
let vertex (c : Input.t) (g : t) : unit =
  let spans = ref false in
  let need () = if c.at = c.stop then (spans := true; ignore (next_line c)) in
  let field table most = need (); Table.push table (number c most) in
  let goes_on last =
    let rest = copy c in
    if last = `Owner && is_digit (peek c) then ignore (number rest most);
    spans := String.contains ",\";\n" (peek rest);
    !spans
  in
  let rec after last =
    if c.at = c.stop && not (!spans || (next_line c && goes_on last)) then ()
    else if need (); (last = `Owner && is_digit (peek c)) || (last = `Edge && eat c ',') then
      (field g.edges most; after `Edge)
    else if last <> `Name && eat c '"' then (ignore (until c '"'); expect c '"'; after `Name)
    else expect c ';'
  in
  field g.ids most;
  field g.priorities most;
  field g.owners 1;
  after `Owner;
  Table.push g.starts g.edges.length

(* The vertex with an id. Raises Not_found if there is none. *)
let finder (name : string) (g : t) : int -> int =
  let count = g.ids.length and numbers = Hashtbl.create 16 in
  let rec in_order v = v = count || (Table.get g.ids v = v && in_order (v + 1)) in
  if in_order 0 then fun id -> if id < count then id else raise Not_found
  else begin
    for v = 0 to count - 1 do Hashtbl.replace numbers (Table.get g.ids v) v done;
    if Hashtbl.length numbers < count then Report.error "%s defines a vertex twice" name;
    Hashtbl.find numbers
  end

let read (c : Input.t) : t =
  let table () = Table.with_room (String.length c.text / 16) in
  let starts = Table.make 1 in
  let g = { ids = table (); priorities = table (); owners = table (); starts; edges = table () } in
  let statement () = ignore (number c most); if c.at < c.stop then expect c ';' in
  while c.at < c.stop || next_line c do
    if (g.ids.length = 0 && eat_word c "parity") || eat_word c "start" then statement ()
    else vertex c g
  done;
  if g.ids.length = 0 || g.edges.length > most then fail c "no vertices, or too many edges";
  let find = finder c.name g in
  for i = 0 to g.edges.length - 1 do
    try Table.set g.edges i (find (Table.get g.edges i))
    with Not_found -> Report.error "%s never defines the vertex %d" c.name (Table.get g.edges i)
  done;
  g
