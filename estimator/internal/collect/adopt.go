package collect

import "github.com/clockfit/clockfit/estimator"

// Adopt returns a new source that holds log, for a reader that can name its sources only at the
// end of the file. That reader must itself keep to the limits.
func (c *Collector) Adopt(name string, log *estimator.Log) *Source {
	s := c.Source(name)
	s.Log = log
	c.exchanges += log.Len()
	return s
}
