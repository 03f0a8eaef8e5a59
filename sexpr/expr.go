package sexpr

// Expr is a token or, if its Kind is Open, a list.
type Expr struct {
	Kind   Kind
	Text   string
	Quoted bool // a symbol written between bars
	List   []Expr
	Pos    Pos
}

// Read returns the next whole expression, or io.EOF at the end of the input. With an
// error inside a list, it returns the members of that which were complete.
func (r *Reader) Read() (Expr, error) {
	var open []Expr
	for {
		kind, err := r.Next()
		if err != nil && len(open) > 0 {
			return open[0], err
		}
		if err != nil {
			return Expr{}, err
		}
		e := Expr{Kind: kind, Pos: r.Pos()}
		switch {
		case kind == Open:
			open = append(open, e)
			continue
		case kind != Close:
			e.Text, e.Quoted = string(r.Text()), kind == Symbol && r.Quoted()
		case len(open) == 0:
			return Expr{}, &Error{e.Pos, "expected an expression, found )"}
		default:
			e, open = open[len(open)-1], open[:len(open)-1]
		}
		if len(open) == 0 {
			return e, nil
		}
		parent := &open[len(open)-1]
		parent.List = append(parent.List, e)
	}
}
