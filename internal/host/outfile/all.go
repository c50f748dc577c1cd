package outfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// A File is a path with its new contents. Nil contents remove the file.
type File struct {
	Path string
	Data []byte
}

// WriteAll replaces several files, and makes the folders that they need. If one
// cannot be written, all are left as they were.
func WriteAll(files []File) (err error) {
	writing.RLock()
	defer writing.RUnlock()
	var undo []func()
	defer func() {
		if err != nil {
			for _, step := range slices.Backward(undo) {
				step()
			}
		}
	}()
	// All are staged first, so that a full disk is met before anything is replaced.
	targets, staged := make([]destination, len(files)), make([]string, len(files))
	for i, f := range files {
		if targets[i].path = f.Path; f.Data == nil {
			continue
		}
		if err := makeFolders(filepath.Dir(f.Path), &undo); err != nil {
			return describe(f.Path, err)
		}
		if targets[i], err = destinationOf(f.Path); err != nil {
			return describe(f.Path, err)
		} else if targets[i].isStream() {
			continue
		}
		if staged[i], err = stage(targets[i].path, f.Data, 0o666, targets[i].old); err != nil {
			return describe(f.Path, err)
		}
		undo = append(undo, func() { _ = os.Remove(staged[i]) })
	}
	for i, f := range files {
		if targets[i].isStream() {
			if err := targets[i].send(f.Data); err != nil {
				return describe(f.Path, err)
			}
			continue
		}
		old, readErr := os.ReadFile(targets[i].path)
		if f.Data == nil {
			err = os.Remove(targets[i].path)
		} else {
			err = targets[i].install(staged[i], f.Data, 0o666)
		}
		if err != nil {
			return describe(f.Path, err)
		}
		undo = append(undo, func() { // the first error is the one to report
			if readErr == nil {
				_ = os.WriteFile(targets[i].path, old, 0o666)
			} else if errors.Is(readErr, fs.ErrNotExist) {
				_ = os.Remove(targets[i].path)
			}
		})
	}
	return nil
}

func makeFolders(dir string, undo *[]func()) error {
	if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) || dir == filepath.Dir(dir) {
		return err
	}
	if err := makeFolders(filepath.Dir(dir), undo); err != nil {
		return err
	}
	if err := os.Mkdir(dir, 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	*undo = append(*undo, func() { _ = os.Remove(dir) })
	return nil
}
