(* The hints of Runs.v: the product with the automaton for a formula's negation, and its rounds. *)

open Proved

(* Numbers sets of nodes. *)
module Sets = struct
  module Known = Hashtbl.Make (struct
    type t = int list
    let equal = List.equal Int.equal
    let hash = List.fold_left (fun hash n -> ((hash * 31) + n) land max_int) 1
  end)

  type t = { numbers : int Known.t; sets : (int, int list) Hashtbl.t }

  let create () : t = { numbers = Known.create 16; sets = Hashtbl.create 16 }
  let find (t : t) (number : int) : int list = Hashtbl.find t.sets number

  let number (t : t) (set : int list) : int =
    if not (Known.mem t.numbers set) then begin
      Known.add t.numbers set (Hashtbl.length t.sets);
      Hashtbl.add t.sets (Hashtbl.length t.sets) set
    end;
    Known.find t.numbers set
end

type product = {
  sets : Sets.t;
  (* By vertex. *)
  states : Table.t;
  modes : Table.t;
  offsets : Table.t;
  (* By edge: its target, 1 + its label or 0, and the set that it postpones. *)
  targets : Table.t;
  labels : Table.t;
  postponed : Table.t;
}

let explore (view : View.t) known (depth : nat) (root : int)
    (starts : (int -> unit) -> unit) : product =
  let table () = Table.make 0 and core = Array.get view.nodes in
  let p = { sets = Sets.create (); states = table (); modes = table (); offsets = Table.make 1;
            targets = table (); labels = table (); postponed = table () } in
  let vertices = Hashtbl.create 1024 and reduced = Hashtbl.create 16 in
  (* That an until fails says that its right operand does, so a mode need not list that. *)
  let mode_of next =
    let written = Sets.number p.sets next and is_pair n = pair core depth n <> None in
    if not (Hashtbl.mem reduced written) then begin
      let implies m n =
        match core n with
        | Temporal (Exists, _, b) -> b = m && not (is_pair m || is_pair n)
        | _ -> false
      in
      let kept = List.filter (fun m -> not (List.exists (implies m) next)) next in
      Hashtbl.add reduced written (Sets.number p.sets (List.sort_uniq compare kept))
    end;
    Hashtbl.find reduced written
  in
  let vertex s next =
    let mode = mode_of next in
    let key = (mode * view.model.states) + s in
    if not (Hashtbl.mem vertices key) then begin
      Hashtbl.add vertices key p.states.length;
      Table.push p.states s;
      Table.push p.modes mode
    end;
    Hashtbl.find vertices key
  in
  starts (fun s -> ignore (vertex s [ root ]));
  while p.offsets.length <= p.states.length do
    let s = Table.get p.states (p.offsets.length - 1) in
    let mode = Sets.find p.sets (Table.get p.modes (p.offsets.length - 1)) in
    let step label t =
      mode_ways view.system core known depth s label mode |> List.iter (fun (next, later) ->
          Table.push p.targets (vertex t next);
          Table.push p.labels (Option.fold ~none:0 ~some:succ label);
          Table.push p.postponed (Sets.number p.sets later));
      true
    in
    ignore (all_steps view.system s step);
    if p.targets.length > 2_000_000_000 then
      Report.error "past the limit of 2,000,000,000 stored positions or moves";
    Table.push p.offsets p.targets.length
  done;
  p

(* A round removes the edges between components, and in each those that its reason rules out. *)
let rounds (view : View.t) known (depth : nat) (p : product) : Table.t list =
  let graph = Components.create p.offsets p.targets and count = p.states.length in
  let rec round found =
    let numbers = Table.make count and reasons = Table.make count and remain = ref false in
    Components.each graph 0 count (fun first stop ->
        let members = List.init (stop - first) (fun i -> Table.get graph.order (first + i)) in
        let inner = ref [] in
        List.iter (fun v -> Table.set numbers v (first + 1)) members;
        members |> List.iter (fun v ->
            for edge = Table.get p.offsets v to Table.get p.offsets (v + 1) - 1 do
              if Table.get numbers (Table.get p.targets edge) = first + 1 then
                inner := (v, edge) :: !inner
              else Table.set p.targets edge count
            done);
        let on test parts (v, edge) =
          let label = match Table.get p.labels edge with 0 -> None | l -> Some (l - 1) in
          test view.system (Array.get view.nodes) known depth (Table.get p.states v) label parts
        in
        let later (_, edge) = Sets.find p.sets (Table.get p.postponed edge) in
        let postpones n =
          if List.for_all (fun it -> member n (later it)) !inner then Some (n, fun _ -> false)
          else None
        in
        let starves n =
          match pair (Array.get view.nodes) depth n with
          | Some parts
            when not (List.exists (on grants parts) !inner)
                 && not (List.for_all (on is_quiet parts) !inner) ->
              Some (n, on is_quiet parts)
          | _ -> None
        in
        let reason (v, _ as some) =
          match List.find_map postpones (later some) with
          | None -> List.find_map starves (Sets.find p.sets (Table.get p.modes v))
          | found -> found
        in
        match (!inner, Option.bind (List.nth_opt !inner 0) reason) with
        | [], _ -> ()
        | (v, _) :: _, None ->
            Fault.suspect "LosingCycle"
              "a path that repeats a cycle through %s gives the other verdict"
              (Fault.state view.model (Table.get p.states v))
        | inner, Some (n, stays) ->
            List.iter (fun v -> Table.set reasons v n) members;
            inner |> List.iter (fun it ->
                if stays it then remain := true else Table.set p.targets (snd it) count));
    let found = reasons :: numbers :: found in
    if !remain && not (Fault.is_suspected ()) then round found else List.rev found
  in
  round []

(* Lists that lie end to end, as [row] in Basics.v reads them. *)
let rows (count : int) (row : int -> int list) : Table.t list =
  let starts = Table.make 1 and entries = Table.make 0 in
  for i = 0 to count - 1 do
    List.iter (Table.push entries) (row i);
    Table.push starts entries.length
  done;
  [ starts; entries ]

let make (view : View.t) ~(known : int -> int -> bool) (root : int)
    (starts : (int -> unit) -> unit) : Table.t list =
  let depth = Array.fold_left (fun depth _ -> S depth) (S O) view.nodes in
  let p = explore view known depth root starts and at = Array.make view.model.states [] in
  for v = 0 to p.states.length - 1 do
    at.(Table.get p.states v) <- v :: at.(Table.get p.states v)
  done;
  rows view.model.states (Array.get at)
  @ (p.modes :: rows (Hashtbl.length p.sets.sets) (Sets.find p.sets))
  @ rounds view known depth p
