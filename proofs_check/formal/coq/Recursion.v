(** Lemma 2's recursion: a step is an average, so it keeps bounds, and every series of the model converges. *)

From RBC Require Export Periods.

Section Recursion.
Context {P : parameters} {OK : admissible P}.

Definition over_busy (f : nat -> R) : R := Series (fun n => busy_weight theta n * f n).

Lemma busy_converges f : bounded f -> is_series (fun n => busy_weight theta n * f n) (over_busy f).
Proof.
  intros. apply Series_correct, bounded_series; [intros; apply Rlt_le, (busy_positive at_theta)| |assumption].
  eexists. apply (busy_series at_theta).
Qed.

Lemma arrival_converges f : bounded f -> is_series (fun n => residual_weight theta n * f n) (on_arrival f).
Proof.
  intros. apply Series_correct, bounded_series; [intros; apply Rlt_le, (residual_positive at_theta)| |assumption].
  eexists. apply (residual_series at_theta).
Qed.

Lemma busy_average : average over_busy.
Proof.
  apply series_average; [intros; apply Rlt_le, (busy_positive at_theta)|eexists; apply (busy_series at_theta)].
Qed.

Lemma arrival_average : average on_arrival.
Proof.
  apply series_average; [intros; apply Rlt_le, (residual_positive at_theta)|eexists; apply (residual_series at_theta)].
Qed.

Lemma carry_over_busy f nu :
  carry f nu = sum (nu + 1) (fun l => idle_weight theta l * over_busy (fun n => f (nu + n - l)%nat)).
Proof. reflexivity. Qed.

Lemma carry_average nu : average (fun f => carry f nu).
Proof.
  pose proof busy_average as A. split; intros; rewrite !carry_over_busy.
  - apply sum_ext; auto. intros. f_equal. now apply A.
  - rewrite <- sum_scal. apply sum_ext; auto. intros. rewrite (average_scal _ A). ring.
  - rewrite <- sum_plus. apply sum_ext; auto. intros. rewrite (average_plus _ A) by now apply bounded_at. ring.
  - apply sum_nonnegative. intros. apply Rmult_le_pos; [apply Rlt_le, (idle_positive at_theta)|].
    apply A; auto using bounded_at.
Qed.

(** (52), corrected. *)
Lemma outlasted nu : sum (nu + 1) (idle_weight theta) = i_hat * (1 - issued nu).
Proof.
  rewrite (sum_ext _ _ _ (fun l => race lam theta * race mu theta ^ l) eq_refl) by (intros; apply Rmult_comm).
  rewrite sum_scal, sum_geometric, i_hat_is by (generalize (race_range at_theta); lra).
  unfold issued. generalize (race mu theta ^ (nu + 1)). intros. rewrite !race_is. destruct OK. field. lra.
Qed.

Lemma eq52_misprint nu : theta <> mu -> i_hat * (1 - issued nu) <> lam / (lam + mu) * (1 - issued nu).
Proof.
  intros N E. apply Rmult_eq_reg_r in E.
  - rewrite i_hat_is in E. apply Rmult_eq_reg_l, (f_equal Rinv) in E; [rewrite !Rinv_inv in E|destruct OK]; lra.
  - unfold issued. rewrite pow_add. generalize (race_range at_theta) (power_within (race mu theta) nu). nra.
Qed.

(** (56). *)
Lemma carry_one nu : carry (fun _ => 1) nu = i_hat * z_hat * (1 - issued nu).
Proof.
  unfold carry. rewrite (Series_ext _ (busy_weight theta)) by (intros; apply Rmult_1_r). fold z_hat.
  rewrite (sum_ext _ _ _ (fun l => z_hat * idle_weight theta l) eq_refl), sum_scal, outlasted; intros; ring.
Qed.

Lemma arrival_one : on_arrival (fun _ => 1) = r_hat.
Proof. apply Series_ext. intros. apply Rmult_1_r. Qed.

Lemma contraction : 0 < i_hat * z_hat < 1.
Proof. generalize cycle_range. nra. Qed.

Lemma issued_range nu : 0 <= issued nu <= 1.
Proof. apply power_within. generalize (race_range at_theta). lra. Qed.

Lemma remaining_range k : forall nu, 0 <= remaining nu k <= 1.
Proof.
  induction k; intros nu; simpl; [lra|]. unfold step. pose proof (bounded_between _ _ IHk) as B.
  generalize (average_le (carry_average nu) _ (fun _ => 1) B (bounded_const 1) (fun n => proj2 (IHk n))).
  generalize (average_nonnegative _ (carry_average nu) _ B (fun n => proj1 (IHk n))).
  rewrite carry_one. generalize contraction (issued_range nu). nra.
Qed.

Lemma remaining_bounded k : bounded (fun nu => remaining nu k).
Proof. apply (bounded_between _ 1), remaining_range. Qed.

Theorem model_is_well_defined : well_defined.
Proof.
  unfold well_defined. split; [|parts].
  - intros s S. split.
    + intros at_zero above ends. destruct (passages_exist s at_zero above S ends) as (f & v & F).
      split; [exists f; apply (proj1 F)|split].
      * intros. apply solution_is; auto using either_nonnegative.
      * apply (passage_integral _ F). intros. now rewrite (proj1 (proj2 F)), Rminus_0_r.
    + intros rate. rewrite race_at; auto using race_limit, either_nonnegative.
  - exact (proj1 plain_positive).
  - exact (proj1 (proj2 plain_positive)).
  - apply PM_positive.
  - apply PN_positive.
  - apply PL_positive.
  - eexists. apply (residual_series at_theta).
  - eexists. apply (busy_series at_theta).
  - eexists. apply (idle_series at_theta).
  - eexists. apply arrival_converges, remaining_bounded.
  - eexists. apply busy_converges, (bounded_at (fun nu => remaining nu k)), remaining_bounded.
Qed.

(** * The paper writes each weight as a mass times a conditional transform *)

Lemma residual_factors m : residual_weight theta m = PM m * r_m m.
Proof. unfold r_m. same. Qed.

Lemma busy_factors n : busy_weight theta n = PN n * z_n n.
Proof. unfold z_n. same. Qed.

Lemma idle_factors l : idle_weight theta l = PL l * i_l l.
Proof. unfold i_l. same. Qed.

Lemma cycle_converges f nu l : bounded f ->
  is_series (fun n => PL l * PN n * i_l l * z_n n * f (nu + n - l)%nat)
            (idle_weight theta l * over_busy (fun n => f (nu + n - l)%nat)).
Proof.
  intros B. eapply series_ext;
    [apply series_scal, busy_converges, (bounded_at f (fun n => nu + n - l)%nat B)| |reflexivity].
  intros. cbv beta. rewrite idle_factors, busy_factors. ring.
Qed.

End Recursion.

(** * For Theorems.v *)

Ltac weights := rewrite ?residual_factors, ?busy_factors, ?idle_factors; unfold leaf, issued, phi; rewrite ?race_is.

(** The double sum that recurs from (34) to (56) is [carry f nu], for the f that [B] bounds. *)
Ltac through_cycle B nu terms :=
  let f := lazymatch type of B with bounded ?f => f end in
  lazymatch goal with
  | |- ex_series _ =>
    match goal with l : nat, _ : (_ < nu + 1)%nat |- _ => series (cycle_converges f nu l B) by terms end
  | |- context [sum (nu + 1) (fun l => Series (@?F l))] =>
    replace (sum (nu + 1) (fun l => Series (F l))) with (carry f nu)
      by (apply sum_ext; [reflexivity|intros l ?; series (cycle_converges f nu l B) by terms]; reflexivity)
  end.
Tactic Notation "through_cycle" constr(B) "at" constr(nu) "by" tactic3(terms) := through_cycle B nu ltac:(idtac; terms).
