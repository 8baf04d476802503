//go:build goexperiment.simd

package kernel

import "simd/archsimd"

// assemblyTiles gives the tiles for a width of vector and of number, in bits. The compiler's own reach half their rate.
func assemblyTiles(vector, number int) (string, []func(*strip)) {
	switch {
	case vector == 512 && number == 32:
		return "AVX-512", []func(*strip){zmm32x1, zmm32x2, zmm32x3, zmm32x4}
	case vector == 512:
		return "AVX-512", []func(*strip){zmm64x1, zmm64x2, zmm64x3, zmm64x4}
	case vector != 256 || !archsimd.X86.FMA():
		return "", nil
	case number == 32:
		return "AVX2", []func(*strip){ymm32x1, ymm32x2, ymm32x3}
	}
	return "AVX2", []func(*strip){ymm64x1, ymm64x2, ymm64x3}
}

func zmm32x1(s *strip)
func zmm32x2(s *strip)
func zmm32x3(s *strip)
func zmm32x4(s *strip)
func zmm64x1(s *strip)
func zmm64x2(s *strip)
func zmm64x3(s *strip)
func zmm64x4(s *strip)
func ymm32x1(s *strip)
func ymm32x2(s *strip)
func ymm32x3(s *strip)
func ymm64x1(s *strip)
func ymm64x2(s *strip)
func ymm64x3(s *strip)
