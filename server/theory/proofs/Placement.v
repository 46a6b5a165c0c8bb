(** [Placement::assign] of src/minimise.rs makes a lawful plan, whatever blocks the search wants. *)

From Coq Require Import String List Bool Arith Lia.
From Fes Require Import Definitions Fixpoints Solutions Loops Forest Checker Reorderings Conditions.
Import ListNotations.

Lemma leaders_first G order (P : string -> Prop) : NoDup order ->
  (forall y, (forall x, x <> y -> leads G order x y -> P x) -> P y) -> forall y, P y.
Proof.
  induction 1 as [|z later Hz _ IH]; intros Hstep.
  - intros y. apply Hstep. now intros x _ [[] _].
  - apply IH. intros y H. apply Hstep. intros x Hx Hleads. destruct (string_dec z x) as [<-|].
    + apply Hstep. intros v Hv Hvz. now destruct (first_is_root G z later Hz v).
    + apply leads_tail in Hleads; auto.
Qed.

Lemma leader_leads_itself G order x y : leads G order x y -> leads G order x x.
Proof. intros (Hy & ? & ?). repeat split; eauto using from_starts, walk_join. Qed.

Section Placement.
  Context {L : Lattice} (G : graph) (E : equations) (spec : specification).
  Context (distinct : NoDup (variables spec)) (dependencies : respects G (variables spec) E).
  Context (signs : string -> sign) (signs_are : forall s x, In (s, x) spec -> signs x = s).
  Context (leader : string -> option string).
  Context (leader_is : forall p y, leader y = Some p <-> parent G (variables spec) p y).

  Definition differ (s t : sign) : nat := if sign_dec s t then 0 else 1.

  (** What [Chains] computes. *)
  Context (height : string -> nat) (first : sign) (count : nat).
  Context (height_of_leader : forall x, leads G (variables spec) x x -> 0 < height x).
  Context (height_grows : forall p y, leader y = Some p -> 0 < height y ->
             height y + differ (signs p) (signs y) <= height p).
  Context (count_suffices : forall y, 0 < height y -> height y + differ first (signs y) <= count).

  Definition sign_of_block (b : nat) : sign := if Nat.even b then first else flipped first.

  Definition latest (y : string) : nat := count - max (height y) 1.

  Definition assigned (y : string) (wanted above : nat) : nat :=
    let b := min (max wanted above) (latest y) in
    if 0 <? height y
    then if sign_dec (sign_of_block b) (signs y) then b else if above <? b then b - 1 else b + 1
    else b.

  Context (wanted block : string -> nat).
  Let above y := match leader y with Some p => block p | None => 0 end.
  Context (block_is : forall y, block y = assigned y (wanted y) (above y)).

  Lemma signs_alternate b : sign_of_block (S b) = flipped (sign_of_block b).
  Proof. unfold sign_of_block. rewrite Nat.even_succ, <- Nat.negb_even. now destruct (Nat.even b), first. Qed.

  Definition fits (y : string) (low b : nat) : Prop :=
    low <= b <= latest y /\ (0 < height y -> sign_of_block b = signs y).

  Lemma assigned_fits y w low : low <= latest y ->
    (0 < height y -> low + differ (sign_of_block low) (signs y) <= latest y) -> fits y low (assigned y w low).
  Proof.
    intros Hlow Hroom. unfold fits, assigned, differ in *. set (b := min _ _).
    assert (Hb : low <= b <= latest y) by lia. clearbody b.
    destruct (Nat.ltb_spec 0 (height y)); [|split; lia].
    destruct (sign_dec (sign_of_block b) (signs y)) as [|Hwrong]; auto. destruct (Nat.ltb_spec low b).
    - split; [lia|]. replace b with (S (b - 1)) in Hwrong by lia. rewrite signs_alternate in Hwrong.
      now destruct (sign_of_block (b - 1)), (signs y).
    - replace low with b in * by lia. destruct (sign_dec _ _); [tauto|]. split; [lia|].
      rewrite Nat.add_1_r, signs_alternate. now destruct (sign_of_block b), (signs y).
  Qed.

  Lemma block_fits : forall y, fits y (above y) (block y).
  Proof.
    apply (leaders_first G _ _ distinct). intros y IH. rewrite block_is. unfold above.
    destruct (leader y) as [p|] eqn:Hp.
    - pose proof (height_grows p y Hp). apply leader_is in Hp as (Hne & Hleads & _).
      destruct (IH p Hne Hleads) as [[_ Hlatest] Hsign]. apply leader_leads_itself, height_of_leader in Hleads.
      pose proof (count_suffices p Hleads). apply assigned_fits; rewrite ?Hsign; unfold latest in *; lia.
    - pose proof (count_suffices y). apply assigned_fits; unfold latest; [|change (sign_of_block 0) with first]; lia.
  Qed.

  (** [System::minimise] *)
  Theorem plan_keeps : solution E (sort block (resign (fun x => sign_of_block (block x)) spec)) = solution E spec.
  Proof.
    apply (minimise_keeps G); auto.
    - intros p y Hp%leader_is. destruct (block_fits y) as [[H _] _]. unfold above in H. now rewrite Hp in H.
    - intros s x <-%signs_are H. now apply block_fits, height_of_leader.
  Qed.
End Placement.
