errata:
  - where: (12.1)
    title: The generating function lacks a factor
    kind: possible-extraction-slip
    printed: $\lambda P_{iK}^*(s)(1-z)$ in the numerator.
    correct: $\lambda P_{iK}^*(s) z^{K+1}(1-z)$. Nothing later is affected.
    evidence: >-
      With $\lambda = 1$, $\mu = 2$, $K = 2$, $i = 1$, $s = 1$ and $z = 0.5$, the print gives 0 for the
      true 0.175.
    test: tests/studies/test_ch12.py::test_generating_function_lacks_a_factor
  - where: Section 12.3
    title: The load at which a zero passes 1 is garbled
    kind: possible-extraction-slip
    printed: $\hat{g}_K$ has a zero above 1 if $\rho < (K-(K+1))^2$, which is 1.
    correct: It has one if $\rho < (K/(K+1))^2$.
    evidence: For $K = 6$ and $\rho = 0.8$ the largest zero is 0.990719. It passes 1 at $\rho = 36/49$.
    test: tests/studies/test_ch12.py::test_threshold_for_a_zero_above_one
  - where: Sections 12.2 and 12.3
    title: The counts of zeros leave out the critical load
    kind: slip
    printed: Both counts treat only loads strictly below and strictly above the threshold.
    correct: >-
      At $\rho = ((K+1)/K)^2$ for $g_K$, and at its reciprocal for $\hat{g}_K$, the largest zero is
      exactly 1.
    evidence: For $K = 6$, $g_6(1) = 0$ at $\rho = 49/36$, and the slowest decay rate is $\mu/36$.
    test: tests/studies/test_ch12.py::test_at_the_threshold_the_largest_zero_is_one
  - where: Section 12.5
    title: The regeneration cycle is not a sum of K exponentials
    kind: slip
    printed: The density of each of the three intervals is a weighted sum of $K$ exponentials.
    correct: The cycle has $K + 1$ phases, and two of their rates can coincide.
    evidence: For $K = 1$ and $\lambda = \mu$ its density is $\lambda^2 t e^{-\lambda t}$.
    test: tests/studies/test_ch12.py::test_cycle_is_no_sum_of_exponentials
