package core_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"testing/fstest"

	"alpinn/core"
)

func Example() {
	p, err := core.Parse(`
		t in [0, 3]
		y'' + y = 0
		y(0) = 0
		y'(0) = 1`, nil)
	if err != nil {
		log.Fatal(err)
	}
	s, err := p.Solve(context.Background(), core.Options{Settings: map[string]string{"tolerance": "1e-6"}})
	if err != nil {
		log.Fatal(err)
	}
	values, err := s.At([]float64{1}, []float64{2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %s = %.4f", s.Verdict, p.Unknowns, values)
	// Output: trusted: [y] = [[0.8415] [0.9093]]
}

func ExampleParse_mistakes() {
	_, err := core.Parse("t in [0, 1]\ny' = -rate y\ny(0) = 1", nil)
	if all, ok := errors.AsType[core.Diagnostics](err); ok {
		fmt.Println(all[0].Severity, "at line", all[0].Line, "column", all[0].Column)
	}
	// Output: error at line 2 column 7
}

// A constant is found from measurements. Use os.DirFS for tables on disk.
func ExampleParse_tables() {
	files := fstest.MapFS{"fall.csv": {Data: []byte("t,h\n0,20\n1,15.095\n2,0.38\n")}}
	p, err := core.Parse(`
		t in [0, 2]
		find g from 5
		data "fall.csv"
		h'' = -g`, files)
	if err != nil {
		log.Fatal(err)
	}
	s, err := p.Solve(context.Background(), core.Options{Settings: map[string]string{"tolerance": "1e-5"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("g = %.2f", s.Found["g"])
	// Output: g = 9.81
}

// A run that is cancelled still gives what it has.
func ExampleProblem_Solve_progress() {
	p, err := core.Parse("t in [0, 1]\ny' = -y\ny(0) = 1", nil)
	if err != nil {
		log.Fatal(err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	s, err := p.Solve(ctx, core.Options{
		Settings: map[string]string{"optimizer": "adam", "network": "1x8", "points": "50", "steps": "1e9"},
		Progress: func(now core.Status) {
			if now.Loss < 1e-2 {
				cancel()
			}
		},
	})
	fmt.Println(err, s.Loss < 0.1)
	// Output: context canceled true
}
