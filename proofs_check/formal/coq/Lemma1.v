(** Lemma 1 and (17): one cycle after an outdate, and its limits as mu tends to lam. *)

From RBC Require Export Passage.

Section Cycle.
Context {P : parameters} {OK : admissible P}.

Lemma outdates_plain : outdates 0 = 1 - p.
Proof. generalize plain_total. unfold p. lra. Qed.

Lemma p_range : 0 < p < 1.
Proof. generalize plain_positive plain_total. unfold ends_positive, p. lra. Qed.

Lemma outdates_is : outdates theta = (1 - p) * g_hat.
Proof. pose proof p_range. unfold g_hat. rewrite outdates_plain. field. lra. Qed.

Lemma empties_is : empties theta = p * h_hat.
Proof. pose proof p_range. unfold h_hat. fold p. field. lra. Qed.

Lemma g_hat_is : g_hat = lam * (exp (- alpha2 * T) - exp (- alpha1 * T)) / den alpha1 alpha2 / (1 - p).
Proof. unfold g_hat. rewrite outdates_plain. now destruct ends_discounted as (-> & _). Qed.

Lemma h_hat_is : h_hat = (alpha1 - alpha2) / den alpha1 alpha2 / p.
Proof. unfold h_hat. now destruct ends_discounted as (_ & -> & _). Qed.

Lemma p_unbalanced : lam <> mu -> p = (mu - lam) / (mu - lam * exp (- (mu - lam) * T)).
Proof.
  intros N. pose proof (den_plain N). unfold p. destruct (ends_unbalanced N) as (_ & -> & _). unfold den in *. same.
Qed.

Lemma p_balanced : lam = mu -> p = 1 / (1 + lam * T).
Proof. intros E. now destruct (ends_balanced E) as (_ & <- & _). Qed.

Lemma balanced_delta_is : lam = mu -> balanced_delta = alpha1 - alpha2.
Proof. intros E. rewrite <- delta_is. unfold delta, balanced_delta. f_equal. rewrite <- E. ring. Qed.

Lemma balanced_theta_is : lam = mu -> theta = alpha1 + alpha2.
Proof. generalize theta_is. lra. Qed.

(** The integrals of the proof of Lemma 1, for any way of writing the integrand. *)
Lemma passage_integral {s at_zero above f v} (integrand : R -> R) :
  is_passage s at_zero above f v -> (forall x, 0 <= x <= T -> f x * (lam * exp (- lam * x)) = integrand x) ->
  ex_RInt integrand 0 T /\
  RInt integrand 0 T = after_jump (solution s at_zero above) above 0 - above * exp (- lam * T) :> R.
Proof.
  intros ((F & _) & S & _) E. pose proof T_positive. split.
  - apply (ex_RInt_ext (fun x => f x * (lam * exp (- lam * x)))).
    + rewrite Rmin_left, Rmax_right by lra. intros. apply E. lra.
    + apply (ex_RInt_continuous (V := R_CompleteNormedModule)). intros.
      apply (ex_derive_continuous (fun x => f x * (lam * exp (- lam * x)))). auto_derive. auto.
  - unfold after_jump. rewrite jump_exceeds, Rminus_0_r.
    rewrite (RInt_ext integrand (fun y => solution s at_zero above y * jump (y - 0))); [lra|].
    rewrite Rmin_left, Rmax_right by lra. intros. now rewrite <- E, S, Rminus_0_r by lra.
Qed.

End Cycle.

(** * Limits *)

Section Limits.
Context {P : parameters} {OK : admissible P}.

Lemma tends_to_ext (f f' : parameters -> R) v v' :
  tends_to f v -> (forall P', admissible P' -> lam <> mu -> f P' = f' P') -> v = v' -> tends_to f' v'.
Proof.
  intros L E <-. revert L. apply is_lim_ext_loc. exists (mkposreal _ lam_positive). intros rate near N.
  apply E; simpl; auto. split; try apply OK. pose proof (Rabs_def2 (rate - lam) lam near). simpl. lra.
Qed.

Lemma tends_to_quotient f f' v v' :
  tends_to f v -> tends_to f' v' -> v' <> 0 -> tends_to (fun P => f P / f' P) (v / v').
Proof. intros L L' N. apply (is_lim_div _ _ _ _ _ L L'); [congruence|exact I]. Qed.

Lemma tends_to_own (f : parameters -> R) :
  lam = mu -> ex_derive (fun rate => f (with_demand P rate)) mu -> tends_to f (f P).
Proof.
  intros E C. unfold tends_to. rewrite E. replace (f P) with (f (with_demand P mu)) by now destruct P.
  apply (is_lim_continuity (fun rate => f (with_demand P rate))), continuity_pt_filterlim.
  exact (ex_derive_continuous _ _ C).
Qed.

Lemma difference_quotient (f : R -> R) a slope :
  is_derive f a slope -> is_lim (fun x => (f x - f a) / (x - a)) a slope.
Proof.
  intros F%is_derive_Reals. apply is_lim_spec. intros eps. destruct (F eps (cond_pos eps)) as [d close].
  exists d. intros x near N. replace x with (a + (x - a)) at 1 by ring. apply close; [lra|exact near].
Qed.

(** 1 / p is a difference quotient. *)
Lemma p_limit : lam = mu -> tends_to (@p) p.
Proof.
  intros E. set (f := fun rate => rate - lam * exp (- (rate - lam) * T)).
  assert (F : is_derive f lam (1 + lam * T)) by (unfold f; auto_derive; auto; same).
  apply (tends_to_ext (fun P' => 1 / ((mu - lam * exp (- (mu - lam) * T)) / (mu - lam))) _ (1 / (1 + lam * T))).
  - apply tends_to_quotient; [apply (is_lim_const 1 lam)| |defined].
    generalize (difference_quotient _ _ _ F). apply is_lim_ext. intros rate. simpl. f_equal. unfold f. same.
  - intros P' OK' N. rewrite (p_unbalanced N). unfold Rdiv. rewrite Rinv_mult, Rinv_inv. ring.
  - now rewrite p_balanced.
Qed.

Ltac smooth := pose proof discriminant_positive; pose proof den_alphas as N; apply Rgt_not_eq in N; revert N;
  unfold den, alpha1, alpha2, delta, Rminus, Rdiv; simpl; intros N; auto_derive; parts; try exact I; try exact N; lra.

Lemma g_hat_limit : lam = mu -> tends_to (@g_hat) g_hat.
Proof.
  intros E. eapply tends_to_ext; [|intros; symmetry; apply g_hat_is|symmetry; apply g_hat_is].
  apply (tends_to_quotient (fun P => lam * (exp (- alpha2 * T) - exp (- alpha1 * T)) / den alpha1 alpha2)
           (fun P => 1 - p)).
  - apply (tends_to_own (fun P => lam * (exp (- alpha2 * T) - exp (- alpha1 * T)) / den alpha1 alpha2) E). smooth.
  - apply (is_lim_minus' (fun _ => 1)); [apply (is_lim_const 1 lam)|apply (p_limit E)].
  - generalize p_range. lra.
Qed.

Lemma h_hat_limit : lam = mu -> tends_to (@h_hat) h_hat.
Proof.
  intros E. eapply tends_to_ext; [|intros; symmetry; apply h_hat_is|symmetry; apply h_hat_is].
  apply (tends_to_quotient (fun P => (alpha1 - alpha2) / den alpha1 alpha2) (@p)).
  - apply (tends_to_own (fun P => (alpha1 - alpha2) / den alpha1 alpha2) E). smooth.
  - apply (p_limit E).
  - generalize p_range. lra.
Qed.

End Limits.

(** * For Theorems.v *)

(** At equal rates theta and delta are the sum and the difference of the exponents. *)
Ltac balanced E :=
  repeat match goal with |- context [sqrt ?e] =>
           replace (sqrt e) with balanced_delta by (unfold balanced_delta; f_equal; ring)
         end;
  rewrite ?(balanced_delta_is E), ?(balanced_theta_is E), <- ?E;
  let halved e whole := replace (exp e) with (exp whole) by (f_equal; field) in
  repeat match goal with |- context [exp ?e] =>
           lazymatch e with context [_ / 2] => idtac end;
           first [halved e (alpha1 * T) | halved e (alpha2 * T) | halved e (- alpha1 * T) | halved e (- alpha2 * T)]
         end.

Ltac cycle_facts :=
  destruct p_range; discounted; try match goal with E : lam = mu |- _ => balanced E end.

Ltac lemma1_holds := rewrite ?g_hat_is, ?h_hat_is; same_in_alphas.

Ltac eq17_holds :=
  match goal with
  | N : lam <> mu |- _ => rewrite !(p_unbalanced N)
  | E : lam = mu |- _ => rewrite !(p_balanced E), <- ?E
  end;
  same.

(** A limit, from the limit of the model's own quantity and the two forms that it takes. *)
Tactic Notation "limit" uconstr(known) "with" tactic3(facts) "by" tactic3(forms) :=
  hnf; parts;
  try lazymatch goal with P : parameters, OK : admissible _, E : lam = mu |- tends_to _ _ =>
        apply (tends_to_ext _ _ _ _ (known P OK E)); [clear; intros P OK ?|]
      end;
  each_part ltac:(idtac; facts) ltac:(idtac; forms).

Ltac first_jump solved :=
  idtac; let known := constr:(solved _ _) in
  let integrand := match goal with |- context [RInt ?f] => f | |- ex_RInt ?f _ _ => f end in
  let exists_ := fresh in let value := fresh in
  destruct (passage_integral integrand known) as [exists_ value]; [intros; same_in_alphas|];
  first [exact exists_ | rewrite value, (proj2 (proj2 known)); in_R; lemma1_holds].
