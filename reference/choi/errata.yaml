errata:
  - where: Section 2
    title: The generator of the MAP has D on its diagonal
    kind: possible-extraction-slip
    printed: The third block row is $(0, 0, D, D, \dots)$.
    correct: It is $(0, 0, C, D, \dots)$, like the rows above it.
    evidence: >-
      The rows of a generator sum to zero. For an MMPP with rates 0.5 and 3, the printed row sums to
      1 and 6.
    test: tests/studies/test_choi.py::test_the_generator_needs_c_on_its_diagonal
  - where: Lemma 1
    title: The integrand holds the transform in place of the function
    kind: possible-extraction-slip
    printed: The derivative under the integral is that of $\Pi^*(z, x)$.
    correct: It is that of $\Pi(z, x)$; the lemma is then integration by parts.
    evidence: >-
      For M/M/1 with arrival rate 0.5 and service rate 1, at $z = 1$ and $S = 1$, the left side is
      $-0.25$. So is the corrected right side, while the printed one is $-0.20183$.
    test: tests/studies/test_choi.py::test_lemma_1_differentiates_the_function
  - where: The closing M/G/1 formula
    title: The first line multiplies by a factor that should divide
    kind: possible-extraction-slip
    printed: The first line ends in the factor $[s - \lambda + \lambda z]$.
    correct: It ends in $[s - \lambda + \lambda z]^{-1}$, as the second line has it.
    evidence: >-
      For arrival rate 4/3, deterministic service 0.6, $z = 0.5$ and $s = 1$, the first line gives
      0.03171. The second gives the true 0.28536.
    test: tests/studies/test_choi.py::test_first_line_of_the_closing_formula_should_divide
