(** Each statement of Statements.v, from the results of the file that is imported above it.

    `rbc-audit formal` copies the theorems that were asked for, and adds the conjunction of a lemma's parts. *)

From RBC Require Import Statements.

From RBC Require Import Recursion.

Theorem model : model_statement.
Proof. exact (@model_is_well_defined). Qed.

From RBC Require Import Passage.

Theorem alpha1 : alpha1_statement.
Proof. conclude with discounted by (generalize theta_is; lra). Qed.

Theorem alpha2 : alpha2_statement.
Proof. conclude with discounted by (generalize theta_is; lra). Qed.

Theorem eq13 : eq13_statement.
Proof. conclude with discounted by (passage eq13_solves; same_in_alphas). Qed.

Theorem eq14 : eq14_statement.
Proof.
  conclude with misprinted by
    (passage eq14_solves;
     first [same_in_alphas | intros E; apply (eq14_misprint x); [assumption|rewrite E; unfold misprinted_den; same]]).
Qed.

Theorem eq15 : eq15_statement.
Proof.
  conclude with plain by (assert (N : lam <> mu) by assumption; passage (eq15_solves N); same_in_alphas).
Qed.

Theorem eq16 : eq16_statement.
Proof.
  conclude with plain by
    (assert (N : lam <> mu) by assumption; passage (eq16_solves N); try passage (eq15_solves N); same_in_alphas).
Qed.

From RBC Require Import Lemma1.

Theorem lemma1_g : lemma1_g_statement.
Proof. conclude with cycle_facts by lemma1_holds. Qed.

Theorem lemma1_g_limit : lemma1_g_limit_statement.
Proof. limit (@g_hat_limit) with cycle_facts by lemma1_holds. Qed.

Theorem lemma1_h : lemma1_h_statement.
Proof. conclude with cycle_facts by lemma1_holds. Qed.

Theorem lemma1_h_limit : lemma1_h_limit_statement.
Proof. limit (@h_hat_limit) with cycle_facts by lemma1_holds. Qed.

Theorem lemma1_delta : lemma1_delta_statement.
Proof. conclude with ranges by (cycle_facts; same). Qed.

Theorem eq17 : eq17_statement.
Proof. conclude with plain by eq17_holds. Qed.

Theorem eq17_limit : eq17_limit_statement.
Proof. limit (@p_limit) with plain by eq17_holds. Qed.

Theorem lemma1_integral_g : lemma1_integral_g_statement.
Proof. conclude with cycle_facts by first_jump (@eq13_solves). Qed.

Theorem lemma1_integral_h : lemma1_integral_h_statement.
Proof. conclude with cycle_facts by first_jump (@eq14_solves). Qed.

Theorem lemma1_complement : lemma1_complement_statement.
Proof. conclude with (destruct plain_total) by lra. Qed.

From RBC Require Import Periods.

Theorem eq18 : eq18_statement.
Proof. conclude with period_facts by propositions. Qed.

Theorem eq19 : eq19_statement.
Proof. conclude with period_facts by propositions. Qed.

Theorem eq20 : eq20_statement.
Proof. conclude with period_facts by (try series (residual_series at_theta) by propositions; propositions). Qed.

Theorem prop3_mass : prop3_mass_statement.
Proof. conclude with period_facts by (series (residual_series at_zero) by propositions; propositions). Qed.

Theorem prop3_total : prop3_total_statement.
Proof. conclude with period_facts by (series (residual_series at_theta) by propositions; propositions). Qed.

Theorem eq21 : eq21_statement.
Proof. conclude with period_facts by propositions. Qed.

Theorem eq22 : eq22_statement.
Proof. conclude with period_facts by propositions. Qed.

Theorem eq23 : eq23_statement.
Proof. conclude with period_facts by propositions. Qed.

Theorem prop4_mass : prop4_mass_statement.
Proof. conclude with period_facts by (series (busy_series at_zero) by by_count; propositions). Qed.

Theorem prop4_total : prop4_total_statement.
Proof. conclude with period_facts by (series (busy_series at_theta) by by_count; propositions). Qed.

Theorem eq42 : eq42_statement.
Proof. conclude with period_facts by propositions. Qed.

Theorem eq24 : eq24_statement.
Proof. conclude with period_facts by propositions. Qed.

Theorem eq25 : eq25_statement.
Proof. conclude with period_facts by propositions. Qed.

Theorem eq26 : eq26_statement.
Proof. conclude with period_facts by propositions. Qed.

Theorem prop5_mass : prop5_mass_statement.
Proof. conclude with period_facts by (series (idle_series at_zero) by propositions; propositions). Qed.

Theorem prop5_total : prop5_total_statement.
Proof. conclude with period_facts by (series (idle_series at_theta) by propositions; propositions). Qed.

From RBC Require Import Recursion.

Theorem eq33 : eq33_statement.
Proof.
  conclude with ranges by (series (arrival_converges _ (remaining_bounded k)) by (weights; same); reflexivity).
Qed.

Theorem eq34 : eq34_statement.
Proof.
  conclude with ranges by
    (through_cycle (remaining_bounded (k - i)) at nu by (weights; same);
     weights; replace (k + 1 - i)%nat with (S (k - i)) by lia; cbn [remaining]; unfold step; weights; same).
Qed.

Theorem eq35 : eq35_statement.
Proof. conclude with period_facts by propositions. Qed.

Theorem eq52 : eq52_statement.
Proof.
  conclude with period_facts by
    (repeat match goal with |- context [sum ?n ?f] =>
              replace (sum n f) with (i_hat * (1 - issued nu))
                by (rewrite <- outlasted; apply sum_ext; [reflexivity|intros; propositions])
            end;
     first [weights; propositions | intros E; apply (eq52_misprint nu); [assumption|rewrite E; weights; same]]).
Qed.

From RBC Require Import Lemma3.

Theorem eq44 : eq44_statement.
Proof. conclude with idtac by binomials nu n omega. Qed.

Theorem eq45 : eq45_statement.
Proof. conclude with idtac by binomials nu n omega. Qed.

Theorem lemma3_base : lemma3_base_statement.
Proof. conclude with idtac by (apply (by_difference (eq_sym (pascal (n + 1) omega))); same). Qed.

Theorem lemma3_step : lemma3_step_statement.
Proof. conclude with idtac by binomials nu n omega. Qed.

Theorem lemma3_vandermonde : lemma3_vandermonde_statement.
Proof. conclude with idtac by binomials nu n omega. Qed.

From RBC Require Import Lemma4.

Theorem eq36 : eq36_statement.
Proof. conclude with moment_facts by moments. Qed.

Theorem eq37 : eq37_statement.
Proof. conclude with moment_facts by moments. Qed.

Theorem eq46 : eq46_statement.
Proof.
  conclude with moment_facts by
    (match goal with |- context [choose _ ?i] => series (xi_converges i) by (weights; same) end; moments).
Qed.

Theorem eq47 : eq47_statement.
Proof.
  conclude with moment_facts by
    (match goal with |- context [choose _ ?i] => series (beta_converges i) by (weights; same) end; moments).
Qed.

From RBC Require Import Theorem3.

Theorem eq38 : eq38_statement.
Proof. conclude with ranges by (try (destruct d; try lia); open_nest). Qed.

Theorem eq38_literal : eq38_literal_statement.
Proof. conclude with ranges by open_nest. Qed.

Theorem eq38_none : eq38_none_statement.
Proof. conclude with ranges by open_nest. Qed.

Theorem eq38_one : eq38_one_statement.
Proof. conclude with ranges by open_nest. Qed.

Theorem eq40 : eq40_statement.
Proof. conclude with ranges by (destruct d as [|[|d]]; try lia; open_nest). Qed.

Theorem eq40_literal : eq40_literal_statement.
Proof. conclude with ranges by open_nest. Qed.

Theorem x_recursion : x_recursion_statement.
Proof. conclude with ranges by (destruct d as [|[|d]]; try lia; open_nest). Qed.

Theorem eq48 : eq48_statement.
Proof.
  conclude with ranges by
    (through_cycle (Y_bounded i) at nu by same; rewrite lemma5_holds; weights; same).
Qed.

Theorem eq49 : eq49_statement.
Proof. conclude with ranges by (try series (eq49_series nu omega) by (weights; same); innermost nu omega). Qed.

Theorem eq50 : eq50_statement.
Proof.
  conclude with ranges by
    (first [ match goal with _ : (?j < _)%nat |- _ => series (eq50_series nu omega j) by (weights; same) end
           | innermost nu omega ]).
Qed.

Theorem lemma5_innermost : lemma5_innermost_statement.
Proof. conclude with ranges by innermost nu omega. Qed.

Theorem eq39 : eq39_statement.
Proof.
  conclude with ranges by
    (unfold phi; rewrite Nat.add_sub, theorem3_holds; unfold combination;
     rewrite race_is, ?(Rmult_comm z_hat i_hat); same).
Qed.

From RBC Require Import Theorem4.

Theorem eq61 : eq61_statement.
Proof.
  conclude with ranges by (rewrite eq61_holds, race_is, ?(Rmult_comm z_hat i_hat) by assumption; same).
Qed.

Theorem theorem1_transform : theorem1_transform_statement.
Proof. conclude with ranges by convergence. Qed.

Theorem theorem4 : theorem4_statement.
Proof. conclude with limit_facts by first [convergence | same_limit]. Qed.

Theorem closed_form_fixed_point : closed_form_fixed_point_statement.
Proof.
  conclude with limit_facts by
    (through_cycle fixed_bounded at nu by (unfold fixed; weights; same);
     apply (by_difference (fixed_point nu)); unfold step; set (carried := carry fixed nu); unfold fixed; weights; same).
Qed.

Theorem closed_form_root : closed_form_root_statement.
Proof. conclude with limit_facts by first [exact other_root | convergence]. Qed.

Theorem closed_form_transform : closed_form_transform_statement.
Proof.
  conclude with limit_facts by
    (series (arrival_converges _ fixed_bounded) by (unfold fixed; same); rewrite arrival_fixed; same_limit).
Qed.

Theorem closed_form_series : closed_form_series_statement.
Proof. conclude with limit_facts by same_limit. Qed.

From RBC Require Import Exchange.

Theorem freshest : freshest_statement.
Proof.
  split; [|split]; intros; [eapply lifo_is_best; now eauto|apply lifo_is_a_policy|apply life_left_is_a_gain].
Qed.
