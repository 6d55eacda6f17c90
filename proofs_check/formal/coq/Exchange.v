(** LIFO has the largest total gain. No choice at one demand, with LIFO after it, beats LIFO's own choice. *)

Require Import Reals List Lra Psatz.
From RBC Require Import Policies.
Import ListNotations.
Open Scope R_scope.

(** The shelf lists the youngest unit first, and none is from after [now]. *)
Fixpoint stacked (now : R) (shelf : list R) : Prop :=
  match shelf with [] => True | u :: older => u <= now /\ stacked u older end.

Lemma stacked_later now t shelf : stacked now shelf -> now <= t -> stacked t shelf.
Proof. destruct shelf; simpl; intuition lra. Qed.

Lemma stacked_without younger u older :
  forall now, stacked now (younger ++ u :: older) -> stacked now (younger ++ older).
Proof. induction younger; simpl; intros now [? ?]; eauto using stacked_later. Qed.

Lemma in_order_earlier now t history : in_order t history -> now <= t -> in_order now history.
Proof. destruct history as [|[]]; simpl; intuition lra. Qed.

Section Gain.
Context (f : R -> R) (gain : is_gain f).

(** Two ages that keep their sum and move apart gain no less. *)
Lemma move_apart a b c d : 0 <= a -> a <= b <= d -> b + c = a + d -> f b + f c <= f a + f d.
Proof.
  intros A B E. destruct (Req_dec a d); [replace b with a by lra; replace c with d by lra; lra|].
  destruct (gain a d) as [_ convex]; [lra|].
  set (s := (d - b) / (d - a)). assert (S : s * (d - a) = d - b) by (unfold s; field; lra).
  assert (0 <= s <= 1) by nra.
  generalize (convex s) (convex (1 - s)).
  replace (s * a + (1 - s) * d) with b by lra. replace ((1 - s) * a + (1 - (1 - s)) * d) with c by lra. lra.
Qed.

Let worth shelf history := total f (lifo shelf history).

(** A younger unit x in the place of y is worth at most what it would gain over y now. *)
Lemma younger_unit now x y older history : y <= x <= now -> forall above, in_order now history ->
  worth (above ++ x :: older) history + f (now - y) <= worth (above ++ y :: older) history + f (now - x).
Proof.
  unfold worth. intros ages. induction history as [|[t|t] rest IH]; simpl; intros above order.
  - destruct (gain (now - x) (now - y)); lra.
  - apply (IH (t :: above)), (in_order_earlier _ t); tauto.
  - destruct order as [later order], above as [|top above]; simpl.
    + generalize (move_apart (now - x) (now - y) (t - x) (t - y)). lra.
    + generalize (IH above (in_order_earlier _ _ _ order later)). lra.
Qed.

(** One more unit is worth at most what it would gain now. So it never pays to refuse a demand. *)
Lemma extra_unit history : forall now above x older, in_order now history -> stacked now (x :: older) ->
  worth (above ++ x :: older) history <= f (now - x) + worth (above ++ older) history.
Proof.
  unfold worth. induction history as [|[t|t] rest IH]; simpl; intros now above x older order [past stack].
  - destruct (gain (now - x) (now - x)); lra.
  - apply (IH now (t :: above)); [apply (in_order_earlier _ t)|simpl]; tauto.
  - destruct order as [later order], above as [|top above]; simpl.
    + destruct (gain (now - x) (t - x)) as [falls _]; [lra|]. destruct older as [|y older]; simpl; [lra|].
      generalize (IH t [] y older order (stacked_later x t _ stack ltac:(lra))). simpl. lra.
    + generalize (IH now above x older (in_order_earlier _ _ _ order later) (conj past stack)). lra.
Qed.

(** To issue x gains as much as to issue an older u: exchange neighbours, from x down to u. *)
Lemma exchange now history u older between : in_order now history ->
  forall above x, stacked now (x :: between ++ u :: older) ->
  f (now - u) + worth (above ++ x :: between ++ older) history <=
  f (now - x) + worth (above ++ between ++ u :: older) history.
Proof.
  intros order. induction between as [|y between IH]; simpl; intros above x (past & next & stack).
  - generalize (younger_unit now x u older history (conj next past) above order). lra.
  - generalize (IH (above ++ [x]) y (conj (Rle_trans _ _ _ next past) stack)).
    generalize (younger_unit now x y (between ++ u :: older) history (conj next past) above order).
    rewrite <- !app_assoc. simpl. lra.
Qed.

Lemma lifo_is_best shelf history ages : can_issue shelf history ages ->
  forall now, in_order now history -> stacked now shelf -> total f ages <= total f (lifo shelf history).
Proof.
  induction 1 as [|? t ? ? _ IH|? t ? ? _ IH|? ? ? t ? ? _ IH]; simpl; intros now order stack; [lra|..];
    destruct order as [later order]; apply (stacked_later _ t) in stack; trivial.
  - apply (IH t); simpl; auto using Rle_refl.
  - specialize (IH t order stack). destruct shelf as [|x older]; [exact IH|].
    generalize (extra_unit rest t [] x older order stack). unfold worth. simpl. lra.
  - specialize (IH t order (stacked_without _ _ _ _ stack)). destruct younger as [|x between]; simpl in *; [lra|].
    generalize (exchange t rest u older between order [] x stack). unfold worth. simpl. lra.
Qed.

End Gain.

Lemma lifo_is_a_policy history : forall shelf, can_issue shelf history (lifo shelf history).
Proof.
  induction history as [|[t|t] rest IH]; intros shelf; simpl; [constructor|now constructor|].
  destruct shelf; [now constructor|now apply (choose_any [])].
Qed.

Lemma life_left_is_a_gain w : is_gain (fun age => Rmax (w - age) 0).
Proof. intros a b ?. repeat split; intros; unfold Rmax; repeat destruct Rle_dec; nra. Qed.
