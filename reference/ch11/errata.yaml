errata:
  - where: Section 11.6
    title: The three prefactors are 6 to 36 times too large
    kind: wrong-result
    headline: true
    printed: $c = 2.213758$, $3.469491$ and $1.394617$.
    correct: >-
      For the rate (11.7), $c = 0.060957$, $0.613013$ and $0.038401$. The drifts and the decay rates
      are right.
    evidence: >-
      The exact rate at buffer 400 is within 1% of the asymptote with these values. Theorem 11.1 as
      printed gives neither set: 0.031411 in the base case. The printed $c$ would need the buffer to
      be empty with probability 0.474, where the truth is 0.013; we have not found the step that
      leads there.
    test: tests/studies/test_ch11.py::test_printed_prefactor_follows_from_neither_theorem_nor_system
  - where: Proposition 11.3, (11.6) and Theorem 11.1
    title: The normalisation uses the forward process and leaves out the feedback
    kind: wrong-result
    headline: true
    printed: The tail of the content is given by $\pi$, $R_0$ and $U$, whatever the rates at 0.
    correct: >-
      Without feedback the formula holds with the time-reversed $\tilde{R}_0$ and $\tilde{U}$. With
      feedback the weights must come from the balance at level 0. Theorem 11.1 is right once
      $p^-$ has its true sum, also with several filling states.
    evidence: >-
      In the base case (11.6) gives an empty probability of 0.006720, and 0.009899 with the reversed
      pair. The true value is 0.013042.
    test: tests/studies/test_ch11.py::test_normalisation_needs_reversed_time_and_the_feedback
  - where: (11.7)
    title: The loss rate counts fluid that the server takes
    kind: slip
    printed: While the buffer is full, the whole input $r_{in}$ is lost.
    correct: The server goes on working, so only $r_{in} - r_{out}$ overflows. The model gives both rates.
    evidence: In the base case with buffer 20, (11.7) is 0.204877 and the overflow is 0.081951.
    test: tests/studies/test_ch11.py::test_only_the_excess_input_overflows
  - where: Section 11.6
    title: The rates at the ceiling do not sum to zero
    kind: slip
    printed: $\bar{C}^{++} = (-4.1)$
    correct: $\bar{C}^{++} = (-4.0)$
    evidence: >-
      The row sums to $-0.1$. The printed prefactors of the base case and case 2 have the ratio
      1.58736, which $-4.0$ reproduces; $-4.1$ gives 1.28184.
    test: tests/studies/test_ch11.py::test_diagonal_at_the_ceiling_is_minus_four
  - where: Proposition 11.2
    title: The equation of the reversed pair needs all the net rates
    kind: possible-extraction-slip
    printed: $\Delta_{r^-}^{-1}$
    correct: $\Delta_r^{-1}$, as in (11.2).
    evidence: In the base case the three rows hold with the rates $-0.5$, $-0.7$ and $4$.
    test: tests/studies/test_ch11.py::test_reversed_pair_needs_all_the_net_rates
  - where: Proof of Theorem 11.1 (II)
    title: The eigenvalue lacks its minus sign
    kind: possible-extraction-slip
    printed: $U q^+ = \alpha q^+$
    correct: $U q^+ = -\alpha q^+$, as in Lemma 11.1.
    evidence: In the base case $U = (-0.012454)$.
    test: tests/studies/test_ch11.py::test_eigenvalue_of_u_is_minus_the_decay_rate
  - where: Sections 11.3 and 11.4
    title: The rules at level 0 name blocks that do not exist
    kind: possible-extraction-slip
    printed: The content leaves 0 by a move of the block with superscript $--+$ or $++$.
    correct: It leaves by the block $-+$, since the rates at 0 have rows for the draining states only.
    evidence: With that block set to zero in the base case, the buffer stays empty for ever.
    test: tests/studies/test_ch11.py::test_the_floor_is_left_by_moves_to_filling_states
