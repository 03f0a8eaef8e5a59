package term_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

func TestEqualFormulasShareANode(t *testing.T) {
	b := termtest.New(t)
	for one, other := range map[string]string{
		"(< x y)": "(not (>= (- x y) 0))", "(= (+ x 2) y)": "(= (- y 2) x)", "(and p q p)": "(and q p)",
		"(xor p (not q))": "(not (xor q p))", "(ite (not p) q (< x 1))": "(ite p (<= x 0) q)", "(<= (+ x y) (+ y 3))": "(<= x 3)",
	} {
		assert.Equal(t, b.Formula(other), b.Formula(one), one)
	}
	assert.Equal(t, term.False, b.Formula("(and p q (not p))"))
}

func TestRollbackFreesTerms(t *testing.T) {
	b := termtest.New(t)
	kept, mark := b.Formula("(< x y)"), b.Mark()
	freed := b.Formula("(or (< x y) (< (ite (< x y) 1 2) 100000000000000000000))")
	stamp := b.Stamp(freed.ID())
	b.Rollback(mark)
	assert.False(t, b.HasHugeAtoms() || b.HasChoices())
	assert.Equal(t, kept, b.Formula("(< x y)"))
	b.Formula("(< x 1) (< x 2) (< x 3)")
	assert.NotEqual(t, stamp, b.Stamp(freed.ID()))
}

// randomIte returns a term over p0 to p2 and constants, and its value where their bits are given.
func randomIte(r *rand.Rand, depth int) (string, func(bits int) int) {
	if k := r.IntN(7) - 3; depth == 0 {
		return fmt.Sprint(k), func(int) int { return k }
	}
	a, valueA := randomIte(r, r.IntN(depth))
	c, valueC := randomIte(r, depth-1)
	switch p := r.IntN(6); p {
	case 3:
		return "(- " + c + ")", func(bits int) int { return -valueC(bits) }
	case 4:
		return "(+ " + a + " " + c + ")", func(bits int) int { return valueA(bits) + valueC(bits) }
	case 5:
		return "(- " + a + " " + c + ")", func(bits int) int { return valueA(bits) - valueC(bits) }
	default:
		return fmt.Sprintf("(ite p%d %s %s)", p, a, c), func(bits int) int { return []int{valueC(bits), valueA(bits)}[bits>>p&1] }
	}
}

func TestLiftingAndTwinsKeepTheMeaning(t *testing.T) {
	for seed := range uint64(2000) {
		r, b := rand.New(rand.NewPCG(seed, 0)), termtest.New(t)
		b.Negates = seed%2 == 0
		b.Formula("p0 p1 p2")
		left, valueLeft := randomIte(r, 4)
		right, valueRight := randomIte(r, 3)
		atMost, equal, bits := b.Formula("(<= "+left+" "+right+")"), b.Formula("(= "+left+" "+right+")"), 0
		for m := range b.Assignments(0, 0) {
			require.Equal(t, valueLeft(bits) <= valueRight(bits), m.Holds(atMost), "%s %s", left, right)
			require.Equal(t, valueLeft(bits) == valueRight(bits), m.Holds(equal), "%s %s", left, right)
			bits++
		}
	}
}

func TestASumOfTwoTablesStaysOneAtom(t *testing.T) {
	b := termtest.New(t)
	b.Negates = true
	assert.Equal(t, term.Le, b.Kind(b.Formula("(<= (+ (ite p 1 (- (ite q 2 5))) (ite q 3 4)) 3)").ID()))
}

func TestSumsShareTheirNodes(t *testing.T) {
	b := termtest.New(t)
	b.Formula("(< x y) (< n z)")
	for one, other := range map[string]string{
		"(<= (+ x n) y)": "(>= (- y x) n)", "(< (+ x x y y) 7)": "(not (> (+ y x) 3))",
		"(>= (+ (ite p 1 0) (ite q 2 0) (ite p1 1 0) (ite p2 5 0)) 1)":        "(or p q p1 p2)",
		"(< (+ (ite p 1 0) (ite q 1 0) (ite p1 1 0) (ite p2 1 0)) 3)":         "(> (+ (ite p 0 1) (ite (not q) 1 0) (ite p1 0 1) (ite p2 3 4)) 4)",
		"(= (+ (ite p 2 0) (ite q 2 0) (ite p1 2 0) (ite p2 4 0) x x y y) 3)": "(and p (not p))",
	} {
		assert.Equal(t, b.Formula(other), b.Formula(one), one)
	}
	end, _, _ := b.Atom(b.Formula("(<= (+ x n) z)").ID())
	again, _, _ := b.Atom(b.Formula("(<= (+ n x 4) y)").ID())
	assert.Equal(t, end, again)
}

func TestANestedSumTakesLinearSpace(t *testing.T) {
	const n = 20_000 // copying each prefix would pass MaxParts
	b, total := termtest.New(t), term.Int{}
	for range n {
		var err error
		total, err = b.Sum([]term.Int{total, b.IntIte(b.NewBool(), term.Int{K: 1}, term.Int{})}, 2)
		require.NoError(t, err)
	}
	count, _, _ := b.Atom(b.Compare(term.Le, total, term.Int{K: 10}).ID())
	operands, _ := b.Operands(count)
	assert.Len(t, operands, n)
	assert.NoError(t, b.Full())
}

func TestACountInsideAnIteIsNotExpanded(t *testing.T) {
	b, total := termtest.New(t), term.Int{}
	for i := range int64(40) {
		total, _ = b.Sum([]term.Int{total, b.IntIte(b.NewBool(), term.Int{K: 1000 + i*i*i}, term.Int{})}, 2)
	}
	before := b.Len()
	b.Compare(term.Le, b.IntIte(b.NewBool(), total, term.Int{}), term.Int{K: 50_000})
	assert.Less(t, b.Len()-before, 200)
}

func TestWideCountsKeepTheirMeaning(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		b, total := termtest.New(t), term.Int{}
		var variables []term.ID
		for range 5 {
			weight := num.Of(random.Int64() - 1<<62)
			for range random.IntN(3) {
				weight = weight.Mul(num.Of(random.Int64()))
			}
			p := b.NewBool()
			total, _ = b.Sum([]term.Int{total, b.IntIte(p, b.Const(weight), term.Int{})}, 2)
			variables = append(variables, p.ID())
		}
		require.True(t, b.IsWideCount(total))
		var limit num.Int
		for m := range termtest.Assignments(b.Store, variables, 0, 0) {
			limit = m.Value(total).Add(num.Of(random.Int64N(3) - 1))
			if random.IntN(12) == 0 {
				break
			}
		}
		atMost, equal := b.Compare(term.Le, total, b.Const(limit)), b.Compare(term.Eq, total, b.Const(limit))
		for m := range termtest.Assignments(b.Store, variables, 0, 0) {
			order := m.Value(total).Cmp(limit)
			require.Equal(t, [2]bool{order <= 0, order == 0}, [2]bool{m.Holds(atMost), m.Holds(equal)})
		}
	}
}

func TestExtrema(t *testing.T) {
	b := termtest.New(t)
	for text, want := range map[string]int{
		"(ite (> x y) x y)": 1, "(ite (>= x 5) (- x 5) 0)": 1, "(ite (< x 0) (- x) x)": 1, "(ite (<= (+ x y) z) (+ x y) z)": -1,
		"(ite (> x (+ y 1)) x y)": 0, "(ite (> x y) x z)": 0, "(ite p x y)": 0,
	} {
		id, _ := b.Store.Name(b.Integer(text))
		assert.Equal(t, want, b.Extremum(id), text)
	}
}

func TestModelsAreExact(t *testing.T) {
	b := termtest.New(t)
	holds, fails := b.Formula("(= (- x y) 4611686018427387904)"), b.Formula("(< (- x y) 5)")
	m := term.NewModel(b.Store)
	m.Clear()
	m.SetInt(b.ID("x"), num.Of(1<<61))
	m.SetInt(b.ID("y"), num.Of(-1<<61))
	assert.True(t, m.Holds(holds))
	assert.False(t, m.Holds(fails))
}

func TestFormat(t *testing.T) {
	b := termtest.New(t)
	assert.Equal(t, "(or (not p) (= (- y x) (- 3)))", b.Format(b.Formula("(=> p (= x (+ y 3)))"), b.Name))
	assert.Equal(t, "(+ x (* 2 y) (ite p 1 x) 4)", b.FormatInt(b.Integer("(+ x y y (ite p 1 x) 4)"), b.Name))
	doubling := b.Formula("p")
	for i := range 100 {
		doubling = b.Ite(b.Formula(fmt.Sprintf("(< x %d)", i)), doubling, doubling.Not())
	}
	text := b.Format(doubling, b.Name)
	assert.Less(t, len(text), 400)
	assert.Equal(t, strings.Count(text, "("), strings.Count(text, ")"))
}
