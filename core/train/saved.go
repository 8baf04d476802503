package train

import (
	"errors"
	"time"

	"alpinn/core/auto"
	"alpinn/core/engine"
	"alpinn/core/model"
	"alpinn/core/problem"
)

// Saved is all of a run's training state, as plain data.
type Saved struct {
	Steps   int
	Seconds float64
	Adam    *SavedAdam
	// Search is as it stood at the start of its present round. The steps since then are taken again.
	Search *auto.State
}

// SavedAdam is an Adam run: the model at its first weights, from which the scales of the terms follow, and the state.
type SavedAdam struct {
	Model model.Model
	State *engine.State
}

// Save gives the run's state. It holds until the next Advance.
func (r *Run) Save() *Saved {
	saved := &Saved{Steps: r.trainer.taken(), Seconds: r.spent.Seconds()}
	switch t := r.trainer.(type) {
	case *adam:
		saved.Adam = &SavedAdam{t.model, t.state}
	case *gaussNewton:
		saved.Search = &t.State
	}
	return saved
}

// Resume is New for a saved run. On the same engine and machine it goes on bit for bit as the run would have.
func Resume(p *problem.Problem, o Options, saved *Saved) (*Run, []problem.Diagnostic) {
	r, diagnostics := start(p, o, saved)
	if r != nil {
		r.spent = time.Duration(saved.Seconds * float64(time.Second))
	}
	return r, diagnostics
}

var errMisfit = errors.New("the saved state does not fit the problem and settings")

func (a *adam) restore(state *engine.State) error {
	if len(state.Duals.Value) != len(a.state.Duals.Value) {
		return errMisfit
	}
	a.state = state
	return nil
}

func (n *gaussNewton) restore(o auto.Options, saved *Saved) error {
	n.Search = auto.New(n.run.scope, n.run.device, o, saved.Search)
	for n.Taken() < saved.Steps && !n.Done {
		if err := n.Step(); err != nil {
			return err
		}
	}
	return nil
}
