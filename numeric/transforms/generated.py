"""The derived results as lambdified mpmath code. Do not edit: `generating.py` writes it.

`forms.py` says how a form is chosen. Each is kept as text, so that only the one in use is compiled.
"""

# ruff: noqa: E501
# fmt: off
FORMS: dict[str, dict[str, str | None]] = {
    "outdating-pdf": {
        "": """
def outdating_pdf(lam, mu, T, x, theta, delta, k):
    x0 = lam*exp(T*lam)
    return [x0*(lam - mu)*exp(-lam*x)*exp(mu*x)/(-mu*exp(T*mu) + x0)]
""",
        "lam = mu": """
def outdating_pdf(lam, mu, T, x, theta, delta, k):
    return [lam/(T*lam + 1)]
""",
        "x > T": """
def outdating_pdf(lam, mu, T, x, theta, delta, k):
    x0 = exp(T*mu)
    x1 = lam*exp(T*lam)
    return [x0*x1*(lam - mu)*exp(-lam*x)/(-mu*x0 + x1)]
""",
        "lam = mu, x > T": """
def outdating_pdf(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    return [lam*exp(x0)*exp(-lam*x)/(x0 + 1)]
""",
    },
    "hit-zero-lt": {
        "": """
def hit_zero_lt(lam, mu, T, x, theta, delta, k):
    x0 = (mpf(1)/mpf(2))*delta
    x1 = (mpf(1)/mpf(2))*lam
    x2 = (mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta
    x3 = x1 + x2
    x4 = -x0 + x3
    x5 = x0 - x1 + x2
    x6 = T*x5
    x7 = x0 + x3
    x8 = (mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta - x0 - x1
    x9 = T*x8
    return [(x4*exp(-x*x8 - x6) - x7*exp(-x*x5 - x9))/(x4*exp(-x6) - x7*exp(-x9))]
""",
        "lam = mu": """
def hit_zero_lt(lam, mu, T, x, theta, delta, k):
    x0 = (mpf(1)/mpf(2))*delta
    x1 = (mpf(1)/mpf(2))*theta
    x2 = lam - x0 + x1
    x3 = x0 + x1
    x4 = T*x3
    x5 = lam + x3
    x6 = x0 - x1
    x7 = T*x6
    return [(x2*exp(x*x6 - x4) - x5*exp(-x*x3 + x7))/(x2*exp(-x4) - x5*exp(x7))]
""",
        "T = 0": """
def hit_zero_lt(lam, mu, T, x, theta, delta, k):
    x0 = delta*x
    x1 = (mpf(1)/mpf(2))*x
    x2 = exp(x0)
    return [(mpf(1)/mpf(2))*(delta*x2 + delta - lam*x2 + lam - mu*x2 + mu - theta*x2 + theta)*exp(-mpf(1)/mpf(2)*x0)*exp(lam*x1)*exp(-mu*x1)*exp(-theta*x1)/delta]
""",
        "theta = 0": """
def hit_zero_lt(lam, mu, T, x, theta, delta, k):
    x0 = mu*x
    x1 = lam*exp(T*lam)
    x2 = exp(T*mu)
    return [(mu*x2*exp(lam*x) - x1*exp(x0))*exp(-x0)/(mu*x2 - x1)]
""",
        "delta = 0": """
def hit_zero_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam + T*mu + T*theta + 2
    return [-(lam*x + mu*x + theta*x - x0)*exp((mpf(1)/mpf(2))*lam*x)*exp(-mpf(1)/mpf(2)*mu*x)*exp(-mpf(1)/mpf(2)*theta*x)/x0]
""",
        "lam = mu, T = 0": """
def hit_zero_lt(lam, mu, T, x, theta, delta, k):
    x0 = delta*x
    x1 = 2*lam
    x2 = exp(x0)
    return [(mpf(1)/mpf(2))*(delta*x2 + delta - theta*x2 + theta - x1*x2 + x1)*exp(-mpf(1)/mpf(2)*x0)*exp(-mpf(1)/mpf(2)*theta*x)/delta]
""",
        "lam = mu, theta = 0": """
def hit_zero_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam + 1
    return [(-lam*x + x0)/x0]
""",
        "lam = mu, delta = 0": """
def hit_zero_lt(lam, mu, T, x, theta, delta, k):
    x0 = theta*x
    x1 = 2*lam
    x2 = T*theta + T*x1 + 2
    return [(-x*x1 - x0 + x2)*exp(-mpf(1)/mpf(2)*x0)/x2]
""",
        "T = 0, theta = 0": """
def hit_zero_lt(lam, mu, T, x, theta, delta, k):
    x0 = mu*x
    return [(lam*exp(x0) - mu*exp(lam*x))*exp(-x0)/(lam - mu)]
""",
        "T = 0, delta = 0": """
def hit_zero_lt(lam, mu, T, x, theta, delta, k):
    x0 = lam*x
    x1 = mu*x
    x2 = theta*x
    return [-mpf(1)/mpf(2)*(x0 + x1 + x2 - 2)*exp((mpf(1)/mpf(2))*x0)*exp(-mpf(1)/mpf(2)*x1)*exp(-mpf(1)/mpf(2)*x2)]
""",
        "lam = mu, T = 0, theta = 0": """
def hit_zero_lt(lam, mu, T, x, theta, delta, k):
    return [-lam*x + 1]
""",
        "lam = mu, T = 0, delta = 0": """
def hit_zero_lt(lam, mu, T, x, theta, delta, k):
    x0 = theta*x
    return [(mpf(1)/mpf(2))*(-2*lam*x - x0 + 2)*exp(-mpf(1)/mpf(2)*x0)]
""",
    },
    "upcross-lt": {
        "": """
def upcross_lt(lam, mu, T, x, theta, delta, k):
    x0 = (mpf(1)/mpf(2))*delta
    x1 = (mpf(1)/mpf(2))*lam
    x2 = (mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta
    x3 = x1 + x2
    x4 = -x0 + x3
    x5 = x0 + x3
    x6 = x0 - x1 + x2
    x7 = (mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta - x0 - x1
    return [x4*x5*(-exp(-x*x7) + exp(-x*x6))/(lam*(x4*exp(-T*x6) - x5*exp(-T*x7)))]
""",
        "lam = mu": """
def upcross_lt(lam, mu, T, x, theta, delta, k):
    x0 = (mpf(1)/mpf(2))*delta
    x1 = (mpf(1)/mpf(2))*theta
    x2 = x0 + x1
    x3 = lam + x2
    x4 = lam - x0 + x1
    x5 = x0 - x1
    return [-x3*x4*(-exp(x*x5) + exp(-x*x2))/(lam*(x3*exp(T*x5) - x4*exp(-T*x2)))]
""",
        "T = 0": """
def upcross_lt(lam, mu, T, x, theta, delta, k):
    x0 = lam + mu + theta
    x1 = (mpf(1)/mpf(2))*x
    x2 = delta*x1
    x3 = exp(x2)
    return [-mpf(1)/mpf(4)*(delta - x0)*(delta + x0)*(x3 - 1)*(x3 + 1)*exp(-x2)*exp(lam*x1)*exp(-mu*x1)*exp(-theta*x1)/(delta*lam)]
""",
        "theta = 0": """
def upcross_lt(lam, mu, T, x, theta, delta, k):
    x0 = mu*exp(T*mu)
    x1 = mu*x
    return [-x0*(exp(x1) - exp(lam*x))*exp(-x1)/(lam*exp(T*lam) - x0)]
""",
        "delta = 0": """
def upcross_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = T*mu
    x2 = T*theta
    x3 = (mpf(1)/mpf(2))*x
    return [x3*(lam + mu + theta)**2*exp(-mpf(1)/mpf(2)*x0)*exp((mpf(1)/mpf(2))*x1)*exp((mpf(1)/mpf(2))*x2)*exp(lam*x3)*exp(-mu*x3)*exp(-theta*x3)/(lam*(x0 + x1 + x2 + 2))]
""",
        "lam = mu, T = 0": """
def upcross_lt(lam, mu, T, x, theta, delta, k):
    x0 = (mpf(1)/mpf(2))*x
    x1 = delta*x0
    x2 = 2*lam + theta
    x3 = exp(x1)
    return [-mpf(1)/mpf(4)*(delta - x2)*(delta + x2)*(x3 - 1)*(x3 + 1)*exp(-x1)*exp(-theta*x0)/(delta*lam)]
""",
        "lam = mu, theta = 0": """
def upcross_lt(lam, mu, T, x, theta, delta, k):
    return [lam*x/(T*lam + 1)]
""",
        "lam = mu, delta = 0": """
def upcross_lt(lam, mu, T, x, theta, delta, k):
    x0 = 2*lam
    x1 = T*theta
    x2 = (mpf(1)/mpf(2))*x
    return [x2*(theta + x0)**2*exp((mpf(1)/mpf(2))*x1)*exp(-theta*x2)/(lam*(T*x0 + x1 + 2))]
""",
        "T = 0, theta = 0": """
def upcross_lt(lam, mu, T, x, theta, delta, k):
    x0 = mu*x
    return [mu*(-exp(x0) + exp(lam*x))*exp(-x0)/(lam - mu)]
""",
        "T = 0, delta = 0": """
def upcross_lt(lam, mu, T, x, theta, delta, k):
    x0 = (mpf(1)/mpf(2))*x
    return [(mpf(1)/mpf(4))*x*(lam + mu + theta)**2*exp(lam*x0)*exp(-mu*x0)*exp(-theta*x0)/lam]
""",
        "lam = mu, T = 0, theta = 0": """
def upcross_lt(lam, mu, T, x, theta, delta, k):
    return [lam*x]
""",
        "lam = mu, T = 0, delta = 0": """
def upcross_lt(lam, mu, T, x, theta, delta, k):
    return [(mpf(1)/mpf(4))*x*(2*lam + theta)**2*exp(-mpf(1)/mpf(2)*theta*x)/lam]
""",
    },
    "cycle-outdate-lt": {
        "": """
def cycle_outdate_lt(lam, mu, T, x, theta, delta, k):
    x0 = exp(T*lam)
    x1 = exp(T*mu)
    x2 = (mpf(1)/mpf(2))*delta
    x3 = (mpf(1)/mpf(2))*lam
    x4 = (mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta
    x5 = exp(-T*(x2 - x3 + x4))
    x6 = exp(-T*((mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta - x2 - x3))
    x7 = x3 + x4
    return [(x5 - x6)*(-lam*x0 + mu*x1)/((-x0 + x1)*(x5*(-x2 + x7) - x6*(x2 + x7)))]
""",
        "lam = mu": """
def cycle_outdate_lt(lam, mu, T, x, theta, delta, k):
    x0 = (mpf(1)/mpf(2))*delta
    x1 = (mpf(1)/mpf(2))*theta
    x2 = exp(T*(x0 - x1))
    x3 = x0 + x1
    x4 = exp(-T*x3)
    return [(-x2 + x4)*(T*lam + 1)/(T*(-x2*(lam + x3) + x4*(lam - x0 + x1)))]
""",
        "T = 0": None,
        "theta = 0": """
def cycle_outdate_lt(lam, mu, T, x, theta, delta, k):
    return [1]
""",
        "delta = 0": """
def cycle_outdate_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = exp(x0)
    x2 = T*mu
    x3 = exp(x2)
    return [2*T*(-lam*x1 + mu*x3)/((-x1 + x3)*(T*theta + x0 + x2 + 2))]
""",
        "lam = mu, delta = 0": """
def cycle_outdate_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    return [2*(x0 + 1)/(T*theta + 2*x0 + 2)]
""",
        "T = 0, delta = 0": None,
    },
    "cycle-empty-lt": {
        "": """
def cycle_empty_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*mu
    x1 = (mpf(1)/mpf(2))*delta
    x2 = (mpf(1)/mpf(2))*lam
    x3 = (mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta
    x4 = x2 + x3
    return [-delta*(lam*exp(T*lam) - mu*exp(x0))*exp(-x0)/((lam - mu)*((-x1 + x4)*exp(-T*(x1 - x2 + x3)) - (x1 + x4)*exp(-T*((mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta - x1 - x2))))]
""",
        "lam = mu": """
def cycle_empty_lt(lam, mu, T, x, theta, delta, k):
    x0 = (mpf(1)/mpf(2))*delta
    x1 = (mpf(1)/mpf(2))*theta
    x2 = x0 + x1
    return [delta*(T*lam + 1)/((lam + x2)*exp(T*(x0 - x1)) - (lam - x0 + x1)*exp(-T*x2))]
""",
        "T = 0": """
def cycle_empty_lt(lam, mu, T, x, theta, delta, k):
    return [1]
""",
        "theta = 0": """
def cycle_empty_lt(lam, mu, T, x, theta, delta, k):
    return [1]
""",
        "delta = 0": """
def cycle_empty_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = T*mu
    x2 = T*theta
    return [2*(lam*exp(x0) - mu*exp(x1))*exp(-mpf(1)/mpf(2)*x0)*exp(-mpf(1)/mpf(2)*x1)*exp((mpf(1)/mpf(2))*x2)/((lam - mu)*(x0 + x1 + x2 + 2))]
""",
        "lam = mu, delta = 0": """
def cycle_empty_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = T*theta
    return [2*(x0 + 1)*exp((mpf(1)/mpf(2))*x1)/(2*x0 + x1 + 2)]
""",
        "T = 0, delta = 0": """
def cycle_empty_lt(lam, mu, T, x, theta, delta, k):
    return [1]
""",
    },
    "residual-lt": {
        "": """
def residual_lt(lam, mu, T, x, theta, delta, k):
    x0 = (mpf(1)/mpf(2))*delta
    x1 = (mpf(1)/mpf(2))*lam
    x2 = (mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta
    x3 = x1 + x2
    x4 = exp(-T*(x0 - x1 + x2))
    x5 = exp(-T*((mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta - x0 - x1))
    x6 = 1/(x4*(-x0 + x3) - x5*(x0 + x3))
    return [-delta*x6/(-lam*x6*(x4 - x5) + 1)]
""",
        "lam = mu": """
def residual_lt(lam, mu, T, x, theta, delta, k):
    x0 = (mpf(1)/mpf(2))*delta
    x1 = (mpf(1)/mpf(2))*theta
    x2 = x0 + x1
    x3 = exp(-T*x2)
    x4 = exp(T*(x0 - x1))
    x5 = x3*(lam - x0 + x1) - x4*(lam + x2)
    return [-delta/(x5*(-lam*(x3 - x4)/x5 + 1))]
""",
        "T = 0": """
def residual_lt(lam, mu, T, x, theta, delta, k):
    return [1]
""",
        "theta = 0": """
def residual_lt(lam, mu, T, x, theta, delta, k):
    return [1]
""",
        "delta = 0": """
def residual_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = T*mu
    x2 = T*theta
    x3 = 2/(x0 + x1 + x2 + 2)
    return [x3*exp(-mpf(1)/mpf(2)*x0)*exp((mpf(1)/mpf(2))*x1)*exp((mpf(1)/mpf(2))*x2)/(-x0*x3 + 1)]
""",
        "lam = mu, delta = 0": """
def residual_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*theta
    x1 = 2*T*lam
    x2 = 1/(x0 + x1 + 2)
    return [2*x2*exp((mpf(1)/mpf(2))*x0)/(-x1*x2 + 1)]
""",
        "T = 0, delta = 0": """
def residual_lt(lam, mu, T, x, theta, delta, k):
    return [1]
""",
    },
    "busy-lt": {
        "": """
def busy_lt(lam, mu, T, x, theta, delta, k):
    x0 = (mpf(1)/mpf(2))*delta
    x1 = (mpf(1)/mpf(2))*lam
    x2 = (mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta
    x3 = x1 + x2
    x4 = -x0 + x3
    x5 = x0 + x3
    x6 = T*(x0 - x1 + x2)
    x7 = exp(-x6)
    x8 = T*((mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta - x0 - x1)
    x9 = exp(-x8)
    x10 = x7 - x9
    x11 = x4*x7 - x5*x9
    x12 = 1/x11
    x13 = exp(-x6 - x8)
    return [-delta*(x13*x4 - x13*x5)/(x11**2*(-lam*x10*x12 + 1)) + x10*x12*x4*x5/lam]
""",
        "lam = mu": """
def busy_lt(lam, mu, T, x, theta, delta, k):
    x0 = (mpf(1)/mpf(2))*delta
    x1 = (mpf(1)/mpf(2))*theta
    x2 = x0 + x1
    x3 = lam + x2
    x4 = lam - x0 + x1
    x5 = T*(x0 - x1)
    x6 = exp(x5)
    x7 = -T*x2
    x8 = exp(x7)
    x9 = -x6 + x8
    x10 = -x3*x6 + x4*x8
    x11 = -1/x10
    x12 = 1/x10
    x13 = exp(x5 + x7)
    return [delta*x11*x12*(-x13*x3 + x13*x4)/(-lam*x12*x9 + 1) - x11*x3*x4*x9/lam]
""",
        "T = 0": """
def busy_lt(lam, mu, T, x, theta, delta, k):
    return [1]
""",
        "theta = 0": """
def busy_lt(lam, mu, T, x, theta, delta, k):
    return [1]
""",
        "delta = 0": """
def busy_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = T*mu + T*theta + x0 + 2
    x2 = 1/x1
    return [(mpf(1)/mpf(2))*T*x2*(lam + mu + theta)**2/lam + 4/(x1**2*(-2*x0*x2 + 1))]
""",
        "lam = mu, delta = 0": """
def busy_lt(lam, mu, T, x, theta, delta, k):
    x0 = 2*lam
    x1 = T*x0
    x2 = T*theta + x1 + 2
    x3 = 1/x2
    return [(mpf(1)/mpf(2))*T*x3*(theta + x0)**2/lam + 4/(x2**2*(-x1*x3 + 1))]
""",
        "T = 0, delta = 0": """
def busy_lt(lam, mu, T, x, theta, delta, k):
    return [1]
""",
    },
    "idle-lt": {
        "": """
def idle_lt(lam, mu, T, x, theta, delta, k):
    return [lam/(lam + theta)]
""",
        "theta = 0": """
def idle_lt(lam, mu, T, x, theta, delta, k):
    return [1]
""",
    },
    "residual-outdates-pmf": {
        "": """
def residual_outdates_pmf(lam, mu, T, x, theta, delta, k):
    x0 = exp(T*mu)
    x1 = exp(T*lam)
    x2 = lam*x1 - mu*x0
    return [x0*(-lam*(x0 - x1)/x2)**k*(lam - mu)/x2]
""",
        "lam = mu": """
def residual_outdates_pmf(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = 1/(x0 + 1)
    return [x1*(x0*x1)**k]
""",
        "T = 0": """
def residual_outdates_pmf(lam, mu, T, x, theta, delta, k):
    return [0]
""",
        "k = 0": """
def residual_outdates_pmf(lam, mu, T, x, theta, delta, k):
    x0 = exp(T*mu)
    return [x0*(lam - mu)/(lam*exp(T*lam) - mu*x0)]
""",
        "lam = mu, k = 0": """
def residual_outdates_pmf(lam, mu, T, x, theta, delta, k):
    return [1/(T*lam + 1)]
""",
        "T = 0, k = 0": """
def residual_outdates_pmf(lam, mu, T, x, theta, delta, k):
    return [1]
""",
    },
    "busy-outdates-pmf": {
        "": """
def busy_outdates_pmf(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = exp(x0)
    x2 = T*mu
    x3 = exp(x2)
    x4 = lam*x1 - mu*x3
    x5 = -1/x4
    x6 = exp(x0 + x2)
    return [x5*(lam*x5*(-x1 + x3))**(k - 1)*(lam - mu)*(-lam*x6 + mu*x6)/x4]
""",
        "lam = mu": """
def busy_outdates_pmf(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = x0 + 1
    return [(x0/x1)**(k - 1)/x1**2]
""",
        "T = 0": """
def busy_outdates_pmf(lam, mu, T, x, theta, delta, k):
    return [mpf(0)**(k - 1)]
""",
        "k = 0": """
def busy_outdates_pmf(lam, mu, T, x, theta, delta, k):
    x0 = exp(T*lam)
    x1 = exp(T*mu)
    return [mu*(x0 - x1)/(lam*x0 - mu*x1)]
""",
        "lam = mu, k = 0": """
def busy_outdates_pmf(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    return [x0/(x0 + 1)]
""",
        "T = 0, k = 0": """
def busy_outdates_pmf(lam, mu, T, x, theta, delta, k):
    return [0]
""",
    },
    "idle-losses-pmf": {
        "": """
def idle_losses_pmf(lam, mu, T, x, theta, delta, k):
    x0 = 1/(lam + mu)
    return [lam*x0*(mu*x0)**k]
""",
        "lam = mu": """
def idle_losses_pmf(lam, mu, T, x, theta, delta, k):
    return [(mpf(1)/mpf(2))*mpf(2)**(-k)]
""",
        "k = 0": """
def idle_losses_pmf(lam, mu, T, x, theta, delta, k):
    return [lam/(lam + mu)]
""",
        "lam = mu, k = 0": """
def idle_losses_pmf(lam, mu, T, x, theta, delta, k):
    return [mpf(1)/mpf(2)]
""",
    },
    "residual-given-lt": {
        "": """
def residual_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*mu
    x1 = exp(T*lam)
    x2 = exp(x0)
    x3 = lam*x1 - mu*x2
    x4 = (mpf(1)/mpf(2))*delta
    x5 = (mpf(1)/mpf(2))*lam
    x6 = (mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta
    x7 = x5 + x6
    x8 = exp(-T*(x4 - x5 + x6))
    x9 = exp(-T*((mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta - x4 - x5))
    x10 = 1/(x8*(-x4 + x7) - x9*(x4 + x7))
    return [-delta*x10*x3*(lam*x10*(x8 - x9))**k*(-lam*(-x1 + x2)/x3)**(-k)*exp(-x0)/(lam - mu)]
""",
        "lam = mu": """
def residual_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = x0 + 1
    x2 = (mpf(1)/mpf(2))*delta
    x3 = (mpf(1)/mpf(2))*theta
    x4 = x2 + x3
    x5 = exp(-T*x4)
    x6 = exp(T*(x2 - x3))
    x7 = x5*(lam - x2 + x3) - x6*(lam + x4)
    return [-delta*x1*(x0/x1)**(-k)*(lam*(x5 - x6)/x7)**k/x7]
""",
        "T = 0": None,
        "theta = 0": """
def residual_given_lt(lam, mu, T, x, theta, delta, k):
    return [1]
""",
        "delta = 0": """
def residual_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = exp(x0)
    x2 = T*mu
    x3 = exp(x2)
    x4 = lam*x1 - mu*x3
    x5 = T*theta
    x6 = 2/(x0 + x2 + x5 + 2)
    return [x4*x6*(x0*x6)**k*(-lam*(-x1 + x3)/x4)**(-k)*exp(-mpf(1)/mpf(2)*x0)*exp(-mpf(1)/mpf(2)*x2)*exp((mpf(1)/mpf(2))*x5)/(lam - mu)]
""",
        "k = 0": """
def residual_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*mu
    x1 = (mpf(1)/mpf(2))*delta
    x2 = (mpf(1)/mpf(2))*lam
    x3 = (mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta
    x4 = x2 + x3
    return [-delta*(lam*exp(T*lam) - mu*exp(x0))*exp(-x0)/((lam - mu)*((-x1 + x4)*exp(-T*(x1 - x2 + x3)) - (x1 + x4)*exp(-T*((mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta - x1 - x2))))]
""",
        "lam = mu, delta = 0": """
def residual_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = x0 + 1
    x2 = T*theta
    x3 = 2*x0
    x4 = 1/(x2 + x3 + 2)
    return [2*x1*x4*(x0/x1)**(-k)*(x3*x4)**k*exp((mpf(1)/mpf(2))*x2)]
""",
        "lam = mu, k = 0": """
def residual_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = (mpf(1)/mpf(2))*delta
    x1 = (mpf(1)/mpf(2))*theta
    x2 = x0 + x1
    return [delta*(T*lam + 1)/((lam + x2)*exp(T*(x0 - x1)) - (lam - x0 + x1)*exp(-T*x2))]
""",
        "T = 0, delta = 0": None,
        "T = 0, k = 0": """
def residual_given_lt(lam, mu, T, x, theta, delta, k):
    return [1]
""",
        "theta = 0, k = 0": """
def residual_given_lt(lam, mu, T, x, theta, delta, k):
    return [1]
""",
        "delta = 0, k = 0": """
def residual_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = T*mu
    x2 = T*theta
    return [2*(lam*exp(x0) - mu*exp(x1))*exp(-mpf(1)/mpf(2)*x0)*exp(-mpf(1)/mpf(2)*x1)*exp((mpf(1)/mpf(2))*x2)/((lam - mu)*(x0 + x1 + x2 + 2))]
""",
        "lam = mu, delta = 0, k = 0": """
def residual_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = T*theta
    return [2*(x0 + 1)*exp((mpf(1)/mpf(2))*x1)/(2*x0 + x1 + 2)]
""",
        "T = 0, delta = 0, k = 0": """
def residual_given_lt(lam, mu, T, x, theta, delta, k):
    return [1]
""",
    },
    "busy-given-lt": {
        "": """
def busy_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = exp(x0)
    x2 = T*mu
    x3 = exp(x2)
    x4 = lam*x1 - mu*x3
    x5 = -x4
    x6 = exp(x0 + x2)
    x7 = k - 1
    x8 = (mpf(1)/mpf(2))*delta
    x9 = (mpf(1)/mpf(2))*lam
    x10 = (mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta
    x11 = x10 + x9
    x12 = x11 - x8
    x13 = T*(x10 + x8 - x9)
    x14 = exp(-x13)
    x15 = x11 + x8
    x16 = T*((mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta - x8 - x9)
    x17 = exp(-x16)
    x18 = x12*x14 - x15*x17
    x19 = exp(-x13 - x16)
    return [-delta*x4*x5*(lam*(x14 - x17)/x18)**x7*(lam*(-x1 + x3)/x5)**(-x7)*(x12*x19 - x15*x19)/(x18**2*(lam - mu)*(-lam*x6 + mu*x6))]
""",
        "lam = mu": """
def busy_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = x0 + 1
    x2 = k - 1
    x3 = (mpf(1)/mpf(2))*delta
    x4 = (mpf(1)/mpf(2))*theta
    x5 = lam - x3 + x4
    x6 = x3 + x4
    x7 = -T*x6
    x8 = exp(x7)
    x9 = lam + x6
    x10 = T*(x3 - x4)
    x11 = exp(x10)
    x12 = -x11*x9 + x5*x8
    x13 = 1/x12
    x14 = exp(x10 + x7)
    return [-delta*x1**2*x13*(x0/x1)**(-x2)*(lam*x13*(-x11 + x8))**x2*(x14*x5 - x14*x9)/x12]
""",
        "T = 0": """
def busy_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = mpf(0)**(k - 1)
    return [1]
""",
        "theta = 0": """
def busy_given_lt(lam, mu, T, x, theta, delta, k):
    return [1]
""",
        "delta = 0": """
def busy_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = T*mu
    x2 = x0 + x1
    x3 = T*theta + x2 + 2
    x4 = exp(x0)
    x5 = exp(x1)
    x6 = lam*x4 - mu*x5
    x7 = -x6
    x8 = k - 1
    x9 = exp(x2)
    return [4*x6*x7*(2*x0/x3)**x8*(lam*(-x4 + x5)/x7)**(-x8)/(x3**2*(lam - mu)*(-lam*x9 + mu*x9))]
""",
        "k = 0": """
def busy_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = exp(T*lam)
    x1 = exp(T*mu)
    x2 = (mpf(1)/mpf(2))*delta
    x3 = (mpf(1)/mpf(2))*lam
    x4 = (mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta
    x5 = x3 + x4
    x6 = -x2 + x5
    x7 = x2 + x5
    x8 = exp(-T*(x2 - x3 + x4))
    x9 = exp(-T*((mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta - x2 - x3))
    return [x6*x7*(x8 - x9)*(lam*x0 - mu*x1)/(lam*mu*(x0 - x1)*(x6*x8 - x7*x9))]
""",
        "lam = mu, delta = 0": """
def busy_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = x0 + 1
    x2 = 2*x0
    x3 = T*theta + x2 + 2
    x4 = k - 1
    return [4*x1**2*(x0/x1)**(-x4)*(x2/x3)**x4/x3**2]
""",
        "lam = mu, k = 0": """
def busy_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = (mpf(1)/mpf(2))*delta
    x1 = (mpf(1)/mpf(2))*theta
    x2 = x0 + x1
    x3 = lam + x2
    x4 = lam - x0 + x1
    x5 = exp(T*(x0 - x1))
    x6 = exp(-T*x2)
    return [-x3*x4*(-x5 + x6)*(T*lam + 1)/(T*lam**2*(x3*x5 - x4*x6))]
""",
        "T = 0, delta = 0": """
def busy_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = mpf(0)**(k - 1)
    return [1]
""",
        "T = 0, k = 0": None,
        "theta = 0, k = 0": """
def busy_given_lt(lam, mu, T, x, theta, delta, k):
    return [1]
""",
        "delta = 0, k = 0": """
def busy_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = exp(x0)
    x2 = T*mu
    x3 = exp(x2)
    return [(mpf(1)/mpf(2))*T*(lam*x1 - mu*x3)*(lam + mu + theta)**2/(lam*mu*(x1 - x3)*(T*theta + x0 + x2 + 2))]
""",
        "lam = mu, delta = 0, k = 0": """
def busy_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = 2*lam
    return [(mpf(1)/mpf(2))*(theta + x0)**2*(T*lam + 1)/(lam**2*(T*theta + T*x0 + 2))]
""",
        "T = 0, delta = 0, k = 0": None,
    },
    "idle-given-lt": {
        "": """
def idle_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = lam + mu
    x1 = 1/(theta + x0)
    return [x0*x1*(mu/x0)**(-k)*(mu*x1)**k]
""",
        "lam = mu": """
def idle_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = 2*lam
    x1 = 1/(theta + x0)
    return [mpf(2)**(k)*x0*x1*(lam*x1)**k]
""",
        "theta = 0": """
def idle_given_lt(lam, mu, T, x, theta, delta, k):
    return [1]
""",
        "k = 0": """
def idle_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = lam + mu
    return [x0/(theta + x0)]
""",
        "lam = mu, k = 0": """
def idle_given_lt(lam, mu, T, x, theta, delta, k):
    x0 = 2*lam
    return [x0/(theta + x0)]
""",
        "theta = 0, k = 0": """
def idle_given_lt(lam, mu, T, x, theta, delta, k):
    return [1]
""",
    },
    "modified-lt": {
        "": """
def modified_lt(lam, mu, T, x, theta, delta, k):
    x0 = (mpf(1)/mpf(2))*delta
    x1 = (mpf(1)/mpf(2))*lam
    x2 = (mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta
    x3 = x1 + x2
    x4 = -x0 + x3
    x5 = T*(x0 - x1 + x2)
    x6 = exp(-x5)
    x7 = x0 + x3
    x8 = T*((mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta - x0 - x1)
    x9 = exp(-x8)
    x10 = x4*x6 - x7*x9
    x11 = 1/x10
    x12 = x6 - x9
    x13 = x11*x12
    x14 = delta/(-lam*x13 + 1)
    x15 = lam + theta
    x16 = 1/lam
    x17 = x10**(-2)
    x18 = exp(-x5 - x8)
    x19 = x17*(x18*x4 - x18*x7)
    x20 = lam*mu*x11*x12 - mu - x15
    x21 = delta*mu
    x22 = x11*x21
    x23 = x19*x21
    x24 = x4*x7
    x25 = x13*x24
    x26 = x12**2*x17
    x27 = x16*x25
    x28 = -mu*x24*x26 + mu*x27 + theta*x27 + x25
    x29 = x20**(-2)
    return [-x11*x14, lam*(x11*x12*x16*x4*x7 - x14*x19)/x15, x22/x20, lam*x22*(-x23 + x28)/x20**3, -2*lam*x29*(-2*x23 + x28), x26*x29*x4**2*x7**2]
""",
        "lam = mu": """
def modified_lt(lam, mu, T, x, theta, delta, k):
    x0 = (mpf(1)/mpf(2))*delta
    x1 = (mpf(1)/mpf(2))*theta
    x2 = lam - x0 + x1
    x3 = x0 + x1
    x4 = -T*x3
    x5 = exp(x4)
    x6 = lam + x3
    x7 = T*(x0 - x1)
    x8 = exp(x7)
    x9 = x2*x5 - x6*x8
    x10 = 1/x9
    x11 = x5 - x8
    x12 = -x9
    x13 = 1/x12
    x14 = delta*x13
    x15 = x14/(-lam*x10*x11 + 1)
    x16 = -x2
    x17 = x13*x16*x6
    x18 = x11*x17
    x19 = x18/lam
    x20 = exp(x4 + x7)
    x21 = x10*(x2*x20 - x20*x6)
    x22 = 2*lam
    x23 = lam**2
    x24 = -theta + x10*x11*x23 - x22
    x25 = lam*x14
    x26 = x11**2
    x27 = -lam*x10*x17*x26 + theta*x19 + 2*x18
    x28 = x24**(-2)
    return [x15, lam*(x15*x21 + x19)/(lam + theta), -x25/x24, -x14*x23*(x21*x25 + x27)/x24**3, -x22*x28*(x14*x21*x22 + x27), x16**2*x26*x28*x6**2/x12**2]
""",
        "T = 0": """
def modified_lt(lam, mu, T, x, theta, delta, k):
    x0 = lam + theta
    x1 = -mu - x0
    return [1, lam/x0, -mu/x1, -lam*mu**2/x1**3, -4*lam*mu/x1**2, 0]
""",
        "theta = 0": """
def modified_lt(lam, mu, T, x, theta, delta, k):
    x0 = lam**2
    x1 = T*lam
    x2 = exp(x1)
    x3 = x0*x2
    x4 = mu**2
    x5 = T*mu
    x6 = exp(x5)
    x7 = x4*x6
    x8 = x3 - x7
    x9 = lam - mu
    x10 = mu*x6
    x11 = lam*x2
    x12 = x8**(-2)
    return [1, 1, x10*x9/x8, lam*x7*x9*(-x10 + x11)**2/x8**3, -2*lam*mu*x12*(x0*exp(2*x1) - 4*x10*x11 + x2*x7 + x3*x6 + x4*exp(2*x5)), x0*x12*x4*(-x2 + x6)**2]
""",
        "delta = 0": """
def modified_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = T*mu
    x2 = T*theta
    x3 = x0 + x1 + x2 + 2
    x4 = 1/x3
    x5 = 2*x4
    x6 = 1/(-x0*x5 + 1)
    x7 = (mpf(1)/mpf(2))*x1
    x8 = (mpf(1)/mpf(2))*x2
    x9 = x5*exp(-mpf(1)/mpf(2)*x0)*exp(x7)*exp(x8)
    x10 = lam + theta
    x11 = 1/lam
    x12 = mu + x10
    x13 = x12**2
    x14 = x13*x4
    x15 = (mpf(1)/mpf(2))*T*x14
    x16 = x3**(-2)
    x17 = 4*x16
    x18 = 2*T*lam*mu*x4 - x12
    x19 = mu*x9
    x20 = T**2
    x21 = mu*x16
    x22 = x11*x14
    x23 = -x13*x20*x21 + x15 + x22*x7 + x22*x8
    x24 = x18**(-2)
    return [x6*x9, lam*(x11*x15 + x17*x6)/x10, -x19/x18, -lam*x19*(mu*x17 + x23)/x18**3, -2*lam*x24*(8*x21 + x23), (mpf(1)/mpf(4))*x12**4*x16*x20*x24]
""",
        "lam = mu, T = 0": """
def modified_lt(lam, mu, T, x, theta, delta, k):
    x0 = -2*lam - theta
    return [1, lam/(lam + theta), -lam/x0, -lam**3/x0**3, -4*lam**2/x0**2, 0]
""",
        "lam = mu, theta = 0": """
def modified_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = x0 + 2
    x2 = x1**(-2)
    x3 = T**2*lam**2
    return [1, 1, 1/x1, (x0 + 1)**2/x1**3, -2*x2*(2*x0 + x3 + 2), x2*x3]
""",
        "lam = mu, delta = 0": """
def modified_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*theta
    x1 = 2*lam
    x2 = T*x1
    x3 = x0 + x2 + 2
    x4 = 1/x3
    x5 = 1/(-x2*x4 + 1)
    x6 = (mpf(1)/mpf(2))*x0
    x7 = x4*exp(x6)
    x8 = 2*x7
    x9 = 1/lam
    x10 = theta + x1
    x11 = x10**2
    x12 = T*x11*x4
    x13 = x3**(-2)
    x14 = 4*x13
    x15 = lam**2
    x16 = 2*T*x15*x4 - x10
    x17 = T**2
    x18 = lam*x13
    x19 = -x11*x17*x18 + x11*x4*x6*x9 + x12
    x20 = x16**(-2)
    return [x5*x8, lam*((mpf(1)/mpf(2))*x12*x9 + x14*x5)/(lam + theta), -x1*x7/x16, -x15*x8*(lam*x14 + x19)/x16**3, -x1*x20*(8*x18 + x19), (mpf(1)/mpf(4))*x10**4*x13*x17*x20]
""",
        "T = 0, theta = 0": """
def modified_lt(lam, mu, T, x, theta, delta, k):
    x0 = lam + mu
    return [1, 1, mu/x0, lam*mu**2/x0**3, -4*lam*mu/x0**2, 0]
""",
        "T = 0, delta = 0": """
def modified_lt(lam, mu, T, x, theta, delta, k):
    x0 = lam + theta
    x1 = -mu - x0
    return [1, lam/x0, -mu/x1, -lam*mu**2/x1**3, -4*lam*mu/x1**2, 0]
""",
        "lam = mu, T = 0, theta = 0": """
def modified_lt(lam, mu, T, x, theta, delta, k):
    return [1, 1, mpf(1)/mpf(2), mpf(1)/mpf(8), -1, 0]
""",
        "lam = mu, T = 0, delta = 0": """
def modified_lt(lam, mu, T, x, theta, delta, k):
    x0 = -2*lam - theta
    return [1, lam/(lam + theta), -lam/x0, -lam**3/x0**3, -4*lam**2/x0**2, 0]
""",
    },
    "stage2-lt": {
        "": """
def stage2_lt(lam, mu, T, x, theta, delta, k):
    x0 = 2*mu/(delta + lam + mu + theta)
    return [x0*exp(T*lam*(x0 - 1))]
""",
        "lam = mu": """
def stage2_lt(lam, mu, T, x, theta, delta, k):
    x0 = 2*lam
    x1 = x0/(delta + theta + x0)
    return [x1*exp(T*lam*(x1 - 1))]
""",
        "T = 0": """
def stage2_lt(lam, mu, T, x, theta, delta, k):
    return [2*mu/(delta + lam + mu + theta)]
""",
        "theta = 0": """
def stage2_lt(lam, mu, T, x, theta, delta, k):
    x0 = T*lam
    x1 = 2*mu/(delta + lam + mu)
    return [x1*exp(-x0)*exp(x0*x1)]
""",
        "lam = mu, T = 0": """
def stage2_lt(lam, mu, T, x, theta, delta, k):
    x0 = 2*lam
    return [x0/(delta + theta + x0)]
""",
        "lam = mu, theta = 0": """
def stage2_lt(lam, mu, T, x, theta, delta, k):
    x0 = 2*lam
    x1 = 1/(delta + x0)
    return [x0*x1*exp(-T*lam)*exp(2*T*lam**2*x1)]
""",
        "T = 0, theta = 0": """
def stage2_lt(lam, mu, T, x, theta, delta, k):
    return [2*mu/(delta + lam + mu)]
""",
        "lam = mu, T = 0, theta = 0": """
def stage2_lt(lam, mu, T, x, theta, delta, k):
    x0 = 2*lam
    return [x0/(delta + x0)]
""",
    },
    "residual-mean": {
        "": """
def residual_mean(lam, mu, T, x, theta, delta, k):
    x0 = T*mu
    x1 = -x0
    x2 = T*lam
    return [lam*(-(x1 + x2 + 1)*exp(x0) + exp(x2))*exp(x1)/(lam - mu)**2]
""",
        "lam = mu": """
def residual_mean(lam, mu, T, x, theta, delta, k):
    return [(mpf(1)/mpf(2))*T**2*lam]
""",
    },
    "residual-variance": {
        "": """
def residual_variance(lam, mu, T, x, theta, delta, k):
    x0 = 2*mu
    x1 = T*x0
    x2 = T*lam
    x3 = T*mu**2
    return [lam*(lam*exp(2*x2) - 2*(T*lam**2 - x0 - x3)*exp(T*mu + x2) - (lam + 4*mu + x0*x2 - 2*x3)*exp(x1))*exp(-x1)/(lam - mu)**4]
""",
        "lam = mu": """
def residual_variance(lam, mu, T, x, theta, delta, k):
    return [(mpf(1)/mpf(6))*T**3*lam*(T*lam + 2)]
""",
    },
    "busy-mean": {
        "": """
def busy_mean(lam, mu, T, x, theta, delta, k):
    x0 = T*mu
    return [(-exp(x0) + exp(T*lam))*exp(-x0)/(lam - mu)]
""",
        "lam = mu": """
def busy_mean(lam, mu, T, x, theta, delta, k):
    return [T]
""",
    },
    "busy-variance": {
        "": """
def busy_variance(lam, mu, T, x, theta, delta, k):
    x0 = T*mu
    x1 = 2*x0
    x2 = lam - mu
    x3 = T*lam
    return [-(lam + mu)*(2*T*x2*exp(x0 + x3) + exp(x1) - exp(2*x3))*exp(-x1)/x2**3]
""",
        "lam = mu": """
def busy_variance(lam, mu, T, x, theta, delta, k):
    return [(mpf(2)/mpf(3))*T**3*lam]
""",
    },
    "stage2-mean": {
        "": """
def stage2_mean(lam, mu, T, x, theta, delta, k):
    return [(T*lam + 1)/(-lam + mu)]
""",
        "lam = mu": None,
    },
    "stage2-variance": {
        "": """
def stage2_variance(lam, mu, T, x, theta, delta, k):
    return [(2*T*lam*mu + lam + mu)/(-lam + mu)**3]
""",
        "lam = mu": None,
    },
    "passages": {
        "": """
def passages(lam, mu, T, x, theta, delta, k):
    x0 = (mpf(1)/mpf(2))*delta
    x1 = (mpf(1)/mpf(2))*lam
    x2 = (mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta
    x3 = x1 + x2
    x4 = -x0 + x3
    x5 = T*(x0 - x1 + x2)
    x6 = exp(-x5)
    x7 = x0 + x3
    x8 = T*((mpf(1)/mpf(2))*mu + (mpf(1)/mpf(2))*theta - x0 - x1)
    x9 = exp(-x8)
    x10 = 1/(x4*x6 - x7*x9)
    x11 = exp(-x5 - x8)
    x12 = x10*(x6 - x9)
    return [x10*(x11*x4 - x11*x7), x12*x4*x7/lam, lam*x12, -delta*x10]
""",
        "lam = mu": """
def passages(lam, mu, T, x, theta, delta, k):
    x0 = (mpf(1)/mpf(2))*delta
    x1 = (mpf(1)/mpf(2))*theta
    x2 = lam - x0 + x1
    x3 = x0 + x1
    x4 = -T*x3
    x5 = exp(x4)
    x6 = lam + x3
    x7 = T*(x0 - x1)
    x8 = exp(x7)
    x9 = x2*x5 - x6*x8
    x10 = 1/x9
    x11 = exp(x4 + x7)
    x12 = x5 - x8
    x13 = -1/x9
    return [x10*(x11*x2 - x11*x6), -x12*x13*x2*x6/lam, lam*x10*x12, delta*x13]
""",
        "T = 0": """
def passages(lam, mu, T, x, theta, delta, k):
    return [1, 0, 0, 1]
""",
    },
    "root": {
        "": """
def root(lam, mu, theta):
    x0 = lam + mu + theta
    return [x0*sqrt(-4*lam*mu/x0**2 + 1)]
""",
    },
    "next-term": {
        "": """
def next_term(index, last, before, linear, square):
    x0 = 2*index
    return [(-before*square*(x0 - 4) - last*linear*(x0 - 1))/(x0 + 2)]
""",
    },
    "stage2-lt-integrand-0": {
        "": """
def stage2_lt_integrand_0(lam, mu, T, B, w):
    x0 = T*lam
    return [-(B**2*lam - mu)*exp(-x0)*exp(B*x0)]
""",
    },
    "stage2-lt-integrand-1": {
        "": """
def stage2_lt_integrand_1(lam, mu, T, B, w):
    x0 = B*lam
    x1 = -mu
    return [-B*(B**2*lam + x1)*exp(-T*lam)*exp(T*x0)/((B - 1)*(x0 + x1))]
""",
    },
    "stage2-lt-integrand-2": {
        "": """
def stage2_lt_integrand_2(lam, mu, T, B, w):
    x0 = B**2
    x1 = B*lam
    x2 = -mu
    return [-x0*(lam*x0 + x2)*exp(-T*lam)*exp(T*x1)/((B - 1)**2*(x1 + x2)**2)]
""",
    },
    "residual-lt-integrand-1": {
        "": """
def residual_lt_integrand_1(lam, mu, T, B, w):
    x0 = exp(T*mu)
    x1 = T*lam
    x2 = B*x1
    x3 = -mu
    x4 = B*lam
    x5 = B**2*lam
    x6 = x0*exp(x1)
    x7 = w*exp(2*x2)
    x8 = 1/(-mu*x6 + x5*x7)
    return [x0*x8*(x3 + x5)**2*exp(x2)/((B - 1)*(x3 + x4)*(x4*x8*(-x6 + x7) - 1))]
""",
    },
    "busy-lt-integrand-1": {
        "": """
def busy_lt_integrand_1(lam, mu, T, B, w):
    x0 = -mu
    x1 = B*lam
    x2 = B**2*lam
    x3 = x0 + x2
    x4 = T*lam
    x5 = exp(x4)*exp(T*mu)
    x6 = w*exp(2*B*x4)
    x7 = -mu*x5 + x2*x6
    x8 = -x5 + x6
    x9 = x8/x7
    x10 = x7**(-2)
    return [x3*(B*mu*x9 - mu*x10*x2*x8**2 + x10*x3**2*x5*x6)/((B - 1)*(x0 + x1)*(x1*x9 - 1))]
""",
    },
    "modified-lt-integrand-1": {
        "": """
def modified_lt_integrand_1(lam, mu, T, B, w):
    x0 = B*lam
    x1 = T*lam
    x2 = exp(T*mu)
    x3 = x2*exp(x1)
    x4 = B*x1
    x5 = w*exp(2*x4)
    x6 = B**2*lam
    x7 = -mu*x3 + x5*x6
    x8 = 1/x7
    x9 = -x3 + x5
    x10 = x8*x9
    x11 = 1/(x0*x10 - 1)
    x12 = -mu
    x13 = x12 + x6
    x14 = x13*x2*x8*exp(x4)
    x15 = B*mu
    x16 = mu + x6
    x17 = x7**(-2)
    x18 = x13**2*x17*x3*x5
    x19 = mu*x6
    x20 = x17*x9**2
    x21 = -x10*x19 + x16
    x22 = x15*x18
    x23 = mu**2
    x24 = B**3*lam
    x25 = x20*x23
    x26 = B*x10*x23 + mu*x10*x24 - x24*x25
    x27 = x21**(-2)
    return [-x11*x14, -x0*x11*(x10*x15 + x18 - x19*x20)/(-x15 + x16), x14*x15/x21, x14*x19*(x22 + x26)/x21**3, -2*x0*x27*(2*x22 + x26), B**4*lam**2*x25*x27, -x13/((B - 1)*(x0 + x12))]
""",
    },
}
