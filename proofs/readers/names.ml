(* What the names in a formula stand for in a model. *)

open Tokens

(* [members] has a byte for each label or state. An action on a path is [bare] without its braces. *)
type name = { text : string; bare : bool; members : Bytes.t }

type t = {
  model : Model.t;
  numbers : (string * string, int) Hashtbl.t;
  all : (int, name) Hashtbl.t;
  (* The tokens of each label, and its sorted actions if all their arguments are constants. *)
  labels : (string list * string list option) array Lazy.t;
  mutable warnings : string list;
}

let create (model : Model.t) : t =
  let read label =
    let tokens = split ~is_label:true label in
    let rest = ref tokens in
    let actions = try Some (List.sort compare (multi_action rest)) with Not_plain -> None in
    (tokens, if !rest = [] then actions else None)
  in
  let labels = lazy (Array.map read model.labels) in
  { model; numbers = Hashtbl.create 16; all = Hashtbl.create 16; labels; warnings = [] }

let intern (t : t) (kind : string) (text : string) (count : int) (test : int -> bool) : int =
  if not (Hashtbl.mem t.numbers (kind, text)) then begin
    let members = Bytes.init count (fun i -> if test i then '1' else '0') in
    if List.mem kind [ "action"; "bare" ] && not (Bytes.contains members '1') then
      t.warnings <- t.warnings @ [ "no label of the model matches `" ^ text ^ "`" ];
    Hashtbl.add t.numbers (kind, text) (Hashtbl.length t.all);
    Hashtbl.add t.all (Hashtbl.length t.all) { text; bare = kind = "bare"; members }
  end;
  Hashtbl.find t.numbers (kind, text)

let variable (t : t) (text : string) : int = intern t "variable" text 0 (fun _ -> false)
let parameter (t : t) (text : string) = List.find_opt (fun (p : Model.parameter) -> p.title = text) t.model.parameters
let has_label (t : t) (test : string list -> bool) : bool = Array.exists (fun (it, _) -> test it) (Lazy.force t.labels)

let proposition (t : t) (p : Model.parameter) : int =
  let is_true text =
    require (List.mem text [ "true"; "false" ] || (p.sort = "Bool" && List.mem text [ "T"; "F" ]));
    text = "true" || text = "T"
  in
  require (p.values <> [||]);
  let values = Array.map is_true p.values in
  intern t "proposition" p.title t.model.states (fun s -> values.(Table.get p.column s))

(* A label that is not read here may still be these actions: by its data, a time, or other spaces. *)
let action (t : t) ~(bare : bool) (actions : string list) : int =
  let text = String.concat "|" actions and sorted = Some (List.sort compare actions) in
  let tokens = split ~is_label:true text in
  let arguments = List.concat_map (fun it -> List.tl (split ~is_label:true it)) actions in
  require (List.for_all (fun it -> parameter t it = None) arguments);
  let is_doubtful label = arguments <> [] || List.exists (fun it -> it = "@" || it.[0] >= '\x80') label in
  intern t (if bare then "bare" else "action") text (Array.length t.model.labels) (fun l ->
      match (Lazy.force t.labels).(l) with
      | label, None -> require (not (List.mem (List.hd tokens) label && is_doubtful label)); false
      | _, found -> found = sorted)

(* In the pattern after `like`, each star is any text. [back] is where to go on after a mismatch. *)
let quoted (t : t) ~(like : bool) (token : string) : int =
  let pieces = String.split_on_char '"' (String.sub token 1 (String.length token - 2)) in
  let pattern = String.concat "\"" (List.filteri (fun i _ -> i mod 2 = 0) pieces) in
  let rec fits label i j back =
    let more = i < String.length pattern in
    if like && more && pattern.[i] = '*' then fits label (i + 1) j (Some (i + 1, j))
    else if j = String.length label then not more
    else if more && pattern.[i] = label.[j] then fits label (i + 1) (j + 1) back
    else match back with Some (i, j) -> fits label i (j + 1) (Some (i, j + 1)) | None -> false
  in
  let labels = t.model.labels in
  intern t "action" (if like then "like " ^ token else token) (Array.length labels) (fun l -> fits labels.(l) 0 0 None)

let system (t : t) : Proved.system =
  let sets = Array.init (Hashtbl.length t.all) (fun n -> (Hashtbl.find t.all n).members) in
  let member n i = Bytes.get sets.(n) i = '1' in
  { transitions = Model.transitions t.model; denotes = member; marks = member }
