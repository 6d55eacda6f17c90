(** Lemma 5: one more cycle adds one more sum. Theorem 3 follows by induction on k. *)

From RBC Require Export Lemma4.

Section Theorem3.
Context {P : parameters} {OK : admissible P}.

Lemma nested_bounded d : forall omega, bounded (fun nu => nested nu d omega).
Proof.
  unfold nested. induction d; intros omega; cbn [nest]; [apply leaf_bounded|].
  apply (bounded_sum _ (fun j nu => xi j * nest (leaf nu) d (omega + 1 - j))). intros. apply bounded_scal, IHd.
Qed.

(** The idle period's weights come out, and Lemma 3 does the sum over l: (49) and (50). *)
Lemma idle_summed nu n omega :
  sum (nu + 1) (fun l => idle_weight theta l * leaf (nu + n - l) omega)
  = sum (omega + 1) (fun j => race lam theta * leaf nu (omega + 1 - j) * (race mu theta ^ n * choose (n + 1) j)).
Proof.
  transitivity (race lam theta * issued nu * race mu theta ^ n * sum (nu + 1) (fun l => choose (nu + n + 1 - l) omega));
    [|rewrite eq44_holds]; rewrite <- sum_scal; apply sum_ext; auto; intros; unfold idle_weight, leaf, issued.
  - destruct (race_range at_theta). same.
  - ring.
Qed.

Lemma carry_leaf nu omega : carry (fun ahead => leaf ahead omega) nu = race lam theta * nested nu 1 omega.
Proof.
  rewrite carry_over_busy, <- (average_sum busy_average)
    by (intros; apply (bounded_at (fun a => leaf a omega)), leaf_bounded).
  rewrite (average_ext _ busy_average _ _ (fun n => idle_summed nu n omega)).
  rewrite (average_sum busy_average _ _ (fun j n => race mu theta ^ n * choose (n + 1) j)) by apply busy_leaf_bounded.
  unfold nested. cbn [nest]. rewrite <- sum_scal. apply sum_ext; auto. intros. unfold xi, over_busy. ring.
Qed.

(** An average passes through the outer sums of (38). *)
Lemma through_nest {L} (A : average L) d : forall omega,
  L (fun nu => nested nu d omega) = nest (fun omega => L (fun nu => leaf nu omega)) d omega.
Proof.
  unfold nested. induction d; intros omega; cbn [nest]; [reflexivity|].
  rewrite (average_sum A _ xi (fun j nu => nest (leaf nu) d (omega + 1 - j))) by (intros; apply nested_bounded).
  apply sum_ext; auto. intros. now rewrite IHd.
Qed.

Lemma carry_nested nu d omega : carry (fun ahead => nested ahead d omega) nu = race lam theta * nested nu (S d) omega.
Proof.
  rewrite (through_nest (carry_average nu)). revert omega. induction d; intros omega; [apply carry_leaf|].
  unfold nested in *. cbn [nest] in *. rewrite <- sum_scal. apply sum_ext; auto. intros. rewrite IHd. ring.
Qed.

Lemma Y_bounded i : bounded (fun nu => Y nu i).
Proof. apply nested_bounded. Qed.

Lemma lemma5_holds nu i : carry (fun ahead => Y ahead i) nu = race lam theta * Y nu (S i).
Proof. apply carry_nested. Qed.

Lemma eq50_series nu omega j :
  is_series (fun n => choose (nu + 1) (omega + 1 - j) * (busy_weight theta n * (race mu theta ^ n * choose (n + 1) j)))
            (choose (nu + 1) (omega + 1 - j) * xi j).
Proof. apply series_scal, xi_converges. Qed.

Lemma eq49_series nu omega :
  is_series (fun n => busy_weight theta n * race mu theta ^ n * sum (nu + 1) (fun l => choose (nu + n + 1 - l) omega))
            (sum (omega + 1) (fun j => choose (nu + 1) (omega + 1 - j) * xi j)).
Proof.
  eapply series_ext; [apply series_sum; intros j; apply (eq50_series nu omega j)| |reflexivity].
  intros n. rewrite eq44_holds, <- sum_scal. apply sum_ext; auto. intros. ring.
Qed.

Lemma carry_leaf_sum nu omega : carry (fun ahead => leaf ahead omega) nu
  = race lam theta * issued nu * sum (omega + 1) (fun j => choose (nu + 1) (omega + 1 - j) * xi j).
Proof.
  rewrite carry_leaf. unfold nested, leaf. cbn [nest]. rewrite <- !sum_scal. apply sum_ext; auto. intros. ring.
Qed.

Lemma Y_0 nu : Y nu 0 = issued nu.
Proof. unfold Y, nested, leaf. simpl. rewrite choose_0. ring. Qed.

(** A combination of the Y, with a constant. A step shifts its coefficients by one place. *)
Definition combination (k : nat) (c : nat -> R) (constant : R) (nu : nat) : R :=
  sum k (fun i => c i * Y nu i) + constant.

Lemma combination_bounded k c constant : bounded (combination k c constant).
Proof.
  apply bounded_plus; [|apply bounded_const].
  apply (bounded_sum _ (fun i nu => c i * Y nu i)). intros. apply bounded_scal, Y_bounded.
Qed.

Lemma average_combination {L} (A : average L) k c constant :
  L (combination k c constant) = sum k (fun i => c i * L (fun nu => Y nu i)) + constant * L (fun _ => 1).
Proof.
  unfold combination. rewrite (average_plus _ A), (average_const A constant), (average_sum A _ _ (fun i nu => Y nu i));
    auto using bounded_const; [intros; apply Y_bounded|].
  apply (bounded_sum _ (fun i nu => c i * Y nu i)). intros. apply bounded_scal, Y_bounded.
Qed.

Lemma step_combination k c c' constant nu :
  c' O = 1 - i_hat * z_hat * constant -> (forall i, c' (S i) = race lam theta * c i) ->
  step (combination k c constant) nu = combination (S k) c' (i_hat * z_hat * constant) nu.
Proof.
  intros head shifted. unfold step. rewrite (average_combination (carry_average nu)), carry_one.
  unfold combination. rewrite sum_first, head, Y_0.
  rewrite (sum_ext k k _ (fun i => c' (S i) * Y nu (S i))); [ring|auto|]. intros. rewrite lemma5_holds, shifted. ring.
Qed.

Theorem theorem3_holds k : forall nu,
  remaining nu k
    = combination k (fun i => (1 - (i_hat * z_hat) ^ (k - i)) * race lam theta ^ i) ((i_hat * z_hat) ^ k) nu.
Proof.
  induction k; intros nu; [unfold combination; simpl; ring|]. cbn [remaining pow]. unfold step.
  rewrite (average_ext _ (carry_average nu) _ _ IHk). apply step_combination; intros; simpl; ring.
Qed.

End Theorem3.

(** * For Theorems.v *)

Ltac innermost_factor := first [same | weights; same | weights; rewrite ?choose_0, ?choose_1; same].

Ltac level_by_level :=
  lazymatch goal with
  | |- sum _ _ = sum _ _ => apply sum_ext; [lia|intros; level_by_level]
  | |- xi ?j * sum _ _ = xi ?j * sum _ _ => apply f_equal; level_by_level
  | |- _ => innermost_factor
  end.

(** Write out the nested sums as far as their depth is known, and compare them. A sum of one term is that term. *)
Ltac open_nest :=
  unfold Y, X, nested; repeat progress rewrite ?Nat.sub_succ, ?Nat.sub_0_r; cbn [nest];
  first [reflexivity | level_by_level | cbn [Nat.add Nat.sub sum]; innermost_factor].

(** One cycle, on the innermost factor of (38). The right side has its factors inside the sum over j, or outside. *)
Ltac innermost nu omega :=
  through_cycle (leaf_bounded omega) at nu by (weights; same); rewrite carry_leaf_sum;
  try match goal with |- context [sum (omega + 1) (fun j => Series (@?F j))] =>
        rewrite (sum_ext (omega + 1) _ (fun j => Series (F j))
                   (fun j => choose (nu + 1) (omega + 1 - j) * xi j) eq_refl)
          by (intros j ?; series (eq50_series nu omega j) by (weights; same); reflexivity)
      end;
  first [weights; same | rewrite Rmult_assoc, <- sum_scal; weights; same].
