(** A search for loops that is quick enough to run inside Coq. It works on numbers in place of names.
    Nothing is proved of the numbering: names that shared a number would only add loops. *)

From Coq Require Import Ascii String List PArith FMapPositive.
From Fes Require Import Definitions Loops.
Import ListNotations.

Definition marks := PositiveMap.t unit.

Definition marked (set : marks) (v : positive) : bool := if PositiveMap.find v set then true else false.

Definition mark (v : positive) (set : marks) : marks := PositiveMap.add v tt set.

Definition unmarked : marks := PositiveMap.empty unit.

Definition row (rows : PositiveMap.t (list positive)) (v : positive) : list positive :=
  match PositiveMap.find v rows with Some targets => targets | None => [] end.

Record network := { number : string -> positive; successors : positive -> list positive; fuel : nat }.

Fixpoint bits (x : string) : positive :=
  let bit (b : bool) p := if b then xI p else xO p in
  match x with
  | EmptyString => xH
  | String (Ascii a b c d e f g h) rest => bit a (bit b (bit c (bit d (bit e (bit f (bit g (bit h (bits rest))))))))
  end.

Definition numbering (G : graph) : string -> positive :=
  let enter '(next, table) '(x, _) := (Pos.succ next, PositiveMap.add (bits x) next table) in
  let table := snd (fold_left enter G (2%positive, PositiveMap.empty positive)) in
  fun x => match PositiveMap.find (bits x) table with Some v => v | None => xH end.

Fixpoint rows_of (number : string -> positive) (G : graph) : PositiveMap.t (list positive) :=
  match G with
  | [] => PositiveMap.empty _
  | (x, targets) :: rest =>
      let rows := rows_of number rest in PositiveMap.add (number x) (map number targets ++ row rows (number x)) rows
  end.

(** A search meets each edge at most twice: from where it starts, and from a vertex that it enters. *)
Definition network_of (G : graph) : network :=
  let number := numbering G in
  let edges := fold_left (fun count e => length (snd e) + count) G 0 in
  {| number := number; successors := row (rows_of number G); fuel := S (edges + edges) |}.

(** Nothing if the fuel runs out. *)
Fixpoint explore (next : positive -> list positive) (fuel : nat) (todo : list positive) (seen : marks) : option marks :=
  match todo, fuel with
  | [], _ => Some seen
  | _, O => None
  | v :: rest, S fuel =>
      if marked seen v then explore next fuel rest seen else explore next fuel (next v ++ rest) (mark v seen)
  end.

Definition reached (N : network) (inside : marks) (sources : list positive) : option marks :=
  explore (fun v => if marked inside v then successors N v else []) (fuel N) (flat_map (successors N) sources) unmarked.

Definition marks_of (N : network) (names : list string) : marks :=
  fold_right (fun x => mark (number N x)) unmarked names.

(** No loop through [via] holds [x] and one of [others]: those that [x] reaches do not reach it. *)
Definition off_loops (N : network) (via : list string) (x : string) (others : list string) : bool :=
  if others then true else
  let inside := marks_of N via in
  match reached N inside [number N x] with
  | Some ahead =>
      match reached N inside (filter (marked ahead) (map (number N) others)) with
      | Some beyond => negb (marked beyond (number N x))
      | None => false
      end
  | None => false
  end.

Lemma marked_mark v set w : marked (mark v set) w = true <-> v = w \/ marked set w = true.
Proof.
  unfold marked, mark. destruct (Pos.eq_dec v w) as [->|].
  - rewrite PositiveMap.gss. tauto.
  - rewrite PositiveMap.gso; auto. tauto.
Qed.

Lemma marks_of_complete N names x : In x names -> marked (marks_of N names) (number N x) = true.
Proof. induction names; simpl; [tauto|]. rewrite marked_mark. intros [->|]; auto. Qed.

Lemma rows_complete number G x y : edge G x y -> In (number y) (row (rows_of number G) (number x)).
Proof.
  intros (targets & Hrow & Hy). induction G as [|[z others] G IH]; [destruct Hrow|].
  simpl. unfold row at 1. destruct (Pos.eq_dec (number z) (number x)) as [->|].
  - rewrite PositiveMap.gss, in_app_iff. destruct Hrow as [[= -> ->]|]; auto using in_map.
  - rewrite PositiveMap.gso; auto. destruct Hrow; [congruence | now apply IH].
Qed.

Lemma explore_complete next fuel : forall todo seen result, explore next fuel todo seen = Some result ->
  (forall v, In v todo \/ marked seen v = true -> marked result v = true) /\
  (forall v w, marked result v = true -> In w (next v) -> marked seen v = true \/ marked result w = true).
Proof.
  induction fuel as [|fuel IH]; intros [|u rest] seen result; simpl; try discriminate.
  1, 2: intros [= ->]; split; intros; tauto.
  destruct (marked seen u) eqn:Hu; intros [Hall Hclosed]%IH; split; auto.
  - intros v [[<-|]|]; auto.
  - intros v Hv. apply Hall. rewrite in_app_iff, marked_mark. tauto.
  - intros v w Hv Hw. destruct (Hclosed v w Hv Hw) as [[<-|]%marked_mark|]; auto 8 using in_or_app.
Qed.

Lemma reached_complete G via sources result x y : let N := network_of G in
  reached N (marks_of N via) sources = Some result ->
  In (number N x) sources -> walk G via x y -> marked result (number N y) = true.
Proof.
  intros N [Hall Hclosed]%explore_complete Hx Hwalk.
  assert (Hstart : forall w, In w (successors N (number N x)) -> marked result w = true).
  { intros w Hw. apply Hall. left. apply in_flat_map. eauto. }
  clear Hx. induction Hwalk as [x y Hedge|x y z _ IH1 Hy _ IH2].
  - now apply Hstart, rows_complete.
  - apply IH2. intros w Hw. destruct (Hclosed (number N y) w) as [H|]; auto.
    + now rewrite marks_of_complete.
    + unfold marked, unmarked in H. now rewrite PositiveMap.gempty in H.
Qed.

Lemma off_loops_sound G via x others y : off_loops (network_of G) via x others = true ->
  In y others -> walk G via x y -> walk G via y x -> False.
Proof.
  unfold off_loops. intros H Hy Hthere Hback. destruct others as [|first rest]; [destruct Hy|].
  destruct (reached _ _ [_]) as [ahead|] eqn:Hahead; [|discriminate].
  destruct (reached _ _ (filter _ _)) as [beyond|] eqn:Hbeyond; [|discriminate].
  rewrite (reached_complete _ _ _ _ y x Hbeyond) in H; [discriminate | | assumption].
  apply filter_In. split; [now apply in_map|].
  apply (reached_complete _ _ _ _ x y Hahead); auto with datatypes.
Qed.
