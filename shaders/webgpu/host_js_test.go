package webgpu

import "testing"

func TestALostDeviceIsAnError(t *testing.T) {
	testLoss(t, func(d *Device) { d.gpu.host.device.Call("destroy") }, "the device was lost")
}
