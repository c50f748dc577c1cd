package repl

// This file has the commands that load modules, and say where those are.

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/internal/driver/compile"
)

func unquoted(argument string) string {
	if text, err := strconv.Unquote(argument); err == nil {
		return text
	}
	return argument
}

// asFile returns the file that an argument names, with or without its suffix. It
// returns "" if the argument can only be the name of a module.
func asFile(argument string) string {
	for _, suffix := range []string{".curry", ".lcurry", ""} {
		if info, err := os.Stat(argument + suffix); err == nil && !info.IsDir() {
			return argument + suffix
		}
	}
	if isModuleName(argument) && !slices.Contains([]string{".curry", ".lcurry", ".fcy"}, filepath.Ext(argument)) {
		return ""
	}
	return argument
}

func isModuleName(text string) bool {
	return !slices.ContainsFunc(strings.Split(text, "."), func(part string) bool { return !syntax.IsIdentifier(part) })
}

// load keeps the old module if the new one is rejected, but :reload then tries the new one.
func (s *Session) load(ctx context.Context, argument string) error {
	argument = unquoted(argument)
	if s.file, s.module, s.added = asFile(argument), "", nil; s.file == "" {
		s.module = argument
	}
	return s.reload(ctx, "")
}

func (s *Session) reload(ctx context.Context, _ string) error {
	file, module, config := s.file, s.module, s.Config
	unit, err := attempt(ctx, func() (*compile.Unit, error) {
		if module != "" {
			return compile.LoadModule(module, config)
		}
		return compile.Load(file, config)
	})
	if err != nil {
		return err
	}
	s.unit = unit
	s.warn(&unit.Warnings)
	if path := unit.File("").Name; slices.Contains(unit.Files, path) { // :cd must not lose it
		s.file, s.module = path, ""
	}
	for _, module := range s.added {
		if err := s.declare(ctx, "import "+module); err != nil {
			return err
		}
	}
	return nil
}

// add is an import that outlasts :reload.
func (s *Session) add(ctx context.Context, modules string) error {
	for module := range strings.FieldsSeq(modules) {
		if module = strings.TrimSuffix(module, ".curry"); !isModuleName(module) {
			return fmt.Errorf("%s is not the name of a module; :set path says where modules are", module)
		}
		if err := s.declare(ctx, "import "+module); err != nil {
			return err
		}
		if !slices.Contains(s.added, module) {
			s.added = append(s.added, module)
		}
	}
	return nil
}

// setPath takes folders as CURRYPATH does. They replace those of -i.
func (s *Session) setPath(list string) error {
	var dirs []string
	for _, dir := range filepath.SplitList(unquoted(list)) {
		dir = atHome(dir)
		if info, err := os.Stat(dir); err != nil || !info.IsDir() {
			return fmt.Errorf("there is no folder %s", dir)
		}
		dirs = append(dirs, dir)
	}
	s.Config.ImportDirs = dirs
	s.unit = s.unit.Searching(s.file, dirs)
	return nil
}

// changeDirectory leaves the loaded file and the path where they are.
func (s *Session) changeDirectory(_ context.Context, dir string) error {
	absolute := func(path string) string {
		if whole, err := filepath.Abs(path); err == nil && path != "" {
			return whole
		}
		return path
	}
	file, dirs := absolute(s.file), slices.Clone(s.Config.ImportDirs)
	for i := range dirs {
		dirs[i] = absolute(dirs[i])
	}
	if fault := (*fs.PathError)(nil); errors.As(os.Chdir(atHome(unquoted(dir))), &fault) {
		return fmt.Errorf("cannot change to %s: %w", dir, fault.Err)
	}
	s.file, s.Config.ImportDirs = file, dirs
	s.unit = s.unit.Searching(file, dirs)
	return nil
}

// atHome expands a leading tilde, as a shell would have.
func atHome(path string) string {
	if home, err := os.UserHomeDir(); err == nil && (path == "~" || strings.HasPrefix(path, "~/")) {
		return home + path[1:]
	}
	return path
}
