(* The hints of Walks.v: the certificate's walks, and the value of each node on them. *)

open Proved

(* A label is stored as 1 + its number, and that of a deadlock as 0. *)
type t = { states : Table.t; labels : Table.t; next : Table.t }

let steps (m : Model.t) (s : int) : int =
  Int.max 1 (Table.get m.starts (s + 1) - Table.get m.starts s)

(* Adds a point that leads to the one after it, and returns the target of its step. *)
let add (m : Model.t) (t : t) (s : int) (index : int) : int =
  let i = Table.get m.starts s + index in
  let stays = i = Table.get m.starts (s + 1) in
  Table.push t.states s;
  Table.push t.labels (if stays then 0 else 1 + Table.get m.pairs (2 * i));
  Table.push t.next t.states.length;
  if stays then s else Table.get m.pairs ((2 * i) + 1)

(* Reads a walk. Returns the state at its end if that is left open. *)
let rec read (m : Model.t) (t : t) (bits : Bits.t) (s : int) : int option =
  let target = add m t s (Bits.choice bits (steps m s)) in
  if Bits.bit bits = 0 then read m t bits target
  else
    match Bits.choice bits (t.states.length + 1) with
    | 0 -> Some target
    | point when Table.get t.states (point - 1) = target ->
        Table.set t.next (t.states.length - 1) (point - 1); None
    | _ -> Fault.reject "NoSuchMove" "a path joins no point that is in %s" (Fault.state m target)

(* A point from which the path takes the first step of each state. *)
let any_path (m : Model.t) (t : t) (made : (int, int) Hashtbl.t) (start : int) : int =
  let s = ref start and first = t.states.length in
  while not (Hashtbl.mem made !s) do
    Hashtbl.add made !s t.states.length;
    s := add m t !s 0
  done;
  if t.states.length > first then Table.set t.next (t.states.length - 1) (Hashtbl.find made !s);
  Hashtbl.find made start

(* The points after the walks continue their open ends. Only constants count as true there. *)
let values (view : View.t) ~(known : int -> int -> bool) (t : t) (walks : (int * int) list)
    (root : int) =
  let count = t.states.length in
  let read = List.fold_left (fun most (_, stop) -> max most stop) 0 walks in
  let rows = Table.make (Array.length view.nodes) and dues = Table.make count in
  let due n i = Table.get dues (Table.get rows n + i) and core = Array.get view.nodes in
  let holds n i = due n i > 0 and of_bool = Bool.to_int in
  let rec evaluate n =
    if Table.get rows n = 0 then begin
      List.iter evaluate (path_operands core n);
      let row = Pages.extend dues count in
      let fill stop value = for i = 0 to stop - 1 do Table.set dues (row + i) (value i) done in
      (* The first pass settles the point at which a loop starts, and the second all others. *)
      let backwards value =
        walks |> List.iter (fun (first, stop) ->
            for _ = 1 to 2 do
              for i = stop - 1 downto first do
                Table.set dues (row + i) (value i (due n (Table.get t.next i)))
              done
            done)
      in
      Table.set rows n row;
      match core n with
      | Junction (q, all) ->
          let combine = if q = All then List.for_all else List.exists in
          fill count (fun i -> of_bool (combine (fun m -> holds m i) all))
      | _ when view.constants.(n) = Some true -> fill count (fun _ -> 1)
      | Then m -> fill read (fun i -> of_bool (holds m (Table.get t.next i)))
      | Temporal (All, a, b) ->
          fill read (fun _ -> 1);
          backwards (fun i later -> of_bool (holds b i && (holds a i || later > 0)))
      | Temporal (Exists, a, b) ->
          backwards (fun i later ->
              if holds b i then 1 else if holds a i && later > 0 then later + 1 else 0)
      | _ ->
          let label i = match Table.get t.labels i with 0 -> None | l -> Some (l - 1) in
          fill read (fun i ->
              of_bool (atom view.system core known n (Table.get t.states i) (label i)))
    end
  in
  evaluate root;
  (rows, dues, holds root)

(* A formula that is constant has no walks in the certificate, as any path will do. *)
let make (view : View.t) ~(known : int -> int -> bool) (root : int) (starts : (int -> unit) -> unit)
    (bits : Bits.t) =
  let m = view.model in
  let t = { states = Table.make 0; labels = Table.make 0; next = Table.make 0 } in
  let firsts = Table.make m.states and walks = ref [] and open_ends = ref [] in
  let made = Hashtbl.create 16 in
  starts (fun s ->
      if view.constants.(root) = Some true then Table.set firsts s (any_path m t made s)
      else begin
        Table.set firsts s t.states.length;
        let leave_open last = open_ends := (t.states.length - 1, last) :: !open_ends in
        Option.iter leave_open (read m t bits s);
        walks := (Table.get firsts s, t.states.length) :: !walks
      end);
  !open_ends |> List.iter (fun (point, s) ->
      let next = any_path m t made s in
      Table.set t.next point next);
  let rows, dues, holds = values view ~known t (List.rev !walks) root in
  starts (fun s ->
      if not (holds (Table.get firsts s)) then
        Fault.suspect "WrongPath" "the path from %s does not give the claimed verdict"
          (Fault.state m s));
  [ Table.init 1 (fun _ -> t.states.length); firsts; t.states; t.labels; t.next; rows; dues ]
