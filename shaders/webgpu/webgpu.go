// Package webgpu is the engine that computes on a GPU, in f32, with the kernels of package wgsl.
//
// It works in a browser, and natively with the build tag wgpu, which needs cgo. Any other build has no adapter.
package webgpu

import "errors"

// Options says which device Open may take.
type Options struct {
	Software   bool   // take a software adapter too
	Remembered string // an earlier Choice, which saves timing the kernels again on the same device
}

// ErrNoAdapter is, or is wrapped by, Open's error where there is no adapter that the Options allow.
var ErrNoAdapter = errors.New("no WebGPU adapter is available")
