package cluster

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"golang.org/x/sys/unix"

	"github.com/idlsmt/idlsmt/internal/cluster/handover"
)

// folder holds all that is known about one script. Each file appears whole or not at all, and a damaged one counts as missing.
type folder string

// The files and folders in it. The last three have a file for each part, under the name of its cube.
const (
	scriptFile   = "script.smt2"
	runFile      = "run.json"
	bestFile     = "best.json"
	logFile      = "log"
	lockFile     = "lock"
	tasks        = "tasks"
	results      = "results"
	certificates = "certificates"
)

// run is the call of the coordinator that is under way. Workers end once that is another one, or none.
type run struct {
	Token    string            `json:"token"`
	Script   string            `json:"script"` // its digest
	Settings map[string]string `json:"settings"`
	Proof    bool              `json:"proof"`
}

// stage says what is expected of a part.
type stage struct {
	// Quota, if it is above 1, is the parts that it is to become before any is searched. So workers share the first split.
	Quota int `json:"quota"`
	// Timeouts counts those of the parts that it comes from.
	Timeouts int `json:"timeouts"`
}

// next returns the stage of the parts, if there are so many.
func (s stage) next(parts int) stage {
	switch {
	case s.Quota <= 1:
		s.Timeouts++
	case parts <= 1:
		s.Quota = 1
	default:
		s.Quota = (s.Quota + parts/2) / parts
	}
	return s
}

// task asks for a part to be solved within a limit, or else split.
type task struct {
	Cube handover.Cube `json:"cube"`
	stage
	Limit time.Duration `json:"limit"`
	Parts int           `json:"parts"`
}

// result stands on its own, so that the loss of another cannot change what it says. If the part was
// to beat a model and has no better one, the Answer repeats that model.
type result struct {
	task
	Script string  `json:"script"`
	End    end     `json:"end"`
	Note   string  `json:"note,omitempty"`
	Wall   float64 `json:"seconds"`
	handover.Answer
	Cubes       []handover.Cube `json:"cubes,omitempty"`       // each goes on from Cube
	Certificate string          `json:"certificate,omitempty"` // its digest
}

// end says how the work on a part has ended.
type end string

const (
	proved      end = "proved" // it has no model, or none better than the Answer's
	divided     end = "split"
	searching   end = "searching" // the result only brings a model
	unattained  end = "unattained"
	incomplete  end = "incomplete"
	uncertified end = "uncertified"
	memout      end = "memout"
	resourceout end = "resourceout"
)

func digest(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

func digestOfFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hex.EncodeToString(hash.Sum(nil)), err
}

// nameLength is that of a digest in the name of a file.
const nameLength = 20

func nameOf(cube handover.Cube) string { return digest(fmt.Appendf(nil, "%q", cube))[:nameLength] }

func (f folder) path(names ...string) string {
	return filepath.Join(string(f), filepath.Join(names...))
}

func (f folder) fileOf(kind, part string) string { return f.path(kind, part+".json") }

func (f folder) certificateOf(r *result) string {
	return f.path(certificates, nameOf(r.Cube)+"-"+r.Certificate[:min(len(r.Certificate), nameLength)])
}

// openFolder makes or reopens the one for a script within dir, and locks it.
func openFolder(dir string, s *script) (f folder, lock io.Closer, err error) {
	path, err := filepath.Abs(filepath.Join(dir, digest(s.text)[:nameLength]))
	f = folder(path)
	for _, kind := range [...]string{tasks, results, certificates} {
		if err == nil {
			err = os.MkdirAll(f.path(kind), 0o777)
		}
	}
	if err != nil {
		return "", nil, err
	}
	file, err := os.OpenFile(f.path(lockFile), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return "", nil, err
	}
	// Other errors mean a file system without locks, which is common on clusters.
	if errors.Is(unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK) {
		err = fmt.Errorf("%s is in use by another idlbench", f)
	} else {
		err = writeWhole(f.path(scriptFile), bytes.NewReader(s.text))
	}
	if err != nil {
		file.Close()
		return "", nil, err
	}
	return f, heldLock{file}, nil
}

type heldLock struct{ *os.File }

// Close unlocks first, since a child that is being started shares the file for a moment.
func (l heldLock) Close() error {
	_ = unix.Flock(int(l.Fd()), unix.LOCK_UN) // the file system may have no locks
	return l.File.Close()
}

// draftOf returns a name beside path that no other process has.
func draftOf(path string) string {
	return filepath.Join(filepath.Dir(path), "."+rand.Text()+draftSuffix)
}

const draftSuffix = ".draft"

func isDraft(name string) bool { return filepath.Ext(name) == draftSuffix }

// removeDrafts frees what stopped workers have left. A failure costs only space.
func (f folder) removeDrafts() {
	for _, kind := range [...]string{results, certificates} {
		entries, _ := os.ReadDir(f.path(kind))
		for _, entry := range entries {
			if isDraft(entry.Name()) {
				_ = os.Remove(f.path(kind, entry.Name()))
			}
		}
	}
}

func writeWhole(path string, contents io.Reader) error {
	draft, err := os.Create(draftOf(path))
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	_, err = io.Copy(draft, contents)
	if err := errors.Join(err, draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}

// sealed is the form of each JSON file.
type sealed struct {
	Version int             `json:"idlbench-solve"`
	Digest  string          `json:"sha256"`
	Body    json.RawMessage `json:"body"`
}

const formatVersion = 1

var errDamaged = errors.New("it is damaged, or in another format")

func store(path string, value any) error {
	body, err := json.Marshal(value)
	if err != nil {
		return err
	}
	text, err := json.Marshal(sealed{formatVersion, digest(body), body})
	if err != nil {
		return err
	}
	return writeWhole(path, bytes.NewReader(append(text, '\n')))
}

func load(path string, value any) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var s sealed
	if json.Unmarshal(text, &s) != nil || s.Version != formatVersion || s.Digest != digest(s.Body) || json.Unmarshal(s.Body, value) != nil {
		return fmt.Errorf("%s: %w", path, errDamaged)
	}
	return nil
}
