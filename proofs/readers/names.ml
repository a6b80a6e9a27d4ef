(* What the names in a formula stand for in a model. *)

open Tokens

(* A bare action stands on a path without its braces. *)
type kind = Variable | Proposition | Action | Bare_action

type t = {
  model : Model.t;
  labels : (string list * string list option) array Lazy.t;
  numbers : (kind * string, int) Hashtbl.t;
  (* By number: the kind, the text, and a byte for each label or state. *)
  all : (int, kind * string * string) Hashtbl.t;
}

let create (model : Model.t) : t =
  let labels = lazy (Array.map Actions.of_label model.labels) in
  { model; labels; numbers = Hashtbl.create 16; all = Hashtbl.create 16 }

let number (t : t) (kind : kind) (text : string) (test : int -> bool) : int =
  let count = if kind = Proposition then t.model.states else Array.length t.model.labels in
  if not (Hashtbl.mem t.numbers (kind, text)) then begin
    let members = String.init count (fun i -> if test i then '1' else '0') in
    Hashtbl.add t.numbers (kind, text) (Hashtbl.length t.all);
    Hashtbl.add t.all (Hashtbl.length t.all) (kind, text, members)
  end;
  Hashtbl.find t.numbers (kind, text)

let parameter (t : t) (text : string) : Model.parameter option =
  List.find_opt (fun (p : Model.parameter) -> p.title = text) t.model.parameters

let has_label (t : t) (test : string list -> bool) : bool =
  Array.exists (fun (tokens, _) -> test tokens) (Lazy.force t.labels)

let proposition (t : t) (p : Model.parameter) : int =
  let spellings = "true" :: "false" :: (if p.sort = "Bool" then [ "T"; "F" ] else []) in
  require (p.values <> [||] && Array.for_all (fun it -> List.mem it spellings) p.values);
  number t Proposition p.title (fun s -> List.mem p.values.(Table.get p.column s) [ "true"; "T" ])

(* A label that is not read here may still be these actions: by its data, a time, or odd spaces. *)
let action (t : t) (kind : kind) (actions : string list) : int =
  let tokens = List.map (split ~is_label:true) actions and sorted = List.sort compare actions in
  let arguments = List.concat_map List.tl tokens and name = List.hd (List.hd tokens) in
  let is_doubtful token = arguments <> [] || token = "@" || token.[0] >= '\x80' in
  require (List.for_all (fun token -> parameter t token = None) arguments);
  number t kind (String.concat "|" actions) (fun l ->
      match (Lazy.force t.labels).(l) with
      | label, None -> require (not (List.mem name label && List.exists is_doubtful label)); false
      | _, Some found -> found = sorted)

(* After like, each star is any text. [back] is where to go on after a mismatch. *)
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
  let text = if like then "like " ^ token else token in
  number t Action text (fun l -> fits t.model.labels.(l) 0 0 None)

let system (t : t) : Proved.system =
  let members n = match Hashtbl.find t.all n with _, _, members -> members in
  let sets = Array.init (Hashtbl.length t.all) members in
  let member n i = sets.(n).[i] = '1' in
  { transitions = Model.transitions t.model; denotes = member; marks = member }
