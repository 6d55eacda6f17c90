(** Tactics that carry a result over to a generated formula, however its terms are arranged.

    [same] closes an equation between two arrangements of one formula, and [defined] closes a side condition. *)

From RBC Require Export Sums.

Create HintDb positive.
#[export] Hint Resolve lam_positive mu_positive T_positive theta_positive exp_pos : positive.

(** One goal for each part of a statement. *)
Ltac parts := lazymatch goal with |- _ /\ _ => split; parts | |- forall _, _ => intro; parts | _ => idtac end.

Ltac differ a b := assert_fails (constr_eq a b).

(** * Exponentials become products of the atoms [decay m], one for each monomial m *)

Definition decay (m : R) : R := exp (- m).

Lemma decay_positive m : 0 < decay m.
Proof. apply exp_pos. Qed.
#[export] Hint Resolve decay_positive : positive.

Lemma exp_decay m : exp m = / decay m.
Proof. unfold decay. now rewrite exp_Ropp, Rinv_inv. Qed.

Lemma exp_multiple z m : exp (IZR z * m) = powerRZ (exp m) z.
Proof. rewrite powerRZ_Rpower by apply exp_pos. unfold Rpower. now rewrite ln_exp. Qed.

(** [ring_simplify] orders letters by their first appearance, so each exponent is given the same start. *)
Ltac split_exp e :=
  let letters := constr:(lam + mu + theta + alpha1 + alpha2 + T) in
  let E := fresh in
  eassert (E : exp e = _) by (
    replace (exp e) with (exp (0 * letters + e)) by (f_equal; ring);
    ring_simplify (0 * letters + e); unfold Rminus;
    rewrite ?exp_0, ?exp_plus, ?Rmult_assoc, <- ?Ropp_mult_distr_l, ?exp_Ropp, ?exp_multiple, ?exp_decay;
    cbv [powerRZ Pos.to_nat Pos.iter_op Nat.add]; rewrite ?Rinv_inv; reflexivity);
  rewrite E in *; clear E.

Ltac split_exps :=
  repeat match goal with
         | |- context [exp ?e] => split_exp e
         | _ : context [exp ?e] |- _ => split_exp e
         end.

(** * Signs *)

Ltac positive :=
  first [ assumption
        | lazymatch goal with
          | |- 0 < _ * _ => apply Rmult_lt_0_compat; positive
          | |- 0 < _ / _ => apply Rdiv_lt_0_compat; positive
          | |- 0 < / _ => apply Rinv_0_lt_compat; positive
          | |- 0 < _ ^ _ => apply pow_lt; positive
          | |- 0 < _ + _ => apply Rplus_lt_0_compat; positive
          | |- _ => solve [auto 2 with positive nocore]
          end
        | lra ].

Lemma quotient_nonzero a b : a <> 0 -> b <> 0 -> a / b <> 0.
Proof. unfold Rdiv. auto using Rmult_integral_contrapositive_currified, Rinv_neq_0_compat. Qed.

(** A polynomial is nonzero by its sign, or as a multiple of one that is known to be. *)
Ltac nonzero_polynomial :=
  first [ assumption | apply Rgt_not_eq; unfold Rgt; positive | lra
        | match goal with
          | known : 0 < ?d - ?d', sign : 0 < ?c |- _ => generalize (Rmult_lt_0_compat _ _ sign known); lra
          end ].

Ltac nonzero :=
  lazymatch goal with
  | |- _ /\ _ => split; nonzero
  | |- _ * _ <> 0 => apply Rmult_integral_contrapositive_currified; nonzero
  | |- _ / _ <> 0 => apply quotient_nonzero; nonzero
  | |- / _ <> 0 => apply Rinv_neq_0_compat; nonzero
  | |- - _ <> 0 => apply Ropp_neq_0_compat; nonzero
  | |- _ ^ _ <> 0 => apply pow_nonzero; nonzero
  | |- context [/ _] => first [nonzero_polynomial | nonzero_fraction]
  | |- context [_ / _] => first [nonzero_polynomial | nonzero_fraction]
  | |- _ => nonzero_polynomial
  end
with nonzero_fraction :=
  lazymatch goal with |- ?e <> 0 =>
    field_simplify e; [first [apply quotient_nonzero; [nonzero_polynomial|nonzero] | nonzero_polynomial]|nonzero..]
  end.

Lemma numerator_nonzero a b : a / b <> 0 -> a <> 0.
Proof. intros N ->. apply N, Rmult_0_l. Qed.

(** Bring the goal, and the denominators that are known not to vanish, to the same atoms. *)
Ltac common_atoms :=
  split_exps;
  repeat match goal with known : ?e <> 0 |- _ =>
           lazymatch e with context [/ _] => idtac | context [_ / _] => idtac end;
           let E := fresh in
           eassert (E : e = _) by (field_simplify e; [reflexivity|nonzero..]);
           rewrite E in known; apply numerator_nonzero in known; clear E
         end.

Ltac defined :=
  lazymatch goal with
  | |- (_ <= _)%nat => lia
  | |- _ \/ _ => lia
  | |- _ <> 0 => first [nonzero | progress common_atoms; nonzero]
  | |- 0 <= _ => first [lra | apply Rlt_le; positive]
  | |- _ <= _ => lra
  | |- 0 < _ => positive
  end.

(** * Powers, indices and sums *)

Lemma pow_div a b n : (a / b) ^ n = a ^ n / b ^ n.
Proof. unfold Rdiv. now rewrite Rpow_mult_distr, pow_inv. Qed.

Lemma pow_sub a n k : (k <= n)%nat -> a <> 0 -> a ^ (n - k) = a ^ n / a ^ k.
Proof. intros. replace n with (n - k + k)%nat at 2 by lia. rewrite pow_add. field. now apply pow_nonzero. Qed.

Ltac split_powers :=
  repeat match goal with
         | |- context [?a ^ (?n + ?k)] => rewrite (pow_add a n k)
         | |- context [?a ^ (?n - ?k)] => rewrite (pow_sub a n k) by defined
         | |- context [(?a * ?b) ^ ?n] => is_var n; rewrite (Rpow_mult_distr a b n)
         | |- context [(?a / ?b) ^ ?n] => is_var n; rewrite (pow_div a b n)
         | |- context [1 ^ ?n] => rewrite (pow1 n)
         | |- context [?a ^ ?n] =>
           is_var n;
           match goal with |- context [?b ^ n] => differ a b; replace (b ^ n) with (a ^ n) by (f_equal; lra) end
         end.

Ltac same_index name :=
  repeat match goal with |- context [name ?a] =>
           match goal with |- context [name ?b] => differ a b; replace (name b) with (name a) by (f_equal; lia) end
         end.

Ltac same_indices name :=
  repeat match goal with |- context [name ?a ?a'] =>
           match goal with |- context [name ?b ?b'] =>
             differ (a, a') (b, b'); replace (name b b') with (name a a') by (f_equal; lia)
           end
         end.

Ltac by_field := rewrite ?plus_INR, ?mult_INR; cbn [INR]; split_powers; common_atoms; field; nonzero.

Ltac same :=
  cbv beta; same_indices choose;
  try match goal with P : parameters |- _ =>
        same_index (@beta P); same_indices (@Y P); same_indices (@X P); same_indices (@remaining P)
      end;
  repeat match goal with
         | |- ?lhs = ?rhs =>
           match lhs with
           | context [sum ?n ?f] =>
             match rhs with context [sum ?n' ?f'] =>
               differ (sum n f) (sum n' f'); replace (sum n' f') with (sum n f) by (apply sum_ext; [lia|intros; same])
             end
           | context [sum_from ?a ?n ?f] =>
             match rhs with context [sum_from a ?n' ?f'] =>
               differ (sum n f) (sum n' f');
               replace (sum_from a n' f') with (sum_from a n f) by (apply sum_from_ext; [lia|intros; same])
             end
           end
         end;
  first [ring | by_field].

Lemma by_difference {a b c d : R} : c = d -> a - b = c - d -> a = b.
Proof. lra. Qed.

(** * Series *)

(** Recognise a series in the goal, term by term, as the one that [known] sums. *)
Ltac series known terms :=
  let recognise := (eapply series_ext; [exact known|intros; cbv beta; unfold from; terms|reflexivity]) in
  lazymatch goal with
  | |- ex_series _ => eexists; recognise
  | |- _ => match goal with |- context [Series ?f] => erewrite (is_series_unique f) by recognise end
  end.
Tactic Notation "series" constr(known) "by" tactic3(terms) := series known ltac:(idtac; terms).

Ltac ranges := pose proof lam_positive; pose proof mu_positive; pose proof T_positive; pose proof theta_positive.

(** Each part of a statement is a side condition, or is left to the given tactic. *)
Ltac each_part facts main :=
  first [ lazymatch goal with |- (_ <= _)%nat => lia | |- 0 <= _ => ranges; solve [defined] end
        | facts; first [solve [defined] | solve [main]] ].

Tactic Notation "conclude" "with" tactic3(facts) "by" tactic3(main) :=
  hnf; parts; repeat match goal with case : ?index = _ :> nat |- _ => is_var index; subst index end;
  each_part ltac:(idtac; facts) ltac:(idtac; main).
