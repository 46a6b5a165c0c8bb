(** An executable checker of flips and reorderings against a dependency graph, and its soundness. *)

From Coq Require Import String List Bool.
From Fes Require Import Definitions Fixpoints Solutions Loops Moves Search.
Import ListNotations.

Inductive step :=
| Flip (x : string)
| Reorder (target : specification).

(** Whether the right-hand sides may be taken to be monotone. Then equations of one sign may pass each other. *)
Inductive monotonicity := Monotone | Arbitrary.

Definition sign_dec (s t : sign) : {s = t} + {s <> t}.
Proof. decide equality. Defined.

Definition specification_dec (A B : specification) : {A = B} + {A <> B}.
Proof. apply list_eq_dec. decide equality; [apply string_dec | apply sign_dec]. Defined.

(** What stands before [x], its sign, and what stands after it. *)
Fixpoint cut (x : string) (spec : specification) : option (specification * sign * specification) :=
  match spec with
  | [] => None
  | (t, y) :: later =>
      if String.eqb y x then Some ([], t, later)
      else match cut x later with Some (A, s, B) => Some ((t, y) :: A, s, B) | None => None end
  end.

Definition passes_freely (m : monotonicity) (s t : sign) : bool :=
  match m with Monotone => if sign_dec t s then true else false | Arbitrary => false end.

(** Each equation in turn must be able to sink to its place in [target]. *)
Fixpoint reorders (m : monotonicity) (N : network) (spec target : specification) : bool :=
  match spec with
  | [] => match target with [] => true | _ => false end
  | (s, x) :: later =>
      match cut x target with
      | Some (A, t, B) =>
          let passed := filter (fun e => negb (passes_freely m s (fst e))) A in
          if sign_dec t s then off_loops N (variables later) x (variables passed) && reorders m N later (A ++ B)
          else false
      | None => false
      end
  end.

Definition perform (m : monotonicity) (N : network) (spec : specification) (next : step) : option specification :=
  match next with
  | Flip x =>
      match cut x spec with
      | Some (A, s, B) => if off_loops N (variables B) x [x] then Some (A ++ (flipped s, x) :: B) else None
      | None => None
      end
  | Reorder target => if reorders m N spec target then Some target else None
  end.

Fixpoint run (m : monotonicity) (N : network) (spec : specification) (steps : list step) : option specification :=
  match steps with
  | [] => Some spec
  | next :: rest => match perform m N spec next with Some result => run m N result rest | None => None end
  end.

(** Every step is lawful, and together they turn [before] into [after]. *)
Definition check (m : monotonicity) (G : graph) (before : specification) (steps : list step) (after : specification) :=
  match run m (network_of G) before steps with
  | Some result => if specification_dec result after then true else false
  | None => false
  end.

Lemma cut_parts x spec : forall A s B, cut x spec = Some (A, s, B) -> spec = A ++ (s, x) :: B /\ ~ In x (variables A).
Proof.
  induction spec as [|[t y] later IH]; simpl; intros A s B; [discriminate|].
  destruct (String.eqb_spec y x) as [->|].
  - intros [= <- <- <-]. auto.
  - destruct (cut x later) as [[[A' s'] B']|]; intros [= <- <- <-].
    destruct (IH _ _ _ eq_refl) as [-> ?]. simpl. tauto.
Qed.

Section Soundness.
  Context {L : Lattice} (m : monotonicity) (G : graph) (bound : list string) (E : equations).
  Context (Hresp : respects G bound E) (Hmono : m = Monotone -> monotone bound E).

  Definition keeps (spec result : specification) : Prop :=
    incl (variables result) (variables spec) /\ solution E spec = solution E result.

  Lemma reorders_sound spec : forall target, incl (variables spec) bound ->
    reorders m (network_of G) spec target = true -> keeps spec target.
  Proof.
    induction spec as [|[s x] later IH]; intros target Hin; simpl.
    - destruct target; [split; auto using incl_refl | discriminate].
    - destruct (cut x target) as [[[A t] B]|] eqn:Hcut; [|discriminate].
      apply cut_parts in Hcut as [-> Hx]. destruct (sign_dec t s) as [->|]; [|discriminate].
      intros [Hoff [Hvia Hsame]%IH]%andb_prop; [|lists]. split; [lists|].
      rewrite (under_one _ _ _ _ Hsame). apply (sink G bound E (variables later)); auto.
      intros t y Hy Hthere Hback. destruct (passes_freely m s t) eqn:Hfree.
      + unfold passes_freely in Hfree. destruct m, (sign_dec t s); try discriminate. auto.
      + destruct (off_loops_sound _ _ _ _ y Hoff); auto.
        apply (in_variables t), filter_In. simpl. rewrite Hfree. auto.
  Qed.

  Lemma perform_sound spec next result : incl (variables spec) bound ->
    perform m (network_of G) spec next = Some result -> keeps spec result.
  Proof.
    intros Hin. destruct next as [x|target]; unfold perform.
    - destruct (cut x spec) as [[[A s] B]|] eqn:Hcut; [|discriminate]. apply cut_parts in Hcut as [-> _].
      destruct (off_loops _ _ _ _) eqn:Hoff; intros [= <-]. split; [lists|].
      apply under, (flip_first G bound); [auto | lists |].
      intros Hloop. apply (off_loops_sound _ _ _ _ x Hoff); simpl; auto.
    - destruct (reorders _ _ _ _) eqn:H; intros [= <-]. auto using reorders_sound.
  Qed.

  Lemma run_sound steps : forall spec result, incl (variables spec) bound ->
    run m (network_of G) spec steps = Some result -> solution E spec = solution E result.
  Proof.
    induction steps as [|next rest IH]; simpl; intros spec result Hin; [congruence|].
    destruct (perform _ _ _ _) eqn:H; [|discriminate].
    apply perform_sound in H as [Hvia ->]; auto. apply IH. lists.
  Qed.
End Soundness.

Theorem check_sound m G before steps after : check m G before steps after = true ->
  forall (L : Lattice) (E : equations),
    respects G (variables before) E -> (m = Monotone -> monotone (variables before) E) ->
    forall env x, solution E before env x = solution E after env x.
Proof.
  unfold check. destruct (run _ _ _ _) as [result|] eqn:H; [|discriminate].
  destruct (specification_dec result after) as [->|]; [|discriminate].
  intros _ L E Hresp Hmono env x. now rewrite (run_sound m G _ E Hresp Hmono steps before after (incl_refl _) H).
Qed.
