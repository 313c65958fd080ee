title: ARQ schemes with heavy-tailed batches
source:
  authors: S. Jin, W. Yue and N. Tian
  title: Performance Analysis of ARQ Schemes in Self-Similar Traffic
  venue: Advances in Queueing Theory and Network Applications, Springer, 2009, chapter 13
summary: >-
  Batches of frames reach a slotted link, which must be set up after every idle spell and repeats
  each frame until it gets through: by stop-and-wait, go-back-N or selective repeat. Batch sizes
  follow a power law with exponent $\alpha$. The chapter gives no slot length; one frame's 0.2 ms
  makes the round trip half a slot and the setup one slot.
models: [arq]

exhibits:
  fig-13.1:
    kind: schematic
    title: Stop-and-wait
    caption: The sender is silent until each answer is back.
    stated: {scheme: stop-and-wait}
    assumed: &timing {round_trip: 2, failed_attempts: [2], slots: 12}
  fig-13.2:
    kind: schematic
    title: Go-back-N
    caption: After a failure the receiver discards the frames behind it, and the sender repeats them all.
    stated: {scheme: go-back-n}
    assumed: *timing
  fig-13.3:
    kind: schematic
    title: Selective repeat
    caption: The sender repeats only the frame that failed.
    stated: {scheme: selective-repeat}
    assumed: *timing
  fig-13.4:
    kind: plot
    title: Setup rate under stop-and-wait
    caption: &to_limit Each curve runs to its stability limit.
    stated: {<<: &traffic {error_probability: 0.1, alphas: [1.2, 1.6, 2]}, scheme: stop-and-wait}
    assumed: &fine
      <<: &link {round_trip: 0.5, setup: {kind: geometric, mean: 1}}
      loads: {from: 0.001, to: 0.999, points: 100}
  fig-13.5:
    kind: plot
    title: Setup rate under go-back-N
    caption: *to_limit
    stated: {<<: *traffic, scheme: go-back-n}
    assumed: *fine
  fig-13.6:
    kind: plot
    title: Setup rate under selective repeat
    caption: *to_limit
    stated: {<<: *traffic, scheme: selective-repeat}
    assumed: *fine
  fig-13.7:
    kind: plot
    title: Offered load under stop-and-wait
    caption: &by_mean The exponent acts only through the mean batch size.
    stated: {<<: *traffic, scheme: stop-and-wait}
    assumed: &coarse
      <<: *link
      loads: {from: 0.001, to: 0.999, points: 11}
  fig-13.8:
    kind: plot
    title: Offered load under go-back-N
    caption: *by_mean
    stated: {<<: *traffic, scheme: go-back-n}
    assumed: *coarse
  fig-13.9:
    kind: plot
    title: Offered load under selective repeat
    caption: *by_mean
    stated: {<<: *traffic, scheme: selective-repeat}
    assumed: *coarse
  table-13.1:
    kind: table
    title: Response time in slots, against the batch probability
    caption: &infinite >-
      The true mean is infinite in every row, so a sample mean grows with the run. The last columns
      give its 5%, 50% and 95% points over the seeds, for a short run and a long one.
    stated:
      batch_size: &zeta {kind: zeta, alpha: 1.2}
      error_probabilities: [0.1]
      batch_probabilities: [0.001, 0.02, 0.04, 0.06, 0.08, 0.10]
    assumed: &runs
      <<: *link
      tail_at: 1000
      short_run: 10000
      long_run: 100000
      seeds: 60
  table-13.2:
    kind: table
    title: Response time in slots, against the error probability
    caption: *infinite
    stated:
      batch_size: *zeta
      error_probabilities: [0.02, 0.06, 0.10, 0.14, 0.18, 0.22]
      batch_probabilities: [0.04]
    assumed: *runs
