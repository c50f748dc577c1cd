// Package libcache keeps the compiled modules of the embedded library in the
// user's cache folder, so that they are not compiled again at each start.
//
// The library and the compiler are both parts of the executable, so each
// executable has a folder of its own, and no entry can be stale. An entry that
// is damaged fails its checksum. A cache that cannot be read or written only
// costs time.
//
// It is a part of curryspec's implementation, not an API for other programs.
package libcache

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/internal/host/outfile"
	"github.com/curryspec/curryspec/source"
)

const (
	// headerSize covers the start of an executable, where Go's linker puts the
	// build ID, which is a hash of the whole.
	headerSize = 32 << 10
	// maxFolders is the number of executables whose entries are kept.
	maxFolders = 8
)

// An Entry is a compiled module.
type Entry struct {
	Names *types.Module
	Code  *flat.Module
}

// A Cache is a folder of entries. The zero Cache holds nothing.
type Cache struct{ Dir string }

// Open returns the cache of the running executable.
func Open() Cache {
	root, err := os.UserCacheDir()
	if err != nil {
		return Cache{}
	}
	id, err := executableID()
	if err != nil {
		return Cache{}
	}
	return Cache{filepath.Join(root, "curryspec", "library", id)}
}

func executableID() (string, error) {
	path := "/proc/self/exe" // unlike its name, this is still the running file after an upgrade
	f, err := os.Open(path)
	if err != nil {
		if path, err = os.Executable(); err != nil {
			return "", err
		}
		if f, err = os.Open(path); err != nil {
			return "", err
		}
	}
	hash := sha256.New()
	_, copyErr := io.CopyN(hash, f, headerSize)
	info, statErr := f.Stat()
	if err := errors.Join(copyErr, statErr, f.Close()); err != nil {
		return "", err
	}
	fmt.Fprint(hash, info.Size(), info.ModTime().UnixNano()) // for a build without an ID
	return fmt.Sprintf("%.12x", hash.Sum(nil)), nil
}

// checksum ties an entry to its folder, its source and its contents.
func (c Cache) checksum(file *source.File, payload []byte) []byte {
	hash := crc32.NewIEEE()
	fmt.Fprint(hash, filepath.Base(c.Dir), file.Name, file.Text)
	hash.Write(payload)
	return hash.Sum(nil)
}

// Load returns the entry of a module, if there is a sound one. Imported gives
// the interfaces of the modules that it depends on.
func (c Cache) Load(module string, file *source.File, imported func(name string) *types.Module) (Entry, bool) {
	if c.Dir == "" {
		return Entry{}, false
	}
	data, err := os.ReadFile(filepath.Join(c.Dir, module))
	if err != nil || len(data) < crc32.Size || !bytes.Equal(data[:crc32.Size], c.checksum(file, data[crc32.Size:])) {
		return Entry{}, false
	}
	var entry Entry
	(&coder{reading: true, data: data[crc32.Size:], module: module, file: file, imported: imported}).entry(&entry)
	return entry, true
}

// Store writes the entry of a module, if it can.
func (c Cache) Store(entry Entry, file *source.File) {
	if c.Dir == "" {
		return
	}
	if _, err := os.Stat(c.Dir); err != nil {
		if os.MkdirAll(c.Dir, 0o700) != nil {
			return
		}
		prune(filepath.Dir(c.Dir))
	}
	w := &coder{module: entry.Names.Name, file: file, numbers: map[any]int{}}
	w.entry(&entry)
	_ = outfile.Write(filepath.Join(c.Dir, w.module), append(c.checksum(file, w.data), w.data...)) // the next start compiles again
}

// Source returns the path of a copy of a library's file, for an editor to open.
func (c Cache) Source(file *source.File) (string, error) {
	if c.Dir == "" {
		return "", errors.New("there is no cache folder")
	}
	path := filepath.Join(c.Dir, "source", filepath.FromSlash(file.Name))
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return "", err
	}
	return path, outfile.Write(path, []byte(file.Text))
}

// prune removes all but the newest folders.
func prune(root string) {
	entries, _ := os.ReadDir(root)
	var folders []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			folders = append(folders, info)
		}
	}
	slices.SortFunc(folders, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, folder := range folders[min(maxFolders, len(folders)):] {
		_ = os.RemoveAll(filepath.Join(root, folder.Name())) // what stays only takes space
	}
}
