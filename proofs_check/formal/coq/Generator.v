(** The generator's equation is a pair of linear differential equations, and has at most one solution. *)

From RBC Require Export Sums.

Lemma exp_0_r a : exp (a * 0) = 1.
Proof. now rewrite Rmult_0_r, exp_0. Qed.

Lemma derivative {f f' : R -> R} : (forall x, is_derive f x (f' x)) -> forall x, Derive (fun y => f y) x = f' x.
Proof. intros. now apply is_derive_unique. Qed.

Lemma integral_by (F f : R -> R) a b :
  (forall x, is_derive F x (f x)) -> (forall x, ex_derive f x) -> RInt f a b = F b - F a.
Proof. intros. apply is_RInt_unique, (is_RInt_derive F f); auto. intros. now apply (ex_derive_continuous f). Qed.

Lemma increasing (f f' : R -> R) a b :
  a <= b -> (forall x, is_derive f x (f' x)) -> (forall x, a <= x <= b -> 0 <= f' x) -> f a <= f b.
Proof.
  intros ab D N. destruct (MVT_gen f a b f') as (c & C & E); auto.
  - intros. apply continuity_pt_filterlim, (ex_derive_continuous f). eexists. apply D.
  - rewrite Rmin_left, Rmax_right in C by auto. generalize (N c C). nra.
Qed.

Lemma scaled_square c y : 0 <= c -> 0 <= c * y ^ 2.
Proof. auto using Rmult_le_pos, pow2_ge_0. Qed.

Section Generator.
Context {P : parameters} {OK : admissible P}.

Lemma jump_exceeds y : 1 - RInt jump 0 y = exp (- lam * y).
Proof.
  rewrite (integral_by (fun y => - exp (- lam * y))), exp_0_r; [ring| |]; intros; unfold jump; auto_derive; auto. ring.
Qed.

Lemma after_jump_ext f f' above x :
  x <= T -> (forall y, x <= y <= T -> f y = f' y) -> after_jump f above x = after_jump f' above x.
Proof.
  intros xT E. unfold after_jump. f_equal. apply RInt_ext. rewrite Rmin_left, Rmax_right by auto.
  intros. rewrite E; lra.
Qed.

(** * The mean after a jump is the solution v of v' = lam (v - f) with v T = above *)

Lemma after_jump_is (f v : R -> R) x :
  (forall x, ex_derive f x) -> (forall x, is_derive v x (lam * (v x - f x))) -> after_jump f (v T) x = v x.
Proof.
  intros F V. unfold after_jump. rewrite jump_exceeds, (integral_by (fun y => - v y * exp (- lam * (y - x)))).
  - replace (x - x) with 0 by ring. rewrite exp_0_r. ring.
  - intros y. unfold jump. auto_derive; [eexists; apply V|]. rewrite (derivative V). unfold Rminus. ring.
  - intros y. unfold jump. auto_derive. auto.
Qed.

Lemma after_jump_exists (f : R -> R) above :
  (forall x, ex_derive f x) -> exists v : R -> R, v T = above /\ forall x, is_derive v x (lam * (v x - f x)).
Proof.
  intros F. set (w := fun y => f y * jump y).
  assert (C : forall y, continuous w y) by (intros; apply (ex_derive_continuous w); unfold w, jump; auto_derive; auto).
  assert (I : forall x, is_derive (RInt w T) x (w x)).
  { intros. apply (is_derive_RInt w _ T); auto. apply filter_forall. intros.
    now apply (RInt_correct w), (ex_RInt_continuous w). }
  assert (Z : RInt w T T = 0) by apply (RInt_point T w).
  set (W := RInt w T : R -> R) in *. clearbody W.
  exists (fun x => (above * exp (- lam * T) - W x) / exp (- lam * x)). split.
  - rewrite Z. field. apply Rgt_not_eq, exp_pos.
  - intros x. pose proof (exp_pos (- lam * x)). auto_derive; [repeat split; [eexists; apply I|lra]|].
    rewrite (derivative I). unfold w, jump. field. lra.
Qed.

(** * So a solution f, with its mean v after a jump, is a solution of two differential equations *)

Definition coupled (s : R) (f v : R -> R) : Prop :=
  forall x, is_derive f x (mu * (v x - f x) - s * f x) /\ is_derive v x (lam * (v x - f x)).

Lemma coupled_solves s f v : coupled s f v -> solves s (f 0) (v T) f.
Proof.
  intros D. assert (F : forall x, ex_derive f x) by (intros x; eexists; apply (proj1 (D x))).
  repeat split; auto. intros x _. unfold generator.
  rewrite after_jump_is, (is_derive_unique _ _ _ (proj1 (D x))); [ring|auto|intros y; apply (proj2 (D y))].
Qed.

(** For the differences u and w of two such pairs, mu w^2 - lam u^2 increases from a value >= 0 to a value <= 0.
    So it is 0 throughout, and then lam u^2 = mu w^2 with u 0 = 0 leaves only u = 0. *)
Lemma only_zero s (u u' w : R -> R) :
  0 <= s -> u 0 = 0 -> w T = 0 ->
  (forall x, is_derive u x (u' x)) -> (forall x, is_derive w x (lam * (w x - u x))) ->
  (forall x, 0 <= x <= T -> u' x = mu * (w x - u x) - s * u x) ->
  forall x, 0 <= x <= T -> u x = 0.
Proof.
  intros S u0 wT U W equation. destruct OK as [L M _ _].
  assert (slope : forall a b c x, is_derive (fun x => (a * w x ^ 2 + b * u x ^ 2) * exp (c * x)) x
    ((2 * a * w x * (lam * (w x - u x)) + 2 * b * u x * u' x + c * (a * w x ^ 2 + b * u x ^ 2)) * exp (c * x))).
  { intros. auto_derive; [repeat split; eexists; [apply W|apply U]|].
    rewrite (derivative U), (derivative W). ring. }
  assert (energy : forall a b, 0 <= a -> a <= b -> b <= T ->
    mu * w a ^ 2 - lam * u a ^ 2 <= mu * w b ^ 2 - lam * u b ^ 2).
  { intros a b ? ab ?. generalize (increasing _ _ a b ab (slope mu (- lam) 0)). rewrite !Rmult_0_l, exp_0.
    intros rises. lapply rises; [lra|]. intros x ?. rewrite equation, !Rmult_0_l, exp_0 by lra.
    assert (0 <= lam * (mu * (w x - u x) ^ 2 + s * u x ^ 2)); [|lra].
    apply Rmult_le_pos; [lra|]. generalize (scaled_square mu (w x - u x)) (scaled_square s (u x)). lra. }
  assert (level : forall x, 0 <= x <= T -> mu * w x ^ 2 = lam * u x ^ 2).
  { intros x [x0 xT]. generalize (energy 0 x (Rle_refl _) x0 xT) (energy x T x0 xT (Rle_refl _)). rewrite u0, wT.
    generalize (scaled_square mu (w 0)) (scaled_square lam (u T)). lra. }
  intros x [x0 xT]. generalize (increasing _ _ 0 x x0 (slope 0 (-1) (- lam))). rewrite u0. intros rises. lapply rises.
  - rewrite !Rmult_0_l. generalize (exp_pos (- lam * x)). generalize (exp (- lam * x)) (u x). clear. intros e y E N.
    assert (y ^ 2 <= 0) by nra. nra.
  - intros y ?. apply Rmult_le_pos; [|apply Rlt_le, exp_pos]. rewrite equation by lra.
    lapply (level y); [|lra]. generalize (scaled_square mu (w y - u y)) (scaled_square (mu + 2 * s) (u y)). lra.
Qed.

Lemma one_solution s at_zero above f f' :
  0 <= s -> solves s at_zero above f -> solves s at_zero above f' -> forall x, 0 <= x <= T -> f x = f' x.
Proof.
  intros S (F & f0 & E) (F' & f0' & E') x X. apply Rminus_diag_uniq. revert x X.
  destruct (after_jump_exists f above F) as (v & vT & V), (after_jump_exists f' above F') as (v' & vT' & V').
  apply (only_zero s _ (fun x => Derive f x - Derive f' x) (fun x => v x - v' x)); try lra.
  - intros. apply (is_derive_minus f f'); now apply Derive_correct.
  - intros x. replace (lam * _) with (lam * (v x - f x) - lam * (v' x - f' x)) by ring.
    now apply (is_derive_minus v v').
  - intros x X. generalize (E x X) (E' x X). unfold generator.
    rewrite <- vT at 1. rewrite <- vT', !(after_jump_is f v), (after_jump_is f' v') by auto. lra.
Qed.

Lemma solution_is s at_zero above f x :
  0 <= s -> solves s at_zero above f -> 0 <= x <= T -> solution s at_zero above x = f x.
Proof.
  intros S F X. apply (iota_unique (V := R_CompleteNormedModule)); [|now exists f].
  intros y (f' & F' & <-). now apply (one_solution s at_zero above).
Qed.

(** All that one pair tells: the solution, and its mean after the jump that follows an outdate. *)
Lemma coupled_is s at_zero above f v : 0 <= s -> coupled s f v -> f 0 = at_zero -> v T = above ->
  solves s at_zero above f /\ (forall x, 0 <= x <= T -> solution s at_zero above x = f x) /\
  after_jump (solution s at_zero above) above 0 = v 0.
Proof.
  intros S D <- <-. pose proof (coupled_solves _ _ _ D) as F. pose proof (fun x => solution_is _ _ _ _ x S F) as E.
  split; [|split]; auto. rewrite (after_jump_ext _ f); auto using Rlt_le, T_positive.
  apply after_jump_is; [apply (proj1 F)|intros x; apply (proj2 (D x))].
Qed.

Lemma solves_ext s at_zero above f f' : solves s at_zero above f -> (forall x, f x = f' x) -> solves s at_zero above f'.
Proof. intros F E. now rewrite <- (FunctionalExtensionality.functional_extensionality _ _ E). Qed.

End Generator.

(** A tactic that unfolded these, to compare two numbers, would take minutes. *)
Global Opaque solution RInt Series Lim Lim_seq.
