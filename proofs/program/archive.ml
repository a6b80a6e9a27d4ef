(* A folder of claims, as docs/reference/archives.md defines it. *)

type claim = {
  expected : string;
  names : string list;
  system : string;
  formula : string;
  data : string;
  certificate : string;
  (* What is asked of two models, which are then [system] and [data]. *)
  comparison : Comparison.t option;
}

let of_synthesis : string list = [ "realizable"; "unrealizable" ]

let claim (line : string) : claim =
  match String.split_on_char '\t' line with
  | [ (("holds" | "fails") as expected); a; b; text; system; "-"; data; certificate ]
    when Comparison.of_text text <> None ->
      let comparison = Comparison.of_text text in
      { expected; names = [ a; b ]; system; formula = "-"; data; certificate; comparison }
  | [ expected; a; b; c; system; formula; data; certificate ]
    when List.mem expected [ "holds"; "fails" ]
         || List.mem expected ("max-parity" :: "min-parity" :: of_synthesis)
            && formula = "-" && data = "-" ->
      { expected; names = [ a; b; c ]; system; formula; data; certificate; comparison = None }
  | _ -> Report.reject "Damaged" "index.txt has a line that is no claim"

let systems (it : claim) : string list =
  if it.comparison = None then [ it.system ] else [ it.system; it.data ]

(* The lines about originals and about what was tolerated. *)
let remarks : string list ref = ref []
let remark format = Printf.ksprintf (fun line -> remarks := line :: !remarks) format

(* What Git, macOS, Windows and KDE leave in a folder. *)
let is_litter (name : string) : bool =
  let name = String.lowercase_ascii name in
  List.mem name
    [ ".git"; ".gitattributes"; ".gitignore"; ".gitkeep"; ".ds_store"; ".appledouble"; "__macosx";
      "icon\r"; "thumbs.db"; "ehthumbs.db"; "desktop.ini"; ".directory" ]
  || String.starts_with ~prefix:"._" name
  || String.ends_with ~suffix:":zone.identifier" name

(* Only what this listing shows is opened, so no name in the index leads out of the folder, or to
   litter. *)
let listing (folder : string) : (string, unit) Hashtbl.t =
  let names = Hashtbl.create 64 and entries = Array.to_list (Sys.readdir folder) in
  let has_index path = Sys.file_exists (Filename.concat path "index.txt") in
  (match List.sort compare (List.filter has_index (List.map (Filename.concat folder) entries)) with
  | inner :: _ when not (has_index folder) ->
      Report.reject "Missing" "%s has no index.txt, but %s has: give --archive that" folder inner
  | _ -> ());
  let add name =
    match (Unix.lstat (Filename.concat folder name)).st_kind with
    | (S_REG | S_DIR) when is_litter name -> remark "tolerated: %s, which was not read" name
    | S_REG when String.for_all (fun c -> c < '\x80') name -> Hashtbl.add names name ()
    | _ -> Report.reject "Unexpected" "%s is not a plain file with an ASCII name" name
  in
  List.iter add entries;
  names

(* The text with [ending] for each LF and each CRLF. *)
let with_line_ends (ending : string) (text : string) : string =
  let changed = Buffer.create (String.length text) in
  let add i = function
    | '\r' when i + 1 < String.length text && text.[i + 1] = '\n' -> ()
    | '\n' -> Buffer.add_string changed ending
    | c -> Buffer.add_char changed c
  in
  String.iteri add text;
  Buffer.contents changed

(* A file that must have a hash, but for its line ends. In UTF-16, which has zero bytes, one more
   byte shifts the characters after it. A lone CR is a line end until a line feed follows. *)
let pinned (read : string -> File.t) (name : string) (hash : string) : File.t =
  let file = read name and fits text = Sha256.of_text text = hash in
  if not (fits file.bytes) then (
    let lf = with_line_ends "\n" file.bytes in
    let is_text = not (String.contains lf '\000' || String.contains lf '\r') in
    if not (is_text && (fits lf || fits (with_line_ends "\r\n" lf))) then
      Report.reject "Altered" "%s was altered: its SHA-256 is not the one in index.txt" name;
    remark "tolerated: the changed line ends of %s" name);
  file

(* A file that is named after its hash. *)
let input (read : string -> File.t) (name : string) : File.t =
  pinned read name (match String.split_on_char '.' name with hash :: _ :: _ -> hash | _ -> "")

(* The file of an original, if that is what a line of the note gives. *)
let original (claims : claim list) (line : string) : string option =
  match String.split_on_char '\t' line with
  | [ "original"; file; model ] when List.exists (fun it -> List.mem model (systems it)) claims ->
      remark "original: %s is said to be converted from %s; the conversion is not certified" model
        file;
      Some file
  | "original" :: _ :: _ ->
      Report.reject "Damaged" "README.txt has an original that belongs to no model in index.txt"
  | _ -> None

(* Returns the checksum, the claims and the originals. *)
let index (read : string -> File.t) : string * claim list * string list =
  let text_of (file : File.t) =
    if Encoding.is_utf_8 file.bytes then with_line_ends "\n" file.bytes
    else Report.reject "Damaged" "%s is not UTF-8" (Filename.basename file.path)
  in
  let file = read "index.txt" in
  let text = text_of file in
  if text <> file.bytes then remark "tolerated: the changed line ends of index.txt";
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
      let hash = match String.split_on_char '\t' note with [ "note"; hash ] -> hash | _ -> "" in
      let note = text_of (pinned read "README.txt" hash) in
      (checksum, claims, List.filter_map (original claims) (String.split_on_char '\n' note))
  | _ -> Report.reject "Damaged" "index.txt was cut short, has no claim, or is no index"

(* Returns the verdict, or for a game its parity. *)
let certify (read : string -> File.t) (subject : Verdict.subject Lazy.t)
    (it : claim) ~strict : string =
  let certificate = read it.certificate in
  if List.mem it.expected of_synthesis then (
    ignore (input read it.system);
    Report.no_synthesis ("the claim is that a specification is " ^ it.expected));
  ignore (Child.run (fun () -> Hints.envelope certificate.bytes));
  let subject = Lazy.force subject in
  let confused () =
    Report.reject "OtherModel" "the claim takes a game for a model, or the reverse"
  in
  match (subject.system, it.expected, it.comparison) with
  | Model _, _, Some wanted -> (
      match Verdict.subject (input read it.data) with
      | { system = Game _; _ } -> confused ()
      | right -> Comparison.check wanted certificate subject right ~strict:false; "holds")
  | Game game, ("max-parity" | "min-parity"), None ->
      let rule = if it.expected = "max-parity" then Proved.Max else Min in
      let hints () = Hints.for_game certificate.bytes game rule in
      Verdict.game subject game rule ~strict:false hints;
      it.expected
  | Model model, ("holds" | "fails"), None ->
      let data = if it.data = "-" then None else Some (input read it.data) in
      let wanted =
        { Property.formula = `File (input read it.formula); data; all_warnings = strict }
      in
      Property.check certificate subject model wanted ~strict:false
  | _ -> confused ()

let check (folder : string) ~(strict : bool) : int =
  let present = listing folder and failures = ref [] in
  let surprises = ref 0 and verdicts = ref [] in
  let read name =
    if not (Hashtbl.mem present name) then Report.reject "Missing" "the archive has no %s" name;
    File.read (Filename.concat folder name)
  in
  let checksum, claims, originals = index read in
  (* Claims are taken by model, so that each is read once. *)
  let report previous it =
    let subject =
      match previous with
      | Some (name, subject) when name = it.system -> subject
      | _ -> lazy (Verdict.subject (input read it.system))
    in
    let rec named = function "-" :: (_ :: _ as rest) -> named rest | all -> List.rev all in
    Report.say "claim: %s" (String.concat " " (named (List.rev it.names)));
    List.iter (Report.say "file: %s") (systems it);
    (match certify read subject it ~strict with
    | verdict ->
        verdicts := verdict :: !verdicts;
        if verdict <> it.expected then (
          incr surprises;
          Report.say "NOT AS EXPECTED: the index gives the other verdict")
    | exception failure ->
        failures := failure :: !failures; Report.say "%s" (Report.message failure));
    Report.say "";
    Some (it.system, subject)
  in
  let by_model = List.stable_sort (fun a b -> compare a.system b.system) claims in
  ignore (List.fold_left report None by_model);
  let verify name = try ignore (input read name) with failure -> failures := failure :: !failures in
  List.iter verify originals;
  let files it = List.filter (( <> ) "-") [ it.system; it.formula; it.data; it.certificate ] in
  List.iter (Hashtbl.remove present) ("index.txt" :: "README.txt" :: List.concat_map files claims);
  List.iter (Hashtbl.remove present) originals;
  List.iter raise (List.filter (fun it -> Report.exit_code it = 3) (List.rev !failures));
  Hashtbl.iter (fun name () -> Report.reject "Unexpected" "%s is not in index.txt" name) present;
  List.iter raise (List.rev !failures);
  List.iter (Report.say "%s") (List.sort_uniq compare !remarks);
  Report.say "checksum: %s" checksum;
  if !Verdict.warnings > 0 then
    Report.say "warnings: %d; a claim may not say what was meant" !Verdict.warnings;
  Verdict.enforce ~strict;
  let count verdict = List.length (List.filter (( = ) verdict) !verdicts) in
  Report.say "properties that fail: %d of %d" (count "fails") (count "fails" + count "holds");
  Report.say "archive: all %d claims certified, %d not as expected" (List.length claims) !surprises;
  min !surprises 1
