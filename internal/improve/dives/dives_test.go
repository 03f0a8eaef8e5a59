package dives_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/base/build"
	"github.com/idlsmt/idlsmt/internal/improve/ascent"
	"github.com/idlsmt/idlsmt/internal/improve/dives"
	"github.com/idlsmt/idlsmt/internal/improve/jobtest"
)

// lots plans the production of some goods that share a machine. Each period of production has a fixed cost, and stock a linear one.
func lots(goods, periods int) (text, cost string) {
	r := rand.New(rand.NewPCG(1, 0))
	for t := range periods {
		made := ""
		for g := range goods {
			own, before := fmt.Sprintf("%d_%d", g, t), "0"
			if t > 0 {
				before = fmt.Sprintf("k%d_%d", g, t-1)
			}
			text += fmt.Sprintf("(<= 0 x%s) (<= x%[1]s 200) (<= 0 k%[1]s) (<= k%[1]s 400) (or p%[1]s (<= x%[1]s 0))", own)
			text += fmt.Sprintf("(= (+ %s x%s) (+ k%[2]s %d))", before, own, 5+r.IntN(45))
			cost += fmt.Sprintf(" (ite p%s %d 0) (* 2 k%[1]s)", own, 150+40*g)
			made += " x" + own
		}
		text += fmt.Sprintf("(<= (+%s) %d)", made, 52*goods)
	}
	return text, "(+" + cost + ")"
}

func TestItFindsBetterPlansThanTheDescent(t *testing.T) {
	if build.Checked || testing.Short() {
		t.Skip("this build takes minutes for so many conflicts")
	}
	text, cost := lots(4, 12)
	with, _, counts := jobtest.Minimize(t, text, cost, 5000, dives.Kind, ascent.Kind)
	without, _, _ := jobtest.Minimize(t, text, cost, 5000, ascent.Kind)
	assert.Less(t, with, without)
	assert.Positive(t, counts["dives-gains"])
}
