package auto

import (
	"math"
	"slices"

	"alpinn/core/engine"
	"alpinn/core/linear"
	"alpinn/core/model"
	"alpinn/core/newton"
)

// leastReach is the scale at which an unknown counts as 0.
const leastReach = 1e-40

// reframed is the gauge's model, standing for the same solution, with each frame that is off by more than a factor of 3
// moved to the unknown's level and spread. No spread goes below its floor, which is by unknown and may be nil.
// It tells whether any frame moved.
func (g *gauge) reframed(batches []model.Batch, floors []float64) (model.Model, bool) {
	m, felt, moved := g.model.With(slices.Clone(g.model.Weights)), g.felt(batches), false
	missed := g.missed(batches)
	m.Patches, m.Finds = slices.Clone(m.Patches), slices.Clone(m.Finds)
	for k := range m.Patches {
		patch, weights := &m.Patches[k], m.Own(k)
		patch.Outputs = slices.Clone(patch.Outputs)
		shape := patch.Shape()
		for unknown, old := range patch.Outputs {
			next := g.frames[k][unknown]
			if next.Reach = max(next.Reach, 1e-6*math.Abs(next.Centre), felt[unknown]*Tune("felt", 0.3), missed[unknown], leastReach); floors != nil {
				next.Reach = max(next.Reach, floors[unknown])
			}
			if !linear.Finite(next.Centre, next.Reach) || near(next.Reach, old.Reach) && math.Abs(next.Centre-old.Centre) < 3*old.Reach {
				continue
			}
			head := shape.Heads[unknown]
			l := shape.Layers[head.Layer]
			for in := range l.In + 1 {
				weights[l.Offset+in*l.Out+head.Unit] *= old.Reach / next.Reach
			}
			weights[l.Offset+l.In*l.Out+head.Unit] += (old.Centre - next.Centre) / next.Reach
			patch.Outputs[unknown], moved = next, true
		}
	}
	for i, value := range g.model.Found() {
		if size := math.Abs(value); size > 0 && !near(size, m.Finds[i]) {
			m.Finds[i], m.Weights[len(m.Weights)-len(m.Finds)+i] = size, value/size
		}
	}
	return m, moved
}

func near(a, b float64) bool { return a < 3*b && b < 3*a }

// lastLayers marks the weights on which the unknowns depend linearly.
func lastLayers(m model.Model) []bool {
	var last []bool
	for _, patch := range m.Patches {
		shape := patch.Shape()
		own := make([]bool, shape.Size())
		for _, head := range shape.Heads {
			l := shape.Layers[head.Layer]
			copy(own[l.Offset:], slices.Repeat([]bool{true}, l.Size()))
		}
		last = append(last, own...)
	}
	return append(last, make([]bool, len(m.Finds))...)
}

// pilot finds each unknown's level and spread by fitting the last layers alone, which no scale can lead astray.
// The first fit leaves the equations out, since they may not even be finite until the level is known.
// It returns the model with the new frames and the weights that it came with.
func (st *stretch) pilot(m model.Model) model.Model {
	all := st.batches(m, model.Sampling{Points: 300})
	frozen := lastLayers(m)
	for i := range frozen {
		frozen[i] = !frozen[i]
	}
	for round := range 8 {
		batches := all
		if round == 0 {
			batches = slices.DeleteFunc(slices.Clone(all), func(b model.Batch) bool { return b.Terms[0].Role == engine.Equation && b.Terms[0].Target == nil })
		}
		if len(batches) == 0 {
			continue
		}
		squares, done := st.squares(st.Device, m, batches, st.scales(newGauge(st.Scope, m, all), batches))
		squares.Frozen = frozen
		at, damping := squares.At(m.Weights), newton.FirstDamping/100
		for step, went := 0, true; step < 6 && went && linear.Finite(at.Cost); step++ {
			at, damping, went = squares.Step(at, max(damping/3, 1e-8))
		}
		done()
		next, moved := newGauge(st.Scope, m.With(at.Weights), all).reframed(all, st.floors)
		if m.Patches = next.Patches; !moved && round > 0 {
			break
		}
	}
	return m
}
