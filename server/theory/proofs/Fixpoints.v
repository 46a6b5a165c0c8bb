(** Laws of fixpoints. Each is proved once for both signs, in the order that [ordered] picks. *)

From Coq Require Import FunctionalExtensionality.
From Fes Require Import Definitions.

Definition flipped (s : sign) : sign := match s with Mu => Nu | Nu => Mu end.

Section Fixpoints.
  Context {L : Lattice}.

  (** The order in which [fixpoint s] is the least fixpoint. *)
  Definition ordered (s : sign) (a b : value) : Prop := match s with Mu => a ⊑ b | Nu => b ⊑ a end.

  Definition increasing (f : value -> value) : Prop := forall a b, a ⊑ b -> f a ⊑ f b.

  Definition increasing2 (h : value -> value -> value) : Prop :=
    forall a b c d, a ⊑ b -> c ⊑ d -> h a c ⊑ h b d.

  Lemma ordered_refl s a : ordered s a a.
  Proof. destruct s; apply below_refl. Qed.

  Lemma ordered_trans s a b c : ordered s a b -> ordered s b c -> ordered s a c.
  Proof. destruct s; simpl; eauto using below_trans. Qed.

  Lemma ordered_antisym s a b : ordered s a b -> ordered s b a -> a = b.
  Proof. destruct s; simpl; auto using below_antisym. Qed.

  Lemma ordered_map s f a b : increasing f -> ordered s a b -> ordered s (f a) (f b).
  Proof. destruct s; simpl; auto. Qed.

  Lemma increasing_left h c : increasing2 h -> increasing (fun a => h a c).
  Proof. intros H a b Hab. apply H; auto using below_refl. Qed.

  Lemma increasing_right h a : increasing2 h -> increasing (fun c => h a c).
  Proof. intros H c d Hcd. apply H; auto using below_refl. Qed.

  Lemma fixpoint_ext s f g : (forall a, f a = g a) -> fixpoint s f = fixpoint s g.
  Proof. intros H. f_equal. extensionality a. apply H. Qed.

  Lemma fixpoint_induction s f a : ordered s (f a) a -> ordered s (fixpoint s f) a.
  Proof. destruct s; simpl; intros H; [apply glb_lower | apply glb_greatest]; auto. Qed.

  Lemma fixpoint_bound s f a : (forall b, ordered s (f b) b -> ordered s a b) -> ordered s a (fixpoint s f).
  Proof. destruct s; simpl; intros H; [apply glb_greatest | apply glb_lower]; auto. Qed.

  Lemma fixpoint_least s f a : f a = a -> ordered s (fixpoint s f) a.
  Proof. intros H. apply fixpoint_induction. rewrite H. apply ordered_refl. Qed.

  (** Lemma 2.1.1 *)
  Lemma computation_rule s f : increasing f -> f (fixpoint s f) = fixpoint s f.
  Proof.
    intros Hf.
    assert (H : ordered s (f (fixpoint s f)) (fixpoint s f)).
    { apply fixpoint_bound. intros b Hb. apply ordered_trans with (f b); auto using ordered_map, fixpoint_induction. }
    apply (ordered_antisym s); auto using fixpoint_induction, ordered_map.
  Qed.

  (** Lemma 2.1.2 *)
  Lemma constant_rule s f c : (forall a, f a = c) -> fixpoint s f = c.
  Proof. intros H. rewrite <- computation_rule; auto. intros a b _. rewrite !H. apply below_refl. Qed.

  (** Lemma 2.1.5 *)
  Lemma fixpoint_monotone s f g : (forall a, f a ⊑ g a) -> fixpoint s f ⊑ fixpoint s g.
  Proof.
    intros H. destruct s.
    - apply (fixpoint_bound Mu). intros b Hb. apply fixpoint_induction. exact (below_trans _ _ _ (H b) Hb).
    - apply (fixpoint_bound Nu). intros b Hb. apply fixpoint_induction. exact (below_trans _ _ _ Hb (H b)).
  Qed.

  (** The heart of Theorems 5.1 and 5.9: two equations, solved in both orders. *)
  Lemma nesting s t f g : increasing2 f -> increasing2 g ->
    let first b := fixpoint s (fun a => f a b) in
    let second a := fixpoint t (fun b => g a b) in
    let a1 := fixpoint s (fun a => f a (second a)) in
    let b2 := fixpoint t (fun b => g (first b) b) in
    ordered t (first b2) a1 /\ ordered t b2 (second a1).
  Proof.
    intros Hf Hg first second a1 b2.
    assert (Hfirst : increasing first).
    { intros a b H. apply fixpoint_monotone. auto using below_refl. }
    assert (Hsecond : increasing second).
    { intros a b H. apply fixpoint_monotone. auto using below_refl. }
    assert (Hle : ordered s (first (second a1)) a1).
    { apply fixpoint_least, (computation_rule s (fun a => f a (second a))). intros a b H. auto. }
    assert (Heq : first (second a1) = a1).
    { apply (ordered_antisym s); auto. apply fixpoint_induction.
      apply ordered_trans with (f (first (second a1)) (second a1)).
      - apply ordered_map; [apply increasing_right | apply ordered_map]; auto.
      - unfold first. rewrite (computation_rule s _ (increasing_left f _ Hf)). apply ordered_refl. }
    assert (Hb : ordered t b2 (second a1)).
    { apply fixpoint_least. rewrite Heq. apply (computation_rule t _ (increasing_right g _ Hg)). }
    split; auto. rewrite <- Heq. auto using ordered_map.
  Qed.
End Fixpoints.
