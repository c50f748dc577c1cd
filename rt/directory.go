package rt

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

// The primitives of System.Directory, from the package "directory".

func init() { provide(directoryPrimitives) }

func directoryPrimitives() []Primitive {
	const module = "System.Directory."
	onPath := func(name string, run func(m *Machine, path string) (Word, error)) Primitive {
		return action(module+"prim_"+name, func(m *Machine, self Word) (Word, error) {
			m.world.flushFiles() // the size and the time of a file include what was written to it
			return run(m, m.Text(m.Field(self, 0)))
		})
	}
	exists := func(name string, folder bool) Primitive {
		return onPath(name, func(_ *Machine, path string) (Word, error) {
			info, err := os.Stat(path)
			return Bool(err == nil && info.IsDir() == folder), nil
		})
	}
	property := func(name string, of func(m *Machine, info fs.FileInfo) Word) Primitive {
		return onPath(name, func(m *Machine, path string) (Word, error) {
			info, err := os.Stat(path)
			if err != nil {
				return 0, err
			}
			return of(m, info), nil
		})
	}
	// os.Remove would take a file and an empty folder alike.
	remove := func(name string, call func(path string) error) Primitive {
		return onPath(name, func(_ *Machine, path string) (Word, error) {
			if err := call(path); err != nil {
				return 0, &fs.PathError{Op: "remove", Path: path, Err: err}
			}
			return Unit, nil
		})
	}
	renaming := func(name string, folder bool) Primitive {
		return action(module+"prim_"+name, func(m *Machine, self Word) (Word, error) {
			return Unit, rename(m.Text(m.Field(self, 0)), m.Text(m.Field(self, 1)), folder)
		})
	}
	return []Primitive{
		exists("doesFileExist", false),
		exists("doesDirectoryExist", true),
		property("fileSize", func(m *Machine, info fs.FileInfo) Word { return m.NewInt(info.Size()) }),
		property("getModificationTime", func(m *Machine, info fs.FileInfo) Word { return m.clockTime(info.ModTime()) }),
		action(module+"getCurrentDirectory", func(m *Machine, _ Word) (Word, error) {
			path, err := syscall.Getwd() // os.Getwd may answer with a path through links
			return m.NewText(path), os.NewSyscallError("getcwd", err)
		}),
		onPath("setCurrentDirectory", func(m *Machine, path string) (Word, error) { return Unit, m.world.changeFolder(path) }),
		onPath("getDirectoryContents", func(m *Machine, path string) (Word, error) {
			entries, err := os.ReadDir(path)
			list := m.NewList(len(entries), func(i int) Word { return m.NewText(entries[i].Name()) })
			return m.New(Cons, m.NewText("."), m.New(Cons, m.NewText(".."), list)), err
		}),
		onPath("createDirectory", func(_ *Machine, path string) (Word, error) { return Unit, os.Mkdir(path, 0o777) }),
		remove("removeFile", syscall.Unlink),
		remove("removeDirectory", syscall.Rmdir),
		renaming("renameFile", false),
		renaming("renameDirectory", true),
	}
}

// rename moves a file over any other, or a folder over an empty one.
func rename(from, to string, folder bool) error {
	stat := os.Lstat
	if folder {
		stat = os.Stat
	}
	info, err := stat(from)
	switch {
	case err != nil:
		err = errors.Unwrap(err)
	case info.IsDir() && !folder:
		err = errors.New("is a directory")
	case !info.IsDir() && folder:
		err = errors.New("not a directory")
	case folder:
		err = syscall.Rename(from, to)
	default:
		return os.Rename(from, to)
	}
	if err != nil {
		return &os.LinkError{Op: "rename", Old: from, New: to, Err: err}
	}
	return nil
}

// changeFolder lasts until the run ends. The paths that the process was given mean the same afterwards.
func (w *world) changeFolder(path string) error {
	if w.firstFolder == "" {
		w.firstFolder, _ = os.Getwd() // one that has been removed cannot be gone back to
	}
	return os.Chdir(path)
}
