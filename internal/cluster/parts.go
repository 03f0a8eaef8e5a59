package cluster

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/cluster/handover"
	"github.com/idlsmt/idlsmt/smtlib"
)

// WriteParts splits a script into so many, and returns their number. That is lower only for want of variables.
func WriteParts(ctx context.Context, path string, options idlsmt.Options, parts int, dir string) (int, error) {
	s, err := readScript(path)
	if err != nil {
		return 0, err
	}
	if err := requireNoScripts(dir); err != nil {
		return 0, err
	}
	var cubes []handover.Cube
	var replies bytes.Buffer
	options.ResourceLimit = aimConflicts
	config := smtlib.Config{Options: options, Stdout: &replies, Stderr: &replies}
	err = runToCheck(ctx, config, bytes.NewReader(s.text), func(_ context.Context, check handover.Check) error {
		err := cmp.Or(firstError(replies.String()), check.Splittable())
		if err == nil && check.Optimises() {
			err = aim(ctx, check)
		}
		if err == nil {
			cubes, err = check.Split(ctx, parts, true) // the script's own limits are for solving
		}
		return err
	})
	if errors.Is(err, errNoCheck) {
		err = cmp.Or(firstError(replies.String()), err)
	}
	if err != nil {
		return 0, fmt.Errorf("%s: it cannot be split: %w", path, err)
	}
	return len(cubes), s.writeAll(cubes, dir)
}

// aimConflicts is a limit in conflicts and not in time, so that a split can be repeated.
const aimConflicts = 3000

// aim has the split suit the search for a better model than a short one finds, which is the hard part of an optimisation.
func aim(ctx context.Context, check handover.Check) error {
	if answer, stopped := check.Solve(ctx, nil); stopped != nil && answer.HasModel {
		return check.Beat(answer.Costs)
	}
	return nil
}

func firstError(replies string) error {
	for line := range strings.Lines(replies) {
		if cause, ok := strings.CutPrefix(line, `(error "`); ok {
			return errors.New(strings.TrimSuffix(cause, "\")\n"))
		}
	}
	return nil
}

// requireNoScripts keeps the parts from being mixed with others, and a script from being overwritten.
func requireNoScripts(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) == ".smt2" {
			return fmt.Errorf("%s has scripts already, such as %s: give another --dir", dir, entry.Name())
		}
	}
	return nil
}

// writeAll names the parts only once all are written, since some of them would not cover the problem.
func (s *script) writeAll(cubes []handover.Cube, dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	drafts, err := os.MkdirTemp(dir, ".drafts")
	if err != nil {
		return err
	}
	defer os.RemoveAll(drafts)
	name := func(i int) string { return fmt.Sprintf("part-%0*d.smt2", len(strconv.Itoa(len(cubes))), i+1) }
	for i, cube := range cubes {
		if err := writeWhole(filepath.Join(drafts, name(i)), s.part(cube)); err != nil {
			return err
		}
	}
	for i := range cubes {
		if err := os.Rename(filepath.Join(drafts, name(i)), filepath.Join(dir, name(i))); err != nil {
			return err
		}
	}
	return nil
}
