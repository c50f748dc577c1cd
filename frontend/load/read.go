package load

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/source"
)

// standIn returns the text that Sources has for a file, under any of its paths.
func (l *Loader) standIn(path string) (string, bool) {
	if text, ok := l.Sources[path]; ok {
		return text, true
	}
	for _, other := range slices.Sorted(maps.Keys(l.Sources)) {
		if filepath.Base(other) == filepath.Base(path) && resolved(other) == resolved(path) {
			return l.Sources[other], true
		}
	}
	return "", false
}

// resolved returns an absolute path without links among its folders. The file need not exist.
func resolved(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if dir, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		return filepath.Join(dir, filepath.Base(path))
	}
	return path
}

func (l *Loader) exists(path string) bool {
	if _, err := os.Stat(path); err == nil || errors.Is(err, fs.ErrPermission) {
		return true
	}
	_, ok := l.standIn(path)
	return ok
}

func (l *Loader) read(path string) (*source.File, error) {
	if text, ok := l.standIn(path); ok {
		return source.NewFile(path, syntax.Decode([]byte(text))), nil
	}
	limit := syntax.MaxFileSize
	if isForeign(path) {
		limit = maxForeignSize
	}
	data, err := readAtMost(path, int64(limit)+1)
	if failure := (*fs.PathError)(nil); errors.As(err, &failure) {
		return nil, fmt.Errorf("cannot read %s: %w", path, failure.Err)
	}
	if len(data) > limit {
		return nil, fmt.Errorf("%s is larger than the limit of %d MB", path, limit>>20)
	}
	return source.NewFile(path, syntax.Decode(data)), err
}

func readAtMost(path string, size int64) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(f, size))
	return data, errors.Join(err, f.Close())
}

// A Memo keeps the latest syntax tree of each file, for loaders that have the
// same Defines. The zero value is empty, and it is safe for concurrent use.
type Memo struct{ trees sync.Map }

func (l *Loader) parse(file *source.File) *syntax.Module {
	if l.Memo == nil {
		return syntax.Parse(file, l.Defines, l.Diags)
	}
	key := [2]any{file.Name, file.Library}
	if known, ok := l.Memo.trees.Load(key); ok && known.(*syntax.Module).File.Text == file.Text {
		return known.(*syntax.Module)
	}
	var diags source.Diagnostics
	tree := syntax.Parse(file, l.Defines, &diags)
	if len(diags.List) == 0 {
		l.Memo.trees.Store(key, tree)
	}
	l.Diags.Merge(&diags)
	return tree
}
