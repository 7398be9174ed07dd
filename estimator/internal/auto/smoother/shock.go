package smoother

// Shock is what the observations say about a jump x of the offset, the skew and the floors just before a node,
// had none been allowed for: its log likelihood ratio is Scoreᵀx - xᵀ·Information·x/2 (de Jong and Penzer, 1998).
type Shock struct {
	Score       State
	Information [Swing]State
}

// Shocks calls visit for each chosen node but the first.
func (c *Chain) Shocks(chosen func(k int) bool, visit func(k int, s *Shock)) {
	var (
		l        link
		b        Belief
		s        Shock
		previous message
	)
	n := c.Model.dimension()
	c.pass(nil, func(k int, past, after *message) {
		node, before := &c.Nodes[k], past
		if k > 0 && chosen(k) {
			if node.Jump != (Jump{}) {
				before = &previous
				l.set(&c.Nodes[k-1], node, &Jump{}, &c.Model)
				l.forward(before)
			}
			after.observe(node, &c.Model)
			both := *before
			both.absorb(after, n)
			b.set(&both, n)
			// The information is Λ₁(Λ₁ + Λ₂)⁻¹Λ₂, the precision of the difference of both sides.
			var left [Swing]State
			for i := range left {
				left[i] = b.whiten(&before.precision[i])
				s.Score[i] = after.pull[i] - after.precision[i].Dot(&b.Move)
				right := b.whiten(&after.precision[i])
				for j := range i + 1 {
					s.Information[i][j] = b.product(&left[j], &right)
					s.Information[j][i] = s.Information[i][j]
				}
			}
			visit(k, &s)
		}
		if k+1 < len(c.Nodes) && c.Nodes[k+1].Jump != (Jump{}) {
			previous = *past
			previous.observe(node, &c.Model)
		}
	})
}
