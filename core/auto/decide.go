package auto

import (
	"math"
	"slices"
)

const (
	// hopeless is an error at which a solution has no correct digit to build on.
	hopeless   = 0.03
	maxWindows = 1000
)

// decide says what the next round trains, after one has ended.
func (s *Search) decide() {
	f := &s.window().Fit
	enough := f.stalled() || f.misfit() < max(s.Goal, s.options.Tolerance/100)
	switch {
	case s.Audition && (enough || len(f.Misfits) >= int(Tune("audition", 5))):
		s.nextRival()
	case !s.Audition && enough:
		s.settle()
	}
}

// audition starts the window in training afresh, with a few rounds for each design. The one with the least misfit goes on.
func (s *Search) audition(designs []entry) {
	st := s.within(s.At)
	s.Waiting = nil
	for _, design := range designs {
		random := s.random()
		s.Waiting = append(s.Waiting, newFit(st.fresh(design, random), random.Uint64()))
	}
	w := s.window()
	w.Fit, w.Borrowed, w.Assessment, s.Goal = s.Waiting[0], false, nil, 0
	s.Waiting, s.Audition = s.Waiting[1:], len(designs) > 1
}

func (s *Search) nextRival() {
	w := s.window()
	if tried := w.Fit; s.Leader == nil || tried.misfit() < s.Leader.misfit() {
		s.Leader = &tried
	}
	if len(s.Waiting) > 0 {
		w.Fit, s.Waiting = s.Waiting[0], s.Waiting[1:]
		return
	}
	w.Fit, s.Leader, s.Audition = *s.Leader, nil, false
	s.decide()
}

// local is the error that arose within a window.
func (s *Search) local(w Window) float64 {
	return relative(append(s.Windows[:s.At:s.At], w), []Window{w}, true)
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
	// An ordinary differential equation's windows cost little, and its time scales can lie far apart.
	accurate, shortest := Tune("accurate", 1e-3), 1.0/64
	if s.scope.Width() == 1 {
		accurate, shortest = 1e-6, 1e-9
	}
	own := s.local(*w)
	if s.Uncut != nil {
		lost := own > hopeless && w.Hi-w.Lo > shortest*(s.Uncut.Hi-s.Uncut.Lo)
		switch {
		case lost:
			w.Hi = (w.Lo + w.Hi) / 2
			s.Windows[s.At+1].Lo = w.Hi
			s.audition(s.rivals())
			return true
		case own < min(hopeless, s.local(*s.Uncut)/Tune("cutgain", 5)):
			s.Uncut = nil
		default:
			s.Windows = slices.Replace(s.Windows, s.At, s.At+2, *s.Uncut)
			s.window().Whole, s.Uncut = true, nil
			return false
		}
	}
	if s.along < 0 || w.Whole || own <= max(accurate, s.options.Tolerance/10) || len(s.Windows) >= maxWindows {
		return false
	}
	uncut := *w
	s.Uncut = &uncut
	s.cut((w.Lo + w.Hi) / 2)
	s.audition(s.rivals())
	return true
}

// cut ends the window in training early. The rest borrows its model until its turn comes.
func (s *Search) cut(at float64) {
	rest := Window{Lo: at, Hi: s.window().Hi, Fit: s.window().Fit, Borrowed: true}
	s.window().Hi = at
	s.Windows = slices.Insert(s.Windows, s.At+1, rest)
}

// rivals gives the designs for a fresh start of the window in training, at the size that it has.
func (s *Search) rivals() []entry {
	designs := s.within(s.At).designs()
	for i := range designs {
		designs[i].Widths = s.window().Fit.Model.Patches[0].Design.Widths
	}
	return designs
}

// open readies the window whose turn has come.
func (s *Search) open() {
	w := s.window()
	if w.Borrowed {
		before := s.Windows[s.At-1]
		if length := 1.5 * (before.Hi - before.Lo); w.Hi-w.Lo > 1.3*length && len(s.Windows) < maxWindows {
			s.cut(w.Lo + length)
		}
		m := before.Fit.Model
		s.audition([]entry{{m.Patches[0].Design, frequency(m.Patches[0].Shape(), m.Own(0))}})
		return
	}
	old, own, worst := w.Fit, relative(s.Windows, []Window{*w}, true), 0.0
	for _, other := range s.Best {
		worst = max(worst, relative(s.Best, []Window{other}, true))
	}
	w.Fit, s.Goal = newFit(old.Model, s.random().Uint64()), 0
	w.Fit.Chosen = old.Chosen
	switch {
	case w.Assessment == nil && s.Passes == 0: // it came with the start
	case own > hopeless && s.Passes%2 == 0 && s.options.Start == nil || math.IsInf(old.misfit(), 0):
		s.Restarts++
		s.audition(s.rivals())
	case own < worst/5:
		s.Goal = 1.5 * old.misfit()
	case s.options.Design.Widths == nil && old.Model.Size() < growthLimit*2/3:
		w.Fit.Model = wider(old.Model, s.random())
	}
}

// endPass ends the search if the estimate is small enough or has stopped falling.
func (s *Search) endPass() {
	estimate, best := relative(s.Windows, s.Windows, false), math.Inf(1)
	if s.Best != nil {
		best = relative(s.Best, s.Best, false)
	}
	if s.Fruitless++; estimate < best/1.5 {
		s.Fruitless = 0
	}
	if s.Best == nil || estimate < 1.5*best {
		s.Best = slices.Clone(s.Windows)
	}
	patience := 2
	if best > hopeless {
		patience = 5
	}
	if s.Passes++; s.Passes == 1 {
		first := s.solution(s.Windows)
		s.First = &first
	}
	if s.Done = estimate <= s.options.Tolerance || s.Fruitless >= patience; !s.Done {
		s.At = 0
	}
}
