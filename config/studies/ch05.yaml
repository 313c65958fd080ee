title: Production with early setup and extra jobs
source:
  authors: H. W. Lee, N. I. Park, S. W. Lee and J. W. Baek
  title: Modeling of Production System with Nonrenewal Batch Input, Early Setup, and Extra Jobs
  venue: Advances in Queueing Theory and Network Applications, Springer, 2009, chapter 5
summary: >-
  Orders come in correlated batches to one machine. When idle it does extra jobs until $\alpha$
  orders wait, then sets up, and starts to produce once $N$ are present. The chapter finds the
  waiting time of this BMAP/G/1 queue, and with it the lead time.
models: [early-setup]

exhibits:
  fig-5.1:
    kind: schematic
    title: One cycle of the machine
    caption: >-
      A simulated path. The system empties at 1, the setup runs from 2 to 3, production starts at 4,
      and the system is empty again at 5.
    assumed:
      batch_rates: [0.6, 0.2]
      service: {kind: erlang, phases: 2, mean: 0.3}
      setup: {kind: deterministic, value: 2}
      vacation: {kind: uniform, low: 1, high: 2}
      setup_threshold: 3
      production_threshold: 7
      seed: 38
  table-5.1:
    kind: table
    title: Mean number present and mean wait, exact and simulated
    caption: >-
      The exact values come from the queue length, and again from the chapter's formula for the
      wait. The chapter gives no run length, so its own estimates are allowed an error of 0.2%.
    stated:
      <<: &matrices
        d0: [[-2.05, 0.1, 0.45], [0.4, -2.65, 1.05], [0.25, 0.1, -1.85]]
        d1: [[0.2, 0.4, 0.2], [0.5, 0.3, 0.2], [0.3, 0.6, 0.1]]
        d2: [[0.15, 0.1, 0.15], [0.1, 0.1, 0], [0.05, 0.1, 0.05]]
        d3: [[0.01, 0, 0.2], [0.5, 0.3, 0.2], [0.3, 0.6, 0.1]]
      setup: {kind: exponential, mean: 1}
      vacation: {kind: exponential, mean: 1}
      service_phases: 2
      service_means: [0.2, 0.4]
      setup_threshold: 3
      production_thresholds: [5, 7]
      estimates: {"N=7;ES=0.2;Wq": 2.2166}
    assumed: {events: 20000000, seed: 500, estimate_tolerance: 0.002}
    corrected:
      <<: &recovered
        d3: [[0.1, 0, 0.2], [0, 0, 0], [0.2, 0, 0.1]]
      estimates: {"N=7;ES=0.2;Wq": 2.2116}
    baseline: {atol: 1.0e-8}
  text-5.6:
    kind: text
    title: Phase probabilities and rate of the arrivals
    stated: *matrices
    corrected: *recovered
  extra-5.1:
    kind: table
    title: The arrival matrices of Section 5.6, as used and as printed
    caption: Two printed rows of D3 repeat those of D1, and the printed sum D repeats D2.
    stated: *matrices
    corrected: *recovered
