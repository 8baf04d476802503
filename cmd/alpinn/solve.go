package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/alecthomas/kong"

	"alpinn/cmd/alpinn/internal/atomic"
	"alpinn/core/network"
	"alpinn/core/problem"
	"alpinn/core/train"
)

type solveCommand struct {
	Problem     string `arg:"" help:"A file, - for standard input, or the name of a built-in example."`
	JSON        bool   `help:"Print one JSON object."`
	At          string `placeholder:"POINTS.csv" help:"A table of points, with the variables in its header."`
	Out         string `placeholder:"VALUES.csv" help:"Where to write those points with the unknowns' values."`
	Weights     string `placeholder:"IN.json" help:"Start from these weights. Needs --scaling none."`
	SaveWeights string `placeholder:"OUT.json" help:"Write the weights. Needs --scaling none."`
	kong.Plugins
}

func (cmd *solveCommand) Run(c *console) error {
	src, err := open(cmd.Problem, c)
	if err != nil {
		return c.refuse(src, cmd.JSON, unplaced(err))
	}
	p, diagnostics := problem.Compile(src.text, problem.Options{Files: src.files})
	refuse := func(more ...problem.Diagnostic) error {
		return c.refuse(src, cmd.JSON, append(diagnostics, more...)...)
	}
	if p == nil {
		return refuse()
	}
	// All that can be wrong with the input shows before the training, not after it.
	weights, err1 := cmd.readWeights()
	points, err2 := cmd.readPoints(p)
	if err := errors.Join(err1, err2, atomic.Check(cmd.Out), atomic.Check(cmd.SaveWeights)); err != nil {
		return refuse(unplaced(err))
	}
	r, faults := train.New(p, train.Options{Settings: givenSettings(cmd.Plugins[0]), Weights: weights})
	if r == nil {
		return refuse(faults...)
	}
	defer r.Close()
	if _, err := r.Weights(); err != nil && cmd.SaveWeights != "" {
		return refuse(unplaced(err))
	}
	c.show(src, diagnostics)
	c.follow(r)
	result := r.Result()
	if cmd.JSON {
		err = c.printJSON(report{diagnostics, &result})
	} else {
		summarise(c.out, result)
	}
	if err = errors.Join(err, cmd.write(p, r, points)); err == nil && result.Verdict == train.Failed {
		return exit(statusFailed)
	}
	return err
}

func (cmd *solveCommand) readWeights() (*network.Weights, error) {
	if cmd.Weights == "" {
		return nil, nil
	}
	content, err := readFile(cmd.Weights)
	if err != nil {
		return nil, err
	}
	weights := &network.Weights{}
	if err := json.Unmarshal(content, weights); err != nil {
		return nil, fmt.Errorf(`%s does not hold {"layers": [{"w": [[...]], "b": [...]}, ...]}: %w`, cmd.Weights, err)
	}
	return weights, nil
}

func (cmd *solveCommand) readPoints(p *problem.Problem) ([]float64, error) {
	if (cmd.At == "") != (cmd.Out == "") {
		return nil, errors.New("--at and --out go together: the points to read, and the file for their values")
	}
	if cmd.At == "" {
		return nil, nil
	}
	content, err := readFile(cmd.At)
	if err != nil {
		return nil, err
	}
	samples, err := p.Read(cmd.At, content)
	if err != nil {
		return nil, err
	}
	return samples.Points, nil
}

func (cmd *solveCommand) write(p *problem.Problem, r *train.Run, points []float64) error {
	var failures []error
	if cmd.Out != "" {
		failures = append(failures, atomic.Write(cmd.Out, func(w io.Writer) error { return writeValues(w, p, points, r.Values(points)) }))
	}
	if cmd.SaveWeights != "" {
		weights, _ := r.Weights() // checked before the training
		failures = append(failures, atomic.Write(cmd.SaveWeights, func(w io.Writer) error { return json.NewEncoder(w).Encode(weights) }))
	}
	return errors.Join(failures...)
}

func summarise(w io.Writer, result train.Result) {
	line := func(label, format string, args ...any) {
		fmt.Fprintf(w, "%-10s%s\n", label, fmt.Sprintf(format, args...))
	}
	line("verdict", "%s", result.Verdict)
	if result.Reason != "" {
		line("", "%s", result.Reason)
		line("", "%s", result.Advice)
	}
	if result.Estimate != nil {
		line("estimate", "%.1e (relative error, judged without the answer)", *result.Estimate)
	}
	if result.Error != nil {
		line("error", "%.1e (relative, against the answer given)", *result.Error)
	}
	for _, name := range slices.Sorted(maps.Keys(result.Found)) {
		line("found", "%s = %.10g", name, result.Found[name])
	}
	line("loss", "%.3e", result.Loss)
	line("steps", "%d in %.1f s on the %s (%s, %s)", result.Steps, result.Seconds, result.Engine, result.Device, result.Precision)
	for _, note := range result.Notes {
		line("note", "%s", note)
	}
}
