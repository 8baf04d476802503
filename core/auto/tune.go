package auto

import (
	"os"
	"strconv"
	"strings"
)

var tuned = func() map[string]float64 {
	all := map[string]float64{}
	for _, pair := range os.Environ() {
		if name, text, _ := strings.Cut(pair, "="); strings.HasPrefix(name, "T_") {
			all[name[2:]], _ = strconv.ParseFloat(text, 64)
		}
	}
	return all
}()

// Tune reads a trial value.
func Tune(name string, value float64) float64 {
	if v, ok := tuned[name]; ok {
		return v
	}
	return value
}
