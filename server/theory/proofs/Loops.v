(** Walks in the dependency graph, and the relation "leads". *)

From Coq Require Import String List.
From Fes Require Import Definitions Solutions.
Import ListNotations.

(** One edge or more. The vertices between the two ends are among [via]. *)
Inductive walk (G : graph) (via : list string) : string -> string -> Prop :=
| walk_edge x y : edge G x y -> walk G via x y
| walk_join x y z : walk G via x y -> In y via -> walk G via y z -> walk G via x z.

(** [x] and the later variables. *)
Fixpoint from (x : string) (order : list string) : list string :=
  match order with
  | [] => []
  | y :: later => if string_dec y x then order else from x later
  end.

(** [x] and [y] lie on a common loop that uses only [x] and later equations. *)
Definition leads (G : graph) (order : list string) (x y : string) : Prop :=
  In y (from x order) /\ walk G (from x order) x y /\ walk G (from x order) y x.

Lemma walk_widens G via via' x y : incl via via' -> walk G via x y -> walk G via' x y.
Proof. intros H. induction 1; eauto using walk. Qed.

Lemma edge_dec G x y : {edge G x y} + {~ edge G x y}.
Proof.
  unfold edge. induction G as [|[z targets] G [IH|IH]]; simpl.
  - right. firstorder.
  - left. firstorder.
  - destruct (string_dec z x) as [->|], (in_dec string_dec y targets); [left; eauto | ..];
      right; intros (others & [[= ]|] & ?); subst; eauto.
Qed.

(** Warshall's step. *)
Lemma walk_through G v via x y : walk G (v :: via) x y <-> walk G via x y \/ walk G via x v /\ walk G via v y.
Proof.
  split.
  - induction 1 as [|x y z _ IH1 [->|Hy] _ IH2]; [auto using walk_edge | tauto |].
    destruct IH1 as [|[]], IH2 as [|[]]; eauto using walk.
  - assert (forall a b, walk G via a b -> walk G (v :: via) a b) by (intros a b; apply walk_widens; lists).
    intros [|[]]; auto. apply walk_join with v; simpl; auto.
Qed.

Lemma walk_dec G via : forall x y, {walk G via x y} + {~ walk G via x y}.
Proof.
  induction via as [|v via IH]; intros x y.
  - destruct (edge_dec G x y); [left; auto using walk_edge | right; inversion 1; auto].
  - pose proof (walk_through G v via x y). destruct (IH x y), (IH x v), (IH v y); tauto.
Qed.

Lemma from_head x later : from x (x :: later) = x :: later.
Proof. simpl. destruct (string_dec x x); congruence. Qed.

Lemma from_skips x A B : ~ In x A -> from x (A ++ B) = from x B.
Proof. induction A as [|y A IH]; simpl; auto. destruct (string_dec y x); tauto. Qed.

Lemma leads_head G x later y :
  leads G (x :: later) x y <-> In y (x :: later) /\ walk G (x :: later) x y /\ walk G (x :: later) y x.
Proof. unfold leads. rewrite from_head. tauto. Qed.

Section Reach.
  Context {L : Lattice}.

  (** What [x] reaches is sealed, together with the free variables. *)
  Lemma reach_is_sealed G bound E x spec : respects G bound E -> incl (x :: variables spec) bound ->
    exists K, reads E x K /\ sealed E spec K /\
      forall y, In y bound -> ~ walk G (variables spec) x y -> K y = false.
  Proof.
    intros Hresp Hin. apply incl_cons_inv in Hin as [Hx Hin].
    set (K y := if walk_dec G (variables spec) x y then true else if in_dec string_dec y bound then false else true).
    assert (HK : forall y, K y = true <-> walk G (variables spec) x y \/ ~ In y bound).
    { intros y. unfold K.
      destruct (walk_dec G (variables spec) x y), (in_dec string_dec y bound); intuition congruence. }
    exists K. repeat split.
    - intros env env' H. apply Hresp; auto. intros y [|]; apply H, HK; auto using walk_edge.
    - intros z Hz [Hwalk|Hfree]%HK env env' H; [|destruct Hfree; auto].
      apply Hresp; auto. intros y [|]; apply H, HK; eauto using walk.
    - intros y ? ?. specialize (HK y). destruct (K y); tauto.
  Qed.
End Reach.
