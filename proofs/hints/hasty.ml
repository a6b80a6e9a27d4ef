(* Reads the usual .aut in haste, so that its digest is ready when the real reader has finished. *)

exception Unusual

type t = { text : string; mutable at : int }

let[@inline] expect (t : t) (wanted : char) : unit =
  if t.text.[t.at] <> wanted then raise Unusual;
  t.at <- t.at + 1

let[@inline] number (t : t) : int =
  let text = t.text and at = ref t.at and value = ref 0 in
  while Input.is_digit text.[!at] do
    value := (10 * !value) + Char.code text.[!at] - 48;
    incr at
  done;
  if !at = t.at || !at > t.at + 9 then raise Unusual;
  t.at <- !at;
  !value

let rec is_at (part : string) (text : string) (start : int) (i : int) : bool =
  i = String.length part || (part.[i] = text.[start + i] && is_at part text start (i + 1))

(* [recent] holds some of the draft's labels with their numbers, and saves copying and hashing. *)
let label (t : t) (d : Model.draft) (recent : (string * int) option array) : int =
  let text = t.text and start = t.at and stop = ref t.at and slot = ref 0 in
  while text.[!stop] <> '"' do
    slot := ((31 * !slot) + Char.code text.[!stop]) land 4095;
    incr stop
  done;
  t.at <- !stop + 1;
  match recent.(!slot) with
  | Some (known, number) when String.length known = !stop - start && is_at known text start 0 ->
      number
  | _ ->
      let found = String.sub text start (!stop - start) and fresh = Hashtbl.length d.numbers in
      let number = Option.value (Hashtbl.find_opt d.numbers found) ~default:fresh in
      Hashtbl.replace d.numbers found number;
      recent.(!slot) <- Some (found, number);
      number

let model (c : Input.t) : Model.t =
  let header = String.sub c.text c.at (c.stop - c.at) and t = { text = c.text; at = c.stop + 1 } in
  let initial, count, states = Scanf.sscanf header "des (%u,%u,%u)" (fun i n s -> (i, n, s)) in
  let d = Model.draft (min count (String.length c.text / 7)) and recent = Array.make 4096 None in
  while t.at < String.length t.text do
    let source = expect t '('; number t in
    let label = expect t ','; expect t '"'; label t d recent in
    let target = expect t ','; number t in
    Model.add d source label target;
    expect t ')';
    expect t '\n'
  done;
  if states <> max d.highest initial + 1 then raise Unusual;
  Model.finish c d ~initial ~states ~declared:(Some states) []

(* Empty for any other file. *)
let digest (file : File.t) : string =
  try Digests.of_model (model (File.cursor file)) with
  | Unusual | Report.Error _ | Invalid_argument _ | Scanf.Scan_failure _ | Failure _ | End_of_file
    -> ""
