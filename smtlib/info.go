package smtlib

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/idlsmt/idlsmt/sexpr"
)

func (in *Interpreter) getInfo() error {
	keyword, err := in.keyword()
	if err != nil {
		return err
	}
	if err := in.expectClose(); err != nil {
		return err
	}
	var value string
	switch keyword {
	case ":name":
		value = `"idlsmt"`
	case ":version":
		value = sexpr.QuoteString(in.config.Version)
	case ":authors":
		value = `"The idlsmt authors"`
	case ":error-behavior":
		value = "continued-execution"
	case ":assertion-stack-levels":
		value = strconv.FormatUint(in.stack.levels, 10)
	case ":reason-unknown":
		value = in.last.reason
		if value == "" {
			return faultAt(in.current.pos, "no reason: the last check did not answer unknown")
		}
	case ":all-statistics":
		in.reply(in.Statistics())
		return nil
	default:
		in.reply("unsupported")
		return nil
	}
	in.reply("(" + keyword + " " + value + ")")
	return nil
}

// Statistics returns the reply to (get-info :all-statistics).
func (in *Interpreter) Statistics() string {
	stats := in.solver.Stats()
	var text strings.Builder
	text.WriteString("(:plan " + sexpr.QuoteString(stats.Plan))
	for _, name := range slices.Sorted(maps.Keys(stats.Counts)) {
		fmt.Fprintf(&text, "\n :%s %d", name, stats.Counts[name])
	}
	return text.String() + ")"
}
