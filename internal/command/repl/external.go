package repl

// This file has the commands that start other programs.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
)

func (s *Session) shell(ctx context.Context, line string) error {
	if runtime.GOOS == "windows" {
		return s.start(ctx, "cmd", "/C", line)
	}
	return s.start(ctx, "/bin/sh", "-c", line)
}

// edit opens a file, the file of a module, or the one that was loaded last, though it was rejected.
func (s *Session) edit(ctx context.Context, argument string) error {
	path := s.file
	if argument = unquoted(argument); argument != "" {
		path = asFile(argument)
	}
	if path == "" {
		if argument = cmp.Or(argument, s.module); argument == "" {
			return errors.New("no module is loaded; usage: :edit [MODULE]")
		}
		file, err := s.unit.Find(argument)
		if err != nil {
			return err
		} else if file.Library {
			return fmt.Errorf("%s is a part of the embedded library; :source shows it", argument)
		}
		path = file.Name
	}
	if strings.HasPrefix(path, "-") || strings.HasPrefix(path, "+") { // not an option
		path = "./" + path
	}
	editor := cmp.Or(strings.TrimSpace(os.Getenv("VISUAL")), strings.TrimSpace(os.Getenv("EDITOR")))
	if runtime.GOOS == "windows" {
		words := strings.Fields(cmp.Or(editor, "notepad"))
		return s.start(ctx, words[0], append(words[1:], path)...)
	}
	// The variable is a command line, but the file's name is not a part of one.
	return s.start(ctx, "/bin/sh", "-c", cmp.Or(editor, "vi")+` "$1"`, "sh", path)
}

// start runs a program until it ends. Ctrl-C reaches it from the terminal, and an editor
// has its own use for that, so only the end of the whole session stops it from here.
func (s *Session) start(ctx context.Context, program string, args ...string) error {
	cmd := exec.CommandContext(s.lifetime, program, args...)
	cmd.Stdout, cmd.Stderr = s.Stdout, s.Stderr
	// From a pipe, it would take the entries that follow.
	if _, ok := s.input.(*Terminal); ok {
		cmd.Stdin = os.Stdin
	}
	err := cmd.Run()
	if err != nil && ctx.Err() != nil {
		return errInterrupted
	} else if err != nil {
		return fmt.Errorf("the command failed: %w", err)
	}
	return nil
}
