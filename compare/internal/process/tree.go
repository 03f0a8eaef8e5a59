package process

import (
	"fmt"
	"io"
	"os/exec"
	"syscall"
	"time"

	"github.com/shirou/gopsutil/v4/process"
	"golang.org/x/sys/unix"
)

// guardScript reads lists of process groups, and kills the last list when its
// input closes. That happens even if this process dies of SIGKILL.
const guardScript = `while read -r line; do groups=$line; done; [ -z "$groups" ] || kill -s KILL -- $groups`

// tree follows the descendants of a session leader.
type tree struct {
	leader  int
	member  map[int32]bool // every live process seen so far, and whether it descends from leader
	groups  string         // as last told to the guard
	guard   *exec.Cmd
	toGuard io.WriteCloser
}

func newTree() (*tree, error) {
	t := &tree{guard: exec.Command("/bin/sh", "-c", guardScript)}
	t.guard.SysProcAttr = &syscall.SysProcAttr{Setsid: true} // out of reach of Ctrl-C
	var err error
	t.toGuard, err = t.guard.StdinPipe()
	if err != nil {
		return nil, err
	}
	t.refresh() // so that telling strangers apart does not fall into the measured time
	return t, t.guard.Start()
}

func (t *tree) root(pid int) {
	t.leader, t.member[int32(pid)] = pid, true
	fmt.Fprintln(t.toGuard, -pid)
}

// refresh returns the live members. The session finds orphans, and the parent
// finds those that have left the session.
func (t *tree) refresh() []*process.Process {
	pids, _ := process.Pids() // without a list, the leader's group is still killed
	member := make(map[int32]bool, len(pids))
	var live []*process.Process
	groups := ""
	for _, pid := range pids {
		p := &process.Process{Pid: pid}
		ours, seen := t.member[pid]
		if !seen && t.leader != 0 {
			session, _ := unix.Getsid(int(pid))
			parent, _ := p.Ppid()
			ours = session == t.leader || t.member[parent] || member[parent]
		}
		member[pid] = ours
		if ours {
			live = append(live, p)
			if group, err := unix.Getpgid(int(pid)); err == nil {
				groups += fmt.Sprint(" ", -group)
			}
		}
	}
	t.member = member
	if groups != t.groups {
		t.groups = groups
		fmt.Fprintln(t.toGuard, groups)
	}
	return live
}

// sample sums over the live members.
func (t *tree) sample() (resident uint64, cpu time.Duration) {
	for _, p := range t.refresh() {
		if memory, err := p.MemoryInfo(); err == nil {
			resident += memory.RSS
		}
		if times, err := p.Times(); err == nil {
			cpu += time.Duration((times.User + times.System) * float64(time.Second))
		}
	}
	return resident, cpu
}

// kill ignores errors, which mean that the process is gone already.
func (t *tree) kill() {
	live := t.refresh()
	_ = unix.Kill(-t.leader, unix.SIGKILL)
	for _, p := range live {
		_ = unix.Kill(int(p.Pid), unix.SIGKILL)
	}
}

// close has the guard kill whatever outlived the leader.
func (t *tree) close() {
	if t.leader != 0 {
		t.groups = "stale" // the guard may still hold the leader's number, which is free for reuse
		t.refresh()
	}
	t.toGuard.Close()
	_ = t.guard.Wait() // it fails if the groups were gone already
}
