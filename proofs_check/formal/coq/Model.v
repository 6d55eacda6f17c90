(** The model of "Allocation Policies in Blood Transfusion": the generator, the weights and the recursion.

    Statements.v speaks of nothing but what is defined here, or for [freshest] in Policies.v. To trust it, read them. *)

Require Export Reals.
From Coquelicot Require Export Coquelicot.
Open Scope R_scope.

(** * Sums and binomial coefficients *)

(** f 0 + ... + f (stop - 1), and f start + ... + f (stop - 1). An empty sum is 0. *)
Fixpoint sum (stop : nat) (f : nat -> R) : R := match stop with O => 0 | S n => sum n f + f n end.
Definition from (start : nat) (f : nat -> R) (n : nat) : R := f (start + n)%nat.
Definition sum_from (start stop : nat) (f : nat -> R) : R := sum (stop - start) (from start f).

(** Pascal's rule, which makes it 0 for k > n. *)
Fixpoint choose (n k : nat) : R :=
  match n, k with _, O => 1 | O, S _ => 0 | S n', S k' => choose n' k' + choose n' k end.

Definition factorial (n : nat) : R := INR (fact n).

(** * The rates of supply and demand, the threshold, and the argument of a transform *)

Class parameters := { lam : R; mu : R; T : R; theta : R }.
Class admissible (P : parameters) : Prop :=
  { lam_positive : 0 < lam; mu_positive : 0 < mu; T_positive : 0 < T; theta_positive : 0 < theta }.

(** The two-sided limit of a formula f as mu tends to lam. The other parameters stay. *)
Definition with_demand (P : parameters) (rate : R) : parameters :=
  {| lam := lam; mu := rate; T := T; theta := theta |}.
Definition tends_to {P : parameters} (f : parameters -> R) (limit : R) : Prop :=
  is_lim (fun rate => f (with_demand P rate)) lam limit.

Section Model.
Context {P : parameters}.

(** * The generator

    W falls at unit speed, and at the rate mu it jumps up by an Exp(lam) amount. A function of W is f on [0, T] and
    the constant [above] beyond T. Below, s stands for theta, or for 0 in a probability. *)

Definition jump (size : R) : R := lam * exp (- lam * size).

Definition after_jump (f : R -> R) (above x : R) : R :=
  RInt (fun y => f y * jump (y - x)) x T + above * (1 - RInt jump 0 (T - x)).

Definition generator (f : R -> R) (above x : R) : R := - Derive f x + mu * (after_jump f above x - f x).

(** A differentiable f is integrable, so both [Derive] and [RInt] have their true values here. *)
Definition solves (s at_zero above : R) (f : R -> R) : Prop :=
  (forall x, ex_derive f x) /\ f 0 = at_zero /\ forall x, 0 <= x <= T -> generator f above x = s * f x.

(** [iota] picks the one real number with a property. *)
Definition solution (s at_zero above x : R) : R := iota (fun v : R => exists f, solves s at_zero above f /\ f x = v).

(** W hits 0 first, (11); W passes T first, (12). Then the same from just after an outdate. *)
Definition g (x s : R) : R := solution s 1 0 x.
Definition h (x s : R) : R := solution s 0 1 x.
Definition outdates (s : R) : R := after_jump (fun x => g x s) 0 0.
Definition empties (s : R) : R := after_jump (fun x => h x s) 1 0.

(** * The weights, E[exp (- s * length); count = n], of a residual busy, a busy and an idle period *)

(** Of supply and demand, the stream with this rate comes first. *)
Definition race_until (rate s t : R) : R := RInt (fun x => rate * exp (- (lam + mu + s) * x)) 0 t.
Definition race (rate s : R) : R := Lim (race_until rate s) p_infty.

Definition residual_weight (s : R) (m : nat) : R := outdates s ^ m * empties s.
Definition busy_weight (s : R) (n : nat) : R := match n with O => h T s | S m => g T s * residual_weight s m end.
Definition idle_weight (s : R) (l : nat) : R := race mu s ^ l * race lam s.

(** * The recursion

    A unit in Stage 2 has nu units ahead of it when an idle period begins. It is issued if demand wins nu + 1 races.
    Otherwise l <= nu demands shorten the queue, and the next busy period adds its n outdates. After k idle periods
    the unit is discarded. It starts behind the outdates of a residual busy period. *)

Definition issued (nu : nat) : R := race mu theta ^ (nu + 1).
Definition carry (f : nat -> R) (nu : nat) : R :=
  sum (nu + 1) (fun l => idle_weight theta l * Series (fun n => busy_weight theta n * f (nu + n - l)%nat)).
Definition step (f : nat -> R) (nu : nat) : R := issued nu + carry f nu.
Definition on_arrival (f : nat -> R) : R := Series (fun nu => residual_weight theta nu * f nu).

Fixpoint remaining (nu k : nat) : R := match k with O => 1 | S k' => step (fun ahead => remaining ahead k') nu end.
Definition modified (k : nat) : R := on_arrival (fun nu => remaining nu k).
Definition stage2 : R := Lim_seq modified.

(** * The paper's names for these *)

Definition p := empties 0.
Definition g_hat := outdates theta / outdates 0.
Definition h_hat := empties theta / empties 0.
Definition PM m := residual_weight 0 m.
Definition PN n := busy_weight 0 n.
Definition PL l := idle_weight 0 l.
Definition r_m m := residual_weight theta m / PM m.
Definition z_n n := busy_weight theta n / PN n.
Definition i_l l := idle_weight theta l / PL l.
Definition r_hat := Series (residual_weight theta).
Definition z_hat := Series (busy_weight theta).
Definition i_hat := Series (idle_weight theta).
Definition phi nu i k := remaining nu (k + 1 - i).

(** The transform of the M/M/1 busy period, in which Theorem 4 has a closed form. *)
Definition delta := sqrt ((lam + mu + theta) ^ 2 - 4 * lam * mu).
Definition busy_period := 2 * mu / (lam + mu + theta + delta).

(** Coq gives a value to x / 0 and to a series, an integral or a limit that does not exist. None above is of that
    kind. The theorem [model] proves it; that [modified] has a limit is part of [theorem4]. *)
Definition well_defined : Prop :=
  (forall s, s = theta \/ s = 0 ->
     (forall at_zero above, (at_zero, above) = (1, 0) \/ (at_zero, above) = (0, 1) ->
        (exists f, solves s at_zero above f) /\
        (forall f x, solves s at_zero above f -> 0 <= x <= T -> solution s at_zero above x = f x) /\
        ex_RInt (fun y => solution s at_zero above y * jump (y - 0)) 0 T) /\
     (forall rate, is_lim (race_until rate s) p_infty (race rate s))) /\
  (0 < outdates 0 /\ 0 < empties 0 /\ forall n, 0 < PM n /\ 0 < PN n /\ 0 < PL n) /\
  (ex_series (residual_weight theta) /\ ex_series (busy_weight theta) /\ ex_series (idle_weight theta)) /\
  (forall k, ex_series (fun nu => residual_weight theta nu * remaining nu k)) /\
  (forall k nu l, ex_series (fun n => busy_weight theta n * remaining (nu + n - l) k)).

(** * Abbreviations

    The theorem named beside each equates it with its printed definition, so these need not be read. *)

Definition alpha1 := (lam + mu + theta + delta) / 2 - lam.                                     (* alpha1 *)
Definition alpha2 := (lam + mu + theta - delta) / 2 - lam.                                     (* alpha2 *)
Definition balanced_delta := sqrt (theta * (theta + 4 * lam)).                                 (* lemma1_delta *)
Definition c1 := empties theta * race mu theta.                                                      (* eq35 *)
Definition c2 := outdates theta * race mu theta.                                                      (* eq35 *)

Definition leaf (nu omega : nat) := issued nu * choose (nu + 1) omega.
Definition xi i := Series (fun n => busy_weight theta n * (race mu theta ^ n * choose (n + 1) i)).      (* eq36 *)
Definition beta i := on_arrival (fun m => leaf m i).                                           (* eq37 *)

Fixpoint nest (last : nat -> R) (d w : nat) : R :=
  match d with O => last w | S d' => sum (w + 1) (fun j => xi j * nest last d' (w + 1 - j)) end.
Definition nested nu d omega := nest (leaf nu) d omega.                                        (* eq38 *)
Definition Y nu d := nested nu d 0.                                                            (* eq38 *)
Definition X d w := nest beta (d - 1) w.                                                       (* eq40 *)

End Model.
