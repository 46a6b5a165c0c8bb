(** One theorem for each function of src/theorems.rs, under the condition that the function tests.

    [spec] is the system in the editor, and [G] its dependency graph. The graph may have edges too many, as it has
    for an equation with an error. Only a theorem that says [is_monotone] assumes it. *)

From Coq Require Import String List Bool Arith Relations Permutation.
From Fes Require Import Definitions Fixpoints Solutions Loops Moves Forest Reorderings Substitutions.
Import ListNotations.

Lemma nodup_tail (A B : list string) : NoDup (A ++ B) -> NoDup B.
Proof. induction A; simpl; auto. inversion 1; auto. Qed.

Section Conditions.
  Context {L : Lattice} (G : graph) (E : equations) (spec : specification).
  Context (distinct : NoDup (variables spec)) (dependencies : respects G (variables spec) E).

  Notation is_monotone := (monotone (variables spec) E).
  Notation "x 'Leads' y" := (leads G (variables spec) x y) (at level 70).

  Lemma suffix A B : spec = A ++ B ->
    NoDup (variables B) /\ incl (variables B) (variables spec) /\ forall x y, leads G (variables B) x y -> x Leads y.
  Proof.
    intros H. pose proof distinct as Hnodup. rewrite H, variables_app in *.
    split; [|split]; eauto using nodup_tail, leads_under with datatypes.
  Qed.

  (** [System::flip] *)
  Theorem flip_keeps A s x B : spec = A ++ (s, x) :: B -> ~ x Leads x ->
    solution E (A ++ (flipped s, x) :: B) = solution E spec.
  Proof.
    intros Hspec H. destruct (suffix _ _ Hspec) as (_ & Hin & Hleads).
    rewrite Hspec. apply under, (flip G (variables spec)); auto.
  Qed.

  (** [System::exchange] *)
  Theorem exchange_keeps A first second B : spec = A ++ first ++ second ++ B ->
    (forall s x t y, In (s, x) first -> In (t, y) second -> x Leads y -> t = s /\ is_monotone) ->
    solution E (A ++ second ++ first ++ B) = solution E spec.
  Proof.
    intros Hspec H. destruct (suffix _ _ Hspec) as (Hnodup & Hin & Hleads).
    symmetry. rewrite Hspec. apply under, (exchange G (variables spec)); eauto.
  Qed.

  (** [System::swap] *)
  Theorem swap_keeps A s x t y B : spec = A ++ (s, x) :: (t, y) :: B -> (x Leads y -> t = s /\ is_monotone) ->
    solution E (A ++ (t, y) :: (s, x) :: B) = solution E spec.
  Proof.
    intros Hspec H. apply (exchange_keeps A [(s, x)] [(t, y)] B Hspec).
    now intros ? ? ? ? [[= <- <-]|[]] [[= <- <-]|[]].
  Qed.

  (** [System::split] *)
  Theorem split_keeps x marked before :
    (forall y, In y (variables spec) -> marked y = true <-> y = x \/ walk G (variables spec) x y) ->
    solution E (gather marked before spec) = solution E spec.
  Proof.
    intros H. set (K y := if in_dec string_dec y (variables spec) then marked y else true).
    replace (gather marked before spec) with (gather K before spec).
    - symmetry. apply gathering. intros y Hy HK env env' Hsame. apply dependencies; auto.
      intros z Hz. apply Hsame. unfold K in *.
      destruct (in_dec string_dec y (variables spec)), (in_dec string_dec z (variables spec)), Hz; try tauto.
      apply H; auto. apply H in HK as [->|]; eauto using walk.
    - unfold gather, part. f_equal; apply filter_ext_in; intros [s y] Hy%in_variables; unfold K; simpl;
        now destruct (in_dec string_dec y (variables spec)).
  Qed.

  (** [System::unfold], of [y] in [x]. *)
  Theorem unfold_keeps x y : In x (variables spec) -> In y (variables spec) -> is_monotone ->
    In y (from x (variables spec)) \/ ~ y Leads x ->
    solution (unfold E y x) spec = solution E spec.
  Proof.
    intros Hx Hy Hmono H. apply in_map_iff in Hx as ([s ?] & Heq & (A & B & Hspec)%in_split). simpl in Heq. subst s0.
    assert (HxA : ~ In x (variables A)).
    { pose proof distinct as Hnodup. rewrite Hspec, variables_app in Hnodup. apply NoDup_remove_2 in Hnodup. lists. }
    assert (Hfrom : from x (variables spec) = x :: variables B).
    { rewrite Hspec, variables_app, from_skips; auto. apply from_head. }
    rewrite Hfrom in H. destruct (in_dec string_dec y (x :: variables B)) as [|Hearlier].
    { rewrite Hspec. apply (unfold_inside (variables spec)); rewrite <- ?Hspec; auto using incl_refl. }
    destruct H as [|Hleads]; [tauto|]. destruct (edge_dec G x y) as [Hedge|].
    2: { rewrite (unfold_without_effect (variables spec) E G); auto. rewrite Hspec. lists. }
    assert (HyA : In y (variables A)) by (rewrite Hspec in Hy; lists).
    apply in_map_iff in HyA as ([t y'] & Heq & (A1 & A2 & ->)%in_split). simpl in Heq. subst y'.
    rewrite <- app_assoc, <- app_comm_cons in Hspec. destruct (suffix _ _ Hspec) as (Hnodup & Hin & Hlift).
    assert (Hlater : In x (variables (A2 ++ (s, x) :: B))) by lists.
    rewrite Hspec. apply redefine_under; [lists|]. apply (unfold_unreached (variables spec) E Hmono G); auto.
    intros Hwalk. apply Hleads, Hlift, leads_head. split; [now right|].
    split; [|now apply walk_edge]. revert Hwalk. apply walk_widens, incl_tl, incl_refl.
  Qed.

  (** [System::substitute] *)
  Theorem substitute_keeps x a env : is_monotone -> solution E spec env x = a ->
    solution (substitute E x a) spec env = solution E spec env.
  Proof. intros Hmono <-. apply (substitution (variables spec)); auto using incl_refl. Qed.

  (** [System::minimise], for any [Plan] in which no equation gets an earlier block than its parent, and those that
      lead themselves keep their signs. *)
  Theorem minimise_keeps (block : string -> nat) (sign_of_block : nat -> sign) :
    (forall p y, parent G (variables spec) p y -> block p <= block y) ->
    (forall s x, In (s, x) spec -> x Leads x -> sign_of_block (block x) = s) ->
    solution E (sort block (resign (fun x => sign_of_block (block x)) spec)) = solution E spec.
  Proof.
    intros Hblocks Hsigns. rewrite <- (sorting G (variables spec)); rewrite ?variables_resign; auto using incl_refl.
    - symmetry. apply (resigning G (variables spec)); auto using incl_refl.
    - intros x y H. destruct (string_dec x y) as [->|Hne]; auto. apply leads_is_ancestor in H; auto.
      clear Hne. induction H; eauto using Nat.le_trans.
  Qed.

  (** Any order that keeps ancestors before descendants. In a monotone system that is needed only where their signs
      differ, so the nodes of a game that get one priority may stand in any order. *)
  Theorem reorder_keeps target : Permutation spec target ->
    (forall s x t y, precedes target (t, y) (s, x) -> x Leads y -> t = s /\ is_monotone) ->
    solution E target = solution E spec.
  Proof. intros. symmetry. apply (reorder G (variables spec)); auto using incl_refl. Qed.

  (** [Drift::MayGrow] if a mu is weakened, [Drift::MayShrink] if a nu is. *)
  Definition drifts (weakened : sign) (old new : specification) : Prop :=
    forall env, match weakened with
                | Mu => rises (variables spec) (solution E old env) (solution E new env)
                | Nu => rises (variables spec) (solution E new env) (solution E old env)
                end.

  (** Lemma 5.8 *)
  Lemma rises_under A B B' : is_monotone -> incl (variables (A ++ B)) (variables spec) ->
    drifts Mu B B' -> drifts Mu (A ++ B) (A ++ B').
  Proof.
    intros Hmono Hin H. induction A as [|[s x] A IH]; auto. apply incl_cons_inv in Hin as [Hx Hin].
    specialize (IH Hin). intros env. simpl. eapply rises_trans; [|apply IH].
    apply solution_rises, rises_update, fixpoint_monotone; auto using rises_refl.
  Qed.

  Lemma drifts_under s A B B' : is_monotone -> spec = A ++ B -> incl (variables B') (variables B) ->
    drifts s B B' -> drifts s spec (A ++ B').
  Proof.
    intros Hmono Hspec Hin H. rewrite Hspec.
    destruct s; [apply (rises_under A B B') | apply (rises_under A B' B)]; auto; rewrite Hspec; lists.
  Qed.

  (** [System::approximate_flip] *)
  Theorem approximate_flip_drifts A s x B : spec = A ++ (s, x) :: B -> is_monotone ->
    drifts s spec (A ++ (flipped s, x) :: B).
  Proof.
    intros Hspec Hmono. destruct (suffix _ _ Hspec) as (_ & [Hx Hin]%incl_cons_inv & _).
    apply (drifts_under s A _ _ Hmono Hspec); [apply incl_refl|]. intros env.
    set (f a := E x (solution E B (update env x a))).
    assert (H : fixpoint Mu f ⊑ fixpoint Nu f).
    { apply (fixpoint_least Mu), computation_rule. intros a b ?.
      apply Hmono; auto using solution_rises, rises_update, rises_refl. }
    destruct s; apply (solution_rises _ E B), rises_update; auto using rises_refl.
  Qed.

  (** [System::approximate_swap]. With one sign it is [swap_keeps]. *)
  Theorem approximate_swap_drifts A s x y B : spec = A ++ (s, x) :: (flipped s, y) :: B -> is_monotone ->
    drifts s spec (A ++ (flipped s, y) :: (s, x) :: B).
  Proof.
    intros Hspec Hmono. destruct (suffix _ _ Hspec) as ([Hx _]%NoDup_cons_iff & Hin & _).
    apply (drifts_under s A _ _ Hmono Hspec); [lists|]. intros env.
    assert (Hne : x <> y) by (intros ->; apply Hx; now left).
    pose proof (swap_pulls _ E s x (flipped s) y B env Hmono Hin Hne) as H. now destruct s.
  Qed.
End Conditions.
