package auto

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"alpinn/core/engine"
	"alpinn/core/linear"
	"alpinn/core/model"
	"alpinn/core/newton"
	"alpinn/core/problem"
)

// Fit is the training of one model at one size, as it stands between two rounds. A round is some Gauss-Newton steps on
// fixed points, scales and multipliers; all three are renewed between rounds.
type Fit struct {
	Model   model.Model
	Damping float64
	Seed    uint64
	// Misfits has one entry for each round done: the root of the cost, without multipliers, on points not trained on.
	Misfits []float64
	// Chosen holds, by batch, the points that were added where the residual is large.
	Chosen []problem.Points
	// Shifts holds λ/2β for each row of the conditions.
	Shifts []float64
}

func newFit(m model.Model, seed uint64) Fit {
	return Fit{Model: m, Damping: newton.FirstDamping, Seed: seed}
}

func (f *Fit) misfit() float64 {
	if len(f.Misfits) == 0 {
		return math.Inf(1)
	}
	return f.Misfits[len(f.Misfits)-1]
}

// stalled tells whether the second half of the rounds has failed to halve the misfit. A larger network costs some four
// times as much a step, so by then it is the better buy.
func (f *Fit) stalled() bool {
	n := len(f.Misfits)
	return n >= int(Tune("minrounds", 3)) && !(slices.Min(f.Misfits) < slices.Min(f.Misfits[:n/2])/Tune("stall", 2))
}

// round is a Fit's present round.
type round struct {
	*newton.Squares
	batches []model.Batch
	at      newton.Point
	damping float64
	steps   int
	stuck   bool
	close   func()
}

// sampling gives a model about three rows of equations a weight, half of them spread evenly.
func (st *stretch) sampling(m model.Model, seed uint64) model.Sampling {
	how := model.Sampling{Grid: st.Grid, Points: st.Points, Seed: seed}
	if how.Points == 0 {
		how.Points = int(Tune("rows", 2.5) * float64(m.Size()) / float64(len(st.Unknowns)))
	}
	return how
}

// adaptive tells whether a batch's points may follow the residual. Those of conditions stay with their multipliers.
func (st *stretch) adaptive(b model.Batch) bool {
	return st.Grid == 0 && b.Sites == nil && !slices.ContainsFunc(b.Terms, func(t model.Term) bool {
		return t.Role != engine.Equation || t.Target != nil || t.Mean
	})
}

// training gives a fit's points: the even ones, of which some make way for the chosen.
func (st *stretch) training(f *Fit, seed uint64) []model.Batch {
	how := st.sampling(f.Model, seed)
	batches := st.batches(f.Model, how)
	if len(f.Chosen) != len(batches) {
		return batches
	}
	how.Points, how.Seed = how.Points-how.Points/2, seed+uint64(len(f.Misfits))
	even := st.Batches(f.Model, how)
	for i, b := range batches {
		if st.adaptive(b) && i < len(even) && even[i].Terms[0].Source == b.Terms[0].Source {
			batches[i].At = slices.Concat(even[i].At, f.Chosen[i].At)
			batches[i].Normals = slices.Concat(even[i].Normals, f.Chosen[i].Normals)
		}
	}
	return batches
}

func (st *stretch) begin(f *Fit, device engine.Device) *round {
	r := &round{batches: st.training(f, f.Seed), damping: f.Damping}
	r.Squares, r.close = st.squares(device, f.Model, r.batches, st.scales(newGauge(st.Scope, f.Model, r.batches), r.batches))
	if r.Err != nil {
		return r
	}
	r.Shift = make([]float64, len(r.Scale))
	for i, row := range conditionRows(r.Plan)[:len(f.Shifts)] {
		r.Shift[row] = f.Shifts[i]
	}
	r.at = r.At(f.Model.Weights)
	return r
}

func conditionRows(plan *engine.Plan) []int {
	var rows []int
	for _, span := range plan.Spans() {
		for row := span.From; row < span.To && span.Role == engine.Condition; row++ {
			rows = append(rows, row)
		}
	}
	return rows
}

func (r *round) step() {
	at, damping, went := r.Step(r.at, r.damping)
	if r.Err == nil {
		r.at, r.damping, r.stuck, r.steps = at, damping, !went, r.steps+1
	}
}

func (r *round) over() bool { return r.stuck || r.steps >= int(Tune("round", 15)) }

// end gives the fit after a round.
func (st *stretch) end(f Fit, r *round) Fit {
	r.close()
	f.Model, f.Damping, f.Shifts = f.Model.With(r.at.Weights), r.damping*Tune("redamp", 3), nil
	if st.Multipliers {
		// λ ← λ + 2βc, where the rows hold c + λ/2β. What a network cannot fit would pile up in λ, so old λ fades.
		for _, row := range conditionRows(r.Plan) {
			f.Shifts = append(f.Shifts, r.at.Rows[row]-Tune("fade", 0.5)*r.Shift[row])
		}
	}
	g := newGauge(st.Scope, f.Model, r.batches)
	misfit := st.survey(&f, g)
	if f.Misfits = append(slices.Clip(f.Misfits), misfit); st.Scaled {
		f.Model, _ = g.reframed(r.batches, st.floors)
	}
	return f
}

// survey looks at the residual on many fresh points. It returns the misfit, and chooses points for the next round.
func (st *stretch) survey(f *Fit, g *gauge) float64 {
	random := rand.New(rand.NewPCG(f.Seed, uint64(len(f.Misfits))))
	how := st.sampling(f.Model, random.Uint64())
	wanted := how.Points / 2
	how.Points *= int(Tune("pool", 8))
	pool := st.batches(f.Model, how)
	scales, cost, old := st.scales(g, pool), 0.0, f.Chosen
	f.Chosen = make([]problem.Points, len(pool))
	for i, columns := range st.Residuals(f.Model, pool...) {
		squares := make([]float64, st.Len(pool[i]))
		for t, column := range columns {
			if pool[i].Terms[t].Mean {
				column = linear.Filled(len(column), linear.Mean(column))
			}
			sum := 0.0
			for point, r := range column {
				r *= scales[i][t][point]
				squares[point], sum = squares[point]+r*r, sum+math.Abs(r)
			}
			cost += sum * sum / float64(len(column))
		}
		if !st.adaptive(pool[i]) {
			continue
		}
		// Half of the earlier choice stays, or a place that those points have mended would lose them and break again.
		var kept problem.Points
		if len(old) == len(pool) {
			earlier := model.Batch{Points: old[i]}
			kept = st.Pick(earlier, random.Perm(st.Len(earlier))[:min(st.Len(earlier), int(float64(wanted)*Tune("kept", 0.5)))]).Points
		}
		drawn := st.Pick(pool[i], draw(squares, wanted-len(kept.At)/st.Width(), random)).Points
		f.Chosen[i] = problem.Points{At: slices.Concat(kept.At, drawn.At), Normals: slices.Concat(kept.Normals, drawn.Normals)}
	}
	if math.IsNaN(cost) {
		return math.Inf(1)
	}
	return math.Sqrt(cost)
}

// draw picks n different points, each with a chance in proportion to its residual.
func draw(squares []float64, n int, random *rand.Rand) []int {
	order, waits := make([]int, len(squares)), make([]float64, len(squares))
	power := Tune("power", 0.5)
	for i, square := range squares {
		order[i], waits[i] = i, random.ExpFloat64()/math.Pow(square, power)
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(waits[a], waits[b]) })
	return order[:min(n, len(order))]
}
