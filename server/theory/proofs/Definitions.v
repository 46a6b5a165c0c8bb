(** Complete lattices, systems and their solution, as in Sections 2 and 3 of Neele and van de Pol,
    Operations on Fixpoint Equation Systems. A certificate's theorem uses no other definitions. *)

From Coq Require Import String List.
Import ListNotations.

Class Lattice := {
  value : Type;
  below : value -> value -> Prop;
  glb : (value -> Prop) -> value;
  below_refl : forall a, below a a;
  below_trans : forall a b c, below a b -> below b c -> below a c;
  below_antisym : forall a b, below a b -> below b a -> a = b;
  glb_lower : forall (set : value -> Prop) a, set a -> below (glb set) a;
  glb_greatest : forall (set : value -> Prop) b, (forall a, set a -> below b a) -> below b (glb set)
}.

Infix "⊑" := below (at level 70).

Inductive sign := Mu | Nu.

(** The signs and the order of the equations, the outermost first. A variable is its name. *)
Definition specification := list (sign * string).

Definition variables (spec : specification) : list string := map snd spec.

(** Each variable with those that its right-hand side may depend on. *)
Definition graph := list (string * list string).

Definition edge (G : graph) (x y : string) : Prop := exists targets, In (x, targets) G /\ In y targets.

Section Definitions.
  Context {L : Lattice}.

  Definition lub (set : value -> Prop) : value := glb (fun b => forall a, set a -> a ⊑ b).

  (** It is defined for every function, monotone or not. *)
  Definition fixpoint (s : sign) (f : value -> value) : value :=
    match s with
    | Mu => glb (fun a => f a ⊑ a)
    | Nu => lub (fun a => a ⊑ f a)
    end.

  Definition valuation := string -> value.

  Definition update (env : valuation) (x : string) (a : value) : valuation :=
    fun y => if string_dec y x then a else env y.

  (** The right-hand side of each variable. *)
  Definition equations := string -> valuation -> value.

  (** [env] gives the values of the free variables. *)
  Fixpoint solution (E : equations) (spec : specification) (env : valuation) : valuation :=
    match spec with
    | [] => env
    | (s, x) :: later =>
        solution E later (update env x (fixpoint s (fun a => E x (solution E later (update env x a)))))
    end.

  (** Of the [bound] variables, a right-hand side depends only on those that the graph lists.
      It may depend on any free variable. *)
  Definition respects (G : graph) (bound : list string) (E : equations) : Prop :=
    forall x env env', In x bound ->
      (forall y, edge G x y \/ ~ In y bound -> env y = env' y) -> E x env = E x env'.

  Definition rises (bound : list string) (env env' : valuation) : Prop :=
    forall y, env y ⊑ env' y /\ (~ In y bound -> env y = env' y).

  (** Monotone in the [bound] variables. A free variable may be negated. *)
  Definition monotone (bound : list string) (E : equations) : Prop :=
    forall x env env', In x bound -> rises bound env env' -> E x env ⊑ E x env'.
End Definitions.
