(* Strongly connected components, by Tarjan's search with a stack of its own. *)

type t = {
  (* Vertex [v] has the successors from [starts v] up to [starts (v + 1)]. One past the last vertex
     stands for an edge that was removed. *)
  starts : Table.t;
  edges : Table.t;
  (* All vertices. [split] permutes a slice of them. *)
  order : Table.t;
  (* For the place where a component starts, the place where it ends. *)
  ends : Table.t;
  (* 0 if a vertex is yet to be seen, [finished] if it is placed or outside the slice. *)
  lowest : Table.t;
  roots : Table.t;
  waiting : Table.t;
  frames : Table.t;
}

let finished = 0xFFFF_FFFF

let create (starts : Table.t) (edges : Table.t) : t =
  let count = starts.length - 1 in
  { starts; edges; order = Table.init count Fun.id; ends = Table.make count;
    lowest = Table.init (count + 1) (fun _ -> finished);
    roots = Table.make 0; waiting = Table.make 0; frames = Table.make 0 }

let[@inline] pop (t : Table.t) : int =
  let last = Table.get t (t.length - 1) in
  t.length <- t.length - 1;
  last

(* Puts each component of a slice together, and after those that it leads to. *)
let split ({ starts; edges; order; ends; lowest; roots; waiting; frames } : t) (first : int)
    (stop : int) : unit =
  let placed = ref first in
  roots.length <- 0;
  for i = first to stop - 1 do
    Table.push roots (Table.get order i);
    Table.set lowest (Table.get order i) 0
  done;
  (* A vertex is numbered by its height among those that wait for their component. *)
  let rec enter v =
    Table.push waiting v;
    Table.set lowest v waiting.length;
    scan v (Table.get starts v)
  and scan v edge =
    if edge < Table.get starts (v + 1) then begin
      let w = Table.get edges edge in
      let low = Table.get lowest w in
      if low = 0 then (Table.push frames v; Table.push frames edge; enter w)
      else begin
        if low < Table.get lowest v then Table.set lowest v low;
        scan v (edge + 1)
      end
    end
    else begin
      let height = Table.get lowest v - 1 and start = !placed in
      if Table.get waiting height = v then begin
        while waiting.length > height do
          let w = pop waiting in
          Table.set lowest w finished;
          Table.set order !placed w;
          incr placed
        done;
        Table.set ends start !placed
      end;
      if frames.length > 0 then
        let edge = pop frames in
        scan (pop frames) edge
    end
  in
  for i = 0 to roots.length - 1 do
    if Table.get lowest (Table.get roots i) = 0 then enter (Table.get roots i)
  done

(* Splits a slice, and visits the slice of each component. That may be split in its turn. *)
let each (t : t) (first : int) (stop : int) (visit : int -> int -> unit) : unit =
  split t first stop;
  let at = ref first in
  while !at < stop do
    let start = !at in
    at := Table.get t.ends start;
    visit start !at
  done

let has_loop (t : t) (v : int) : bool =
  let rec from edge =
    edge < Table.get t.starts (v + 1) && (Table.get t.edges edge = v || from (edge + 1))
  in
  from (Table.get t.starts v)
