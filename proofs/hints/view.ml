(* The core formula that a certificate's choices refer to, laid over the one that is checked.

   For an exported formula the two are the same. The proved translation folds no constant and joins
   no chain, so here that is done as docs/reference/translation.md says. The winner is always Even: for Odd,
   the nodes are the dual ones. *)

open Proved

(* An operand of a chain, with the operand that each link on the way to it has to choose. *)
type operand = { leaf : int; route : (int * int) list }

type t = {
  model : Model.t;
  system : system;
  nodes : node array;
  constants : bool option array;
  (* For a node with an action formula, '1' for each label that fits it. *)
  masks : string array;
  operands : operand array Lazy.t array;
  (* The modalities that guided exploration leaves without an operand. *)
  mutable is_folded : int -> bool;
}

let masks (model : Model.t) (system : system) (nodes : node array) : string array =
  let known = Hashtbl.create 16 in
  (* Without any label, the translation still tells all labels from none. *)
  let system =
    if model.labels = [||] then { system with denotes = (fun _ _ -> false) } else system
  in
  let count = max 1 (Array.length model.labels) in
  let mask a =
    if not (Hashtbl.mem known a) then
      Hashtbl.add known a (String.init count (fun l -> if fits system a l then '1' else '0'));
    Hashtbl.find known a
  in
  Array.map (function Modal (_, a, _) | Takes (_, a) -> mask a | _ -> "") nodes

let exported (model : Model.t) (system : system) (nodes : node array) : t =
  let constants = Array.map (function Junction (q, []) -> Some (q = All) | _ -> None) nodes in
  let operands n = function
    | Junction (_, all) ->
        lazy (Array.map (fun leaf -> { leaf; route = [ (n, leaf) ] }) (Array.of_list all))
    | _ -> lazy [||]
  in
  let masks = masks model system nodes and operands = Array.mapi operands nodes in
  { model; system; nodes; constants; masks; operands; is_folded = (fun _ -> false) }

(* The node that stands for another: a connective with one operand left is that operand. *)
let rec target (t : t) (n : int) : int =
  match t.operands.(n) with (lazy [| only |]) -> only.leaf | _ -> n

and chain (t : t) (merged : bool list array) (n : int) (route : (int * int) list)
    (later : operand list) =
  match t.nodes.(n) with
  | Junction (_, all) ->
      let add (index, m) later =
        if t.constants.(m) <> None then later
        else if List.nth_opt merged.(n) index = Some true then
          chain t merged m ((n, m) :: route) later
        else { leaf = target t m; route = (n, m) :: route } :: later
      in
      List.fold_right add (List.mapi (fun index m -> (index, m)) all) later
  | _ -> later

let folded (model : Model.t) (system : system) (nodes : node array) (whole : piece) : t =
  let t = exported model system nodes and merged = Array.make (Array.length nodes) [] in
  let constant n =
    match nodes.(n) with
    | Test (expected, p) ->
        let rec same s =
          s = model.states || (system.marks p s = system.marks p 0 && same (s + 1))
        in
        if same 1 then Some (system.marks p 0 = expected) else None
    | Junction (q, all) ->
        let is value m = t.constants.(m) = Some value in
        if List.exists (is (q <> All)) all then Some (q <> All)
        else if List.for_all (is (q = All)) all then Some (q = All)
        else None
    | (Modal _ | Takes _) when String.contains t.masks.(n) '1' -> None
    | Modal (q, _, _) -> Some (q = All)
    | Takes (expected, _) -> Some (not expected)
    | OnPaths (_, m) | Then m | Temporal (_, _, m) -> t.constants.(m)
    | Fix _ -> None
  in
  (* Operands are defined first, but for fixpoints, which are never constant. *)
  let rec visit = function
    | Join (first, second) -> visit first; visit second
    | Define (n, _, flags) ->
        merged.(n) <- flags;
        t.constants.(n) <- constant n;
        t.operands.(n) <-
          lazy (if t.constants.(n) = None then Array.of_list (chain t merged n [] []) else [||])
    | Nothing | Refused -> ()
  in
  visit whole.defined;
  t

(* In an exported formula a connective with one operand is a node of its own. *)
type core = { view : t; root : int; stands_for : int -> int; is_dual : bool }

let[@inline] each_step (t : t) (n : int) (s : int) (visit : int -> unit) : unit =
  let mask = t.masks.(n) and { Model.starts; pairs; _ } = t.model in
  for i = Table.get starts s to Table.get starts (s + 1) - 1 do
    if mask.[Table.get pairs (2 * i)] = '1' then visit (Table.get pairs ((2 * i) + 1))
  done

(* The operands of a node in the certificate's core formula. *)
let below ({ view; stands_for; _ } : core) (n : int) : int list =
  match view.nodes.(n) with
  | _ when view.constants.(n) <> None || view.is_folded n -> []
  | Junction _ -> Array.to_list (Array.map (fun it -> it.leaf) (Lazy.force view.operands.(n)))
  | Modal (_, _, m) | Fix (_, m) | OnPaths (_, m) | Then m -> [ stands_for m ]
  | Temporal (_, a, b) -> [ stands_for a; stands_for b ]
  | Test _ | Takes _ -> []

(* Guided exploration. *)
let guide ({ view; root; stands_for; _ } as core : core) (starts : int list) : unit =
  let seen = Pages.create ~nodes:(Array.length view.nodes) ~states:view.model.states in
  let folded = Array.map (function Modal _ -> true | _ -> false) view.nodes in
  let waiting = Stack.create () in
  let reach n s =
    if Pages.find seen n s = 0 then (Pages.store seen n s 1; Stack.push (n, s) waiting)
  in
  List.iter (reach (stands_for root)) starts;
  while not (Stack.is_empty waiting) do
    let n, s = Stack.pop waiting in
    (match view.nodes.(n) with
    | Then _ | Temporal _ -> List.iter (fun (_, t) -> reach n t) (Model.transitions view.model s)
    | _ -> ());
    below core n |> List.iter (fun m ->
        match view.nodes.(n) with
        | Modal _ -> each_step view n s (fun t -> folded.(n) <- false; reach m t)
        | _ -> reach m s)
  done;
  view.is_folded <- Array.get folded
