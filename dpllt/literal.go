package dpllt

// Var is a Boolean variable. Variables are numbered from zero in order of creation.
type Var uint32

// Lit is a Boolean variable v as 2v, or its negation as 2v+1.
type Lit uint32

// The constant literals.
const (
	True  Lit = 0
	False Lit = 1
)

// Lit returns the literal that says v is true.
func (v Var) Lit() Lit { return Lit(v << 1) }

// Var returns the variable of l.
func (l Lit) Var() Var { return Var(l >> 1) }

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ 1 }

// View is an integer variable x as 2x, or its negative as 2x+1.
type View int32

// Neg returns the view of the negative of v.
func (v View) Neg() View { return v ^ 1 }

// Infinity is the upper bound of a view that has none. It leaves room to add
// three such values without overflow.
const Infinity int64 = 1 << 61

// Bound is the literal View ≤ Max.
type Bound struct {
	View View
	Max  int64
}

// Not returns the negation of b.
func (b Bound) Not() Bound { return Bound{b.View.Neg(), -b.Max - 1} }

// Values of a literal.
const (
	isFalse    int8 = -1
	unassigned int8 = 0
	isTrue     int8 = 1
)
