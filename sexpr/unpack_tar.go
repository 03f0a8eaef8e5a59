package sexpr

import (
	"bytes"
	"errors"
	"io"
	"strconv"
)

// The layout of a tar header.
const (
	tarHeaderSize          = 512
	tarSumStart, tarSumEnd = 148, 156
	tarMagicStart          = 257
)

// tarGuard fails once the bytes that have passed it are a tar header. It does
// not wait for a whole header, since a script's first command can be shorter.
type tarGuard struct {
	src  io.Reader
	head []byte
}

func (g *tarGuard) Read(p []byte) (int, error) {
	n, err := g.src.Read(p)
	if lacking := tarHeaderSize - len(g.head); lacking > 0 {
		g.head = append(g.head, p[:min(n, lacking)]...)
		if isTar(g.head) {
			return 0, errors.New("the input is a tar archive: extract it, and give one script at a time")
		}
	}
	return n, err
}

// isTar requires a zero byte, so no comment or symbol can pass for a header.
func isTar(head []byte) bool {
	magic := head[min(len(head), tarMagicStart):]
	if bytes.HasPrefix(magic, []byte("ustar\x00")) || bytes.HasPrefix(magic, []byte("ustar  \x00")) {
		return true
	}
	if len(head) < tarHeaderSize || head[tarHeaderSize-1] != 0 {
		return false
	}
	// The oldest format has only a checksum, in which its own field counts as spaces.
	var sum uint64
	for i, b := range head {
		if tarSumStart <= i && i < tarSumEnd {
			b = ' '
		}
		sum += uint64(b)
	}
	stated, err := strconv.ParseUint(string(bytes.Trim(head[tarSumStart:tarSumEnd], " \x00")), 8, 64)
	return err == nil && stated == sum
}
