package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"

	"alpinn/internal/network"
	"alpinn/internal/settings"
	"alpinn/internal/syntax"
)

const maxWeightsFile = 128 << 20

// listedNull is a null in a list, which is how JavaScript writes NaN, and which Go would read as 0.
var listedNull = regexp.MustCompile(`[\[,]\s*null\s*[\],]`)

// readWeights gives nil for no name.
func readWeights(name string) (*network.Weights, error) {
	if name == "" {
		return nil, nil
	}
	content, err := readFile(name)
	if err != nil {
		return nil, err
	}
	if len(content) > maxWeightsFile || bytes.Count(content, []byte(",")) > settings.MaxWeights {
		return nil, fmt.Errorf("%s is past the limit on weights: %d numbers, in %d MiB", name, settings.MaxWeights, maxWeightsFile>>20)
	}
	if content = syntax.Decode(content); bytes.Contains(content, []byte("null")) && listedNull.Match(content) {
		return nil, fmt.Errorf("%s has null in place of a number", name)
	}
	weights := &network.Weights{}
	if err := json.Unmarshal(content, weights); err != nil {
		return nil, fmt.Errorf(`%s does not hold {"layers": [{"w": [[...]], "b": [...]}, ...]}: %w`, name, err)
	}
	return weights, nil
}
