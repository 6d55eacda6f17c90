(** Theorem 4. A step of the recursion is a contraction, and the powers of the busy period's transform are its fixed
    point. Started from 1, the steps give the k-th systems; started from 0, the partial sums of the printed series. *)

From RBC Require Export Theorem3.

Section Theorem4.
Context {P : parameters} {OK : admissible P}.

Notation B := busy_period.
Definition closed_form := B * exp (- lam * T * (1 - B)).

Lemma busy_period_is : B = (lam + alpha2) / lam.
Proof.
  pose proof alphas_range. unfold B.
  replace (lam + mu + theta + delta) with (2 * (lam + alpha1)) by (unfold alpha1; lra).
  rewrite mu_is. destruct OK. field. lra.
Qed.

Lemma busy_period_range : 0 < B < 1.
Proof. rewrite busy_period_is. pose proof alphas_range. destruct OK. split; [positive|apply Rlt_div_l; lra]. Qed.

Lemma busy_period_equation : B = race mu theta + race lam theta * B ^ 2.
Proof.
  rewrite !race_is, busy_period_is.
  replace (lam + mu + theta) with (2 * lam + alpha1 + alpha2) by (generalize theta_is; lra).
  rewrite mu_is. pose proof alphas_range. destruct OK. field. lra.
Qed.

Lemma other_root : 1 < mu / (lam * B).
Proof.
  destruct alphas_range as [[? _] ?]. pose proof lam_positive. assert (0 < alpha1 / lam) by positive.
  replace (mu / (lam * B)) with (1 + alpha1 / lam); [lra|]. rewrite busy_period_is, mu_is. field. lra.
Qed.

(** * The fixed point *)

Lemma marked_residual : empties theta / (1 - outdates theta * B) = / exp (- alpha2 * T).
Proof.
  rewrite busy_period_is. destruct ends_discounted as (-> & -> & _), alphas_range as [[] ?]. pose proof den_alphas.
  assert (0 < (alpha1 - alpha2) * exp (- alpha2 * T)) by positive. pose proof (exp_pos (- alpha2 * T)).
  unfold den in *. destruct OK. field. lra.
Qed.

Lemma busy_fixed : over_busy (pow B) = B.
Proof.
  apply is_series_unique. eapply series_ext; [apply (busy_marked at_theta B); generalize busy_period_range; lra|auto|].
  rewrite marked_residual, busy_period_is. destruct ends_discounted as (_ & _ & -> & ->). pose proof den_alphas.
  pose proof (exp_pos (- alpha2 * T)). unfold den in *. destruct OK. field. lra.
Qed.

Definition fixed (nu : nat) : R := B ^ (nu + 1).

Lemma fixed_range nu : 0 <= fixed nu <= 1.
Proof. apply power_within. generalize busy_period_range. lra. Qed.

Lemma fixed_bounded : bounded fixed.
Proof. apply (bounded_between _ 1), fixed_range. Qed.

Lemma fixed_point nu : step fixed nu = fixed nu.
Proof.
  unfold step. rewrite carry_over_busy.
  rewrite (sum_ext _ _ _ (fun l => race lam theta * B ^ 2 * (race mu theta ^ l * B ^ (nu - l))) eq_refl), sum_scal.
  - replace (race lam theta * B ^ 2) with (B - race mu theta) by (generalize busy_period_equation; lra).
    unfold issued, fixed. generalize (race mu theta) B. intros y b. induction nu; [simpl; ring|].
    cbn [Nat.add]. rewrite sum_first. cbn [pow Nat.sub].
    rewrite (sum_ext _ _ _ (fun l => y * (y ^ l * b ^ (nu - l))) eq_refl), sum_scal by (intros; ring).
    apply (f_equal (Rmult y)) in IHnu. rewrite !pow_add in *. lra.
  - intros l ?. rewrite (average_ext _ busy_average _ (fun n => B ^ (nu - l + 1) * B ^ n)).
    + rewrite (average_scal _ busy_average), busy_fixed, pow_add. unfold idle_weight. ring.
    + intros n. rewrite <- pow_add. unfold fixed. f_equal. lia.
Qed.

Lemma arrival_fixed : on_arrival fixed = closed_form.
Proof.
  apply is_series_unique.
  eapply series_ext; [apply (series_scal B), (residual_marked at_theta B); generalize busy_period_range; lra| |].
  - intros. unfold fixed. same.
  - rewrite marked_residual, <- exp_Ropp. unfold closed_form. do 2 f_equal. rewrite busy_period_is. same.
Qed.

(** * The contraction *)

Definition iterates (u : nat -> nat -> R) : Prop := forall k, bounded (u k) /\ forall nu, step (u k) nu = u (S k) nu.

Lemma iterates_approach u v : iterates u -> iterates v -> (forall nu, 0 <= v O nu - u O nu <= 1) ->
  forall k, 0 <= on_arrival (v k) - on_arrival (u k) <= r_hat * (i_hat * z_hat) ^ k.
Proof.
  intros U V start k. rewrite Rmult_comm, <- arrival_one. apply (average_gap arrival_average); [apply U|apply V|].
  induction k; [exact start|]. intros nu. destruct (U k) as [Bu <-], (V k) as [Bv <-].
  generalize (average_gap (carry_average nu) _ _ _ Bu Bv IHk). rewrite carry_one. unfold step. cbn [pow].
  assert (0 < i_hat * z_hat * (i_hat * z_hat) ^ k) by (apply (pow_lt _ (S k)), contraction).
  generalize (issued_range nu). clear - H. nra.
Qed.

Lemma fixed_iterates : iterates (fun _ => fixed).
Proof. split; [apply fixed_bounded|apply fixed_point]. Qed.

(** * The k-th systems *)

Lemma modified_gap k : 0 <= modified k - closed_form <= r_hat * (i_hat * z_hat) ^ k.
Proof.
  rewrite <- arrival_fixed. apply (iterates_approach _ (fun k nu => remaining nu k) fixed_iterates).
  - split; [apply remaining_bounded|reflexivity].
  - intros nu. generalize (fixed_range nu). simpl. lra.
Qed.

Lemma modified_converges : is_lim_seq modified closed_form.
Proof.
  apply (geometric_gap _ _ r_hat (i_hat * z_hat)); [generalize contraction; lra|].
  intros k. rewrite Rabs_pos_eq; apply modified_gap.
Qed.

Lemma stage2_is : stage2 = closed_form.
Proof. unfold stage2. now rewrite (is_lim_seq_unique _ _ modified_converges). Qed.

(** * The printed series *)

Lemma arrival_Y_0 : on_arrival (fun nu => Y nu 0) = beta 0.
Proof. reflexivity. Qed.

Lemma arrival_Y i : on_arrival (fun nu => Y nu (S i)) = xi 0 * X (S i) 1.
Proof. unfold Y, X. rewrite (through_nest arrival_average). simpl. rewrite Nat.sub_0_r. apply Rplus_0_l. Qed.

Lemma arrival_combination k c constant :
  on_arrival (combination (S k) c constant)
    = c O * beta 0 + xi 0 * sum_from 1 (S k) (fun i => c i * X i 1) + constant * r_hat.
Proof.
  rewrite (average_combination arrival_average), arrival_one, sum_first, arrival_Y_0. unfold sum_from, from.
  rewrite <- sum_scal. do 2 f_equal. apply sum_ext; [lia|]. intros. rewrite arrival_Y. simpl Nat.add. ring.
Qed.

Lemma eq61_holds k : (1 <= k)%nat -> modified k =
  (1 - (i_hat * z_hat) ^ k) * beta 0
  + xi 0 * sum_from 1 k (fun i => (1 - (i_hat * z_hat) ^ (k - i)) * race lam theta ^ i * X i 1)
  + (i_hat * z_hat) ^ k * r_hat.
Proof.
  destruct k; [lia|]. intros _. unfold modified. rewrite (average_ext _ arrival_average _ _ (theorem3_holds _)).
  rewrite arrival_combination. cbn [Nat.sub pow]. ring.
Qed.

Lemma partial_gap k :
  0 <= closed_form - on_arrival (combination k (pow (race lam theta)) 0) <= r_hat * (i_hat * z_hat) ^ k.
Proof.
  rewrite <- arrival_fixed. apply (iterates_approach (fun k => combination k _ 0) (fun _ => fixed)).
  - split; [apply combination_bounded|]. intros nu.
    rewrite (step_combination _ _ (pow (race lam theta))), Rmult_0_r; intros; simpl; ring.
  - apply fixed_iterates.
  - intros nu. generalize (fixed_range nu). unfold combination. simpl. lra.
Qed.

Lemma xi_0_positive : 0 < xi 0.
Proof. rewrite xi_0. destruct c_range as (? & ? & ?), discounted_positive as (_ & _ & ? & ?). positive. Qed.

Theorem series_converges : is_series (from 1 (fun i => race lam theta ^ i * X i 1)) ((closed_form - beta 0) / xi 0).
Proof.
  pose proof xi_0_positive. apply series_of_sums.
  apply (is_lim_seq_ext (fun k => (on_arrival (combination (S k) (pow (race lam theta)) 0) - beta 0) / xi 0)).
  { intros k. rewrite arrival_combination. unfold sum_from. cbn [Nat.sub pow]. rewrite Nat.sub_0_r. field. lra. }
  apply is_lim_seq_mult', is_lim_seq_const. apply is_lim_seq_minus', is_lim_seq_const.
  refine (proj1 (is_lim_seq_incr_1 (fun k => on_arrival (combination k (pow (race lam theta)) 0)) _) _).
  apply (geometric_gap _ _ r_hat (i_hat * z_hat)); [generalize contraction; lra|].
  intros k. rewrite Rabs_minus_sym, Rabs_pos_eq; apply partial_gap.
Qed.

End Theorem4.

(** * For Theorems.v *)

(** A formula may have the busy period's transform written out, whole or with its 2 mu among other factors. *)
Ltac limit_facts :=
  destruct busy_period_range; pose proof xi_0_positive; discounted;
  repeat match goal with
         | |- context [2 * mu / ?d] =>
           replace (2 * mu / d) with busy_period by (unfold busy_period; rewrite delta_is; f_equal; ring)
         | |- context [_ / ?d] =>
           lazymatch d with context [theta] => replace d with (2 * (lam + alpha1)) by (generalize theta_is; lra) end
         end.

Ltac convergence :=
  rewrite ?stage2_is, ?(Rmult_comm z_hat i_hat);
  lazymatch goal with
  | |- is_lim_seq _ _ => exact modified_converges
  | |- context [modified ?k] => generalize (modified_gap k); lra
  | |- _ < _ => generalize contraction; lra
  end.

(** The limit of the k-th systems, the printed series and the closed form are one number. *)
Ltac same_limit :=
  try series series_converges by (weights; same);
  rewrite ?stage2_is; unfold closed_form;
  first [ same
        | rewrite !busy_period_is;
          repeat match goal with |- context [exp ?e] =>
                   differ e (alpha2 * T); replace e with (alpha2 * T) by (rewrite ?mu_is; field; lra)
                 end;
          same_in_alphas ].
