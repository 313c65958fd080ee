errata:
  - where: (11), (12), (16)-(18)
    title: The loss formula takes a rate for a probability
    kind: wrong-result
    headline: true
    printed: >-
      The probability of a full system is $\tilde P_K(0) e = \tilde P_{K-1}(0) D_1 e$, and the loss
      formula (12) follows.
    correct: >-
      That expression is the rate of departures from a full system. One symbol stands both for the
      density at $x = 0$ and for the transform at $s = 0$. Under proportionality the loss is
      $(1-\rho) a / (1 - \rho a)$, where $a$ is the share of arrivals that find $K$ or more in the
      unlimited queue. This is exact for Poisson input.
    evidence: >-
      M/M/1/2 at load 0.5 loses 1/7 of its arrivals. (12) gives 1/7, 0 and $-0.5$ for service rates
      1, 2 and 10, which are one queue in three units of time.
    test: tests/studies/test_miyamura.py::test_printed_loss_depends_on_the_unit_of_time
  - where: The theorem, (14)-(15)
    title: Under MAP input the two queues are not proportional
    kind: wrong-result
    headline: true
    printed: Below $K$, the finite queue's state vectors are a constant times the unlimited queue's.
    correct: >-
      The shared equations (3)-(5) leave the direction of the idle vector open, and the boundary at
      $K$ fixes it differently. Proportionality holds for Poisson input, and is otherwise an
      approximation that can err on either side.
    evidence: >-
      Take Erlang-2 gaps of mean 2, exponential service of rate 1 and $K = 2$. The ratios by phase
      are 1.09085 and 1.07869 at level 0, and 1.09085 and 1.05902 at level 1. The loss is
      1/12 = 0.08333, while proportionality gives 0.07869.
    test: tests/studies/test_miyamura.py::test_no_constant_relates_the_two_queues
  - where: (8)
    title: The equation does not hold for i = 1
    kind: slip
    printed: (8) holds for $i = 1, \dots, K-1$.
    correct: >-
      It holds for $i = 2, \dots, K-1$, like (5). Level 1 has (7), in which an arrival starts a fresh
      service.
    evidence: >-
      For M/M/1/2 with arrival rate 0.5 and service rate 1, at $s = 1$, the left side is 1/14. The
      right side of (7) is 1/14 too, and that of (8) is $-1/14$.
    test: tests/studies/test_miyamura.py::test_equation_8_starts_at_level_two
  - where: (4)
    title: The idle vector takes no argument
    kind: slip
    printed: $P_0(x) D_1 \, dB(x)/dx$
    correct: $P_0 D_1 \, dB(x)/dx$, as in its transform (7). An idle server has no remaining service time.
    evidence: >-
      For M/M/1/2 with arrival rate 0.5 and service rate 1, (4) balances at every $x$ with the
      constant $P_0 = 4/7$.
    test: tests/studies/test_miyamura.py::test_equation_4_balances_with_a_constant_idle_vector
  - where: (2)
    title: Lambda is the arrival rate
    kind: slip
    printed: The text calls $\lambda = \pi D_1 e$ the traffic intensity.
    correct: It is the arrival rate. The traffic intensity is the $\rho = \lambda E(B)$ of (13).
    evidence: >-
      M/M/1/2 with arrival rate 5 and service rate 10 is idle with probability 4/7. (13) gives that
      with $\rho = 0.5$, and a negative number with $\lambda = 5$ in its place.
    test: tests/studies/test_miyamura.py::test_lambda_is_not_the_traffic_intensity
