errata:
  - where: (3.1)-(3.3), Theorem 3.1, (3.11) and the mean wait
    title: The queue-length formulas describe another system
    kind: wrong-result
    headline: true
    printed: >-
      After each vacation that ends with nobody present, the server idles with probability
      $h = H(V(1-p))$. That is the chance for a whole run of vacations, so the formulas hold for a
      geometric $H$ of mean $1/h$.
    correct: >-
      Replace the weight $1-h$ by $c-1$ throughout $L_d$ and the means, where
      $c = (1-h)/(1-V(1-p))$ is the mean number of vacations in a run. For multiple vacations
      $L_d$ and the means stand as printed.
    evidence: >-
      At load 0.5 in Figure 3.3, the printed mean wait is 19.875 with a single vacation and 18.155
      with a Poisson number. The true values are 18 and 10.125.
    test: tests/studies/test_ch03.py::test_printed_queue_is_that_of_a_geometric_limit
  - where: (3.14), Theorem 3.2
    title: The wait depends on later arrivals
    kind: wrong-result
    printed: >-
      The wait is independent of later arrivals, so its transform follows from that of the queue
      length and splits into three independent parts.
    correct: >-
      Later arrivals prolong a service period and spare a waiting customer vacations. Only the mean
      carries over, by Little's law. This affects multiple vacations too.
    evidence: >-
      With multiple vacations at load 0.5, (3.15) gives $P(W = 0) = 0.02770$ and
      $P(W > 100) = 0.01555$. The true values are 0.04017 and 0.02139. Both means are 27.
    test: tests/studies/test_ch03.py::test_printed_waiting_time_has_only_the_right_mean
  - where: (3.19)-(3.23)
    title: The mean cycle and the shares of time use the wrong weight
    kind: wrong-result
    printed: Runs of vacations are weighted by $Q_b(0)$, the chance that a vacation ends with nobody present.
    correct: >-
      The weight is the chance that a service period leaves nobody. Then $E[C] = 1/(p(1-\rho))$
      under every policy, and the server is busy for the share $\rho$ of the time.
    evidence: >-
      At load 0.5 the printed mean cycle is 39.5 (MV), 34.935 (SV) and 33.474 (PV); it is 40 for all
      three. For PV the printed busy, vacation and idle shares are 0.5975, 0.2079 and 0.1946; the
      true ones are 0.5, 0.0312 and 0.4688.
    test: tests/studies/test_ch03.py::test_printed_cycle_breaks_work_conservation
  - where: Section 3.5, Figure 3.4
    title: The mean cycle does not rise throughout under multiple vacations
    kind: wrong-result
    printed: With multiple vacations the mean cycle rises with the load.
    correct: It falls until load 0.5 and then rises, in the true system and by (3.22) alike.
    evidence: At loads 0.1, 0.5 and 0.8, (3.22) gives 110.2, 39.5 and 62.3; the true values are 111.1, 40 and 62.5.
    test: tests/studies/test_ch03.py::test_mean_cycle_falls_before_it_rises
  - where: Example 3.3
    title: A Poisson number of vacations can be 0
    kind: slip
    printed: Section 3.2 and (3.17) take $H \ge 1$, and the example gives $H$ a Poisson law.
    correct: We read $H = 0$ as idling at once, which agrees with (3.18).
    evidence: With mean 0.1, (3.18) gives a run with no vacation probability 0.905, where (3.17) has 0.
    test: tests/studies/test_ch03.py::test_a_poisson_limit_is_mostly_zero
  - where: (3.24)
    title: The added delay has a spare factor
    kind: slip
    printed: $W_d(z) = (1 - V(z)) / (p E[V] (1-z))$
    correct: $W_d(z) = (1 - V(z)) / (E[V] (1-z))$, as in (3.16).
    evidence: For $p = 0.05$ the printed transform tends to 20 at $z = 1$.
    test: tests/studies/test_ch03.py::test_delay_transform_has_a_spare_factor
  - where: (3.13), (3.15), (3.25)
    title: Brackets are left open
    kind: possible-extraction-slip
    printed: The numerator of $W_d$ begins $p(1 - h(1 - V(z))$, and the divisors in (3.25) lack a bracket too.
    correct: It begins $p(1-h)(1-V(z))$, and each divisor is a constant times $1-z$.
    evidence: Closed in this way, (3.15) and (3.9) satisfy (3.14), from which the chapter derives it.
    test: tests/studies/test_ch03.py::test_brackets_close_as_the_derivation_needs
  - where: Section 3.3.3
    title: The service period's transform has its functions in the wrong order
    kind: possible-extraction-slip
    printed: $S_p(z) = S(z S_p(1 - p(1-z)))$
    correct: $S_p(z) = S(z(1 - p + p S_p(z)))$. The mean $1/(\mu - p)$ is right.
    evidence: >-
      For $p = 0.05$ and geometric service of mean 10, a period lasts one slot with probability
      $0.1 \times 0.95 = 0.095$. The printed right side, given the true $S_p$, has 0.0569.
    test: tests/studies/test_ch03.py::test_service_period_transform_is_out_of_order
