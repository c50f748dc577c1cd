package outfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"syscall"
)

// A destination is where a path leads. Most are replaced by a new file. These are written in place:
//
//   - a device or a pipe
//   - an open descriptor, such as /dev/stdout, whose owner would go on writing to the old file
//   - a file with several names, or one that is mounted by itself, as in a container
type destination struct {
	path string      // without symbolic links, unless it is a descriptor
	old  fs.FileInfo // nil if there is no such file
	// descriptor says that the path names one. If that is this process's, own has its number, and else -1.
	descriptor bool
	own        int
}

var descriptorPath = regexp.MustCompile(`^(?:/dev|/proc/(\d+)(?:/task/\d+)?)/fd/(\d+)$`)

// destinationOf follows links one at a time, since the last may lead to a file that is yet to be made.
func destinationOf(path string) (destination, error) {
	const maxLinks = 64
	for range maxLinks {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil {
			return destination{}, err
		}
		d := destination{path: filepath.Join(folder, name), own: -1}
		if match := descriptorPath.FindStringSubmatch(d.path); match != nil {
			if d.descriptor = true; match[1] == "" || match[1] == strconv.Itoa(os.Getpid()) {
				d.own, _ = strconv.Atoi(match[2])
			}
			return d, nil
		}
		switch info, err := os.Lstat(d.path); {
		case err != nil: // creating the file will tell why, unless it is just new
			return d, nil
		case info.IsDir():
			return d, errors.New("it is a folder")
		case info.Mode()&fs.ModeSymlink == 0:
			d.old = info
			return d, nil
		}
		if path, err = os.Readlink(d.path); err != nil {
			return d, err
		} else if !filepath.IsAbs(path) {
			path = folder + string(filepath.Separator) + path // Join would cancel a link against ".."
		}
	}
	return destination{}, errors.New("too many levels of symbolic links")
}

func (d destination) isStream() bool {
	return d.descriptor || d.old != nil && !d.old.Mode().IsRegular()
}

// send writes to a stream. A descriptor of this process shares its place in the file with whoever opened it.
func (d destination) send(data []byte) error {
	var f *os.File
	var err error
	switch {
	case d.own >= 0:
		f, err = duplicate(d.own)
	case d.descriptor:
		f, err = os.OpenFile(d.path, os.O_WRONLY|os.O_APPEND, 0)
	default:
		f, err = os.OpenFile(d.path, os.O_WRONLY, 0)
	}
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	return err
}

// install gives the destination the data of a staged file, and removes that. An executable
// with several names is replaced, as linkers do: it may be running under another.
func (d destination) install(staged string, data []byte, perm fs.FileMode) error {
	if d.old != nil && perm&0o111 == 0 && names(d.old) > 1 && d.overwrite(staged, data) == nil {
		return nil
	}
	err := os.Rename(staged, d.path)
	if errors.Is(err, syscall.EBUSY) {
		err = d.overwrite(staged, data)
	}
	if err != nil {
		_ = os.Remove(staged) // the first error is the one to report
	}
	return err
}

// overwrite writes in place, and puts the old contents back if that fails.
func (d destination) overwrite(staged string, data []byte) error {
	old, err := os.ReadFile(d.path)
	if err != nil {
		return err
	}
	if err := os.WriteFile(d.path, data, 0o666); err != nil {
		_ = os.WriteFile(d.path, old, 0o666) // the first error is the one to report
		return err
	}
	return os.Remove(staged)
}
