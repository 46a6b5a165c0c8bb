(** The elementary moves: a flip, a swap of neighbours, and one equation that sinks past others. *)

From Coq Require Import String List FunctionalExtensionality.
From Fes Require Import Definitions Fixpoints Solutions Loops.
Import ListNotations.

Section Moves.
  Context {L : Lattice}.

  (** Theorem 6.7 *)
  Lemma flip_first G bound E s t x later : respects G bound E -> incl (x :: variables later) bound ->
    ~ walk G (variables later) x x -> solution E ((s, x) :: later) = solution E ((t, x) :: later).
  Proof.
    intros Hresp Hin Hloop. destruct (reach_is_sealed G bound E x later) as (K & Hx & Hsealed & HK); auto.
    extensionality env. simpl.
    rewrite !(constant_rule _ _ (E x (solution E later env))); auto;
      intros a; apply unseen with K; auto with datatypes.
  Qed.

  (** Theorem 6.9 *)
  Lemma swap_unseen E K s x t y later : sealed E later K -> reads E x K -> K y = false -> x <> y ->
    solution E ((s, x) :: (t, y) :: later) = solution E ((t, y) :: (s, x) :: later).
  Proof.
    intros Hsealed Hx Hy Hne. extensionality env. simpl.
    set (a := fixpoint s (fun a => E x (solution E later (update env x a)))).
    assert (Ha : forall b, fixpoint s (fun a => E x (solution E later (update (update env y b) x a))) = a).
    { intros b. apply fixpoint_ext. intros c. rewrite update_commutes; auto. apply unseen with K; auto. }
    rewrite (fixpoint_ext s _ (fun a => E x (solution E later (update env x a))))
      by (intros; apply unseen with K; auto).
    fold a. rewrite Ha, (update_commutes env x y); auto. do 2 f_equal.
    apply fixpoint_ext. intros b. rewrite Ha, (update_commutes env x y); auto.
  Qed.

  (** Theorem 5.9, and half of 5.1: the equation that moves up pulls the solution its own way. *)
  Lemma swap_pulls bound E s x t y later env :
    monotone bound E -> incl (x :: y :: variables later) bound -> x <> y ->
    let old := solution E ((s, x) :: (t, y) :: later) env in
    let new := solution E ((t, y) :: (s, x) :: later) env in
    match t with Mu => rises bound new old | Nu => rises bound old new end.
  Proof.
    intros Hmono [Hx [Hy Hin]%incl_cons_inv]%incl_cons_inv Hne.
    set (inner a b := solution E later (update (update env x a) y b)).
    assert (Hinner : forall a b c d, a ⊑ b -> c ⊑ d -> rises bound (inner a c) (inner b d)).
    { intros. apply solution_rises; auto using rises_update, rises_refl. }
    set (first b := fixpoint s (fun a => E x (inner a b))).
    assert (Hnew : solution E ((t, y) :: (s, x) :: later) env =
                   let b := fixpoint t (fun b => E y (inner (first b) b)) in inner (first b) b).
    { assert (H : forall b, solution E ((s, x) :: later) (update env y b) = inner (first b) b).
      { intros b. simpl. rewrite update_commutes; auto. unfold inner. do 3 f_equal.
        apply fixpoint_ext. intros a. rewrite update_commutes; auto. }
      remember ((s, x) :: later) as rest. simpl. rewrite H.
      rewrite (fixpoint_ext t _ (fun b => E y (inner (first b) b))); auto. intros b. now rewrite H. }
    rewrite Hnew.
    destruct (nesting s t (fun a b => E x (inner a b)) (fun a b => E y (inner a b))) as [Ha Hb];
      try (red; intros; apply Hmono; auto).
    destruct t; apply Hinner; assumption.
  Qed.

  (** Theorem 5.1 *)
  Lemma swap_same bound E s x y later : monotone bound E -> incl (x :: y :: variables later) bound -> x <> y ->
    solution E ((s, x) :: (s, y) :: later) = solution E ((s, y) :: (s, x) :: later).
  Proof.
    intros Hmono Hin Hne. extensionality env. extensionality z.
    assert (Hin' : incl (y :: x :: variables later) bound) by lists.
    pose proof (swap_pulls bound E s x s y later env Hmono Hin Hne) as H1.
    pose proof (swap_pulls bound E s y s x later env Hmono Hin' (not_eq_sym Hne)) as H2.
    destruct s; apply below_antisym; first [apply H1 | apply H2].
  Qed.

  Lemma swap_first G bound E s x t y later :
    respects G bound E -> incl (x :: y :: variables later) bound -> x <> y ->
    (walk G (variables later) x y -> walk G (variables later) y x -> t = s /\ monotone bound E) ->
    solution E ((s, x) :: (t, y) :: later) = solution E ((t, y) :: (s, x) :: later).
  Proof.
    intros Hresp Hin Hne H.
    destruct (walk_dec G (variables later) x y); [destruct (walk_dec G (variables later) y x)|].
    - destruct H as [-> Hmono]; auto. apply swap_same with bound; auto.
    - destruct (reach_is_sealed G bound E y later) as (K & ? & ? & HK); [auto | lists |].
      symmetry. apply swap_unseen with K; auto with datatypes.
    - destruct (reach_is_sealed G bound E x later) as (K & ? & ? & HK); [auto | lists |].
      apply swap_unseen with K; auto with datatypes.
  Qed.

  (** As [x] sinks, the equations after it only get fewer, so no new loop appears. *)
  Lemma sink G bound E via s x A B :
    respects G bound E -> incl (x :: via) bound -> incl (variables (A ++ B)) via -> ~ In x (variables A) ->
    (forall t y, In (t, y) A -> walk G via x y -> walk G via y x -> t = s /\ monotone bound E) ->
    solution E ((s, x) :: A ++ B) = solution E (A ++ (s, x) :: B).
  Proof.
    intros Hresp Hin. induction A as [|[t y] A IH]; intros Hvia Hx H; auto.
    simpl in Hvia, Hx, H. rewrite <- !app_comm_cons, (swap_first G bound); auto; [| lists |].
    - apply under_one, IH; eauto; lists.
    - apply incl_cons_inv in Hvia as [_ Hvia]. intros. apply (H t y); eauto using walk_widens.
  Qed.
End Moves.
