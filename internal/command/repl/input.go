package repl

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/peterh/liner"

	"github.com/curryspec/curryspec/internal/host/outfile"
)

// An Input gives the entries, and the standard input of the programs that they run.
type Input interface {
	// Line returns the next line without its ending, or io.EOF.
	Line(prompt string) (string, error)
	// ForProgram returns a reader for one evaluation. Releasing it, which may be
	// done twice, ends a read that waits where that is possible.
	ForProgram() (reader io.Reader, release func())
}

// Pipe reads entries without prompts. A program reads the lines that follow its entry.
func Pipe(r io.Reader) Input { return pipe{bufio.NewReader(r)} }

type pipe struct{ lines *bufio.Reader }

func (p pipe) Line(string) (string, error) {
	line, err := p.lines.ReadString('\n')
	if line != "" {
		err = nil
	}
	return strings.TrimRight(line, "\r\n"), err
}

func (p pipe) ForProgram() (io.Reader, func()) { return p, func() {} }

// Read stops after a line, so that the machine's buffer takes no later entry.
func (p pipe) Read(buffer []byte) (n int, err error) {
	for n < len(buffer) && (n == 0 || buffer[n-1] != '\n') {
		if buffer[n], err = p.lines.ReadByte(); err != nil {
			break
		}
		n++
	}
	return n, err
}

// A Terminal reads entries with line editing, history and completion.
type Terminal struct {
	editor          *liner.State
	normal, editing liner.ModeApplier // nil where the terminal has no modes
	history         string            // a path, or ""
}

// OpenTerminal starts line editing on the process's terminal.
func OpenTerminal(s *Session) *Terminal {
	t := &Terminal{}
	normal, err := liner.TerminalMode()
	t.editor = liner.NewLiner()
	if editing, err2 := liner.TerminalMode(); err == nil && err2 == nil {
		t.normal, t.editing = normal, editing
	}
	t.editor.SetCtrlCAborts(true)
	t.editor.SetTabCompletionStyle(liner.TabPrints)
	t.editor.SetWordCompleter(s.complete)
	if dir, err := os.UserCacheDir(); err == nil {
		t.history = filepath.Join(dir, "curryspec", "history")
		past, _ := os.ReadFile(t.history) // a history is a convenience: go on without
		_, _ = t.editor.ReadHistory(bytes.NewReader(past))
	}
	return t
}

// Close restores the terminal, and saves the history if it can.
func (t *Terminal) Close() {
	var past bytes.Buffer
	if _, err := t.editor.WriteHistory(&past); err == nil && t.history != "" && os.MkdirAll(filepath.Dir(t.history), 0o700) == nil {
		_ = outfile.Write(t.history, past.Bytes())
	}
	_ = t.editor.Close()
}

// Line leaves the terminal in its normal mode, for the program that runs next.
func (t *Terminal) Line(prompt string) (string, error) {
	if t.normal != nil {
		_ = t.editing.ApplyMode()
		defer func() { _ = t.normal.ApplyMode() }()
	}
	line, err := t.editor.Prompt(prompt)
	if errors.Is(err, liner.ErrPromptAborted) {
		return "", errInterrupted
	}
	if strings.TrimSpace(line) != "" {
		t.editor.AppendHistory(line)
	}
	return line, err
}

// ForProgram opens the terminal anew, because closing that ends a read that waits.
func (t *Terminal) ForProgram() (io.Reader, func()) {
	tty, err := os.Open("/dev/tty")
	if err != nil {
		return os.Stdin, func() {}
	}
	return tty, func() { _ = tty.Close() }
}

func isNameRune(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '\''
}

// complete offers commands, the files for those that take one, or the functions in scope.
func (s *Session) complete(line string, cursor int) (head string, words []string, tail string) {
	before, tail := string([]rune(line)[:cursor]), string([]rune(line)[cursor:])
	switch word, rest := firstWord(before); {
	case word == before && strings.HasPrefix(word, ":"):
		for _, c := range commands() {
			words = append(words, c.name+" ")
		}
	case len(word) > 1 && (strings.HasPrefix(":load", word) || strings.HasPrefix(":edit", word) || strings.HasPrefix(":cd", word)):
		head = strings.TrimSuffix(before, rest)
		words, _ = filepath.Glob(rest + "*")
	default:
		head = strings.TrimRightFunc(before, isNameRune)
		for _, b := range append(s.unit.Browse(""), s.unit.Browse("Prelude")...) {
			if b.Public || b.InUserCode() {
				words = append(words, b.Name.Name)
			}
		}
	}
	words = slices.DeleteFunc(words, func(word string) bool { return !strings.HasPrefix(word, before[len(head):]) })
	slices.Sort(words)
	return head, slices.Compact(words), tail
}
