package cluster

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/kballard/go-shellquote"
)

// The schedulers.
const (
	Local    = "local"
	Parallel = "parallel"
	Slurm    = "slurm"
)

// scheduler starts workers in batches.
type scheduler struct {
	width, slots int // the most parts in a batch, and batches at a time
	// run returns once the workers have ended, or has them stopped if ctx ends. That a worker fails is no error.
	run func(ctx context.Context, parts []string, limit time.Duration) error
}

// launcher has what the schedulers share.
type launcher struct {
	*Config
	command []string // that of a worker, up to the name of its part
	jobName string
	log     *os.File
}

const (
	// maxArray is within Slurm's default limit on the size of one.
	maxArray = 1000
	// slurmSlack is what a job gets beside twice its limit, for reading and splitting.
	slurmSlack = 10 * time.Minute
	// grace is the time that a scheduler has to end its workers.
	grace = 3 * time.Second
)

func (l *launcher) scheduler(name string) scheduler {
	switch name {
	case Parallel:
		return scheduler{math.MaxInt, 1, l.throughParallel}
	case Slurm:
		return scheduler{maxArray, 1, l.throughSlurm}
	}
	return scheduler{1, l.Workers, l.locally}
}

// locally holds the worker's input open, whose end tells it that this process has died.
func (l *launcher) locally(ctx context.Context, parts []string, _ time.Duration) error {
	cmd := exec.CommandContext(ctx, l.command[0], slices.Concat(l.command[1:], parts, []string{"--attached"})...)
	cmd.Stderr = l.log
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} // Ctrl-C is for the coordinator, or it would see a failure
	if _, err := cmd.StdinPipe(); err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	if err := cmd.Wait(); err != nil && ctx.Err() == nil {
		fmt.Fprintf(l.log, "part %s: %v\n", parts[0], err)
	}
	return nil
}

func (l *launcher) throughParallel(ctx context.Context, parts []string, _ time.Duration) error {
	const otherError = 255 // lower statuses count the jobs that have failed
	var lines strings.Builder
	for _, part := range parts {
		fmt.Fprintln(&lines, shellquote.Join(l.command...), part)
	}
	cmd := l.tool(ctx, lines.String(), "parallel", slices.Concat([]string{fmt.Sprint("--jobs=", l.Workers)}, l.SchedulerOptions))
	said := len(l.logged())
	err := cmd.Run()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() != otherError {
		return nil
	}
	return l.explain(err, "parallel", said)
}

func (l *launcher) throughSlurm(ctx context.Context, parts []string, limit time.Duration) error {
	options, err := optionsOf(l.Settings)
	if err != nil {
		return err
	}
	var script strings.Builder
	fmt.Fprintf(&script, "#!/bin/sh\n#SBATCH --array=0-%d%%%d\n#SBATCH --output=/dev/null\n", len(parts)-1, l.Workers)
	fmt.Fprintf(&script, "#SBATCH --time=%.0f\n#SBATCH --cpus-per-task=%d\n", math.Ceil(2*limit.Minutes()+slurmSlack.Minutes()), max(options.Threads, 1))
	fmt.Fprintf(&script, "set -- %s\nshift \"$SLURM_ARRAY_TASK_ID\"\n", strings.Join(parts, " "))
	fmt.Fprintf(&script, "exec %s \"$1\" 2>>%s\n", shellquote.Join(l.command...), shellquote.Join(l.log.Name()))
	cmd := l.tool(ctx, script.String(), "sbatch", slices.Concat(l.SchedulerOptions, []string{"--parsable", "--wait", "--job-name=" + l.jobName}))
	var job strings.Builder
	cmd.Stdout = &job
	said := len(l.logged())
	err = cmd.Run()
	if ctx.Err() != nil {
		briefly, cancel := context.WithTimeout(context.WithoutCancel(ctx), grace)
		defer cancel()
		_ = l.tool(briefly, "", "scancel", []string{"--name=" + l.jobName}).Run() // the workers also see for themselves that the run is over
	}
	if job.Len() > 0 { // it was submitted, and the status is that of a worker
		return nil
	}
	return l.explain(err, "sbatch", said)
}

// tool returns the command for a scheduler, which passes SIGTERM on to its jobs.
func (l *launcher) tool(ctx context.Context, input, name string, args []string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(input), l.log, l.log
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) }
	cmd.WaitDelay = grace
	return cmd
}

// explain adds to an error the first line that the program has printed, from an offset in the log.
func (l *launcher) explain(err error, name string, from int) error {
	if _, hasRun := errors.AsType[*exec.ExitError](err); !hasRun {
		return err
	}
	text := l.logged()
	line, _, _ := strings.Cut(text[min(from, len(text)):], "\n")
	return fmt.Errorf("%s has failed: %s (see %s)", name, line, l.log.Name())
}

func (l *launcher) logged() string {
	text, _ := os.ReadFile(l.log.Name()) // without it, a message is only shorter
	return string(text)
}

func (l *launcher) lastWords() string {
	lines := strings.Split(strings.TrimSpace(l.logged()), "\n")
	return fmt.Sprintf("%s (see %s)", lines[len(lines)-1], l.log.Name())
}
