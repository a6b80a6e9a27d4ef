(* A claim about a model: which property it is, and which of the proved functions checks it. *)

open Proved

(* What the auditor gave. mucert-check knows more warnings than this program does. *)
type wanted = {
  formula : [ `File of File.t | `Text of string | `Stated ];
  data : File.t option;
  all_warnings : bool;
}

(* The lines that state the property, where the theorem starts, and how to apply it. *)
type t = {
  statement : string list;
  scope : string;
  warnings : string list;
  nodes : bool -> node array;
  hints : unit -> Table.t list;
  check : bool -> int -> (int -> bool) -> core -> nat -> claims -> bool;
}

let of_formula (certificate : File.t) (it : Plain.t) (warnings : string list) : t =
  let system = Names.system it.names in
  { statement = [ "property: " ^ it.text ]; scope = "from the formula as it was read"; warnings;
    nodes = it.nodes; check = check_formula system it.formula;
    hints = (fun () -> Hints.for_formula certificate.bytes it system) }

let of_core (certificate : File.t) (model : Model.t) (it : Core_text.t) : t =
  { statement = it.statement; warnings = it.warnings; nodes = it.nodes;
    scope = "from the core formula; its translation by mucert-check is not proved";
    check = (fun verdict size claimed core -> check_core it.system core verdict size claimed);
    hints = (fun () -> Hints.for_core certificate.bytes model it.system it.nodes) }

let export (certificate : File.t) (file : File.t) (model : Model.t)
    (wanted : wanted) : Core_text.t =
  let formula : Core_text.argument list =
    match wanted.formula with
    | `File it -> [ Input it ]
    | `Text it -> [ Word "-e"; Word it ]
    | `Stated -> []
  and data : Core_text.argument list =
    match wanted.data with Some it -> [ Word "--data"; Input it ] | None -> []
  in
  Core_text.(read model (ask ([ Input certificate; Input file ] @ formula @ data)))

(* The certificate's formula counts only if the auditor gives none, and then it is printed. *)
let choose (certificate : File.t) (subject : Verdict.subject) (model : Model.t) (wanted : wanted)
    ~(stated : string) ~(has_data : bool) ~(is_guided : bool) : t =
  let text =
    match wanted.formula with `File it -> File.text it | `Text it -> it | `Stated -> stated
  in
  (* The hints cannot follow guided exploration along paths, which only data ever needs. *)
  let read text =
    match Plain.read model text with
    | Some it when has_data || (is_guided && Plain.has_paths it) -> None
    | found -> found
  in
  let own = read text in
  match (own, if text = stated then own else read stated) with
  | Some own, Some other when wanted.data = None && not wanted.all_warnings ->
      if own.text <> other.text then
        Report.reject "OtherProperty" "the certificate is for another property: `%s`, not `%s`"
          other.text own.text;
      of_formula certificate own (subject.doubts @ Plain.warnings own)
  | _ -> (
      let core = export certificate subject.file model wanted in
      match own with
      | Some own when core.statement = [ "property: " ^ own.text ] ->
          of_formula certificate own core.warnings
      | _ -> of_core certificate model core)

(* Prints the property and its verdict in the initial state, and returns that. *)
let check (certificate : File.t) (subject : Verdict.subject)
    (model : Model.t) wanted ~strict : string =
  let statement = Child.run (fun () -> Hints.statement certificate.bytes) in
  let stated = Table.to_text (List.hd statement) in
  let flag i = Table.get (List.nth statement 1) i = 1 in
  let it = choose certificate subject model wanted ~stated ~has_data:(flag 0) ~is_guided:(flag 2) in
  let check verdict claimed =
    let nodes = it.nodes verdict in
    let depth = Array.fold_left (fun depth _ -> S depth) (S O) nodes in
    it.check verdict model.states claimed (fun n -> nodes.(n)) depth
  in
  List.iter (Report.say "%s") it.statement;
  (* The digest is computed meanwhile. If it differs, that is the fault to report. *)
  let digest = Child.start (fun () -> Hints.same_model certificate.bytes model subject.forecast) in
  let verdict =
    match Verdict.certify model.states (Child.run it.hints) check with
    | verdict -> ignore (digest ()); verdict
    | exception failure -> ignore (digest ()); raise failure
  in
  let holds = verdict.is_won true model.initial in
  if not (holds || verdict.is_won false model.initial) then
    Report.reject "WrongWinners" "the initial state has no winner";
  Verdict.warn it.warnings;
  Verdict.enforce ~strict;
  if flag 1 && verdict.even + verdict.odd = model.states then
    Report.say "states: %d of %d satisfy the property" verdict.even model.states;
  let word = if holds then "holds" else "fails" in
  Report.say "proved: %s" it.scope;
  Report.say "certified: %s" word;
  word
