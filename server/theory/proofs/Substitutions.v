(** Unfolding a definition, and substituting a solution (Sections 4 and 6.3). *)

From Coq Require Import String List Bool FunctionalExtensionality.
From Fes Require Import Definitions Fixpoints Solutions Loops Reorderings.
Import ListNotations.

Section Substitutions.
  Context {L : Lattice}.

  Definition redefine (E : equations) (x : string) (body : valuation -> value) : equations :=
    fun z => if string_dec z x then body else E z.

  (** Every [y] in the equation of [x] becomes the definition of [y]. *)
  Definition unfold (E : equations) (y x : string) : equations :=
    redefine E x (fun env => E x (update env y (E y env))).

  Definition substitute (E : equations) (x : string) (a : value) : equations := redefine E x (fun _ => a).

  Lemma redefine_same E x body : redefine E x body x = body.
  Proof. unfold redefine. destruct (string_dec x x); congruence. Qed.

  Lemma redefine_other E x body z : z <> x -> redefine E x body z = E z.
  Proof. unfold redefine. destruct (string_dec z x); congruence. Qed.

  Lemma redefine_absent E x body spec : ~ In x (variables spec) -> solution (redefine E x body) spec = solution E spec.
  Proof. intros H. apply solution_ext. intros z Hz. apply redefine_other. congruence. Qed.

  Lemma redefine_under E x body A B : ~ In x (variables A) -> solution (redefine E x body) B = solution E B ->
    solution (redefine E x body) (A ++ B) = solution E (A ++ B).
  Proof. intros H. apply congruence. intros z Hz. apply redefine_other. congruence. Qed.

  (** Lemma 2.1.8 *)
  Lemma solve_rule s h : increasing2 h -> fixpoint s (h (fixpoint s (fun a => h a a))) = fixpoint s (fun a => h a a).
  Proof.
    intros Hh. set (a := fixpoint s (fun a => h a a)).
    assert (H : ordered s (fixpoint s (h a)) a).
    { apply fixpoint_least, (computation_rule s (fun a => h a a)). red. auto. }
    apply (ordered_antisym s); auto. apply fixpoint_induction.
    rewrite <- (computation_rule s (h a) (increasing_right h a Hh)) at 3.
    now apply (ordered_map s _ _ _ (increasing_left h _ Hh)).
  Qed.

  (** Lemma 2.1.7 *)
  Lemma unfolding_rule s h : increasing2 h -> fixpoint s (fun a => h a (h a a)) = fixpoint s (fun a => h a a).
  Proof.
    intros Hh. set (b := fixpoint s (fun a => h a (h a a))). apply (ordered_antisym s).
    - apply fixpoint_least. rewrite !(computation_rule s (fun a => h a a)); try red; auto.
    - assert (Hb : h b (h b b) = b) by (apply (computation_rule s (fun a => h a (h a a))); red; auto).
      set (c := fixpoint s (fun a => h b (h b a))).
      assert (Hc : h b (h b c) = c).
      { apply (computation_rule s (fun a => h b (h b a))). red. auto using below_refl. }
      assert (Hcb : ordered s c b) by now apply fixpoint_least.
      apply ordered_trans with c; auto. apply fixpoint_induction. apply ordered_trans with (h b c).
      + now apply (ordered_map s _ _ _ (increasing_left h _ Hh)).
      + rewrite <- Hc at 2. apply (ordered_map s _ _ _ (increasing_right h _ Hh)), fixpoint_least. now rewrite Hc.
  Qed.

  Context (bound : list string) (E : equations) (Hmono : monotone bound E).

  (** Lemma 3.8 *)
  Lemma solution_solves x spec : incl (variables spec) bound -> In x (variables spec) ->
    forall env, E x (solution E spec env) = solution E spec env x.
  Proof.
    induction spec as [|[s y] later IH]; simpl; [tauto|]. intros [Hy Hin]%incl_cons_inv Hx env.
    destruct (in_dec string_dec x (variables later)); auto. destruct Hx as [->|]; [|tauto].
    rewrite (solution_free _ _ x), update_same; auto.
    apply (computation_rule s (fun a => E x (solution E later (update env x a)))).
    intros a b H. auto using solution_rises, rises_update, rises_refl.
  Qed.

  (** Theorem 4.3 *)
  Lemma unfold_later s x y later : incl (x :: variables later) bound -> ~ In x (variables later) ->
    In y (x :: variables later) -> solution (unfold E y x) ((s, x) :: later) = solution E ((s, x) :: later).
  Proof.
    intros [Hx Hin]%incl_cons_inv Hfresh Hy. extensionality env. unfold unfold. simpl.
    rewrite redefine_absent, redefine_same; auto. do 2 f_equal. destruct Hy as [<-|Hy].
    - set (h a b := E x (update (solution E later (update env x a)) x b)).
      assert (H : forall a, E x (solution E later (update env x a)) = h a a).
      { intros a. unfold h. rewrite <- (update_idle (solution _ _ _) x) at 1. now rewrite solution_free, update_same. }
      rewrite (fixpoint_ext s _ _ H), <- unfolding_rule.
      + apply fixpoint_ext. intros a. now rewrite H.
      + intros a b c d ? ?. apply Hmono, rises_update; auto using solution_rises, rises_update, rises_refl.
    - apply fixpoint_ext. intros a. now rewrite (solution_solves y), update_idle.
  Qed.

  Lemma unfold_inside A s x y B : incl (variables (A ++ (s, x) :: B)) bound -> NoDup (variables (A ++ (s, x) :: B)) ->
    In y (x :: variables B) -> solution (unfold E y x) (A ++ (s, x) :: B) = solution E (A ++ (s, x) :: B).
  Proof.
    intros Hin Hnodup Hy. rewrite variables_app in Hnodup. apply NoDup_remove_2 in Hnodup.
    fold (variables B) in Hnodup. apply redefine_under, unfold_later; lists.
  Qed.

  (** Theorem 6.10: gather what [y] reaches after the rest, unfold there, and go back. *)
  Lemma unfold_unreached G t y x later : respects G bound E -> incl (y :: variables later) bound ->
    NoDup (y :: variables later) -> In x (variables later) -> ~ walk G (variables later) y x ->
    solution (unfold E y x) ((t, y) :: later) = solution E ((t, y) :: later).
  Proof.
    intros Hresp Hin Hnodup Hx Hwalk.
    destruct (reach_is_sealed G bound E y later) as (K & Hy & Hsealed & HK); auto.
    set (spec := (t, y) :: later). set (K' z := String.eqb z y || K z).
    assert (Hwider : forall z, reads E z K -> reads E z K').
    { intros z H env env' Hsame. apply H. intros v Hv. apply Hsame. unfold K'. rewrite Hv. apply orb_true_r. }
    assert (Hsealed' : sealed E spec K').
    { intros z [<-|Hz]; auto. intros [->%String.eqb_eq|]%orb_prop; auto. }
    assert (HKx : K' x = false).
    { unfold K'. rewrite HK, orb_false_r; auto with datatypes. apply String.eqb_neq. intros ->. now inversion Hnodup. }
    rewrite (gathering E K' false spec), (gathering (unfold E y x) K' false spec); auto.
    - pose proof (gather_permutes K' false spec) as Hperm. unfold gather in *.
      assert (Hfirst : In x (variables (part K' false spec))) by (apply in_part; simpl; auto).
      apply in_map_iff in Hfirst as ([s ?] & Heq & (A & B & Hparts)%in_split). simpl in Heq. subst.
      rewrite Hparts, <- app_assoc, <- app_comm_cons in *. apply unfold_inside.
      + eapply incl_tran; [apply permutation_within|]; eauto.
      + eapply Permutation.Permutation_NoDup; [apply Permutation.Permutation_map|]; eauto.
      + right. rewrite variables_app. apply in_or_app. right. apply in_part. unfold K'.
        rewrite String.eqb_refl. simpl. auto.
    - intros z Hz HKz. unfold reads, unfold. rewrite redefine_other by congruence. now apply Hsealed'.
  Qed.

  Lemma unfold_without_effect G x y : respects G bound E ->
    In x bound -> In y bound -> ~ edge G x y -> unfold E y x = E.
  Proof.
    intros Hresp Hx Hy Hedge. extensionality z. unfold unfold, redefine. destruct (string_dec z x) as [->|]; auto.
    extensionality env. apply Hresp; auto. intros v Hv. apply update_other. intros ->. tauto.
  Qed.

  Lemma substitute_monotone x a : monotone bound (substitute E x a).
  Proof. intros z env env' ? ?. unfold substitute, redefine. destruct (string_dec z x); auto using below_refl. Qed.

  (** Theorem 4.4 *)
  Lemma substitution x spec : incl (variables spec) bound -> NoDup (variables spec) ->
    forall env, solution (substitute E x (solution E spec env x)) spec env = solution E spec env.
  Proof.
    induction spec as [|[s y] later IH]; auto. intros [Hy Hin]%incl_cons_inv [Hfresh Hnodup]%NoDup_cons_iff env.
    specialize (IH Hin Hnodup). simpl in *. destruct (string_dec y x) as [->|Hne].
    - unfold substitute. rewrite redefine_absent, redefine_same, (solution_free _ _ x), update_same; auto.
      do 2 f_equal. now apply constant_rule.
    - set (h a b := E y (solution (substitute E x (solution E later (update env y a) x)) later (update env y b))).
      assert (Hh : increasing2 h).
      { intros a b c d ? ?. apply Hmono, solution_compares; auto using substitute_monotone, rises_update, rises_refl.
        intros z env'. unfold substitute, redefine. destruct (string_dec z x); auto using below_refl.
        apply (solution_rises bound); auto using rises_update, rises_refl. }
      rewrite (fixpoint_ext s (fun a => E y (solution E later (update env y a))) (fun a => h a a))
        by (intros a; unfold h; now rewrite IH).
      etransitivity; [|apply IH]. do 2 f_equal. etransitivity; [|apply (solve_rule s h Hh)].
      apply fixpoint_ext. intros a. unfold substitute at 1. now rewrite redefine_other.
  Qed.
End Substitutions.
