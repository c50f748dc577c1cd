// Package outfile replaces a file whole or not at all: the new contents are
// written beside it, and renamed over it once they are complete.
package outfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// Write replaces the file at path by data. An existing file keeps its permissions
// and its owner, and a link keeps leading to it. What a new file cannot stand in for is
// written in place; see [destination].
func Write(path string, data []byte) error { return write(path, data, 0o666) }

// WriteExecutable is [Write] for a program.
func WriteExecutable(path string, data []byte) error { return write(path, data, 0o777) }

// writing is held while a temporary file exists.
var writing sync.RWMutex

// Shutdown waits for the writes under way and blocks all later ones, so that
// the process can exit without leaving a temporary file.
func Shutdown() { writing.Lock() }

func write(path string, data []byte, perm fs.FileMode) error {
	d, err := destinationOf(path)
	if err != nil {
		return describe(path, err)
	} else if d.isStream() {
		return describe(path, d.send(data))
	}
	writing.RLock()
	defer writing.RUnlock()
	staged, err := stage(d.path, data, perm, d.old)
	if err == nil {
		err = d.install(staged, data, perm)
	}
	return describe(path, err)
}

// stage writes a temporary file beside path, and returns its name.
func stage(path string, data []byte, perm fs.FileMode, old fs.FileInfo) (string, error) {
	// The dot hides the file from Go's tools, which may be reading the folder.
	name := filepath.Join(filepath.Dir(path), ".curryspec-"+rand.Text()+".tmp")
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return "", err
	}
	_, err = f.Write(data)
	if err == nil && old != nil && perm&0o111 == 0 {
		keepOwner(f, old)
		err = f.Chmod(old.Mode().Perm())
	}
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	if err != nil {
		_ = os.Remove(name) // the first error is the one to report
	}
	return name, err
}

// describe puts the user's path in place of the temporary one.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// Distinct returns an error if the output is one of the inputs, under any name.
func Distinct(output string, inputs ...string) error {
	out, err := os.Stat(output)
	if err != nil || !out.Mode().IsRegular() {
		return nil
	}
	for _, input := range inputs {
		if in, err := os.Stat(input); err == nil && os.SameFile(in, out) {
			return fmt.Errorf("the output %s would overwrite the input %s", output, input)
		}
	}
	return nil
}
