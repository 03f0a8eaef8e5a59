package cluster

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strings"
)

// formulaEscapes keeps a formula on its line.
var formulaEscapes = strings.NewReplacer("%", "%25", "\n", "%0A", "\r", "%0D")

// writeCertificate joins those of the leaves, which are all refuted, by the steps that split.
func (f folder) writeCertificate(to io.Writer, root *node) error {
	out, version := bufio.NewWriter(to), 2
	if root.children == nil {
		version = 1
	}
	fmt.Fprintln(out, "idlcert", version)
	for todo := []*node{root}; len(todo) > 0; {
		n := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if n.children != nil {
			fmt.Fprintln(out, "split", formulaEscapes.Replace(n.formula()))
			todo = append(todo, n.children[1], n.children[0])
		} else if err := copySteps(out, f.certificateOf(n.result)); err != nil {
			return err
		}
	}
	return out.Flush()
}

func copySteps(out io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	in := bufio.NewReader(file)
	if _, err := in.ReadString('\n'); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	_, err = in.WriteTo(out)
	return err
}
