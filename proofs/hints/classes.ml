(* The classes of a comparison, and the tables of [quotient] and [evidence] in Classes.v. *)

open Proved

type side = {
  model : Model.t;
  process : process;
  name : string;
  classes : Table.t;
  (* For each transition that is not inert, its move in the quotient. *)
  moves : Table.t;
}

(* Reads the classes of one model. [count] is the number of classes so far. *)
let read (bits : Bits.t) (count : int ref) name (model : Model.t) (process : process) : side =
  let next = ref 0 in
  let class_of _ =
    let it = if Bits.bit bits = 0 then !next else Bits.choice bits (!count + 1) in
    next := Int.max !next (it + 1);
    count := Int.max !count !next;
    it
  in
  let classes = Table.init model.states class_of in
  { model; process; name; classes; moves = Table.make (model.pairs.length / 2) }

let[@inline] action (t : side) (i : int) : int = t.process.action_of (t.process.label_on i)
let[@inline] target (t : side) (i : int) : int = Table.get t.model.pairs ((2 * i) + 1)

let[@inline] each_transition (t : side) (s : int) (visit : int -> unit) : unit =
  for i = Table.get t.model.starts s to Table.get t.model.starts (s + 1) - 1 do visit i done

let[@inline] is_inert (kind : bisimilarity) (t : side) (s : int) (i : int) : bool =
  kind = Branching && action t i = tau && Table.get t.classes (target t i) = Table.get t.classes s

(* Lists of numbers by key. Each number is in one list, and is stored as one more than it is. *)
module Chains = struct
  type t = { heads : Table.t; tails : Table.t }

  let create ~(keys : int) ~(numbers : int) : t =
    { heads = Table.make keys; tails = Table.make numbers }

  let add (t : t) (key : int) (number : int) : unit =
    Table.set t.tails number (Table.get t.heads key);
    Table.set t.heads key (number + 1)

  let iter (t : t) (key : int) (visit : int -> unit) : unit =
    let rec from link = if link > 0 then (visit (link - 1); from (Table.get t.tails (link - 1))) in
    from (Table.get t.heads key)
end

module Numbers = Hashtbl.Make (struct
  type t = int
  let equal = Int.equal
  let hash key = ((key lxor (key lsr 31)) * 0x2545_F491_4F6C_DD1D) lsr 32
end)

type moves = { starts : Table.t; actions : Table.t; targets : Table.t }

(* Gives each class the moves of all its states, and fills in the move of each transition. *)
let quotient (kind : bisimilarity) (count : int) (sides : side list) : moves =
  let q = { starts = Table.make (count + 1); actions = Table.make 0; targets = Table.make 0 } in
  let members t =
    let chains = Chains.create ~keys:count ~numbers:t.model.states in
    for s = t.model.states - 1 downto 0 do Chains.add chains (Table.get t.classes s) s done;
    (t, chains)
  in
  let members = List.map members sides and known = Numbers.create 16 in
  let move action goal =
    let key = (action lsl 32) lor goal in
    match Numbers.find_opt known key with
    | Some move -> move
    | None ->
        Numbers.add known key q.actions.length;
        Table.push q.actions action;
        Table.push q.targets goal;
        q.actions.length - 1
  in
  let add t s =
    each_transition t s (fun i ->
        if not (is_inert kind t s i) then
          Table.set t.moves i (move (action t i) (Table.get t.classes (target t i))))
  in
  for c = 0 to count - 1 do
    Numbers.reset known;
    List.iter (fun (t, chains) -> Chains.iter chains c (add t)) members;
    Table.set q.starts (c + 1) q.actions.length
  done;
  q

(* One state of each bottom. *)
let centres (kind : bisimilarity) (t : side) : Table.t =
  let size = t.model.states in
  let edges = Table.make t.moves.length and groups = Table.make size and found = Table.make 0 in
  for s = 0 to size - 1 do
    each_transition t s (fun i ->
        Table.set edges i (if is_inert kind t s i then target t i else size))
  done;
  let components = Components.create t.model.starts edges in
  Components.each components 0 size (fun start stop ->
      let state = Table.get components.order and is_bottom = ref true in
      for k = start to stop - 1 do Table.set groups (state k) start done;
      for k = start to stop - 1 do
        each_transition t (state k) (fun i ->
            let next = Table.get edges i in
            if next < size && Table.get groups next <> start then is_bottom := false)
      done;
      if !is_bottom then Table.push found (state start));
  found

(* Visits each state of the queue, to which [visit] may add. *)
let drain (queue : Table.t) (visit : int -> unit) : unit =
  let rec from k = if k < queue.length then (visit (Table.get queue k); from (k + 1)) in
  from 0

(* The ranks and the descents, by a search backwards from the centres. *)
let descents (kind : bisimilarity) (t : side) (centres : Table.t) : Table.t list =
  let size = t.model.states and sources = Table.make 0 and inert = Table.make 0 in
  for s = 0 to size - 1 do
    each_transition t s (fun i ->
        if is_inert kind t s i then (Table.push sources s; Table.push inert i))
  done;
  let into = Chains.create ~keys:size ~numbers:inert.length in
  for k = 0 to inert.length - 1 do Chains.add into (target t (Table.get inert k)) k done;
  let unseen = size and queue = Table.init centres.length (Table.get centres) in
  let ranks = Table.init size (fun _ -> unseen) and descents = Table.make size in
  drain centres (fun s -> Table.set ranks s 0);
  drain queue (fun below ->
      Chains.iter into below (fun k ->
          let s = Table.get sources k in
          if Table.get ranks s = unseen then begin
            Table.set ranks s (Table.get ranks below + 1);
            Table.set descents s (Table.get inert k);
            Table.push queue s
          end));
  [ ranks; descents ]

(* The trees and the answers, by a search of each bottom from its centre. A bottom that lacks a move
   is the last to get room for answers, as all together could need quadratic room. *)
let answers (kind : bisimilarity) (q : moves) (t : side) (centres : Table.t) : Table.t list =
  let size = t.model.states and queue = Table.make 0 in
  let trees = Table.init size Fun.id and parents = Table.make size and entries = Table.make size in
  let levels = Table.make size and firsts = Table.make size in
  let states = Table.make 0 and transitions = Table.make 0 in
  let search centre =
    let c = Table.get t.classes centre and first = states.length in
    let first_move = Table.get q.starts c and unanswered = size in
    let missing = ref (Table.get q.starts (c + 1) - first_move) in
    for _ = 1 to !missing do Table.push states unanswered; Table.push transitions 0 done;
    Table.set firsts centre first;
    queue.length <- 0;
    Table.push queue centre;
    drain queue (fun s ->
        each_transition t s (fun i ->
            let next = target t i and slot = first + Table.get t.moves i - first_move in
            if not (is_inert kind t s i) then begin
              if Table.get states slot = unanswered then decr missing;
              Table.set states slot s;
              Table.set transitions slot i
            end
            else if Table.get trees next <> centre then begin
              Table.set trees next centre;
              Table.set parents next s;
              Table.set entries next i;
              Table.set levels next (Table.get levels s + 1);
              Table.push queue next
            end));
    if !missing > 0 then
      Fault.suspect "WrongClasses" "%s of %s cannot answer a move of its class"
        (Fault.state t.model centre) t.name
  in
  drain centres (fun centre -> if not (Fault.is_suspected ()) then search centre);
  [ trees; parents; entries; levels; firsts; states; transitions ]

let evidence (kind : bisimilarity) (q : moves) (t : side) : Table.t list =
  let centres = if kind = Strong then Table.init t.model.states Fun.id else centres kind t in
  (t.classes :: t.moves :: descents kind t centres) @ answers kind q t centres

(* Three tables for the quotient, and eleven for each model. *)
let tables (kind : bisimilarity) (count : int) (left : side) (right : side) : Table.t list =
  let q = quotient kind count [ left; right ] in
  let initial t = Table.get t.classes t.model.initial in
  if initial left <> initial right then
    Fault.suspect "WrongClasses" "the initial states are in different classes";
  let of_left = evidence kind q left in
  [ q.starts; q.actions; q.targets ] @ of_left @ evidence kind q right
