(* Parity games in PGSolver's format. Vertices are numbered in the order of the file. *)

open Input

type t = {
  ids : Table.t;
  priorities : Table.t;
  owners : Table.t;
  (* Vertex [v] has the successors from [starts v] up to [starts (v + 1)]. *)
  starts : Table.t;
  edges : Table.t;
  warnings : string list;
}

let most = 4_000_000_000

let rules (g : t) : int Proved.game =
  let moves v =
    let first = Table.get g.starts v in
    List.init (max 0 (Table.get g.starts (v + 1) - first)) (fun i -> Table.get g.edges (first + i))
  in
  { owner = (fun v -> if Table.get g.owners v = 0 then Even else Odd); priority = Table.get g.priorities; moves }

(* Reads a vertex, and says whether it had a name or a semicolon. One with several lines needs the
   semicolon. The next line belongs to it if no vertex starts as that line does. *)
let vertex (c : cursor) (g : t) : bool =
  let spans = ref false in
  let need () = if c.at = c.stop then (spans := true; if not (next_line c) then fail c "the vertex is cut short") in
  let field table most = need (); Table.push table (number c most) in
  let goes_on last =
    let rest = { c with at = c.at } in
    if last = `Owner && is_digit (peek c) then ignore (number rest most);
    spans := String.contains ",\";\n" (peek rest);
    !spans
  in
  let rec after last =
    if c.at = c.stop && not (!spans || (next_line c && goes_on last)) then last = `Name
    else begin
      need ();
      if (last = `Owner && is_digit (peek c)) || (last = `Successor && eat c ',') then
        (field g.edges most; after `Successor)
      else if last <> `Name && eat c '"' then (ignore (until c '"'); expect c '"'; after `Name)
      else (expect c ';'; true)
    end
  in
  field g.ids most;
  field g.priorities most;
  field g.owners 1;
  after `Owner

(* The number of the vertex with an id. *)
let finder (name : string) (g : t) : int -> int option =
  let rec in_order v = v = g.ids.length || (Table.get g.ids v = v && in_order (v + 1)) in
  if in_order 0 then fun id -> if id < g.ids.length then Some id else None
  else begin
    let numbers = Hashtbl.create g.ids.length in
    for v = 0 to g.ids.length - 1 do Hashtbl.replace numbers (Table.get g.ids v) v done;
    if Hashtbl.length numbers < g.ids.length then Report.error "%s defines a vertex twice" name;
    Hashtbl.find_opt numbers
  end

let read (c : cursor) : t =
  let table () = Table.make 0 and header = ref None and unclosed = ref [] in
  let g = { ids = table (); priorities = table (); owners = table (); starts = Table.make 1; edges = table (); warnings = [] } in
  let statement () = let n = number c most in if c.at < c.stop then expect c ';'; n in
  while c.at < c.stop || next_line c do
    if g.ids.length = 0 && eat_word c "parity" then header := Some (statement ())
    else if eat_word c "start" then ignore (statement ())
    else begin
      if not (vertex c g) && !unclosed = [] then unclosed := [ g.ids.length ];
      Table.push g.starts g.edges.length
    end
  done;
  let count = g.ids.length and find = finder c.name g and highest = ref 0 in
  if count = 0 || g.edges.length > most then Report.error "%s has no vertices, or too many edges" c.name;
  for i = 0 to g.edges.length - 1 do
    match find (Table.get g.edges i) with
    | Some v -> Table.set g.edges i v
    | None -> Report.error "%s: the successor %d is never defined" c.name (Table.get g.edges i)
  done;
  for v = 0 to count - 1 do highest := Int.max !highest (Table.get g.ids v) done;
  let doubt is_odd what = if is_odd then [ c.name ^ ": " ^ what ^ ": is the file whole?" ] else [] in
  let fits = List.mem !header [ None; Some !highest; Some (!highest + 1); Some count ] in
  let last_is_open = count > 1 && !unclosed = [ count ] in
  { g with warnings = doubt last_is_open "only the last vertex has no semicolon" @ doubt (not fits) "the header does not fit" }
