(** Finite sums, series, and averages of bounded sequences. Nothing here is about the model. *)

Require Export Lra Lia Psatz.
From RBC Require Export Model.

(** Coquelicot states some equations in its own algebraic structures. *)
Ltac in_R := unfold scal, plus, minus, opp, zero, mult; simpl; unfold mult, plus, opp; simpl;
  try match goal with |- ?a = ?b => change (@eq R a b) end.

(** * Finite sums *)

Lemma sum_ext n n' f f' : n = n' -> (forall i, (i < n)%nat -> f i = f' i) -> sum n f = sum n' f'.
Proof. intros <-. induction n; intros E; simpl; auto. rewrite IHn, E; auto. Qed.

Lemma sum_from_ext a n n' f f' :
  n = n' -> (forall i, (a <= i < n)%nat -> f i = f' i) -> sum_from a n f = sum_from a n' f'.
Proof. intros <- E. apply sum_ext; auto. intros. apply E. lia. Qed.

Lemma sum_last n f : sum (n + 1) f = sum n f + f n.
Proof. now rewrite Nat.add_1_r. Qed.

Lemma sum_first n f : sum (S n) f = f O + sum n (fun i => f (S i)).
Proof. induction n; simpl in *; lra. Qed.

Lemma sum_plus n f f' : sum n (fun i => f i + f' i) = sum n f + sum n f'.
Proof. induction n; simpl; lra. Qed.

Lemma sum_scal n c f : sum n (fun i => c * f i) = c * sum n f.
Proof. induction n; simpl; [|rewrite IHn]; ring. Qed.

Lemma sum_nonnegative n f : (forall i, 0 <= f i) -> 0 <= sum n f.
Proof. intros F. induction n; simpl; [|specialize (F n)]; lra. Qed.

Lemma sum_geometric n q : q <> 1 -> sum n (fun i => q ^ i) = (1 - q ^ n) / (1 - q).
Proof. intros. induction n; simpl; [|rewrite IHn]; field; lra. Qed.

(** * Series *)

Lemma series_ext (f f' : nat -> R) (v v' : R) : is_series f v -> (forall n, f n = f' n) -> v = v' -> is_series f' v'.
Proof. intros S E <-. now apply (is_series_ext f). Qed.

Lemma series_scal c (f : nat -> R) (v : R) : is_series f v -> is_series (fun n => c * f n) (c * v).
Proof. apply (is_series_scal c f v). Qed.

Lemma series_plus (f f' : nat -> R) (v v' : R) :
  is_series f v -> is_series f' v' -> is_series (fun n => f n + f' n) (v + v').
Proof. apply (is_series_plus f f'). Qed.

Lemma series_tail (f : nat -> R) (v : R) : is_series f v -> is_series (fun n => f (S n)) (v - f O).
Proof. intros S. apply is_series_incr_1. apply (series_ext _ _ _ _ S); auto. in_R. ring. Qed.

Lemma series_cons (f : nat -> R) (v : R) : is_series (fun n => f (S n)) v -> is_series f (f O + v).
Proof. intros S. apply is_series_decr_1. apply (series_ext _ _ _ _ S); auto. in_R. ring. Qed.

Lemma series_geometric q c : 0 <= q < 1 -> is_series (fun n => q ^ n * c) (c / (1 - q)).
Proof.
  intros. eapply series_ext; [apply (series_scal c), (is_series_geom q)|intros; apply Rmult_comm|reflexivity].
  rewrite Rabs_pos_eq; lra.
Qed.

Lemma series_sum k (f : nat -> nat -> R) (v : nat -> R) :
  (forall i, is_series (f i) (v i)) -> is_series (fun n => sum k (fun i => f i n)) (sum k v).
Proof.
  intros S. induction k; simpl; [|now apply series_plus].
  eapply series_ext; [apply (series_scal 0), (S O)|intros; cbv beta|]; ring.
Qed.

Lemma series_of_sums (f : nat -> R) (v : R) : is_lim_seq (fun k => sum k f) v -> is_series f v.
Proof.
  intros L. apply is_lim_seq_incr_1 in L. change (is_lim_seq (sum_n f) v). revert L. apply is_lim_seq_ext.
  induction n; [rewrite sum_O; simpl; ring|]. now rewrite sum_Sn, <- IHn.
Qed.

Lemma geometric_gap (u : nat -> R) v c q : 0 <= q < 1 -> (forall k, Rabs (u k - v) <= c * q ^ k) -> is_lim_seq u v.
Proof.
  intros Q gap.
  assert (L : forall c, is_lim_seq (fun k => v + c * q ^ k) v).
  { intros a. replace (Finite v) with (Finite (v + a * 0)) by (f_equal; ring).
    apply is_lim_seq_plus', is_lim_seq_mult', is_lim_seq_geom; try apply is_lim_seq_const. rewrite Rabs_pos_eq; lra. }
  apply (is_lim_seq_le_le (fun k => v + - c * q ^ k) u (fun k => v + c * q ^ k)); auto.
  intros k. pose proof (proj1 (Rabs_le_between _ _) (gap k)). lra.
Qed.

(** * Bounded sequences *)

Definition bounded (f : nat -> R) : Prop := exists M, forall n, Rabs (f n) <= M.

Lemma bounded_between f M : (forall n, 0 <= f n <= M) -> bounded f.
Proof. intros B. exists M. intros n. rewrite Rabs_pos_eq; apply B. Qed.

Lemma bounded_const c : bounded (fun _ => c).
Proof. exists (Rabs c). intros. lra. Qed.

Lemma bounded_plus f f' : bounded f -> bounded f' -> bounded (fun n => f n + f' n).
Proof. intros [M B] [M' B']. exists (M + M'). intros n. generalize (Rabs_triang (f n) (f' n)) (B n) (B' n). lra. Qed.

Lemma bounded_scal c f : bounded f -> bounded (fun n => c * f n).
Proof. intros [M B]. exists (Rabs c * M). intros. rewrite Rabs_mult. auto using Rmult_le_compat_l, Rabs_pos. Qed.

Lemma bounded_sum k (f : nat -> nat -> R) : (forall i, bounded (f i)) -> bounded (fun n => sum k (fun i => f i n)).
Proof. intros. induction k; simpl; auto using bounded_const, bounded_plus. Qed.

Lemma bounded_at f (place : nat -> nat) : bounded f -> bounded (fun n => f (place n)).
Proof. intros [M B]. now exists M. Qed.

Lemma power_within q n : 0 <= q < 1 -> 0 <= q ^ n <= 1.
Proof. intros. induction n; simpl; nra. Qed.

Lemma bounded_series w f : (forall n, 0 <= w n) -> ex_series w -> bounded f -> ex_series (fun n => w n * f n).
Proof.
  intros W [v S] [M B]. apply (ex_series_le (fun n => w n * f n) (fun n => M * w n)); [|eexists; apply series_scal, S].
  intros n. change (Rabs (w n * f n) <= M * w n). rewrite Rabs_mult, Rabs_pos_eq by auto. generalize (W n) (B n). nra.
Qed.

(** * Averages: maps that are linear and positive on bounded sequences *)

Record average (L : (nat -> R) -> R) : Prop := {
  average_ext : forall f f', (forall n, f n = f' n) -> L f = L f';
  average_scal : forall c f, L (fun n => c * f n) = c * L f;
  average_plus : forall f f', bounded f -> bounded f' -> L (fun n => f n + f' n) = L f + L f';
  average_nonnegative : forall f, bounded f -> (forall n, 0 <= f n) -> 0 <= L f }.

Lemma series_average w : (forall n, 0 <= w n) -> ex_series w -> average (fun f => Series (fun n => w n * f n)).
Proof.
  intros W S. split.
  - intros f f' E. apply Series_ext. intros. now rewrite E.
  - intros. rewrite <- Series_scal_l. apply Series_ext. intros. ring.
  - intros. rewrite <- Series_plus by now apply bounded_series. apply Series_ext. intros. ring.
  - intros f B F. rewrite <- (Rmult_0_l (Series w)), <- Series_scal_l. apply Series_le; [|now apply bounded_series].
    intros n. generalize (W n) (F n). nra.
Qed.

Section Average.
Context {L : (nat -> R) -> R} (A : average L).

Lemma average_const c : L (fun _ => c) = c * L (fun _ => 1).
Proof. rewrite <- (average_scal _ A). apply A. intros. ring. Qed.

Lemma average_sum k (c : nat -> R) (f : nat -> nat -> R) :
  (forall i, bounded (f i)) -> L (fun n => sum k (fun i => c i * f i n)) = sum k (fun i => c i * L (f i)).
Proof.
  intros B. induction k; simpl; [rewrite average_const; ring|].
  rewrite (average_plus _ A), (average_scal _ A), IHk; auto using bounded_scal.
  apply (bounded_sum k (fun i n => c i * f i n)). auto using bounded_scal.
Qed.

Lemma average_le f f' : bounded f -> bounded f' -> (forall n, f n <= f' n) -> L f <= L f'.
Proof.
  intros B B' le. assert (N : 0 <= L (fun n => f' n + -1 * f n)).
  { apply A; auto using bounded_plus, bounded_scal. intros n. generalize (le n). lra. }
  rewrite (average_plus _ A), (average_scal _ A) in N; auto using bounded_scal. lra.
Qed.

Lemma average_gap f f' e :
  bounded f -> bounded f' -> (forall n, 0 <= f' n - f n <= e) -> 0 <= L f' - L f <= e * L (fun _ => 1).
Proof.
  intros B B' gap.
  assert (L f <= L f') by (apply average_le; auto; intros n; generalize (gap n); lra).
  assert (N : L f' <= L (fun n => f n + e)).
  { apply average_le; auto using bounded_plus, bounded_const. intros n. generalize (gap n). lra. }
  rewrite (average_plus _ A), (average_const e) in N; auto using bounded_const. lra.
Qed.
End Average.
