(** What it is for code to be right, and the connectives, which are right for one reason in games
    and on paths. *)

From Mucert Require Import Basics Translation.

Definition signed (sign : bool) (P : Prop) : Prop := if sign then P else ~ P.
Definition pick (q : quantifier) (P Q : Prop) := match q with All => P /\ Q | Exists => P \/ Q end.

Lemma signed_iff sign (P Q : Prop) : (P <-> Q) -> signed sign P -> signed sign Q.
Proof. destruct sign; cbn; tauto. Qed.

Lemma signed_not sign P : signed (negb sign) P -> signed sign (~ P).
Proof. destruct sign; cbn; tauto. Qed.

Lemma signed_quantify {T} sign q (domain P : set T) :
  quantify (facing sign q) domain (fun x => signed sign (P x)) -> signed sign (quantify q domain P).
Proof. destruct sign, q; cbn; firstorder. Qed.

Fixpoint has (C : core) (all : definitions) : Prop :=
  match all with
  | Nothing => True
  | Refused => False
  | Define n d _ => C n = d
  | Join a b => has C a /\ has C b
  end.

Section Yields.
  (** [shown n x] says that the evidence stands for node [n] at [x], a state or a moment. *)
  Context {T : Type} (C : core) (shown : int -> set T).

  Definition yields (c : code) (P : set T) : Prop :=
    forall n, has C (defined (c n)) -> subset (shown (root (c n))) P.

  Lemma yields_weakens c (P Q : set T) : yields c P -> subset P Q -> yields c Q.
  Proof. intros H Sub n Has x ?. now apply Sub, (H n). Qed.

  Lemma goto_yields k P : subset (shown k) P -> yields (goto k) P.
  Proof. now intros H n _. Qed.

  Lemma nil_yields q k P : subset (shown k) P -> yields (goto k) (fun x => quantify q (eq x) P).
  Proof. intros H n _ x ?%H. destruct q; [now intros ? <- | now exists x]. Qed.

  Lemma make_yields merged d P :
    (forall n, C n = d -> subset (shown n) P) -> yields (make merged d) P.
  Proof. easy. Qed.

  Lemma share_passes c user P :
    (forall n, has C (defined (c n)) -> yields (user (root (c n))) P) -> yields (share c user) P.
  Proof.
    intros H n. unfold share. destruct (most_nodes <? n)%uint63; [easy|]. intros []. now apply H.
  Qed.

  Lemma share_yields c user P Q :
    yields c Q -> (forall k, subset (shown k) Q -> yields (user k) P) -> yields (share c user) P.
  Proof. intros. apply share_passes. auto. Qed.

  Definition follows_junctions : Prop := forall n q ms x,
    C n = Junction q ms -> shown n x -> quantify q (fun m => In m ms) (fun m => shown m x).
  Hypothesis Junctions : follows_junctions.

  Lemma constant_yields b sign : yields (constant b sign) (fun _ => signed sign (b = true)).
  Proof.
    apply make_yields. intros n Node x H%(Junctions _ _ _ _ Node).
    destruct b, sign; try easy; now destruct H as (? & [] & _).
  Qed.

  Lemma junction_yields q merged a b P Q :
    yields a P -> yields b Q -> yields (junction q merged a b) (fun x => pick q (P x) (Q x)).
  Proof.
    intros A B. apply (share_yields _ _ _ _ A). intros i I. apply (share_yields _ _ _ _ B).
    intros j J. apply make_yields. intros n Node x H%(Junctions _ _ _ _ Node).
    destruct q; cbn in *; [auto 6|]. destruct H as (m & [<-|[<-|[]]] & ?); auto.
  Qed.

  Lemma or_yields sign merged a b (P Q : set T) :
    yields a (fun x => signed sign (P x)) -> yields b (fun x => signed sign (Q x)) ->
    yields (junction (facing sign Exists) merged a b) (fun x => signed sign (P x \/ Q x)).
  Proof.
    intros A B. eapply yields_weakens; [apply junction_yields; eassumption|].
    intros x. destruct sign; cbn; tauto.
  Qed.

  Lemma binary_yields verdict c merged sign a b (P Q : set T) :
    (forall sign, yields (a sign) (fun x => signed sign (P x))) ->
    (forall sign, yields (b sign) (fun x => signed sign (Q x))) ->
    yields (binary verdict c merged sign a b) (fun x => signed sign (connect c (P x) (Q x))).
  Proof.
    intros A B. destruct c; (eapply yields_weakens; [repeat apply junction_yields; trivial|]);
      intros x; destruct sign, verdict; cbn; tauto.
  Qed.
End Yields.
