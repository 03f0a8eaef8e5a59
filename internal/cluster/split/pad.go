package split

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/cluster/handover"
)

// pad splits cubes on any formula at all, until there are enough or none is left.
func pad(cubes []handover.Cube, parts int, variables []Variable) []handover.Cube {
	var full []handover.Cube
	for len(cubes) > 0 && len(cubes)+len(full) < parts {
		cube := cubes[0]
		cubes = cubes[1:]
		formula, ok := unusedFormula(cube, variables)
		if !ok {
			full = append(full, cube)
			continue
		}
		for _, holds := range [...]bool{true, false} {
			cubes = append(cubes, append(slices.Clip(cube), handover.Case{Formula: formula, Holds: holds}))
		}
	}
	return append(cubes, full...)
}

func unusedFormula(cube handover.Cube, variables []Variable) (formula string, ok bool) {
	for k := range int64(len(cube) + 1) {
		for i := range variables {
			m := meaning{x: &variables[i], k: num.Of(k), isEqual: variables[i].Members != nil}
			isUsed := func(c handover.Case) bool { return c.Formula == m.text() }
			if m.isWellSorted() && !slices.ContainsFunc(cube, isUsed) {
				return m.text(), true
			}
		}
	}
	return "", false
}
