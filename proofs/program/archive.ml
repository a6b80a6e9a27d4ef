(* A folder of claims, as docs/archives.md defines it. *)

type claim = {
  expected : string;
  names : string list;
  system : string;
  formula : string;
  data : string;
  certificate : string;
}

let claim (line : string) : claim =
  match String.split_on_char '\t' line with
  | [ expected; a; b; c; system; formula; data; certificate ]
    when List.mem expected [ "holds"; "fails" ]
         || (List.mem expected [ "max-parity"; "min-parity" ] && formula = "-" && data = "-") ->
      { expected; names = [ a; b; c ]; system; formula; data; certificate }
  | _ -> Report.reject "Damaged" "index.txt has a line that is no claim"

(* Only what this listing shows is opened, so no name in the index leads out of the folder. *)
let listing (folder : string) : (string, unit) Hashtbl.t =
  let names = Hashtbl.create 64 in
  let add name =
    let is_plain = (Unix.lstat (Filename.concat folder name)).st_kind = S_REG in
    if not (is_plain && String.for_all (fun c -> c < '\x80') name) then
      Report.reject "Unexpected" "%s is not a plain file with an ASCII name" name;
    Hashtbl.add names name ()
  in
  Array.iter add (Sys.readdir folder);
  names

(* Returns the checksum and the claims. *)
let index (read : string -> File.t) : string * claim list =
  let text = (read "index.txt").bytes in
  let lines = String.split_on_char '\n' text in
  let version =
    try Scanf.sscanf (List.hd lines) "mucert archive %u%!" Fun.id
    with Scanf.Scan_failure _ | Failure _ | End_of_file -> 0
  in
  if version > 1 then
    Report.reject "NewerFormat"
      "the archive's format is newer than version 1: upgrade mucert-verified";
  match (lines, List.rev lines) with
  | "mucert archive 1" :: note :: _ :: _ :: _ :: _, "" :: last :: body ->
      let checksum =
        Sha256.of_text (String.sub text 0 (String.length text - String.length last - 1))
      in
      if last <> "checksum\t" ^ checksum then
        Report.reject "Damaged" "the checksum of index.txt is wrong";
      let claims = List.map claim (List.tl (List.tl (List.rev body))) in
      if note <> "note\t" ^ Sha256.of_text (read "README.txt").bytes then
        Report.reject "Altered" "README.txt was altered";
      (checksum, claims)
  | _ ->
      Report.reject "Damaged" "index.txt was cut short, has no claim, or its line ends were changed"

(* A file that is named after its hash. *)
let input (read : string -> File.t) (name : string) : File.t =
  let file = read name in
  if not (String.starts_with ~prefix:(Sha256.of_text file.bytes ^ ".") name) then
    Report.reject "Altered" "%s was altered: its name is not its SHA-256" name;
  file

(* Says whether the claim has the expected verdict. *)
let certify (read : string -> File.t) (subject : Verdict.subject Lazy.t)
    (it : claim) ~strict : bool =
  let certificate = read it.certificate in
  ignore (Child.run (fun () -> Hints.envelope certificate.bytes));
  let subject = Lazy.force subject in
  match (subject.system, it.expected) with
  | Game game, ("max-parity" | "min-parity") ->
      let rule = if it.expected = "max-parity" then Proved.Max else Min in
      let hints () = Hints.for_game certificate.bytes game rule in
      Verdict.game subject game rule ~strict:false hints;
      true
  | Model model, ("holds" | "fails") ->
      let data = if it.data = "-" then None else Some (input read it.data) in
      let wanted =
        { Property.formula = `File (input read it.formula); data; all_warnings = strict }
      in
      Property.check certificate subject model wanted ~strict:false = it.expected
  | _ -> Report.reject "OtherModel" "the claim takes a game for a model, or the reverse"

let check (folder : string) ~(strict : bool) : int =
  let present = listing folder and failures = ref [] and surprises = ref 0 in
  let read name =
    if not (Hashtbl.mem present name) then Report.reject "Missing" "the archive has no %s" name;
    File.read (Filename.concat folder name)
  in
  let checksum, claims = index read in
  (* Claims are taken by model, so that each is read once. *)
  let report previous it =
    let subject =
      match previous with
      | Some (name, subject) when name = it.system -> subject
      | _ -> lazy (Verdict.subject (input read it.system))
    in
    let rec named = function "-" :: (_ :: _ as rest) -> named rest | all -> List.rev all in
    Report.say "claim: %s" (String.concat " " (named (List.rev it.names)));
    Report.say "file: %s" it.system;
    (match certify read subject it ~strict with
    | true -> ()
    | false -> incr surprises; Report.say "NOT AS EXPECTED: the index gives the other verdict"
    | exception failure ->
        failures := failure :: !failures; Report.say "%s" (Report.message failure));
    Report.say "";
    Some (it.system, subject)
  in
  let by_model = List.stable_sort (fun a b -> compare a.system b.system) claims in
  ignore (List.fold_left report None by_model);
  let files it = List.filter (( <> ) "-") [ it.system; it.formula; it.data; it.certificate ] in
  List.iter (Hashtbl.remove present) ("index.txt" :: "README.txt" :: List.concat_map files claims);
  List.iter raise (List.filter (fun it -> Report.exit_code it = 3) (List.rev !failures));
  Hashtbl.iter (fun name () -> Report.reject "Unexpected" "%s is not in index.txt" name) present;
  List.iter raise (List.rev !failures);
  Report.say "checksum: %s" checksum;
  if !Verdict.warnings > 0 then
    Report.say "warnings: %d; a claim may not say what was meant" !Verdict.warnings;
  Verdict.enforce ~strict;
  Report.say "archive: all %d claims certified, %d not as expected" (List.length claims) !surprises;
  min !surprises 1
