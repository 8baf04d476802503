//go:build js || wgpu

package webgpu

import "math"

// none is NONE in the kernels, once it is cut to 32 bits.
const none = -1

// A table collects the words of a batch's read-only buffer. Each method appends, and returns where.
type table []uint32

func (t *table) words(words ...int) int {
	at := len(*t)
	for _, word := range words {
		*t = append(*t, uint32(word))
	}
	return at
}

func (t *table) numbers(numbers ...float64) int {
	at := len(*t)
	for _, number := range numbers {
		*t = append(*t, math.Float32bits(float32(number)))
	}
	return at
}

// align pads the table to a whole quad, and returns its length in quads.
func (t *table) align() int {
	for len(*t)%4 != 0 {
		*t = append(*t, 0)
	}
	return len(*t) / 4
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
