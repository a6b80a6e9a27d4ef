(* All that the trusted code asks of the untrusted code, each time in a child process. *)

open Proved

let envelope (bytes : string) : Table.t list = ignore (Certificate.decode bytes); []

(* The formula; whether its choices can be decoded without mucert-check; whether all states are claimed. *)
let statement (bytes : string) : Table.t list =
  let it = Certificate.decode bytes in
  if it.parity <> None then Fault.reject "OtherModel" "the certificate is for a game, not a model";
  let flags = [| it.declarations = "" && not (it.guided && it.extended); it.all_states |] in
  [ Table.of_text it.formula; Table.init 2 (fun i -> Bool.to_int flags.(i)) ]

let same_digest (bytes : string) (what : string) (digest : string) : Table.t list =
  if (Certificate.decode bytes).digest = digest then []
  else Fault.reject "OtherModel" "the certificate is for another %s: the digests differ" what

let same_model (bytes : string) (model : Model.t) : Table.t list = same_digest bytes "model" (Digests.of_model model)

let reply (winners : Table.t) (claims : bool -> Queue_of_claims.claim list) : Table.t list =
  let even = claims true in
  let odd = claims false in
  Table.of_text !Fault.suspicion :: winners :: Queue_of_claims.(tables even (tables odd []))

let is_extended (text : string) (nodes : node array) : bool =
  let rec has_like = function
    | "like" :: token :: _ when Tokens.is_quoted token -> true
    | _ :: rest -> has_like rest
    | [] -> false
  in
  let tokens = Tokens.split ~is_label:false text in
  has_like tokens || List.mem "<->" tokens || Array.exists (function OnPaths _ -> true | _ -> false) nodes

let for_model (bytes : string) (model : Model.t) (system : system) plan : Table.t list =
  let it = Certificate.decode bytes and size = model.states in
  let claimed = if it.all_states then List.init size Fun.id else [ model.initial ] in
  let core verdict : View.core =
    match plan with
    | `Core nodes ->
        let nodes = nodes verdict in
        let nodes = if verdict then nodes else Array.init (Array.length nodes) (dual (Array.get nodes)) in
        { view = View.exported model system nodes; root = 0; stands_for = Fun.id }
    | `Formula (f, _, nodes) ->
        let whole = translation verdict f in
        let view = View.folded model system (nodes verdict) whole in
        let core : View.core = { view; root = whole.root; stands_for = View.target view } in
        if it.guided then View.guide core claimed;
        core
  in
  (match plan with
  | `Formula (_, text, nodes) when is_extended text (nodes true) <> it.extended ->
      Fault.reject "BadProperty" "the kind of claim is wrong about path formulas, `<->` and `like`"
  | _ -> ());
  let winners = Certificate.winners it ~size (List.length claimed) (if it.all_states then Fun.id else fun _ -> model.initial) in
  reply winners (fun verdict ->
      let states = Table.init size (fun s -> Bool.to_int (Table.get winners s = if verdict then 1 else 2)) in
      Queue_of_claims.read (core verdict) states (Certificate.choices it verdict))

let for_regions (game : Game.t) (rule : parity) (regions : Regions.t) : Table.t list =
  reply regions.winners (fun is_even ->
      let evidence = Regions.ranking game rule regions (if is_even then 1 else 2) in
      [ { node = 0; states = Table.make 0; evidence; assumed = [] } ])

let for_game (bytes : string) (game : Game.t) (rule : parity) : Table.t list =
  let it = Certificate.decode bytes in
  if it.parity = None then Fault.reject "OtherModel" "the certificate is for a model, not a game";
  if it.parity <> Some rule then
    Fault.reject "OtherParity" "the certificate is for %s" (if rule = Max then "--min-parity" else "max-parity");
  let digest = Child.start (fun () -> same_digest bytes "game" (Digests.of_game game)) in
  match for_regions game rule (Regions.of_certificate game it) with
  | hints -> digest () @ hints
  | exception failure -> ignore (digest ()); raise failure

let for_solution (file : File.t) (game : Game.t) (rule : parity) : Table.t list =
  for_regions game rule (Regions.of_solution game file)
