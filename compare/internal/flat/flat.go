// Package flat prepares a FlatZinc benchmark for a solver, reads the solver's output, and validates its last solution.
package flat

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/idlsmt/idlsmt/compare/internal/results"
	"github.com/idlsmt/idlsmt/internal/flatzinc"
	"github.com/idlsmt/idlsmt/internal/flatzinc/model"
	"github.com/idlsmt/idlsmt/sexpr"
)

// Benchmark describes a prepared file.
type Benchmark struct {
	model     *model.Model
	objective string // the output that shows it, or empty for a constant or for none
}

// Optimises reports whether it has an objective.
func (b *Benchmark) Optimises() bool { return b.model.Goal != model.Satisfy }

// Prepare copies a file as plain text, and makes its objective an output if it is none.
func Prepare(dst io.Writer, src io.Reader) (*Benchmark, error) {
	plain, err := sexpr.Decode(src)
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(plain)
	if err != nil {
		return nil, err
	}
	text = bytes.TrimPrefix(text, []byte("\uFEFF"))
	m, err := model.Read(bytes.NewReader(text))
	if err != nil {
		return nil, err
	}
	b := &Benchmark{model: m}
	if shown := slices.IndexFunc(m.Outputs, func(o model.Output) bool { return o.Shape == nil && slices.Contains(o.Items, m.Objective) }); shown >= 0 {
		b.objective = m.Outputs[shown].Name
	} else if v := m.Variables[m.Objective.Variable]; m.Objective.Variable != 0 {
		b.objective = v.Name
		m.Outputs = append(m.Outputs, model.Output{Name: v.Name, Items: []model.Operand{m.Objective}})
		text = slices.Insert(text, offsetOf(text, v.Pos)+len(v.Name), []byte(" :: output_var")...)
	}
	_, err = dst.Write(text)
	return b, err
}

func offsetOf(text []byte, pos model.Pos) (offset int) {
	for range pos.Line - 1 {
		offset += bytes.IndexByte(text[offset:], '\n') + 1
	}
	return offset + int(pos.Column) - 1
}

// Transcript is what a solver has said about a Benchmark.
type Transcript struct {
	Check results.Check // its Answer is empty if there is none
	Error string
	last  map[string][]string // the values of the last solution, by name
}

// assignment matches one output of a solution, which may take several lines.
var assignment = regexp.MustCompile(`(\w+)\s*=\s*(?:[^;\[]*\[([^\]]*)\][^;]*|([^;]*));`)

// Read interprets a solver's standard output.
func (b *Benchmark) Read(output io.Reader) *Transcript {
	t := new(Transcript)
	var current strings.Builder
	var last string
	found, complete := false, false
	lines := bufio.NewReader(output)
	for err := error(nil); err == nil; {
		var line string
		line, err = lines.ReadString('\n')
		line = strings.TrimSpace(line)
		switch line {
		case "----------":
			last, found = current.String(), true
			current.Reset()
		case "==========":
			complete = true
		case "=====UNSATISFIABLE=====":
			t.Check.Answer = results.Unsat
		case "=====UNKNOWN=====", "=====UNBOUNDED=====", "=====UNSATorUNBOUNDED=====":
			t.Check.Answer = results.Unknown
		case "=====ERROR=====":
			t.Error = "the solver reports an error"
		default:
			if !strings.HasPrefix(line, "%") {
				current.WriteString(line)
			}
		}
	}
	if b.Optimises() {
		t.Check.Objectives = []results.Objective{{Maximize: b.model.Goal == model.Maximize}}
	}
	if found {
		b.takeSolution(t, last, complete)
	}
	return t
}

func (b *Benchmark) takeSolution(t *Transcript, text string, complete bool) {
	t.last = map[string][]string{}
	for _, match := range assignment.FindAllStringSubmatch(text, -1) {
		t.last[match[1]] = strings.Fields(strings.NewReplacer(",", " ", "true", "1", "false", "0").Replace(match[2] + match[3]))
	}
	t.Check.Answer = results.Sat
	if !b.Optimises() {
		return
	}
	value := results.Number(strconv.FormatInt(b.model.Objective.Value, 10))
	if b.objective != "" {
		value = results.Number(strings.Join(t.last[b.objective], " "))
	}
	if value.Exact() == nil {
		t.Check.Answer, t.Error = "", "the solution lacks the value of the objective"
		return
	}
	t.Check.Objectives[0].Value, t.Check.Optimal = value, complete
	if !complete {
		t.Check.Answer = results.Unknown
	}
}

// Validate judges the last solution. That shows only some variables, so idlsmt looks for the others, until ctx ends.
func (b *Benchmark) Validate(ctx context.Context, t *Transcript) {
	if t.last == nil {
		return
	}
	m := *b.model
	m.Variables = slices.Clone(m.Variables)
	for _, o := range m.Outputs {
		if slices.ContainsFunc(t.last[o.Name], isBeyondDomains) {
			t.Check.Why = o.Name + " has a value beyond the 64 bits that can be checked"
			return
		}
		if o.Sets == nil && !pin(&m, o, t.last[o.Name]) {
			t.Check.Model, t.Check.Why = results.Invalid, fmt.Sprintf("%s has no value, or one that does not fit it", o.Name)
			return
		}
	}
	switch valid, err := flatzinc.HasSolution(ctx, m); {
	case err != nil:
		t.Check.Why = "the other variables were not found: " + err.Error()
	case valid:
		t.Check.Model = results.Valid
	default:
		t.Check.Model, t.Check.Why = results.Invalid, "no solution has these values"
	}
}

// isBeyondDomains reports whether a value is an integer that no domain can be narrowed to, although var int has it.
func isBeyondDomains(text string) bool {
	value, err := strconv.ParseInt(text, 10, 64)
	return errors.Is(err, strconv.ErrRange) || value == math.MinInt64
}

// pin narrows the domains of an output to some values, and reports whether those fit.
func pin(m *model.Model, o model.Output, values []string) bool {
	if len(values) != len(o.Items) {
		return false
	}
	for i, item := range o.Items {
		value, err := strconv.ParseInt(values[i], 10, 64)
		v := &m.Variables[item.Variable]
		if err != nil || item.Variable == 0 && value != item.Value || item.Variable != 0 && !v.Domain.Has(value) {
			return false
		}
		v.Domain = model.Between(value, value)
	}
	return true
}
