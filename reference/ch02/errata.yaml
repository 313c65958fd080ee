errata:
  - where: Section 2.3
    title: The quoted optimal merge limit is not the optimum
    kind: slip
    headline: true
    printed: $x_0 = 9.04988$ for $\lambda = 1$ and $s = 100$.
    correct: >-
      $x_0 = \sqrt{201} - 1 = 13.17745$, as (2.8) itself gives. The printed value is
      $\sqrt{101} - 1$, which is (2.8) without its factor 2.
    evidence: >-
      A direct search on the mean rate finds 13.17745. The rate is 13.1774 there, and 14.0251 at the
      printed limit.
    test: tests/studies/test_ch02.py::test_quoted_optimum_lacks_the_factor_two
  - where: (2.12), (2.18)
    title: The unicasts left from the previous cycle are not Poisson
    kind: wrong-result
    printed: >-
      Their mean is averaged over the idle gap between the cycles, in (2.17), and their number is
      then taken to be Poisson.
    correct: >-
      It is Poisson only given the gap. With $c = (z-1)/2$, the first term in the bracket is
      $z \int_0^\rho (\rho - t + 1) e^{c(\rho - t) - t} dt$. The mean (2.21) and $P(L = 0)$ stand.
    evidence: At $\rho = 5$, (2.12) gives $P(L = 1) = 0.146133$. The true value is 0.154981.
    test: tests/studies/test_ch02.py::test_printed_transform_is_not_exact
  - where: (2.22)
    title: The variance is not that of (2.12)
    kind: possible-extraction-slip
    printed: The second term is $-4\rho^2$.
    correct: >-
      $+4\rho^2$ gives the variance of (2.12), which is still too small. The true variance is
      $(2\rho^3 + 3\rho^2 + 4\rho + 2 - 2(1+\rho)e^{-\rho}) / (4(1+\rho)^2)$.
    evidence: >-
      At $\rho = 2$, (2.22) gives 0.561791, the variance of (2.12) is 1.006236, and the true variance
      is 1.033000.
    test: tests/studies/test_ch02.py::test_printed_variance_has_a_wrong_sign
