(** Changes of the order and of many signs, made of the elementary moves. *)

From Coq Require Import String List Bool Arith Permutation.
From Fes Require Import Definitions Fixpoints Solutions Loops Moves Forest.
Import ListNotations.

Definition part (marked : string -> bool) (side : bool) (spec : specification) : specification :=
  filter (fun e => Bool.eqb (marked (snd e)) side) spec.

(** The marked equations go before, or else after, the others. Both parts keep their order. *)
Definition gather (marked : string -> bool) (before : bool) (spec : specification) : specification :=
  part marked before spec ++ part marked (negb before) spec.

Definition resign (sign_of : string -> sign) (spec : specification) : specification :=
  map (fun e => (sign_of (snd e), snd e)) spec.

Fixpoint insert (block : string -> nat) (e : sign * string) (spec : specification) : specification :=
  match spec with
  | [] => [e]
  | other :: later => if block (snd other) <? block (snd e) then other :: insert block e later else e :: spec
  end.

(** The stable sort by block. *)
Definition sort (block : string -> nat) (spec : specification) : specification := fold_right (insert block) [] spec.

Lemma in_part marked side spec x :
  In x (variables (part marked side spec)) <-> In x (variables spec) /\ marked x = side.
Proof.
  unfold variables, part. rewrite !in_map_iff. split.
  - intros (e & <- & [? ?%eqb_prop]%filter_In). eauto.
  - intros [(e & <- & ?) <-]. exists e. rewrite filter_In, eqb_reflx. auto.
Qed.

Lemma gather_permutes marked before spec : Permutation spec (gather marked before spec).
Proof.
  unfold gather. induction spec as [|e later IH]; simpl; auto.
  destruct (marked (snd e)), before; simpl in *; auto using Permutation_cons_app.
Qed.

Lemma insert_parts block e spec : exists A B, spec = A ++ B /\ insert block e spec = A ++ e :: B /\
  forall other, In other A -> block (snd other) < block (snd e).
Proof.
  induction spec as [|other later (A & B & -> & H & Hless)]; simpl.
  - now exists [], [].
  - destruct (Nat.ltb_spec (block (snd other)) (block (snd e))).
    + exists (other :: A), B. rewrite H. repeat split. intros ? [<-|]; auto.
    + now exists [], (other :: A ++ B).
Qed.

Lemma sort_permutes block spec : Permutation spec (sort block spec).
Proof.
  induction spec as [|e later IH]; simpl; auto.
  destruct (insert_parts block e (sort block later)) as (A & B & H & -> & _).
  apply Permutation_cons_app. now rewrite <- H.
Qed.

Lemma variables_resign sign_of spec : variables (resign sign_of spec) = variables spec.
Proof. apply map_map. Qed.

Lemma permutation_within A B : Permutation A B -> incl (variables B) (variables A).
Proof. intros H x. now apply Permutation_in, Permutation_map. Qed.

(** [a] stands somewhere before [b]. *)
Definition precedes (spec : specification) (a b : sign * string) : Prop := exists A B, spec = A ++ b :: B /\ In a A.

Lemma precedes_around A e B a b : precedes (A ++ B) a b -> precedes (A ++ e :: B) a b.
Proof.
  intros (C & D & [M [[-> H]|[-> ->]]]%app_eq_app & Ha).
  - destruct M as [|m M]; simpl in H.
    + subst B. exists (C ++ [e]), D. rewrite app_nil_r, <- app_assoc. auto using in_or_app.
    + injection H as <- ->. exists C, (M ++ e :: B). now rewrite <- app_assoc.
  - exists (A ++ e :: M), D. rewrite <- app_assoc. split; auto. lists.
Qed.

Section Reorderings.
  Context {L : Lattice} (G : graph) (bound : list string) (E : equations) (Hresp : respects G bound E).

  (** The later equations have been rearranged; now the first sinks into its place. *)
  Lemma place s x later A B : NoDup (x :: variables later) -> incl (x :: variables later) bound ->
    Permutation later (A ++ B) -> solution E later = solution E (A ++ B) ->
    (forall t y, In (t, y) A -> leads G (x :: variables later) x y -> t = s /\ monotone bound E) ->
    solution E ((s, x) :: later) = solution E (A ++ (s, x) :: B).
  Proof.
    intros [Hx _]%NoDup_cons_iff Hin Hvia%permutation_within Hsame H. rewrite (under_one _ _ _ _ Hsame).
    assert (HA : incl (variables A) (variables later)) by lists.
    apply (sink G bound E (x :: variables later)); [auto | lists | lists | auto |].
    intros t y Hy ? ?. apply (H t y Hy), leads_head. apply in_variables, HA in Hy. simpl. auto.
  Qed.

  Lemma reorder spec : forall target, NoDup (variables spec) -> incl (variables spec) bound ->
    Permutation spec target ->
    (forall s x t y, precedes target (t, y) (s, x) -> leads G (variables spec) x y -> t = s /\ monotone bound E) ->
    solution E spec = solution E target.
  Proof.
    induction spec as [|[s x] later IH]; intros target Hnodup Hin Hperm H.
    - now rewrite (Permutation_nil Hperm).
    - destruct (in_split (s, x) target) as (A & B & ->); [eauto using Permutation_in, in_eq|].
      apply Permutation_cons_app_inv in Hperm. apply place; auto.
      + apply IH; auto; [now inversion Hnodup | lists |].
        intros s' x' t y ? ?. apply (H s' x' t y); [now apply precedes_around | now apply leads_below].
      + intros t y Hy. apply H. now exists A, B.
  Qed.

  Lemma exchange A B rest : NoDup (variables (A ++ B ++ rest)) -> incl (variables (A ++ B ++ rest)) bound ->
    (forall s x t y, In (s, x) A -> In (t, y) B -> leads G (variables (A ++ B ++ rest)) x y ->
       t = s /\ monotone bound E) ->
    solution E (A ++ B ++ rest) = solution E (B ++ A ++ rest).
  Proof.
    induction A as [|[s x] A IH]; intros Hnodup Hin H; auto.
    rewrite <- !app_comm_cons. apply place; auto using Permutation_app_swap_app.
    - apply IH; [now inversion Hnodup | lists |].
      intros s' x' t y ? ? ?. apply (H s' x' t y); auto using in_cons. now apply leads_below.
    - intros t y. apply H, in_eq.
  Qed.

  Lemma sorting block spec : NoDup (variables spec) -> incl (variables spec) bound ->
    (forall x y, leads G (variables spec) x y -> block x <= block y) ->
    solution E spec = solution E (sort block spec).
  Proof.
    induction spec as [|[s x] later IH]; intros Hnodup Hin H; auto.
    change (sort block ((s, x) :: later)) with (insert block (s, x) (sort block later)).
    destruct (insert_parts block (s, x) (sort block later)) as (A & B & Hparts & -> & Hless).
    apply place; auto; rewrite <- ?Hparts; auto using sort_permutes.
    - apply IH; [now inversion Hnodup | lists |]. intros. now apply H, leads_below.
    - intros t y Hy%Hless Hleads%H. now apply Nat.lt_nge in Hy.
  Qed.

  Lemma flip s t x later : incl (x :: variables later) bound -> ~ leads G (x :: variables later) x x ->
    solution E ((s, x) :: later) = solution E ((t, x) :: later).
  Proof.
    intros Hin H. apply (flip_first G bound); auto.
    intros Hloop%(walk_widens _ _ (x :: variables later)); auto with datatypes. apply H, leads_head. simpl. auto.
  Qed.

  Lemma resigning sign_of spec : NoDup (variables spec) -> incl (variables spec) bound ->
    (forall s x, In (s, x) spec -> leads G (variables spec) x x -> sign_of x = s) ->
    solution E spec = solution E (resign sign_of spec).
  Proof.
    induction spec as [|[s x] later IH]; intros Hnodup Hin H; auto.
    transitivity (solution E ((sign_of x, x) :: later)).
    - destruct (leads_dec G (x :: variables later) x x); [rewrite (H s x); simpl; auto | now apply flip].
    - apply under_one, IH; [now inversion Hnodup | lists |]. intros. apply H; [now right | now apply leads_below].
  Qed.
End Reorderings.

Section Gathering.
  Context {L : Lattice} (E : equations) (K : string -> bool).

  Lemma sink_across s x A B : sealed E ((s, x) :: A ++ B) K -> (forall y, In y (variables A) -> K y = negb (K x)) ->
    solution E ((s, x) :: A ++ B) = solution E (A ++ (s, x) :: B).
  Proof.
    unfold sealed. induction A as [|[t y] A IH]; intros Hsealed H; auto.
    assert (Hy : K y = negb (K x)) by (apply H; now left).
    assert (Hrest : sealed E (A ++ B) K) by (intros z ?; apply Hsealed; lists).
    transitivity (solution E ((t, y) :: (s, x) :: A ++ B)).
    - destruct (K x) eqn:Hx; [|symmetry]; apply swap_unseen with K; simpl in *; auto; congruence.
    - apply under_one, IH; intros z ?; [apply Hsealed | apply H]; lists.
  Qed.

  (** Lemma 6.2, for both sides. *)
  Lemma gathering before spec : sealed E spec K -> solution E spec = solution E (gather K before spec).
  Proof.
    induction spec as [|[s x] later IH]; intros Hsealed; auto.
    rewrite (under_one _ _ later (gather K before later)) by (apply IH; intros z ?; apply Hsealed; now right).
    assert (H : K x = negb before ->
      solution E ((s, x) :: gather K before later) =
      solution E (part K before later ++ (s, x) :: part K (negb before) later)).
    { intros Hx. apply sink_across.
      - intros z [|Hz%(permutation_within _ _ (gather_permutes K before later))]; apply Hsealed; simpl; auto.
      - intros y [_ ->]%in_part. now rewrite Hx, negb_involutive. }
    unfold gather at 2. simpl part. destruct (K x), before; auto.
  Qed.
End Gathering.
