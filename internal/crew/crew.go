// Package crew shares numbered tasks among goroutines, without allocating.
package crew

import (
	"sync"
	"sync/atomic"
)

// Crew runs one list of tasks at a time.
type Crew struct {
	hands []func()
	task  func(hand, i int)
	count int
	next  atomic.Int64
	done  sync.WaitGroup
}

// New makes a crew of at least one hand.
func New(size int) *Crew {
	c := &Crew{}
	for hand := range max(1, size) {
		c.hands = append(c.hands, func() {
			defer c.done.Done()
			for i := int(c.next.Add(1)) - 1; i < c.count; i = int(c.next.Add(1)) - 1 {
				c.task(hand, i)
			}
		})
	}
	return c
}

// Size is the number of hands.
func (c *Crew) Size() int { return len(c.hands) }

// Run calls task for each i below count, starting them in order, and returns when all have ended.
// No two tasks with the same hand run at once.
func (c *Crew) Run(count int, task func(hand, i int)) {
	c.task, c.count = task, count
	c.next.Store(0)
	hands := c.hands[:max(1, min(count, len(c.hands)))]
	c.done.Add(len(hands))
	for _, hand := range hands[1:] {
		go hand()
	}
	hands[0]()
	c.done.Wait()
}
