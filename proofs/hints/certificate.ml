(* The envelope of a certificate, as docs/reference/certificate-format.md defines it. *)

type t = {
  (* None for a claim about a model, or about two. *)
  parity : Proved.parity option;
  is_comparison : bool;
  all_states : bool;
  guided : bool;
  extended : bool;
  digest : string;
  formula : string;
  declarations : string;
  winners : Bits.t;
  even : Bits.t;
  odd : Bits.t;
}

let hex (bytes : string) : string =
  let digits i = Printf.sprintf "%02x" (Char.code bytes.[i]) in
  String.concat "" (List.init (String.length bytes) digits)

let damaged (fault : string) : 'a = Fault.reject "Damaged" "the certificate is damaged: %s" fault

let newer (what : string) (number : int) : 'a =
  Fault.reject "NewerFormat" "%s %d is newer than this checker: upgrade mucert-verified" what number

let decode (bytes : string) : t =
  let word at = Int32.to_int (String.get_int32_le bytes at) land 0xFFFF_FFFF in
  let body = String.length bytes - 32 and at = ref 48 in
  if String.starts_with ~prefix:"aag " bytes then
    Report.no_synthesis "the certificate is the circuit of a controller";
  if not (String.starts_with ~prefix:"\x89MUCERT\n" bytes) then
    Fault.reject "NotACertificate"
      "this is not a certificate; the text of a solution needs --solution";
  if String.length bytes < 12 || word 8 = 0 then damaged "it has no format version";
  if word 8 > 1 then newer "format version" (word 8);
  if body < 0 || Sha256.of_text (String.sub bytes 0 body) <> hex (String.sub bytes body 32) then
    damaged "its checksum is wrong, so it was cut short or altered";
  let misfit () = damaged "its fields do not fit the format" in
  let block () =
    if !at + 8 > body || word (!at + 4) > 0xFFFF then misfit ();
    let start = !at + 8 and length = word !at + (word (!at + 4) lsl 32) in
    at := start + length;
    if !at > body then misfit () else String.sub bytes start length
  in
  let blocks = Array.init 5 (fun _ -> block ()) in
  if !at < body || not (List.for_all Encoding.is_utf_8 [ blocks.(0); blocks.(1) ]) then misfit ();
  let kind = word 12 in
  let parity : Proved.parity option =
    match kind with
    | 2 -> Some Max
    | 3 -> Some Min
    | 64 -> Report.no_synthesis "the certificate is for the specification of a controller"
    | _ when kind = 128 || (kind land lnot 29 = 0 && String.sub bytes 16 4 = "PNML") ->
        Report.no_nets "the certificate is for a Petri net"
    | _ when kind land lnot 29 = 0 || kind = 32 -> None
    | _ -> newer "claim kind" kind
  in
  if parity <> None && blocks.(0) ^ blocks.(1) <> "" then
    damaged "a claim about a game has no property";
  if kind = 32 && blocks.(1) <> "" then damaged "a comparison has no declarations";
  { parity; is_comparison = kind = 32;
    all_states = kind land 1 = 1; guided = kind land 4 > 0; extended = kind land 16 > 0;
    digest = hex (String.sub bytes 16 32); formula = blocks.(0); declarations = blocks.(1);
    winners = Bits.of_block blocks.(2);
    even = Bits.of_block blocks.(3); odd = Bits.of_block blocks.(4) }

let choices (t : t) (is_even : bool) : Bits.t = if is_even then t.even else t.odd

(* 1 for Even and 2 for Odd, at the places that [place] gives for 0 up to [count]. *)
let winners (t : t) ~(size : int) (count : int) (place : int -> int) : Table.t =
  if t.winners.length <> count then
    Fault.reject "WrongWinners" "%d winners are named, for %d states or vertices"
      t.winners.length count;
  let all = Table.make size in
  for i = 0 to count - 1 do Table.set all (place i) (1 + Bits.bit t.winners) done;
  all
