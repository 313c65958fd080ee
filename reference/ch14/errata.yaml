errata:
  - where: (14.3), Section 14.5 and Figures 14.3-14.6
    title: Extinction is certain, and the curves show early extinction
    kind: wrong-result
    headline: true
    printed: The sum (14.3) is accurate at $l = 3$, and is well below 1 for small $d$.
    correct: >-
      Peers arrive at a rate of at most $r_d (1/Z_1 + 1/Z_2)$ and $k$ of them leave at rate $kd$, so
      the swarm empties with probability 1. Cut after term $l$, the sum is the probability of dying
      out before $2^{l+1}$ peers are present.
    evidence: >-
      With $F = 9.28$, $r_u = 1.024$, $r_d = 6.144$ and $d = 0.1$, the sum is 0.316 at $l = 3$ and
      0.923 at $l = 4$. Extinction before 40 peers has a probability above 0.999.
    test: tests/studies/test_ch14.py::test_the_sum_tends_to_one
  - where: Section 14.5
    title: A stay of 100 seconds does not keep the file alive
    kind: wrong-result
    headline: true
    printed: With $d = 0.01$ the extinction probability is about 0.01.
    correct: >-
      At 128 and 768 kbit/s even the truncated sum is 0.9999999994, and the file lasts 140 seconds
      on average. The sum is 0.01 at $d = 6.8 \times 10^{-5}$, a stay of four hours. A slip in the
      units is likely: rates 64 times as high fit most of what the text says of its figures.
    evidence: With $F = 9.28$ MB the first peer leaves before any upload with probability 0.59.
    test: tests/studies/test_ch14.py::test_a_stay_of_100_seconds_does_not_keep_the_file
  - where: After (14.14)
    title: The truncated recursion is not a taboo probability
    kind: slip
    printed: The recursion gives extinction under the taboo of level $M + 1$.
    correct: $G_M$ lets the swarm grow past $M$ and return, while catastrophes up there are dropped.
    evidence: >-
      With the stated units, $F = 9.28$, $d = 0.01$ and $M = 5$, the ending $(k, 0, 0)$ gets 0.12652
      from the recursion and 0.12569 under the taboo. Its true probability is 0.12686.
    test: tests/studies/test_ch14.py::test_recursion_is_not_a_taboo_probability
  - where: (14.11) and (14.12)
    title: The inverses lack a minus sign
    kind: possible-extraction-slip
    printed: $(A_1^{(k)})^{-1}$, also in the equation for $G_1$.
    correct: $(-A_1^{(k)})^{-1}$, as in (14.13).
    evidence: >-
      With the stated units, $F = 9.28$, $d = 0.01$ and $M = 5$, the printed signs give $-0.742$ for
      the ending $(0, 0, 0)$, and the right ones 0.74628.
    test: tests/studies/test_ch14.py::test_inverses_need_a_minus_sign
  - where: Table 14.2
    title: A completion needs a peer that is waiting
    kind: slip
    printed: The rates $\mu_2(S_2 + S_3, S_1)$ and $\mu_1(S_1 + S_3, S_2)$ hold in every state.
    correct: The first is 0 when $S_1 = 0$, and the second when $S_2 = 0$.
    evidence: In the state $(0, 0, 1)$, (14.2) divides by zero. The printed $A_1^{(1)}$ takes both rates as 0.
    test: tests/studies/test_ch14.py::test_nobody_completes_where_nobody_waits
