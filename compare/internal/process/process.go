// Package process runs a command under limits on Linux and macOS, measures
// it, and ends all that it started.
package process

import (
	"context"
	"os"
	"os/exec"
	"runtime"
	"syscall"
	"time"
)

const (
	// Samples start densely so that short runs have some, and then thin out.
	firstSample, steadySample = time.Millisecond, 50 * time.Millisecond
	// maxOutput keeps a solver that prints in a loop from filling the disk.
	maxOutput = 1 << 30
)

// Command is a process to run. Its standard input is empty.
type Command struct {
	Path           string
	Args           []string
	Stdout, Stderr *os.File
	Timeout        time.Duration // of wall time
	Memory         uint64        // resident bytes of all its processes, or 0 for no limit
}

// Limit is a reason to stop a process.
type Limit int

// The limits.
const (
	None Limit = iota
	Time
	Memory
	Output
)

// Usage is what a command consumed.
type Usage struct {
	Wall, CPU time.Duration
	Peak      uint64 // resident bytes
	Exceeded  Limit
	State     *os.ProcessState
}

// Run returns an error only if the command cannot start or ctx ends.
func (c Command) Run(ctx context.Context) (Usage, error) {
	family, err := newTree()
	if err != nil {
		return Usage{}, err
	}
	defer family.close()
	cmd := exec.Command(c.Path, c.Args...)
	cmd.Stdout, cmd.Stderr = c.Stdout, c.Stderr
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	start := time.Now()
	if err := cmd.Start(); err != nil {
		return Usage{}, err
	}
	family.root(cmd.Process.Pid)
	ended := make(chan time.Duration, 1)
	go func() {
		_ = cmd.Wait() // ProcessState tells how it ended
		ended <- time.Since(start)
	}()

	var u Usage
	for pause := firstSample; u.Wall == 0; pause = min(pause*3/2, steadySample) {
		select {
		case u.Wall = <-ended:
			continue
		case <-ctx.Done():
		case <-time.After(min(pause, c.Timeout-time.Since(start))):
		}
		resident, cpu := family.sample()
		u.Peak, u.CPU = max(u.Peak, resident), max(u.CPU, cpu)
		u.Exceeded = c.exceeded(time.Since(start), u.Peak)
		if u.Exceeded != None || ctx.Err() != nil {
			select {
			case u.Wall = <-ended: // it ended during the sample
			default:
				family.kill()
				u.Wall = <-ended
			}
		}
	}
	u.State = cmd.ProcessState
	u.CPU = max(u.CPU, u.State.UserTime()+u.State.SystemTime())
	u.Peak = max(u.Peak, exactPeak(u.State))
	u.Exceeded = c.exceeded(u.Wall, u.Peak)
	return u, ctx.Err()
}

func (c Command) exceeded(wall time.Duration, peak uint64) Limit {
	switch {
	case c.Memory > 0 && peak > c.Memory:
		return Memory
	case wall >= c.Timeout:
		return Time
	}
	for _, f := range []*os.File{c.Stdout, c.Stderr} {
		if info, err := f.Stat(); err == nil && info.Size() > maxOutput {
			return Output
		}
	}
	return None
}

// exactPeak returns the kernel's high-water mark, or 0 where it says nothing:
// on Linux a child starts with the mark of its parent.
func exactPeak(state *os.ProcessState) uint64 {
	child, ok := state.SysUsage().(*syscall.Rusage)
	if !ok {
		return 0
	}
	if runtime.GOOS == "darwin" {
		return uint64(child.Maxrss)
	}
	var self syscall.Rusage
	if syscall.Getrusage(syscall.RUSAGE_SELF, &self) != nil || child.Maxrss <= self.Maxrss {
		return 0
	}
	return uint64(child.Maxrss) * 1024
}
