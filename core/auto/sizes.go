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
	model    model.Model
	piloting bool
	frames   [][]model.Frame          // by patch and unknown: mean and spread
	sizes    map[derivative][]float64 // by patch: root mean square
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
			if g.sizes[key] = append(g.sizes[key], meanSize(own)); f < len(s.Unknowns) && len(own) > 1 {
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

// part is one Field's share in a term, at each point of a batch.
type part struct {
	term           int
	field          *expr.Node
	slopes, values []float64 // ∂r/∂field, and the Field itself
	owners         []int     // the patch that it is read from
}

func (g *gauge) parts(b model.Batch) []part {
	var graph expr.Graph
	var parts []part
	asked := b
	asked.Terms = nil
	for t, term := range b.Terms {
		for _, field := range expr.Collect(expr.Field, term.Residual) {
			parts = append(parts, part{term: t, field: field})
			asked.Terms = append(asked.Terms, model.Watching(nil, graph.Partial(term.Residual, field), field).Terms...)
		}
	}
	columns, owners := g.Residuals(g.model, asked)[0], map[int][]int{}
	for i := range parts {
		p := &parts[i]
		if owners[p.field.Site] == nil {
			owners[p.field.Site] = g.Owners(g.model, g.Site(b, p.field.Site))
		}
		p.slopes, p.values, p.owners = columns[2*i], columns[2*i+1], owners[p.field.Site]
	}
	return parts
}

// rows gives each term's size at each point. It follows a coefficient or a derivative that grows large, as they do at
// a singularity or in a thin layer, but not one that vanishes: it is never less than the term's usual size.
func (g *gauge) rows(b model.Batch) [][]float64 {
	typical, local := make([][]float64, len(b.Terms)), make([][]float64, len(b.Terms))
	for t := range typical {
		typical[t], local[t] = make([]float64, g.Len(b)), make([]float64, g.Len(b))
	}
	for _, p := range g.parts(b) {
		sizes := make([]float64, len(g.model.Patches))
		for patch := range sizes {
			sizes[patch] = g.typical(p.field, patch)
		}
		for i, slope := range p.slopes {
			size := sizes[p.owners[i]]
			here := size
			if p.field.Order.Total() > 0 && math.Abs(p.values[i]) > size {
				here = size * math.Pow(math.Abs(p.values[i])/size, Tune("local", 0))
			}
			if linear.Finite(slope * here * slope * here) {
				typical[p.term][i] += slope * size * slope * size
				local[p.term][i] += slope * here * slope * here
			}
		}
	}
	owners := g.Owners(g.model, g.Site(b, 0))
	for t, squares := range local {
		if b.Terms[t].Mean {
			copy(squares, linear.Filled(len(squares), linear.Mean(typical[t])))
		}
		floors := make([]float64, len(g.model.Patches))
		for patch := range floors {
			var own []float64
			for i := 0; i < len(squares); i += len(squares)/400 | 1 {
				if owners[i] == patch {
					own = append(own, typical[t][i])
				}
			}
			floors[patch] = usual(own)
		}
		if b.Terms[t].Mean {
			floors = linear.Filled(len(floors), squares[0])
		}
		for i, square := range squares {
			if squares[i] = math.Sqrt(max(square, floors[owners[i]])); squares[i] == 0 {
				squares[i] = 1
			}
		}
	}
	return local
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
		for _, p := range g.parts(b) {
			own, slope := &shares[p.term*len(least)+p.field.Index], linear.RMS(p.slopes)
			size, perSpread := slope*g.typical(p.field, p.owners[0]), slope*g.unit(p.field, p.owners[0])
			own.size, own.perSpread = own.size+size*size, own.perSpread+perSpread*perSpread
		}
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
		for _, p := range g.parts(b) {
			alone := len(expr.Collect(expr.Field, b.Terms[p.term].Residual)) == 1 && !b.Terms[p.term].Mean && p.field.Order.Total() == 0
			if distance := linear.RMS(residuals[p.term]) / linear.RMS(p.slopes); alone && linear.Finite(distance) {
				distances[p.field.Index] = max(distances[p.field.Index], distance)
			}
		}
	}
	return distances
}

// meanSize is the mean of the absolute values, which a thin layer sways less than it does their root mean square.
func meanSize(values []float64) float64 {
	if Tune("l1", 1) == 0 {
		return linear.RMS(values)
	}
	sum := 0.0
	for _, v := range values {
		sum += math.Abs(v)
	}
	return sum / float64(max(1, len(values)))
}

// sharpness gives, for each variable, how many times the equations' own shortest length fits in half its range.
// That length is where the highest derivative weighs as much as a lower one: ε for εu″ + u′, and 1/k for u″ + k²u.
func (g *gauge) sharpness(batches []model.Batch) []float64 {
	sharp := make([]float64, g.Width())
	for _, b := range batches {
		if !g.isEquation(b.Terms[0]) {
			continue
		}
		parts := g.parts(b)
		for v := range sharp {
			weights := make([][5]float64, len(b.Terms)) // by term and order
			for _, p := range parts {
				if order := p.field.Order.Total(); order == int(p.field.Order[v]) {
					weight := usual(absolute(p.slopes)) * g.model.Patches[0].Outputs[p.field.Index].Reach * g.unit(p.field, 0)
					weights[p.term][order] = max(weights[p.term][order], weight)
				}
			}
			for _, byOrder := range weights {
				top := len(byOrder) - 1
				for top > 0 && !(byOrder[top] > 0) {
					top--
				}
				for order, weight := range byOrder[:top] {
					if ratio := math.Pow(weight/byOrder[top], 1/float64(top-order)); ratio < 1e9 {
						sharp[v] = max(sharp[v], ratio)
					}
				}
			}
		}
	}
	return sharp
}

func absolute(values []float64) []float64 {
	sizes := make([]float64, len(values))
	for i, v := range values {
		sizes[i] = math.Abs(v)
	}
	return sizes
}

// source is what is left of a residual where the unknowns are 0.
func source(g *expr.Graph, residual *expr.Node) *expr.Node {
	return g.Replace(residual, func(n *expr.Node) *expr.Node {
		if n.Op == expr.Field {
			return g.Const(0)
		}
		return nil
	})
}

// waviness gives, for each variable, the highest mean frequency among the known functions in the terms, in radians
// over half its range.
func (g *gauge) waviness(batches []model.Batch) []float64 {
	wavy := make([]float64, g.Width())
	for _, b := range batches {
		for _, term := range b.Terms {
			var graph expr.Graph
			known := source(&graph, term.Residual)
			if known.Has(expr.Integral) {
				continue // too slow
			}
			nodes := []*expr.Node{known}
			for v := range wavy {
				nodes = append(nodes, graph.Partial(known, g.Graph.Var(v)))
			}
			columns := expr.Values(b.At, b.Normals, g.Width(), g.model.Found(), nodes...)
			for v, own := range g.Variables {
				// A function that vanishes on a boundary says nothing by its slope there.
				if ratio := linear.RMS(columns[1+v]) / linear.RMS(columns[0]) * (own.Hi - own.Lo) / 2; ratio < 10*thin {
					wavy[v] = max(wavy[v], ratio)
				}
			}
		}
	}
	return wavy
}
