(* The hints of Ranking.v: what a strategy reaches, ranked by recursive decomposition. *)

(* A game with the winner's moves fixed. A position is a node and a state, or 0 and a vertex. *)
type game = {
  nodes : int;
  states : int;
  moves : int -> int -> (int -> int -> unit) -> unit;
  level : int -> int -> int;
  is_losers : int -> int -> bool;
  describe : int -> int -> string;
}

(* A vertex's bound is 0 for a priority of the winner's, and else above its level. [loops] says
   whether any vertex has an edge to itself. *)
let decompose (graph : Components.t) ~(levels : Table.t) ~(bounds : Table.t) ~loops ~describe =
  let order = graph.order and[@inline] cap v = Table.get bounds v in
  let ranks = Table.make order.length in
  let lows = Table.with_room order.length and caps = Table.with_room order.length in
  let give first stop low cap =
    for i = first to stop - 1 do Table.set ranks (Table.get order i) lows.length done;
    Table.push lows low;
    Table.push caps cap
  in
  let highest first stop =
    let top = ref 0 in
    for i = first to stop - 1 do top := Int.max !top (cap (Table.get order i)) done;
    !top
  in
  (* Priorities may nest very deeply, so what is to be done [afterwards] waits on the heap. *)
  let rec components first last afterwards =
    let start = lows.length in
    let rec from first so_far =
      if first = last then afterwards ()
      else
        let stop = Table.get graph.ends first in
        let top = highest first stop in
        let so_far = Int.max so_far top in
        if stop - first = 1 && not (loops && Components.has_loop graph (Table.get order first)) then
          (give first stop start so_far; from stop so_far)
        else cyclic first stop top (fun () -> give stop stop start so_far; from stop so_far)
    in
    Components.split graph first last;
    from first 0
  (* The heads are the vertices above all priorities of the loser's. They go last. *)
  and cyclic first stop top afterwards =
    let start = lows.length and heads = ref first in
    for i = first to stop - 1 do
      let v = Table.get order i in
      if Table.get levels v < top then
        (Table.set order i (Table.get order !heads); Table.set order !heads v; incr heads)
    done;
    if !heads < stop then
      components first !heads (fun () -> give !heads stop start top; afterwards ())
    else begin
      let rec find i = if cap (Table.get order i) = top then Table.get order i else find (i + 1) in
      Fault.suspect "LosingCycle" "the claimed winner loses a cycle through %s"
        (describe (find first));
      give first stop start top;
      afterwards ()
    end
  in
  components 0 order.length ignore;
  (ranks, lows, caps)

let make (game : game) (starts : (int -> int -> unit) -> unit) : Table.t list =
  let numbers = Pages.create ~nodes:game.nodes ~states:game.states in
  (* Room that is never used costs no memory, and saves copying. *)
  let room per_state = Table.with_room (per_state * game.states) in
  let firsts = room (min game.nodes 8) and seconds = room (min game.nodes 8) in
  let offsets = room (min game.nodes 8 + 1) and edges = room (4 * min game.nodes 8) in
  Table.push offsets 0;
  let number n s =
    let known = Pages.find numbers n s in
    if known > 0 then known - 1
    else begin
      Table.push firsts n;
      Table.push seconds s;
      Pages.store numbers n s firsts.length;
      firsts.length - 1
    end
  in
  let may_lose = ref false and loops = ref false in
  let edge n s =
    let target = number n s in
    if target = offsets.length - 1 then loops := true;
    Table.push edges target
  in
  starts (fun n s -> ignore (number n s));
  while offsets.length <= firsts.length do
    let n = Table.get firsts (offsets.length - 1) and s = Table.get seconds (offsets.length - 1) in
    may_lose := !may_lose || game.is_losers n s;
    game.moves n s edge;
    if edges.length > 2_000_000_000 then
      Report.error "past the limit of 2,000,000,000 stored positions or moves";
    Table.push offsets edges.length
  done;
  let level v = game.level (Table.get firsts v) (Table.get seconds v) in
  let cap v =
    if game.is_losers (Table.get firsts v) (Table.get seconds v) then level v + 1 else 0
  in
  let describe v = game.describe (Table.get firsts v) (Table.get seconds v) in
  let ranks, lows, caps =
    if !may_lose then
      let levels = Table.init firsts.length level and bounds = Table.init firsts.length cap in
      decompose (Components.create offsets edges) ~levels ~bounds ~loops:!loops ~describe
    else (Table.make 0, Table.make 1, Table.make 1)
  in
  let choices = Table.init firsts.length (fun v -> Table.get edges (Table.get offsets v)) in
  let sizes = Table.init 2 (Array.get [| firsts.length; lows.length |]) in
  let { Pages.rows; directory; pages; _ } = numbers in
  [ sizes; rows; directory; pages; firsts; seconds; ranks; choices; lows; caps ]
