package main

import (
	"fmt"
	"io"
	"time"

	"alpinn/cmd/alpinn/internal/atomic"
	"alpinn/internal/runfile"
	"alpinn/internal/train"
)

const (
	saveInterval = 2 * time.Second
	// saveShare keeps a large run from spending more than this part of its time on saving.
	saveShare = 0.02
)

// saver keeps a run's file up to date. With no name it does nothing.
type saver struct {
	name string
	file *runfile.File
	run  *train.Run

	due     time.Time
	failing bool
}

func (s *saver) save() error {
	if s.name == "" {
		return nil
	}
	began := time.Now()
	defer func() { s.due = time.Now().Add(max(saveInterval, time.Duration(float64(time.Since(began))/saveShare))) }()
	content, err := s.file.Take(s.run)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", s.name, err)
	}
	return atomic.Write(s.name, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// tend saves if that is due. A full disk is no reason to stop training, so a failure is only told, once.
func (s *saver) tend(warnings io.Writer) {
	if time.Now().Before(s.due) {
		return
	}
	err := s.save()
	if err != nil && !s.failing {
		fmt.Fprintf(warnings, "alpinn: warning: %v; the run goes on, and tries again\n", err)
	}
	s.failing = err != nil
}
