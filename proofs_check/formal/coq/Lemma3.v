(** Lemma 3: a sum of binomial coefficients. *)

From RBC Require Export Algebra.

Lemma choose_0 n : choose n 0 = 1.
Proof. now destruct n. Qed.

Lemma pascal n k : choose (n + 1) (k + 1) = choose n k + choose n (k + 1).
Proof. now rewrite !Nat.add_1_r. Qed.

Lemma choose_1 n : choose n 1 = INR n.
Proof. induction n; [reflexivity|]. rewrite S_INR. simpl. rewrite choose_0, IHn. ring. Qed.

Lemma choose_nonnegative n k : 0 <= choose n k.
Proof. revert k. induction n; intros [|k]; simpl; try lra. generalize (IHn k) (IHn (S k)). lra. Qed.

(** (45), with one term fewer. *)
Lemma telescope nu n omega :
  sum nu (fun l => choose (nu + n - l) omega) = choose (nu + n + 1) (omega + 1) - choose (n + 1) (omega + 1).
Proof.
  induction nu; [cbn [sum]; same|]. rewrite sum_first, pascal. cbn [Nat.add Nat.sub]. rewrite IHnu. same.
Qed.

Lemma vandermonde a b k : choose (a + b) k = sum (k + 1) (fun j => choose a (k - j) * choose b j).
Proof.
  revert k. induction b; intros k; rewrite Nat.add_1_r, sum_first.
  - rewrite (sum_ext k k _ (fun _ => 0 * 0)), sum_scal by (intros; simpl; ring). rewrite choose_0. same.
  - destruct k; [simpl; rewrite !choose_0; ring|]. rewrite Nat.add_succ_r. cbn [choose Nat.sub].
    rewrite !IHb, !Nat.add_1_r, (sum_first (S k)), choose_0. cbn [Nat.sub].
    rewrite (sum_ext _ _ (fun i => _ * (_ + _)) _ eq_refl (fun _ _ => Rmult_plus_distr_l _ _ _)), sum_plus. ring.
Qed.

Lemma eq45_holds nu n omega :
  sum (nu + 1) (fun l => choose (nu + n + 1 - l) omega) = choose (nu + n + 2) (omega + 1) - choose (n + 1) (omega + 1).
Proof. transitivity (sum (nu + 1) (fun l => choose (nu + 1 + n - l) omega)); [|rewrite telescope]; same. Qed.

Lemma convolution nu n omega :
  choose (nu + n + 2) (omega + 1)
  = sum (omega + 1) (fun j => choose (nu + 1) (omega + 1 - j) * choose (n + 1) j) + choose (n + 1) (omega + 1).
Proof.
  replace (nu + n + 2)%nat with (nu + 1 + (n + 1))%nat by lia.
  rewrite vandermonde, (sum_last (omega + 1)), Nat.sub_diag, choose_0. ring.
Qed.

Lemma eq44_holds nu n omega :
  sum (nu + 1) (fun l => choose (nu + n + 1 - l) omega)
  = sum (omega + 1) (fun j => choose (nu + 1) (omega + 1 - j) * choose (n + 1) j).
Proof. rewrite eq45_holds, convolution. ring. Qed.

(** * For Theorems.v *)

Lemma sum_from_1 n f : sum_from 1 (n + 1) f = sum (n + 1) f - f O.
Proof. unfold sum_from, from. rewrite Nat.add_sub, Nat.add_1_r, sum_first. simpl. ring. Qed.

(** Carry out each sum of Lemma 3 and its proof. What is left is at most Pascal's rule. *)
Ltac binomials nu n omega :=
  replace (omega + 2)%nat with (omega + 1 + 1)%nat by lia;
    rewrite ?(sum_last (omega + 1)), ?sum_from_1, ?Nat.sub_diag, ?choose_0;
  let known total := lazymatch type of total with _ = ?value =>
    repeat match goal with |- context [sum ?stop ?f] =>
             replace (sum stop f) with value by (rewrite <- total; same)
           end end in
  known (eq45_holds nu n omega); known (eq_trans (eq_sym (eq44_holds nu n omega)) (eq45_holds nu n omega));
  known (telescope nu n omega);
  first [same | apply (by_difference (pascal (nu + n + 1) omega)); same].
