(** Every way to issue units along a finite history. The theorem [freshest] speaks of nothing but this file. *)

Require Import Reals List.
Import ListNotations.
Open Scope R_scope.

Inductive event := Donation (time : R) | Demand (time : R).

(** The events are listed in the order in which they happen, from the time [now] on. *)
Fixpoint in_order (now : R) (history : list event) : Prop :=
  match history with [] => True | Donation t :: rest | Demand t :: rest => now <= t /\ in_order t rest end.

(** [can_issue shelf history ages]: some choices issue units of these ages. The shelf lists the times of donation.

    A demand takes any unit on the shelf, or none. Nothing limits the choice, so it may depend on the future or on
    chance. To discard a unit, at a shelf-life or earlier, is never to choose it. *)
Inductive can_issue : list R -> list event -> list R -> Prop :=
  | finish shelf : can_issue shelf [] []
  | receive shelf t rest ages : can_issue (t :: shelf) rest ages -> can_issue shelf (Donation t :: rest) ages
  | refuse shelf t rest ages : can_issue shelf rest ages -> can_issue shelf (Demand t :: rest) ages
  | choose_any younger u older t rest ages :
      can_issue (younger ++ older) rest ages -> can_issue (younger ++ u :: older) (Demand t :: rest) (t - u :: ages).

(** The ages that LIFO issues, with no shelf-life. *)
Fixpoint lifo (shelf : list R) (history : list event) : list R :=
  match history, shelf with
  | [], _ => []
  | Donation t :: rest, _ => lifo (t :: shelf) rest
  | Demand t :: rest, [] => lifo [] rest
  | Demand t :: rest, youngest :: older => t - youngest :: lifo older rest
  end.

(** As a function of the age, a gain is not negative, does not rise, and is convex. *)
Definition is_gain (f : R -> R) : Prop :=
  forall a b, 0 <= a <= b ->
    0 <= f b <= f a /\ forall s, 0 <= s <= 1 -> f (s * a + (1 - s) * b) <= s * f a + (1 - s) * f b.

Fixpoint total (f : R -> R) (ages : list R) : R := match ages with [] => 0 | a :: rest => f a + total f rest end.
