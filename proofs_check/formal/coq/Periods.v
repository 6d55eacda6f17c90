(** Propositions 3, 4 and 5: the weights of each period are positive and geometric, so their series converge. *)

From RBC Require Export Lemma1.

Lemma exp_decays c : 0 < c -> is_lim (fun t => exp (- c * t)) p_infty 0.
Proof.
  intros C. apply (is_lim_comp exp (fun t => - c * t) p_infty 0 m_infty is_lim_exp_m).
  - apply is_lim_spec. intros M. exists (- M / c). intros t above. apply Rlt_div_l in above; lra.
  - exists 0. discriminate.
Qed.

Section Periods.
Context {P : parameters} {OK : admissible P}.

Lemma race_limit rate s : 0 <= s -> is_lim (race_until rate s) p_infty (rate / (lam + mu + s)).
Proof.
  intros S. assert (C : 0 < lam + mu + s) by (destruct OK; lra). set (c := lam + mu + s) in *.
  apply (is_lim_ext (fun t => rate / c - rate / c * exp (- c * t))).
  - intros t. unfold race_until. fold c. clearbody c.
    rewrite (integral_by (fun t => - rate / c * exp (- c * t))), exp_0_r; intros; [|auto_derive; auto..]; field; lra.
  - replace (Finite (rate / c)) with (Finite (rate / c - rate / c * 0)) by (f_equal; ring).
    apply is_lim_minus'; [apply is_lim_const|apply (is_lim_scal_l _ _ _ 0), exp_decays, C].
Qed.

Lemma race_at rate s : 0 <= s -> race rate s = rate / (lam + mu + s).
Proof. intros S. unfold race. now rewrite (is_lim_unique _ _ _ (race_limit rate s S)). Qed.

Lemma race_is rate : race rate theta = rate / (lam + mu + theta).
Proof. apply race_at, Rlt_le, theta_positive. Qed.

Lemma race_plain rate : race rate 0 = rate / (lam + mu).
Proof. now rewrite race_at, Rplus_0_r by lra. Qed.

(** * What holds at s = theta and at s = 0 alike *)

Section Either.
Context {s : R} (S : s = theta \/ s = 0).

Lemma either_nonnegative : 0 <= s.
Proof. generalize theta_positive. lra. Qed.

Lemma either_positive : ends_positive s.
Proof. destruct S as [-> | ->]; [apply discounted_positive|apply plain_positive]. Qed.

Lemma outdates_range : 0 < outdates s < 1.
Proof. destruct either_positive as (? & ? & _), S as [-> | ->]; generalize discounted_total plain_total; lra. Qed.

Lemma race_range : 0 < race mu s < 1.
Proof.
  rewrite race_at by apply either_nonnegative. pose proof either_nonnegative. destruct OK.
  split; [positive|apply Rlt_div_l; lra].
Qed.

Lemma residual_positive m : 0 < residual_weight s m.
Proof. destruct either_positive as (? & ? & _). unfold residual_weight. positive. Qed.

Lemma busy_positive n : 0 < busy_weight s n.
Proof.
  destruct either_positive as (_ & _ & ? & ?), n as [|m]; simpl; [|pose proof (residual_positive m)]; positive.
Qed.

Lemma idle_positive l : 0 < idle_weight s l.
Proof.
  pose proof race_range. pose proof either_nonnegative. unfold idle_weight. rewrite (race_at lam) by auto.
  destruct OK. positive.
Qed.

(** Each count is marked with a factor y, for the closed form of Theorem 4. *)
Lemma residual_marked y : 0 <= y <= 1 ->
  is_series (fun m => residual_weight s m * y ^ m) (empties s / (1 - outdates s * y)).
Proof.
  intros. pose proof outdates_range.
  eapply series_ext; [apply (series_geometric (outdates s * y) (empties s)); nra| |auto].
  intros. unfold residual_weight. same.
Qed.

Lemma busy_marked y : 0 <= y <= 1 ->
  is_series (fun n => busy_weight s n * y ^ n) (h T s + g T s * y * (empties s / (1 - outdates s * y))).
Proof.
  intros Y. rewrite <- (Rmult_1_r (h T s)). apply (series_cons (fun n => busy_weight s n * y ^ n)).
  eapply series_ext; [apply (series_scal (g T s * y)), (residual_marked y Y)|intros; simpl; ring|auto].
Qed.

Lemma residual_series : is_series (residual_weight s) (empties s / (1 - outdates s)).
Proof. apply series_geometric. generalize outdates_range. lra. Qed.

Lemma busy_series : is_series (busy_weight s) (h T s + g T s * (empties s / (1 - outdates s))).
Proof. apply (series_cons (busy_weight s)), series_scal, residual_series. Qed.

Lemma idle_series : is_series (idle_weight s) (lam / (lam + s)).
Proof.
  pose proof either_nonnegative.
  eapply series_ext; [apply (series_geometric (race mu s) (race lam s)); generalize race_range; lra|reflexivity|].
  rewrite !race_at by auto. destruct OK. field. lra.
Qed.
End Either.

Definition at_theta : theta = theta \/ theta = 0 := or_introl eq_refl.
Definition at_zero : 0 = theta \/ 0 = 0 := or_intror eq_refl.

(** * The transforms *)

Lemma r_hat_is : r_hat = empties theta / (1 - outdates theta).
Proof. apply is_series_unique, (residual_series at_theta). Qed.

Lemma z_hat_is : z_hat = h T theta + g T theta * r_hat.
Proof. rewrite r_hat_is. apply is_series_unique, (busy_series at_theta). Qed.

Lemma i_hat_is : i_hat = lam / (lam + theta).
Proof. apply is_series_unique, (idle_series at_theta). Qed.

Lemma r_hat_range : 0 < r_hat <= 1.
Proof.
  rewrite r_hat_is. pose proof (outdates_range at_theta). destruct discounted_positive as (_ & ? & _), discounted_total.
  split; [positive|apply Rle_div_l; lra].
Qed.

(** An idle and a busy period together take time. This makes the recursion a contraction. *)
Lemma cycle_range : 0 < i_hat < 1 /\ 0 < z_hat <= 1.
Proof.
  rewrite i_hat_is, z_hat_is.
  destruct r_hat_range, discounted_positive as (_ & _ & ? & ?), discounted_total as [_ ?], OK.
  parts; [positive|apply Rlt_div_l; lra|positive|nra].
Qed.

Lemma cycle_positive : 0 < g_hat /\ 0 < h_hat.
Proof.
  destruct discounted_positive as (? & ? & _), plain_positive as (? & ? & _). unfold g_hat, h_hat. split; positive.
Qed.

(** * The masses, and the transforms given the count *)

Lemma PM_is m : PM m = (1 - p) ^ m * p.
Proof. unfold PM, residual_weight. now rewrite outdates_plain. Qed.

Lemma r_m_is m : r_m m = h_hat * g_hat ^ m.
Proof. pose proof p_range. unfold r_m, residual_weight. rewrite PM_is, outdates_is, empties_is. same. Qed.

Lemma PN_later n : (0 < n)%nat -> PN n = g T 0 * PM (n - 1).
Proof. destruct n; [lia|]. simpl. now rewrite Nat.sub_0_r. Qed.

Lemma z_n_later n : (0 < n)%nat -> z_n n = g T theta / g T 0 * r_m (n - 1).
Proof.
  destruct n; [lia|]. intros _. destruct plain_positive as (_ & _ & ? & _). pose proof (residual_positive at_zero n).
  unfold z_n, r_m, PN, PM. simpl. rewrite Nat.sub_0_r. field. lra.
Qed.

Lemma PL_is l : PL l = (mu / (lam + mu)) ^ l * (lam / (lam + mu)).
Proof. unfold PL, idle_weight. now rewrite !race_plain. Qed.

Lemma i_l_is l : i_l l = ((lam + mu) / (lam + mu + theta)) ^ (l + 1).
Proof. unfold i_l, idle_weight. rewrite PL_is, !race_is. same. Qed.

Lemma PM_positive m : 0 < PM m. Proof. apply (residual_positive at_zero). Qed.
Lemma PN_positive n : 0 < PN n. Proof. apply (busy_positive at_zero). Qed.
Lemma PL_positive l : 0 < PL l. Proof. apply (idle_positive at_zero). Qed.

End Periods.

#[export] Hint Resolve PM_positive PN_positive PL_positive : positive.

(** * For Theorems.v *)

(** Write every name of Propositions 3 to 5 in p, g_hat, h_hat and the passages from T. *)
Ltac period_facts :=
  ranges; destruct p_range, cycle_positive, plain_positive as (_ & _ & ? & ?), plain_total as [_ ?];
  assert (0 < 1 - (1 - p) * g_hat) by (rewrite <- outdates_is; generalize (outdates_range at_theta); lra).

Ltac propositions :=
  rewrite ?PN_later, ?z_n_later by lia; change (PN 0) with (h T 0); change (z_n 0) with (h T theta / h T 0);
  rewrite ?z_hat_is, ?r_hat_is, ?i_hat_is, ?PM_is, ?r_m_is, ?PL_is, ?i_l_is;
  unfold c1, c2, residual_weight, idle_weight;
    rewrite ?race_is, ?race_plain, ?outdates_plain, ?outdates_is, ?empties_is;
  change (empties 0) with p; try replace (h T 0) with (1 - g T 0) by lra; same.

(** The terms of a busy period's series, in the paper's two cases. *)
Ltac by_count :=
  match goal with |- context [(?n =? 0)%nat] => destruct n end; cbn [Nat.eqb busy_weight Nat.sub]; rewrite ?Nat.sub_0_r;
  propositions.
