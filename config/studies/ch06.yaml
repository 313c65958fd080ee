title: Two service rates with balking
source:
  authors: C. Li, W. Yue and D. Yue
  title: Performance Analysis of an M/Ek/1 Queue with Balking and Two Service Rates Based on a Single Vacation Policy
  venue: Advances in Queueing Theory and Network Applications, Springer, 2009, chapter 6
summary: >-
  An Erlang server works faster while more than $r$ customers are present, and takes one vacation
  whenever the system empties. Arrivals who find company may balk. The chapter seeks the cheapest $r$.
models: [two-rate-balking]

exhibits:
  fig-6.1:
    kind: plot
    title: Best threshold and its cost against the arrival rate
    caption: &moves The text describes a best threshold that moves. Speed is free in (6.30), and the best threshold is 1.
    stated:
      <<: &common
        phases: 2
        costs: {waiting: 150, busy: 250, vacation: 200, balking: 300, idle: 100}
      slow_phase_rate: 0.2
      fast_phase_rate: 0.8
      vacation_rate: 0.5
      join_probability: 0.5
    assumed: {max_threshold: 30, arrival_rates: {from: 0.05, to: 0.3, step: 0.05}}
  fig-6.2:
    kind: plot
    title: Best threshold and its cost against the slow rate
    caption: *moves
    stated: {<<: *common, arrival_rate: 0.1, fast_phase_rate: 0.8, vacation_rate: 0.5, join_probability: 0.5}
    assumed: {max_threshold: 30, slow_phase_rates: {from: 0.1, to: 0.7, step: 0.1}}
  fig-6.3:
    kind: plot
    title: Best threshold and its cost against the fast rate
    caption: *moves
    stated: {<<: *common, arrival_rate: 0.1, slow_phase_rate: 0.2, vacation_rate: 0.5, join_probability: 0.5}
    assumed: {max_threshold: 30, fast_phase_rates: {from: 0.3, to: 0.8, step: 0.1}}
  fig-6.4:
    kind: plot
    title: Best threshold and its cost against the vacation rate
    caption: *moves
    stated: {<<: *common, arrival_rate: 0.1, slow_phase_rate: 0.2, fast_phase_rate: 0.8, join_probability: 0.5}
    assumed: {max_threshold: 30, vacation_rates: {from: 0.1, to: 0.8, step: 0.1}}
  fig-6.5:
    kind: plot
    title: Best threshold and its cost against the joining probability
    caption: The printed queue length (6.21) counts one customer as in service during a vacation.
    stated: {<<: *common, arrival_rate: 0.1, slow_phase_rate: 0.2, fast_phase_rate: 0.8, vacation_rate: 0.5}
    assumed: {max_threshold: 30, join_probabilities: {from: 0.3, to: 0.8, step: 0.1}}
