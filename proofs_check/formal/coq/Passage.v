(** (13) to (16): the solutions of the generator's equation, and bounds on them. *)

From RBC Require Export Generator Algebra.

Section Passage.
Context {P : parameters} {OK : admissible P}.
Let L := lam_positive. Let M := mu_positive. Let TT := T_positive. Let Th := theta_positive.

(** What is known of the solution f with the given boundary values, and of its mean v0 after an outdate. *)
Definition is_passage (s at_zero above : R) (f : R -> R) (v0 : R) : Prop :=
  solves s at_zero above f /\ (forall x, 0 <= x <= T -> solution s at_zero above x = f x) /\
  after_jump (solution s at_zero above) above 0 = v0.

Lemma passage_by s at_zero above f v v0 :
  0 <= s -> coupled s f v -> f 0 = at_zero -> v T = above -> v 0 = v0 -> is_passage s at_zero above f v0.
Proof. intros ? ? ? ? <-. now apply coupled_is. Qed.

Definition ends_positive (s : R) : Prop := 0 < outdates s /\ 0 < empties s /\ 0 < g T s /\ 0 < h T s.

Lemma ends_are {s f f' v v'} :
  is_passage s 1 0 f v -> is_passage s 0 1 f' v' -> outdates s = v /\ empties s = v' /\ g T s = f T /\ h T s = f' T.
Proof. intros (_ & E & <-) (_ & E' & <-). rewrite <- E, <- E' by lra. now repeat split. Qed.

(** * Two distinct exponents: exp (- a x) and exp (- b x) are eigenfunctions *)

Definition exponents (s a b : R) : Prop := 0 <= s /\ (lam + a) * (lam + b) = lam * mu /\ a + b = mu + s - lam.

Definition den a b := (lam + a) * exp (- b * T) - (lam + b) * exp (- a * T).
Definition g_modes a b x :=
  ((lam + a) * exp (- b * T) * exp (- a * x) - (lam + b) * exp (- a * T) * exp (- b * x)) / den a b.
Definition h_modes a b x := (lam + a) * (lam + b) * (exp (- b * x) - exp (- a * x)) / (lam * den a b).

Lemma modes_coupled s a b c d f v : exponents s a b ->
  (forall x, f x = c * (lam + a) * exp (- a * x) + d * (lam + b) * exp (- b * x)) ->
  (forall x, v x = lam * (c * exp (- a * x) + d * exp (- b * x))) -> coupled s f v.
Proof.
  intros (_ & product & total) F V x. replace s with (a + b + lam - mu) by lra.
  replace mu with ((lam + a) * (lam + b) / lam) by (rewrite product; field; lra). rewrite F, V. split.
  - eapply is_derive_ext; [intros; symmetry; apply F|]. auto_derive; auto. field. lra.
  - eapply is_derive_ext; [intros; symmetry; apply V|]. auto_derive; auto. ring.
Qed.

Lemma g_by_modes {s a b} : exponents s a b -> den a b <> 0 ->
  is_passage s 1 0 (g_modes a b) (lam * (exp (- b * T) - exp (- a * T)) / den a b).
Proof.
  intros E N. set (c := exp (- b * T) / den a b). set (d := - exp (- a * T) / den a b).
  apply (passage_by _ _ _ _ (fun x => lam * (c * exp (- a * x) + d * exp (- b * x))));
    [apply E|apply (modes_coupled s a b c d); auto; intros|..];
    unfold g_modes, c, d, den in *; rewrite ?exp_0_r; now field.
Qed.

Lemma h_by_modes {s a b} : exponents s a b -> den a b <> 0 -> is_passage s 0 1 (h_modes a b) ((a - b) / den a b).
Proof.
  intros E N. set (c := - (lam + b) / (lam * den a b)). set (d := (lam + a) / (lam * den a b)).
  apply (passage_by _ _ _ _ (fun x => lam * (c * exp (- a * x) + d * exp (- b * x))));
    [apply E|apply (modes_coupled s a b c d); auto; intros|..];
    unfold h_modes, c, d, den in *; rewrite ?exp_0_r; field; lra.
Qed.

Lemma ordered_modes a b x : b < a -> 0 < x -> exp (- a * x) < exp (- b * x).
Proof. intros. apply exp_increasing. nra. Qed.

Lemma den_positive a b : - lam < b < a -> 0 < den a b.
Proof. intros [? ba]. unfold den. generalize (ordered_modes a b T ba TT) (exp_pos (- a * T)). nra. Qed.

Lemma ends_by_modes {s a b} : exponents s a b -> den a b <> 0 ->
  outdates s = lam * (exp (- b * T) - exp (- a * T)) / den a b /\ empties s = (a - b) / den a b /\
  g T s = (a - b) * exp (- a * T) * exp (- b * T) / den a b /\
  h T s = (lam + a) * (lam + b) * (exp (- b * T) - exp (- a * T)) / (lam * den a b).
Proof.
  intros E N. destruct (ends_are (g_by_modes E N) (h_by_modes E N)) as (-> & -> & -> & ->).
  parts; try reflexivity. unfold g_modes. now field.
Qed.

Lemma positive_by_modes s a b : exponents s a b -> - lam < b < a -> ends_positive s.
Proof.
  intros E O. pose proof (den_positive a b O). pose proof (ordered_modes a b T (proj2 O) TT). unfold ends_positive.
  destruct (ends_by_modes E) as (-> & -> & -> & ->); [lra|]. parts; positive.
Qed.

(** * At theta > 0 the exponents are alpha1 and alpha2, whether or not lam = mu *)

Lemma discriminant_positive : 0 < (lam + mu + theta) ^ 2 - 4 * lam * mu.
Proof. generalize (pow2_ge_0 (lam - mu)). nra. Qed.

Lemma alphas : exponents theta alpha1 alpha2.
Proof.
  pose proof (sqrt_sqrt _ (Rlt_le _ _ discriminant_positive)) as square. fold delta in square.
  unfold exponents, alpha1, alpha2. lra.
Qed.

Lemma delta_is : delta = alpha1 - alpha2.
Proof. unfold alpha1, alpha2. lra. Qed.

Lemma mu_is : mu = (lam + alpha1) * (lam + alpha2) / lam.
Proof. destruct alphas as (_ & -> & _). field. lra. Qed.

Lemma theta_is : theta = alpha1 + alpha2 + lam - mu.
Proof. destruct alphas. lra. Qed.

Lemma alphas_range : - lam < alpha2 < 0 /\ 0 < alpha1.
Proof.
  destruct alphas as (_ & product & total). pose proof (sqrt_lt_R0 _ discriminant_positive) as order.
  fold delta in order. rewrite delta_is in order.
  assert (alpha1 * alpha2 < 0) by nra. assert (alpha2 < 0 < alpha1) by nra. nra.
Qed.

Lemma den_alphas : 0 < den alpha1 alpha2.
Proof. apply den_positive. generalize alphas_range. lra. Qed.

Definition eq13_solves := g_by_modes alphas (Rgt_not_eq _ _ den_alphas).
Definition eq14_solves := h_by_modes alphas (Rgt_not_eq _ _ den_alphas).
Definition ends_discounted := ends_by_modes alphas (Rgt_not_eq _ _ den_alphas).

Lemma discounted_positive : ends_positive theta.
Proof. apply (positive_by_modes _ _ _ alphas). generalize alphas_range. lra. Qed.

(** Both follow from exp y >= 1 + y. *)
Lemma discounted_total : outdates theta + empties theta <= 1 /\ g T theta + h T theta <= 1.
Proof.
  destruct ends_discounted as (-> & -> & -> & ->), alphas_range as [[A2 A2'] A1]. pose proof den_alphas as N.
  assert (mix : forall c d y z, 0 < c -> 0 < d -> 0 <= c * y + d * z -> 0 <= c * exp y + d * exp z - c - d).
  { clear. intros c d y z. generalize (exp_ineq1_le y) (exp_ineq1_le z). nra. }
  split; apply Rminus_le_0.
  - replace (_ - _)
      with ((alpha1 * exp (- alpha2 * T) + - alpha2 * exp (- alpha1 * T) - alpha1 - - alpha2) / den alpha1 alpha2)
      by (unfold den in *; field; lra).
    apply Rdiv_le_0_compat; [apply mix|]; lra.
  - set (c := (lam + alpha1) * - alpha2). set (d := (lam + alpha2) * alpha1).
    replace (_ - _) with ((c * exp (alpha1 * T) + d * exp (alpha2 * T) - c - d)
                          * (exp (- alpha1 * T) * exp (- alpha2 * T) / (lam * den alpha1 alpha2)))
      by (unfold den, c, d in *; clear mix; same).
    apply Rmult_le_pos; [apply mix|apply Rlt_le]; unfold c, d; try positive.
    assert (0 < alpha1 * - alpha2 * (alpha1 - alpha2) * T) by positive. lra.
Qed.

(** The printed (14) has a denominator that is positive, and smaller than den. So it is too large at every x > 0. *)
Definition misprinted_den := (lam + alpha1) * exp (- alpha2 * T) - (lam + alpha1) * exp (- alpha1 * T).

Lemma misprinted_den_range : 0 < misprinted_den < den alpha1 alpha2.
Proof.
  destruct alphas_range as [[A2 A2'] A1]. assert (O : alpha2 < alpha1) by lra. unfold misprinted_den, den.
  generalize (ordered_modes _ _ T O TT) (exp_pos (- alpha1 * T)). split; nra.
Qed.

Lemma eq14_misprint x : 0 < x ->
  h_modes alpha1 alpha2 x
  <> (lam + alpha1) * (lam + alpha2) * (exp (- alpha2 * x) - exp (- alpha1 * x)) / (lam * misprinted_den).
Proof.
  intros X. destruct alphas_range as [[A2 A2'] A1], misprinted_den_range. assert (O : alpha2 < alpha1) by lra.
  pose proof (ordered_modes _ _ x O X).
  apply Rlt_not_eq, Rmult_lt_compat_l; [positive|]. apply Rinv_lt_contravar; [positive|]. now apply Rmult_lt_compat_l.
Qed.

(** * At theta = 0 the exponents are mu - lam and 0; if these coincide, the solutions are linear *)

Lemma plain_exponents : exponents 0 (mu - lam) 0.
Proof. unfold exponents. lra. Qed.

Lemma den_plain : lam <> mu -> den (mu - lam) 0 <> 0.
Proof.
  intros [?|?]%Rdichotomy; [generalize (den_positive (mu - lam) 0)|generalize (den_positive 0 (mu - lam))];
    unfold den; lra.
Qed.

Definition eq15_solves (N : lam <> mu) := g_by_modes plain_exponents (den_plain N).
Definition eq16_solves (N : lam <> mu) := h_by_modes plain_exponents (den_plain N).
Definition ends_unbalanced (N : lam <> mu) := ends_by_modes plain_exponents (den_plain N).

Lemma g_balanced : lam = mu ->
  is_passage 0 1 0 (fun x => (1 + lam * (T - x)) / (1 + lam * T)) (lam * T / (1 + lam * T)).
Proof.
  intros E. apply (passage_by _ _ _ _ (fun x => lam * (T - x) / (1 + lam * T)));
    [lra|intros x; rewrite <- E; split; auto_derive; auto|..]; same.
Qed.

Lemma h_balanced : lam = mu -> is_passage 0 0 1 (fun x => lam * x / (1 + lam * T)) (1 / (1 + lam * T)).
Proof.
  intros E. apply (passage_by _ _ _ _ (fun x => (1 + lam * x) / (1 + lam * T)));
    [lra|intros x; rewrite <- E; split; auto_derive; auto|..]; same.
Qed.

Definition ends_balanced (E : lam = mu) := ends_are (g_balanced E) (h_balanced E).

Lemma plain_positive : ends_positive 0.
Proof.
  destruct (Rtotal_order lam mu) as [?|[E|?]].
  - apply (positive_by_modes _ _ _ plain_exponents). lra.
  - unfold ends_positive. destruct (ends_balanced E) as (-> & -> & -> & ->). parts; positive.
  - apply (positive_by_modes _ 0 (mu - lam)); unfold exponents; lra.
Qed.

Lemma plain_total : outdates 0 + empties 0 = 1 /\ g T 0 + h T 0 = 1.
Proof.
  destruct (Req_dec lam mu) as [E|N].
  - destruct (ends_balanced E) as (-> & -> & -> & ->). split; same.
  - pose proof (den_plain N). destruct (ends_unbalanced N) as (-> & -> & -> & ->). unfold den in *. split; same.
Qed.

Lemma passages_exist s at_zero above : s = theta \/ s = 0 -> (at_zero, above) = (1, 0) \/ (at_zero, above) = (0, 1) ->
  exists f v, is_passage s at_zero above f v.
Proof.
  intros [-> | ->] [[= -> ->]|[= -> ->]]; [| |destruct (Req_dec lam mu) as [E|N]..]; do 2 eexists;
    [apply eq13_solves|apply eq14_solves
    |apply (g_balanced E)|apply (eq15_solves N)|apply (h_balanced E)|apply (eq16_solves N)].
Qed.

End Passage.

(** * For Theorems.v *)

(** A formula may have the exponents written out. *)
Ltac name_exponents :=
  let named e :=
    let is v := replace e with v by (generalize theta_is; lra) in
    let from a := first [is a | is (- a) | is (lam + a) | is (- lam - a)] in
    lazymatch e with context [alpha1 - alpha2] => first [from (@alpha1 _) | from (@alpha2 _)] end in
  repeat match goal with
         | |- context [?a + ?b / 2] => named (a + b / 2)
         | |- context [?a - ?b / 2] => named (a - b / 2)
         | |- context [?a / 2] => named (a / 2)
         end.

(** The facts about the exponents. A square root that is delta is written in them. *)
Ltac discounted :=
  ranges; pose proof discriminant_positive; destruct alphas_range as [[? ?] ?];
  let N := fresh in pose proof den_alphas as N; unfold den in N;
  rewrite <- ?sqrt_mult by lra;
  repeat match goal with |- context [sqrt ?e] => replace (sqrt e) with delta by (unfold delta; f_equal; ring) end;
  rewrite ?delta_is; name_exponents.

Ltac same_in_alphas := unfold g_modes, h_modes, den; first [same | progress rewrite ?theta_is, ?mu_is; same].

Ltac misprinted := discounted; let N := fresh in destruct misprinted_den_range as [N _]; unfold misprinted_den in N.

Ltac plain :=
  ranges; try match goal with unequal : lam <> mu |- _ =>
                let N := fresh in pose proof (den_plain unequal) as N; unfold den in N
              end.

(** The goal says that a formula solves the equation, or is its solution, and [known] has that solution. *)
Ltac passage known :=
  lazymatch goal with
  | |- solves _ _ _ _ => apply (solves_ext _ _ _ _ _ (proj1 known)); intros
  | |- _ => unfold g, h; rewrite !(proj1 (proj2 known)) by lra
  end.
