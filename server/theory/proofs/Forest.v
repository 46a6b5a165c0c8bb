(** The loop forest: "leads" is its relation of ancestor to descendant. *)

From Coq Require Import String List Relations.
From Fes Require Import Definitions Solutions Loops.
Import ListNotations.

(** [p] is the nearest earlier equation that leads [y]. *)
Definition parent (G : graph) (order : list string) (p y : string) : Prop :=
  p <> y /\ leads G order p y /\ forall x, x <> y -> leads G order x y -> In p (from x order).

Lemma from_within x order : incl (from x order) order.
Proof. induction order as [|y later IH]; simpl; [|destruct (string_dec y x)]; auto with datatypes. Qed.

Lemma from_starts x order y : In y (from x order) -> In x (from x order).
Proof. induction order as [|z later IH]; simpl; [|destruct (string_dec z x)]; simpl; auto. Qed.

Lemma leads_within G order x y : leads G order x y -> In x order /\ In y order.
Proof. intros [H _]. split; apply (from_within x); eauto using from_starts. Qed.

Lemma leads_tail G z later x y : z <> x -> leads G (z :: later) x y <-> leads G later x y.
Proof. unfold leads. simpl. destruct (string_dec z x); tauto. Qed.

Lemma leads_under G A B x y : NoDup (A ++ B) -> leads G B x y -> leads G (A ++ B) x y.
Proof.
  induction A as [|z A IH]; simpl; auto. intros [Hz Hnodup]%NoDup_cons_iff H.
  apply leads_tail; auto. intros ->. apply leads_within in H. lists.
Qed.

Lemma leads_below G z later x y : NoDup (z :: later) -> leads G later x y -> leads G (z :: later) x y.
Proof. apply (leads_under G [z]). Qed.

Lemma leads_dec G order x y : {leads G order x y} + {~ leads G order x y}.
Proof.
  unfold leads. set (via := from x order).
  destruct (in_dec string_dec y via), (walk_dec G via x y), (walk_dec G via y x); tauto.
Qed.

(** Loops nest: an earlier equation leads all of a later one's loop, or none of it. *)
Lemma nested G z later x y : leads G later x y -> leads G (z :: later) z x <-> leads G (z :: later) z y.
Proof.
  intros H. destruct (leads_within _ _ _ _ H), H as (_ & Hthere & Hback).
  apply (walk_widens _ _ (z :: later)) in Hthere, Hback; auto using incl_tl, from_within.
  rewrite !leads_head. split; intros (? & ? & ?); repeat split; eauto using walk_join, in_cons.
Qed.

Lemma leads_trans G order x y z : NoDup order -> leads G order x y -> leads G order y z -> leads G order x z.
Proof.
  induction 1 as [|v later Hv _ IH]; [now intros [[] _]|].
  destruct (string_dec v x) as [->|Hx].
  - destruct (string_dec x y) as [->|Hy]; auto. rewrite (leads_tail _ _ _ _ _ Hy). intros ? H.
    now apply (nested _ x) in H as <-.
  - rewrite !(leads_tail _ _ _ _ _ Hx). intros H. rewrite leads_tail; auto.
    intros ->. apply leads_within in H. tauto.
Qed.

Lemma parent_below G z later p y : NoDup (z :: later) -> parent G later p y -> parent G (z :: later) p y.
Proof.
  intros Hnodup (Hne & Hleads & Hnearest). split; [|split]; auto using leads_below.
  intros x Hx H. simpl. destruct (string_dec z x).
  - right. apply (leads_within _ _ _ _ Hleads).
  - apply Hnearest; auto. now apply leads_tail in H.
Qed.

Lemma ancestor_below G z later x y : NoDup (z :: later) ->
  clos_trans _ (parent G later) x y -> clos_trans _ (parent G (z :: later)) x y.
Proof. intros Hnodup. induction 1; eauto using t_step, t_trans, parent_below. Qed.

Lemma ancestor_leads G order x y : NoDup order -> clos_trans _ (parent G order) x y -> leads G order x y.
Proof. intros Hnodup. induction 1 as [x y H|]; [apply H | eauto using leads_trans]. Qed.

Definition root (G : graph) (order : list string) (r : string) : Prop := forall x, x <> r -> ~ leads G order x r.

Lemma adopts G z later r : z <> r -> root G later r -> leads G (z :: later) z r -> parent G (z :: later) z r.
Proof.
  intros Hne Hroot H. split; [|split]; auto. intros x Hx Hleads. destruct (string_dec z x) as [->|].
  - rewrite from_head. now left.
  - apply leads_tail in Hleads; auto. now destruct (Hroot x).
Qed.

Lemma first_is_root G z later : ~ In z later -> root G (z :: later) z.
Proof. intros Hz x Hx H. apply leads_tail, leads_within in H; [tauto | auto]. Qed.

Lemma has_root G order y : NoDup order -> exists r, root G order r /\ (r = y \/ clos_trans _ (parent G order) r y).
Proof.
  induction 1 as [|z later Hz Hnodup (r & Hroot & Hr)].
  - exists y. split; auto. now intros x _ [[] _].
  - assert (Hr' : r = y \/ clos_trans _ (parent G (z :: later)) r y)
      by (destruct Hr; auto using ancestor_below, NoDup_cons).
    destruct (string_dec z r) as [->|Hne]; [eauto using first_is_root|].
    destruct (leads_dec G (z :: later) z r) as [H|H].
    + exists z. split; auto using first_is_root. right.
      destruct Hr' as [<-|]; [|apply t_trans with r]; auto using t_step, adopts.
    + exists r. split; auto. intros x Hx. destruct (string_dec z x) as [->|]; auto. rewrite leads_tail; auto.
Qed.

(** What [Forest::leads] answers by preorder numbers, and [System::leading_pair] by following parents. *)
Theorem leads_is_ancestor G order x y : NoDup order -> x <> y ->
  leads G order x y <-> clos_trans _ (parent G order) x y.
Proof.
  intros Hnodup Hne. split; [|now apply ancestor_leads].
  induction Hnodup as [|z later Hz Hnodup IH]; [now intros [[] _]|].
  destruct (string_dec z x) as [->|Hx]; intros H.
  - destruct (has_root G later y Hnodup) as (r & Hroot & [->|Hr]); [auto using t_step, adopts|].
    pose proof (ancestor_leads _ _ _ _ Hnodup Hr) as Hleads.
    apply t_trans with r; [|auto using ancestor_below, NoDup_cons].
    apply t_step, adopts; auto; [|now apply (nested _ _ _ _ _ Hleads)].
    intros ->. apply leads_within in Hleads. tauto.
  - apply leads_tail in H; auto using ancestor_below, NoDup_cons.
Qed.
