//go:build unix

package gobuild

import (
	"os/exec"
	"syscall"
)

// stopWithChildren makes the end of the context end the compilers that go has started, too.
func stopWithChildren(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
