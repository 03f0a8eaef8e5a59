package flatzinc

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/flatzinc/model"
)

// printer writes what MiniZinc reads. The search calls it from one goroutine, and a limit from another.
type printer struct {
	Config
	start time.Time

	mu         sync.Mutex
	held       []byte // the best solution so far, if only the last is to be printed
	solutions  int
	begun      time.Time // the search
	statistics []string
	finished   bool
	err        error // of writing
}

func (p *printer) write(text []byte) {
	if !p.finished && p.err == nil && len(text) > 0 {
		_, p.err = p.Stdout.Write(text)
	}
}

func (p *printer) begin(m *model.Model) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.begun = time.Now()
	for i := 0; !p.finished && i < len(m.Ignored); i++ {
		fmt.Fprintf(p.Stderr, "%s:%d:%d: warning: %s\n", p.Name, m.Ignored[i].Line, m.Ignored[i].Column, m.Ignored[i].Cause)
	}
}

// solution checks one against the constraints, and prints or holds it.
func (p *printer) solution(m *model.Model, s model.Solution) error {
	if err := m.Check(s); err != nil {
		return fmt.Errorf("internal error: the solution is wrong at %s", err.Error())
	}
	var text []byte
	for _, o := range m.Outputs {
		text = appendOutput(text, o, s)
	}
	if p.Statistics && m.Goal != model.Satisfy {
		text = appendStatistics(text, "objective="+s.Of(m.Objective).String(), seconds("solveTime", time.Since(p.begun)))
	}
	text = append(text, "----------\n"...)
	p.mu.Lock()
	defer p.mu.Unlock()
	p.solutions++
	p.held = text
	if p.All || p.Improving || m.Goal == model.Satisfy {
		p.write(p.held)
		p.held = nil
	}
	return p.err
}

func appendOutput(text []byte, o model.Output, s model.Solution) []byte {
	text = append(append(text, o.Name...), " = "...)
	if o.Shape != nil {
		text = fmt.Appendf(text, "array%dd(", len(o.Shape))
		for _, r := range o.Shape {
			text = fmt.Appendf(text, "%d..%d, ", r.Low, r.High)
		}
		text = append(text, '[')
	}
	for i, item := range o.Items {
		if i > 0 {
			text = append(text, ", "...)
		}
		if o.IsBool {
			text = strconv.AppendBool(text, s.Of(item) == num.One)
		} else {
			text = s.Of(item).Big().Append(text, 10)
		}
	}
	for i, set := range o.Sets {
		if i > 0 {
			text = append(text, ", "...)
		}
		ranges := each(set, func(r model.Range) string { return fmt.Sprintf("%d..%d", r.Low, r.High) })
		text = append(text, cmp.Or(strings.Join(ranges, " union "), "{}")...)
	}
	if o.Shape != nil {
		text = append(text, "])"...)
	}
	return append(text, ";\n"...)
}

func seconds(name string, d time.Duration) string { return fmt.Sprintf("%s=%.3f", name, d.Seconds()) }

func appendStatistics(text []byte, pairs ...string) []byte {
	for _, pair := range pairs {
		text = append(append(append(text, "%%%mzn-stat: "...), pair...), '\n')
	}
	return append(text, "%%%mzn-stat-end\n"...)
}

// standardNames are MiniZinc's for some of the solver's counters. The others keep their own, in camel case.
var standardNames = map[string]string{"decisions": "nodes", "conflicts": "failures"}

// noteStatistics follows the search.
func (p *printer) noteStatistics(m *model.Model, s *idlsmt.Solver) {
	stats, booleans := s.Stats(), 0
	for _, v := range m.Variables {
		if v.IsBool {
			booleans++
		}
	}
	pairs := []string{
		fmt.Sprint("variables=", len(m.Variables)-1), fmt.Sprint("intVariables=", len(m.Variables)-1-booleans), fmt.Sprint("boolVariables=", booleans),
		fmt.Sprint("constraints=", len(m.Constraints)), "plan=" + strconv.Quote(stats.Plan),
	}
	if optima, _ := s.Optima(); len(optima) > 0 {
		best, bound := optima[0].Upper, optima[0].Lower
		if m.Goal == model.Maximize {
			best, bound = bound, best
		}
		if best != nil {
			pairs = append(pairs, "objective="+best.String())
		}
		if bound != nil {
			pairs = append(pairs, "objectiveBound="+bound.String())
		}
	}
	for _, name := range slices.Sorted(maps.Keys(stats.Counts)) {
		words := strings.Split(cmp.Or(standardNames[name], name), "-")
		for i := 1; i < len(words); i++ {
			words[i] = strings.ToUpper(words[i][:1]) + words[i][1:]
		}
		pairs = append(pairs, fmt.Sprint(strings.Join(words, ""), "=", stats.Counts[name]))
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.statistics = pairs
}

// flush prints the solution that is held.
func (p *printer) flush() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.write(p.held)
	p.held = nil
}

// finish takes the result of solve. Nothing is printed after it.
func (p *printer) finish(result error) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	text := p.held
	switch {
	case errors.Is(result, errUnbounded):
		text, result = []byte("=====UNBOUNDED=====\n"), nil
	case result == nil && p.solutions == 0:
		text = []byte("=====UNSATISFIABLE=====\n")
	case result == nil:
		text = append(text, "==========\n"...)
	case isLimit(result):
		if p.solutions == 0 {
			text = []byte("=====UNKNOWN=====\n")
		}
		if errors.Is(result, idlsmt.ErrIncomplete) || errors.Is(result, idlsmt.ErrMemoryLimit) {
			fmt.Fprintf(p.Stderr, "%s: warning: the search is incomplete: %v\n", p.Name, result)
		}
		result = nil
	}
	if p.Statistics && result == nil {
		begun := cmp.Or(p.begun, time.Now())
		times := []string{seconds("initTime", begun.Sub(p.start)), seconds("solveTime", time.Since(begun)), fmt.Sprint("solutions=", p.solutions)}
		text = appendStatistics(text, append(times, p.statistics...)...)
	}
	p.write(text)
	p.finished = true
	return cmp.Or(result, p.err)
}
