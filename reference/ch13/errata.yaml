errata:
  - where: Tables 13.1 and 13.2
    title: The tabulated means are all infinite
    kind: wrong-result
    headline: true
    printed: Simulated mean response times from 2.96 to 24328, said to grow towards infinity with the traffic.
    correct: >-
      For $\alpha \le 2$ the batch size has infinite variance, so (13.25) is infinite at any load. A
      sample mean only reflects the length and the seed of its run. The median and the tail are
      finite, and do grow with the traffic.
    evidence: >-
      For stop-and-wait at $\lambda_g = 0.04$ and $e = 0.1$, printed as 41.30, the median is 30 slots
      and 26% of frames take over 1000. A typical sample mean grows more than tenfold between runs
      of $10^4$ and $10^6$ slots.
    test: tests/studies/test_ch13.py::test_sample_means_grow_with_the_run
  - where: (13.14), (13.16), (13.25), (13.30), (13.34)
    title: The setup delay counts frames where it should count batches
    kind: wrong-result
    headline: true
    printed: The setup factor has the frame rate $E[\Lambda]$, and in (13.14) an undefined $\lambda$.
    correct: >-
      Both are the batch probability $\lambda_g$, as in (13.12). The setup adds
      $(\lambda_g U^{(2)} + 2E[U]) / (2(1 + \lambda_g E[U]))$ to the mean. The two forms agree when
      every batch is a single frame.
    evidence: >-
      For selective repeat with $\lambda_g = 0.1$, batches of 4, $e = 0.1$ and a setup of 10 slots,
      (13.25) gives 9.80. The true mean is 11.45.
    test: tests/studies/test_ch13.py::test_setup_delay_needs_the_batch_probability
  - where: Tables 13.1 and 13.2
    title: The schemes are in the wrong order
    kind: wrong-result
    printed: Selective repeat is slower than stop-and-wait in all 12 columns.
    correct: >-
      On the same traffic it is never slower. The order may be sampling noise, or the rows may be
      labelled in reverse.
    evidence: >-
      At $\lambda_g = 0.04$ and $e = 0.1$ the medians are 30, 16 and 15 slots for stop-and-wait,
      go-back-N and selective repeat, and their distribution functions are in the same order.
    test: tests/studies/test_ch13.py::test_selective_repeat_is_never_slower
  - where: (13.11)
    title: The queue-length transform lacks a divisor
    kind: slip
    printed: (13.11) and the first form of $Q_U(z)$ drop the factor $1 + \lambda_g E[U]$ of (13.10).
    correct: Divide both by it. The second form of $Q_U(z)$ and the mean (13.12) are right.
    evidence: >-
      For the link with batches of 4 and a setup of 10, (13.11) gives $Q(0.7) = 0.52432$ and
      $Q(1) = 2$. From (13.9) and (13.10) they are 0.26216 and 1.
    test: tests/studies/test_ch13.py::test_queue_transform_lacks_a_divisor
  - where: Section 13.4.2
    title: The mean for selective repeat has a term of stop-and-wait
    kind: slip
    printed: The third term of $E[T_{SR}]$ has $E[B_{SW}]$.
    correct: $E[B_{SR}]$, as (13.25) gives.
    evidence: With batches of 4, $e = 0.1$, $d = 3$ and no setup, the printed form is 5 slots too long.
    test: tests/studies/test_ch13.py::test_selective_repeat_mean_has_the_wrong_subscript
  - where: (13.31), (13.33), (13.35), (13.37)
    title: The chapter's round trip is not a whole number of slots
    kind: slip
    printed: The transforms need a whole $d$, but Section 13.5 has a round trip of half a frame's time.
    correct: >-
      We let each round trip be one of the two nearest whole numbers, with mean $d$. This keeps
      $E[B]$ and Figures 13.4-13.9 as the formulas give them, and raises $B^{(2)}$.
    evidence: For stop-and-wait with $d = 0.5$ and $e = 0.1$, $B^{(2)}$ is 1.6667; (13.33) gives 1.3889.
    test: tests/studies/test_ch13.py::test_half_a_slot_keeps_the_mean_and_adds_variance
  - where: Section 13.2
    title: An expectation is missing
    kind: slip
    printed: $B(\lambda_0) = \lambda_0^B$
    correct: $B(\lambda_0) = E[\lambda_0^B]$
    evidence: >-
      For selective repeat with $e = 0.1$ and $\lambda_0 = 0.9$, $B(\lambda_0) = 0.89011$, which is no
      whole power of 0.9.
    test: tests/studies/test_ch13.py::test_no_arrival_probability_is_an_expectation
  - where: Section 13.5
    title: The batch sizes start at 1
    kind: slip
    printed: $\lambda_k = c k^{-(\alpha+1)}$ for $k = 0, 1, \dots$
    correct: The power is undefined at 0. It holds for $k \ge 1$, with total mass $\lambda_g$.
    evidence: The mean batch is then 3.7514, 1.7509 and 1.3684 frames for $\alpha$ = 1.2, 1.6 and 2.
    test: tests/studies/test_ch13.py::test_batch_sizes_start_at_one
