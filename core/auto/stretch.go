package auto

import (
	"math"
	"slices"

	"alpinn/core/engine"
	"alpinn/core/expr"
	"alpinn/core/linear"
	"alpinn/core/model"
	"alpinn/core/newton"
	"alpinn/core/problem"
)

// stretch is the problem that one window poses: the whole problem, or a part of an evolution that starts where the
// window before it ended.
type stretch struct {
	model.Scope
	*Options
	cholesky *linear.Cholesky
	along    int
	before   *model.Model // nil for the first window
	floors   []float64    // the least spread of each unknown that is worth resolving; nil for the first window
}

// marching gives the variable along which a problem can be solved a window at a time, or -1. That needs all that is
// known about the solution to be known at the start, or at all times.
func marching(p *problem.Problem) int {
	along := p.Time
	if len(p.Variables) == 1 {
		along = 0
	}
	if along < 0 || len(p.Finds) > 0 {
		return -1
	}
	for _, term := range p.Terms {
		at, fixed := term.Place.Fixed[along]
		tied := slices.ContainsFunc(term.Sites, func(site map[int]float64) bool {
			_, moves := site[along]
			return moves
		})
		onEnds := along != p.Time && term.Kind == problem.Condition && !fixed
		if term.Mean || term.Kind == problem.Data || tied || onEnds || fixed && at != p.Variables[along].Lo {
			return -1
		}
	}
	if len(state(p, along)) == 0 {
		return -1
	}
	return along
}

// state lists what one window hands to the next: each unknown's derivatives along the variable, below the highest.
func state(p *problem.Problem, along int) []*expr.Node {
	var fields []*expr.Node
	for _, term := range p.Terms {
		for _, field := range expr.Collect(expr.Field, term.Residual) {
			for order := (expr.Order{}); term.Kind == problem.Equation && order[along] < field.Order[along]; order[along]++ {
				if own := p.Graph.Field(field.Index, order, 0); !slices.Contains(fields, own) {
					fields = append(fields, own)
				}
			}
		}
	}
	return fields
}

// batches puts the window's terms on points. The hand-over from the window before, if there is one, comes last.
func (st *stretch) batches(m model.Model, how model.Sampling) []model.Batch {
	batches := st.Batches(m, how)
	if st.before == nil {
		return batches
	}
	start := st.Sample(problem.Place{Fixed: map[int]float64{st.along: st.Variables[st.along].Lo}}, how)
	handed := model.Watching(start.At, state(st.Problem, st.along)...)
	for t, values := range st.Residuals(*st.before, handed)[0] {
		handed.Terms[t].Role, handed.Terms[t].Target = engine.Condition, values
	}
	return append(batches, handed)
}

// weight is what a term's mean square counts for, once it has no units.
func (st *stretch) weight(term model.Term) float64 {
	if term.Role == engine.Condition {
		return st.Beta
	}
	if term.Target != nil {
		return Tune("data", 0.1)
	}
	return 1
}

// scales gives what each row is multiplied by in the cost, by batch and term.
func (st *stretch) scales(g *gauge, batches []model.Batch) [][][]float64 {
	all := make([][][]float64, len(batches))
	for i, b := range batches {
		if st.Scaled {
			all[i] = g.rows(b)
		} else {
			for range b.Terms {
				all[i] = append(all[i], linear.Filled(st.Len(b), 1))
			}
		}
		for t, sizes := range all[i] {
			root := math.Sqrt(st.weight(b.Terms[t]) / float64(len(sizes)))
			for row, size := range sizes {
				sizes[row] = root / size
			}
		}
	}
	return all
}

// squares opens the cost on a device. The function that it returns closes it.
func (st *stretch) squares(device engine.Device, m model.Model, batches []model.Batch, scales [][][]float64) (*newton.Squares, func()) {
	s := &newton.Squares{Plan: st.Plan(m, batches), Scale: slices.Concat(slices.Concat(scales...)...), Cholesky: st.cholesky}
	e, err := device.Open(s.Plan)
	if err != nil {
		s.Err = err
		return s, func() {}
	}
	s.Engine = e
	return s, e.Close
}

// switches lists the times at which a test in the equations or conditions flips, everywhere at once.
func switches(s model.Scope, along int) []float64 {
	if along < 0 || along != s.Time {
		return nil
	}
	var roots []*expr.Node
	for _, term := range s.Terms {
		if roots = append(roots, term.Residual); term.Place.Where != nil {
			roots = append(roots, term.Place.Where)
		}
	}
	var times []float64
	expr.Walk(func(n *expr.Node) {
		var g expr.Graph
		var level *expr.Node
		name := ""
		if n.Op == expr.Call {
			name = expr.Functions[n.Index].Name
		}
		switch {
		case n.Has(expr.Field, expr.Param, expr.Normal, expr.Bound):
			return
		case n.Op == expr.Less || n.Op == expr.LessEqual || name == "min" || name == "max":
			level = g.Sub(n.Args[0], n.Args[1])
		case name == "abs" || name == "sign":
			level = n.Args[0]
		default:
			return
		}
		if variables := expr.Collect(expr.Var, n); len(variables) == 1 && variables[0].Index == along {
			times = append(times, s.Roots(level, along)...)
		}
	}, roots...)
	own := s.Variables[along]
	hair := 1e-9 * (own.Hi - own.Lo)
	slices.Sort(times)
	times = slices.CompactFunc(times, func(a, b float64) bool { return math.Abs(a-b) < hair })
	return slices.DeleteFunc(times, func(t float64) bool { return t < own.Lo+hair || t > own.Hi-hair })
}
