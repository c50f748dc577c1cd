//go:build !unix

package gobuild

import "os/exec"

// stopWithChildren does nothing here: a console's interrupt reaches all its processes.
func stopWithChildren(*exec.Cmd) {}
