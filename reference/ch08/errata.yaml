errata:
  - where: Example 8.6, Figure 8.3
    title: The cheapest base stock is 7, not 8
    kind: wrong-result
    headline: true
    printed: The best base stock is 8, at a cost of 10.049 per unit time.
    correct: >-
      That is the optimum of the approximation, which overstates the share of late orders. The system
      described is cheapest at $S = 7$.
    evidence: The exact cost is 7.9676 at $S = 7$ and 8.0282 at $S = 8$.
    test: tests/studies/test_ch08.py::test_true_optimum_is_seven
  - where: Table 8.2
    title: The simulated columns belong to another system
    kind: wrong-result
    headline: true
    printed: Simulation gives mean response times of 26.539 to 21.040, close to the approximation.
    correct: >-
      The system described has means of 23.686 to 18.688. The printed cells fit a system in which
      ordinary demand is Poisson at the accepted rate $\lambda_e$ and is backordered, never lost. The
      approximation assumes just that, so the table does not validate it.
    evidence: >-
      The exact means of that other system are 26.487, 25.268, 24.085, 22.933, 21.895 and 21.015, each
      within 1.1% of the print. Our simulation of the stated rules agrees with the exact values.
    test: tests/studies/test_ch08.py::test_simulated_columns_belong_to_a_system_that_backorders
  - where: (8.17)-(8.19)
    title: The approximation overlooks that lost sales relieve station 1
    kind: wrong-result
    printed: >-
      A specific order waits for an item with probability $((\lambda_s + \lambda_e)/\mu_1)^S$, for an
      exponential time of rate $\mu_1 - \lambda_s - \lambda_e$.
    correct: >-
      It waits with the stockout probability. No ordinary demand is accepted during a stockout, so the
      wait is exponential with rate $\mu_1 - \lambda_s$.
    evidence: >-
      In Example 8.6 with $S = 8$, the approximate mean response time is 0.1306 and the true one
      0.0950. In the overload of Table 8.4, which the chapter's analysis of response times excludes,
      $S = 10$ gives 8073 against 0.531.
    test: tests/studies/test_ch08.py::test_approximation_overstates_the_response_time
  - where: Tables 8.2 and 8.5
    title: The tables weigh the transform by the rate of station 2
    kind: slip
    printed: The weights of $F^*(\tau)$ are powers of $\lambda_s/\mu_1$.
    correct: >-
      The tables were computed with $\lambda_s/\mu_2$ in the weights, the three rates unchanged, and
      with the root $\alpha$ cut after four decimals.
    evidence: >-
      At $S = 1$ in Table 8.2 the formula gives a mean of 26.151. With these two changes it gives the
      printed 26.565, and all twelve cells of the approximation match.
    test: tests/studies/test_ch08.py::test_tables_weigh_the_transform_by_the_other_rate
  - where: Table 8.3
    title: The last two rows mix two base stocks
    kind: slip
    printed: The mean stock is 15.214 at $S = 40$ and 16.179 at $S = 60$.
    correct: The first three cells of those rows belong to $S = 19$ and $S = 20$. The fourth is right.
    evidence: The mean stock is 36.004 at $S = 40$ and 56.000 at $S = 60$.
    test: tests/studies/test_ch08.py::test_last_rows_belong_to_other_base_stocks
  - where: Proposition 8.2(b), (8.11)
    title: The mean stock has no finite limit at load 1
    kind: wrong-result
    printed: The mean stock converges whenever $\lambda_s + \lambda_o \ge \mu_1$.
    correct: It converges only if the inequality is strict. At equality it grows like $S/2$.
    evidence: With $\lambda_o = 3$, $\lambda_s = 7$, $\mu_1 = 10$ and $S = 400$, it is 198.84.
    test: tests/studies/test_ch08.py::test_mean_stock_has_no_limit_at_load_one
  - where: After (8.3), and (8.6)
    title: Two intermediate forms lack a factor
    kind: possible-extraction-slip
    printed: >-
      The last term in $P(S,0)$ has no divisor, and the middle form of (8.6) no factor $P(S,0)$. In
      (8.5), two forms run together.
    correct: >-
      That term is divided by $1 - \lambda_s/\mu_1$, as in (8.4). The last forms of (8.5) and (8.6)
      are right.
    evidence: >-
      With the rates of Table 8.4 and $S = 3$, the printed $P(S,0)$ is 0.022497 against 0.013055, and
      the middle form of (8.6) is 153.09 against 1.99856.
    test: tests/studies/test_ch08.py::test_two_forms_lack_a_factor
  - where: Tables 8.1 and 8.5
    title: Three cells are out of line
    kind: slip
    printed: >-
      The simulated fill rate at $\rho_o = 0.2$, $\rho_s = 0.5$, $S = 3$ is 0.7670. The in-time rates
      at $S = 3$ and $S = 6$ are 0.9505 and 0.9530.
    correct: The exact fill rate is 0.76147, and (8.19) gives 0.95016 and 0.95319.
    evidence: >-
      The other eleven estimates lie within 0.0017 of their exact values. We found no cause for the two
      in-time rates, which Table 8.6 inherits.
    test: tests/studies/test_ch08.py::test_three_cells_are_out_of_line
