package main

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"alpinn/internal/problem"
	"alpinn/internal/train"
)

type checkCommand struct {
	Problem string `arg:"" help:"A file, - for standard input, or the name of a built-in example."`
	JSON    bool   `help:"Print one JSON object."`
}

// report is what --json prints.
type report struct {
	Diagnostics []problem.Diagnostic `json:"diagnostics"`
	*train.Result
}

func (cmd *checkCommand) Run(c *console) error {
	src, err := open(cmd.Problem, c)
	if err != nil {
		return c.refuse(src, cmd.JSON, unplaced(err))
	}
	p, diagnostics := problem.Compile(src.text, problem.Options{Files: src.files})
	if p != nil {
		diagnostics = append(diagnostics, train.Check(p, nil)...)
	}
	if slices.ContainsFunc(diagnostics, func(d problem.Diagnostic) bool { return d.Severity == "error" }) {
		return c.refuse(src, cmd.JSON, diagnostics...)
	}
	if cmd.JSON {
		return c.printJSON(report{Diagnostics: diagnostics})
	}
	c.show(src, diagnostics)
	_, err = fmt.Fprintf(c.out, "%s: no errors\n", src.name)
	return err
}

// unplaced is an error that lies outside the problem's text.
func unplaced(err error) problem.Diagnostic {
	return problem.Diagnostic{Severity: "error", Message: err.Error()}
}

// refuse ends a command over bad input.
func (c *console) refuse(src source, asJSON bool, diagnostics ...problem.Diagnostic) error {
	c.show(src, diagnostics)
	if asJSON {
		if err := c.printJSON(report{Diagnostics: diagnostics}); err != nil {
			return err
		}
	}
	return exit(statusBadInput)
}

func (c *console) show(src source, diagnostics []problem.Diagnostic) {
	for _, d := range diagnostics {
		if d.Line == 0 {
			fmt.Fprintf(c.err, "alpinn: %s: %s\n", d.Severity, d.Message)
		} else {
			fmt.Fprintln(c.err, strings.TrimRight(d.Render(src.name, src.text), "\n"))
		}
	}
}

func (c *console) printJSON(r report) error {
	encoder := json.NewEncoder(c.out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(r)
}
