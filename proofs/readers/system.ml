(* Tells the formats apart by the first line. A parameter may be called des, so .fsm comes first. *)

open Input

type t = Model of Model.t | Game of Game.t

let read (c : Input.t) : t =
  let has_heading = try ignore (Fsm.heading (copy c)); true with Report.Error _ -> false in
  if Fsm.is_separator c || has_heading then Model (Fsm.read c)
  else if eat_word c "des" then Model (Aut.read c)
  else if is_digit (peek c) || List.exists (eat_word (copy c)) [ "parity"; "start" ] then
    Game (Game.read c)
  else if eat_word c "HOA:" then Report.no_synthesis (c.name ^ " is a specification")
  else if List.exists (eat_word (copy c)) [ "<?xml"; "<!--"; "<pnml" ] then
    Report.no_nets (c.name ^ " is PNML")
  else fail c "not the start of a model or game: are the arguments swapped?"
