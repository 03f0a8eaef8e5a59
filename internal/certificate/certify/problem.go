package certify

import (
	"bufio"
	"fmt"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/source"
)

// Announce comes before the certificates of a check. If there is a Problem, it adds the check to that.
func (c *Certifier) Announce(formulas, objectives []source.Ref) error {
	if c.Problem == nil {
		return nil
	}
	c.announced++
	c.Check = c.announced
	p := printer{Graph: c.Graph, out: bufio.NewWriter(c.Problem), defined: map[source.Ref]bool{}, declared: map[string]bool{}}
	fmt.Fprint(p.out, "(reset)\n")
	for _, r := range formulas {
		p.define(r)
		fmt.Fprintf(p.out, "(assert %s)\n", p.text(r))
	}
	for _, r := range objectives {
		p.define(r)
		fmt.Fprintf(p.out, "(minimize %s)\n", p.text(r))
	}
	fmt.Fprint(p.out, "(check-sat)\n")
	return p.out.Flush()
}

// printer writes SMT-LIB, with a definition for each node.
type printer struct {
	*source.Graph
	out      *bufio.Writer
	defined  map[source.Ref]bool
	declared map[string]bool
}

var (
	sorts     = [...]string{source.Bool: "Bool", source.Int: "Int", source.Real: "Real"}
	operators = [...]string{
		source.And: "and", source.Xor: "xor", source.Ite: "ite", source.Le: "<=", source.Eq: "=", source.Distinct: "distinct",
		source.Sum: "+", source.Mul: "*", source.Div: "div", source.NoOverlap: "no-overlap", source.Cumulative: "cumulative", source.Stock: "stock",
	}
)

func numeral(k num.Int) string {
	if k.Sign() < 0 {
		return "(- " + k.Neg().String() + ")"
	}
	return k.String()
}

func (p *printer) text(r source.Ref) string {
	switch n, _ := p.Node(r); {
	case r&1 == 1:
		return "(not " + p.text(r^1) + ")"
	case n.Op == source.Truth:
		return "true"
	case n.Op != source.Number:
		return fmt.Sprint("@t", r>>1)
	case n.Sort == source.Real:
		return "(/ " + numeral(p.Numbers[n.Index].Numerator) + " " + numeral(p.Numbers[n.Index].Denominator) + ")"
	default:
		return numeral(p.Numbers[n.Index].Numerator)
	}
}

// define writes the definitions that a node needs, from a list, so that its depth does not matter.
func (p *printer) define(root source.Ref) {
	for todo := []source.Ref{root &^ 1}; len(todo) > 0; {
		r, waiting := todo[len(todo)-1], len(todo)
		n, args := p.Node(r)
		for i := 0; i < len(args) && !p.defined[r]; i++ {
			if !p.defined[args[i]&^1] {
				todo = append(todo, args[i]&^1)
			}
		}
		if len(todo) > waiting {
			continue
		}
		todo = todo[:waiting-1]
		if !p.defined[r] && n.Op > source.Number {
			body := p.application(n, args)
			fmt.Fprintf(p.out, "(define-fun %s () %s %s)\n", p.text(r), sorts[n.Sort], body)
		}
		p.defined[r] = true
	}
}

func (p *printer) application(n source.Node, args []source.Ref) string {
	text := []byte("(" + operators[n.Op])
	switch {
	case n.Op == source.Variable:
		text = append(text, p.declare(n, args)...)
		if len(args) == 0 {
			return string(text[1:])
		}
	case n.Op == source.Div && n.Sort == source.Real:
		text = []byte("(/")
	case n.Op == source.Sum:
		text = append(text, " 0"...)
	}
	for i, arg := range args {
		switch {
		case n.Op == source.NoOverlap && (i == 0 || i%4 == 3): // the capacity and the demands go without saying
		case n.Op == source.Sum && i >= int(n.Index):
			text = fmt.Appendf(text, " (- %s)", p.text(arg))
		default:
			text = append(append(text, ' '), p.text(arg)...)
		}
	}
	return string(append(text, ')'))
}

func (p *printer) declare(n source.Node, args []source.Ref) (name string) {
	name = "|" + p.Variables[n.Index].Name + "|"
	if !p.declared[name] {
		parameters := ""
		for _, arg := range args {
			own, _ := p.Node(arg)
			parameters += " " + sorts[own.Sort]
		}
		fmt.Fprintf(p.out, "(declare-fun %s (%s) %s)\n", name, parameters[min(1, len(parameters)):], sorts[n.Sort])
		p.declared[name] = true
	}
	return name
}
