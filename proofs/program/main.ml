(* The command line of mucert-verified, which is that of mucert-check. *)

let help =
  {|Checks a certificate as mucert-check does, with a checker that is proved sound in Coq.

Usage:
  mucert-verified CERT MODEL [FORMULA | -e TEXT] [--data SPEC] [--expect holds|fails]
  mucert-verified CERT LEFT RIGHT (--equivalence NAME | --preorder NAME) [--tau ACTIONS]
                                  [--expect holds|fails]
  mucert-verified CERT GAME [--min-parity]
  mucert-verified --solution FILE GAME [--min-parity]
  mucert-verified --archive DIR

With a formula, a certificate for any other property is rejected. Without one, read the
property that is printed. `-` in place of one file is standard input.
With --strict, each warning about a claim is an error.

The line `proved:` says where the theorem starts. A formula with data is translated by
mucert-check, which must then be on the PATH, as it must for --data and --strict.
Of comparisons, only bisim and branching-bisim that hold are checked. Others give exit 2.
So does every claim about the specification of a controller, or about a Petri net.

Exit codes:
  0  certified, and the verdict is the expected one (holds, unless --expect says otherwise)
  1  certified, and the verdict is the other one
  2  wrong usage, or an input that cannot be read or is past a limit
  3  the certificate, solution or archive is rejected|}

let usage (fault : string) : 'a = Report.error "%s; see `mucert-verified --help`" fault

let with_values : string list =
  [ "-e"; "--data"; "--expect"; "--solution"; "--archive"; "--equivalence"; "--preorder"; "--tau" ]

(* The files, and each option with its value. *)
let rec parse (files : string list) (options : (string * string) list) = function
  | [] -> (List.rev files, options)
  | "--" :: rest -> (List.rev_append files rest, options)
  | (("--min-parity" | "--strict" | "-h" | "--help" | "-V" | "--version") as flag) :: rest ->
      parse files ((flag, "") :: options) rest
  | word :: rest when word = "-" || not (String.starts_with ~prefix:"-" word) ->
      parse (word :: files) options rest
  | word :: rest -> (
      let name = List.hd (String.split_on_char '=' word) in
      let skipped = String.length name + 1 in
      if not (List.mem name with_values) then usage ("unknown option " ^ word);
      let attached () = String.sub word skipped (String.length word - skipped) in
      match if name = word then rest else attached () :: rest with
      | value :: rest when not (List.mem_assoc name options) ->
          parse files ((name, value) :: options) rest
      | _ -> usage (name ^ " takes one value, once"))

let run () : int =
  let files, options = parse [] [] (List.tl (Array.to_list Sys.argv)) in
  let value name = List.assoc_opt name options in
  let text name =
    match value name with
    | Some word when not (Encoding.is_utf_8 word) -> usage (name ^ " takes UTF-8")
    | found -> found
  in
  let has = List.exists (Fun.flip List.mem_assoc options) in
  let strict = has [ "--strict" ] and rule = if has [ "--min-parity" ] then Proved.Min else Max in
  (* An option that does not apply is refused, lest the auditor think that it was checked. *)
  let about_model = has [ "-e"; "--data"; "--expect" ] || List.length files = 3 in
  let paths = files @ List.filter_map value [ "--data"; "--solution" ] in
  if List.length (List.filter (( = ) "-") paths) > 1 then
    usage "only one file can be `-`, standard input";
  let subject path = Verdict.subject (File.read path) in
  let expected () =
    match Option.value (value "--expect") ~default:"holds" with
    | ("holds" | "fails") as word -> word
    | _ -> usage "--expect takes holds or fails"
  in
  match (files, value "--solution", value "--archive") with
  | _ when has [ "-h"; "--help" ] -> List.iter (Report.say "%s") (String.split_on_char '\n' help); 0
  | _ when has [ "-V"; "--version" ] ->
      Report.say "mucert-verified %s (certificate format 1)" Version.number; 0
  | _ when has [ "--equivalence"; "--preorder"; "--tau" ] -> (
      let wanted =
        match (value "--equivalence", value "--preorder") with
        | Some name, None -> Comparison.create "equivalence" name (text "--tau")
        | None, Some name -> Comparison.create "preorder" name (text "--tau")
        | _ -> usage "give either --equivalence or --preorder"
      in
      match (files, has [ "-e"; "--data"; "--min-parity"; "--solution"; "--archive" ]) with
      | [ certificate; left; right ], false ->
          let expected = expected () in
          let certificate = File.read certificate in
          ignore (Child.run (fun () -> Hints.envelope certificate.bytes));
          let left = subject left in
          Comparison.check wanted certificate left (subject right) ~strict;
          Bool.to_int (expected <> "holds")
      | _ -> usage "a comparison takes CERT, LEFT and RIGHT, and --tau, --expect and --strict")
  | [], None, Some folder when (not about_model) && rule = Max -> Archive.check folder ~strict
  | [ path ], Some solution, None when not about_model -> (
      let solution = File.read solution in
      match subject path with
      | { system = Game game; _ } as subject ->
          Verdict.game subject game rule ~strict (fun () -> Hints.for_solution solution game rule);
          0
      | _ -> Report.error "%s is a model, not a parity game" path)
  | certificate :: path :: (([] | [ _ ]) as formula), None, None -> (
      let certificate = File.read certificate in
      (* If the arguments are swapped, reading the second one says so. *)
      if not (String.starts_with ~prefix:"\x89MUCERT\n" certificate.bytes) then
        ignore (subject path);
      if Child.run (fun () -> Hints.envelope certificate.bytes) <> [] && formula <> [] then
        usage "the certificate is for a comparison: give --equivalence or --preorder";
      let subject = subject path in
      match subject.system with
      | Game game when not about_model ->
          let hints () = Hints.for_game certificate.bytes game rule in
          Verdict.game subject game rule ~strict hints;
          0
      | Model model when rule = Max ->
          let expected = expected () in
          let formula =
            match (formula, text "-e") with
            | [ path ], None -> `File (File.read path)
            | [], Some text -> `Text text
            | [], None -> `Stated
            | _ -> usage "give a formula file or -e, not both"
          in
          let data = Option.map File.read (value "--data") in
          let wanted = { Property.formula; data; all_warnings = strict } in
          Bool.to_int (Property.check certificate subject model wanted ~strict <> expected)
      | _ -> usage "--min-parity is for games; a formula, --data and --expect are for models")
  | _ -> usage "expected CERT and MODEL, GAME or SPEC, or --solution FILE GAME, or --archive DIR"

let () =
  Sys.set_signal Sys.sigpipe Signal_ignore;
  (* Compacting the heap would copy the model. *)
  Gc.set { (Gc.get ()) with max_overhead = 1_000_000 };
  try exit (run ()) with failure ->
    (try Report.print Unix.stderr (Report.message failure) with Unix.Unix_error _ -> ());
    exit (Report.exit_code failure)
