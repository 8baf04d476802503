package main

import (
	"encoding/csv"
	"io"
	"strconv"

	"alpinn/core/problem"
)

// writeValues writes a row for each point: the variables, then the unknowns, in full precision.
func writeValues(w io.Writer, p *problem.Problem, points []float64, values [][]float64) error {
	var row []string
	for _, v := range p.Variables {
		row = append(row, v.Name)
	}
	table, width := csv.NewWriter(w), len(p.Variables)
	row = append(row, p.Unknowns...)
	_ = table.Write(row) // Error, below, tells of it
	for i := range len(points) / width {
		for k, x := range points[i*width:][:width] {
			row[k] = strconv.FormatFloat(x, 'g', -1, 64)
		}
		for k, column := range values {
			row[width+k] = strconv.FormatFloat(column[i], 'g', -1, 64)
		}
		_ = table.Write(row)
	}
	table.Flush()
	return table.Error()
}
