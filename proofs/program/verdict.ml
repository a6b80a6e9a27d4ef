(* From hints to winners. A state or vertex has one only if a proved function answered true. *)

open Proved

let warnings : int ref = ref 0

let warn (all : string list) : unit =
  List.iter (fun it -> Report.print Unix.stderr ("warning: " ^ it)) all;
  warnings := !warnings + List.length all

let enforce ~(strict : bool) : unit =
  if strict && !warnings > 0 then
    Report.error "--strict, and a warning: a claim may not say what was meant"

(* For when a proved function answered false, with the fault that the hints suspect. *)
let refuse (suspicion : string) : unit =
  if suspicion <> "" then raise (Report.Rejected suspicion)
  else Report.error "mucert-verified has a fault: the proved check refuses its hints"

(* A model or game, with its file, its warnings, and what the hints found out while it was read. *)
type subject = { file : File.t; system : System.t; doubts : string list; forecast : Table.t list }

let subject (file : File.t) : subject =
  let forecast = Child.start (fun () -> Hints.forecast file) in
  let system = System.read (File.cursor file) in
  let doubts = List.map Table.to_text (Child.run (fun () -> Hints.doubts file system)) in
  { file; system; doubts; forecast = forecast () }

(* Whether Even or Odd wins a state or vertex below the size, and how many each one wins. *)
type t = { is_won : bool -> int -> bool; even : int; odd : int }

(* Hints start with the fault that their maker suspects, and the claimed winners: 1 for Even, 2 for
   Odd. Then come each player's claims, which end with an empty table. *)
let certify (size : int) (hints : Table.t list)
    (check : bool -> (int -> bool) -> claims -> bool) : t =
  let rest = ref hints in
  let next () = match !rest with [] -> Table.make 0 | first :: more -> rest := more; first in
  let reader _ = let table = next () in fun i -> Table.get table i in
  let rec claims () =
    let head = next () in
    if head.length = 0 then NoClaim
    else
      let states = reader 0 in
      let evidence = Array.to_list (Array.init (Table.get head 1) reader) in
      let assumed = claims () in
      Claim (Table.get head 0, states, evidence, assumed, claims ())
  in
  let suspicion = Table.to_text (next ()) in
  let winners = next () in
  let is_won is_even s = Table.get winners s = if is_even then 1 else 2 in
  let count is_even =
    let won = ref 0 in
    if not (check is_even (is_won is_even) (claims ())) then refuse suspicion;
    for s = 0 to size - 1 do if is_won is_even s then incr won done;
    !won
  in
  let even = count true in
  { is_won; even; odd = count false }

let game (subject : subject) (g : Game.t) (rule : parity) ~strict (hints : unit -> Table.t list) =
  let size = g.ids.length in
  let check is_even claimed claims =
    let evidence = match claims with Claim (_, _, evidence, _, _) -> evidence | NoClaim -> [] in
    check_game (Game.rules g) rule (if is_even then Even else Odd) size claimed evidence
  in
  warn subject.doubts;
  let { even; odd; _ } = certify size (Child.run hints) check in
  if even + odd <> size then Report.reject "WrongWinners" "some vertex has no winner";
  enforce ~strict;
  Report.say "game: %d vertices, %s-parity" size (if rule = Max then "max" else "min");
  Report.say "proved: from the game as it was read";
  Report.say "certified: even wins %d, odd wins %d" even odd
