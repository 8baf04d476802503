//go:build goexperiment.simd

package kernel

// assemblyTiles has none for NEON, which gets the tiles written in Go.
func assemblyTiles(int, int) (string, []func(*strip)) { return "", nil }
