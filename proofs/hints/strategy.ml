(* Decodes the choices of a claim without path operators, in the order that the format fixes. *)

open Proved

(* The nodes that [root] reaches without passing a quantifier, breadth first, and the junctions. *)
let survey (core : View.core) (root : int) : int list * bool array =
  let nodes = core.view.nodes in
  let seen = Array.make (Array.length nodes) false in
  let junction = Array.make (Array.length nodes) false in
  let waiting = Queue.create () and order = ref [] in
  let enter by_step n =
    let has_operand =
      core.view.constants.(n) = None && match nodes.(n) with Test _ | OnPaths _ -> false | _ -> true
    in
    let is_fixpoint = match nodes.(n) with Fix _ -> true | _ -> false in
    junction.(n) <- is_fixpoint || (has_operand && (by_step || seen.(n)));
    if not seen.(n) then (seen.(n) <- true; order := n :: !order; Queue.add n waiting)
  in
  enter true root;
  while not (Queue.is_empty waiting) do
    let n = Queue.pop waiting in
    match nodes.(n) with
    | OnPaths _ -> ()
    | node -> List.iter (enter (match node with Modal _ -> true | _ -> false)) (View.below core n)
  done;
  (List.rev !order, junction)

exception Stuck of int

(* For a position, 1 + the operand or the state that is chosen there. *)
let decode ({ view; stands_for; _ } as core : View.core) ~(known : int -> int -> bool) (root : int)
    (starts : (int -> unit) -> unit) (bits : Bits.t) : Pages.t =
  let pages () = Pages.create ~nodes:(Array.length view.nodes) ~states:view.model.states in
  let chosen = pages () and reached = pages () and junction = snd (survey core root) in
  let waiting = Table.make 0 and nearby = Table.make 0 and targets = Table.make 0 in
  let reach n s =
    if not junction.(n) then (Table.push nearby n; Table.push nearby s)
    else if Pages.find reached n s = 0 then
      (Pages.store reached n s 1; Table.push waiting n; Table.push waiting s)
  in
  let found t = Table.push targets t in
  let explore n s =
    match (view.constants.(n), view.nodes.(n)) with
    | Some value, _ -> if not value then raise (Stuck s)
    | _, Test (expected, p) -> if view.system.marks p s <> expected then raise (Stuck s)
    | _, Fix (_, m) -> reach (stands_for m) s
    | _, Junction (All, _) ->
        Array.iter (fun (it : View.operand) -> reach it.leaf s) (Lazy.force view.operands.(n))
    | _, Junction (Exists, _) ->
        let all = Lazy.force view.operands.(n) in
        let { View.leaf; route } = all.(Bits.choice bits (Array.length all)) in
        List.iter (fun (link, operand) -> Pages.store chosen link s (operand + 1)) route;
        reach leaf s
    | _, Modal (q, _, m) ->
        let m = stands_for m in
        targets.length <- 0;
        View.each_step view n s found;
        if view.constants.(m) <> None then targets.length <- Int.min 1 targets.length;
        if q = All then for i = 0 to targets.length - 1 do reach m (Table.get targets i) done
        else if targets.length = 0 then raise (Stuck s)
        else begin
          let t = Table.get targets (Bits.choice bits targets.length) in
          Pages.store chosen n s (t + 1);
          reach m t
        end
    | _ -> if not (known n s) then raise (Stuck s)
  in
  let drain (queue : Table.t) visit =
    let at = ref 0 in
    while !at < queue.length do
      at := !at + 2;
      visit (Table.get queue (!at - 2)) (Table.get queue (!at - 1))
    done;
    queue.length <- 0
  in
  starts (fun s -> Pages.store reached root s 1; Table.push waiting root; Table.push waiting s);
  (try drain waiting (fun n s -> explore n s; drain nearby explore)
   with Stuck s ->
     Fault.suspect "Stuck" "the claimed winner is stuck, and so loses, in %s"
       (Fault.state view.model s));
  chosen

(* Where the certificate makes no choice, all but one operand is constant, or any step will do. *)
let ranking (view : View.t) (chosen : Pages.t) (root : int)
    (starts : (int -> unit) -> unit) : Table.t list =
  let usual = function
    | Junction (Exists, (first :: _ as all)) ->
        let find value = List.find_opt (fun m -> view.constants.(m) = value) all in
        Option.value (find (Some true)) ~default:(Option.value (find None) ~default:first)
    | _ -> -1
  in
  let usual = Array.map usual view.nodes in
  let moves n s take =
    match view.nodes.(n) with
    | Junction (All, all) -> List.iter (fun m -> take m s) all
    | Junction (Exists, _ :: _) ->
        take (match Pages.find chosen n s with 0 -> usual.(n) | m -> m - 1) s
    | Modal (All, _, m) -> View.each_step view n s (fun t -> take m t)
    | Modal (Exists, _, m) ->
        let choice = ref (Pages.find chosen n s) in
        if !choice = 0 then View.each_step view n s (fun t -> if !choice = 0 then choice := t + 1);
        if !choice > 0 then take m (!choice - 1)
    | Fix (_, m) -> take m s
    | _ -> ()
  in
  let levels = Array.map (function Fix (p, _) -> p | _ -> 0) view.nodes in
  let game : Ranks.game =
    { nodes = Array.length view.nodes; states = view.model.states; moves;
      level = (fun n _ -> levels.(n));
      is_losers = (fun n _ -> levels.(n) land 1 = 1);
      describe = (fun _ s -> Fault.state view.model s) }
  in
  Ranks.make game (fun start -> starts (start root))
