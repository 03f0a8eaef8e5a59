package smtlib

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/sexpr"
)

// scriptOptions is all that set-option can change.
type scriptOptions struct {
	solver idlsmt.Options

	printSuccess, globalDeclarations                     bool
	produceModels, produceAssignments, produceAssertions bool
	produceUnsatCores, produceUnsatAssumptions           bool
	incremental, compliant                               bool // always so, but clients ask
	verbosity                                            uint64
	regularChannel, diagnosticChannel                    string

	// priorityRefused says that the script wants its objectives in an order
	// that does not exist, and may not know that it will not get that. No pop ends it.
	priorityRefused bool
}

func defaultOptions(config Config) scriptOptions {
	o := scriptOptions{
		solver: config.Options, produceModels: true, incremental: true, compliant: true,
		regularChannel: stdout, diagnosticChannel: stderr,
	}
	if config.Verbose {
		o.verbosity = 1
	}
	return o
}

func (in *Interpreter) solverOptions(o scriptOptions) idlsmt.Options {
	if o.verbosity > 0 {
		o.solver.Progress = in.progress
	}
	return o.solver
}

// field returns the variable behind a keyword that is not one of the solver's settings, or nil.
func (o *scriptOptions) field(keyword string) any {
	switch keyword {
	case ":print-success":
		return &o.printSuccess
	case ":global-declarations", ":global-decls":
		return &o.globalDeclarations
	case ":produce-models":
		return &o.produceModels
	case ":produce-assignments":
		return &o.produceAssignments
	case ":produce-assertions", ":interactive-mode":
		return &o.produceAssertions
	case ":produce-unsat-cores":
		return &o.produceUnsatCores
	case ":produce-unsat-assumptions":
		return &o.produceUnsatAssumptions
	case ":incremental":
		return &o.incremental
	case ":smtlib2_compliant":
		return &o.compliant
	case ":verbosity":
		return &o.verbosity
	case ":random-seed":
		return &o.solver.Seed
	case ":reproducible-resource-limit":
		return &o.solver.ResourceLimit
	case ":timeout":
		return &o.solver.Timeout
	case ":regular-output-channel":
		return &o.regularChannel
	case ":diagnostic-output-channel":
		return &o.diagnosticChannel
	}
	return nil
}

const (
	priority  = ":objectives"
	megabytes = ":memory-max-size" // only Z3 has it
)

// plainName spells a keyword one way, since Z3 minds neither the case nor the difference between - and _.
func plainName(keyword string) string { return strings.ToLower(strings.ReplaceAll(keyword, "_", "-")) }

// Z3's modules, and its global parameters, that only say how to search, check or lay out.
const (
	tuningModules = " smt sat opt solver combined-solver tactic parallel rewriter nlsat sls lp nnf pi algebraic ackermannization model model-evaluator pp "
	tuningGlobals = " auto-config type-check well-sorted-check warning model-validate model-compress memory-high-watermark" +
		" memory-high-watermark-mb memory-max-alloc-count ctrl-c debug-ref-count encoding trace trace-file-name "
)

// isTuning holds for the options of Z3 that cannot change the question, unless they are also ours.
func isTuning(keyword string) bool {
	name := plainName(keyword[1:])
	if module, rest, found := strings.Cut(name, "."); found {
		return rest != "" && strings.Contains(tuningModules, " "+module+" ")
	}
	return strings.Contains(tuningGlobals, " "+name+" ")
}

// setParameter takes name=value.
func (o *scriptOptions) setParameter(parameter string) error {
	name, value, found := strings.Cut(parameter, "=")
	keyword := ownName(plainName(":" + name))
	if keyword == ":smtlib2-compliant" {
		keyword = ":smtlib2_compliant"
	}
	var err error
	switch {
	case !found:
		err = errors.New("expected name=value")
	case o.field(keyword) == &o.globalDeclarations:
		err = errors.New("only the script can set this, since it changes what the script means")
	case o.has(keyword):
		err = o.set(keyword, value)
	case !isTuning(keyword):
		err = errors.New("there is no such option or file")
	}
	if err != nil {
		return fmt.Errorf("%s: %w", parameter, err)
	}
	return nil
}

// ownName translates the names that Z3 and cvc5 have for our options.
func ownName(keyword string) string {
	switch plain := plainName(keyword); plain {
	case ":opt.timeout", ":solver.timeout", ":smt.timeout", ":tlimit-per":
		return ":timeout"
	case ":rlimit", ":opt.rlimit", ":rlimit-per", ":smt.max-conflicts", ":sat.max-conflicts":
		return ":reproducible-resource-limit"
	case ":random-seed", ":smt.random-seed", ":sat.random-seed", ":sat-random-seed":
		return ":random-seed"
	case ":smt.core.minimize", ":sat.core.minimize", ":minimal-unsat-cores":
		return ":minimal-cores"
	case ":smt.threads", ":sat.threads":
		return ":threads"
	case ":opt.priority":
		return priority
	case ":model":
		return ":produce-models"
	case ":unsat-core":
		return ":produce-unsat-cores"
	case ":verbose":
		return ":verbosity"
	case megabytes:
		return plain
	}
	return keyword
}

func (o *scriptOptions) has(keyword string) bool {
	_, isSetting := settingFor(keyword)
	return isSetting || o.field(keyword) != nil || keyword == megabytes
}

func settingFor(keyword string) (idlsmt.Setting, bool) {
	settings := idlsmt.Settings()
	i := slices.IndexFunc(settings, func(s idlsmt.Setting) bool { return ":"+s.Name == keyword })
	return settings[max(i, 0)], i >= 0
}

var errUnsupported = errors.New("unsupported")

func (o *scriptOptions) set(keyword, value string) error {
	number, numberErr := strconv.ParseUint(value, 10, 64)
	if numberErr != nil {
		numberErr = fmt.Errorf("%s takes a numeral below 2^64, not %.40s", keyword, value)
	}
	switch keyword {
	case megabytes:
		o.solver.Memory = min(number, math.MaxUint64>>20) << 20
		return numberErr
	case priority:
		o.priorityRefused = false
		if o.solver.Set(priority[1:], value) != nil {
			return errUnsupported
		}
		return nil
	}
	switch field := o.field(keyword).(type) {
	case *bool:
		*field = value == "true"
		if !*field && value != "false" {
			return fmt.Errorf("%s takes true or false, not %.40s", keyword, value)
		}
		return nil
	case *uint64:
		*field = number
		return numberErr
	case *time.Duration:
		if whole, fraction, isDecimal := strings.Cut(value, "."); isDecimal && strings.Trim(fraction, "0123456789") == "" {
			return o.setRoundedUp(keyword, whole, fraction)
		}
		*field = time.Duration(min(number, math.MaxInt64/uint64(time.Millisecond))) * time.Millisecond
		return numberErr
	case *string:
		*field = value
		if value != stdout && value != stderr {
			return errUnsupported // a script never writes a file
		}
		return nil
	}
	if setting, _ := settingFor(keyword); setting.Implied != "" {
		value = strings.NewReplacer("true", string(idlsmt.On), "false", string(idlsmt.Off)).Replace(value)
	}
	return o.solver.Set(keyword[1:], value)
}

// setRoundedUp takes a decimal number of milliseconds. Rounding down could make it zero, which is no limit.
func (o *scriptOptions) setRoundedUp(keyword, whole, fraction string) error {
	err := o.set(keyword, whole)
	if strings.Trim(fraction, "0") != "" && o.solver.Timeout < math.MaxInt64-time.Millisecond {
		o.solver.Timeout += time.Millisecond
	}
	return err
}

func (o *scriptOptions) get(keyword string) string {
	if keyword == megabytes {
		return strconv.FormatUint(o.solver.Memory>>20, 10)
	}
	switch field := o.field(keyword).(type) {
	case *bool:
		return strconv.FormatBool(*field)
	case *uint64:
		return strconv.FormatUint(*field, 10)
	case *time.Duration:
		return strconv.FormatInt(field.Milliseconds(), 10)
	case *string:
		return sexpr.QuoteString(*field)
	}
	setting, known := settingFor(keyword)
	value, _ := o.solver.Get(setting.Name)
	switch {
	case !known:
		return "unsupported"
	case setting.Implied != "":
		return strconv.FormatBool(value == string(idlsmt.On))
	case setting.Default == "":
		return sexpr.QuoteString(value)
	}
	return value
}

func (in *Interpreter) keyword() (string, error) {
	t, err := in.expect(sexpr.Keyword, "a keyword")
	if err != nil {
		return "", err
	}
	return in.symbols.name(t.id), nil
}

func (in *Interpreter) setOption() error {
	keyword, err := in.keyword()
	if err != nil {
		return err
	}
	keyword = ownName(keyword)
	switch {
	case in.settings.has(keyword):
	case isTuning(keyword):
		return in.ignore()
	default:
		return in.unsupported()
	}
	if keyword == priority {
		in.settings.priorityRefused = !in.errorsAreSeen() // unless the command succeeds
	}
	next := in.settings
	t, err := in.next()
	if err != nil {
		return err
	}
	if t.kind <= sexpr.Close {
		return in.unexpected(t, "a value for "+keyword)
	}
	pos, value := in.reader.Pos(), string(in.reader.Text())
	if err := in.expectClose(); err != nil {
		return err
	}
	err = next.set(keyword, value)
	if err == nil {
		err = in.adopt(next)
	}
	switch {
	case errors.Is(err, errUnsupported):
		in.reply("unsupported")
	case err != nil:
		return faultAt(pos, "%v", err)
	default:
		in.acknowledge()
	}
	return nil
}

// adopt refuses a change that comes too late to give right answers.
func (in *Interpreter) adopt(next scriptOptions) error {
	switch now := &in.settings; {
	case next.produceUnsatCores != now.produceUnsatCores && len(in.stack.named) > 0:
		return errors.New(":produce-unsat-cores must be set before the first named assertion")
	case next.produceAssertions != now.produceAssertions && in.stack.assertions > 0:
		return errors.New(":produce-assertions must be set before the first assertion")
	case next.globalDeclarations != now.globalDeclarations && in.stack.levels > 0:
		return errors.New(":global-declarations must be set before the first push")
	}
	if err := in.solver.SetOptions(in.solverOptions(next)); err != nil {
		return err
	}
	if next.regularChannel != in.settings.regularChannel {
		in.out.Flush()
	}
	in.settings = next
	return nil
}

func (in *Interpreter) getOption() error {
	keyword, err := in.keyword()
	if err != nil {
		return err
	}
	err = in.expectClose()
	if err == nil {
		in.reply(in.settings.get(ownName(keyword)))
	}
	return err
}
