// Package accuracy holds problems with known answers that no choice of the solver was tuned on.
package accuracy
