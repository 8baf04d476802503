package auto

import (
	"math"
	"slices"

	"alpinn/core/engine"
	"alpinn/core/expr"
	"alpinn/core/linear"
	"alpinn/core/model"
)

// gauge knows how large each unknown and each of its derivatives is, patch by patch, and from that how large each
// term's parts are. A residual divided by that size has no units, and says what share of the term is left over.
type gauge struct {
	model.Scope
	model  model.Model
	frames [][]model.Frame          // by patch and unknown: mean and spread
	sizes  map[derivative][]float64 // by patch: root mean square
}

type derivative struct {
	unknown int
	order   expr.Order
}

const gaugePoints = 600

func newGauge(s model.Scope, m model.Model, batches []model.Batch) *gauge {
	g := &gauge{Scope: s, model: m, sizes: map[derivative][]float64{}}
	var graph expr.Graph
	var fields []*expr.Node
	for unknown := range s.Unknowns {
		fields = append(fields, graph.Field(unknown, expr.Order{}, 0))
	}
	for _, b := range batches {
		for _, field := range fieldsOf(b) {
			if own := graph.Field(field.Index, field.Order, 0); !slices.Contains(fields, own) {
				fields = append(fields, own)
			}
		}
	}
	points := s.Interior(gaugePoints*len(m.Patches), 0)
	columns, owners := s.Residuals(m, model.Watching(points, fields...))[0], s.Owners(m, points)
	for k, patch := range m.Patches {
		g.frames = append(g.frames, slices.Clone(patch.Outputs))
		for f, field := range fields {
			var own []float64
			for i, v := range columns[f] {
				if owners[i] == k {
					own = append(own, v)
				}
			}
			key := derivative{field.Index, field.Order}
			if g.sizes[key] = append(g.sizes[key], linear.RMS(own)); f < len(s.Unknowns) && len(own) > 1 {
				g.frames[k][f] = model.Frame{Centre: linear.Mean(own), Reach: linear.Spread(own)}
			}
		}
	}
	// The patches share the largest spread. One that had its own would be held to it by its terms' weights, and could
	// not grow when a neighbour's flux asks it to.
	for unknown := range s.Unknowns {
		spread := 0.0
		for _, frames := range g.frames {
			spread = max(spread, frames[unknown].Reach)
		}
		for _, frames := range g.frames {
			frames[unknown].Reach = spread
		}
	}
	return g
}

func fieldsOf(b model.Batch) []*expr.Node {
	var residuals []*expr.Node
	for _, term := range b.Terms {
		residuals = append(residuals, term.Residual)
	}
	return expr.Collect(expr.Field, residuals...)
}

// unit is the size of a derivative of an unknown that changes by 1 across a patch.
func (g *gauge) unit(field *expr.Node, patch int) float64 {
	size := 1.0
	for variable, frame := range g.model.Patches[patch].Inputs {
		size /= math.Pow(frame.Reach, float64(field.Order[variable]))
	}
	return size
}

// typical is the size of a Field in a patch. A derivative that happens to vanish still counts at the size that the
// patch's frames give it.
func (g *gauge) typical(field *expr.Node, patch int) float64 {
	least := max(g.frames[patch][field.Index].Reach, g.model.Patches[patch].Outputs[field.Index].Reach/3) * g.unit(field, patch)
	if field.Order.Total() == 0 {
		return least
	}
	return max(least, g.sizes[derivative{field.Index, field.Order}][patch])
}

// parts calls visit with ∂r/∂field at each point of a batch, for each Field of each term.
func (g *gauge) parts(b model.Batch, visit func(term int, field *expr.Node, slopes []float64, owners []int)) {
	var graph expr.Graph
	slopes := b
	slopes.Terms = nil
	for _, term := range b.Terms {
		for _, field := range expr.Collect(expr.Field, term.Residual) {
			slopes.Terms = append(slopes.Terms, model.Term{Residual: graph.Partial(term.Residual, field), Role: engine.Watch})
		}
	}
	columns, owners := g.Residuals(g.model, slopes)[0], map[int][]int{}
	for t, term := range b.Terms {
		for _, field := range expr.Collect(expr.Field, term.Residual) {
			if owners[field.Site] == nil {
				owners[field.Site] = g.Owners(g.model, b.Site(field.Site))
			}
			visit(t, field, columns[0], owners[field.Site])
			columns = columns[1:]
		}
	}
}

// rows gives each term's size at each point. It follows a coefficient that grows large, as 1/r does, but not one that
// vanishes: it is never less than the term's median.
func (g *gauge) rows(b model.Batch) [][]float64 {
	sizes := make([][]float64, len(b.Terms))
	for t := range sizes {
		sizes[t] = make([]float64, g.Len(b))
	}
	g.parts(b, func(term int, field *expr.Node, slopes []float64, owners []int) {
		typical := make([]float64, len(g.model.Patches))
		for patch := range typical {
			typical[patch] = g.typical(field, patch)
		}
		for i, slope := range slopes {
			if part := slope * typical[owners[i]]; linear.Finite(part * part) {
				sizes[term][i] += part * part
			}
		}
	})
	owners, residuals := g.Owners(g.model, b.Site(0)), g.Residuals(g.model, b)[0]
	for t, squares := range sizes {
		if b.Terms[t].Mean {
			copy(squares, linear.Filled(len(squares), linear.Mean(squares)))
			residuals[t] = []float64{linear.Mean(residuals[t])}
		}
		left, floors := linear.MeanSquare(residuals[t]), make([]float64, len(g.model.Patches))
		for patch := range floors {
			var own []float64
			for i := 0; i < len(squares); i += len(squares)/400 | 1 {
				if owners[i] == patch {
					own = append(own, squares[i])
				}
			}
			floors[patch] = usual(own)
			if left > floors[patch] && linear.Finite(left) && Tune("left", 0) > 0 {
				floors[patch] = left
			}
		}
		for i, square := range squares {
			if squares[i] = math.Sqrt(max(square, floors[owners[i]])); squares[i] == 0 {
				squares[i] = 1
			}
		}
	}
	return sizes
}

// usual is the median or, where most values are next to nothing, the mean.
func usual(values []float64) float64 {
	slices.Sort(values)
	if mean := linear.Mean(values); len(values) == 0 || values[len(values)/2] < 1e-6*mean {
		return mean
	}
	return values[len(values)/2]
}

// felt gives, for each unknown of a system, the least spread at which it weighs as much as the others in an equation.
// That is its scale when it is 0 itself, or not known yet.
func (g *gauge) felt(batches []model.Batch) []float64 {
	least := linear.Filled(len(g.Unknowns), math.Inf(1))
	for _, b := range batches {
		if len(g.Unknowns) == 1 || !g.isEquation(b.Terms[0]) {
			continue
		}
		type share struct{ size, perSpread float64 }
		shares := make([]share, len(b.Terms)*len(least))
		g.parts(b, func(term int, field *expr.Node, slopes []float64, owners []int) {
			own := &shares[term*len(least)+field.Index]
			for i, slope := range slopes {
				size, perSpread := slope*g.typical(field, owners[i]), slope*g.unit(field, owners[i])
				own.size, own.perSpread = own.size+size*size, own.perSpread+perSpread*perSpread
			}
		})
		for term := range slices.Chunk(shares, len(least)) {
			for unknown, own := range term {
				others := 0.0
				for other, theirs := range term {
					if other != unknown {
						others += theirs.size
					}
				}
				if own.perSpread > 0 {
					least[unknown] = min(least[unknown], math.Sqrt(others/own.perSpread))
				}
			}
		}
	}
	for unknown, spread := range least {
		if !linear.Finite(spread) {
			least[unknown] = 0
		}
	}
	return least
}

func (g *gauge) isEquation(term model.Term) bool {
	return term.Role == engine.Equation && term.Target == nil
}

// missed gives, for each unknown, how far it is from the values that conditions or measurements give it.
func (g *gauge) missed(batches []model.Batch) []float64 {
	distances := make([]float64, len(g.Unknowns))
	for _, b := range batches {
		if g.isEquation(b.Terms[0]) {
			continue
		}
		residuals := g.Residuals(g.model, b)[0]
		g.parts(b, func(term int, field *expr.Node, slopes []float64, _ []int) {
			alone := len(expr.Collect(expr.Field, b.Terms[term].Residual)) == 1 && !b.Terms[term].Mean
			if distance := linear.RMS(residuals[term]) / linear.RMS(slopes); alone && field.Order.Total() == 0 && linear.Finite(distance) {
				distances[field.Index] = max(distances[field.Index], distance)
			}
		})
	}
	return distances
}
