//go:build !js && !wgpu

package webgpu

import (
	"errors"
	"testing"
)

func TestABuildWithoutWebGPUHasNoAdapter(t *testing.T) {
	if _, err := Open(Options{Software: true}); !errors.Is(err, ErrNoAdapter) {
		t.Errorf("the error is %v", err)
	}
}
