// Package estimator finds the offset between two clocks from two-way timestamps.
//
// The local clock stamps T1 (send) and T4 (receive), and the remote clock stamps
// T2 (receive) and T3 (send). The offset is remote minus local: add it to a local
// time to get the remote time.
//
// Exact quantities are of type [Time]. A float64 is in seconds unless its comment
// says otherwise.
package estimator
