(** The definitions are not empty, and the conditions are not idle: on truth values, each refused step changes a
    solution. *)

From Coq Require Import String List PropExtensionality.
From Fes Require Import Definitions Substitutions Checker.
Import ListNotations.
Open Scope string_scope.

#[local] Instance truth : Lattice.
Proof.
  refine {| value := Prop; below a b := a -> b; glb set := forall a, set a -> a |}; auto.
  - intros a b ? ?. now apply propositional_extensionality.
  - intros set a Ha H. now apply H.
  - intros set b H Hb a Ha. now apply H.
Defined.

Lemma mu_is (f : Prop -> Prop) : (f False -> False) -> fixpoint Mu f = False.
Proof. intros H. apply propositional_extensionality. split; [|tauto]. intros Hall. exact (Hall False H). Qed.

Lemma nu_is (f : Prop -> Prop) : f True -> fixpoint Nu f = True.
Proof. intros H. apply propositional_extensionality. split; [tauto|]. intros _ b Hb. now apply (Hb True). Qed.

(** B1 of Example 7.1: Y = X and X = Y. *)
Definition B1 : equations := fun x env => env (if string_dec x "X" then "Y" else "X").
Definition B1_graph : graph := [("Y", ["X"]); ("X", ["Y"])].
Definition B1_order : specification := [(Nu, "Y"); (Mu, "X")].

Example B1_respects : respects B1_graph (variables B1_order) B1.
Proof.
  intros x env env' [<-|[<-|[]]] H; apply H; left; [exists ["X"] | exists ["Y"]]; simpl; auto.
Qed.

Example B1_monotone : monotone (variables B1_order) B1.
Proof. intros x env env' _ H. apply H. Qed.

Ltac evaluate := lazy -[fixpoint].

Example B1_is_true env : solution B1 B1_order env "Y" = True.
Proof. evaluate. apply nu_is. now intros a H; apply H. Qed.

Example flipping_X_is_lawful env : solution B1 [(Nu, "Y"); (Nu, "X")] env "Y" = True.
Proof.
  rewrite <- (check_sound Arbitrary B1_graph B1_order [Flip "X"]); auto using B1_is_true, B1_respects. discriminate.
Qed.

Example flipping_Y_is_not env : let after := [(Mu, "Y"); (Mu, "X")] in
  check Monotone B1_graph B1_order [Flip "Y"] after = false /\ solution B1 after env "Y" = False.
Proof. split; [reflexivity|]. evaluate. apply mu_is. now rewrite mu_is. Qed.

Example swapping_is_not env : let after := [(Mu, "X"); (Nu, "Y")] in
  check Monotone B1_graph B1_order [Reorder after] after = false /\ solution B1 after env "X" = False.
Proof. split; [reflexivity|]. evaluate. apply mu_is. intros H. apply H. auto. Qed.

Example unfolding_Y_in_X_is_not env : solution (unfold B1 "Y" "X") B1_order env "X" = False.
Proof. evaluate. now apply mu_is. Qed.

(** Equations of one sign pass each other on a loop only in a monotone system: X = not Y and Y = not X. *)
Example one_sign_is_not_enough env :
  let E : equations := fun x env => ~ B1 x env in
  let before := [(Mu, "X"); (Mu, "Y")] in
  let after := [(Mu, "Y"); (Mu, "X")] in
  check Monotone B1_graph before [Reorder after] after = true /\
  check Arbitrary B1_graph before [Reorder after] after = false /\
  ~ solution E before env "X" /\ solution E after env "X".
Proof.
  set (inner (a : Prop) := @fixpoint truth Mu (fun _ => ~ a)).
  assert (Hinner : inner False) by (intros a Ha; now apply Ha).
  assert (Houter : @fixpoint truth Mu (fun a => ~ inner a) = False) by (apply mu_is; auto).
  repeat split.
  - change (~ @fixpoint truth Mu (fun a => ~ inner a)). now rewrite Houter.
  - change (inner (@fixpoint truth Mu (fun a => ~ inner a))). now rewrite Houter.
Qed.
