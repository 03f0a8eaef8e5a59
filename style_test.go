package idlsmt_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// No linter has this rule in full.
func TestHeadersOnlyDeclare(t *testing.T) {
	files := token.NewFileSet()
	inspect := func(n ast.Node) bool {
		var init ast.Stmt
		switch statement := n.(type) {
		case *ast.IfStmt:
			init = statement.Init
		case *ast.SwitchStmt:
			init = statement.Init
		}
		if assignment, assigns := init.(*ast.AssignStmt); init != nil && (!assigns || assignment.Tok != token.DEFINE) {
			assert.Fail(t, "a header hides a statement", files.Position(init.Pos()).String())
		}
		return true
	}
	require.NoError(t, filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, 0)
		if err == nil {
			ast.Inspect(file, inspect)
		}
		return err
	}))
}
