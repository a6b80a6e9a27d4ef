(* From files to a verdict. Only a proved function that answers true gives one. *)

open Proved

type property = { formula : [ `File of File.t | `Text of string | `Stated ]; data : File.t option; all_warnings : bool }

let warnings : int ref = ref 0

let warn (all : string list) : unit =
  List.iter (fun it -> Report.print Unix.stderr ("warning: " ^ it)) all;
  warnings := !warnings + List.length all

let enforce ~(strict : bool) : unit =
  if strict && !warnings > 0 then Report.error "--strict, and a warning: a claim may not say what was meant"

(* Hints start with the fault that their maker suspects, and the claimed winners: 1 for Even, 2 for
   Odd. [check] is given each player's states or vertices. Returns how many each has. *)
let certify (size : int) (hints : Table.t list) (check : bool -> (int -> bool) -> claims -> bool) : int * int * Table.t =
  let rest = ref hints in
  let next () = match !rest with [] -> Table.make 0 | first :: more -> rest := more; first in
  let rec claims () =
    let head = next () in
    if head.length = 0 then NoClaim else
      let states = Table.get (next ()) in
      let evidence = List.init (Table.get head 1) (fun _ -> let t = next () in fun i -> Table.get t i) in
      let assumed = claims () in
      Claim (Table.get head 0, states, evidence, assumed, claims ())
  in
  let suspicion = Table.to_text (next ()) in
  let winners = next () in
  let won verdict =
    let claimed s = Table.get winners s = if verdict then 1 else 2 and count = ref 0 in
    if not (check verdict claimed (claims ())) then
      if suspicion <> "" then raise (Report.Failed (3, suspicion))
      else Report.error "mucert-verified has a fault: the proved check refuses its hints";
    for s = 0 to size - 1 do if claimed s then incr count done;
    !count
  in
  let even = won true in
  (even, won false, winners)

let game (g : Game.t) (rule : parity) ~(strict : bool) (hints : unit -> Table.t list) : unit =
  let size = g.ids.length in
  let check verdict claimed claims =
    let evidence = match claims with Claim (_, _, evidence, _, _) -> evidence | NoClaim -> [] in
    check_game (Game.rules g) rule (if verdict then Even else Odd) size claimed evidence
  in
  warn g.warnings;
  let even, odd, _ = certify size (Child.run hints) check in
  if even + odd <> size then Report.reject "WrongWinners" "some vertex has no winner";
  enforce ~strict;
  Report.say "game: %d vertices, %s-parity" size (if rule = Max then "max" else "min");
  Report.say "proved: from the game as it was read";
  Report.say "certified: even wins %d, odd wins %d" even odd

(* The nodes of a translation by their numbers. None if it refuses the formula. *)
let layout (whole : piece) : node array option =
  let nodes = Array.make (min whole.unused Sys.max_array_length) (Junction (Exists, [])) in
  let rec store = function
    | Nothing -> true
    | Refused -> false
    | Define (n, node, _) -> nodes.(n) <- node; true
    | Join (first, second) -> store first && store second
  in
  if store whole.defined then Some nodes else None

(* A formula without data, as it is printed, and with the layout of its translation for each verdict. *)
let plain (model : Model.t) (text : string) =
  let names = Names.create model in
  match Formula.read names text with
  | exception Tokens.Not_plain -> None
  | f -> (
      match (layout (translation true f), layout (translation false f)) with
      | Some holds, Some fails ->
          Some (names, f, "property: " ^ Printer.print names f, fun verdict -> if verdict then holds else fails)
      | _ -> None)

let rec unary (count : int) (rest : nat) : nat = if count = 0 then rest else unary (count - 1) (S rest)

(* Returns whether the property holds in the initial state. *)
let model ~(certificate : File.t) ~(file : File.t) (model : Model.t) (wanted : property) ~(strict : bool) : bool =
  (* The certificate's formula counts only if the auditor gives none, and then it is printed. *)
  let stated, is_simple, all_states =
    match Child.run (fun () -> Hints.statement certificate.bytes) with
    | [ formula; flags ] -> (Table.to_text formula, Table.get flags 0 = 1, Table.get flags 1 = 1)
    | _ -> ("", false, false)
  in
  let text = match wanted.formula with `File file -> File.text file | `Text text -> text | `Stated -> stated in
  let own = plain model text in
  let printed = Option.map (fun (_, _, line, _) -> line) in
  let other = if text = stated then printed own else printed (plain model stated) in
  let exported =
    if Option.is_some own && other <> None && is_simple && wanted.data = None && not wanted.all_warnings then None
    else
      let formula : Core_text.argument list =
        match wanted.formula with `File it -> [ Input it ] | `Text it -> [ Word "-e"; Word it ] | `Stated -> []
      and data = Option.fold ~none:[] ~some:(fun it -> Core_text.[ Word "--data"; Input it ]) wanted.data in
      Some (Core_text.read model (Core_text.ask ([ Core_text.Input certificate; Input file ] @ formula @ data)))
  in
  let checked statement scope doubts system nodes plan check =
    List.iter (Report.say "%s") statement;
    let digest = Child.start (fun () -> Hints.same_model certificate.bytes model) in
    let verify verdict claimed claims =
      let nodes = nodes verdict in
      check verdict model.states claimed (Array.get nodes) (unary (Array.length nodes + 1) O) claims
    in
    let hints () = Child.run (fun () -> Hints.for_model certificate.bytes model system plan) in
    let outcome = try Ok (certify model.states (hints ()) verify) with failure -> Error failure in
    ignore (digest ());
    let even, odd, winners = Result.fold ~ok:Fun.id ~error:raise outcome in
    let initial = Table.get winners model.initial in
    if initial <> 1 && initial <> 2 then Report.reject "WrongWinners" "the initial state has no winner";
    warn doubts;
    enforce ~strict;
    if all_states && even + odd = model.states then
      Report.say "states: %d of %d satisfy the property" even model.states;
    Report.say "proved: %s" scope;
    initial = 1
  in
  let from_formula (names, f, line, nodes) doubts =
    let system = Names.system names in
    checked [ line ] "from the formula as it was read" doubts system nodes (`Formula (f, line, nodes)) (check_formula system f)
  in
  match (own, exported) with
  | Some ((names, _, line, _) as own), None ->
      if other <> Some line then Report.reject "OtherProperty" "the certificate is for another property: `%s`" stated;
      from_formula own (model.warnings @ names.warnings)
  | Some ((_, _, line, _) as own), Some it when is_simple && it.statement = [ line ] -> from_formula own it.warnings
  | _, Some it ->
      let check verdict size claimed core = check_core it.system core verdict size claimed in
      checked it.statement "from the core formula; its translation by mucert-check is not proved"
        it.warnings it.system it.nodes (`Core it.nodes) check
  | None, None -> assert false
