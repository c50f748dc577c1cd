// Package curryfiles finds the .fcy files that other Curry systems keep.
//
// The module A.B in src/A/B.curry has its file at
// src/.curry/SYSTEM-VERSION/A/B.fcy, or without the system's folder in old systems.
//
// It is a part of curryspec's implementation, not an API for other programs.
package curryfiles

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/curryspec/curryspec/flat/fcy"
)

const hidden = ".curry"

// A File is a .fcy file of another system.
type File struct {
	Path string
	// Root is the folder of the sources, and System the folder in its .curry, or "".
	Root, System string
	Modified     time.Time
}

// Newest returns the newest .fcy file for a source, whose path is given without its suffix.
func Newest(source string) (newest File, found bool) {
	root, module := filepath.Dir(source), filepath.Base(source)
	for {
		entries, _ := os.ReadDir(filepath.Join(root, hidden))
		systems := []string{""}
		for _, entry := range entries {
			if strings.Contains(entry.Name(), "-") { // no module's name has one
				systems = append(systems, entry.Name())
			}
		}
		for _, system := range systems {
			path := filepath.Join(root, hidden, system, module+".fcy")
			if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && (!found || info.ModTime().After(newest.Modified)) {
				newest, found = File{path, root, system, info.ModTime()}, true
			}
		}
		absolute, err := filepath.Abs(root)
		if err != nil || filepath.Dir(absolute) == absolute {
			return newest, found
		}
		root, module = filepath.Join(root, ".."), filepath.Join(filepath.Base(absolute), module)
	}
}

// firstReleases has the first release of each system that uses version 4, and version 5.
var firstReleases = map[string][2][]int{
	"pakcs":    {{3, 8}, {3, 10}},
	"kics2":    {{3, 3}, {3, 5}},
	"curry2go": {{1, 5}, {1, 7}},
	"kmcc":     {{0}, {0, 5}},
}

// Version returns the version of the format that the file's system uses, or the
// newest if the folder's name does not tell.
func (f File) Version() fcy.Version {
	name, numbers, _ := strings.Cut(f.System, "-")
	firsts, known := firstReleases[strings.ToLower(name)]
	if !known {
		return fcy.Newest
	}
	var release []int
	for part := range strings.SplitSeq(numbers, ".") {
		n, _ := strconv.Atoi(part)
		release = append(release, n)
	}
	version := fcy.Oldest
	for _, first := range firsts {
		if slices.Compare(release, first) >= 0 {
			version++
		}
	}
	return version
}
