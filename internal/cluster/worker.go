package cluster

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/detail"
	"github.com/idlsmt/idlsmt/internal/cluster/handover"
	"github.com/idlsmt/idlsmt/smtlib"
)

// watchEvery is how often a worker looks for the end of its run. Hundreds may share the file system.
const watchEvery = time.Second

var (
	errRunOver   = errors.New("the run is over")
	errPartLimit = errors.New("the part has run out of time")
)

type worker struct {
	folder
	result
	models *herald
	proof  *os.File // the draft of the certificate, or nil
	// With a model to beat, the cube holds only in better ones, by this Boolean. The search can
	// then start from that model, as the jobs that bound a sum need.
	guard string
}

// Work solves or splits one part, and stores the result. It leaves none if the run with that token ends first.
func Work(ctx context.Context, dir, token, part string) error {
	started, w := time.Now(), &worker{folder: folder(dir)}
	var current run
	if err := load(w.path(runFile), &current); err != nil || current.Token != token {
		return w.whyNoRun(err)
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	go w.watch(ctx, token, stop)
	w.models = w.startHerald(current.Script)
	err := w.work(ctx, current, part)
	announced := w.models.stop()
	if err != nil {
		return ignoring(errRunOver, err)
	}
	if part == wholeName {
		w.End = w.End.asWhole()
	}
	w.Script, w.Wall = current.Script, time.Since(started).Seconds()
	if err := store(w.fileOf(results, part), w.result); err != nil || announced == "" {
		return err
	}
	return os.Remove(announced)
}

func ignoring(harmless, err error) error {
	if errors.Is(err, harmless) {
		return nil
	}
	return err
}

// whyNoRun tells a run that is over from a machine that lacks the folder.
func (f folder) whyNoRun(err error) error {
	if errors.Is(err, os.ErrNotExist) {
		_, err = os.Stat(string(f))
	}
	return err
}

func (f folder) watch(ctx context.Context, token string, stop context.CancelCauseFunc) {
	for ticks := time.Tick(watchEvery); ; {
		select {
		case <-ctx.Done():
			return
		case <-ticks:
		}
		var current run
		if err := load(f.path(runFile), &current); errors.Is(err, os.ErrNotExist) || err == nil && current.Token != token {
			stop(errRunOver)
		}
	}
}

func (w *worker) work(ctx context.Context, current run, part string) error {
	if err := load(w.fileOf(tasks, part), &w.task); err != nil {
		return err
	}
	s, err := readScript(w.path(scriptFile))
	if err != nil {
		return err
	}
	if digest(s.text) != current.Script {
		return fmt.Errorf("%s: %w", w.path(scriptFile), errDamaged)
	}
	options, err := optionsOf(current.Settings)
	if err != nil {
		return err
	}
	w.HasModel = load(w.path(bestFile), &w.Solution) == nil
	if current.Proof && !w.HasModel {
		w.proof, err = os.Create(draftOf(w.path(certificates, part)))
		if err != nil {
			return err
		}
		defer os.Remove(w.proof.Name())
		defer w.proof.Close()
		options.Proof = w.proof
	}
	text := s.part(w.Cube)
	if w.HasModel {
		w.guard = "cube-" + current.Script // which the script cannot contain
		text = s.guardedPart(w.Cube, w.guard)
	}
	err = runToCheck(ctx, smtlib.Config{Options: options}, text, w.take)
	if err == nil && w.proof != nil && w.End == proved && !w.HasModel {
		err = w.keepCertificate()
	}
	return err
}

func optionsOf(settings map[string]string) (options idlsmt.Options, err error) {
	for name, value := range settings {
		if err := options.Set(name, value); err != nil {
			return options, err
		}
	}
	return options, options.Validate()
}

func (w *worker) take(ctx context.Context, check handover.Check) error {
	if w.HasModel {
		if err := check.StartFrom(w.Solution, w.guard); err != nil {
			return err
		}
	}
	limited, cancel := context.WithTimeoutCause(ctx, w.Limit, errPartLimit)
	defer cancel()
	answer, err := check.Solve(limited, func(s handover.Solution) {
		if !w.HasModel || s.Beats(w.Solution) {
			w.models.announce(s)
		}
	})
	if !w.HasModel || answer.HasModel && answer.Beats(w.Solution) {
		w.Answer = answer
	}
	w.End = endOf(err)
	switch w.End {
	case "":
		return err
	case uncertified:
		w.Note = strings.TrimPrefix(err.Error(), idlsmt.ErrNoCertificate.Error()+": ")
	case divided:
		return w.split(ctx, check)
	}
	return nil
}

func (w *worker) split(ctx context.Context, check handover.Check) (err error) {
	if w.HasModel {
		err = check.Beat(w.Costs)
	}
	if err == nil {
		w.Cubes, err = check.Split(ctx, w.Parts, false)
	}
	if endOf(err) == memout {
		w.End, w.Cubes, err = memout, nil, nil
	}
	return err
}

// endOf takes the error of a search. It returns nothing if that is no result.
func endOf(err error) end {
	switch {
	case err == nil:
		return proved
	case errors.Is(err, errPartLimit):
		return divided
	case errors.Is(err, handover.ErrNotAttained):
		return unattained
	case errors.Is(err, idlsmt.ErrNoCertificate):
		return uncertified
	case errors.Is(err, idlsmt.ErrIncomplete):
		return incomplete
	case errors.Is(err, idlsmt.ErrMemoryLimit) || errors.Is(err, dpllt.ErrTrailLimit):
		return memout
	case errors.Is(err, dpllt.ErrConflictLimit):
		return resourceout
	}
	return ""
}

// err is the converse of endOf, for a part that was given up.
func (r *result) err() error {
	switch r.End {
	case uncertified:
		return detail.Of(&idlsmt.ErrNoCertificate, r.Note)
	case memout:
		return idlsmt.ErrMemoryLimit
	case resourceout:
		return dpllt.ErrConflictLimit
	}
	return idlsmt.ErrIncomplete
}

func (w *worker) keepCertificate() (err error) {
	if err := w.proof.Sync(); err != nil {
		return err
	}
	w.Certificate, err = digestOfFile(w.proof.Name())
	if err != nil {
		return err
	}
	return os.Rename(w.proof.Name(), w.certificateOf(&w.result))
}
