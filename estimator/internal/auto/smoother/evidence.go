package smoother

// LogEvidence returns [Filter.LogEvidence] for the whole chain, under a model.
func (c *Chain) LogEvidence(model Model) float64 {
	f := NewFilter(model, c.Scale, &c.Nodes[0])
	for k := 1; k < len(c.Nodes); k++ {
		f.Add(&c.Nodes[k])
	}
	c.Job.Work(nodeCost * len(c.Nodes))
	return f.LogEvidence()
}

// Excerpt returns a chain of evenly spread runs of nodes, about most in all, and of a run around each jump.
// Its evidence is that of a part of the observations, and sees both short and long times.
// A chain of no more than most nodes is its own excerpt.
func (c *Chain) Excerpt(most, run int) *Chain {
	if len(c.Nodes) <= most {
		return c
	}
	excerpt := &Chain{Model: c.Model, Scale: c.Scale, Job: c.Job}
	period, next := max(run, (len(c.Nodes)-run)/(most/run-1)), 0
	for k := range c.Nodes {
		from, to := k, k
		if c.Nodes[k].Jump != (Jump{}) {
			from, to = k-run/2, k+run/2
		}
		if k%period == 0 {
			to = k + run
		}
		if from, to = max(from, next), min(to, len(c.Nodes)); from < to {
			excerpt.Nodes, next = append(excerpt.Nodes, c.Nodes[from:to]...), to
		}
	}
	return excerpt
}
