package rt

import (
	"cmp"
	"context"
	"os"
	"os/exec"
	"syscall"
)

// shell returns the command for a line of the system's shell, which has its own rules for quotes.
func shell(ctx context.Context, line string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, cmp.Or(os.Getenv("ComSpec"), "cmd.exe"))
	cmd.SysProcAttr = &syscall.SysProcAttr{CmdLine: "cmd /c " + line}
	return cmd
}
