//go:build js

package main

import (
	"errors"

	"alpinn/internal/engine"
	"alpinn/shaders/webgpu"
)

// gpu opens the WebGPU device once, and has the page remember which kernels were faster on it.
type gpu struct {
	device  *webgpu.Device
	refusal map[bool]error // by whether a software adapter would have done
}

func (g *gpu) open(software bool) (engine.Device, error) {
	if g.device != nil && g.device.Lost() { // after a reset of the driver, the browser may have a new one
		g.device.Close()
		g.device = nil
	}
	if g.device != nil {
		if g.device.Software() && !software {
			return nil, webgpu.ErrNoAdapter
		}
		return g.device, nil
	}
	if err := g.refusal[software]; err != nil {
		return nil, err
	}
	device, err := webgpu.Open(webgpu.Options{Software: software, Remembered: host.Get("kernels").String()})
	if err != nil {
		if g.refusal == nil {
			g.refusal = map[bool]error{}
		}
		g.refusal[software] = err
		if !errors.Is(err, webgpu.ErrNoAdapter) {
			warn(err.Error())
		}
		return nil, err
	}
	g.device = device
	post("kernels", 0, device.Choice())
	return device, nil
}
