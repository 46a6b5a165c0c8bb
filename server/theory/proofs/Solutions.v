(** What holds of every solution (Section 3.2). *)

From Coq Require Import String List FunctionalExtensionality.
From Fes Require Import Definitions Fixpoints.
Import ListNotations.

Lemma variables_app A B : variables (A ++ B) = variables A ++ variables B.
Proof. apply map_app. Qed.

Lemma in_variables s x spec : In (s, x) spec -> In x (variables spec).
Proof. apply (in_map snd). Qed.

(** Decides inclusions between lists that are built from the same parts. *)
Ltac lists :=
  unfold incl in *; intros;
  repeat match goal with H : forall a : string, In a _ -> In a _, x : string |- _ =>
    match goal with |- context [In x _] => specialize (H x) end end;
  repeat (progress (simpl in *; rewrite ?variables_app, ?in_app_iff in * ));
  tauto.

Section Solutions.
  Context {L : Lattice}.

  Lemma update_same env x a : update env x a x = a.
  Proof. unfold update. destruct (string_dec x x); congruence. Qed.

  Lemma update_other env x a y : y <> x -> update env x a y = env y.
  Proof. unfold update. destruct (string_dec y x); congruence. Qed.

  Lemma update_idle env x : update env x (env x) = env.
  Proof. extensionality y. unfold update. destruct (string_dec y x); congruence. Qed.

  Lemma update_commutes env x y a b : x <> y -> update (update env y b) x a = update (update env x a) y b.
  Proof. intros H. extensionality z. unfold update. destruct (string_dec z x), (string_dec z y); congruence. Qed.

  Lemma solution_free E spec x : ~ In x (variables spec) -> forall env, solution E spec env x = env x.
  Proof.
    induction spec as [|[s y] later IH]; simpl; intros H env; auto.
    rewrite IH, update_other; auto.
  Qed.

  (** Lemma 3.9 *)
  Lemma congruence E E' A B B' : (forall x, In x (variables A) -> E x = E' x) ->
    solution E B = solution E' B' -> solution E (A ++ B) = solution E' (A ++ B').
  Proof.
    induction A as [|[s x] A IH]; simpl; intros Hsame H; auto.
    rewrite IH, Hsame; auto.
  Qed.

  Lemma solution_ext E E' spec : (forall x, In x (variables spec) -> E x = E' x) -> solution E spec = solution E' spec.
  Proof. intros H. rewrite <- (app_nil_r spec). apply congruence; auto. Qed.

  Lemma under E A B B' : solution E B = solution E B' -> solution E (A ++ B) = solution E (A ++ B').
  Proof. apply congruence; auto. Qed.

  Lemma under_one E e B B' : solution E B = solution E B' -> solution E (e :: B) = solution E (e :: B').
  Proof. apply (under E [e]). Qed.

  Lemma rises_refl bound env : rises bound env env.
  Proof. split; auto using below_refl. Qed.

  Lemma rises_trans bound e1 e2 e3 : rises bound e1 e2 -> rises bound e2 e3 -> rises bound e1 e3.
  Proof.
    intros H1 H2 y. destruct (H1 y) as [? H], (H2 y).
    split; [eauto using below_trans | intros; rewrite H; auto].
  Qed.

  Lemma rises_update bound env env' x a b :
    In x bound -> rises bound env env' -> a ⊑ b -> rises bound (update env x a) (update env' x b).
  Proof. intros Hx H Hab y. unfold update. destruct (string_dec y x); [subst; tauto | apply H]. Qed.

  Lemma solution_compares bound E E' spec :
    monotone bound E -> (forall x env, E x env ⊑ E' x env) -> incl (variables spec) bound ->
    forall env env', rises bound env env' -> rises bound (solution E spec env) (solution E' spec env').
  Proof.
    intros Hmono Hle. induction spec as [|[s x] later IH]; simpl; intros Hin env env' H; auto.
    apply incl_cons_inv in Hin as [Hx Hin].
    apply IH, rises_update, fixpoint_monotone; auto. intros a.
    eapply below_trans; [|apply Hle]. auto using rises_update, below_refl.
  Qed.

  Lemma solution_rises bound E spec env env' : monotone bound E -> incl (variables spec) bound ->
    rises bound env env' -> rises bound (solution E spec env) (solution E spec env').
  Proof. intros. apply solution_compares; auto using below_refl. Qed.

  (** The right-hand side of [x] looks at no variable outside [K]. *)
  Definition reads (E : equations) (x : string) (K : string -> bool) : Prop :=
    forall env env', (forall y, K y = true -> env y = env' y) -> E x env = E x env'.

  Definition sealed (E : equations) (spec : specification) (K : string -> bool) : Prop :=
    forall x, In x (variables spec) -> K x = true -> reads E x K.

  (** The solution inside a sealed set does not depend on what is outside. *)
  Lemma locality E K spec : sealed E spec K ->
    forall env env', (forall y, K y = true -> env y = env' y) ->
    forall y, K y = true -> solution E spec env y = solution E spec env' y.
  Proof.
    unfold sealed. induction spec as [|[s x] later IH]; simpl; intros Hsealed env env' H; auto.
    apply IH; auto. intros y Hy. unfold update at 1 3. destruct (string_dec y x) as [->|]; auto.
    apply fixpoint_ext. intros a. apply Hsealed, IH; auto.
    intros z Hz. unfold update. destruct (string_dec z x); auto.
  Qed.

  Lemma unseen E K spec x y env a : sealed E spec K -> reads E x K -> K y = false ->
    E x (solution E spec (update env y a)) = E x (solution E spec env).
  Proof. intros Hsealed Hx Hy. apply Hx, locality; auto. intros z Hz. apply update_other. congruence. Qed.
End Solutions.
