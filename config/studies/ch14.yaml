title: Extinction of a file in a peer-to-peer swarm
source:
  authors: S. Hautphenne, K. Leibnitz and M.-A. Remiche
  title: Modeling of P2P File Sharing with a Level-Dependent QBD Process
  venue: Advances in Queueing Theory and Network Applications, Springer, 2009, chapter 14
summary: >-
  Peers hold one or both segments of a file, upload them to others and leave at rate $d$ each.
  Sharing ends when no peer is left or, in the view with catastrophes, when a segment has no holder.
  That is certain to happen; the chapter's truncated sums give the chance that it happens early.
models: [p2p-extinction]

exhibits:
  fig-14.1:
    kind: schematic
    title: Peers form an overlay on the IP network
    data: false
  fig-14.2:
    kind: schematic
    title: A file in chunks, segments and blocks
    caption: The model follows a file of one chunk, of size F.
    data: false
  table-14.1:
    kind: table
    title: Arrivals of peers
    caption: &example The example rates are per second, from the model with the stated units.
    stated: &rates
      <<: &links {upload_rate: 0.016, download_rate: 0.096}
      view: catastrophes
    assumed: &state {segment_sizes: [4.64, 2.16], departure_rate: 0.01, example_state: [3, 2, 1]}
  table-14.2:
    kind: table
    title: Completed downloads
    caption: The print lacks the conditions, without which the rates divide by zero. The example rates are per second.
    stated: *rates
    assumed: *state
  table-14.3:
    kind: table
    title: Catastrophes
    caption: *example
    stated: *rates
    assumed: *state
  table-14.4:
    kind: table
    title: Departures that leave both segments
    caption: *example
    stated: *rates
    assumed: *state
  fig-14.3:
    kind: plot
    title: Extinction against the departure rate, optimistic view
    caption: >-
      The truncated sum is the chance of dying out before 16 peers are present. The fitted units are
      a guess that suits the text's description of the curves.
    stated: {<<: *links, view: optimistic, first_segment: 4.64, file_size: [9.28, 6.8], reduction_steps: 3}
    assumed: &departures
      fitted_speedup: 64
      departure_rate: {from: 0.0001, to: 1, points: 33, scale: log}
  fig-14.4:
    kind: plot
    title: The three endings against the truncation level
    caption: &true_ones >-
      The fitted units are a guess. The true endings sum to 1. Their markers are missing where the
      swarm may grow past 30 peers, since its whole life is then too costly to compute. That happens
      when peers stay long or transfers are fast.
    stated: {<<: *rates, first_segment: 4.64, file_size: 9.28, departure_rate: 0.01}
    assumed: {fitted_speedup: 64, reduction_steps: 3, truncation_level: {from: 2, to: 10, step: 1}}
  fig-14.5:
    kind: plot
    title: The three endings against the departure rate
    caption: *true_ones
    stated: {<<: *rates, first_segment: 4.64, file_size: [9.28, 6.8], truncation_level: 5}
    assumed: {<<: *departures, reduction_steps: 3}
  fig-14.6:
    kind: plot
    title: The three endings against the file size
    caption: *true_ones
    stated: {<<: *rates, first_segment: 4.64, departure_rate: 0.01, truncation_level: 5}
    assumed:
      fitted_speedup: 64
      reduction_steps: 3
      file_size: [4.7, 4.8, 5, 5.25, 5.5, 6, 6.5, 7, 7.5, 8, 8.6, 9.28]
  text-14.5:
    kind: text
    title: Extinction when peers stay 100 seconds
    caption: The printed value belongs to the first departure rate and the middle number of steps.
    stated: {<<: *links, view: optimistic, first_segment: 4.64}
    assumed: {fitted_speedup: 64, file_size: 9.28, departure_rate: [0.01, 0.1], reduction_steps: [2, 3, 4]}
