package gobuild

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// run runs the go command with further variables, and returns its standard output.
func (t *Toolchain) run(ctx context.Context, dir string, env []string, args ...string) ([]byte, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = dir, slices.Concat(t.env, env), &stdout, &stderr
	cmd.WaitDelay = time.Second
	stopWithChildren(cmd)
	err := cmd.Run()
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, fmt.Errorf("go %s has failed (%w):\n%s", args[0], err, summary(stderr.String()))
	}
	return stdout.Bytes(), nil
}

// The most that is shown of what the go command has said.
const (
	maxLines     = 8
	maxLineBytes = 300
)

// summary returns the cause of a failure. A compiler that dies lists all its goroutines after that.
func summary(output string) string {
	for _, sign := range []string{"out of memory", "cannot allocate memory", "signal: killed"} {
		if strings.Contains(output, sign) {
			return fmt.Sprintf(`Go's compiler seems to have run out of memory (%s); "--pe off" writes less code, and "curryspec run" needs none`, sign)
		}
	}
	var lines []string
	for line := range strings.Lines(output) {
		line = strings.TrimSpace(line)
		if len(lines) == maxLines || strings.HasPrefix(line, "goroutine ") || line == "runtime stack:" {
			lines = append(lines, "...")
			break
		}
		if len(line) > maxLineBytes {
			line = strings.ToValidUTF8(line[:maxLineBytes], "") + " ..."
		}
		if line != "" && !strings.HasPrefix(line, "# ") {
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, "\n")
}
