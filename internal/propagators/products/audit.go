package products

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/propagators"
)

// refutes confirms a lemma for the checking build, in exact integers: the products at the
// corners of the box that it leaves to the factors are all on one side of the range of the result.
func (t *theory) refutes(_ []dpllt.Lit, bounds []dpllt.Bound) bool {
	far := num.Of(dpllt.Infinity).Mul(num.Of(dpllt.Infinity))
	ends := func(o operand, infinity num.Int) [2]num.Int {
		high := func(o operand) num.Int {
			if upper := propagators.UpperIn(bounds, o.view); upper < dpllt.Infinity {
				return num.Of(upper).Add(num.Of(o.offset))
			}
			return infinity
		}
		return [2]num.Int{high(o.neg()).Neg(), high(o)}
	}
	return slices.ContainsFunc(t.products, func(p product) bool {
		var corners []num.Int
		for _, a := range ends(p.factors[0], far) {
			for _, b := range ends(p.factors[1], far) {
				corners = append(corners, a.Mul(b))
			}
		}
		result := ends(p.result, far.Mul(far))
		return slices.MaxFunc(corners, num.Int.Cmp).Cmp(result[0]) < 0 || slices.MinFunc(corners, num.Int.Cmp).Cmp(result[1]) > 0
	})
}
