(* Tells the formats apart by the first line. A state parameter may be called des, so .fsm is first. *)

open Input

type t = Model of Model.t | Game of Game.t

let read (c : cursor) : t =
  let copy () = { c with at = c.at } in
  let has_heading = try ignore (Model.heading (copy ())); true with Report.Failed _ -> false in
  if Model.is_separator c || has_heading then Model (Model.read_fsm c)
  else if eat_word c "des" then Model (Model.read_aut c)
  else if is_digit (peek c) || List.exists (eat_word (copy ())) [ "parity"; "start" ] then Game (Game.read c)
  else fail c "not the start of a model or game: are the arguments swapped?"
