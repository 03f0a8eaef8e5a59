package idlsmt

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/idlsmt/idlsmt/internal/plan/technique"
)

// maxThreads guards against a typing error, since each thread holds a copy of the problem.
const maxThreads = 256

// A Setting is the textual form of a field of Options. Flags, set-option,
// the help text and comparisons all derive from it.
type Setting struct {
	Name    string   // the flag is --Name, the SMT-LIB option :Name
	Usage   string   // one line of help
	Values  []string // the allowed words, or nil for a number or quantity
	Default string   // the value in force when none is given
	Implied string   // the value meant by the flag alone, or empty if it needs one

	get func(*Options) string // returns "" for the zero value
	set func(*Options, string) error
}

// ErrUnknownSetting is returned for a name that Settings does not list.
var ErrUnknownSetting = errors.New("unknown setting")

// Settings lists every option that has a textual form.
func Settings() []Setting {
	list := slices.Clone(settings())
	for i := range list {
		list[i].Values = slices.Clone(list[i].Values)
	}
	return list
}

// Set assigns the named setting from text. Where a single word is chosen,
// "default" withdraws the choice. Set leaves combinations to Validate.
func (o *Options) Set(name, value string) error {
	s, err := findSetting(name)
	if err != nil {
		return err
	}
	if err := s.set(o, value); err != nil {
		return fmt.Errorf("%s cannot be '%s': %w", name, value, err)
	}
	return nil
}

// Get returns the value in force of the named setting, in the form that Set reads.
func (o Options) Get(name string) (string, error) {
	s, err := findSetting(name)
	if err != nil {
		return "", err
	}
	switch value := s.get(&o); {
	case value != "":
		return value, nil
	case name == "incimp" && o.Mode == ModeSMT:
		return string(On), nil
	case name == "level" && o.Mode == ModeSeparate:
		return string(Level0), nil
	}
	return s.Default, nil
}

func findSetting(name string) (Setting, error) {
	for _, s := range settings() {
		if s.Name == name {
			return s, nil
		}
	}
	return Setting{}, fmt.Errorf("%w %s", ErrUnknownSetting, name)
}

var settings = sync.OnceValue(func() []Setting {
	priorities := []Priority{PriorityLow, PriorityMedium, PriorityHigh}
	return []Setting{
		choice("mode", "how differences are propagated", func(o *Options) *Mode { return &o.Mode },
			ModeAuto, ModeAuto, ModeSMT, ModeSeparate, ModeHybrid, ModeGlobal, ModeSimplified),
		choice("level", "which constraints enter the graph", func(o *Options) *Level { return &o.Level },
			Level3, Level0, Level1, Level2, Level3),
		choice("prio-bounds", "priority of IncLB and IncUB", func(o *Options) *Priority { return &o.PrioBounds },
			PriorityLow, priorities...),
		choice("prio-bools", "priority of IncSat and IncImp", func(o *Options) *Priority { return &o.PrioBools },
			PriorityHigh, priorities...),
		toggle("incimp", "derive Booleans from shortest paths, as mode smt does by default",
			func(o *Options) string { return string(o.IncImp) }, func(o *Options, s Switch) { o.IncImp = s }),
		choice("explain", "the reason given when bounds disable an edge", func(o *Options) *Explanation { return &o.Explain },
			ExplainLifted, ExplainSimple, ExplainLifted, ExplainLazy),
		{
			Name: "disable", Usage: "techniques of mode auto to leave out, separated by commas", Values: technique.Names(),
			get: func(o *Options) string { return strings.Join(o.Disable, ",") }, set: setDisable,
		},
		{
			Name: "timeout", Usage: "time limit of each check, such as 10s or 500ms", Default: "0",
			get: func(o *Options) string { return unlessZero(o.Timeout) }, set: setTimeout,
		},
		{
			Name: "memory", Usage: "memory limit during a check, such as 4GiB", Default: "0",
			get: func(o *Options) string { return unlessZero(o.Memory) }, set: setMemory,
		},
		count("resource-limit", "conflict limit of each check", func(o *Options) *uint64 { return &o.ResourceLimit }),
		count("seed", "varies the search", func(o *Options) *uint64 { return &o.Seed }),
		{
			Name: "threads", Usage: "searches to run side by side", Default: "1",
			get: func(o *Options) string { return unlessZero(o.Threads) }, set: setThreads,
		},
		toggle("minimal-cores", "shrink each unsat core until every member is needed",
			func(o *Options) string { return map[bool]string{true: string(On)}[o.MinimalCores] },
			func(o *Options, s Switch) { o.MinimalCores = s == On }),
		choice("objectives", "how several objectives rank", func(o *Options) *Order { return &o.Objectives },
			OrderLex, OrderLex, OrderBox, OrderPareto),
	}
})

func choice[T ~string](name, usage string, field func(*Options) *T, standard T, values ...T) Setting {
	words := make([]string, len(values))
	for i, v := range values {
		words[i] = string(v)
	}
	return Setting{
		Name: name, Usage: usage, Values: words, Default: string(standard),
		get: func(o *Options) string { return string(*field(o)) },
		set: func(o *Options, value string) error {
			word, err := pick(words, value)
			if err == nil {
				*field(o) = T(word)
			}
			return err
		},
	}
}

func toggle(name, usage string, get func(*Options) string, set func(*Options, Switch)) Setting {
	words := []string{string(Off), string(On)}
	return Setting{
		Name: name, Usage: usage, Values: words, Default: string(Off), Implied: string(On), get: get,
		set: func(o *Options, value string) error {
			word, err := pick(words, value)
			if err == nil {
				set(o, Switch(word))
			}
			return err
		},
	}
}

func count(name, usage string, field func(*Options) *uint64) Setting {
	return Setting{
		Name: name, Usage: usage, Default: "0",
		get: func(o *Options) string { return unlessZero(*field(o)) },
		set: func(o *Options, value string) error {
			n, err := strconv.ParseUint(value, 10, 64)
			if err != nil {
				return errors.New("give a whole number below 2^64")
			}
			*field(o) = n
			return nil
		},
	}
}

// pick returns one of words, or "" for the word default.
func pick(words []string, value string) (string, error) {
	if value == "default" {
		return "", nil
	}
	return value, oneOf(words, value)
}

func oneOf(words []string, value string) error {
	if slices.Contains(words, value) {
		return nil
	}
	return errors.New("choose from " + strings.Join(words, ", "))
}

func unlessZero[T comparable](value T) string {
	var zero T
	if value == zero {
		return ""
	}
	return fmt.Sprint(value)
}

func setDisable(o *Options, value string) error {
	names := strings.FieldsFunc(value, func(r rune) bool { return r == ',' })
	for _, name := range names {
		if err := oneOf(technique.Names(), name); err != nil && !slices.Contains(technique.Retired, name) {
			return err
		}
	}
	o.Disable = names
	return nil
}

func setTimeout(o *Options, value string) error {
	limit, err := time.ParseDuration(value)
	if err != nil || limit < 0 {
		return errors.New("give a duration with its unit, such as 10s or 500ms")
	}
	o.Timeout = limit
	return nil
}

// setMemory does its own parsing: the libraries for it load regexp, which slows every start.
func setMemory(o *Options, value string) error {
	digits := strings.TrimRight(value, " BbiIKkMmGgTt")
	unit := strings.TrimSuffix(strings.ToUpper(strings.TrimSpace(value[len(digits):])), "B")
	scale := map[string]float64{
		"": 1, "K": 1e3, "M": 1e6, "G": 1e9, "T": 1e12, "KI": 1 << 10, "MI": 1 << 20, "GI": 1 << 30, "TI": 1 << 40,
	}[unit]
	if exact, err := strconv.ParseUint(digits, 10, 64); err == nil && scale == 1 {
		o.Memory = exact
		return nil
	}
	size, err := strconv.ParseFloat(digits, 64)
	size *= scale
	if err == nil && size >= 1 && size < 1<<63 {
		o.Memory = uint64(size)
		return nil
	}
	return errors.New("give a size such as 4GiB or 500MB")
}

func setThreads(o *Options, value string) error {
	n, err := strconv.Atoi(value)
	if err != nil || n < 1 || n > maxThreads {
		return fmt.Errorf("give a number from 1 to %d", maxThreads)
	}
	o.Threads = n
	return nil
}
