package solver

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt"
)

// config holds the idlsmt settings that are given, by name.
type config map[string]string

// paperOptions span the paper's sweep.
var paperOptions = []string{"level", "prio-bounds", "prio-bools", "incimp", "explain"}

// presets derive configurations from the user's flags. Those that idlsmt
// would refuse, such as level 0 in mode gp+s, are dropped afterwards.
var presets = map[string]func(base config) []config{
	Own:     func(base config) []config { return []config{base} },
	"modes": func(base config) []config { return base.vary("mode") },
	"sweep": func(base config) []config {
		all := []config{base.inPaperMode()}
		for _, name := range paperOptions {
			var product []config
			for _, c := range all {
				product = append(product, c.vary(name)...)
			}
			all = product
		}
		return all
	},
	"options": func(base config) []config {
		all := []config{base.inPaperMode()}
		for _, name := range paperOptions {
			for _, value := range setting(name).Values {
				all = append(all, all[0].with(name, value))
			}
		}
		return all
	},
	"techniques": func(base config) []config { return append(base.vary("disable"), base) },
}

func setting(name string) idlsmt.Setting {
	for _, s := range idlsmt.Settings() {
		if s.Name == name {
			return s
		}
	}
	return idlsmt.Setting{}
}

func (c config) with(name, value string) config {
	c = maps.Clone(c)
	c[name] = value
	return c
}

func (c config) inPaperMode() config {
	return c.with("mode", cmp.Or(c["mode"], string(idlsmt.ModeSimplified)))
}

// vary tries each value of a setting, unless the user has fixed it.
func (c config) vary(name string) []config {
	if _, fixed := c[name]; fixed {
		return []config{c}
	}
	var all []config
	for _, value := range setting(name).Values {
		all = append(all, c.with(name, value))
	}
	return all
}

func configurations(vary func(config) []config, flags []string) ([]Solver, error) {
	base := config{}
	for _, flag := range flags {
		name, value, hasValue := strings.Cut(strings.TrimPrefix(flag, "--"), "=")
		if !hasValue {
			value = setting(name).Implied
		}
		if !strings.HasPrefix(flag, "--") || value == "" {
			return nil, fmt.Errorf("expected --name=value, found '%s'", flag)
		}
		if err := new(idlsmt.Options).Set(name, value); err != nil {
			return nil, err
		}
		if name == "objectives" {
			return nil, errors.New("the order of objectives is part of the problem: set it in the file")
		}
		base[name] = value
	}
	var solvers []Solver
	var refusal error
	for _, c := range vary(base) {
		if s, err := c.solver(); err != nil {
			refusal = err
		} else {
			solvers = append(solvers, s)
		}
	}
	if len(solvers) == 0 {
		return nil, refusal
	}
	return solvers, nil
}

// solver names a configuration by its mode and what differs from that mode's
// defaults, so that equal configurations from different presets share their runs.
func (c config) solver() (Solver, error) {
	var options idlsmt.Options
	for name, value := range c {
		if err := options.Set(name, value); err != nil {
			return Solver{}, err
		}
	}
	if err := options.Validate(); err != nil {
		return Solver{}, err
	}
	mode := cmp.Or(c["mode"], setting("mode").Default)
	s := Solver{
		Name: mode, Program: Own, Args: []string{"--mode=" + mode},
		Options: map[string]string{"mode": mode}, Defaults: map[string]string{},
	}
	if c["timeout"] == "" {
		s.softLimit = "--timeout={timeout_ms}ms"
	}
	for _, each := range idlsmt.Settings() {
		standard, err := idlsmt.Options{Mode: options.Mode}.Get(each.Name)
		if err != nil {
			return Solver{}, err
		}
		value, given := c[each.Name]
		if given && value != standard {
			s.Name += " " + each.Name + "=" + value
			s.Args = append(s.Args, "--"+each.Name+"="+value)
			s.Options[each.Name] = value
		}
		if each.Name != "mode" && (given || slices.Contains(paperOptions, each.Name)) {
			s.Defaults[each.Name] = standard
		}
	}
	return s, nil
}
