(* The Aldebaran format, from after the word des. A label runs to the last comma of its line. *)

open Input

let read (c : Input.t) : Model.t =
  let[@inline] state_after symbol = expect c symbol; number c Model.most_states in
  let initial = state_after '(' in
  let count = expect c ','; number c (2 * Model.most_states) in
  let declared = state_after ',' and d = Model.draft (min count (String.length c.text / 7)) in
  while expect c ')'; expect_end c; next_line c do
    let source = state_after '(' in
    let label = expect c ','; Model.label c d (String.rindex_from c.text (c.stop - 1) ',') in
    Model.add d source label (state_after ',')
  done;
  if count <> d.sources.length then
    Report.error "%s declares %d transitions, but has %d" c.name count d.sources.length;
  let used = max d.highest initial + 1 in
  let states = if used <= declared && declared <= used + 65_536 then declared else used in
  Model.finish c d ~initial ~states ~declared:(Some declared) []
