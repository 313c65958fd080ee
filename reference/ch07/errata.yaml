errata:
  - where: (7.16), third case
    title: The remaining service time is not stretched into a busy period
    kind: possible-extraction-slip
    printed: $r + g E[S]/(1-\rho)$, for a customer who arrives during an exhaustive visit.
    correct: $(r + g E[S])/(1-\rho)$, as in (7.13).
    evidence: >-
      For the three stations of examples/polling.yaml the printed form gives mean waits of 5.047668,
      3.668270 and 3.116862. The buffer occupancy method gives 5.224175, 3.760794 and 3.207542, as
      does the corrected form.
    test: tests/studies/test_ch07.py::test_the_remaining_service_starts_a_busy_period
  - where: (7.20)
    title: Two cases leave a parenthesis open
    kind: possible-extraction-slip
    printed: In the second case, $(r + (g + 1_{\kappa_0 j}) E[S]/(1-\rho) + s^o$; the first is alike.
    correct: >-
      The parenthesis closes before the division: $(r + g E[S])/(1-\rho) + s^o$. The indicator is 0
      wherever this case is used.
    evidence: >-
      Closing it after the division turns the waits of examples/polling.yaml from 5.224175, 3.760794
      and 3.207542 into 5.192191, 3.745043 and 3.198491.
    test: tests/studies/test_ch07.py::test_customers_gather_during_that_busy_period
  - where: Section 7.6.2, step 2
    title: The iteration updates the customers behind the gate from the wrong variable
    kind: possible-extraction-slip
    headline: true
    printed: The last sum in the update of $g_j^j$ runs over $n_{qm}$.
    correct: It runs over $n_m^{\kappa_0}$, as in (7.58).
    evidence: >-
      For examples/polling.yaml the printed iteration converges, but to 4.655429, 3.533239 and
      2.996214. The true waits are 5.224175, 3.760794 and 3.207542.
    test: tests/studies/test_ch07.py::test_printed_iteration_converges_to_other_waits
  - where: Footnote 11, Tables 7.1 and 7.2
    title: The required accuracy bounds the last step, not the error
    kind: slip
    printed: $\varepsilon$ is called the required accuracy.
    correct: >-
      It bounds the last change of $\sum_j \rho_j w_j$. In heavy traffic the error of the functional
      iteration is near $\varepsilon / (2(1-\rho))$.
    evidence: >-
      On the stand-in system of 40 stations at load 0.9899, the iteration for $\varepsilon = 10^{-4}$
      stops 0.0050 below the value that the pseudo-conservation law gives.
    test: tests/studies/test_ch07.py::test_stopping_rule_bounds_the_step_and_not_the_error
