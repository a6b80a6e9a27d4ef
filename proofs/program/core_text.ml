(* Asks `mucert-check --core` for a core formula, and reads it as docs/reference/core-text.md defines it. *)

open Proved

type t = {
  (* The lines that start with `data:` and `property:`. *)
  statement : string list;
  warnings : string list;
  system : system;
  nodes : bool -> node array;
}

(* The one on the PATH, or else the one that is built in the same source tree. *)
let program () : string =
  let path = String.split_on_char ':' (Option.value (Sys.getenv_opt "PATH") ~default:"") in
  let beside = Filename.dirname Sys.executable_name in
  let folders = List.filter (( <> ) "") path @ [ beside; beside ^ "/../../target/release" ] in
  let places = List.map (fun it -> Filename.concat it "mucert-check") folders in
  match List.find_opt Sys.file_exists places with
  | Some found -> found
  | None ->
      Report.error
        "this needs mucert-check on the PATH, for --data, --strict, or a property that has data or \
         a fault: build it with `cargo build --release`"

type argument = Word of string | Input of File.t

(* A pipe cannot be read again, so its bytes are passed on in a temporary file. *)
let ask (arguments : argument list) : string list =
  let program = program () and made = ref [] in
  let temporary bytes =
    let path, out = Filename.open_temp_file ~mode:[ Open_binary ] "mucert-verified" "" in
    made := path :: !made;
    output_string out bytes;
    close_out out;
    path
  in
  let word = function
    | Word word -> word
    | Input { path; bytes } ->
        let is_plain = path.[0] <> '-' && not (String.starts_with ~prefix:"/dev/" path) in
        if is_plain && (Unix.stat path).st_kind = S_REG then path else temporary bytes
  in
  Fun.protect ~finally:(fun () -> List.iter Sys.remove !made) @@ fun () ->
  let words = Array.of_list (program :: "--core" :: List.map word arguments) in
  let out = temporary "" and errors = temporary "" in
  let ends = List.map (fun path -> Unix.openfile path [ O_WRONLY; O_CLOEXEC ] 0) [ out; errors ] in
  let child = Unix.create_process program words Unix.stdin (List.hd ends) (List.nth ends 1) in
  List.iter Unix.close ends;
  let status = snd (Unix.waitpid [] child) in
  let text path = String.trim (File.read path).bytes in
  let lines path = String.split_on_char '\n' (text path) in
  (* The message comes after any warnings. Lines that quote the input are left out. *)
  let message prefix =
    match List.find_opt (String.starts_with ~prefix) (lines errors) with
    | Some line ->
        String.sub line (String.length prefix) (String.length line - String.length prefix)
    | None -> program ^ " --core failed: " ^ text errors
  in
  match status with
  | WEXITED 0 -> lines out
  | WEXITED 3 -> raise (Report.Rejected (message "rejected "))
  | _ -> raise (Report.Error (message "error: "))

let node (words : string list) : node =
  match (List.hd words, List.rev (List.rev_map int_of_string (List.tl words))) with
  | "proposition", [ s ] -> Test (true, s)
  | "and", all -> Junction (All, all)
  | "or", all -> Junction (Exists, all)
  | "box", [ s; a ] -> Modal (All, Named s, a)
  | "diamond", [ s; a ] -> Modal (Exists, Named s, a)
  | "mu", [ depth; a ] -> Fix ((2 * depth) + 1, a)
  | "nu", [ depth; a ] -> Fix (2 * depth, a)
  | "all", [ a ] -> OnPaths (All, a)
  | "exists", [ a ] -> OnPaths (Exists, a)
  | "next", [ a ] -> Then a
  | "until", [ a; b ] -> Temporal (Exists, a, b)
  | "release", [ a; b ] -> Temporal (All, a, b)
  | "taken", [ s ] -> Takes (true, Named s)
  | "avoided", [ s ] -> Takes (false, Named s)
  | _ -> failwith "no node"

let read (model : Model.t) (lines : string list) : t =
  let unknown () =
    Report.error "mucert-check --core printed an unknown form: use one version of both programs"
  in
  let statement = ref [] and warnings = ref [] and sets = ref [] and cores = ref [] in
  let add list item = list := item :: !list in
  let read line =
    match (String.split_on_char ' ' line, !cores) with
    | ("data:" | "property:") :: _, [] -> add statement line
    | "warning:" :: words, [] -> add warnings (String.concat " " words)
    | [ "states"; count ], [] when int_of_string count = model.states -> ()
    | [ "labels"; count ], [] when int_of_string count = Array.length model.labels -> ()
    | [ "set"; hex ], [] ->
        add sets (String.map (fun c -> Char.chr (String.index "0123456789abcdef" c)) hex)
    | [ "core"; who ], _ -> add cores (who, ref [])
    | words, (_, nodes) :: _ -> add nodes (node words)
    | _ -> unknown ()
  in
  (match (lines, List.rev lines) with
  | "mucert core 1" :: _, "end" :: body -> (
      try List.iter read (List.tl (List.rev body)) with Failure _ | Not_found -> unknown ())
  | _ -> unknown ());
  let sets = Array.of_list (List.rev !sets) in
  let member s i =
    i / 4 < String.length sets.(s) && (Char.code sets.(s).[i / 4] lsr (i land 3)) land 1 = 1
  in
  let nodes verdict =
    let winner = if verdict then "even" else "odd" in
    match List.find_opt (fun (who, _) -> who = "both" || who = winner) !cores with
    | Some (_, nodes) -> Array.of_list (List.rev !nodes)
    | None -> [| Junction ((if verdict then Exists else All), []) |]
  in
  let system = { transitions = Model.transitions model; denotes = member; marks = member } in
  { statement = List.rev !statement; warnings = List.rev !warnings; system; nodes }
