(** The extraction to OCaml, and the axioms of each theorem. *)

From Coq Require Import Extraction ExtrOcamlBasic.

(** Nothing is imported, so each axiom is printed with the name of its library. *)
From Mucert Require Theorems PaperRule.

Print Assumptions Theorems.formula_checker_is_sound.
Print Assumptions Theorems.game_checker_is_sound.
Print Assumptions Theorems.core_checker_is_sound.
Print Assumptions Theorems.comparison_checker_is_sound.
Print Assumptions PaperRule.paper_rule_accepts_a_losing_strategy.

From Mucert Require Import Basics Translation Tableau Checker.

(** Coq's integers are OCaml's, as in [program/uint63.ml]. No array is used. *)
Extract Inlined Constant int => "int".
Extract Inlined Constant PrimInt63.add => "Uint63.add".
Extract Inlined Constant PrimInt63.sub => "Uint63.sub".
Extract Inlined Constant PrimInt63.land => "Uint63.logand".
Extract Inlined Constant PrimInt63.lsl => "Uint63.shift_left".
Extract Inlined Constant PrimInt63.lsr => "Uint63.shift_right".
Extract Inlined Constant PrimInt63.eqb => "Uint63.equal".
Extract Inlined Constant PrimInt63.ltb => "Uint63.less".
Extract Inlined Constant PrimInt63.leb => "Uint63.at_most".

Set Warnings "-extraction-opaque-accessed".
Extraction "proved.ml" check_formula check_core check_game check_comparison.
