package auto

import (
	"math"
	"math/rand/v2"
	"slices"

	"alpinn/core/linear"
	"alpinn/core/model"
	"alpinn/core/network"
)

// MaxWeights is the most weights that Gauss-Newton takes: its memory grows as their square, and its work as their cube.
const MaxWeights = 8000

// growthLimit is the size past which a network no longer grows by itself.
const growthLimit = 3200

// designs lists the networks to try first.
func (st *stretch) designs() []entry {
	d := st.Design
	if d.Widths == nil {
		depth, width := int(Tune("depth", 3)), int(Tune("width", 12))+4*(min(3, len(st.Unknowns))/2+max(0, st.Width()-2))
		if st.Width() == 1 {
			depth, width = 2, 8+2*len(st.Unknowns)
		}
		d.Widths = slices.Repeat([]int{width}, depth)
	}
	if st.FeaturesFixed {
		return []entry{{d, slow}}
	}
	sine := d
	sine.Sine = true
	return []entry{{d, 0}, {sine, slow}, {sine, Tune("fast", 1.5)}}
}

// entry is a network to try.
type entry struct {
	network.Design
	frequency float64 // the spread of its sines' first frequencies, in turns a unit
}

const slow = 0.5

// initial draws weights that spread the first layer's units across [-1, 1], and start the unknowns near their level.
func initial(shape network.Shape, frequency float64, random *rand.Rand) []float64 {
	weights := shape.Initial(true, random)
	for _, l := range shape.Layers {
		own := weights[l.Offset:][:l.Size()]
		for i := range own {
			switch uniform := 2*random.Float64() - 1; {
			case l.Activation == network.Linear:
				own[i] *= Tune("last", 0.1)
			case l.Activation == network.Sine && i < l.In*l.Out:
				own[i] *= frequency
			case l.Activation == network.Sine:
				own[i] = uniform / 2
			case l.From < 0:
				own[i] = uniform * Tune("first", 1.5)
			case i >= l.In*l.Out:
				own[i] = uniform * 0.2
			default:
				own[i] *= Tune("gain", 1)
			}
		}
	}
	return weights
}

// fresh is a new model, ready to train.
func (st *stretch) fresh(design entry, random *rand.Rand) model.Model {
	m := st.drawn(design, random)
	if st.Scaled {
		m = st.pilot(m)
	}
	return m
}

// drawn is a model with random weights, whose unknowns have no scale yet.
func (st *stretch) drawn(design entry, random *rand.Rand) model.Model {
	m := model.Unscaled(st.Problem, design.Design)
	if st.Scaled {
		m = st.Framed(design.Design)
	}
	if m = m.Drawn(st.Problem, st.Init != "torch", random); st.Init == "auto" {
		for k, patch := range m.Patches {
			copy(m.Own(k), initial(patch.Shape(), design.frequency, random))
		}
	}
	return m
}

// wider is a model that stands for the same solution with about twice the weights. Nothing reads the new units yet.
func wider(m model.Model, random *rand.Rand) model.Model {
	next := model.Model{Finds: m.Finds}
	widen := func(widths []int) []int {
		widths = slices.Clone(widths)
		for i, width := range widths {
			widths[i] = 2 * int(math.Ceil(float64(width)*Tune("grow", 1.33)/2))
		}
		return widths
	}
	for k, patch := range m.Patches {
		old, known := patch.Shape(), m.Own(k)
		patch.Design.Widths = widen(patch.Design.Widths)
		shape := patch.Shape()
		weights := initial(shape, frequency(old, known), random)
		for i, l := range shape.Layers {
			was := old.Layers[i]
			for in := range l.In + 1 {
				row := weights[l.Offset+in*l.Out:][:was.Out]
				switch clear(row); {
				case in == l.In:
					copy(row, known[was.Offset+was.In*was.Out:])
				case in < was.In:
					copy(row, known[was.Offset+in*was.Out:])
				}
			}
		}
		next.Patches, next.Weights = append(next.Patches, patch), append(next.Weights, weights...)
	}
	next.Weights = append(next.Weights, m.Weights[len(m.Weights)-len(m.Finds):]...)
	return next
}

// frequency is the size of a network's first weights.
func frequency(shape network.Shape, weights []float64) float64 {
	return linear.RMS(weights[:shape.Layers[0].In*shape.Layers[0].Out])
}
