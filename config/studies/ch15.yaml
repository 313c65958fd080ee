title: Streaming from several servers with FEC
source:
  authors: K. Kiriwara, H. Masuyama, S. Kasahara and Y. Takahashi
  title: Performance Analysis of a Decentralized Content Delivery System with FEC Recovery
  venue: Advances in Queueing Theory and Network Applications, Springer, 2009, chapter 15
summary: >-
  A video frame of $D$ packets gets $N$ redundant ones and is sent in parts from $S$ servers. Each
  part crosses its own router, a GI+M/M/1/$K$ queue with Poisson background traffic. The block is
  lost when more than $N$ of its packets are.
models: [fec-streaming]

exhibits:
  fig-15.1:
    kind: plot
    title: Block loss against background traffic, K = 10
    caption: >-
      In every figure the packets of a block are spread evenly over the frame's time, so
      redundancy adds load. The source states no axis ranges.
    stated:
      <<:
        - &stream {data_packets: 34, frame_rate: 30, packet_bits: 10000}
        - &protected {servers: [1, 2], redundant_packets: [0, 2, 4]}
      router_mbps: 100
      capacity: 10
    assumed:
      background_range_mbps: {from: 10, to: 100, step: 2}
  fig-15.2:
    kind: plot
    title: Block loss against background traffic, K = 100
    caption: >-
      The tail of the number lost is summed directly. Subtracting from 1, as (15.1) does, gives
      only rounding noise below about 1e-13.
    stated: {<<: [*stream, *protected], router_mbps: 100, capacity: 100}
    assumed: &busy
      background_range_mbps: {from: 50, to: 100, step: 2}
  fig-15.3:
    kind: plot
    title: Least redundancy against background traffic, K = 10
    caption: Every whole N is tried, with the split of Table 15.1.
    stated:
      <<:
        - *stream
        - &targeted {servers: [1, 2], target_block_losses: [1.0e-2, 1.0e-3, 1.0e-4]}
      router_mbps: 100
      capacity: 10
    assumed:
      background_range_mbps: {from: 10, to: 100, step: 2}
  fig-15.4:
    kind: plot
    title: Least redundancy against background traffic, K = 100
    stated: {<<: [*stream, *targeted], router_mbps: 100, capacity: 100}
    assumed:
      background_range_mbps: {from: 70, to: 100, step: 1}
  fig-15.5:
    kind: plot
    title: Block loss against router speed, K = 10
    stated: {<<: [*stream, *protected], background_mbps: 50, capacity: 10}
    assumed: &speeds
      router_range_mbps: {from: 50, to: 150, step: 2}
  fig-15.6:
    kind: plot
    title: Block loss against router speed, K = 100
    stated: {<<: [*stream, *protected], background_mbps: 50, capacity: 100}
    assumed:
      router_range_mbps: {from: 50, to: 100, step: 2}
  fig-15.7:
    kind: plot
    title: Least redundancy against router speed, K = 10
    stated: {<<: [*stream, *targeted], background_mbps: 50, capacity: 10}
    assumed: *speeds
  fig-15.8:
    kind: plot
    title: Least redundancy against router speed, K = 100
    stated: {<<: [*stream, *targeted], background_mbps: 50, capacity: 100}
    assumed:
      router_range_mbps: {from: 50, to: 80, step: 1}
  fig-15.9:
    kind: plot
    title: Least redundancy against capacity, with 50 Mbps of background traffic
    stated: {<<: [*stream, *targeted], background_mbps: 50, router_mbps: 100}
    assumed:
      capacities: {from: 1, to: 30, step: 1}
  fig-15.10:
    kind: plot
    title: Least redundancy against capacity, with 80 Mbps of background traffic
    stated: {<<: [*stream, *targeted], background_mbps: 80, router_mbps: 100}
    assumed: &capacities
      capacities: {from: 5, to: 100, step: 5}
  table-15.1:
    kind: table
    title: Packets of a block on each route
    stated: &block {data_packets: 34, redundant_packets: 4, servers: [1, 2, 3, 4]}
  fig-15.11:
    kind: plot
    title: Block loss with one to four servers, N = 4
    stated: {<<: [*stream, *block], router_mbps: 100, capacities: [10, 100]}
    assumed: *busy
  text-15.3:
    kind: text
    title: Sending rate of each server
    stated: {<<: [*stream, *block]}
  fig-15.12:
    kind: plot
    title: Least redundancy with one to four servers
    stated: {<<: *stream, servers: [1, 2, 3, 4], target_block_losses: [1.0e-4],
             background_mbps: 80, router_mbps: 100}
    assumed: *capacities
