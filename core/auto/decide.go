package auto

import (
	"cmp"
	"math"
	"slices"

	"alpinn/core/model"
)

const (
	// hopeless is an error at which a solution has no correct digit to build on.
	hopeless   = 0.03
	maxWindows = 1000
)

// decide says what the next round trains, after one has ended.
func (s *Search) decide() {
	if len(s.Rivals) > 0 {
		s.nextRival()
	}
	f := &s.window().Fit
	goal := max(s.Goal, s.options.Tolerance/10)
	if s.Passes == 0 && len(s.Windows) > 1 { // an evolution is first followed to its end
		goal = max(goal, min(1e-4, s.accurate()/3))
	}
	switch {
	case len(s.Rivals) > 0:
	case f.stalled() || f.misfit() < goal:
		s.settle()
	case len(s.Windows) == 1 && len(f.Misfits)%4 == 0: // so that the user need not wait for a verdict
		interim := s.Windows[0]
		if interim.Assessment = s.assess(s.Windows, 0); s.offer([]Window{interim}) <= s.options.Tolerance {
			s.Windows[0], s.Done = interim, true
		}
	}
}

// offer keeps assessed windows as the best, unless earlier ones were clearly better, and returns their estimate.
func (s *Search) offer(windows []Window) float64 {
	estimate := s.relative(windows, windows, false)
	if s.Best == nil || estimate < 1.5*s.relative(s.Best, s.Best, false) {
		s.Best = slices.Clone(windows)
	}
	return estimate
}

// audition starts the window in training afresh, with rival networks that take a round each in turn.
func (s *Search) audition(width int) {
	fits, w := s.within(s.At).rivals(width, s.random()), s.window()
	w.Fit, w.Borrowed, w.Assessment = fits[0], false, nil
	s.Rivals, s.Goal = fits[1:], 0
}

// nextRival passes the turn on. When all have had as many rounds, those far behind the best drop out, by a margin that
// narrows until one is left.
func (s *Search) nextRival() {
	fits := slices.Concat(s.Rivals, []Fit{s.window().Fit})
	if rounds := len(fits[0].Misfits); rounds == len(s.window().Fit.Misfits) {
		slices.SortStableFunc(fits, func(a, b Fit) int { return cmp.Compare(a.misfit(), b.misfit()) })
		margin := []float64{10, 4, 2, 1.5, 0}[min(rounds, 5)-1]
		if eigenproblem(s.scope.Problem) && rounds == 2 {
			margin = 0 // the least residual at the first guess tells the nearest eigenvalue
		}
		for len(fits) > 1 && !(fits[len(fits)-1].misfit() < margin*fits[0].misfit()) {
			fits = fits[:len(fits)-1]
		}
	}
	s.window().Fit, s.Rivals = fits[0], fits[1:]
}

// accurate is the error at which a window is not worth cutting. Those of an ordinary differential equation cost little.
func (s *Search) accurate() float64 {
	if s.scope.Width() == 1 {
		return max(1e-6, s.options.Tolerance/10)
	}
	return max(Tune("accurate", 1e-2), s.options.Tolerance/10)
}

// local is the error that arose within a window.
func (s *Search) local(w Window) float64 {
	return s.relative(append(s.Windows[:s.At:s.At], w), []Window{w}, true)
}

// settle assesses a window that has stalled, and cuts it or goes on to the next.
func (s *Search) settle() {
	s.window().Assessment = s.assess(s.Windows, s.At)
	if s.tryCut() {
		return
	}
	if s.At+1 < len(s.Windows) {
		s.At++
	} else if s.endPass(); s.Done {
		return
	}
	s.open()
}

// tryCut halves a window of an evolution that is not accurate, and tells whether it did. A cut is kept if it gains a
// digit, which more weights would not give for the same work. While there is no digit at all, it cuts on.
func (s *Search) tryCut() bool {
	w := s.window()
	shortest := 1.0 / 64
	if s.scope.Width() == 1 {
		shortest = 1e-9 // its time scales can lie far apart
	}
	own := s.local(*w)
	if s.Uncut != nil {
		lost := own > hopeless && w.Hi-w.Lo > shortest*(s.Uncut.Hi-s.Uncut.Lo)
		switch {
		case lost:
			w.Hi = w.Lo + (w.Hi-w.Lo)/4
			s.Windows[s.At+1].Lo = w.Hi
			s.audition(breadth(w.Fit.Model))
			return true
		case own < min(hopeless, s.local(*s.Uncut)/Tune("cutgain", 5)):
			s.Uncut = nil
		default:
			s.Windows = slices.Replace(s.Windows, s.At, s.At+2, *s.Uncut)
			s.window().Whole, s.Uncut = true, nil
			return false
		}
	}
	// In space as well as time, the first small network may simply lack the units.
	premature := s.scope.Width() > 1 && s.Passes == 0 && len(s.Windows) == 1 && own < 0.3
	if s.along < 0 || w.Whole || premature || own <= s.accurate() || len(s.Windows) >= maxWindows {
		return false
	}
	uncut := *w
	s.Uncut = &uncut
	s.cut((w.Lo + w.Hi) / 2)
	s.audition(breadth(w.Fit.Model))
	return true
}

// cut ends the window in training early. The rest borrows its model until its turn comes.
func (s *Search) cut(at float64) {
	rest := Window{Lo: at, Hi: s.window().Hi, Fit: s.window().Fit, Borrowed: true}
	s.window().Hi = at
	s.Windows = slices.Insert(s.Windows, s.At+1, rest)
}

// open readies the window whose turn has come.
func (s *Search) open() {
	w := s.window()
	if w.Borrowed {
		before := s.Windows[s.At-1]
		if length := 1.5 * (before.Hi - before.Lo); w.Hi-w.Lo > 1.3*length && len(s.Windows) < maxWindows {
			s.cut(w.Lo + length)
		}
		s.follow(before.Fit.Model)
		return
	}
	old, own, worst := w.Fit, s.relative(s.Windows, []Window{*w}, true), 0.0
	for _, other := range s.Best {
		if len(s.Windows) > 1 {
			worst = max(worst, s.relative(s.Best, []Window{other}, true))
		}
	}
	w.Fit, s.Goal = newFit(old.Model, s.random().Uint64()), 0
	w.Fit.Chosen, w.Fit.Sharp = old.Chosen, old.Sharp
	switch {
	case w.Assessment == nil && s.Passes == 0: // it came with the start
	case own > hopeless && s.Passes%2 == 0 && s.options.Start == nil || math.IsInf(old.misfit(), 0):
		s.Restarts++
		s.audition(breadth(w.Fit.Model))
	case own < worst/5:
		s.Goal = 1.5 * old.misfit()
	case s.options.Design.Widths == nil && old.Model.Size() < growthLimit*2/3:
		w.Fit.Model = wider(old.Model, s.random())
	}
}

// follow starts a window from the hidden layers of the one before it, which have learnt what the solution is made of,
// against one rival from random weights.
func (s *Search) follow(before model.Model) {
	s.audition(breadth(before))
	heir := s.window().Fit
	if len(heir.Model.Patches) != len(before.Patches) {
		return
	}
	m := heir.Model.With(slices.Clone(before.Weights))
	m.Patches = slices.Clone(m.Patches)
	for k := range m.Patches {
		m.Patches[k].Design = before.Patches[k].Design
	}
	for i, inner := range hidden(m, false) {
		if !inner {
			m.Weights[i] *= 0.01
		}
	}
	if heir.Model = m; !before.Patches[0].Design.Sine || len(s.Rivals) == 0 {
		s.Rivals = []Fit{s.window().Fit}
	}
	s.window().Fit, s.Rivals = heir, s.Rivals[:1]
}

// endPass ends the search if the estimate is small enough or has stopped falling.
func (s *Search) endPass() {
	estimate := s.offer(s.Windows)
	if s.Fruitless++; s.Passes == 0 || estimate < s.Record/1.5 {
		s.Fruitless, s.Record = 0, min(estimate, math.MaxFloat64)
	}
	patience := 3
	switch {
	case s.Record > hopeless:
		patience = 5
	case s.Record < 1e-6: // rounding is near
		patience = 1
	}
	if s.Passes++; s.Passes == 1 {
		first := s.solution(s.Windows)
		s.First = &first
	}
	if s.Done = estimate <= s.options.Tolerance || s.Fruitless >= patience; !s.Done {
		s.At = 0
	}
}
