errata:
  - where: Section 6.5, Figures 6.1-6.4
    title: The stated cost has no interior optimum
    kind: wrong-result
    headline: true
    printed: The optimal threshold $r^*$ moves with $\lambda$, $\mu_1$, $\mu_2$ and $\eta$.
    correct: >-
      The fast rate costs nothing extra in (6.30), and $r^* = 1$ at every point of the five figures,
      with either queue length. We do not know what produced the published curves.
    evidence: >-
      With $\lambda = 0.1$, $\mu_1 = 0.2$, $\mu_2 = 0.8$, $\eta = 0.5$ and $\beta = 0.5$, (6.30) gives
      209.04, 245.44, 267.44 and 292.50 at $r$ = 1, 2, 3 and 10. At $\lambda = 0.05$, $\mu_1 = 0.7$ or
      $\mu_2 = 0.3$, where the text has a larger $r^*$, no order of the five costs gives one.
    test: tests/studies/test_ch06.py::test_there_is_no_interior_optimum
  - where: (6.21), (6.27)
    title: The queue length leaves out a customer during vacations
    kind: wrong-result
    printed: With $n \ge 1$ customers present, $n - 1$ wait.
    correct: During a vacation all $n$ wait, so $E[N_q] = E[N] - P_B$.
    evidence: >-
      With $\lambda = 0.1$, $\mu_1 = 0.2$, $\mu_2 = 0.8$, $\eta = 0.5$, $\beta = 0.5$ and $r = 3$, the
      formula gives 0.357480 for the true 0.368855, and a cost of 267.436 for 269.142.
    test: tests/studies/test_ch06.py::test_printed_queue_length_undercounts
  - where: (6.16), (6.17)
    title: The boundary equations are too few for three or more stages
    kind: wrong-result
    printed: These three equations determine the $k + 1$ entries of $X_r$.
    correct: >-
      (6.20) also requires entries 3 to $k + 1$ of $X_r M_0$ to vanish, which completes the system.
      The matrix $\tilde{B}_0$ has two columns, not $k + 1$.
    evidence: For $k = 3$ and $k = 5$ the printed system has rank 3; the completed one has rank 4 and 6.
    test: tests/studies/test_ch06.py::test_boundary_equations_are_too_few_from_three_stages
  - where: Theorem 6.1
    title: The theorem does not cover threshold 1
    kind: slip
    printed: (6.9)-(6.12) carry no condition on $r$.
    correct: >-
      They need $r \ge 2$. At $r = 1$, which is the optimum, (6.10) and (6.12) both define $M_0$ and
      nothing defines $M_2$.
    evidence: >-
      Taking $M_2 = R$ gives $F(1) = 201.347$ for the chapter's base case. The right value, with the
      printed queue length, is 209.038.
    test: tests/studies/test_ch06.py::test_theorem_does_not_cover_threshold_one
  - where: Section 6.2.2
    title: The state space omits vacations with customers present
    kind: slip
    printed: $S$ has $(0, j)$ for $j \ge 1$, and no $(n, 0)$ for $n \ge 1$.
    correct: It is the other way round, as in the list of states that follows.
    evidence: In the base case with $r = 3$ the omitted states have probability 0.011375.
    test: tests/studies/test_ch06.py::test_customers_are_present_during_a_vacation
  - where: Section 6.2.2
    title: The phase process is not irreducible
    kind: slip
    printed: $H$ is an irreducible generator.
    correct: Its vacation phase is transient. (6.1) and the condition (6.2) still hold.
    evidence: For $k = 2$ no stage leads to the vacation, and the stationary law is (0, 1/2, 1/2).
    test: tests/studies/test_ch06.py::test_phase_process_is_reducible
