errata:
  - where: (5.18), C6 and Section 5.5
    title: The setup terms use the kernel of a vacation
    kind: wrong-result
    headline: true
    printed: $\Omega_V$ in the terms for a customer who arrives during the setup.
    correct: >-
      The same kernel built from the setup time $H$. The chapter's example cannot show this, because
      its setup and vacation have one distribution.
    evidence: >-
      Take the first row of Table 5.1 with $N = 7$, an exponential setup of mean 3 and an exponential
      vacation of mean 0.5. The printed formula gives $W_q = 3.592806$; the true value is 3.508156.
    test: tests/studies/test_ch05.py::test_setup_terms_need_the_setup_kernel
  - where: Section 5.6, $D_3$
    title: The example's matrices are no arrival process
    kind: slip
    headline: true
    printed: The rows of $D_3$ are (.01, 0, 0.2) and then the last two rows of $D_1$.
    correct: >-
      The rows are (0.1, 0, 0.2), (0, 0, 0) and (0.2, 0, 0.1). Zero row sums and the printed $\pi$
      lead to them.
    evidence: >-
      As printed, the rows of $D_0 + D_1 + D_2 + D_3$ sum to -0.09, 1 and 0.7. The recovered matrix
      gives $\pi$, $\lambda$, both loads and all four $W_q$ to every printed digit.
    test: tests/studies/test_ch05.py::test_printed_d3_is_no_part_of_a_generator
  - where: Section 5.6, $D$
    title: The sum of the matrices repeats one of them
    kind: slip
    printed: $D$ has the entries of $D_2$.
    correct: Its rows are (-1.6, 0.6, 1), (1, -2.25, 1.25) and (0.8, 0.8, -1.6).
    evidence: The printed $D$ has no negative diagonal, so it is no generator.
    test: tests/studies/test_ch05.py::test_printed_sum_repeats_d2
  - where: Table 5.1, $L$
    title: The mean number present is slightly too low
    kind: wrong-result
    printed: 5.0550, 11.6486, 5.2116 and 11.8049.
    correct: 5.0557, 11.6495, 5.2123 and 11.8056. We have not found the cause.
    evidence: >-
      The table's $W_q$ are right, and Little's law turns the first into 5.0558. The queue-length
      distribution has mean 5.055742.
    test: tests/studies/test_ch05.py::test_printed_mean_numbers_are_too_low
  - where: Table 5.1, sixth row
    title: A simulation estimate does not fit its error
    kind: slip
    printed: The estimate 2.2166 beside an RPE of 0.298.
    correct: >-
      Probably 2.2116. The RPE is a percentage throughout, though its definition has no factor 100.
    evidence: Against 2.2182, the printed estimate gives 0.072, and 2.2116 gives 0.298.
    test: tests/studies/test_ch05.py::test_one_estimate_has_a_wrong_digit
  - where: Section 5.4.2, $\psi_n^V$
    title: The upper limit of a sum has become a term
    kind: possible-extraction-slip
    printed: The denominator is $\alpha - 1 + \kappa \sum_{k=0}^{n} R_k [I - V_0]^{-1}$.
    correct: It is the scalar $\kappa \sum_{k=0}^{\alpha-1} R_k [I - V_0]^{-1} e$.
    evidence: >-
      Read as printed, with $e$ added, the first row of Table 5.1 gives $W_q = 2.301560$ for the true
      2.145579.
    test: tests/studies/test_ch05.py::test_psi_needs_a_scalar_denominator
  - where: (5.20), (5.22)
    title: The waiting-time transform has a wrong sign
    kind: slip
    printed: $[\theta I - D(S^*(\theta))]^{-1}$
    correct: $[\theta I + D(S^*(\theta))]^{-1}$, as in (5.5). The formula for $W_q$ has the right sign.
    evidence: >-
      For the first row of Table 5.1 the printed transform tends to 0.3975 at $\theta = 0$, not to 1.
    test: tests/studies/test_ch05.py::test_transform_needs_a_plus_sign
  - where: Section 5.5, $E_1$ to $E_5$
    title: An index is free and two symbols are not defined
    kind: slip
    printed: $E_3$ to $E_5$ hold an index $c$ that no sum binds; $E_1$ has $H_c^-$ and $E_2$ has $\tau^V_r$.
    correct: >-
      There $c = 0$. With $r = \alpha - n - a - j - b$, $H_c^-$ is $H^-_{c(r)}$, the identity at
      $c = r = 0$, and $\tau^V_r = E[V] \sum_{k<r} R_k [I - V_0]^{-1} e$.
    evidence: >-
      With $N = 7$, a setup of mean 3 and a vacation of mean 0.5, these readings add 0.137515 to
      $W_q$, which makes it exact. With $c = 1$ they add 0.124342.
    test: tests/studies/test_ch05.py::test_five_fold_sums_need_c_to_be_zero
  - where: (5.5)
    title: The last factor lacks its inverse
    kind: possible-extraction-slip
    printed: $[zI - A(z)]$
    correct: $[zI - A(z)]^{-1}$
    evidence: >-
      For the first row of Table 5.1 with Poisson arrivals of rate 2, at $z = 1/2$ and $\theta = 0$,
      the printed form gives 0.004537. The queue-length distribution gives 0.042578.
    test: tests/studies/test_ch05.py::test_busy_transform_needs_the_inverse
