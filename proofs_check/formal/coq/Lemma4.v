(** Lemma 4: the binomial moments of the weights converge, and are the xi of (36) and the beta of (37). *)

From RBC Require Export Recursion Lemma3.

Lemma damped_choose y i : 0 < y < 1 -> bounded (fun m => y ^ m * choose m i).
Proof.
  intros Y. set (b := y / (1 - y)). assert (B : 0 < b) by (unfold b; positive).
  assert (fixed : y * (1 + b) = b) by (unfold b; field; lra). clearbody b.
  apply (bounded_between _ (b ^ i)). intros m.
  split; [apply Rmult_le_pos; [apply pow_le; lra|apply choose_nonnegative]|].
  revert i. induction m; intros [|i]; simpl; try lra.
  - generalize (pow_lt b i B). nra.
  - generalize (power_within y m). nra.
  - generalize (IHm i) (IHm (S i)). simpl. intros. rewrite <- fixed at 1. clear fixed IHm. nra.
Qed.

Section Moments.
Context {P : parameters} {OK : admissible P}.

Let damped i m := race mu theta ^ m * choose m i.

Lemma leaf_bounded i : bounded (fun nu => leaf nu i).
Proof. apply (bounded_at (damped i)), damped_choose, (race_range at_theta). Qed.

Lemma busy_leaf_bounded i : bounded (fun n => race mu theta ^ n * choose (n + 1) i).
Proof.
  destruct (bounded_scal (/ race mu theta) _ (leaf_bounded i)) as [M B]. exists M. intros n.
  replace (_ * _) with (/ race mu theta * leaf n i); auto. destruct (race_range at_theta). unfold leaf, issued. same.
Qed.

Lemma xi_converges i : is_series (fun n => busy_weight theta n * (race mu theta ^ n * choose (n + 1) i)) (xi i).
Proof. apply busy_converges, busy_leaf_bounded. Qed.

Lemma beta_converges i : is_series (fun m => residual_weight theta m * leaf m i) (beta i).
Proof. apply (arrival_converges (fun m => leaf m i)), leaf_bounded. Qed.

(** Take off the first cycle: it empties Stage 1, or a residual busy period follows. *)
Lemma first_cycle i : on_arrival (damped i) = empties theta * choose 0 i + outdates theta * beta i.
Proof.
  apply is_series_unique.
  eapply series_ext; [apply (series_cons (fun m => residual_weight theta m * damped i m))|auto|].
  - eapply series_ext; [apply (series_scal (outdates theta)), (beta_converges i)| |reflexivity].
    intros m. unfold residual_weight, leaf, issued, damped. rewrite Nat.add_1_r. cbn [pow]. ring.
  - unfold residual_weight, damped. cbn [pow]. ring.
Qed.

Lemma beta_first : beta 0 = c1 + c2 * beta 0.
Proof.
  transitivity (race mu theta * on_arrival (damped 0)); [|rewrite first_cycle; unfold c1, c2; simpl; ring].
  rewrite <- (average_scal _ arrival_average). apply arrival_average. intros. unfold leaf, issued, damped.
  rewrite !choose_0. same.
Qed.

(** Pascal's rule. *)
Lemma beta_next i : beta (S i) = c1 * choose 0 i + c2 * (beta i + beta (S i)).
Proof.
  transitivity (race mu theta * (on_arrival (damped i) + on_arrival (damped (S i))));
    [|rewrite !first_cycle; unfold c1, c2; cbn [choose]; ring].
  rewrite <- (average_plus _ arrival_average), <- (average_scal _ arrival_average)
    by apply damped_choose, (race_range at_theta).
  apply arrival_average. intros. unfold leaf, issued, damped. rewrite Nat.add_1_r. simpl. ring.
Qed.

Lemma c_range : 0 < c1 /\ 0 < c2 < 1.
Proof.
  destruct (race_range at_theta), (outdates_range at_theta), discounted_positive as (_ & ? & _). unfold c1, c2.
  parts; [positive..|nra].
Qed.

Lemma beta_0 : beta 0 = c1 / (1 - c2).
Proof. pose proof c_range. replace c1 with (beta 0 - c2 * beta 0) by (generalize beta_first; lra). field. lra. Qed.

Lemma beta_later i : beta (S i) = c1 * c2 ^ i / (1 - c2) ^ (i + 2).
Proof.
  destruct c_range as (_ & _ & ?).
  assert (next : forall i, beta (S i) = (c1 * choose 0 i + c2 * beta i) / (1 - c2)).
  { intros k. apply (Rmult_eq_reg_r (1 - c2)); [|lra]. field_simplify; generalize (beta_next k); lra. }
  induction i; rewrite next; [rewrite beta_0|rewrite IHi]; simpl; same.
Qed.

Lemma xi_is i : xi i = h T theta * choose 1 i + g T theta * (beta i + match i with O => 0 | S j => beta j end).
Proof.
  apply is_series_unique.
  eapply series_ext;
    [apply (series_cons (fun n => busy_weight theta n * (race mu theta ^ n * choose (n + 1) i)))|auto|].
  2: apply f_equal2; [simpl; ring|reflexivity].
  destruct i as [|j].
  - eapply series_ext; [apply (series_scal (g T theta)), (beta_converges 0)|intros m|ring].
    unfold leaf, issued. rewrite !choose_0. simpl. same.
  - eapply series_ext;
    [apply (series_scal (g T theta)), series_plus; [apply (beta_converges (S j))|apply (beta_converges j)]| |auto].
    intros m. unfold leaf, issued. simpl. same.
Qed.

Lemma xi_0 : xi 0 = h T theta + g T theta * c1 / (1 - c2).
Proof. rewrite xi_is, beta_0. unfold Rdiv. simpl. ring. Qed.

Lemma xi_1 : xi 1 = xi 0 + g T theta * c1 / (1 - c2) ^ 2.
Proof. destruct c_range as (_ & _ & ?). rewrite !xi_is, beta_later. simpl. same. Qed.

(** The later moments, with the indices as the paper has them. *)
Lemma xi_from_2 i : (2 <= i)%nat -> xi i = g T theta * c1 * c2 ^ (i - 2) / (1 - c2) ^ (i + 1).
Proof.
  destruct i as [|[|i]]; try lia. intros _. destruct c_range as (_ & _ & ?). rewrite xi_is, !beta_later. simpl.
  rewrite Nat.sub_0_r. same.
Qed.

Lemma beta_from_1 i : (1 <= i)%nat -> beta i = c1 * c2 ^ (i - 1) / (1 - c2) ^ (i + 1).
Proof. destruct i; [lia|]. intros _. rewrite beta_later. do 2 f_equal; [f_equal|]; lia. Qed.

End Moments.

(** * For Theorems.v *)

Ltac moment_facts := ranges; destruct c_range as (? & ? & ?).

(** First with c1 and c2 as letters, and then with them written out. *)
Ltac moments :=
  rewrite ?xi_from_2, ?beta_from_1 by lia; rewrite ?xi_1, ?xi_0, ?beta_0;
  first [ same
        | period_facts; assert (1 - c2 <> 0) as N by lra; unfold c2 in N; rewrite outdates_is, race_is in N;
          propositions ].
