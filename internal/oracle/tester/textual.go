package tester

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/sexpr"
	"github.com/idlsmt/idlsmt/smtlib"
)

// textual talks SMT-LIB to the interpreter.
type textual struct {
	interpreter    *smtlib.Interpreter
	replies, notes bytes.Buffer
	transcript     io.Writer
}

func newTextual(d *dossier) (*textual, error) {
	t := &textual{transcript: io.Discard}
	config := smtlib.Config{Stdout: &t.replies, Stderr: &t.notes}
	if d != nil {
		t.transcript, config.Options.Proof = &d.problem, &d.certificates
	}
	var err error
	t.interpreter, err = smtlib.New(config)
	if err == nil {
		_, err = t.ask(preamble + "(echo \"\")")
	}
	return t, err
}

// ask returns the first reply, and fails if that is an error.
func (t *textual) ask(commands string) (sexpr.Expr, error) {
	t.replies.Reset()
	if err := t.interpreter.Run(context.Background(), io.TeeReader(strings.NewReader(commands), t.transcript)); err != nil {
		return sexpr.Expr{}, err
	}
	if strings.HasPrefix(t.replies.String(), "(error") {
		return sexpr.Expr{}, fmt.Errorf("%s got %s", commands, &t.replies)
	}
	return sexpr.NewReader(&t.replies).Read()
}

func (t *textual) do(st step, position int) error {
	_, err := t.ask(st.command(position) + "(echo \"\")")
	return err
}

func (t *textual) check(ctx context.Context, script Script, now *state, assumptions []*expr) (a answer, err error) {
	interrupted := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		t.interpreter.Interrupt()
		close(interrupted)
	})
	reply, err := t.ask(step{action: check, exprs: assumptions}.command(0))
	if !stop() {
		<-interrupted
	}
	a.status = map[string]idlsmt.Status{"sat": idlsmt.Sat, "unsat": idlsmt.Unsat}[reply.Text]
	switch {
	case err != nil:
	case a.status == idlsmt.Unsat:
		err = t.readCore(&a, script, assumptions)
		if err != nil && strings.Contains(err.Error(), "no core") {
			err = idlsmt.ErrNoCore
		}
	case a.status == idlsmt.Sat:
		err = t.readModel(&a, now)
	default:
		reply, err = t.ask("(get-info :reason-unknown)")
		a.incomplete = strings.Contains(spell(reply), "incomplete")
		a.uncertified = strings.Contains(t.notes.String(), idlsmt.ErrNoCertificate.Error())
		t.notes.Reset()
	}
	return a, err
}

func (t *textual) readCore(a *answer, script Script, assumptions []*expr) error {
	names, err := t.ask("(get-unsat-core)")
	for _, name := range names.List {
		position, _ := strconv.Atoi(name.Text[1:])
		a.core = append(a.core, script.steps[position].exprs[0])
	}
	if err != nil {
		return err
	}
	terms, err := t.ask("(get-unsat-assumptions)")
	for _, term := range terms.List {
		i := slices.IndexFunc(assumptions, func(e *expr) bool { return e.String() == spell(term) })
		if i < 0 {
			return fmt.Errorf("%s was not assumed", spell(term))
		}
		a.core = append(a.core, assumptions[i])
	}
	a.repeats = len(names.List) > 0 && len(terms.List) > 0
	return err
}

func (t *textual) readModel(a *answer, now *state) error {
	pairs, err := t.ask("(get-value (" + join(now.vars) + "))")
	if err != nil {
		return err
	}
	var values []*big.Rat
	for _, pair := range pairs.List {
		values = append(values, number(pair.List[1]))
	}
	a.model = valuationOf(now.vars, values)
	objectives, err := t.ask("(get-objectives)")
	for i := 1; i < len(objectives.List); i++ {
		text := objectives.List[i].List[1]
		a.optima = append(a.optima, optimum{number(text), number(text), strings.Contains(spell(text), "oo"), strings.Contains(spell(text), "epsilon")})
	}
	return err
}

// number leaves out an epsilon, and returns nil for an infinity.
func number(e sexpr.Expr) *big.Rat {
	if e.Kind != sexpr.Open {
		value, _ := new(big.Rat).SetString(strings.NewReplacer("true", "1", "false", "0", "epsilon", "0").Replace(e.Text))
		return value
	}
	switch first := number(e.List[1]); e.List[0].Text {
	case "-":
		return first.Neg(first)
	case "/":
		return first.Quo(first, number(e.List[2]))
	case "+":
		return first
	}
	return number(e.List[2])
}

func spell(e sexpr.Expr) string {
	if e.Kind != sexpr.Open {
		return e.Text
	}
	parts := make([]string, len(e.List))
	for i, item := range e.List {
		parts[i] = spell(item)
	}
	return "(" + strings.Join(parts, " ") + ")"
}
