errata:
  - where: (1.40), (1.41)
    title: The two conditions for a queue that is not strongly pooled are exchanged
    kind: wrong-result
    headline: true
    printed: Lemma 1.8, case (g2) and case (h2) apply when $\gamma_2 + \delta \le \gamma_1$.
    correct: They apply when $\gamma_1 + \delta \le \gamma_2$, and (g3) in the mirror case.
    evidence: >-
      For $(\lambda_1, \lambda_2, \delta, \mu_1, \mu_2)$ in the ratio $(1, 5, 1, 3, 15)$, Lemma 1.8
      asks for a point above the positive side's curve, so neither line of (g2a) applies. The lines
      give $r_2 = 0.102309$ and 0.222222. The true rate is 0.145561, and the chain's probabilities
      fall at it.
    test: tests/studies/test_ch01.py::test_conditions_are_exchanged
  - where: Lemma 1.8
    title: The other side needs its smaller root
    kind: wrong-result
    printed: At height $\eta_2^{(c)}$, the other side's $\eta_1^{(c)}$ is the larger root of its curve.
    correct: >-
      It is the smaller root, which is the one that the seam's inequality admits. With this and the
      exchange of (1.40) and (1.41), Theorem 1.5 is right for every queue that we tried.
    evidence: >-
      With the exchange alone, rates in the ratio $(3, 1, 1, 10, 14)$ fall in the last line of (g2b),
      which gives $r_2 = 0.028571$. The true rate is 0.042857.
    test: tests/studies/test_ch01.py::test_lemma_needs_the_smaller_root
  - where: (1.31), (1.34)
    title: The second line pairs coordinates of two different points
    kind: wrong-result
    printed: $\theta_2^{(sc)}$ is the greatest height of the curve.
    correct: >-
      It is the height of the curve's outermost point. On the negative side that is
      $\theta_1^{-\max} + \frac12 \log(\mu_2/(\lambda_2 + \delta))$.
    evidence: >-
      For rates in the ratio $(1, 3, 2, 3, 9)$, (1.46) gives $r_+ = 0.357143$ against the true $1/3$.
      For the chapter's third example, (1.47) gives 0.556883 against 0.547422.
    test: tests/studies/test_ch01.py::test_corner_is_the_outermost_point
  - where: (1.49), (1.50)
    title: The rates of the difference are wrong without strong pooling
    kind: wrong-result
    headline: true
    printed: $r_+$ is $e^{-\theta_1^{(+c)}}$, or the smaller of that and $t_+(r_2)$, by cases.
    correct: >-
      The rule of (1.47) serves in every case: $r_s = e^{-\theta_1^{(sc)}}$ if
      $\theta_2^{(sc)} \le -\log r_2$, and otherwise $r_s = t_s(r_2)$.
    evidence: >-
      With (1.40), Lemma 1.8 and (1.34) corrected, (1.49) gives $r_+ = 0.255159$ against the true $1/3$ for
      rates in the ratio $(4, 1, 1, 10, 3)$. Line 1 of (1.50) gives $1/3$ against 0.432375 for
      $(7, 1, 1, 9, 3)$, and line 2 gives 0.395631 against 0.493868 for $(6, 2, 2, 7, 5)$.
    test: tests/studies/test_ch01.py::test_unpooled_differences_stay_wrong
  - where: Theorem 1.3, Corollary 1.2
    title: A marginal distribution can decay more slowly than the joint one
    kind: wrong-result
    printed: The marginal distributions have the rates $r_-$, $r_+$ and $r_2$ too.
    correct: >-
      A marginal exponent is also capped by the largest $\theta$ at which the interior curve's upper
      root in the other coordinate is still nonnegative. For the height, both curves count.
    evidence: >-
      For rates in the ratio $(80, 1, 20, 100, 3)$, $r_-$ is 0.649457 at a fixed minimum and 0.685950
      when the minimum is summed out.
    test: tests/studies/test_ch01.py::test_marginal_rate_can_exceed_the_joint_one
  - where: Lemma 1.7 (c9)
    title: The last case ignores a constraint of (1.22)
    kind: wrong-result
    printed: $\log \alpha_s = \theta_1^{(sc)}$ on both sides.
    correct: >-
      The constraint $\theta_2 \le \eta_2$ can still bind on one side. Once $\alpha_2$ is known,
      $\log \alpha_s = f_s(\log \alpha_2)$.
    evidence: >-
      For the walk in the test, whose interior steps are mostly diagonal, the lemma gives
      $r_+ = 0.376490$. The optimum of (1.22) is 0.462371.
    test: tests/studies/test_ch01.py::test_case_nine_ignores_a_constraint
  - where: Section 1.5, Figures 1.6 and 1.7
    title: The second and third examples carry each other's label
    kind: slip
    printed: >-
      The four examples are (g1a), (g1b), (g2a) and (g2b). The sentence that introduces Figure 1.7
      calls (1.39) the weakly pooled condition.
    correct: They are (g1a), (g2a), (g1b) and (g2b), and (1.39) is the strongly pooled condition.
    evidence: >-
      The second example has $\rho_1 = 0.6 < \rho = 11/18$, which rules out (1.43). The third has
      $\rho_1 = 0.9 > \rho = 0.7$ and meets (1.39).
    test: tests/studies/test_ch01.py::test_examples_carry_each_others_label
  - where: After Lemma 1.7
    title: The mirror image of (c7) is (c8)
    kind: slip
    printed: Case (c7) is left undrawn as the mirror image of (c6).
    correct: Case (c8) is the mirror image of (c7), and (c6) is its own.
    evidence: Reflecting the (c7) walk of Figure 1.4 gives a walk of case (c8).
    test: tests/studies/test_ch01.py::test_mirror_image_of_case_seven_is_case_eight
  - where: Lemmas 1.6 and 1.7
    title: Two bounds are on the wrong quantity
    kind: possible-extraction-slip
    printed: >-
      $f_+(u)$ maximises $\theta_2$ subject to $\theta_1 \le u$. Cases (c4) and (c5) ask for
      $\theta_2 \le \alpha_2$.
    correct: >-
      $f_+(u)$ maximises $\theta_1$ subject to $\theta_2 \le u$, as $f_-$ does. The cases need
      $\theta_2 \le \log \alpha_2$.
    evidence: >-
      For the (c7) walk of Figure 1.4, $\theta_2$ is negative on all of $\mathcal{D}_1^{(+)}$, so the
      printed $f_+$ could give no rate below 1. A bound of $\alpha_2$ in place of its logarithm gives
      $r_- = 0.25$ there, against the true 0.356582.
    test: tests/studies/test_ch01.py::test_lemmas_bound_theta_two_by_the_logarithm
  - where: Sections 1.2 and 1.5
    title: Three entries of the kernels have the wrong index
    kind: possible-extraction-slip
    printed: >-
      The seam steps by $i' = 0, 1$. The middle row of $B_k^{(2)}$ holds $p^{(2)}$. The queue has
      $p_{10}^{(1+)} = \mu_1$.
    correct: >-
      The seam steps by $i' = 0, \pm 1$. That row holds $p^{(0)}$. The queue has
      $p_{10}^{(1-)} = \mu_1$ and $p_{10}^{(1+)} = \lambda_2$.
    evidence: >-
      The kernels built from the queue's rules have a seam that steps left and down, an origin that
      cannot step down, and these two floor rates.
    test: tests/studies/test_ch01.py::test_kernels_of_the_queue
  - where: After (1.37)
    title: The second root is written with the wrong letter
    kind: possible-extraction-slip
    printed: $z_1 = (\eta_1 + \delta)/(\eta_2 \rho)$
    correct: $z_1 = (\gamma_1 + \delta)/(\gamma_2 \rho)$
    evidence: For the first example, the roots of (1.35) at $\xi = \rho^{-2}$ are $1/\rho$ and this one.
    test: tests/studies/test_ch01.py::test_second_root_at_the_pooled_height
