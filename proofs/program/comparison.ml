(* A claim that two models are related. It is certified only if the proved function answers true. *)

(* As in `equivalence bisim`; and the hidden names, sorted and distinct. *)
type t = { relation : string; hidden : string list }

let names : (string * string list) list =
  [ ("equivalence",
     [ "bisim"; "branching-bisim"; "dpbranching-bisim"; "weak-bisim"; "trace"; "weak-trace" ]);
    ("preorder", [ "sim"; "trace"; "weak-trace" ]) ]

let hidden_names (list : string) : string list =
  let all = List.map String.trim (String.split_on_char ',' list) in
  let rec has_control = function
    | ('\000' .. '\031' | '\127') :: _ | '\xc2' :: '\x80' .. '\x9f' :: _ -> true
    | _ :: rest -> has_control rest
    | [] -> false
  in
  if List.exists (fun name -> name = "" || has_control (List.of_seq (String.to_seq name))) all then
    Report.error "`%s` is no list of actions to hide, as `a,b` is" list;
  List.sort_uniq compare all

let create (kind : string) (name : string) (tau : string option) : t =
  let known = Option.value (List.assoc_opt kind names) ~default:[] in
  if not (List.mem name known) then
    Report.error "there is no %s called `%s`: take one of %s" kind name (String.concat ", " known);
  { relation = kind ^ " " ^ name; hidden = Option.fold ~none:[] ~some:hidden_names tau }

(* As a certificate and an archive's index state it. *)
let text (t : t) : string =
  if t.hidden = [] then t.relation else t.relation ^ " hiding " ^ String.concat "," t.hidden

let of_text (stated : string) : t option =
  match String.split_on_char ' ' stated with
  | kind :: name :: rest -> (
      let tau = match rest with [] -> None | _ :: words -> Some (String.concat " " words) in
      match create kind name tau with
      | it when text it = stated -> Some it
      | _ | (exception Report.Error _) -> None)
  | _ -> None

let model (subject : Verdict.subject) : Model.t =
  match subject.system with
  | Model model -> model
  | Game _ -> Report.error "%s is a parity game, not a model" (File.name subject.file)

(* Prints the claim, and returns only if it holds. *)
let check (t : t) (certificate : File.t) (left : Verdict.subject) (right : Verdict.subject)
    ~(strict : bool) : unit =
  let one = model left and two = model right in
  Report.say "relation: %s" t.relation;
  Report.say "hidden: %s" (if t.hidden = [] then "(none)" else String.concat "," t.hidden);
  let models = [ (one, left.forecast); (two, right.forecast) ] in
  ignore (Child.run (fun () -> Hints.same_comparison certificate.bytes (text t) models));
  let kind : Proved.bisimilarity =
    match t.relation with
    | "equivalence bisim" -> Strong
    | "equivalence branching-bisim" -> Branching
    | other -> Report.error "mucert-verified has no proof for `%s`: use mucert-check" other
  in
  let actions = Hiding.create t.hidden in
  let p1 = Hiding.process actions one and p2 = Hiding.process actions two in
  (* Hints start with the fault that their maker suspects. Three tables are for the quotient, and
     eleven for each model. *)
  let hints = Child.run (fun () -> Hints.for_classes certificate.bytes kind (one, p1) (two, p2)) in
  let tables first count =
    List.init count (fun k -> let table = List.nth hints (first + k) in fun i -> Table.get table i)
  in
  let moves = tables 1 3 and hints1 = tables 4 11 and hints2 = tables 15 11 in
  if not (Proved.check_comparison kind p1 p2 one.states two.states moves hints1 hints2) then begin
    Option.iter
      (Report.error "the classes do not fit, but `%s` was not evaluated: use mucert-check")
      actions.unread;
    Verdict.refuse (Table.to_text (List.hd hints))
  end;
  let doubts = Child.run (fun () -> Hints.about_hiding t.hidden [ one; two ]) in
  Verdict.warn (left.doubts @ right.doubts @ List.map Table.to_text doubts);
  Verdict.enforce ~strict;
  Report.say "proved: from the models as they were read";
  Report.say "certified: holds"
