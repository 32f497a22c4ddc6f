"""Sequences of arrivals and departures, which are the cases of an on-line policy.

`events` and `case` hold the data. A policy answers each arrival with a decision (`decisions`), the
`ledger` keeps the true state of the network and refuses what is impossible there, and `story` puts
a played sequence into words. `retracing` goes through a saved finding's decisions again.
"""
