// Package ui draws figures with Ebiten, in a browser. Package figure lays them out.
package ui
