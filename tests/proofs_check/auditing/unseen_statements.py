"""Textbook statements of queueing, inventory, reliability and probability, model-written without sight of the prover.

Each entry of TRUE and FALSE is `name: (left, relation, right)` or `name: (left, relation, right, case)`, where the
relation is one of "=", "<", "<=", ">", ">=" and the case is a dict of `inequality: True` and `symbol: expression`.
"""

from sympy import (
    Abs,
    Derivative,
    Integral,
    Limit,
    Max,
    Min,
    Product,
    Rational,
    Sum,
    Symbol,
    binomial,
    exp,
    factorial,
    gamma,
    log,
    oo,
    pi,
    sqrt,
)

lam = Symbol("lam", positive=True)  # arrival or failure rate
mu = Symbol("mu", positive=True)  # service or repair rate
rho = Symbol("rho", positive=True)  # traffic intensity
a = Symbol("a", positive=True)  # offered load, or Poisson mean
alpha = Symbol("alpha", positive=True)  # shape
beta = Symbol("beta", positive=True)  # second shape
sigma = Symbol("sigma", positive=True)  # standard deviation
p = Symbol("p", positive=True)  # probability
q = Symbol("q", positive=True)  # probability
s = Symbol("s", positive=True)  # transform variable
z = Symbol("z", positive=True)  # generating-function variable
t = Symbol("t", positive=True)
x = Symbol("x", positive=True)
y = Symbol("y", positive=True)
u = Symbol("u", real=True)
v = Symbol("v", real=True)
A = Symbol("A", positive=True)  # fixed cost of an order
D = Symbol("D", positive=True)  # demand rate, or largest demand
Q = Symbol("Q", positive=True)  # order quantity
h = Symbol("h", positive=True)  # holding or overage cost
b = Symbol("b", positive=True)  # backorder or underage cost
ES = Symbol("ES", positive=True)  # mean service time
ES2 = Symbol("ES2", positive=True)  # second moment of the service time
n = Symbol("n", integer=True, nonnegative=True)
k = Symbol("k", integer=True, nonnegative=True)
i = Symbol("i", integer=True, positive=True)
m = Symbol("m", integer=True, positive=True)
c = Symbol("c", integer=True, positive=True)  # servers
K = Symbol("K", integer=True, positive=True)  # capacity


def _poisson(count, mean):
    return exp(-mean) * mean**count / factorial(count)


def _binomial(count, trials):
    return binomial(trials, count) * p**count * (1 - p) ** (trials - count)


def _erlang_density(phases, time):
    return lam**phases * time ** (phases - 1) * exp(-lam * time) / factorial(phases - 1)


def _normal_density(point):
    return exp(-(point**2) / 2) / sqrt(2 * pi)


def _erlang_b(servers, load):
    return load**servers / factorial(servers) / Sum(load**k / factorial(k), (k, 0, servers))


def _erlang_c(servers, load):
    waiting = load**servers / factorial(servers) * servers / (servers - load)
    return waiting / (Sum(load**k / factorial(k), (k, 0, servers - 1)) + waiting)


def _blocking(capacity):
    return rho**capacity / Sum(rho**k, (k, 0, capacity))


def _eoq_cost(quantity):
    return A * D / quantity + h * quantity / 2


_EOQ = sqrt(2 * A * D / h)
_GAMMA_DENSITY = lam**alpha * x ** (alpha - 1) * exp(-lam * x) / gamma(alpha)
_NORMAL_TAIL = Integral(_normal_density(u), (u, x, oo))
_NEWSVENDOR_COST = h * Integral((Q - x) * lam * exp(-lam * x), (x, 0, Q)) + b * Integral(
    (x - Q) * lam * exp(-lam * x), (x, Q, oo)
)
_AVAILABILITY = mu / (lam + mu) + lam / (lam + mu) * exp(-(lam + mu) * t)
_ERLANG2_RENEWAL = lam * t / 2 - (1 - exp(-2 * lam * t)) / 4
_PK_WAIT = lam * ES2 / (2 * (1 - lam * ES))

TRUE = {
    # Identities: queues
    "mm1_mean_number": (Sum(k * (1 - rho) * rho**k, (k, 0, oo)), "=", rho / (1 - rho), {rho < 1: True}),
    "mm1_variance": (
        Sum(k**2 * (1 - rho) * rho**k, (k, 0, oo)) - (rho / (1 - rho)) ** 2,
        "=",
        rho / (1 - rho) ** 2,
        {rho < 1: True},
    ),
    "mm1_tail": (Sum((1 - rho) * rho**k, (k, n, oo)), "=", rho**n, {rho < 1: True}),
    "mm1_mean_sojourn": (
        Integral(t * (mu - lam) * exp(-(mu - lam) * t), (t, 0, oo)),
        "=",
        1 / (mu - lam),
        {lam < mu: True},
    ),
    "mm1_sojourn_density_as_erlang_mixture": (
        Sum((1 - rho) * rho**k * mu * _poisson(k, mu * t), (k, 0, oo)),
        "=",
        mu * (1 - rho) * exp(-mu * (1 - rho) * t),
        {rho < 1: True},
    ),
    "mm1_busy_period_transform_solves_kendall": (
        z,
        "=",
        mu / (mu + s + lam - lam * z),
        {z: (lam + mu + s - sqrt((lam + mu + s) ** 2 - 4 * lam * mu)) / (2 * lam)},
    ),
    "mm1k_mean_number": (
        Sum(k * rho**k, (k, 0, K)) / Sum(rho**k, (k, 0, K)),
        "=",
        rho / (1 - rho) - (K + 1) * rho ** (K + 1) / (1 - rho ** (K + 1)),
        {rho < 1: True},
    ),
    "mm1k_blocking_at_unit_load": (Limit((1 - rho) * rho**K / (1 - rho ** (K + 1)), rho, 1), "=", 1 / (K + 1)),
    "mmc_queue_length_series": (
        Sum((k - c) * a**k / (factorial(c) * c ** (k - c)), (k, c, oo)),
        "=",
        a ** (c + 1) / (factorial(c - 1) * (c - a) ** 2),
        {a < c: True},
    ),
    "mm_infinity_product_form": (Product(lam / (i * mu), (i, 1, m)), "=", (lam / mu) ** m / factorial(m)),
    "erlang_b_recursion": (_erlang_b(n + 1, a), "=", a * _erlang_b(n, a) / (n + 1 + a * _erlang_b(n, a))),
    "erlang_b_integral_form": (1 / _erlang_b(c, a), "=", Integral(exp(-x) * (1 + x / a) ** c, (x, 0, oo))),
    "erlang_c_from_erlang_b": (
        _erlang_c(c, a),
        "=",
        c * _erlang_b(c, a) / (c - a * (1 - _erlang_b(c, a))),
        {a < c: True},
    ),
    "erlang_c_two_servers": (_erlang_c(2, 2 * rho), "=", 2 * rho**2 / (1 + rho), {rho < 1: True}),
    "pollaczek_khinchine_exponential_service": (
        _PK_WAIT,
        "=",
        lam / (mu * (mu - lam)),
        {ES: 1 / mu, ES2: 2 / mu**2, lam < mu: True},
    ),
    "md1_mean_wait_from_transform": (
        Limit((1 - (1 - rho) * s / (s - rho + rho * exp(-s))) / s, s, 0),
        "=",
        rho / (2 * (1 - rho)),
        {rho < 1: True},
    ),
    "arrivals_during_exponential_service": (
        Integral(_poisson(n, lam * t) * mu * exp(-mu * t), (t, 0, oo)),
        "=",
        mu / (lam + mu) * (lam / (lam + mu)) ** n,
    ),
    # Identities: inventory
    "eoq_first_order_condition": (Derivative(_eoq_cost(Q), Q), "=", 0, {Q: _EOQ}),
    "eoq_sensitivity": (_eoq_cost(x * _EOQ) / _eoq_cost(_EOQ), "=", (x + 1 / x) / 2),
    "eoq_with_backorders_optimal_cost": (
        A * D / Q + h * Q * (b / (b + h)) ** 2 / 2 + b * Q * (h / (b + h)) ** 2 / 2,
        "=",
        sqrt(2 * A * D * h * b / (b + h)),
        {Q: sqrt(2 * A * D * (b + h) / (h * b))},
    ),
    "newsvendor_exponential_optimal_cost": (_NEWSVENDOR_COST, "=", h * log(1 + b / h) / lam, {Q: log(1 + b / h) / lam}),
    "newsvendor_uniform_expected_sales": (Integral(Min(x, Q) / D, (x, 0, D)), "=", Q - Q**2 / (2 * D), {Q <= D: True}),
    "exponential_expected_shortage": (
        Integral(Max(x - Q, 0) * lam * exp(-lam * x), (x, 0, oo)),
        "=",
        exp(-lam * Q) / lam,
    ),
    "normal_loss_function": (
        Integral((u - x) * _normal_density(u), (u, x, oo)),
        "=",
        _normal_density(x) - x * _NORMAL_TAIL,
    ),
    # Identities: distributions and transforms
    "poisson_second_moment": (Sum(k**2 * _poisson(k, a), (k, 0, oo)), "=", a + a**2),
    "poisson_generating_function": (Sum(z**k * _poisson(k, a), (k, 0, oo)), "=", exp(a * (z - 1))),
    "poisson_superposition": (Sum(_poisson(k, lam) * _poisson(n - k, mu), (k, 0, n)), "=", _poisson(n, lam + mu)),
    "poisson_thinning": (Sum(_poisson(k, a) * _binomial(n, k), (k, n, oo)), "=", _poisson(n, a * p), {p < 1: True}),
    "binomial_mean": (Sum(k * _binomial(k, m), (k, 0, m)), "=", m * p, {p < 1: True}),
    "binomial_void_probability_limit": (Limit((1 - a / m) ** m, m, oo), "=", exp(-a)),
    "geometric_generating_function": (
        Sum(p * (1 - p) ** (i - 1) * z**i, (i, 1, oo)),
        "=",
        p * z / (1 - (1 - p) * z),
        {p < 1: True, z <= 1: True},
    ),
    "negative_binomial_total_mass": (
        Sum(binomial(k + m - 1, k) * p**m * (1 - p) ** k, (k, 0, oo)),
        "=",
        1,
        {p < 1: True},
    ),
    "exponential_moments": (Integral(x**n * lam * exp(-lam * x), (x, 0, oo)), "=", factorial(n) / lam**n),
    "exponential_mean_absolute_deviation": (
        Integral(Abs(x - 1 / lam) * lam * exp(-lam * x), (x, 0, oo)),
        "=",
        2 * exp(-1) / lam,
    ),
    "hypoexponential_density": (
        Integral(lam * exp(-lam * x) * mu * exp(-mu * (t - x)), (x, 0, t)),
        "=",
        lam * mu * (exp(-lam * t) - exp(-mu * t)) / (mu - lam),
        {lam < mu: True},
    ),
    "gamma_laplace_transform": (Integral(exp(-s * x) * _GAMMA_DENSITY, (x, 0, oo)), "=", (lam / (lam + s)) ** alpha),
    "erlang_tail_is_poisson_sum": (
        Integral(_erlang_density(m, x), (x, t, oo)),
        "=",
        Sum(_poisson(k, lam * t), (k, 0, m - 1)),
    ),
    "beta_integral": (
        Integral(x ** (alpha - 1) * (1 - x) ** (beta - 1), (x, 0, 1)),
        "=",
        gamma(alpha) * gamma(beta) / gamma(alpha + beta),
    ),
    # Identities: reliability and renewal
    "weibull_mean_life": (Integral(exp(-((lam * t) ** beta)), (t, 0, oo)), "=", gamma(1 + 1 / beta) / lam),
    "parallel_system_mean_life": (Integral(1 - (1 - exp(-lam * t)) ** m, (t, 0, oo)), "=", Sum(1 / i, (i, 1, m)) / lam),
    "availability_forward_equation": (
        Derivative(_AVAILABILITY, t),
        "=",
        mu * (1 - _AVAILABILITY) - lam * _AVAILABILITY,
    ),
    "poisson_renewal_density": (Sum(_erlang_density(i, t), (i, 1, oo)), "=", lam),
    "erlang2_renewal_equation": (
        _ERLANG2_RENEWAL,
        "=",
        Integral((1 + _ERLANG2_RENEWAL.subs(t, t - x)) * _erlang_density(2, x), (x, 0, t)),
    ),
    "erlang2_elementary_renewal_theorem": (Limit(_ERLANG2_RENEWAL / t, t, oo), "=", lam / 2),
    # Inequalities: queues
    "mm1_number_convex_in_load": (Derivative(rho / (1 - rho), rho, 2), ">", 0, {rho < 1: True}),
    "mm1_wait_decreasing_in_service_rate": (Derivative(lam / (mu * (mu - lam)), mu), "<", 0, {lam < mu: True}),
    "mm1_square_root_capacity_is_optimal": (
        b * mu + h * lam / (mu - lam),
        ">=",
        b * lam + 2 * sqrt(b * h * lam),
        {lam < mu: True},
    ),
    "mm2_beats_two_separate_queues": (1 / (mu * (1 - rho**2)), "<", 1 / (mu * (1 - rho)), {rho < 1: True}),
    "mm1k_blocking_decreasing_in_capacity": (_blocking(K + 1), "<", _blocking(K)),
    "mm1k_blocking_below_mm1_tail": ((1 - rho) * rho**K / (1 - rho ** (K + 1)), "<", rho**K, {rho < 1: True}),
    "erlang_b_decreasing_in_servers": (_erlang_b(n + 1, a), "<", _erlang_b(n, a)),
    "erlang_b_carried_load_below_servers": (a * (1 - _erlang_b(c, a)), "<", c),
    "erlang_b_three_servers_increasing_in_load": (Derivative(_erlang_b(3, a), a), ">", 0),
    "erlang_c_above_erlang_b": (_erlang_c(c, a), ">", _erlang_b(c, a), {a < c: True}),
    "deterministic_service_minimises_wait": (
        _PK_WAIT,
        ">=",
        lam * ES**2 / (2 * (1 - lam * ES)),
        {ES2 >= ES**2: True, lam * ES < 1: True},
    ),
    "kingman_bound_for_mm1": (
        lam / (mu * (mu - lam)),
        "<=",
        lam * (1 / lam**2 + 1 / mu**2) / (2 * (1 - lam / mu)),
        {lam < mu: True},
    ),
    "mm1_tail_below_heavy_traffic_exponential": (rho**n, "<=", exp(-n * (1 - rho)), {rho < 1: True}),
    # Inequalities: inventory
    "eoq_is_global_minimum": (_eoq_cost(Q), ">=", sqrt(2 * A * D * h)),
    "eoq_cost_convex": (_eoq_cost(p * x + (1 - p) * y), "<=", p * _eoq_cost(x) + (1 - p) * _eoq_cost(y), {p < 1: True}),
    "power_of_two_policy_within_six_percent": (
        (x + 1 / x) / 2,
        "<=",
        3 / (2 * sqrt(2)),
        {x >= 1 / sqrt(2): True, x <= sqrt(2): True},
    ),
    "risk_pooling_with_correlation": (sqrt(x**2 + y**2 + 2 * u * x * y), "<=", x + y, {u >= -1: True, u <= 1: True}),
    "newsvendor_exponential_cost_convex": (Derivative(_NEWSVENDOR_COST, Q, 2), ">", 0),
    "scarf_bound_for_exponential_demand": (
        exp(-lam * Q) / lam,
        "<=",
        (sqrt(1 / lam**2 + (Q - 1 / lam) ** 2) - (Q - 1 / lam)) / 2,
    ),
    "scarf_cost_lower_bound": (h * u + (h + b) * (sqrt(sigma**2 + u**2) - u) / 2, ">=", sigma * sqrt(h * b)),
    "positive_part_is_nonexpansive": (Abs(Max(u, 0) - Max(v, 0)), "<=", Abs(u - v)),
    # Inequalities: tails and moments
    "poisson_markov_bound": (Sum(_poisson(k, a), (k, m, oo)), "<=", a / m),
    "poisson_chernoff_bound": (Sum(_poisson(k, a), (k, m, oo)), "<=", exp(m - a) * (a / m) ** m, {a < m: True}),
    "bennett_implies_bernstein": ((1 + x) * log(1 + x) - x, ">=", x**2 / (2 + 2 * x / 3)),
    "normal_tail_upper_bound": (_NORMAL_TAIL, "<", _normal_density(x) / x),
    "normal_tail_lower_bound": (_NORMAL_TAIL, ">", x * _normal_density(x) / (1 + x**2)),
    "hoeffding_lemma_for_a_fair_sign": ((exp(u) + exp(-u)) / 2, "<=", exp(u**2 / 2)),
    "bernoulli_relative_entropy_nonnegative": (
        p * log(p / q) + (1 - p) * log((1 - p) / (1 - q)),
        ">=",
        0,
        {p < 1: True, q < 1: True},
    ),
    "gamma_transform_jensen_bound": ((lam / (lam + s)) ** alpha, ">", exp(-s * alpha / lam)),
    "stirling_lower_bound": (factorial(m), ">", sqrt(2 * pi * m) * m**m * exp(-m)),
    # Inequalities: reliability and renewal
    "series_system_union_bound": (1 - (1 - p) ** m, "<=", m * p, {p < 1: True}),
    "two_of_three_beats_one_good_component": (3 * p**2 - 2 * p**3, ">", p, {p > Rational(1, 2): True, p < 1: True}),
    "cold_standby_beats_hot_standby": ((1 + lam * t) * exp(-lam * t), ">", 2 * exp(-lam * t) - exp(-2 * lam * t)),
    "hyperexponential_hazard_nonincreasing": (
        Derivative(
            (p * lam * exp(-lam * t) + (1 - p) * mu * exp(-mu * t)) / (p * exp(-lam * t) + (1 - p) * exp(-mu * t)), t
        ),
        "<=",
        0,
        {p < 1: True},
    ),
    "weibull_new_better_than_used": (
        exp(-((x + y) ** beta)),
        "<=",
        exp(-(x**beta)) * exp(-(y**beta)),
        {beta >= 1: True},
    ),
    "expected_maximum_of_exponentials_log_bound": (Sum(1 / i, (i, 1, m)) / lam, "<=", (1 + log(m)) / lam),
}

FALSE = {
    # Fails at rho = 1/2: 1/2 against 1.
    "mm1_queue_length_taken_for_number_in_system": (
        Sum((i - 1) * (1 - rho) * rho**i, (i, 1, oo)),
        "=",
        rho / (1 - rho),
        {rho < 1: True},
    ),
    # Fails at rho = 1/2, K = 1: 3/2 against 1.
    "mm1k_normaliser_off_by_one": (Sum(rho**k, (k, 0, K)), "=", (1 - rho**K) / (1 - rho), {rho < 1: True}),
    # Fails at n = 1, a = 1: 1/5 against 1/3.
    "erlang_b_recursion_off_by_one": (_erlang_b(n + 1, a), "=", a * _erlang_b(n, a) / (n + a * _erlang_b(n, a))),
    # Fails at A = D = h = 1: sqrt(2) against sqrt(2)/2.
    "eoq_cost_counting_holding_only": (_eoq_cost(Q), "=", sqrt(A * D * h / 2), {Q: _EOQ}),
    # Fails at b = 3, h = 1, lam = 1: 1/4 against 3/4.
    "newsvendor_costs_swapped": (Integral(lam * exp(-lam * x), (x, 0, Q)), "=", b / (b + h), {Q: log(1 + h / b) / lam}),
    # Fails at Q = 2, D = 1: 1/2 against 0.
    "uniform_expected_sales_for_any_order": (Integral(Min(x, Q) / D, (x, 0, D)), "=", Q - Q**2 / (2 * D)),
    # Fails at a = 1: 5 against 4.
    "poisson_third_moment_wrong_coefficient": (Sum(k**3 * _poisson(k, a), (k, 0, oo)), "=", a**3 + 2 * a**2 + a),
    # Fails at p = 1/2: 1 against 2.
    "geometric_mean_wrong_support": (Sum(k * p * (1 - p) ** k, (k, 0, oo)), "=", 1 / p, {p < 1: True}),
    # Fails at m = lam = t = 1: 1/e against 2/e.
    "erlang_tail_one_term_too_many": (
        Integral(_erlang_density(m, x), (x, t, oo)),
        "=",
        Sum(_poisson(k, lam * t), (k, 0, m)),
    ),
    # Fails at alpha = lam = 1: 2 against 1.
    "gamma_second_moment_taken_for_variance": (Integral(x**2 * _GAMMA_DENSITY, (x, 0, oo)), "=", alpha / lam**2),
    # Fails at rho = 2: -2 against 0.
    "mm1_number_convex_without_stability": (Derivative(rho / (1 - rho), rho, 2), ">", 0),
    # Fails at a = 2: -9/125 against 0.
    "erlang_b_convex_in_load": (Derivative(_erlang_b(2, a), a, 2), ">=", 0),
    # Fails at c = 1, a = 1/2: 1/2 against 1/2.
    "erlang_c_strictly_below_utilisation": (_erlang_c(c, a), "<", a / c, {a < c: True}),
    # Fails at lam = 1/2, ES = 1, ES2 = 4: 2 against 1.
    "exponential_service_maximises_wait": (
        _PK_WAIT,
        "<=",
        lam * ES**2 / (1 - lam * ES),
        {ES2 >= ES**2: True, lam * ES < 1: True},
    ),
    # Fails at x = sqrt(2): 1.06066 against 1.06.
    "power_of_two_bound_rounded_down": (
        (x + 1 / x) / 2,
        "<=",
        Rational(106, 100),
        {x >= 1 / sqrt(2): True, x <= sqrt(2): True},
    ),
    # Fails at a = 5, m = 1: 0.993 against 0.092.
    "poisson_chernoff_bound_below_the_mean": (Sum(_poisson(k, a), (k, m, oo)), "<=", exp(m - a) * (a / m) ** m),
    # Fails at x = 1/10: 0.460 against 0.397.
    "normal_tail_below_density": (_NORMAL_TAIL, "<=", _normal_density(x)),
    # Fails at p = 1/4: 5/32 against 1/4.
    "two_of_three_always_beats_one_component": (3 * p**2 - 2 * p**3, ">=", p, {p < 1: True}),
    # Fails at beta = 1/2, x = y = 1: 0.243 against 0.135.
    "weibull_new_better_than_used_for_any_shape": (exp(-((x + y) ** beta)), "<=", exp(-(x**beta)) * exp(-(y**beta))),
    # Fails at lam = t = 1: 0.284 against 1/2.
    "renewal_function_above_its_linear_rate": (_ERLANG2_RENEWAL, ">=", lam * t / 2),
}
