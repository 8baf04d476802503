package problem

// review looks at the problem as a whole.
func (c *compiler) review() {
	for i := range c.Terms {
		if c.Terms[i].Kind != Data {
			c.attempt(func() { c.reviewValues(&c.Terms[i]) })
		}
	}
	if !c.Failed() {
		c.attempt(c.findJoints)
	}
}
