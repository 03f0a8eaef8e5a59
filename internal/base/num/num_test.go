package num_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// The tester's evaluator uses this package too, so it is checked against math/big directly.
func TestAgreesWithBigAtTheEdges(t *testing.T) {
	var values []*big.Int
	for _, power := range []uint{0, 31, 32, 60, 61, 62, 63, 64, 90} {
		for offset := range int64(3) {
			v := new(big.Int).Lsh(big.NewInt(1), power)
			v.Add(v, big.NewInt(offset-1))
			values = append(values, v, new(big.Int).Neg(v))
		}
	}
	for _, a := range values {
		for _, b := range values {
			x, y := num.OfBig(a), num.OfBig(b)
			require.Equal(t, new(big.Int).Add(a, b).String(), x.Add(y).String())
			require.Equal(t, new(big.Int).Sub(a, b).String(), x.Sub(y).String())
			require.Equal(t, new(big.Int).Mul(a, b).String(), x.Mul(y).String())
			require.Equal(t, a.Cmp(b), x.Cmp(y))
			require.Equal(t, a.Sign(), x.Sign())
			if b.Sign() != 0 {
				q, r := x.DivMod(y)
				require.Zero(t, q.Mul(y).Add(r).Cmp(x))
				require.True(t, r.Sign() >= 0 && r.Big().CmpAbs(b) < 0)
			}
		}
	}
}
