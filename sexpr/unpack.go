package sexpr

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/klauspost/compress/zstd"
)

// maxWindow is that of zstd --long=31, the largest that the tool writes, if an int can hold it.
const maxWindow = min(1<<31, math.MaxInt/2+1)

// unpack undoes compression, if there is any.
func unpack(in *bufio.Reader) (io.Reader, error) {
	var plain io.Reader
	var err error
	switch {
	case startsWith(in, "\x1f\x8b"):
		plain = &gzipMembers{in: in}
	case isZstd(in):
		plain, err = zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	case startsWith(in, "\xfd7zXZ") || startsWith(in, "BZh") || startsWith(in, "PK\x03\x04"):
		return nil, errors.New("the input is packed with xz, bzip2 or zip: unpack it, or use gzip or zstd")
	default:
		return in, nil
	}
	return unpacked{plain}, err
}

// isZstd also knows the sixteen kinds of skippable frame, with one of which pzstd starts.
func isZstd(in *bufio.Reader) bool {
	if first, err := in.Peek(1); err == nil && first[0]&0xf0 == 0x50 {
		return startsWith(in, string(first)+"\x2a\x4d\x18")
	}
	return startsWith(in, "\x28\xb5\x2f\xfd")
}

// unpacked says where a failure comes from, since "unexpected EOF" alone does not.
type unpacked struct{ io.Reader }

func (u unpacked) Read(p []byte) (int, error) {
	n, err := u.Reader.Read(p)
	switch {
	case err == nil || errors.Is(err, io.EOF):
	case errors.Is(err, zstd.ErrUnknownDictionary):
		err = errors.New("the input is packed with a zstd dictionary: unpack it first")
	case errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded):
		err = fmt.Errorf("the zstd input is damaged, or its window is above the limit of %d GiB", maxWindow>>30)
	default:
		err = fmt.Errorf("damaged compressed input: %w", err)
	}
	return n, err
}

// gzipMembers reads joined gzip files, and skips the zeros with which tar and
// dd fill a block. It looks past a member only when it is asked for more.
type gzipMembers struct {
	in     *bufio.Reader
	member gzip.Reader
	open   bool
}

func (g *gzipMembers) Read(p []byte) (int, error) {
	for {
		if !g.open {
			if err := g.nextMember(); err != nil {
				return 0, err
			}
		}
		n, err := g.member.Read(p)
		if !errors.Is(err, io.EOF) {
			return n, err
		}
		g.open = false
		if n > 0 {
			return n, nil
		}
	}
}

func (g *gzipMembers) nextMember() error {
	for startsWith(g.in, "\x00") {
		_, _ = g.in.Discard(1) // it is buffered
	}
	if err := g.member.Reset(g.in); err != nil {
		return err
	}
	g.member.Multistream(false)
	g.open = true
	return nil
}
