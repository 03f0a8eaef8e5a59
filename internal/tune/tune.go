// Package tune reads experimental parameters.
package tune

import (
	"os"
	"strconv"
)

// F reads a parameter.
func F(name string, d float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv("T_"+name), 64); err == nil {
		return v
	}
	return d
}

// I reads a parameter.
func I(name string, d int) int { return int(F(name, float64(d))) }
