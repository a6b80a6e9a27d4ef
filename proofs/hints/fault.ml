(* Why a certificate is rejected. A strategy that loses is only suspected here: its hints are handed
   over all the same, and the proved code has to refuse them. *)

let suspicion : string ref = ref ""
let is_suspected () : bool = !suspicion <> ""

let suspect (reason : string) format =
  Printf.ksprintf
    (fun text -> if not (is_suspected ()) then suspicion := "(" ^ reason ^ "): " ^ text)
    format

let state (model : Model.t) (s : int) : string =
  Printf.sprintf "state %d" (if model.declared = None then s + 1 else s)

(* For a fault that leaves no strategy to hand over. The first fault is the one reported. *)
let reject (reason : string) format =
  Printf.ksprintf (fun text -> suspect reason "%s" text; raise (Report.Rejected !suspicion)) format
