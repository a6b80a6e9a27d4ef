(* A claim about a parity game: a winner for each vertex, 1 or 2, and the index of its move. *)

type t = { winners : Table.t; choices : Table.t }

let degree (g : Game.t) (v : int) : int = Table.get g.starts (v + 1) - Table.get g.starts v
let successor (g : Game.t) (v : int) (index : int) : int =
  Table.get g.edges (Table.get g.starts v + index)
let is_owned (g : Game.t) (winners : Table.t) (v : int) : bool =
  Table.get winners v = 1 + Table.get g.owners v

let of_certificate (g : Game.t) (certificate : Certificate.t) : t =
  let order = Digests.by_id g and size = g.ids.length in
  let winners = Certificate.winners certificate ~size size (Array.get order) in
  let choices = Table.make size in
  order |> Array.iter (fun v ->
      if is_owned g winners v && degree g v > 1 then
        let bits = Certificate.choices certificate (Table.get winners v = 1) in
        Table.set choices v (Bits.choice bits (degree g v)));
  List.iter Bits.finish [ certificate.even; certificate.odd ];
  { winners; choices }

(* Triples of an id, a winner, and 1 + the id of a successor or 0. *)
let entries (c : Input.t) : Table.t =
  let all = Table.make 0 in
  let number () = Input.number c Game.most in
  while c.at < c.stop || Input.next_line c do
    if all.length = 0 && Input.eat_word c "paritysol" then ignore (number ())
    else begin
      Table.push all (number ());
      let winner = number () in
      if winner > 1 then Input.fail c "a player is 0 or 1";
      Table.push all winner;
      Table.push all (if Input.is_digit (Input.peek c) then 1 + number () else 0)
    end;
    if c.at < c.stop then Input.expect c ';'
  done;
  if all.length = 0 then Report.error "%s: the solution is empty" c.name;
  all

let of_solution (g : Game.t) (file : File.t) : t =
  let starts prefix = String.starts_with ~prefix file.bytes in
  if List.exists starts [ "\x1f\x8b"; "\xfd7zXZ\x00"; "\x28\xb5\x2f\xfd"; "BZh" ] then
    Report.error "%s is compressed: expand it, or pipe it in" (File.name file);
  let is_limit = String.ends_with ~suffix:(Printf.sprintf "limit of %d" Game.most) in
  let all =
    try entries (File.cursor file)
    with Report.Error message when not (is_limit message) -> Fault.reject "Damaged" "%s" message
  in
  let size = g.ids.length and find = Game.finder "the game" g in
  let winners = Table.make size and choices = Table.make size in
  for entry = 0 to (all.length / 3) - 1 do
    let id = Table.get all (3 * entry) and move = Table.get all ((3 * entry) + 2) - 1 in
    let v =
      try find id with Not_found -> Fault.reject "WrongWinners" "vertex %d is not in the game" id
    in
    if Table.get winners v > 0 then Fault.reject "WrongWinners" "vertex %d is claimed twice" id;
    Table.set winners v (1 + Table.get all ((3 * entry) + 1));
    let rec index i =
      if i = degree g v then Fault.reject "NoSuchMove" "vertex %d has no edge to vertex %d" id move
      else if Table.get g.ids (successor g v i) = move then i
      else index (i + 1)
    in
    if move >= 0 then Table.set choices v (index 0)
    else if is_owned g winners v && degree g v > 0 then
      Fault.reject "ChoiceMissing" "vertex %d is its winner's, but has no move" id
  done;
  for v = 0 to size - 1 do
    if Table.get winners v = 0 then
      Fault.reject "WrongWinners" "vertex %d is not claimed" (Table.get g.ids v)
  done;
  { winners; choices }

let ranking (g : Game.t) (rule : Proved.parity) ({ winners; choices } : t)
    (winner : int) : Table.t list =
  let describe _ v = Printf.sprintf "vertex %d" (Table.get g.ids v) in
  let moves _ v take =
    let go index =
      let w = successor g v index in
      if Table.get winners w = winner then take 0 w
      else
        Fault.reject "OpenRegion" "a play leaves its region, from %s to %s"
          (describe 0 v) (describe 0 w)
    in
    if not (is_owned g winners v) then for index = 0 to degree g v - 1 do go index done
    else if degree g v > 0 then go (Table.get choices v)
    else Fault.suspect "Stuck" "the claimed winner is stuck, and so loses, in %s" (describe 0 v)
  in
  let level _ v = Proved.level rule (Table.get g.priorities v) in
  let is_losers _ v = 1 + (Table.get g.priorities v land 1) <> winner in
  Ranks.make { nodes = 1; states = g.ids.length; moves; level; is_losers; describe } (fun start ->
      Array.iter (fun v -> if Table.get winners v = winner then start 0 v) (Digests.by_id g))
